/* A sequential function chart: its steps with their actions, and its transitions. */

#include "amlfs/base/guid.h"
#include "amlfs/base/map.h"
#include "amlfs/logic/builder.h"
#include "diagram.h"
#include "pou.h"
#include "pou_source.h"

/* The attribute in which CODESYS and TwinCAT keep the name of an element. */
#define CODESYS_NAME "38391c6d-6d4a-42f8-8ee7-9f45e5adafa8"

struct sequence {
	struct logic_model *model;
	struct logic_item *pou;
	struct map *shown; /* the action blocks that belong to a step */
};

enum way {
	BACKWARDS,
	FORWARDS,
	PAST_TRANSITIONS
};

/*
 * Append what `start` leads to or comes from, beyond wires and branches:
 * nearest first, each once.
 */
static void follow(const struct figure *start, enum way way, struct list *ends)
{
	SCOPED(list) pending = { 0 };
	SCOPED(map) seen = { 0 };

	list_add(&pending, start);
	list_each (const struct figure, figure, &pending) {
		const struct pin *pin =
			way == BACKWARDS ? figure_input(figure) : figure_output(figure);

		list_each (const struct pin, link, &pin->links) {
			enum figure_role role = link->figure->role;
			bool passes = role == FIGURE_WIRE || role == FIGURE_BRANCH ||
				      (role == FIGURE_TRANSITION && way == PAST_TRANSITIONS &&
				       link == figure_input(link->figure));

			if (map_add_pointer(&seen, link->figure))
				list_add(passes ? &pending : ends, link->figure);
		}
	}
}

/* The nodes of the steps and jumps that lie that way. Several branches may jump to one step. */
static void find_steps(const struct figure *start, enum way way, struct list *steps)
{
	SCOPED(list) ends = { 0 };
	SCOPED(map) named = { 0 };

	follow(start, way, &ends);
	list_each (const struct figure, end, &ends) {
		const struct figure *namesake = map_get(&named, end->text);

		if (end->role != FIGURE_STEP && end->role != FIGURE_JUMP_STEP)
			continue;
		if (namesake && (namesake->role != FIGURE_STEP || end->role != FIGURE_STEP))
			continue;
		map_put(&named, end->text, end);
		list_add(steps, end->node);
	}
}

static char *name_of(const struct xml_node *step)
{
	const char *name = text_or(xml_attr(step, "targetName"), xml_attr(step, "name"));

	return text_trimmed(text_or(name, text_or(xml_attr(step, "uuid"), "")));
}

void pou_add_steps(struct logic_model *model, struct logic_item *item, const char *key,
		   const struct list *steps)
{
	list_each (const struct xml_node, step, steps) {
		SCOPED_STRING name = name_of(step);

		logic_add_reference(model, item, key, name, step);
	}
}

static void add_word(struct buffer *out, const char *text)
{
	SCOPED_STRING word = text_trimmed(text_or(text, ""));

	if (out->size && *word)
		buffer_putc(out, ' ');
	buffer_puts(out, word);
}

/* Code that is written in place gets a folder in `group`. Append its text, or else that name. */
static void add_inline(const struct sequence *sequence, struct buffer *line, const char *group,
		       const char *name, struct xml_node *body)
{
	struct pou_code code = pou_code_of(body);
	SCOPED(buffer) source = { 0 };

	if (!code.node)
		return;
	pou_fill_routine(sequence->model,
			 logic_add_part(sequence->model,
					logic_group(sequence->model, sequence->pou, group),
					LOGIC_FOLDER, name, body),
			 body);
	if (code.is_text)
		pou_add_source(&source, code.node);
	add_word(line, code.is_text ? buffer_string(&source) : name);
}

/* Add "SUBJECT: TEXT" to the fields of the POU, if there is a text. */
static void add_remark(const struct sequence *sequence, const char *key, const char *subject,
		       const char *text)
{
	if (text_is_empty(text))
		return;

	SCOPED_STRING line = xasprintf("%s: %s", subject, text);

	logic_add_field(sequence->model, sequence->pou, key, line);
}

