#include "files.h"

#include "amlfs/tree/parts.h"
#include "inode.h"
#include "part_edit.h"
#include "process.h"
#include "scratch.h"

bool files_hold(const struct session *session, const struct entry *entry)
{
	const struct tree *tree = session->tree;

	return tree->files && store_is_container(tree->project->store) &&
	       entry_contains(tree->files, entry) &&
	       (entry->type == ENTRY_PART || entry == tree->files ||
		entry->provider == &plain_folder);
}

const char *files_read_only_reason(const struct session *session, const struct entry *entry)
{
	return entry->type == ENTRY_PART && part_is_document(session->tree, entry->data)
		       ? "a document is edited through its own entries, not as bytes"
		       : NULL;
}

static void add_path(struct buffer *path, const struct entry *directory, const char *name)
{
	if (directory->parent->parent) {
		add_path(path, directory->parent, directory->name);
		buffer_putc(path, '/');
	}
	text_percent_decode(path, name);
}

/* A name that is cut for its length does not tell the path. */
static char *path_of(const struct entry *entry)
{
	struct buffer path = { 0 };

	if (entry->type == ENTRY_PART)
		return xstrdup(((const struct part *)entry->data)->path);
	add_path(&path, entry->parent, entry->name);
	return buffer_detach(&path);
}

/* Only a name that will be shown as it is typed can be given. */
static int path_for(struct session *session, const struct entry *directory, const char *name,
		    struct buffer *path, struct diag *why)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(buffer) shown = { 0 };

	if (session->read_only_reason)
		return entry_check_writable(session, directory, why);
	text_percent_decode(&text, name);
	if (strchr(buffer_string(&text), '/'))
		return refuse(why, EINVAL, "part-name", "no name in a container holds a slash");
	name_add_file(&shown, buffer_string(&text), 1);
	if (!text_equal(buffer_string(&shown), name))
		return refuse(why, EINVAL, "part-name", "here that name is spelled '%s'",
			      buffer_string(&shown));
	add_path(path, directory, name);
	return 0;
}

int files_put(struct session *session, const struct entry *directory, const char *name,
	      const struct buffer *content, struct diag *why)
{
	SCOPED(buffer) path = { 0 };

	if (path_for(session, directory, name, &path, why))
		return -why->code;

	struct part *part = store_part_at(session->tree->project->store, path.data);
	const struct document *document = part ? part->user : NULL;

	if (document && document->version)
		return refuse(why, EROFS, "read-only",
			      "that is a CAEX document, which is edited through its own entries");
	if (!part && part_check_path(session, path.data, false, NULL, why))
		return -why->code;
	return part_put(session, path.data, content, &part, why);
}

int files_create(struct session *session, struct entry *directory, const char *name,
		 struct entry **entry, struct diag *why)
{
	if (files_put(session, directory, name, &(struct buffer){ 0 }, why))
		return -why->code;
	*entry = tree_lookup(session->tree, directory, name);
	return *entry ? 0 : refuse(why, EEXIST, "name-taken", "another entry is in its way");
}

/* What a handle has flushed may have become a document; it can go on until that is edited. */
int files_commit(struct session *session, struct handle *handle, struct diag *why)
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
	return part_put(session, part->path, &handle->content, &handle->part, why);
}

/* A folder outlasts its last file, or `rm -r` would not find it. */
static void keep_folder(struct session *session, const struct entry *folder)
{
	SCOPED_STRING path = folder == session->tree->files ? NULL : path_of(folder);

	if (path)
		parts_keep_folder(session->tree, path);
}

int files_unlink(struct session *session, struct entry *entry, struct diag *why)
{
	struct part *part = entry->data;

	if (entry_check_writable(session, entry->parent, why) || part_remove(session, part, why))
		return -why->code;
	list_add(&session->caller->unlinked_parts, part);
	keep_folder(session, entry->parent);
	return 0;
}

void files_restore_beneath(struct session *session, const struct entry *top)
{
	bool holds_all = entry_contains(top, session->tree->files);
	SCOPED_STRING path = !holds_all && files_hold(session, top) ? path_of(top) : NULL;
	SCOPED(list) parts = { 0 };
	struct diag why;

	list_each (struct part, part, &session->caller->unlinked_parts)
		if (holds_all || (path && parts_path_below(path, part->path)))
			list_add(&parts, part);
	if (parts.count && parts_restore(session, &parts, &why))
		log_refusal(session, top, NULL, &why);
}

