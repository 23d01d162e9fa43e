#include "amlfs/report/column.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/caex/effective.h"
#include "amlfs/report/lineage.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/inherited.h"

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
	for (size_t i = 0; i < cells->count; i++)
		list_release(&cells->items[i].sources);
	free(cells->items);
	*cells = (struct cells){ 0 };
}

static struct cell cell_of(enum cell_kind kind, struct entry *entry, enum key key, size_t step)
{
	return (struct cell){ .kind = kind, .entry = entry, .key = key, .step = step };
}

static void add_cell(const struct walk *walk, struct cell cell)
{
	struct cells *cells = walk->cells;
	bool inherits =
		cell.kind == CELL_VALUE || (cell.kind == CELL_KEY && key_is_inherited(cell.key));

	if (walk->column->is_effective && inherits && !cell.sources.count)
		effective_sources(cell.entry->node, &cell.sources);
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
		add_cell(walk, cell_of(CELL_ABSENT, entry, KEY_COUNT, at));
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
		add_cell(walk, cell_of(CELL_KEY, entry, key, at));
	else if (text_equal(word, "path"))
		add_cell(walk, cell_of(CELL_PATH, entry, KEY_COUNT, at));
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
		add_cell(walk, cell_of(CELL_VALUE, master ? master : entry, KEY_COUNT, at));
	else
		add_cell(walk, cell_of(CELL_KEY, entry, KEY_NAME, at));
}

/* The member of `owners` that a step names, or NULL. */
static const struct xml_node *inherited_member(const struct list *owners, const char *step)
{
	static const enum caex_kind kinds[] = { CAEX_ELEMENT, CAEX_ATTRIBUTE, CAEX_INTERFACE,
						CAEX_LINK };
	SCOPED(name) name;

	name_parse(&name, step);
	for (size_t i = 0; name.rank == 1 && i < COUNT_OF(kinds); i++) {
		list_each (const struct xml_node, owner, owners) {
			const struct xml_node *member =
				caex_named_child(owner, kinds[i], name.text);

			if (member && (!name.suffix || name.suffix == face_suffix(member)))
				return member;
		}
	}
	return NULL;
}

static bool must_be_member(const struct list *steps, size_t at)
{
	const char *previous = at ? steps->items[at - 1] : "";

	return text_equal(previous, ".") || text_ends_with(previous, ".d");
}

/* An object that the row has only through a class. Without `outer`, it is the row's own `entry`. */
struct inherited {
	struct entry *entry;
	const struct inherited *outer;
	struct list sources;
};

/* KEY_COUNT stands for the value. */
static void end_on_inherited(const struct walk *walk, const struct inherited *object, enum key key,
			     size_t at)
{
	struct cell cell =
		cell_of(key == KEY_COUNT ? CELL_VALUE : CELL_KEY, object->entry, key, at);

	list_each (const struct xml_node, source, &object->sources)
		list_add(&cell.sources, source);
	add_cell(walk, cell);
}

static void walk_inherited(const struct walk *walk, const struct inherited *object, size_t at);

static void enter_inherited(const struct walk *walk, const struct inherited *outer, size_t at)
{
	const struct xml_node *member =
		inherited_member(&outer->sources, walk->column->steps.items[at]);
	struct inherited inner = { .entry = outer->entry, .outer = outer };

	if (!member) {
		add_cell(walk, cell_of(CELL_ABSENT, outer->entry, KEY_COUNT, at));
		return;
	}
	effective_member_sources(&outer->sources, member, &inner.sources);
	walk_inherited(walk, &inner, at + 1);
	list_release(&inner.sources);
}

/* Such an object has no path, ID or peer of its own. */
static void walk_inherited(const struct walk *walk, const struct inherited *object, size_t at)
{
	const struct list *steps = &walk->column->steps;
	unsigned kind = ((const struct xml_node *)object->sources.items[0])->kind;

	if (!object->outer) {
		walk_from(walk, object->entry, at);
		return;
	}
	if (at == steps->count) {
		end_on_inherited(walk, object, kind == CAEX_ATTRIBUTE ? KEY_COUNT : KEY_NAME, at);
		return;
	}

	const char *step = steps->items[at];
	bool is_word = at + 1 == steps->count && !must_be_member(steps, at);
	enum key key = key_find(step);

	if (text_equal(step, ".") ||
	    (is_word && kind == CAEX_ATTRIBUTE && text_equal(step, "value")))
		walk_inherited(walk, object, at + 1);
	else if (text_equal(step, ".."))
		walk_inherited(walk, object->outer, at + 1);
	else if (is_word && (key == KEY_NAME || key_is_inherited(key)) && key_applies(key, kind))
		end_on_inherited(walk, object, key, at);
	else
		enter_inherited(walk, object, at);
}

static void walk_into_classes(const struct walk *walk, struct entry *entry, size_t at)
{
	struct inherited own = { .entry = entry };

	effective_sources(entry->node, &own.sources);
	enter_inherited(walk, &own, at);
	list_release(&own.sources);
}

static void walk_from(const struct walk *walk, struct entry *entry, size_t at)
{
	const struct list *steps = &walk->column->steps;

	if (at == steps->count) {
		end_on(walk, entry, at);
		return;
	}

	const char *step = steps->items[at];
	bool is_member = must_be_member(steps, at);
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
	else if (walk->column->is_effective)
		walk_into_classes(walk, entry, at);
	else
		add_cell(walk, cell_of(CELL_ABSENT, entry, KEY_COUNT, at));
}

void column_locate(struct tree *tree, const struct column *column, struct entry *row,
		   struct cells *cells)
{
	const struct walk walk = { tree, column, cells };

	if (subject_of(tree, row).node)
		walk_from(&walk, row, 0);
	else if (text_equal(column->text, "path"))
		add_cell(&walk, cell_of(CELL_PATH, row, KEY_COUNT, 0));
	else
		add_cell(&walk, cell_of(CELL_ABSENT, row, KEY_COUNT, 0));
}

static bool read_key(struct tree *tree, const struct cell *cell, struct buffer *out)
{
	struct subject subject = subject_of(tree, cell->entry);
	SCOPED(properties) properties = { 0 };

	if (cell->key == KEY_NAME) {
		buffer_puts(out,
			    caex_name(cell->sources.count ? cell->sources.items[0] : subject.node));
		return true;
	}
	if (cell->sources.count)
		properties_read_inherited(&properties, tree, &cell->sources);
	else
		properties_read(&properties, &subject);
	return properties_join(&properties, cell->key, out);
}

bool cell_read(struct tree *tree, const struct cell *cell, struct buffer *out)
{
	const struct xml_node *value;

	switch (cell->kind) {
	case CELL_VALUE:
		value = cell->sources.count ? effective_value(&cell->sources, 0)
					    : caex_child(cell->entry->node, CAEX_VALUE);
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
