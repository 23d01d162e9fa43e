#include "weak.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"

#define BLANKS " \t\r\n"

static bool is_class_version(const struct xml_node *node)
{
	const struct xml_node *revision = node->parent;

	return (node->kind == CAEX_OLD_VERSION || node->kind == CAEX_NEW_VERSION) && revision &&
	       revision->parent && caex_is_class(revision->parent->kind);
}

struct xml_node *weak_holder(const struct xml_node *node)
{
	struct xml_node *holder = node->kind == CAEX_ATTRIBUTE ? caex_child(node, CAEX_VALUE)
				  : is_class_version(node)     ? (struct xml_node *)node
							       : NULL;

	return holder && !holder->first ? holder : NULL;
}

bool id_list_next(const char **rest, struct buffer *item)
{
	const char *start = *rest + strspn(*rest, BLANKS);
	size_t length = strcspn(start, BLANKS);

	buffer_resize(item, 0);
	buffer_add(item, start, length);
	*rest = start + length;
	return length;
}

enum id_type id_type_named(const char *name)
{
	const char *local = text_after_last(name, ':');

	if (text_equal(local, "IDREF"))
		return ID_TYPE_ONE;
	return text_equal(local, "IDREFS") ? ID_TYPE_LIST : ID_TYPE_NONE;
}

static const char *own_type(const struct xml_node *attribute)
{
	return text_or(xml_attr(attribute, "AttributeDataType"), "");
}

enum id_type id_type_of(const struct xml_node *attribute)
{
	SCOPED(list) definitions = { 0 };

	if (*own_type(attribute))
		return id_type_named(own_type(attribute));
	inherit_definitions(attribute, &definitions);
	list_each (const struct xml_node, definition, &definitions)
		if (*own_type(definition))
			return id_type_named(own_type(definition));
	return ID_TYPE_NONE;
}

static bool holds_an_id(const struct xml_node *value)
{
	SCOPED(buffer) item = { 0 };

	for (const char *rest = value->text; id_list_next(&rest, &item);)
		if (guid_is_valid(item.data) || index_find_id(document_of(value), item.data, 0))
			return true;
	return false;
}

unsigned weak_count(const struct xml_node *node)
{
	const struct xml_node *holder = weak_holder(node);
	SCOPED(buffer) item = { 0 };
	unsigned count = 0;

	if (!holder)
		return 0;
	/* Most tools put a version number there, which is no path into any library. */
	if (node->kind != CAEX_ATTRIBUTE)
		return strchr(holder->text, '/') != NULL;

	const char *type = own_type(node);

	/* A look at the text spares nearly every untyped value the walk through its classes. */
	if (*type ? !id_type_named(type) : !holds_an_id(holder) || !id_type_of(node))
		return 0;
	for (const char *rest = holder->text; id_list_next(&rest, &item);)
		count++;
	return count;
}

/* Where the slot's part of `whole` starts; at the end, and empty, if there is none. */
static const char *find_item(const struct xml_node *node, unsigned slot, const char *whole,
			     size_t *length)
{
	if (node->kind != CAEX_ATTRIBUTE) {
		const char *start = whole + strspn(whole, BLANKS);

		for (*length = strlen(start); *length && strchr(BLANKS, start[*length - 1]);)
			--*length;
		return start;
	}

	struct weak_cursor *at = index_weak_cursor(document_of(node)->project);

	if (at->whole != whole || at->slot > slot)
		*at = (struct weak_cursor){ whole, whole + strspn(whole, BLANKS), SLOT_VALUE };
	for (; at->slot < slot && *at->start; at->slot++) {
		at->start += strcspn(at->start, BLANKS);
		at->start += strspn(at->start, BLANKS);
	}
	*length = strcspn(at->start, BLANKS);
	return at->start;
}

void weak_add_item(struct buffer *out, const struct xml_node *node, unsigned slot,
		   const char *whole)
{
	size_t length;
	const char *start = find_item(node, slot, whole, &length);

	buffer_add(out, start, length);
}

void weak_set_item(struct xml_node *node, unsigned slot, const char *text)
{
	const char *whole = reference_text(node, slot);
	size_t length;
	const char *start = find_item(node, slot, whole, &length);
	SCOPED_STRING changed =
		xasprintf("%.*s%s%s%s", (int)(start - whole), whole,
			  !length && start > whole ? " " : "", text, start + length);

	if (node->kind == CAEX_ATTRIBUTE)
		edit_set_child_text(node, CAEX_VALUE, changed);
	else
		edit_set_text(node, changed);
}
