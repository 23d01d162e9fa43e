#include "guesses.h"

#include "amlfs/base/guid.h"
#include "telling.h"

struct inquiry {
	struct matching *matching;
	struct arena *arena;
	struct list *guesses;
	struct map guessed;	    /* the old nodes of `guesses` */
	struct map counts, counted; /* of nodes by place and key; the places and keys done */
};

static void inquiry_release(struct inquiry *inquiry)
{
	map_release(&inquiry->guessed);
	map_release(&inquiry->counts);
	map_release(&inquiry->counted);
}

static void add_guess(struct inquiry *inquiry, const struct pair *pair, bool is_among_namesakes)
{
	if (!map_add_pointer(&inquiry->guessed, pair->old))
		return;

	struct guess *guess = arena_alloc(inquiry->arena, sizeof(*guess));

	*guess = (struct guess){ pair->old, pair->new, is_among_namesakes };
	list_add(inquiry->guesses, guess);
}

/* What may tell a node from the others. */
enum trait {
	ITS_ID,
	ITS_CONTENT,
	ITS_NAME_AND_CONTENT,
	ITS_MEANING
};

static uint64_t trait_of(struct matching *matching, const struct xml_node *node, enum trait trait)
{
	if (trait == ITS_ID)
		return caex_id(node) ? id_hash(caex_id(node)) : 0;
	if (trait == ITS_MEANING)
		return meaning_digest(&matching->digests, node);
	return hash_mix(matching_signature(matching, node),
			trait == ITS_CONTENT ? 0 : hash_string(node_name(node)));
}

/* Whether no other node of its kind has the trait: in its document, or else among its siblings. */
static bool is_unique(struct inquiry *inquiry, const struct xml_node *node, enum trait trait,
		      bool in_document)
{
	const struct xml_node *top = in_document ? xml_owner(node)->root : node->parent;
	uint64_t place =
		hash_mix(hash_mix((uintptr_t)top, in_document), hash_mix(node->kind, trait));

	if (!map_get_number(&inquiry->counted, place)) {
		map_put_number(&inquiry->counted, place, top);
		for (const struct xml_node *other = top->first; other;
		     other = in_document ? xml_walk(other, top) : other->next) {
			if (other->kind != node->kind)
				continue;

			uint64_t key = hash_mix(place, trait_of(inquiry->matching, other, trait));

			map_put_number(&inquiry->counts, key,
				       map_get_number(&inquiry->counts, key) ? top : other);
		}
	}
	return map_get_number(&inquiry->counts,
			      hash_mix(place, trait_of(inquiry->matching, node, trait))) == node;
}

static bool shares_unique(struct inquiry *inquiry, const struct pair *pair, enum trait trait)
{
	bool has_moved = matching_has_moved(inquiry->matching, pair);
	uint64_t key = trait_of(inquiry->matching, pair->old, trait);

	return key && key == trait_of(inquiry->matching, pair->new, trait) &&
	       is_unique(inquiry, pair->old, trait, has_moved) &&
	       is_unique(inquiry, pair->new, trait, has_moved);
}

static bool has_same_id(const struct pair *pair)
{
	return caex_is_object(pair->old->kind) && caex_id(pair->old) &&
	       id_equal(caex_id(pair->old), caex_id(pair->new));
}

static bool has_own_id(const struct pair *pair)
{
	return has_same_id(pair) && node_has_unique_id(pair->old) && node_has_unique_id(pair->new);
}

bool pair_stands_alone(struct matching *matching, const struct pair *pair)
{
	return matching_has_moved(matching, pair) || has_own_id(pair);
}

/* A hierarchy or class has no ID, but may hold most of the same IDs as before. */
static bool holds_same_ids(struct inquiry *inquiry, const struct pair *pair)
{
	size_t kept = 0, had = 0;

	if (caex_id(pair->old) && caex_id(pair->new) && !has_same_id(pair))
		return false;
	xml_each_child (child, pair->old) {
		if (!caex_is_object(child->kind) || !caex_id(child))
			continue;

		const struct pair *inner = matching_pair_of(inquiry->matching, child);

		had++;
		kept += inner && inner->new->parent == pair->new &&has_same_id(inner) &&
			is_unique(inquiry, inner->old, ITS_ID, true) &&
			is_unique(inquiry, inner->new, ITS_ID, true);
	}
	return 2 * kept > had;
}

