/* Which code writes and reads each variable of a document, and what is wrong with that code. */
#ifndef AMLFS_LOGIC_TRACE_H
#define AMLFS_LOGIC_TRACE_H

#include "amlfs/base/map.h"
#include "amlfs/logic/uses.h"

/* Both are list maps from a variable to the items that hold the code, each once. */
struct logic_trace {
	struct map writers, readers;
};

/*
 * Fill a zeroed `trace`. To call an instance, to write a member of it, or to pass a variable as an
 * in-out parameter counts as writing. A use of an external variable is one of the global too.
 */
void logic_trace_fill(struct logic_trace *trace, const struct logic_names *names,
		      const struct logic_item *top);
void logic_trace_release(struct logic_trace *trace);

/* The syntax error in `code`, as "line N: ...", to be freed. NULL if none is certain. */
char *logic_syntax_error(const struct logic_code *code);
/* The same for `text` as the new content of `item`, but only if `item` is sound ST as it stands. */
char *logic_syntax_broken_by(const struct logic_item *item, const char *text);

#endif
