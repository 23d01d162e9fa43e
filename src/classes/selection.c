/* Which classes an import brings. */
#include "amlfs/caex/path.h"
#include "amlfs/caex/standard.h"
#include "importing.h"

static bool is_in_its_place(const struct xml_node *node)
{
	if (caex_is_library(node->kind))
		return node->parent->kind == CAEX_FILE;
	return caex_is_class(node->kind) &&
	       (node->parent->kind == node->kind ||
		node->parent->kind == caex_library_kind(node->kind)) &&
	       is_in_its_place(node->parent);
}

/* A path leads through the classes around it, so those come too. */
static void add(struct selection *selection, const struct xml_node *node)
{
	if (!node || !is_in_its_place(node) || standard_is_built_in(node) ||
	    !map_add_pointer(&selection->has, node))
		return;
	add(selection, node->parent);
	list_add(&selection->classes, node);
}

static void add_needs(struct selection *selection)
{
	while (selection->followed < selection->classes.count) {
		const struct xml_node *class = selection->classes.items[selection->followed++];

		for (const struct xml_node *node = class; node; node = own_walk(node, class))
			for (unsigned slot = 0, end = reference_slots(node); slot < end; slot++)
				add(selection, class_around(reference_target(node, slot)));
	}
}

static void add_with_content(struct selection *selection, const struct xml_node *node)
{
	add(selection, node);
	if (caex_is_library(node->kind))
		xml_each_below (class, node)
			add(selection, class);
}

struct catalogue {
	struct list all;
	struct map by_path, by_name; /* lists of nodes */
	struct list lists, paths;
};

static void catalogue_release(struct catalogue *catalogue)
{
	list_each (struct list, list, &catalogue->lists)
		list_release(list);
	list_free_items(&catalogue->lists);
	list_free_items(&catalogue->paths);
	list_release(&catalogue->all);
	map_release(&catalogue->by_path);
	map_release(&catalogue->by_name);
}

static void file_under(struct catalogue *catalogue, struct map *map, const char *key,
		       const struct xml_node *node)
{
	if (!map_get(map, key)) {
		map_put(map, key, xcalloc(1, sizeof(struct list)));
		list_add(&catalogue->lists, map_get(map, key));
	}
	list_add(map_get(map, key), node);
}

static void catalogue_fill(struct catalogue *catalogue, const struct project *source)
{
	project_each_document (document, source) {
		xml_each_below (node, document->xml->root) {
			if (!is_in_its_place(node))
				continue;

			char *path = class_path_of(node);

			list_add(&catalogue->all, node);
			list_add(&catalogue->paths, path);
			file_under(catalogue, &catalogue->by_path, path, node);
			file_under(catalogue, &catalogue->by_name, caex_name(node), node);
		}
	}
}

static int refuse_ambiguous(const char *name, const struct list *found, struct diag *why)
{
	SCOPED_STRING one = class_path_of(found->items[0]);
	SCOPED_STRING other = class_path_of(found->items[1]);

	return diag_fail(why, ENOENT,
			 "%zu classes are named '%s'; give a path, such as '%s' or '%s'",
			 found->count, name, one, other);
}

/* A name is a class path, or a path in the tree, or the name of just one class. */
static int add_named(struct selection *selection, struct tree *source,
		     const struct catalogue *catalogue, const char *name, struct diag *why)
{
	SCOPED_STRING path = path_respelled(name, PATH_SPECIAL_3);
	const struct list *found = map_get(&catalogue->by_path, path);
	bool missing;
	const struct entry *entry =
		found ? NULL : tree_follow(source, source->root, name, &missing);

	if (entry && entry->type == ENTRY_OBJECT && is_in_its_place(entry->node)) {
		add_with_content(selection, entry->node);
		return 0;
	}
	if (!found && (found = map_get(&catalogue->by_name, name)) && found->count > 1)
		return refuse_ambiguous(name, found, why);
	if (!found)
		return diag_fail(why, ENOENT, "no such class or library: '%s'", name);
	list_each (const struct xml_node, node, found)
		add_with_content(selection, node);
	return 0;
}

int selection_add_named(struct selection *selection, struct tree *source, const struct list *names,
			struct diag *why)
{
	SCOPED(catalogue) catalogue = { 0 };

	catalogue_fill(&catalogue, source->project);
	if (!catalogue.all.count)
		return diag_fail(why, ENOENT, "it has no class library");
	if (!names->count)
		list_each (const struct xml_node, node, &catalogue.all)
			add(selection, node);
	list_each (const char, name, names)
		if (add_named(selection, source, &catalogue, name, why))
			return -why->code;
	add_needs(selection);
	return 0;
}

/* The source's class for a reference whose library the project lacks, or NULL. */
static struct xml_node *awaited_by(const struct xml_node *node, struct project *source)
{
	struct resolution found = reference_resolve(node, SLOT_CLASS);
	const char *text = reference_text(node, SLOT_CLASS);

	if (found.state == REFERENCE_FOUND && standard_is_built_in(found.target))
		return counterpart_in(source, found.target);
	if (found.state != REFERENCE_NO_LIBRARY || found.is_mirror)
		return NULL;
	for (unsigned kind = CAEX_INTERFACE_CLASS; kind <= CAEX_ATTRIBUTE_TYPE; kind++) {
		found = class_resolve(source->root->xml->root, text, kind);
		if (found.target)
			return found.target;
	}
	return NULL;
}

/* Once a library is there, a path to a class that it lacks is an error. */
void selection_add_awaited(struct selection *selection, struct project *source,
			   struct project *project)
{
	SCOPED(list) awaited = { 0 };
	SCOPED(map) seen = { 0 };
	size_t count;

	project_each_document (document, project) {
		xml_each_below (node, document->xml->root) {
			const struct xml_node *class =
				names_class(node) ? awaited_by(node, source) : NULL;

			if (class && map_add_pointer(&seen, class))
				list_add(&awaited, class);
		}
	}
	do {
		count = selection->classes.count;
		list_each (const struct xml_node, class, &awaited)
			if (map_get_pointer(&selection->has, library_around(class)))
				add(selection, class);
		add_needs(selection);
	} while (selection->classes.count > count);
}

void selection_release(struct selection *selection)
{
	list_release(&selection->classes);
	map_release(&selection->has);
}
