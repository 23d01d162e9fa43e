/* The list of views, the two simplest, and the symlinks that all are made of. */
#include "view.h"

#include "amlfs/caex/plant.h"
#include "amlfs/caex/reference.h"
#include "amlfs/tree/views.h"

static void read_link(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct entry *target = tree_entry_of(tree, entry->data);

	if (target)
		entry_add_relative(out, entry->parent, target);
	else
		buffer_putc(out, '?');
}

static const struct provider node_link = { .form = FORM_SYMLINK, .read = read_link };

void view_link(struct tree *tree, struct entry *folder, const char *name, struct xml_node *node)
{
	if (node)
		tree_offer(tree, folder, name, &node_link, node);
}

void view_link_named(struct tree *tree, struct entry *folder, const char *text,
		     struct xml_node *node)
{
	tree_offer_named(tree, folder, text, "", &node_link, node);
}

struct entry *view_folder(struct tree *tree, struct entry *folder, const char *text)
{
	return tree_offer_named(tree, folder, text, "", &plain_folder, NULL);
}

static void fill_by_id(struct tree *tree, struct entry *view)
{
	project_each_document (document, tree->project)
		xml_each_below (node, document->xml->root)
			if (caex_is_object(node->kind) && caex_id(node))
				view_link_named(tree, view, caex_id(node), node);
}

static void fill_link(struct tree *tree, struct entry *folder)
{
	struct xml_node *link = folder->data;

	view_link(tree, folder, "link", link);
	view_link(tree, folder, "a", reference_target(link, SLOT_A));
	view_link(tree, folder, "b", reference_target(link, SLOT_B));
}

static void fill_links(struct tree *tree, struct entry *view)
{
	static const struct provider link_folder = { .form = FORM_DIRECTORY, .fill = fill_link };
	SCOPED(list) links = { 0 };

	plant_collect(tree->project, CAEX_LINK, &links);
	list_each (struct xml_node, link, &links)
		tree_offer_named(tree, view, caex_name(link), "", &link_folder, link);
}

void views_offer(struct tree *tree, struct entry *folder)
{
	static const struct {
		const char *name;
		struct provider provider;
	} views[] = {
		{ "by-id", { .form = FORM_DIRECTORY, .fill = fill_by_id } },
		{ "by-class", { .form = FORM_DIRECTORY, .fill = view_fill_by_class } },
		{ "by-role", { .form = FORM_DIRECTORY, .fill = view_fill_by_role } },
		{ "links", { .form = FORM_DIRECTORY, .fill = fill_links } },
		{ "networks", { .form = FORM_DIRECTORY, .fill = view_fill_networks } },
		{ "interlocks", { .form = FORM_DIRECTORY, .fill = view_fill_interlocks } },
		{ "tasks", { .form = FORM_DIRECTORY, .fill = view_fill_tasks } },
	};

	for (size_t i = 0; i < COUNT_OF(views); i++)
		tree_offer(tree, folder, views[i].name, &views[i].provider, NULL);
}
