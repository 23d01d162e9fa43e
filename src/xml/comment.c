#include "amlfs/xml/comment.h"

#include "amlfs/xml/write.h"
#include "prolog.h"
#include "source.h"

static bool begins_comment(const char *at)
{
	return text_starts_with(at, "<!--") ||
	       (text_starts_with(at, "<?") && !prolog_is_declaration(at));
}

/* The first comment from `at` up to `end`; one without a beginning if there is none. */
static struct span next_comment(const char *at, const char *end)
{
	while (at < end && (at = memchr(at, '<', (size_t)(end - at)))) {
		const char *past = at[1] != '!' && at[1] != '?' ? at + 1
				   : at[2] == '['		? source_skip_markup(at)
								: prolog_skip_item(at);

		if (past > at + 1 && begins_comment(at))
			return (struct span){ at, past };
		at = past;
	}
	return (struct span){ 0 };
}

static char *normalised(struct span comment)
{
	struct buffer text = { 0 };

	for (const char *at = comment.from; at < comment.to; at++) {
		if (!text_is_space(*at))
			buffer_putc(&text, *at);
		else if (!text_is_space(at[1]))
			buffer_putc(&text, ' ');
	}
	return buffer_detach(&text);
}

void xml_list_comments(const struct xml_doc *doc, struct list *comments)
{
	size_t size;
	const char *at = xml_doc_source(doc, &size), *end = at + size;

	for (struct span comment; (comment = next_comment(at, end)).from; at = comment.to)
		list_add(comments, normalised(comment));
}

/* A copy for `doc`, with its line ends; NULL if the comment is known. */
static const char *take_comment(struct xml_doc *doc, struct span comment, const struct map *known)
{
	SCOPED_STRING key = normalised(comment);
	SCOPED(buffer) text = { 0 };

	if (map_get(known, key))
		return NULL;
	for (const char *at = comment.from; at < comment.to; at++) {
		if (*at != '\r' && *at != '\n')
			buffer_putc(&text, *at);
		else if (*at == '\n' || at[1] != '\n')
			buffer_puts(&text, *doc->style.newline ? doc->style.newline : "\n");
	}
	return arena_string(&doc->arena, text.data);
}

/* A comment on the line on which an element ends is about that element. */
static struct span comment_beside(const struct xml_node *node)
{
	const char *at = source_element(node).to;

	at += strspn(at, " \t");
	return begins_comment(at) ? (struct span){ at, source_skip_markup(at) }
				  : (struct span){ 0 };
}

static void take_comments(struct xml_source *fragment, const struct xml_node *node,
			  const struct map *known)
{
	const struct xml_node *previous = xml_previous(node);
	const char *at = previous ? source_element(previous).to : source_content(node->parent).from;

	if (previous && comment_beside(previous).from)
		at = comment_beside(previous).to;
	for (struct span comment; (comment = next_comment(at, source_element(node).from)).from;
	     at = comment.to) {
		const char *text = take_comment(fragment->doc, comment, known);

		if (text)
			list_add(&fragment->comments_above, text);
	}
	if (comment_beside(node).from)
		fragment->comment_beside = take_comment(fragment->doc, comment_beside(node), known);
}

int xml_import(struct xml_doc *doc, const struct xml_node *node, const struct map *known,
	       struct xml_node **copy, struct diag *why)
{
	SCOPED(buffer) text = { 0 };

	xml_write_portable(node, &text);

	int err = xml_parse_portable(doc, text.data, copy, why);

	if (!err && known) {
		(*copy)->name->source->imported = *copy;
		take_comments((*copy)->name->source, node, known);
	}
	return err;
}
