#include "diagram.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/base/map.h"
#include "pou.h"

struct reader {
	struct diagram *diagram;
	struct map by_local_id, connectors; /* struct figure */
	struct map ports; /* struct pin, by its number, alone and within its network */
};

static const struct form {
	const char *name;
	enum figure_role role;
	const char *attribute; /* that has the figure's text, unless a child has */
} forms[] = {
	{ "inVariable", FIGURE_SOURCE, "" },
	{ "DataSource", FIGURE_SOURCE, "identifier" },
	{ "outVariable", FIGURE_SINK, "" },
	{ "inOutVariable", FIGURE_SINK, "" },
	{ "DataSink", FIGURE_SINK, "identifier" },
	{ "block", FIGURE_BLOCK, "typeName" },
	{ "leftPowerRail", FIGURE_RAIL, "" },
	{ "contact", FIGURE_CONTACT, "operand" },
	{ "coil", FIGURE_COIL, "operand" },
	{ "connector", FIGURE_WIRE, "name" },
	{ "continuation", FIGURE_WIRE, "name" },
	{ "label", FIGURE_LABEL, "label" },
	{ "jump", FIGURE_JUMP, "label" },
	{ "return", FIGURE_RETURN, "" },
	{ "comment", FIGURE_COMMENT, "" },
	{ "step", FIGURE_STEP, "name" },
	{ "macroStep", FIGURE_STEP, "name" },
	{ "jumpStep", FIGURE_JUMP_STEP, "targetName" },
	{ "transition", FIGURE_TRANSITION, "" },
	{ "selectionDivergence", FIGURE_BRANCH, "" },
	{ "selectionConvergence", FIGURE_BRANCH, "" },
	{ "simultaneousDivergence", FIGURE_BRANCH, "" },
	{ "simultaneousConvergence", FIGURE_BRANCH, "" },
	{ "actionBlock", FIGURE_ACTIONS, "" },
	{ "ActionBlocks", FIGURE_ACTIONS, "" },
};

static const struct form *form_named(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(forms); i++)
		if (strcasecmp(forms[i].name, name) == 0)
			return &forms[i];
	return NULL;
}

static const char *text_of(struct arena *arena, const struct xml_node *node,
			   const struct form *form)
{
	static const char *const holders[] = { "expression", "variable", "content" };
	SCOPED(buffer) text = { 0 };

	buffer_puts(&text, text_or(xml_attr(node, form->attribute),
				   text_or(xml_attr(node, "targetNetworkLabel"), "")));
	for (size_t i = 0; i < COUNT_OF(holders); i++)
		pou_each(holder, node, holders[i]) pou_add_source(&text, holder);

	SCOPED_STRING trimmed = text_trimmed(buffer_string(&text));

	return arena_string(arena, trimmed);
}

/* An in-out variable has each modifier twice, as in "negatedIn" and "negatedOut". */
static void read_modifiers(struct pin *pin, const struct xml_node *node, const char *side)
{
	SCOPED_STRING negated = xasprintf("negated%s", side);
	SCOPED_STRING edge = xasprintf("edge%s", side);
	SCOPED_STRING storage = xasprintf("storage%s", side);

	pin->negated = pou_flag(node, negated);
	pin->edge = xml_attr(node, edge);
	pin->storage = text_or(xml_attr(node, storage), xml_attr(node, "latch"));
	if (!text_equal(pin->edge, "rising") && !text_equal(pin->edge, "falling"))
		pin->edge = NULL;
	if (!text_equal(pin->storage, "set") && !text_equal(pin->storage, "reset"))
		pin->storage = NULL;
}

static struct pin *add_pin(struct reader *reader, struct figure *figure, struct list *side,
			   const struct xml_node *point)
{
	struct pin *pin = arena_alloc(&reader->diagram->arena, sizeof(*pin));

	pin->figure = figure;
	pin->point = point;
	pin->name = text_or(xml_attr(point, "formalParameter"),
			    text_or(xml_attr(point, "parameterName"), ""));
	list_add(side, pin);
	return pin;
}

static void add_block_pins(struct reader *reader, struct figure *block)
{
	pou_each(list, block->node, "inputVariables") xml_each_child (node, list)
		read_modifiers(add_pin(reader, block, &block->inputs, node), node, "");
	pou_each(list, block->node, "outputVariables") xml_each_child (node, list)
		read_modifiers(add_pin(reader, block, &block->outputs, node), node, "");
	pou_each(list, block->node, "inOutVariables") xml_each_child (node, list)
		add_pin(reader, block, &block->outputs, node)
			->through = add_pin(reader, block, &block->inputs, node);
}

static void add_plain_pins(struct reader *reader, struct figure *figure)
{
	const struct xml_node *node = figure->node, *condition = pou_child(node, "condition");
	const struct xml_node *graphical = xml_child(condition, "GraphicalPredicate");
	struct pin *input = add_pin(reader, figure, &figure->inputs, node);
	struct pin *output = add_pin(reader, figure, &figure->outputs, node);

	if (xml_is(node, "inOutVariable")) {
		read_modifiers(input, node, "In");
		read_modifiers(output, node, "Out");
	} else {
		read_modifiers(figure->role == FIGURE_SOURCE || figure->role == FIGURE_CONTACT
				       ? output
				       : input,
			       node, "");
	}
	if (figure->role == FIGURE_TRANSITION)
		add_pin(reader, figure, &figure->inputs, graphical ? graphical : condition);
}

