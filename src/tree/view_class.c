/*
 * by-class and by-role: LIBRARY/CLASS/OBJECT. Classes go by their paths, so that one
 * which no document holds has a folder too, and two copies of a library share theirs.
 */
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"
#include "amlfs/caex/plant.h"
#include "view.h"

struct shelf {
	struct entry *folder;
	const struct xml_node *latest; /* two roles of one object may have a base in common */
};

struct sorter {
	struct tree *tree;
	struct entry *view;
	struct map libraries; /* entry, by name */
	struct map shelves;   /* by class path */
	struct map lineages;  /* a list of shelves, by class */
	struct arena arena;
};

static void sorter_release(struct sorter *sorter)
{
	map_each (slot, &sorter->lineages)
		list_release(slot->value);
	map_release(&sorter->lineages);
	map_release(&sorter->shelves);
	map_release(&sorter->libraries);
	arena_release(&sorter->arena);
}

static struct entry *library_folder(struct sorter *sorter, const char *name)
{
	struct entry *folder = map_get(&sorter->libraries, name);

	if (!folder) {
		folder = view_folder(sorter->tree, sorter->view, name);
		map_put(&sorter->libraries, arena_string(&sorter->arena, name), folder);
	}
	return folder;
}

/* NULL if `text` is no class path, such as the ID of a master that has gone. */
static struct shelf *shelf_for(struct sorter *sorter, const char *text)
{
	SCOPED(path) path = { 0 };
	SCOPED(buffer) key = { 0 };

	path_parse(&path, text, "/");
	if (path.parts.count < 2)
		return NULL;
	path_format(&key, NULL, &path.parts, '/', "/");

	struct shelf *shelf = map_get(&sorter->shelves, key.data);

	if (shelf)
		return shelf;
	shelf = arena_alloc(&sorter->arena, sizeof(*shelf));
	shelf->folder = view_folder(sorter->tree, library_folder(sorter, path.parts.items[0]),
				    path_last(&path));
	map_put(&sorter->shelves, arena_string(&sorter->arena, key.data), shelf);
	return shelf;
}

static const struct list *lineage_of(struct sorter *sorter, const struct xml_node *class)
{
	struct list *shelves = map_get_pointer(&sorter->lineages, class);
	SCOPED(list) chain = { 0 };

	if (shelves)
		return shelves;
	shelves = arena_alloc(&sorter->arena, sizeof(*shelves));
	map_put_pointer(&sorter->lineages, class, shelves);
	inherit_chain(class, &chain);
	list_each (const struct xml_node, ancestor, &chain) {
		SCOPED(buffer) path = { 0 };

		class_add_path(&path, ancestor);
		list_add(shelves, shelf_for(sorter, buffer_string(&path)));
		if (!inherit_base(ancestor))
			list_add(shelves, shelf_for(sorter, reference_text(ancestor, SLOT_CLASS)));
	}
	return shelves;
}

static void shelve(struct sorter *sorter, struct shelf *shelf, struct xml_node *object)
{
	if (!shelf || shelf->latest == object)
		return;
	shelf->latest = object;
	view_link_named(sorter->tree, shelf->folder, caex_name(object), object);
}

/* Put `object` under the class that `referrer` names, and under each of its bases. */
static void sort_in(struct sorter *sorter, struct xml_node *object, const struct xml_node *referrer)
{
	const struct xml_node *class = inherit_base(referrer);

	if (!class) {
		shelve(sorter, shelf_for(sorter, reference_text(referrer, SLOT_CLASS)), object);
		return;
	}

	const struct list *shelves = lineage_of(sorter, class);

	list_each (struct shelf, shelf, shelves)
		shelve(sorter, shelf, object);
}

void view_fill_by_class(struct tree *tree, struct entry *view)
{
	SCOPED(sorter) sorter = { .tree = tree, .view = view };
	SCOPED(list) objects = { 0 };

	plant_collect(tree->project, CAEX_ELEMENT, &objects);
	plant_collect(tree->project, CAEX_INTERFACE, &objects);
	list_each (struct xml_node, object, &objects)
		sort_in(&sorter, object, object);
}

void view_fill_by_role(struct tree *tree, struct entry *view)
{
	SCOPED(sorter) sorter = { .tree = tree, .view = view };
	SCOPED(list) elements = { 0 };

	plant_collect(tree->project, CAEX_ELEMENT, &elements);
	list_each (struct xml_node, element, &elements) {
		SCOPED(list) roles = { 0 };

		inherit_roles(element, &roles);
		list_each (const struct xml_node, role, &roles)
			sort_in(&sorter, element, role);
	}
}
