/* Charts over time: a bar for each step or, in a timing diagram, a lane for each resource. */
#include <math.h>

#include "amlfs/base/map.h"
#include "chart.h"
#include "chart_axis.h"

/* A row is a label, the plot and a note, with two spaces between them. */
enum {
	LABEL_WIDTH = 18
};

struct plot {
	struct chart *chart;
	const struct logic_item *pou;
	struct axis axis;
	size_t label_width;
	struct map labels; /* by what is left of a label when it is cut: the first such label */
	struct map alike;  /* the same keys, where labels that differ share one */
	struct arena arena;
};

static void plot_release(struct plot *plot)
{
	map_release(&plot->labels);
	map_release(&plot->alike);
	arena_release(&plot->arena);
}

struct row {
	char cells[AXIS_WIDTH + 2];
};

struct span {
	double start, end, buffer;
};

static bool time_of(const struct plot *plot, const struct logic_item *item, const char *key,
		    double *seconds)
{
	struct logic_time time;

	if (!logic_time_parse(logic_value(item, key), plot->axis.format, &time))
		return false;
	*seconds = time.seconds;
	return true;
}

static double duration_of(const struct logic_item *item, const char *key)
{
	struct logic_time time;

	return logic_time_parse(logic_value(item, key), LOGIC_DURATION, &time)
		       ? fmax(time.seconds, 0)
		       : 0;
}

static bool span_of(const struct plot *plot, const struct logic_item *step, struct span *span)
{
	span->buffer = duration_of(step, "buffer");
	return time_of(plot, step, "start", &span->start) &&
	       time_of(plot, step, "end", &span->end) && span->start <= span->end;
}

static void cover(struct axis *axis, double time)
{
	axis->least = fmin(axis->least, time);
	axis->most = fmax(axis->most, time);
}

static void cover_field(struct plot *plot, const struct logic_item *item, const char *key)
{
	double time;

	if (time_of(plot, item, key, &time))
		cover(&plot->axis, time);
}

/* The first readable start gives the zone, and the format if the model does not. */
static void choose_format(struct plot *plot)
{
	enum logic_time_format format =
		logic_time_format_named(logic_value(plot->pou, "time-format"));
	struct logic_time time;

	list_each (const struct logic_item, step, logic_parts(plot->pou, "steps")) {
		if (logic_time_parse(logic_value(step, "start"), format, &time)) {
			plot->axis.format = time.format;
			plot->axis.zone = time.zone;
			return;
		}
	}
}

static bool lay_axis(struct plot *plot)
{
	struct axis *axis = &plot->axis;
	struct span span;

	*axis = (struct axis){ .least = INFINITY, .most = -INFINITY };
	choose_format(plot);
	list_each (const struct logic_item, step, logic_parts(plot->pou, "steps")) {
		if (span_of(plot, step, &span)) {
			cover(axis, span.start);
			cover(axis, span.end + span.buffer);
		}
	}
	if (axis->format == LOGIC_ANY_TIME || axis->least > axis->most)
		return false;
	if (axis->format == LOGIC_DURATION && !logic_value(plot->pou, "scale-start"))
		cover(axis, 0);
	cover_field(plot, plot->pou, "scale-start");
	cover_field(plot, plot->pou, "scale-end");
	list_each (const struct logic_item, transition, logic_parts(plot->pou, "transitions"))
		cover_field(plot, transition, "time");
	axis_divide(axis, duration_of(plot->pou, "scale-interval"));
	return true;
}

static void make_room(struct plot *plot, const char *label, size_t indent)
{
	SCOPED(buffer) shown = { 0 };
	size_t width = indent + chart_fit(&shown, label, LABEL_WIDTH - indent);
	const char *key = arena_string(&plot->arena, buffer_string(&shown));
	const char *first = map_get(&plot->labels, key);

	if (!first)
		map_put(&plot->labels, key, label);
	else if (!text_equal(first, label))
		map_put(&plot->alike, key, label);
	if (width > plot->label_width)
		plot->label_width = width;
}

static void measure_labels(struct plot *plot)
{
	size_t indent = logic_parts(plot->pou, "resources")->count ? 2 : 0;

	list_each (const struct logic_item, step, logic_parts(plot->pou, "steps"))
		make_room(plot, step->name, indent);
	list_each (const struct logic_item, resource, logic_parts(plot->pou, "resources"))
		logic_each_value (status, resource, "status")
			make_room(plot, status->value, indent);
	if (plot->label_width < strlen("  ..."))
		plot->label_width = strlen("  ...");
}

