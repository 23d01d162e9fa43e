/* Finding the signal that each row of an I/O list is about. */
#include "signals.h"

/* Sets of columns. */
enum {
	BY_PLACE =
		1 << SIGNAL_ADDRESS | 1 << SIGNAL_STATION | 1 << SIGNAL_SLOT | 1 << SIGNAL_CHANNEL,
	BY_NAME = 1 << SIGNAL_TAG
};

/* The signals that look the same in a set of columns. */
struct group {
	char *key;
	struct list signals;
	size_t first_free;
};

struct matcher {
	const struct io_list *list;
	unsigned present; /* the columns of BY_PLACE that the table has */
	bool is_indexed[1 << SIGNAL_COLUMNS];
	struct map groups; /* by key */
	struct map rows;   /* by the signal that each has taken */
};

void io_row_fail(struct io_row *row, const char *format, ...)
{
	struct buffer text = { 0 };
	va_list arguments;

	if (row->fault)
		return;
	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	row->fault = buffer_detach(&text);
}

bool io_row_differs(const struct io_list *list, const struct io_row *row, enum signal_column column,
		    const char *value)
{
	SCOPED_STRING trimmed = text_trimmed(value);

	return list->columns[column] >= 0 &&
	       !table_cell_is(row->source, list->columns[column], value) &&
	       !text_equal(row->cells[column], trimmed);
}

static void matcher_release(struct matcher *matcher)
{
	map_each (slot, &matcher->groups) {
		struct group *group = slot->value;

		list_release(&group->signals);
		free(group->key);
		free(group);
	}
	map_release(&matcher->groups);
	map_release(&matcher->rows);
}

/* The apostrophes that guard a formula do not count, nor does the spelling of an address. */
static char *key_of(char *const *cells, unsigned columns)
{
	struct buffer key = { 0 };
	struct apc_address address;

	for (size_t column = 0; column < SIGNAL_COLUMNS; column++) {
		SCOPED_STRING text = text_trimmed(cells[column]);

		if (!(columns >> column & 1))
			continue;
		buffer_printf(&key, "\1%zu=", column);
		if (column == SIGNAL_ADDRESS && apc_address_parse(text, &address))
			apc_address_write(&key, &address);
		else
			buffer_puts(&key, text + (table_is_formula(text) ? strspn(text, "'") : 0));
	}
	return buffer_detach(&key);
}

static void add_to_group(struct matcher *matcher, const struct signal *signal, unsigned columns)
{
	SCOPED_STRING key = key_of(signal->cells, columns);
	struct group *group = map_get(&matcher->groups, key);

	if (!group) {
		group = xcalloc(1, sizeof(*group));
		group->key = xstrdup(key);
		map_put(&matcher->groups, group->key, group);
	}
	list_add(&group->signals, signal);
}

static struct group *look_up(struct matcher *matcher, const struct io_row *row, unsigned columns)
{
	SCOPED_STRING key = key_of(row->cells, columns);

	if (!matcher->is_indexed[columns])
		list_each (const struct signal, signal, &matcher->list->signals.shown)
			add_to_group(matcher, signal, columns);
	matcher->is_indexed[columns] = true;
	return map_get(&matcher->groups, key);
}

static unsigned filled_columns(const struct io_row *row)
{
	unsigned columns = 0;

	for (size_t column = 0; column < SIGNAL_COLUMNS; column++)
		if (*row->cells[column])
			columns |= 1U << column;
	return columns & BY_PLACE;
}

static size_t next_free(const struct matcher *matcher, const struct group *group, size_t at)
{
	while (at < group->signals.count &&
	       map_get_pointer(&matcher->rows, group->signals.items[at]))
		at++;
	return at;
}

static bool has_free(const struct matcher *matcher, struct group *group)
{
	group->first_free = next_free(matcher, group, group->first_free);
	return group->first_free < group->signals.count;
}

static void take(struct matcher *matcher, struct io_row *row, const struct group *group)
{
	row->signal = group->signals.items[group->first_free];
	map_put_pointer(&matcher->rows, row->signal, row);
}

/* Rows that are the same in all of these columns can only be told apart by their order. */
static void match_by_name(struct matcher *matcher, struct io_row *row)
{
	struct group *group = look_up(matcher, row, matcher->present | BY_NAME);

	if (group && has_free(matcher, group) &&
	    (group->signals.count == 1 || matcher->present == BY_PLACE || !*row->cells[SIGNAL_TAG]))
		take(matcher, row, group);
}

static void match_in_group(struct matcher *matcher, struct io_row *row, struct group *group,
			   bool is_exact)
{
	size_t count = group->signals.count;

	if (!has_free(matcher, group)) {
		const struct io_row *other = map_get_pointer(&matcher->rows, *group->signals.items);

		io_row_fail(row, "line %zu is about the same signal", other->source->line);
	} else if (count == 1 ||
		   (is_exact && next_free(matcher, group, group->first_free + 1) == count)) {
		take(matcher, row, group);
	} else {
		io_row_fail(row, "the row fits %zu signals; %s", count,
			    is_exact ? "keep the rows of all, and rename one at a time"
				     : "give its address, station, slot and channel");
	}
}

static void match_by_place(struct matcher *matcher, struct io_row *row)
{
	unsigned filled = filled_columns(row);
	struct group *exact = filled ? look_up(matcher, row, matcher->present) : NULL;
	struct group *group = exact || !filled ? exact : look_up(matcher, row, filled);
	char *const *cells = row->cells;

	if (group)
		match_in_group(matcher, row, group, exact && matcher->present == BY_PLACE);
	else if (*cells[SIGNAL_SLOT] || *cells[SIGNAL_CHANNEL])
		io_row_fail(row,
			    "no channel has address '%s', station '%s', slot '%s' and number '%s'",
			    cells[SIGNAL_ADDRESS], cells[SIGNAL_STATION], cells[SIGNAL_SLOT],
			    cells[SIGNAL_CHANNEL]);
}

/* Unchanged names go first, so that they leave one choice where signals share a place. */
void io_list_match(struct io_list *list)
{
	SCOPED(matcher) matcher = { .list = list };

	for (size_t column = 0; column < SIGNAL_COLUMNS; column++)
		if (list->columns[column] >= 0)
			matcher.present |= 1U << column & BY_PLACE;
	list_each (struct io_row, row, &list->rows)
		if (!row->fault)
			match_by_name(&matcher, row);
	list_each (struct io_row, row, &list->rows)
		if (!row->fault && !row->signal)
			match_by_place(&matcher, row);
}