/* As an action block is drawn: the qualifier, any duration, then the name or the code. */
static void add_action(const struct sequence *sequence, struct logic_item *step,
		       const struct xml_node *action, unsigned number)
{
	const struct xml_node *own = xml_child(action, "ActionQualifier");
	const char *qualifier = xml_attr(own ? own : action, "qualifier");
	SCOPED_STRING name = xasprintf("%s-%u", step->name, number);
	SCOPED(buffer) line = { 0 };
	SCOPED(arena) arena = { 0 };

	add_word(&line, text_is_empty(qualifier) ? "N" : qualifier);
	add_word(&line, text_or(xml_attr(own, "duration"), xml_attr(action, "duration")));
	add_word(&line, xml_attr(pou_child(action, "reference"), "name"));
	add_word(&line, diagram_text_in(&arena, xml_child(action, "ReferenceName")));
	add_word(&line, diagram_text_in(&arena, xml_child(action, "ComplexOperand")));
	add_inline(sequence, &line, "actions", name, pou_child(action, "inline"));
	logic_add_field(sequence->model, step, "action", buffer_string(&line));
	add_remark(sequence, "indicator", name, xml_attr(action, "indicator"));
	add_remark(sequence, "comment", name,
		   diagram_text_in(&arena, pou_child(action, "documentation")));
}

static void add_actions(const struct sequence *sequence, struct logic_item *owner,
			const struct figure *block, unsigned *count)
{
	xml_each_child (action, block->node)
		if (xml_is(action, "action") || xml_is(action, "ActionBlock"))
			add_action(sequence, owner, action, ++*count);
}

/* An action block that a contact or a block drives, or nothing does. */
static void add_loose_actions(const struct sequence *sequence, const struct figure *block)
{
	struct logic_model *model = sequence->model;
	struct logic_item *item = logic_add_part(model, logic_group(model, sequence->pou, "blocks"),
						 LOGIC_RECORD, block->name, block->node);
	unsigned count = 0;

	logic_add_field(model, item, "type", "actionBlock");
	logic_add_field(model, item, "input", figure_input(block)->term.text);
	add_actions(sequence, item, block, &count);
}

static void add_block_actions(const struct sequence *sequence, struct logic_item *step,
			      const struct figure *figure)
{
	SCOPED(list) neighbours = { 0 };
	unsigned count = 0;

	follow(figure, FORWARDS, &neighbours);
	list_each (const struct figure, block, &neighbours) {
		map_add_pointer(sequence->shown, block);
		add_actions(sequence, step, block, &count);
	}
}

static const char *codesys_attribute(const struct xml_node *step, const char *guid)
{
	xml_each_named (data, xml_child(step, "addData"), "data")
		xml_each_named (attribute, xml_child(data, "attributes"), "attribute")
			if (id_equal(xml_attr(attribute, "guid"), guid))
				return attribute->text;
	return NULL;
}

/* CODESYS and TwinCAT name a step's entry, main and exit action in addData, each by a GUID. */
static void add_codesys_actions(const struct sequence *sequence, struct logic_item *step)
{
	static const struct {
		const char *guid, *qualifier;
	} slots[] = {
		{ "a6b08bd8-b696-47e3-9cbf-7408b61c9ff8", "P1" },
		{ "700a583f-b4d4-43e4-8c14-629c7cd3bec8", "N" },
		{ "a2621e18-7de3-4ea6-ae6d-89e9e0b7befd", "P0" },
	};

	for (size_t i = 0; i < COUNT_OF(slots); i++) {
		const char *name = codesys_attribute(step->node, slots[i].guid);

		if (text_is_empty(name))
			continue;

		SCOPED_STRING line = xasprintf("%s %s", slots[i].qualifier, name);

		logic_add_field(sequence->model, step, "action", line);
	}
}

static void add_codesys_remarks(const struct sequence *sequence, const struct logic_item *item)
{
	static const struct {
		const char *guid, *key;
	} remarks[] = {
		{ "7d894980-aeea-405c-a0f6-e2b26429c58f", "comment" },
		{ "cacf1a68-236e-47c2-b7b1-1cf9199718cb", "min-time" },
		{ "b693554c-1b01-4a8d-afde-9e3a46f7465d", "max-time" },
	};

	for (size_t i = 0; i < COUNT_OF(remarks); i++)
		add_remark(sequence, remarks[i].key, item->name,
			   codesys_attribute(item->node, remarks[i].guid));
}