static void remember_first(struct map *map, const char *key, const void *value)
{
	if (key && !map_get(map, key))
		map_put(map, key, value);
}

/* Some tools number the ports of each network afresh. */
static const char *port_key(struct reader *reader, const struct pin *pin, const char *number)
{
	return arena_printf(&reader->diagram->arena, "%p %s",
			    (const void *)pin->figure->node->parent, number);
}

/* Case does not count in an identifier. */
static const char *connector_key(struct reader *reader, const struct figure *wire)
{
	char *key = arena_string(&reader->diagram->arena, wire->text);

	for (char *at = key; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	return key;
}

static void index_ports(struct reader *reader, const struct pin *output)
{
	xml_each_child (point, output->point) {
		const char *number = xml_attr(point, "connectionPointOutId");

		if (!number)
			continue;
		remember_first(&reader->ports, number, output);
		remember_first(&reader->ports, port_key(reader, output, number), output);
	}
}

static void add_figure(struct reader *reader, struct xml_node *node, const struct form *form)
{
	struct diagram *diagram = reader->diagram;
	struct figure *figure = arena_alloc(&diagram->arena, sizeof(*figure));
	const char *id = xml_attr(node, "localId");

	list_add(&diagram->figures, figure);
	figure->role = form->role;
	figure->node = node;
	figure->text = text_of(&diagram->arena, node, form);
	figure->name = xml_attr(node, "instanceName");
	figure->is_instance = !text_is_empty(figure->name);
	figure->number = strtod(text_or(xml_attr(node, "executionOrderId"), "0"), NULL);

	const char *stem = form->role == FIGURE_BLOCK ? figure->text : form->name;

	if (!figure->is_instance)
		figure->name =
			id ? arena_printf(&diagram->arena, "%s_%s", stem, id)
			   : arena_printf(&diagram->arena, "%s_%zu", stem, diagram->figures.count);
	if (form->role == FIGURE_BLOCK)
		add_block_pins(reader, figure);
	else
		add_plain_pins(reader, figure);
	remember_first(&reader->by_local_id, id, figure);
	if (text_equal(form->name, "connector"))
		remember_first(&reader->connectors, connector_key(reader, figure), figure);
	list_each (const struct pin, output, &figure->outputs)
		index_ports(reader, output);
}

static void add_figures(struct reader *reader, const struct xml_node *parent)
{
	xml_each_child (node, parent) {
		const struct form *form = form_named(pou_form_of(node));

		if (form) {
			add_figure(reader, node, form);
		} else if (xml_is(node, "Network") || xml_is(node, "Rung")) {
			if (!text_is_empty(xml_attr(node, "label")))
				add_figure(reader, node, form_named("label"));
			add_figures(reader, node);
		}
	}
}

static struct pin *output_named(const struct figure *figure, const char *name)
{
	list_each (struct pin, output, &figure->outputs)
		if (name && pin_is(output, name))
			return output;
	return figure_result(figure);
}

static struct pin *producer_of(struct reader *reader, const struct pin *input,
			       const struct xml_node *connection)
{
	const char *id = xml_attr(connection, "refLocalId");
	const char *number = xml_attr(connection, "refConnectionPointOutId");
	const struct figure *figure = id ? map_get(&reader->by_local_id, id) : NULL;

	if (figure)
		return output_named(figure, xml_attr(connection, "formalParameter"));
	if (!number)
		return NULL;

	struct pin *near = map_get(&reader->ports, port_key(reader, input, number));

	return near ? near : map_get(&reader->ports, number);
}

static void join(struct pin *output, struct pin *input)
{
	if (!output)
		return;
	list_add(&output->links, input);
	list_add(&input->links, output);
}

static void join_inputs(struct reader *reader, const struct figure *figure)
{
	const bool continues = strcasecmp(pou_form_of(figure->node), "continuation") == 0;
	const struct figure *connector =
		continues ? map_get(&reader->connectors, connector_key(reader, figure)) : NULL;

	if (connector)
		join(figure_output(connector), figure_input(figure));
	list_each (struct pin, input, &figure->inputs)
		pou_each(point, input->point, "connectionPointIn")
			pou_each(connection, point, "connection")
				join(producer_of(reader, input, connection), input);
}

void diagram_read(struct diagram *diagram, const struct xml_node *body)
{
	struct reader reader = { .diagram = diagram };

	add_figures(&reader, body);
	list_each (const struct figure, figure, &diagram->figures)
		join_inputs(&reader, figure);
	map_release(&reader.by_local_id);
	map_release(&reader.connectors);
	map_release(&reader.ports);
}

static void release_pins(struct list *pins)
{
	list_each (struct pin, pin, pins)
		list_release(&pin->links);
	list_release(pins);
}

void diagram_release(struct diagram *diagram)
{
	list_each (struct figure, figure, &diagram->figures) {
		release_pins(&figure->inputs);
		release_pins(&figure->outputs);
	}
	list_release(&diagram->figures);
	arena_release(&diagram->arena);
}
