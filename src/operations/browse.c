/* Looking names up, listing directories, and reading without a handle. */
#include "amlfs/operations/operations.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/inode_status.h"
#include "amlfs/state/process.h"
#include "amlfs/state/vanish.h"
#include "open.h"

enum {
	DOT_ENTRIES = 2,
	SMALL_FILE_SIZE = 16384 /* beside more than this, a request for it matters little */
};

int session_lookup(struct session *session, struct inode *directory, const char *name,
		   struct inode **found)
{
	struct entry *place = inode_is_live(session, directory)
				      ? directory->entry
				      : ghost_of_directory(session, directory->entry);

	if (!place)
		return -ESTALE;

	struct entry *entry = visible_entry(session, place, name);

	if (!entry)
		return -ENOENT;
	*found = inode_of(session, entry);
	return 0;
}

int session_list(struct session *session, struct inode *directory, struct listing *listing)
{
	if (!inode_is_live(session, directory))
		return -ESTALE;
	listing->directory = directory;
	listing->generation = inodes_generation(session);
	listing->entries.count = 0;
	list_add(&listing->entries, directory->entry);
	list_add(&listing->entries,
		 directory->entry->parent ? directory->entry->parent : directory->entry);
	if (!entry_is_ghost(directory->entry))
		tree_list(session->tree, directory->entry, &listing->entries);
	process_note_activity(session->caller);
	if (!session->read_only_reason)
		map_add_pointer(&session->caller->listed, directory->entry);
	return 0;
}

bool listing_is_of(const struct session *session, const struct listing *listing,
		   const struct inode *directory)
{
	return listing->directory == directory && listing->generation == inodes_generation(session);
}

struct inode *listing_get(struct session *session, const struct listing *listing, size_t index,
			  const char **name)
{
	struct entry *entry = listing->entries.items[index];
	struct inode *inode = inode_of(session, entry);

	if (index < DOT_ENTRIES) {
		*name = index ? ".." : ".";
		return inode;
	}
	*name = entry->name;
	return entry->shown && entry->parent == listing->directory->entry && !inode->hider ? inode
											   : NULL;
}

void listing_release(struct listing *listing)
{
	list_release(&listing->entries);
	listing->directory = NULL;
}

int session_read(struct session *session, struct inode *inode, uint64_t offset, size_t size,
		 struct rope_piece *bytes)
{
	struct part *part = tree_stored_part(inode->entry);

	if (inode->entry->form == FORM_SYMLINK && !inode_is_live(session, inode))
		return -ESTALE;
	if (part)
		return inode_read_stored(session, part, offset, size, bytes);
	*bytes = piece_of(inode_content(session, inode), offset, size);
	return 0;
}

struct rope_piece session_first_content(struct session *session, struct inode *inode)
{
	bool is_wanted = !inode->may_have_pages && inode->stat_is_cached &&
			 inode->entry->form == FORM_FILE && inode->size <= SMALL_FILE_SIZE &&
			 !tree_stored_part(inode->entry);

	inode->may_have_pages = true;
	return is_wanted ? piece_of(inode_content(session, inode), 0, SIZE_MAX)
			 : (struct rope_piece){ 0 };
}
