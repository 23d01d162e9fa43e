/* What a class says, apart from its IDs, its order and how its references are spelled. */
#include <inttypes.h>

#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/path.h"
#include "amlfs/xml/write.h"
#include "importing.h"

static bool is_role(const struct xml_node *node)
{
	return node->kind == CAEX_ROLE || node->kind == CAEX_SUPPORTED_ROLE;
}

static void add_path(struct buffer *out, const struct xml_node *node, bool with_kinds)
{
	if (node->parent && node->parent->kind != CAEX_FILE) {
		add_path(out, node->parent, with_kinds);
		buffer_putc(out, '/');
	}
	if (with_kinds)
		buffer_printf(out, "%u:", node->kind);
	buffer_puts(out, text_or(xml_attr(node, "Name"), node->name->local));
	if (is_role(node))
		buffer_printf(out, "(%s)", text_after_last(reference_text(node, SLOT_CLASS), '/'));
}

char *member_key(const struct xml_node *node)
{
	struct buffer key = { 0 };

	add_path(&key, node, true);
	return buffer_detach(&key);
}

static void add_reference(struct buffer *out, const struct xml_node *node, unsigned slot)
{
	const struct xml_node *target = reference_target(node, slot);
	SCOPED(buffer) text = { 0 };
	SCOPED(path) path = { 0 };

	if (target) {
		add_path(out, target, false);
		return;
	}
	reference_add_text(&text, node, slot);
	path_parse(&path, buffer_string(&text), "/");
	path_format(out, NULL, &path.parts, '/', "");
}

/* A file counts by its content, since an import may have had to give it another path. */
static bool add_file(struct buffer *out, struct xml_node *attribute)
{
	struct file_reference reference = file_reference_at(attribute);
	SCOPED(buffer) content = { 0 };
	struct diag why;

	if (!reference.target || reference.target->outside ||
	    project_read_part(reference.from->project, reference.target, &content, &why))
		return false;
	buffer_printf(out, "a file of %zu bytes with the checksum %016" PRIx64 "%s", content.size,
		      hash_bytes(buffer_string(&content), content.size),
		      text_or(strchr(reference.text, '#'), ""));
	return true;
}

static void add_text(struct buffer *out, const struct xml_node *node)
{
	const struct xml_node *holder = node->kind == CAEX_VALUE ? node->parent : node;
	unsigned end = reference_slots(holder);

	if (node->kind == CAEX_VALUE && add_file(out, node->parent))
		return;
	if (end <= SLOT_VALUE)
		buffer_puts(out, node->text);
	for (unsigned slot = SLOT_VALUE; slot < end; slot++) {
		buffer_puts(out, slot > SLOT_VALUE ? " " : "");
		add_reference(out, holder, slot);
	}
}

static char *attr_fact(const struct xml_node *node, const char *name)
{
	SCOPED(buffer) value = { 0 };
	unsigned slot = 0, count = reference_count(node->kind);

	while (slot < count && !text_equal(name, reference_attr(node->kind, slot)))
		slot++;
	if (slot < count)
		add_reference(&value, node, slot);
	else
		buffer_puts(&value, xml_attr_value(name));
	return xasprintf(" %s=\"%s\"", name, buffer_string(&value));
}

static void add_attrs(struct buffer *out, const struct xml_node *node)
{
	struct list attrs = { 0 };

	xml_each_attr (name, node->attrs)
		if (!xml_attr_is_declaration(name) && !text_equal(name, "ID") &&
		    !text_equal(name, "Name") && *xml_attr_value(name))
			list_add(&attrs, attr_fact(node, name));
	list_sort(&attrs, text_order);
	list_each (const char, attr, &attrs)
		buffer_puts(out, attr);
	list_free_items(&attrs);
}

static void collect(const struct xml_node *node, struct list *facts)
{
	enum caex_content content = caex_rules[node->kind].content;
	bool is_opaque = !node->kind || content == CAEX_HOLDS_ANYTHING ||
			 (content != CAEX_HOLDS_ELEMENTS && node->first);
	struct buffer fact = { 0 };

	add_path(&fact, node, false);
	buffer_putc(&fact, ':');
	if (is_opaque) {
		buffer_putc(&fact, ' ');
		xml_write_line(&fact, node, class_around(node)->name->uri);
	} else if (content == CAEX_HOLDS_ELEMENTS || content == CAEX_HOLDS_NOTHING) {
		buffer_printf(&fact, " %s", caex_rules[node->kind].noun);
		add_attrs(&fact, node);
	} else {
		add_attrs(&fact, node);
		buffer_putc(&fact, ' ');
		add_text(&fact, node);
	}
	list_add(facts, buffer_detach(&fact));
	xml_each_child (child, node)
		if (!is_opaque && !caex_is_class(child->kind))
			collect(child, facts);
}

bool classes_differ(const struct xml_node *ours, const struct xml_node *theirs, struct list *lines)
{
	struct list old = { 0 }, new = { 0 };
	size_t before = lines->count;

	collect(ours, &old);
	collect(theirs, &new);
	list_sort(&old, text_order);
	list_sort(&new, text_order);
	for (size_t i = 0, k = 0; i < old.count || k < new.count;) {
		int order = i == old.count   ? 1
			    : k == new.count ? -1
					     : text_order(old.items[i], new.items[k]);

		if (order)
			list_add(lines,
				 xasprintf("%c %s", order < 0 ? '-' : '+',
					   (char *)(order < 0 ? old.items[i] : new.items[k])));
		i += order <= 0;
		k += order >= 0;
	}
	list_free_items(&old);
	list_free_items(&new);
	return lines->count > before;
}
