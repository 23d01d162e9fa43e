/* What a reviewer needs beside a change: an object's telling values, and a link's station. */
#include <strings.h>

#include "differ.h"

struct collection {
	struct arena *arena;
	const struct xml_node *top;
	struct telling_value **tail;
};

static bool ends_like(const char *name, const char *ending)
{
	size_t length = strlen(name), wanted = strlen(ending);

	return length >= wanted && strcasecmp(name + length - wanted, ending) == 0;
}

/* An address tells from any depth. What only names a part would be noise from there. */
static bool is_address(const char *name, bool is_own)
{
	return ends_like(name, "Address") || ends_like(name, "DeviceName") ||
	       (is_own && (ends_like(name, "Identifier") || ends_like(name, "TagName") ||
			   ends_like(name, "Endpoint") || ends_like(name, "URI")));
}

/* Whether the value is an ID or the default, which tell a reader nothing. */
static bool is_mute(const struct xml_node *attribute, const char *value)
{
	const char *type = text_or(xml_attr(attribute, "AttributeDataType"), "");
	const struct xml_node *usual = caex_child(attribute, CAEX_DEFAULT_VALUE);

	return text_starts_with(text_after_last(type, ':'), "ID") ||
	       (usual && text_equal(usual->text, value));
}

static void collect_value(struct collection *collection, const struct xml_node *attribute)
{
	bool is_own = attribute->parent == collection->top;
	bool identifies = is_address(caex_name(attribute), is_own);

	if (!is_own && !identifies)
		return;

	struct shown_value value = describe_value(collection->arena, attribute);

	if (text_is_empty(value.text) || (!identifies && is_mute(attribute, value.text)))
		return;

	struct telling_value *telling = arena_alloc(collection->arena, sizeof(*telling));

	telling->name = arena_string(collection->arena, caex_name(attribute));
	telling->value = value;
	telling->is_address = identifies;
	*collection->tail = telling;
	collection->tail = &telling->next;
}

static void collect(struct collection *collection, const struct xml_node *node)
{
	xml_each_child (child, node) {
		if (child->kind == CAEX_ATTRIBUTE)
			collect_value(collection, child);
		if (caex_is_object(child->kind))
			collect(collection, child);
	}
}

const struct telling_value *telling_values(struct arena *arena, const struct xml_node *node)
{
	struct telling_value *first = NULL;
	struct collection collection = { arena, node, &first };

	if (node->kind == CAEX_ELEMENT || node->kind == CAEX_INTERFACE)
		collect(&collection, node);
	return first;
}

/* Whether `element`, which is above an end of `link`, is its station by one rule. */
typedef bool station_rule(struct differ *differ, const struct xml_node *element,
			  const struct xml_node *link);

static bool has_come_or_gone(struct differ *differ, const struct xml_node *element,
			     const struct xml_node *link)
{
	(void)link;
	return !matching_pair_of(&differ->matching, element) &&
	       matching_pair_of(&differ->matching, element->parent);
}

static bool is_device(struct differ *differ, const struct xml_node *element,
		      const struct xml_node *link)
{
	(void)link;

	const struct xml_node *known = map_get_pointer(&differ->devices, element);

	if (known)
		return known == element;
	known = element->parent;
	xml_each_child (child, element) {
		const char *role = text_or(xml_attr(child, "RefRoleClassPath"),
					   xml_attr(child, "RefBaseRoleClassPath"));

		if (role && text_ends_with(role, "/Device"))
			known = element;
	}
	map_put_pointer(&differ->devices, element, known);
	return known == element;
}

static bool is_beside_link(struct differ *differ, const struct xml_node *element,
			   const struct xml_node *link)
{
	(void)differ;
	return element->parent == link->parent;
}

static const struct xml_node *find_station(struct differ *differ, const struct xml_node *link,
					   unsigned slot, station_rule *rule)
{
	for (const struct xml_node *node = reference_target(link, slot); node; node = node->parent)
		if (node->kind == CAEX_ELEMENT && rule(differ, node, link))
			return node;
	return NULL;
}

void differ_place_link(struct differ *differ, struct tree *tree, const struct xml_node *link,
		       struct change *change)
{
	static station_rule *const rules[] = { has_come_or_gone, is_device, is_beside_link };

	for (size_t i = 0; i < COUNT_OF(rules); i++)
		for (unsigned slot = SLOT_A; slot <= SLOT_B; slot++) {
			const struct xml_node *station = find_station(differ, link, slot, rules[i]);
			unsigned other = slot == SLOT_A ? SLOT_B : SLOT_A;

			if (!station)
				continue;

			const struct pair *pair = matching_pair_of(&differ->matching, station);

			change->station =
				pair ? describe_path(differ->arena, differ->new, pair->new)
				     : describe_path(differ->arena, tree, station);
			if (change->type > CHANGE_ADDED)
				return;
			change->near_end = describe_reference(differ->arena, tree, link, slot);
			change->far_end =
				text_or(describe_reference(differ->arena, tree, link, other), "?");
			return;
		}
}
