/* Keeping entries in step with the project, and with what users have typed. */
#include "amlfs/caex/index.h"
#include "amlfs/caex/reference.h"
#include "internal.h"
#include "parts_shown.h"

void face_touch(struct tree *tree, struct xml_node *node)
{
	if (map_add_pointer(&tree->unsynced_set, node))
		list_add(&tree->unsynced, node);
}

/* The shape of an object can depend on its children and, through a refURI or a role, theirs. */
static void touch_upwards(struct tree *tree, struct xml_node *node)
{
	for (int faces = 0; node && faces < 2; node = node->parent) {
		if (node_has_face(node)) {
			face_touch(tree, node);
			faces++;
		}
	}
}

/* A mirror is a symlink only while its master is there. */
static void touch_mirrors_into(struct tree *tree, const struct xml_node *top, bool is_id_only)
{
	SCOPED(list) referrers = { 0 };

	for (const struct xml_node *node = top; node;) {
		/* Nothing names an inner element, or what is in it, by the ID of an outer one. */
		if (is_id_only && node != top && node->kind == CAEX_ELEMENT) {
			node = xml_walk_past(node, top);
			continue;
		}
		if (node->kind >= CAEX_ELEMENT && node->kind <= CAEX_INTERFACE &&
		    (node == top || node->kind != CAEX_ATTRIBUTE))
			index_referrer_candidates(node, &referrers);
		node = xml_walk(node, top);
	}
	list_each (struct xml_node, referrer, &referrers)
		if (referrer->view)
			face_touch(tree, referrer);
}

/* The same goes for one that names its master through an alias. */
void touch_alias_users(struct tree *tree, const struct xml_node *root)
{
	xml_each_below (node, root)
		if (node->view && node_has_face(node) &&
		    strchr(reference_text(node, SLOT_CLASS), '@'))
			face_touch(tree, node);
}

/* A refURI and an IDREF also show in what is derived from them. */
static bool only_sets_a_value(const struct xml_change *change)
{
	const struct xml_node *attribute = change->node->parent;

	return change->type == XML_CHANGE_TEXT && change->node->kind == CAEX_VALUE && attribute &&
	       attribute->kind == CAEX_ATTRIBUTE && !caex_is_uri_attribute(attribute) &&
	       !id_type_of(attribute);
}

void tree_watch(void *context, const struct xml_change *change)
{
	struct tree *tree = context;
	struct xml_node *node = change->node;

	tree->revision++;
	if (only_sets_a_value(change)) {
		face_touch(tree, node->parent);
		return;
	}
	tree->record_revision++;
	uris_watch(tree, change);
	touch_upwards(tree, node);
	if (node->kind == CAEX_EXTERNAL_REFERENCE)
		touch_alias_users(tree, document_of(node)->xml->root);
	touch_upwards(tree, change->parent);
	if (change->type == XML_CHANGE_PLACE
		    ? !change->parent || !node->parent
		    : change->type == XML_CHANGE_ATTRS &&
			      !text_equal(xml_attrs_find(change->value, "ID"),
					  xml_attr(node, "ID")))
		touch_mirrors_into(tree, node, change->type == XML_CHANGE_ATTRS);
}

struct ranked {
	struct xml_node *node;
	size_t depth, place;
};

static int outermost_first(const void *a, const void *b)
{
	const struct ranked *first = a, *second = b;

	if (first->depth != second->depth)
		return first->depth > second->depth ? 1 : -1;
	return (first->place > second->place) - (first->place < second->place);
}

/* Each depth is a walk to the root, and so is taken once. */
static void sort_by_depth(struct list *nodes)
{
	if (nodes->count < 2)
		return;

	struct ranked *all = xcalloc(nodes->count, sizeof(*all));

	for (size_t i = 0; i < nodes->count; i++)
		all[i] = (struct ranked){ nodes->items[i], xml_depth(nodes->items[i]), i };
	qsort(all, nodes->count, sizeof(*all), outermost_first);
	for (size_t i = 0; i < nodes->count; i++)
		nodes->items[i] = all[i].node;
	free(all);
}

void tree_sync(struct tree *tree)
{
	SCOPED(list) nodes = tree->unsynced;

	tree->unsynced = (struct list){ 0 };
	map_release(&tree->unsynced_set);
	sort_by_depth(&nodes);
	list_each (struct xml_node, node, &nodes)
		face_withdraw(tree, node);
	list_each (struct xml_node, node, &nodes)
		face_show(tree, node);
}

