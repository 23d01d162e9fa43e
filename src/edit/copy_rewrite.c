/* Making copies differ from their originals: names, values and addresses. */
#include <ctype.h>

#include "amlfs/base/arena.h"
#include "amlfs/base/guid.h"
#include "amlfs/caex/apc.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/reference.h"
#include "copy_steps.h"

#define DIGITS "0123456789"

/* The length of the OLD that `text` begins with, or 0. Its NEW is appended. */
static size_t replace_start(struct buffer *out, const char *text, const struct list *replacements)
{
	list_each (const char, pair, replacements) {
		size_t length = strcspn(pair, "=");

		if (length && pair[length] && strncmp(text, pair, length) == 0) {
			buffer_puts(out, pair + length + 1);
			return length;
		}
	}
	return 0;
}

char *copy_replaced(const char *text, const struct list *replacements)
{
	struct buffer out = { 0 };

	while (*text) {
		size_t length = replace_start(&out, text, replacements);

		if (!length)
			buffer_putc(&out, *text++);
		text += length;
	}
	return buffer_detach(&out);
}

struct naming {
	struct list waiting; /* the copies that need a name that is free */
	struct map is_waiting;
	struct map scopes; /* those whose names are in `taken` */
	struct map taken;
	struct map plcs;    /* by tag table */
	struct map numbers; /* the last that was tried, by the key of what precedes it (size_t) */
	struct arena arena;
};

static void naming_release(struct naming *naming)
{
	list_release(&naming->waiting);
	map_release(&naming->is_waiting);
	map_release(&naming->scopes);
	map_release(&naming->taken);
	map_release(&naming->plcs);
	map_release(&naming->numbers);
	arena_release(&naming->arena);
}

/* The tables of a PLC share one set of tag names, in which letter case does not count. */
static const struct xml_node *scope_of(struct naming *naming, const struct xml_node *node)
{
	if (node->kind != CAEX_INTERFACE || apc_kind_of(node) != APC_TAG)
		return node->parent;

	const struct xml_node *plc = map_get_pointer(&naming->plcs, node->parent);

	if (!plc) {
		plc = apc_nearest(node, APC_ITEM);
		plc = plc ? plc : node->parent;
		map_put_pointer(&naming->plcs, node->parent, plc);
	}
	return plc;
}