static bool is_known_by_id(struct inquiry *inquiry, const struct pair *pair)
{
	return (has_same_id(pair) && shares_unique(inquiry, pair, ITS_ID)) ||
	       holds_same_ids(inquiry, pair);
}

struct followers {
	size_t loyal, lost;
};

/* A link that has another name was paired by its ends, and so is no witness for them. */
static void count_followers(struct matching *matching, const struct pair *pair,
			    struct followers *followers)
{
	SCOPED(references) users = { 0 };

	references_to(pair->old, &users);
	for (size_t i = 0; i < users.count; i++) {
		const struct xml_node *user = caex_object_of(users.items[i].node);
		const struct xml_node *now = matching_partner(matching, users.items[i].node);

		if (!now || xml_contains(pair->old, user))
			continue;
		if (reference_target(now, users.items[i].slot) != pair->new)
			followers->lost++;
		else if (text_equal(caex_name(user), caex_name(caex_object_of(now))))
			followers->loyal++;
	}
	if (!caex_is_library(pair->old->kind) && !caex_is_class(pair->old->kind))
		return;
	xml_each_child (child, pair->old) {
		const struct pair *inner =
			caex_is_class(child->kind) ? matching_pair_of(matching, child) : NULL;

		if (inner && inner->new->parent == pair->new)
			count_followers(matching, inner, followers);
	}
}

/* Whether it was referred to, and all that still refers has followed it. */
static bool is_followed(struct matching *matching, const struct pair *pair)
{
	struct followers followers = { 0 };

	count_followers(matching, pair, &followers);
	return followers.loyal && !followers.lost;
}

/* References also follow to a replacement, so they count only if the content is the same. */
static bool is_known_by_content(struct inquiry *inquiry, const struct pair *pair, enum trait trait)
{
	return shares_unique(inquiry, pair, trait) &&
	       (content_is_telling(pair->old) || is_followed(inquiry->matching, pair));
}

/* Whether most of a hierarchy or library is as it was, and tells. */
static bool holds_same_content(struct inquiry *inquiry, const struct pair *pair)
{
	size_t kept = 0, had = 0;

	xml_each_child (child, pair->old) {
		const struct pair *inner = matching_pair_of(inquiry->matching, child);

		if (!node_is_member(child))
			continue;
		had++;
		kept += inner &&
			inner->new->parent == pair->new &&is_known_by_content(inquiry, inner,
									      ITS_NAME_AND_CONTENT);
	}
	return 2 * kept > had;
}

static bool is_surely_renamed(struct inquiry *inquiry, const struct pair *pair)
{
	if (pair->old->kind == CAEX_ATTRIBUTE && shares_unique(inquiry, pair, ITS_MEANING))
		return true;
	if (caex_is_library(pair->old->kind) && is_followed(inquiry->matching, pair))
		return true;
	if (pair->old->parent->kind == CAEX_FILE && holds_same_content(inquiry, pair))
		return true;
	return is_known_by_content(inquiry, pair, ITS_CONTENT);
}

/* An attribute or interface says something of its owner, so on another owner it is another. */
static bool is_surely_moved(struct inquiry *inquiry, const struct pair *pair)
{
	return (pair->old->kind == CAEX_ELEMENT || caex_is_class(pair->old->kind)) &&
	       is_known_by_content(inquiry, pair, ITS_NAME_AND_CONTENT);
}

static bool has_same_name(const struct pair *pair)
{
	return text_equal(node_name(pair->old), node_name(pair->new));
}

static bool is_sure(struct inquiry *inquiry, const struct pair *pair)
{
	struct matching *matching = inquiry->matching;
	unsigned kind = pair->old->kind;

	if (kind == CAEX_ROLE)
		return !matching_is_relinked(matching, pair, SLOT_CLASS);
	if (!caex_is_object(kind) || kind == CAEX_LINK || !pair->old->parent)
		return true;
	if (matching_has_moved(matching, pair))
		return is_known_by_id(inquiry, pair) || is_surely_moved(inquiry, pair);
	return has_same_name(pair) || is_known_by_id(inquiry, pair) ||
	       is_surely_renamed(inquiry, pair);
}

static bool is_in_doubt(struct inquiry *inquiry, const struct xml_node *old)
{
	for (; old && old->parent; old = old->parent) {
		const struct pair *pair = matching_pair_of(inquiry->matching, old);

		if (!pair || map_get_pointer(&inquiry->guessed, old))
			return true;
		if (pair_stands_alone(inquiry->matching, pair))
			break;
	}
	return false;
}

