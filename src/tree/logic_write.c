/* Writing the files of a logic model: finding what changed, for its format's editor to set. */
#include "amlfs/tree/record.h"
#include "internal.h"

struct part *logic_part_of(const struct entry *entry)
{
	while (entry && entry->provider != &logic_document_folder)
		entry = entry->parent;
	return entry ? entry->data : NULL;
}

struct authoring logic_authoring(struct tree *tree, const struct entry *entry, bool unfinished)
{
	return (struct authoring){ .shelf = &tree->shelf,
				   .model = logic_shelf_model(&tree->shelf, logic_part_of(entry)),
				   .log = &tree->project->log,
				   .is_unfinished = unfinished };
}

const struct author *logic_author(const struct logic_item *item)
{
	return item && item->node && item->shape != LOGIC_TEXT ? author_of(item) : NULL;
}

void logic_lines_release(struct logic_lines *lines)
{
	list_release(&lines->fields);
	arena_release(&lines->strings);
}

static bool is_derived(const char *key)
{
	return text_equal(key, "used-by") || text_equal(key, "written-by") ||
	       text_equal(key, "read-by");
}

int logic_lines_parse(struct logic_lines *lines, const char *text, struct diag *why)
{
	char *rest = arena_string(&lines->strings, text);

	for (unsigned number = 1; rest; number++) {
		char *entry = NULL, *key = NULL, *value = NULL;
		int found = record_split_line(strsep(&rest, "\n"), &entry, &key, &value, why);

		if (found > 0 && entry)
			found = diag_fail(why, EINVAL, "'%s/' lines belong in an object's .meta",
					  entry);
		if (found < 0) {
			why->rule = "record-syntax";
			return diag_prefix(why, "line %u: ", number);
		}
		if (!found || is_derived(key))
			continue;

		struct logic_field *field = arena_alloc(&lines->strings, sizeof(*field));

		*field = (struct logic_field){ .key = key, .value = value };
		list_add(&lines->fields, field);
	}
	return 0;
}

/* With a `value`, only a field that has it. */
static const struct logic_field *last_field(const struct list *fields, const char *key,
					    const char *value)
{
	const struct logic_field *last = NULL;

	list_each (const struct logic_field, field, fields)
		if (text_equal(field->key, key) && (!value || text_equal(field->value, value)))
			last = field;
	return last;
}

static bool can_be_set(const struct logic_editor *editor, const char *key)
{
	const char *const *known = editor->keys;

	while (*known && !text_equal(*known, key))
		known++;
	return *known;
}

/* A line that cannot be written may be left out, but not changed. */
static int check_fixed_lines(const struct logic_item *item, const struct list *wanted,
			     struct diag *why)
{
	SCOPED(buffer) keys = { 0 };

	for (const char *const *key = item->editor->keys; *key; key++)
		buffer_printf(&keys, "%s'%s'", keys.size ? ", " : "", *key);
	list_each (const struct logic_field, field, wanted) {
		if (can_be_set(item->editor, field->key) ||
		    last_field(&item->fields, field->key, field->value))
			continue;
		diag_fail(why, EROFS, "'%s' cannot be changed; here, only %s can", field->key,
			  buffer_string(&keys));
		why->rule = "read-only";
		return -EROFS;
	}
	return 0;
}

static int write_fields(const struct logic_item *item, struct xml_log *log,
			const struct list *wanted, bool unfinished, struct diag *why)
{
	size_t mark = log->count;
	bool lacks_lines = false;

	for (const char *const *key = item->editor->keys; *key; key++) {
		const struct logic_field *old = last_field(&item->fields, *key, NULL),
					 *new = last_field(wanted, *key, NULL);
		const char *value = new &&*new->value ? new->value : NULL;

		if (old && !new &&unfinished)
			lacks_lines = true;
		else if (!text_equal(value, old ? old->value : NULL) &&
			 item->editor->set(item, log, *key, value, why))
			return -why->code;
	}
	return item->editor->verify && log->count > mark && !lacks_lines
		       ? item->editor->verify(item, why)
		       : 0;
}

static int write_item(const struct authoring *authoring, const struct logic_item *item,
		      const char *text, struct diag *why)
{
	const struct author *author = logic_author(item);
	SCOPED(logic_lines) lines = { 0 };

	if (item->shape == LOGIC_TEXT)
		return text_equal(text, item->text)
			       ? 0
			       : item->editor->set(item, authoring->log, NULL, text, why);
	if (logic_lines_parse(&lines, text, why))
		return -why->code;
	/* Only a step means something without any line. */
	if (!lines.fields.count &&
	    (authoring->is_unfinished || !author || !text_equal(item->parent->name, "steps")))
		return 0;
	if (author && author->write)
		return author->write(authoring, item, &lines.fields, why);
	if (check_fixed_lines(item, &lines.fields, why))
		return -why->code;
	return write_fields(item, authoring->log, &lines.fields, authoring->is_unfinished, why);
}

int logic_write(struct tree *tree, struct entry *entry, const char *text, bool unfinished,
		struct diag *why)
{
	if (!tree_is_live(tree, entry))
		return diag_fail(why, ESTALE, "it is no longer part of the model");

	struct authoring authoring = logic_authoring(tree, entry, unfinished);
	uint64_t revision = logic_revision(authoring.model);
	size_t mark = authoring.log->count;
	struct logic_item *item = entry->data;
	int err = write_item(&authoring, item, text, why);

	if (!err)
		logic_shelf_follow(&tree->shelf, logic_part_of(entry), revision, item, mark);
	return err;
}
