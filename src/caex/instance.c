#include "amlfs/caex/instance.h"

#include "amlfs/caex/copy.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/inherit.h"

static bool is_member(unsigned kind)
{
	return kind == CAEX_ATTRIBUTE || kind == CAEX_INTERFACE || kind == CAEX_ELEMENT ||
	       kind == CAEX_LINK || kind == CAEX_SUPPORTED_ROLE;
}

/* The same for a member and for what a derived class has put in its place. */
static uint64_t override_key(const struct xml_node *member)
{
	return hash_mix(member->kind, hash_string(caex_is_object(member->kind)
							  ? caex_name(member)
							  : reference_text(member, SLOT_CLASS)));
}

static void add_copy(struct xml_node *into, const struct xml_node *member, struct map *copies)
{
	struct xml_node *copy = edit_copy(into, member, copies);

	edit_insert(copy, into);
	xml_fit_namespaces(edit_log(into), copy, member->parent);
}

/* A refURI's Value may come from another class, and document, than its attribute. */
static void carry_file_references(const struct xml_node *base, const struct map *copies)
{
	xml_each_below (node, base) {
		const struct xml_node *value =
			node->kind == CAEX_VALUE ? map_get_pointer(copies, node) : NULL;

		if (value && value->parent)
			file_reference_carry(value->parent, document_of(base));
	}
}

/* Give `into` what `base` has and it lacks. An override keeps the unit and the like. */
static void inherit_into(struct xml_node *into, const struct xml_node *base, struct map *copies)
{
	bool is_class = caex_is_class(base->kind);
	SCOPED(map) overrides = { 0 };

	map_put_pointer(copies, base, into);
	xml_each_child (own, into)
		if (!map_get_number(&overrides, override_key(own)))
			map_put_number(&overrides, override_key(own), own);
	xml_each_attr (name, base->attrs)
		if (!is_class && !xml_attr(into, name) && caex_knows_attr(into->kind, name))
			edit_set_attr(into, name, xml_attr_value(name));
	xml_each_child (member, base) {
		struct xml_node *own = map_get_number(&overrides, override_key(member));

		if (is_class && !is_member(member->kind))
			continue;
		if (!own)
			add_copy(into, member, copies);
		else if (caex_is_object(own->kind) && own->kind != CAEX_LINK)
			inherit_into(own, member, copies);
	}
}

static bool says_the_same(const struct xml_node *copy, const struct reference *original)
{
	SCOPED(buffer) own = { 0 };
	SCOPED(buffer) inherited = { 0 };

	reference_add_text(&own, copy, original->slot);
	reference_add_text(&inherited, original->node, original->slot);
	return buffer_equals(&own, &inherited);
}

static int redirect(const struct reference *original, const struct map *copies, struct diag *why)
{
	struct xml_node *node = map_get_pointer(copies, original->node);
	bool names_class = caex_is_class(original->target->kind);
	struct xml_node *inner = names_class ? NULL : map_get_pointer(copies, original->target);
	struct xml_node *target = inner ? inner : original->target;

	if (!node || caex_is_class(original->node->kind) || !says_the_same(node, original))
		return 0;
	if (reference_target(node, original->slot) == target &&
	    (!names_class || document_of(node) == original->from))
		return 0;
	return follow_point(node, original->slot, target, why);
}

/* The hierarchy or class that the element is a part of. */
static const struct xml_node *outermost_holder(const struct xml_node *element)
{
	while (element && element->kind == CAEX_ELEMENT)
		element = element->parent;
	return element;
}

/* Automation Project Configuration prescribes supported roles throughout. */
static bool is_apc_role(const struct xml_node *role)
{
	SCOPED(list) chain = { 0 };

	inherit_chain(role, &chain);
	list_each (const struct xml_node, link, &chain)
		if (strstr(reference_text(link, SLOT_CLASS), "AutomationProjectConfiguration"))
			return true;
	return false;
}

/* In CAEX 2.15 an element's only role stands in its RoleRequirements (IEC 62714-1:2014, 8.6). */
static void require_only_role(struct xml_node *element)
{
	const struct xml_node *supported = caex_child(element, CAEX_SUPPORTED_ROLE);

	if (document_of(element)->version != CAEX_2 || !supported || caex_next(supported) ||
	    caex_child(element, CAEX_ROLE) || is_apc_role(supported))
		return;
	reference_set_text(edit_add(element, CAEX_ROLE), SLOT_CLASS,
			   reference_text(supported, SLOT_CLASS));
}

int instance_fill_noting(struct xml_node *element, struct xml_node *class, struct map *copies,
			 struct diag *why)
{
	SCOPED(list) chain = { 0 };
	SCOPED(references) held = { 0 };

	inherit_chain(class, &chain);
	list_each (const struct xml_node, base, &chain) {
		if (base != outermost_holder(element))
			continue;
		diag_fail(why, EINVAL, "class '%s' would hold an instance of itself",
			  caex_name(base));
		why->rule = "class-resolves";
		return -EINVAL;
	}
	list_each (const struct xml_node, base, &chain)
		follow_capture_outgoing(base, &held);
	list_each (const struct xml_node, base, &chain)
		inherit_into(element, base, copies);
	list_each (const struct xml_node, base, &chain)
		carry_file_references(base, copies);
	xml_each_below (node, element)
		if (node != element)
			copy_renew_id(node);

	int err = follow_point(element, SLOT_CLASS, class, why);

	for (int mappings = 0; mappings < 2; mappings++)
		for (size_t i = 0; i < held.count && !err; i++)
			if (caex_is_mapping_pair(held.items[i].node->kind) == mappings)
				err = redirect(&held.items[i], copies, why);
	xml_each_below (node, element)
		if (node->kind == CAEX_ELEMENT)
			require_only_role(node);
	return err;
}

int instance_fill(struct xml_node *element, struct xml_node *class, struct diag *why)
{
	SCOPED(map) copies = { 0 };

	return instance_fill_noting(element, class, &copies, why);
}
