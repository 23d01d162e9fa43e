/* Writing records out. */
#include "amlfs/tree/record.h"

#include "internal.h"

static const char special[] = "\\\n\r\t";

static void add_entry_name(struct buffer *out, const char *name)
{
	if (*name == '#' || *name == ' ')
		buffer_printf(out, "%%%02X", *name++);
	for (size_t run; *name; name += run + (name[run] != '\0')) {
		run = strcspn(name, "=");
		buffer_add(out, name, run);
		if (name[run])
			buffer_puts(out, "%3D");
	}
}

static void add_value(struct buffer *out, const char *value)
{
	size_t length = strlen(value);
	bool space_last = length > 1 && value[length - 1] == ' ';
	const char *end = value + length - space_last;

	if (*value == ' ') {
		buffer_puts(out, "\\x20");
		value++;
	}
	while (value < end) {
		size_t run = strcspn(value, special);

		if (run >= (size_t)(end - value)) {
			buffer_add(out, value, (size_t)(end - value));
			break;
		}
		buffer_add(out, value, run);
		buffer_putc(out, '\\');
		buffer_putc(out, "\\nrt"[strchr(special, value[run]) - special]);
		value += run + 1;
	}
	if (space_last)
		buffer_puts(out, "\\x20");
}

/* Nearly every line needs no escape. For one that does, this adds nothing and returns false. */
static bool add_plain_line(struct buffer *out, const char *entry, const char *key,
			   const char *value)
{
	size_t entry_size = entry ? (size_t)(strchrnul(entry, '=') - entry) : 0;
	size_t key_size = strlen(key), value_size = strcspn(value, special);

	if (entry && (entry[entry_size] || *entry == '#' || *entry == ' '))
		return false;
	if (value[value_size] || *value == ' ' || (value_size && value[value_size - 1] == ' '))
		return false;

	char *start = buffer_reserve(out, entry_size + key_size + value_size + strlen("/ = \n"));
	char *at = start;

	if (entry) {
		at = mempcpy(at, entry, entry_size);
		*at++ = '/';
	}
	at = stpcpy(mempcpy(at, key, key_size), " = ");
	at = mempcpy(at, value, value_size);
	*at++ = '\n';
	buffer_advance(out, (size_t)(at - start));
	return true;
}

void record_add_line(struct buffer *out, const char *entry, const char *key, const char *value)
{
	if (add_plain_line(out, entry, key, value))
		return;
	if (entry) {
		add_entry_name(out, entry);
		buffer_putc(out, '/');
	}
	buffer_puts(out, key);
	buffer_puts(out, " = ");
	add_value(out, value);
	buffer_putc(out, '\n');
}

static void add_lines(struct buffer *out, const char *entry, const struct properties *properties)
{
	for (size_t i = 0; i < properties->count; i++)
		record_add_line(out, entry, key_name(properties->items[i].key),
				properties->items[i].value);
}

void record_add_section(struct buffer *out, const struct section *section)
{
	add_lines(out, section->entry, &section->properties);
}

struct subject record_subject(struct tree *tree, struct entry *entry)
{
	if (entry->type != ENTRY_META)
		return subject_of(tree, entry);

	struct subject subject = subject_of(tree, entry->parent);

	if (subject.base != entry->parent)
		subject.node = NULL;
	subject.base = entry->parent;
	return subject;
}

/* The ENTRY under which a directory's .meta has the properties of `child`, or NULL. */
static const char *member_name(const struct xml_node *child)
{
	const struct face *face = child->view;

	if (!face || !face->placed)
		return NULL;
	if (child->kind == CAEX_ATTRIBUTE)
		return face->stem;
	return face->main && face->main->shown && face->main->type == ENTRY_MIRROR
		       ? face->main->name
		       : NULL;
}

struct xml_node *meta_member(struct tree *tree, struct entry *directory, const char *entry)
{
	SCOPED(name) name;

	name_parse(&name, entry);

	struct xml_node *node = face_find(tree, directory, name.stem, name.suffix);

	return node && node->parent && member_name(node) ? node : NULL;
}

static int by_member_name(const void *a, const void *b)
{
	return strcmp(member_name(a), member_name(b));
}

/*
 * Members come by name, since the order of siblings must not show: a copy or a checkout
 * makes them in another. With `first_only`, stop as soon as there is a line.
 */
static void render(struct tree *tree, struct entry *entry, bool first_only, struct buffer *out)
{
	struct subject subject = record_subject(tree, entry);
	SCOPED(properties) properties = { 0 };
	SCOPED(list) members = { 0 };

	if (subject.node)
		properties_read(&properties, &subject);
	add_lines(out, NULL, &properties);
	if (entry->type != ENTRY_META)
		return;
	xml_each_child (child, entry->parent->node)
		if (member_name(child))
			list_add(&members, child);
	if (!first_only)
		list_sort(&members, by_member_name);
	list_each (struct xml_node, child, &members) {
		if (first_only && out->size)
			return;
		subject.node = child;
		properties.count = 0;
		properties_read(&properties, &subject);
		add_lines(out, member_name(child), &properties);
	}
}

void record_render(struct tree *tree, struct entry *entry, struct buffer *out)
{
	render(tree, entry, false, out);
}

struct entry *meta_of(struct tree *tree, struct entry *directory)
{
	return directory_open(tree, directory)->meta;
}

bool meta_exists(struct tree *tree, struct entry *directory)
{
	struct entry *meta = meta_of(tree, directory);
	unsigned kind = directory->node->kind;
	SCOPED(buffer) text = { 0 };

	if (meta->is_held ||
	    (kind != CAEX_ATTRIBUTE && kind != CAEX_INTERFACE && kind != CAEX_ROLE) ||
	    face_of(tree, directory->node)->holds & DRAFT_META)
		return true;
	render(tree, meta, true, &text);
	return text.size;
}
