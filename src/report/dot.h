/* Private to the layer: writing the DOT language. */
#ifndef AMLFS_REPORT_DOT_H
#define AMLFS_REPORT_DOT_H

#include "amlfs/base/arena.h"
#include "amlfs/base/map.h"
#include "amlfs/base/text.h"

/* The style of a node that is not in the part that was asked for. */
#define DOT_OUTSIDE "style=\"rounded,dotted\", fontcolor=\"#667078\""

enum {
	DOT_LINE_COUNT_LIMIT = 30 /* the rest of a label is left out */
};

/* Zeroed but for `out`. Nodes are known by any pointer; labels may be NULL and have many lines. */
struct dot {
	struct buffer *out;
	unsigned depth, frame_count;
	struct map names;
	struct arena strings;
};

/* `style` is always our own list of attributes, and may be empty. */
void dot_begin(struct dot *dot, const char *style);
/* Set attributes for all the nodes that follow. */
void dot_set_nodes(struct dot *dot, const char *style);
void dot_begin_frame(struct dot *dot, const char *label);
/* Ends a frame, or the graph. */
void dot_end(struct dot *dot);
void dot_release(struct dot *dot);

void dot_node(struct dot *dot, const void *key, const char *label, const char *style);
/* A sheet of text, set flush left. */
void dot_note(struct dot *dot, const void *key, const char *text);
void dot_edge(struct dot *dot, const void *from, const void *to, const char *label,
	      const char *style);
/* Whether a node or an edge has named `key` so far. */
bool dot_knows(const struct dot *dot, const void *key);

#endif