/* A link is known by its ends, or by its name and one end unless an export has numbered it. */
static bool is_sure_link(struct inquiry *inquiry, const struct pair *pair)
{
	struct matching *matching = inquiry->matching;
	const char *name = node_name(pair->old);
	bool is_numbered = node_stem_hash(pair->old) != hash_bytes(name, strlen(name));
	bool is_in_place = has_same_name(pair) && !matching_has_moved(matching, pair);
	unsigned kept = 0;

	if (is_known_by_id(inquiry, pair))
		return true;
	for (unsigned slot = SLOT_A; slot <= SLOT_B; slot++)
		kept += !matching_is_relinked(matching, pair, slot) &&
			(is_in_place || !is_in_doubt(inquiry, reference_target(pair->old, slot)));
	return kept == 2 || (kept && is_in_place && !(is_numbered && matching->ids_renewed));
}

/* The children that have nothing but their names to go by. */
static uint64_t namesake_key(void *context, const void *item)
{
	struct inquiry *inquiry = context;
	const struct xml_node *node = item;
	const struct pair *pair = matching_find(inquiry->matching, node);

	if (!node_is_member(node) && node->kind != CAEX_CONSTRAINT)
		return 0;
	if (pair && has_same_id(pair) && shares_unique(inquiry, pair, ITS_ID))
		return 0;
	return hash_mix(node->kind, hash_string(node_name(node)));
}

/* Whether each stands where it stood, and one at most has been edited. */
static bool is_steady(struct matching *matching, const struct sides *group)
{
	size_t edited = 0;

	if (group->old.count != group->new.count)
		return false;
	for (size_t i = 0; i < group->old.count; i++) {
		if (matching_partner(matching, group->old.items[i]) != group->new.items[i])
			return false;
		edited += matching_signature(matching, group->old.items[i]) !=
			  matching_signature(matching, group->new.items[i]);
	}
	return edited <= 1;
}

static bool is_unchanged(struct matching *matching, const struct pair *pair)
{
	return pair &&
	       matching_signature(matching, pair->old) == matching_signature(matching, pair->new);
}

static void judge_namesakes(void *context, const struct sides *group)
{
	struct inquiry *inquiry = context;
	struct matching *matching = inquiry->matching;
	SCOPED(map) thinned = { 0 }; /* the contents that a namesake has lost */

	if (sides_are_single(group) || is_steady(matching, group))
		return;
	list_each (const struct xml_node, old, &group->old)
		if (!is_unchanged(matching, matching_find(matching, old)))
			map_put_number(&thinned, matching_signature(matching, old), old);
	for (size_t i = 0; i < group->old.count; i++) {
		const struct pair *pair = matching_find(matching, group->old.items[i]);

		if (!pair || !has_same_name(pair) || matching_has_moved(matching, pair))
			continue;

		/* Among as many as before, new values look just like a new order. */
		bool is_shuffled = group->old.count == group->new.count &&
				   pair->new != group->new.items[i] &&
				   pair->old->kind != CAEX_LINK && !content_is_telling(pair->old);

		if ((is_shuffled ||
		     map_get_number(&thinned, matching_signature(matching, pair->old))) &&
		    !holds_same_ids(inquiry, pair))
			add_guess(inquiry, pair, true);
	}
}

static void judge_children(struct inquiry *inquiry, const struct pair *pair)
{
	SCOPED(sides) children = { 0 };

	if (pair->is_same || node_is_opaque(pair->old) || node_is_opaque(pair->new))
		return;
	xml_each_child (child, pair->old)
		list_add(&children.old, child);
	xml_each_child (child, pair->new)
		list_add(&children.new, child);
	sides_group(&children, namesake_key, judge_namesakes, inquiry);
}

void guesses_find(struct matching *matching, struct arena *arena, struct list *guesses)
{
	SCOPED(inquiry) inquiry = { .matching = matching, .arena = arena, .guesses = guesses };

	list_each (const struct pair, pair, &matching->pairs) {
		if (!is_sure(&inquiry, pair))
			add_guess(&inquiry, pair, false);
		judge_children(&inquiry, pair);
	}
	/* A link is no surer than its ends, so it comes after them. */
	list_each (const struct pair, pair, &matching->pairs)
		if (pair->old->kind == CAEX_LINK && !is_sure_link(&inquiry, pair))
			add_guess(&inquiry, pair, false);
}
