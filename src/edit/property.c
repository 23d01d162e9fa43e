/* Setting one property, as an extended attribute or a column of a table does. */
#include "amlfs/edit/edits.h"
#include "amlfs/edit/value.h"

static size_t count_of(const struct properties *properties, enum key key)
{
	size_t count = 0;

	for (size_t i = 0; i < properties->count; i++)
		count += properties->items[i].key == key;
	return count;
}

/* The new lines take the places of the old, so that bounds stay with their constraints. */
static void substitute(struct properties *after, const struct properties *before, enum key key,
		       char *value)
{
	size_t left = count_of(before, key);
	const char *separators = key_is_list(key) || left > 1 ? "\n" : "";

	if (key_is_list(key) && value && text_ends_with(value, "\n"))
		*strrchr(value, '\n') = '\0';
	if (key_is_list(key) && text_is_empty(value))
		value = NULL;
	for (size_t i = 0; i < before->count; i++) {
		if (before->items[i].key != key) {
			properties_add(after, before->items[i].key, before->items[i].value);
			continue;
		}
		for (bool is_last = --left == 0, again = true; value && again; again = is_last)
			properties_add(after, key, strsep(&value, separators));
	}
	while (value)
		properties_add(after, key, strsep(&value, separators));
}

int property_change(const struct subject *subject, enum key key, const char *value,
		    struct diag *why)
{
	SCOPED_STRING text = value ? xstrdup(value) : NULL;
	SCOPED(properties) before = { 0 };
	SCOPED(properties) after = { 0 };

	properties_read(&before, subject);
	substitute(&after, &before, key, text);
	/* Only an empty line clears the targets; a record without any leaves them. */
	if (key == KEY_TARGET && text_is_empty(value))
		properties_add(&after, key, "");
	return properties_write(subject, &before, &after, why);
}

int editor_set_property(struct editor *editor, struct entry *entry, enum key key, const char *value,
			struct diag *why)
{
	struct subject subject = subject_of(editor->tree, entry);
	size_t mark = transaction_begin(editor);
	SCOPED(buffer) bytes = { 0 };

	if (!subject.node)
		return refuse(why, EPERM, "name-kind", "'%s' has no properties", entry->name);
	buffer_puts(&bytes, text_or(value, ""));
	if (editor_check_writable(editor, entry, why) || value_check_bytes(&bytes, false, why))
		return -why->code;
	return transaction_keep(editor, mark, property_change(&subject, key, value, why), why);
}
