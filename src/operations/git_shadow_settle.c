/* When git has ended, what it has written into its shadow goes to the real files. */
#include "git_shadow_settle.h"

#include "amlfs/content/content.h"
#include "amlfs/content/logic.h"
#include "amlfs/edit/part.h"
#include "amlfs/edit/value.h"
#include "amlfs/state/git_run.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/writers.h"
#include "amlfs/tree/logic_change.h"
#include "parts.h"

static bool is_part(const struct session *session, const struct entry *shadow)
{
	const struct entry *files = session->tree->files;

	return shadow->form == FORM_FILE && entry_is_in_container(session->tree, files) &&
	       entry_contains(files, shadow);
}

static struct entry *real_entry(struct session *session, const struct entry *shadow)
{
	SCOPED(buffer) path = { 0 };
	bool missing;

	entry_add_path(&path, shadow);

	struct entry *real = tree_follow(session->tree, session->tree->root, path.data, &missing);

	return real && real->form == shadow->form ? real : NULL;
}

/* A chart, or the document's bytes, come right by themselves once the times are written. */
enum round {
	ROUND_EDITS,
	ROUND_PARTS,
	ROUND_LAST
};

static int put_part(struct session *session, const struct scratch *scratch, struct diag *why)
{
	return parts_put(session, scratch->entry->parent, scratch->entry->name, &scratch->content,
			 why);
}

void git_shadow_add_parts(struct session *session, struct process *process)
{
	struct diag why;

	list_each (const struct entry, entry, &process->git->shadow_files)
		if (scratch_of(entry) && git_shadow_is_current(process, entry) &&
		    is_part(session, entry) && !real_entry(session, entry))
			put_part(session, scratch_of(entry), &why);
}

/* A CAEX document stays: git could not make its directory under @documents again. */
static void remove_parts(struct session *session, const struct process *process)
{
	struct diag why;

	list_each (struct entry, entry, &process->git->removed_parts)
		if (git_shadow_lacks(process, entry->parent, entry->name) &&
		    tree_is_live(session->tree, entry) && !entry->unlisted &&
		    editor_remove_part(&session->editor, entry->data, &why))
			log_refusal(session, entry, NULL, &why);
}

/* The real folder for one of the shadow, which is made if it can be; else NULL. */
static struct entry *provide_folder(struct session *session, struct entry *folder)
{
	struct entry *real = entry_is_shadow(folder) ? real_entry(session, folder) : folder;
	struct entry *outer = real ? NULL : provide_folder(session, folder->parent);
	struct diag why;

	if (outer && logic_takes_mkdir(session, outer, folder->name) &&
	    !logic_mkdir(session, outer, folder->name, &why))
		return tree_lookup(session->tree, outer, folder->name);
	return real;
}

static int add_item(struct session *session, const struct scratch *scratch, struct diag *why)
{
	struct entry *folder = provide_folder(session, scratch->entry->parent);
	const char *name = scratch->entry->name;

	if (!folder || !logic_takes_file(session, folder, name))
		return refuse(why, EROFS, "read-only",
			      "git has written it, but the project refers to no such file");
	/* The blank .meta of a new model. */
	scratch_remove_entry(session, tree_lookup(session->tree, folder, name));
	return logic_create(session, folder, name, &scratch->content, why);
}

static bool has_file_left(struct session *session, const struct process *process,
			  struct entry *folder)
{
	SCOPED(list) entries = { 0 };

	tree_list(session->tree, folder, &entries);
	list_each (struct entry, entry, &entries)
		if (!scratch_of(entry) && !git_shadow_lacks(process, folder, entry->name) &&
		    (entry->form == FORM_FILE || has_file_left(session, process, entry)))
			return true;
	return false;
}

/* If all files of a document are gone, the commit does not track it, and it is not emptied. */
static void spare_untracked_documents(struct session *session, const struct process *process)
{
	struct list *files = &process->git->removed_items;
	const struct entry *last = NULL;
	bool is_tracked = false;
	size_t kept = 0;

	list_each (struct entry, file, files) {
		struct entry *top = file;

		while (tree_logic_item(top) || logic_is_only_kept(top))
			top = top->parent;
		if (top != last)
			is_tracked = tree_is_live(session->tree, top) &&
				     has_file_left(session, process, top);
		last = top;
		if (is_tracked)
			files->items[kept++] = file;
	}
	files->count = kept;
}

/* The item that git has removed with this file and not written again, or NULL. */
static struct entry *lost_item(struct session *session, const struct process *process,
			       struct entry *file)
{
	if (!git_shadow_lacks(process, file->parent, file->name) ||
	    !tree_is_live(session->tree, file))
		return NULL;

	struct entry *item = text_equal(file->name, META_NAME) ? file->parent : file;

	return logic_can_remove(session->tree, item) && !logic_is_group(session->tree, item) ? item
											     : NULL;
}

static void remove_items(struct session *session, const struct process *process, enum round round)
{
	struct diag why;

	list_each (struct entry, file, &process->git->removed_items) {
		struct entry *item = lost_item(session, process, file);

		if (item && logic_delete(session, item, &why) && round == ROUND_LAST)
			log_refusal(session, item, NULL, &why);
	}
}

/* Returns false if it is left for a later round. */
static bool settle_file(struct session *session, const struct process *process,
			const struct scratch *scratch, enum round round)
{
	struct entry *real = real_entry(session, scratch->entry);
	struct writing writing = { .entry = real, .text = buffer_string(&scratch->content) };
	struct diag why;

	if (real && scratch_of(real))
		writing.entry = real = NULL;
	if (real &&
	    buffer_equals(inode_content(session, inode_of(session, real)), &scratch->content))
		return true;
	if (real && process->git->is_unstashing) {
		refuse(&why, EEXIST, "name-taken",
		       "it has changed since it was stashed, and stays as it is");
		log_refusal(session, scratch->entry, NULL, &why);
		return true;
	}
	if (is_part(session, scratch->entry)) {
		if (round == ROUND_PARTS && put_part(session, scratch, &why))
			log_refusal(session, scratch->entry, NULL, &why);
		return round == ROUND_PARTS;
	}
	if (real && !entry_check_writable(session, real, &why) &&
	    !value_check_bytes(&scratch->content, false, &why) &&
	    !content_write(session, &writing, &why))
		return true;
	if (!real && !add_item(session, scratch, &why))
		return true;
	if (round == ROUND_LAST)
		log_refusal(session, scratch->entry, NULL, &why);
	return round == ROUND_LAST;
}

/* Returns how many files it has settled. */
static size_t settle_files(struct session *session, const struct process *process, enum round round)
{
	size_t count = 0;

	list_each (struct entry, entry, &process->git->shadow_files) {
		struct scratch *scratch = scratch_of(entry);
		bool is_current = git_shadow_is_current(process, entry);

		if (!scratch || !scratch->is_shadow ||
		    (is_current && !settle_file(session, process, scratch, round)))
			continue;
		scratch->is_shadow = false;
		scratch_remove(session, scratch);
		count++;
	}
	return count;
}

void git_shadow_settle(struct session *session, struct process *process)
{
	remove_parts(session, process);
	spare_untracked_documents(session, process);
	/* A step may name one that is still to come, and a variable may be used by an old body. */
	do
		remove_items(session, process, ROUND_EDITS);
	while (settle_files(session, process, ROUND_EDITS));
	settle_files(session, process, ROUND_PARTS);
	remove_items(session, process, ROUND_LAST);
	settle_files(session, process, ROUND_LAST);
}
