/* Creating files and symlinks. A new file shows at once, and reaches the document when it is
 * flushed. */
#include <fcntl.h>

#include "amlfs/content/conclude.h"
#include "amlfs/content/logic.h"
#include "amlfs/content/symlink.h"
#include "amlfs/edit/place.h"
#include "amlfs/operations/handle.h"
#include "amlfs/operations/held.h"
#include "amlfs/operations/operations.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/dependents.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/git_stash.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_status.h"
#include "amlfs/state/new_entry.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "amlfs/state/writers.h"
#include "git_document.h"
#include "open.h"
#include "parts.h"

static int kind_of_file(const struct name *name, enum caex_kind *kind, struct diag *why)
{
	*kind = name->suffix == SUFFIX_LINK	   ? CAEX_LINK
		: name->suffix == SUFFIX_INTERFACE ? CAEX_INTERFACE
						   : CAEX_ATTRIBUTE;
	if (name->is_members || (name->suffix && *kind == CAEX_ATTRIBUTE))
		return refuse(why, EPERM, "name-kind",
			      "no file's name ends in '%s'; write %%2E for the dot",
			      name->is_members ? ".d" : name_suffix_text(name->suffix));
	return 0;
}

/* Refuse now, where the error reaches every writer, what could not be there whatever it held. */
static int check_possible(struct session *session, struct xml_node *node, struct diag *why)
{
	size_t mark = transaction_begin(&session->editor);

	place_at_home(session->tree, node);

	int err = transaction_check(&session->editor, mark, 0, CHECK_PARTIAL, why);

	xml_log_rollback(log_of(session), mark);
	return err && !why->awaits ? err : 0;
}

static int find_or_make_node(struct session *session, struct entry *directory,
			     const struct name *name, struct xml_node **node, struct diag *why)
{
	enum caex_kind kind;

	if (kind_of_file(name, &kind, why) || place_check_kind(directory, name, kind, why))
		return -why->code;
	*node = face_find(session->tree, directory, name->stem, name->suffix);
	if (*node)
		return (*node)->kind == kind
			       ? 0
			       : place_check_free(session->tree, directory, name, NULL, why);
	*node = new_entry_node(session, directory, name, kind);
	return check_possible(session, *node, why);
}

static int prepare_meta(struct session *session, struct entry *directory, struct entry **entry,
			struct diag *why)
{
	if (entry_check_writable(session, directory, why))
		return -why->code;
	if (directory->type != ENTRY_OBJECT)
		return refuse(why, EPERM, "name-reserved", "this directory has no properties");
	*entry = meta_of(session->tree, directory);
	(*entry)->is_held = true;
	return 0;
}

static int prepare_object(struct session *session, struct entry *directory, const char *entry_name,
			  struct entry **entry, struct diag *why)
{
	struct xml_node *node = NULL;
	SCOPED(name) name;

	name_parse(&name, entry_name);
	if (new_entry_check(session, directory, entry_name, &name, why) ||
	    find_or_make_node(session, directory, &name, &node, why))
		return -why->code;
	face_hold(session->tree, node, DRAFT_FILE, true);
	tree_sync(session->tree);
	*entry = face_of(session->tree, node)->main;
	return 0;
}

static int prepare_new(struct session *session, struct entry *directory, const char *name,
		       struct entry **entry, struct diag *why)
{
	int err = entry_is_in_container(session->tree, directory)
			  ? parts_create(session, directory, name, entry, why)
			  : prepare_object(session, directory, name, entry, why);

	if (!err)
		inode_of(session, *entry)->creator = session->actor;
	return err;
}

