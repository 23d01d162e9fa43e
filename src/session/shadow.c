#include "shadow.h"

#include "caller.h"
#include "content.h"
#include "files.h"
#include "git.h"
#include "git_stash.h"
#include "inode.h"
#include "part_edit.h"
#include "scratch.h"

static const struct provider shadow_folder = { .form = FORM_DIRECTORY };
static const char removed;

bool entry_is_shadow(const struct entry *entry)
{
	const struct scratch *scratch = scratch_of(entry);

	return entry->provider == &shadow_folder || (scratch && scratch->is_shadow);
}

static bool is_derived_folder(const struct tree *tree, const struct entry *directory,
			      const char *name)
{
	for (; directory->parent; directory = directory->parent)
		name = directory->name;
	return tree->files &&
	       (text_equal(name, tree->logic->name) || text_equal(name, tree->files->name));
}

bool shadow_takes(struct session *session, struct entry *directory, const char *name)
{
	if (is_derived_folder(session->tree, directory, name))
		return caller_is_git(session->caller);
	return entry_is_shadow(directory) ||
	       (directory->type == ENTRY_PROVIDED &&
		git_stash_veils(session, tree_lookup(session->tree, directory, name)));
}

bool shadow_find(const struct session *session, const struct entry *directory, const char *name,
		 struct entry **entry)
{
	const struct map *shadow = &session->caller->shadow;
	void *found = shadow->count ? map_get_number(shadow, name_key(directory, name)) : NULL;

	*entry = found == &removed ? NULL : found;
	return found || entry_is_shadow(directory);
}

struct entry *shadow_make(struct session *session, struct entry *directory, const char *name,
			  enum entry_form form)
{
	struct scratch *scratch = form == FORM_DIRECTORY ? NULL : scratch_new(session, form);
	struct entry *entry =
		scratch ? scratch->entry : tree_new_provided(session->tree, &shadow_folder, NULL);

	if (scratch) {
		scratch->is_shadow = true;
		list_add(&session->caller->shadow_files, entry);
	}
	entry->parent = directory;
	entry->name = arena_string(&session->tree->arena, name);
	map_put_number(&session->caller->shadow, name_key(directory, name), entry);
	git_await(session->caller);
	return entry;
}

bool session_shadow_symlink(struct session *session, struct inode *directory, const char *name,
			    const char *target, struct inode **made)
{
	if (!entry_is_shadow(directory->entry))
		return false;

	struct entry *entry = shadow_make(session, directory->entry, name, FORM_SYMLINK);

	buffer_puts(&scratch_of(entry)->content, target);
	*made = inode_of(session, entry);
	return true;
}

void shadow_remove(struct session *session, struct entry *entry)
{
	map_put_number(&session->caller->shadow, name_key(entry->parent, entry->name), &removed);
	if (entry->form == FORM_DIRECTORY) {
		inode_retire(session->tree, entry);
	} else if (files_hold(session, entry)) {
		list_add(&session->caller->removed_parts, entry);
		git_await(session->caller);
	}
}

void shadow_forget(struct process *process, const struct entry *entry)
{
	map_remove_number(&process->shadow, name_key(entry->parent, entry->name));
}

bool shadow_lacks(const struct process *process, const struct entry *directory, const char *name)
{
	return process->shadow.count &&
	       map_get_number(&process->shadow, name_key(directory, name)) == &removed;
}

static const void *shadow_at(const struct process *process, const struct entry *entry)
{
	return map_get_number(&process->shadow, name_key(entry->parent, entry->name));
}

static bool is_part(const struct session *session, const struct entry *shadow)
{
	const struct entry *files = session->tree->files;

	return shadow->form == FORM_FILE && files_hold(session, files) &&
	       entry_contains(files, shadow);
}

static struct entry *real_entry(struct session *session, const struct entry *shadow)
{
	SCOPED(buffer) path = { 0 };
	bool missing;

	entry_add_path(&path, shadow);

	struct entry *real = tree_follow(session->tree, session->tree->root, path.data, &missing);

	return real && real->form == shadow->form ? real : NULL;
}

/* A chart, or the document's bytes, come right by themselves once the times are written. */
enum round {
	ROUND_EDITS,
	ROUND_PARTS,
	ROUND_LAST
};

static int put_part(struct session *session, const struct scratch *scratch, struct diag *why)
{
	return files_put(session, scratch->entry->parent, scratch->entry->name, &scratch->content,
			 why);
}

void shadow_add_parts(struct session *session, struct process *process)
{
	struct diag why;

	list_each (const struct entry, entry, &process->shadow_files)
		if (scratch_of(entry) && shadow_at(process, entry) == entry &&
		    is_part(session, entry) && !real_entry(session, entry))
			put_part(session, scratch_of(entry), &why);
}

/* A CAEX document stays: git could not make its directory under @documents again. */
static void remove_parts(struct session *session, const struct process *process)
{
	struct diag why;

	list_each (struct entry, entry, &process->removed_parts)
		if (shadow_at(process, entry) == &removed && tree_is_live(session->tree, entry) &&
		    !entry->unlisted && part_remove(session, entry->data, &why))
			log_refusal(session, entry, NULL, &why);
}

/* Returns false if it is left for a later round. */
static bool settle_file(struct session *session, const struct process *process,
			const struct scratch *scratch, enum round round)
{
	struct entry *real = real_entry(session, scratch->entry);
	struct writing writing = { .entry = real, .text = buffer_string(&scratch->content) };
	struct diag why;

	if (real &&
	    buffer_equals(inode_content(session, inode_of(session, real)), &scratch->content))
		return true;
	if (real && process->is_unstashing) {
		refuse(&why, EEXIST, "name-taken",
		       "it has changed since it was stashed, and stays as it is");
		log_refusal(session, scratch->entry, NULL, &why);
		return true;
	}
	if (is_part(session, scratch->entry)) {
		if (round == ROUND_PARTS && put_part(session, scratch, &why))
			log_refusal(session, scratch->entry, NULL, &why);
		return round == ROUND_PARTS;
	}
	if (real && !entry_check_writable(session, real, &why) &&
	    !content_check_bytes(&scratch->content, false, &why) &&
	    !content_write(session, &writing, &why))
		return true;
	if (!real)
		refuse(&why, EROFS, "read-only",
		       "git has written it, but the project refers to no such file");
	if (round == ROUND_LAST)
		log_refusal(session, scratch->entry, NULL, &why);
	return round == ROUND_LAST;
}

void shadow_settle(struct session *session, struct process *process)
{
	remove_parts(session, process);
	for (enum round round = ROUND_EDITS; round <= ROUND_LAST; round++) {
		list_each (struct entry, entry, &process->shadow_files) {
			struct scratch *scratch = scratch_of(entry);
			bool is_current = shadow_at(process, entry) == entry;

			if (!scratch || !scratch->is_shadow ||
			    (is_current && !settle_file(session, process, scratch, round)))
				continue;
			scratch->is_shadow = false;
			scratch_remove(session, scratch);
		}
	}
}
