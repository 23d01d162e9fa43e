/*
 * nullfs TREE DIR: what FUSE alone costs. It shows the names and sizes of TREE, from memory and
 * with blanks for content, and lets the kernel cache what a writable amlfs mount lets it.
 */
#include <errno.h>
#include <fts.h>
#include <fuse_lowlevel.h>
#include <stdio.h>

#include "amlfs/base/list.h"
#include "amlfs/base/map.h"
#include "amlfs/base/text.h"

#define FOREVER 86400.0

struct node {
	const char *name;
	struct fuse_entry_param entry;
	struct list children;
	struct map by_name;
};

static struct node root;
static char blanks[1 << 20], listing[1 << 20];

static struct node *node_at(fuse_ino_t id)
{
	return id == FUSE_ROOT_ID ? &root : (struct node *)(uintptr_t)id;
}

static bool name_lasts(const FTSENT *file)
{
	const char *holder = text_equal(file->fts_name, ".meta") ? file->fts_parent->fts_name : "";

	return file->fts_info != FTS_SL && !text_ends_with(file->fts_name, ".link") &&
	       !text_ends_with(file->fts_name, ".d") && !text_ends_with(holder, ".d");
}

static void add_node(FTSENT *file)
{
	struct node *node = file->fts_pointer = file->fts_level ? xcalloc(1, sizeof(*node)) : &root;
	struct node *parent = file->fts_parent->fts_pointer;

	node->name = xstrdup(file->fts_name);
	node->entry = (struct fuse_entry_param){ .ino = (uintptr_t)node,
						 .attr = *file->fts_statp,
						 .attr_timeout = FOREVER,
						 .entry_timeout = name_lasts(file) ? FOREVER : 0 };
	if (node == &root)
		return;
	list_add(&parent->children, node);
	map_put(&parent->by_name, node->name, node);
}

static bool load(char *path)
{
	FTS *walk = fts_open((char *[]){ path, NULL }, FTS_PHYSICAL | FTS_NOCHDIR, NULL);

	for (FTSENT *file; walk && (file = fts_read(walk));)
		if (file->fts_info != FTS_DP)
			add_node(file);
	return walk && fts_close(walk) == 0;
}

static void on_init(void *user, struct fuse_conn_info *connection)
{
	(void)user;
	connection->want &= ~(unsigned)(FUSE_CAP_READDIRPLUS_AUTO | FUSE_CAP_SPLICE_READ);
	connection->max_background = UINT16_MAX;
}

static void on_lookup(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	const struct node *node = map_get(&node_at(parent)->by_name, name);

	if (node)
		fuse_reply_entry(request, &node->entry);
	else
		fuse_reply_err(request, ENOENT);
}

static void on_getattr(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	(void)file;
	fuse_reply_attr(request, &node_at(id)->entry.attr, FOREVER);
}

static void on_opendir(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	(void)id;
	fuse_reply_open(request, file);
}

static void on_open(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	(void)id;
	file->keep_cache = file->noflush = true;
	fuse_reply_open(request, file);
}

static void on_readdirplus(fuse_req_t request, fuse_ino_t id, size_t room, off_t offset,
			   struct fuse_file_info *file)
{
	const struct list *children = &node_at(id)->children;
	size_t used = 0;

	(void)file;
	for (size_t i = (size_t)offset; i < children->count; i++) {
		const struct node *node = children->items[i];
		size_t size = fuse_add_direntry_plus(request, listing + used, room - used,
						     node->name, &node->entry, (off_t)i + 1);

		if (size > room - used)
			break;
		used += size;
	}
	fuse_reply_buf(request, listing, used);
}

static void on_read(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
		    struct fuse_file_info *file)
{
	off_t end = node_at(id)->entry.attr.st_size;
	size_t left = offset < end ? (size_t)(end - offset) : 0;

	(void)file;
	fuse_reply_buf(request, blanks, size < left ? size : left);
}

int main(int count, char **words)
{
	static const struct fuse_lowlevel_ops handlers = {
		.init = on_init,
		.lookup = on_lookup,
		.getattr = on_getattr,
		.opendir = on_opendir,
		.readdirplus = on_readdirplus,
		.open = on_open,
		.read = on_read,
	};
	struct fuse_args arguments = FUSE_ARGS_INIT(1, words);

	if (count != 3 || !load(words[1])) {
		fputs("usage: nullfs TREE DIR\n", stderr);
		return 2;
	}
	memset(blanks, ' ', sizeof(blanks));

	struct fuse_session *fuse = fuse_session_new(&arguments, &handlers, sizeof(handlers), NULL);

	return !fuse || fuse_session_mount(fuse, words[2]) || fuse_daemonize(false) ||
	       fuse_session_loop(fuse);
}
