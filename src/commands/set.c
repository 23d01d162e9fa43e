/* amlfs set: from the cells of a table to settings, and the messages about them. */
#include "set.h"

#include <strings.h>

#include "amlfs/caex/reference.h"
#include "amlfs/table/spelling.h"

/* By enum row_key. */
static const char *const key_names[] = { "path", "id", "name", NULL };

struct remark {
	size_t line;
	const char *text;
};

struct job {
	const struct task_run *run;
	const char *file;
	struct table table;
	int key_column;
	struct column *columns; /* as in the header; one that is passed over has no text */
	struct row_finder finder;
	bool is_forced, clears, has_decimal_commas;
	struct map first_rows; /* by the text of their key */
	struct map by_cell;    /* settings, also those that change nothing */
	struct list changes, faults, warnings;
	enum exit_status status;
	struct arena arena;
};

static void job_release(struct job *job)
{
	for (size_t i = 0; job->columns && i < job->table.header.count; i++)
		column_release(&job->columns[i]);
	free(job->columns);
	table_release(&job->table);
	row_finder_release(&job->finder);
	map_release(&job->first_rows);
	map_release(&job->by_cell);
	list_release(&job->changes);
	list_release(&job->faults);
	list_release(&job->warnings);
	arena_release(&job->arena);
}

/* With EXIT_FINE it is a warning. */
static PRINTF_LIKE(4, 5) void remark(struct job *job, enum exit_status status, size_t line,
				     const char *format, ...)
{
	struct remark *made = arena_alloc(&job->arena, sizeof(*made));
	va_list arguments;

	va_start(arguments, format);
	*made = (struct remark){ line, arena_vprintf(&job->arena, format, arguments) };
	va_end(arguments);
	list_add(status ? &job->faults : &job->warnings, made);
	if (status > job->status)
		job->status = status;
}

static void refuse_setting(struct job *job, const struct setting *setting, const char *reason)
{
	remark(job, EXIT_FOUND, setting->line, "cannot set '%s' to '%s': %s", setting->label,
	       setting->value, reason);
}

static void choose_key(struct job *job)
{
	int id = table_column(&job->table, "id"), name = table_column(&job->table, "name");

	if (table_column(&job->table, "path") >= 0)
		job->finder.key = ROW_BY_PATH;
	else
		job->finder.key = id >= 0 && (name < 0 || id < name) ? ROW_BY_ID : ROW_BY_NAME;
	job->key_column = table_column(&job->table, key_names[job->finder.key]);
}

static void use_column(struct job *job, int place)
{
	const char *name = table_text(&job->table.header, place);
	struct diag why;

	if (*name && place != job->key_column && !job->columns[place].text &&
	    column_parse(&job->columns[place], name, &why))
		remark(job, EXIT_USAGE, job->table.header.line, "%s", why.text);
}

static void choose_columns(struct job *job)
{
	const struct table_row *header = &job->table.header;
	const char *wanted = task_option(job->run->task, "columns");
	SCOPED_STRING names = xstrdup(text_or(wanted, ""));
	bool has_any = false;

	job->columns = xcalloc(header->count, sizeof(*job->columns));
	for (char *rest = wanted ? names : NULL; rest;) {
		SCOPED_STRING name = text_trimmed(strsep(&rest, ","));
		int place = table_column(&job->table, name);

		if (place < 0)
			remark(job, EXIT_USAGE, header->line, "the header has no column '%s'",
			       name);
		use_column(job, place);
	}
	for (int i = 0; i < (int)header->count; i++) {
		if (!wanted)
			use_column(job, i);
		has_any = has_any || job->columns[i].text;
	}
	if (!has_any && !job->status)
		remark(job, EXIT_USAGE, header->line, "the header has no column to set");
}

static bool is_value_column(const struct column *column)
{
	return column->text && !strcasecmp(column->text, "value");
}

static const struct datatype *type_of(const struct cell *cell)
{
	static const uint64_t typed_keys =
		1ULL << KEY_DEFAULT | 1ULL << KEY_MIN | 1ULL << KEY_MAX | 1ULL << KEY_REQUIRED;

	if (cell->kind != CELL_VALUE && !(typed_keys >> cell->key & 1))
		return NULL;
	return datatype_find(check_value_type(cell->entry->node));
}

