#include "shadow.h"

#include "content.h"
#include "git.h"
#include "inode.h"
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

bool shadow_takes(struct session *session, const struct entry *directory, const char *name)
{
	return is_derived_folder(session->tree, directory, name) && process_is_git(session->caller);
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
	struct scratch *scratch = form == FORM_FILE ? scratch_new(session, form) : NULL;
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

void shadow_remove(struct session *session, struct entry *directory, const char *name)
{
	map_put_number(&session->caller->shadow, name_key(directory, name), &removed);
}

static struct entry *real_entry(struct session *session, const struct entry *shadow)
{
	SCOPED(buffer) path = { 0 };
	bool missing;

	entry_add_path(&path, shadow);

	struct entry *real = tree_follow(session->tree, session->tree->root, path.data, &missing);

	return real && real->form == FORM_FILE ? real : NULL;
}

/* Returns false if it is left for the second round. */
static bool settle_file(struct session *session, const struct scratch *scratch, bool is_last_round)
{
	struct entry *real = real_entry(session, scratch->entry);
	struct writing writing = { .entry = real, .text = buffer_string(&scratch->content) };
	struct diag why;

	if (real &&
	    buffer_equals(inode_content(session, inode_of(session, real)), &scratch->content))
		return true;
	if (real && !entry_check_writable(session, real, &why) &&
	    !content_check_bytes(&scratch->content, false, &why) &&
	    !content_write(session, &writing, &why))
		return true;
	if (!real)
		refuse(&why, EROFS, "read-only",
		       "git has written it, but the project refers to no such file");
	if (is_last_round)
		log_refusal(session, scratch->entry, NULL, &why);
	return is_last_round;
}

void shadow_settle(struct session *session, struct process *process)
{
	/* A chart, or the document's bytes, come right by themselves once the times are written. */
	for (int round = 0; round < 2; round++) {
		list_each (struct entry, entry, &process->shadow_files) {
			struct scratch *scratch = scratch_of(entry);
			bool is_current =
				map_get_number(&process->shadow,
					       name_key(entry->parent, entry->name)) == entry;

			if (!scratch || !scratch->is_shadow ||
			    (is_current && !settle_file(session, scratch, round)))
				continue;
			scratch->is_shadow = false;
			scratch_remove(session, scratch);
		}
	}
}
