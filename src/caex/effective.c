#include "amlfs/caex/effective.h"

static bool is_member(const struct xml_node *node)
{
	return node->kind >= CAEX_ELEMENT && node->kind <= CAEX_LINK;
}

static void add_namesakes(const struct list *owners, const struct xml_node *member,
			  struct list *sources)
{
	list_add(sources, member);
	list_each (const struct xml_node, owner, owners) {
		if (owner == member->parent)
			continue;

		const struct xml_node *namesake =
			caex_named_child(owner, member->kind, caex_name(member));

		if (namesake)
			list_add(sources, namesake);
	}
}

static void add_bases(struct list *sources)
{
	for (size_t i = 0, count = sources->count; i < count; i++)
		inherit_chain(inherit_base(sources->items[i]), sources);
}

/* Masters count with their classes here, but not with their namesakes, so it ends on a ring. */
static void add_plain_sources(const struct xml_node *node, struct list *sources)
{
	SCOPED(list) owners = { 0 };

	if (is_member(node) && node->parent)
		add_plain_sources(node->parent, &owners);
	add_namesakes(&owners, node, sources);
	add_bases(sources);
}

/* A mirror is its master, whatever else has its name. */
static bool add_mirror_sources(const struct xml_node *node, struct list *sources)
{
	const struct xml_node *master =
		is_member(node) && node->kind != CAEX_LINK ? caex_master(node) : NULL;
	SCOPED(list) of_master = { 0 };

	if (!master)
		return false;
	add_plain_sources(master, &of_master);
	list_add(sources, node);
	list_each (const struct xml_node, source, &of_master)
		if (source != node)
			list_add(sources, source);
	return true;
}

void effective_sources(const struct xml_node *node, struct list *sources)
{
	if (!add_mirror_sources(node, sources))
		add_plain_sources(node, sources);
}

void effective_member_sources(const struct list *owners, const struct xml_node *member,
			      struct list *sources)
{
	if (add_mirror_sources(member, sources))
		return;
	add_namesakes(owners, member, sources);
	add_bases(sources);
}

void effective_members(const struct list *sources, struct list *members)
{
	SCOPED(map) holders = { 0 }; /* the nearest source that has a member, by kind and name */

	list_each (const struct xml_node, source, sources) {
		xml_each_child (child, source) {
			if (!is_member(child))
				continue;

			uint64_t key = hash_mix(child->kind, hash_string(caex_name(child)));
			const struct xml_node *holder = map_get_number(&holders, key);

			if (holder && holder != source)
				continue;
			map_put_number(&holders, key, source);
			list_add(members, child);
		}
	}
}

bool effective_has_members(const struct list *sources)
{
	list_each (const struct xml_node, source, sources)
		xml_each_child (child, source)
			if (is_member(child))
				return true;
	return false;
}

const struct xml_node *effective_value(const struct list *sources, size_t first)
{
	static const enum caex_kind kinds[] = { CAEX_VALUE, CAEX_DEFAULT_VALUE };

	for (size_t i = first; i < sources->count; i++) {
		for (size_t j = 0; j < COUNT_OF(kinds); j++) {
			const struct xml_node *value = caex_child(sources->items[i], kinds[j]);

			if (value && (value->first || !text_is_empty(value->text)))
				return value;
		}
	}
	return NULL;
}
