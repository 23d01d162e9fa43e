/* amlfs set: making the changes, and finding out which of them are refused. */
#include "amlfs/edit/edits.h"
#include "amlfs/edit/value.h"
#include "set.h"

/* Some keys are derived, and writing them does nothing. */
static int change_key(const struct setting *setting, struct diag *why)
{
	const struct xml_log *log = &setting->subject.tree->project->log;
	const char *value = *setting->value ? setting->value : NULL;
	enum key key = setting->cell.key;
	size_t mark = log->count;

	if (property_change(&setting->subject, key, value, why))
		return -why->code;
	if (log->count > mark)
		return 0;
	return diag_fail(why, EINVAL, "'%s' cannot be changed in this way", key_name(key));
}

static int change(const struct setting *setting, struct diag *why)
{
	SCOPED(buffer) content = { 0 };

	if (*setting->value)
		buffer_printf(&content, "%s\n", setting->value);
	if (value_check_bytes(&content, false, why))
		return -why->code;
	if (setting->cell.kind == CELL_KEY)
		return change_key(setting, why);
	return value_change(setting->subject.node, buffer_string(&content), false, why);
}

/* Make all of them or none. */
static int attempt(struct editor *editor, const struct list *settings, struct diag *why)
{
	size_t mark = transaction_begin(editor);
	int err = 0;

	list_each (const struct setting, setting, settings)
		if (!err && !setting->is_made)
			err = change(setting, why);
	if (transaction_keep(editor, mark, err, why))
		return -why->code;
	list_each (struct setting, setting, settings)
		setting->is_made = true;
	return 0;
}

/* A value and its bounds may be right only together. */
static void attempt_by_object(struct editor *editor, const struct list *settings)
{
	SCOPED(map) by_node = { 0 };
	SCOPED(list) groups = { 0 };
	struct diag why;

	list_each (const struct setting, setting, settings) {
		struct list *group = map_get_pointer(&by_node, setting->subject.node);

		if (!group) {
			group = xcalloc(1, sizeof(*group));
			map_put_pointer(&by_node, setting->subject.node, group);
			list_add(&groups, group);
		}
		list_add(group, setting);
	}
	list_each (struct list, group, &groups) {
		attempt(editor, group, &why);
		list_release(group);
		free(group);
	}
}

void settings_apply(struct editor *editor, const struct list *settings, struct arena *strings)
{
	struct diag why;

	if (!attempt(editor, settings, &why))
		return;
	/* Twice, since the bounds in a class may stand below the rows that need them. */
	attempt_by_object(editor, settings);
	attempt_by_object(editor, settings);
	list_each (struct setting, setting, settings) {
		SCOPED(list) alone = { 0 };

		list_add(&alone, setting);
		if (setting->is_made || !attempt(editor, &alone, &why))
			continue;
		setting->refusal = why.rule ? arena_printf(strings, "%s [%s]", why.text, why.rule)
					    : arena_string(strings, why.text);
	}
}
