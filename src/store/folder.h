/*
 * The host's files as parts: the file given, and those that references lead to.
 * For a container, the file given is the archive and the only part.
 * The functions keep the promises of their namesakes in store.h.
 */
#ifndef AMLFS_STORE_FOLDER_H
#define AMLFS_STORE_FOLDER_H

#include "amlfs/store/store.h"

struct folder;

/* Messages do not name `path`. Even after a failure, `*opened` is to be freed. */
int folder_open(const char *path, const struct store_options *options, struct folder **opened,
		struct diag *why);
int folder_reopen(const struct folder *like, struct folder **opened, struct diag *why);
void folder_free(struct folder *folder);

struct part *folder_given_part(const struct folder *folder);
const char *folder_given_path(const struct folder *folder);
const struct stat *folder_status(struct folder *folder);
/* A descriptor for *at() calls in the folder of the file given; -1 for a pipe. */
int folder_home(const struct folder *folder);
const char *folder_read_only_reason(const struct folder *folder);

/* `path` is that of a parsed URI. */
struct part *folder_resolve(struct folder *folder, const struct part *from, const char *path);
int folder_read(struct folder *folder, struct part *part, struct buffer *out, struct diag *why);
ssize_t folder_read_at(const struct folder *folder, const struct part *part, void *bytes,
		       size_t size, uint64_t offset);
int folder_save(struct folder *folder, const struct part_content *contents, size_t count,
		struct diag *why);
struct fingerprint folder_fingerprint(struct folder *folder, const struct part *part);

bool folder_has_changed(struct folder *folder);
int folder_watch(struct folder *folder, int inotify);
void folder_forget_watches(struct folder *folder);
enum home_state folder_home_state(const struct folder *folder);
void folder_move_home(struct folder *folder);
void folder_divert(struct folder *folder);
void folder_list_diverted(const struct folder *folder, struct list *paths);

#endif
