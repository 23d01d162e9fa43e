/*
 * Keeping a commit from missing edits that a mount has not saved. A hook alone cannot do it, since
 * git has staged the old file by then. A clean filter cannot either: git runs none on a file that
 * looks unchanged. The file system monitor is what git asks before it looks.
 */
#include <stdio.h>

#include "amlfs/base/filepath.h"
#include "amlfs/base/text.h"
#include "amlfs/control/mounted.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/git.h"
#include "amlfs/shell/git_drivers.h"
#include "amlfs/store/journal.h"

/* A project in a folder above may refer to documents in this work tree, as with a submodule. */
static bool is_related(const char *project, const char *top)
{
	SCOPED_STRING folder = filepath_folder(project);
	SCOPED_STRING real = realpath(folder, NULL);

	return filepath_below(top, project) || (real && filepath_below(real, top));
}

/* Append those of the mounted projects that can write into the work tree, where git has put us. */
static void list_projects(struct list *projects)
{
	SCOPED_STRING top = realpath(".", NULL);
	SCOPED_STRING around = top ? mounted_holder(top) : NULL;
	SCOPED(list) all = { 0 };

	/* git inside a mount sees every edit. */
	if (!top || around)
		return;
	mounted_list_written(&all);
	list_each (char, project, &all) {
		if (is_related(project, top))
			list_add(projects, project);
		else
			free(project);
	}
}

/* Returns false after a message. */
static bool save(const char *project)
{
	SCOPED_STRING mountpoint = mounted_writer_of(project);
	SCOPED(buffer) reply = { 0 };
	struct diag why;

	if (!mountpoint || !mounted_command(mountpoint, "sync", &reply, &why))
		return true;
	diag_print("git does not see the last edits of '%s': %s", project, why.text);
	return false;
}

int git_drive_monitor(const char *protocol_version)
{
	/* A token, and "/" for "anything may have changed". Version 1 has no token. */
	static const char answer[] = "amlfs\0/";
	size_t start = text_equal(protocol_version, "1") ? sizeof("amlfs") : 0;
	struct list projects = { 0 };

	list_projects(&projects);
	list_each (const char, project, &projects)
		if (journal_is_waiting(project))
			save(project);
	list_free_items(&projects);
	fwrite(answer + start, 1, sizeof(answer) - start, stdout);
	return EXIT_FINE;
}

static bool is_diverted(const char *project)
{
	SCOPED_STRING mountpoint = mounted_writer_of(project);
	SCOPED(buffer) status = { 0 };
	struct diag why;

	return mountpoint && !mounted_read(mountpoint, "status", &status, &why) &&
	       strstr(buffer_string(&status), "\nconflict = ");
}

static bool is_saved(const char *project)
{
	if (is_diverted(project)) {
		diag_print(
			"commit stopped: the mount of '%s' saves its edits in a conflict file; unmount it and merge that file",
			project);
		return false;
	}
	if (!journal_is_waiting(project))
		return true;
	if (save(project) && !journal_is_waiting(project))
		diag_print(
			"commit stopped: '%s' had unsaved edits; they are saved now, so add them and commit again",
			project);
	else
		diag_print("commit stopped: '%s' has edits that are not saved; see 'amlfs status'",
			   project);
	return false;
}

/* A mount that was killed has left its edits in the journal. */
static bool has_orphaned_journal(void)
{
	SCOPED(buffer) names = { 0 };
	struct diag why;
	bool has_one = false;

	git_exchange(NULL,
		     WORDS(GIT_WITHOUT_MONITOR, "--no-literal-pathspecs", "ls-files", "-z",
			   ":(attr:merge=amlfs)", ":(attr:merge=amlfs-any)"),
		     NULL, &names, &why);
	for (size_t at = 0; at < names.size; at += strlen(names.data + at) + 1) {
		const char *name = names.data + at;
		SCOPED_STRING real = journal_is_waiting(name) ? realpath(name, NULL) : NULL;
		SCOPED_STRING mountpoint = real ? mounted_writer_of(real) : NULL;

		if (!real || mountpoint)
			continue;
		diag_print(
			"commit stopped: the journal of '%s' holds edits that are not saved; mount it once to replay them, or move away a journal that no longer fits",
			name);
		has_one = true;
	}
	return has_one;
}

int git_drive_commit(void)
{
	struct list projects = { 0 };
	bool is_whole = !has_orphaned_journal();

	list_projects(&projects);
	list_each (const char, project, &projects)
		is_whole = is_saved(project) && is_whole;
	list_free_items(&projects);
	return is_whole ? EXIT_FINE : EXIT_FOUND;
}
