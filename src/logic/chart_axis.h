/* The time axis of a chart: round ticks over a span, and times as people write them. */
#ifndef AMLFS_LOGIC_CHART_AXIS_H
#define AMLFS_LOGIC_CHART_AXIS_H

#include "amlfs/logic/times.h"

enum {
	AXIS_WIDTH = 48 /* the last tick is in this column at most, counted from 0 */
};

/* Times are seconds, as in struct logic_time. */
struct axis {
	enum logic_time_format format;
	int zone;	    /* in which the ticks are round */
	double least, most; /* what must be on it */
	/* Set by axis_divide(): */
	double start, interval;
	size_t intervals, interval_width;
};

/* Choose the ticks. They are `wanted` seconds apart if that is positive and leaves room. */
void axis_divide(struct axis *axis, double wanted);
size_t axis_column(const struct axis *axis, double time);

/* Append the line of labels, each starting at its tick. */
void axis_add_labels(struct buffer *out, const struct axis *axis);
/* Append what the labels leave out, if anything: the first day and the zone. */
void axis_add_caption(struct buffer *out, const struct axis *axis);
/* Append a time as a label, or a length of time in its two largest units, such as "1h30m". */
void axis_add_time(struct buffer *out, const struct axis *axis, double time);
void axis_add_duration(struct buffer *out, double seconds);

#endif
