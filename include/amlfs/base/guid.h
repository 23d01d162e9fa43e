/* Object IDs. GUIDs compare by number, whatever their braces, dashes and case; others by bytes. */
#ifndef AMLFS_BASE_GUID_H
#define AMLFS_BASE_GUID_H

#include "amlfs/base/alloc.h"

enum {
	GUID_TEXT_SIZE = 37
};

/* A random GUID in the form of RFC 4122. */
void guid_generate(char text[GUID_TEXT_SIZE]);
bool guid_is_valid(const char *text);

bool id_equal(const char *a, const char *b);
/* The same for equal IDs. */
uint64_t id_hash(const char *id);

#endif
