/* What the rows of an I/O list ask for: which tags are changed, made, linked and moved. */
#include <ctype.h>

#include "signals.h"

/* A name in a PLC as it will be after the edit. A new tag has only its row. */
struct name_use {
	char *key;
	struct xml_node *tag;
	const struct io_row *row; /* that gives the name, or NULL */
};

struct planner {
	const struct io_list *list;
	struct list tag_tables;		     /* the first of each PLC */
	struct map tables_by_plc, models;    /* by PLC: that table, and its first tag */
	struct map plcs;		     /* the cache of apc_plc() */
	struct map names;		     /* `struct name_use` by key */
	struct map channels;		     /* by tag: one that it will be linked to */
	struct map emptied;		     /* by signal: the row that has no name for it */
	struct map changers[SIGNAL_COLUMNS]; /* by tag: the row that changes this column */
};

static void planner_release(struct planner *planner)
{
	map_each (slot, &planner->names) {
		struct name_use *use = slot->value;

		free(use->key);
		free(use);
	}
	list_release(&planner->tag_tables);
	map_release(&planner->tables_by_plc);
	map_release(&planner->models);
	map_release(&planner->plcs);
	map_release(&planner->names);
	map_release(&planner->channels);
	map_release(&planner->emptied);
	for (size_t column = 0; column < SIGNAL_COLUMNS; column++)
		map_release(&planner->changers[column]);
}

/* Where a tag's name must be unique. `node` is the tag or its table. */
static const struct xml_node *scope_of(struct planner *planner, const struct xml_node *node)
{
	const struct xml_node *plc = apc_plc(node, &planner->plcs);

	if (plc)
		return plc;
	return node->kind == CAEX_INTERFACE ? node->parent : node;
}

