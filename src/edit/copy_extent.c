/* What a copy takes along: the objects that belong to the original, and its links. */
#include "amlfs/base/arena.h"
#include "amlfs/base/list_map.h"
#include "amlfs/caex/apc.h"
#include "amlfs/caex/mtp.h"
#include "amlfs/caex/reference.h"
#include "copy_steps.h"

struct search {
	struct copy_extent *extent;
	const struct xml_node *original;
	struct list found;  /* tops, of which a later one may hold an earlier one */
	struct map others;  /* for each target of an IDREF: how many more name it (size_t) */
	struct map symbols; /* see mtp_index_symbols() */
	bool has_symbols;
	struct arena arena;
};

static bool is_inside(const struct copy_extent *extent, const struct xml_node *node)
{
	return map_get_pointer(&extent->inside, node);
}

static struct xml_node *peer_of(const struct reference *end)
{
	return reference_target(end->node, end->slot == SLOT_A ? SLOT_B : SLOT_A);
}

static void take(struct search *search, const struct xml_node *node)
{
	if (!is_inside(search->extent, node) && !xml_contains(node, search->original))
		list_add(&search->found, node);
}

static void take_tags(struct search *search, const struct xml_node *channel)
{
	SCOPED(list) tags = { 0 };

	apc_linked(channel, APC_TAG, &tags);
	list_each (const struct xml_node, tag, &tags)
		take(search, tag);
}

/* A target is taken when the last value that names it has been met. */
static void note_named(struct search *search, const struct xml_node *target)
{
	size_t *others = map_get_pointer(&search->others, target);

	if (!others) {
		SCOPED(references) values = { 0 };

		weak_references_to(target, &values);
		others = arena_alloc(&search->arena, sizeof(*others));
		for (size_t i = 0; i < values.count; i++)
			*others += !xml_contains(target, values.items[i].node);
		map_put_pointer(&search->others, target, others);
	}
	if (*others && !--*others)
		take(search, target);
}

static void take_named(struct search *search, const struct xml_node *attribute)
{
	for (unsigned slot = SLOT_VALUE, end = reference_slots(attribute); slot < end; slot++) {
		const struct xml_node *target = reference_target(attribute, slot);

		if (target && target->kind >= CAEX_ELEMENT && target->kind <= CAEX_INTERFACE &&
		    !is_inside(search->extent, target))
			note_named(search, target);
	}
}

static void take_symbols(struct search *search, const struct xml_node *assembly)
{
	if (!search->has_symbols)
		mtp_index_symbols(document_of(assembly)->project, &search->symbols);
	search->has_symbols = true;

	const struct list *symbols = mtp_symbols_of(&search->symbols, assembly);

	for (size_t i = 0; symbols && i < symbols->count; i++)
		take(search, symbols->items[i]);
}

static void take_belongings(struct search *search, const struct xml_node *node)
{
	if (node->kind == CAEX_ATTRIBUTE)
		take_named(search, node);
	else if (node->kind == CAEX_INTERFACE && apc_kind_of(node) == APC_CHANNEL)
		take_tags(search, node);
	else if (mtp_owns_ref_id(node))
		take_symbols(search, node);
}

static void find_objects(struct copy_extent *extent, const struct copy_plan *plan)
{
	struct search search = { .extent = extent, .original = plan->original };
	SCOPED(map) listed = { 0 };

	list_add(&search.found, plan->original);
	list_each (const struct xml_node, top, &search.found) {
		SCOPED(list) fresh = { 0 };

		xml_each_below (node, top)
			if (map_add_pointer(&extent->inside, node))
				list_add(&fresh, node);
		for (size_t i = 0; plan->follow && i < fresh.count; i++)
			take_belongings(&search, fresh.items[i]);
	}
	list_each (const struct xml_node, top, &search.found)
		if (!is_inside(extent, top->parent) && map_add_pointer(&listed, top))
			list_add(&extent->objects, top);
	list_release(&search.found);
	map_release(&search.others);
	list_map_release(&search.symbols);
	arena_release(&search.arena);
}

/* A signal or a cable has its two ends, and a copy is no third. */
static bool is_exclusive(const struct xml_node *interface)
{
	enum apc_kind kind = apc_kind_of(interface);

	return kind == APC_TAG || kind == APC_CHANNEL || apc_kind_of(interface->parent) == APC_PORT;
}

/* These are there to be shared, even while they have one member. */
static bool is_network(const struct xml_node *interface)
{
	enum apc_kind kind = apc_kind_of(interface->parent);

	return kind == APC_SUBNET || kind == APC_IO_SYSTEM;
}

static bool is_shared(const struct copy_extent *extent, const struct xml_node *interface)
{
	SCOPED(references) ends = { 0 };

	if (is_exclusive(interface))
		return false;
	if (is_network(interface))
		return true;
	links_of(interface, &ends);
	for (size_t i = 0; i < ends.count; i++) {
		const struct xml_node *peer = peer_of(&ends.items[i]);

		if (peer && !is_inside(extent, peer))
			return true;
	}
	return false;
}

/* Many links may lead to one subnet, which is judged once. */
struct peers {
	struct map judged, shared;
};

static void peers_release(struct peers *peers)
{
	map_release(&peers->judged);
	map_release(&peers->shared);
}

static bool may_join(const struct copy_extent *extent, struct peers *peers,
		     const struct xml_node *own, const struct xml_node *peer)
{
	if (map_add_pointer(&peers->judged, peer) && is_shared(extent, peer))
		map_add_pointer(&peers->shared, peer);
	return map_get_pointer(&peers->shared, peer) && !is_exclusive(own) && !is_network(own);
}

static void find_links(struct copy_extent *extent, bool joins)
{
	SCOPED(references) ends = { 0 };
	SCOPED(peers) peers = { 0 };
	SCOPED(map) listed = { 0 };

	list_each (const struct xml_node, top, &extent->objects)
		xml_each_below (node, top)
			if (node->kind == CAEX_INTERFACE)
				links_of(node, &ends);
	for (size_t i = 0; i < ends.count; i++) {
		const struct reference *end = &ends.items[i];
		const struct xml_node *peer = peer_of(end);

		if (peer && !is_inside(extent, end->node) && map_add_pointer(&listed, end->node) &&
		    (is_inside(extent, peer) ||
		     (joins && may_join(extent, &peers, end->target, peer))))
			list_add(&extent->links, end->node);
	}
}

void copy_extent_find(struct copy_extent *extent, const struct copy_plan *plan)
{
	find_objects(extent, plan);
	if (plan->links || plan->follow)
		find_links(extent, plan->links);
}

void copy_extent_release(struct copy_extent *extent)
{
	list_release(&extent->objects);
	list_release(&extent->links);
	map_release(&extent->inside);
}
