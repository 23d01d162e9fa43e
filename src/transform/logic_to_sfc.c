/* A timed chart as an SFC in PLCopen XML: a duration becomes the condition `Step.T >= T#...`. */
#include <ctype.h>
#include <math.h>

#include "amlfs/xml/write.h"
#include "sfc_plan.h"

enum {
	MARGIN = 40,
	COLUMN_WIDTH = 200,
	ROW_HEIGHT = 140,
	/* Below the top of a step. */
	JOIN_OFFSET = 60,
	TRANSITION_OFFSET = 85,
	FORK_OFFSET = 115,
	FIGURE_INDENT = 12
};

static void add_line(struct buffer *out, int indent, const char *format, ...) PRINTF_LIKE(3, 4);

static void add_line(struct buffer *out, int indent, const char *format, ...)
{
	va_list arguments;

	buffer_printf(out, "%*s", indent, "");
	va_start(arguments, format);
	buffer_vprintf(out, format, arguments);
	va_end(arguments);
	buffer_putc(out, '\n');
}

static void add_time(struct buffer *out, double seconds)
{
	static const struct {
		const char *name;
		double micro;
	} units[] = { { "d", 86400e6 }, { "h", 3600e6 }, { "m", 60e6 }, { "s", 1e6 } };
	double rest = round(seconds * 1e6);

	buffer_puts(out, "T#");
	for (size_t i = 0; i < COUNT_OF(units); i++) {
		if (rest >= units[i].micro)
			buffer_printf(out, "%.0f%s", floor(rest / units[i].micro), units[i].name);
		rest = fmod(rest, units[i].micro);
	}
	if (rest > 0)
		buffer_printf(out, "%gms", rest / 1e3);
}

static void add_position(struct buffer *out, size_t column, size_t row, size_t offset)
{
	add_line(out, FIGURE_INDENT + 2, "<position x=\"%zu\" y=\"%zu\"/>",
		 MARGIN + column * COLUMN_WIDTH, MARGIN + row * ROW_HEIGHT + offset);
}

static void add_input(struct buffer *out, size_t source, size_t branch)
{
	add_line(out, FIGURE_INDENT + 2, "<connectionPointIn>");
	buffer_printf(out, "%*s<connection refLocalId=\"%zu\"", FIGURE_INDENT + 4, "", source);
	if (branch)
		buffer_printf(out, " formalParameter=\"%zu\"", branch);
	buffer_puts(out, "/>\n");
	add_line(out, FIGURE_INDENT + 2, "</connectionPointIn>");
}

static void add_description(struct buffer *out, int indent, const struct logic_item *item)
{
	const char *text = item ? logic_value(item, "description") : NULL;

	if (!text)
		return;
	buffer_printf(out, "%*s<documentation><xhtml:p>", indent, "");
	xml_escape(out, text, 0, "\n");
	buffer_puts(out, "</xhtml:p></documentation>\n");
}

/* A globalId is an XML name, which no digit can begin and which has no braces. */
static void add_id(struct buffer *out, const struct logic_item *item)
{
	const char *id = item ? logic_value(item, "id") : NULL;

	if (!id)
		return;
	id += *id == '{';
	buffer_printf(out, " globalId=\"%s", isalpha((unsigned char)*id) ? "" : "_");
	for (; *id && *id != '}'; id++)
		buffer_putc(out, isalnum((unsigned char)*id) || strchr("-.", *id) ? *id : '_');
	buffer_putc(out, '"');
}

static void add_step(struct buffer *out, const struct sfc_step *step)
{
	buffer_printf(out, "%*s<step localId=\"%zu\" name=\"%s\"", FIGURE_INDENT, "", step->id,
		      step->name);
	refine_add_attribute(out, "initialStep", step->before.count ? NULL : "true");
	add_id(out, step->item);
	buffer_puts(out, ">\n");
	add_position(out, step->column, step->row, 0);
	if (step->source)
		add_input(out, step->source, step->branch);
	if (step->after.count)
		add_line(out, FIGURE_INDENT + 2, "<connectionPointOut formalParameter=\"\"/>");
	add_description(out, FIGURE_INDENT + 2, step->item);
	add_line(out, FIGURE_INDENT, "</step>");
}

