/* Trying drafts again. */
#include "amlfs/content/conclude.h"
#include "amlfs/content/content.h"
#include "amlfs/content/symlink.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/writers.h"
#include "git_pending_id.h"

enum {
	MOST_ATTEMPTS = 32,
	MOST_TOGETHER = 4096
};

static int write_draft(struct session *session, const struct draft *draft, struct diag *why)
{
	struct writing writing = { .entry = draft_entry(session, draft),
				   .text = draft->text,
				   .is_copy = true,
				   .grants = draft->grants };

	if (draft->type == DRAFT_OF_FILE)
		return content_change(session, &writing, why);
	return section_change(session, &writing, draft->member, why);
}

static void note_reason(struct draft *draft, const struct diag *why)
{
	free(draft->reason);
	draft->reason = xstrdup(why->text);
}

/* A new attribute's value may fit only its own type, whose line in turn waits for the attribute. */
static bool try_with_properties(struct session *session, struct draft *draft)
{
	const struct entry *entry = draft_entry(session, draft);
	struct draft *section =
		entry->type == ENTRY_VALUE
			? draft_find(session, DRAFT_OF_SECTION, entry->parent->node, entry->name)
			: NULL;
	struct diag why;

	if (!section || !draft_entry(session, section))
		return false;

	size_t mark = transaction_begin(&session->editor);
	int err = write_draft(session, draft, &why);

	if (transaction_commit(&session->editor, mark,
			       err ? err : write_draft(session, section, &why), &why))
		return false;
	draft_drop(session, draft);
	draft_drop(session, section);
	return true;
}

/* Those that can be written, and fail only the check, go to `rivals`. */
static void try_alone(struct session *session, struct draft *draft, struct list *rivals)
{
	size_t mark = transaction_begin(&session->editor);
	struct diag why;
	int unwritten = write_draft(session, draft, &why);

	if (transaction_commit(&session->editor, mark, unwritten, &why) == 0) {
		draft_drop(session, draft);
		return;
	}
	note_reason(draft, &why);
	if (!unwritten && draft_can_wait(&why, draft->grants))
		list_add(rivals, draft);
}

/* The rival that the check blames, or else the last. */
static size_t blamed(struct session *session, const struct list *rivals,
		     const struct xml_node *culprit)
{
	for (const struct xml_node *node = culprit; node; node = node->parent) {
		for (size_t i = 0; i < rivals->count; i++) {
			const struct draft *draft = rivals->items[i];
			const struct xml_node *own = draft->subject;

			if (draft->member)
				own = meta_member(session->tree,
						  draft_entry(session, draft)->parent,
						  draft->member);
			if (own == node)
				return i;
		}
	}
	return rivals->count - 1;
}

/* A new value and its new bounds, say, are each refused without the other. */
static void try_together(struct session *session, struct list *rivals)
{
	for (int attempts = MOST_ATTEMPTS;
	     rivals->count > 1 && rivals->count <= MOST_TOGETHER && attempts; attempts--) {
		size_t mark = transaction_begin(&session->editor);
		struct diag why;
		int err = 0;

		list_each (const struct draft, draft, rivals)
			err = err ? err : write_draft(session, draft, &why);
		if (transaction_commit(&session->editor, mark, err, &why) == 0) {
			list_each (struct draft, draft, rivals)
				draft_drop(session, draft);
			return;
		}
		list_remove_at(rivals, blamed(session, rivals, why.culprit));
	}
}

static void try_one(struct session *session, struct draft *draft, struct list *rivals)
{
	const struct xml_node *node = draft->subject;

	if (!draft_entry(session, draft) || (draft->type == DRAFT_OF_DIRECTORY && node->parent))
		draft_drop(session, draft);
	else if (draft->type == DRAFT_OF_SYMLINK)
		symlink_retry(session, draft);
	else if (draft->type != DRAFT_OF_DIRECTORY && !try_with_properties(session, draft))
		try_alone(session, draft, rivals);
	tree_sync(session->tree);
}

void drafts_settle(struct session *session, bool thoroughly)
{
	if (!thoroughly && !drafts_are_worth_trying(session))
		return;
	for (uint64_t epoch = session->epoch - 1;
	     drafts_count(session) && epoch != session->epoch;) {
		SCOPED(list) rivals = { 0 };

		epoch = session->epoch;
		list_each (struct draft, draft, drafts_all(session))
			if (draft->subject && draft->type != DRAFT_OF_ID)
				try_one(session, draft, &rivals);
		if (epoch == session->epoch)
			try_together(session, &rivals);
		git_pending_ids_grant(session);
	}
	drafts_note_tried(session);
	tree_sync(session->tree);
}
