/* amlfs set: the object that a row names by its path, its ID or its name. */
#include "amlfs/caex/index.h"
#include "amlfs/caex/reference.h"
#include "set.h"

/* The objects of one name that have the best rank. */
struct namesakes {
	const struct xml_node *first;
	size_t count;
	unsigned rank;
};

void row_finder_release(struct row_finder *finder)
{
	map_release(&finder->names);
	arena_release(&finder->arena);
}

/* The plant comes before the libraries, and an attribute after other objects. */
static unsigned rank_of(const struct xml_node *node)
{
	unsigned rank = node->kind == CAEX_ATTRIBUTE;

	for (; node; node = node->parent)
		if (caex_is_library(node->kind))
			return rank + 2;
	return rank;
}

static void note_names(struct row_finder *finder, const struct xml_node *top)
{
	xml_each_below (node, top) {
		if (!caex_is_object(node->kind) || caex_master(node))
			continue;

		struct namesakes *known = map_get(&finder->names, caex_name(node));
		unsigned rank = rank_of(node);

		if (!known) {
			known = arena_alloc(&finder->arena, sizeof(*known));
			map_put(&finder->names, caex_name(node), known);
		}
		if (!known->count || rank < known->rank)
			*known = (struct namesakes){ node, 0, rank };
		known->count += rank == known->rank;
	}
}

static struct namesakes by_name(struct row_finder *finder, const char *name)
{
	const struct tree *tree = finder->run->editor->tree;
	const struct entry *start = finder->run->directory;

	if (!finder->names.count && start == tree->root) {
		project_each_document (document, tree->project)
			note_names(finder, document->xml->root);
	} else if (!finder->names.count && start->node) {
		note_names(finder, start->node);
	}

	const struct namesakes *known = map_get(&finder->names, name);

	return known ? *known : (struct namesakes){ 0 };
}

static struct namesakes by_id(const struct row_finder *finder, const char *id)
{
	SCOPED(list) found = { 0 };

	index_by_id(finder->run->editor->tree->project, id, &found);
	return (struct namesakes){ found.count ? found.items[0] : NULL, found.count, 0 };
}

/* The root comes first, since find writes its paths from there. */
static struct entry *by_path(const struct row_finder *finder, const char *path)
{
	SCOPED(buffer) ignored = { 0 };
	SCOPED_STRING without_value = xasprintf("%s.d", path);
	struct task_run run = *finder->run;
	struct tree *tree = run.editor->tree;
	struct entry *const starts[] = { tree->root, run.directory };

	run.messages = &ignored;
	for (size_t i = 0; i < COUNT_OF(starts); i++) {
		run.directory = starts[i];

		struct entry *entry = task_find(&run, path);

		entry = entry ? entry : task_find(&run, without_value);
		if (entry && entry->type != ENTRY_TARGET)
			return entry;
	}
	return NULL;
}

static struct entry *find_exactly(struct row_finder *finder, const char *text, struct diag *why)
{
	static const char *const keys[] = { "path", "ID", "name" };
	struct namesakes found = { 0 };
	struct entry *entry = NULL;

	if (finder->key == ROW_BY_PATH)
		entry = by_path(finder, text);
	else
		found = finder->key == ROW_BY_ID ? by_id(finder, text) : by_name(finder, text);
	if (found.count > 1) {
		diag_fail(why, EINVAL, "%zu objects have the %s '%s'; use a column 'path'",
			  found.count, keys[finder->key], text);
		return NULL;
	}
	if (found.first)
		entry = tree_entry_of(finder->run->editor->tree, found.first);
	if (entry && (!found.first || entry->node == found.first))
		return entry;
	diag_fail(why, ENOENT, "no object has the %s '%s'", keys[finder->key], text);
	return NULL;
}

struct entry *row_find(struct row_finder *finder, const char *text, struct diag *why)
{
	SCOPED_STRING trimmed = text_trimmed(text);

	if (!*trimmed) {
		diag_fail(why, EINVAL, "the row names no object");
		return NULL;
	}

	struct entry *entry = find_exactly(finder, text, why);

	return entry || why->code != ENOENT ? entry : find_exactly(finder, trimmed, why);
}
