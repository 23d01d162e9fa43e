/* Documentation and plain-text declarations that belong to no item of their own. */
#include "amlfs/logic/builder.h"
#include "pou.h"
#include "remainder.h"

struct notes {
	struct logic_model *model;
	struct map items;	 /* by node */
	struct map declarations; /* the folder of that name, by the folder that has it */
};

static void notes_release(struct notes *notes)
{
	map_release(&notes->items);
	map_release(&notes->declarations);
}

void remainder_index(struct map *items, const struct logic_item *item)
{
	if (item->node)
		map_put_pointer(items, item->node, item);
	list_each (const struct logic_item, child, &item->children)
		if (child->node != item->node || child->shape != LOGIC_TEXT)
			remainder_index(items, child);
}

bool remainder_is_header_or_layout(const struct xml_node *node)
{
	static const char *const names[] = { "fileHeader", "contentHeader", "WriterHeader",
					     "position",   "relPosition",   "size" };

	for (size_t i = 0; i < COUNT_OF(names); i++)
		if (pou_is(node, names[i]))
			return true;
	return false;
}

static const char *name_of(const struct xml_node *node)
{
	const struct xml_node *name = xml_child(node, "Name");

	return text_or(xml_attr(node, "name"), name ? name->text : node->name->local);
}

static void add_comment(struct logic_model *model, struct logic_item *item,
			const struct xml_node *documentation)
{
	const struct xml_node *subject = documentation->parent;
	SCOPED_STRING text = pou_text_of(documentation);

	/* The readers of items and of bodies have shown their own. */
	if (subject == item->node || xml_is(subject, "body") || pou_code_of(subject).node || !*text)
		return;
	if (xml_is(subject, "interface") && subject->parent == item->node)
		logic_add_field(model, item, "description", text);
	else
		pou_add_labelled(model, item, "comment", name_of(subject), text);
}

static bool has_text(const struct logic_item *folder, const char *text)
{
	list_each (const struct logic_item, child, &folder->children)
		if (child->shape == LOGIC_TEXT && text_equal(child->text, text))
			return true;
	return false;
}

static void add_declaration(struct notes *notes, struct logic_item *folder, struct xml_node *node)
{
	const struct xml_node *subject = node->parent;
	SCOPED(buffer) text = { 0 };

	pou_add_source(&text, node);
	while (folder->shape != LOGIC_FOLDER || !folder->node)
		folder = folder->parent;
	/* TwinCAT repeats the declarations of a POU. */
	if (!text.size || (folder->parent && has_text(folder, buffer_string(&text))))
		return;
	while (xml_is(subject, "data") || xml_is(subject, "addData"))
		subject = subject->parent;
	if (!map_get_pointer(&notes->declarations, folder))
		map_put_pointer(&notes->declarations, folder,
				logic_group(notes->model, folder, "declarations"));

	SCOPED_STRING name = xasprintf("%s.st", name_of(subject));

	logic_add_text(notes->model, map_get_pointer(&notes->declarations, folder), name,
		       buffer_string(&text), node);
}

static void visit(struct notes *notes, struct logic_item *around, struct xml_node *node)
{
	struct logic_item *own = map_get_pointer(&notes->items, node);

	if ((own && own->shape == LOGIC_TEXT) || pou_code_of(node).node == node ||
	    remainder_is_header_or_layout(node) || xml_is(node, POU_REPEATED_LISTS))
		return;
	if (pou_is(node, "documentation"))
		add_comment(notes->model, around, node);
	else if (xml_is(node, "InterfaceAsPlainText"))
		add_declaration(notes, around, node);
	else
		xml_each_child (child, node)
			visit(notes, own ? own : around, child);
}

void remainder_add_notes(struct logic_model *model)
{
	struct logic_item *top = logic_top(model);
	SCOPED(notes) notes = { .model = model };

	remainder_index(&notes.items, top);
	visit(&notes, top, top->node);
}
