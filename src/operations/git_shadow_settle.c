/* When git has ended, what it has written into its shadow goes to the real files. */
#include "git_shadow_settle.h"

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
#include "content.h"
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

/* Returns false if it is left for a later round. */
static bool settle_file(struct session *session, const struct process *process,
			const struct scratch *scratch, enum round round)
{
	struct entry *real = real_entry(session, scratch->entry);
	struct writing writing = { .entry = real, .text = buffer_string(&scratch->content) };
	struct diag why;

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
	if (!real)
		refuse(&why, EROFS, "read-only",
		       "git has written it, but the project refers to no such file");
	if (round == ROUND_LAST)
		log_refusal(session, scratch->entry, NULL, &why);
	return round == ROUND_LAST;
}

void git_shadow_settle(struct session *session, struct process *process)
{
	remove_parts(session, process);
	for (enum round round = ROUND_EDITS; round <= ROUND_LAST; round++) {
		list_each (struct entry, entry, &process->git->shadow_files) {
			struct scratch *scratch = scratch_of(entry);
			bool is_current = git_shadow_is_current(process, entry);

			if (!scratch || !scratch->is_shadow ||
			    (is_current && !settle_file(session, process, scratch, round)))
				continue;
			scratch->is_shadow = false;
			scratch_remove(session, scratch);
		}
	}
}
