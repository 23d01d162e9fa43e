/* From an object's XML to its properties. */
#include "amlfs/caex/reference.h"
#include "amlfs/tree/keys.h"
#include "amlfs/xml/write.h"
#include "internal.h"

struct reading {
	struct properties *out;
	const struct subject *subject;
	size_t first; /* where this subject's properties begin in `out` */
	struct buffer text;
};

static enum key place_of(enum key key)
{
	return key_is_of_constraint(key) ? KEY_CONSTRAINT : key;
}

/* Children are read in document order, so each property is put where its key belongs. */
static void add(struct reading *reading, enum key key, const char *value,
		const struct xml_node *node)
{
	struct properties *out = reading->out;
	size_t at = out->count;

	out->items = xgrow(out->items, out->count++, &out->capacity, sizeof(*out->items));
	for (; at > reading->first && place_of(out->items[at - 1].key) > place_of(key); at--)
		out->items[at] = out->items[at - 1];
	out->items[at] = (struct property){ key, value, (struct xml_node *)node };
}

/* Add what has been put together in `text`. */
static void add_text(struct reading *reading, enum key key, const struct xml_node *node)
{
	add(reading, key,
	    arena_copy(&reading->out->strings, reading->text.data, reading->text.size), node);
	buffer_resize(&reading->text, 0);
}

/* Append the path to what a reference leads to, or "?" and its text. */
static void reference_add_path(struct buffer *out, const struct subject *subject,
			       const struct xml_node *node, unsigned slot)
{
	const struct xml_node *target = reference_target(node, slot);
	const struct entry *entry = tree_entry_of(subject->tree, target);
	size_t start = out->size;

	if (!entry || entry->node != target) {
		buffer_putc(out, '?');
		reference_add_text(out, node, slot);
		return;
	}
	entry_add_relative(out, subject->base, entry);
	/* A name may begin with the mark of an unresolved reference. */
	if (out->data[start] == '?') {
		buffer_resize(out, start);
		buffer_puts(out, "./");
		entry_add_relative(out, subject->base, entry);
	}
}

static void add_reference(struct reading *reading, enum key key, const struct xml_node *node,
			  unsigned slot)
{
	reference_add_path(&reading->text, reading->subject, node, slot);
	add_text(reading, key, node);
}

static bool is_mirror(const struct xml_node *node, const char *text)
{
	if (caex_is_class(node->kind))
		return false;
	/* A class path with a slash is the common case, and needs no look at the classes. */
	if (strchr(text, '/') && node->kind != CAEX_ATTRIBUTE)
		return caex_master(node);
	return reference_resolve(node, SLOT_CLASS).is_mirror;
}

enum key key_of_reference(const struct xml_node *node, unsigned slot)
{
	if (reference_is_weak(slot))
		return reference_is_value(node, slot) ? KEY_TARGET : KEY_REVISION;
	if (node->kind == CAEX_LINK)
		return KEY_A + slot;
	if (node->kind == CAEX_ROLE || node->kind == CAEX_SUPPORTED_ROLE)
		return node->kind == CAEX_ROLE ? KEY_ROLE : KEY_SUPPORTS;
	if (caex_is_mapping_pair(node->kind))
		return KEY_MAPPING;
	if (is_mirror(node, reference_text(node, slot)))
		return KEY_MIRROR;
	if (caex_is_class(node->kind))
		return KEY_BASE;
	return node->kind == CAEX_ATTRIBUTE ? KEY_ATTRIBUTE_TYPE : KEY_CLASS;
}

static void read_class(struct reading *reading, const struct xml_node *node)
{
	const char *text = reference_text(node, SLOT_CLASS);

	if (!*text)
		return;

	enum key key = key_of_reference(node, SLOT_CLASS);

	if (key != KEY_MIRROR)
		add(reading, key, text, NULL);
	else if (!face_is_symlink(node))
		add_reference(reading, key, node, SLOT_CLASS);
}