static uint64_t name_key(struct naming *naming, const struct xml_node *node, const char *name)
{
	const struct xml_node *scope = scope_of(naming, node);
	SCOPED_STRING folded = xstrdup(name);

	for (char *letter = folded; scope != node->parent && *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	return hash_mix((uintptr_t)scope, hash_string(folded));
}

static void note_taken(struct naming *naming, const struct xml_node *node)
{
	if (caex_is_object(node->kind) && !map_get_pointer(&naming->is_waiting, node))
		map_put_number(&naming->taken, name_key(naming, node, caex_name(node)), node);
}

static void read_scope(struct naming *naming, const struct xml_node *node)
{
	const struct xml_node *scope = scope_of(naming, node);

	if (!map_add_pointer(&naming->scopes, scope))
		return;
	xml_each_child (child, scope)
		note_taken(naming, child);
	if (scope != node->parent)
		xml_each_below (inner, scope)
			if (apc_kind_of(inner) == APC_TAG)
				note_taken(naming, inner);
}

static void give_number(struct naming *naming, struct xml_node *node)
{
	SCOPED_STRING stem = xasprintf("%s_", caex_name(node));
	size_t *number = map_get_number(&naming->numbers, name_key(naming, node, stem));
	SCOPED(buffer) name = { 0 };

	if (!number) {
		number = arena_alloc(&naming->arena, sizeof(*number));
		*number = 1;
		map_put_number(&naming->numbers, name_key(naming, node, stem), number);
	}
	do {
		buffer_resize(&name, 0);
		buffer_printf(&name, "%s%zu", stem, ++*number);
	} while (map_get_number(&naming->taken, name_key(naming, node, name.data)));
	edit_set_attr(node, "Name", name.data);
}

static void make_unique(struct naming *naming, struct xml_node *node)
{
	read_scope(naming, node);
	if (map_get_number(&naming->taken, name_key(naming, node, caex_name(node))))
		give_number(naming, node);
	map_put_number(&naming->taken, name_key(naming, node, caex_name(node)), node);
}

static int rewrite_name(struct naming *naming, struct xml_node *node, bool is_top,
			const struct list *replacements, struct diag *why)
{
	SCOPED_STRING name = copy_replaced(caex_name(node), replacements);

	if (!*name && *caex_name(node))
		return refuse(why, EINVAL, "name-syntax",
			      "nothing would be left of the name of the %s '%s'",
			      caex_rules[node->kind].noun, caex_name(node));
	if (*name && (is_top || !text_equal(name, caex_name(node)))) {
		edit_set_attr(node, "Name", name);
		list_add(&naming->waiting, node);
		map_add_pointer(&naming->is_waiting, node);
	}
	return 0;
}

int copy_rewrite_names(const struct list *copies, const struct list *replacements, struct diag *why)
{
	SCOPED(naming) naming = { 0 };

	list_each (struct xml_node, top, copies)
		xml_each_below (node, top)
			if (caex_is_object(node->kind) && node != copies->items[0] &&
			    rewrite_name(&naming, node, node == top, replacements, why))
				return -why->code;
	list_each (struct xml_node, node, &naming.waiting)
		make_unique(&naming, node);
	return 0;
}

/* A short OLD may well occur in an ID. */
static bool holds_id(const struct xml_node *value)
{
	SCOPED_STRING text = text_trimmed(value->text);

	if (value->kind == CAEX_VALUE)
		for (unsigned slot = SLOT_VALUE, end = reference_slots(value->parent); slot < end;
		     slot++)
			if (reference_resolve(value->parent, slot).state != REFERENCE_EMPTY)
				return true;
	return guid_is_valid(text);
}

static void rewrite_value(struct xml_node *node, const struct list *replacements)
{
	SCOPED_STRING text = copy_replaced(node->text, replacements);

	if (!text_equal(text, node->text) && !holds_id(node))
		edit_set_text(node, text);
}

void copy_rewrite_values(const struct list *copies, const struct list *replacements)
{
	list_each (struct xml_node, top, copies)
		xml_each_below (node, top)
			if (!node->first &&
			    (node->kind == CAEX_VALUE || node->kind == CAEX_DEFAULT_VALUE ||
			     node->kind == CAEX_DESCRIPTION))
				rewrite_value(node, replacements);
}

/* The first number is the byte, in "200", "200.7", "W42" and "%IW42" alike. */
static int move_address(struct xml_node *attribute, long long bytes, struct diag *why)
{
	const char *text = text_or(caex_value(attribute), "");
	size_t before = strcspn(text, DIGITS);
	char *after;
	long long byte = strtoll(text + before, &after, 10);

	if (!text[before] || byte > INT32_MAX || byte + bytes < 0 || byte + bytes > INT32_MAX)
		return diag_fail(why, ERANGE, "the %s '%s' cannot be moved by %lld bytes",
				 caex_name(attribute), text, bytes);

	SCOPED_STRING moved = xasprintf("%.*s%lld%s", (int)before, text, byte + bytes, after);

	edit_set_child_text(attribute, CAEX_VALUE, moved);
	return 0;
}

/* The addresses of flags and data blocks stay. */
static void find_addresses(const struct xml_node *node, struct list *attributes)
{
	enum apc_kind kind = apc_kind_of(node);
	struct apc_range range = { 0 };
	struct apc_address address;

	while (node->kind == CAEX_ELEMENT && kind != APC_NONE && apc_next_range(node, &range))
		if (xml_contains(node, range.start_attribute))
			list_add(attributes, range.start_attribute);
	if (kind != APC_TAG || !apc_tag_address(node, &address) || address.area == APC_MEMORY)
		return;

	const struct xml_node *own = caex_named_child(node, CAEX_ATTRIBUTE, APC_LOGICAL_ADDRESS);

	if (own)
		list_add(attributes, own);
}

int copy_move_addresses(const struct list *copies, long long bytes, struct diag *why)
{
	SCOPED(list) attributes = { 0 };

	list_each (const struct xml_node, top, copies)
		xml_each_below (node, top)
			find_addresses(node, &attributes);
	if (!attributes.count)
		return diag_fail(why, EINVAL, "the copy has no I/O address to move");
	list_each (struct xml_node, attribute, &attributes)
		if (move_address(attribute, bytes, why))
			return -why->code;
	return 0;
}
