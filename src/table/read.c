#include "amlfs/table/read.h"

#include <strings.h>

#include "amlfs/base/text.h"
#include "amlfs/table/write.h"
#include "decode.h"

enum {
	TITLE_LINE_LIMIT = 100
};

struct scanner {
	const char *at;
	size_t line;
	char separator;
	bool is_spaced; /* spaces after a separator are no part of the cell */
};

static char *with_line_feeds(const char *text)
{
	SCOPED(buffer) out = { 0 };

	for (; *text; text++)
		if (table_line_end(text) != 2)
			buffer_add(&out, *text == '\r' ? "\n" : text, 1);
	return buffer_detach(&out);
}

static struct table_cell make_cell(struct arena *arena, const char *bytes)
{
	const char *exact = arena_string(arena, bytes), *text = exact;

	if (*text == '\'' && table_is_formula(text))
		text++;
	if (strchr(text, '\r')) {
		SCOPED_STRING plain = with_line_feeds(text);

		text = arena_string(arena, plain);
	}
	return (struct table_cell){ text, exact };
}

static bool ends_cell(const struct scanner *scanner)
{
	return !*scanner->at || *scanner->at == scanner->separator || table_line_end(scanner->at);
}

/* False if the quotes do not balance. */
static bool scan_quoted(struct scanner *scanner, struct buffer *cell)
{
	for (scanner->at++; *scanner->at != '"' || *++scanner->at == '"'; scanner->at++) {
		if (!*scanner->at)
			return false;
		scanner->line += table_line_end(scanner->at) == 1;
		buffer_putc(cell, *scanner->at);
	}
	scanner->at += strspn(scanner->at, " ");
	return ends_cell(scanner);
}

static bool scan_cell(struct scanner *scanner, struct buffer *cell)
{
	if (scanner->is_spaced)
		scanner->at += strspn(scanner->at, " ");
	if (*scanner->at == '"')
		return scan_quoted(scanner, cell);
	while (!ends_cell(scanner))
		buffer_putc(cell, *scanner->at++);
	return true;
}

static void skip_line(struct scanner *scanner)
{
	scanner->at += strcspn(scanner->at, "\r\n");
	scanner->at += table_line_end(scanner->at);
	scanner->line++;
}

static bool scan_row(struct scanner *scanner, struct arena *arena, struct table_row *row)
{
	SCOPED(buffer) cells = { 0 };

	*row = (struct table_row){ .line = scanner->line };
	for (;; scanner->at++) {
		SCOPED(buffer) bytes = { 0 };

		if (!scan_cell(scanner, &bytes))
			return false;

		struct table_cell cell = make_cell(arena, buffer_string(&bytes));

		buffer_add(&cells, &cell, sizeof(cell));
		if (*scanner->at != scanner->separator)
			break;
	}
	row->count = cells.size / sizeof(*row->cells);
	row->cells = memcpy(arena_alloc(arena, cells.size), cells.data, cells.size);
	skip_line(scanner);
	return true;
}

static bool is_blank(const char *text)
{
	return text_is_blank(text, strlen(text));
}

static size_t count_filled(const struct table_row *row)
{
	size_t count = 0;

	for (size_t i = 0; i < row->count; i++)
		count += !is_blank(row->cells[i].text);
	return count;
}

static bool has_name(const struct table_row *row, const char *const *names)
{
	for (size_t i = 0; i < row->count; i++) {
		SCOPED_STRING text = text_trimmed(row->cells[i].text);

		for (const char *const *name = names; *name; name++)
			if (!strcasecmp(text, *name))
				return true;
	}
	return false;
}

/* Whether a header of at least `least` names is next. Learns whether its cells are spaced. */
static bool is_at_header(struct scanner *scanner, const char *const *names, size_t least)
{
	SCOPED(arena) arena = { 0 };
	struct scanner spaced = *scanner, tight = *scanner;
	struct table_row row;

	spaced.is_spaced = true;
	if (!scan_row(&spaced, &arena, &row) || count_filled(&row) < least ||
	    !has_name(&row, names))
		return false;
	tight.is_spaced = false;
	scanner->is_spaced =
		!scan_row(&tight, &arena, &row) || (row.count > 1 && row.cells[1].text[0] == ' ');
	return true;
}

/* Move to the header. Returns 1, 0 if there is none, or -EINVAL. */
static int seek_header(struct scanner *scanner, const char *separators, size_t least,
		       const struct table_source *source, struct diag *why)
{
	for (struct scanner line = *scanner; *line.at && line.line <= TITLE_LINE_LIMIT;
	     skip_line(&line)) {
		char found = 0;

		for (const char *next = separators; *next && (!found || least > 1); next++) {
			line.separator = *next;
			if (!is_at_header(&line, source->header_names, least))
				continue;
			if (found)
				return diag_fail(
					why, EINVAL,
					"%s:%zu: the header has two separators; name one in "
					"a first line such as 'sep=%c'",
					source->name, line.line, found);
			found = *next;
			*scanner = line;
		}
		if (found)
			return 1;
	}
	return 0;
}

