/*
 * Writing `xml` lines. An empty element that is named like the object, or like its
 * Value, Description and so on, only gives XML attributes to that; any other is a child.
 */
#include "amlfs/caex/edit.h"
#include "amlfs/tree/keys.h"

static void remove_extra_attrs(struct xml_node *node)
{
	const char *attrs = node->attrs;

	xml_each_attr (name, attrs)
		if (is_extra_attr(node, name))
			edit_set_attr(node, name, NULL);
}

void raw_remove(const struct subject *subject, struct xml_node *node)
{
	if (node == subject->node || is_text_holder(node))
		remove_extra_attrs(node);
	else
		edit_detach(node);
}

static bool declares_what_is_known(const struct xml_node *node, const char *name)
{
	const char *prefix = name[strlen("xmlns")] ? name + strlen("xmlns:") : "";

	return text_equal(xml_namespace(node, prefix, strlen(prefix)), xml_attr_value(name));
}

static void add_extra_attrs(struct xml_node *node, const struct xml_node *shell)
{
	xml_each_attr (name, shell->attrs)
		if (xml_attr_is_declaration(name) ? !declares_what_is_known(node, name)
						  : is_extra_attr(node, name))
			edit_set_attr(node, name, xml_attr_value(name));
}

/* The line declares every namespace that it uses; the document may have them already. */
static void drop_known_declarations(struct xml_node *top)
{
	xml_each_below (node, top) {
		const char *attrs = node->attrs;

		xml_each_attr (name, attrs)
			if (!xml_is_parsed(node) && xml_attr_is_declaration(name) &&
			    declares_what_is_known(node->parent, name))
				edit_set_attr(node, name, NULL);
	}
}

static void add_child(struct xml_node *parent, struct xml_node *child, struct xml_node *before)
{
	bool holds_text = caex_rules[child->kind].content == CAEX_HOLDS_VALUE ||
			  child->kind == CAEX_DESCRIPTION || child->kind == CAEX_VERSION ||
			  child->kind == CAEX_COPYRIGHT;
	struct xml_node *old = holds_text ? caex_child(parent, child->kind) : NULL;

	if (old && !old->first && !child->first && !*child->text) {
		add_extra_attrs(old, child);
		return;
	}
	if (old)
		edit_detach(old);
	edit_insert_before(child, parent, before);
	drop_known_declarations(child);
	xml_fit_namespaces(edit_log(parent), child, NULL);
}

int raw_add(const struct subject *subject, const char *line, struct xml_node *before,
	    struct diag *why)
{
	struct xml_node *node = subject->node, *parsed;

	if (xml_parse_fragment(xml_owner(node), line, node->name->uri, &parsed, why))
		return diag_prefix(why, "xml: ");
	if (xml_is(parsed, node->name->local) && !parsed->first && !xml_attr(parsed, "Name")) {
		add_extra_attrs(node, parsed);
		return 0;
	}
	caex_classify(parsed, node->kind, node->name->uri);
	if (caex_is_object(parsed->kind) || parsed->kind == CAEX_ROLE)
		return diag_fail(why, EINVAL,
				 "xml: <%s> is made with mkdir, a file or a key of its own",
				 parsed->name->local);
	add_child(node, parsed, before);
	return 0;
}
