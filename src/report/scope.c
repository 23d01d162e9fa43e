#include "amlfs/report/scope.h"

#include <sys/stat.h>

#include "amlfs/tree/property.h"

static bool is_same_file(const char *a, const char *b)
{
	struct stat first, second;

	return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}

static const struct part *document_named(const struct project *project, const char *path)
{
	if (is_same_file(path, store_path(project->store)))
		return project->root->part;
	project_each_document (document, project)
		if (text_equal(path, document->part->label) ||
		    is_same_file(path, document->part->label))
			return document->part;
	project_each_document (document, project)
		if (text_equal(path, document->part->path))
			return document->part;
	return NULL;
}

bool scope_add(struct scope *scope, struct tree *tree, const char *path)
{
	struct entry *entry = tree_find(tree, path);
	const struct part *part = entry ? NULL : document_named(tree->project, path);

	if (part)
		map_add_pointer(&scope->tops, part);
	if (!entry)
		return part;
	if (entry->type == ENTRY_META)
		entry = entry->parent;
	map_add_pointer(&scope->tops, entry);
	/* So that an attribute or interface takes in its .d, and a file what it holds. */
	if (subject_of(tree, entry).node)
		map_add_pointer(&scope->tops, entry->node);
	if (entry->type == ENTRY_PART)
		map_add_pointer(&scope->tops, entry->data);
	return true;
}

bool scope_contains(const struct scope *scope, const struct part *part, const struct xml_node *node,
		    const struct entry *entry)
{
	for (; node; node = node->parent)
		if (map_get_pointer(&scope->tops, node))
			return true;
	for (; entry; entry = entry->parent)
		if (map_get_pointer(&scope->tops, entry))
			return true;
	return map_get_pointer(&scope->tops, part);
}

void scope_release(struct scope *scope)
{
	map_release(&scope->tops);
}
