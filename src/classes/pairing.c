#include "pairing.h"

#include "amlfs/base/guid.h"
#include "amlfs/base/list_map.h"

/* What a member is known by; 0 if it cannot be known in this way. */
typedef uint64_t key_function(const struct xml_node *member, struct reading reading);

/* The children of one kind of one node. */
struct side {
	const struct xml_node *parent;
	unsigned kind;
	struct reading reading;
};

static uint64_t hash_node(const struct xml_node *node, bool with_name)
{
	uint64_t hash = hash_string(node->name->local);

	/* A sum, since the order of XML attributes means nothing. */
	xml_each_attr (name, node->attrs)
		if (!xml_attr_is_declaration(name) && !text_equal(name, "ID") &&
		    (with_name || !text_equal(name, "Name")))
			hash += hash_mix(hash_string(name), hash_string(xml_attr_value(name)));
	if (!node->first && (!node->kind || caex_rules[node->kind].content != CAEX_HOLDS_ELEMENTS))
		hash = hash_mix(hash, hash_string(node->text));
	xml_each_child (child, node)
		hash = hash_mix(hash, hash_node(child, true));
	return hash;
}

uint64_t content_hash(const struct xml_node *node)
{
	return hash_node(node, !caex_is_object(node->kind));
}

static uint64_t slot_hash(const struct xml_node *member, unsigned slot, struct reading reading)
{
	SCOPED_STRING text = plain_attr(reading, member, reference_attr(member->kind, slot));

	return hash_string(text_or(text, ""));
}

static uint64_t by_name(const struct xml_node *member, struct reading reading)
{
	if (caex_is_mapping_pair(member->kind))
		return slot_hash(member, SLOT_ROLE, reading);
	if (member->kind == CAEX_ROLE || member->kind == CAEX_SUPPORTED_ROLE)
		return slot_hash(member, SLOT_CLASS, reading);
	return hash_string(caex_name(member));
}

static uint64_t by_both_sides(const struct xml_node *member, struct reading reading)
{
	if (reference_count(member->kind) != 2)
		return 0;
	return hash_mix(slot_hash(member, SLOT_A, reading), slot_hash(member, SLOT_B, reading));
}

static uint64_t by_id(const struct xml_node *member, struct reading reading)
{
	(void)reading;
	return caex_id(member) ? id_hash(caex_id(member)) : 0;
}

static uint64_t by_id_and_name(const struct xml_node *member, struct reading reading)
{
	return caex_id(member) ? hash_mix(by_id(member, reading), by_name(member, reading)) : 0;
}

/* Attributes often look alike, so one must also have something in it, and keep its place. */
static uint64_t by_content(const struct xml_node *member, struct reading reading)
{
	const struct xml_node *previous = xml_previous(member);

	(void)reading;
	if (member->kind != CAEX_ATTRIBUTE)
		return caex_is_object(member->kind) ? content_hash(member) : 0;
	if (!member->first && !xml_attr(member, "Unit"))
		return 0;
	return hash_mix(content_hash(member), hash_string(previous ? caex_name(previous) : ""));
}

static void join(struct map *pairs, const struct xml_node *a, const struct xml_node *b)
{
	map_put_pointer(pairs, a, b);
	map_put_pointer(pairs, b, a);
}

/* Each group is in reverse order, so that its first member is the cheapest to take. */
static void group_unpaired(struct map *groups, const struct map *pairs, struct side side,
			   key_function *key_of)
{
	for (const struct xml_node *member = side.parent ? xml_last(side.parent) : NULL; member;
	     member = xml_previous(member)) {
		bool is_free = member->kind == side.kind && !map_get_pointer(pairs, member);
		uint64_t key = is_free ? key_of(member, side.reading) : 0;

		if (key)
			list_map_add(groups, key, member);
	}
}

static const struct xml_node *take(struct map *groups, uint64_t key)
{
	struct list *group = map_get_number(groups, key);

	return group && group->count ? group->items[--group->count] : NULL;
}

/* Members that share a key are paired in their order. */
static void pair_by(struct map *pairs, const struct xml_node *outline, struct side side,
		    key_function *key_of)
{
	struct map groups = { 0 };

	group_unpaired(&groups, pairs, side, key_of);
	caex_each (member, groups.count ? outline : NULL, side.kind) {
		const struct xml_node *partner =
			map_get_pointer(pairs, member)
				? NULL
				: take(&groups, key_of(member, (struct reading){ 0 }));

		if (partner)
			join(pairs, member, partner);
	}
	list_map_release(&groups);
}

