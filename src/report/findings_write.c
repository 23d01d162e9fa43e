/* Findings as text and as JSON. */
#include "amlfs/base/colour.h"
#include "amlfs/base/json.h"
#include "amlfs/report/findings.h"

enum {
	SHOWN_BEFORE_FOLDING = 3,
	JSON_FORMAT_VERSION = 1
};

static const char *level_name(const struct placed_finding *finding)
{
	if (finding->is_repeat)
		return "note";
	return rules[finding->rule].level == LEVEL_ERROR ? "error" : "warning";
}

static const char *plural(size_t count)
{
	return count == 1 ? "" : "s";
}

static void end_line(struct buffer *out, enum rule rule, bool colour)
{
	buffer_puts(out, " [");
	colour_add(out, colour, COLOUR_FAINT, rules[rule].name);
	buffer_puts(out, "]\n");
}

void findings_add_message(struct buffer *out, const struct placed_finding *finding)
{
	text_add_printable(out, finding->message);
	if (finding->repeats)
		buffer_printf(out, " (and in %zu more place%s)", finding->repeats,
			      plural(finding->repeats));
}

static void write_line(struct buffer *out, const struct placed_finding *finding, bool colour)
{
	SCOPED_STRING place = finding->line ? xasprintf("%s:%u", finding->file, finding->line)
					    : xstrdup(finding->file);

	colour_add(out, colour, COLOUR_BOLD, place);
	buffer_puts(out, ": ");
	colour_add(out, colour && !finding->is_repeat,
		   rules[finding->rule].level == LEVEL_ERROR ? COLOUR_RED : COLOUR_YELLOW,
		   level_name(finding));
	buffer_puts(out, ": ");
	if (finding->path && !text_equal(finding->path, ".")) {
		colour_add(out, colour, COLOUR_CYAN, finding->path);
		buffer_puts(out, ": ");
	}
	findings_add_message(out, finding);
	end_line(out, finding->rule, colour);
}

static void write_folded(struct buffer *out, const struct placed_finding *last_shown, size_t count,
			 bool colour)
{
	colour_add(out, colour, COLOUR_BOLD, last_shown->file);
	buffer_printf(out, ": note: %zu more warnings of this rule; --all shows them", count);
	end_line(out, last_shown->rule, colour);
}

/* Write the findings of one file, which begin at `first`. Returns where the next file's do. */
static size_t write_file(struct buffer *out, const struct list *items, size_t first,
			 struct findings_style style)
{
	const struct placed_finding *const *all =
		(const struct placed_finding *const *)items->items;
	size_t total[RULE_COUNT] = { 0 }, seen[RULE_COUNT] = { 0 }, end = first;

	for (; end < items->count && all[end]->file == all[first]->file; end++)
		total[all[end]->rule]++;
	for (size_t i = first; i < end; i++) {
		enum rule rule = all[i]->rule;
		/* A note in place of a single warning would save nothing. */
		bool folds = style.fold && rules[rule].level == LEVEL_WARNING &&
			     total[rule] > SHOWN_BEFORE_FOLDING + 1;

		if (++seen[rule] <= SHOWN_BEFORE_FOLDING || !folds)
			write_line(out, all[i], style.colour);
		if (folds && seen[rule] == SHOWN_BEFORE_FOLDING)
			write_folded(out, all[i], total[rule] - seen[rule], style.colour);
	}
	return end;
}

void findings_write_text(struct buffer *out, const struct findings *findings,
			 struct findings_style style)
{
	for (size_t at = 0; at < findings->items.count;)
		at = write_file(out, &findings->items, at, style);
}

void findings_write_count(struct buffer *out, const struct findings *findings)
{
	size_t unreadable = findings->unreadable.count;

	buffer_printf(out, "%zu error%s, %zu warning%s", findings->errors, plural(findings->errors),
		      findings->warnings, plural(findings->warnings));
	if (unreadable)
		buffer_printf(out, ", %zu project%s not checked", unreadable, plural(unreadable));
	buffer_putc(out, '\n');
}

static struct json_object *finding_as_json(const struct placed_finding *finding)
{
	struct json_object *object = json_object_new_object();

	json_put_text(object, "project", finding->project);
	json_put_text(object, "file", finding->file);
	json_object_object_add(object, "line",
			       finding->line ? json_object_new_int64(finding->line) : NULL);
	json_put_text(object, "level", level_name(finding));
	json_put_text(object, "rule", rules[finding->rule].name);
	json_put_text(object, "path", finding->path);
	json_put_text(object, "id", finding->id);
	json_put_text(object, "message", finding->message);
	json_put_count(object, "repeats", finding->repeats);
	return object;
}

static struct json_object *unreadable_as_json(const struct unreadable_project *failed)
{
	struct json_object *object = json_object_new_object();

	json_put_text(object, "project", failed->project);
	json_put_text(object, "message", failed->message);
	return object;
}

void findings_write_json(struct buffer *out, const struct findings *findings)
{
	struct json_object *top = json_object_new_object();
	struct json_object *found = json_object_new_array(), *unreadable = json_object_new_array();

	list_each (const struct placed_finding, finding, &findings->items)
		json_object_array_add(found, finding_as_json(finding));
	list_each (const struct unreadable_project, failed, &findings->unreadable)
		json_object_array_add(unreadable, unreadable_as_json(failed));
	json_put_count(top, "version", JSON_FORMAT_VERSION);
	json_object_object_add(top, "findings", found);
	json_object_object_add(top, "unreadable", unreadable);
	json_put_count(top, "errors", findings->errors);
	json_put_count(top, "warnings", findings->warnings);
	json_finish(out, top);
}