int file_prepare(struct session *session, struct entry *directory, const char *entry_name,
		 struct entry **entry, struct diag *why)
{
	if (text_equal(entry_name, META_NAME))
		return prepare_meta(session, directory, entry, why);
	if (!tree_lookup(session->tree, directory, entry_name))
		claim_redeem(session, directory, entry_name);
	*entry = tree_lookup(session->tree, directory, entry_name);
	if (!*entry)
		return prepare_new(session, directory, entry_name, entry, why);
	if ((*entry)->form != FORM_FILE)
		return refuse(why, EEXIST, "name-taken", "it exists");
	if (entry_check_writable(session, *entry, why))
		return -why->code;
	if ((*entry)->node)
		face_hold(session->tree, (*entry)->node, DRAFT_FILE, true);
	return 0;
}

void file_release_hold(struct session *session, struct entry *entry)
{
	struct xml_node *node = entry->node;

	if (entry->type == ENTRY_META)
		entry->is_held = false;
	else if (node && !draft_find(session, DRAFT_OF_FILE, node, NULL) &&
		 !writers_hold(session, node))
		face_hold(session->tree, node, DRAFT_FILE, false);
}

static int create_scratch(struct session *session, struct entry *directory, const char *name,
			  struct entry **entry, struct diag *why)
{
	if (scratch_check_place(directory, name, why))
		return -why->code;
	/* tar may be keeping the place of an X.logic that it cannot see. */
	struct entry *veiled = tree_lookup(session->tree, directory, name);

	if (veiled && veiled->type != ENTRY_TARGET)
		return refuse(why, EEXIST, "name-taken", "it exists");
	tree_hide(session->tree, veiled);

	struct scratch *scratch = scratch_new(session, FORM_FILE);

	scratch_place(session, scratch, directory, name);
	*entry = scratch->entry;
	inode_of(session, *entry)->creator = session->actor;
	return 0;
}

static int create_held(struct session *session, struct entry *directory, const char *name,
		       struct entry **entry, struct diag *why)
{
	if (create_scratch(session, directory, name, entry, why))
		return -why->code;
	held_begin(session, scratch_of(*entry));
	return 0;
}

static int create_item(struct session *session, struct entry *directory, const char *name,
		       int flags, mode_t mode, struct entry **entry, struct diag *why)
{
	if (create_held(session, directory, name, entry, why))
		return -why->code;

	struct scratch *scratch = scratch_of(*entry);

	scratch->is_item = !held_is_by_mkstemp(flags, mode) &&
			   !logic_name_is_temporary(session, directory, name);
	/* A tool may give its temporary file a name that no item can have. */
	if (scratch->is_item && flags & O_EXCL)
		scratch->is_item = !logic_judge(session, scratch, 0, why);
	return 0;
}

/* Whether the file that is created would be new content for one that has been taken away. */
static bool succeeds_another(struct session *session, struct entry *directory, const char *name)
{
	const struct entry *hidden = tree_lookup(session->tree, directory, name);

	return text_equal(name, META_NAME) || (hidden && hidden->form == FORM_FILE) ||
	       claim_find(session, CLAIM_REMOVED, directory, name, FORM_FILE) ||
	       claim_find(session, CLAIM_RENAMED, directory, name, FORM_FILE);
}

static int create(struct session *session, struct entry *directory, const char *name, int flags,
		  mode_t mode, struct entry **entry, struct diag *why)
{
	/* tar(1) keeps the place of a symlink with a file of no permissions. */
	if (flags & O_EXCL && !(mode & 0777) && !text_equal(name, META_NAME) &&
	    !name_is_side_file(name))
		return create_held(session, directory, name, entry, why);
	if (text_equal(name, META_NAME) && logic_takes_file(session, directory, name))
		return create_item(session, directory, name, 0, 0, entry, why);
	if (succeeds_another(session, directory, name))
		return file_prepare(session, directory, name, entry, why);
	if (name_is_side_file(name) ||
	    (held_is_by_mkstemp(flags, mode) && held_name_is_work_file(name)))
		return create_scratch(session, directory, name, entry, why);
	if (logic_takes_file(session, directory, name))
		return create_item(session, directory, name, flags, mode, entry, why);
	if (held_is_by_mkstemp(flags, mode) && held_has_use(session, directory))
		return create_held(session, directory, name, entry, why);
	if (file_prepare(session, directory, name, entry, why) == 0)
		return 0;
	return held_may_replace(session, directory, name, flags, why)
		       ? create_held(session, directory, name, entry, why)
		       : -why->code;
}

