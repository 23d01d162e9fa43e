/*
 * `git stash pop` writes the tracked files, and then has a child write the untracked ones, which
 * gives up where one exists. But a document or file shows as soon as an alias or refURI names
 * it. So what has appeared meanwhile is absent for that child, and is written into its shadow.
 */
#ifndef AMLFS_STATE_GIT_STASH_H
#define AMLFS_STATE_GIT_STASH_H

#include "amlfs/state/process.h"

/* The caller is about to unlink or create. If it is git stash, note what shows at first. */
void git_stash_begin(struct session *session);
/* Whether the caller is that child, and must not find `entry`, which may be NULL. */
bool git_stash_veils(struct session *session, const struct entry *entry);

#endif
