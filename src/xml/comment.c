#include "amlfs/xml/comment.h"

#include "amlfs/base/list_map.h"
#include "amlfs/xml/encoding.h"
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

/* The stretch of the source that holds the comments of one place. */
struct stretch {
	const struct xml_node *node;
	enum xml_comment_place place;
	struct span span;
};

typedef void stretch_visitor(void *context, const struct stretch *stretch);

/* The comments that follow `at` and end its line. */
static struct span rest_of_line(const char *at)
{
	struct span comments = { at, at };

	for (at += strspn(at, " \t"); begins_comment(at); at += strspn(at, " \t"))
		comments.to = at = source_skip_markup(at);
	if (*at && *at != '\r' && *at != '\n')
		comments.to = comments.from;
	return comments;
}

/* Visit the places of `node`, which begin at `at`, in their order. Returns where they end. */
static const char *visit_places(const struct xml_node *node, const char *at, stretch_visitor *visit,
				void *context)
{
	struct span element = source_element(node), content = source_content(node);
	struct span beside = rest_of_line(element.to);

	visit(context, &(struct stretch){ node, XML_ABOVE, { at, element.from } });
	at = node->first ? rest_of_line(content.from).to : content.from;
	visit(context, &(struct stretch){ node, XML_OPENING, { content.from, at } });
	xml_each_child (child, node)
		at = visit_places(child, at, visit, context);
	visit(context, &(struct stretch){ node, XML_CLOSING, { at, content.to } });
	visit(context, &(struct stretch){ node, XML_BESIDE, beside });
	return beside.to;
}

static void visit_document(const struct xml_doc *doc, stretch_visitor *visit, void *context)
{
	size_t size;
	const char *text = xml_doc_source(doc, &size);
	const char *at = visit_places(doc->root, text, visit, context);

	visit(context, &(struct stretch){ doc->root, XML_BELOW, { at, text + size } });
}

struct finding {
	struct arena *arena;
	struct map *placed;
};

static void find_in(void *context, const struct stretch *stretch)
{
	const struct finding *finding = context;

	for (struct span found = { .to = stretch->span.from };
	     (found = next_comment(found.to, stretch->span.to)).from;) {
		struct xml_comment *comment = arena_alloc(finding->arena, sizeof(*comment));
		SCOPED_STRING key = normalised(found);

		comment->key = arena_string(finding->arena, key);
		comment->text =
			arena_printf(finding->arena, "%.*s", (int)span_size(found), found.from);
		list_map_add(finding->placed, xml_place_key(stretch->node, stretch->place),
			     comment);
	}
}

void xml_find_comments(const struct xml_doc *doc, struct arena *arena, struct map *placed)
{
	visit_document(doc, find_in, &(struct finding){ arena, placed });
}

/* The source being copied to `out`, up to `done`. */
struct rewriting {
	const struct xml_doc *doc;
	const struct map *placed;
	const char *done;
	struct buffer out;
};

static void copy_up_to(struct rewriting *rewriting, const char *end)
{
	if (end <= rewriting->done)
		return;
	buffer_add(&rewriting->out, rewriting->done, (size_t)(end - rewriting->done));
	rewriting->done = end;
}

/* Whether white space is layout there. Elsewhere it would be part of a value. */
static bool is_spaced(const struct stretch *stretch)
{
	bool is_inside = stretch->place == XML_OPENING || stretch->place == XML_CLOSING;
	const struct xml_node *holder = is_inside ? stretch->node : stretch->node->parent;

	return !holder || (holder->first && !node_is_mixed(holder));
}

/* What parts a comment from the element, or from the next comment. */
static void add_separator(struct rewriting *rewriting, const struct stretch *stretch)
{
	const struct xml_node *node = stretch->node;

	if (stretch->place == XML_OPENING || stretch->place == XML_BESIDE) {
		buffer_putc(&rewriting->out, ' ');
	} else if (stretch->place != XML_CLOSING && !node->parent) {
		buffer_puts(&rewriting->out, rewriting->doc->style.newline);
	} else {
		struct span lead = source_lead(stretch->place == XML_ABOVE ? node : xml_last(node));

		buffer_add(&rewriting->out, lead.from, span_size(lead));
	}
}

