#include "amlfs/state/namesake.h"

#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/state/caller.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"

struct namesakes {
	struct map literal_stems; /* by their hashes: those whose number is part of the name */
};

struct namesakes *namesakes_new(void)
{
	return xcalloc(1, sizeof(struct namesakes));
}

void namesakes_free(struct namesakes *namesakes)
{
	map_release(&namesakes->literal_stems);
	free(namesakes);
}

static bool has_predecessor(struct session *session, struct entry *directory,
			    const struct name *name, const struct xml_node *node)
{
	SCOPED(buffer) stem = { 0 };
	enum name_suffix suffix = name->suffix == SUFFIX_LOGIC || name->suffix == SUFFIX_FILE
					  ? SUFFIX_INTERFACE
					  : name->suffix;

	name_add_stem(&stem, name->text, name->rank - 1, 0);

	const struct xml_node *before = face_find(session->tree, directory, stem.data, suffix);

	return before && before != node && text_equal(caex_name(before), name->text);
}

static void take_literally(struct session *session, struct name *name)
{
	char *text = xasprintf("%s~%u", name->text, name->rank);

	map_put_number(&session->namesakes->literal_stems, hash_string(name->stem), session);
	free(name->text);
	name->text = text;
	name->rank = 1;
}

static bool is_copying(struct session *session, struct entry *directory)
{
	return session->caller && (inode_of(session, directory)->maker == session->actor ||
				   caller_copies(session->caller));
}

/* The end of a name that was cut for its length tells of no name at all. */
static bool may_be_literal(const struct name *name)
{
	return name->rank > 1 && name->suffix != SUFFIX_ROLE && !name_stem_is_cut(name->text);
}

bool namesake_resolve(struct session *session, struct entry *directory, const struct name *typed,
		      const struct xml_node *node, struct name *meant)
{
	*meant = *typed;
	meant->stem = xstrdup(typed->stem);
	meant->text = xstrdup(typed->text);
	if (!may_be_literal(typed))
		return false;
	if (has_predecessor(session, directory, typed, node)) {
		face_note_numbered(session->tree, typed->stem);
		return false;
	}
	if (!map_get_number(&session->namesakes->literal_stems, hash_string(typed->stem))) {
		/* git writes what an earlier mount has shown, which may have had gaps. */
		if (face_was_numbered(session->tree, typed->stem) ||
		    (!node && session->caller && caller_is_git(session->caller)))
			return false;
		if (!node && is_copying(session, directory))
			return true;
	}
	take_literally(session, meant);
	return false;
}

void namesake_await(struct session *session, struct xml_node *node)
{
	list_add(&session->caller->numbered, node);
	session->caller->leaves_work = true;
}

static void settle(struct session *session, struct xml_node *node)
{
	const struct face *face = node->view;
	struct name name = { .stem = xstrdup(face->stem),
			     .text = xstrdup(face->name),
			     .rank = face->rank,
			     .suffix = face_suffix(node) };
	size_t mark = transaction_begin(&session->editor);
	struct diag why;
	int err = 0;

	if (has_predecessor(session, face->home, &name, node)) {
		face_note_numbered(session->tree, name.stem);
		name_release(&name);
		return;
	}
	take_literally(session, &name);
	if (node->parent)
		err = follow_rename(node, name.text, &why);
	else
		edit_set_attr(node, "Name", name.text);
	if (transaction_check(&session->editor, mark, err, CHECK_EDIT, &why)) {
		transaction_abort(&session->editor, mark);
		log_loss(session, face->home, name.stem, &why);
	} else {
		face_assign(session->tree, node, face->home, &name);
		transaction_accept(&session->editor, mark);
	}
	name_release(&name);
}

static int by_rank(const void *a, const void *b)
{
	const struct face *first = ((const struct xml_node *)a)->view,
			  *second = ((const struct xml_node *)b)->view;

	return (first->rank > second->rank) - (first->rank < second->rank);
}

void namesakes_settle(struct session *session)
{
	struct list *numbered = &session->caller->numbered;

	list_sort(numbered, by_rank);
	list_each (struct xml_node, node, numbered) {
		const struct face *face = node->view;

		if (face->placed && face->rank > 1 && tree_is_live(session->tree, face->home))
			settle(session, node);
	}
	list_release(numbered);
}
