/* The language of a body, and what each language adds to its POU. */
#include "amlfs/logic/builder.h"
#include "diagram.h"
#include "pou.h"

/* The code that `node` itself is. */
static struct pou_code code_at(const struct xml_node *node)
{
	static const struct {
		const char *form, *kind;
		bool is_text;
	} languages[] = {
		{ "ST", "st", true },	 { "IL", "il", true },	{ "SFC", "sfc", false },
		{ "FBD", "fbd", false }, { "LD", "ld", false },
	};

	for (size_t i = 0; i < COUNT_OF(languages); i++) {
		if (!text_equal(pou_form_of(node), languages[i].form))
			continue;

		struct xml_node *inner = xml_child(node, languages[i].form);

		return (struct pou_code){ inner ? inner : (struct xml_node *)node,
					  languages[i].kind, languages[i].is_text };
	}
	return (struct pou_code){ 0 };
}

struct pou_code pou_code_of(const struct xml_node *body)
{
	struct pou_code code = code_at(body);

	for (const struct xml_node *child = body ? body->first : NULL; child && !code.node;
	     child = child->next)
		code = code_at(child);
	return code;
}

/* A POU may have several bodies, one a worksheet: body.st, body-2.st and so on. */
static struct logic_item *add_sheet(struct logic_model *model, struct logic_item *pou,
				    const char *text, struct xml_node *node)
{
	unsigned number = 1;

	list_each (const struct logic_item, child, &pou->children)
		number += child->shape == LOGIC_TEXT && text_starts_with(child->name, "body");

	SCOPED_STRING name = number > 1 ? xasprintf("body-%u.st", number) : xasprintf("body.st");

	return logic_add_text(model, pou, name, text, node);
}

static void add_code(struct logic_model *model, struct logic_item *pou, struct pou_code code)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(diagram) diagram = { 0 };
	bool is_chart = text_equal(code.kind, "sfc");

	if (!code.node)
		return;
	if (code.is_text) {
		pou_add_source(&text, code.node);
		add_sheet(model, pou, buffer_string(&text), code.node)->editor = &pou_source_editor;
		return;
	}
	diagram_read(&diagram, code.node);
	diagram_add_equations(&diagram, &text, !is_chart);
	diagram_add_sequence(model, pou, &diagram);
	diagram_add_blocks(model, pou, &diagram);
	if (text.size || !is_chart)
		add_sheet(model, pou, buffer_string(&text), code.node);
}

void pou_add_body(struct logic_model *model, struct logic_item *pou, const struct xml_node *body)
{
	if (code_at(body).node)
		add_code(model, pou, code_at(body));
	else if (body)
		xml_each_child (child, body)
			add_code(model, pou, code_at(child));
}

void pou_fill_routine(struct logic_model *model, struct logic_item *folder,
		      const struct xml_node *body)
{
	logic_add_field(model, folder, "kind", pou_code_of(body).kind);
	pou_add_identity(model, folder);
	pou_add_body(model, folder, body);
}
