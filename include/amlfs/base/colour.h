/* Colour in output that a person reads. */
#ifndef AMLFS_BASE_COLOUR_H
#define AMLFS_BASE_COLOUR_H

#include "amlfs/base/buffer.h"

enum colour {
	COLOUR_NONE,
	COLOUR_BOLD,
	COLOUR_FAINT,
	COLOUR_RED,
	COLOUR_GREEN,
	COLOUR_YELLOW,
	COLOUR_CYAN,
};

/* Whether `fd` is a terminal, TERM is not "dumb", and NO_COLOR is unset or empty. */
bool colour_is_wanted(int fd);

/* Append `text` as text_add_printable() does; in `colour` if `enabled`. */
void colour_add(struct buffer *out, bool enabled, enum colour colour, const char *text);

#endif
