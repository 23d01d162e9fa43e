#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/git.h"
#include "amlfs/shell/git_drivers.h"

#define MONITOR "git-setup --driver monitor --"
#define HOOK_START "#!/bin/sh\n# Stops a commit that would miss an edit; see amlfs-git(7).\nexec "
#define GUARD "git-setup --driver commit"

enum {
	GLOBAL,
	BY_OBJECT,
	DRIVER
};

static const struct command_option options[] = {
	[GLOBAL] = { "global", 0, NULL, "for all of the user's repositories" },
	[BY_OBJECT] = { "by-object", 0, NULL, "have git diff print the changes by object" },
	[DRIVER] = { "driver", 0, "NAME", "for git's own calls; sets nothing up" },
	{ 0 },
};

/* With -text, git leaves the line ends alone whatever core.autocrlf says. */
static const char *const attribute_lines[] = {
	"*.[aA][mM][lL] diff=amlfs merge=amlfs -text",
	"*.[aA][mM][lL][xX] diff=amlfs merge=amlfs -text",
	"*.[mM][tT][pP] diff=amlfs merge=amlfs -text",
};

struct setting {
	const char *key, *value;
	bool is_command; /* the value lacks the program */
};

static const struct setting settings[] = {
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

static const struct setting by_object_settings[] = {
	{ "diff.amlfs.command", "git-setup --driver diff --", true },
	{ "diff.amlfs-any.command", "git-setup --driver diff-any --", true },
};

static int write_text(const char *path, const struct buffer *text, struct diag *why)
{
	SCOPED(rope) content = { 0 };

	file_make_folders(path, 0777);
	rope_borrow(&content, text->data, text->size);
	return file_replace(AT_FDCWD, path, &content, why);
}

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

static int configure(const char *scope, const struct setting *wanted, size_t count,
		     struct diag *why)
{
	for (size_t i = 0; i < count; i++) {
		SCOPED(buffer) value = { 0 };
		SCOPED(buffer) printed = { 0 };

		if (wanted[i].is_command)
			add_program(&value, strchr(wanted[i].value, '%'));
		buffer_puts(&value, wanted[i].value);
		if (git_run(WORDS("config", scope, "--replace-all", wanted[i].key, value.data),
			    &printed, why))
			return diag_prefix(why, "cannot set %s: ", wanted[i].key);
	}
	return 0;
}

/* git has room for one monitor, and the user's own stays. */
static int configure_monitor(const char *scope, bool is_global, struct diag *why)
{
	static const struct setting monitor = { "core.fsmonitor", MONITOR, true };
	SCOPED(buffer) present = { 0 };

	git_run(is_global ? WORDS("config", scope, "--includes", monitor.key)
			  : WORDS("config", monitor.key),
		&present, why);
	if (!present.size || text_ends_with(present.data, MONITOR))
		return configure(scope, &monitor, 1, why);
	diag_print(
		"note: core.fsmonitor stays as you have set it, so run 'amlfs sync' before 'git add'");
	return 0;
}

static int write_hook(const char *path, struct diag *why)
{
	SCOPED(buffer) text = { 0 };

	buffer_puts(&text, HOOK_START);
	add_program(&text, false);
	buffer_puts(&text, GUARD "\n");
	if (write_text(path, &text, why))
		return -why->code;
	return chmod(path, 0755) ? diag_errno(why, "cannot make '%s' executable", path) : 0;
}

static bool is_our_hook(const char *text)
{
	return text_starts_with(text, HOOK_START) && text_ends_with(text, GUARD "\n") &&
	       !strchr(text + strlen(HOOK_START), '\n')[1];
}

/* This hook leaves pre-commit to the user, and --no-verify does not skip it. */
static int install_hook(struct diag *why)
{
	SCOPED(buffer) path = { 0 };
	SCOPED(buffer) shared = { 0 };
	SCOPED(buffer) text = { 0 };
	struct stat status;

	if (git_run(WORDS("rev-parse", "--git-path", "hooks/prepare-commit-msg"), &path, why))
		return -why->code;
	git_run(WORDS("config", "core.hooksPath"), &shared, why);
	file_read(AT_FDCWD, path.data, LIMIT_VALUE_SIZE, &text);
	if (!shared.size && (lstat(path.data, &status) != 0 || is_our_hook(buffer_string(&text))))
		return write_hook(path.data, why);
	if (!strstr(buffer_string(&text), GUARD))
		diag_print(
			"note: your hooks stay as they are; to stop a commit whose edits cannot be saved, add 'amlfs " GUARD
			" || exit' to '%s'",
			path.data);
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

/* The last line wins, so one counts only after those that `git lfs track` has written. */
static bool has_line(const char *text, const char *line)
{
	size_t length = strlen(line);

	for (const char *at = text; (at = strstr(at, line)); at += length)
		if ((at == text || at[-1] == '\n') && strchr("\r\n", at[length]) &&
		    !strstr(at, "merge=lfs"))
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
	int err = file_read(AT_FDCWD, path, LIMIT_VALUE_SIZE, &text);
	const char *newline = strstr(buffer_string(&text), "\r\n") ? "\r\n" : "\n";
	size_t before = text.size;

	if (err && err != -ENOENT)
		return diag_fail(why, -err, "cannot read '%s': %s", path, strerror(-err));
	for (size_t i = 0; i < COUNT_OF(attribute_lines); i++)
		add_line(&text, attribute_lines[i], newline);
	for (int i = 0; i < call->count; i++)
		add_pattern(&text, call->operands[i], newline);
	return text.size == before ? 0 : write_text(path, &text, why);
}

static int drive(const struct invocation *call, const char *driver)
{
	if (text_equal(driver, "commit"))
		return git_drive_commit();
	if (call->count && text_equal(driver, "monitor"))
		return git_drive_monitor(call->operands[0]);
	if (call->count && (text_equal(driver, "diff") || text_equal(driver, "diff-any")))
		return git_drive_diff(call->operands, call->count, text_equal(driver, "diff-any"));
	return usage_error(call->command, "--driver is only for git's own calls");
}

static int run(const struct invocation *call)
{
	bool is_global = option_value(call, GLOBAL);
	const char *scope = is_global ? "--global" : "--local";
	SCOPED(buffer) path = { 0 };
	struct diag why;

	if (option_value(call, DRIVER))
		return drive(call, option_value(call, DRIVER));
	for (int i = 0; i < call->count; i++)
		if (!is_pattern(call->operands[i]))
			return usage_error(call->command, "git cannot take the pattern '%s'",
					   call->operands[i]);
	if ((is_global ? find_global_attributes : find_local_attributes)(&path, &why) ||
	    add_attributes(call, path.data, &why) ||
	    configure(scope, settings, COUNT_OF(settings), &why) ||
	    (option_value(call, BY_OBJECT) &&
	     configure(scope, by_object_settings, COUNT_OF(by_object_settings), &why)) ||
	    configure_monitor(scope, is_global, &why) || (!is_global && install_hook(&why)))
		return fail_with(EXIT_USAGE, &why);
	return EXIT_FINE;
}

const struct command command_git_setup = {
	.name = "git-setup",
	.operands = "[PATTERN...] [--global] [--by-object] [--driver NAME]",
	.most = INT_MAX,
	.summary = "Have git diff and merge projects through amlfs",
	.details =
		"It adds to .gitattributes and to git's configuration and hooks; see amlfs-git(7).",
	.options = options,
	.run = run,
};
