/* From nodes and paths to entries, and from entries to paths. */
#include "internal.h"

enum {
	SYMLINK_HOPS = 40
};

static struct entry *shown_entry(const struct face *face)
{
	if (face && face->main && face->main->shown)
		return face->main;
	return face && face->directory && face->directory->shown ? face->directory : NULL;
}

struct entry *tree_entry_of(struct tree *tree, const struct xml_node *node)
{
	while (node && node->kind != CAEX_FILE && !node_has_face(node))
		node = node->parent;
	if (!node || shown_entry(node->view))
		return node ? shown_entry(node->view) : NULL;
	if (node->kind == CAEX_FILE)
		return parts_document_entry(tree, document_of(node));

	struct entry *outer = tree_entry_of(tree, node->parent);
	const struct face *outer_face = outer ? node->parent->view : NULL;

	if (outer_face && outer_face->directory)
		directory_open(tree, outer_face->directory);
	if (outer_face && face_home(node))
		directory_open(tree, face_home(node));
	return shown_entry(node->view) ? shown_entry(node->view) : outer;
}

static struct entry *follow(struct tree *tree, struct entry *from, const char *path, bool *missing,
			    int *hops);

static struct entry *through_symlinks(struct tree *tree, struct entry *entry, bool *missing,
				      int *hops)
{
	while (entry && entry->form == FORM_SYMLINK) {
		SCOPED(buffer) target = { 0 };
		struct diag why;

		if (++*hops > SYMLINK_HOPS)
			return NULL;
		tree_read(tree, entry, &target, &why);
		entry = follow(tree, entry->parent, buffer_string(&target), missing, hops);
	}
	return entry;
}

static struct entry *step(struct tree *tree, struct entry *from, const char *name, bool *missing)
{
	if (from->form != FORM_DIRECTORY)
		return NULL;
	if (text_equal(name, "."))
		return from;
	if (text_equal(name, ".."))
		return from->parent;

	struct entry *entry = tree_lookup(tree, from, name);

	*missing = !entry;
	return entry;
}

static struct entry *follow(struct tree *tree, struct entry *from, const char *path, bool *missing,
			    int *hops)
{
	SCOPED_STRING names = xstrdup(path);
	struct entry *entry = *path == '/' ? tree->root : from;
	char *rest;

	for (const char *name = strtok_r(names, "/", &rest); name && entry;
	     name = strtok_r(NULL, "/", &rest)) {
		entry = through_symlinks(tree, entry, missing, hops);
		entry = entry ? step(tree, entry, name, missing) : NULL;
	}
	return entry;
}

struct entry *tree_follow(struct tree *tree, struct entry *from, const char *path, bool *missing)
{
	int hops = 0;

	*missing = false;
	return follow(tree, from, path, missing, &hops);
}

struct entry *tree_find(struct tree *tree, const char *path)
{
	SCOPED_STRING whole = xasprintf("%s%s", path, text_ends_with(path, "/") ? "." : "");
	bool missing;

	return *path ? tree_follow(tree, tree->root, whole, &missing) : NULL;
}

static void add_descent(struct buffer *out, const struct entry *top, const struct entry *entry)
{
	size_t size = 0;

	for (const struct entry *step = entry; step != top; step = step->parent)
		size += strlen(step->name) + (step != entry);

	char *end = buffer_reserve(out, size) + size;

	for (const struct entry *step = entry; step != top; step = step->parent) {
		size_t length = strlen(step->name);

		if (step != entry)
			*--end = '/';
		end -= length;
		memcpy(end, step->name, length);
	}
	buffer_advance(out, size);
}

static size_t depth_of(const struct entry *entry)
{
	size_t depth = 0;

	for (; entry->parent; entry = entry->parent)
		depth++;
	return depth;
}

void entry_add_relative(struct buffer *out, const struct entry *from, const struct entry *to)
{
	const struct entry *common = to;
	size_t from_depth = depth_of(from), depth = depth_of(to), start = out->size;

	for (; depth > from_depth; depth--)
		common = common->parent;
	for (; from != common && from->parent; from_depth--) {
		buffer_puts(out, out->size > start ? "/.." : "..");
		from = from->parent;
		if (from_depth == depth) {
			common = common->parent;
			depth--;
		}
	}
	if (common == to) {
		buffer_puts(out, out->size > start ? "" : ".");
		return;
	}
	buffer_puts(out, out->size > start ? "/" : "");
	add_descent(out, common, to);
}

void entry_add_path(struct buffer *out, const struct entry *entry)
{
	const struct entry *root = entry;

	while (root->parent)
		root = root->parent;
	entry_add_relative(out, root, entry);
}

bool entry_contains(const struct entry *top, const struct entry *entry)
{
	while (entry && entry != top)
		entry = entry->parent;
	return entry;
}
