#include "amlfs/content/logic.h"

#include "amlfs/edit/place.h"
#include "amlfs/edit/value.h"
#include "amlfs/state/caller.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/log.h"
#include "amlfs/state/rm_extent.h"
#include "amlfs/state/vanish.h"
#include "amlfs/tree/logic_change.h"

bool logic_takes_file(struct session *session, struct entry *directory, const char *name)
{
	return !session->read_only_reason && logic_can_add_file(session->tree, directory, name);
}

/* The safe write of JetBrains' editors adds ___jb_tmp___ and ___jb_old___. */
static bool is_tool_suffix(const char *suffix)
{
	return *suffix == '.' || *suffix == '~' ||
	       (*suffix == '-' && suffix[1] >= '0' && suffix[1] <= '9') ||
	       text_starts_with(suffix, "___");
}

bool logic_name_is_derived(const char *name, const char *of)
{
	return text_starts_with(name, of) && is_tool_suffix(name + strlen(of));
}

bool logic_name_is_temporary(struct session *session, struct entry *directory, const char *name)
{
	for (size_t length = strlen(name); length-- > 1;) {
		SCOPED_STRING start = xstrndup(name, length);

		if (is_tool_suffix(name + length) && tree_lookup(session->tree, directory, start))
			return true;
	}
	return false;
}

static int check_name(const char *entry_name, struct diag *why)
{
	SCOPED(name) name;

	name_parse(&name, entry_name);
	if (name.suffix || name.is_members || name.rank > 1)
		return refuse(
			why, EPERM, "name-kind",
			"the end of '%s' has a meaning; write %%2E for a dot, %%7E for a tilde",
			entry_name);
	return place_check_name(entry_name, &name, why);
}

static int add(struct session *session, struct entry *directory, const char *name,
	       const struct buffer *content, bool unfinished, struct diag *why)
{
	if ((!text_equal(name, META_NAME) && check_name(name, why)) ||
	    value_check_bytes(content, false, why))
		return -why->code;
	return logic_add_file(session->tree, directory, name,
			      value_without_mark(buffer_string(content), NULL), unfinished, why);
}

int logic_create(struct session *session, struct entry *directory, const char *name,
		 const struct buffer *content, struct diag *why)
{
	size_t mark = transaction_begin(&session->editor);

	if (transaction_commit(&session->editor, mark,
			       add(session, directory, name, content, false, why), why))
		return -why->code;
	if (text_equal(name, META_NAME))
		logic_keep_folder(session->tree, directory->parent, directory->name, false);
	return 0;
}

int logic_judge(struct session *session, const struct scratch *scratch, size_t size,
		struct diag *why)
{
	const struct entry *entry = scratch->entry;
	size_t mark = transaction_begin(&session->editor);
	SCOPED(buffer) text = { 0 };

	buffer_add(&text, buffer_string(&scratch->content), size);

	int err = transaction_check(&session->editor, mark,
				    add(session, entry->parent, entry->name, &text, true, why),
				    CHECK_PARTIAL, why);

	transaction_abort(&session->editor, mark);
	return err;
}

bool logic_takes_mkdir(struct session *session, struct entry *directory, const char *name)
{
	return !session->read_only_reason && (logic_can_add_group(session->tree, directory, name) ||
					      logic_can_add_folder(session->tree, directory));
}

int logic_mkdir(struct session *session, struct entry *directory, const char *name,
		struct diag *why)
{
	if (check_name(name, why))
		return -why->code;
	logic_keep_folder(session->tree, directory, name, true);

	struct entry *folder = tree_lookup(session->tree, directory, name);

	if (logic_is_group(session->tree, folder))
		return 0;

	struct scratch *meta = scratch_new(session, FORM_FILE);

	scratch_place(session, meta, folder, META_NAME);
	meta->is_item = true;
	meta->refusal = xstrdup("it has no lines yet, such as 'kind = gantt'");
	if (logic_judge(session, meta, 0, why) == 0)
		return 0;
	scratch_remove(session, meta);
	logic_keep_folder(session->tree, directory, name, false);
	return -why->code;
}

/* Whether the caller is removing a folder around it that can go as a whole. */
static bool goes_with_folder(struct session *session, const struct entry *entry)
{
	for (struct entry *outer = entry->parent; outer && outer->type == ENTRY_PROVIDED;
	     outer = outer->parent)
		if (rm_is_removing(session, outer) && logic_can_remove(session->tree, outer))
			return true;
	return false;
}

bool logic_takes_removal(struct session *session, struct entry *entry)
{
	return !session->read_only_reason && entry->type == ENTRY_PROVIDED &&
	       (logic_can_remove(session->tree, entry) || goes_with_folder(session, entry));
}

/* The kernel has dropped the inode, and the entry may show again. */
static void let_go(struct session *session, struct entry *entry)
{
	if (entry->form == FORM_DIRECTORY)
		entries_reveal_hidden(session, session->actor, entry);
	entry_reveal(session, entry);
	inode_retire(session->tree, entry);
}

int logic_delete(struct session *session, struct entry *entry, struct diag *why)
{
	size_t mark = transaction_begin(&session->editor);
	struct entry *folder = entry->parent;
	bool is_in_group = logic_is_group(session->tree, folder);

	if (transaction_commit(&session->editor, mark, logic_remove(session->tree, entry, why),
			       why))
		return -why->code;
	/* A folder does not vanish with its last file. */
	if (is_in_group && !tree_is_live(session->tree, folder))
		logic_keep_folder(session->tree, folder->parent, folder->name, true);
	if (entry->form == FORM_DIRECTORY)
		logic_keep_folder(session->tree, folder, entry->name, false);
	let_go(session, entry);
	return 0;
}

int logic_unlink(struct session *session, struct entry *entry, struct diag *why)
{
	if (goes_with_folder(session, entry)) {
		inode_retire(session->tree, entry);
		entry_keep_hidden(session, entry, session->actor);
		session->caller->leaves_work = true;
		return 0;
	}
	if (entry->form == FORM_DIRECTORY || caller_only_removes(session->caller))
		return logic_delete(session, entry, why);
	entry_hide(session, entry, session->actor);
	inode_of(session, tree_lookup(session->tree, entry->parent, entry->name))->is_unlinked =
		true;
	return 0;
}

void logic_finish_removals(struct session *session)
{
	SCOPED(list) hidden = { 0 };
	struct diag why;

	entries_list_hidden(session, session->actor, &hidden);
	list_each (struct entry, entry, &hidden) {
		if (!inode_of(session, entry)->is_unlinked)
			continue;
		entry_reveal(session, entry);
		if (logic_can_remove(session->tree, entry) && logic_delete(session, entry, &why))
			log_loss(session, entry, NULL, &why);
	}
}

int logic_move(struct session *session, struct entry *entry, const char *name, struct diag *why)
{
	size_t mark = transaction_begin(&session->editor);

	if (check_name(name, why) ||
	    transaction_commit(&session->editor, mark,
			       logic_rename(session->tree, entry, name, why), why))
		return -why->code;
	return 0;
}