/* The separator that a first line such as "sep=;" names, or 0. */
static char declared_separator(const char *text)
{
	text += *text == '"';
	if (strncasecmp(text, "sep=", strlen("sep=")) != 0)
		return 0;
	text += strlen("sep=");
	if (strchr("\"\r\n", *text) || *text & 0x80)
		return 0;
	return *text;
}

static int find_header(struct scanner *scanner, const struct table_source *source, struct diag *why)
{
	const char declared[] = { declared_separator(scanner->at), '\0' };
	SCOPED(buffer) names = { 0 };
	int found = 0;

	/* A name alone on its line is a title, if a wider header follows. */
	for (size_t least = 2; least && !found; least--)
		found = seek_header(scanner, *declared ? declared : ",;\t|", least, source, why);
	if (found)
		return found < 0 ? found : 0;
	for (const char *const *name = source->header_names; *name; name++)
		buffer_printf(&names, "%s'%s'", !names.size ? "" : name[1] ? ", " : " or ", *name);
	return diag_fail(why, EINVAL, "%s: no header with a column %s%s", source->name,
			 buffer_string(&names),
			 *declared ? ", separated as the 'sep=' line says" : "");
}

static int name_columns(struct table *table, const char *file, struct diag *why)
{
	for (size_t i = 0; i < table->header.count; i++) {
		SCOPED_STRING name = text_trimmed(table->header.cells[i].text);

		table->header.cells[i].text = arena_string(&table->arena, name);
		for (size_t earlier = 0; *name && earlier < i; earlier++)
			if (text_equal(name, table->header.cells[earlier].text))
				return diag_fail(why, EINVAL, "%s:%zu: two columns are named '%s'",
						 file, table->header.line, name);
	}
	return 0;
}

static const char *fault_of(const struct table *table, const struct table_row *row)
{
	for (size_t i = 0; i < row->count; i++)
		if (!is_blank(row->cells[i].text) && !*table_text(&table->header, (int)i))
			return "a cell has no column name; quote a value that holds the separator";
	if (row->count == 1 && count_filled(&table->header) > 1)
		return "the row has only one cell; separate its cells as in the header";
	return NULL;
}

int table_read(struct table *table, const struct table_source *source, struct diag *why)
{
	SCOPED(buffer) text = { 0 };

	if (table_decode(source, &text, why))
		return -why->code;

	struct scanner scanner = { .at = buffer_string(&text), .line = 1 };

	while (text_starts_with(scanner.at, UTF8_BOM))
		scanner.at += strlen(UTF8_BOM);
	if (find_header(&scanner, source, why))
		return -why->code;
	table->separator = scanner.separator;
	scan_row(&scanner, &table->arena, &table->header);
	while (*scanner.at) {
		struct table_row *row = arena_alloc(&table->arena, sizeof(*row));

		if (!scan_row(&scanner, &table->arena, row))
			return diag_fail(why, EINVAL,
					 "%s:%zu: unbalanced quotes; double a quote within a cell",
					 source->name, row->line);
		row->fault = fault_of(table, row);
		if (count_filled(row))
			list_add(&table->rows, row);
	}
	return name_columns(table, source->name, why);
}

void table_release(struct table *table)
{
	list_release(&table->rows);
	arena_release(&table->arena);
}

int table_column(const struct table *table, const char *name)
{
	int found = -1;

	for (int i = 0; i < (int)table->header.count; i++) {
		if (text_equal(table->header.cells[i].text, name))
			return i;
		if (found < 0 && !strcasecmp(table->header.cells[i].text, name))
			found = i;
	}
	return found;
}

static const struct table_cell *cell_at(const struct table_row *row, int column)
{
	static const struct table_cell empty = { "", "" };

	return column >= 0 && (size_t)column < row->count ? &row->cells[column] : &empty;
}

const char *table_text(const struct table_row *row, int column)
{
	return cell_at(row, column)->text;
}

bool table_cell_is(const struct table_row *row, int column, const char *value)
{
	const struct table_cell *cell = cell_at(row, column);
	SCOPED_STRING wanted = with_line_feeds(text_or(value, ""));
	SCOPED_STRING exact = with_line_feeds(cell->exact);

	return text_equal(cell->text, wanted) || text_equal(exact, wanted);
}
