#include "model_references.h"

#include <ctype.h>

#include "amlfs/base/guid.h"
#include "amlfs/caex/index.h"
#include "amlfs/store/uri.h"

/* This goes by the file, since asking the shelf for the model would read it anew. */
static void find_references(const struct authoring *authoring, struct list *found)
{
	const struct part *part = document_of(logic_top(authoring->model)->node)->part;
	SCOPED(list) all = { 0 };

	index_uri_attributes(authoring->shelf->project, &all);
	list_each (struct xml_node, attribute, &all)
		if (strchr(text_or(caex_value(attribute), ""), '#') &&
		    target_part(authoring->shelf, attribute->parent) == part)
			list_add(found, attribute);
}

static int set_fragment(const struct authoring *authoring, const struct xml_node *attribute,
			const char *fragment, struct diag *why)
{
	const struct document *document = document_of(attribute);
	const char *old = caex_value(attribute), *reason = document_read_only_reason(document);
	struct xml_node *value = xml_child(attribute, "Value");
	SCOPED(buffer) uri = { 0 };

	if (reason || !fragment || !value)
		return refuse(why, EBUSY, "logic-resolves",
			      "the refURI '%s' in line %u of '%s' cannot follow: %s", old,
			      xml_line(attribute), document->part->label,
			      text_or(reason, "it would no longer name one thing"));
	buffer_add(&uri, old, strcspn(old, "#") + 1);
	for (; *fragment; fragment++) {
		unsigned char byte = (unsigned char)*fragment;

		buffer_printf(&uri, isalnum(byte) || strchr("-._~", byte) ? "%c" : "%%%02X", byte);
	}
	xml_set_text(authoring->log, value, uri.data);
	return 0;
}

static bool has_namesake(const struct logic_item *folder, const char *name,
			 const struct logic_item *except)
{
	list_each (const struct logic_item, child, &folder->children)
		if ((child != except && child->node && text_equal(child->name, name)) ||
		    has_namesake(child, name, except))
			return true;
	return false;
}

/* Parse the refURI into `uri`, and find what its fragment names; or NULL. */
static const struct logic_item *item_named_by(const struct authoring *authoring,
					      const struct xml_node *attribute, struct uri *uri)
{
	uri_parse(uri, caex_value(attribute));
	return uri->fragment ? logic_find(authoring->model, uri->fragment) : NULL;
}

int references_follow_name(const struct authoring *authoring, const struct logic_item *item,
			   const char *name, struct diag *why)
{
	bool is_shared = has_namesake(logic_top(authoring->model), name, item);
	SCOPED(list) references = { 0 };

	find_references(authoring, &references);
	list_each (const struct xml_node, attribute, &references) {
		SCOPED(uri) uri;
		const struct logic_item *target = item_named_by(authoring, attribute, &uri);

		if (!target || !text_equal(uri.fragment, target->name) ||
		    (target != item && !text_equal(target->name, name)))
			continue;

		const char *id = logic_value(target, "id");

		if (!(id && id_equal(id, uri.fragment)) &&
		    set_fragment(authoring, attribute, is_shared ? id : name, why))
			return -why->code;
	}
	return 0;
}

/* An ID may be that of something inside an item, such as a status or a fork. */
static bool is_gone(const struct logic_item *target, const char *fragment)
{
	if (!xml_document(target->node))
		return true;
	if (text_equal(fragment, target->name) || !xml_attr(target->node, "uuid"))
		return false;
	xml_each_below (node, target->node)
		xml_each_attr (name, node->attrs)
			if ((text_equal(name, "uuid") || strcasecmp(name, "globalId") == 0) &&
			    id_equal(xml_attr_value(name), fragment))
				return false;
	return true;
}

int references_check_kept(const struct authoring *authoring, struct diag *why)
{
	SCOPED(list) references = { 0 };

	find_references(authoring, &references);
	list_each (const struct xml_node, attribute, &references) {
		SCOPED(uri) uri;
		const struct logic_item *target = item_named_by(authoring, attribute, &uri);

		if (target && is_gone(target, uri.fragment))
			return refuse(
				why, EBUSY, "logic-resolves",
				"'%s' is in use: the interface '%s' in line %u of '%s' refers to it",
				target->name, text_or(xml_attr(attribute->parent, "Name"), ""),
				xml_line(attribute), document_of(attribute)->part->label);
	}
	return 0;
}
