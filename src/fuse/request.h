/* Private to the layer: what the handlers share. Each translates one request and replies once. */
#ifndef AMLFS_FUSE_REQUEST_H
#define AMLFS_FUSE_REQUEST_H

#include <fuse_lowlevel.h>

#include "amlfs/fuse/server.h"
#include "amlfs/session/session.h"

struct server {
	struct session *session;
	struct fuse_session *fuse;
	int device_copy;
	struct notifier *notifier;
	struct filler *filler;
	struct inode *root;
	struct listing listing; /* the last directory read without a handle */
	struct list open_listings;
	struct fuse_buf request;
	struct buffer reply;
	bool is_read_only, is_unmounted;
};

static inline struct server *server_of(fuse_req_t request)
{
	return fuse_req_userdata(request);
}

/* A node ID is its inode's address. Inodes outlive the mount, so lookups need no counting. */
static inline fuse_ino_t node_id(const struct server *server, const struct inode *inode)
{
	return inode == server->root ? FUSE_ROOT_ID : (uintptr_t)inode;
}

static inline struct inode *inode_at(fuse_req_t request, fuse_ino_t id)
{
	return id == FUSE_ROOT_ID ? server_of(request)->root : (struct inode *)(uintptr_t)id;
}

/* The session, told who is asking. */
NEVER_NULL struct session *session_for(fuse_req_t request);
int describe_entry(const struct server *server, struct inode *inode,
		   struct fuse_entry_param *entry);
/* Reply with `err`, or else with the inode's entry. */
void reply_entry(fuse_req_t request, int err, struct inode *inode);

/* Each adds its handlers. */
void add_name_handlers(struct fuse_lowlevel_ops *handlers);
void add_inode_handlers(struct fuse_lowlevel_ops *handlers);
void add_file_handlers(struct fuse_lowlevel_ops *handlers);
void add_directory_handlers(struct fuse_lowlevel_ops *handlers);

#endif
