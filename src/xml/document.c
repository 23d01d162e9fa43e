#include "amlfs/base/limits.h"
#include "amlfs/xml/encoding.h"
#include "prolog.h"
#include "source.h"

enum {
	STYLE_SAMPLE = 2000
}; /* elements looked at to learn a document's habits */

/* Replace `bytes` by their UTF-8. */
static int decode(struct xml_doc *doc, struct buffer *bytes, const char *label, struct diag *why)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(buffer) again = { 0 };
	int err = encoding_decode(doc->encoding, bytes->data, bytes->size, &text);

	if (err == -ENOTSUP)
		return diag_fail(why, EINVAL, "%s:1: unknown encoding '%s'", label, doc->encoding);
	if (err)
		return diag_fail(why, EINVAL, "%s:%u: bytes that are not %s, the file's encoding",
				 label, line_at(text.data, text.size + 1, text.size),
				 doc->encoding);
	encoding_encode(doc->encoding, text.data, text.size, &again);
	doc->lossy = !buffer_equals(&again, bytes);
	buffer_release(bytes);
	*bytes = text;
	text = (struct buffer){ 0 };
	return 0;
}

static void learn_indentation(struct xml_doc *doc, const struct xml_node *node)
{
	struct span outer = source_lead(node->parent), inner = source_lead(node);
	size_t newline = strspn(inner.from, "\r\n");
	size_t before = span_size(outer) ? span_size(outer) : newline;

	if (!span_size(inner))
		return;
	if (!*doc->style.newline)
		doc->style.newline = arena_copy(&doc->arena, inner.from, newline);
	if (!*doc->style.indent && span_size(inner) > before)
		doc->style.indent =
			arena_copy(&doc->arena, inner.from + before, span_size(inner) - before);
}

/* A root without children has shown no layout, so the rest of the file decides. */
static void assume_layout(struct xml_doc *doc, const char *bytes)
{
	doc->style.newline = strstr(bytes, "\r\n") ? "\r\n" : strchr(bytes, '\r') ? "\r" : "\n";
	doc->style.indent = "  ";
}

static char first_quote(const struct xml_node *node)
{
	const char *tag = source_element(node).from;

	return tag[strcspn(tag, "\"'>")] == '\'' ? '\'' : '"';
}

static void learn_style(struct xml_doc *doc)
{
	size_t seen = 0;

	doc->style = (struct xml_style){ "", "", NULL, 0 };
	if (!doc->root->first)
		assume_layout(doc, doc->root->name->source->bytes);
	for (struct xml_node *node = doc->root; node && seen++ < STYLE_SAMPLE;
	     node = xml_walk(node, doc->root)) {
		if (node->parent)
			learn_indentation(doc, node);
		if (!doc->style.quote && *node->attrs)
			doc->style.quote = first_quote(node);
		if (!doc->style.empty_end && source_is_empty_tag(node))
			doc->style.empty_end = source_element(node).to[-3] == ' ' ? " />" : "/>";
	}
	doc->style.empty_end = text_or(doc->style.empty_end, " />");
	if (!doc->style.quote)
		doc->style.quote = '"';
}

static bool is_empty(const struct buffer *text)
{
	size_t mark = xml_mark_size(buffer_string(text));

	return text_is_blank(buffer_string(text) + mark, text->size - mark);
}

static int load(struct xml_doc *doc, struct buffer *bytes, const char *label, struct diag *why)
{
	doc->encoding = encoding_detect(buffer_string(bytes), bytes->size);

	int err = doc->encoding ? decode(doc, bytes, label, why) : 0;

	if (err)
		return err;
	if (is_empty(bytes))
		return diag_fail(why, EINVAL, "%s:1: the file is empty", label);
	if (bytes->size > LIMIT_DOCUMENT_SIZE)
		return diag_fail(why, EFBIG, "%s:1: the document is larger than %zu MiB", label,
				 LIMIT_DOCUMENT_SIZE / MEBIBYTE);
	err = source_parse(source_new(doc, bytes), label, &doc->root, why);
	if (!err)
		learn_style(doc);
	return err;
}

int xml_parse(struct buffer *bytes, const char *label, struct xml_doc **doc, struct diag *why)
{
	*doc = xcalloc(1, sizeof(**doc));

	int err = load(*doc, bytes, label, why);

	buffer_release(bytes);
	if (err) {
		xml_doc_free(*doc);
		*doc = NULL;
	}
	return err;
}

void xml_doc_free(struct xml_doc *doc)
{
	if (!doc)
		return;
	list_each (struct xml_source, source, &doc->sources)
		source_free(source);
	list_release(&doc->sources);
	landmarks_release(doc);
	arena_release(&doc->arena);
	free(doc->encoding);
	free(doc);
}

const char *xml_doc_source(const struct xml_doc *doc, size_t *size)
{
	const struct xml_source *file = doc->sources.items[0];

	*size = file->size;
	return file->bytes;
}

char *xml_sniff_root(const char *bytes, size_t size)
{
	SCOPED_STRING encoding = size ? encoding_detect(bytes, size) : NULL;
	SCOPED(buffer) text = { 0 };

	if (!encoding || encoding_decode(encoding, bytes, size, &text) == -ENOTSUP)
		buffer_add(&text, bytes, size);

	const char *tag = prolog_find_root(buffer_string(&text));
	SCOPED_STRING name = tag ? xstrndup(tag + 1, strcspn(tag + 1, " \t\r\n/>")) : NULL;

	return name ? xstrdup(text_after_last(name, ':')) : NULL;
}
