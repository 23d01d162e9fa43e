#include "amlfs/report/query.h"

#include <fnmatch.h>
#include <locale.h>

#include "amlfs/caex/effective.h"
#include "amlfs/report/lineage.h"
#include "amlfs/tree/face.h"
#include "condition.h"
#include "grep.h"

#define KINDS(first, last) (CAEX_BIT((last) + 1) - CAEX_BIT(first))
#define LIBRARIES KINDS(CAEX_INTERFACE_LIB, CAEX_ATTRIBUTE_LIB)
#define CLASSES KINDS(CAEX_INTERFACE_CLASS, CAEX_ATTRIBUTE_TYPE)
#define OBJECTS KINDS(CAEX_HIERARCHY, CAEX_LINK)

static const struct {
	const char *name;
	uint64_t kinds;
} kind_names[] = {
	{ "hierarchy", CAEX_BIT(CAEX_HIERARCHY) },
	{ "element", CAEX_BIT(CAEX_ELEMENT) },
	{ "attribute", CAEX_BIT(CAEX_ATTRIBUTE) },
	{ "interface", CAEX_BIT(CAEX_INTERFACE) },
	{ "link", CAEX_BIT(CAEX_LINK) },
	{ "library", LIBRARIES },
	{ "class", CLASSES },
};

struct search {
	const struct list *arguments; /* by enum filter */
	struct tree *tree;
	uint64_t kinds;
	bool skips_libraries, is_only_grep, is_effective;
	struct list conditions, lacks, greps;
	struct list *found;
};

void query_release(struct query *query)
{
	for (size_t i = 0; i < FILTER_COUNT; i++)
		list_release(&query->arguments[i]);
}

static void search_release(struct search *search)
{
	list_each (struct condition, condition, &search->conditions)
		condition_release(condition);
	list_each (struct column, column, &search->lacks)
		column_release(column);
	list_each (struct grep, grep, &search->greps)
		grep_release(grep);
	list_free_items(&search->conditions);
	list_free_items(&search->lacks);
	list_free_items(&search->greps);
}

static bool has(const struct search *search, enum filter filter)
{
	return search->arguments[filter].count;
}

static int add_kinds(struct search *search, const char *text, struct diag *why)
{
	SCOPED_STRING names = xstrdup(text);

	for (char *rest = names; rest;) {
		const char *name = strsep(&rest, ",");
		size_t i = 0;

		while (i < COUNT_OF(kind_names) && !text_equal(name, kind_names[i].name))
			i++;
		if (i == COUNT_OF(kind_names))
			return diag_fail(why, EINVAL,
					 "unknown kind '%s'; use hierarchy, element, attribute, "
					 "interface, link, library or class",
					 name);
		search->kinds |= kind_names[i].kinds;
	}
	return 0;
}

/* Without a kind, a filter for what is missing would find every link and attribute. */
static uint64_t implied_kinds(const struct search *search)
{
	bool is_typed = has(search, FILTER_ROLE) || has(search, FILTER_CLASS);

	if (search->is_only_grep)
		return OBJECTS | CAEX_BIT(CAEX_FILE) | CAEX_BIT(CAEX_ROLE);
	if (has(search, FILTER_UNLINKED) && !is_typed)
		return CAEX_BIT(CAEX_INTERFACE);
	if (has(search, FILTER_LACKS) && !is_typed)
		return CAEX_BIT(CAEX_ELEMENT) | CAEX_BIT(CAEX_INTERFACE);
	return OBJECTS;
}

static void *add_zeroed(struct list *list, size_t size)
{
	void *item = xcalloc(1, size);

	list_add(list, item);
	return item;
}

static int prepare_filter(struct search *search, enum filter filter, const char *text,
			  struct diag *why)
{
	switch (filter) {
	case FILTER_KIND:
		return add_kinds(search, text, why);
	case FILTER_WHERE:
		return condition_parse(add_zeroed(&search->conditions, sizeof(struct condition)),
				       text, why);
	case FILTER_LACKS:
		return column_parse(add_zeroed(&search->lacks, sizeof(struct column)), text, why);
	case FILTER_GREP:
		return grep_prepare(add_zeroed(&search->greps, sizeof(struct grep)), search->tree,
				    text, why);
	case FILTER_ROLE:
	case FILTER_CLASS:
		return *text ? 0 : diag_fail(why, EINVAL, "the name of a role or class is empty");
	default:
		return 0;
	}
}

static int prepare(struct search *search, struct diag *why)
{
	search->is_only_grep = has(search, FILTER_GREP);
	for (enum filter filter = 0; filter < FILTER_COUNT; filter++) {
		list_each (const char, text, &search->arguments[filter]) {
			if (prepare_filter(search, filter, text, why))
				return -why->code;
			search->is_only_grep &= filter == FILTER_GREP;
			search->skips_libraries |= filter >= FILTER_ROLE && filter != FILTER_GREP;
		}
	}
	list_each (struct condition, condition, &search->conditions)
		condition->column.is_effective = search->is_effective;
	list_each (struct column, column, &search->lacks)
		column->is_effective = search->is_effective;
	search->skips_libraries &= !(search->kinds & (LIBRARIES | CLASSES));
	if (!search->kinds)
		search->kinds = implied_kinds(search);
	return 0;
}

