#include "amlfs/report/column.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/caex/reference.h"
#include "amlfs/report/lineage.h"
#include "amlfs/tree/face.h"

/* One column on its way through one row. */
struct walk {
	struct tree *tree;
	const struct column *column;
	struct cells *cells;
};

enum {
	STEP_LIMIT = 64
};

int column_parse(struct column *column, const char *text, struct diag *why)
{
	*column = (struct column){ .text = xstrdup(text) };
	for (const char *at = text;; at++) {
		size_t length = strcspn(at, "/");

		if (!length)
			return diag_fail(why, EINVAL, "a name is missing in the column '%s'", text);
		if (length == 1 && *at == '^')
			return diag_fail(why, EINVAL, "a role must follow '^' in the column '%s'",
					 text);
		if (column->steps.count == STEP_LIMIT)
			return diag_fail(why, EINVAL, "more than %d steps in the column '%s'",
					 STEP_LIMIT, text);
		list_add(&column->steps, xstrndup(at, length));
		at += length;
		if (!*at)
			return 0;
	}
}

void column_release(struct column *column)
{
	free(column->text);
	list_free_items(&column->steps);
	*column = (struct column){ 0 };
}

void cells_release(struct cells *cells)
{
	free(cells->items);
	*cells = (struct cells){ 0 };
}

static void add_cell(const struct walk *walk, struct cell cell)
{
	struct cells *cells = walk->cells;

	cells->items = xgrow(cells->items, cells->count, &cells->capacity, sizeof(cell));
	cells->items[cells->count++] = cell;
}

/* NULL for what the tree does not show, such as a built-in class. */
static struct entry *own_entry(struct tree *tree, const struct xml_node *node)
{
	struct entry *entry = tree_entry_of(tree, node);

	return entry && entry->node == node ? entry : NULL;
}

static struct entry *through_mirrors(struct tree *tree, struct entry *entry)
{
	while (entry && entry->type == ENTRY_MIRROR)
		entry = own_entry(tree, caex_master(entry->node));
	return entry;
}

static struct entry *member_spelled(struct tree *tree, struct entry *directory,
				    const struct name *name)
{
	static const enum name_suffix implied[] = { SUFFIX_INTERFACE, SUFFIX_LINK, SUFFIX_CLASS };
	SCOPED(buffer) stem = { 0 };
	struct xml_node *node = face_find(tree, directory, name->stem, name->suffix);

	name_add_stem(&stem, name->text, name->rank, 0);
	if (!node)
		node = face_find(tree, directory, stem.data, name->suffix);
	for (size_t i = 0; !node && !name->suffix && i < COUNT_OF(implied); i++)
		node = face_find(tree, directory, stem.data, implied[i]);
	return node && node->parent ? own_entry(tree, node) : NULL;
}

static struct entry *member_in_any_case(struct tree *tree, const struct xml_node *owner,
					const char *text)
{
	const struct xml_node *found = NULL;

	xml_each_child (child, owner) {
		if (!caex_is_object(child->kind) || strcasecmp(caex_name(child), text) != 0)
			continue;
		if (found)
			return NULL;
		found = child;
	}
	return found ? own_entry(tree, found) : NULL;
}

static struct entry *member_of(const struct walk *walk, struct entry *entry, const char *step,
			       bool any_case)
{
	const struct entry *owner = through_mirrors(walk->tree, entry);
	struct entry *directory = owner ? face_of(walk->tree, owner->node)->directory : NULL;
	SCOPED(name) name;

	name_parse(&name, step);
	if (!directory || !directory->shown)
		return NULL;
	return any_case ? member_in_any_case(walk->tree, owner->node, name.text)
			: member_spelled(walk->tree, directory, &name);
}

static struct entry *ancestor_of(const struct walk *walk, const struct xml_node *node,
				 const char *step)
{
	SCOPED(buffer) role = { 0 };

	text_percent_decode(&role, step);
	do
		node = node->parent;
	while (node && !lineage_has_role(node, buffer_string(&role), walk->column->any_case));
	return own_entry(walk->tree, node);
}

/* Append the nodes that a key leads to. False if it is not a key that holds paths. */
static bool add_targets(const struct xml_node *node, enum key key, struct list *targets)
{
	SCOPED(references) links = { 0 };

	if (key == KEY_PEER) {
		links_of(node, &links);
		for (size_t i = 0; i < links.count; i++)
			list_add(targets,
				 reference_target(links.items[i].node, !links.items[i].slot));
	} else if (key == KEY_TARGET) {
		for (unsigned slot = SLOT_VALUE, end = reference_slots(node); slot < end; slot++)
			list_add(targets, reference_target(node, slot));
	} else if (key == KEY_A || key == KEY_B) {
		list_add(targets, reference_target(node, key - KEY_A));
	} else if (key == KEY_MIRROR) {
		list_add(targets, caex_master(node));
	} else {
		return false;
	}
	return true;
}

static void walk_from(const struct walk *walk, struct entry *entry, size_t at);

