/* rename(2) of an object. */
#include "amlfs/edit/edits.h"
#include "amlfs/edit/place.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/namesake.h"
#include "amlfs/state/new_entry.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "rename.h"

/* An object that only moves keeps its name, and its number is none of that. */
static void read_name(struct session *session, const struct renaming *renaming,
		      const struct xml_node *node, struct name *name)
{
	const struct face *face = node ? node->view : NULL;
	SCOPED(name) typed;

	name_parse(&typed, renaming->name);
	if (!node || (face && face->rank > 1 && text_equal(face->stem, typed.stem)))
		name_parse(name, renaming->name);
	else
		namesake_resolve(session, renaming->directory, &typed, node, name);
}

int rename_object(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source, *target = renaming->target;
	struct entry *main = source->node ? face_of(session->tree, source->node)->main : NULL;
	size_t mark = transaction_begin(&session->editor);
	SCOPED(name) name;

	read_name(session, renaming, source->node, &name);

	struct move move = { source, renaming->directory, &name,
			     target && !scratch_of(target) ? target : NULL, renaming->keeps_place };

	if (entry_check_writable(session, source, why) ||
	    (source->node &&
	     new_entry_check(session, renaming->directory, renaming->name, &name, why)) ||
	    editor_move(&session->editor, &move, why))
		return -why->code;
	scratch_remove_entry(session, target);
	/* The kernel may still have the owner's old name, and must find it stale. */
	if (main && main != source && inode_of(session, main)->name_is_cached)
		face_drop_entry(session->tree, main);
	transaction_accept(&session->editor, mark);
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
	    new_entry_check(session, renaming->directory, renaming->name, &name, &unfit) ||
	    place_check_kind(renaming->directory, &name, node->kind, &unfit) ||
	    place_check_free(session->tree, renaming->directory, &name, NULL, &unfit))
		return 0;

	size_t mark = transaction_begin(&session->editor);

	removal_reverse(session, removal);

	size_t restored = transaction_begin(&session->editor);

	if (transaction_check(
		    &session->editor, restored,
		    object_relocate(session->tree, node, renaming->directory, NULL, &name, why),
		    CHECK_EDIT, why)) {
		transaction_abort(&session->editor, mark);
		return -why->code;
	}
	face_assign(session->tree, node, renaming->directory, &name);
	transaction_accept(&session->editor, mark);
	return 0;
}
