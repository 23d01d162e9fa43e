/* Adding, copying and removing objects. */
#include "amlfs/caex/copy.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/instance.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/link.h"
#include "amlfs/edit/place.h"
#include "copy_steps.h"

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

static int check_copy(struct editor *editor, const struct copy_plan *plan, struct diag *why)
{
	const struct xml_node *original = plan->original, *parent = plan->directory->node;

	if (check_place(editor, plan->directory, plan->name, original->kind, why))
		return -why->code;
	if (document_of(original)->version != document_of(parent)->version)
		return refuse(why, EPERM, "schema-valid",
			      "nothing is copied from one version of CAEX to the other");
	if (xml_contains(original, parent))
		return diag_fail(why, EINVAL, "an object cannot be copied into itself");
	if (!caex_is_object(original->kind) &&
	    !text_equal(plan->name->text, face_name(editor->tree, original)))
		return refuse(why, EPERM, "name-kind", "a role is named after its class, '%s'",
			      face_name(editor->tree, original));
	return 0;
}

static void add_copies(struct copying *copying, const struct copy_plan *plan,
		       const struct list *objects, struct list *copies)
{
	const char *name = caex_is_object(plan->original->kind) ? plan->name->text : NULL;

	list_add(copies, copying_add(copying, plan->original, plan->directory->node, name));
	list_each (const struct xml_node, object, objects)
		if (object != plan->original)
			list_add(copies, copying_add(copying, object, object->parent, NULL));
}

/* The new link has the name that the replacements make, if that is free, or else the next one. */
static int repeat_link(struct linker *linker, const struct copying *copying,
		       const struct xml_node *link, const struct list *replacements,
		       struct diag *why)
{
	SCOPED_STRING name = copy_replaced(caex_name(link), replacements);
	struct new_link wanted = { .a = copying_result(copying, reference_target(link, SLOT_A)),
				   .b = copying_result(copying, reference_target(link, SLOT_B)),
				   .like = link };

	if (*name && !text_equal(name, caex_name(link)))
		wanted.name = name;

	int err = link_add(linker, &wanted, NULL, why);

	wanted.name = NULL;
	return err == -EEXIST ? link_add(linker, &wanted, NULL, why) : err;
}

static int repeat_links(const struct copying *copying, const struct copy_plan *plan,
			const struct list *links, struct diag *why)
{
	SCOPED(linker) linker = { 0 };

	list_each (const struct xml_node, link, links)
		if (repeat_link(&linker, copying, link, &plan->replacements, why))
			return -why->code;
	return 0;
}

/* References are spelled last, since some of them hold names. */
static int adapt_copies(struct copying *copying, const struct copy_plan *plan,
			const struct list *copies, struct diag *why)
{
	copy_rewrite_values(copies, &plan->replacements);
	if (copy_rewrite_names(copies, &plan->replacements, why) ||
	    (plan->address_offset && copy_move_addresses(copies, plan->address_offset, why)) ||
	    copying_finish(copying, why))
		return -why->code;
	if (plan->follow)
		copying_renew_ref_ids(copying, copies);
	return 0;
}

int editor_copy_as_planned(struct editor *editor, const struct copy_plan *plan,
			   struct xml_node **made, struct diag *why)
{
	size_t mark = transaction_begin(editor);
	SCOPED(copying) copying = { 0 };
	SCOPED(copy_extent) extent = { 0 };
	SCOPED(list) copies = { 0 };

	if (check_copy(editor, plan, why))
		return -why->code;
	copy_extent_find(&extent, plan);
	add_copies(&copying, plan, &extent.objects, &copies);
	*made = copies.items[0];
	place_among_namesakes(editor->tree, *made, plan->directory, plan->name);
	face_assign(editor->tree, *made, plan->directory, plan->name);

	int err = adapt_copies(&copying, plan, &copies, why);

	if (!err)
		err = repeat_links(&copying, plan, &extent.links, why);
	return transaction_keep(editor, mark, err, why);
}

int editor_copy(struct editor *editor, const struct xml_node *original, struct entry *directory,
		const struct name *name, struct xml_node **made, struct diag *why)
{
	struct copy_plan plan = { .original = original, .directory = directory, .name = name };

	return editor_copy_as_planned(editor, &plan, made, why);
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