static void note_edit(struct tree *tree, struct xml_node *node)
{
	tree->revision++;
	tree->record_revision++;
	face_touch(tree, node);
}

void face_hold(struct tree *tree, struct xml_node *node, unsigned holds, bool on)
{
	struct face *face = face_of(tree, node);
	unsigned wanted = on ? face->holds | holds : face->holds & ~holds;

	if (wanted != face->holds)
		note_edit(tree, node);
	face->holds = (uint8_t)wanted;
}

static void hide_all(struct tree *tree, struct face *face)
{
	tree_hide(tree, face->main);
	tree_hide(tree, face->directory);
	tree_hide(tree, face->target);
	face->placed = false;
}

void face_assign(struct tree *tree, struct xml_node *node, struct entry *home,
		 const struct name *name)
{
	struct face *face = face_of(tree, node);

	hide_all(tree, face);
	directory_open(tree, home);
	face->home = home;
	face->stem = arena_string(&tree->arena, name->stem);
	face->name = face_name(tree, node);
	face->rank = name->rank;
	note_edit(tree, node);
}

struct xml_node *face_next_namesake(struct tree *tree, struct entry *home, const struct name *name,
				    enum name_suffix suffix)
{
	enum {
		FARTHEST = 100000
	}; /* a user may type any number */
	unsigned highest = directory_highest_rank(directory_open(tree, home), name->text,
						  name_suffix_text(suffix));

	for (unsigned rank = name->rank + 1; rank <= highest && rank - name->rank < FARTHEST;
	     rank++) {
		SCOPED(buffer) stem = { 0 };

		name_add_stem(&stem, name->text, rank, strlen(name_suffix_text(suffix)));

		struct xml_node *namesake = face_find(tree, home, stem.data, suffix);

		if (namesake && namesake->parent)
			return namesake;
	}
	return NULL;
}

/* Put `replacement`, which may be NULL, wherever `entry` is remembered. */
static void replace_entry(struct tree *tree, struct entry *entry, struct entry *replacement)
{
	struct face *face = entry->node ? entry->node->view : NULL;

	if (entry->type == ENTRY_META && entry->parent && entry->parent->directory->meta == entry)
		entry->parent->directory->meta = replacement;
	if (!face)
		return;
	if (face->main == entry)
		face->main = replacement;
	if (face->directory == entry)
		face->directory = replacement;
	if (face->target == entry)
		face->target = replacement;
	face_touch(tree, entry->node);
}

static void release_members(struct tree *tree, const struct entry *directory)
{
	xml_each_child (child, directory->node) {
		struct face *face = child->view;

		if (face && face->home == directory)
			hide_all(tree, face);
	}
}

void face_drop_entry(struct tree *tree, struct entry *entry)
{
	if (entry->type == ENTRY_META || entry->type == ENTRY_PROVIDED) {
		face_take_over(tree, entry_new(tree, entry->type, entry->form, NULL), entry);
		return;
	}
	tree_hide(tree, entry);
	if (entry->type == ENTRY_OBJECT)
		release_members(tree, entry);
	replace_entry(tree, entry, NULL);
}

void face_take_over(struct tree *tree, struct entry *entry, struct entry *old)
{
	bool was_extra = list_has(&old->parent->directory->extras, old);

	tree_hide(tree, entry);
	tree_hide(tree, old);
	replace_entry(tree, entry, NULL);
	replace_entry(tree, old, entry);
	entry->type = old->type;
	entry->suffix = old->suffix; /* copies the whole union */
	entry->node = old->node;
	entry->provider = old->provider;
	entry->data = old->data;
	entry->unlisted = false;
	directory_place(tree, entry, old->parent, old->name);
	if (was_extra)
		list_add(&old->parent->directory->extras, entry);
	tree_report_change(tree, entry);
}

void face_adopt(struct tree *tree, struct xml_node *node, struct entry *entry, enum entry_type type)
{
	struct face *face = face_of(tree, node);
	struct entry **slot = type == ENTRY_TARGET ? &face->target : &face->main;

	tree_hide(tree, *slot);
	*slot = entry;
	entry->type = type;
	entry->node = node;
	entry->provider = NULL;
	note_edit(tree, node);
}
