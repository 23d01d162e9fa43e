#include "amlfs/base/colour.h"

#include <unistd.h>

#include "amlfs/base/text.h"

bool colour_is_wanted(int fd)
{
	return isatty(fd) && text_is_empty(getenv("NO_COLOR")) &&
	       !text_equal(getenv("TERM"), "dumb");
}

void colour_add(struct buffer *out, bool enabled, enum colour colour, const char *text)
{
	static const char *const codes[] = {
		[COLOUR_BOLD] = "1",   [COLOUR_FAINT] = "2",   [COLOUR_RED] = "31",
		[COLOUR_GREEN] = "32", [COLOUR_YELLOW] = "33", [COLOUR_CYAN] = "36",
	};
	bool is_coloured = enabled && colour != COLOUR_NONE;

	if (is_coloured)
		buffer_printf(out, "\033[%sm", codes[colour]);
	text_add_printable(out, text);
	if (is_coloured)
		buffer_puts(out, "\033[m");
}
