/* The bounds on what amlfs reads and holds. amlfs(1) states them. */
#ifndef AMLFS_BASE_LIMITS_H
#define AMLFS_BASE_LIMITS_H

#include <stddef.h>

#define MEBIBYTE ((size_t)1 << 20)

#define LIMIT_DOCUMENT_SIZE (2047 * MEBIBYTE) /* offsets into a source have 32 bits */
#define LIMIT_DEPTH 1024		      /* nested XML elements */
#define LIMIT_VALUE_SIZE (64 * MEBIBYTE)      /* one value or record */
#define LIMIT_SCRATCH_SIZE (256 * MEBIBYTE)   /* all scratch files together */
#define LIMIT_ZIP_ENTRIES 65535
#define LIMIT_UNPACKED_SIZE (8192ull * MEBIBYTE) /* all parts of a container together */
#define LIMIT_DOCUMENTS 4096			 /* CAEX documents in one project */

#endif
