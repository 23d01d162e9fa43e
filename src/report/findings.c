/* Giving each finding its place: file, line and path. */
#include "amlfs/report/findings.h"

#include "amlfs/survey/project.h"
#include "amlfs/tree/parts.h"
#include "amlfs/xml/write.h"

/* The findings of one file. */
struct placing {
	struct findings *findings;
	struct tree *tree;
	const char *project, *file, *container;
	struct part *part;
	struct list found;
	struct map logic_items; /* by node */
	struct map *causes;	/* for refold(): the first placed finding of each, in the project */
};

static const char *keep(struct findings *findings, const char *text)
{
	return text ? arena_copy(&findings->arena, text, strlen(text)) : NULL;
}

static void index_logic_items(struct map *items, const struct logic_item *item)
{
	if (item->node && !map_get_pointer(items, item->node))
		map_put_pointer(items, item->node, item);
	list_each (const struct logic_item, child, &item->children)
		index_logic_items(items, child);
}

static struct entry *logic_entry_at(struct placing *placing, const struct xml_node *node)
{
	const struct logic_model *model = logic_shelf_model(&placing->tree->shelf, placing->part);

	if (!model)
		return NULL;
	if (!placing->logic_items.count)
		index_logic_items(&placing->logic_items, logic_top(model));
	while (node && !map_get_pointer(&placing->logic_items, node))
		node = node->parent;
	return logic_entry_of(placing->tree, placing->part,
			      node ? map_get_pointer(&placing->logic_items, node)
				   : logic_top(model));
}

static struct entry *entry_at(struct placing *placing, const struct xml_node *node)
{
	struct tree *tree = placing->tree;
	const struct document *document = placing->part->user;

	if (document && document->version)
		return tree_entry_of(tree, node ? node : document->xml->root);

	struct entry *entry = node ? logic_entry_at(placing, node) : NULL;

	return entry ? entry : parts_file_entry(tree, placing->part);
}

static const char *path_at(struct placing *placing, const struct xml_node *node)
{
	const struct entry *entry = entry_at(placing, node);
	SCOPED(buffer) path = { 0 };

	if (entry)
		entry_add_path(&path, entry);
	return keep(placing->findings, path.data);
}

/* Count the places of a cause anew, among those admitted. False if `placed` is not to be listed. */
static bool refold(struct placing *placing, const struct finding *finding,
		   struct placed_finding *placed)
{
	if (!finding->repeats && !finding->is_repeat)
		return true;

	struct placed_finding *first = map_get_number(placing->causes, finding->cause);

	placed->repeats = 0;
	placed->is_repeat = first;
	if (first)
		first->repeats++;
	else
		map_put_number(placing->causes, finding->cause, placed);
	return !first || placing->findings->lists_repeats;
}

/* `saved` is the node as its file has it. */
static void place(struct placing *placing, const struct finding *finding,
		  const struct xml_node *saved)
{
	struct findings *findings = placing->findings;
	uint64_t key = hash_mix(hash_mix(hash_string(placing->file), saved ? saved->start : 0),
				hash_mix(finding->rule, hash_string(finding->message)));
	const struct placed_finding *known = map_get_number(&findings->known, key);

	if (known && known->project != placing->project)
		return;
	if (findings->scope && !scope_contains(findings->scope, placing->part, finding->node,
					       entry_at(placing, finding->node)))
		return;

	struct placed_finding *placed = arena_alloc(&findings->arena, sizeof(*placed));
	const struct xml_node *object = caex_object_of(finding->node);

	*placed = (struct placed_finding){
		.rule = finding->rule,
		.project = placing->project,
		.file = placing->file,
		.container = placing->container,
		.line = saved ? xml_line(saved) : finding->line,
		.path = path_at(placing, finding->node),
		.id = keep(findings, object ? caex_id(object) : NULL),
		.message = keep(findings, finding->message),
		.repeats = finding->repeats,
		.is_repeat = finding->is_repeat,
	};
	map_put_number(&findings->known, key, placed);
	if ((findings->scope || findings->excused) && !refold(placing, finding, placed))
		return;
	list_add(&findings->items, placed);
	if (placed->is_repeat)
		return;
	if (rules[finding->rule].level == LEVEL_ERROR)
		findings->errors++;
	else
		findings->warnings++;
}

/* Edits move lines, and only the writer knows where to. NULL if the document is as it was read. */
static struct xml_doc *as_saved(const struct document *document)
{
	SCOPED(rope) text = { 0 };
	SCOPED(buffer) bytes = { 0 };
	struct xml_doc *saved;
	struct diag why;

	if (!document || !document->revision)
		return NULL;
	xml_write(document->xml, &text);
	rope_flatten(&text, &bytes);
	xml_parse(&bytes, document->part->label, &saved, &why);
	return saved;
}

