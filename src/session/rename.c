/* rename(2): telling a move from the replacement of a file's content, and from setting it aside. */
#include "rename.h"
#include "files.h"
#include "inode.h"
#include "place.h"
#include "removal.h"
#include "symlink.h"
#include "vanish.h"
#include "writer.h"

static void drop_target(struct session *session, const struct renaming *renaming)
{
	if (renaming->target && scratch_of(renaming->target))
		scratch_remove(session, scratch_of(renaming->target));
}

/* The object goes, and its content lives on as a side file that remembers it. */
static int set_aside(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source;
	struct scratch *scratch = scratch_of(source);
	SCOPED(buffer) content = { 0 };
	struct removal *removal;

	if (scratch_check_place(renaming->directory, renaming->name, why))
		return -why->code;
	if (!scratch) {
		buffer_assign(&content, inode_content(session, inode_of(session, source)));
		if (remove_file(session, source, &removal, why))
			return -why->code;
		vacancy_note(session, source->parent, source->name, removal);
		scratch = scratch_convert(session, source, &content);
		scratch->former = removal;
	}
	drop_target(session, renaming);
	draft_drop(session, draft_of_symlink(session, source));
	scratch_place(session, scratch, renaming->directory, renaming->name);
	return 0;
}

/* rsync writes .NAME.XXXXXX, for one file after another. */
static bool is_by_rsync(const char *name)
{
	const char *dot = strrchr(name, '.');

	return *name == '.' && dot > name && strlen(dot) == strlen(".XXXXXX");
}

static int write_content(struct session *session, const struct renaming *renaming,
			 struct entry *target, const struct buffer *content, struct diag *why)
{
	struct writing writing = { .entry = target, .text = buffer_string(content) };
	bool is_new = target->node && !target->node->parent;

	writing_set_manner(session, &writing, target, is_by_rsync(renaming->source->name));
	writing.value_waits &= is_new;
	if (entry_check_writable(session, target, why) || content_check_bytes(content, false, why))
		return -why->code;
	return content_write(session, &writing, why);
}

/* The kernel will know the target by the source's inode from now on. */
static void take_over(struct session *session, struct entry *source, struct entry *target,
		      const struct buffer *content)
{
	struct scratch *scratch = scratch_of(source);
	struct inode *inode = inode_of(session, source);

	entry_reveal(session, target);
	/* A logic folder is filled afresh after the edit, and that must come before the exchange.
	 */
	if (target->type == ENTRY_PROVIDED ? tree_is_live(session->tree, target) : target->shown)
		face_take_over(session->tree, source, target);
	else
		tree_hide(session->tree, source);
	if (scratch)
		scratch_free(session, scratch);
	inode->is_written = true;
	inode_expire(session, inode);
	writers_rebase(session, inode, content);
}

/* One checked write to the target, which keeps its place and properties. */
static int replace_content(struct session *session, const struct renaming *renaming,
			   struct diag *why)
{
	struct entry *source = renaming->source, *target = renaming->target;
	bool is_new = !target || scratch_of(target);
	SCOPED(buffer) content = { 0 };
	struct removal *removal;

	buffer_assign(&content, inode_content(session, inode_of(session, source)));
	if (entry_check_writable(session, source, why))
		return -why->code;
	drop_target(session, renaming);
	if (is_new && file_prepare(session, renaming->directory, renaming->name, &target, why))
		return -why->code;

	int err = write_content(session, renaming, target, &content, why);

	if (!err && !scratch_of(source))
		err = remove_file(session, source, &removal, why);
	if (!err)
		take_over(session, source, target, &content);
	/* Like any other file that was set aside, a .meta is back if its successor is refused. */
	if (err && inode_of(session, target)->hider == session->actor)
		entry_reveal(session, target);
	if (is_new)
		file_release_hold(session, err ? target : source);
	return err;
}

/* An attribute that is only a value, such as the f.tmp of `cmd < f > f.tmp && mv f.tmp f`. */
static bool is_plain_attribute(struct session *session, struct entry *entry)
{
	struct subject subject = subject_of(session->tree, entry);
	SCOPED(properties) properties = { 0 };

	if (entry->type != ENTRY_VALUE || face_has_members(entry->node))
		return false;
	properties_read(&properties, &subject);
	return !properties.count;
}