static void read_targets(struct reading *reading, const struct xml_node *attribute)
{
	for (unsigned slot = SLOT_VALUE, end = reference_slots(attribute); slot < end; slot++)
		if (reference_target(attribute, slot))
			add_reference(reading, KEY_TARGET, attribute, slot);
}

static int by_value(const void *a, const void *b)
{
	return strcmp(((const struct property *)a)->value, ((const struct property *)b)->value);
}

/* They come last, and by path, so that the order of the links does not show. */
static void read_peers(struct reading *reading, const struct xml_node *interface)
{
	size_t first = reading->out->count;
	SCOPED(references) links = { 0 };

	links_of(interface, &links);
	for (size_t i = 0; i < links.count; i++)
		add_reference(reading, KEY_PEER, links.items[i].node, !links.items[i].slot);
	if (links.count > 1)
		qsort(reading->out->items + first, links.count, sizeof(struct property), by_value);
}

static void read_own_attrs(struct reading *reading, const struct xml_node *node)
{
	static const enum key in_attrs[] = { KEY_ID,	      KEY_TYPE, KEY_UNIT,
					     KEY_CHANGE_MODE, KEY_CAEX, KEY_FILE_NAME };
	bool has_extras = false;

	xml_each_attr (name, node->attrs) {
		const char *value = xml_attr_value(name);

		if (*name == 'N' && caex_is_object(node->kind) && text_equal(name, "Name"))
			continue;
		for (size_t i = 0; i < COUNT_OF(in_attrs); i++) {
			const char *wanted = keys[in_attrs[i]].attr;

			if (*name == *wanted && *value && text_equal(name, wanted) &&
			    key_applies(in_attrs[i], node->kind))
				add(reading, in_attrs[i], value, NULL);
		}
		has_extras = has_extras || is_extra_attr(node, name);
	}
	if (has_extras) {
		xml_write_shell(&reading->text, node, is_extra_attr);
		add_text(reading, KEY_XML, node);
	}
}

static void add_mapping_side(struct reading *reading, const char *name, const struct xml_node *pair,
			     unsigned slot)
{
	SCOPED(buffer) side = { 0 };

	if (pair->kind == CAEX_INTERFACE_ID_MAPPING)
		reference_add_path(&side, reading->subject, pair, slot);
	else
		buffer_puts(&side, reference_text(pair, slot));
	fields_add(&reading->text, name, buffer_string(&side));
}

static void read_mappings(struct reading *reading, const struct xml_node *mapping)
{
	const struct xml_node *holder = mapping ? mapping->parent : NULL;

	if (!mapping || !is_plain_mapping(mapping))
		return;
	xml_each_child (pair, mapping) {
		bool is_attribute = pair->kind == CAEX_ATTRIBUTE_MAPPING;

		add_mapping_side(reading, is_attribute ? "attribute" : "interface", pair, SLOT_OWN);
		add_mapping_side(reading, "to", pair, SLOT_ROLE);
		if (holder != reading->subject->node)
			fields_add(&reading->text, holder->kind == CAEX_ROLE ? "role" : "supports",
				   reference_text(holder, SLOT_CLASS));
		add_text(reading, KEY_MAPPING, pair);
	}
}

static void read_bounds(struct reading *reading, const struct xml_node *scale, unsigned kind,
			enum key key)
{
	caex_each (bound, scale, kind)
		add(reading, key, bound->text, bound);
}

static void read_constraint(struct reading *reading, const struct xml_node *constraint)
{
	const struct xml_node *scale = constraint->first;

	add(reading, KEY_CONSTRAINT, caex_name(constraint), constraint);
	read_bounds(reading, scale, CAEX_MIN_VALUE, KEY_MIN);
	read_bounds(reading, scale, CAEX_MAX_VALUE, KEY_MAX);
	read_bounds(reading, scale, CAEX_REQUIRED_VALUE,
		    scale->kind == CAEX_NOMINAL ? KEY_ALLOWED : KEY_REQUIRED);
	read_bounds(reading, scale, CAEX_REQUIREMENTS, KEY_REQUIREMENT);
}