/* Map the node of each finding to its twin in `saved`. */
static void find_twins(struct map *twins, const struct placing *placing,
		       const struct xml_doc *saved)
{
	const struct document *document = placing->part->user;
	const struct xml_node *twin = saved->root;

	list_each (const struct finding, finding, &placing->found)
		if (finding->node)
			map_add_pointer(twins, finding->node);
	for (const struct xml_node *node = document->xml->root; node && twin;
	     node = xml_walk(node, document->xml->root), twin = xml_walk(twin, saved->root))
		if (map_get_pointer(twins, node))
			map_put_pointer(twins, node, twin);
}

struct located {
	const struct finding *finding;
	const struct xml_node *saved;
};

static int in_document_order(const void *a, const void *b)
{
	const struct located *left = a, *right = b;
	int64_t left_at = left->saved ? (int64_t)left->saved->start : -1;
	int64_t right_at = right->saved ? (int64_t)right->saved->start : -1;

	if (left_at != right_at)
		return left_at < right_at ? -1 : 1;
	return (int)left->finding->rule - (int)right->finding->rule;
}

static void place_file(struct placing *placing)
{
	struct xml_doc *saved = as_saved(placing->part->user);
	SCOPED(map) twins = { 0 };
	struct list sorted = { 0 };

	if (saved)
		find_twins(&twins, placing, saved);
	list_each (const struct finding, finding, &placing->found) {
		struct located *located = xmalloc(sizeof(*located));

		located->finding = finding;
		located->saved = saved ? map_get_pointer(&twins, finding->node) : finding->node;
		list_add(&sorted, located);
	}
	list_sort(&sorted, in_document_order);
	list_each (const struct located, located, &sorted)
		place(placing, located->finding, located->saved);
	list_free_items(&sorted);
	xml_doc_free(saved);
}

static struct part *part_of(const struct tree *tree, const struct finding *finding)
{
	const struct part *part = finding->node ? document_of(finding->node)->part : finding->part;

	return part ? (struct part *)part : tree->project->root->part;
}

static const char *container_of(const struct tree *tree, const char *project,
				const struct part *part)
{
	const struct part *outer = part;

	if (store_is_container(tree->project->store))
		return project;
	while (outer->container)
		outer = outer->container;
	return outer == part ? NULL : outer->label;
}

static int root_first_then_by_label(const void *a, const void *b)
{
	const struct placing *left = a, *right = b;
	const struct part *root = left->tree->project->root->part;

	if (left->part == root || right->part == root)
		return (right->part == root) - (left->part == root);
	return strcmp(left->file, right->file);
}

void findings_add(struct findings *findings, struct tree *tree, const char *project,
		  const struct checker *checker)
{
	SCOPED(map) by_part = { 0 };
	SCOPED(map) causes = { 0 };
	const char *name = keep(findings, project);
	struct list files = { 0 };

	list_each (const struct finding, finding, &checker->findings) {
		if (findings->ignored[finding->rule] ||
		    (findings->excused && map_get_pointer(findings->excused, finding)))
			continue;

		struct part *part = part_of(tree, finding);
		struct placing *placing = map_get_pointer(&by_part, part);

		if (!placing) {
			placing = xmalloc(sizeof(*placing));
			*placing = (struct placing){
				.findings = findings,
				.tree = tree,
				.project = name,
				.file = keep(findings, part->label),
				.container = keep(findings, container_of(tree, project, part)),
				.part = part,
				.causes = &causes
			};
			map_put_pointer(&by_part, part, placing);
			list_add(&files, placing);
		}
		list_add(&placing->found, finding);
	}
	list_sort(&files, root_first_then_by_label);
	list_each (struct placing, placing, &files) {
		place_file(placing);
		list_release(&placing->found);
		map_release(&placing->logic_items);
	}
	list_free_items(&files);
}

void findings_add_unreadable(struct findings *findings, const char *project, const char *message)
{
	struct unreadable_project *failed = arena_alloc(&findings->arena, sizeof(*failed));

	failed->project = keep(findings, project);
	failed->message = keep(findings, message);
	list_add(&findings->unreadable, failed);
}

void findings_release(struct findings *findings)
{
	list_release(&findings->items);
	list_release(&findings->unreadable);
	map_release(&findings->known);
	arena_release(&findings->arena);
}

const struct buffer *findings_of_tree(struct tree *tree)
{
	if (tree->findings_revision == tree->project->revision + 1)
		return &tree->findings;

	SCOPED(checker) checker = { 0 };
	SCOPED(findings) findings = { 0 };

	check_project(&checker, &tree->shelf);
	findings_add(&findings, tree, store_path(tree->project->store), &checker);
	buffer_resize(&tree->findings, 0);
	findings_write_text(&tree->findings, &findings, (struct findings_style){ 0 });
	findings_write_count(&tree->findings, &findings);
	tree->findings_revision = tree->project->revision + 1;
	return &tree->findings;
}
