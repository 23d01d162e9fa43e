#include "amlfs/state/undo.h"

#include <sys/param.h>

#include "amlfs/base/limits.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/vanish.h"
#include "amlfs/xml/write.h"

#define UNDO_MEMORY (32 * MEBIBYTE)

struct step {
	uint64_t process;
	size_t mark, layout_mark;
};

struct steps {
	struct step *items;
	size_t count, capacity;
	/* A step that begins before `sealed` cannot be undone. */
	struct part_marks sealed;
	size_t oldest; /* the steps before this one have nothing left to free */
	/* Around the last operation that edited, which a writer may still retract. */
	struct part_marks latest, end;
	uint64_t epoch; /* of the session, at `end` */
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
	session->steps->latest.log = MIN(session->steps->latest.log, mark);
	session->steps->end.log = MIN(session->steps->end.log, mark);
}

void undo_forget_all(struct session *session)
{
	free(session->steps->items);
	*session->steps = (struct steps){ 0 };
}

static struct part_marks earlier(struct part_marks a, struct part_marks b)
{
	return (struct part_marks){ MIN(a.log, b.log), MIN(a.layout, b.layout) };
}

static void note_operation(struct session *session)
{
	struct steps *steps = session->steps;
	struct part_marks now = { log_of(session)->count,
				  store_layout_mark(session->tree->project->store) };

	if (steps->epoch == session->epoch)
		return;
	steps->latest = earlier(steps->end, now);
	steps->end = now;
	steps->epoch = session->epoch;
}

static bool holds_too_much(const struct session *session)
{
	uint64_t parts = store_layout_replaced_size(session->tree->project->store,
						    session->steps->sealed.layout);

	return log_of(session)->texts.displaced + parts > UNDO_MEMORY;
}

/* Seal as few of the changes before `end` as will do. */
static void seal_until(struct session *session, struct part_marks end)
{
	struct part_marks *sealed = &session->steps->sealed;

	while (sealed->log < end.log && holds_too_much(session))
		xml_log_seal(log_of(session), sealed->log++);
	while (sealed->layout < end.layout && holds_too_much(session))
		store_layout_seal(session->tree->project->store, sealed->layout++);
}

static void seal_oldest(struct session *session)
{
	struct steps *steps = session->steps;

	for (; steps->oldest + 1 < steps->count; steps->oldest++) {
		const struct step *next = &steps->items[steps->oldest + 1];
		struct part_marks end = { next->mark, next->layout_mark };

		seal_until(session, earlier(end, steps->latest));
		if (steps->sealed.log < end.log || steps->sealed.layout < end.layout ||
		    !holds_too_much(session))
			return;
	}
	seal_until(session, steps->latest);
}

void undo_trim(struct session *session)
{
	note_operation(session);
	/* If the one save of `run` fails, it goes back through all changes. */
	if (session->options.save != SAVE_AT_END && holds_too_much(session))
		seal_oldest(session);
	xml_log_sweep(log_of(session));
}

static bool is_sealed(const struct steps *steps, struct step step)
{
	return step.mark < steps->sealed.log || step.layout_mark < steps->sealed.layout;
}

/* What its process does from now on is a new step, which can be undone. */
static int refuse_sealed(struct steps *steps, struct diag *why)
{
	steps->items[steps->count - 1].process = 0;
	return refuse(
		why, ENOENT, "control",
		"cannot go further back: undo keeps only the last %zu MiB of replaced content",
		UNDO_MEMORY / MEBIBYTE);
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

		if (is_sealed(session->steps, step))
			return refuse_sealed(session->steps, why);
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
