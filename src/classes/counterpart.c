/* Finding in one project what has the same path in another. */
#include "amlfs/caex/index.h"
#include "importing.h"

struct xml_node *own_walk(const struct xml_node *node, const struct xml_node *top)
{
	struct xml_node *next = xml_walk(node, top);

	while (next && caex_is_class(next->kind))
		next = xml_walk_past(next, top);
	return next;
}

struct xml_node *class_around(const struct xml_node *node)
{
	while (node && !caex_is_class(node->kind))
		node = node->parent;
	return (struct xml_node *)node;
}

struct xml_node *library_around(const struct xml_node *node)
{
	while (node && !caex_is_library(node->kind))
		node = node->parent;
	return (struct xml_node *)node;
}

bool names_class(const struct xml_node *node)
{
	return reference_count(node->kind) == 1 && *reference_text(node, SLOT_CLASS);
}

char *class_path_of(const struct xml_node *class)
{
	struct buffer path = { 0 };

	class_add_path(&path, class);
	return buffer_detach(&path);
}

/* All of them, since a library may be split in two. */
static void find_namesakes(struct project *project, const struct xml_node *like, struct list *found)
{
	SCOPED(list) parents = { 0 };

	if (like->parent->kind == CAEX_FILE) {
		project_each_document (document, project)
			list_add(&parents, document->xml->root);
	} else {
		find_namesakes(project, like->parent, &parents);
	}
	list_each (const struct xml_node, parent, &parents)
		index_by_name(parent, like->kind, caex_name(like), found);
}

struct xml_node *counterpart_in(struct project *project, const struct xml_node *like)
{
	SCOPED(list) found = { 0 };

	find_namesakes(project, like, &found);
	return found.count ? found.items[0] : NULL;
}
