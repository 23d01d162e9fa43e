#include "part_edit.h"

#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/follow.h"
#include "amlfs/store/part_name.h"
#include "amlfs/tree/parts.h"
#include "transaction.h"

static struct store *store_of(const struct session *session)
{
	return session->tree->project->store;
}

int part_check_path(struct session *session, const char *path, bool is_folder, const char *except,
		    struct diag *why)
{
	const char *fault = part_name_fault(path);

	if (fault)
		return refuse(why, EINVAL, "part-name", "%s", fault);
	list_each (const struct part, part, store_parts(store_of(session))) {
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

static void find_references(struct session *session, struct file_references *found)
{
	list_each (struct part, part, store_parts(store_of(session)))
		if (part_is_document(session->tree, part))
			file_references_find(found, part->user);
}

int part_put(struct session *session, const char *path, const struct buffer *content,
	     struct part **made, struct diag *why)
{
	struct part_marks marks;

	if (part_check_path(session, path, false, path, why) ||
	    transaction_begin_parts(session, &marks, why))
		return -why->code;

	int err = store_put(store_of(session), path, content, made, why);

	if (!err)
		project_load_if_caex(session->tree->project, *made);
	err = transaction_commit_parts(session, marks, err, why);
	if (!err)
		parts_release_folders(session->tree, path);
	return err;
}

static int refuse_in_use(struct session *session, const struct file_reference *reference,
			 struct diag *why)
{
	const struct entry *user =
		reference->from->version ? tree_entry_of(session->tree, reference->node) : NULL;
	SCOPED(buffer) path = { 0 };

	if (user && user->parent)
		entry_add_path(&path, user);
	else
		buffer_printf(&path, "%s:%u", reference->from->part->path,
			      xml_line(reference->node));
	return refuse(why, EBUSY, "part-in-use", "the part is referred to by '%s'", path.data);
}

/* Classes are found in any of a container's documents, with or without an alias. */
static int check_content_unused(struct session *session, const struct document *document,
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
				session,
				&(struct file_reference){ .node = node, .from = document_of(node) },
				why);
	return 0;
}

static int check_unused(struct session *session, const struct part *part, struct diag *why)
{
	SCOPED(file_references) references = { 0 };

	find_references(session, &references);
	list_each (const struct file_reference, reference, &references.all)
		if (reference->target == part && (reference->from->part != part ||
						  reference->from == session->tree->project->root))
			return refuse_in_use(session, reference, why);
	return check_content_unused(session, part->user, why);
}

bool part_is_in_use(struct session *session, const struct part *part)
{
	struct diag why;

	return check_unused(session, part, &why);
}

int part_remove(struct session *session, struct part *part, struct diag *why)
{
	struct part_marks marks;

	if (check_unused(session, part, why) || transaction_begin_parts(session, &marks, why))
		return -why->code;
	store_place(store_of(session), part, NULL);
	return transaction_commit_parts(session, marks, 0, why);
}

int parts_restore(struct session *session, const struct list *parts, struct diag *why)
{
	struct store *store = store_of(session);
	struct part_marks marks;
	struct diag clash;

	if (transaction_begin_parts(session, &marks, why))
		return -why->code;
	for (size_t i = parts->count; i-- > 0;) {
		struct part *part = parts->items[i];

		if (part->is_absent && !store_part_at(store, part->path) &&
		    !part_check_path(session, part->path, false, NULL, &clash))
			store_place(store, part, part->path);
	}
	return transaction_commit_parts(session, marks, 0, why);
}

static int move_one(struct session *session, struct part *part, const char *path, struct diag *why)
{
	struct part *old = store_part_at(store_of(session), path);

	if (old && part_is_document(session->tree, old))
		return refuse(why, EROFS, "read-only", "the document '%s' cannot be replaced",
			      path);
	if (part_check_path(session, path, false, part->path, why))
		return -why->code;
	if (old)
		store_place(store_of(session), old, NULL);
	store_place(store_of(session), part, path);
	return 0;
}

static void follow_references(const struct file_references *references, const struct map *moved)
{
	list_each (const struct file_reference, reference, &references->all) {
		const struct part *from = reference->from->part, *to = reference->target;

		if (to && (map_get_pointer(moved, from) || map_get_pointer(moved, to)) &&
		    !part_name_is_meant(reference->text, from->path, to->path))
			file_reference_point(reference, from->path, to->path);
	}
}

int parts_move(struct session *session, const char *from, const char *to, struct diag *why)
{
	SCOPED(file_references) references = { 0 };
	SCOPED(list) parts = { 0 };
	SCOPED(map) moved = { 0 };
	struct part_marks marks;
	int err = 0;

	if (store_part_at(store_of(session), from))
		list_add(&parts, store_part_at(store_of(session), from));
	else
		parts_list_below(session->tree, from, &parts);
	if (!parts.count || transaction_begin_parts(session, &marks, why))
		return parts.count ? -why->code : 0;
	find_references(session, &references);
	/* All leave first, so that a folder can change its case alone. */
	list_each (struct part, part, &parts)
		store_place(store_of(session), part, NULL);
	list_each (struct part, part, &parts) {
		SCOPED_STRING path = xasprintf("%s%s", to, part->path + strlen(from));

		err = err ? err : move_one(session, part, path, why);
		map_add_pointer(&moved, part);
	}
	if (!err)
		follow_references(&references, &moved);
	return transaction_commit_parts(session, marks, err, why);
}