static void read_additional(struct reading *reading, enum key key, const struct xml_node *child)
{
	if (key == KEY_STANDARD)
		buffer_printf(&reading->text, AML_VERSION_PREFIX "%s",
			      xml_attr(child, AML_VERSION_ATTR));
	else
		fields_read(&reading->text, child->first, writer_header_fields);
	add_text(reading, key, child);
}

static void read_keyed_child(struct reading *reading, enum key key, const struct xml_node *child)
{
	if (child->kind == CAEX_ADDITIONAL) {
		read_additional(reading, key, child);
	} else if (key == KEY_CONSTRAINT) {
		read_constraint(reading, child);
	} else if (key == KEY_MAPPING) {
		if (child->parent->kind != CAEX_ROLE)
			read_mappings(reading, child);
	} else if (keys[key].storage == IN_FIELDS) {
		fields_read(&reading->text, child, keys[key].fields);
		add_text(reading, key, child);
	} else if (keys[key].storage == IN_CHILD_ATTR) {
		add(reading, key, text_or(xml_attr(child, keys[key].attr), ""), child);
		read_mappings(reading, caex_child(child, CAEX_MAPPING));
	} else if (*child->text || key == KEY_DEFAULT || keys[key].is_list) {
		add(reading, key, child->text, child);
	}
}

static void read_child(struct reading *reading, const struct xml_node *child)
{
	enum key key = key_for_child(child);

	if (key != KEY_XML)
		read_keyed_child(reading, key, child);
	if (is_text_holder(child)) {
		if (!has_extra_attrs(child))
			return;
		xml_write_shell(&reading->text, child, is_extra_attr);
	} else if (key == KEY_XML) {
		xml_write_line(&reading->text, child, child->parent->name->uri);
	} else {
		return;
	}
	add_text(reading, KEY_XML, child);
}

void properties_read(struct properties *properties, const struct subject *subject)
{
	const struct xml_node *node = subject->node;
	struct reading reading = { properties, subject, properties->count, { 0 } };

	if (caex_is_object(node->kind) && face_is_cut(node))
		add(&reading, KEY_NAME, caex_name(node), NULL);
	read_own_attrs(&reading, node);
	if (node->kind == CAEX_LINK) {
		for (unsigned slot = SLOT_A; slot <= SLOT_B; slot++)
			if (xml_attr(node, reference_attr(CAEX_LINK, slot)))
				add_reference(&reading, KEY_A + slot, node, slot);
	} else if (node->kind != CAEX_ROLE) {
		read_class(&reading, node);
	}
	xml_each_child (child, node)
		if (!caex_is_object(child->kind))
			read_child(&reading, child);
	xml_add_own_text(&reading.text, node);
	if (reading.text.size)
		add_text(&reading, KEY_STRAY_TEXT, NULL);
	if (node->kind == CAEX_INTERFACE)
		read_peers(&reading, node);
	if (node->kind == CAEX_ATTRIBUTE)
		read_targets(&reading, node);
	buffer_release(&reading.text);
}

struct subject subject_of(struct tree *tree, struct entry *entry)
{
	struct subject subject = { .tree = tree, .base = entry->parent };

	if (entry->type == ENTRY_VALUE || entry->type == ENTRY_RECORD ||
	    entry->type == ENTRY_MIRROR || entry->type == ENTRY_OBJECT)
		subject.node = entry->node;
	/* The properties of an attribute or interface stand outside its .d directory. */
	if (entry->type == ENTRY_OBJECT && entry->node->kind != CAEX_ATTRIBUTE &&
	    entry->node->kind != CAEX_INTERFACE)
		subject.base = entry;
	return subject;
}