static bool names_object(const struct xml_node *attribute)
{
	for (unsigned slot = SLOT_VALUE, end = reference_slots(attribute); slot < end; slot++)
		if (reference_target(attribute, slot))
			return true;
	return false;
}

static uint64_t number_of_cell(const struct xml_node *node, enum key key)
{
	return (uint64_t)(uintptr_t)node * (KEY_COUNT + 1) + key;
}

static void add_setting(struct job *job, const struct setting *setting)
{
	uint64_t number = number_of_cell(setting->subject.node, setting->cell.key);
	const struct setting *first = map_get_number(&job->by_cell, number);
	struct diag why;

	if (first && !text_equal(first->value, setting->value))
		remark(job, EXIT_FOUND, setting->line, "'%s' has another value at %s:%zu",
		       setting->label, job->file, first->line);
	if (first)
		return;

	struct setting *kept = arena_alloc(&job->arena, sizeof(*kept));

	*kept = *setting;
	map_put_number(&job->by_cell, number, kept);
	if (text_equal(setting->value, setting->old))
		return;
	if (editor_check_writable(job->run->editor, setting->cell.entry, &why))
		refuse_setting(job, setting, why.text);
	else if (setting->cell.kind == CELL_VALUE && !job->is_forced &&
		 names_object(setting->subject.node))
		refuse_setting(job, setting,
			       "it is an IDREF that names an object; --force overwrites it");
	else
		list_add(&job->changes, kept);
}

static void add_changed(struct job *job, struct setting *setting)
{
	struct spelling spelling = { type_of(&setting->cell), setting->old, job->has_decimal_commas,
				     job->is_forced };
	SCOPED(buffer) value = { 0 };
	struct diag why;

	if (spelling_read(&spelling, setting->value, &value, &why)) {
		refuse_setting(job, setting, why.text);
		return;
	}
	setting->value = arena_string(&job->arena, buffer_string(&value));
	add_setting(job, setting);
}

static void plan_cell(struct job *job, const struct table_row *row, int place, struct entry *entry)
{
	struct tree *tree = job->run->editor->tree;
	struct column *column = &job->columns[place];
	const char *key = table_text(row, job->key_column), *text = table_text(row, place);
	bool is_empty = text_is_blank(text, strlen(text));
	SCOPED(cells) cells = { 0 };
	SCOPED(buffer) old = { 0 };

	/* An empty cell of a column that this row lacks must not match something else. */
	column->any_case = !is_empty || job->clears;
	column_locate(tree, column, entry, &cells);
	column_read(tree, column, entry, &old);

	bool is_same = table_cell_is(row, place, old.data) || (is_empty && !old.size);
	struct setting setting = {
		.line = row->line,
		.label = is_value_column(column)
				 ? key
				 : arena_printf(&job->arena, "%s/%s", key, column->text),
		.cell = cells.items[0],
		.subject = subject_of(tree, cells.items[0].entry),
		.old = arena_string(&job->arena, buffer_string(&old)),
		.value = is_empty ? "" : text,
	};
	bool is_settable = cells.count == 1 &&
			   (setting.cell.kind == CELL_VALUE || setting.cell.kind == CELL_KEY);

	if (is_same) {
		setting.value = setting.old;
		if (is_settable && (!is_empty || job->clears))
			add_setting(job, &setting);
	} else if (is_empty && !job->clears) {
		remark(job, EXIT_FINE, row->line,
		       "warning: the cell is empty, and '%s' stays; --clear removes it",
		       setting.label);
	} else if (is_settable) {
		add_changed(job, &setting);
	} else if (cells.count > 1) {
		refuse_setting(job, &setting, "the column leads to several objects");
	} else if (setting.cell.kind == CELL_PATH) {
		refuse_setting(job, &setting, "a path cannot be set; mv moves an object");
	} else {
		remark(job, EXIT_FOUND, row->line, "no such attribute: '%s'", setting.label);
	}
}

/* Whether the cell is to be looked at. One that the row ends before never is. */
static bool is_given(const struct job *job, const struct table_row *row, int place)
{
	return job->columns[place].text && (size_t)place < row->count;
}

/* The first column in which the row asks for something, or -1. */
static int first_request(const struct job *job, const struct table_row *row)
{
	for (int i = 0; i < (int)job->table.header.count; i++)
		if (is_given(job, row, i) && (job->clears || *table_text(row, i)))
			return i;
	return -1;
}

