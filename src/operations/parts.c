#include "parts.h"

#include "amlfs/edit/part.h"
#include "amlfs/state/caller.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/log.h"
#include "amlfs/state/part_path.h"
#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "amlfs/state/writers.h"
#include "amlfs/tree/parts.h"
#include "open.h"
#include "rename.h"
#include "replace.h"

int parts_put(struct session *session, const struct entry *directory, const char *name,
	      const struct buffer *content, struct diag *why)
{
	SCOPED(buffer) path = { 0 };

	if (parts_path_for(session, directory, name, &path, why))
		return -why->code;

	struct part *part = store_part_at(session->tree->project->store, path.data);
	const struct document *document = part ? part->user : NULL;

	if (document && document->version)
		return refuse(why, EROFS, "read-only",
			      "that is a CAEX document, which is edited through its own entries");
	if (!part && part_check_path(&session->editor, path.data, false, NULL, why))
		return -why->code;
	return editor_put_part(&session->editor, path.data, content, &part, why);
}

int parts_create(struct session *session, struct entry *directory, const char *name,
		 struct entry **entry, struct diag *why)
{
	if (parts_put(session, directory, name, &(struct buffer){ 0 }, why))
		return -why->code;
	*entry = tree_lookup(session->tree, directory, name);
	return *entry ? 0 : refuse(why, EEXIST, "name-taken", "another entry is in its way");
}

/* What a handle has flushed may have become a document; it can go on until that is edited. */
int parts_commit(struct session *session, struct handle *handle, struct diag *why)
{
	struct entry *entry = handle->inode->entry;
	struct part *part = handle->part;

	if (part->is_absent && !tree_is_live(session->tree, entry))
		return 0;
	if (part->is_absent && entry_check_writable(session, entry, why))
		return -why->code;
	part = part->is_absent ? entry->data : part;
	if (part->user && ((const struct document *)part->user)->revision)
		return refuse(why, EROFS, "read-only", "the document has been edited meanwhile");
	if (!part->size && !handle->content.size)
		return 0;
	return editor_put_part(&session->editor, part->path, &handle->content, &handle->part, why);
}

/* A folder outlasts its last file, or `rm -r` would not find it. */
static void keep_folder(struct session *session, const struct entry *folder)
{
	SCOPED_STRING path = folder == session->tree->files ? NULL : parts_path_of(folder);

	if (path)
		parts_keep_folder(session->tree, path);
}

/* mv and install unlink a file before they create it anew; mv also one that it has just read. */
static bool is_being_replaced(struct session *session, struct entry *entry)
{
	return caller_copies(session->caller) &&
	       inode_of(session, entry)->read_at < session->caller->id &&
	       !part_is_document(session->tree, entry->data);
}

int parts_unlink(struct session *session, struct entry *entry, struct diag *why)
{
	struct part *part = entry->data;

	if (entry_check_writable(session, entry->parent, why))
		return -why->code;
	if (editor_remove_part(&session->editor, part, why)) {
		if (why->code != EBUSY || !is_being_replaced(session, entry))
			return -why->code;
		entry_hide(session, entry, session->actor);
		return 0;
	}
	if (!part->user)
		claim_make(session, CLAIM_REMOVED, entry, entry->name)->part = part;
	list_add(&session->caller->unlinked_parts, part);
	keep_folder(session, entry->parent);
	return 0;
}

void parts_restore_beneath(struct session *session, const struct entry *top)
{
	bool holds_all = entry_contains(top, session->tree->files);
	SCOPED_STRING path =
		!holds_all && entry_is_in_container(session->tree, top) ? parts_path_of(top) : NULL;
	SCOPED(list) parts = { 0 };
	struct diag why;

	list_each (struct part, part, &session->caller->unlinked_parts)
		if (holds_all || (path && parts_path_below(path, part->path)))
			list_add(&parts, part);
	if (parts.count && editor_restore_parts(&session->editor, &parts, &why))
		log_refusal(session, top, NULL, &why);
}

int parts_mkdir(struct session *session, struct entry *directory, const char *name,
		struct diag *why)
{
	SCOPED(buffer) path = { 0 };

	if (parts_path_for(session, directory, name, &path, why) ||
	    part_check_path(&session->editor, path.data, true, NULL, why))
		return -why->code;
	parts_keep_folder(session->tree, path.data);
	return 0;
}

int parts_rmdir(struct session *session, struct entry *folder)
{
	SCOPED_STRING path = parts_path_of(folder);

	keep_folder(session, folder->parent);
	parts_move_folders(session->tree, path, NULL);
	inode_retire(session->tree, folder);
	return 0;
}

bool parts_take_renaming(const struct session *session, const struct renaming *renaming)
{
	if (scratch_of(renaming->source) && name_is_side_file(renaming->name) &&
	    (!renaming->target || scratch_of(renaming->target)))
		return false;
	return entry_is_in_container(session->tree, renaming->source) ||
	       entry_is_in_container(session->tree, renaming->directory);
}

/* A scratch file with the bytes of a part, that is shown nowhere yet. */
static int copy_to_scratch(struct session *session, struct entry *entry, struct scratch **copy,
			   struct diag *why)
{
	SCOPED(buffer) content = { 0 };

	if (tree_read(session->tree, entry, &content, why))
		return -why->code;
	*copy = scratch_new(session, FORM_FILE);
	if (scratch_resize(session, *copy, content.size, why)) {
		scratch_free(session, *copy);
		return -why->code;
	}
	buffer_assign(&(*copy)->content, &content);
	return 0;
}

