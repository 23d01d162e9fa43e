/* The language of a body, and what each language adds to its POU. */
#include "amlfs/logic/builder.h"
#include "diagram.h"
#include "pou.h"
#include "pou_source.h"

/* The code that `node` itself is. */
static struct pou_code code_at(const struct xml_node *node)
{
	static const struct {
		const char *form, *kind;
		bool is_text;
	} languages[] = {
		{ "ST", "st", true },	 { "IL", "il", true },	{ "SFC", "sfc", false },
		{ "FBD", "fbd", false }, { "LD", "ld", false }, { "LdSection", "ld", false },
		{ "CFC", "cfc", false },
	};
	const char *form = pou_form_of(node);

	for (size_t i = 0; i < COUNT_OF(languages); i++) {
		if (!text_equal(form, languages[i].form))
			continue;

		struct xml_node *inner = xml_child(node, languages[i].form);

		return (struct pou_code){ inner ? inner : (struct xml_node *)node,
					  languages[i].kind, languages[i].is_text };
	}
	return (struct pou_code){ 0 };
}

/*
 * The schema demands one of its languages, so a vendor that keeps the real code in
 * addData writes an empty text beside it.
 */
static bool is_placeholder(struct pou_code code, const struct xml_node *body)
{
	SCOPED(arena) arena = { 0 };

	if (!code.is_text || !pou_child(body, "addData") || diagram_text_in(&arena, code.node))
		return false;
	pou_each(data, pou_child(body, "addData"),
		 "data") if (xml_child(data, "CFC") ||
			     (data->first && text_equal(xml_attr(data, "handleUnknown"),
							"implementation"))) return true;
	return false;
}

static int by_evaluation_order(const void *first, const void *second)
{
	const double a = strtod(text_or(xml_attr(first, "evaluationOrder"), "0"), NULL);
	const double b = strtod(text_or(xml_attr(second, "evaluationOrder"), "0"), NULL);

	return (a > b) - (a < b);
}

static void list_sheet(struct list *sheets, const struct xml_node *node,
		       const struct xml_node *body)
{
	const struct pou_code code = code_at(node);

	if (code.node && !is_placeholder(code, body) && !is_placeholder(code, node))
		list_add(sheets, node);
}

/* The elements with code that `body` is or holds, in the order in which they run. */
static void list_sheets(struct list *sheets, const struct xml_node *body)
{
	if (!body)
		return;
	list_sheet(sheets, body, body);
	if (code_at(body).node)
		return;
	xml_each_child (child, body)
		list_sheet(sheets, child, body);
	list_sheet(sheets, vendor_element(body, "CFC"), body);
	list_sort(sheets, by_evaluation_order);
}

struct pou_code pou_code_of(const struct xml_node *body)
{
	SCOPED(list) sheets = { 0 };

	list_sheets(&sheets, body);
	return code_at(sheets.count ? sheets.items[0] : NULL);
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

/* A chart has no text in which its comments could stand. */
static void add_chart_comments(struct logic_model *model, struct logic_item *pou,
			       const struct diagram *diagram)
{
	list_each (const struct figure, figure, &diagram->figures) {
		if (figure->role == FIGURE_COMMENT)
			logic_add_field(model, pou, "comment", figure->text);
		list_each (const char, note, &figure->notes)
			logic_add_field(model, pou, "comment", note);
	}
}

/* Returns the text that it adds, or NULL for a chart that has no equations. */
static const struct logic_item *add_code(struct logic_model *model, struct logic_item *pou,
					 struct pou_code code)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(diagram) diagram = { 0 };
	bool is_chart = text_equal(code.kind, "sfc");

	if (code.is_text) {
		pou_add_source(&text, code.node);

		struct logic_item *sheet = add_sheet(model, pou, buffer_string(&text), code.node);

		sheet->editor = &pou_source_editor;
		return sheet;
	}
	diagram_read(&diagram, code.node);
	diagram_add_equations(&diagram, &text, !is_chart);
	diagram_add_sequence(model, pou, &diagram);
	diagram_add_blocks(model, pou, &diagram);
	if (is_chart)
		add_chart_comments(model, pou, &diagram);
	return text.size || !is_chart ? add_sheet(model, pou, buffer_string(&text), code.node)
				      : NULL;
}

static void add_documentation(struct logic_model *model, struct logic_item *pou,
			      const struct xml_node *node)
{
	SCOPED(arena) arena = { 0 };

	/* That of the item's own element is its description. */
	if (node != pou->node)
		logic_add_field(model, pou, "comment",
				diagram_text_in(&arena, pou_child(node, "documentation")));
}

static void add_section(struct logic_model *model, struct logic_item *pou,
			const struct logic_item *text, const char *name)
{
	if (text_is_empty(name))
		return;

	SCOPED_STRING line = xasprintf("%s %s", text ? text->name : "chart.txt", name);

	logic_add_field(model, pou, "section", line);
}

void pou_add_body(struct logic_model *model, struct logic_item *pou, const struct xml_node *body)
{
	SCOPED(list) sheets = { 0 };

	list_sheets(&sheets, body);
	add_documentation(model, pou, body);
	list_each (const struct xml_node, sheet, &sheets) {
		add_section(model, pou, add_code(model, pou, code_at(sheet)),
			    text_or(xml_attr(sheet, "name"), xml_attr(body, "WorksheetName")));
		if (sheet != body)
			add_documentation(model, pou, sheet);
	}
}

void pou_fill_routine(struct logic_model *model, struct logic_item *folder,
		      const struct xml_node *body)
{
	logic_add_field(model, folder, "kind", pou_code_of(body).kind);
	pou_add_identity(model, folder);
	pou_add_body(model, folder, body);
}
