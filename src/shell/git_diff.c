#include <stdio.h>
#include <unistd.h>

#include "amlfs/diff/diff.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/git.h"
#include "amlfs/shell/git_drivers.h"
#include "amlfs/shell/memory_file.h"
#include "amlfs/shell/versions.h"

/* git gives only the first for an unmerged file, and the last two only for a renamed one. */
enum argument {
	OLD_NAME,
	OLD_FILE,
	OLD_HASH,
	OLD_MODE,
	NEW_FILE,
	NEW_HASH,
	NEW_MODE,
	NEW_NAME,
	RENAME_HEADER
};

struct side {
	const char *file, *mode;
	char *label; /* "a/NAME" or "b/NAME" */
};

static const struct store_options alone = { .standalone = true };

static bool is_absent(const struct side *side)
{
	return text_equal(side->file, "/dev/null");
}

static bool git_wants_colour(void)
{
	SCOPED(buffer) answer = { 0 };
	struct diag why;

	return !git_run(WORDS("config", "--get-colorbool", "color.diff",
			      isatty(STDOUT_FILENO) ? "true" : "false"),
			&answer, &why) &&
	       text_equal(buffer_string(&answer), "true");
}

static char *label_for(const char *prefix, const char *name)
{
	struct buffer label = { 0 };

	buffer_puts(&label, prefix);
	text_add_printable(&label, name);
	return buffer_detach(&label);
}

static void add_header(struct buffer *out, const struct side *old, const struct side *new)
{
	buffer_printf(out, "diff --git %s %s\n", old->label, new->label);
	if (is_absent(old))
		buffer_printf(out, "new file mode %s\n", new->mode);
	else if (is_absent(new))
		buffer_printf(out, "deleted file mode %s\n", old->mode);
	else if (!text_equal(old->mode, new->mode))
		buffer_printf(out, "old mode %s\nnew mode %s\n", old->mode, new->mode);
}

/* A document of the same kind with nothing in it stands for a file that is not there. */
static int open_empty(const struct tree *like, struct tree **tree, struct diag *why)
{
	const struct document *document = like->project->root;
	const struct xml_name *name = document->xml->root->name;
	SCOPED(buffer) text = { 0 };
	SCOPED(memory_file) file = { 0 };

	buffer_printf(&text, "<%s xmlns=\"%s\"", name->local, text_or(name->uri, ""));
	if (document->version)
		buffer_printf(&text, " SchemaVersion=\"%s\"", caex_version_name(document->version));
	buffer_puts(&text, "/>");
	return memory_file_make(&file, &text, why) ? -why->code
						   : tree_open(file.path, &alone, tree, why);
}

/* The message names the version, and not git's temporary file. */
static int open_side(const struct side *side, struct tree **tree, struct diag *why)
{
	struct diag cause;

	if (is_absent(side) || !tree_open(side->file, &alone, tree, &cause))
		return 0;
	if (!text_starts_with(cause.text, side->file))
		return diag_fail(why, cause.code, "%s: %s", side->label, cause.text);
	return diag_fail(why, cause.code, "%s%s", side->label, cause.text + strlen(side->file));
}

static int add_objects(struct buffer *out, const struct side *old, const struct side *new,
		       struct diag *why)
{
	SCOPED(versions) versions = { 0 };
	SCOPED(diff) diff = { 0 };
	struct tree **trees = versions.trees;

	if (open_side(old, &trees[0], why) || open_side(new, &trees[1], why))
		return -why->code;
	if (!trees[0] && !trees[1])
		return 0;
	if ((!trees[0] && open_empty(trees[1], &trees[0], why)) ||
	    (!trees[1] && open_empty(trees[0], &trees[1], why)) ||
	    diff_trees(&diff, trees[0], trees[1], why))
		return -why->code;
	if (diff_is_empty(&diff))
		buffer_puts(out, "(no object has changed)\n");
	else
		diff_write_text(out, &diff, git_wants_colour());
	return 0;
}

/* git's own diff of the two files, with a header that has their real names. */
static int add_lines(struct buffer *out, const struct side *old, const struct side *new,
		     struct diag *why)
{
	const char *from = is_absent(old) ? old->file : old->label;
	const char *to = is_absent(new) ? new->file : new->label;
	SCOPED(buffer) patch = { 0 };

	if (!git_exchange(NULL,
			  WORDS("diff", "--no-index", "--no-ext-diff", "--no-textconv",
				git_wants_colour() ? "--color" : "--no-color", "--", old->file,
				new->file),
			  NULL, &patch, why))
		return 0;
	if (!patch.size)
		return -why->code;

	const char *hunks = strstr(patch.data, "@@ -");

	if (hunks) {
		while (hunks > patch.data && hunks[-1] != '\n')
			hunks--;
		buffer_printf(out, "--- %s\n+++ %s\n", from, to);
		buffer_add(out, hunks, patch.size - (size_t)(hunks - patch.data));
	} else if (strstr(patch.data, "\nBinary files ")) {
		buffer_printf(out, "Binary files %s and %s differ\n", from, to);
	}
	return 0;
}

static int add_changes(struct buffer *out, const struct side *old, const struct side *new,
		       bool passes_others, struct diag *why)
{
	if (!add_objects(out, old, new, why))
		return 0;
	if (!passes_others) {
		buffer_puts(out, "(not compared by object: ");
		text_add_printable(out, why->text);
		buffer_puts(out, ")\n");
	}
	return add_lines(out, old, new, why);
}

int git_drive_diff(char *const *arguments, int count, bool passes_others)
{
	SCOPED_STRING old_label = label_for(count > NEW_MODE ? "a/" : "", arguments[OLD_NAME]);
	SCOPED_STRING new_label =
		label_for("b/", arguments[count > NEW_NAME ? NEW_NAME : OLD_NAME]);
	SCOPED(buffer) out = { 0 };
	struct diag why;

	if (count <= NEW_MODE) {
		printf("* Unmerged path %s\n", old_label);
		return EXIT_FINE;
	}

	const struct side old = { arguments[OLD_FILE], arguments[OLD_MODE], old_label };
	const struct side new = { arguments[NEW_FILE], arguments[NEW_MODE], new_label };

	add_header(&out, &old, &new);
	if (count > RENAME_HEADER)
		buffer_puts(&out, arguments[RENAME_HEADER]);
	if (add_changes(&out, &old, &new, passes_others, &why))
		return fail_with(EXIT_USAGE, &why);
	fwrite(out.data, 1, out.size, stdout);
	return EXIT_FINE;
}
