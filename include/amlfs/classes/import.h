/* Bringing classes from another project, with all that they need. */
#ifndef AMLFS_CLASSES_IMPORT_H
#define AMLFS_CLASSES_IMPORT_H

#include "amlfs/edit/editor.h"

/* Set the first four members. The lists after them are results, and own their strings. */
struct import {
	struct editor *editor;
	struct tree *source;	  /* in the CAEX version of the project */
	const struct list *names; /* of classes and libraries; with none, all are meant */
	bool update;		  /* replace the classes that differ, and update their instances */
	struct list differences;  /* lines */
	struct list notes;
};

/*
 * The changes are logged and unchecked, and the caller takes them back on failure. Fails with
 * ENOENT for a name that means nothing, and with EEXIST if there are differences and no `update`.
 */
int import_classes(struct import *import, struct diag *why);
void import_release(struct import *import);

#endif
