/* The choice of a chart, and the bounds on its lines. */
#include "chart.h"

#include "amlfs/logic/builder.h"
#include "amlfs/logic/charts.h"

#define CUT "..."

/* On a terminal: none for a combining mark, two for most East Asian scripts and emoji. */
static size_t columns_of(uint32_t character)
{
	static const struct {
		uint32_t first, last, columns;
	} ranges[] = {
		{ 0x0300, 0x036f, 0 },	 { 0x1100, 0x115f, 2 },	  { 0x2e80, 0xa4cf, 2 },
		{ 0xac00, 0xd7a3, 2 },	 { 0xf900, 0xfaff, 2 },	  { 0xff01, 0xff60, 2 },
		{ 0x1f300, 0x1faff, 2 }, { 0x20000, 0x3fffd, 2 },
	};

	for (size_t i = 0; i < COUNT_OF(ranges); i++)
		if (character >= ranges[i].first && character <= ranges[i].last)
			return ranges[i].columns;
	return 1;
}

/* The bytes of printable `text` that fit into `most` columns, and the `columns` that they take. */
static size_t fitting_size(const char *text, size_t most, size_t *columns)
{
	size_t size = 0;

	for (*columns = 0; text[size];) {
		uint32_t character = 0;
		int length = utf8_decode(text + size, strnlen(text + size, sizeof(character)),
					 &character);

		if (length < 1 || *columns + columns_of(character) > most)
			break;
		*columns += columns_of(character);
		size += (size_t)length;
	}
	return size;
}

/* Append `text` to `out` as one printable line, and return all of `out`. */
static const char *flatten(struct buffer *out, const char *text)
{
	SCOPED_STRING flat = xstrdup(text);

	for (char *at = flat; *at; at++)
		if (text_is_space(*at))
			*at = ' ';
	text_add_printable(out, flat);
	return buffer_string(out);
}

size_t chart_fit(struct buffer *out, const char *text, size_t most)
{
	SCOPED(buffer) flat = { 0 };
	const char *shown = flatten(&flat, text);
	size_t columns;

	if (fitting_size(shown, most, &columns) == flat.size) {
		buffer_puts(out, shown);
		return columns;
	}
	buffer_add(out, shown, fitting_size(shown, most - strlen(CUT), &columns));
	buffer_puts(out, CUT);
	return columns + strlen(CUT);
}

bool chart_fits(const char *text)
{
	SCOPED(buffer) flat = { 0 };
	size_t columns;
	const size_t size = fitting_size(flatten(&flat, text), CHART_WIDTH, &columns);

	return size == flat.size;
}

bool chart_is_full(const struct chart *chart)
{
	return chart->height == CHART_HEIGHT;
}

void chart_line(struct chart *chart, const char *format, ...)
{
	SCOPED(buffer) line = { 0 };
	va_list arguments;

	if (chart_is_full(chart))
		return;
	if (++chart->height == CHART_HEIGHT) {
		buffer_puts(&chart->text, CUT " the rest is in steps/\n");
		return;
	}
	va_start(arguments, format);
	buffer_vprintf(&line, format, arguments);
	va_end(arguments);
	while (line.size && line.data[line.size - 1] == ' ')
		buffer_resize(&line, line.size - 1);
	chart_fit(&chart->text, buffer_string(&line), CHART_WIDTH);
	buffer_putc(&chart->text, '\n');
}

/* The bytes of printable `text` for a line of `most` columns: whole words, if one fits. */
static size_t line_size(const char *text, size_t most)
{
	size_t columns;
	const size_t size = fitting_size(text, most, &columns);

	for (size_t end = size; end; end--)
		if (!text[end] || text[end] == ' ')
			return end;
	return size;
}

void chart_wrap(struct chart *chart, const char *margin, const char *next_margin, const char *text)
{
	SCOPED(buffer) flat = { 0 };
	const char *rest = flatten(&flat, text);

	do {
		const size_t size = line_size(rest, CHART_WIDTH - strlen(margin));

		chart_line(chart, "%s%.*s", margin, (int)size, rest);
		rest += size + strspn(rest + size, " ");
		margin = next_margin;
	} while (*rest && !chart_is_full(chart));
}

static bool has_time_scale(const struct logic_item *pou)
{
	const char *kind = logic_value(pou, "kind");

	return text_equal(kind, "gantt") || text_equal(kind, "network") ||
	       text_equal(kind, "timing");
}

void chart_add_all(struct logic_model *model, struct logic_item *folder)
{
	struct chart chart = { 0 };

	list_each (struct logic_item, child, &folder->children)
		if (child->shape == LOGIC_FOLDER)
			chart_add_all(model, child);
	if (!logic_parts(folder, "steps")->count)
		return;
	if (!has_time_scale(folder) || !chart_draw_times(&chart, folder))
		chart_draw_sequence(&chart, folder);
	logic_add_text(model, folder, "chart.txt", buffer_string(&chart.text), folder->node);
	buffer_release(&chart.text);
}
