/* Judging one edit: find what it bears on, and compare the findings with those from before. */
#include "amlfs/caex/children.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "nearby.h"
#include "precedent.h"
#include "topics.h"

struct scope {
	struct list nodes;
	struct map has;
	struct map removed;  /* the tops of what the edit has detached */
	struct map expanded; /* the classes whose users are in */
	struct map placed;   /* what the edit has moved, added or removed */
	struct map added;    /* of those, what was detached before */
	struct map renamed;  /* what had another name before */
};

static void add(struct scope *scope, const struct xml_node *node)
{
	if (node && map_add_pointer(&scope->has, node))
		list_add(&scope->nodes, node);
}

static void add_subtree(struct scope *scope, const struct xml_node *top)
{
	xml_each_below (node, top)
		add(scope, node);
}

static void add_links_of(struct scope *scope, const struct xml_node *interface)
{
	SCOPED(references) links = { 0 };

	add(scope, interface);
	links_of(interface, &links);
	for (size_t i = 0; i < links.count; i++)
		add(scope, links.items[i].node);
}

static bool is_role(const struct xml_node *node)
{
	return node->kind == CAEX_ROLE || node->kind == CAEX_SUPPORTED_ROLE;
}

/* The mappings of `node`, or of the owner of that role, rest on its class and its roles. */
static void add_mappings(struct scope *scope, const struct xml_node *node)
{
	const struct xml_node *owner = is_role(node) ? node->parent : node;

	if (!owner || (owner->kind != CAEX_ELEMENT && owner->kind != CAEX_UNIT_CLASS))
		return;

	SCOPED(list) holders = { 0 };
	SCOPED(list) mappings = { 0 };

	list_add(&holders, owner);
	nearby_last_children(owner, CAEX_ROLE, &holders);
	nearby_last_children(owner, CAEX_SUPPORTED_ROLE, &holders);
	list_each (const struct xml_node, holder, &holders)
		nearby_last_children(holder, CAEX_MAPPING, &mappings);
	list_each (const struct xml_node, mapping, &mappings)
		add_subtree(scope, mapping);
}

/* What takes its limits, directions and the like from the class that `node` names or is. */
static void add_heirs(struct scope *scope, const struct xml_node *node)
{
	SCOPED(references) users = { 0 };

	if (!map_add_pointer(&scope->expanded, node))
		return;
	add(scope, node);
	add_mappings(scope, node);
	nearby_each (attribute, node, CAEX_ATTRIBUTE)
		add_subtree(scope, attribute);
	if (node->kind == CAEX_INTERFACE)
		add_links_of(scope, node);
	if (caex_is_class(node->kind))
		references_to(node, &users);
	for (size_t i = 0; i < users.count; i++)
		add_heirs(scope, users.items[i].node);
}

static bool bears_on_links(const struct xml_node *attribute)
{
	const char *name = caex_name(attribute);

	return text_equal(name, "Direction") || text_equal(name, "Category") ||
	       text_equal(name, "Cardinality");
}

static const struct xml_node *next_namesake(const struct xml_node *node)
{
	const struct xml_node *other = children_may_have_namesake(node) ? nearby_next(node) : NULL;

	while (other && !text_equal(caex_name(other), caex_name(node)))
		other = nearby_next(other);
	return other;
}

/* Of the heirs of `node`, only what rests on its attribute `name`. */
static void add_heirs_of_name(struct scope *scope, const struct xml_node *node, const char *name)
{
	SCOPED(references) users = { 0 };
	uint64_t key = hash_mix((uintptr_t)node, hash_string(name));

	if (map_get_pointer(&scope->expanded, node) || map_get_number(&scope->expanded, key))
		return;
	map_put_number(&scope->expanded, key, node);
	add_mappings(scope, node);

	const struct xml_node *first = caex_named_child(node, CAEX_ATTRIBUTE, name);

	for (const struct xml_node *own = first; own; own = next_namesake(own))
		add_subtree(scope, own);
	if (caex_is_class(node->kind))
		references_to(node, &users);
	for (size_t i = 0; i < users.count; i++)
		add_heirs_of_name(scope, users.items[i].node, name);
}

/* Whether a new attribute of a class neither limits a value nor hides another attribute. */
static bool is_harmless(const struct xml_node *attribute)
{
	const struct xml_node *class = attribute->parent;
	const char *name = caex_name(attribute);

	return text_is_empty(xml_attr(attribute, "AttributeDataType")) &&
	       !*reference_text(attribute, SLOT_CLASS) && !caex_child(attribute, CAEX_CONSTRAINT) &&
	       !caex_child(attribute, CAEX_ATTRIBUTE) &&
	       caex_named_child(class, CAEX_ATTRIBUTE, name) == attribute &&
	       !next_namesake(attribute) &&
	       !inherit_member(inherit_base(class), CAEX_ATTRIBUTE, name);
}

/* `attribute` stands directly in a class, and its definition has changed. */
static void add_heirs_of_attribute(struct scope *scope, const struct xml_node *attribute)
{
	if (bears_on_links(attribute) || map_get_pointer(&scope->renamed, attribute))
		add_heirs(scope, attribute->parent);
	else if (!map_get_pointer(&scope->added, attribute) || !is_harmless(attribute))
		add_heirs_of_name(scope, attribute->parent, caex_name(attribute));
}

