/* A diff as text and as JSON. */
#include "amlfs/base/colour.h"
#include "amlfs/base/json.h"
#include "amlfs/diff/describe.h"
#include "lines.h"
#include "wording.h"

enum {
	JSON_FORMAT_VERSION = 1,
	WORD_WIDTH = 9,
};

static void add_word(struct buffer *out, const char *word, enum colour colour, bool enabled)
{
	colour_add(out, enabled, colour, word);
	buffer_printf(out, "%*s", WORD_WIDTH - (int)strlen(word), "");
}

static void add_value(struct buffer *out, struct shown_value value, enum colour colour,
		      bool enabled)
{
	SCOPED(buffer) text = { 0 };

	shown_value_add(&text, value);
	colour_add(out, enabled, colour, text.data);
}

static void write_values(struct buffer *out, const struct change *change, bool colour)
{
	bool has_both = change->type >= CHANGE_RELINKED;

	if (change_has_several_lines(change)) {
		buffer_puts(out, ":\n");
		lines_add_difference(out, change->old.text, change->new.text, colour);
		return;
	}
	if (has_both || change->old.text || change->new.text)
		buffer_puts(out, ": ");
	if (has_both || change->old.text)
		add_value(out, change->old, COLOUR_RED, colour);
	if (has_both)
		buffer_puts(out, " -> ");
	if (has_both || change->new.text)
		add_value(out, change->new, COLOUR_GREEN, colour);
	buffer_putc(out, '\n');
}

static void write_change(struct buffer *out, const struct change *change, bool colour)
{
	add_word(out, change_types[change->type].word, change_types[change->type].colour, colour);
	if (change->type == CHANGE_RENAMED || change->type == CHANGE_MOVED) {
		text_add_printable(out, change->old_path);
		buffer_puts(out, " -> ");
	}
	colour_add(out, colour, COLOUR_BOLD, change->path);
	if (change->key) {
		buffer_puts(out, ": ");
		text_add_printable(out, change->key);
	}

	SCOPED(arena) arena = { 0 };
	struct change brief = change_in_brief(&arena, change);

	write_values(out, &brief, colour);
}

void diff_write_text(struct buffer *out, const struct diff *diff, bool colour)
{
	size_t renumberings = renumberings_summed_up(diff);

	list_each (const struct change, change, &diff->changes)
		if (!change->is_renumbering || !renumberings)
			write_change(out, change, colour);
	if (renumberings) {
		add_word(out, change_types[CHANGE_RENAMED].word, COLOUR_FAINT, colour);
		buffer_printf(out, "%zu links, only in their numbers\n", renumberings);
	}
	if (!diff->new_ids)
		return;
	add_word(out, "new IDs", COLOUR_FAINT, colour);
	buffer_printf(out, "%zu objects, matched by path\n", diff->new_ids);
}

static struct json_object *change_as_json(const struct change *change)
{
	struct json_object *object = json_object_new_object();

	json_put_text(object, "change", change_types[change->type].word);
	json_put_text(object, "path", change->path);
	json_put_text(object, "old_path", change->old_path);
	json_put_text(object, "object", change->object);
	json_put_text(object, "id", change->id);
	json_put_text(object, "key", change->key);
	json_put_text(object, "old", change->old.text);
	json_put_text(object, "new", change->new.text);
	json_put_text(object, "old_unit", change->old.unit);
	json_put_text(object, "new_unit", change->new.unit);
	return object;
}

void diff_write_json(struct buffer *out, const struct diff *diff)
{
	struct json_object *top = json_object_new_object(), *changes = json_object_new_array();

	list_each (const struct change, change, &diff->changes)
		json_object_array_add(changes, change_as_json(change));
	json_put_count(top, "version", JSON_FORMAT_VERSION);
	json_object_object_add(top, "changes", changes);
	json_put_count(top, "new_ids", diff->new_ids);
	json_finish(out, top);
}
