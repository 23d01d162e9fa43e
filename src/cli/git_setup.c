#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/git.h"

enum {
	GLOBAL
};

static const struct command_option options[] = {
	[GLOBAL] = { "global", 0, NULL, "for all of the user's repositories" },
	{ 0 },
};

/* With -text, git leaves the line ends alone whatever core.autocrlf says. */
static const char *const attribute_lines[] = {
	"*.[aA][mM][lL] diff=amlfs merge=amlfs -text",
	"*.[aA][mM][lL][xX] diff=amlfs merge=amlfs -text",
	"*.[mM][tT][pP] diff=amlfs merge=amlfs -text",
};

static const struct {
	const char *key, *value;
	bool is_command; /* the value lacks the program */
} settings[] = {
	{ "diff.amlfs.textconv", "dump --standalone --fallback --", true },
	{ "merge.amlfs.name", "AutomationML, object by object", false },
	{ "merge.amlfs.driver", "merge --label %P -o %A %O %A %B", true },
	/* Joining several ancestors by our rule that ours wins would hide their conflicts. */
	{ "merge.amlfs.recursive", "binary", false },
	/* For the user's patterns, which other files may match as well. */
	{ "diff.amlfs-any.textconv", "dump --standalone --pass-others --", true },
	{ "merge.amlfs-any.name", "logic part by part, other files line by line", false },
	{ "merge.amlfs-any.driver", "merge --pass-others --label %P -o %A %O %A %B", true },
	{ "merge.amlfs-any.recursive", "binary", false },
};

static bool is_on_path(void)
{
	SCOPED_STRING folders = xstrdup(text_or(getenv("PATH"), ""));

	for (char *rest = folders; rest;) {
		SCOPED_STRING program = xasprintf("%s/amlfs", strsep(&rest, ":"));

		if (*program == '/' && access(program, X_OK) == 0)
			return true;
	}
	return false;
}

/* How git's shell can call us. In a command with placeholders, a percent sign is doubled. */
static void add_program(struct buffer *out, bool has_placeholders)
{
	SCOPED_STRING self = is_on_path() ? NULL : realpath("/proc/self/exe", NULL);

	if (!self) {
		buffer_puts(out, "amlfs ");
		return;
	}
	buffer_putc(out, '\'');
	for (const char *at = self; *at; at++) {
		if (*at == '\'' || (*at == '%' && has_placeholders))
			buffer_puts(out, *at == '%' ? "%" : "'\\'");
		buffer_putc(out, *at);
	}
	buffer_puts(out, "' ");
}

static int configure(const char *scope, struct diag *why)
{
	for (size_t i = 0; i < COUNT_OF(settings); i++) {
		SCOPED(buffer) value = { 0 };
		SCOPED(buffer) printed = { 0 };

		if (settings[i].is_command)
			add_program(&value, strchr(settings[i].value, '%'));
		buffer_puts(&value, settings[i].value);
		if (git_run(WORDS("config", scope, "--replace-all", settings[i].key, value.data),
			    &printed, why))
			return diag_prefix(why, "cannot set %s: ", settings[i].key);
	}
	return 0;
}

static int find_global_attributes(struct buffer *path, struct diag *why)
{
	const char *folder = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");

	if (!git_run(WORDS("config", "--global", "--includes", "--path", "core.attributesFile"),
		     path, why) ||
	    *why->text)
		return path->size ? 0 : diag_prefix(why, "cannot read core.attributesFile: ");
	if (text_is_empty(folder) && text_is_empty(home))
		return diag_fail(why, EINVAL, "HOME is not set");
	buffer_printf(path,
		      text_is_empty(folder) ? "%s/.config/git/attributes" : "%s/git/attributes",
		      text_is_empty(folder) ? home : folder);
	return 0;
}

static int find_local_attributes(struct buffer *path, struct diag *why)
{
	if (git_run(WORDS("rev-parse", "--is-inside-work-tree"), path, why))
		return diag_prefix(why, "found no repository to set up; give --global for all: ");

	bool has_work_tree = text_equal(path->data, "true");

	buffer_resize(path, 0);
	if (!has_work_tree)
		return git_run(WORDS("rev-parse", "--git-path", "info/attributes"), path, why);

	int err = git_run(WORDS("rev-parse", "--show-cdup"), path, why);

	buffer_puts(path, ".gitattributes");
	return err;
}

static bool has_line(const char *text, const char *line)
{
	size_t length = strlen(line);

	for (const char *at = text; (at = strstr(at, line)); at += length)
		if ((at == text || at[-1] == '\n') && strchr("\r\n", at[length]))
			return true;
	return false;
}

static void add_line(struct buffer *text, const char *line, const char *newline)
{
	if (!has_line(buffer_string(text), line))
		buffer_printf(text, "%s%s%s",
			      text->size && text->data[text->size - 1] != '\n' ? newline : "", line,
			      newline);
}

/* Whether a line of an attributes file can begin with it. */
static bool is_pattern(const char *text)
{
	return *text && !strchr("#!", *text) && !strpbrk(text, "\"\t\r\n");
}

static void add_pattern(struct buffer *text, const char *pattern, const char *newline)
{
	const char *quote = strchr(pattern, ' ') ? "\"" : "";
	SCOPED_STRING line =
		xasprintf("%s%s%s diff=amlfs-any merge=amlfs-any", quote, pattern, quote);

	add_line(text, line, newline);
}

static int add_attributes(const struct invocation *call, const char *path, struct diag *why)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(rope) content = { 0 };
	int err = file_read(AT_FDCWD, path, LIMIT_VALUE_SIZE, &text);
	const char *newline = strstr(buffer_string(&text), "\r\n") ? "\r\n" : "\n";
	size_t before = text.size;

	if (err && err != -ENOENT)
		return diag_fail(why, -err, "cannot read '%s': %s", path, strerror(-err));
	for (size_t i = 0; i < COUNT_OF(attribute_lines); i++)
		add_line(&text, attribute_lines[i], newline);
	for (int i = 0; i < call->count; i++)
		add_pattern(&text, call->operands[i], newline);
	if (text.size == before)
		return 0;
	file_make_folders(path, 0777);
	rope_borrow(&content, text.data, text.size);
	return file_replace(AT_FDCWD, path, &content, why);
}

static int run(const struct invocation *call)
{
	bool is_global = option_value(call, GLOBAL);
	SCOPED(buffer) path = { 0 };
	struct diag why;

	for (int i = 0; i < call->count; i++)
		if (!is_pattern(call->operands[i]))
			return usage_error(call->command, "git cannot take the pattern '%s'",
					   call->operands[i]);
	if ((is_global ? find_global_attributes : find_local_attributes)(&path, &why) ||
	    add_attributes(call, path.data, &why) ||
	    configure(is_global ? "--global" : "--local", &why))
		return fail_with(EXIT_USAGE, &why);
	return EXIT_FINE;
}

const struct command command_git_setup = {
	.name = "git-setup",
	.operands = "[PATTERN...] [--global]",
	.most = INT_MAX,
	.summary = "Have git diff and merge projects through amlfs",
	.details = "It adds to .gitattributes and to git's configuration; see amlfs-git(7).",
	.options = options,
	.run = run,
};
