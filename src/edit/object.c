/* Adding, copying and removing objects. */
#include "amlfs/caex/copy.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/instance.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/place.h"

static int check_place(struct editor *editor, struct entry *directory, const struct name *name,
		       enum caex_kind kind, struct diag *why)
{
	if (editor_check_writable(editor, directory, why) ||
	    place_check_name(name->stem, name, why) ||
	    place_check_free(editor->tree, directory, name, NULL, why) ||
	    place_check_kind(directory, name, kind, why))
		return -why->code;
	return 0;
}

int editor_add_object(struct editor *editor, const struct new_object *wanted,
		      struct xml_node **made, struct diag *why)
{
	size_t mark = transaction_begin(editor);

	if (check_place(editor, wanted->directory, wanted->name, wanted->kind, why))
		return -why->code;
	*made = place_new(editor->tree, wanted->directory, wanted->name, wanted->kind);
	face_hold(editor->tree, *made, HOLD_DIRECTORY, wanted->name->is_members);
	place_at_home(editor->tree, *made);
	return transaction_keep(editor, mark,
				wanted->class ? instance_fill(*made, wanted->class, why) : 0, why);
}

int editor_copy(struct editor *editor, const struct xml_node *original, struct entry *directory,
		const struct name *name, struct xml_node **made, struct diag *why)
{
	size_t mark = transaction_begin(editor);
	SCOPED(copying) copying = { 0 };

	if (check_place(editor, directory, name, original->kind, why))
		return -why->code;
	if (document_of(original)->version != document_of(directory->node)->version)
		return refuse(why, EPERM, "schema-valid",
			      "nothing is copied from one version of CAEX to the other");
	*made = copying_add(&copying, original, directory->node, name->text);
	face_assign(editor->tree, *made, directory, name);
	return transaction_keep(editor, mark, copying_finish(&copying, why), why);
}

static int check_unused(struct tree *tree, const struct list *users, const struct xml_node *scope,
			struct diag *why)
{
	const struct xml_node *first = NULL;
	size_t count = 0;
	SCOPED(buffer) path = { 0 };

	list_each (const struct xml_node, user, users)
		if (!xml_contains(scope, user) && !count++)
			first = user;
	if (!count)
		return 0;
	entry_add_path(&path, tree_entry_of(tree, first));
	if (count > 1)
		return refuse(why, EBUSY, "class-in-use", "the class is used by '%s' and %zu more",
			      path.data, count - 1);
	return refuse(why, EBUSY, "class-in-use", "the class is used by '%s'", path.data);
}

int object_detach(struct editor *editor, struct xml_node *node, const struct xml_node *scope,
		  struct list *users_left, struct diag *why)
{
	SCOPED(list) dependents = { 0 };
	SCOPED(list) users = { 0 };

	follow_dependents(node, &dependents, users_left ? users_left : &users);
	if (check_unused(editor->tree, &users, scope, why))
		return -why->code;
	if (editor->listener.removing)
		editor->listener.removing(editor->listener.context, node, &dependents);
	list_each (struct xml_node, dependent, &dependents)
		edit_detach(dependent);
	edit_detach(node);
	return 0;
}

int editor_remove(struct editor *editor, struct entry *entry, struct diag *why)
{
	size_t mark = transaction_begin(editor);

	if (editor_check_writable(editor, entry, why))
		return -why->code;
	if (!entry->node || !caex_is_object(entry->node->kind) || entry->type == ENTRY_TARGET)
		return refuse(why, EPERM, "name-reserved", "'%s' cannot be removed", entry->name);
	return transaction_keep(editor, mark,
				object_detach(editor, entry->node, entry->node, NULL, why), why);
}
