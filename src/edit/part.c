#include "amlfs/edit/part.h"

#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/follow.h"
#include "amlfs/store/part_name.h"
#include "amlfs/tree/parts.h"

static struct store *store_of(const struct editor *editor)
{
	return editor->tree->project->store;
}

int part_check_path(struct editor *editor, const char *path, bool is_folder, const char *except,
		    struct diag *why)
{
	const char *fault = part_name_fault(path);

	if (fault)
		return refuse(why, EINVAL, "part-name", "%s", fault);
	if (!store_may_clash(store_of(editor), path, is_folder))
		return 0;
	list_each (const struct part, part, store_parts(store_of(editor))) {
		bool is_exempt = (except && parts_path_below(except, part->path)) ||
				 (!is_folder && text_equal(path, part->path));
		size_t length = is_exempt ? 0 : part_name_clash(path, is_folder, part->path);

		if (length)
			return refuse(
				why, EEXIST, "name-taken",
				"the container has '%.*s', and letter case does not count there",
				(int)length, part->path);
	}
	return 0;
}

bool part_is_document(struct tree *tree, struct part *part)
{
	const struct document *document = part->user;

	return (document && document->version) || logic_shelf_model(&tree->shelf, part);
}

static void find_references(struct editor *editor, struct file_references *found)
{
	list_each (struct part, part, store_parts(store_of(editor)))
		if (part_is_document(editor->tree, part))
			file_references_find(found, part->user);
	if (store_is_container(store_of(editor)))
		return;
	list_each (struct document, document, &editor->tree->project->loaded)
		if (document->part && document->xml && !document->is_dismissed &&
		    !document->part->is_absent)
			file_references_find(found, document);
}

int editor_put_part(struct editor *editor, const char *path, const struct buffer *content,
		    struct part **made, struct diag *why)
{
	struct part_marks marks;

	if (part_check_path(editor, path, false, path, why) ||
	    transaction_begin_parts(editor, &marks, why))
		return -why->code;

	int err = store_put(store_of(editor), path, content, made, why);

	/* In a folder, only an alias makes a document a part of the project. */
	if (!err && store_is_container(store_of(editor)))
		project_load_if_caex(editor->tree->project, *made);
	err = transaction_commit_parts(editor, marks, err, why);
	if (!err)
		parts_release_folders(editor->tree, path);
	return err;
}

static int refuse_in_use(struct editor *editor, const struct file_reference *reference,
			 struct diag *why)
{
	const struct entry *user =
		reference->from->version ? tree_entry_of(editor->tree, reference->node) : NULL;
	SCOPED(buffer) path = { 0 };

	if (user && user->parent)
		entry_add_path(&path, user);
	else
		buffer_printf(&path, "%s:%u", reference->from->part->path,
			      xml_line(reference->node));
	return refuse(why, EBUSY, "part-in-use", "the part is referred to by '%s'", path.data);
}

/* Classes are found in any of a container's documents, with or without an alias. */
static int check_content_unused(struct editor *editor, const struct document *document,
				struct diag *why)
{
	SCOPED(list) referrers = { 0 };
	SCOPED(list) users = { 0 };

	if (!document || !document->version)
		return 0;
	follow_dependents(document->xml->root, &referrers, &users);
	list_each (const struct xml_node, user, &users)
		list_add(&referrers, user);
	list_each (struct xml_node, node, &referrers)
		if (document_of(node) != document)
			return refuse_in_use(
				editor,
				&(struct file_reference){ .node = node, .from = document_of(node) },
				why);
	return 0;
}

static int check_unused(struct editor *editor, const struct part *part, struct diag *why)
{
	SCOPED(file_references) references = { 0 };

	find_references(editor, &references);
	list_each (const struct file_reference, reference, &references.all)
		if (part_is_within(reference->target, part) &&
		    (reference->from->part != part ||
		     reference->from == editor->tree->project->root))
			return refuse_in_use(editor, reference, why);
	return check_content_unused(editor, part->user, why);
}

bool part_is_in_use(struct editor *editor, const struct part *part)
{
	struct diag why;

	return check_unused(editor, part, &why);
}

int editor_remove_part(struct editor *editor, struct part *part, struct diag *why)
{
	struct part_marks marks;

	if (part->container)
		return refuse(why, EROFS, "read-only",
			      "'%s' lies in a container that an alias names", part->path);
	if (part->outside || part->obstacle)
		return refuse(why, EROFS, "read-only", "'%s' cannot be removed: %s", part->path,
			      text_or(part->obstacle, "it lies outside the project's folder"));
	if (check_unused(editor, part, why) || transaction_begin_parts(editor, &marks, why))
		return -why->code;
	store_place(store_of(editor), part, NULL);
	return transaction_commit_parts(editor, marks, 0, why);
}

int editor_restore_parts(struct editor *editor, const struct list *parts, struct diag *why)
{
	struct store *store = store_of(editor);
	struct part_marks marks;
	struct diag clash;

	if (transaction_begin_parts(editor, &marks, why))
		return -why->code;
	for (size_t i = parts->count; i-- > 0;) {
		struct part *part = parts->items[i];

		if (part->is_absent && !store_part_at(store, part->path) &&
		    !part_check_path(editor, part->path, false, NULL, &clash))
			store_place(store, part, part->path);
	}
	return transaction_commit_parts(editor, marks, 0, why);
}

static int move_one(struct editor *editor, struct part *part, const char *path, struct diag *why)
{
	struct part *old = store_part_at(store_of(editor), path);

	if (old && part_is_document(editor->tree, old))
		return refuse(why, EROFS, "read-only", "the document '%s' cannot be replaced",
			      path);
	if (part_check_path(editor, path, false, part->path, why))
		return -why->code;
	if (old)
		store_place(store_of(editor), old, NULL);
	store_place(store_of(editor), part, path);
	return 0;
}

int editor_move_parts(struct editor *editor, const char *from, const char *to, struct diag *why)
{
	SCOPED(file_references) references = { 0 };
	SCOPED(list) parts = { 0 };
	SCOPED(map) moved = { 0 };
	struct part_marks marks;
	int err = 0;

	if (store_part_at(store_of(editor), from))
		list_add(&parts, store_part_at(store_of(editor), from));
	else
		parts_list_below(editor->tree, from, &parts);
	if (!parts.count || transaction_begin_parts(editor, &marks, why))
		return parts.count ? -why->code : 0;
	find_references(editor, &references);
	/* All leave first, so that a folder can change its case alone. */
	list_each (struct part, part, &parts)
		store_place(store_of(editor), part, NULL);
	list_each (struct part, part, &parts) {
		SCOPED_STRING path = xasprintf("%s%s", to, part->path + strlen(from));

		err = err ? err : move_one(editor, part, path, why);
		map_put_pointer(&moved, part, part->path);
	}
	if (!err)
		file_references_follow(&references, &moved);
	return transaction_commit_parts(editor, marks, err, why);
}