static bool is_unlinked(const struct xml_node *top)
{
	SCOPED(references) links = { 0 };

	if (top->kind != CAEX_INTERFACE && top->kind != CAEX_ELEMENT &&
	    top->kind != CAEX_UNIT_CLASS)
		return false;
	for (const struct xml_node *node = top; node && !links.count; node = xml_walk(node, top))
		if (node->kind == CAEX_INTERFACE)
			links_of(node, &links);
	return !links.count;
}

static bool lacks(struct tree *tree, const struct column *column, struct entry *row)
{
	SCOPED(cells) cells = { 0 };
	SCOPED(buffer) text = { 0 };

	column_locate(tree, column, row, &cells);
	for (size_t i = 0; i < cells.count; i++) {
		const struct cell *cell = &cells.items[i];

		if (cell->kind == CELL_VALUE &&
		    (cell->sources.count ? effective_has_members(&cell->sources)
					 : face_has_members(cell->entry->node)))
			return false;
		cell_read(tree, cell, &text);
	}
	return text_is_blank(buffer_string(&text), text.size);
}

static bool grep_with_attributes(struct grep *grep, const struct xml_node *node)
{
	if (grep_matches(grep, node))
		return true;
	caex_each (attribute, node, CAEX_ATTRIBUTE)
		if (grep_with_attributes(grep, attribute))
			return true;
	return false;
}

/* These filters need no entry, and so come first. */
static bool node_passes(const struct search *search, const struct xml_node *node)
{
	if (!(search->kinds & CAEX_BIT(node->kind)))
		return false;
	list_each (const char, glob, &search->arguments[FILTER_NAME])
		if (!text_equal(glob, caex_name(node)) && fnmatch(glob, caex_name(node), 0) != 0)
			return false;
	list_each (const char, class, &search->arguments[FILTER_CLASS])
		if (!lineage_has_class(node, class, false))
			return false;
	list_each (const char, role, &search->arguments[FILTER_ROLE])
		if (!lineage_has_role(node, role, false))
			return false;
	list_each (struct grep, grep, &search->greps)
		if (!(search->is_only_grep ? grep_matches : grep_with_attributes)(grep, node))
			return false;
	return !has(search, FILTER_UNLINKED) || is_unlinked(node);
}

static bool entry_passes(const struct search *search, struct entry *entry)
{
	list_each (struct condition, condition, &search->conditions)
		if (!condition_holds(condition, search->tree, entry))
			return false;
	list_each (const struct column, column, &search->lacks)
		if (!lacks(search->tree, column, entry))
			return false;
	return true;
}

static void visit_node(const struct search *search, const struct xml_node *node)
{
	struct entry *entry = node_passes(search, node) ? tree_entry_of(search->tree, node) : NULL;

	if (entry && entry->node == node && entry_passes(search, entry))
		list_add(search->found, entry);
	xml_each_child (child, node)
		if ((caex_is_object(child->kind) || child->kind == CAEX_ROLE) &&
		    !(search->skips_libraries && caex_is_library(child->kind)))
			visit_node(search, child);
}

/* A file that is no object: an attachment, or a part of a logic model. */
static int visit_file(const struct search *search, struct entry *entry, struct diag *why)
{
	if (!search->is_only_grep)
		return 0;
	list_each (const struct grep, grep, &search->greps) {
		SCOPED(buffer) text = { 0 };

		if (tree_read(search->tree, entry, &text, why))
			return -why->code;
		if (!pattern_matches(&grep->pattern, &text))
			return 0;
	}
	list_add(search->found, entry);
	return 0;
}

static int visit(const struct search *search, struct entry *entry, struct diag *why);

static int visit_folder(const struct search *search, struct entry *folder, struct diag *why)
{
	SCOPED(list) entries = { 0 };
	int err = 0;

	tree_list(search->tree, folder, &entries);
	list_each (struct entry, entry, &entries) {
		bool is_done = folder->type == ENTRY_OBJECT && entry->type != ENTRY_PROVIDED;
		bool is_idle = entry == search->tree->logic || entry == search->tree->files;

		if (!is_done && (search->is_only_grep || !is_idle) && visit(search, entry, why))
			err = -why->code;
	}
	return err;
}

static int visit(const struct search *search, struct entry *entry, struct diag *why)
{
	const struct xml_node *node = subject_of(search->tree, entry).node;

	if (node)
		visit_node(search, node);
	if (node && node->kind != CAEX_FILE)
		return 0;
	if (entry->form == FORM_DIRECTORY)
		return visit_folder(search, entry, why);
	return entry->form == FORM_FILE ? visit_file(search, entry, why) : 0;
}

static int run(const struct query *query, struct tree *tree, struct entry *start,
	       struct list *found, struct diag *why)
{
	SCOPED(search) search = { .arguments = query->arguments,
				  .tree = tree,
				  .found = found,
				  .is_effective = query->is_effective };

	if (prepare(&search, why) || visit(&search, start, why))
		return -why->code;
	list_each (const struct condition, condition, &search.conditions)
		if (condition_conclude(condition, why))
			return -why->code;
	return 0;
}

/* In a pattern, "." and "?" stand for a character of UTF-8, whatever the user's locale is. */
int query_run(const struct query *query, struct tree *tree, struct entry *start, struct list *found,
	      struct diag *why)
{
	locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), before = uselocale(utf8);
	int err = run(query, tree, start, found, why);

	uselocale(before);
	if (utf8)
		freelocale(utf8);
	return err;
}
