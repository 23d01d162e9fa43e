/* Class paths: `alias@Library/Class/Nested`, with `[brackets]` around awkward names. */
#ifndef AMLFS_CAEX_PATH_H
#define AMLFS_CAEX_PATH_H

#include "amlfs/base/list.h"
#include "amlfs/base/text.h"

/* What separates names in a path, so that a name that holds one needs brackets. */
#define PATH_SPECIAL_2 "/@.:"
#define PATH_SPECIAL_3 "/@"

struct path {
	const char *alias; /* NULL if there is none */
	struct list parts; /* the names; at least one, which may be empty */
	char *storage;
};

/* Split `text` at any of the bytes in `separators`. Any text is some path. */
void path_parse(struct path *path, const char *text, const char *separators);
void path_release(struct path *path);

static inline const char *path_last(const struct path *path)
{
	return path->parts.items[path->parts.count - 1];
}

/*
 * Append `parts` joined by `separator`, after `alias` unless that is NULL. If any
 * name holds one of the bytes in `special`, all are bracketed.
 */
void path_format(struct buffer *out, const char *alias, const struct list *parts, char separator,
		 const char *special);
/* The class path `text` with brackets if, and only if, a name holds one of `special`. To be freed.
 */
char *path_respelled(const char *text, const char *special);

#endif
