/* What OPC's bookkeeping says of a part: its content type, and how the package is related to it. */
#ifndef AMLFS_STORE_PART_TYPE_H
#define AMLFS_STORE_PART_TYPE_H

#include "amlfs/base/rope.h"

#define AML_CONTENT_TYPE "model/vnd.automationml+xml"

enum part_kind {
	PART_OTHER,
	PART_CAEX, /* neither of the next two */
	PART_ROOT,
	PART_LIBRARY,
	PART_PLCOPEN,
	PART_COLLADA,
};

/* By the beginning of its content, which cannot tell a root or a library. */
enum part_kind part_kind_of(const struct buffer *content);
NEVER_NULL const char *part_content_type(enum part_kind kind, const char *path);
/* What follows AML_RELATIONSHIP. */
NEVER_NULL const char *part_relationship(enum part_kind kind);
/* "" if it has none. */
NEVER_NULL const char *part_extension(const char *path);

#endif
