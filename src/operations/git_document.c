#include "git_document.h"

#include "amlfs/state/caller.h"
#include "amlfs/state/git.h"
#include "amlfs/state/git_run.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "unlink.h"

/* The directory under @documents that is or holds `entry`, or NULL. */
static const struct entry *document_around(const struct entry *entry)
{
	for (; entry->parent; entry = entry->parent)
		if (entry->type == ENTRY_OBJECT && entry->node->kind == CAEX_FILE)
			return entry;
	return NULL;
}

static bool is_being_removed(const struct process *process, const struct entry *document)
{
	return git_shadow_lacks(process, document, META_NAME);
}

bool git_document_defers(struct session *session, const struct entry *entry)
{
	const struct entry *document = document_around(entry);

	if (!document || scratch_of(entry) || entry_is_ghost(entry))
		return false;
	if (entry->type == ENTRY_META && entry->parent == document)
		return caller_is_git(session->caller);
	return is_being_removed(session->caller, document);
}

void git_document_defer(struct session *session, struct entry *entry)
{
	git_shadow_remove(session, entry);
	list_add(&session->caller->git->deferred, entry);
	git_await(session->caller);
}

void git_document_stays(struct session *session, const struct entry *directory)
{
	struct process *caller = session->caller;

	if (!is_being_removed(caller, directory))
		return;

	SCOPED(list) deferred = caller->git->deferred;

	caller->git->deferred = (struct list){ 0 };
	list_each (struct entry, entry, &deferred) {
		if (document_around(entry) != directory) {
			list_add(&caller->git->deferred, entry);
			continue;
		}
		git_shadow_forget(caller, entry);
		if (tree_is_live(session->tree, entry))
			remove_entry(session, entry);
	}
}

/*
 * git unlinks in name order, and only .meta shows that the document is going. Restore what went
 * before it.
 */
void git_documents_spare(struct session *session, const struct process *process)
{
	list_each (const struct document, document, &session->tree->project->documents) {
		const struct face *face = document->xml->root->view;

		if (face && face->directory &&
		    (document->is_dismissed || is_being_removed(process, face->directory)))
			removals_reverse_beneath(session, process, face->directory);
	}
}
