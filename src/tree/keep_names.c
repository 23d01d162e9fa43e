/* Names that a mount has given, and that must not change when the project is read again. */
#include "amlfs/base/list_map.h"
#include "internal.h"

static const struct face *face_in(const struct entry *directory, const struct xml_node *node)
{
	const struct face *face = node->view;

	return face && face->placed && face->home == directory && node->kind != CAEX_ROLE ? face
											  : NULL;
}

/* Lists of the nodes that have one name and kind, in document order. */
static void group_namesakes(const struct entry *directory, struct map *groups)
{
	xml_each_child (child, directory->node)
		if (face_in(directory, child))
			list_map_add(groups, hash_mix(hash_string(caex_name(child)), child->kind),
				     child);
}

static bool has_numbers(const struct entry *directory)
{
	xml_each_child (child, directory->node)
		if (face_in(directory, child) && strchr(face_in(directory, child)->stem, '~'))
			return true;
	return false;
}

static void keep_stem(struct tree *tree, struct entry *directory, struct xml_node *node,
		      const struct face *old)
{
	SCOPED(name) name = { .stem = xstrdup(old->stem), .rank = old->rank };

	if (!text_equal(face_of(tree, node)->stem, old->stem))
		face_assign(tree, node, directory, &name);
}

/* If namesakes have come or gone, nothing tells which is which, and they are numbered afresh. */
static void keep_stems(struct tree *tree, struct entry *directory, const struct entry *old)
{
	struct map groups = { 0 }, old_groups = { 0 };

	group_namesakes(directory, &groups);
	group_namesakes(old, &old_groups);
	xml_each_child (child, old->node) {
		uint64_t key = hash_mix(hash_string(caex_name(child)), child->kind);
		const struct list *nodes = map_get_number(&groups, key),
				  *old_nodes = map_get_number(&old_groups, key);

		if (!nodes || !old_nodes || old_nodes->items[0] != child ||
		    nodes->count != old_nodes->count)
			continue;
		for (size_t i = 0; i < nodes->count; i++)
			keep_stem(tree, directory, nodes->items[i],
				  ((const struct xml_node *)old_nodes->items[i])->view);
	}
	list_map_release(&groups);
	list_map_release(&old_groups);
	tree_sync(tree);
}

/* A .d without members is not in the document, but a file may be about to come back to it. */
static void keep_if_empty(struct tree *tree, struct entry *directory, const struct entry *old)
{
	const struct face *face = old->type == ENTRY_OBJECT ? old->node->view : NULL;

	if (!face || !(face->holds & HOLD_DIRECTORY) || face_has_members(old->node))
		return;

	struct xml_node *owner = face_find(tree, directory, face->stem, face_suffix(old->node));

	if (owner && owner->kind == old->node->kind)
		face_hold(tree, owner, face->holds & (HOLD_DIRECTORY | HOLD_FILE), true);
	tree_sync(tree);
}

static void keep_names(struct tree *tree, struct entry *directory, const struct entry *old)
{
	if (old->node && directory->node && has_numbers(old)) {
		directory_open(tree, directory);
		keep_stems(tree, directory, old);
	}
	map_each (slot, &old->directory->names) {
		const struct entry *child = slot->value;

		if (child->form != FORM_DIRECTORY || !child->shown)
			continue;
		keep_if_empty(tree, directory, child);

		struct entry *next = child->directory && child->user
					     ? tree_lookup(tree, directory, child->name)
					     : NULL;

		if (next && next->type == child->type && next->form == FORM_DIRECTORY)
			keep_names(tree, next, child);
	}
}

void tree_keep_names(struct tree *tree, const struct tree *old)
{
	if (old->root->directory)
		keep_names(tree, tree->root, old->root);
}