static struct row new_row(const struct plot *plot, char tick, char between)
{
	struct row row = { 0 };
	size_t width = plot->axis.interval_width;

	memset(row.cells, between, plot->axis.intervals * width);
	for (size_t i = 0; i <= plot->axis.intervals; i++)
		row.cells[i * width] = tick;
	return row;
}

static void add_row(const struct plot *plot, int indent, const char *label, const char *cells,
		    const char *note)
{
	SCOPED(buffer) shown = { 0 };
	size_t room = plot->label_width - (size_t)indent;
	size_t padding = room - chart_fit(&shown, label, room);

	/* Where cutting makes labels read alike, each gets a line of its own. */
	if (map_get(&plot->alike, buffer_string(&shown))) {
		chart_wrap(plot->chart, indent ? "  " : "", "  ", label);
		buffer_resize(&shown, 0);
		padding = room;
	}
	chart_line(plot->chart, "%*s%s%*s  %s  %s", indent, "", buffer_string(&shown), (int)padding,
		   "", cells, note);
}

/* However short, a stretch takes one cell. */
static void paint(const struct plot *plot, struct row *row, double start, double end, char mark)
{
	size_t first = axis_column(&plot->axis, start), last = axis_column(&plot->axis, end);

	memset(row->cells + first, mark, last > first ? last - first : 1);
}

static void draw_axis(const struct plot *plot)
{
	SCOPED(buffer) caption = { 0 };
	SCOPED(buffer) labels = { 0 };
	struct row rule = new_row(plot, '+', '-');

	axis_add_caption(&caption, &plot->axis);
	axis_add_labels(&labels, &plot->axis);
	if (caption.size)
		add_row(plot, 0, "", caption.data, "");
	add_row(plot, 0, "", buffer_string(&labels), "");
	add_row(plot, 0, "", rule.cells, "");
}

static void draw_bar(const struct plot *plot, const struct logic_item *step)
{
	struct row row = new_row(plot, '.', ' ');
	SCOPED(buffer) note = { 0 };
	struct span span;

	if (span_of(plot, step, &span)) {
		if (span.buffer > 0)
			paint(plot, &row, span.end, span.end + span.buffer, '-');
		paint(plot, &row, span.start, span.end, span.start < span.end ? '#' : '*');
		axis_add_duration(&note, span.end - span.start);
	}
	add_row(plot, 0, step->name, row.cells, note.size ? note.data : "?");
}

/* A step in its lane. Levels count a resource's statuses from the top. */
struct segment {
	struct span span;
	size_t from, to;
};

static bool level_of(const struct logic_item *resource, const struct logic_field *wanted,
		     size_t *level)
{
	*level = 0;
	logic_each_value (status, resource, "status") {
		if (wanted && status->node == wanted->node)
			return true;
		++*level;
	}
	return false;
}

static bool segment_of(const struct plot *plot, const struct logic_item *step,
		       const struct logic_item *resource, struct segment *segment)
{
	return level_of(resource, logic_field(step, "start-status"), &segment->from) &&
	       level_of(resource, logic_field(step, "end-status"), &segment->to) &&
	       span_of(plot, step, &segment->span);
}

/* A ramp's time is shared out among the levels that it passes. */
static void paint_segment(const struct plot *plot, struct row *row, size_t level,
			  const struct segment *segment)
{
	const struct span *span = &segment->span;
	bool falls = segment->from < segment->to;
	size_t top = falls ? segment->from : segment->to,
	       bottom = falls ? segment->to : segment->from;

	if (level < top || level > bottom)
		return;

	double share = (span->end - span->start) / (double)(bottom - top + 1);
	double start = span->start + share * (double)(falls ? level - top : bottom - level);
	const char *mark = falls ? "\\" : "/";

	if (top == bottom)
		mark = "=";
	else if (share <= 0)
		mark = "|";
	paint(plot, row, start, start + share, *mark);
}

