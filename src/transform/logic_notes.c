/* What a conversion of logic reports. */
#include "refining.h"

static void add_path(struct buffer *out, const struct logic_item *item)
{
	if (item->parent && item->parent->parent) {
		add_path(out, item->parent);
		buffer_putc(out, '/');
	}
	buffer_puts(out, item->name);
}

void refine_note(struct list *notes, const struct logic_item *item, const char *format, ...)
{
	const struct logic_item *holder = item;
	SCOPED(buffer) line = { 0 };
	va_list arguments;

	while (!holder->node)
		holder = holder->parent;

	const struct document *document = xml_owner(holder->node)->user;

	if (document)
		buffer_printf(&line, "%s:%u: ", document->part->label, xml_line(holder->node));
	add_path(&line, item);
	buffer_puts(&line, ": ");
	va_start(arguments, format);
	buffer_vprintf(&line, format, arguments);
	va_end(arguments);
	list_add(notes, buffer_detach(&line));
}

void refine_lose_fields(struct refined *result, const struct logic_item *item,
			const char *const *keys)
{
	for (; *keys; keys++)
		logic_each_value (field, item, *keys)
			refine_note(&result->losses, item, "%s = %s", field->key, field->value);
}

void refine_lose_parts(struct refined *result, const struct logic_item *pou)
{
	static const char *const kept[] = { "steps", "transitions", "chart.txt" };

	refine_lose_fields(
		result, pou,
		(const char *const[]){ "returns", "extends", "implements", "unread", NULL });
	list_each (const struct logic_item, child, &pou->children) {
		if (text_is_among(child->name, kept, COUNT_OF(kept)))
			continue;
		if (!child->children.count)
			refine_note(&result->losses, child, "all of it");
		/* A condition without a name is judged with its transition. */
		list_each (const struct logic_item, part, &child->children)
			if (!text_equal(child->name, "conditions") ||
			    !text_is_empty(xml_attr(part->node, "name")))
				refine_note(&result->losses, part, "all of it");
	}
}

void refined_release(struct refined *result)
{
	buffer_release(&result->content);
	list_free_items(&result->losses);
	list_free_items(&result->warnings);
}
