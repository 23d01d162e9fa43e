#include "patch.h"

#include "aml.h"
#include "amlfs/logic/builder.h"
#include "pou.h"

static const struct {
	const char *key, *attribute;
} times[] = {
	{ "start", "startTime" },
	{ "end", "endTime" },
	{ "buffer", "buffer" },
	{ "time", "refTime" },
};

static bool lies_in(const struct xml_node *node, const struct xml_node *top)
{
	while (node && node != top)
		node = node->parent;
	return node;
}

static void patch_source(struct logic_model *model, struct logic_item *sheet)
{
	SCOPED(buffer) text = { 0 };

	pou_add_source(&text, sheet->node);
	logic_set_text(model, sheet, buffer_string(&text));
}

/* Whether every reader shows a condition that is stored so as it is. */
static bool is_plain_condition(const char *text)
{
	return *text && !strpbrk(text, "\n\r\t;") && !strstr(text, "  ") &&
	       !text_starts_with(text, ":=");
}

static bool lies_in_chart(const struct xml_node *node)
{
	for (; node; node = node->parent)
		if (text_equal(pou_form_of(node), "SFC") || text_equal(pou_form_of(node), "IML"))
			return true;
	return false;
}

/* The source text that shows `node`, among the children of `folder`; or NULL. */
static struct logic_item *sheet_of(const struct logic_item *folder, const struct xml_node *node)
{
	list_each (struct logic_item, child, &folder->children)
		if (child->editor == &pou_source_editor && lies_in(node, child->node))
			return child;
	return NULL;
}

/* A condition shows in its transition, and may show as a body under conditions/ too. */
static bool patch_condition(struct logic_model *model, const struct xml_change *change)
{
	struct logic_item *transition = logic_item_around(model, change->node), *sheet = NULL;
	SCOPED_STRING old = text_trimmed(change->value);
	SCOPED_STRING new = text_trimmed(change->node->text);

	if (transition->shape == LOGIC_FOLDER) {
		sheet = sheet_of(transition, change->node);
		if (!sheet)
			return false;
		transition = logic_item_around(model, transition->node->parent);
	}
	if (!text_equal(old, logic_value(transition, "condition")) || !is_plain_condition(new) ||
	    text_equal(old, logic_value(transition, "description")))
		return false;
	logic_set_field(model, transition, "condition", new, NULL);
	if (sheet)
		patch_source(model, sheet);
	return true;
}

static bool patch_text(struct logic_model *model, struct logic_item *item,
		       const struct xml_change *change)
{
	if (!lies_in(change->node, item->node))
		return false;
	if (lies_in_chart(change->node))
		return patch_condition(model, change);
	if (item->editor != &pou_source_editor)
		return false;
	patch_source(model, item);
	return true;
}

static bool changes_initial_of(const struct xml_change *change, const struct logic_item *item)
{
	const struct xml_node *node = change->node;

	if (pou_is(node, "simpleValue"))
		node = node->parent;
	return pou_is(node, "initialValue") &&
	       (node->parent ? node->parent : change->parent) == item->node;
}

static bool patch_initial(struct logic_model *model, struct logic_item *item,
			  const struct xml_change *changes, size_t count)
{
	SCOPED(buffer) value = { 0 };

	for (size_t i = 0; i < count; i++)
		if (!changes_initial_of(&changes[i], item))
			return false;
	if (!logic_value(item, "type"))
		return false;
	pou_add_value(&value, pou_child(item->node, "initialValue"));
	logic_set_field(model, item, "initial", buffer_string(&value), "type");
	return true;
}

static bool is_time(const char *attribute)
{
	for (size_t i = 0; i < COUNT_OF(times); i++)
		if (text_equal(attribute, times[i].attribute))
			return true;
	return false;
}

/* No time comes or goes, so the fields keep their order. */
static bool only_sets_times(const struct xml_change *change, const struct logic_item *item)
{
	if (change->type != XML_CHANGE_ATTRS || change->node != item->node)
		return false;
	xml_each_attr (name, change->value)
		if (is_time(name)
			    ? !*xml_attr_value(name) || text_is_empty(xml_attr(item->node, name))
			    : !text_equal(xml_attr_value(name), xml_attr(item->node, name)))
			return false;
	xml_each_attr (name, item->node->attrs)
		if (!xml_attrs_find(change->value, name))
			return false;
	return true;
}

static bool patch_times(struct logic_model *model, struct logic_item *item,
			const struct xml_change *changes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!only_sets_times(&changes[i], item))
			return false;
	for (size_t i = 0; i < COUNT_OF(times); i++)
		if (logic_value(item, times[i].key))
			logic_set_field(model, item, times[i].key,
					xml_attr(item->node, times[i].attribute), NULL);
	return true;
}

bool patch_item(struct logic_model *model, struct logic_item *item,
		const struct xml_change *changes, size_t count)
{
	if (count == 1 && changes->type == XML_CHANGE_TEXT)
		return patch_text(model, item, changes);
	if (item->editor == &pou_initial_editor)
		return patch_initial(model, item, changes, count);
	return (item->editor == &iml_step_editor || item->editor == &iml_transition_editor) &&
	       patch_times(model, item, changes, count);
}
