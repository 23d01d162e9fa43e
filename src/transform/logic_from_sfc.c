/* An SFC as a timed chart: a step lasts as long as the condition `Step.T >= T#...` says. */
#include <math.h>

#include "amlfs/authoring/iml_wiring.h"
#include "amlfs/base/guid.h"
#include "amlfs/formats/read.h"
#include "refining.h"

struct bar {
	const struct logic_item *step;
	double start, duration;
	struct list next; /* struct bar */
	bool is_seen, is_open;
	struct xml_node *node;
};

struct plan {
	struct refined *result;
	struct list bars, finished;
	struct map by_step;
};

static void plan_release(struct plan *plan)
{
	list_each (struct bar, bar, &plan->bars)
		list_release(&bar->next);
	list_free_items(&plan->bars);
	list_release(&plan->finished);
	map_release(&plan->by_step);
}

static bool skip(const char **text, const char *word)
{
	*text += strspn(*text, " \t\r\n");
	if (strncasecmp(*text, word, strlen(word)) != 0)
		return false;
	*text += strlen(word);
	return true;
}

static bool read_time(const char **text, double *seconds)
{
	static const struct {
		const char *name;
		double seconds;
	} units[] = { { "ms", 1e-3 }, { "us", 1e-6 }, { "ns", 1e-9 }, { "d", 86400 },
		      { "h", 3600 },  { "m", 60 },    { "s", 1 } };

	if ((!skip(text, "T#") && !skip(text, "TIME#")) || !text_is_digit(**text))
		return false;
	for (*seconds = 0; text_is_digit(**text); *text += **text == '_') {
		SCOPED_STRING digits = xstrndup(*text, strspn(*text, "0123456789."));
		size_t unit = 0;

		*text += strlen(digits);
		while (unit < COUNT_OF(units) && !skip(text, units[unit].name))
			unit++;
		if (unit == COUNT_OF(units))
			return false;
		*seconds += strtod(digits, NULL) * units[unit].seconds;
	}
	return true;
}

static bool read_wait(const struct plan *plan, const struct logic_item *transition,
		      const char **text, bool takes)
{
	logic_each_value (from, transition, "from") {
		struct bar *bar = map_get_pointer(&plan->by_step, from->item);
		const char *rest = *text;
		double seconds;

		if (bar && skip(&rest, from->value) && skip(&rest, ".T") &&
		    (skip(&rest, ">=") || skip(&rest, ">")) && read_time(&rest, &seconds)) {
			if (takes)
				bar->duration = fmax(bar->duration, seconds);
			*text = rest;
			return true;
		}
	}
	return skip(text, "TRUE");
}

/* Whether the condition only waits for the times of its steps. With `takes`, they get them. */
static bool read_condition(const struct plan *plan, const struct logic_item *transition, bool takes)
{
	const char *text = text_or(logic_value(transition, "condition"), "TRUE");

	do {
		if (!read_wait(plan, transition, &text, takes))
			return false;
	} while (skip(&text, "AND"));
	skip(&text, ";");
	return text_is_blank(text, strlen(text));
}

static void read_transitions(struct plan *plan, const struct logic_item *pou)
{
	SCOPED(map) left = { 0 };

	list_each (const struct logic_item, transition, logic_parts(pou, "transitions")) {
		if (read_condition(plan, transition, false))
			read_condition(plan, transition, true);
		else
			refine_lose_fields(plan->result, transition,
					   (const char *const[]){ "condition", NULL });
		refine_lose_fields(plan->result, transition,
				   (const char *const[]){ "priority", "description", NULL });
		logic_each_value (from, transition, "from")
			if (from->item && !map_add_pointer(&left, from->item))
				refine_note(&plan->result->losses, transition,
					    "the choice after '%s'; its branches run side by side",
					    from->value);
	}
}

/* Depth first, so that the arrows that are lost are those that lead back. */
static void visit(struct plan *plan, struct bar *bar)
{
	if (bar->is_seen)
		return;
	bar->is_seen = bar->is_open = true;
	logic_each_value (field, bar->step, "next") {
		struct bar *next = map_get_pointer(&plan->by_step, field->item);

		if (!next || next->is_open) {
			refine_note(&plan->result->losses, bar->step, "the arrow back to '%s'",
				    field->value);
			continue;
		}
		list_add(&bar->next, next);
		visit(plan, next);
	}
	bar->is_open = false;
	list_add(&plan->finished, bar);
}

