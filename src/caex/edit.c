#include "amlfs/caex/edit.h"

#include "amlfs/base/guid.h"

struct xml_log *edit_log(const struct xml_node *node)
{
	return &document_of(node)->project->log;
}

struct xml_node *edit_new(const struct xml_node *near, enum caex_kind kind, const char *name)
{
	/* What a node is born with is not logged: it keeps its name and ID through a rollback. */
	SCOPED(xml_log) birth = { 0 };
	struct xml_node *node = xml_new_element(near, caex_rules[kind].tag);
	char id[GUID_TEXT_SIZE];

	node->kind = (uint8_t)kind;
	xml_set_attr(&birth, node, "Name", name);
	if (kind == CAEX_ELEMENT || kind == CAEX_INTERFACE) {
		guid_generate(id);
		xml_set_attr(&birth, node, "ID", id);
	}
	return node;
}

/* Its place in the schema's order; -1 for what has none there. */
static int rank_in(const struct xml_node *parent, const struct xml_node *child)
{
	int rank;

	return caex_child_rule(parent->kind, child->kind, &rank) ? rank : -1;
}

/*
 * The child that `node` must go ahead of. The search closes in from both ends,
 * so that it is short in a long list whichever kind that list is of.
 */
static struct xml_node *schema_place(const struct xml_node *node, const struct xml_node *parent)
{
	int rank = rank_in(parent, node);
	struct xml_node *ahead = parent->first;

	for (struct xml_node *behind = xml_last(parent); behind && rank >= 0;
	     behind = xml_previous(behind), ahead = ahead->next) {
		int behind_rank = rank_in(parent, behind);

		if (behind_rank >= 0 && behind_rank <= rank)
			return behind->next;
		if (rank_in(parent, ahead) > rank)
			return ahead;
	}
	return NULL;
}

void edit_insert_before(struct xml_node *node, struct xml_node *parent, struct xml_node *before)
{
	if (!(before && before->parent == parent && before->kind == node->kind) &&
	    !xml_former_place(node, parent, &before))
		before = schema_place(node, parent);
	xml_place(edit_log(parent), node, parent, before);
}

void edit_insert(struct xml_node *node, struct xml_node *parent)
{
	edit_insert_before(node, parent, NULL);
}

struct xml_node *edit_add(struct xml_node *parent, enum caex_kind kind)
{
	struct xml_node *node = edit_new(parent, kind, NULL);

	edit_insert(node, parent);
	return node;
}

void edit_detach(struct xml_node *node)
{
	xml_place(edit_log(node), node, NULL, NULL);
}

struct xml_node *edit_copy(const struct xml_node *near, const struct xml_node *node,
			   struct map *copies)
{
	SCOPED(xml_log) birth = { 0 };

	/* Stray text between the children of an object is not copied. */
	if (!node->kind ||
	    (node->flags & XML_MIXED && caex_rules[node->kind].content != CAEX_HOLDS_ELEMENTS)) {
		struct xml_node *clone = xml_clone(xml_owner(near), node);

		caex_classify(clone, node->parent->kind, node->name->uri);
		return clone;
	}

	struct xml_node *copy = xml_new_element(near, node->name->local);

	copy->kind = node->kind;
	xml_each_attr (name, node->attrs)
		if (!text_equal(name, "xmlns"))
			xml_set_attr(&birth, copy, name, xml_attr_value(name));
	if (caex_rules[node->kind].content != CAEX_HOLDS_ELEMENTS)
		xml_set_text(&birth, copy, node->text);
	xml_each_child (child, node)
		xml_place(&birth, edit_copy(near, child, copies), copy, NULL);
	if (copies)
		map_put_pointer(copies, node, copy);
	return copy;
}

void edit_set_attr(struct xml_node *node, const char *name, const char *value)
{
	xml_set_attr(edit_log(node), node, name, value);
}

const char *edit_ensure_id(struct xml_node *node)
{
	char id[GUID_TEXT_SIZE];

	if (!caex_id(node)) {
		guid_generate(id);
		edit_set_attr(node, "ID", id);
	}
	return caex_id(node);
}

void edit_set_text(struct xml_node *node, const char *text)
{
	xml_set_text(edit_log(node), node, text);
}

void edit_set_child_text(struct xml_node *parent, enum caex_kind kind, const char *text)
{
	struct xml_node *child = caex_child(parent, kind);

	if (!text) {
		if (child)
			edit_detach(child);
		return;
	}
	if (!child) {
		/* The child that the source had keeps its spelling. */
		child = xml_former_child(parent, caex_rules[kind].tag);
		if (!child || child->kind != kind || child->first)
			child = edit_new(parent, kind, NULL);
		edit_insert(child, parent);
	}
	edit_set_text(child, text);
}
