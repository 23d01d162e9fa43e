/* The I/O list of a hardware export. */
#ifndef AMLFS_REPORT_SIGNALS_H
#define AMLFS_REPORT_SIGNALS_H

#include "amlfs/table/write.h"
#include "amlfs/tree/tree.h"

enum signal_column {
	SIGNAL_ADDRESS,
	SIGNAL_STATION,
	SIGNAL_SLOT,
	SIGNAL_ORDER_NUMBER,
	SIGNAL_CHANNEL,
	SIGNAL_TAG,
	SIGNAL_TYPE,
	SIGNAL_COMMENT,
	SIGNAL_COLUMNS
};

extern const char *const signal_headings[SIGNAL_COLUMNS];

/* One row: a channel with one of its tags, a spare channel, or a tag that has no channel. */
struct signal {
	struct xml_node *channel, *tag;
	const struct signal *neighbour; /* the nearest of its station that has both, or NULL */
	char *cells[SIGNAL_COLUMNS];	/* none is NULL */
};

/* Starts zeroed. */
struct signals {
	struct list all;   /* each `struct signal` of the project */
	struct list shown; /* those below the directory */
};

/* Address, station, slot and channel together are different for each channel. */
void signals_collect(struct signals *signals, struct tree *tree, const struct entry *directory);
void signals_write(const struct signals *signals, struct buffer *out, enum table_style style);
void signals_release(struct signals *signals);

/* What a tag has for the column of its name, type or comment. */
NEVER_NULL const char *signal_tag_text(const struct xml_node *tag, enum signal_column column);

#endif
