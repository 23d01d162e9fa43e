/* Renaming and moving objects. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/place.h"

/* The new name as the object's own: that of X.logic is its interface's. */
static int fit_suffix(const struct move *move, struct name *name, struct diag *why)
{
	const struct entry *source = move->source;
	unsigned kind = source->node->kind;
	bool is_dot_d = source->form == FORM_DIRECTORY &&
			(kind == CAEX_ATTRIBUTE || kind == CAEX_INTERFACE || kind == CAEX_ROLE);

	if (name->is_members != is_dot_d)
		return refuse(why, EPERM, "name-kind",
			      is_dot_d ? "the name must end in '.d'"
				       : "the name cannot end in '.d'; write %%2E for the dot");
	if (source->type != ENTRY_TARGET)
		return 0;
	if (name->suffix != source->suffix)
		return refuse(why, EPERM, "name-kind", "the name must end in '%s'",
			      name_suffix_text(source->suffix));
	name->suffix = SUFFIX_INTERFACE;
	return 0;
}

/* A name that was cut for its length stays whole. */
static const char *new_text(const struct xml_node *node, const struct name *name)
{
	const struct face *face = node->view;

	return node->kind == CAEX_ROLE || (face && text_equal(face->stem, name->stem)) ? NULL
										       : name->text;
}

int object_relocate(struct tree *tree, struct xml_node *node, struct entry *directory,
		    struct xml_node *before, const struct name *name, struct diag *why)
{
	struct xml_node *from = node->parent;
	const char *text = new_text(node, name);
	int err = 0;

	if (from != directory->node || before)
		err = follow_move(node, directory->node, before, text, why);
	else if (text)
		err = follow_rename(node, text, why);
	if (!err && !before)
		place_among_namesakes(tree, node, directory, name);
	if (!err && from != directory->node)
		place_hold_parent(tree, from);
	if (err && !why->rule)
		why->rule = "reference-follows";
	return err;
}

/* The source takes the place of what it replaces, whose links and mirrors go with it. */
static int replace(struct editor *editor, const struct move *move, const struct name *name,
		   struct diag *why)
{
	struct xml_node *node = move->source->node, *old = move->target->node;
	struct xml_node *before = old->next == node ? node->next : old->next;

	if (old->parent && object_detach(editor, old, old, NULL, why))
		return -why->code;
	if (!node->parent)
		return refuse(why, EINVAL, "mirror-resolves",
			      "it would replace what it depends on");
	return object_relocate(editor->tree, node, move->directory,
			       move->keeps_place ? NULL : before, name, why);
}

static int check_movable(struct editor *editor, const struct move *move, struct diag *why)
{
	const struct entry *source = move->source, *target = move->target;

	if (editor_check_writable(editor, source, why))
		return -why->code;
	if (!source->node || source->node->kind == CAEX_FILE)
		return refuse(why, EPERM, "name-reserved", "'%s' cannot be renamed", source->name);
	if (target &&
	    (!target->node || target->node->kind == CAEX_FILE || target->type == ENTRY_TARGET))
		return refuse(why, EPERM, "name-reserved", "'%s' cannot be replaced by an object",
			      target->name);
	if (target && !source->node->parent)
		return refuse(why, EPERM, "draft", "a draft replaces nothing");
	if (target && target->form == FORM_FILE && face_has_members(target->node) &&
	    !xml_contains(target->node, source->node))
		return refuse(
			why, EEXIST, "name-taken",
			"what is in '%s.d' would be lost; remove that first, or copy the file",
			target->name);
	return 0;
}

static int check_name(struct editor *editor, const struct move *move, const struct name *name,
		      struct diag *why)
{
	struct xml_node *node = move->source->node;
	const struct xml_node *old = move->target ? move->target->node : NULL;

	if (editor_check_writable(editor, move->directory, why) ||
	    place_check_name(name->stem, name, why) ||
	    place_check_kind(move->directory, name, node->kind, why) ||
	    place_check_free(editor->tree, move->directory, name, old ? old : node, why))
		return -why->code;
	if (node->kind == CAEX_ROLE && !text_equal(name->text, face_name(editor->tree, node)))
		return refuse(why, EPERM, "name-reserved",
			      "a .role.d is named for its role; change the 'role' line");
	/* The kernel sees only one of an object's entries. */
	if (xml_contains(node, move->directory->node) || (old && xml_contains(old, node)))
		return refuse(why, EINVAL, "schema-valid",
			      "it cannot be moved into itself, or over what holds it");
	if (old && move->target->form == FORM_DIRECTORY && ((const struct face *)old->view)->main &&
	    ((const struct face *)old->view)->main->shown)
		return place_check_free(editor->tree, move->directory, name, node, why);
	return 0;
}

/* Only a logged change tells the tree of a new name, so a draft's is logged too. */
static int change(struct editor *editor, const struct move *move, const struct name *name,
		  struct diag *why)
{
	struct xml_node *node = move->source->node;

	if (move->target)
		return replace(editor, move, name, why);
	if (node->parent)
		return object_relocate(editor->tree, node, move->directory, NULL, name, why);
	if (document_of(node) != document_of(move->directory->node))
		return refuse(why, EPERM, "draft", "a draft stays in its document");
	if (new_text(node, name))
		edit_set_attr(node, "Name", name->text);
	return 0;
}

int editor_move(struct editor *editor, const struct move *move, struct diag *why)
{
	struct name name = *move->name;
	size_t mark = transaction_begin(editor);

	if (check_movable(editor, move, why) || fit_suffix(move, &name, why) ||
	    check_name(editor, move, &name, why) ||
	    transaction_keep(editor, mark, change(editor, move, &name, why), why))
		return -why->code;
	if (move->target) {
		face_hold(editor->tree, move->target->node, HOLD_ANY, false);
		face_drop_entry(editor->tree, move->target);
	}
	face_assign(editor->tree, move->source->node, move->directory, &name);
	return 0;
}
