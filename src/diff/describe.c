#include "amlfs/diff/describe.h"

#include <inttypes.h>

#include "amlfs/base/limits.h"
#include "amlfs/diff/content.h"

const char *describe_place(struct arena *arena, const struct entry *entry)
{
	SCOPED(buffer) path = { 0 };

	if (!entry)
		return ".";
	entry_add_path(&path, entry);
	return arena_string(arena, path.data);
}

const char *describe_path(struct arena *arena, struct tree *tree, const struct xml_node *node)
{
	return describe_place(arena, tree_entry_of(tree, node));
}

const char *describe_reference(struct arena *arena, struct tree *tree, const struct xml_node *node,
			       unsigned slot)
{
	const char *text = reference_text(node, slot);
	struct resolution found = reference_resolve(node, slot);

	if (!*text)
		return NULL;
	if (node->kind != CAEX_LINK && !found.is_mirror)
		return arena_string(arena, text);
	return found.target ? describe_path(arena, tree, found.target)
			    : arena_printf(arena, "?%s", text);
}

struct shown_value describe_value(struct arena *arena, const struct xml_node *attribute)
{
	const struct xml_node *value = caex_child(attribute, CAEX_VALUE);
	const char *unit = xml_attr(attribute, "Unit");
	SCOPED(buffer) text = { 0 };

	if (!value)
		return (struct shown_value){ 0 };
	xml_add_all_text(&text, value);
	return (struct shown_value){ arena_string(arena, buffer_string(&text)),
				     text_is_empty(unit) ? NULL : arena_string(arena, unit) };
}

const char *describe_targets(struct arena *arena, struct tree *tree,
			     const struct xml_node *attribute)
{
	SCOPED(buffer) lines = { 0 };
	unsigned end = reference_slots(attribute);

	if (end <= SLOT_VALUE) {
		const char *text = describe_value(arena, attribute).text;

		return text_is_empty(text) ? NULL : arena_printf(arena, "?%s", text);
	}
	for (unsigned slot = SLOT_VALUE; slot < end; slot++) {
		const struct xml_node *target = reference_target(attribute, slot);

		if (slot > SLOT_VALUE)
			buffer_putc(&lines, '\n');
		buffer_puts(&lines, target ? describe_path(arena, tree, target) : "?");
		if (!target)
			reference_add_text(&lines, attribute, slot);
	}
	return arena_string(arena, lines.data);
}

struct shown_value describe_member(struct arena *arena, struct tree *tree,
				   const struct xml_node *node)
{
	if (node->kind == CAEX_ATTRIBUTE && !caex_master(node))
		return describe_value(arena, node);

	const char *first = describe_reference(arena, tree, node, 0);

	if (node->kind == CAEX_LINK)
		first = arena_printf(arena, "%s <-> %s", text_or(first, "?"),
				     text_or(describe_reference(arena, tree, node, SLOT_B), "?"));
	return (struct shown_value){ first, NULL };
}

const char *describe_size(struct arena *arena, const struct buffer *bytes)
{
	return arena_printf(arena, "%zu bytes, hash %016" PRIx64, bytes->size,
			    hash_bytes(buffer_string(bytes), bytes->size));
}

const char *describe_bytes(struct arena *arena, const struct buffer *bytes)
{
	struct diag why;

	if (bytes->size > MEBIBYTE || xml_check_text(bytes->data, bytes->size, false, &why))
		return describe_size(arena, bytes);
	return arena_string(arena, buffer_string(bytes));
}

static bool could_be_misread(const char *text)
{
	return !*text || strchr("\"( ", *text) || text_ends_with(text, " ") ||
	       strstr(text, " -> ") || strpbrk(text, "\n\r\t");
}

static void add_quoted(struct buffer *out, const char *text)
{
	static const char special[] = "\\\"\n\r\t";

	buffer_putc(out, '"');
	for (; *text; text++) {
		const char *found = strchr(special, *text);

		if (found)
			buffer_printf(out, "\\%c", "\\\"nrt"[found - special]);
		else
			buffer_putc(out, *text);
	}
	buffer_putc(out, '"');
}

void shown_value_add(struct buffer *out, struct shown_value value)
{
	if (value.text && could_be_misread(value.text))
		add_quoted(out, value.text);
	else
		buffer_puts(out, text_or(value.text, "(none)"));
	if (value.text && value.unit)
		buffer_printf(out, " %s", value.unit);
}
