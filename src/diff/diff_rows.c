#include "diff_rows.h"

#include "amlfs/base/filepath.h"
#include "amlfs/base/list_map.h"
#include "amlfs/diff/describe.h"
#include "lines.h"
#include "wording.h"

enum {
	FEW_VALUES = 3,	 /* of one name; more are shown as a range */
	FEW_NAMES = 6,	 /* of values that are no addresses */
	LONG_VALUE = 70, /* bytes, after which a telling value is cut */
};

static const char *name_of(const struct change *change)
{
	return text_after_last(change->path, '/');
}

static struct shown_value summary_of(const struct change *change)
{
	return change->type == CHANGE_ADDED ? change->new : change->old;
}

static void write_value(struct outline *outline, enum colour colour, struct shown_value value,
			const char *mark)
{
	SCOPED(buffer) text = { 0 };

	shown_value_add(&text, value);
	outline_text(outline, colour, buffer_string(&text), mark);
}

static void write_telling_value(struct outline *outline, const struct telling_value *telling,
				const char *mark)
{
	const char *text = telling->value.text;
	size_t length = strlen(text) > LONG_VALUE ? utf8_prefix(text, LONG_VALUE) : strlen(text);
	SCOPED_STRING cut = xasprintf("%.*s%s", (int)length, text, text[length] ? "..." : "");

	write_value(outline, COLOUR_NONE, (struct shown_value){ cut, telling->value.unit }, mark);
}

static int by_value(const void *a, const void *b)
{
	const struct telling_value *first = a, *second = b;

	return strverscmp(first->value.text, second->value.text);
}

/* The values of one name. */
static void write_namesakes(struct outline *outline, struct list *values, const char *mark)
{
	SCOPED(list) distinct = { 0 };
	const struct telling_value *last = NULL;

	list_sort(values, by_value);
	list_each (const struct telling_value, telling, values)
		if (!last || by_value(last, telling))
			list_add(&distinct, last = telling);
	if (!last)
		return;
	outline_text(outline, COLOUR_FAINT, last->name, "");
	outline_words(outline, COLOUR_FAINT, "=");
	if (distinct.count > FEW_VALUES) {
		write_telling_value(outline, distinct.items[0], "");
		outline_words(outline, COLOUR_FAINT, "...");
	} else {
		for (size_t i = 0; i + 1 < distinct.count; i++)
			write_telling_value(outline, distinct.items[i], ",");
	}
	write_telling_value(outline, last, mark);
}

/* The telling values of all `changes`: their addresses, or else the first few others. */
static void write_telling(struct outline *outline, size_t depth, const struct list *changes)
{
	struct map by_name = { 0 };
	SCOPED(list) addresses = { 0 };
	SCOPED(list) others = { 0 };

	list_each (const struct change, change, changes)
		for (const struct telling_value *at = change->telling; at; at = at->next) {
			if (!map_get_number(&by_name, hash_string(at->name)))
				list_add(at->is_address ? &addresses : &others, at->name);
			list_map_add(&by_name, hash_string(at->name), at);
		}

	const struct list *names = addresses.count ? &addresses : &others;
	size_t count = !addresses.count && others.count > FEW_NAMES ? FEW_NAMES : names->count;

	if (count)
		outline_item(outline, depth);
	for (size_t i = 0; i < count; i++)
		write_namesakes(outline, map_get_number(&by_name, hash_string(names->items[i])),
				i + 1 < names->count ? ";" : "");
	if (count < names->count)
		outline_words(outline, COLOUR_FAINT, "and more");
	list_map_release(&by_name);
}

/* Write `path` from the deepest folder that it shares with `base`, and without a long middle. */
static void write_end(struct outline *outline, const char *path, const char *base, const char *mark)
{
	const char *start = path, *tail;

	for (size_t i = 0; path[i] && (path[i] == base[i] || (path[i] == '/' && !base[i])); i++) {
		if (path[i] == '/')
			start = path + i + 1;
		if (!base[i])
			break;
	}
	tail = start + strlen(start);
	for (int slashes = 0; tail > start && slashes < 2;)
		slashes += *--tail == '/';

	int head = (int)strcspn(start, "/");
	SCOPED_STRING brief =
		tail > start + head ? xasprintf("%.*s/...%s", head, start, tail) : xstrdup(start);

	outline_text(outline, COLOUR_NONE, brief, mark);
}

