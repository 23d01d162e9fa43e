/*
 * Following the project's files when another program changes them. With nothing unsaved, the
 * tree is built afresh, and each inode passes to the entry that now has its path.
 */
#ifndef AMLFS_SESSION_RELOAD_H
#define AMLFS_SESSION_RELOAD_H

#include "state.h"

struct watch {
	int inotify; /* -1 if there is none to be had; then the files are looked at now and again */
	int newest;  /* the highest watch descriptor so far */
	int64_t due; /* when to look next; 0 for never */
	char *error; /* why the new content is not shown */
	/* The project is not at its path, and no event would tell of a new folder. */
	bool is_astray;
};

void watch_begin(struct session *session);
void watch_release(struct watch *watch);
/* Milliseconds until watch_look() is due, or -1. */
int watch_timeout(const struct session *session);
/* Look at the files now, and reload or save if they have changed. */
void watch_look(struct session *session);

/* Go on in the folder that has replaced the project's, if any. Not while a save is under way. */
void watch_follow_home(struct session *session);

/* reload.c: fails, changing nothing, if the files cannot be read. */
int session_reload(struct session *session, struct diag *why);

#endif
