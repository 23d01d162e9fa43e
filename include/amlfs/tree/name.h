/*
 * Between CAEX names and entry names. An entry name is a "stem" (the escaped
 * name, and its number among namesakes) and a suffix for its kind.
 */
#ifndef AMLFS_TREE_NAME_H
#define AMLFS_TREE_NAME_H

#include "amlfs/base/text.h"

#define META_NAME ".meta"

enum name_suffix {
	SUFFIX_NONE,
	SUFFIX_LINK,
	SUFFIX_INTERFACE,
	SUFFIX_CLASS,
	SUFFIX_ROLE,
	SUFFIX_LOGIC,
	SUFFIX_FILE,
};

/* An entry name taken apart. */
struct name {
	char *stem;    /* as it was given */
	char *text;    /* the CAEX name */
	unsigned rank; /* among namesakes, from 1 */
	enum name_suffix suffix;
	bool is_members; /* it ends in ".d" */
};

void name_parse(struct name *name, const char *entry_name);
void name_release(struct name *name);
const char *name_suffix_text(enum name_suffix suffix);

/*
 * Append the stem for `text` with this rank, cut if `reserve` more bytes would
 * take it past 255. Returns whether it was cut.
 */
bool name_add_stem(struct buffer *out, const char *text, unsigned rank, size_t reserve);
/* Whether `text` ends as a stem does that has been cut. */
bool name_stem_is_cut(const char *text);
/* The same as name_add_stem() for a file's name, in which only a leading dot, controls and "%"
 * would mislead. */
void name_add_file(struct buffer *out, const char *text, unsigned rank);

/* Whether editors and tools give this name to their side files. */
bool name_is_side_file(const char *entry_name);

#endif
