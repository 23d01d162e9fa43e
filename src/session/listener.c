/* What a mount does when its editor makes an edit. */
#include "amlfs/operations/git.h"
#include "amlfs/state/dependents.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/undo.h"
#include "amlfs/state/vanish.h"
#include "lifetime.h"

static int on_check(void *context, size_t mark, struct diag *why)
{
	const struct session *session = context;

	return saver_check_room(session->saver, mark, why);
}

static void on_removing(void *session, const struct xml_node *node, const struct list *dependents)
{
	dependent_forget(session, node);
	dependents_note_stranded(session, node);
	list_each (struct xml_node, dependent, dependents) {
		dependent_note(session, dependent, node);
		dependents_note_stranded(session, dependent);
	}
}

static void on_extend(void *session, size_t mark)
{
	dependents_return(session, mark);
}

static void note_change(struct session *session)
{
	session->epoch++;
	inodes_note_time(session);
	drafts_note_edit(session);
}

static void on_accepted(void *context, size_t mark)
{
	struct session *session = context;

	undo_note_step(session, mark, store_layout_mark(session->tree->project->store));
	saver_note_edit(session->saver, mark);
	note_change(session);
}

static void on_retract(void *context, size_t mark)
{
	struct session *session = context;

	saver_roll_back(session->saver, mark);
	undo_forget_from(session, mark);
	note_change(session);
}

static int on_before_parts(void *context, struct diag *why)
{
	const struct session *session = context;

	return saver_make_way(session->saver, why);
}

static int on_save_parts(void *context, struct diag *why)
{
	const struct session *session = context;

	return saver_save_parts(session->saver, why);
}

static void on_parts_changed(void *context, const struct part_marks *marks)
{
	struct session *session = context;

	if (marks)
		undo_note_step(session, marks->log, marks->layout);
	if (marks && !store_is_container(session->tree->project->store))
		saver_note_edit(session->saver, marks->log);
	saver_note_parts(session->saver);
	saver_note_saved(session->saver);
	note_change(session);
}

void session_furnish_tree(struct session *session)
{
	session->editor =
		(struct editor){ session->tree,
				 session->options.stamp,
				 { on_check, on_removing, on_extend, on_accepted, on_retract,
				   on_before_parts, on_save_parts, on_parts_changed, session } };
	session->tree->listener = (struct tree_listener){ inode_note_change, vanish_note, session };
	log_of(session)->texts.is_used = true;
	admin_add_folder(session);
	git_add_symlink(session);
}