/* An editor's backup is a copy: the part is never at the mercy of a scratch file. */
static int back_up(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct scratch *backup = NULL;

	if (scratch_check_place(renaming->directory, renaming->name, why) ||
	    copy_to_scratch(session, renaming->source, &backup, why))
		return -why->code;
	scratch_remove_entry(session, renaming->target);
	scratch_place(session, backup, renaming->directory, renaming->name);
	return 0;
}

/* The kernel knows `entry` by this inode from now on. */
static void give_inode(struct session *session, struct entry *entry, struct inode *inode)
{
	struct inode *replaced = entry->user;

	if (replaced == inode)
		return;
	if (replaced) {
		entry_reveal(session, entry);
		inode->creator = replaced->creator;
		inode_bury(session->tree, replaced);
	}
	inode->entry->user = NULL;
	entry->user = inode;
	inode->entry = entry;
}

/* Whoever has the scratch file open goes on with the part. */
static int promote(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source;
	struct scratch *scratch = scratch_of(source);
	struct inode *inode = inode_of(session, source);

	if (renaming->target)
		inode_of(session, renaming->target);
	if ((renaming->target && entry_check_writable(session, renaming->target, why)) ||
	    parts_put(session, renaming->directory, renaming->name, &scratch->content, why))
		return -why->code;

	struct entry *entry = tree_lookup(session->tree, renaming->directory, renaming->name);

	if (!entry) {
		scratch_remove(session, scratch);
		return 0;
	}
	tree_hide(session->tree, source);
	give_inode(session, entry, inode);
	writers_rebase(session, inode, &scratch->content);
	scratch_free(session, scratch);
	return 0;
}

static int move(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source;
	SCOPED_STRING from = parts_path_of(source);
	SCOPED(buffer) to = { 0 };

	if (parts_path_for(session, renaming->directory, renaming->name, &to, why) ||
	    part_check_path(&session->editor, to.data, source->form == FORM_DIRECTORY, from, why) ||
	    editor_move_parts(&session->editor, from, to.data, why))
		return -why->code;
	parts_move_folders(session->tree, from, to.data);
	keep_folder(session, source->parent);
	parts_carry(session->tree, source, renaming->directory, renaming->name);
	return 0;
}

bool parts_is_stand_in(struct session *session, struct entry *entry)
{
	return entry->type == ENTRY_PART && entry_is_newcomer(session, entry) &&
	       !part_is_in_use(&session->editor, entry->data);
}

/* Write the bytes of one part to another, which keeps its place, type and relationships. */
static int copy_content(struct session *session, struct entry *from, const struct entry *to,
			struct diag *why)
{
	SCOPED(buffer) content = { 0 };

	if (entry_check_writable(session, to, why) || tree_read(session->tree, from, &content, why))
		return -why->code;
	return parts_put(session, to->parent, to->name, &content, why);
}

static int overwrite(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source;
	struct inode *inode = inode_of(session, source);

	inode_of(session, renaming->target);
	if (copy_content(session, source, renaming->target, why) ||
	    editor_remove_part(&session->editor, source->data, why))
		return -why->code;
	keep_folder(session, source->parent);

	struct entry *entry = tree_lookup(session->tree, renaming->directory, renaming->name);

	if (entry)
		give_inode(session, entry, inode);
	return 0;
}

/* In this order, a crash between the two saves loses only what was to go anyway. */
int parts_replace_stand_in(struct session *session, struct entry *backup, struct entry *stand_in,
			   struct diag *why)
{
	struct renaming back = { backup, backup->parent, stand_in->name, .target = stand_in };
	struct inode *inode = inode_of(session, stand_in);

	if (copy_content(session, stand_in, backup, why) || move(session, &back, why))
		return -why->code;
	give_inode(session, backup, inode);
	return 0;
}

struct scratch *parts_rename_back(struct session *session, const struct renaming *renaming)
{
	const char *name = renaming->source->name;
	struct scratch *copy = NULL;
	struct diag why;

	if (copy_to_scratch(session, renaming->source, &copy, &why))
		return NULL;
	if (move(session, renaming, &why)) {
		scratch_free(session, copy);
		return NULL;
	}
	inode_retire(session->tree, renaming->source);
	scratch_place(session, copy, renaming->directory, name);
	return copy;
}

/* Such as the backup that an earlier `sed -i.old` has left. */
static int replace_scratch(struct session *session, const struct renaming *renaming,
			   struct diag *why)
{
	struct renaming to_free_name = *renaming;

	to_free_name.target = NULL;
	tree_hide(session->tree, renaming->target);

	int err = parts_rename(session, &to_free_name, why);

	if (err)
		tree_show(session->tree, renaming->target, renaming->directory, renaming->name);
	else
		scratch_remove_entry(session, renaming->target);
	return err;
}

int parts_rename(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source, *target = renaming->target;
	bool is_scratch_file = scratch_of(source) && source->form == FORM_FILE;

	if (source == session->tree->files)
		return refuse(why, EPERM, "name-reserved", "'%s' cannot be renamed", source->name);
	if (!entry_is_in_container(session->tree, renaming->directory) ||
	    !(is_scratch_file || entry_is_in_container(session->tree, source)))
		return refuse(why, EPERM, "name-kind",
			      "nothing moves into or out of @files; copy it");
	if (target && scratch_of(target) && !name_is_side_file(renaming->name))
		return replace_scratch(session, renaming, why);
	if (is_scratch_file)
		return promote(session, renaming, why);
	if (target && target->type == ENTRY_PART && parts_is_stand_in(session, source))
		return overwrite(session, renaming, why);
	if (source->form == FORM_FILE && name_is_side_file(renaming->name) &&
	    (!target || scratch_of(target)))
		return back_up(session, renaming, why);
	return move(session, renaming, why);
}
