/* PLCopen XML: the steps of a sequential function chart, with their actions and successors. */
#include "amlfs/base/guid.h"
#include "builder.h"
#include "plcopen.h"
#include "plcopen_wiring.h"

struct chart {
	struct logic_model *model;
	const struct wiring *wiring;
};

static bool is_step(const struct xml_node *element)
{
	return xml_is(element, "step") || xml_is(element, "macroStep");
}

static bool lies_between_steps(const struct xml_node *element)
{
	return xml_is(element, "transition") ||
	       text_ends_with(element->name->local, "Divergence") ||
	       text_ends_with(element->name->local, "Convergence");
}

static bool is_initial(const struct xml_node *step)
{
	SCOPED_STRING flag = text_trimmed(text_or(xml_attr(step, "initialStep"), ""));

	return text_equal(flag, "true") || text_equal(flag, "1");
}

static void add_word(struct buffer *out, const char *text)
{
	SCOPED_STRING word = text_trimmed(text_or(text, ""));

	if (out->size && *word)
		buffer_putc(out, ' ');
	buffer_puts(out, word);
}

/* As an action block is drawn: the qualifier, any duration, then the name or the code. */
static void add_action(const struct chart *chart, struct logic_item *step,
		       const struct xml_node *action)
{
	struct plcopen_code code = plcopen_code_of(xml_child(action, "inline"));
	const char *qualifier = xml_attr(action, "qualifier");
	SCOPED(buffer) source = { 0 };
	SCOPED(buffer) line = { 0 };

	if (code.is_text)
		plcopen_add_source(&source, code.node);
	else if (code.node)
		buffer_printf(&source, "(%s)", code.kind);
	add_word(&line, text_is_empty(qualifier) ? "N" : qualifier);
	add_word(&line, xml_attr(action, "duration"));
	add_word(&line, xml_attr(xml_child(action, "reference"), "name"));
	add_word(&line, buffer_string(&source));
	logic_add_field(chart->model, step, "action", buffer_string(&line));
}

static void add_block_actions(const struct chart *chart, struct logic_item *step)
{
	SCOPED(list) neighbours = { 0 };

	wiring_follow(chart->wiring, step->node, NULL, &neighbours);
	list_each (const struct xml_node, block, &neighbours)
		if (xml_is(block, "actionBlock"))
			xml_each_named (action, block, "action")
				add_action(chart, step, action);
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
static void add_codesys_actions(const struct chart *chart, struct logic_item *step)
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

		logic_add_field(chart->model, step, "action", line);
	}
}

static const char *step_name_at(const struct xml_node *element)
{
	if (xml_is(element, "jumpStep"))
		return xml_attr(element, "targetName");
	return is_step(element) ? xml_attr(element, "name") : NULL;
}

static void add_successors(const struct chart *chart, struct logic_item *step)
{
	SCOPED(list) ends = { 0 };
	SCOPED(map) named = { 0 }; /* several branches may jump to one step */

	wiring_follow(chart->wiring, step->node, lies_between_steps, &ends);
	list_each (const struct xml_node, end, &ends) {
		const char *name = step_name_at(end);

		if (name && !map_get(&named, name)) {
			map_put(&named, name, end);
			logic_add_field(chart->model, step, "next", name);
		}
	}
}

static void add_step(const struct chart *chart, struct logic_item *steps, struct xml_node *node)
{
	struct logic_item *step =
		logic_add_item(chart->model, steps, LOGIC_RECORD, xml_attr(node, "name"), node);

	if (is_initial(node))
		logic_add_field(chart->model, step, "initial", "true");
	add_codesys_actions(chart, step);
	add_block_actions(chart, step);
	add_successors(chart, step);
	logic_add_field(chart->model, step, "id", xml_attr(node, "globalId"));
}

void plcopen_add_steps(struct logic_model *model, struct logic_item *pou,
		       const struct xml_node *sfc)
{
	SCOPED(wiring) wiring = { 0 };
	const struct chart chart = { model, &wiring };

	wiring_read(&wiring, sfc);
	xml_each_child (element, sfc) {
		if (!is_step(element))
			continue;
		add_step(&chart, logic_group(model, pou, "steps"), element);
		xml_each_named (inner, xml_child(element, "body"), "SFC")
			plcopen_add_steps(model, pou, inner);
	}
}