/* Whether an earlier row of the same key says otherwise, which is a fault of the table itself. */
static bool contradicts(struct job *job, const struct table_row *row)
{
	const char *key = table_text(row, job->key_column);
	const struct table_row *first = *key ? map_get(&job->first_rows, key) : NULL;

	if (!first)
		map_put(&job->first_rows, key, row);
	for (int i = 0; first && i < (int)job->table.header.count; i++) {
		const char *text = table_text(row, i), *earlier = table_text(first, i);

		if (job->columns[i].text && *text && *earlier && !text_equal(text, earlier)) {
			remark(job, EXIT_USAGE, row->line, "'%s' has another value at %s:%zu", key,
			       job->file, first->line);
			return true;
		}
	}
	return false;
}

static void plan_row(struct job *job, const struct table_row *row)
{
	const char *key = table_text(row, job->key_column);
	struct diag why;

	if (row->fault)
		remark(job, EXIT_USAGE, row->line, "%s", row->fault);
	if (row->fault || contradicts(job, row))
		return;

	struct entry *entry = row_find(&job->finder, key, &why);
	int request = first_request(job, row);

	for (int i = 0; entry && i < (int)job->table.header.count; i++)
		if (is_given(job, row, i))
			plan_cell(job, row, i, entry);
	if (entry || request < 0)
		return;
	if (why.code == ENOENT && is_value_column(&job->columns[request]))
		remark(job, EXIT_FOUND, row->line, "no such attribute: '%s'", key);
	else
		remark(job, EXIT_FOUND, row->line, "%s", why.text);
}

static bool is_translation(const struct xml_node *attribute)
{
	return text_starts_with(caex_name(attribute), "aml-lang=") ||
	       text_ends_with(reference_text(attribute, SLOT_CLASS), "LocalizedAttribute");
}

static void warn_of_translations(struct job *job, const struct setting *setting)
{
	caex_each (child, setting->subject.node, CAEX_ATTRIBUTE) {
		const struct setting *own =
			map_get_number(&job->by_cell, number_of_cell(child, KEY_COUNT));
		const char *text = caex_value(child);

		if (is_translation(child) && !text_is_empty(text) && !(own && own->is_made) &&
		    !text_equal(text, setting->value))
			remark(job, EXIT_FINE, setting->line,
			       "warning: '%s' changes, but its translation '%s' is still '%s'",
			       setting->label, caex_name(child), text);
	}
}

static int line_order(const void *a, const void *b)
{
	const struct remark *first = a, *second = b;

	return (first->line > second->line) - (first->line < second->line);
}

static enum exit_status conclude(struct job *job)
{
	struct list *remarks = job->status ? &job->faults : &job->warnings;

	list_sort(remarks, line_order);
	list_each (const struct remark, each, remarks)
		task_fail(job->run, job->status, "%s:%zu: %s", job->file, each->line, each->text);
	return job->status ? task_fail(job->run, job->status, "nothing has been changed")
			   : EXIT_FINE;
}

enum exit_status perform_set(const struct task_run *run)
{
	const struct task *task = run->task;
	const char *operand = task->operands.count ? task->operands.items[0] : "-";
	SCOPED(job) job = { .run = run,
			    .file = text_equal(operand, "-") ? "stdin" : operand,
			    .finder.run = run,
			    .is_forced = task_option(task, "force"),
			    .clears = task_option(task, "clear") };
	struct table_source source = { job.file, task->input.bytes, task->input.size, key_names };
	struct diag why;

	if (table_read(&job.table, &source, &why))
		return task_fail(run, EXIT_USAGE, "%s", why.text);
	job.has_decimal_commas = table_has_decimal_commas(&job.table);
	choose_key(&job);
	choose_columns(&job);
	if (job.status)
		return conclude(&job);
	list_each (const struct table_row, row, &job.table.rows)
		plan_row(&job, row);
	settings_apply(run->editor, &job.changes, &job.arena);
	list_each (const struct setting, setting, &job.changes) {
		if (setting->refusal)
			refuse_setting(&job, setting, setting->refusal);
		else if (setting->cell.kind == CELL_VALUE)
			warn_of_translations(&job, setting);
	}
	return conclude(&job);
}