/* As after `mv f f.bak; echo 1 > f`, where the second process made a bare attribute. */
static bool target_stands_in(struct session *session, const struct renaming *renaming)
{
	const struct scratch *backup = scratch_of(renaming->source);
	struct entry *target = renaming->target;

	return !backup->is_edited && backup->former->type == ENTRY_VALUE &&
	       backup->former->directory == renaming->directory &&
	       is_plain_attribute(session, target) &&
	       text_equal(caex_name(target->node), caex_name(backup->former->node));
}

/* A backup that is renamed back brings its object along, with all its properties. */
static int bring_back(struct session *session, const struct renaming *renaming, struct diag *why)
{
	const struct removal *former = scratch_of(renaming->source)->former;
	struct renaming to_free_name = *renaming;
	struct removal *stand_in = NULL;

	if (!removal_stands(former) || former->node->parent ||
	    !tree_is_live(session->tree, former->directory) ||
	    (renaming->target && !target_stands_in(session, renaming)))
		return replace_content(session, renaming, why);
	if (renaming->target && remove_file(session, renaming->target, &stand_in, why))
		return -why->code;
	to_free_name.target = NULL;
	if (rename_restore(session, &to_free_name, former, why) == 0)
		return replace_content(session, &to_free_name, why);
	removal_restore(session, stand_in);
	return -why->code;
}

static int replace_by_symlink(struct session *session, const struct renaming *renaming,
			      struct diag *why)
{
	struct scratch *scratch = scratch_of(renaming->source);
	struct entry *directory = scratch->entry->parent, *target = renaming->target;
	const char *name = scratch->entry->name;
	struct removal *removal = NULL;

	if (target && target->type == ENTRY_META)
		return refuse(why, EPERM, "name-reserved", "no symlink replaces .meta");
	if (target && !scratch_of(target) && remove_file(session, target, &removal, why))
		return -why->code;
	drop_target(session, renaming);
	scratch->former = removal ? removal : scratch->former;
	scratch_place(session, scratch, renaming->directory, renaming->name);
	if (symlink_settle(session, scratch, why) == 0)
		return 0;
	scratch_place(session, scratch, directory, name);
	removal_restore(session, removal);
	return -why->code;
}

static bool names_a_record(const char *entry_name)
{
	SCOPED(name) name;

	name_parse(&name, entry_name);
	return text_equal(entry_name, META_NAME) ||
	       (!name.is_members &&
		(name.suffix == SUFFIX_LINK || name.suffix == SUFFIX_INTERFACE));
}

/* The backup of `sed -i.old` is a side file whatever its suffix. */
static bool makes_backup(struct session *session, const struct renaming *renaming)
{
	const struct entry *source = renaming->source;

	if (source->form == FORM_DIRECTORY)
		return false;
	return name_is_side_file(renaming->name) ||
	       (!scratch_of(source) && (!renaming->target || scratch_of(renaming->target)) &&
		text_starts_with(renaming->name, source->name) &&
		scratch_is_at_work(session, source->parent));
}

static int dispatch(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source, *target = renaming->target;

	if (files_take_renaming(session, renaming))
		return files_rename(session, renaming, why);
	if (makes_backup(session, renaming))
		return set_aside(session, renaming, why);
	if (source->form == FORM_FILE && target && target->form == FORM_SYMLINK &&
	    !scratch_of(target))
		return refuse(why, EPERM, "name-kind",
			      "no file replaces a %s; edit what it leads to",
			      target->type == ENTRY_MIRROR ? "mirror" : "symlink");
	if (scratch_of(source))
		return source->form == FORM_FILE ? bring_back(session, renaming, why)
						 : replace_by_symlink(session, renaming, why);
	if (((target && !scratch_of(target)) || names_a_record(renaming->name)) &&
	    is_plain_attribute(session, source))
		return replace_content(session, renaming, why);
	return rename_object(session, renaming, why);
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
				     tree_lookup(session->tree, new_directory->entry, new_name) };

	if (renaming.target == renaming.source)
		return 0;
	if (renaming.target && renaming.target->form == FORM_DIRECTORY &&
	    !directory_is_empty(session, renaming.target))
		return -ENOTEMPTY;
	err = inode->writers ? writers_commit(session, inode, &why) : 0;
	if (!err)
		err = dispatch(session, &renaming, &why);
	if (!err) {
		place_note_filled(session, renaming.directory);
		vanish_leave_ghosts(session, renaming.source, renaming.target);
	}
	return session_conclude(session, err, renaming.directory, new_name, &why);
}
