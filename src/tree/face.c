/* Which entries a node has, and under which stem. */
#include "amlfs/caex/path.h"
#include "amlfs/caex/reference.h"
#include "amlfs/tree/property.h"
#include "internal.h"

/* The entries that a node should have. */
struct shape {
	bool has_main, has_directory;
	enum entry_type main;
	enum name_suffix target;
};

bool node_has_face(const struct xml_node *node)
{
	return caex_is_object(node->kind) || node->kind == CAEX_ROLE;
}

struct face *face_of(struct tree *tree, struct xml_node *node)
{
	if (!node->view)
		node->view = arena_alloc(&tree->arena, sizeof(struct face));
	return node->view;
}

enum name_suffix face_suffix(const struct xml_node *node)
{
	if (caex_is_class(node->kind))
		return SUFFIX_CLASS;
	if (node->kind == CAEX_LINK)
		return SUFFIX_LINK;
	if (node->kind == CAEX_INTERFACE)
		return SUFFIX_INTERFACE;
	return node->kind == CAEX_ROLE ? SUFFIX_ROLE : SUFFIX_NONE;
}

static bool has_dot_d(const struct xml_node *node)
{
	return node->kind == CAEX_ATTRIBUTE || node->kind == CAEX_INTERFACE ||
	       node->kind == CAEX_ROLE;
}

const char *face_name(struct tree *tree, const struct xml_node *node)
{
	const struct face *face = node->view;

	if (node->kind != CAEX_ROLE)
		return caex_name(node);

	SCOPED(path) path;

	path_parse(&path, reference_text(node, SLOT_CLASS), "/");
	if (face && text_equal(face->name, path_last(&path)))
		return face->name;
	return arena_string(&tree->arena, path_last(&path));
}

bool face_has_members(const struct xml_node *node)
{
	xml_each_child (child, node)
		if (caex_is_object(child->kind) ||
		    (child->kind == CAEX_ROLE &&
		     (face_has_members(child) || role_has_details(child))))
			return true;
	return false;
}

bool face_is_symlink(const struct xml_node *node)
{
	if (node->kind < CAEX_ELEMENT || node->kind > CAEX_INTERFACE)
		return false;

	const struct xml_node *master = caex_master(node);

	if (!master || face_has_members(node) || caex_child(node, CAEX_VALUE))
		return false;
	/* A ring of mirrors would be a loop of symlinks. */
	for (int hops = 0; master; master = caex_master(master))
		if (++hops > 8)
			return false;
	return true;
}

static size_t suffix_reserve(const struct xml_node *node)
{
	bool dot_d = node->kind == CAEX_ATTRIBUTE ? face_has_members(node) : has_dot_d(node);

	return strlen(name_suffix_text(face_suffix(node))) + (dot_d ? 2 : 0);
}

bool face_is_cut(const struct xml_node *node)
{
	const struct face *face = node->view;
	const char *name = caex_name(node);
	SCOPED(buffer) stem = { 0 };

	/* No escape makes more than three bytes of one. */
	return strlen(name) > 70 && name_add_stem(&stem, name, face && face->rank ? face->rank : 1,
						  suffix_reserve(node));
}

static struct shape draft_shape(const struct xml_node *node, unsigned holds)
{
	struct shape shape = { .main = node->kind == CAEX_ATTRIBUTE ? ENTRY_VALUE : ENTRY_RECORD };

	shape.has_main = holds & DRAFT_FILE;
	shape.has_directory = holds & (DRAFT_DIRECTORY | HOLD_DIRECTORY) || face_has_members(node);
	return shape;
}

static enum name_suffix target_suffix(struct tree *tree, const struct xml_node *interface)
{
	struct part *part = target_part(&tree->shelf, interface);

	if (!part)
		return SUFFIX_NONE;
	return logic_shelf_model(&tree->shelf, part) ? SUFFIX_LOGIC : SUFFIX_FILE;
}

static struct shape shape_of(struct tree *tree, const struct xml_node *node)
{
	unsigned holds = ((const struct face *)node->view)->holds;

	if (!node->parent)
		return draft_shape(node, holds);
	if (!(holds & (HOLD_DIRECTORY | DRAFT_FILE)) && face_is_symlink(node))
		return (struct shape){ .has_main = true, .main = ENTRY_MIRROR };
	if (!has_dot_d(node))
		return (struct shape){ node->kind == CAEX_LINK, node->kind != CAEX_LINK,
				       ENTRY_RECORD, SUFFIX_NONE };