static void add_condition(struct buffer *out, const struct list *steps)
{
	SCOPED(buffer) text = { 0 };

	list_each (const struct sfc_step, step, steps) {
		if (!(round((step->end - step->start) * 1e6) > 0))
			continue;
		buffer_printf(&text, "%s%s.T &gt;= ", text.size ? " AND " : "", step->name);
		add_time(&text, step->end - step->start);
	}
	add_line(out, FIGURE_INDENT + 2, "<condition>");
	add_line(out, FIGURE_INDENT + 4, "<inline name=\"\">");
	add_line(out, FIGURE_INDENT + 6, "<ST>");
	add_line(out, FIGURE_INDENT + 8, "<xhtml:p>%s</xhtml:p>", text.size ? text.data : "TRUE");
	add_line(out, FIGURE_INDENT + 6, "</ST>");
	add_line(out, FIGURE_INDENT + 4, "</inline>");
	add_line(out, FIGURE_INDENT + 2, "</condition>");
}

/* The transition between two groups of steps, with its join and its fork. */
static void add_passage(struct buffer *out, const struct list *from, const struct list *to,
			size_t *last_id)
{
	const struct sfc_step *first = to->items[0];
	size_t source = ((const struct sfc_step *)from->items[0])->id, row = first->row - 1;

	if (from->count > 1) {
		source = ++*last_id;
		add_line(out, FIGURE_INDENT, "<simultaneousConvergence localId=\"%zu\">", source);
		add_position(out, first->column, row, JOIN_OFFSET);
		list_each (const struct sfc_step, step, from)
			add_input(out, step->id, 0);
		add_line(out, FIGURE_INDENT + 2, "<connectionPointOut/>");
		add_line(out, FIGURE_INDENT, "</simultaneousConvergence>");
	}
	add_line(out, FIGURE_INDENT, "<transition localId=\"%zu\">", ++*last_id);
	add_position(out, first->column, row, TRANSITION_OFFSET);
	add_input(out, source, 0);
	add_line(out, FIGURE_INDENT + 2, "<connectionPointOut/>");
	add_condition(out, from);
	add_line(out, FIGURE_INDENT, "</transition>");
	if (to->count > 1) {
		size_t branch = 0;

		source = (*last_id)++;
		add_line(out, FIGURE_INDENT, "<simultaneousDivergence localId=\"%zu\">", *last_id);
		add_position(out, first->column, row, FORK_OFFSET);
		add_input(out, source, 0);
		list_each (struct sfc_step, step, to) {
			step->branch = ++branch;
			add_line(out, FIGURE_INDENT + 2,
				 "<connectionPointOut formalParameter=\"%zu\"/>", branch);
		}
		add_line(out, FIGURE_INDENT, "</simultaneousDivergence>");
	}
	list_each (struct sfc_step, step, to)
		step->source = *last_id;
}

static void add_figures(struct buffer *out, const struct sfc_plan *plan)
{
	size_t last_id = 0;

	list_each (struct sfc_step, step, &plan->steps)
		step->id = ++last_id;
	list_each (const struct sfc_step, step, &plan->steps) {
		const struct sfc_step *earlier = step->before.count ? step->before.items[0] : NULL;

		if (earlier && !step->source)
			add_passage(out, &step->before, &earlier->after, &last_id);
		add_step(out, step);
	}
}

static void note_losses(const struct logic_item *pou, struct refined *result)
{
	refine_lose_parts(result, pou);
	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		refine_lose_fields(result, step, (const char *const[]){ "buffer", NULL });
	list_each (const struct logic_item, transition, logic_parts(pou, "transitions"))
		refine_lose_fields(
			result, transition,
			(const char *const[]){ "time", "condition", "description", NULL });
}

int refine_to_sfc(const struct logic_item *pou, struct refined *result, struct diag *why)
{
	SCOPED(sfc_plan) plan = { 0 };
	SCOPED(sfc_plan) top = { 0 };
	SCOPED(buffer) out = { 0 };
	const char *name = sfc_plan_name(&top, pou->name);

	note_losses(pou, result);
	if (sfc_plan_make(&plan, pou, result, why))
		return diag_prefix(why, "%s: ", pou->name);
	if (!text_equal(name, pou->name))
		refine_note(&result->warnings, pou, "the SFC is named '%s'", name);
	buffer_printf(&out, "      <pou name=\"%s\" pouType=\"functionBlock\"", name);
	add_id(&out, pou);
	buffer_puts(&out, ">\n        <interface/>\n        <body>\n          <SFC>\n");
	add_figures(&out, &plan);
	buffer_puts(&out, "          </SFC>\n        </body>\n");
	add_description(&out, 8, pou);
	buffer_puts(&out, "      </pou>\n");
	logic_write_plcopen(&result->content, name, out.data);
	return 0;
}
