/*
 * Why something failed. A function that takes a `struct diag *why` returns 0 or
 * a negative errno, and fills `why` only on failure. Messages are lower case,
 * put the problem first, quote their subject and have no full stop.
 */
#ifndef AMLFS_BASE_DIAG_H
#define AMLFS_BASE_DIAG_H

#include <errno.h>

#include "amlfs/base/alloc.h"

enum {
	DIAG_TEXT_SIZE = 1024
};

struct diag {
	int code;	     /* the errno, positive */
	const char *rule;    /* the name of the rule that was broken, or NULL */
	bool awaits;	     /* a later edit may put it right: something is merely not there yet */
	const void *culprit; /* the node at fault, where that is known */
	char text[DIAG_TEXT_SIZE];
};

/* Fill `why` and return -code. */
int diag_fail(struct diag *why, int code, const char *format, ...) PRINTF_LIKE(3, 4);
/* The same for an edit that breaks the rule of this name. */
int refuse(struct diag *why, int code, const char *rule, const char *format, ...) PRINTF_LIKE(4, 5);
/* As diag_fail() for the current errno, whose description is appended after a colon. */
int diag_errno(struct diag *why, const char *format, ...) PRINTF_LIKE(2, 3);
/* Put text in front of the message. Returns the negative errno. */
int diag_prefix(struct diag *why, const char *format, ...) PRINTF_LIKE(2, 3);

/* Print "amlfs: " and one line to standard error, made safe for a terminal. */
void diag_print(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
