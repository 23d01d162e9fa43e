#include "amlfs/content/content.h"

#include "amlfs/caex/reference.h"
#include "amlfs/edit/place.h"
#include "amlfs/edit/value.h"
#include "amlfs/logic/trace.h"
#include "amlfs/state/copies.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/log.h"
#include "amlfs/state/writers.h"

int content_check_merged(const struct writing *writing, struct diag *why)
{
	if (!writing->grants.waits_on_fault ||
	    !(text_starts_with(writing->text, "<<<<<<< ") || strstr(writing->text, "\n<<<<<<< ")))
		return 0;
	refuse(why, EINVAL, "record-syntax", "git has marked a merge conflict in it");
	why->awaits = true;
	return -EINVAL;
}

static const char *logic_text(struct session *session, const struct writing *writing)
{
	const struct logic_item *item = tree_is_live(session->tree, writing->entry)
						? tree_logic_item(writing->entry)
						: NULL;

	return value_without_mark(writing->text, item ? item->text : NULL);
}

int content_change(struct session *session, const struct writing *writing, struct diag *why)
{
	struct entry *entry = writing->entry;

	if (entry->type == ENTRY_PROVIDED && !entry->provider->write)
		return refuse(why, EROFS, "read-only", "it has no content to replace");
	if (entry->type == ENTRY_PROVIDED)
		return entry->provider->write(session->tree, entry, logic_text(session, writing),
					      writing->is_unfinished, why);
	if (content_check_merged(writing, why))
		return -why->code;
	if (!entry->node->parent)
		place_at_home(session->tree, entry->node);
	if (entry->type != ENTRY_VALUE)
		return record_change(session, writing, why);
	if (value_change(entry->node, writing->text, writing->is_copy, why))
		return -why->code;
	if (!writing->is_unfinished && !writing->grants.takes_id)
		copies_note_value(session, entry->node);
	return 0;
}

static bool lacks_an_end(const struct entry *entry)
{
	return entry->node && entry->node->kind == CAEX_LINK &&
	       !(*reference_text(entry->node, SLOT_A) && *reference_text(entry->node, SLOT_B));
}

static bool may_wait(const struct writing *writing, const struct diag *why)
{
	return why->awaits && writing->entry->type != ENTRY_PROVIDED &&
	       (writing->entry->type == ENTRY_VALUE ? writing->value_waits : writing->is_copy);
}

static int leave_draft(struct session *session, const struct writing *writing, const char *reason)
{
	draft_put(session, DRAFT_OF_FILE, writing->entry->node, NULL, writing->text, reason)
		->grants = writing->grants;
	tree_sync(session->tree);
	return 0;
}

/* The error that the write brings into sound ST, to be freed. Or NULL. */
static char *new_syntax_error(struct session *session, const struct writing *writing)
{
	if (!tree_logic_item(writing->entry) || !tree_is_live(session->tree, writing->entry))
		return NULL;
	return logic_syntax_broken_by(tree_logic_item(writing->entry),
				      logic_text(session, writing));
}

int content_write(struct session *session, const struct writing *writing, struct diag *why)
{
	struct entry *entry = writing->entry;

	if (entry->type == ENTRY_META)
		return meta_write(session, writing, why);

	size_t mark = transaction_begin(&session->editor);
	bool is_new = entry->node && !entry->node->parent;
	SCOPED_STRING syntax_error = new_syntax_error(session, writing);
	int err = content_change(session, writing, why);

	/* A person gives a link its ends with two commands. */
	if (!err && is_new && lacks_an_end(entry) &&
	    !transaction_check(&session->editor, mark, 0, CHECK_PARTIAL, why)) {
		bool has_a = *reference_text(entry->node, SLOT_A);

		transaction_abort(&session->editor, mark);
		return leave_draft(session, writing,
				   has_a ? "end b is not given" : "end a is not given");
	}
	err = transaction_commit(&session->editor, mark, err, why);
	if (!err && syntax_error)
		log_event(session, "syntax", entry, syntax_error);
	if (!err)
		draft_drop(session, draft_find(session, DRAFT_OF_FILE, entry->node, NULL));
	return err && may_wait(writing, why) ? leave_draft(session, writing, why->text) : err;
}

static int try_out(struct session *session, const struct writing *writing, struct diag *why)
{
	if (writing->entry->type == ENTRY_META)
		return meta_write(session, writing, why);

	size_t mark = transaction_begin(&session->editor);
	enum check_mode mode = writing->entry->type == ENTRY_RECORD ? CHECK_PARTIAL : CHECK_EDIT;
	int err = transaction_check(&session->editor, mark, content_change(session, writing, why),
				    mode, why);

	transaction_abort(&session->editor, mark);
	return err && may_wait(writing, why) ? 0 : err;
}

int content_judge(struct session *session, const struct writing *writing, struct diag *why)
{
	struct writing trial = *writing;
	struct diag other;

	trial.is_unfinished = true;

	int err = try_out(session, &trial, why);

	if (!err || (writing->entry->type != ENTRY_RECORD && writing->entry->type != ENTRY_META))
		return err;
	/* The fault may lie only in the lines that are still to come. */
	trial.keeps_rest = true;
	return try_out(session, &trial, &other) ? err : 0;
}