static bool walk_through_key(const struct walk *walk, struct entry *entry, size_t at, enum key key)
{
	SCOPED(list) targets = { 0 };
	size_t before = walk->cells->count;

	if (!add_targets(entry->node, key, &targets))
		return false;
	list_each (const struct xml_node, target, &targets)
		if (own_entry(walk->tree, target))
			walk_from(walk, own_entry(walk->tree, target), at + 1);
	if (walk->cells->count == before)
		add_cell(walk, (struct cell){ CELL_ABSENT, entry, KEY_COUNT, at });
	return true;
}

/* Take the step if `word` is a key, "value" or "path" that applies here. */
static bool take_word(const struct walk *walk, struct entry *entry, size_t at, const char *word)
{
	bool is_last = at + 1 == walk->column->steps.count;
	enum key key = key_find(word);
	bool is_key = key < KEY_COUNT && key_applies(key, entry->node->kind);

	if (!is_last)
		return is_key && walk_through_key(walk, entry, at, key);
	if (is_key)
		add_cell(walk, (struct cell){ CELL_KEY, entry, key, at });
	else if (text_equal(word, "path"))
		add_cell(walk, (struct cell){ CELL_PATH, entry, KEY_COUNT, at });
	else if (text_equal(word, "value") && entry->node->kind == CAEX_ATTRIBUTE)
		walk_from(walk, entry, at + 1);
	else
		return false;
	return true;
}

static bool take_word_in_any_case(const struct walk *walk, struct entry *entry, size_t at)
{
	SCOPED_STRING word = xstrdup(walk->column->steps.items[at]);

	for (char *letter = word; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	return take_word(walk, entry, at, word);
}

static void end_on(const struct walk *walk, struct entry *entry, size_t at)
{
	struct entry *master = through_mirrors(walk->tree, entry);

	if (entry->node->kind == CAEX_ATTRIBUTE)
		add_cell(walk, (struct cell){ CELL_VALUE, master ? master : entry, KEY_COUNT, at });
	else
		add_cell(walk, (struct cell){ CELL_KEY, entry, KEY_NAME, at });
}

static void walk_from(const struct walk *walk, struct entry *entry, size_t at)
{
	const struct list *steps = &walk->column->steps;

	if (at == steps->count) {
		end_on(walk, entry, at);
		return;
	}

	const char *step = steps->items[at], *previous = at ? steps->items[at - 1] : "";
	bool is_member = text_equal(previous, ".") || text_ends_with(previous, ".d");
	struct entry *next;

	if (text_equal(step, "."))
		next = entry;
	else if (text_equal(step, ".."))
		next = own_entry(walk->tree, caex_object_of(entry->node->parent));
	else if (!is_member && *step == '^')
		next = ancestor_of(walk, entry->node, step + 1);
	else if (!is_member && take_word(walk, entry, at, step))
		return;
	else
		next = member_of(walk, entry, step, false);
	if (!next && walk->column->any_case) {
		next = member_of(walk, entry, step, true);
		if (!next && !is_member && take_word_in_any_case(walk, entry, at))
			return;
	}
	if (next)
		walk_from(walk, next, at + 1);
	else
		add_cell(walk, (struct cell){ CELL_ABSENT, entry, KEY_COUNT, at });
}

void column_locate(struct tree *tree, const struct column *column, struct entry *row,
		   struct cells *cells)
{
	const struct walk walk = { tree, column, cells };

	if (subject_of(tree, row).node)
		walk_from(&walk, row, 0);
	else if (text_equal(column->text, "path"))
		add_cell(&walk, (struct cell){ CELL_PATH, row, KEY_COUNT, 0 });
	else
		add_cell(&walk, (struct cell){ CELL_ABSENT, row, KEY_COUNT, 0 });
}

static bool read_key(struct tree *tree, const struct cell *cell, struct buffer *out)
{
	struct subject subject = subject_of(tree, cell->entry);
	SCOPED(properties) properties = { 0 };

	if (cell->key == KEY_NAME) {
		buffer_puts(out, caex_name(subject.node));
		return true;
	}
	properties_read(&properties, &subject);
	return properties_join(&properties, cell->key, out);
}

bool cell_read(struct tree *tree, const struct cell *cell, struct buffer *out)
{
	const struct xml_node *value;

	switch (cell->kind) {
	case CELL_VALUE:
		value = caex_child(cell->entry->node, CAEX_VALUE);
		if (value)
			xml_add_all_text(out, value);
		return value;
	case CELL_KEY:
		return read_key(tree, cell, out);
	case CELL_PATH:
		entry_add_path(out, cell->entry);
		return true;
	case CELL_ABSENT:
		break;
	}
	return false;
}

bool column_read(struct tree *tree, const struct column *column, struct entry *row,
		 struct buffer *out)
{
	SCOPED(cells) cells = { 0 };
	bool found = false;

	column_locate(tree, column, row, &cells);
	for (size_t i = 0; i < cells.count; i++) {
		size_t size = out->size;

		if (found)
			buffer_putc(out, '\n');
		if (cell_read(tree, &cells.items[i], out))
			found = true;
		else if (found)
			buffer_resize(out, size);
	}
	return found;
}
