/* amlfs signals: writing the I/O list, and reading it back. */
#include "signals.h"

enum exit_status perform_signals(const struct task_run *run)
{
	SCOPED(signals) signals = { 0 };

	signals_collect(&signals, run->editor->tree, run->directory);
	signals_write(&signals, run->output,
		      task_option(run->task, "excel") ? TABLE_EXCEL : TABLE_CSV);
	if (!signals.shown.count)
		task_fail(run, EXIT_FINE,
			  "no channels or tags of a hardware export (AR APC) found");
	return EXIT_FINE;
}

static void io_list_release(struct io_list *list)
{
	list_each (struct io_row, row, &list->rows) {
		for (size_t column = 0; column < SIGNAL_COLUMNS; column++)
			free(row->cells[column]);
		free(row->fault);
		free(row->warning);
	}
	list_free_items(&list->rows);
	table_release(&list->table);
	signals_release(&list->signals);
}

static void add_row(struct io_list *list, const struct table_row *source)
{
	struct io_row *row = xcalloc(1, sizeof(*row));

	row->source = source;
	for (size_t column = 0; column < SIGNAL_COLUMNS; column++) {
		const char *text = table_text(source, list->columns[column]);

		row->cells[column] = column == SIGNAL_COMMENT ? xstrdup(text) : text_trimmed(text);
	}
	if (source->fault)
		io_row_fail(row, "%s", source->fault);
	list_add(&list->rows, row);
}

static int read_rows(struct io_list *list, const struct table_source *source, struct diag *why)
{
	if (table_read(&list->table, source, why))
		return -why->code;
	for (size_t column = 0; column < SIGNAL_COLUMNS; column++)
		list->columns[column] = table_column(&list->table, signal_headings[column]);
	list_each (const struct table_row, row, &list->table.rows)
		add_row(list, row);
	return 0;
}

static enum exit_status report_rows(const struct task_run *run, const struct io_list *list,
				    const char *name)
{
	enum exit_status status = EXIT_FINE;

	list_each (const struct io_row, row, &list->rows)
		if (row->fault)
			status = task_fail(run, EXIT_FOUND, "%s:%zu: %s", name, row->source->line,
					   row->fault);
	if (status)
		return task_fail(run, status, "nothing was changed");
	list_each (const struct io_row, row, &list->rows)
		if (row->warning)
			task_fail(run, EXIT_FINE, "%s:%zu: warning: %s", name, row->source->line,
				  row->warning);
	return EXIT_FINE;
}

enum exit_status perform_apply_signals(const struct task_run *run)
{
	const char *name = text_or(task_option(run->task, "apply"), "-");
	const char *const needed[] = { signal_headings[SIGNAL_TAG], NULL };
	struct table_source source = { .name = text_equal(name, "-") ? "standard input" : name,
				       .bytes = text_or(run->task->input.bytes, ""),
				       .size = run->task->input.size,
				       .header_names = needed };
	SCOPED(io_list) list = { .editor = run->editor };
	struct diag why;

	if (read_rows(&list, &source, &why))
		return task_fail(run, EXIT_USAGE, "%s", why.text);
	signals_collect(&list.signals, run->editor->tree, run->directory);
	io_list_match(&list);
	io_list_plan(&list);
	io_list_edit(&list);
	return report_rows(run, &list, source.name);
}
