/* tasks: each task of the logic documents, the programs that it runs, and the instances in them. */
#include <strings.h>

#include "amlfs/base/map.h"
#include "internal.h"
#include "logic_uses.h"
#include "view.h"

static void read_link(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct entry *target =
		logic_entry_of(tree, logic_part_with(entry->data), entry->data);

	if (target)
		entry_add_relative(out, entry->parent, target);
	else
		buffer_putc(out, '?');
}

static void offer_link(struct tree *tree, struct entry *folder, const char *name,
		       const struct logic_item *item)
{
	static const struct provider item_link = { .form = FORM_SYMLINK, .read = read_link };

	if (item)
		tree_offer(tree, folder, name, &item_link, (void *)item);
}

static const struct logic_item *type_of(struct tree *tree, const struct logic_item *instance)
{
	return logic_type_named(logic_names_around(tree, instance), instance,
				logic_value(instance, "type"));
}

static bool is_standard_block(const char *type)
{
	static const char *const blocks[] = { "TON", "TOF", "TP",  "LTON", "LTOF",   "LTP",   "SR",
					      "RS",  "CTU", "CTD", "CTUD", "R_TRIG", "F_TRIG" };

	for (size_t i = 0; i < COUNT_OF(blocks); i++)
		if (strcasecmp(text_after_last(type, ' '), blocks[i]) == 0)
			return true;
	return false;
}

/* A reference, an interface and an in-out or external variable stand for an instance elsewhere. */
static bool is_instance(struct tree *tree, const struct logic_item *variable)
{
	const char *direction = logic_value(variable, "direction");
	const char *written = text_or(logic_value(variable, "type"), "");
	const struct logic_item *type = type_of(tree, variable);

	if (text_equal(direction, "inout") || text_equal(direction, "external") ||
	    strcasestr(written, " TO ") || strcasestr(written, "REF_TO "))
		return false;
	if (!type)
		return is_standard_block(written);
	return type->shape == LOGIC_FOLDER && !text_equal(logic_value(type, "type"), "interface");
}

static void fill_instance(struct tree *tree, struct entry *folder);

static const struct provider instance_folder = { .form = FORM_DIRECTORY, .fill = fill_instance };

static void offer_instance(struct tree *tree, struct entry *folder, struct logic_item *instance)
{
	tree_offer_named(tree, folder, instance->name, "", &instance_folder, instance);
}

/* A block that holds itself would have no end. */
static bool is_inside_own_type(struct tree *tree, const struct entry *folder)
{
	for (const struct entry *outer = folder->parent; outer->provider == &instance_folder;
	     outer = outer->parent)
		if (type_of(tree, outer->data) == type_of(tree, folder->data))
			return true;
	return false;
}

static void fill_instance(struct tree *tree, struct entry *folder)
{
	const struct logic_item *type = type_of(tree, folder->data);
	SCOPED(map) seen = { 0 };

	offer_link(tree, folder, "@declaration", folder->data);
	offer_link(tree, folder, "@type", type);
	if (is_inside_own_type(tree, folder))
		return;
	for (; type && map_add_pointer(&seen, type);
	     type = logic_base_of(logic_names_around(tree, type), type))
		list_each (struct logic_item, variable, logic_parts(type, "variables"))
			if (is_instance(tree, variable))
				offer_instance(tree, folder, variable);
}

static bool share(const struct logic_item *a, const struct logic_item *b, const char *key)
{
	return text_equal(logic_value(a, key), logic_value(b, key));
}

static void fill_task(struct tree *tree, struct entry *folder)
{
	const struct logic_item *task = folder->data;

	offer_link(tree, folder, "@declaration", task);
	list_each (struct logic_item, program,
		   logic_parts(task->parent->parent, "program-instances")) {
		const char *name = logic_value(program, "task");

		if (name && strcasecmp(name, task->name) == 0 && share(program, task, "resource") &&
		    share(program, task, "configuration"))
			offer_instance(tree, folder, program);
	}
}

static void offer_document(struct tree *tree, struct entry *view, const struct logic_item *top)
{
	static const struct provider task_folder = { .form = FORM_DIRECTORY, .fill = fill_task };

	list_each (struct logic_item, task, logic_parts(top, "tasks"))
		tree_offer_named(tree, view, task->name, "", &task_folder, task);
	list_each (struct logic_item, program, logic_parts(top, "program-instances"))
		if (!logic_value(program, "task"))
			offer_instance(tree, tree_offer_folder(tree, view, "@no-task"), program);
}

static void offer_documents(struct tree *tree, struct entry *view, struct entry *folder)
{
	SCOPED(list) entries = { 0 };

	if (folder->provider == &logic_document_folder) {
		const struct logic_model *model = logic_shelf_model(&tree->shelf, folder->data);

		if (model)
			offer_document(tree, view, logic_top(model));
		return;
	}
	tree_list(tree, folder, &entries);
	list_each (struct entry, entry, &entries)
		offer_documents(tree, view, entry);
}

void view_fill_tasks(struct tree *tree, struct entry *view)
{
	offer_documents(tree, view, tree->root->node ? tree->logic : tree->root);
}
