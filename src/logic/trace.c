#include "amlfs/logic/trace.h"

#include "amlfs/base/list_map.h"

struct tracer {
	struct logic_trace *trace;
	const struct logic_names *names;
	const struct logic_item *place;
};

/* The uses in one item come in a row, so a repeat is the last in its list. */
static void note(const struct tracer *tracer, struct map *users, const struct logic_item *variable)
{
	const struct list *known = map_get_pointer(users, variable);

	if (!known || known->items[known->count - 1] != tracer->place)
		list_map_add(users, (uintptr_t)variable, tracer->place);
}

static void note_path(const struct tracer *tracer, struct map *users, const struct list *meanings)
{
	list_each (const struct logic_item, item, meanings) {
		if (!logic_is_variable(item))
			continue;

		const struct logic_item *global = logic_global_of(tracer->names, item);

		note(tracer, users, item);
		if (global)
			note(tracer, users, global);
	}
}

static const struct logic_item *meaning_of(const struct tracer *tracer, const struct st_use *use)
{
	SCOPED(list) meanings = { 0 };

	logic_resolve(tracer->names, tracer->place, use, &meanings);
	return meanings.items[meanings.count - 1];
}

static bool has_direction(const struct logic_item *variable, const char *direction)
{
	return variable && text_equal(logic_value(variable, "direction"), direction);
}

/* The parameter that takes an argument, or NULL. */
static const struct logic_item *parameter_for(const struct tracer *tracer, const struct st_use *use)
{
	if (use->formal)
		return meaning_of(tracer, use->formal);

	const struct logic_item *called = meaning_of(tracer, use->passed_to);
	size_t position = 0;

	if (logic_is_variable(called))
		called = logic_type_named(tracer->names, called, logic_value(called, "type"));
	if (!called)
		return NULL;
	list_each (const struct logic_item, variable, logic_parts(called, "variables"))
		if ((has_direction(variable, "in") || has_direction(variable, "inout")) &&
		    position++ == use->position)
			return variable;
	return NULL;
}

static void trace_use(const struct tracer *tracer, const struct st_use *use)
{
	struct logic_trace *trace = tracer->trace;
	SCOPED(list) meanings = { 0 };

	logic_resolve(tracer->names, tracer->place, use, &meanings);
	note_path(tracer, use->role == ST_READ ? &trace->readers : &trace->writers, &meanings);
	if (use->passed_to && has_direction(parameter_for(tracer, use), "inout"))
		note_path(tracer, &trace->writers, &meanings);
}

static void trace_code(void *context, const struct logic_code *code)
{
	struct tracer *tracer = context;
	SCOPED(st_text) parsed = { 0 };

	if (code->form == ST_DECLARATIONS)
		return;
	tracer->place = code->item;
	st_parse(&parsed, code->text, code->form);
	list_each (const struct st_use, use, &parsed.uses)
		trace_use(tracer, use);
}

void logic_trace_fill(struct logic_trace *trace, const struct logic_names *names,
		      const struct logic_item *top)
{
	logic_each_code(top, trace_code, &(struct tracer){ .trace = trace, .names = names });
}

void logic_trace_release(struct logic_trace *trace)
{
	list_map_release(&trace->writers);
	list_map_release(&trace->readers);
}

char *logic_syntax_error(const struct logic_code *code)
{
	SCOPED(st_text) parsed = { 0 };

	if (!code->is_source)
		return NULL;
	st_parse(&parsed, code->text, code->form);
	return parsed.error && !parsed.is_uncertain
		       ? xasprintf("line %u: %s", parsed.error_line, parsed.error)
		       : NULL;
}

char *logic_syntax_broken_by(const struct logic_item *item, const char *text)
{
	struct logic_item changed = *item;
	struct logic_code before, after;

	changed.text = text;
	if (!logic_code_of(item, &before) || !logic_code_of(&changed, &after))
		return NULL;

	SCOPED_STRING old_error = logic_syntax_error(&before);

	return old_error ? NULL : logic_syntax_error(&after);
}
