#include "amlfs/state/undo.h"

#include "amlfs/state/draft.h"
#include "amlfs/state/vanish.h"
#include "amlfs/xml/write.h"

struct step {
	uint64_t process;
	size_t mark, layout_mark;
};

struct steps {
	struct step *items;
	size_t count, capacity;
};

struct steps *steps_new(void)
{
	return xcalloc(1, sizeof(struct steps));
}

void steps_free(struct steps *steps)
{
	free(steps->items);
	free(steps);
}

void undo_note_step(struct session *session, size_t mark, size_t layout_mark)
{
	if (session->steps->count &&
	    session->steps->items[session->steps->count - 1].process == session->actor)
		return;
	session->steps->items = xgrow(session->steps->items, session->steps->count,
				      &session->steps->capacity, sizeof(*session->steps->items));
	session->steps->items[session->steps->count++] =
		(struct step){ session->actor, mark, layout_mark };
}

void undo_forget_from(struct session *session, size_t mark)
{
	while (session->steps->count &&
	       session->steps->items[session->steps->count - 1].mark > mark)
		session->steps->count--;
}

void undo_forget_all(struct session *session)
{
	session->steps->count = 0;
}

static uint64_t hash_documents(const struct project *project)
{
	uint64_t hash = 0;

	list_each (const struct document, document, &project->loaded) {
		SCOPED(rope) text = { 0 };

		if (!document->revision)
			continue;
		xml_write(document->xml, &text);
		hash = hash_mix(hash, rope_hash(&text));
	}
	return hash;
}

static void release_holds(struct session *session, struct xml_node *node)
{
	if (node && node->view && node->kind != CAEX_FILE)
		face_hold(session->tree, node, HOLD_FILE | HOLD_DIRECTORY, false);
}

static bool has_changed_parts(const struct session *session, struct step step)
{
	return store_layout_mark(session->tree->project->store) > step.layout_mark;
}

/* Let go of what is not logged, and say whether there were drafts. */
static bool release_step(struct session *session, struct step step)
{
	const struct xml_log *log = log_of(session);
	bool had_drafts = drafts_drop_those_of(session, step.process);

	for (size_t i = step.mark; i < log->count; i++) {
		release_holds(session, log->changes[i].node);
		release_holds(session, log->changes[i].parent);
	}
	entries_reveal_hidden(session, step.process, session->tree->root);
	return had_drafts;
}

/* Returns whether anything was the different for it. */
static bool take_back(struct session *session, struct step step)
{
	uint64_t before = hash_documents(session->tree->project);
	bool had_drafts = release_step(session, step);

	transaction_retract(&session->editor, step.mark);
	return had_drafts || hash_documents(session->tree->project) != before;
}

static int take_back_parts(struct session *session, struct step step, struct diag *why)
{
	release_step(session, step);

	int err = transaction_retract_parts(
		&session->editor, (struct part_marks){ step.mark, step.layout_mark }, why);

	session->steps->count += err != 0;
	return err;
}

int undo_last_step(struct session *session, struct diag *why)
{
	/* An editor that only probed the directory has a step too. */
	while (session->steps->count) {
		struct step step = session->steps->items[session->steps->count - 1];

		if (step.mark < log_of(session)->count &&
		    saver_check_room(session->saver, log_of(session)->count, why))
			return -why->code;
		session->steps->count--;
		if (has_changed_parts(session, step))
			return take_back_parts(session, step, why);
		if (take_back(session, step))
			return 0;
	}
	return refuse(why, ENOENT, "control", "there is nothing to undo");
}
