/* unlink(2) and rmdir(2). */
#include "unlink.h"

#include "amlfs/caex/edit.h"
#include "amlfs/content/conclude.h"
#include "amlfs/content/logic.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/place.h"
#include "amlfs/operations/git.h"
#include "amlfs/operations/operations.h"
#include "amlfs/state/caller.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/git_stash.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "amlfs/tree/logic_change.h"
#include "backup.h"
#include "documents.h"
#include "git_document.h"
#include "parts.h"
#include "rm_rollback.h"

static bool has_directory(const struct xml_node *node)
{
	const struct face *face = node->view;

	return face->directory && face->directory->shown;
}

static int change_for_file(struct session *session, const struct entry *entry, struct diag *why)
{
	struct xml_node *node = entry->node, *parent = node->parent;

	if (entry->type == ENTRY_TARGET) {
		edit_set_child_text(target_attribute(node), CAEX_VALUE, NULL);
	} else if (entry->type == ENTRY_VALUE && has_directory(node)) {
		edit_set_child_text(node, CAEX_VALUE, NULL);
		face_hold(session->tree, node, HOLD_FILE, false);
	} else if (parent) {
		if (object_detach(&session->editor, node, node, NULL, why))
			return -why->code;
		place_hold_parent(session->tree, parent);
	}
	return 0;
}

/* Commit the changes since `mark`, which remove what `entry` stands for. */
static int finish_removal(struct session *session, size_t mark, int err, struct entry *entry,
			  struct removal **removal, struct diag *why)
{
	*removal = err ? NULL : removal_since(session, mark, entry);
	err = transaction_commit(&session->editor, mark, err, why);
	if (err)
		return err;
	face_drop_entry(session->tree, entry);
	list_add(&session->caller->removals, *removal);
	return 0;
}

int remove_file(struct session *session, struct entry *entry, struct removal **removal,
		struct diag *why)
{
	*removal = NULL;
	if (entry_check_writable(session, entry, why))
		return -why->code;
	if (admin_is_control(entry))
		return refuse(why, EROFS, "read-only", "saving and unmounting go through it");
	if (entry->type == ENTRY_META || entry->type == ENTRY_PROVIDED) {
		if (entry->type == ENTRY_META)
			drafts_drop_sections(session, entry->parent->node);
		git_await(session->caller);
		entry_hide(session, entry, session->actor);
		return 0;
	}

	size_t mark = transaction_begin(&session->editor);
	int err = finish_removal(session, mark, change_for_file(session, entry, why), entry,
				 removal, why);

	if (!err && entry->type != ENTRY_TARGET) {
		draft_drop(session, draft_find(session, DRAFT_OF_FILE, entry->node, NULL));
		face_hold(session->tree, entry->node, DRAFT_FILE, false);
	}
	return err;
}

static int unlink_entry(struct session *session, struct entry *entry, struct diag *why)
{
	struct removal *removal;
	bool is_done;

	if (entry_is_ghost(entry)) {
		ghost_dismiss(session, entry, true);
		return 0;
	}
	if (backup_unlink(session, entry, &is_done, why))
		return -why->code;
	if (is_done)
		return 0;
	if (scratch_of(entry)) {
		if (entry->form == FORM_FILE)
			map_put_number(&session->caller->cleared,
				       name_key(entry->parent, entry->name), entry);
		scratch_remove(session, scratch_of(entry));
		return 0;
	}
	if (rm_check_not_rolled_back(session, entry, why))
		return -why->code;
	if (entry_is_in_container(session->tree, entry))
		return parts_unlink(session, entry, why);
	if (logic_takes_removal(session, entry))
		return logic_unlink(session, entry, why);
	if (entry->type == ENTRY_PROVIDED && entry->provider->write &&
	    caller_only_removes(session->caller))
		return refuse(why, EROFS, "read-only", "it can be written, but not removed");

	if (remove_file(session, entry, &removal, why))
		return -why->code;
	if (removal)
		claim_make(session, CLAIM_REMOVED, entry, entry->name)->removal = removal;
	return 0;
}

bool directory_is_empty(struct session *session, struct entry *directory)
{
	const struct inode *inode = inode_of(session, directory);
	SCOPED(list) entries = { 0 };

	if (inode->maker && !inode->is_filled && directory->node &&
	    !face_has_members(directory->node))
		return true;
	tree_list(session->tree, directory, &entries);
	list_each (struct entry, entry, &entries)
		if (!inode_of(session, entry)->hider &&
		    !git_shadow_lacks(session->caller, directory, entry->name))
			return false;
	return true;
}

/* The role itself is a line of its element's .meta, and stays. */
static int clear_role(struct session *session, struct entry *directory, struct diag *why)
{
	struct subject subject = subject_of(session->tree, directory);
	SCOPED(properties) details = { 0 };

	properties_read(&details, &subject);
	return properties_write(&subject, &details, &(struct properties){ 0 }, why);
}

static int change_for_directory(struct session *session, struct entry *directory,
				const struct xml_node *scope, struct list *users_left,
				struct diag *why)
{
	struct xml_node *node = directory->node, *parent = node->parent;
	const struct face *face = node->view;

