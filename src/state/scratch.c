#include "amlfs/state/scratch.h"

#include "amlfs/base/limits.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"

struct scratch_files {
	struct list all;
};

struct scratch_files *scratch_files_new(void)
{
	return xcalloc(1, sizeof(struct scratch_files));
}

void scratch_files_free(struct scratch_files *scratch_files)
{
	list_each (struct scratch, scratch, &scratch_files->all) {
		buffer_release(&scratch->content);
		free(scratch->refusal);
	}
	list_free_items(&scratch_files->all);
	free(scratch_files);
}

static void read_scratch(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct scratch *scratch = entry->data;

	(void)tree;
	buffer_add(out, buffer_string(&scratch->content), scratch->content.size);
}

static const struct provider providers[] = {
	[FORM_FILE] = { .form = FORM_FILE, .read = read_scratch, .is_guest = true },
	[FORM_SYMLINK] = { .form = FORM_SYMLINK, .read = read_scratch, .is_guest = true },
};

int scratch_check_place(const struct entry *directory, const char *name, struct diag *why)
{
	if (admin_contains(directory))
		return refuse(why, EROFS, "read-only",
			      "nothing can be made in " ADMIN_NAME " or in a view");
	if (text_equal(name, ".gitignore") || text_equal(name, ".gitattributes") ||
	    text_equal(name, ".git"))
		return refuse(
			why, EPERM, "name-reserved",
			"it would be lost at unmount; git also reads .git/info/exclude and .git/info/attributes");
	return 0;
}

struct scratch *scratch_of(const struct entry *entry)
{
	return entry->form != FORM_DIRECTORY && entry->provider == &providers[entry->form]
		       ? entry->data
		       : NULL;
}

struct scratch *scratch_convert(struct session *session, struct entry *entry,
				const struct buffer *content)
{
	struct scratch *scratch = xcalloc(1, sizeof(*scratch));

	scratch->entry = entry;
	buffer_assign(&scratch->content, content);
	entry->type = ENTRY_PROVIDED;
	entry->provider = &providers[entry->form];
	entry->data = scratch;
	entry->node = NULL;
	entry->is_held = false;
	list_add(&session->scratch_files->all, scratch);
	return scratch;
}

struct scratch *scratch_new(struct session *session, enum entry_form form)
{
	inodes_note_time(session);
	return scratch_convert(session, tree_new_provided(session->tree, &providers[form], NULL),
			       &(struct buffer){ 0 });
}

/* It may have stood in the way of a derived X.logic or X.file. */
static void vacate(struct session *session, struct entry *entry)
{
	SCOPED(name) name = { 0 };

	if (!entry->shown)
		return;
	tree_hide(session->tree, entry);
	name_parse(&name, entry->name);

	struct xml_node *interface =
		face_find(session->tree, entry->parent, name.stem, SUFFIX_INTERFACE);

	if (interface)
		face_touch(session->tree, interface);
}

void scratch_place(struct session *session, struct scratch *scratch, struct entry *directory,
		   const char *name)
{
	vacate(session, scratch->entry);
	tree_show(session->tree, scratch->entry, directory, name);
}

void scratch_free(struct session *session, struct scratch *scratch)
{
	draft_drop(session, draft_of_symlink(session, scratch->entry));
	if (scratch_of(scratch->entry))
		scratch->entry->provider = &plain_folder;
	list_remove(&session->scratch_files->all, scratch);
	buffer_release(&scratch->content);
	free(scratch->refusal);
	free(scratch);
}

void scratch_remove(struct session *session, struct scratch *scratch)
{
	vacate(session, scratch->entry);
	if (!inode_of(session, scratch->entry)->opens)
		scratch_free(session, scratch);
}

void scratch_remove_entry(struct session *session, const struct entry *entry)
{
	if (entry && scratch_of(entry))
		scratch_remove(session, scratch_of(entry));
}

int scratch_resize(struct session *session, struct scratch *scratch, uint64_t size,
		   struct diag *why)
{
	struct inode *inode = inode_of(session, scratch->entry);
	uint64_t others = 0;

	list_each (const struct scratch, other, &session->scratch_files->all)
		others += other == scratch ? 0 : other->content.size;
	if (size > scratch->content.size &&
	    (size > LIMIT_SCRATCH_SIZE || others + size > LIMIT_SCRATCH_SIZE))
		return refuse(why, EFBIG, "size-limit",
			      "scratch files are limited to %zu MiB together",
			      LIMIT_SCRATCH_SIZE / MEBIBYTE);
	buffer_resize(&scratch->content, size);
	clock_gettime(CLOCK_REALTIME, &inode->time);
	return 0;
}

const struct list *scratch_all(const struct session *session)
{
	return &session->scratch_files->all;
}
