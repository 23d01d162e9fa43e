#include "amlfs/diff/content.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/index.h"
#include "amlfs/xml/write.h"

bool node_is_opaque(const struct xml_node *node)
{
	switch (node->kind) {
	case CAEX_FOREIGN:
	case CAEX_ADDITIONAL:
	case CAEX_REVISION:
	case CAEX_SOURCE_DOCUMENT:
		return true;
	default:
		return node->first && caex_rules[node->kind].content != CAEX_HOLDS_ELEMENTS;
	}
}

bool node_is_writer(const struct xml_node *node)
{
	return node->kind == CAEX_SOURCE_DOCUMENT ||
	       (node->kind == CAEX_ADDITIONAL && xml_is(node->first, "WriterHeader") &&
		!node->first->next);
}

const char *node_name(const struct xml_node *node)
{
	return node->kind == CAEX_ROLE ? reference_text(node, SLOT_CLASS) : caex_name(node);
}

bool node_has_unique_id(const struct xml_node *node)
{
	SCOPED(list) found = { 0 };
	size_t count = 0;

	index_by_id(document_of(node)->project, caex_id(node), &found);
	list_each (const struct xml_node, other, &found)
		count += document_of(other) == document_of(node);
	return count == 1;
}

bool node_is_duplicate_of(const struct xml_node *node, const struct xml_node *other)
{
	return node && caex_id(node) && id_equal(caex_id(node), caex_id(other)) &&
	       node->kind == other->kind;
}

const char *node_text(const struct xml_node *node)
{
	return caex_rules[node->kind].content == CAEX_HOLDS_ELEMENTS ? "" : node->text;
}

bool attr_is_reference(const struct xml_node *node, const char *name)
{
	return text_equal(name, reference_attr(node->kind, 0)) ||
	       text_equal(name, reference_attr(node->kind, 1));
}

bool attrs_equal(const struct xml_node *a, const struct xml_node *b,
		 bool (*ignore)(const struct xml_node *node, const char *name))
{
	size_t count = 0;

	xml_each_attr (name, a->attrs) {
		if (ignore && ignore(a, name))
			continue;
		if (!text_equal(xml_attr_value(name), xml_attr(b, name)))
			return false;
		count++;
	}
	xml_each_attr (name, b->attrs)
		count -= !ignore || !ignore(b, name);
	return !count;
}

static bool declarations_hold_at(const struct xml_node *node, const struct xml_node *other)
{
	xml_each_attr (name, node->attrs) {
		if (!xml_attr_is_declaration(name))
			continue;

		const char *prefix = strchr(name, ':') ? text_after_last(name, ':') : "";
		const char *meaning = xml_namespace(other, prefix, strlen(prefix));
		bool is_caex_in_both = text_equal(prefix, node->name->prefix) &&
				       text_equal(prefix, other->name->prefix);

		if (meaning && !is_caex_in_both && !text_equal(meaning, xml_attr_value(name)))
			return false;
	}
	return true;
}

bool prefixes_agree(const struct xml_node *a, const struct xml_node *b)
{
	return declarations_hold_at(a, b) && declarations_hold_at(b, a);
}

/* The source says nothing of a node that an edit has made or changed. */
static bool is_as_read(const struct xml_node *node)
{
	return xml_is_parsed(node) && !(node->flags & XML_DIRTY);
}

static bool have_same_bytes(const struct xml_node *a, const struct xml_node *b)
{
	size_t size = a->end - a->start, whole;

	/* A new ID is quicker to see than the way up to the source. */
	return is_as_read(a) && is_as_read(b) && size == b->end - b->start &&
	       text_equal(caex_id(a), caex_id(b)) &&
	       memcmp(xml_doc_source(xml_owner(a), &whole) + a->start,
		      xml_doc_source(xml_owner(b), &whole) + b->start, size) == 0;
}

static bool has_prefixed_attr(const struct xml_node *node)
{
	xml_each_attr (name, node->attrs)
		if (strchr(name, ':'))
			return true;
	return false;
}

bool stray_texts_equal(const struct xml_node *a, const struct xml_node *b)
{
	SCOPED(buffer) first = { 0 };
	SCOPED(buffer) second = { 0 };

	if (caex_rules[a->kind].content != CAEX_HOLDS_ELEMENTS)
		return true;
	xml_add_own_text(&first, a);
	xml_add_own_text(&second, b);
	return text_equal(buffer_string(&first), buffer_string(&second));
}

