#include "amlfs/table/write.h"

#include "amlfs/base/text.h"

#define DIGITS "0123456789"

static bool is_negative_number(const char *text)
{
	if (text[0] != '-' || !text_is_digit(text[1]))
		return false;
	text += 1 + strspn(text + 1, DIGITS);
	if (text[0] == '.' && text_is_digit(text[1]))
		text += 1 + strspn(text + 1, DIGITS);
	return !*text;
}

bool table_is_formula(const char *text)
{
	const char *start = text + strspn(text, "'");
	char first = start[strspn(start, " \t\r\n")];

	return (*start == '\t' || *start == '\r' || (first && strchr("=+-@", first))) &&
	       !is_negative_number(text);
}

/* Other separators count too, so that a reader that must guess the separator is not misled. */
static bool needs_quotes(const char *text)
{
	return strpbrk(text, ",;\t\"\r\n") || *text == ' ' || text_ends_with(text, " ");
}

void table_write_cell(struct table_writer *writer, const char *text)
{
	struct buffer *out = writer->out;
	bool is_excel = writer->style == TABLE_EXCEL;

	text = text_or(text, "");
	if (writer->cells++)
		buffer_putc(out, ',');
	else if (is_excel && !writer->rows)
		buffer_puts(out, UTF8_BOM);
	if (!is_excel && !needs_quotes(text)) {
		buffer_puts(out, text);
		return;
	}
	buffer_puts(out, is_excel && table_is_formula(text) ? "\"'" : "\"");
	for (; *text; text++) {
		if (*text == '"')
			buffer_putc(out, '"');
		buffer_putc(out, *text);
	}
	buffer_putc(out, '"');
}

void table_end_row(struct table_writer *writer)
{
	buffer_puts(writer->out, writer->style == TABLE_EXCEL ? "\r\n" : "\n");
	writer->rows++;
	writer->cells = 0;
}

void table_write_row(struct table_writer *writer, const char *const *cells, size_t count)
{
	for (size_t i = 0; i < count; i++)
		table_write_cell(writer, cells[i]);
	table_end_row(writer);
}
