/* From a class path to its class, and back. */
#include "amlfs/caex/index.h"
#include "amlfs/caex/path.h"
#include "amlfs/caex/reference.h"

struct search {
	const struct path *path;
	unsigned kind;
	bool saw_library;
};

/* Namesakes are all tried, since a library may be split in two. */
static struct xml_node *descend(struct search *search, const struct xml_node *parent, size_t depth)
{
	unsigned kind = parent->kind == CAEX_FILE ? caex_library_kind(search->kind) : search->kind;
	SCOPED(list) namesakes = { 0 };

	index_by_name(parent, kind, search->path->parts.items[depth], &namesakes);
	search->saw_library |= parent->kind == CAEX_FILE && namesakes.count;
	list_each (struct xml_node, node, &namesakes) {
		bool is_last = depth + 1 == search->path->parts.count;
		struct xml_node *found = is_last ? node : descend(search, node, depth + 1);

		if (found && found->kind == search->kind)
			return found;
	}
	return NULL;
}

/* The enclosing class by its bare name, or a path from an enclosing class or the library. */
static struct xml_node *find_relative(struct search *search, const struct xml_node *from)
{
	if (from->kind != search->kind || !from->parent)
		return NULL;
	if (search->path->parts.count == 1 && from->parent->kind == search->kind &&
	    text_equal(caex_name(from->parent), path_last(search->path)))
		return from->parent;
	for (struct xml_node *scope = from->parent; scope && scope->parent; scope = scope->parent) {
		struct xml_node *found = descend(search, scope, 0);

		if (found && found != from)
			return found;
	}
	return NULL;
}

/* Exporters often leave the alias out, or name a document that merely includes the library. */
static struct xml_node *find_elsewhere(struct search *search, const struct document *first)
{
	project_each_document (document, first->project) {
		struct xml_node *found =
			document == first ? NULL : descend(search, document->xml->root, 0);

		if (found)
			return found;
	}
	return NULL;
}

static void resolve_from(struct search *search, const struct xml_node *from,
			 const struct document *document, struct resolution *result)
{
	result->target = descend(search, document->xml->root, 0);
	if (!result->target && !search->path->alias) {
		result->target = find_relative(search, from);
		result->is_relative = result->target;
	}
	if (!result->target && !search->saw_library)
		result->target = find_elsewhere(search, document);
	if (result->target)
		result->state = REFERENCE_FOUND;
	else if (search->saw_library || search->path->parts.count == 1)
		result->state = REFERENCE_MISSING;
	else
		result->state = REFERENCE_NO_LIBRARY;
}

static struct resolution search_class(const struct xml_node *from, const char *text, unsigned kind)
{
	const struct document *home = document_of(from), *document = home;
	SCOPED(path) path;
	struct search search = { &path, kind, false };
	struct resolution result = { 0 };

	path_parse(&path, text, "/");
	if (path.alias) {
		const struct xml_node *declaration = document_alias(home, path.alias);

		document = declaration ? document_referenced(declaration) : NULL;
		result.state = declaration ? REFERENCE_NO_DOCUMENT : REFERENCE_NO_ALIAS;
	}
	if (document)
		resolve_from(&search, from, document, &result);
	if (!result.target)
		result.target = descend(&search, home->project->standard->xml->root, 0);
	if (result.target && result.state == REFERENCE_NO_LIBRARY)
		result.state = REFERENCE_FOUND;
	return result;
}

/*
 * Thousands of objects name the same few classes. A full path to a class of the same document means
 * the same from anywhere in it, until the next change.
 */
struct resolution class_resolve(const struct xml_node *from, const char *text, unsigned kind)
{
	struct document *home = document_of(from);
	uint64_t key = hash_mix(hash_mix(hash_string(text), kind), home->project->revision);
	struct recent_class *recent = &home->recent_classes[key % COUNT_OF(home->recent_classes)];

	if (recent->class && recent->key == key)
		return (struct resolution){ .state = REFERENCE_FOUND, .target = recent->class };

	struct resolution result = search_class(from, text, kind);

	if (result.state == REFERENCE_FOUND && !result.is_relative && !strchr(text, '@') &&
	    home->part && document_of(result.target) == home)
		*recent = (struct recent_class){ key, result.target };
	return result;
}

static void collect_names(const struct xml_node *node, struct list *names)
{
	if (node->parent && node->parent->kind != CAEX_FILE)
		collect_names(node->parent, names);
	list_add(names, caex_name(node));
}

void class_add_path(struct buffer *out, const struct xml_node *class)
{
	SCOPED(list) names = { 0 };

	collect_names(class, &names);
	path_format(out, NULL, &names, '/', "/@");
}
