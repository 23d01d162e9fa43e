/* @documents, @logic and @files: the project's other files, at their own paths. */
#include "amlfs/tree/parts.h"

#include "internal.h"
#include "parts_shown.h"

/* These only tell a part's entry from one of another type that had its name. */
static const struct provider stored_file = { .form = FORM_FILE };
static const struct provider document_folder = { .form = FORM_DIRECTORY };

/* Where a container is itself a file in @files, its own files lie beside its documents. */
static struct entry *top_for(struct tree *tree, const struct part *part)
{
	const struct part *file = part;

	while (file->container)
		file = file->container;
	if (file == part)
		return tree->files;

	return part_is_shown(tree, file) ? tree->documents : tree->files;
}

/* Append the entry name for the first part of `*path`, and move on. False after the last. */
static bool next_name(struct buffer *name, const char **path)
{
	size_t length = strcspn(*path, "/");
	SCOPED_STRING text = xstrndup(*path, length);
	bool has_more = (*path)[length];

	buffer_resize(name, 0);
	name_add_file(name, text, 1);
	*path += length + has_more;
	return has_more;
}

/* Offer the folders on the way. Returns the last, or NULL, and leaves the rest in `name`. */
static struct entry *offer_way(struct tree *tree, struct entry *folder, const char *path,
			       struct buffer *name)
{
	while (folder && next_name(name, &path))
		folder = tree_offer_folder(tree, folder, name->data);
	return folder;
}

/* A document's members are at home in one entry, which must go with it and show no other. */
static void reserve_name(struct tree *tree, struct entry *folder, const char *name,
			 const struct part *part)
{
	const struct face *face = ((const struct document *)part->user)->xml->root->view;
	struct entry *own = face ? face->directory : NULL;
	struct map *names = &directory_open(tree, folder)->names;
	const struct entry *holder = map_get(names, name);

	if (holder == own || (holder && holder->shown))
		return;
	map_remove(names, name);
	if (!own)
		return;
	if (map_get(&own->parent->directory->names, own->name) == own)
		map_remove(&own->parent->directory->names, own->name);
	own->name = arena_string(&tree->arena, name);
	map_put(names, own->name, own);
}

static struct entry *offer_at_path(struct tree *tree, struct entry *top, struct part *part,
				   const struct provider *provider)
{
	SCOPED(buffer) name = { 0 };
	struct entry *folder = offer_way(tree, top, part->path, &name);

	if (!folder)
		return NULL;
	if (provider == &document_folder)
		reserve_name(tree, folder, name.data, part);

	struct entry *known = map_get(&directory_open(tree, folder)->names, name.data);

	if (known && known->type == ENTRY_PART && known->data != part)
		tree_report_change(tree, known);
	return tree_offer(tree, folder, name.data, provider, part);
}

static struct entry *find_at_path(struct tree *tree, struct entry *folder, const struct part *part)
{
	SCOPED(buffer) name = { 0 };

	for (const char *path = part->path; folder && next_name(&name, &path);)
		folder = tree_lookup(tree, folder, name.data);
	return folder ? tree_lookup(tree, folder, name.data) : NULL;
}

static void offer_files(struct tree *tree, struct entry *top)
{
	list_each (struct part, part, shown_parts(tree)) {
		if (top_for(tree, part) != top)
			continue;

		struct entry *entry = offer_at_path(tree, top, part, &stored_file);

		if (entry)
			entry->type = ENTRY_PART;
		else
			tree->shown->has_covered_file = true;
	}
}

static void offer_kept(struct tree *tree, struct entry *folder, const struct list *paths)
{
	list_each (const char, path, paths) {
		SCOPED(buffer) name = { 0 };
		struct entry *parent = offer_way(tree, folder, path, &name);

		if (parent)
			tree_offer_folder(tree, parent, name.data);
	}
}

static void fill_documents(struct tree *tree, struct entry *folder)
{
	offer_kept(tree, folder, &tree->kept_document_folders);
	project_each_document (document, tree->project) {
		struct entry *entry =
			document == tree->project->root
				? NULL
				: offer_at_path(tree, folder, document->part, &document_folder);

		if (!entry)
			continue;
		entry->type = ENTRY_OBJECT;
		entry->node = document->xml->root;
		face_of(tree, entry->node)->directory = entry;
	}
	if (store_has_entered(tree->project->store))
		offer_files(tree, folder);
}

static void fill_logic(struct tree *tree, struct entry *folder)
{
	list_each (struct part, part, shown_parts(tree))
		if (logic_shelf_model(&tree->shelf, part))
			offer_at_path(tree, folder, part, &logic_document_folder);
}