	face_hold(session->tree, node, HOLD_DIRECTORY | HOLD_FILE, false);
	draft_drop(session, draft_find(session, DRAFT_OF_DIRECTORY, node, NULL));
	if (!parent || node->kind == CAEX_INTERFACE || (face->main && face->main->shown))
		return 0;
	if (node->kind == CAEX_ROLE)
		return clear_role(session, directory, why);
	if (object_detach(&session->editor, node, scope, users_left, why))
		return -why->code;
	place_hold_parent(session->tree, parent);
	return 0;
}

static int rmdir_entry(struct session *session, struct entry *directory, struct diag *why)
{
	struct removal *removal;

	if (rm_check_not_rolled_back(session, directory, why))
		return -why->code;
	if (logic_takes_removal(session, directory))
		return logic_unlink(session, directory, why);
	if (documents_take_rmdir(session, directory))
		return documents_rmdir(session, directory, why);
	if (entry_check_writable(session, directory, why))
		return -why->code;
	if (directory->node && directory->node->kind == CAEX_FILE &&
	    directory->node != session->tree->root->node)
		return refuse(
			why, EPERM, "name-reserved",
			"only a whole document that holds nothing can be removed; move or remove its libraries and hierarchies first");
	if (entry_is_in_container(session->tree, directory) && directory != session->tree->files)
		return parts_rmdir(session, directory);
	if (!directory_is_removable(directory))
		return refuse(why, EPERM, "name-reserved", "'%s' is always there", directory->name);

	struct entry *top = rm_top_object(session, directory);
	struct list *users_left = git_class_users(session->caller, directory->node);
	size_t mark = transaction_begin(&session->editor);
	int err = finish_removal(
		session, mark, change_for_directory(session, directory, top->node, users_left, why),
		directory, &removal, why);

	if (err)
		return err;
	if (users_left)
		git_note_removed_class(session->caller, top);
	if (directory->node->kind == CAEX_ATTRIBUTE)
		claim_make(session, CLAIM_REMOVED, directory,
			   face_of(session->tree, directory->node)->stem)
			->removal = removal;
	entries_reveal_hidden(session, session->actor, directory);
	return 0;
}

/* The .meta beside it, if that is there only for its lines. */
static struct entry *fleeting_meta(struct session *session, const struct entry *entry)
{
	bool is_in_dot_d = entry->node && text_ends_with(entry->parent->name, ".d");
	struct entry *meta =
		is_in_dot_d ? tree_lookup(session->tree, entry->parent, META_NAME) : NULL;

	return meta && !inode_of(session, meta)->hider ? meta : NULL;
}

int remove_entry(struct session *session, struct entry *entry)
{
	struct entry *meta = fleeting_meta(session, entry);
	struct diag why;
	int err = entry->form == FORM_DIRECTORY ? rmdir_entry(session, entry, &why)
						: unlink_entry(session, entry, &why);

	if (err) {
		rm_roll_back(session, entry, &why);
	} else {
		vanish_leave_ghosts(session, entry, NULL);
		vanish_leave_meta_ghost(session, meta);
	}
	return session_conclude(session, err, entry, NULL, &why);
}

static int remove_or_defer(struct session *session, struct entry *entry)
{
	if (!git_document_defers(session, entry))
		return remove_entry(session, entry);
	git_document_defer(session, entry);
	return 0;
}

int session_unlink(struct session *session, struct inode *directory, const char *name)
{
	struct inode *inode;
	int err = session_lookup(session, directory, name, &inode);

	git_stash_begin(session);
	if (!err && git_shadow_takes(session, directory->entry, name)) {
		git_shadow_remove(session, inode->entry);
		return 0;
	}
	return err ? err : remove_or_defer(session, inode->entry);
}

/* In a container's @files, the parts that git has unlinked stay until it has ended. */
static bool outlasts_git(struct session *session, struct entry *directory)
{
	SCOPED(list) entries = { 0 };

	if (!entry_is_in_container(session->tree, directory->parent))
		return !directory_is_removable(directory);
	tree_list(session->tree, directory, &entries);
	return entries.count;
}

/* The .meta that came with the draft of a model does not stand in the way of rmdir. */
static void drop_blank_meta(struct session *session, struct entry *directory)
{
	struct entry *meta = logic_is_only_kept(directory)
				     ? tree_lookup(session->tree, directory, META_NAME)
				     : NULL;

	if (meta && scratch_of(meta) && !scratch_of(meta)->content.size)
		scratch_remove(session, scratch_of(meta));
}

int session_rmdir(struct session *session, struct inode *directory, const char *name)
{
	struct inode *inode;
	int err = session_lookup(session, directory, name, &inode);

	if (err)
		return err;
	if (entry_is_ghost(inode->entry)) {
		if (ghost_is_probed(session, inode->entry))
			return -ENOTEMPTY;
		ghost_dismiss(session, inode->entry, true);
		return 0;
	}
	drop_blank_meta(session, inode->entry);
	/* No refusal to log: git probes with it. */
	if (!directory_is_empty(session, inode->entry))
		return -ENOTEMPTY;
	if (outlasts_git(session, inode->entry) && caller_is_git(session->caller))
		return git_remove_fixed_folder(session, inode->entry);
	return remove_or_defer(session, inode->entry);
}
