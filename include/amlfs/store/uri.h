/* References as exporters really write them, taken apart. */
#ifndef AMLFS_STORE_URI_H
#define AMLFS_STORE_URI_H

#include "amlfs/base/buffer.h"

struct uri {
	char *path;	/* with '/', without "file:", quotes and fragment; not yet decoded */
	char *fragment; /* decoded; NULL if there is none or it is empty */
	bool remote;	/* it has a scheme other than file: */
};

/* Any text is some reference, so this cannot fail. */
void uri_parse(struct uri *uri, const char *reference);
void uri_release(struct uri *uri);

/* Append the percent-encoded reference that leads from the part at `from` to that at `to`. */
void uri_add_relative(struct buffer *out, const char *from, const char *to);
/*
 * To OPC, "R&D" and "R%26D" are two names. This is uri_add_relative() that escapes such
 * delimiters where `name`, the zip entry of `to`, does. `name` may be NULL.
 */
void uri_add_relative_like(struct buffer *out, const char *from, const char *to, const char *name);
/* Whether two references to one part escape the same delimiters. */
bool uri_escapes_alike(const char *one, const char *other);

#endif
