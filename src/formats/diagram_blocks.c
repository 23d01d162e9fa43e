/* The blocks, contacts and coils of a diagram as records. */
#include "amlfs/logic/builder.h"
#include "diagram.h"
#include "pou.h"

static void add_input(struct logic_model *model, struct logic_item *item, const struct pin *input)
{
	SCOPED(buffer) line = { 0 };

	buffer_puts(&line, input->name);
	if (input->term.text)
		buffer_printf(&line, "%s%s", line.size ? " := " : "", input->term.text);
	logic_add_field(model, item, "input", buffer_string(&line));
}

/* With what it is wired to: a variable, another block's input, or some other figure. */
static void add_output(struct logic_model *model, struct logic_item *item, const struct pin *output)
{
	SCOPED(buffer) line = { 0 };
	const char *separator = *output->name ? " => " : "";

	buffer_puts(&line, output->name);
	list_each (const struct pin, input, &output->links) {
		const struct figure *user = input->figure;

		buffer_printf(&line, "%s%s%s%s", separator,
			      user->role == FIGURE_SINK ? user->text : user->name,
			      *input->name ? "." : "", input->name);
		separator = ", ";
	}
	logic_add_field(model, item, "output", buffer_string(&line));
}

static void add_modifier(struct logic_model *model, struct logic_item *item, const char *name,
			 const struct pin *pin)
{
	const char *const words[] = { pin->negated ? "negated" : NULL, pin->edge, pin->storage };

	for (size_t i = 0; i < COUNT_OF(words); i++) {
		if (!words[i])
			continue;

		SCOPED_STRING line = xasprintf("%s%s%s", words[i], *name ? " " : "", name);

		logic_add_field(model, item, "modifier", line);
	}
}

/* Those of a block's pins, and of the variables that it writes. */
static void add_modifiers(struct logic_model *model, struct logic_item *item,
			  const struct figure *block)
{
	list_each (const struct pin, input, &block->inputs)
		add_modifier(model, item, input->name, input);
	list_each (const struct pin, output, &block->outputs) {
		add_modifier(model, item, output->name, output);
		list_each (const struct pin, input, &output->links)
			if (input->figure->role == FIGURE_SINK && input->point)
				add_modifier(model, item, input->figure->text, input);
	}
}

static void add_ladder_fields(struct logic_model *model, struct logic_item *item,
			      const struct figure *figure)
{
	bool is_coil = figure->role == FIGURE_COIL;
	const struct pin *pin = is_coil ? figure_input(figure) : figure_output(figure);

	logic_add_field(model, item, "type", is_coil ? "coil" : "contact");
	logic_add_field(model, item, "variable", figure->text);
	logic_add_field(model, item, "negated", pin->negated ? "true" : NULL);
	logic_add_field(model, item, "edge", pin->edge);
	logic_add_field(model, item, "storage", pin->storage);
}

void diagram_add_blocks(struct logic_model *model, struct logic_item *pou,
			const struct diagram *diagram)
{
	list_each (const struct figure, figure, &diagram->figures) {
		if (figure->role != FIGURE_BLOCK && figure->role != FIGURE_CONTACT &&
		    figure->role != FIGURE_COIL)
			continue;

		struct logic_item *item = logic_add_part(model, logic_group(model, pou, "blocks"),
							 LOGIC_RECORD, figure->name, figure->node);

		if (figure->role == FIGURE_BLOCK)
			logic_add_field(model, item, "type", figure->text);
		else
			add_ladder_fields(model, item, figure);
		list_each (const struct pin, input, &figure->inputs)
			add_input(model, item, input);
		list_each (const struct pin, output, &figure->outputs)
			add_output(model, item, output);
		if (figure->role == FIGURE_BLOCK)
			add_modifiers(model, item, figure);
		pou_add_identity(model, item);
	}
}
