#include "amlfs/caex/file_reference.h"

#include <strings.h>

#include "amlfs/caex/edit.h"
#include "amlfs/store/part_name.h"
#include "amlfs/store/uri.h"

/* Unlike caex_is_uri_attribute(), this takes in the refURI of an external value. */
static bool is_uri(const struct xml_node *node)
{
	if (node->kind != CAEX_ATTRIBUTE || strcasecmp(caex_name(node), "refURI") != 0)
		return false;
	while (node->kind == CAEX_ATTRIBUTE)
		node = node->parent;
	return node->kind == CAEX_INTERFACE;
}

/* The XML attribute in which the node names a file, or NULL. */
static const char *attr_of(const struct document *document, const struct xml_node *node)
{
	if (!document->version)
		return xml_is(node, "AOModel") ? "location" : NULL;
	return node->kind == CAEX_EXTERNAL_REFERENCE ? "Path" : NULL;
}

struct file_reference file_reference_at(struct xml_node *node)
{
	struct document *document = document_of(node);
	const char *attr = attr_of(document, node);
	const char *text = attr ? xml_attr(node, attr) : is_uri(node) ? caex_value(node) : NULL;

	if (text_is_empty(text))
		return (struct file_reference){ 0 };
	return (struct file_reference){
		node, document, text, store_resolve(document->project->store, document->part, text)
	};
}

void file_references_find(struct file_references *found, struct document *document)
{
	xml_each_below (node, document->xml->root) {
		struct file_reference at_node = file_reference_at(node);

		if (!at_node.text)
			continue;

		struct file_reference *reference = arena_alloc(&found->arena, sizeof(*reference));

		*reference = at_node;
		list_add(&found->all, reference);
	}
}

void file_references_release(struct file_references *found)
{
	list_release(&found->all);
	arena_release(&found->arena);
}

/* Append the fragment as it is written, without the quotes that uri_parse() ignores. */
static void add_fragment(struct buffer *out, const char *reference)
{
	SCOPED_STRING text = text_trimmed(reference);

	for (const char *at = text_or(strchr(text, '#'), ""); *at; at++)
		if (*at != '"' && !(*at == '\'' && !at[1] && *text == '\''))
			buffer_putc(out, *at);
}

void file_reference_point(const struct file_reference *reference, const char *from, const char *to)
{
	struct xml_node *node = reference->node;
	SCOPED(buffer) text = { 0 };

	store_add_reference(&text, reference->from->project->store, from, to);
	add_fragment(&text, reference->text);
	if (attr_of(reference->from, node))
		edit_set_attr(node, attr_of(reference->from, node), text.data);
	else
		edit_set_child_text(node, CAEX_VALUE, text.data);
}

/* Whether any reader takes the reference, in the part at `from`, to mean the part at `to`. */
static bool is_exact(const struct file_reference *reference, const char *from, const char *to)
{
	struct store *store = reference->from->project->store;
	SCOPED(buffer) name = { 0 };

	store_add_reference(&name, store, "", to);
	return part_name_is_meant(reference->text, from, to) &&
	       (!store_is_container(store) ||
		uri_escapes_alike(reference->text, buffer_string(&name)));
}

static bool is_moved(const struct part *part, const struct map *new_paths)
{
	return part && (map_get_pointer(new_paths, part) || is_moved(part->container, new_paths));
}

/* To be freed. A part of a referenced container goes where that goes. */
static char *path_after_move(const struct part *part, const struct map *new_paths)
{
	if (!part->container)
		return xstrdup(text_or(map_get_pointer(new_paths, part), part->path));

	SCOPED_STRING file = path_after_move(part->container, new_paths);

	return xasprintf("%s%s", file, part->path + strlen(part->container->path));
}

const char *file_reference_new_target(const struct file_reference *reference,
				      const struct map *new_paths)
{
	const struct part *from = reference->from->part, *to = reference->target;

	if (!to || from->container || (!is_moved(from, new_paths) && !is_moved(to, new_paths)))
		return NULL;

	SCOPED_STRING from_path = path_after_move(from, new_paths);
	SCOPED_STRING to_path = path_after_move(to, new_paths);

	if (is_exact(reference, from_path, to_path))
		return NULL;
	while (to->container)
		to = to->container;
	return text_or(map_get_pointer(new_paths, to), to->path);
}

void file_references_follow(const struct file_references *references, const struct map *new_paths)
{
	list_each (const struct file_reference, reference, &references->all) {
		if (!file_reference_new_target(reference, new_paths))
			continue;

		SCOPED_STRING from = path_after_move(reference->from->part, new_paths);
		SCOPED_STRING to = path_after_move(reference->target, new_paths);

		file_reference_point(reference, from, to);
	}
}

/* A reference that was exact must stay exact, because other tools are stricter than amlfs. */
static bool still_leads_to(const struct file_reference *reference, const struct document *origin,
			   const struct part *meant)
{
	return reference->target == meant &&
	       (part_name_is_meant(reference->text, reference->from->part->path, meant->path) ||
		!part_name_is_meant(reference->text, origin->part->path, meant->path));
}

void file_reference_carry(struct xml_node *node, const struct document *origin)
{
	struct file_reference reference =
		is_uri(node) ? file_reference_at(node) : (struct file_reference){ 0 };
	const struct part *meant =
		reference.text && origin->part
			? store_resolve(origin->project->store, origin->part, reference.text)
			: NULL;

	if (!meant || still_leads_to(&reference, origin, meant))
		return;

	const char *original = xml_original_text(caex_child(node, CAEX_VALUE));

	/* If the text that was loaded leads to the file again, restore that text. */
	if (original &&
	    store_resolve(origin->project->store, reference.from->part, original) == meant &&
	    text_equal(strchr(original, '#'), strchr(reference.text, '#')))
		edit_set_child_text(node, CAEX_VALUE, original);
	else
		file_reference_point(&reference, reference.from->part->path, meant->path);
}
