#include "backup.h"

#include "amlfs/content/logic.h"
#include "amlfs/operations/held.h"
#include "amlfs/state/caller.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "parts.h"
#include "rename.h"
#include "replace.h"
#include "rm_rollback.h"
#include "unlink.h"

/* The entry, whose object has let go of it, lives on under the new name with this content. */
static struct scratch *convert(struct session *session, struct entry *entry,
			       const struct buffer *content, const struct renaming *renaming)
{
	struct scratch *scratch = scratch_convert(session, entry, content);

	scratch_remove_entry(session, renaming->target);
	scratch_place(session, scratch, renaming->directory, renaming->name);
	inode_expire(session, inode_of(session, entry));
	return scratch;
}

static void move_scratch(struct session *session, const struct renaming *renaming)
{
	struct scratch *scratch = scratch_of(renaming->source);

	scratch_remove_entry(session, renaming->target);
	draft_drop(session, draft_of_symlink(session, scratch->entry));
	held_end(scratch);
	scratch->is_item = false;
	scratch_place(session, scratch, renaming->directory, renaming->name);
}

int backup_set_aside(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source;
	SCOPED(buffer) content = { 0 };
	struct removal *removal;

	if (scratch_check_place(renaming->directory, renaming->name, why))
		return -why->code;
	if (scratch_of(source)) {
		move_scratch(session, renaming);
		return 0;
	}
	if (!source->node && !admin_contains(source) &&
	    !entry_check_writable(session, source, why)) {
		backup_hide(session, renaming);
		return 0;
	}
	buffer_assign(&content, inode_content(session, inode_of(session, source)));
	if (remove_file(session, source, &removal, why))
		return -why->code;

	struct claim *claim = claim_make(session, CLAIM_REMOVED, source, source->name);

	claim->removal = removal;
	claim_set_backup(session, claim, convert(session, source, &content, renaming)->entry);
	return 0;
}

static bool is_longer_form(const char *name, const char *of)
{
	return text_starts_with(name, of) && name[strlen(of)];
}

/* Whether the caller has made a temporary file there, as sed does before it makes its backup. */
static bool is_at_work(struct session *session, const struct entry *directory)
{
	list_each (const struct scratch, scratch, scratch_all(session))
		if (scratch->entry->shown && scratch->entry->parent == directory &&
		    inode_of(session, scratch->entry)->creator == session->actor &&
		    !scratch->is_item && !name_is_side_file(scratch->entry->name))
			return true;
	return false;
}

bool backup_is_of_item(struct session *session, const struct renaming *renaming)
{
	const char *old = renaming->source->name;

	return logic_name_is_derived(renaming->name, old) ||
	       (is_longer_form(renaming->name, old) && is_at_work(session, renaming->directory));
}

static bool names_an_attribute(const char *entry_name)
{
	SCOPED(name) name;

	name_parse(&name, entry_name);
	return !name.suffix && !name.is_members;
}

bool backup_may_hide(struct session *session, const struct renaming *renaming,
		     const struct diag *refusal)
{
	const struct entry *source = renaming->source;
	struct diag why;

	if (source->form != FORM_FILE || source->parent != renaming->directory ||
	    (renaming->target && !scratch_of(renaming->target)) || admin_contains(source) ||
	    !is_longer_form(renaming->name, source->name) || !names_an_attribute(renaming->name) ||
	    entry_check_writable(session, source, &why))
		return false;
	/* An attribute can have the name, so some rule is in the way, and a person must hear it. */
	return source->type != ENTRY_VALUE ||
	       (refusal->code != EEXIST && is_at_work(session, source->parent));
}

void backup_hide(struct session *session, const struct renaming *renaming)
{
	struct entry *source = renaming->source;
	struct claim *claim = claim_make(session, CLAIM_HIDDEN, source, source->name);
	SCOPED(buffer) content = { 0 };

	buffer_assign(&content, inode_content(session, inode_of(session, source)));
	entry_hide(session, source, HIDDEN_BY_CLAIM);
	claim_set_backup(session, claim, convert(session, source, &content, renaming)->entry);
}

void backup_note_renamed(struct session *session, struct entry *source,
			 const struct entry *old_directory, const char *old_name)
{
	if (source->form == FORM_FILE && source->parent == old_directory && !scratch_of(source) &&
	    !text_equal(source->name, old_name))
		claim_set_backup(session, claim_make(session, CLAIM_RENAMED, source, old_name),
				 source);
}

/* The object has its old name again, and the backup is a scratch file; or NULL, and no change. */
static struct scratch *rename_back(struct session *session, const struct claim *claim)
{
	struct entry *backup = claim->backup->entry;
	struct renaming back = { backup, backup->parent, claim->name, .target = NULL };
	struct renaming aside = { backup, backup->parent, backup->name, .target = NULL };
	SCOPED(buffer) content = { 0 };
	struct diag why;