static void schedule(struct plan *plan)
{
	list_each (struct bar, bar, &plan->bars)
		if (logic_value(bar->step, "initial"))
			visit(plan, bar);
	list_each (struct bar, bar, &plan->bars)
		visit(plan, bar);
	for (size_t i = plan->finished.count; i--;) {
		const struct bar *bar = plan->finished.items[i];

		list_each (struct bar, next, &bar->next)
			next->start = fmax(next->start, bar->start + bar->duration);
	}
}

static void set_time(struct xml_log *log, struct xml_node *node, const char *name, double seconds)
{
	SCOPED(buffer) text = { 0 };

	buffer_printf(&text, "PT%.6f", seconds);
	while (text.data[text.size - 1] == '0')
		buffer_resize(&text, text.size - 1);
	if (text.data[text.size - 1] == '.')
		buffer_resize(&text, text.size - 1);
	buffer_putc(&text, 'S');
	xml_set_attr(log, node, name, text.data);
}

/* An ID stays if it can be a uuid, so that a refURI needs only the new file's name. */
static struct xml_node *add_like(struct xml_log *log, struct xml_node *parent, const char *local,
				 const struct logic_item *item, struct refined *result)
{
	struct xml_node *node = iml_add_element(log, parent, local, item->name, NULL);
	const char *id = logic_value(item, "id");
	const char *uuid = id ? id + (*id == '_') : NULL;

	if (uuid && guid_is_valid(uuid))
		xml_set_attr(log, node, "uuid", uuid);
	else if (id)
		refine_note(&result->warnings, item, "the id '%s' is no UUID, and is replaced", id);
	refine_lose_fields(result, item, (const char *const[]){ "action", "description", NULL });
	return node;
}

static int build(const struct plan *plan, const struct logic_item *pou, struct xml_node *root,
		 struct diag *why)
{
	SCOPED(xml_log) log = { 0 };
	SCOPED(iml_wiring) wiring = { 0 };
	struct xml_node *block =
		add_like(&log, xml_child(root, "Types"), "FunctionBlock", pou, plan->result);
	struct xml_node *body = xml_new_element(block, "MainBody");

	xml_set_attr(&log, body, "xsi:type", "aml:IML");
	xml_set_attr(&log, body, "logicModelType", iml_model_type("gantt"));
	xml_place(&log, body, block, NULL);
	list_each (struct bar, bar, &plan->bars) {
		bar->node = add_like(&log, body, "IMLStep", bar->step, plan->result);
		set_time(&log, bar->node, "startTime", bar->start);
		set_time(&log, bar->node, "endTime", bar->start + bar->duration);
	}
	iml_wiring_open(&wiring, &log, body);
	list_each (const struct bar, bar, &plan->bars)
		list_each (const struct bar, next, &bar->next)
			if (iml_connect(&wiring, bar->node, next->node, why))
				return -why->code;
	iml_wiring_finish(&wiring);
	return 0;
}

int refine_from_sfc(const struct logic_item *pou, const char *kind, struct refined *result,
		    struct diag *why)
{
	SCOPED(plan) plan = { .result = result };
	SCOPED(buffer) frame = { 0 };
	struct xml_doc *doc;

	list_each (const struct logic_item, step, logic_parts(pou, "steps")) {
		struct bar *bar = xcalloc(1, sizeof(*bar));

		bar->step = step;
		list_add(&plan.bars, bar);
		map_put_pointer(&plan.by_step, step, bar);
	}
	refine_lose_parts(result, pou);
	read_transitions(&plan, pou);
	schedule(&plan);
	logic_write_aml(&frame, "");
	if (xml_parse(&frame, pou->name, &doc, why))
		return -why->code;

	int err = build(&plan, pou, doc->root, why);
	struct logic_model *model = logic_read(doc);

	if (!err)
		err = refine_iml(logic_top(model)->children.items[0], kind, result, why);
	logic_free(model);
	xml_doc_free(doc);
	return err;
}
