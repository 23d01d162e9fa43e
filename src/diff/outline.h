/* Private to the layer: writing a nested list, for a terminal or as Markdown. */
#ifndef AMLFS_DIFF_OUTLINE_H
#define AMLFS_DIFF_OUTLINE_H

#include "amlfs/base/colour.h"

struct outline {
	struct buffer *out;
	bool is_markdown, has_colour;
	size_t depth; /* of the open item */
	size_t column;
	bool has_words;
};

/* End the open item, and begin one. Its words are wrapped, and never split. */
void outline_item(struct outline *outline, size_t depth);
void outline_end(struct outline *outline);
/* Add words of our own, which must hold nothing from a project. */
void outline_words(struct outline *outline, enum colour colour, const char *words);
/* Add text from a project, so that it can only be read as text, and our `mark` straight after. */
void outline_text(struct outline *outline, enum colour colour, const char *text, const char *mark);

#endif
