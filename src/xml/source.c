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

struct xml_name *doc_name(struct xml_doc *doc, const char *prefix, const char *local,
			  const char *uri)
{
	struct xml_source *file = doc->sources.items[0];

	for (struct xml_name *name = file->names; name; name = name->next)
		if (text_equal(name->local, local) && text_equal(name->prefix, prefix) &&
		    text_equal(name->uri, uri))
			return name;
	return source_name(file, prefix, local, uri);
}

struct xml_name *doc_name_for_copy(struct xml_doc *doc, const struct xml_node *node)
{
	const struct xml_name *name = node->name, *root = doc->root->name;
	const char *meaning = xml_namespace(node, root->prefix, strlen(root->prefix));
	bool is_free = !meaning || text_equal(meaning, root->uri) ||
		       (!*meaning && !xml_attr(node, "xmlns"));
	bool adopts = *root->uri && text_equal(name->uri, root->uri) && is_free;

	return doc_name(doc, adopts ? root->prefix : name->prefix, name->local, name->uri);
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

unsigned line_at(const char *bytes, size_t size, size_t end)
{
	unsigned line = 1;

	for (size_t i = 0; i < end && i + 1 < size; i++)
		line += bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n');
	return line;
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
