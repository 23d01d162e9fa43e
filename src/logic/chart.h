/*
 * chart.txt: a model's steps drawn in ASCII. A chart is made from the items alone, so it
 * serves every format. It has at most CHART_WIDTH columns and CHART_HEIGHT lines.
 */
#ifndef AMLFS_LOGIC_CHART_H
#define AMLFS_LOGIC_CHART_H

#include "amlfs/logic/model.h"

enum {
	CHART_WIDTH = 80,
	CHART_HEIGHT = 1000
};

struct chart {
	struct buffer text;
	size_t height;
};

/* Add a line, cut to the width. The last that fits says that the rest is missing. */
void chart_line(struct chart *chart, const char *format, ...) PRINTF_LIKE(2, 3);
bool chart_is_full(const struct chart *chart);
/* Whether chart_line() would show all of `text`. */
bool chart_fits(const char *text);
/* Add `text` on as many lines as it takes, each after a short margin in ASCII. */
void chart_wrap(struct chart *chart, const char *margin, const char *next_margin, const char *text);

/* Append `text` on one line, cut to `most` columns. Returns how many it takes. */
size_t chart_fit(struct buffer *out, const char *text, size_t most);

/* chart_time.c: bars and lanes. False, with nothing drawn, if no step has readable times. */
bool chart_draw_times(struct chart *chart, const struct logic_item *pou);

/* chart_sequence.c: each step with its actions and the transitions that leave it. */
void chart_draw_sequence(struct chart *chart, const struct logic_item *pou);

#endif
