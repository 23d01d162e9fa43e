/* Writing a property that is a list. A line that stays keeps its element, byte for byte. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/reference.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/keys.h"

/* One wanted line, and the element that will hold it. */
struct wanted {
	const char *value;
	struct xml_node *node;
	bool is_kept;
};

static void write_fields(struct xml_node *node, const struct field *fields, const char **values)
{
	struct xml_node *next = node->first;

	for (size_t i = 0; fields[i].name; i++) {
		struct xml_node *child = fields[i].tag ? xml_child(node, fields[i].tag) : NULL;

		if (fields[i].attr)
			edit_set_attr(node, fields[i].attr, values[i]);
		if (child)
			next = child->next;
		if (child && !values[i])
			edit_detach(child);
		if (!fields[i].tag || !values[i])
			continue;
		if (!child) {
			child = xml_new_element(node, fields[i].tag);
			caex_classify(child, node->kind, node->name->uri);
			xml_place(edit_log(node), child, node, next);
		}
		edit_set_text(child, values[i]);
	}
}

static struct xml_node *writer_header(struct xml_node *additional)
{
	if (!additional->first)
		xml_place(edit_log(additional), xml_new_element(additional, WRITER_HEADER),
			  additional, NULL);
	return additional->first;
}

static int fill(const struct subject *subject, struct xml_node *node, enum key key,
		const char *value, struct diag *why)
{
	bool is_additional = node->kind == CAEX_ADDITIONAL;
	const struct field *fields = is_additional ? writer_header_fields : keys[key].fields;
	const char *values[FIELD_LIMIT];
	SCOPED(arena) strings = { 0 };

	if (key == KEY_ROLE || key == KEY_SUPPORTS) {
		follow_set_class_path(node, value, subject->is_replaced);
	} else if (keys[key].storage == IN_CHILD_ATTR) {
		edit_set_attr(node, keys[key].attr, value);
	} else if (key == KEY_STANDARD && is_additional) {
		edit_set_attr(node, AML_VERSION_ATTR,
			      value + (text_starts_with(value, AML_VERSION_PREFIX)
					       ? strlen(AML_VERSION_PREFIX)
					       : 0));
	} else if (key == KEY_STANDARD) {
		edit_set_text(node, value);
	} else {
		if (fields_parse(value, fields, &strings, values, why))
			return diag_prefix(why, "%s: ", key_name(key));
		write_fields(is_additional ? writer_header(node) : node, fields, values);
	}
	return 0;
}

static enum caex_kind child_kind(const struct xml_node *node, enum key key)
{
	bool in_additional =
		(key == KEY_STANDARD || key == KEY_WRITER) && document_of(node)->version == CAEX_2;

	return in_additional ? CAEX_ADDITIONAL : keys[key].child;
}

/* Give each wanted line the element that says it already. The others are `spare`. */
static void match(const struct properties *now, enum key key, struct wanted *wanted, size_t count,
		  struct list *spare)
{
	size_t first_open = 0;

	for (size_t i = 0; i < now->count; i++) {
		const struct property *line = &now->items[i];
		size_t at = first_open;

		if (line->key != key)
			continue;
		while (at < count &&
		       (wanted[at].is_kept || !text_equal(wanted[at].value, line->value)))
			at++;
		if (at == count) {
			list_add(spare, line->node);
			continue;
		}
		wanted[at] = (struct wanted){ line->value, line->node, true };
		while (first_open < count && wanted[first_open].is_kept)
			first_open++;
	}
}

static struct xml_node *next_kept(const struct wanted *wanted, size_t at, size_t count)
{
	while (at < count && !wanted[at].is_kept)
		at++;
	return at < count ? wanted[at].node : NULL;
}

/* git would not find a .role.d under a new name, and so could not remove what is in it. */
static bool can_take_over(const struct subject *subject, const struct xml_node *node,
			  const char *value)
{
	return !subject->is_replaced || node->kind != CAEX_ROLE ||
	       !(face_has_members(node) || role_has_details(node)) ||
	       text_equal(text_after_last(reference_text(node, SLOT_CLASS), '/'),
			  text_after_last(value, '/'));
}

/* A changed line takes over a spare element, so that a role keeps its members. */
static int write_plain(const struct subject *subject, enum key key, const struct wanted *line,
		       struct list *spare, struct xml_node *before, struct diag *why)
{
	struct xml_node *node = NULL;

	list_each (struct xml_node, candidate, spare)
		if (!node && can_take_over(subject, candidate, line->value))
			node = candidate;
	if (node) {
		list_remove(spare, node);
	} else {
		node = edit_new(subject->node, child_kind(subject->node, key), NULL);
		edit_insert_before(node, subject->node, before);
	}
	return fill(subject, node, key, line->value, why);
}

static void remove_all(const struct subject *subject, enum key key, struct list *spare)
{
	list_each (struct xml_node, node, spare) {
		struct xml_node *parent = node->parent;

		if (key == KEY_XML) {
			raw_remove(subject, node);
			continue;
		}
		edit_detach(node);
		if (key == KEY_MAPPING && !parent->first)
			edit_detach(parent);
	}
	spare->count = 0;
}

int list_write(const struct subject *subject, enum key key, const struct properties *after,
	       struct diag *why)
{
	struct wanted *wanted = xcalloc(after->count, sizeof(*wanted));
	SCOPED(properties) now = { 0 };
	SCOPED(list) spare = { 0 };
	size_t count = 0;
	int err = 0;

	for (size_t i = 0; i < after->count; i++)
		if (after->items[i].key == key)
			wanted[count++].value = after->items[i].value;
	properties_read(&now, subject);
	match(&now, key, wanted, count, &spare);
	if (keys[key].storage == IN_SPECIAL)
		remove_all(subject, key, &spare);
	for (size_t i = 0; i < count && !err; i++) {
		struct xml_node *before = wanted[i].is_kept ? NULL : next_kept(wanted, i, count);

		if (wanted[i].is_kept)
			continue;
		if (key == KEY_XML)
			err = raw_add(subject, wanted[i].value, before, why);
		else if (key == KEY_MAPPING)
			err = mapping_add(subject, wanted[i].value, before, why);
		else
			err = write_plain(subject, key, &wanted[i], &spare, before, why);
	}
	remove_all(subject, key, &spare);
	free(wanted);
	return err;
}
