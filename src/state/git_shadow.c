#include "amlfs/state/git_shadow.h"

#include "amlfs/state/caller.h"
#include "amlfs/state/git.h"
#include "amlfs/state/git_run.h"
#include "amlfs/state/git_stash.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"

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

bool git_shadow_takes(struct session *session, struct entry *directory, const char *name)
{
	if (is_derived_folder(session->tree, directory, name))
		return caller_is_git(session->caller);
	return entry_is_shadow(directory) ||
	       (directory->type == ENTRY_PROVIDED &&
		git_stash_veils(session, tree_lookup(session->tree, directory, name)));
}

bool git_shadow_find(const struct session *session, const struct entry *directory, const char *name,
		     struct entry **entry)
{
	const struct map *shadow = &session->caller->git->shadow;
	void *found = shadow->count ? map_get_number(shadow, name_key(directory, name)) : NULL;

	*entry = found == &removed ? NULL : found;
	return found || entry_is_shadow(directory);
}

struct entry *git_shadow_make(struct session *session, struct entry *directory, const char *name,
			      enum entry_form form)
{
	struct scratch *scratch = form == FORM_DIRECTORY ? NULL : scratch_new(session, form);
	struct entry *entry =
		scratch ? scratch->entry : tree_new_provided(session->tree, &shadow_folder, NULL);

	if (scratch) {
		scratch->is_shadow = true;
		list_add(&session->caller->git->shadow_files, entry);
	}
	entry->parent = directory;
	entry->name = arena_string(&session->tree->arena, name);
	map_put_number(&session->caller->git->shadow, name_key(directory, name), entry);
	git_await(session->caller);
	return entry;
}

void git_shadow_remove(struct session *session, struct entry *entry)
{
	map_put_number(&session->caller->git->shadow, name_key(entry->parent, entry->name),
		       &removed);
	if (entry->form == FORM_DIRECTORY) {
		inode_retire(session->tree, entry);
	} else if (entry_is_in_container(session->tree, entry)) {
		list_add(&session->caller->git->removed_parts, entry);
		git_await(session->caller);
	} else if (tree_logic_item(entry)) {
		list_add(&session->caller->git->removed_items, entry);
		git_await(session->caller);
	}
}

void git_shadow_forget(struct process *process, const struct entry *entry)
{
	map_remove_number(&process->git->shadow, name_key(entry->parent, entry->name));
}

bool git_shadow_lacks(const struct process *process, const struct entry *directory,
		      const char *name)
{
	return process->git->shadow.count &&
	       map_get_number(&process->git->shadow, name_key(directory, name)) == &removed;
}

static const void *shadow_at(const struct process *process, const struct entry *entry)
{
	return map_get_number(&process->git->shadow, name_key(entry->parent, entry->name));
}

bool git_shadow_is_current(const struct process *process, const struct entry *entry)
{
	return shadow_at(process, entry) == entry;
}
