/* Requests on an inode: its status, target and extended attributes. */
#include <limits.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "notifier.h"

static void reply_status(fuse_req_t request, int err, struct inode *inode)
{
	struct fuse_entry_param entry;

	if (!err)
		err = describe_entry(server_of(request), inode, &entry);
	if (err)
		fuse_reply_err(request, -err);
	else
		fuse_reply_attr(request, &entry.attr, entry.attr_timeout);
}

static void on_getattr(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	(void)file;
	session_for(request);
	reply_status(request, 0, inode_at(request, id));
}

static void on_setattr(fuse_req_t request, fuse_ino_t id, struct stat *wanted, int which,
		       struct fuse_file_info *file)
{
	struct session *session = session_for(request);
	struct inode *inode = inode_at(request, id);
	struct handle *handle = file ? (struct handle *)(uintptr_t)file->fh : NULL;
	int err = 0;

	if (which & FUSE_SET_ATTR_SIZE)
		err = session_truncate(session, inode, handle, (uint64_t)wanted->st_size);
	else if (which & FUSE_SET_ATTR_MTIME)
		err = session_touch(session, inode);
	reply_status(request, err, inode);
}

static void on_access(fuse_req_t request, fuse_ino_t id, int mask)
{
	struct session *session = server_of(request)->session;
	struct stat stat;

	inode_identify(inode_at(request, id), &stat);
	if (mask & X_OK && S_ISREG(stat.st_mode))
		fuse_reply_err(request, EACCES);
	else
		fuse_reply_err(request,
			       -session_access(session, inode_at(request, id), mask & W_OK));
}

static void on_readlink(fuse_req_t request, fuse_ino_t id)
{
	struct rope_piece target;
	int err = session_read(server_of(request)->session, inode_at(request, id), 0, PATH_MAX,
			       &target);

	if (err || target.size == PATH_MAX)
		fuse_reply_err(request, err ? -err : ENAMETOOLONG);
	else
		fuse_reply_buf(request, target.bytes, target.size);
}

/* The room there is for edits is that of the project's own filesystem. */
static void on_statfs(fuse_req_t request, fuse_ino_t id)
{
	struct statvfs room = { .f_bsize = 4096, .f_frsize = 4096 };

	(void)id;
	fstatvfs(store_home(session_store(server_of(request)->session)), &room);
	room.f_namemax = NAME_MAX;
	fuse_reply_statfs(request, &room);
}

static void reply_xattr(fuse_req_t request, int err, const struct buffer *bytes, size_t room)
{
	if (err || (room && room < bytes->size))
		fuse_reply_err(request, err ? -err : ERANGE);
	else if (room)
		fuse_reply_buf(request, bytes->data, bytes->size);
	else
		fuse_reply_xattr(request, bytes->size);
}

static void on_getxattr(fuse_req_t request, fuse_ino_t id, const char *name, size_t room)
{
	SCOPED(buffer) value = { 0 };
	int err =
		session_get_xattr(server_of(request)->session, inode_at(request, id), name, &value);

	reply_xattr(request, err, &value, room);
}

static void on_listxattr(fuse_req_t request, fuse_ino_t id, size_t room)
{
	SCOPED(buffer) names = { 0 };
	int err = session_list_xattrs(session_for(request), inode_at(request, id), &names);

	reply_xattr(request, err, &names, room);
}

/* A NULL value removes it. */
static void change_xattr(fuse_req_t request, fuse_ino_t id, const char *name,
			 const struct rope_piece *value, int flags)
{
	fuse_reply_err(request, -session_set_xattr(session_for(request), inode_at(request, id),
						   name, value, flags));
}

static void on_setxattr(fuse_req_t request, fuse_ino_t id, const char *name, const char *value,
			size_t size, int flags)
{
	change_xattr(request, id, name, &(struct rope_piece){ value, size }, flags);
}

static void on_removexattr(fuse_req_t request, fuse_ino_t id, const char *name)
{
	change_xattr(request, id, name, NULL, 0);
}

void add_inode_handlers(struct fuse_lowlevel_ops *handlers)
{
	handlers->getattr = on_getattr;
	handlers->setattr = on_setattr;
	handlers->access = on_access;
	handlers->readlink = on_readlink;
	handlers->statfs = on_statfs;
	handlers->getxattr = on_getxattr;
	handlers->listxattr = on_listxattr;
	handlers->setxattr = on_setxattr;
	handlers->removexattr = on_removexattr;
}
