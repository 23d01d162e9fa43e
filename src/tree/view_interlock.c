/* interlocks: each source group with its members, its condition and its target groups. */
#include "amlfs/caex/interlock.h"
#include "amlfs/caex/plant.h"
#include "amlfs/tree/record.h"
#include "view.h"

static void add_equations(struct buffer *out, const struct logic_item *model)
{
	list_each (const struct logic_item, item, &model->children) {
		if (item->shape != LOGIC_TEXT || !text_equal(item->name, "body.st"))
			continue;

		SCOPED_STRING lines = xstrdup(item->text);
		char *rest;

		for (const char *line = strtok_r(lines, "\n", &rest); line;
		     line = strtok_r(NULL, "\n", &rest))
			record_add_line(out, NULL, "equation", line);
	}
}

/* What the refURI of `interface`, which may be NULL, names in a logic document; or NULL. */
static const struct logic_item *item_at(struct tree *tree, const struct xml_node *interface)
{
	struct target target =
		interface ? target_of(&tree->shelf, interface) : (struct target){ 0 };

	return target.fragment_missing ? NULL : target.item;
}

static void read_condition(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct xml_node *result = interlock_result(entry->data);
	const struct logic_item *variable = item_at(tree, result);
	const struct logic_item *model = item_at(tree, interlock_model(entry->data));

	if (result) {
		record_add_line(out, NULL, "result",
				variable && variable->parent ? variable->name : caex_name(result));
		record_add_line(out, NULL, "safe-when",
				interlock_safe_value(result) ? "true" : "false");
	}
	if (model)
		add_equations(out, model);
}

static void read_logic(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct entry *target = tree_target_entry(tree, entry->data);

	if (target)
		entry_add_relative(out, entry->parent, target);
	else
		buffer_putc(out, '?');
}

static void fill_group(struct tree *tree, struct entry *folder)
{
	static const struct provider condition_file = { .form = FORM_FILE, .read = read_condition };
	static const struct provider logic_link = { .form = FORM_SYMLINK, .read = read_logic };
	struct xml_node *group = folder->data, *model = interlock_model(group);
	struct entry *place = tree_offer_folder(tree, folder, "members");
	SCOPED(list) members = { 0 };

	view_link(tree, folder, "element", group);
	interlock_members(group, &members);
	list_each (struct xml_node, member, &members)
		view_link_named(tree, place, caex_name(member), member);
	if (model || interlock_result(group))
		tree_offer(tree, folder, "condition", &condition_file, group);
	if (model && target_part(&tree->shelf, model))
		tree_offer(tree, folder, "logic", &logic_link, model);
}

static void fill_source(struct tree *tree, struct entry *folder)
{
	static const struct provider target_folder = { .form = FORM_DIRECTORY, .fill = fill_group };
	struct entry *place = tree_offer_folder(tree, folder, "targets");
	SCOPED(list) targets = { 0 };

	fill_group(tree, folder);
	interlock_targets(folder->data, &targets);
	list_each (struct xml_node, target, &targets)
		tree_offer_named(tree, place, caex_name(target), "", &target_folder, target);
}

void view_fill_interlocks(struct tree *tree, struct entry *view)
{
	static const struct provider source_folder = { .form = FORM_DIRECTORY,
						       .fill = fill_source };
	SCOPED(list) elements = { 0 };

	plant_collect(tree->project, CAEX_ELEMENT, &elements);
	list_each (struct xml_node, element, &elements)
		if (interlock_is_source(element))
			tree_offer_named(tree, view, caex_name(element), "", &source_folder,
					 element);
}
