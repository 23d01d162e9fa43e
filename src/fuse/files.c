/* Requests on open files. */
#include <fcntl.h>

#include "filler.h"
#include "notifier.h"

static struct handle *handle_of(const struct fuse_file_info *file)
{
	return (struct handle *)(uintptr_t)file->fh;
}

/* A writer bypasses the page cache, so that each write(2) reaches us and can fail. */
static void describe_file(const struct opened *opened, struct fuse_file_info *file)
{
	file->fh = (uintptr_t)opened->handle;
	file->direct_io = opened->handle != NULL;
	file->keep_cache = opened->cache_holds;
	file->noflush = opened->handle == NULL;
}

static void on_open(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	const struct server *server = server_of(request);
	struct session *session = server->session;
	struct opened opened;

	/* This tells the kernel, for the whole mount, to open files by itself and cache them. */
	if (server->is_read_only) {
		fuse_reply_err(request, ENOSYS);
		return;
	}
	if ((file->flags & O_ACCMODE) != O_RDONLY || file->flags & O_TRUNC)
		session_for(request);

	int err = session_open_file(session, inode_at(request, id), file->flags, &opened);

	/* Nobody can hold a page's lock before the file's first open is answered. */
	if (!err && fill_cache(server->fuse, id, session_first_content(session, opened.inode)))
		opened.cache_holds = true;
	describe_file(&opened, file);
	if (err)
		fuse_reply_err(request, -err);
	else if (fuse_reply_open(request, file) == -ENOENT)
		session_close_file(session, opened.inode, opened.handle);
}

static void on_create(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
		      struct fuse_file_info *file)
{
	struct session *session = session_for(request);
	struct opened opened = { 0 };
	struct fuse_entry_param entry;
	int err = session_create(session, inode_at(request, parent), name, file->flags, mode,
				 &opened);

	if (!err)
		err = describe_entry(server_of(request), opened.inode, &entry);
	describe_file(&opened, file);
	if (err)
		fuse_reply_err(request, -err);
	else if (fuse_reply_create(request, &entry, file) == -ENOENT)
		session_close_file(session, opened.inode, opened.handle);
}

static void on_mknod(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
		     dev_t device)
{
	struct session *session = session_for(request);
	struct inode *directory = inode_at(request, parent);
	struct opened opened = { 0 };
	int err = S_ISREG(mode) ? session_create(session, directory, name, O_WRONLY | O_EXCL, mode,
						 &opened)
				: session_refuse_special(session, directory, name,
							 "devices, pipes or sockets");

	(void)device;
	if (!err) {
		err = handle_flush(session, opened.handle);
		session_close_file(session, opened.inode, opened.handle);
	}
	reply_entry(request, err, opened.inode);
}

static void on_read(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
		    struct fuse_file_info *file)
{
	struct rope_piece bytes;
	int err = 0;

	if (server_of(request)->is_read_only)
		filler_note_read(server_of(request)->filler);
	if (handle_of(file))
		bytes = handle_read(handle_of(file), (uint64_t)offset, size);
	else
		err = session_read(server_of(request)->session, inode_at(request, id),
				   (uint64_t)offset, size, &bytes);
	if (err)
		fuse_reply_err(request, -err);
	else
		fuse_reply_buf(request, bytes.bytes, bytes.size);
}

static void finish(const struct completion *completion, int err)
{
	struct reply reply = { completion->request, err, completion->size, .holds_lock = true };

	if (err != -EINPROGRESS)
		notifier_reply(server_of(completion->request)->notifier, &reply);
}

/* What finishes the request later, as a write of `size` bytes or, with 0, as an fsync. */
static struct completion completion_for(fuse_req_t request, size_t size)
{
	return (struct completion){ finish, request, size };
}

static void on_write(fuse_req_t request, fuse_ino_t id, const char *bytes, size_t size,
		     off_t offset, struct fuse_file_info *file)
{
	const struct server *server = server_of(request);
	struct completion completion = completion_for(request, size);

	(void)id;
	finish(&completion, handle_of(file)
				    ? session_write(server->session, handle_of(file),
						    (uint64_t)offset, bytes, size, &completion)
				    : -EBADF);
}

static void on_flush(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	const struct server *server = server_of(request);

	(void)id;
	if (server->is_read_only) {
		fuse_reply_err(request, ENOSYS);
		return;
	}

	int err = handle_of(file) ? handle_flush(server->session, handle_of(file)) : 0;

	notifier_reply(server->notifier, &(struct reply){ .request = request, .err = err });
}

static void on_fsync(fuse_req_t request, fuse_ino_t id, int data_only, struct fuse_file_info *file)
{
	struct completion completion = completion_for(request, 0);

	(void)id;
	(void)data_only;
	finish(&completion,
	       session_fsync(server_of(request)->session, handle_of(file), &completion));
}

static void on_release(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	session_close_file(server_of(request)->session, inode_at(request, id), handle_of(file));
	fuse_reply_err(request, 0);
}

void add_file_handlers(struct fuse_lowlevel_ops *handlers)
{
	handlers->open = on_open;
	handlers->create = on_create;
	handlers->mknod = on_mknod;
	handlers->read = on_read;
	handlers->write = on_write;
	handlers->flush = on_flush;
	handlers->fsync = on_fsync;
	handlers->release = on_release;
}
