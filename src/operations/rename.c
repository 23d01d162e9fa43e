/* rename(2): telling a move from the replacement of a file's content, and from a backup. */
#include "rename.h"

#include "amlfs/content/conclude.h"
#include "amlfs/content/logic.h"
#include "amlfs/content/symlink.h"
#include "amlfs/operations/held.h"
#include "amlfs/operations/operations.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_status.h"
#include "amlfs/state/new_entry.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "amlfs/tree/logic_change.h"
#include "backup.h"
#include "open.h"
#include "parts.h"
#include "replace.h"
#include "unlink.h"

/* rsync writes .NAME.XXXXXX, for one file after another. */
static bool is_by_rsync(const char *name)
{
	const char *dot = strrchr(name, '.');

	return *name == '.' && dot > name && strlen(dot) == strlen(".XXXXXX");
}

/* What a symlink replaces: the target, or else what was taken from its name or renamed to it. */
static int remove_former(struct session *session, const struct renaming *renaming,
			 struct removal **removed, struct diag *why)
{
	struct scratch *scratch = scratch_of(renaming->source);
	const struct claim *claim = claim_of_backup(session, renaming->source);

	*removed = NULL;
	if (renaming->target && !scratch_of(renaming->target) &&
	    remove_file(session, renaming->target, removed, why))
		return -why->code;
	if (!claim)
		claim = claim_find(session, CLAIM_REMOVED, renaming->directory, renaming->name,
				   FORM_SYMLINK);
	if (*removed || claim)
		scratch->former = *removed ? *removed : claim->removal;
	return 0;
}

static int replace_by_symlink(struct session *session, const struct renaming *renaming,
			      struct diag *why)
{
	struct scratch *scratch = scratch_of(renaming->source);
	struct entry *directory = scratch->entry->parent;
	const char *name = scratch->entry->name;
	struct removal *removal;

	if (renaming->target && renaming->target->type == ENTRY_META)
		return refuse(why, EPERM, "name-reserved", "no symlink replaces .meta");
	if (remove_former(session, renaming, &removal, why))
		return -why->code;
	scratch_remove_entry(session, renaming->target);
	scratch_place(session, scratch, renaming->directory, renaming->name);
	if (symlink_settle(session, scratch, why) == 0) {
		if (scratch_of(renaming->source))
			held_end(scratch);
		return 0;
	}
	scratch_place(session, scratch, directory, name);
	removal_restore(session, removal);
	return -why->code;
}

/* As in `mv Speed "$(mktemp -p .)"`, and when a backup is renamed back over its stand-in. */
static bool target_only_holds_name(struct session *session, const struct renaming *renaming)
{
	struct entry *source = renaming->source, *target = renaming->target;

	if (!target || target->type != source->type || target->parent != source->parent ||
	    !replace_is_stand_in(session, target, source))
		return false;

	const struct claim *claim = claim_of_backup(session, source);

	return !entry_is_newcomer(session, source) ||
	       (claim && text_equal(claim->name, target->name));
}

static int rename_file_or_directory(struct session *session, struct renaming *renaming,
				    struct diag *why)
{
	renaming->keeps_place = target_only_holds_name(session, renaming);
	if (!renaming->keeps_place && replace_is_meant(session, renaming))
		return replace_content(session, renaming, why);
	if (rename_object(session, renaming, why) == 0)
		return 0;
	if (!backup_may_hide(session, renaming, why))
		return -why->code;
	backup_hide(session, renaming);
	return 0;
}

static bool renames_item(struct session *session, const struct renaming *renaming)
{
	struct entry *source = renaming->source;

	return !session->read_only_reason && logic_can_rename(session->tree, source) &&
	       source->parent == renaming->directory &&
	       !(source->form == FORM_FILE && backup_is_of_item(session, renaming));
}

static int rename_item(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source, *target = renaming->target;

	if (target && !scratch_of(target) && entry_is_newcomer(session, source) &&
	    logic_can_remove(session->tree, source))
		return replace_by_item(session, renaming, why);
	if (target && !scratch_of(target))
		return refuse(why, EEXIST, "name-taken", "'%s' exists; remove it first",
			      target->name);
	if (logic_move(session, source, renaming->name, why))
		return -why->code;
	scratch_remove_entry(session, target);
	logic_carry(session->tree, source, renaming->name);
	return 0;
}

static int dispatch(struct session *session, struct renaming *renaming, struct diag *why)
{
	backup_make_way(session, renaming);

	struct entry *source = renaming->source, *target = renaming->target;

	if (parts_take_renaming(session, renaming))
		return parts_rename(session, renaming, why);
	if (source->form != FORM_DIRECTORY && name_is_side_file(renaming->name))
		return backup_set_aside(session, renaming, why);
	if (source->form == FORM_FILE && target && target->form == FORM_SYMLINK &&
	    !scratch_of(target))
		return refuse(why, EPERM, "name-kind",
			      "no file replaces a %s; edit what it leads to",
			      target->type == ENTRY_MIRROR ? "mirror" : "symlink");
	if (scratch_of(source))
		return source->form == FORM_FILE ? backup_bring_back(session, renaming, why)
						 : replace_by_symlink(session, renaming, why);
	if (renames_item(session, renaming))
		return rename_item(session, renaming, why);
	return rename_file_or_directory(session, renaming, why);
}

static int rename_entry(struct session *session, struct inode *inode, struct renaming *renaming,
			struct diag *why)
{
	struct entry *source = renaming->source;
	const struct entry *old_directory = source->parent;
	const char *old_name = source->name;
	const struct xml_node *node = source->node;
	const void *data = source->data;

	if ((inode->writers && writers_commit(session, inode, why)) ||
	    dispatch(session, renaming, why))
		return -why->code;
	new_entry_note(session, renaming->directory);
	vanish_leave_ghosts(session, source, renaming->target);
	/* Otherwise it was only content, and stands for the target's object now. */
	if (source->node == node && source->data == data && source->shown &&
	    !tree_logic_item(source))
		backup_note_renamed(session, source, old_directory, old_name);
	return 0;
}

int session_rename(struct session *session, struct inode *directory, const char *name,
		   struct inode *new_directory, const char *new_name)
{
	struct inode *inode;
	struct diag why;
	int err = session_lookup(session, directory, name, &inode);

	if (err || !inode_is_live(session, new_directory) || entry_is_ghost(new_directory->entry))
		return err ? err : -ESTALE;
	if (entry_is_ghost(inode->entry)) {
		ghost_dismiss(session, inode->entry, false);
		return 0;
	}

	struct renaming renaming = { inode->entry, new_directory->entry, new_name,
				     tree_lookup(session->tree, new_directory->entry, new_name),
				     .is_copy = is_by_rsync(name) };

	if (renaming.target == renaming.source)
		return 0;
	if (renaming.target && renaming.target->form == FORM_DIRECTORY &&
	    !directory_is_empty(session, renaming.target))
		return -ENOTEMPTY;
	return session_conclude(session, rename_entry(session, inode, &renaming, &why),
				renaming.directory, new_name, &why);
}
