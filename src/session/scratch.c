#include "scratch.h"

#include <ctype.h>
#include <fcntl.h>

#include "amlfs/base/limits.h"
#include "draft.h"
#include "inode.h"

enum {
	RANDOM_LENGTH = 6
};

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

static bool is_random_after(const char *name, const char *prefix)
{
	if (!text_starts_with(name, prefix) || strlen(name) != strlen(prefix) + RANDOM_LENGTH)
		return false;
	for (const char *at = name + strlen(prefix); *at; at++)
		if (!isalnum((unsigned char)*at))
			return false;
	return true;
}

static bool is_work_file(const char *name)
{
	return is_random_after(name, "sed") || is_random_after(name, "XX");
}

bool scratch_is_at_work(struct session *session, const struct entry *directory)
{
	list_each (const struct scratch, scratch, &session->scratch) {
		struct entry *entry = scratch->entry;

		if (entry->shown && entry->parent == directory && is_work_file(entry->name) &&
		    inode_of(session, entry)->last_writer == session->actor)
			return true;
	}
	return false;
}

/* patch(1) writes NAME.oXXXXXX beside NAME. */
static bool is_patch_output(struct session *session, struct entry *directory, const char *name)
{
	const char *dot = strrchr(name, '.');
	SCOPED_STRING patched = dot ? xstrndup(name, (size_t)(dot - name)) : NULL;

	return dot && is_random_after(dot, ".o") && tree_lookup(session->tree, directory, patched);
}

bool scratch_is_meant(struct session *session, struct entry *directory, const char *name, int flags,
		      mode_t mode)
{
	bool by_mkstemp = (flags & O_ACCMODE) == O_RDWR && (mode & 0777) == 0600;

	if (name_is_side_file(name))
		return true;
	/* tar(1) keeps the place of a symlink with a file of no permissions. */
	return flags & O_EXCL && (!(mode & 0777) || (by_mkstemp && is_work_file(name)) ||
				  (directory->type == ENTRY_PROVIDED && text_equal(name, "4913")) ||
				  is_patch_output(session, directory, name));
}

/* ln -sf makes CuXXXXXX and renames it. */
bool scratch_symlink_is_meant(const char *name)
{
	return name_is_side_file(name) || is_random_after(name, "Cu");
}

int scratch_check_place(const struct entry *directory, const char *name, struct diag *why)
{
	if (admin_contains(directory))
		return refuse(why, EROFS, "read-only", "nothing can be made in " ADMIN_NAME);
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
	entry->detail = 0;
	list_add(&session->scratch, scratch);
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
	list_remove(&session->scratch, scratch);
	buffer_release(&scratch->content);
	free(scratch);
}

void scratch_remove(struct session *session, struct scratch *scratch)
{
	vacate(session, scratch->entry);
	if (!inode_of(session, scratch->entry)->opens)
		scratch_free(session, scratch);
}

int scratch_resize(struct session *session, struct scratch *scratch, uint64_t size,
		   struct diag *why)
{
	struct inode *inode = inode_of(session, scratch->entry);
	uint64_t others = 0;

	list_each (const struct scratch, other, &session->scratch)
		others += other == scratch ? 0 : other->content.size;
	if (size > scratch->content.size &&
	    (size > LIMIT_SCRATCH_SIZE || others + size > LIMIT_SCRATCH_SIZE))
		return refuse(why, EFBIG, "size-limit",
			      "scratch files are limited to %zu MiB together",
			      LIMIT_SCRATCH_SIZE / MEBIBYTE);
	buffer_resize(&scratch->content, size);
	scratch->is_edited = true;
	clock_gettime(CLOCK_REALTIME, &inode->time);
	return 0;
}

void scratch_describe(struct session *session, const char *prefix, struct buffer *out)
{
	list_each (const struct scratch, scratch, &session->scratch) {
		SCOPED(buffer) path = { 0 };

		if (!tree_is_live(session->tree, scratch->entry) ||
		    draft_of_symlink(session, scratch->entry))
			continue;
		entry_add_path(&path, scratch->entry);
		buffer_puts(out, prefix);
		text_add_printable(out, path.data);
		buffer_putc(out, '\n');
	}
}

void scratch_release_all(struct session *session)
{
	list_each (struct scratch, scratch, &session->scratch)
		buffer_release(&scratch->content);
	list_free_items(&session->scratch);
}
