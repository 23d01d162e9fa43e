/* Whether a key can say all that a child element says. What it cannot shows as `xml`. */
#include "amlfs/caex/reference.h"
#include "amlfs/tree/keys.h"

bool is_extra_attr(const struct xml_node *node, const char *name)
{
	if (xml_attr_is_declaration(name))
		return false;
	if (node->kind == CAEX_FILE &&
	    (text_ends_with(name, ":schemaLocation") || text_ends_with(name, "SchemaLocation")))
		return false;
	return !caex_rules[node->kind].has_header || !caex_knows_attr(node->kind, name);
}

bool has_extra_attrs(const struct xml_node *node)
{
	xml_each_attr (name, node->attrs)
		if (is_extra_attr(node, name))
			return true;
	return false;
}

static bool is_bare_text(const struct xml_node *node)
{
	return !node->first && !xml_count_attrs(node);
}

/* It has this XML attribute, no other, and no text. */
static bool has_only_attr(const struct xml_node *node, const char *name)
{
	return xml_attr(node, name) && xml_count_attrs(node) == 1 && !xml_has_own_text(node);
}

static bool holds_only_fields(const struct xml_node *node, const struct field *fields)
{
	const struct xml_node *child = node->first;
	size_t attrs = 0;

	for (const struct field *field = fields; field->name; field++) {
		bool present = field->attr ? xml_attr(node, field->attr) != NULL
					   : xml_is(child, field->tag) && is_bare_text(child);

		if (present && field->attr)
			attrs++;
		else if (present)
			child = child->next;
	}
	return !child && attrs == xml_count_attrs(node) && !xml_has_own_text(node);
}

bool is_plain_mapping(const struct xml_node *mapping)
{
	xml_each_child (pair, mapping)
		if (!caex_is_mapping_pair(pair->kind) || pair->first ||
		    xml_count_attrs(pair) != 2 || xml_has_own_text(pair) ||
		    !*reference_text(pair, SLOT_OWN) || !*reference_text(pair, SLOT_ROLE))
			return false;
	return !xml_count_attrs(mapping) && !xml_has_own_text(mapping) &&
	       caex_child(mapping->parent, CAEX_MAPPING) == mapping;
}

static bool is_plain_supported_role(const struct xml_node *role)
{
	const struct xml_node *mapping = role->first;

	return has_only_attr(role, keys[KEY_SUPPORTS].attr) &&
	       (!mapping ||
		(mapping->kind == CAEX_MAPPING && !mapping->next && is_plain_mapping(mapping)));
}

static bool is_plain_constraint(const struct xml_node *constraint)
{
	const struct xml_node *scale = constraint->first;
	int rank;

	if (!has_only_attr(constraint, "Name") || !scale || scale->next || xml_count_attrs(scale) ||
	    xml_has_own_text(scale) || scale->kind < CAEX_ORDINAL ||
	    scale->kind > CAEX_UNKNOWN_TYPE)
		return false;
	xml_each_child (bound, scale)
		if (!is_bare_text(bound) || !caex_child_rule(scale->kind, bound->kind, &rank) ||
		    (scale->kind != CAEX_NOMINAL && caex_child(scale, bound->kind) != bound))
			return false;
	/* A name alone reads back as an ordinal scale. */
	return scale->first || scale->kind == CAEX_ORDINAL;
}

/* CAEX 2.15 has no elements for the standard's version and the writers. */
static enum key key_for_additional(const struct xml_node *additional)
{
	const struct xml_node *header = additional->first;

	if (additional->parent->kind != CAEX_FILE || document_of(additional)->version != CAEX_2)
		return KEY_XML;
	if (!header)
		return has_only_attr(additional, AML_VERSION_ATTR) ? KEY_STANDARD : KEY_XML;
	return xml_is(header, WRITER_HEADER) && !header->next && !xml_count_attrs(additional) &&
			       !xml_has_own_text(additional) &&
			       holds_only_fields(header, writer_header_fields)
		       ? KEY_WRITER
		       : KEY_XML;
}

static enum key key_of_kind(unsigned kind)
{
	static enum key cache[CAEX_KIND_COUNT];

	if (!cache[kind]) {
		cache[kind] = KEY_XML;
		for (enum key key = 0; kind && key < KEY_COUNT; key++)
			if (keys[key].child == kind)
				cache[kind] = key;
	}
	return cache[kind];
}

bool is_text_holder(const struct xml_node *child)
{
	enum key key = key_of_kind(child->kind);
	bool shown = child->kind == CAEX_VALUE
			     ? child->parent->kind == CAEX_ATTRIBUTE
			     : keys[key].storage == IN_CHILD_TEXT && !keys[key].is_list &&
				       key_applies(key, child->parent->kind);

	return shown && !child->first && caex_child(child->parent, child->kind) == child;
}

static bool fits(const struct xml_node *child, enum key key)
{
	switch (key) {
	case KEY_ROLE:
		return true;
	case KEY_SUPPORTS:
		return is_plain_supported_role(child);
	case KEY_MAPPING:
		return is_plain_mapping(child);
	case KEY_CONSTRAINT:
		return is_plain_constraint(child);
	case KEY_SEMANTIC:
		return !child->first && has_only_attr(child, keys[key].attr);
	case KEY_STANDARD:
		return is_bare_text(child);
	default:
		return keys[key].fields ? holds_only_fields(child, keys[key].fields)
					: is_text_holder(child);
	}
}

enum key key_for_child(const struct xml_node *child)
{
	enum key key = key_of_kind(child->kind);
	unsigned parent = child->parent->kind;

	if (child->kind == CAEX_ADDITIONAL)
		return key_for_additional(child);
	/* A role's mappings show with those of its owner. */
	if (key == KEY_MAPPING && parent == CAEX_ROLE)
		parent = CAEX_ELEMENT;
	return key != KEY_XML && key_applies(key, parent) && fits(child, key) ? key : KEY_XML;
}

bool role_has_details(const struct xml_node *role)
{
	xml_each_child (child, role)
		if (!caex_is_object(child->kind) && key_for_child(child) != KEY_MAPPING &&
		    !(is_text_holder(child) && !*child->text && !xml_count_attrs(child)))
			return true;
	return has_extra_attrs(role) || xml_has_own_text(role) ||
	       !text_is_empty(xml_attr(role, "ChangeMode"));
}