	bool filled = face_has_members(node), members = filled || holds & HOLD_DIRECTORY;

	if (node->kind == CAEX_ROLE)
		return (struct shape){ .has_directory = members || role_has_details(node) };
	if (node->kind == CAEX_INTERFACE)
		return (struct shape){ true, members, ENTRY_RECORD, target_suffix(tree, node) };
	bool is_held = holds & DRAFT_FILE || (holds & HOLD_FILE && !filled);

	return (struct shape){ !members || is_held || caex_child(node, CAEX_VALUE), members,
			       ENTRY_VALUE, SUFFIX_NONE };
}

/* The entry that has this stem and suffix, with or without ".d". */
static struct entry *stem_holder(const struct directory *directory, const char *stem,
				 enum name_suffix suffix)
{
	char name[1280];
	size_t length = strlen(stem);

	if (length > sizeof(name) - 16)
		return NULL;

	char *end = stpcpy(mempcpy(name, stem, length), name_suffix_text(suffix));
	struct entry *entry = map_get(&directory->names, name);

	memcpy(end, ".d", 3);
	return entry ? entry : map_get(&directory->names, name);
}

struct xml_node *face_find(struct tree *tree, struct entry *directory, const char *stem,
			   enum name_suffix suffix)
{
	const struct entry *entry = stem_holder(directory_open(tree, directory), stem, suffix);

	return entry && entry->type != ENTRY_LIBRARIES ? entry->node : NULL;
}

bool face_was_numbered(const struct tree *tree, const char *stem)
{
	return map_get_number(&tree->numbered_stems, hash_string(stem));
}

void face_note_numbered(struct tree *tree, const char *stem)
{
	map_put_number(&tree->numbered_stems, hash_string(stem), tree);
}

static bool try_rank(struct tree *tree, const struct xml_node *node, struct face *face,
		     unsigned rank)
{
	SCOPED(buffer) stem = { 0 };

	name_add_stem(&stem, face->name, rank, suffix_reserve(node));
	if (stem_holder(face->home->directory, stem.data, face_suffix(node)))
		return false;
	face->stem = text_equal(stem.data, face->name) ? face->name
						       : arena_string(&tree->arena, stem.data);
	face->rank = rank;
	if (rank > 1)
		face_note_numbered(tree, face->stem);
	return true;
}

/* The rank that it asks for: 1, but roles count their namesakes, which may have no entry. */
static unsigned face_first_rank(struct tree *tree, const struct xml_node *node)
{
	unsigned rank = 1;

	if (node->kind != CAEX_ROLE)
		return rank;
	for (const struct xml_node *role = xml_previous(node); role && role->kind == CAEX_ROLE;
	     role = xml_previous(role))
		rank += text_equal(face_name(tree, role), face_name(tree, node));
	return rank;
}

/* A stem is kept for as long as it can be. On first filling, namesakes just count upwards. */
static void choose_stem(struct tree *tree, struct xml_node *node, struct entry *home, bool filling)
{
	struct face *face = node->view;
	const char *name = face_name(tree, node), *suffix = name_suffix_text(face_suffix(node));
	bool same_home = face->home == home;

	if (face->stem && text_equal(face->name, name) && (same_home || filling) &&
	    !stem_holder(home->directory, face->stem, face_suffix(node))) {
		face->home = home;
	} else {
		bool was_cut = same_home && face->rank > 1 && face_is_cut(node);

		face->home = home;
		face->name = name;
		if (!try_rank(tree, node, face,
			      was_cut ? face->rank : face_first_rank(tree, node))) {
			unsigned rank =
				filling ? directory_highest_rank(home->directory, name, suffix) : 1;

			while (!try_rank(tree, node, face, ++rank))
				;
		}
	}
	directory_note_rank(home->directory, name, suffix, face->rank);
}

static void show_entry(struct tree *tree, struct xml_node *node, struct entry *entry,
		       enum name_suffix suffix, bool dot_d)
{
	const struct face *face = node->view;
	const char *name = face->stem;

	if (entry->shown)
		return;
	if (suffix || dot_d) {
		SCOPED(buffer) joined = { 0 };

		buffer_puts(&joined, face->stem);
		buffer_puts(&joined, name_suffix_text(suffix));
		buffer_puts(&joined, dot_d ? ".d" : "");
		name = text_equal(entry->name, joined.data)
			       ? entry->name
			       : arena_string(&tree->arena, joined.data);
	}
	if (map_get(&face->home->directory->names, name))
		return;
	directory_place(tree, entry, face->home, name);
	if (!node->parent)
		list_add(&face->home->directory->extras, entry);
}

