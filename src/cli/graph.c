#include "amlfs/report/graph.h"

#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/caex/reference.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/graphviz.h"
#include "amlfs/shell/input.h"

enum {
	NETWORKS,
	OUTPUT,
	ROOT
};

static const struct command_option options[] = {
	[NETWORKS] = { "networks", 0, NULL, "draw devices and the connections between them" },
	[OUTPUT] = { "output", 'o', "FILE",
		     "write FILE: .dot, or through Graphviz .svg, .png or .pdf" },
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

/* The format that a file's name asks for, or NULL. */
static const char *format_of(const char *file)
{
	static const char *const formats[] = { "dot", "svg", "png", "pdf" };
	const char *extension = strrchr(file, '.');

	for (size_t i = 0; extension && i < COUNT_OF(formats); i++)
		if (strcasecmp(extension + 1, formats[i]) == 0)
			return formats[i];
	return NULL;
}

static struct entry *find(struct tree *tree, const char *path)
{
	bool missing;
	struct entry *entry = tree_follow(tree, tree->root, path, &missing);

	if (entry && entry->type == ENTRY_TARGET)
		return tree_target_entry(tree, entry->node);
	if (entry && entry->type == ENTRY_MIRROR)
		return tree_entry_of(tree, caex_master(entry->node));
	return entry;
}

/* The model that an entry is part of, or all that lie below it. */
static void find_models(struct tree *tree, struct entry *entry, struct list *models)
{
	const struct logic_item *item = tree_logic_item(entry);
	SCOPED(list) children = { 0 };

	while (item && item->parent && item->parent->parent)
		item = item->parent;
	if (item && item->parent && item->node && item->shape == LOGIC_FOLDER)
		list_add(models, item);
	if (item || entry->type != ENTRY_PROVIDED || entry->form != FORM_DIRECTORY)
		return;
	tree_list(tree, entry, &children);
	list_each (struct entry, child, &children)
		find_models(tree, child, models);
}

static bool holds_objects(const struct entry *entry)
{
	return entry->type == ENTRY_OBJECT &&
	       (entry->node->kind <= CAEX_ELEMENT && entry->node->kind != CAEX_FOREIGN);
}

static bool has_plant(const struct xml_node *document)
{
	caex_each (hierarchy, document, CAEX_HIERARCHY)
		caex_each (element, hierarchy, CAEX_ELEMENT)
			return true;
	return false;
}

static void draw_objects(const struct xml_node *top, const char *path, struct buffer *out)
{
	if (caex_is_library(top->kind) || (top->kind == CAEX_FILE && !has_plant(top))) {
		if (graph_library(top, out))
			return;
		diag_print("warning: no element or class to draw in '%s'", path);
		buffer_resize(out, 0);
	}
	if (!graph_hmi(top, out))
		graph_plant(top, out);
}

static int draw(struct tree *tree, const char *path, bool networks, struct buffer *out,
		struct diag *why)
{
	struct entry *entry = find(tree, path);
	SCOPED(list) models = { 0 };

	if (!entry)
		return diag_fail(why, ENOENT, "no such path in the project: '%s'", path);
	if (networks)
		return holds_objects(entry) && graph_networks(tree->project, entry->node, out)
			       ? 0
			       : diag_fail(why, ENOENT, "no network in '%s'", path);
	if (holds_objects(entry)) {
		draw_objects(entry->node, path, out);
		return 0;
	}
	find_models(tree, entry, &models);
	if (!models.count)
		return diag_fail(why, EINVAL,
				 "not a hierarchy, element, library, class or logic model: '%s'",
				 path);
	graph_logic(&models, out);
	return 0;
}

static int deliver(const struct buffer *graph, const char *file, struct diag *why)
{
	SCOPED(buffer) picture = { 0 };
	SCOPED(rope) content = { 0 };

	if (!file)
		return file_write_all(STDOUT_FILENO, graph->data, graph->size)
			       ? diag_errno(why, "cannot write the graph")
			       : 0;
	if (!text_equal(format_of(file), "dot")) {
		int err = graphviz_render(graph, format_of(file), &picture, why);

		if (err)
			return err;
		graph = &picture;
	}
	rope_borrow(&content, buffer_string(graph), graph->size);
	return file_replace(AT_FDCWD, file, &content, why);
}

static int run(const struct invocation *call)
{
	struct store_options wanted = { .root = option_value(call, ROOT) };
	const char *file = option_value(call, OUTPUT);
	const char *path = call->count > 1 ? call->operands[1] : "/";
	SCOPED(buffer) graph = { 0 };
	struct diag why;

	if (file && !format_of(file))
		return usage_error(call->command, "not a .dot, .svg, .png or .pdf file: '%s'",
				   file);

	struct tree *tree = input_open(call->operands[0], &wanted);

	if (!tree)
		return EXIT_USAGE;

	int err = draw(tree, path, option_value(call, NETWORKS), &graph, &why);

	input_close(tree);
	return err || deliver(&graph, file, &why) ? fail_with(EXIT_USAGE, &why) : EXIT_FINE;
}

const struct command command_graph = {
	.name = "graph",
	.operands = "PROJECT [PATH] [--networks] [-o FILE] [--root DIR]",
	.least = 1,
	.most = 2,
	.summary = "Draw the plant, an HMI page, a library, logic or the networks",
	.details = "PATH is a path in the tree, such as Plant/Line1 or @logic/pump.xml.\n"
		   "Without -o, Graphviz DOT is printed.",
	.options = options,
	.run = run,
};
