/* Asking a matching about nodes and references. */
#include "amlfs/diff/matching.h"

#include "amlfs/base/guid.h"

struct pair *matching_record(struct matching *matching, struct xml_node *old, struct xml_node *new)
{
	struct pair *pair = arena_alloc(&matching->arena, sizeof(*pair));

	pair->old = old;
	pair->new = new;
	map_put_pointer(&matching->by_node, old, pair);
	map_put_pointer(&matching->by_node, new, pair);
	return pair;
}

void matching_expand(struct matching *matching, struct pair *pair)
{
	if (!pair->is_same || pair->is_expanded)
		return;
	pair->is_expanded = true;
	for (struct xml_node *old = pair->old->first, *new = pair->new->first; old &&new;
	     old = old->next, new = new->next)
		matching_record(matching, old, new)->is_same = true;
}

void matching_forget(struct matching *matching, const struct pair *pair)
{
	map_remove_number(&matching->by_node, (uintptr_t)pair->old);
	map_remove_number(&matching->by_node, (uintptr_t)pair->new);
}

struct pair *matching_pair_of(struct matching *matching, const struct xml_node *node)
{
	struct pair *pair = node ? matching_find(matching, node) : NULL;
	struct pair *outer = node && !pair ? matching_pair_of(matching, node->parent) : NULL;

	if (!outer)
		return pair;
	matching_expand(matching, outer);
	return matching_find(matching, node);
}

struct xml_node *matching_partner(struct matching *matching, const struct xml_node *node)
{
	const struct pair *pair = matching_pair_of(matching, node);

	return !pair ? NULL : pair->old == node ? pair->new : pair->old;
}

bool matching_has_moved(struct matching *matching, const struct pair *pair)
{
	return matching_partner(matching, pair->old->parent) != pair->new->parent;
}

uint64_t matching_target_key(struct matching *matching, const struct xml_node *node, unsigned slot)
{
	const struct pair *target = matching_pair_of(matching, reference_target(node, slot));

	return target ? (uintptr_t)target->old : id_hash(reference_text(node, slot));
}

static bool is_same_standard_class(const struct xml_node *old, const struct xml_node *new)
{
	SCOPED(buffer) first = { 0 };
	SCOPED(buffer) second = { 0 };

	if (document_of(old)->part && document_of(new)->part)
		return false;
	class_add_path(&first, old);
	class_add_path(&second, new);
	return buffer_equals(&first, &second);
}

static bool name_the_same(const struct pair *pair, unsigned slot)
{
	SCOPED(buffer) old = { 0 };
	SCOPED(buffer) new = { 0 };

	reference_add_text(&old, pair->old, slot);
	reference_add_text(&new, pair->new, slot);
	return id_equal(buffer_string(&old), buffer_string(&new));
}

bool matching_keeps_target(struct matching *matching, const struct pair *pair, unsigned slot)
{
	const struct xml_node *old = reference_target(pair->old, slot);
	const struct xml_node *new = reference_target(pair->new, slot);
	const struct xml_node *expected = matching_partner(matching, old);

	if (old && new && (expected == new || is_same_standard_class(old, new)))
		return true;
	if (!name_the_same(pair, slot))
		return false;
	/* A target that has come or gone is a change of its own, and one duplicate is as good as
	 * another. */
	return !expected || (new &&text_equal(caex_name(new), caex_name(expected)) &&
			     id_equal(caex_id(new), caex_id(expected)));
}

bool matching_is_relinked(struct matching *matching, const struct pair *pair, unsigned slot)
{
	return !text_equal(reference_text(pair->old, slot), reference_text(pair->new, slot)) &&
	       !matching_keeps_target(matching, pair, slot);
}

static bool keeps_mentions(struct matching *matching, const struct xml_node *old,
			   const struct xml_node *new)
{
	if (!mentions_something(old) || !mentions_something(new))
		return false;

	struct pair owners = { .old = mention_owner(old), .new = mention_owner(new) };
	unsigned end = reference_slots(owners.old);

	for (unsigned slot = SLOT_VALUE; slot < end; slot++)
		if (!matching_keeps_target(matching, &owners, slot))
			return false;
	return end == reference_slots(owners.new);
}

bool matching_has_followed(struct matching *matching, const struct xml_node *old,
			   const struct xml_node *new)
{
	bool has_followed = false;

	if (!old || !new || old->kind != new->kind)
		return false;
	if (old->kind != CAEX_REVISION)
		return keeps_mentions(matching, old, new);
	if (!attrs_equal(old, new, NULL) || !stray_texts_equal(old, new))
		return false;
	for (old = old->first, new = new->first; old &&new; old = old->next, new = new->next) {
		if (matching_has_followed(matching, old, new) && attrs_equal(old, new, NULL))
			has_followed = true;
		else if (!lines_equal(old, new))
			return false;
	}
	return has_followed && !old && !new;
}

uint64_t matching_signature(struct matching *matching, const struct xml_node *node)
{
	uint64_t signature = content_digest(&matching->digests, node);
	SCOPED(references) mentions = { 0 };

	if (node->kind == CAEX_ATTRIBUTE)
		mentions_of(caex_child(node, CAEX_VALUE), &mentions);
	for (size_t i = 0; i < mentions.count; i++)
		signature = hash_mix(signature,
				     matching_target_key(matching, node, mentions.items[i].slot));
	for (unsigned slot = SLOT_A; node->kind == CAEX_LINK && slot <= SLOT_B; slot++)
		signature = hash_mix(signature, matching_target_key(matching, node, slot));
	return signature;
}

void matching_release(struct matching *matching)
{
	list_release(&matching->pairs);
	sides_release(&matching->lone_roots);
	map_release(&matching->by_node);
	map_release(&matching->digests);
	map_release(&matching->holders);
	arena_release(&matching->arena);
	*matching = (struct matching){ 0 };
}