static void add_step(const struct sequence *sequence, const struct figure *figure)
{
	struct logic_model *model = sequence->model;
	struct logic_item *step = logic_add_item(model, logic_group(model, sequence->pou, "steps"),
						 LOGIC_RECORD, figure->text, figure->node);
	SCOPED(list) next = { 0 };

	if (pou_flag(figure->node, "initialStep"))
		logic_add_field(model, step, "initial", "true");
	add_codesys_actions(sequence, step);
	add_block_actions(sequence, step, figure);
	find_steps(figure, PAST_TRANSITIONS, &next);
	pou_add_steps(model, step, "next", &next);
	pou_add_identity(model, step);
	add_codesys_remarks(sequence, step);
	/* A macro step has a chart of its own. */
	pou_add_body(model, sequence->pou, xml_child(figure->node, "body"));
}

/* In ST, a condition may be written as ":= expression;". */
static char *bare_condition(struct buffer *text)
{
	if (text_ends_with(buffer_string(text), ";"))
		buffer_resize(text, text->size - 1);
	return text_trimmed(buffer_string(text) +
			    (text_starts_with(buffer_string(text), ":=") ? 2 : 0));
}

static void add_condition(const struct sequence *sequence, struct logic_item *item,
			  const struct figure *transition)
{
	const struct xml_node *condition = pou_child(transition->node, "condition");
	const struct pin *wired = transition->inputs.items[1];
	SCOPED(buffer) text = { 0 };
	SCOPED(arena) arena = { 0 };

	add_word(&text, wired->term.text);
	add_word(&text, xml_attr(pou_child(condition, "reference"), "name"));
	add_inline(sequence, &text, "conditions", item->name, xml_child(condition, "inline"));
	add_inline(sequence, &text, "conditions", item->name,
		   xml_child(condition, "TextualPredicate"));

	SCOPED_STRING bare = bare_condition(&text);
	const struct pin sense = { .negated = pou_flag(condition, "negated") };

	if (*bare)
		logic_add_field(sequence->model, item, "condition",
				term_modified(&arena, term_of(bare), &sense).text);
}

static void add_joined(struct buffer *out, const struct list *steps)
{
	for (size_t i = 0; i < steps->count; i++) {
		SCOPED_STRING name = name_of(steps->items[i]);

		buffer_printf(out, "%s%s", i ? "+" : "", name);
	}
	if (!steps->count)
		buffer_puts(out, "none");
}

struct logic_item *pou_add_transition(struct logic_model *model, struct logic_item *pou,
				      struct xml_node *node, const struct list *from,
				      const struct list *to)
{
	SCOPED(buffer) name = { 0 };

	add_joined(&name, from);
	buffer_putc(&name, '-');
	add_joined(&name, to);

	struct logic_item *item = logic_add_part(model, logic_group(model, pou, "transitions"),
						 LOGIC_RECORD, name.data, node);

	pou_add_steps(model, item, "from", from);
	pou_add_steps(model, item, "to", to);
	return item;
}

static void add_transition(const struct sequence *sequence, const struct figure *figure)
{
	struct logic_model *model = sequence->model;
	SCOPED(list) from = { 0 };
	SCOPED(list) to = { 0 };

	find_steps(figure, BACKWARDS, &from);
	find_steps(figure, FORWARDS, &to);

	struct logic_item *item =
		pou_add_transition(model, sequence->pou, figure->node, &from, &to);

	add_condition(sequence, item, figure);
	logic_add_field(model, item, "priority", xml_attr(figure->node, "priority"));
	pou_add_identity(model, item);
	add_codesys_remarks(sequence, item);
}

void diagram_add_sequence(struct logic_model *model, struct logic_item *pou,
			  const struct diagram *diagram)
{
	SCOPED(map) shown = { 0 };
	const struct sequence sequence = { model, pou, &shown };

	list_each (const struct figure, figure, &diagram->figures)
		if (figure->role == FIGURE_STEP)
			add_step(&sequence, figure);
	list_each (const struct figure, figure, &diagram->figures) {
		if (figure->role == FIGURE_TRANSITION)
			add_transition(&sequence, figure);
		else if (figure->role == FIGURE_BRANCH)
			logic_add_field(model, pou, "branch",
					codesys_attribute(figure->node, CODESYS_NAME));
		else if (figure->role == FIGURE_ACTIONS && !map_get_pointer(&shown, figure))
			add_loose_actions(&sequence, figure);
	}
}
