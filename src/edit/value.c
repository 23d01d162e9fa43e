#include "amlfs/edit/value.h"

#include "amlfs/base/limits.h"
#include "amlfs/caex/edit.h"
#include "amlfs/edit/edits.h"
#include "amlfs/xml/datatype.h"

int value_check_bytes(const struct buffer *bytes, bool unfinished, struct diag *why)
{
	if (bytes->size > LIMIT_VALUE_SIZE)
		return refuse(why, EFBIG, "size-limit", "a value or record is limited to %zu MiB",
			      LIMIT_VALUE_SIZE / MEBIBYTE);
	if (!xml_check_text(buffer_string(bytes), bytes->size, unfinished, why))
		return 0;
	why->rule = "xml-text";
	return -why->code;
}

static const struct xml_node *present_or_former_value(const struct xml_node *attribute)
{
	const struct xml_node *value = caex_child(attribute, CAEX_VALUE);

	return value ? value : xml_former_child(attribute, caex_rules[CAEX_VALUE].tag);
}

/* Files have empty Values of any type; but `echo $UNSET > Speed` is a slip. */
static int check_empty_value(const struct xml_node *attribute, struct diag *why)
{
	const struct xml_node *value = present_or_former_value(attribute);
	const char *type = check_value_type(attribute);

	if (datatype_accepts(datatype_find(type), "") ||
	    (value && (!*value->text || text_equal(xml_original_text(value), ""))))
		return 0;
	return refuse(why, EINVAL, "value-type", "'' is not an %s; an empty file means no value",
		      type);
}

/* Whether the attribute had this value when it was read, so that an edit can be reversed. */
static bool came_with_file(const struct xml_node *attribute, const char *text, size_t length)
{
	const struct xml_node *value = present_or_former_value(attribute);
	const char *original = value ? xml_original_text(value) : NULL;

	return original && strlen(original) == length && !memcmp(original, text, length);
}

const char *value_without_mark(const char *text, const char *present)
{
	return text_starts_with(text, UTF8_BOM) && !text_starts_with(text_or(present, ""), UTF8_BOM)
		       ? text + strlen(UTF8_BOM)
		       : text;
}

static const char *value_text(const struct xml_node *attribute, const char *content)
{
	const struct xml_node *value = present_or_former_value(attribute);

	return value_without_mark(content,
				  value ? text_or(xml_original_text(value), value->text) : NULL);
}

int value_change(struct xml_node *attribute, const char *content, bool may_be_empty,
		 struct diag *why)
{
	const struct xml_node *holder = caex_child(attribute, CAEX_VALUE);
	const char *text = value_text(attribute, content);
	size_t length = strlen(text);
	SCOPED(buffer) old = { 0 };

	if (holder)
		xml_add_all_text(&old, holder);
	if (length && text[length - 1] == '\n')
		length--;
	/* The same bytes are no edit, also for a value that ends in a carriage return. */
	if (holder && *text && length == old.size && !memcmp(text, buffer_string(&old), length))
		return 0;
	if (length && text[length] == '\n' && text[length - 1] == '\r' &&
	    !came_with_file(attribute, text, length))
		length--;
	if (holder && holder->first)
		return refuse(why, EINVAL, "value-xml",
			      "the value is XML; change its 'xml' line in .meta");
	if (*text && !length && !may_be_empty && check_empty_value(attribute, why))
		return -why->code;

	SCOPED_STRING value = *text ? xstrndup(text, length) : NULL;

	edit_set_child_text(attribute, CAEX_VALUE, value);
	return 0;
}

int editor_set_value(struct editor *editor, struct entry *entry, const char *value,
		     struct diag *why)
{
	SCOPED(buffer) content = { 0 };
	size_t mark = transaction_begin(editor);

	if (!entry->node || entry->node->kind != CAEX_ATTRIBUTE || entry->type == ENTRY_MIRROR)
		return refuse(why, EPERM, "name-kind", "only an attribute has a value");
	if (value)
		buffer_printf(&content, "%s\n", value);
	if (editor_check_writable(editor, entry, why) || value_check_bytes(&content, false, why))
		return -why->code;
	return transaction_keep(
		editor, mark, value_change(entry->node, buffer_string(&content), false, why), why);
}