static void show_shape(struct tree *tree, struct xml_node *node)
{
	struct face *face = node->view;
	struct shape shape = shape_of(tree, node);

	if (shape.has_main && (!face->main || face->main->type != shape.main))
		face->main = entry_new(tree, shape.main,
				       shape.main == ENTRY_MIRROR ? FORM_SYMLINK : FORM_FILE, node);
	if (shape.has_directory && !face->directory)
		face->directory = entry_new(tree, ENTRY_OBJECT, FORM_DIRECTORY, node);
	if (shape.target && !face->target)
		face->target = entry_new(tree, ENTRY_TARGET, FORM_SYMLINK, node);
	if (shape.has_main)
		show_entry(tree, node, face->main, face_suffix(node), false);
	if (shape.has_directory)
		show_entry(tree, node, face->directory, face_suffix(node), has_dot_d(node));
	if (shape.target) {
		face->target->suffix = shape.target;
		show_entry(tree, node, face->target, shape.target, false);
	}
}

static void show_in(struct tree *tree, struct xml_node *node, struct entry *home, bool filling)
{
	struct face *face = face_of(tree, node);

	/* A role without members has no entry to keep its stem for it. */
	if (!face->placed ||
	    (node->kind == CAEX_ROLE && !(face->directory && face->directory->shown)))
		choose_stem(tree, node, home, filling);
	face->placed = true;
	show_shape(tree, node);
}

/* Whether `directory` is where its node's `child` belongs. */
static bool directory_lists(const struct entry *directory, const struct xml_node *child)
{
	if (directory->type == ENTRY_LIBRARIES)
		return child->kind == directory->library_kind;
	return node_has_face(child) && !caex_is_library(child->kind);
}

void faces_populate(struct tree *tree, struct entry *directory)
{
	/* Elements come before attributes in the contest for a name. */
	for (int attributes = 0; attributes < 2; attributes++)
		xml_each_child (child, directory->node)
			if ((child->kind == CAEX_ATTRIBUTE) == attributes &&
			    directory_lists(directory, child))
				show_in(tree, child, directory, true);
}

struct entry *face_home(const struct xml_node *node)
{
	const struct face *face = node->view;

	if (!node->parent)
		return face && face->holds & DRAFT_ANY ? face->home : NULL;

	const struct face *outer = node->parent->view;
	struct entry *home = outer ? outer->directory : NULL;

	if (!home || !caex_is_library(node->kind))
		return home;
	if (home->directory)
		list_each (struct entry, folder, &home->directory->extras)
			if (folder->type == ENTRY_LIBRARIES && folder->library_kind == node->kind)
				return folder;
	return NULL;
}

/* A draft's entries are among its directory's extras, until its node is there to list them. */
static void relist(const struct xml_node *node, struct entry *entry)
{
	if (!entry || !entry->shown)
		return;
	list_remove(&entry->parent->directory->extras, entry);
	if (!node->parent)
		list_add(&entry->parent->directory->extras, entry);
}

void face_withdraw(struct tree *tree, struct xml_node *node)
{
	struct face *face = node->view;
	struct shape shape = { 0 };

	if (!face || !face->placed)
		return;
	face->placed =
		face_home(node) == face->home && text_equal(face->name, face_name(tree, node));
	if (face->placed)
		shape = shape_of(tree, node);
	if (face->main && (!shape.has_main || face->main->type != shape.main))
		tree_hide(tree, face->main);
	if (!shape.has_directory)
		tree_hide(tree, face->directory);
	if (face->target && face->target->suffix != shape.target)
		tree_hide(tree, face->target);
	relist(node, face->main);
	relist(node, face->directory);
}

static unsigned count_shown(const struct face *face)
{
	return face ? (face->main && face->main->shown) +
			       (face->directory && face->directory->shown) +
			       (face->target && face->target->shown)
		    : 0;
}

void face_show(struct tree *tree, struct xml_node *node)
{
	struct entry *home = face_home(node);
	unsigned before = count_shown(node->view);

	if (!home || !home->directory)
		return;
	show_in(tree, node, home, false);
	if (count_shown(node->view) != before)
		tree_report_change(tree, home);
	tree_report_change(tree, ((struct face *)node->view)->main);
}
