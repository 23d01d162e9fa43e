/* What a directory holds: looking names up, listing them, and showing and hiding entries. */
#include "amlfs/tree/record.h"
#include "amlfs/tree/views.h"
#include "internal.h"
#include "parts_shown.h"

const struct provider plain_folder = { .form = FORM_DIRECTORY };

static const struct {
	const char *name;
	enum caex_kind kind;
} library_folders[] = {
	{ "@interfaces", CAEX_INTERFACE_LIB },
	{ "@roles", CAEX_ROLE_LIB },
	{ "@system-units", CAEX_UNIT_LIB },
	{ "@attribute-types", CAEX_ATTRIBUTE_LIB },
};

struct entry *entry_new(struct tree *tree, enum entry_type type, enum entry_form form,
			struct xml_node *node)
{
	struct entry *entry = arena_alloc(&tree->arena, sizeof(*entry));

	entry->serial = ++tree->entry_count;
	entry->type = type;
	entry->form = form;
	entry->node = node;
	entry->name = "";
	return entry;
}

struct entry *tree_new_provided(struct tree *tree, const struct provider *provider, void *data)
{
	struct entry *entry = entry_new(tree, ENTRY_PROVIDED, provider->form, NULL);

	entry->provider = provider;
	entry->data = data;
	return entry;
}

void tree_report_change(const struct tree *tree, struct entry *entry)
{
	if (tree->listener.changed && entry && entry->user)
		tree->listener.changed(tree->listener.context, entry);
}

void directory_place(struct tree *tree, struct entry *entry, struct entry *parent, const char *name)
{
	entry->name = name;
	entry->parent = parent;
	entry->shown = true;
	map_put(&directory_open(tree, parent)->names, name, entry);
}

static void add_extra(struct tree *tree, struct entry *entry, struct entry *parent,
		      const char *name)
{
	directory_place(tree, entry, parent, name);
	list_add(&parent->directory->extras, entry);
}

void tree_show(struct tree *tree, struct entry *entry, struct entry *directory, const char *name)
{
	add_extra(tree, entry, directory, arena_string(&tree->arena, name));
	tree_report_change(tree, directory);
}

/* A plain folder is filled by the directory around it. */
static void forget_version(struct entry *directory)
{
	directory->directory->version = 0;
	if (directory->provider == &plain_folder && directory->parent)
		forget_version(directory->parent);
}

void tree_hide(struct tree *tree, struct entry *entry)
{
	if (!entry || !entry->shown)
		return;
	if (tree->listener.vanishing)
		tree->listener.vanishing(tree->listener.context, entry);
	entry->shown = false;
	forget_version(entry->parent);
	map_remove(&entry->parent->directory->names, entry->name);
	list_remove(&entry->parent->directory->extras, entry);
	tree_report_change(tree, entry->parent);
}

void directory_forget(struct tree *tree, struct entry *entry)
{
	struct map *names = &directory_open(tree, entry->parent)->names;

	if (!entry->shown && map_get(names, entry->name) == entry)
		map_remove(names, entry->name);
}

static uint64_t rank_key(const char *name, const char *suffix)
{
	return hash_mix(hash_string(name), hash_string(suffix));
}

unsigned directory_highest_rank(const struct directory *directory, const char *name,
				const char *suffix)
{
	const unsigned *rank = map_get_number(&directory->ranks, rank_key(name, suffix));

	return rank ? *rank : 1;
}

void directory_note_rank(struct directory *directory, const char *name, const char *suffix,
			 unsigned rank)
{
	if (rank < 2)
		return;

	unsigned *highest = map_get_number(&directory->ranks, rank_key(name, suffix));

	if (!highest) {
		highest = xcalloc(1, sizeof(*highest));
		map_put_number(&directory->ranks, rank_key(name, suffix), highest);
	}
	if (rank > *highest)
		*highest = rank;
}

static void forget_ranks(struct directory *directory)
{
	map_each (slot, &directory->ranks)
		free(slot->value);
	map_release(&directory->ranks);
}

void directory_free(struct directory *directory)
{
	forget_ranks(directory);
	map_release(&directory->names);
	list_release(&directory->extras);
	list_release(&directory->kept);
}

void directory_outdate(struct tree *tree, struct entry *entry)
{
	directory_open(tree, entry);
	forget_version(entry);
	tree->revision++;
	tree_report_change(tree, entry);
}

static void populate(struct tree *tree, struct entry *entry)
{
	if (entry->type == ENTRY_OBJECT) {
		entry->directory->meta = entry_new(tree, ENTRY_META, FORM_FILE, NULL);
		directory_place(tree, entry->directory->meta, entry, META_NAME);
	}
	if (entry->type == ENTRY_OBJECT && entry->node->kind == CAEX_FILE) {
		for (size_t i = 0; i < COUNT_OF(library_folders); i++) {
			struct entry *folder =
				entry_new(tree, ENTRY_LIBRARIES, FORM_DIRECTORY, entry->node);

			folder->library_kind = library_folders[i].kind;
			add_extra(tree, folder, entry, library_folders[i].name);
		}
	}
	faces_populate(tree, entry);
}

/* The names stay, so that tree_offer() finds the entries again. */
static void withdraw_offers(struct directory *directory)
{
	size_t kept = 0;

	list_each (struct entry, child, &directory->extras) {
		child->shown = child->provider && child->provider->is_guest;
		if (child->shown)
			directory->extras.items[kept++] = child;
		if (child->provider == &plain_folder && child->directory)
			withdraw_offers(child->directory);
	}
	directory->extras.count = kept;
	forget_ranks(directory);
}

