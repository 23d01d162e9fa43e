#include "amlfs/caex/index.h"
#include "amlfs/tree/parts.h"
#include "internal.h"
#include "parts_shown.h"

void parts_note_change(struct tree *tree)
{
	SCOPED(list) attributes = { 0 };

	tree->revision++;
	tree->record_revision++;
	map_release(&tree->shelf.resolved);
	project_follow_parts(tree->project);
	index_uri_attributes(tree->project, &attributes);
	list_each (const struct xml_node, attribute, &attributes) {
		face_touch(tree, attribute->parent);
		uris_touch(tree, attribute->parent);
	}
	/* A folder does not tell which of its files have come or gone. */
	if (!store_is_container(tree->project->store))
		uris_begin_era(tree);
	list_each (const struct document, document, &tree->project->documents)
		if (caex_child(document->xml->root, CAEX_EXTERNAL_REFERENCE))
			touch_alias_users(tree, document->xml->root);
}

bool parts_path_below(const char *top, const char *path)
{
	return text_starts_with(path, top) && (!path[strlen(top)] || path[strlen(top)] == '/');
}

void parts_keep_folder(struct tree *tree, const char *path)
{
	list_each (const char, kept, &tree->kept_folders)
		if (text_equal(kept, path))
			return;
	list_add(&tree->kept_folders, arena_string(&tree->arena, path));
	parts_outdate_files(tree);
	tree->revision++;
}

void parts_keep_document_folder(struct tree *tree, const char *path, bool is_kept)
{
	struct list *kept = &tree->kept_document_folders;

	for (size_t i = kept->count; i-- > 0;)
		if (text_equal(kept->items[i], path))
			list_remove_at(kept, i);
	if (is_kept)
		list_add(kept, arena_string(&tree->arena, path));
	tree->revision++;
}

void parts_release_folders(struct tree *tree, const char *path)
{
	SCOPED(list) shown = { 0 };

	parts_list_below(tree, path, &shown);
	for (size_t i = tree->kept_folders.count; shown.count && i-- > 0;)
		if (parts_path_below(tree->kept_folders.items[i], path))
			list_remove_at(&tree->kept_folders, i);
}

void parts_move_folders(struct tree *tree, const char *from, const char *to)
{
	struct list *kept = &tree->kept_folders;

	for (size_t i = kept->count; i-- > 0;) {
		const char *path = kept->items[i];

		if (parts_path_below(from, path) && to)
			kept->items[i] =
				arena_printf(&tree->arena, "%s%s", to, path + strlen(from));
		else if (parts_path_below(from, path))
			list_remove_at(kept, i);
	}
	parts_outdate_files(tree);
	tree->revision++;
}

void parts_carry(struct tree *tree, struct entry *entry, struct entry *directory, const char *name)
{
	struct entry *stand_in = tree_lookup(tree, directory, name);

	if (!stand_in || entry->shown)
		return;
	map_remove(&entry->parent->directory->names, entry->name);
	tree_hide(tree, stand_in);
	tree_show(tree, entry, directory, name);
	tree->revision++;
}
