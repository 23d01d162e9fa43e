#include "source.h"

struct xml_source *source_new(struct xml_doc *doc, struct buffer *bytes)
{
	struct xml_source *source = arena_alloc(&doc->arena, sizeof(*source));

	source->size = (uint32_t)bytes->size;
	source->bytes = buffer_detach(bytes);
	source->doc = doc;
	list_add(&doc->sources, source);
	return source;
}

void source_free(struct xml_source *source)
{
	free(source->bytes);
	free(source->line_starts);
	list_release(&source->origins);
}

struct xml_name *source_name(struct xml_source *source, const char *prefix, const char *local,
			     const char *uri)
{
	struct arena *arena = &source->doc->arena;
	struct xml_name *name = arena_alloc(arena, sizeof(*name));

	name->local = arena_string(arena, local);
	name->prefix = arena_string(arena, prefix);
	name->qualified = *prefix ? arena_printf(arena, "%s:%s", prefix, local) : name->local;
	name->uri = arena_string(arena, uri);
	name->source = source;
	name->next = source->names;
	source->names = name;
	return name;
}

struct span source_element(const struct xml_node *node)
{
	const char *bytes = node->name->source->bytes;

	return (struct span){ bytes + node->start, bytes + node->end };
}

bool source_is_empty_tag(const struct xml_node *node)
{
	return source_element(node).to[-2] == '/';
}

struct span source_content(const struct xml_node *node)
{
	struct span element = source_element(node);
	const char *at = element.from;

	if (source_is_empty_tag(node))
		return (struct span){ element.to, element.to };
	for (; *at != '>'; at++)
		if (*at == '"' || *at == '\'')
			at = rawmemchr(at + 1, *at);
	return (struct span){ at + 1, memrchr(at, '<', (size_t)(element.to - at)) };
}

struct span source_lead(const struct xml_node *node)
{
	const char *first = node->name->source->bytes;
	const char *tag = first + node->start, *at = tag;

	while (at > first && (at[-1] == ' ' || at[-1] == '\t'))
		at--;

	const char *indentation = at;

	if (at > first && at[-1] == '\n')
		at--;
	if (at > first && at[-1] == '\r')
		at--;
	return (struct span){ at == indentation ? tag : at, tag };
}

const char *source_skip_markup(const char *markup)
{
	if (markup[1] == '?')
		return strstr(markup + 2, "?>") + 2;
	return strstr(markup + 4, markup[2] == '-' ? "-->" : "]]>") + 3;
}

const struct xml_origin *source_origin(const struct xml_node *node)
{
	return node->origin ? node->name->source->origins.items[node->origin - 1] : NULL;
}

size_t origin_index(const struct xml_origin *origin, const struct xml_node *child)
{
	size_t low = 0, high = origin->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (origin->children[middle] == child)
			return middle;
		if (origin->children[middle]->start < child->start)
			low = middle + 1;
		else
			high = middle;
	}
	return origin->count;
}

static void index_lines(struct xml_source *source)
{
	size_t capacity = 0;
	const char *at = source->bytes;

	while (*at) {
		source->line_starts =
			xgrow(source->line_starts, source->line_count, &capacity, sizeof(uint32_t));
		source->line_starts[source->line_count++] = (uint32_t)(at - source->bytes);
		at += strcspn(at, "\r\n");
		at += *at == '\r';
		at += *at == '\n';
	}
}

unsigned xml_line(const struct xml_node *node)
{
	const struct xml_source *file = xml_owner(node)->sources.items[0];

	while (node && !(xml_is_parsed(node) && node->name->source == file))
		node = node->parent;
	if (!node)
		return 0;

	struct xml_source *source = node->name->source;

	if (!source->line_starts)
		index_lines(source);

	size_t low = 0, high = source->line_count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (source->line_starts[middle] <= node->start)
			low = middle + 1;
		else
			high = middle;
	}
	return (unsigned)low;
}

/* Decode the reference at `at`, which the parser has vouched for, and return its end. */
static const char *add_reference(struct buffer *out, const char *at)
{
	static const char *const names[] = { "&lt;", "&gt;", "&amp;", "&quot;", "&apos;" };

	if (at[1] == '#') {
		bool hex = at[2] == 'x';

		utf8_add(out, (uint32_t)strtoul(at + 2 + hex, NULL, hex ? 16 : 10));
	}
	for (size_t i = 0; i < COUNT_OF(names); i++)
		if (text_starts_with(at, names[i]))
			buffer_putc(out, "<>&\"'"[i]);
	return strchr(at, ';') + 1;
}

static void add_literal(struct buffer *out, const char *at, const char *end)
{
	for (; at < end; at++) {
		if (*at != '\r')
			buffer_putc(out, *at);
		else if (at[1] != '\n')
			buffer_putc(out, '\n');
	}
}

static void add_character_data(struct buffer *out, const char *at)
{
	for (;;) {
		const char *end = at + strcspn(at, "<&");

		add_literal(out, at, end);
		if (*end == '&') {
			at = add_reference(out, end);
			continue;
		}
		if (end[1] != '!' && end[1] != '?')
			return;
		at = source_skip_markup(end);
		if (text_starts_with(end, "<![CDATA["))
			add_literal(out, end + strlen("<![CDATA["), at - strlen("]]>"));
	}
}

void xml_add_text_before(struct buffer *out, const struct xml_node *node,
			 const struct xml_node *child)
{
	const struct xml_node *previous = child ? xml_previous(child) : xml_last(node);

	if (!xml_is_parsed(node) || (child && !xml_is_parsed(child)))
		return;
	if (!previous)
		add_character_data(out, source_content(node).from);
	else if (xml_is_parsed(previous))
		add_character_data(out, source_element(previous).to);
}

void xml_add_all_text(struct buffer *out, const struct xml_node *node)
{
	if (!node->first) {
		buffer_puts(out, node->text);
		return;
	}
	xml_each_child (child, node) {
		xml_add_text_before(out, node, child);
		xml_add_all_text(out, child);
	}
	xml_add_text_before(out, node, NULL);
}