/* `attribute` has changed, in its value alone or also in its definition. */
static void add_around_attribute(struct scope *scope, const struct xml_node *attribute,
				 bool value_only)
{
	const struct xml_node *top = attribute;

	add(scope, attribute);
	while (top->parent && top->parent->kind == CAEX_ATTRIBUTE)
		top = top->parent;

	const struct xml_node *owner = top->parent;

	if (owner && caex_is_class(owner->kind) && (!value_only || bears_on_links(top)))
		add_heirs_of_attribute(scope, top);
	if (!owner || !bears_on_links(top))
		return;
	if (owner->kind == CAEX_INTERFACE)
		add_links_of(scope, owner);
	if (owner->kind == CAEX_ROLE && owner->parent)
		owner = owner->parent;
	nearby_each (interface, owner, CAEX_INTERFACE)
		add_links_of(scope, interface);
}

/* Nothing indexes the use of an alias, but aliases hardly ever change. */
static void add_alias_users(struct scope *scope, const struct xml_node *root)
{
	xml_each_below (node, root)
		if (reference_count(node->kind) == 1 &&
		    strchr(reference_text(node, SLOT_CLASS), '@'))
			add(scope, node);
}

/* `inner` has changed inside `outer`, which may be itself. */
static void add_around(struct scope *scope, const struct xml_node *outer,
		       const struct xml_node *inner)
{
	const struct xml_node *object = caex_object_of(outer);

	add(scope, outer);
	if (!object)
		return;
	if (inner->kind == CAEX_EXTERNAL_REFERENCE)
		add_alias_users(scope, object);
	if (object->kind == CAEX_ATTRIBUTE)
		add_around_attribute(scope, object, inner->kind == CAEX_VALUE);
	else if (object->kind == CAEX_ATTRIBUTE_TYPE && inner->kind != CAEX_ATTRIBUTE_TYPE)
		add_heirs(scope, object);
}

static void add_for_place(struct scope *scope, const struct xml_change *change)
{
	const struct xml_node *node = change->node;

	if (change->parent && !caex_is_object(node->kind))
		add_around(scope, change->parent, node);
	if (change->parent && is_role(node))
		add_mappings(scope, change->parent);
	if (!node->parent) {
		map_add_pointer(&scope->removed, node);
		return;
	}
	if (!change->parent)
		add_subtree(scope, node);
	add_around(scope, node, node);
	/* A newcomer can make the end of a 2.15 link ambiguous. */
	if (node->kind == CAEX_INTERFACE) {
		SCOPED(list) links = { 0 };

		index_link_candidates(node, &links);
		list_each (const struct xml_node, link, &links)
			add(scope, link);
	}
}

static void note_change(struct scope *scope, const struct xml_change *change)
{
	const char *name =
		change->type == XML_CHANGE_ATTRS ? xml_attrs_find(change->value, "Name") : NULL;

	if (name && !text_equal(name, caex_name(change->node)))
		map_add_pointer(&scope->renamed, change->node);
	if (change->type == XML_CHANGE_PLACE && map_add_pointer(&scope->placed, change->node) &&
	    !change->parent)
		map_add_pointer(&scope->added, change->node);
}

static void add_for_change(struct scope *scope, const struct xml_change *change)
{
	const struct xml_node *node = change->node;
	const char *attr = reference_count(node->kind) == 1 ? reference_attr(node->kind, 0) : NULL;

	if (change->type == XML_CHANGE_PLACE) {
		add_for_place(scope, change);
		return;
	}
	add_around(scope, node, node);
	if (change->type == XML_CHANGE_ATTRS && attr &&
	    !text_equal(xml_attrs_find(change->value, attr), xml_attr(node, attr)))
		add_heirs(scope, node);
}

static bool is_removed(const struct scope *scope, const struct xml_node *node)
{
	while (node->parent)
		node = node->parent;
	return map_get_pointer(&scope->removed, node);
}

static void check_scope(struct scope *scope, struct checker *checker)
{
	list_each (const struct xml_node, node, &scope->nodes) {
		if (is_removed(scope, node) || !document_of(node)->version)
			continue;
		check_node(checker, node);
		if (node->kind == CAEX_LINK) {
			add(scope, reference_target(node, SLOT_A));
			add(scope, reference_target(node, SLOT_B));
		}
	}
}

/* The first of `after` that the nodes did not have at `mark`; one that awaits nothing first. */
static const struct finding *first_new(struct project *project, size_t mark,
				       const struct checker *after)
{
	SCOPED(map) known = { 0 };
	const struct finding *first = NULL;

	xml_log_suspend(&project->log, mark);
	list_each (const struct finding, finding, &after->findings)
		if (xml_document(finding->node))
			faults_note(&known, finding, after->mode);
	xml_log_resume(&project->log, mark);
	list_each (const struct finding, finding, &after->findings)
		if (!faults_have(&known, finding) &&
		    (!first || (first->awaits && !finding->awaits)) &&
		    !fault_has_precedent(finding, mark))
			first = finding;
	return first;
}

int check_edit(struct project *project, size_t mark, enum check_mode mode, struct diag *why)
{
	SCOPED(checker) after = { .mode = mode };
	struct scope scope = { 0 };

	for (size_t i = mark; i < project->log.count; i++)
		note_change(&scope, &project->log.changes[i]);
	for (size_t i = mark; i < project->log.count; i++)
		add_for_change(&scope, &project->log.changes[i]);
	check_scope(&scope, &after);
	list_release(&scope.nodes);
	map_release(&scope.has);
	map_release(&scope.removed);
	map_release(&scope.expanded);
	map_release(&scope.placed);
	map_release(&scope.added);
	map_release(&scope.renamed);

	const struct finding *fault =
		after.findings.count ? first_new(project, mark, &after) : NULL;

	if (!fault)
		return 0;
	diag_fail(why, fault->refusal ? fault->refusal : rules[fault->rule].refusal, "%s",
		  fault->message);
	why->rule = rules[fault->rule].name;
	why->awaits = fault->awaits;
	why->culprit = fault->node;
	return -why->code;
}
