/* A diff for a reviewer: a summary, and the changes under their common parents. */
#include "amlfs/base/filepath.h"
#include "amlfs/base/list_map.h"
#include "diff_rows.h"
#include "wording.h"

enum {
	SHORT_SERIES = 5 /* a longer one is counted, not listed */
};

/* A path that has changes, or leads to some. */
struct place {
	const char *path;
	struct list changes, links; /* its own, and those of the links whose station it is */
	struct list children;
};

struct grouping {
	struct outline outline;
	struct place root;
	struct map places; /* by path */
	struct arena arena;
	bool has_series;
};

static void place_release(struct place *place)
{
	list_each (struct place, child, &place->children)
		place_release(child);
	list_release(&place->changes);
	list_release(&place->links);
	list_release(&place->children);
}

static struct place *place_at(struct grouping *grouping, const char *path)
{
	struct place *place = map_get(&grouping->places, path);
	size_t folder = filepath_folder_length(path);

	if (place)
		return place;

	struct place *parent =
		folder ? place_at(grouping, arena_copy(&grouping->arena, path, folder - 1))
		       : &grouping->root;

	place = arena_alloc(&grouping->arena, sizeof(*place));
	place->path = path;
	map_put(&grouping->places, path, place);
	list_add(&parent->children, place);
	return place;
}

static int changes_by_name(const void *a, const void *b)
{
	return strverscmp(((const struct change *)a)->path, ((const struct change *)b)->path);
}

static int places_by_name(const void *a, const void *b)
{
	return strverscmp(((const struct place *)a)->path, ((const struct place *)b)->path);
}

static void write_changes(struct grouping *grouping, struct list *changes, size_t depth)
{
	struct map all_series = { 0 };

	list_sort(changes, changes_by_name);
	list_each (const struct change, change, changes)
		if (row_series_key(change))
			list_map_add(&all_series, row_series_key(change), change);
	list_each (const struct change, change, changes) {
		const struct list *series = map_get_number(&all_series, row_series_key(change));

		if (!series || series->count <= SHORT_SERIES) {
			row_write(&grouping->outline, depth, change);
		} else if (series->items[0] == change) {
			row_write_series(&grouping->outline, depth, series);
			grouping->has_series = true;
		}
	}
	list_map_release(&all_series);
}

static bool is_leaf(const struct place *place)
{
	return !place->children.count && !place->links.count;
}

/* Name the way to the first place below that has more to show than one folder, and return that. */
static struct place *write_heading(struct grouping *grouping, struct place *place, size_t depth)
{
	size_t start = filepath_folder_length(place->path);

	while (!place->links.count && place->children.count == 1 &&
	       !((struct place *)place->children.items[0])->changes.count)
		place = place->children.items[0];
	outline_item(&grouping->outline, depth);
	outline_text(&grouping->outline, COLOUR_BOLD,
		     arena_printf(&grouping->arena, "%s/", place->path + start), "");
	return place;
}

static void write_contents(struct grouping *grouping, struct place *place, size_t depth)
{
	SCOPED(list) leaves = { 0 };

	list_sort(&place->children, places_by_name);
	list_each (const struct place, child, &place->children)
		for (size_t i = 0; is_leaf(child) && i < child->changes.count; i++)
			list_add(&leaves, child->changes.items[i]);
	write_changes(grouping, &leaves, depth);
	write_changes(grouping, &place->links, depth);
	list_each (struct place, child, &place->children) {
		if (is_leaf(child))
			continue;
		write_changes(grouping, &child->changes, depth);
		write_contents(grouping,
			       child->changes.count ? child : write_heading(grouping, child, depth),
			       depth + 1);
	}
}

static void write_summary(struct buffer *out, const struct diff *diff, bool is_markdown)
{
	size_t counts[CHANGE_CHANGED + 1] = { 0 }, total = diff->changes.count + diff->new_ids;
	const char *strong = is_markdown ? "**" : "", *separator = " ";

	list_each (const struct change, change, &diff->changes)
		counts[change->type]++;
	buffer_printf(out, "%s%zu change%s:%s", strong, total, total == 1 ? "" : "s", strong);
	for (size_t type = 0; type < COUNT_OF(counts); type++)
		if (counts[type]) {
			buffer_printf(out, "%s%zu %s", separator, counts[type],
				      change_types[type].word);
			separator = ", ";
		}
	if (diff->new_ids)
		buffer_printf(out, "%s%zu new IDs", separator, diff->new_ids);
	buffer_puts(out, "\n\n");
}

static void write_count(struct grouping *grouping, const char *word, size_t count, const char *what)
{
	if (!count)
		return;
	outline_item(&grouping->outline, 0);
	outline_words(&grouping->outline, COLOUR_FAINT,
		      arena_printf(&grouping->arena, "%s %zu %s", word, count, what));
}

static void write_grouped(struct outline outline, const struct diff *diff)
{
	struct grouping grouping = { .outline = outline };
	size_t renumberings = renumberings_summed_up(diff);

	list_each (const struct change, change, &diff->changes)
		if (change->station)
			list_add(&place_at(&grouping, change->station)->links, change);
		else if (!change->is_renumbering || !renumberings)
			list_add(&place_at(&grouping, change->path)->changes, change);
	write_summary(outline.out, diff, outline.is_markdown);
	write_contents(&grouping, &grouping.root, 0);
	write_count(&grouping, "renamed", renumberings, "links, only in their numbers");
	write_count(&grouping, "new IDs for", diff->new_ids, "objects, matched by path");
	outline_end(&grouping.outline);
	if (grouping.has_series)
		buffer_puts(outline.out, "\nPlain amlfs diff lists each of the counted objects.\n");
	place_release(&grouping.root);
	map_release(&grouping.places);
	arena_release(&grouping.arena);
}

void diff_write_grouped(struct buffer *out, const struct diff *diff, bool colour)
{
	if (!diff_is_empty(diff))
		write_grouped((struct outline){ .out = out, .has_colour = colour }, diff);
}

void diff_write_markdown(struct buffer *out, const struct diff *diff)
{
	if (diff_is_empty(diff))
		buffer_puts(out, "No changes.\n");
	else
		write_grouped((struct outline){ .out = out, .is_markdown = true }, diff);
}
