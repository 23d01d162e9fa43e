/* Telling what a node is, and reading the things that every layer asks of it. */
#include "amlfs/caex/children.h"
#include "amlfs/caex/model.h"

static enum caex_kind kind_of_name(struct xml_name *name, const char *uri)
{
	if (!name->tag) {
		name->tag = CAEX_KIND_COUNT;
		for (unsigned kind = CAEX_FILE; kind < CAEX_KIND_COUNT; kind++)
			if (text_equal(name->local, caex_rules[kind].tag) &&
			    text_equal(name->uri, uri))
				name->tag = (uint8_t)kind;
	}
	return name->tag == CAEX_KIND_COUNT ? CAEX_FOREIGN : name->tag;
}

static bool may_stand_in(unsigned kind, unsigned parent)
{
	if (caex_rules[parent].content != CAEX_HOLDS_ELEMENTS || kind == CAEX_FILE)
		return false;
	if (kind == CAEX_HIERARCHY || caex_is_library(kind))
		return parent == CAEX_FILE;
	if (kind == CAEX_ROLE)
		return parent == CAEX_ELEMENT || parent == CAEX_UNIT_CLASS;
	return !caex_is_object(kind) || parent < CAEX_LINK || parent == CAEX_ROLE;
}

void caex_classify(struct xml_node *node, unsigned parent, const char *uri)
{
	enum caex_kind kind = kind_of_name(node->name, uri);

	node->kind = may_stand_in(kind, parent) ? kind : CAEX_FOREIGN;
	xml_each_child (child, node)
		caex_classify(child, node->kind, uri);
}

static struct xml_node *first_of_kind(struct xml_node *node, unsigned kind)
{
	while (node && node->kind != kind)
		node = node->next;
	return node;
}

struct xml_node *caex_child(const struct xml_node *node, unsigned kind)
{
	return node ? first_of_kind(node->first, kind) : NULL;
}

struct xml_node *caex_next(const struct xml_node *node)
{
	return first_of_kind(node->next, node->kind);
}

struct xml_node *caex_named_child(const struct xml_node *node, unsigned kind, const char *name)
{
	return children_find(node, kind, name);
}

const char *caex_name(const struct xml_node *node)
{
	return text_or(xml_attr(node, "Name"), "");
}

const char *caex_id(const struct xml_node *node)
{
	const char *id = xml_attr(node, "ID");

	return text_is_empty(id) ? NULL : id;
}

const char *caex_value(const struct xml_node *attribute)
{
	const struct xml_node *value = caex_child(attribute, CAEX_VALUE);

	return value ? value->text : NULL;
}

struct xml_node *caex_object_of(const struct xml_node *node)
{
	while (node && node->kind != CAEX_FILE && !caex_is_object(node->kind))
		node = node->parent;
	return (struct xml_node *)node;
}
