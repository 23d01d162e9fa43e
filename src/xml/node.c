#include "source.h"

const char *xml_attrs_find(const char *attrs, const char *name)
{
	xml_each_attr (key, attrs)
		if (*key == *name && strcmp(key, name) == 0)
			return xml_attr_value(key);
	return NULL;
}

const char *xml_attr(const struct xml_node *node, const char *name)
{
	return node ? xml_attrs_find(node->attrs, name) : NULL;
}

const char *xml_attr_ns(const struct xml_node *node, const char *uri, const char *local)
{
	xml_each_attr (key, node->attrs) {
		const char *colon = strchr(key, ':');

		if (colon && strcmp(colon + 1, local) == 0 &&
		    text_equal(xml_namespace(node, key, (size_t)(colon - key)), uri))
			return xml_attr_value(key);
	}
	return NULL;
}

bool xml_attr_is_declaration(const char *name)
{
	return name[0] == 'x' && strncmp(name, "xmlns", 5) == 0 && (!name[5] || name[5] == ':');
}

size_t xml_count_attrs(const struct xml_node *node)
{
	size_t count = 0;

	xml_each_attr (name, node->attrs)
		count += !xml_attr_is_declaration(name);
	return count;
}

const char *xml_namespace(const struct xml_node *node, const char *prefix, size_t length)
{
	for (; node; node = node->parent) {
		xml_each_attr (key, node->attrs) {
			if (!xml_attr_is_declaration(key))
				continue;

			const char *declared = key[5] ? key + 6 : "";

			if (strlen(declared) == length && memcmp(declared, prefix, length) == 0)
				return xml_attr_value(key);
		}
	}
	return length ? NULL : "";
}

bool xml_is(const struct xml_node *node, const char *local)
{
	return node && strcmp(node->name->local, local) == 0;
}

static struct xml_node *first_named(struct xml_node *node, const char *local)
{
	while (node && !xml_is(node, local))
		node = node->next;
	return node;
}

struct xml_node *xml_child(const struct xml_node *node, const char *local)
{
	return node ? first_named(node->first, local) : NULL;
}

struct xml_node *xml_next_named(const struct xml_node *node, const char *local)
{
	return node ? first_named(node->next, local) : NULL;
}

struct xml_node *xml_walk_past(const struct xml_node *node, const struct xml_node *top)
{
	for (; node != top; node = node->parent)
		if (node->next)
			return node->next;
	return NULL;
}

struct xml_node *xml_walk(const struct xml_node *node, const struct xml_node *top)
{
	return node->first ? node->first : xml_walk_past(node, top);
}

bool xml_contains(const struct xml_node *top, const struct xml_node *node)
{
	while (node && node != top)
		node = node->parent;
	return node;
}

size_t xml_depth(const struct xml_node *node)
{
	size_t depth = 0;

	for (; node->parent; node = node->parent)
		depth++;
	return depth;
}

static const struct xml_node *topmost(const struct xml_node *node)
{
	while (node->parent)
		node = node->parent;
	return node;
}

struct xml_doc *xml_owner(const struct xml_node *node)
{
	return topmost(node)->name->source->doc;
}

struct xml_doc *xml_document(const struct xml_node *node)
{
	const struct xml_node *top = topmost(node);
	struct xml_doc *doc = top->name->source->doc;

	return doc->root == top ? doc : NULL;
}

void node_link(struct xml_node *node, struct xml_node *parent, struct xml_node *before)
{
	struct xml_node *follower = before ? before : parent->first;

	node->parent = parent;
	node->next = before;
	node->prev = follower ? follower->prev : node;
	if (before == parent->first)
		parent->first = node;
	else
		node->prev->next = node;
	if (follower)
		follower->prev = node;
}