	if (backup->type == ENTRY_PART)
		return parts_rename_back(session, &back);
	buffer_assign(&content, inode_content(session, claim->backup));
	if (rename_object(session, &back, &why))
		return NULL;
	face_drop_entry(session->tree, backup);
	tree_sync(session->tree);

	struct scratch *scratch = convert(session, backup, &content, &aside);

	vanish_forget(session, backup);
	return scratch;
}

/*
 * One process has renamed a file to a longer form of its name, and now renames a file that it has
 * made to the old name: so do sed -i.old, perl and the safe write of IDEs.
 */
static void take_back_own_backup(struct session *session, const struct renaming *renaming)
{
	const struct claim *claim =
		claim_find(session, CLAIM_RENAMED, renaming->directory, renaming->name, FORM_FILE);

	if (!claim || claim->process != session->actor ||
	    inode_of(session, renaming->source)->creator != session->actor ||
	    claim->backup->entry == renaming->source ||
	    !is_longer_form(claim->backup->entry->name, claim->name) ||
	    !(scratch_of(renaming->source) || renaming->source->type == ENTRY_PART ||
	      replace_is_stand_in(session, renaming->source, claim->backup->entry)))
		return;

	struct scratch *backup = rename_back(session, claim);

	if (!backup)
		return;
	claim_end(session, claim);

	struct entry *file = tree_lookup(session->tree, renaming->directory, renaming->name);

	if (file)
		inode_of(session, file)->creator = claim->creator;
	/* A script may have meant to keep the old value under the longer name. */
	if (!held_name_is_work_file(renaming->source->name))
		held_begin(session, backup);
}

void backup_make_way(struct session *session, struct renaming *renaming)
{
	if (renaming->target || !entry_is_newcomer(session, renaming->source) ||
	    claim_of_backup(session, renaming->source))
		return;
	claim_redeem(session, renaming->directory, renaming->name);
	take_back_own_backup(session, renaming);
	renaming->target = tree_lookup(session->tree, renaming->directory, renaming->name);
}

int backup_bring_back(struct session *session, const struct renaming *renaming, struct diag *why)
{
	const struct claim *claim = claim_of_backup(session, renaming->source);
	bool is_home = claim && claim->directory->entry == renaming->directory &&
		       text_equal(claim->name, renaming->name);

	if (claim && claim_is_draft(claim) && !is_home)
		return refuse(why, EPERM, "draft", "it is the backup of '%s'; rename it back first",
			      claim->name);
	if (claim && claim->kind == CLAIM_REMOVED && !is_home && !renaming->target &&
	    !claim->removal->node->parent && rename_restore(session, renaming, claim->removal, why))
		return -why->code;
	return replace_content(session, renaming, why);
}

/* The caller has given up what it set aside, and so removes it after all. */
static int remove_hidden(struct session *session, const struct claim *claim, struct diag *why)
{
	struct entry *file = tree_lookup(session->tree, claim->directory->entry, claim->name);
	struct removal *removal;

	if (file && file->type == ENTRY_META)
		inode_of(session, file)->hider = session->actor;
	if (!file || !file->node)
		return 0;
	if (remove_file(session, file, &removal, why))
		return -why->code;
	entry_reveal(session, file);
	claim_make(session, CLAIM_REMOVED, file, claim->name)->removal = removal;
	return 0;
}

/* The newcomer that has taken the claimed name, unless the caller is removing that too. */
static struct entry *stand_in_for(struct session *session, const struct claim *claim)
{
	struct entry *backup = claim->backup->entry;
	struct entry *file = tree_lookup(session->tree, backup->parent, claim->name);

	if (!file || file->type != backup->type || !entry_is_newcomer(session, file) ||
	    rm_is_removing(session, backup->parent) || caller_is_git(session->caller) ||
	    (caller_only_removes(session->caller) &&
	     process_was_given(session->caller, claim->name)))
		return NULL;
	return (file->type == ENTRY_PART ? parts_is_stand_in(session, file)
					 : replace_is_stand_in(session, file, backup))
		       ? file
		       : NULL;
}

int backup_unlink(struct session *session, struct entry *entry, bool *is_done, struct diag *why)
{
	const struct claim *claim = claim_of_backup(session, entry);

	*is_done = false;
	if (claim && claim->kind == CLAIM_HIDDEN)
		return remove_hidden(session, claim, why);

	struct entry *stand_in =
		claim && claim->kind == CLAIM_RENAMED ? stand_in_for(session, claim) : NULL;

	if (!stand_in)
		return 0;
	if (entry->type == ENTRY_PART ? parts_replace_stand_in(session, entry, stand_in, why)
				      : replace_stand_in(session, entry, stand_in, why))
		return diag_prefix(why, "it is the backup of '%s', whose new content is refused: ",
				   claim->name);
	claim_end(session, claim);
	log_event(session, "restored", stand_in,
		  "its backup has been removed, so it is the same object with new content");
	*is_done = true;
	return 0;
}