/* Ramps go last, so that a sudden one is not painted over. */
static void draw_level(const struct plot *plot, const struct list *segments, const char *name,
		       size_t level)
{
	struct row row = new_row(plot, '.', ' ');

	for (int ramps = 0; ramps <= 1; ramps++)
		list_each (const struct segment, segment, segments)
			if ((segment->from != segment->to) == ramps)
				paint_segment(plot, &row, level, segment);
	add_row(plot, 2, name, row.cells, "");
}

/* The steps that it shows are added to `drawn`. */
static void draw_lane(const struct plot *plot, const struct logic_item *resource, struct map *drawn)
{
	struct list segments = { 0 };
	struct segment segment;
	size_t level = 0;

	list_each (const struct logic_item, step, logic_parts(plot->pou, "steps"))
		if (segment_of(plot, step, resource, &segment) && map_add_pointer(drawn, step))
			list_add(&segments,
				 memcpy(xmalloc(sizeof(segment)), &segment, sizeof(segment)));
	chart_line(plot->chart, "%s", resource->name);
	logic_each_value (status, resource, "status")
		if (!chart_is_full(plot->chart))
			draw_level(plot, &segments, status->value, level++);
	list_free_items(&segments);
}

/* A signal comes at a time, or when a step ends. It is listed under the step that it starts. */
static void draw_signals(const struct plot *plot)
{
	size_t count = 0;

	list_each (const struct logic_item, signal, logic_parts(plot->pou, "transitions")) {
		const struct logic_field *after = logic_field(signal, "after");
		const struct logic_item *cause = after ? after->item : NULL;
		struct row row = new_row(plot, '.', ' ');
		SCOPED(buffer) note = { 0 };
		double time;

		if (time_of(plot, signal, "time", &time))
			axis_add_time(&note, &plot->axis, time);
		else if (cause && time_of(plot, cause, "end", &time))
			buffer_printf(&note, "after %s", after->value);
		else
			continue;
		if (!count++)
			chart_line(plot->chart, "(signals)");
		paint(plot, &row, time, time, '^');
		add_row(plot, 2, text_or(logic_value(signal, "to"), ""), row.cells, note.data);
	}
}

#define SCHEDULE_ROW "%-12s%-12s%-12s%-12s%s"

static void add_schedule_row(const struct plot *plot, const char *name, const struct span *span)
{
	const double times[] = { span->start, span->end, span->start + span->buffer,
				 span->end + span->buffer };
	struct buffer cells[COUNT_OF(times) + 1] = { 0 };

	for (size_t i = 0; i < COUNT_OF(times); i++)
		axis_add_time(&cells[i], &plot->axis, times[i]);
	axis_add_duration(&cells[COUNT_OF(times)], span->buffer);

	SCOPED_STRING row = xasprintf(SCHEDULE_ROW, cells[0].data, cells[1].data, cells[2].data,
				      cells[3].data, cells[4].data);

	add_row(plot, 0, name, row, "");
	for (size_t i = 0; i < COUNT_OF(cells); i++)
		buffer_release(&cells[i]);
}

/* A network stores the earliest times. The latest are later by the buffer. */
static void draw_schedule(const struct plot *plot)
{
	SCOPED_STRING upper =
		xasprintf(SCHEDULE_ROW, "earliest", "earliest", "latest", "latest", "");
	SCOPED_STRING lower = xasprintf(SCHEDULE_ROW, "start", "end", "start", "end", "buffer");
	struct span span;

	add_row(plot, 0, "", "", "");
	add_row(plot, 0, "", upper, "");
	add_row(plot, 0, "", lower, "");
	list_each (const struct logic_item, step, logic_parts(plot->pou, "steps"))
		if (span_of(plot, step, &span))
			add_schedule_row(plot, step->name, &span);
}

bool chart_draw_times(struct chart *chart, const struct logic_item *pou)
{
	SCOPED(plot) plot = { .chart = chart, .pou = pou };
	SCOPED(map) drawn = { 0 };

	if (!lay_axis(&plot))
		return false;
	measure_labels(&plot);
	draw_axis(&plot);
	list_each (const struct logic_item, resource, logic_parts(pou, "resources"))
		if (!chart_is_full(chart))
			draw_lane(&plot, resource, &drawn);
	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		if (!map_get_pointer(&drawn, step))
			draw_bar(&plot, step);
	draw_signals(&plot);
	if (text_equal(logic_value(pou, "kind"), "network"))
		draw_schedule(&plot);
	return true;
}