static void refill(struct tree *tree, struct entry *entry)
{
	if (entry->directory->revision == tree->revision)
		return;
	entry->directory->revision = tree->revision;
	if (entry->parent)
		directory_open(tree, entry->parent);
	if (!entry->provider->fill)
		return;

	uint64_t version = entry->shown && entry->provider->version
				   ? entry->provider->version(tree, entry)
				   : 0;

	if (version && version == entry->directory->version)
		return;
	entry->directory->version = version;
	withdraw_offers(entry->directory);
	if (entry->shown)
		entry->provider->fill(tree, entry);
}

struct directory *directory_open(struct tree *tree, struct entry *entry)
{
	bool is_first_look = !entry->directory;

	if (is_first_look) {
		entry->directory = arena_alloc(&tree->arena, sizeof(*entry->directory));
		list_add(&tree->directories, entry->directory);
	}
	if (entry->type == ENTRY_PROVIDED)
		refill(tree, entry);
	else if (is_first_look)
		populate(tree, entry);
	return entry->directory;
}

struct entry *tree_offer(struct tree *tree, struct entry *directory, const char *name,
			 const struct provider *provider, void *data)
{
	struct entry *entry = map_get(&directory_open(tree, directory)->names, name);

	if (entry && entry->shown)
		return NULL;
	if (!entry || entry->provider != provider) {
		entry = tree_new_provided(tree, provider, data);
		entry->name = arena_string(&tree->arena, name);
	}
	entry->data = data;
	entry->unlisted = false;
	add_extra(tree, entry, directory, entry->name);
	return entry;
}

struct entry *tree_offer_named(struct tree *tree, struct entry *directory, const char *text,
			       const char *suffix, const struct provider *provider, void *data)
{
	struct directory *contents = directory_open(tree, directory);

	for (unsigned rank = 1;; rank = directory_highest_rank(contents, text, suffix) + 1) {
		SCOPED(buffer) name = { 0 };

		name_add_stem(&name, text, rank, strlen(suffix));
		buffer_puts(&name, suffix);
		directory_note_rank(contents, text, suffix, rank);

		struct entry *entry = tree_offer(tree, directory, name.data, provider, data);

		if (entry)
			return entry;
	}
}

struct entry *tree_offer_folder(struct tree *tree, struct entry *directory, const char *name)
{
	struct entry *folder = tree_offer(tree, directory, name, &plain_folder, NULL);

	if (!folder)
		folder = map_get(&directory->directory->names, name);
	return folder->provider == &plain_folder ? folder : NULL;
}

static bool is_present(struct tree *tree, struct entry *entry)
{
	if (!entry || !entry->shown)
		return false;
	if (entry->type == ENTRY_META)
		return meta_exists(tree, entry->parent);
	if (entry->provider && entry->provider->hidden_when_empty)
		return directory_open(tree, entry)->extras.count;
	return true;
}

/* It is made only when it is asked for. As no extra, it is in no listing. */
static struct entry *add_view(struct tree *tree, struct entry *directory, const char *name,
			      const struct provider *view)
{
	if (!view || directory->type != ENTRY_OBJECT || directory->node->kind == CAEX_FILE)
		return NULL;

	struct entry *folder = tree_new_provided(tree, view, NULL);

	folder->unlisted = true;
	directory_place(tree, folder, directory, name);
	return folder;
}

struct entry *tree_lookup(struct tree *tree, struct entry *directory, const char *name)
{
	struct entry *entry = map_get(&directory_open(tree, directory)->names, name);

	if (!entry && text_equal(name, USED_BY_NAME))
		return add_view(tree, directory, USED_BY_NAME, tree->used_by);
	if (!entry && text_equal(name, EFFECTIVE_NAME))
		return add_view(tree, directory, EFFECTIVE_NAME, tree->effective);
	return is_present(tree, entry) ? entry : NULL;
}

bool tree_is_live(struct tree *tree, struct entry *entry)
{
	if (entry->parent && entry->parent->type == ENTRY_PROVIDED)
		directory_open(tree, entry->parent);
	if (!is_present(tree, entry))
		return false;
	while (entry->parent && entry->parent->shown)
		entry = entry->parent;
	return entry == tree->root;
}

static bool lists_anything(const struct directory *directory)
{
	list_each (const struct entry, extra, &directory->extras)
		if (!extra->unlisted)
			return true;
	return false;
}

static void list_if_present(struct tree *tree, struct entry *entry, struct list *entries)
{
	if (!is_present(tree, entry) || entry->unlisted)
		return;
	if (!entry->provider || !entry->provider->unlisted_when_empty ||
	    lists_anything(directory_open(tree, entry)))
		list_add(entries, entry);
}

void tree_list(struct tree *tree, struct entry *directory, struct list *entries)
{
	parts_put_in_order(tree, directory);

	const struct directory *contents = directory_open(tree, directory);

	list_if_present(tree, contents->meta, entries);
	for (struct xml_node *child = directory->node ? directory->node->first : NULL; child;
	     child = child->next) {
		const struct face *face = child->view;

		if (!face || !face->placed || face->home != directory)
			continue;
		list_if_present(tree, face->main, entries);
		list_if_present(tree, face->directory, entries);
		list_if_present(tree, face->target, entries);
	}
	list_each (struct entry, extra, &contents->extras)
		list_if_present(tree, extra, entries);
}
