#include "diagram.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/base/map.h"
#include "pou.h"
#include "pou_source.h"

struct reader {
	struct diagram *diagram;
	struct map by_local_id, connectors; /* struct figure */
	struct map ports; /* struct pin, by its number, alone and within its network */
	size_t counts[2]; /* of the figures so far: the common ones, and the rare */
};

struct form {
	const char *name;
	enum figure_role role;
	const char *attribute; /* that has the figure's text, unless a child has */
};

static const struct form common_forms[] = {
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

/* Records are named by counting figures. These are counted apart, to keep those names stable. */
static const struct form rare_forms[] = {
	{ "CompareContact", FIGURE_CONTACT, "" },
	{ "InlineST", FIGURE_BLOCK, "" },
	{ "ParallelBranch", FIGURE_WIRE, "" },
	{ "Unconnected", FIGURE_SOURCE, "complexIdentifier" },
	{ "vendorElement", FIGURE_BLOCK, "" },
	{ "note", FIGURE_COMMENT, "" },
};

static const struct form *form_among(const struct form *forms, size_t count, const char *name)
{
	for (size_t i = 0; i < count; i++)
		if (strcasecmp(forms[i].name, name) == 0)
			return &forms[i];
	return NULL;
}

static const struct form *rare_form_named(const char *name)
{
	return form_among(rare_forms, COUNT_OF(rare_forms), name);
}

static const struct form *form_named(const char *name)
{
	const struct form *form = form_among(common_forms, COUNT_OF(common_forms), name);

	return form ? form : rare_form_named(name);
}

static const char *vendor_type_of(struct arena *arena, const struct xml_node *node)
{
	return text_or(diagram_text_in(arena, vendor_element(node, "ElementType")),
		       "vendorElement");
}

static const char *text_of(struct arena *arena, const struct xml_node *node,
			   const struct form *form)
{
	static const char *const holders[] = { "expression", "variable", "content" };
	const char *label = form->role == FIGURE_WIRE ? "label" : "targetNetworkLabel";
	SCOPED(buffer) text = { 0 };

	if (text_equal(form->name, "InlineST"))
		return form->name;
	if (text_equal(form->name, "vendorElement"))
		return vendor_type_of(arena, node);
	if (text_equal(form->name, "CompareContact"))
		return arena_printf(arena, "%s %s %s", text_or(xml_attr(node, "operand1"), "?"),
				    text_or(xml_attr(node, "compareOperator"), "?"),
				    text_or(xml_attr(node, "operand2"), "?"));
	buffer_puts(&text,
		    text_or(xml_attr(node, form->attribute), text_or(xml_attr(node, label), "")));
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
	/* Inline ST has the bare connection points of a contact. */
	if (pou_child(block->node, "ST")) {
		add_pin(reader, block, &block->inputs, block->node)->name = "EN";
		add_pin(reader, block, &block->outputs, block->node)->name = "ENO";
	}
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

static void join(struct pin *output, struct pin *input)
{
	if (!output)
		return;
	list_add(&output->links, input);
	list_add(&input->links, output);
}

static struct figure *new_figure(struct diagram *diagram, enum figure_role role,
				 struct xml_node *node)
{
	struct figure *figure = arena_alloc(&diagram->arena, sizeof(*figure));

	list_add(&diagram->figures, figure);
	figure->role = role;
	figure->node = node;
	return figure;
}

/* A variable that is written on an output stands for a figure of its own, wired there. */
static void add_pin_variable(struct reader *reader, struct pin *output)
{
	struct arena *arena = &reader->diagram->arena;
	const struct figure *owner = output->figure;
	const char *variable = diagram_pin_expression(arena, output->point, "connectionPointOut");
	const char *given =
		owner->role == FIGURE_SOURCE
			? owner->text
			: diagram_pin_expression(arena, output->point, "connectionPointIn");

	if (!variable || text_equal(variable, given))
		return;

	struct figure *sink = new_figure(reader->diagram, FIGURE_SINK, owner->node);

	sink->text = sink->name = variable;
	sink->number = owner->number;
	join(output, add_pin(reader, sink, &sink->inputs, NULL));
	figure_input(sink)->storage = output->storage;
	add_pin(reader, sink, &sink->outputs, NULL);
}

static void add_note(struct arena *arena, struct figure *figure, const char *subject,
		     const struct xml_node *node)
{
	const char *text = diagram_text_in(arena, node);

	if (text)
		list_add(&figure->notes,
			 *subject ? arena_printf(arena, "%s: %s", subject, text) : text);
}

/* Whether its record has a `description`. */
static bool is_described(const struct figure *figure)
{
	return figure->role == FIGURE_BLOCK || figure->role == FIGURE_CONTACT ||
	       figure->role == FIGURE_COIL || figure->role == FIGURE_STEP ||
	       figure->role == FIGURE_TRANSITION;
}

static void add_notes(struct arena *arena, struct figure *figure)
{
	const struct xml_node *node = figure->node;

	/* Its label is read from a network, whose documentation is a figure of its own. */
	if (xml_is(node, "Network") || xml_is(node, "Rung"))
		return;
	if (!is_described(figure))
		add_note(arena, figure, figure->text, pou_child(node, "documentation"));
	if (figure->role != FIGURE_BLOCK)
		return;
	add_note(arena, figure, figure->name, pou_child(node, "alternativeText"));
	xml_each_child (list, node)
		xml_each_child (pin, list) {
			const char *name = text_or(xml_attr(pin, "formalParameter"),
						   xml_attr(pin, "parameterName"));

			if (name && pou_child(pin, "documentation"))
				add_note(arena, figure,
					 arena_printf(arena, "%s.%s", figure->name, name),
					 pou_child(pin, "documentation"));
		}
}

/* CFC counts from 0, which elsewhere means that there is no order. */
static double number_of(const struct xml_node *node)
{
	const char *number = xml_attr(node, "executionOrderId");

	return number ? strtod(number, NULL) + xml_is(node->parent, "CFC") : 0;
}

static void name_figure(struct reader *reader, struct figure *figure, const struct form *form)
{
	struct arena *arena = &reader->diagram->arena;
	const char *id = xml_attr(figure->node, "localId");
	const char *stem = form->role == FIGURE_BLOCK ? figure->text : form->name;
	const size_t count = ++reader->counts[rare_form_named(form->name) != NULL];

	figure->name = xml_attr(figure->node, "instanceName");
	figure->is_instance = !text_is_empty(figure->name);
	if (!figure->is_instance)
		figure->name = id ? arena_printf(arena, "%s_%s", stem, id)
				  : arena_printf(arena, "%s_%zu", stem, count);
}

static struct figure *add_figure(struct reader *reader, struct xml_node *node,
				 const struct form *form)
{
	struct arena *arena = &reader->diagram->arena;
	struct figure *figure = new_figure(reader->diagram, form->role, node);

	figure->text = text_of(arena, node, form);
	figure->number = number_of(node);
	name_figure(reader, figure, form);
	if (form->role == FIGURE_BLOCK) {
		figure->statements = diagram_box_statements(arena, node);
		figure->condition = diagram_text_in(arena, vendor_element(node, "CompareBlock"));
		figure->formula = diagram_text_in(arena, vendor_element(node, "ComputeBlock"));
		add_block_pins(reader, figure);
	} else {
		add_plain_pins(reader, figure);
	}
	if (!text_equal(form->name, "note"))
		add_notes(arena, figure);
	remember_first(&reader->by_local_id, xml_attr(node, "localId"), figure);
	if (text_equal(form->name, "connector"))
		remember_first(&reader->connectors, connector_key(reader, figure), figure);
	list_each (struct pin, output, &figure->outputs) {
		index_ports(reader, output);
		add_pin_variable(reader, output);
	}
	return figure;
}

/* A comment in the place of `node`, with the text of its child `local`. */
static void add_comment(struct reader *reader, struct xml_node *node, const char *local)
{
	const char *text = diagram_text_in(&reader->diagram->arena, pou_child(node, local));

	if (text)
		add_figure(reader, node, form_named("note"))->text = text;
}

/* Such as the title of a network. */
static bool is_vendor_text(const struct xml_node *node)
{
	return xml_is(node, "vendorElement") &&
	       !pou_child(pou_child(node, "inputVariables"), "variable") &&
	       !pou_child(pou_child(node, "outputVariables"), "variable");
}

static void add_figures(struct reader *reader, const struct xml_node *parent)
{
	xml_each_child (node, parent) {
		const struct form *form = form_named(pou_form_of(node));

		if (vendor_element(node, "fbdattributes"))
			continue; /* the settings of CODESYS's editor */
		if (vendor_element(node, "ParallelBranch")) {
			add_figure(reader, node, form_named("ParallelBranch"));
		} else if (is_vendor_text(node)) {
			add_comment(reader, node, "alternativeText");
		} else if (xml_is(node, "error")) {
			add_comment(reader, node, "content");
		} else if (form) {
			add_figure(reader, node, form);
		} else if (xml_is(node, "Network") || xml_is(node, "Rung")) {
			if (!text_is_empty(xml_attr(node, "label")))
				add_figure(reader, node, form_named("label"));
			add_comment(reader, node, "documentation");
			add_figures(reader, node);
		} else {
			add_comment(reader, node, "documentation");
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

static void join_points(struct reader *reader, struct pin *input, const struct xml_node *holder)
{
	pou_each(point, holder, "connectionPointIn") xml_each_child (connection, point)
		join(producer_of(reader, input, connection), input);
}

static void join_inputs(struct reader *reader, const struct figure *figure)
{
	const bool continues = strcasecmp(pou_form_of(figure->node), "continuation") == 0;
	const struct figure *connector =
		continues ? map_get(&reader->connectors, connector_key(reader, figure)) : NULL;

	if (connector)
		join(figure_output(connector), figure_input(figure));
	list_each (struct pin, input, &figure->inputs)
		join_points(reader, input, input->point);
	/* CODESYS lists the ends of parallel branches in its own data. */
	if (figure->role == FIGURE_WIRE)
		pou_each(tree,
			 pou_child(vendor_element(figure->node, "ParallelBranch"), "BranchTrees"),
			 "Tree") join_points(reader, figure_input(figure), tree);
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
		list_release(&figure->notes);
	}
	list_release(&diagram->figures);
	arena_release(&diagram->arena);
}
