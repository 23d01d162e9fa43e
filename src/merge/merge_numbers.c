/*
 * Links that are told apart only by a number, such as "Link To Subnet_14". Each side takes the next
 * free one, so the same number on two links is no conflict.
 */
#include "amlfs/base/list_map.h"
#include "amlfs/caex/edit.h"
#include "amlfs/diff/describe.h"
#include "merger.h"

enum {
	MOST_DIGITS = 9 /* more are a serial number or a part of an ID, and no count */
};

/* The digits at the end of a link's name; NULL if it has no such number, or is no link. */
static const char *number_of(const struct xml_node *node)
{
	if (node->kind != CAEX_LINK)
		return NULL;

	const char *name = node_name(node), *end = name + strlen(name), *digits = end;

	while (digits > name && text_is_digit(digits[-1]))
		digits--;
	return digits < end && end - digits <= MOST_DIGITS ? digits : NULL;
}

void links_find_numbered(const struct xml_node *parent, struct map *numbered)
{
	SCOPED(map) firsts = { 0 };
	SCOPED(map) varied = { 0 };

	caex_each (link, parent, CAEX_LINK) {
		const struct xml_node *first = map_get_number(&firsts, node_stem_hash(link));

		if (!first)
			map_put_number(&firsts, node_stem_hash(link), link);
		else if (!text_equal(node_name(first), node_name(link)))
			map_put_number(&varied, node_stem_hash(link), link);
	}
	caex_each (link, parent, CAEX_LINK)
		if (number_of(link) && map_get_number(&varied, node_stem_hash(link)))
			map_add_pointer(numbered, link);
}

/* The links of the result, entered for each parent when first asked. */
struct numbers {
	struct map parents, numbered;
	struct map namesakes; /* a list_map, by parent and name */
	struct map highest;   /* the number, by parent and stem */
};

static void numbers_release(struct numbers *numbers)
{
	map_release(&numbers->parents);
	map_release(&numbers->numbered);
	list_map_release(&numbers->namesakes);
	map_release(&numbers->highest);
}

static uint64_t name_key(const struct xml_node *link)
{
	return hash_mix((uintptr_t)link->parent, hash_string(node_name(link)));
}

static uint64_t stem_key(const struct xml_node *link)
{
	return hash_mix((uintptr_t)link->parent, node_stem_hash(link));
}

static uintptr_t highest_beside(const struct numbers *numbers, const struct xml_node *link)
{
	return (uintptr_t)map_get_number(&numbers->highest, stem_key(link));
}

static void enter_links(struct numbers *numbers, const struct xml_node *parent)
{
	if (!map_add_pointer(&numbers->parents, parent))
		return;
	links_find_numbered(parent, &numbers->numbered);
	caex_each (link, parent, CAEX_LINK) {
		uintptr_t number = strtoul(text_or(number_of(link), "0"), NULL, 10);

		list_map_add(&numbers->namesakes, name_key(link), link);
		if (number > highest_beside(numbers, link))
			map_put_number(&numbers->highest, stem_key(link), (void *)number);
	}
}

static bool join_the_same(const struct xml_node *first, const struct xml_node *second)
{
	const struct xml_node *a = reference_target(first, SLOT_A);
	const struct xml_node *b = reference_target(first, SLOT_B);
	const struct xml_node *c = reference_target(second, SLOT_A);
	const struct xml_node *d = reference_target(second, SLOT_B);

	return a && b && ((a == c && b == d) || (a == d && b == c));
}

/* Whether a link of ours has the name, and is another wire. Their own namesakes are their affair.
 */
static bool is_taken(struct merger *merger, const struct numbers *numbers,
		     const struct xml_node *link)
{
	const struct list *namesakes = map_get_number(&numbers->namesakes, name_key(link));
	bool has_rival = false;

	list_each (const struct xml_node, other, namesakes) {
		const struct xml_node *theirs = merger_source(merger, other);

		if (other == link || (theirs && text_equal(node_name(theirs), node_name(link))))
			continue;
		if (join_the_same(link, other))
			return false;
		has_rival = true;
	}
	return has_rival;
}

static void renumber(struct numbers *numbers, struct xml_node *link)
{
	const char *name = node_name(link), *digits = number_of(link);
	uintptr_t number = highest_beside(numbers, link) + 1;
	SCOPED_STRING fresh = xasprintf("%.*s%0*lu", (int)(digits - name), name,
					(int)strlen(digits), (unsigned long)number);

	map_put_number(&numbers->highest, stem_key(link), (void *)number);
	list_map_remove(&numbers->namesakes, name_key(link), link);
	edit_set_attr(link, "Name", fresh);
}

static struct xml_node *node_of(const struct step *step)
{
	return step->type == STEP_ADD ? step->copy : step->nodes.ours;
}

/* Whether the step brings a link to a place, or changes nothing of its name but the number. */
static bool claims_number(const struct step *step)
{
	const struct xml_node *link = node_of(step);

	if (step->conflict || step->is_inner || !link || !number_of(link) || !xml_document(link))
		return false;
	if (text_equal(step->attr, "Name"))
		return step->nodes.base && node_stem_hash(step->nodes.base) == node_stem_hash(link);
	return step->type == STEP_ADD || step->type == STEP_MOVE;
}

void apply_numbers(struct merger *merger)
{
	SCOPED(numbers) numbers = { 0 };
	SCOPED(map) done = { 0 };

	merger->renumbered.count = 0;
	list_each (const struct step, step, &merger->steps) {
		struct xml_node *link = node_of(step);

		if (!merger->base || !claims_number(step) || !map_add_pointer(&done, link))
			continue;
		enter_links(&numbers, link->parent);
		if (map_get_pointer(&numbers.numbered, link) && is_taken(merger, &numbers, link)) {
			renumber(&numbers, link);
			list_add(&merger->renumbered, step);
		}
	}
}

void numbers_note(struct merger *merger)
{
	struct arena *arena = &merger->merge->arena;

	list_each (const struct step, step, &merger->renumbered)
		list_add(&merger->merge->notes,
			 arena_printf(arena, "both sides have a link '%s'; that of %s is now '%s'",
				      node_name(step->nodes.theirs),
				      merger_side_name(merger, false),
				      describe_path(arena, merger->ours, node_of(step))));
}
