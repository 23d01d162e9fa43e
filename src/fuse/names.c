/* Requests on names. */
#include <limits.h>
#include <stdio.h>

#include "request.h"

#define FOREVER 86400.0
#define ABSENCE_LASTS 1.0 /* on a read-only mount, where only a new project file ends it */

struct session *session_for(fuse_req_t request)
{
	struct session *session = server_of(request)->session;

	session_set_caller(session, fuse_req_ctx(request)->pid);
	return session;
}

int describe_entry(const struct server *server, struct inode *inode, struct fuse_entry_param *entry)
{
	struct inode_status status;
	int err = session_status(server->session, inode, &status);

	if (!err)
		*entry = (struct fuse_entry_param){ .ino = node_id(server, inode),
						    .attr = status.stat,
						    .attr_timeout = status.stat_lasts ? FOREVER : 0,
						    .entry_timeout =
							    status.name_lasts ? FOREVER : 0 };
	return err;
}

void reply_entry(fuse_req_t request, int err, struct inode *inode)
{
	struct fuse_entry_param entry;

	if (!err)
		err = describe_entry(server_of(request), inode, &entry);
	if (err)
		fuse_reply_err(request, -err);
	else
		fuse_reply_entry(request, &entry);
}

static void on_lookup(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	struct inode *found = NULL;
	int err = strlen(name) > NAME_MAX ? -ENAMETOOLONG
					  : session_lookup(session_for(request),
							   inode_at(request, parent), name, &found);

	if (err == -ENOENT && server_of(request)->is_read_only)
		fuse_reply_entry(request,
				 &(struct fuse_entry_param){ .entry_timeout = ABSENCE_LASTS });
	else
		reply_entry(request, err, found);
}

static void on_mkdir(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode)
{
	struct inode *made = NULL;
	int err = session_mkdir(session_for(request), inode_at(request, parent), name, &made);

	(void)mode;
	reply_entry(request, err, made);
}

static void on_symlink(fuse_req_t request, const char *target, fuse_ino_t parent, const char *name)
{
	struct inode *made = NULL;
	int err = session_symlink(session_for(request), inode_at(request, parent), name, target,
				  &made);

	reply_entry(request, err, made);
}

static void on_link(fuse_req_t request, fuse_ino_t id, fuse_ino_t parent, const char *name)
{
	(void)id;
	fuse_reply_err(request,
		       -session_refuse_special(session_for(request), inode_at(request, parent),
					       name, "hard links; ln -s makes a mirror"));
}

static void on_unlink(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	fuse_reply_err(request,
		       -session_unlink(session_for(request), inode_at(request, parent), name));
}

static void on_rmdir(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	fuse_reply_err(request,
		       -session_rmdir(session_for(request), inode_at(request, parent), name));
}

/* The kernel has looked the new name up for RENAME_NOREPLACE. */
static void on_rename(fuse_req_t request, fuse_ino_t parent, const char *name,
		      fuse_ino_t new_parent, const char *new_name, unsigned flags)
{
	int err = flags & ~(unsigned)RENAME_NOREPLACE
			  ? -EINVAL
			  : session_rename(session_for(request), inode_at(request, parent), name,
					   inode_at(request, new_parent), new_name);

	fuse_reply_err(request, -err);
}

void add_name_handlers(struct fuse_lowlevel_ops *handlers)
{
	handlers->lookup = on_lookup;
	handlers->mkdir = on_mkdir;
	handlers->symlink = on_symlink;
	handlers->link = on_link;
	handlers->unlink = on_unlink;
	handlers->rmdir = on_rmdir;
	handlers->rename = on_rename;
}
