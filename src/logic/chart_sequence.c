/* A chart of steps in the order they run, each with its actions and the ways on from it. */
#include "amlfs/base/map.h"
#include "chart.h"

struct sequence {
	struct chart *chart;
	struct map exits;		 /* a list of transitions, by step */
	struct map drawn;		 /* a set of steps */
	struct list pending;		 /* steps; the last comes next */
	const struct logic_item *latest; /* the transition on the last line, or NULL */
	struct arena arena;
};

static void sequence_release(struct sequence *sequence)
{
	map_each (slot, &sequence->exits)
		list_release(slot->value);
	map_release(&sequence->exits);
	map_release(&sequence->drawn);
	list_release(&sequence->pending);
	arena_release(&sequence->arena);
}

static void index_parts(struct sequence *sequence, const struct logic_item *pou)
{
	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		map_put_pointer(&sequence->exits, step,
				arena_alloc(&sequence->arena, sizeof(struct list)));
	list_each (const struct logic_item, transition, logic_parts(pou, "transitions"))
		logic_each_value (from, transition, "from")
			if (from->item)
				list_add(map_get_pointer(&sequence->exits, from->item), transition);
	map_each (slot, &sequence->exits)
		list_sort(slot->value, logic_by_precedence);
}

/* The steps that `key` names, but for `except`, which may be NULL. */
static void add_steps(struct buffer *out, const struct logic_item *transition, const char *key,
		      const struct logic_item *except)
{
	logic_each_value (step, transition, key)
		if (!except || step->item != except)
			buffer_printf(out, "%s%s", out->size ? " + " : "", step->value);
}

static void draw_transition(struct sequence *sequence, const struct logic_item *step,
			    const struct logic_item *transition)
{
	const char *condition =
		text_or(logic_value(transition, "condition"), logic_value(transition, "time"));
	SCOPED(buffer) targets = { 0 };
	SCOPED(buffer) partners = { 0 };

	add_steps(&targets, transition, "to", NULL);
	add_steps(&partners, transition, "from", step);
	if (partners.size)
		buffer_printf(&targets, "  (with %s)", partners.data);

	const char *goal = buffer_string(&targets);
	SCOPED_STRING line = condition ? xasprintf("  +-- %s --> %s", condition, goal)
				       : xasprintf("  +--> %s", goal);

	if (chart_fits(line)) {
		chart_line(sequence->chart, "%s", line);
	} else if (condition) {
		chart_wrap(sequence->chart, "  +-- ", "  |     ", condition);
		chart_wrap(sequence->chart, "  |   --> ", "  |       ", goal);
	} else {
		chart_wrap(sequence->chart, "  +--> ", "  |    ", goal);
	}
	sequence->latest = transition;
}

static bool leads_to(const struct logic_item *transition, const struct logic_item *step)
{
	logic_each_value (to, transition, "to")
		if (to->item == step)
			return true;
	return false;
}

static void draw_step(struct sequence *sequence, const struct logic_item *step,
		      const struct list *exits)
{
	struct chart *chart = sequence->chart;
	const char *start = logic_value(step, "start"), *end = logic_value(step, "end");
	SCOPED_STRING times = xasprintf("  %s .. %s", text_or(start, "?"), text_or(end, "?"));
	int brackets = logic_value(step, "initial") ? 2 : 1;
	SCOPED_STRING title = xasprintf("%.*s%s%.*s%s", brackets, "[[", step->name, brackets, "]]",
					start || end ? times : "");

	if (chart->height)
		chart_line(chart, "%s",
			   sequence->latest && leads_to(sequence->latest, step) ? "  |" : "");
	sequence->latest = NULL;
	chart_wrap(chart, "", " ", title);
	logic_each_value (action, step, "action")
		chart_line(chart, "  %c   %s", exits->count ? '|' : ' ', action->value);
	list_each (const struct logic_item, transition, exits)
		draw_transition(sequence, step, transition);
}

/* What follows a join waits until all its branches are drawn. */
static bool is_ready(const struct sequence *sequence, const struct logic_item *transition)
{
	logic_each_value (from, transition, "from")
		if (!map_get_pointer(&sequence->drawn, from->item))
			return false;
	return true;
}

static void queue_successors(struct sequence *sequence, const struct list *exits)
{
	SCOPED(list) successors = { 0 };

	list_each (const struct logic_item, transition, exits) {
		if (!is_ready(sequence, transition))
			continue;
		logic_each_value (to, transition, "to")
			list_add(&successors, to->item);
	}
	while (successors.count)
		list_add(&sequence->pending, successors.items[--successors.count]);
}

static void draw_from(struct sequence *sequence, const struct logic_item *first)
{
	list_add(&sequence->pending, first);
	while (sequence->pending.count && !chart_is_full(sequence->chart)) {
		const struct logic_item *step = sequence->pending.items[--sequence->pending.count];

		if (!step || !map_add_pointer(&sequence->drawn, step))
			continue;

		const struct list *exits = map_get_pointer(&sequence->exits, step);

		draw_step(sequence, step, exits);
		queue_successors(sequence, exits);
	}
}

void chart_draw_sequence(struct chart *chart, const struct logic_item *pou)
{
	SCOPED(sequence) sequence = { .chart = chart };

	index_parts(&sequence, pou);
	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		if (logic_value(step, "initial"))
			draw_from(&sequence, step);
	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		draw_from(&sequence, step);
}