/* A container's document is listed in @documents, but is removed and moved by its name here. */
static void offer_unlisted(struct tree *tree, struct entry *folder, struct part *part)
{
	SCOPED(buffer) name = { 0 };
	const char *path = part->path;

	for (bool has_more = true; folder && has_more;) {
		has_more = next_name(&name, &path);

		struct entry *fresh =
			tree_offer(tree, folder, name.data, has_more ? &plain_folder : &stored_file,
				   has_more ? NULL : part);

		if (fresh)
			fresh->unlisted = true;
		if (has_more)
			folder = tree_offer_folder(tree, folder, name.data);
		else if (fresh)
			fresh->type = ENTRY_PART;
	}
}

/* False if more than this one entry would change. */
static bool add_file(struct tree *tree, struct part *part)
{
	struct entry *entry = offer_at_path(tree, tree->files, part, &stored_file);

	if (!entry)
		return false;
	entry->type = ENTRY_PART;
	tree->shown->is_out_of_order = true;
	while (entry != tree->files && !entry->unlisted)
		entry = entry->parent;
	return entry == tree->files;
}

/* Likewise. As when a folder is filled afresh, the name stays for a part that takes the place. */
static bool withdraw_file(struct tree *tree, const struct part *part)
{
	SCOPED(buffer) name = { 0 };
	struct entry *entry = tree->files;

	for (const char *path = part->path; entry && entry->directory && *path;) {
		next_name(&name, &path);
		entry = map_get(&entry->directory->names, name.data);
	}
	if (!entry || !entry->shown || entry->type != ENTRY_PART || entry->data != part)
		return false;
	entry->shown = false;
	list_remove(&entry->parent->directory->extras, entry);
	list_each (const struct entry, other, &entry->parent->directory->extras)
		if (other->type == ENTRY_PART && !other->unlisted)
			return true;
	return false;
}

/* Single files come and go in place, so that the folder need not be filled afresh for each. */
static uint64_t follow_files(struct tree *tree, struct entry *folder)
{
	struct shown_parts *shown = shown_parts_update(tree);
	bool follows =
		folder->directory->version == shown->files_version && !shown->has_covered_file;

	list_each (struct part, part, &shown->news)
		follows = follows &&
			  (map_get_pointer(&shown->paths, part) ? add_file(tree, part)
								: withdraw_file(tree, part));
	shown->news.count = 0;
	if (!follows)
		shown->files_version++;
	return shown->files_version;
}

static uint64_t logic_version(struct tree *tree, struct entry *folder)
{
	(void)folder;
	return shown_parts_update(tree)->logic_version;
}

void parts_outdate_files(struct tree *tree)
{
	if (tree->files && tree->files->directory)
		tree->files->directory->version = tree->files->directory->revision = 0;
}

void parts_put_in_order(struct tree *tree, struct entry *directory)
{
	while (directory->provider == &plain_folder && directory->parent)
		directory = directory->parent;
	if (directory != tree->files)
		return;
	directory_open(tree, directory);
	if (tree->shown->is_out_of_order) {
		parts_outdate_files(tree);
		directory_open(tree, directory);
	}
}

static void fill_files(struct tree *tree, struct entry *folder)
{
	tree->shown->has_covered_file = tree->shown->is_out_of_order = false;
	offer_files(tree, folder);
	offer_kept(tree, folder, &tree->kept_folders);
	list_each (struct part, part, store_parts(tree->project->store))
		if (part_is_caex(part) && part != tree->project->root->part)
			offer_unlisted(tree, folder, part);
}

static struct entry *add_folder(struct tree *tree, const char *name,
				const struct provider *provider)
{
	struct entry *folder = tree_new_provided(tree, provider, NULL);

	tree_show(tree, folder, tree->root, name);
	return folder;
}

void parts_add_folders(struct tree *tree)
{
	static const struct provider documents = { .form = FORM_DIRECTORY,
						   .fill = fill_documents,
						   .unlisted_when_empty = true };
	static const struct provider logic = { .form = FORM_DIRECTORY,
					       .fill = fill_logic,
					       .version = logic_version,
					       .hidden_when_empty = true };
	static const struct provider files = { .form = FORM_DIRECTORY,
					       .fill = fill_files,
					       .version = follow_files,
					       .hidden_when_empty = true };
	static const struct provider packed_files = { .form = FORM_DIRECTORY,
						      .fill = fill_files,
						      .version = follow_files,
						      .unlisted_when_empty = true };

	tree->documents = add_folder(tree, "@documents", &documents);
	tree->logic = add_folder(tree, "@logic", &logic);
	tree->files = add_folder(tree, "@files",
				 store_is_container(tree->project->store) ? &packed_files : &files);
}

struct entry *parts_document_entry(struct tree *tree, const struct document *document)
{
	return document->part && tree->documents
		       ? find_at_path(tree, tree->documents, document->part)
		       : NULL;
}

struct entry *parts_file_entry(struct tree *tree, const struct part *part)
{
	return find_at_path(tree, top_for(tree, part), part);
}

struct entry *parts_logic_entry(struct tree *tree, const struct part *part)
{
	return tree->logic ? find_at_path(tree, tree->logic, part) : tree->root;
}
