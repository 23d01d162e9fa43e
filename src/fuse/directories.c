/* Requests on open directories. An offset is an index into a listing. */
#include "filler.h"

static struct listing *listing_of(fuse_req_t request, const struct fuse_file_info *file)
{
	return file->fh ? (struct listing *)(uintptr_t)file->fh : &server_of(request)->listing;
}

static void on_opendir(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	const struct server *server = server_of(request);
	/* ENOSYS tells the kernel to open directories by itself and cache their listings. */
	int err = server->is_read_only
			  ? -ENOSYS
			  : session_access(server->session, inode_at(request, id), false);

	if (err) {
		fuse_reply_err(request, -err);
		return;
	}

	struct listing *listing = xcalloc(1, sizeof(*listing));

	file->fh = (uintptr_t)listing;
	list_add(&server_of(request)->open_listings, listing);
	fuse_reply_open(request, file);
}

/* Append the entry at `index` if there is room for it, and say whether there was. */
static bool add_entry(fuse_req_t request, const struct listing *listing, size_t index, size_t room)
{
	struct server *server = server_of(request);
	struct fuse_entry_param entry = { 0 };
	const char *name;
	struct inode *inode = listing_get(server->session, listing, index, &name);

	if (!inode)
		return true;

	size_t size = fuse_add_direntry_plus(request, NULL, 0, name, NULL, 0);

	if (server->reply.size + size > room)
		return false;
	/* Without a node ID, the kernel takes only the name and type. */
	if (index < 2 || describe_entry(server, inode, &entry))
		inode_identify(inode, &entry.attr);
	fuse_add_direntry_plus(request, buffer_reserve(&server->reply, size), size, name, &entry,
			       (off_t)index + 1);
	buffer_advance(&server->reply, size);
	return true;
}

static void on_readdirplus(fuse_req_t request, fuse_ino_t id, size_t room, off_t offset,
			   struct fuse_file_info *file)
{
	struct server *server = server_of(request);
	struct listing *listing = listing_of(request, file);
	struct inode *directory = inode_at(request, id);
	struct session *session = session_for(request);
	int err = offset && listing_is_of(session, listing, directory)
			  ? 0
			  : session_list(session, directory, listing);

	if (err) {
		fuse_reply_err(request, err == -ESTALE ? ENOENT : -err);
		return;
	}
	if ((size_t)offset >= listing->entries.count) {
		filler_end_listing(server->filler, request, listing);
		return;
	}
	buffer_resize(&server->reply, 0);
	for (size_t i = (size_t)offset;
	     i < listing->entries.count && add_entry(request, listing, i, room); i++)
		;
	fuse_reply_buf(request, server->reply.data, server->reply.size);
}

static void on_releasedir(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	struct listing *listing = listing_of(request, file);

	(void)id;
	if (list_remove(&server_of(request)->open_listings, listing)) {
		listing_release(listing);
		free(listing);
	}
	fuse_reply_err(request, 0);
}

static void finish_at_once(const struct completion *completion, int err)
{
	if (err != -EINPROGRESS)
		fuse_reply_err(completion->request, -err);
}

static void on_fsyncdir(fuse_req_t request, fuse_ino_t id, int data_only,
			struct fuse_file_info *file)
{
	/* The kernel holds the directory's lock, which the notifier may be waiting for. */
	struct completion completion = { finish_at_once, request, 0 };

	(void)id;
	(void)data_only;
	(void)file;
	finish_at_once(&completion, session_fsync(server_of(request)->session, NULL, &completion));
}

void add_directory_handlers(struct fuse_lowlevel_ops *handlers)
{
	handlers->opendir = on_opendir;
	handlers->readdirplus = on_readdirplus;
	handlers->releasedir = on_releasedir;
	handlers->fsyncdir = on_fsyncdir;
}
