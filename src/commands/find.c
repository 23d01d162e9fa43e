/* amlfs find. */
#include "amlfs/base/json.h"
#include "amlfs/report/column.h"
#include "amlfs/report/query.h"
#include "amlfs/table/write.h"
#include "commands.h"

static const char *const filter_options[FILTER_COUNT] = {
	[FILTER_NAME] = "name=",   [FILTER_KIND] = "kind=",	    [FILTER_ROLE] = "role=",
	[FILTER_CLASS] = "class=", [FILTER_WHERE] = "where=",	    [FILTER_LACKS] = "lacks=",
	[FILTER_GREP] = "grep=",   [FILTER_UNLINKED] = "unlinked=",
};

struct listing {
	const struct task_run *run;
	struct list columns, rows;
};

static void listing_release(struct listing *listing)
{
	list_each (struct column, column, &listing->columns)
		column_release(column);
	list_free_items(&listing->columns);
	list_release(&listing->rows);
}

static void add_arguments(struct list *arguments, const struct task *task, const char *prefix)
{
	list_each (const char, option, &task->options)
		if (text_starts_with(option, prefix))
			list_add(arguments, option + strlen(prefix));
}

/* The path always comes first, and no column twice: `set` could not read that back. */
static bool has_column(const struct listing *listing, const char *text)
{
	list_each (const struct column, column, &listing->columns)
		if (text_equal(column->text, text))
			return true;
	return text_equal(text, "path");
}

static int add_columns(struct listing *listing, const char *argument, struct diag *why)
{
	SCOPED_STRING texts = xstrdup(argument);

	for (char *rest = texts; rest;) {
		SCOPED_STRING text = text_trimmed(strsep(&rest, ","));

		if (has_column(listing, text))
			continue;

		struct column *column = xcalloc(1, sizeof(*column));

		list_add(&listing->columns, column);
		if (column_parse(column, text, why))
			return -why->code;
		column->is_effective = task_option(listing->run->task, "effective");
	}
	return 0;
}

/* As other programs need it: through DIR as it was typed. */
static void add_file_path(struct buffer *out, const struct task_run *run, const struct entry *entry)
{
	const char *prefix = text_or(task_option(run->task, "prefix"), ".");
	SCOPED(buffer) path = { 0 };

	if (!text_equal(prefix, ".")) {
		buffer_puts(&path, prefix);
		if (entry != run->directory && !text_ends_with(prefix, "/"))
			buffer_putc(&path, '/');
	}
	if (entry != run->directory || !path.size)
		entry_add_relative(&path, run->directory, entry);
	buffer_puts(out, *buffer_string(&path) == '-' ? "./" : "");
	buffer_add(out, path.data, path.size);
}

/* From the root, with a slash in front if task_find() would otherwise find something else. */
static char *tree_path_of(const struct task_run *run, const struct entry *entry)
{
	struct tree *tree = run->editor->tree;
	SCOPED(buffer) path = { 0 };
	bool missing;

	entry_add_path(&path, entry);
	if (run->directory != tree->root && tree_follow(tree, run->directory, path.data, &missing))
		return xasprintf("/%s", path.data);
	return buffer_detach(&path);
}

/* NULL if the row has nothing there. */
static char *cell_text(const struct task_run *run, const struct column *column, struct entry *row)
{
	SCOPED(buffer) text = { 0 };

	return column_read(run->editor->tree, column, row, &text) ? buffer_detach(&text) : NULL;
}

static void write_paths(const struct listing *listing, char end)
{
	list_each (const struct entry, row, &listing->rows) {
		add_file_path(listing->run->output, listing->run, row);
		buffer_putc(listing->run->output, end);
	}
}

/* A value must not drive a terminal. */
static void write_cell(const struct task_run *run, struct table_writer *writer, const char *text)
{
	SCOPED(buffer) shown = { 0 };

	if (text && task_option(run->task, "terminal"))
		text_add_printable(&shown, text);
	table_write_cell(writer, shown.data ? shown.data : text);
}

static void write_table(const struct listing *listing, enum table_style style)
{
	const struct task_run *run = listing->run;
	struct table_writer writer = { .out = run->output, .style = style };

	table_write_cell(&writer, "path");
	list_each (const struct column, column, &listing->columns)
		table_write_cell(&writer, column->text);
	table_end_row(&writer);
	list_each (struct entry, row, &listing->rows) {
		SCOPED_STRING path = tree_path_of(run, row);

		table_write_cell(&writer, path);
		list_each (const struct column, column, &listing->columns) {
			SCOPED_STRING text = cell_text(run, column, row);

			write_cell(run, &writer, text);
		}
		table_end_row(&writer);
	}
}

static void write_json(const struct listing *listing)
{
	struct json_object *rows = json_object_new_array();

	list_each (struct entry, row, &listing->rows) {
		struct json_object *object = json_object_new_object();
		SCOPED_STRING path = tree_path_of(listing->run, row);

		json_put_text(object, "path", path);
		list_each (const struct column, column, &listing->columns) {
			SCOPED_STRING text = cell_text(listing->run, column, row);

			json_put_text(object, column->text, text);
		}
		json_object_array_add(rows, object);
	}
	json_finish(listing->run->output, rows);
}

static int fill_listing(struct listing *listing, struct entry *start, struct diag *why)
{
	const struct task_run *run = listing->run;
	SCOPED(query) query = { .is_effective = task_option(run->task, "effective") };
	SCOPED(list) columns = { 0 };

	add_arguments(&columns, run->task, "columns=");
	list_each (const char, argument, &columns)
		if (add_columns(listing, argument, why))
			return -why->code;
	for (size_t i = 0; i < FILTER_COUNT; i++)
		add_arguments(&query.arguments[i], run->task, filter_options[i]);
	return query_run(&query, run->editor->tree, start, &listing->rows, why);
}

enum exit_status perform_find(const struct task_run *run)
{
	const struct task *task = run->task;
	bool is_json = text_equal(task_option(task, "format"), "json");
	bool is_excel = task_option(task, "excel"), is_null = task_option(task, "null");
	bool is_table = is_excel || task_option(task, "columns");
	SCOPED(listing) listing = { .run = run };
	struct diag why;

	if (is_null && (is_json || is_table))
		return task_fail(run, EXIT_USAGE, "-0 is for paths alone, not for a table or JSON");
	if (is_excel && is_json)
		return task_fail(run, EXIT_USAGE, "--excel is for CSV, not for JSON");

	struct entry *start =
		task->operands.count ? task_find(run, task->operands.items[0]) : run->directory;

	if (!start)
		return EXIT_USAGE;

	int err = fill_listing(&listing, start, &why);

	if (err && !listing.rows.count)
		return task_fail(run, EXIT_USAGE, "%s", why.text);
	if (is_json)
		write_json(&listing);
	else if (is_table)
		write_table(&listing, is_excel ? TABLE_EXCEL : TABLE_CSV);
	else
		write_paths(&listing, is_null ? '\0' : '\n');
	if (err)
		return task_fail(run, EXIT_USAGE, "%s", why.text);
	return listing.rows.count ? EXIT_FINE : EXIT_FOUND;
}
