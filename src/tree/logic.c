/* A logic model's items as entries, with the way back to the interfaces that use them. */
#include "amlfs/base/list_map.h"
#include "amlfs/logic/charts.h"
#include "amlfs/tree/logic_change.h"
#include "amlfs/tree/record.h"
#include "internal.h"
#include "logic_uses.h"
#include "parts_shown.h"

/* An interface uses the item that it names, and the model that the item is part of. */
static void note_user(struct tree *tree, const struct logic_item *item,
		      const struct xml_node *interface,
		      void (*change)(struct map *lists, uint64_t key, const void *item))
{
	const struct logic_item *model = item;

	change(&tree->users, (uintptr_t)item, interface);
	while (model->parent && model->parent->parent)
		model = model->parent;
	if (model != item)
		change(&tree->users, (uintptr_t)model, interface);
}

static void follow_user(struct tree *tree, const struct xml_node *interface)
{
	struct map *used = &tree->shown->used_items;
	const struct logic_item *old = map_get_pointer(used, interface);
	const struct logic_item *now =
		uris_count(interface) ? target_of(&tree->shelf, interface).item : NULL;

	if (old == now)
		return;
	if (old) {
		note_user(tree, old, interface, list_map_remove);
		map_remove_number(used, (uintptr_t)interface);
	}
	if (now) {
		note_user(tree, now, interface, list_map_add);
		map_put_pointer(used, interface, now);
	}
}

static void find_users(struct tree *tree)
{
	SCOPED(list) interfaces = { 0 };

	if (uris_read(tree, &tree->shown->users_reader, &interfaces)) {
		list_map_release(&tree->users);
		map_release(&tree->shown->used_items);
	}
	list_each (const struct xml_node, interface, &interfaces)
		follow_user(tree, interface);
}

static const struct list *users_of(struct tree *tree, const struct logic_item *item)
{
	static const struct list none;

	find_users(tree);

	const struct list *users = map_get_pointer(&tree->users, item);

	return users ? users : &none;
}

static void add_uses(struct tree *tree, const struct entry *entry, struct buffer *out,
		     const char *key, const struct map *uses)
{
	const struct list *items = map_get_pointer(uses, entry->data);
	struct list paths = { 0 };

	if (!items)
		return;
	list_each (struct logic_item, item, items) {
		const struct entry *code = logic_entry_of(tree, logic_part_of(entry), item);
		struct buffer path = { 0 };

		if (!code)
			continue;
		entry_add_relative(&path, entry->parent, code);
		list_add(&paths, buffer_detach(&path));
	}
	list_sort(&paths, text_order);
	list_each (const char, path, &paths)
		record_add_line(out, NULL, key, path);
	list_free_items(&paths);
}

static void read_fields(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct logic_item *item = entry->data;
	struct list paths = { 0 };

	list_each (const struct logic_field, field, &item->fields)
		record_add_line(out, NULL, field->key, field->value);
	list_each (const struct xml_node, interface, users_of(tree, item)) {
		struct buffer path = { 0 };

		entry_add_relative(&path, entry->parent, tree_entry_of(tree, interface));
		list_add(&paths, buffer_detach(&path));
	}
	list_sort(&paths, text_order);
	list_each (const char, path, &paths)
		record_add_line(out, NULL, "used-by", path);
	list_free_items(&paths);
	if (logic_is_variable(item)) {
		add_uses(tree, entry, out, "written-by", &logic_trace_around(tree, item)->writers);
		add_uses(tree, entry, out, "read-by", &logic_trace_around(tree, item)->readers);
	}
}

static void read_text(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct logic_item *item = entry->data;

	if (item->is_outdated)
		chart_add_all(logic_shelf_model(&tree->shelf, logic_part_of(entry)), item->parent);
	buffer_puts(out, item->text);
}

/* A folder has a .meta for its users alone, so they count too. */
static uint64_t folder_version(struct tree *tree, struct entry *directory)
{
	const struct logic_model *model = logic_shelf_model(&tree->shelf, logic_part_of(directory));

	if (!model || !directory->data)
		return 0;

	const struct logic_item *item =
		directory->provider == &logic_document_folder ? logic_top(model) : directory->data;

	return 2 * logic_layout(model) + (users_of(tree, item)->count > 0);
}

static void fill_item(struct tree *tree, struct entry *directory);

#define MOSTLY_FIXED                                                                               \
	"this part of a logic model is only shown; amlfs-logic(5) lists what can be edited"

enum {
	WRITABLE_RECORD = LOGIC_TEXT + 1,
	WRITABLE_TEXT
};

static const struct provider providers[] = {
	[LOGIC_FOLDER] = { .form = FORM_DIRECTORY,
			   .fill = fill_item,
			   .version = folder_version,
			   .read_only_reason = MOSTLY_FIXED },
	[LOGIC_RECORD] = { .form = FORM_FILE,
			   .read = read_fields,
			   .read_only_reason = MOSTLY_FIXED },
	[LOGIC_TEXT] = { .form = FORM_FILE, .read = read_text, .read_only_reason = MOSTLY_FIXED },
	[WRITABLE_RECORD] = { .form = FORM_FILE, .read = read_fields, .write = logic_write },
	[WRITABLE_TEXT] = { .form = FORM_FILE, .read = read_text, .write = logic_write },
};

static const struct provider *provider_for(const struct logic_item *item, enum logic_shape shape)
{
	const struct author *author = shape == LOGIC_RECORD ? logic_author(item) : NULL;

	if (shape == LOGIC_FOLDER || !(item->editor || (author && author->write)))
		return &providers[shape];
	return &providers[shape == LOGIC_TEXT ? WRITABLE_TEXT : WRITABLE_RECORD];
}

static void offer_children(struct tree *tree, struct entry *directory, struct logic_item *item)
{
	if (item->fields.count || users_of(tree, item)->count)
		tree_offer(tree, directory, META_NAME, provider_for(item, LOGIC_RECORD), item);
	list_each (struct logic_item, child, &item->children)
		child->view = tree_offer_named(tree, directory, child->name, "",
					       provider_for(child, child->shape), child);
	list_each (const char, name, &directory->directory->kept)
		tree_offer(tree, directory, name, &providers[LOGIC_FOLDER], NULL);
}

static void fill_item(struct tree *tree, struct entry *directory)
{
	if (directory->data)
		offer_children(tree, directory, directory->data);
}

bool logic_is_only_kept(const struct entry *folder)
{
	return folder->provider == &providers[LOGIC_FOLDER] && !folder->data;
}

static void fill_document(struct tree *tree, struct entry *directory)
{
	const struct logic_model *model = logic_shelf_model(&tree->shelf, directory->data);

	if (model)
		offer_children(tree, directory, logic_top(model));
}

const struct provider logic_document_folder = { .form = FORM_DIRECTORY,
						.fill = fill_document,
						.version = folder_version,
						.read_only_reason = MOSTLY_FIXED };

struct entry *logic_entry_of(struct tree *tree, const struct part *part, struct logic_item *item)
{
	if (!item->parent)
		return parts_logic_entry(tree, part);

	struct entry *outer = logic_entry_of(tree, part, item->parent);

	if (!outer)
		return NULL;
	directory_open(tree, outer);
	return item->view;
}

struct logic_item *tree_logic_item(const struct entry *entry)
{
	for (size_t i = 0; entry && i < COUNT_OF(providers); i++)
		if (entry->provider == &providers[i])
			return entry->data;
	return NULL;
}
