/* The changes of CAEX objects: their being there, their places, IDs, references and values. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "differ.h"

static void report_unpaired(struct differ *differ, const struct xml_node *node,
			    enum change_type type)
{
	struct tree *tree = type == CHANGE_ADDED ? differ->new : differ->old;
	struct change change = { .type = type,
				 .path = describe_path(differ->arena, tree, node),
				 .object = caex_rules[node->kind].noun,
				 .id = caex_id(node) ? arena_string(differ->arena, caex_id(node))
						     : NULL };

	*(type == CHANGE_ADDED ? &change.new : &change.old) =
		describe_member(differ->arena, tree, node);
	change.old_path = type == CHANGE_ADDED ? NULL : change.path;
	change.telling = telling_values(differ->arena, node);
	if (node->kind == CAEX_LINK)
		differ_place_link(differ, tree, node, &change);
	differ_add(differ, change);
}

/* A role requirement comes and goes as a `role` line. */
static void report_unpaired_members(struct differ *differ, const struct xml_node *node,
				    enum change_type type)
{
	xml_each_child (child, node)
		if (caex_is_object(child->kind) && !matching_find(&differ->matching, child))
			report_unpaired(differ, child, type);
}

static void report_unpaired_documents(struct differ *differ, const struct tree *tree,
				      enum change_type type)
{
	list_each (const struct document, document, &tree->project->documents)
		if (!matching_find(&differ->matching, document->xml->root))
			report_unpaired(differ, document->xml->root, type);
}

static void report_reference(struct differ *differ, const struct pair *pair, unsigned slot)
{
	const struct xml_node *node = *reference_text(pair->new, slot) ? pair->new : pair->old;
	enum key key = key_of_reference(node, slot);
	bool is_join = key == KEY_MIRROR || node->kind == CAEX_LINK;
	struct change change =
		differ_change_of(differ, pair, is_join ? CHANGE_RELINKED : CHANGE_CHANGED);

	change.key = key_name(key);
	change.old.text = describe_reference(differ->arena, differ->old, pair->old, slot);
	change.new.text = describe_reference(differ->arena, differ->new, pair->new, slot);
	if (node->kind == CAEX_LINK)
		differ_place_link(differ, differ->new, pair->new, &change);
	if (!is_join && text_equal(change.old.text, change.new.text)) {
		const struct xml_node *now = reference_target(pair->new, slot);

		change.type = CHANGE_RELINKED;
		change.old.text = describe_path(differ->arena, differ->old,
						reference_target(pair->old, slot));
		change.new.text = now ? describe_path(differ->arena, differ->new, now)
				      : arena_printf(differ->arena, "?%s", change.new.text);
	}
	differ_add(differ, change);
}

static bool reads_the_same(const struct pair *pair, unsigned slot)
{
	return text_equal(reference_text(pair->old, slot), reference_text(pair->new, slot));
}

/* The references that a rename or move has left behind look unchanged, but are not. */
static void report_stranded(struct differ *differ, const struct xml_node *top, struct map *seen)
{
	SCOPED(references) incoming = { 0 };

	if (top->kind != CAEX_ELEMENT && top->kind != CAEX_HIERARCHY && top->kind != CAEX_FILE)
		follow_capture_incoming(top, &incoming);
	for (size_t i = 0; i < incoming.count; i++) {
		const struct reference *reference = &incoming.items[i];
		const struct pair *user = matching_pair_of(&differ->matching, reference->node);

		if (user && !reference_is_weak(reference->slot) &&
		    !caex_is_mapping_pair(user->old->kind) &&
		    reads_the_same(user, reference->slot) &&
		    !matching_keeps_target(&differ->matching, user, reference->slot) &&
		    map_add_pointer(seen, (const char *)user + reference->slot))
			report_reference(differ, user, reference->slot);
	}
}

static void compare_places(struct differ *differ, const struct pair *pair, struct map *stranded)
{
	bool has_moved = matching_has_moved(&differ->matching, pair);

	if (pair->old->kind == CAEX_FILE && pair->old != differ->old->root->node)
		has_moved = !text_equal(document_of(pair->old)->part->path,
					document_of(pair->new)->part->path);
	if (!has_moved && (!caex_is_object(pair->old->kind) ||
			   text_equal(caex_name(pair->old), caex_name(pair->new))))
		return;

	struct change change =
		differ_change_of(differ, pair, has_moved ? CHANGE_MOVED : CHANGE_RENAMED);

	change.is_renumbering = !has_moved && pair->old->kind == CAEX_LINK &&
				node_stem_hash(pair->old) == node_stem_hash(pair->new);
	differ_add(differ, change);
	report_stranded(differ, pair->old, stranded);
}

