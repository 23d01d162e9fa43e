#include "sfc_plan.h"

#include <ctype.h>
#include <math.h>

#include "amlfs/logic/times.h"
#include "amlfs/st/parse.h"

static const double INSTANT = 1e-6;

static bool claim_name(struct sfc_plan *plan, const char *name)
{
	char *key = arena_string(&plan->arena, name);

	for (char *at = key; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	if (st_is_keyword(name) || map_get(&plan->names, key))
		return false;
	map_put(&plan->names, key, key);
	return true;
}

const char *sfc_plan_name(struct sfc_plan *plan, const char *name)
{
	SCOPED(buffer) stem = { 0 };
	bool has_gap = *name == '_' || text_is_digit(*name);

	for (; *name; name++) {
		if (!isalnum((unsigned char)*name)) {
			has_gap |= stem.size > 0;
			continue;
		}
		if (has_gap || (!stem.size && text_is_digit(*name)))
			buffer_putc(&stem, '_');
		buffer_putc(&stem, *name);
		has_gap = false;
	}
	if (!stem.size)
		buffer_puts(&stem, "Unnamed");

	const char *unique = arena_string(&plan->arena, stem.data);

	for (size_t number = 2; !claim_name(plan, unique); number++)
		unique = arena_printf(&plan->arena, "%s_%zu", stem.data, number);
	return unique;
}

static struct sfc_step *add_step(struct sfc_plan *plan, const char *name, const char *suffix)
{
	struct sfc_step *step = arena_alloc(&plan->arena, sizeof(*step));

	if (name)
		step->name = sfc_plan_name(plan, arena_printf(&plan->arena, "%s%s", name, suffix));
	list_add(&plan->steps, step);
	return step;
}

static void join(struct sfc_step *from, struct sfc_step *to)
{
	if (list_has(&from->after, to))
		return;
	list_add(&from->after, to);
	list_add(&to->before, from);
}

static void lead_through(struct sfc_step *from, struct sfc_step *between, struct sfc_step *to)
{
	for (size_t i = 0; i < from->after.count; i++)
		if (from->after.items[i] == to)
			from->after.items[i] = between;
	list_add(&between->before, from);
	list_remove(&to->before, from);
	join(between, to);
}

static int read_steps(struct sfc_plan *plan, const struct logic_item *pou, struct map *by_item,
		      struct refined *result, struct diag *why)
{
	enum logic_time_format format = logic_time_format_named(logic_value(pou, "time-format"));

	list_each (const struct logic_item, item, logic_parts(pou, "steps")) {
		struct sfc_step *step = add_step(plan, item->name, "");
		struct logic_time start, end;

		if (!logic_time_parse(logic_value(item, "start"), format, &start) ||
		    !logic_time_parse(logic_value(item, "end"), start.format, &end) ||
		    end.seconds < start.seconds)
			return diag_fail(why, EINVAL,
					 "the step '%s' in line %u has no valid start and end",
					 item->name, xml_line(item->node));
		if (!text_equal(step->name, item->name))
			refine_note(&result->warnings, item, "the step is named '%s' in the SFC",
				    step->name);
		format = start.format;
		step->item = item;
		step->start = start.seconds;
		step->end = end.seconds;
		map_put_pointer(by_item, item, step);
	}

	struct sfc_step *initial = plan->steps.items[0];

	initial->start = format == LOGIC_DURATION ? 0 : INFINITY;
	list_each (const struct sfc_step, step, &plan->steps)
		initial->end = initial->start = fmin(initial->start, step->start);
	if (format != LOGIC_DURATION && plan->steps.count > 1)
		refine_note(&result->losses, pou, "the dates and times of day; the durations stay");
	return 0;
}

static void read_arrows(const struct logic_item *pou, const struct map *by_item)
{
	list_each (const struct logic_item, transition, logic_parts(pou, "transitions"))
		list_each (const struct logic_field, from, &transition->fields)
			if (from->item &&
			    (text_equal(from->key, "from") || text_equal(from->key, "after")))
				logic_each_value (to, transition, "to")
					join(map_get_pointer(by_item, from->item),
					     map_get_pointer(by_item, to->item));
}

static void wait_for_start(struct sfc_plan *plan, struct sfc_step *step, struct refined *result)
{
	double ready = -INFINITY;

	list_each (const struct sfc_step, earlier, &step->before)
		ready = fmax(ready, earlier->end);
	if (ready > step->start + INSTANT)
		refine_note(&result->losses, step->item,
			    "the start before the end of an earlier step");
	if (ready > step->start - INSTANT)
		return;

	struct sfc_step *wait = add_step(plan, step->name, "_Wait");
	struct list before = step->before;

	step->before = (struct list){ 0 };
	wait->start = ready;
	wait->end = step->start;
	list_each (struct sfc_step, earlier, &before)
		lead_through(earlier, wait, step);
	list_release(&before);
}

static bool shares_all_successors(const struct sfc_step *step)
{
	list_each (const struct sfc_step, next, &step->after) {
		list_each (const struct sfc_step, other, &next->before) {
			if (other->after.count != step->after.count)
				return false;
			list_each (const struct sfc_step, theirs, &other->after)
				if (!list_has(&step->after, theirs))
					return false;
		}
	}
	return true;
}

/* An SFC cannot go from a fork straight into a join, so a step of no time stands between. */
static void part_forks_from_joins(struct sfc_plan *plan)
{
	for (bool has_changed = true; has_changed;) {
		has_changed = false;
		list_each (struct sfc_step, step, &plan->steps) {
			if (step->after.count < 2 || shares_all_successors(step))
				continue;
			list_each (struct sfc_step, next, &step->after)
				if (next->before.count > 1)
					lead_through(step, add_step(plan, step->name, "_Done"),
						     next);
			has_changed = true;
		}
	}
}

/* Each step goes below all that come before it. One in a cycle gets no place. */
static int arrange(struct sfc_plan *plan, struct diag *why)
{
	size_t *widths = arena_alloc(&plan->arena, (plan->steps.count + 1) * sizeof(*widths));
	SCOPED(list) ready = { 0 };

	list_each (struct sfc_step, step, &plan->steps)
		step->awaited = step->before.count;
	list_add(&ready, plan->steps.items[0]);
	list_each (struct sfc_step, step, &ready) {
		if (step->column < widths[step->row])
			step->column = widths[step->row];
		widths[step->row] = step->column + 1;
		list_each (struct sfc_step, next, &step->after) {
			next->row = next->row > step->row ? next->row : step->row + 1;
			next->column = next->before.count == 1 ? step->column : 0;
			if (!--next->awaited)
				list_add(&ready, next);
		}
	}
	list_each (const struct sfc_step, step, &plan->steps)
		if (step->awaited)
			return diag_fail(why, EINVAL, "the step '%s' is in a cycle, or follows one",
					 step->name);
	return 0;
}

int sfc_plan_make(struct sfc_plan *plan, const struct logic_item *pou, struct refined *result,
		  struct diag *why)
{
	struct sfc_step *initial = add_step(plan, NULL, NULL);
	SCOPED(map) by_item = { 0 };

	if (read_steps(plan, pou, &by_item, result, why))
		return -why->code;
	initial->name = sfc_plan_name(plan, "Init");
	read_arrows(pou, &by_item);
	list_each (struct sfc_step, step, &plan->steps) {
		if (!step->item)
			continue;
		if (!step->before.count)
			join(initial, step);
		wait_for_start(plan, step, result);
	}

	struct sfc_step *last = add_step(plan, "Done", "");

	list_each (struct sfc_step, step, &plan->steps)
		if (step != last && !step->after.count)
			join(step, last);
	part_forks_from_joins(plan);
	return arrange(plan, why);
}

void sfc_plan_release(struct sfc_plan *plan)
{
	list_each (struct sfc_step, step, &plan->steps) {
		list_release(&step->before);
		list_release(&step->after);
	}
	list_release(&plan->steps);
	map_release(&plan->names);
	arena_release(&plan->arena);
}
