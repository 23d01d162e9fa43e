/* @documents, @logic and @files: the project's other files, at their own paths. */
#include "amlfs/tree/parts.h"

#include "amlfs/caex/index.h"
#include "internal.h"

/* These only tell a part's entry from one of another type that had its name. */
static const struct provider stored_file = { .form = FORM_FILE };
static const struct provider document_folder = { .form = FORM_DIRECTORY };

static int by_path(const void *a, const void *b)
{
	return strcmp(((const struct part *)a)->path, ((const struct part *)b)->path);
}

static bool is_caex(const struct part *part)
{
	const struct document *document = part->user;

	return document && document->version;
}

static void add_once(struct list *parts, struct map *seen, const struct part *part)
{
	if (part && map_add_pointer(seen, part))
		list_add(parts, part);
}

/* The files of the containers that aliases lead into. One that is such a container is a folder. */
static void add_nested(struct project *project, struct list *parts, struct map *seen)
{
	SCOPED(list) containers = { 0 };
	SCOPED(map) entered = { 0 };

	project_each_document (document, project)
		for (struct part *file = document->part->container; file; file = file->container)
			add_once(&containers, &entered, file);
	list_each (const struct part, container, &containers)
		list_each (const struct part, part, store_parts_in(project->store, container))
			if (!part->outside && !is_caex(part) && !map_get_pointer(&entered, part))
				add_once(parts, seen, part);
}

/* What refURIs name, and what a container holds or an alias names that is not CAEX. */
static const struct list *shown_parts(struct tree *tree)
{
	SCOPED(list) attributes = { 0 };
	SCOPED(map) seen = { 0 };

	if (tree->parts_revision == tree->record_revision)
		return &tree->parts;
	tree->parts_revision = tree->record_revision;
	tree->parts.count = 0;
	index_uri_attributes(tree->project, &attributes);
	list_each (const struct xml_node, attribute, &attributes)
		add_once(&tree->parts, &seen, target_part(&tree->shelf, attribute->parent));
	list_each (const struct part, part, store_parts(tree->project->store))
		add_once(&tree->parts, &seen, is_caex(part) ? NULL : part);
	project_each_document (document, tree->project) {
		caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE) {
			const struct part *part = part_referenced(reference);

			if (part && !part->outside && !is_caex(part))
				add_once(&tree->parts, &seen, part);
		}
	}
	add_nested(tree->project, &tree->parts, &seen);
	list_sort(&tree->parts, by_path);
	return &tree->parts;
}

void parts_list_below(struct tree *tree, const char *path, struct list *parts)
{
	list_each (const struct part, part, shown_parts(tree))
		if (!part->container && parts_path_below(path, part->path))
			list_add(parts, part);
}

static int by_path_of_item(const void *part, const void *item)
{
	return by_path(part, *(void *const *)item);
}

/* Where a container is itself a file in @files, its own files lie beside its documents. */
static struct entry *top_for(struct tree *tree, const struct part *part)
{
	const struct part *file = part;

	while (file->container)
		file = file->container;
	if (file == part)
		return tree->files;

	const struct list *shown = shown_parts(tree);

	return shown->count && bsearch(file, shown->items, shown->count, sizeof(*shown->items),
				       by_path_of_item)
		       ? tree->documents
		       : tree->files;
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
		struct entry *entry = top_for(tree, part) == top
					      ? offer_at_path(tree, top, part, &stored_file)
					      : NULL;

		if (entry)
			entry->type = ENTRY_PART;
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

static void fill_files(struct tree *tree, struct entry *folder)
{
	offer_files(tree, folder);
	offer_kept(tree, folder, &tree->kept_folders);
	list_each (struct part, part, store_parts(tree->project->store))
		if (is_caex(part) && part != tree->project->root->part)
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
					       .hidden_when_empty = true };
	static const struct provider files = { .form = FORM_DIRECTORY,
					       .fill = fill_files,
					       .hidden_when_empty = true };
	static const struct provider packed_files = { .form = FORM_DIRECTORY,
						      .fill = fill_files,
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
