#include "amlfs/operations/held.h"

#include <ctype.h>
#include <fcntl.h>

#include "amlfs/content/logic.h"
#include "amlfs/content/symlink.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"
#include "parts.h"
#include "rename.h"
#include "replace.h"

enum {
	RANDOM_LENGTH = 6
};

bool held_is_by_mkstemp(int flags, mode_t mode)
{
	return flags & O_EXCL && (flags & O_ACCMODE) == O_RDWR && (mode & 0777) == 0600;
}

static bool is_writable_file(const struct session *session, const struct entry *entry)
{
	struct diag why;

	return entry && entry->form == FORM_FILE && !scratch_of(entry) &&
	       !entry_check_writable(session, entry, &why);
}

static bool has_writable_logic(struct session *session, struct entry *directory)
{
	SCOPED(list) entries = { 0 };

	if (directory->type == ENTRY_PROVIDED)
		tree_list(session->tree, directory, &entries);
	list_each (const struct entry, entry, &entries)
		if (tree_logic_item(entry) && is_writable_file(session, entry))
			return true;
	return false;
}

bool held_has_use(struct session *session, struct entry *directory)
{
	struct diag why;

	return !entry_check_writable(session, directory, &why) ||
	       has_writable_logic(session, directory);
}

static bool extends_a_neighbour(struct session *session, struct entry *directory, const char *name)
{
	SCOPED_STRING start = xstrdup(name);

	for (size_t length = strlen(start); --length > 0;) {
		if (isalnum((unsigned char)start[length]))
			continue;
		start[length] = '\0';
		if (is_writable_file(session, tree_lookup(session->tree, directory, start)))
			return true;
	}
	return false;
}

bool held_may_replace(struct session *session, struct entry *directory, const char *name, int flags,
		      const struct diag *refusal)
{
	const char *rule = text_or(refusal->rule, "");

	/* A name that nothing may have is refused at once, wherever it is. */
	if (entry_is_in_container(session->tree, directory) || text_starts_with(rule, "name-") ||
	    text_equal(rule, "xml-text") || tree_lookup(session->tree, directory, name))
		return false;
	return extends_a_neighbour(session, directory, name) ||
	       (flags & O_EXCL && has_writable_logic(session, directory));
}

static bool is_random_after(const char *name, const char *prefix)
{
	if (!text_starts_with(name, prefix) || strlen(name) != strlen(prefix) + RANDOM_LENGTH)
		return false;
	for (const char *at = name + strlen(prefix); *at; at++)
		if (!isalnum((unsigned char)*at))
			return false;
	return true;
}

bool held_name_is_work_file(const char *name)
{
	return is_random_after(name, "sed") || is_random_after(name, "XX");
}

bool held_name_is_work_symlink(const char *name)
{
	return is_random_after(name, "Cu");
}

void held_begin(struct session *session, struct scratch *scratch)
{
	held_end(scratch);
	scratch->holder = session->actor;
	session->caller->leaves_work = true;
}

void held_end(struct scratch *scratch)
{
	free(scratch->refusal);
	scratch->refusal = NULL;
	scratch->holder = 0;
}

static int create_file(struct session *session, struct entry *entry, struct diag *why)
{
	struct renaming renaming = { entry, entry->parent, entry->name, .is_copy = true };

	if (!scratch_of(entry)->is_item && logic_takes_file(session, entry->parent, entry->name))
		return refuse(why, EPERM, "draft",
			      "it looks like a temporary file; rename it or remove it");
	/* It stands in its own way. */
	tree_hide(session->tree, entry);

	int err = entry_is_in_container(session->tree, entry->parent)
			  ? parts_rename(session, &renaming, why)
			  : replace_content(session, &renaming, why);

	tree_sync(session->tree);
	if (err)
		tree_show(session->tree, entry, renaming.directory, renaming.name);
	return err;
}

bool held_create(struct session *session, struct scratch *scratch)
{
	struct entry *entry = scratch->entry;
	struct diag why;

	if (!scratch_is_held(scratch) || !tree_is_live(session->tree, entry))
		return false;
	held_end(scratch);
	if (entry->form == FORM_SYMLINK ? !symlink_settle(session, scratch, &why)
					: !create_file(session, entry, &why))
		return true;
	scratch->refusal = why.rule ? xasprintf("%s [%s]", why.text, why.rule) : xstrdup(why.text);
	return false;
}

void held_create_all(struct session *session)
{
	SCOPED(list) entries = { 0 };

	list_each (const struct scratch, scratch, scratch_all(session))
		if (scratch->holder == session->actor)
			list_add(&entries, scratch->entry);
	logic_finish_removals(session);
	list_each (const struct entry, entry, &entries)
		if (scratch_of(entry))
			held_create(session, scratch_of(entry));
	/* A step may name one that came after it. */
	for (bool goes_on = true; goes_on;) {
		goes_on = false;
		list_each (const struct entry, entry, &entries)
			if (scratch_of(entry) && scratch_of(entry)->is_item)
				goes_on |= held_create(session, scratch_of(entry));
	}
}

void held_describe(struct session *session, const char *prefix, struct buffer *out)
{
	list_each (const struct scratch, scratch, scratch_all(session))
		if (scratch_is_held(scratch) && tree_is_live(session->tree, scratch->entry))
			draft_add_line(out, prefix, scratch->entry,
				       text_or(scratch->refusal,
					       "it is held until the program that made it ends"));
}
