/* An element on one line, independent of how it was formatted. */
#include "amlfs/xml/write.h"
#include "source.h"

struct line {
	struct buffer *out;
	const char *uri;   /* the namespace that needs no prefix */
	struct list scope; /* prefix, URI, prefix, URI ... as declared in the line so far; owned */
	bool (*keep)(const struct xml_node *node, const char *name);
};

static const char *entity_for(char byte, char quote)
{
	switch (byte) {
	case '&':
		return "&amp;";
	case '<':
		return "&lt;";
	case '>':
		return "&gt;";
	case '\r':
		return "&#13;";
	case '\t':
		return quote ? "&#9;" : NULL;
	case '\n':
		return quote ? "&#10;" : NULL;
	case '"':
		return quote == '"' ? "&quot;" : NULL;
	case '\'':
		return quote == '\'' ? "&apos;" : NULL;
	default:
		return NULL;
	}
}

void xml_escape(struct buffer *out, const char *text, char quote, const char *newline)
{
	for (; *text; text++) {
		const char *entity = entity_for(*text, quote);
		uint32_t character = 0;

		if (entity) {
			buffer_puts(out, entity);
		} else if (*text == '\n') {
			buffer_puts(out, newline);
		} else if (*text == '\xf3' &&
			   utf8_decode(text, strnlen(text, 4), &character) == 4) {
			/* iconv drops the tag characters of this plane without a word. */
			buffer_printf(out, "&#%u;", character);
			text += 3;
		} else {
			buffer_putc(out, *text);
		}
	}
}

static void add_attribute(struct buffer *out, const char *name, const char *value)
{
	buffer_printf(out, " %s=\"", name);
	xml_escape(out, value, '"', "");
	buffer_putc(out, '"');
}

static void declare(struct line *line, const char *prefix, size_t length, const char *uri)
{
	const char *current = length ? NULL : line->uri;

	for (size_t i = 0; i < line->scope.count; i += 2)
		if (strlen(line->scope.items[i]) == length &&
		    memcmp(line->scope.items[i], prefix, length) == 0)
			current = line->scope.items[i + 1];
	if (!uri || (length && !*uri) || text_equal(current, uri))
		return;

	SCOPED_STRING name = xasprintf("xmlns%s%.*s", length ? ":" : "", (int)length, prefix);

	add_attribute(line->out, name, uri);
	list_add(&line->scope, xstrndup(prefix, length));
	list_add(&line->scope, xstrdup(uri));
}

static void declare_prefix_of(struct line *line, const struct xml_node *node, const char *qualified)
{
	size_t length = strcspn(qualified, ":");

	if (length && qualified[length])
		declare(line, qualified, length, xml_namespace(node, qualified, length));
}

static int by_name(const void *a, const void *b)
{
	return strcmp(a, b);
}

static const char *add_start_tag(struct line *line, const struct xml_node *node)
{
	const struct xml_name *name = node->name;
	bool native = text_equal(name->uri, line->uri) && (*name->uri || !*name->prefix);
	const char *shown = native ? name->local : name->qualified;
	SCOPED(list) names = { 0 };

	buffer_printf(line->out, "<%s", shown);
	declare(line, name->prefix, native ? 0 : strlen(name->prefix), name->uri);
	xml_each_attr (key, node->attrs)
		if (!xml_attr_is_declaration(key) && (!line->keep || line->keep(node, key)))
			list_add(&names, key);
	list_sort(&names, by_name);
	list_each (const char, key, &names) {
		declare_prefix_of(line, node, key);
		if (text_ends_with(key, ":type"))
			declare_prefix_of(line, node, xml_attr_value(key));
		add_attribute(line->out, key, xml_attr_value(key));
	}
	return shown;
}

static void add_mixed_text(const struct line *line, const struct xml_node *node,
			   const struct xml_node *child)
{
	SCOPED(buffer) text = { 0 };

	if (node_is_mixed(node) || !node->first)
		xml_add_text_before(&text, node, child);
	xml_escape(line->out, buffer_string(&text), 0, "&#10;");
}

/* A line break alone between two tags is layout. */
static bool has_text(const struct xml_node *node)
{
	if (!*node->text)
		return node_is_mixed(node);
	return !(strchr(node->text, '\n') && text_is_blank(node->text, strlen(node->text)));
}

static void add_element(struct line *line, const struct xml_node *node)
{
	size_t outer_scope = line->scope.count;
	const char *name = add_start_tag(line, node);

	if (line->keep || (!node->first && !has_text(node))) {
		buffer_puts(line->out, "/>");
	} else {
		buffer_putc(line->out, '>');
		xml_each_child (child, node) {
			add_mixed_text(line, node, child);
			add_element(line, child);
		}
		add_mixed_text(line, node, NULL);
		buffer_printf(line->out, "</%s>", name);
	}
	while (line->scope.count > outer_scope)
		free(line->scope.items[--line->scope.count]);
}

void xml_write_line(struct buffer *out, const struct xml_node *node, const char *uri)
{
	struct line line = { .out = out, .uri = uri };

	add_element(&line, node);
	list_release(&line.scope);
}

void xml_write_shell(struct buffer *out, const struct xml_node *node,
		     bool (*keep)(const struct xml_node *node, const char *name))
{
	struct line line = { .out = out, .uri = node->name->uri, .keep = keep };

	add_element(&line, node);
	list_release(&line.scope);
}