static void write_lines(struct outline *outline, size_t depth, const struct change *change)
{
	SCOPED(buffer) lines = { 0 };

	lines_add_difference(&lines, change->old.text, change->new.text, false);
	for (char *rest = lines.data; rest && *rest;) {
		const char *line = strsep(&rest, "\n");

		line += strspn(line, " ");
		outline_item(outline, depth);
		outline_text(outline, *line == '+' ? COLOUR_GREEN : COLOUR_RED, line, "");
	}
}

static void write_old_and_new(struct outline *outline, size_t depth, const struct change *change)
{
	SCOPED(arena) arena = { 0 };
	struct change brief = change_in_brief(&arena, change);

	if (change_has_several_lines(&brief)) {
		write_lines(outline, depth + 1, &brief);
		return;
	}
	write_value(outline, COLOUR_RED, brief.old, "");
	outline_words(outline, COLOUR_NONE, "->");
	write_value(outline, COLOUR_GREEN, brief.new, "");
}

static void begin_row(struct outline *outline, size_t depth, enum change_type type)
{
	outline_item(outline, depth);
	outline_words(outline, change_types[type].colour, change_types[type].word);
}

void row_write(struct outline *outline, size_t depth, const struct change *change)
{
	bool has_values = change->type >= CHANGE_RELINKED || summary_of(change).text;
	SCOPED(list) alone = { 0 };

	begin_row(outline, depth, change->type);
	if (change->type == CHANGE_RENAMED || change->type == CHANGE_MOVED) {
		outline_text(outline, COLOUR_NONE,
			     change->type == CHANGE_MOVED ? change->old_path
							  : text_after_last(change->old_path, '/'),
			     "");
		outline_words(outline, COLOUR_NONE, "->");
	}
	outline_text(outline, COLOUR_BOLD, name_of(change), has_values || change->key ? ":" : "");
	if (change->key)
		outline_text(outline, COLOUR_NONE, change->key, has_values ? ":" : "");
	if (change->near_end) {
		write_end(outline, change->near_end, change->station, "");
		outline_words(outline, COLOUR_NONE, "<->");
		write_end(outline, change->far_end, change->station, "");
	} else if (change->type >= CHANGE_RELINKED) {
		write_old_and_new(outline, depth, change);
	} else if (has_values) {
		write_value(outline, COLOUR_NONE, summary_of(change), "");
	}
	list_add(&alone, change);
	write_telling(outline, depth + 1, &alone);
}

uint64_t row_series_key(const struct change *change)
{
	uint64_t key = hash_mix(hash_string(change->object), change->type);

	if (change->far_end)
		return *change->far_end == '?'
			       ? 0
			       : hash_mix(key, hash_bytes(change->far_end,
							  filepath_folder_length(change->far_end)));
	if (change->type > CHANGE_ADDED ||
	    !text_equal(change->object, caex_rules[CAEX_INTERFACE].noun))
		return 0;
	return hash_mix(key, hash_string(text_or(summary_of(change).text, "")));
}

void row_write_series(struct outline *outline, size_t depth, const struct list *changes)
{
	const struct change *first = changes->items[0], *last = changes->items[changes->count - 1];
	const char *class = summary_of(first).text;
	SCOPED_STRING count = xasprintf("%zu %ss%s", changes->count, first->object,
					first->far_end ? " to"
					: class	       ? " of class"
						       : ":");

	begin_row(outline, depth, first->type);
	outline_words(outline, COLOUR_BOLD, count);
	if (first->far_end) {
		SCOPED_STRING holder = xstrdup(first->far_end);
		size_t length = filepath_folder_length(holder);

		holder[length ? length - 1 : 0] = '\0';
		write_end(outline, holder, first->station, ":");
	} else if (class) {
		outline_text(outline, COLOUR_NONE, class, ":");
	}
	outline_text(outline, COLOUR_NONE, name_of(first), "");
	outline_words(outline, COLOUR_FAINT, "...");
	outline_text(outline, COLOUR_NONE, name_of(last), "");
	write_telling(outline, depth + 1, changes);
}
