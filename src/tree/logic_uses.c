/* The lines of a logic record that say where its item is used. */
#include "logic_uses.h"

#include "amlfs/logic/trace.h"
#include "amlfs/tree/record.h"
#include "internal.h"

/* What is known of the model that was asked about last. Its revision tells it from all others. */
struct derived {
	uint64_t revision;
	struct logic_names *names;
	struct logic_trace trace;
	bool is_traced;
};

static struct derived last;

static struct part *part_of(const struct logic_item *item)
{
	while (item->parent)
		item = item->parent;
	return document_of(item->node)->part;
}

static struct derived *derived_from(const struct logic_model *model)
{
	if (last.revision != logic_revision(model)) {
		logic_names_free(last.names);
		logic_trace_release(&last.trace);
		last = (struct derived){ .revision = logic_revision(model),
					 .names = logic_names_new(logic_top(model)) };
	}
	return &last;
}

const struct logic_names *logic_names_around(struct tree *tree, const struct logic_item *item)
{
	return derived_from(logic_shelf_model(&tree->shelf, part_of(item)))->names;
}

void logic_add_path_to(struct tree *tree, struct buffer *out, const struct entry *directory,
		       struct logic_item *item)
{
	const struct entry *target = logic_entry_of(tree, part_of(item), item);

	if (target)
		entry_add_relative(out, directory, target);
	else
		buffer_putc(out, '?');
}

static void add_users(struct tree *tree, const struct entry *entry, struct buffer *out,
		      const char *key, const struct map *users)
{
	const struct list *items = map_get_pointer(users, entry->data);
	struct list paths = { 0 };

	if (!items)
		return;
	list_each (struct logic_item, item, items) {
		struct buffer path = { 0 };

		logic_add_path_to(tree, &path, entry->parent, item);
		list_add(&paths, buffer_detach(&path));
	}
	list_sort(&paths, text_order);
	list_each (const char, path, &paths)
		record_add_line(out, NULL, key, path);
	list_free_items(&paths);
}

void logic_add_derived_lines(struct tree *tree, struct entry *entry, struct buffer *out)
{
	if (!logic_is_variable(entry->data))
		return;

	const struct logic_model *model = logic_shelf_model(&tree->shelf, part_of(entry->data));
	struct derived *derived = derived_from(model);

	if (!derived->is_traced)
		logic_trace_fill(&derived->trace, derived->names, logic_top(model));
	derived->is_traced = true;
	add_users(tree, entry, out, "written-by", &derived->trace.writers);
	add_users(tree, entry, out, "read-by", &derived->trace.readers);
}
