#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "inode.h"
#include "namesake.h"
#include "place.h"
#include "rename.h"
#include "scratch.h"
#include "transaction.h"

/* An object that only moves keeps its name, and its number is none of that. */
static void read_name(struct session *session, const struct renaming *renaming,
		      const struct xml_node *node, struct name *name)
{
	const struct face *face = node->view;
	SCOPED(name) typed;

	name_parse(&typed, renaming->name);
	if (face && face->rank > 1 && text_equal(face->stem, typed.stem))
		name_parse(name, renaming->name);
	else
		namesake_resolve(session, renaming->directory, &typed, node, name);
}

/* The new name as the object's own: that of X.logic is its interface's. */
static int parse_name(struct session *session, const struct renaming *renaming, struct name *name,
		      struct diag *why)
{
	const struct entry *source = renaming->source;
	unsigned kind = source->node->kind;
	bool is_dot_d = source->form == FORM_DIRECTORY &&
			(kind == CAEX_ATTRIBUTE || kind == CAEX_INTERFACE || kind == CAEX_ROLE);

	read_name(session, renaming, source->node, name);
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

static int relocate(struct session *session, struct xml_node *node, struct entry *directory,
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
		place_among_namesakes(session, node, directory, name);
	if (!err && from != directory->node)
		removal_hold_parent(session, from);
	if (err && !why->rule)
		why->rule = "reference-follows";
	return err;
}

/* The source takes the place of what it replaces, whose links and mirrors go with it. */
static int replace(struct session *session, const struct renaming *renaming,
		   const struct name *name, struct diag *why)
{
	struct xml_node *node = renaming->source->node, *old = renaming->target->node;
	struct xml_node *before = old->next == node ? node->next : old->next;

	if (old->parent && removal_change(session, old, old, why))
		return -why->code;
	if (!node->parent)
		return refuse(why, EINVAL, "mirror-resolves",
			      "it would replace what it depends on");
	return relocate(session, node, renaming->directory, renaming->keeps_place ? NULL : before,
			name, why);
}

static int check_movable(struct session *session, const struct renaming *renaming, struct diag *why)
{
	const struct entry *source = renaming->source, *target = renaming->target;

	if (entry_check_writable(session, source, why))
		return -why->code;
	if (!source->node || source->node->kind == CAEX_FILE)
		return refuse(why, EPERM, "name-reserved", "'%s' cannot be renamed", source->name);
	if (target && !scratch_of(target) &&
	    (!target->node || target->node->kind == CAEX_FILE || target->type == ENTRY_TARGET))
		return refuse(why, EPERM, "name-reserved", "'%s' cannot be replaced by an object",
			      target->name);
	if (target && target->node && !source->node->parent)
		return refuse(why, EPERM, "draft", "a draft replaces nothing");
	if (target && target->node && target->form == FORM_FILE && face_has_members(target->node) &&
	    !xml_contains(target->node, source->node))
		return refuse(
			why, EEXIST, "name-taken",
			"what is in '%s.d' would be lost; remove that first, or copy the file",
			target->name);
	return 0;
}

static int check_name(struct session *session, const struct renaming *renaming,
		      const struct name *name, struct diag *why)
{
	struct xml_node *node = renaming->source->node;
	const struct xml_node *old = renaming->target ? renaming->target->node : NULL;

	if (place_check(session, renaming->directory, renaming->name, name, why) ||
	    place_check_kind(renaming->directory, name, node->kind, why) ||
	    place_check_free(session, renaming->directory, name, old ? old : node, why))
		return -why->code;
	if (node->kind == CAEX_ROLE && !text_equal(name->text, face_name(session->tree, node)))
		return refuse(why, EPERM, "name-reserved",
			      "a .role.d is named for its role; change the 'role' line");
	/* The kernel sees only one of an object's entries. */
	if (xml_contains(node, renaming->directory->node) || (old && xml_contains(old, node)))
		return refuse(why, EINVAL, "schema-valid",
			      "it cannot be moved into itself, or over what holds it");
	if (old && renaming->target->form == FORM_DIRECTORY &&
	    ((const struct face *)old->view)->main && ((const struct face *)old->view)->main->shown)
		return place_check_free(session, renaming->directory, name, node, why);
	return 0;
}

/* Only a logged change tells the tree of a new name, so a draft's is logged too. */
static int change(struct session *session, const struct renaming *renaming, const struct name *name,
		  struct diag *why)
{
	struct xml_node *node = renaming->source->node;

	if (renaming->target && renaming->target->node)
		return replace(session, renaming, name, why);
	if (node->parent)
		return relocate(session, node, renaming->directory, NULL, name, why);
	if (document_of(node) != document_of(renaming->directory->node))
		return refuse(why, EPERM, "draft", "a draft stays in its document");
	if (new_text(node, name))
		edit_set_attr(node, "Name", name->text);
	return 0;
}

static void vacate_target(struct session *session, struct entry *target)
{
	if (target && scratch_of(target)) {
		scratch_remove(session, scratch_of(target));
	} else if (target) {
		face_hold(session->tree, target->node, HOLD_ANY, false);
		face_drop_entry(session->tree, target);
	}
}

int rename_object(struct session *session, const struct renaming *renaming, struct diag *why)
{
	SCOPED(name) name = { 0 };

	if (check_movable(session, renaming, why) || parse_name(session, renaming, &name, why) ||
	    check_name(session, renaming, &name, why))
		return -why->code;

	size_t mark = transaction_begin(session);
	struct xml_node *node = renaming->source->node;
	struct entry *main = face_of(session->tree, node)->main;

	if (transaction_check(session, mark, change(session, renaming, &name, why), CHECK_EDIT,
			      why)) {
		transaction_abort(session, mark);
		return -why->code;
	}
	vacate_target(session, renaming->target);
	/* The kernel may still have the owner's old name, and must find it stale. */
	if (main && main != renaming->source && inode_of(session, main)->name_is_cached)
		face_drop_entry(session->tree, main);
	face_assign(session->tree, node, renaming->directory, &name);
	transaction_accept(session, mark);
	return 0;
}

int rename_restore(struct session *session, const struct renaming *renaming,
		   const struct removal *removal, struct diag *why)
{
	struct xml_node *node = removal->node;
	SCOPED(name) name;
	struct diag unfit;

	read_name(session, renaming, node, &name);
	/* Under a name of another kind, only its content counts. */
	if (name.is_members ||
	    place_check(session, renaming->directory, renaming->name, &name, &unfit) ||
	    place_check_kind(renaming->directory, &name, node->kind, &unfit) ||
	    place_check_free(session, renaming->directory, &name, NULL, &unfit))
		return 0;

	size_t mark = transaction_begin(session);

	removal_reverse(session, removal);

	size_t restored = transaction_begin(session);

	if (transaction_check(session, restored,
			      relocate(session, node, renaming->directory, NULL, &name, why),
			      CHECK_EDIT, why)) {
		transaction_abort(session, mark);
		return -why->code;
	}
	face_assign(session->tree, node, renaming->directory, &name);
	transaction_accept(session, mark);
	return 0;
}