static bool have_different_ids(const struct xml_node *a, const struct xml_node *b)
{
	return a && b && caex_id(a) && caex_id(b) && !id_equal(caex_id(a), caex_id(b));
}

/* Two IDs mean two members, unless the tool has given new IDs to those that stayed. */
static void pair_lookalikes(struct map *pairs, const struct xml_node *new, struct side old)
{
	struct map gained = { 0 }, lost = { 0 };
	bool ids_are_new = false;

	caex_each (member, new, old.kind)
		ids_are_new |= have_different_ids(member, map_get_pointer(pairs, member));
	group_unpaired(&gained, pairs, (struct side){ .parent = new, .kind = old.kind },
		       by_content);
	group_unpaired(&lost, pairs, old, by_content);
	caex_each (member, gained.count && lost.count ? new : NULL, old.kind) {
		uint64_t key = map_get_pointer(pairs, member) ? 0 : by_content(member, old.reading);
		const struct list *ours = map_get_number(&gained, key);
		const struct list *theirs = map_get_number(&lost, key);

		if (ours && theirs && ours->count == 1 && theirs->count == 1 &&
		    (ids_are_new || !have_different_ids(member, theirs->items[0])))
			join(pairs, member, theirs->items[0]);
	}
	list_map_release(&gained);
	list_map_release(&lost);
}

static void pair_versions(struct map *pairs, const struct xml_node *new, struct side old)
{
	pair_by(pairs, new, old, by_id_and_name);
	pair_by(pairs, new, old, by_id);
	pair_by(pairs, new, old, by_both_sides);
	pair_by(pairs, new, old, by_name);
	pair_lookalikes(pairs, new, old);
}

static void pair_with_instance(struct map *pairs, const struct xml_node *outline, struct side own)
{
	pair_by(pairs, outline, own, by_both_sides);
	pair_by(pairs, outline, own, by_name);
}

/*
 * A member that the instance lacks may be there under its old name. Taking that one may leave
 * another member without a partner, as when ports are numbered anew.
 */
static void follow_renames(struct pairing *pairing, const struct xml_node *new, struct map *former)
{
	while (new && !map_get_pointer(&pairing->own, new)) {
		const struct xml_node *old = map_get_pointer(&pairing->old, new);
		const struct xml_node *own = map_get_pointer(former, old);

		if (!own)
			return;

		const struct xml_node *displaced = map_get_pointer(&pairing->own, own);

		map_remove_number(former, (uintptr_t)old);
		map_remove_number(&pairing->own, (uintptr_t)displaced);
		join(&pairing->own, new, own);
		new = displaced;
	}
}

/* An element of CAEX 2.15 has room for one role requirement, whatever its class. */
static void pair_only_roles(struct map *pairs, const struct xml_node *a, const struct xml_node *b)
{
	if (caex_child(a, CAEX_ROLE) && caex_child(b, CAEX_ROLE))
		join(pairs, caex_child(a, CAEX_ROLE), caex_child(b, CAEX_ROLE));
}

void pairing_find(struct pairing *pairing, struct trio parents, unsigned kind,
		  struct reading reading)
{
	struct side own = { parents.own, kind, { .instance = reading.instance } };
	SCOPED(map) former = { 0 };

	if (kind == CAEX_ROLE && document_of(parents.own)->version == CAEX_2) {
		pair_only_roles(&pairing->own, parents.new, parents.own);
		pair_only_roles(&pairing->old, parents.new, parents.old);
		return;
	}
	pair_with_instance(&pairing->own, parents.new, own);
	if (!parents.old)
		return;
	pair_versions(&pairing->old, parents.new,
		      (struct side){ .parent = parents.old, .kind = kind });
	pair_with_instance(&former, parents.old, (struct side){ parents.own, kind, reading });
	caex_each (new, parents.new, kind)
		follow_renames(pairing, new, &former);
}

void pairing_add_lost(const struct pairing *pairing, struct trio parents, unsigned kind,
		      struct reading reading, struct list *lost)
{
	SCOPED(map) former = { 0 };

	pair_with_instance(&former, parents.old, (struct side){ parents.own, kind, reading });
	caex_each (own, parents.own, kind) {
		const struct xml_node *old = map_get_pointer(&former, own);

		if (old && !map_get_pointer(&pairing->old, old) &&
		    !map_get_pointer(&pairing->own, own))
			list_add(lost, own);
	}
}

void pairing_release(struct pairing *pairing)
{
	map_release(&pairing->own);
	map_release(&pairing->old);
}