int session_create(struct session *session, struct inode *directory, const char *name, int flags,
		   mode_t mode, struct opened *opened)
{
	struct entry *entry = NULL;
	struct diag why;

	if (!inode_is_live(session, directory) || entry_is_ghost(directory->entry))
		return -ESTALE;

	git_stash_begin(session);
	if (git_shadow_takes(session, directory->entry, name)) {
		struct inode *inode = inode_of(
			session, git_shadow_make(session, directory->entry, name, FORM_FILE));

		*opened = (struct opened){ inode, handle_new(session, inode, flags), false };
		return 0;
	}

	if (text_equal(name, META_NAME))
		git_document_stays(session, directory->entry);

	int err = create(session, directory->entry, name, flags, mode, &entry, &why);

	if (!err) {
		/* A .meta that was only out of sight keeps what an appender expects of it. */
		bool keeps_content = entry->type == ENTRY_META && flags & O_APPEND;
		struct inode *inode = inode_of(session, entry);
		struct handle *handle =
			handle_new(session, inode, flags | O_CREAT | (keeps_content ? 0 : O_TRUNC));

		inode->is_reserved = !(flags & O_CREAT);
		handle->is_created = true;
		handle->is_dirty = handle->is_exclusive;
		entry_reveal(session, entry);
		*opened = (struct opened){ inode, handle, false };
	}
	return session_conclude(session, err, directory->entry, name, &why);
}

static int create_symlink(struct session *session, struct entry *directory, const char *name,
			  const char *target, struct inode **made, struct diag *why)
{
	struct entry *veiled = tree_lookup(session->tree, directory, name);

	if (veiled && veiled->type != ENTRY_TARGET)
		return refuse(why, EEXIST, "name-taken", "it exists");
	map_remove_number(&session->caller->cleared, name_key(directory, name));
	if (veiled) {
		entry_reveal(session, veiled);
		*made = inode_of(session, veiled);
		return 0;
	}
	if (scratch_check_place(directory, name, why))
		return -why->code;

	struct scratch *scratch = scratch_new(session, FORM_SYMLINK);

	*made = inode_of(session, scratch->entry);
	buffer_puts(&scratch->content, target);
	scratch_place(session, scratch, directory, name);
	if (held_name_is_work_symlink(name))
		held_begin(session, scratch);
	if (name_is_side_file(name) || scratch->holder)
		return 0;

	struct removal *former = claim_take_removal(session, directory, name, FORM_SYMLINK);

	scratch->former = former ? former : dependent_removal(session, directory, name);
	if (symlink_settle(session, scratch, why) == 0)
		return 0;
	scratch_remove(session, scratch);
	removal_restore(session, former);
	return -why->code;
}

int session_symlink(struct session *session, struct inode *directory, const char *name,
		    const char *target, struct inode **made)
{
	struct diag why;

	if (entry_is_shadow(directory->entry)) {
		*made = inode_of(session,
				 git_shadow_make(session, directory->entry, name, FORM_SYMLINK));
		buffer_puts(&scratch_of((*made)->entry)->content, target);
		return 0;
	}
	if (!inode_is_live(session, directory) || entry_is_ghost(directory->entry))
		return -ESTALE;

	int err = create_symlink(session, directory->entry, name, target, made, &why);

	if (!err)
		new_entry_note(session, directory->entry);
	return session_conclude(session, err, directory->entry, name, &why);
}

int session_refuse_special(struct session *session, struct inode *directory, const char *name,
			   const char *what)
{
	struct diag why;

	return session_conclude(session,
				refuse(&why, EPERM, "name-kind", "a project holds no %s", what),
				directory->entry, name, &why);
}
