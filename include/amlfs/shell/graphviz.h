/* Rendering DOT through the `dot` program. */
#ifndef AMLFS_SHELL_GRAPHVIZ_H
#define AMLFS_SHELL_GRAPHVIZ_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"

/* Append the picture of `graph` in `format`, such as "svg". No shell is involved. */
int graphviz_render(const struct buffer *graph, const char *format, struct buffer *out,
		    struct diag *why);

#endif