int files_mkdir(struct session *session, struct entry *directory, const char *name,
		struct diag *why)
{
	SCOPED(buffer) path = { 0 };

	if (path_for(session, directory, name, &path, why) ||
	    part_check_path(session, path.data, true, NULL, why))
		return -why->code;
	parts_keep_folder(session->tree, path.data);
	return 0;
}

int files_rmdir(struct session *session, struct entry *folder)
{
	SCOPED_STRING path = path_of(folder);

	keep_folder(session, folder->parent);
	parts_move_folders(session->tree, path, NULL);
	inode_retire(session->tree, folder);
	return 0;
}

bool files_take_renaming(const struct session *session, const struct renaming *renaming)
{
	if (scratch_of(renaming->source) && name_is_side_file(renaming->name))
		return false;
	return files_hold(session, renaming->source) || files_hold(session, renaming->directory);
}

/* An editor's backup is a copy: the part is never at the mercy of a scratch file. */
static int back_up(struct session *session, const struct renaming *renaming, struct diag *why)
{
	SCOPED(buffer) content = { 0 };

	if (scratch_check_place(renaming->directory, renaming->name, why) ||
	    tree_read(session->tree, renaming->source, &content, why))
		return -why->code;

	struct scratch *backup = scratch_new(session, FORM_FILE);

	if (scratch_resize(session, backup, content.size, why)) {
		scratch_free(session, backup);
		return -why->code;
	}
	buffer_assign(&backup->content, &content);
	if (renaming->target)
		scratch_remove(session, scratch_of(renaming->target));
	scratch_place(session, backup, renaming->directory, renaming->name);
	return 0;
}

/* Whoever has the scratch file open goes on with the part. */
static int promote(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source;
	struct scratch *scratch = scratch_of(source);
	struct inode *inode = inode_of(session, source);

	if ((renaming->target && entry_check_writable(session, renaming->target, why)) ||
	    files_put(session, renaming->directory, renaming->name, &scratch->content, why))
		return -why->code;

	struct entry *entry = tree_lookup(session->tree, renaming->directory, renaming->name);
	struct inode *replaced = entry ? entry->user : NULL;

	if (!entry) {
		scratch_remove(session, scratch);
		return 0;
	}
	if (replaced)
		inode_bury(session->tree, replaced);
	tree_hide(session->tree, source);
	source->user = NULL;
	entry->user = inode;
	inode->entry = entry;
	writers_rebase(session, inode, &scratch->content);
	scratch_free(session, scratch);
	return 0;
}

static int move(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source;
	SCOPED_STRING from = path_of(source);
	SCOPED(buffer) to = { 0 };

	if (path_for(session, renaming->directory, renaming->name, &to, why) ||
	    part_check_path(session, to.data, source->form == FORM_DIRECTORY, from, why) ||
	    parts_move(session, from, to.data, why))
		return -why->code;
	parts_move_folders(session->tree, from, to.data);
	keep_folder(session, source->parent);
	parts_carry(session->tree, source, renaming->directory, renaming->name);
	return 0;
}

int files_rename(struct session *session, const struct renaming *renaming, struct diag *why)
{
	const struct entry *source = renaming->source, *target = renaming->target;
	bool is_scratch_file = scratch_of(source) && source->form == FORM_FILE;

	if (source == session->tree->files)
		return refuse(why, EPERM, "name-reserved", "'%s' cannot be renamed", source->name);
	if (!files_hold(session, renaming->directory) ||
	    !(is_scratch_file || files_hold(session, source)))
		return refuse(why, EPERM, "name-kind",
			      "nothing moves into or out of @files; copy it");
	if (target && scratch_of(target) && !name_is_side_file(renaming->name))
		return refuse(why, EEXIST, "name-taken", "a scratch file has that name");
	if (is_scratch_file)
		return promote(session, renaming, why);
	if (source->form == FORM_FILE && name_is_side_file(renaming->name) &&
	    (!target || scratch_of(target)))
		return back_up(session, renaming, why);
	return move(session, renaming, why);
}