static void add_comment(struct rewriting *rewriting, const struct stretch *stretch,
			const struct xml_comment *comment)
{
	const char *newline = rewriting->doc->style.newline;

	if (is_spaced(stretch) && stretch->place != XML_ABOVE)
		add_separator(rewriting, stretch);
	for (const char *at = comment->text; *at; at++) {
		if (*at != '\r' && *at != '\n')
			buffer_putc(&rewriting->out, *at);
		else if (*at == '\n' || at[1] != '\n')
			buffer_puts(&rewriting->out, *newline ? newline : "\n");
	}
	if (is_spaced(stretch) && stretch->place == XML_ABOVE)
		add_separator(rewriting, stretch);
}

/* A comment with its separator. */
static struct span with_space(const struct stretch *stretch, struct span comment)
{
	if (!is_spaced(stretch))
		return comment;
	if (stretch->place == XML_ABOVE)
		comment.to += strspn(comment.to, " \t\r\n");
	else
		while (comment.from > stretch->span.from && text_is_space(comment.from[-1]))
			comment.from--;
	return comment;
}

static size_t index_of(const struct list *comments, size_t from, struct span comment)
{
	SCOPED_STRING key = normalised(comment);

	while (from < comments->count &&
	       !text_equal(key, ((const struct xml_comment *)comments->items[from])->key))
		from++;
	return from;
}

/* Add the wanted comments from number `next` on, after all that the stretch has. */
static void add_rest(struct rewriting *rewriting, const struct stretch *stretch,
		     const struct list *wanted, size_t next)
{
	const struct xml_node *node = stretch->node;
	bool opens_tag = stretch->place == XML_CLOSING && source_is_empty_tag(node);
	struct span end = with_space(stretch, (struct span){ stretch->span.to, stretch->span.to });

	copy_up_to(rewriting, end.from);
	if (opens_tag) {
		buffer_resize(&rewriting->out, rewriting->out.size - strlen("/>"));
		buffer_putc(&rewriting->out, '>');
	}
	for (; next < wanted->count; next++)
		add_comment(rewriting, stretch, wanted->items[next]);
	if (opens_tag)
		buffer_printf(&rewriting->out, "</%s>", node->name->qualified);
}

static void rewrite_in(void *context, const struct stretch *stretch)
{
	static const struct list none = { 0 };
	struct rewriting *rewriting = context;
	const struct list *wanted =
		map_get_number(rewriting->placed, xml_place_key(stretch->node, stretch->place));
	size_t next = 0;

	if (!wanted || (stretch->place == XML_OPENING && !stretch->node->first))
		wanted = &none;
	for (struct span found = { .to = stretch->span.from };
	     (found = next_comment(found.to, stretch->span.to)).from;) {
		struct span whole = with_space(stretch, found);
		size_t index = index_of(wanted, next, found);

		copy_up_to(rewriting, whole.from);
		if (index == wanted->count) {
			rewriting->done = whole.to;
			continue;
		}
		for (; next < index; next++)
			add_comment(rewriting, stretch, wanted->items[next]);
		next++;
	}
	if (next < wanted->count)
		add_rest(rewriting, stretch, wanted, next);
}

void xml_write_commented(const struct xml_doc *doc, const struct map *placed, struct rope *out)
{
	size_t size;
	const char *text = xml_doc_source(doc, &size);
	struct rewriting rewriting = { .doc = doc, .placed = placed, .done = text };
	SCOPED(buffer) encoded = { 0 };

	visit_document(doc, rewrite_in, &rewriting);
	copy_up_to(&rewriting, text + size);
	if (doc->encoding)
		encoding_encode(doc->encoding, rewriting.out.data, rewriting.out.size, &encoded);

	const struct buffer *file = doc->encoding ? &encoded : &rewriting.out;

	rope_add(out, file->data, file->size);
	buffer_release(&rewriting.out);
}

int xml_import(struct xml_doc *doc, const struct xml_node *node, struct xml_node **copy,
	       struct diag *why)
{
	SCOPED(buffer) text = { 0 };

	xml_write_portable(node, &text);
	return xml_parse_portable(doc, text.data, copy, why);
}
