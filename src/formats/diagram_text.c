#include "diagram_text.h"

#include "pou.h"

struct xml_node *vendor_element(const struct xml_node *owner, const char *local)
{
	pou_each(data, pou_child(owner, "addData"), "data")
	{
		struct xml_node *element = pou_child(data, local);

		if (element)
			return element;
	}
	return NULL;
}

const char *diagram_text_in(struct arena *arena, const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	if (!node)
		return NULL;
	pou_add_source(&text, node);

	SCOPED_STRING trimmed = text_trimmed(buffer_string(&text));

	return *trimmed ? arena_string(arena, trimmed) : NULL;
}

const char *diagram_pin_expression(struct arena *arena, const struct xml_node *pin,
				   const char *side)
{
	return diagram_text_in(arena, pou_child(pou_child(pin, side), "expression"));
}

const char *diagram_box_statements(struct arena *arena, const struct xml_node *box)
{
	const struct xml_node *code = pou_child(box, "ST");

	if (!code)
		code = vendor_element(box, "STCode");
	return diagram_text_in(arena, code ? code : vendor_element(box, "ExecuteBlock"));
}
