/*
 * CAEX 2.15 has no attribute types, and mirrors only elements. What an attribute or interface
 * has from its type or master is written into it. An attribute is a copy of its type that may
 * have shed sub-attributes, so it is given none.
 */
#include "amlfs/caex/follow.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/standard.h"
#include "convert_steps.h"

/* What tells the children of one kind apart; "" where there is room for only one. */
static const char *identity_of(const struct xml_node *child)
{
	return child->kind == CAEX_SEMANTIC
		       ? text_or(xml_attr(child, "CorrespondingAttributePath"), "")
		       : caex_name(child);
}

static void fold_children(struct xml_node *attribute, const struct xml_node *definition,
			  enum caex_kind kind)
{
	SCOPED(map) present = { 0 };

	if (!caex_child(definition, kind))
		return;
	caex_each (child, attribute, kind)
		map_put(&present, identity_of(child), child);
	caex_each (child, definition, kind) {
		if (map_get(&present, identity_of(child)))
			continue;

		struct xml_node *copy = edit_copy(attribute, child, NULL);

		edit_insert(copy, attribute);
		xml_fit_namespaces(edit_log(attribute), copy, definition);
	}
}

static void fold(struct xml_node *attribute, const struct xml_node *definition)
{
	static const char *const attrs[] = { "Unit", "AttributeDataType" };
	static const enum caex_kind kinds[] = { CAEX_DESCRIPTION, CAEX_DEFAULT_VALUE, CAEX_SEMANTIC,
						CAEX_CONSTRAINT };

	for (size_t i = 0; i < COUNT_OF(attrs); i++)
		if (text_is_empty(xml_attr(attribute, attrs[i])) &&
		    !text_is_empty(xml_attr(definition, attrs[i])))
			edit_set_attr(attribute, attrs[i], xml_attr(definition, attrs[i]));
	for (size_t i = 0; i < COUNT_OF(kinds); i++)
		fold_children(attribute, definition, kinds[i]);
}

/* CAEX 2.15 knows a standard attribute by its name alone. */
static bool is_known_by_name(const struct xml_node *attribute, const struct xml_node *type)
{
	return text_equal(caex_name(attribute), caex_name(type));
}

/* Returns whether the attribute names a type that is at hand. */
static bool judge_type(struct conversion *conversion, struct xml_node *attribute)
{
	struct resolution found = reference_resolve(attribute, SLOT_CLASS);
	const char *text = reference_text(attribute, SLOT_CLASS);

	if (found.is_mirror) {
		convert_note(conversion, NOTE_LOSS, attribute, "the tie of a mirror to '%s'%s",
			     text, found.target ? "; it keeps a copy of the value" : "");
		for (size_t i = 0; found.target && i < INHERIT_LIMIT; i++) {
			fold_children(attribute, found.target, CAEX_VALUE);
			found.target = caex_master(found.target);
		}
		return false;
	}
	if (found.target && !standard_is_built_in(found.target))
		return true;
	if (*text && !(found.target && is_known_by_name(attribute, found.target)))
		convert_note(conversion, NOTE_LOSS, attribute,
			     "the attribute type '%s', whose definition is not at hand", text);
	return false;
}

/* What defines an attribute also defines its sub-attributes, by their names. */
struct definitions {
	struct list nodes;
	struct map members;
};

static void definitions_release(struct definitions *definitions)
{
	list_release(&definitions->nodes);
	map_release(&definitions->members);
}

/* The first sub-attribute with this name of each definition. */
static void add_namesakes(const struct definitions *outer, const char *name, struct list *found)
{
	list_each (const struct xml_node, holder, &outer->nodes)
		inherit_chain(map_get_number(&outer->members,
					     hash_mix((uintptr_t)holder, hash_string(name))),
			      found);
}

static void index_members(struct definitions *definitions)
{
	list_each (const struct xml_node, holder, &definitions->nodes) {
		caex_each (member, holder, CAEX_ATTRIBUTE) {
			uint64_t key = hash_mix((uintptr_t)holder, hash_string(caex_name(member)));

			if (!map_get_number(&definitions->members, key))
				map_put_number(&definitions->members, key, member);
		}
	}
}

/* Returns how many attributes have had a type of their own folded in. */
static size_t fold_attribute(struct conversion *conversion, struct xml_node *attribute,
			     const struct definitions *outer)
{
	SCOPED(definitions) own = { 0 };
	size_t count = judge_type(conversion, attribute);

	inherit_chain(inherit_base(attribute), &own.nodes);
	add_namesakes(outer, caex_name(attribute), &own.nodes);
	list_each (const struct xml_node, definition, &own.nodes)
		fold(attribute, definition);
	if (caex_child(attribute, CAEX_ATTRIBUTE))
		index_members(&own);
	caex_each (member, attribute, CAEX_ATTRIBUTE)
		count += fold_attribute(conversion, member, &own);
	return count;
}

static void fold_attributes(struct conversion *conversion, const struct list *attributes)
{
	const struct definitions none = { 0 };
	const struct xml_node *first = NULL;
	size_t count = 0;

	list_each (struct xml_node, attribute, attributes) {
		if (attribute->parent->kind != CAEX_ATTRIBUTE)
			count += fold_attribute(conversion, attribute, &none);
		if (count && !first)
			first = attribute;
	}
	if (count)
		convert_note(conversion, NOTE_WARNING, first,
			     "attribute types are folded into their attributes, %zu from here on",
			     count);
}

static void part_from_master(struct conversion *conversion, struct xml_node *interface)
{
	SCOPED(list) chain = { 0 };
	struct diag why;

	if (!reference_resolve(interface, SLOT_CLASS).is_mirror)
		return;
	convert_note(conversion, NOTE_LOSS, interface,
		     "the tie of a mirror to '%s'; it becomes an interface of its own",
		     reference_text(interface, SLOT_CLASS));
	inherit_chain(interface, &chain);

	const struct xml_node *master = interface;

	list_each (const struct xml_node, link, &chain)
		if (link->kind == CAEX_INTERFACE)
			master = link;

	struct resolution class = reference_resolve(master, SLOT_CLASS);
	const char *path = class.is_mirror ? NULL : xml_attr(master, "RefBaseClassPath");

	edit_set_attr(interface, "RefBaseClassPath", path);
	if (path && class.target && reference_target(interface, SLOT_CLASS) != class.target)
		follow_point(interface, SLOT_CLASS, class.target, &why);
}

void convert_types(struct conversion *conversion)
{
	SCOPED(list) attributes = { 0 };
	SCOPED(list) interfaces = { 0 };
	SCOPED(list) libraries = { 0 };
	struct list loans = { 0 };

	convert_collect(conversion, CAEX_BIT(CAEX_ATTRIBUTE), &attributes);
	convert_collect(conversion, CAEX_BIT(CAEX_INTERFACE), &interfaces);
	convert_collect(conversion, CAEX_BIT(CAEX_ATTRIBUTE_LIB), &libraries);
	convert_find_loans(&attributes, &loans);
	convert_find_loans(&interfaces, &loans);
	fold_attributes(conversion, &attributes);
	list_each (struct xml_node, attribute, &attributes)
		edit_set_attr(attribute, reference_attr(CAEX_ATTRIBUTE, SLOT_CLASS), NULL);
	list_each (struct xml_node, interface, &interfaces)
		part_from_master(conversion, interface);
	convert_copy_loans(&loans);
	list_each (struct xml_node, library, &libraries) {
		convert_note(conversion, NOTE_LOSS, library, "the attribute type library '%s'",
			     caex_name(library));
		edit_detach(library);
	}
}
