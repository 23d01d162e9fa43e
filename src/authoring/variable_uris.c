/* The refURIs that lead to a variable. One that does so by name needs that name to be unique. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/index.h"
#include "amlfs/store/uri.h"
#include "variable.h"

/* Append the refURI attributes that name the document of the model. */
static void find_uris(const struct authoring *authoring, struct list *found)
{
	const struct document *document = document_of(logic_top(authoring->model)->node);
	SCOPED(list) attributes = { 0 };

	index_uri_attributes(authoring->shelf->project, &attributes);
	list_each (struct xml_node, attribute, &attributes)
		if (target_part(authoring->shelf, attribute->parent) == document->part)
			list_add(found, attribute);
}

/* What the refURI leads to, or NULL. */
static const struct logic_item *item_of(const struct authoring *authoring,
					const struct xml_node *attribute, bool *is_by_name)
{
	SCOPED(uri) uri;

	uri_parse(&uri, caex_value(attribute));

	const struct logic_item *item =
		uri.fragment ? logic_find(authoring->model, uri.fragment) : NULL;

	*is_by_name = item && text_equal(item->name, uri.fragment) &&
		      !text_equal(logic_value(item, "id"), uri.fragment);
	return item;
}

static int refuse_for(const struct xml_node *attribute, int code, const char *what,
		      struct diag *why)
{
	const struct xml_node *interface = attribute->parent;

	return diag_fail(why, code, "the refURI '%s' of the interface '%s' of '%s' %s",
			 caex_value(attribute), text_or(xml_attr(interface, "Name"), ""),
			 text_or(xml_attr(interface->parent, "Name"), ""), what);
}

int variable_check_no_uri(const struct authoring *authoring, const struct logic_item *variable,
			  struct diag *why)
{
	SCOPED(list) attributes = { 0 };
	bool is_by_name;

	find_uris(authoring, &attributes);
	list_each (const struct xml_node, attribute, &attributes)
		if (item_of(authoring, attribute, &is_by_name) == variable)
			return refuse_for(attribute, EBUSY, "leads to the variable", why);
	return 0;
}

static bool has_item_named(const struct logic_item *parent, const char *name)
{
	list_each (const struct logic_item, item, &parent->children)
		if ((item->node && text_equal(item->name, name)) || has_item_named(item, name))
			return true;
	return false;
}

static void set_fragment(struct xml_node *attribute, const char *name)
{
	const char *reference = caex_value(attribute);
	const char *start = strchr(reference, '#') + 1, *end = start + strcspn(start, " \t\r\n\"'");
	SCOPED_STRING changed =
		xasprintf("%.*s%s%s", (int)(start - reference), reference, name, end);

	edit_set_child_text(attribute, CAEX_VALUE, changed);
}

int variable_follow_uris(const struct authoring *authoring, const struct logic_item *variable,
			 const char *name, struct diag *why)
{
	SCOPED(list) attributes = { 0 };
	bool is_taken = has_item_named(logic_top(authoring->model), name), is_by_name;

	find_uris(authoring, &attributes);
	list_each (struct xml_node, attribute, &attributes) {
		const struct logic_item *item = item_of(authoring, attribute, &is_by_name);

		if (!is_by_name || (item != variable && !text_equal(item->name, name)))
			continue;
		if (is_taken)
			return refuse_for(attribute, EEXIST,
					  "goes by a name, which would no longer be unique", why);
		if (document_read_only_reason(document_of(attribute)) ||
		    !strchr(caex_value(attribute), '#'))
			return refuse_for(attribute, EROFS, "cannot be changed", why);
		set_fragment(attribute, name);
	}
	return 0;
}
