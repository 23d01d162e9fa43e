#include "outline.h"

#include "amlfs/base/text.h"

enum {
	LINE_WIDTH = 100,
	INDENT = 2
};

/* Characters that reorder or break a line, or take no room in it. */
static bool is_invisible(uint32_t character)
{
	return character == 0x061c || character == 0x200b || character == 0x200e ||
	       character == 0x200f || (character >= 0x2028 && character <= 0x202e) ||
	       (character >= 0x2060 && character <= 0x2069) || character == 0xfeff;
}

static void add_visible(struct buffer *out, const char *text)
{
	SCOPED(buffer) printable = { 0 };

	text_add_printable(&printable, text);
	for (size_t at = 0; at < printable.size;) {
		uint32_t character;
		int length = utf8_decode(printable.data + at, printable.size - at, &character);

		if (is_invisible(character))
			buffer_printf(out, "\\u%04x", (unsigned)character);
		else
			buffer_add(out, printable.data + at, length);
		at += length;
	}
}

/* Nothing is markup in a code span, and only a run of as many backticks ends it. */
static void add_code_span(struct buffer *out, const char *text)
{
	SCOPED(buffer) fence = { 0 };
	bool is_padded = strchr(text, '`') || *text == ' ' || !*text;

	buffer_putc(&fence, '`');
	for (size_t run = 0, at = 0; text[at]; at++) {
		run = text[at] == '`' ? run + 1 : 0;
		if (run == fence.size)
			buffer_putc(&fence, '`');
	}
	buffer_printf(out, is_padded ? "%s %s %s" : "%s%s%s", fence.data, text, fence.data);
}

static size_t count_characters(const char *text)
{
	size_t count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80;
	return count;
}

static void indent(struct outline *outline, size_t depth)
{
	outline->column = depth * INDENT;
	buffer_printf(outline->out, "%*s", (int)outline->column, "");
}

static void add_word(struct outline *outline, enum colour colour, const char *word,
		     const char *mark)
{
	size_t width = count_characters(word) + strlen(mark);

	if (outline->has_words && outline->column + 1 + width > LINE_WIDTH) {
		buffer_putc(outline->out, '\n');
		indent(outline, outline->depth + (outline->is_markdown ? 1 : 2));
	} else if (outline->has_words) {
		buffer_putc(outline->out, ' ');
		outline->column++;
	}
	colour_add(outline->out, outline->has_colour, colour, word);
	buffer_puts(outline->out, mark);
	outline->column += width;
	outline->has_words = true;
}

void outline_end(struct outline *outline)
{
	if (outline->has_words)
		buffer_putc(outline->out, '\n');
	outline->has_words = false;
	outline->column = outline->depth = 0;
}

void outline_item(struct outline *outline, size_t depth)
{
	outline_end(outline);
	outline->depth = depth;
	indent(outline, depth);
	if (outline->is_markdown) {
		buffer_puts(outline->out, "- ");
		outline->column += INDENT;
	}
}

void outline_words(struct outline *outline, enum colour colour, const char *words)
{
	add_word(outline, colour, words, "");
}

void outline_text(struct outline *outline, enum colour colour, const char *text, const char *mark)
{
	SCOPED(buffer) visible = { 0 };
	SCOPED(buffer) span = { 0 };

	add_visible(&visible, text);
	if (outline->is_markdown)
		add_code_span(&span, buffer_string(&visible));
	add_word(outline, colour, buffer_string(outline->is_markdown ? &span : &visible), mark);
}