/* A PLC takes names in any letter case for the same. */
static char *name_key(struct planner *planner, const struct xml_node *near, const char *name)
{
	char *key = xasprintf("%p %s", (const void *)scope_of(planner, near), name);

	for (char *at = key; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	return key;
}

/* Returns the earlier use of the name, if it has one. */
static const struct name_use *use_name(struct planner *planner, const struct xml_node *near,
				       const char *name, struct name_use wanted)
{
	SCOPED_STRING key = name_key(planner, near, name);
	struct name_use *use = map_get(&planner->names, key);

	if (use)
		return use;
	use = xmalloc(sizeof(*use));
	*use = wanted;
	use->key = xstrdup(key);
	map_put(&planner->names, use->key, use);
	return NULL;
}

static void refuse_name(struct io_row *row, const struct name_use *use)
{
	if (use->row)
		io_row_fail(row, "line %zu gives the name '%s' too", use->row->source->line,
			    row->cells[SIGNAL_TAG]);
	else
		io_row_fail(row, "the PLC already has a tag '%s'", row->cells[SIGNAL_TAG]);
}

/* A tag can stand in several rows. */
static void plan_change(struct planner *planner, struct io_row *row, enum signal_column column)
{
	const struct io_row *other = map_get_pointer(&planner->changers[column], row->tag);

	if (!io_row_differs(planner->list, row, column, signal_tag_text(row->tag, column)))
		return;
	if (column == SIGNAL_TYPE && !*row->cells[column]) {
		io_row_fail(row, "the tag '%s' needs a type", row->cells[SIGNAL_TAG]);
	} else if (!other) {
		row->changes[column] = true;
		map_put_pointer(&planner->changers[column], row->tag, row);
	} else if (!text_equal(other->cells[column], row->cells[column])) {
		io_row_fail(row, "line %zu has another '%s' for the same tag", other->source->line,
			    signal_headings[column]);
	}
}

static void plan_listed(struct planner *planner, struct io_row *row)
{
	const struct signal *signal = row->signal;
	const char *order_number = signal->cells[SIGNAL_ORDER_NUMBER];

	if (*row->cells[SIGNAL_ORDER_NUMBER] &&
	    io_row_differs(planner->list, row, SIGNAL_ORDER_NUMBER, order_number))
		io_row_fail(row, "the order number is '%s', and the list cannot change it",
			    order_number);
	row->tag = signal->tag;
	if (!row->tag)
		return;
	if (!*row->cells[SIGNAL_TAG] &&
	    io_row_differs(planner->list, row, SIGNAL_TAG, caex_name(row->tag))) {
		row->unlinks = true;
		map_put_pointer(&planner->emptied, signal, row);
		return;
	}
	for (enum signal_column column = SIGNAL_TAG; column < SIGNAL_COLUMNS; column++)
		plan_change(planner, row, column);
}

static void note_what_stays(struct planner *planner)
{
	SCOPED(list) tables = { 0 };

	list_each (const struct signal, signal, &planner->list->signals.all) {
		struct xml_node *tag = signal->tag;

		if (!tag)
			continue;
		if (!map_get_pointer(&planner->changers[SIGNAL_TAG], tag))
			use_name(planner, tag, caex_name(tag), (struct name_use){ .tag = tag });
		if (signal->channel && !map_get_pointer(&planner->emptied, signal))
			map_put_pointer(&planner->channels, tag, signal->channel);
		if (!map_get_pointer(&planner->models, scope_of(planner, tag)))
			map_put_pointer(&planner->models, scope_of(planner, tag), tag);
	}
	apc_collect(planner->list->editor->tree->project, APC_TAG_TABLE, &tables);
	list_each (const struct xml_node, table, &tables) {
		if (map_get_pointer(&planner->tables_by_plc, scope_of(planner, table)))
			continue;
		map_put_pointer(&planner->tables_by_plc, scope_of(planner, table), table);
		list_add(&planner->tag_tables, table);
	}
}

static void plan_rename(struct planner *planner, struct io_row *row)
{
	const struct name_use *use = use_name(planner, row->tag, row->cells[SIGNAL_TAG],
					      (struct name_use){ .tag = row->tag, .row = row });

	if (use)
		refuse_name(row, use);
}

/* The first table of the one PLC in this station, or with "" in the project; else NULL. */
static struct xml_node *only_table(const struct planner *planner, const char *station_name)
{
	struct xml_node *found = NULL;

	list_each (struct xml_node, table, &planner->tag_tables) {
		const struct xml_node *station = apc_nearest(table, APC_STATION);

		if (*station_name && !(station && text_equal(caex_name(station), station_name)))
			continue;
		if (found)
			return NULL;
		found = table;
	}
	return found;
}

static struct xml_node *table_for(struct planner *planner, const struct io_row *row)
{
	if (!row->signal)
		return only_table(planner, row->cells[SIGNAL_STATION]);
	if (row->signal->neighbour)
		return row->signal->neighbour->tag->parent;

	const struct xml_node *plc = apc_plc(row->signal->channel, &planner->plcs);

	return plc ? map_get_pointer(&planner->tables_by_plc, plc) : only_table(planner, "");
}

static void plan_link(struct planner *planner, struct io_row *row, const struct name_use *use)
{
	const char *name = row->cells[SIGNAL_TAG];

	if (!row->signal || !use->tag || map_get_pointer(&planner->channels, use->tag) ||
	    !text_equal(name, use->row ? use->row->cells[SIGNAL_TAG] : caex_name(use->tag))) {
		refuse_name(row, use);
		return;
	}
	row->tag = use->tag;
	row->links = true;
	map_put_pointer(&planner->channels, row->tag, row->signal->channel);
	for (enum signal_column column = SIGNAL_TYPE; column < SIGNAL_COLUMNS; column++)
		if (*row->cells[column])
			plan_change(planner, row, column);
}

/* A spare row, or one that is about no signal yet. */
static void plan_untagged(struct planner *planner, struct io_row *row)
{
	const char *name = row->cells[SIGNAL_TAG];
	struct apc_address address;

	if (!*name) {
		if (*row->cells[SIGNAL_TYPE] || *row->cells[SIGNAL_COMMENT])
			io_row_fail(row, "a type or comment needs a tag");
		return;
	}
	if (!row->signal &&
	    !(apc_address_parse(row->cells[SIGNAL_ADDRESS], &address) && address.area)) {
		io_row_fail(row,
			    "the row fits no signal, and a new tag needs an address such as %s",
			    "%I200.7");
		return;
	}
	row->tag_table = table_for(planner, row);
	if (!row->tag_table) {
		io_row_fail(row, "no tag table for '%s': %s", name,
			    row->signal ? "the channel belongs to no PLC that has one"
					: "give the station of one PLC that has one");
		return;
	}
	row->model = row->signal && row->signal->neighbour
			     ? row->signal->neighbour->tag
			     : map_get_pointer(&planner->models, scope_of(planner, row->tag_table));

	const struct name_use *use =
		use_name(planner, row->tag_table, name, (struct name_use){ .row = row });

	if (use) {
		plan_link(planner, row, use);
		return;
	}
	row->is_new = true;
	row->links = row->signal;
}

static void finish_row(struct planner *planner, struct io_row *row)
{
	SCOPED_STRING key = name_key(planner, row->tag, caex_name(row->tag));

	row->frees_name = row->changes[SIGNAL_TAG] && map_get(&planner->names, key);
	if (row->unlinks && !map_get_pointer(&planner->channels, row->tag))
		io_row_fail(
			row,
			"the name of '%s' is empty; the list removes no tag, but rm in a mount does",
			caex_name(row->tag));
}

void io_list_plan(struct io_list *list)
{
	SCOPED(planner) planner = { .list = list };

	list_each (struct io_row, row, &list->rows)
		if (row->signal)
			plan_listed(&planner, row);
	note_what_stays(&planner);
	list_each (struct io_row, row, &list->rows)
		if (row->changes[SIGNAL_TAG])
			plan_rename(&planner, row);
	list_each (struct io_row, row, &list->rows)
		if (!row->fault && !row->tag)
			plan_untagged(&planner, row);
	list_each (struct io_row, row, &list->rows)
		if (row->tag)
			finish_row(&planner, row);
}