static void report_id(struct differ *differ, const struct pair *pair)
{
	struct change change = differ_change_of(differ, pair, CHANGE_CHANGED);

	change.key = key_name(KEY_ID);
	change.old.text =
		caex_id(pair->old) ? arena_string(differ->arena, caex_id(pair->old)) : NULL;
	change.new.text = change.id;
	differ_add(differ, change);
}

static uint64_t renewal_key(const char *old, const char *new)
{
	return hash_mix(id_hash(old), id_hash(new));
}

static void note_renewed_ids(struct differ *differ)
{
	list_each (const struct pair, pair, &differ->matching.pairs) {
		const char *old = caex_id(pair->old), *new = caex_id(pair->new);

		if (old && new && !id_equal(old, new))
			map_put_number(&differ->renewed_ids, renewal_key(old, new), pair);
	}
}

/* Some tools keep the ID of an object in a value that is no xs:IDREF. */
static bool has_followed_id(const struct differ *differ, const char *old, const char *new)
{
	return old && new &&map_get_number(&differ->renewed_ids, renewal_key(old, new));
}

static void compare_targets(struct differ *differ, const struct pair *pair)
{
	if (matching_has_followed(&differ->matching, caex_child(pair->old, CAEX_VALUE),
				  caex_child(pair->new, CAEX_VALUE)))
		return;

	struct change change = differ_change_of(differ, pair, CHANGE_RELINKED);

	change.key = key_name(KEY_TARGET);
	change.old.text = describe_targets(differ->arena, differ->old, pair->old);
	change.new.text = describe_targets(differ->arena, differ->new, pair->new);
	differ_add(differ, change);
}

/* The values that a new ID has left behind look unchanged, but are not. */
static void report_stranded_values(struct differ *differ, const struct xml_node *old,
				   struct map *seen)
{
	SCOPED(list) candidates = { 0 };

	index_weak_candidates(old, &candidates);
	list_each (const struct xml_node, node, &candidates) {
		const struct pair *user = matching_pair_of(&differ->matching, node);

		if (user && node->kind == CAEX_ATTRIBUTE && reads_the_same(user, SLOT_VALUE) &&
		    map_add_pointer(seen, node) && id_type_of(user->new) &&
		    mentions_something(caex_child(node, CAEX_VALUE)))
			compare_targets(differ, user);
	}
}

static void compare_values(struct differ *differ, const struct pair *pair)
{
	struct shown_value old = describe_value(differ->arena, pair->old);
	struct shown_value new = describe_value(differ->arena, pair->new);

	if (text_equal(old.text, new.text) || differ_has_followed_file(differ, pair))
		return;
	if ((mentions_something(caex_child(pair->old, CAEX_VALUE)) && id_type_of(pair->new)) ||
	    (mentions_something(caex_child(pair->new, CAEX_VALUE)) && id_type_of(pair->old))) {
		compare_targets(differ, pair);
		return;
	}
	if (has_followed_id(differ, old.text, new.text))
		return;

	struct change change = differ_change_of(differ, pair, CHANGE_CHANGED);

	change.old = old;
	change.new = new;
	differ_add(differ, change);
}

static void compare_contents(struct differ *differ, const struct pair *pair, struct list *new_ids)
{
	bool is_object = caex_is_object(pair->old->kind);

	if (is_object && !id_equal(caex_id(pair->old), caex_id(pair->new))) {
		if (caex_id(pair->old) && caex_id(pair->new))
			list_add(new_ids, pair);
		else
			report_id(differ, pair);
	}
	for (unsigned slot = 0; is_object && slot < reference_count(pair->old->kind); slot++)
		if (matching_is_relinked(&differ->matching, pair, slot))
			report_reference(differ, pair, slot);
	if (pair->old->kind == CAEX_ATTRIBUTE)
		compare_values(differ, pair);
	diff_properties(differ, pair);
	report_unpaired_members(differ, pair->old, CHANGE_REMOVED);
	report_unpaired_members(differ, pair->new, CHANGE_ADDED);
}

void diff_objects(struct differ *differ)
{
	SCOPED(list) new_ids = { 0 };
	SCOPED(map) stranded = { 0 };

	note_renewed_ids(differ);
	list_each (const struct pair, pair, &differ->matching.pairs) {
		if (!node_is_member(pair->old) && pair->old->kind != CAEX_FILE)
			continue;
		compare_places(differ, pair, &stranded);
		if (!id_equal(caex_id(pair->old), caex_id(pair->new)))
			report_stranded_values(differ, pair->old, &stranded);
		if (!pair->is_same)
			compare_contents(differ, pair, &new_ids);
	}
	report_unpaired_documents(differ, differ->old, CHANGE_REMOVED);
	report_unpaired_documents(differ, differ->new, CHANGE_ADDED);
	if (new_ids.count == 1)
		report_id(differ, new_ids.items[0]);
	else
		differ->diff->new_ids = new_ids.count;
}