static bool have_same_nodes(const struct xml_node *a, const struct xml_node *b, bool trust_prefixes)
{
	if (a->kind != b->kind || (!trust_prefixes && has_prefixed_attr(a)))
		return false;
	if (node_is_opaque(a) || node_is_opaque(b))
		return lines_equal(a, b);
	if (!text_equal(node_text(a), node_text(b)) || !stray_texts_equal(a, b) ||
	    !attrs_equal(a, b, NULL))
		return false;
	for (a = a->first, b = b->first; a && b; a = a->next, b = b->next)
		if (!have_same_nodes(a, b, trust_prefixes))
			return false;
	return !a && !b;
}

bool subtrees_identical(const struct xml_node *a, const struct xml_node *b, bool trust_prefixes)
{
	return (trust_prefixes && a->kind == b->kind && have_same_bytes(a, b)) ||
	       have_same_nodes(a, b, trust_prefixes);
}

bool lines_equal(const struct xml_node *a, const struct xml_node *b)
{
	SCOPED(buffer) first = { 0 };
	SCOPED(buffer) second = { 0 };

	xml_write_line(&first, a, a->parent->name->uri);
	xml_write_line(&second, b, b->parent->name->uri);
	return buffer_equals(&first, &second);
}

/* 0 for an XML attribute that the digest leaves out. */
static uint64_t attr_feature(const struct xml_node *node, const char *name)
{
	const char *value = xml_attr_value(name);

	if (xml_attr_is_declaration(name) || text_equal(name, "Name") || text_equal(name, "ID"))
		return 0;
	if (attr_is_reference(node, name)) {
		/* A nested class often derives from the one around it, which may be renamed. */
		bool is_nested = caex_is_class(node->kind) && node->parent->kind == node->kind;

		if (node->kind == CAEX_LINK || is_nested || guid_is_valid(value))
			return 0;
		value = text_after_last(value, '/');
	}
	return hash_mix(hash_string(name), hash_string(value));
}

static uint64_t name_feature(const struct xml_node *node)
{
	return hash_mix(node->kind, hash_string(caex_name(node)));
}

static uint64_t child_feature(struct map *memo, const struct xml_node *child)
{
	return hash_mix(name_feature(child), content_digest(memo, child));
}

static uint64_t compute_digest(struct map *memo, const struct xml_node *node)
{
	if (node_is_opaque(node) && node->kind != CAEX_REVISION) {
		SCOPED(buffer) line = { 0 };

		xml_write_line(&line, node, node->parent->name->uri);
		return hash_bytes(line.data, line.size);
	}

	uint64_t sum =
		mentions_something(node) ? mention_digest(node) : hash_string(node_text(node));

	xml_each_attr (name, node->attrs)
		sum += attr_feature(node, name);
	xml_each_child (child, node)
		sum += child_feature(memo, child);
	return hash_mix(node->kind, sum);
}

uint64_t content_digest(struct map *memo, const struct xml_node *node)
{
	/* Attributes are the many, and are seldom asked for twice. */
	bool is_kept = node_is_member(node) && node->kind != CAEX_ATTRIBUTE;
	uintptr_t digest = is_kept ? (uintptr_t)map_get_pointer(memo, node) : 0;

	if (!digest) {
		digest = (uintptr_t)compute_digest(memo, node) | 1;
		if (is_kept)
			map_put_pointer(memo, node, (void *)digest);
	}
	return digest;
}

void features_add(struct features *features, uint64_t feature)
{
	features->items =
		xgrow(features->items, features->count, &features->capacity, sizeof(feature));
	features->items[features->count++] = feature;
}

static int by_number(const void *a, const void *b)
{
	uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;

	return (first > second) - (first < second);
}

void features_collect(struct features *features, struct map *memo, const struct xml_node *node)
{
	xml_each_attr (name, node->attrs)
		if (attr_feature(node, name))
			features_add(features, attr_feature(node, name));
	xml_each_child (child, node) {
		features_add(features, child_feature(memo, child));
		if (caex_is_object(child->kind))
			features_add(features, name_feature(child));
	}
	if (features->count)
		qsort(features->items, features->count, sizeof(*features->items), by_number);
}

double features_likeness(const struct features *a, const struct features *b)
{
	size_t common = 0;

	for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
		uint64_t first = a->items[i], second = b->items[j];

		common += first == second;
		i += first <= second;
		j += second <= first;
	}
	return a->count + b->count ? 2.0 * (double)common / (double)(a->count + b->count) : 1;
}

void features_release(struct features *features)
{
	free(features->items);
	*features = (struct features){ 0 };
}

uint64_t node_stem_hash(const struct xml_node *node)
{
	const char *name = node_name(node);
	size_t length = strlen(name);

	while (length && text_is_digit(name[length - 1]))
		length--;
	return hash_bytes(name, length);
}
