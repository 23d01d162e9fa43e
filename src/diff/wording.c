#include "wording.h"

enum {
	FEW_RENUMBERINGS = 3 /* more than these are summed up */
};

const struct change_wording change_types[] = {
	[CHANGE_REMOVED] = { "removed", COLOUR_RED },
	[CHANGE_ADDED] = { "added", COLOUR_GREEN },
	[CHANGE_RENAMED] = { "renamed", COLOUR_CYAN },
	[CHANGE_MOVED] = { "moved", COLOUR_CYAN },
	[CHANGE_RELINKED] = { "relinked", COLOUR_YELLOW },
	[CHANGE_CHANGED] = { "changed", COLOUR_YELLOW },
};

bool change_has_several_lines(const struct change *change)
{
	return change->old.text && change->new.text &&
	       (strchr(change->old.text, '\n') || strchr(change->new.text, '\n'));
}

/* The length of the `name=value` at `text`, whose value may be in quotes. */
static size_t field_length(const char *text)
{
	bool is_quoted = false;
	size_t length = 0;

	for (; text[length] && (is_quoted || text[length] != ' '); length++)
		is_quoted ^= text[length] == '"';
	return length;
}

static bool has_field(const char *fields, const char *field, size_t length)
{
	for (const char *at = fields; *at; at += field_length(at), at += *at == ' ')
		if (field_length(at) == length && memcmp(at, field, length) == 0)
			return true;
	return false;
}

/* The first of `fields`, and those that `other` lacks. */
static const char *fields_apart(struct arena *arena, const char *fields, const char *other)
{
	SCOPED(buffer) kept = { 0 };

	for (const char *at = fields; *at; at += field_length(at), at += *at == ' ')
		if (at == fields || !has_field(other, at, field_length(at)))
			buffer_printf(&kept, "%s%.*s", at == fields ? "" : " ",
				      (int)field_length(at), at);
	return arena_string(arena, buffer_string(&kept));
}

struct change change_in_brief(struct arena *arena, const struct change *change)
{
	struct change brief = *change;

	if (text_equal(change->key, "writer") && change->old.text && change->new.text) {
		brief.old.text = fields_apart(arena, change->old.text, change->new.text);
		brief.new.text = fields_apart(arena, change->new.text, change->old.text);
	}
	return brief;
}

size_t renumberings_summed_up(const struct diff *diff)
{
	size_t count = 0;

	list_each (const struct change, change, &diff->changes)
		count += change->is_renumbering;
	return count > FEW_RENUMBERINGS ? count : 0;
}
