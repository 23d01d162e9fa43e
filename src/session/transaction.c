#include "transaction.h"

#include "amlfs/base/limits.h"
#include "amlfs/tree/parts.h"
#include "amlfs/tree/stamp.h"
#include "amlfs/xml/write.h"
#include "draft.h"
#include "inode.h"
#include "orphan.h"
#include "saver.h"

size_t transaction_begin(struct session *session)
{
	return log_of(session)->count;
}

static void add_document(struct list *documents, const struct xml_node *node)
{
	const struct xml_doc *xml = node ? xml_document(node) : NULL;

	if (xml && !list_has(documents, xml->user))
		list_add(documents, xml->user);
}

static void find_documents(const struct xml_log *log, size_t mark, struct list *documents)
{
	for (size_t i = mark; i < log->count; i++) {
		add_document(documents, log->changes[i].node);
		add_document(documents, log->changes[i].parent);
	}
}

/* A document that could not be read again must never be saved. */
static int check_storable(const struct xml_node *top, struct diag *why)
{
	const struct xml_doc *xml = xml_document(top);

	for (const struct xml_node *node = xml ? top : NULL; node; node = xml_walk(node, top)) {
		bool has_names = !xml->encoding || xml_can_encode(xml, node->name->qualified);

		if (xml->encoding)
			xml_each_attr (name, node->attrs)
				has_names = has_names && xml_can_encode(xml, name);
		if (!has_names)
			return refuse(why, EINVAL, "xml-text",
				      "the document's encoding, %s, cannot spell the names in <%s>",
				      xml->encoding, node->name->qualified);
		if (!node->first && xml_depth(node) >= LIMIT_DEPTH)
			return refuse(why, EFBIG, "size-limit",
				      "elements would nest deeper than %d", LIMIT_DEPTH);
	}
	return 0;
}

static int check_writable(struct session *session, size_t mark, struct diag *why)
{
	SCOPED(list) documents = { 0 };

	find_documents(log_of(session), mark, &documents);
	list_each (const struct document, document, &documents) {
		const char *reason = document_read_only_reason(document);

		if (reason)
			return refuse(why, EROFS, "read-only", "'%s' would have to change, but %s",
				      document->part ? document->part->path : "a standard class",
				      reason);
	}
	return 0;
}

int transaction_check(struct session *session, size_t mark, int err, enum check_mode mode,
		      struct diag *why)
{
	if (err || check_writable(session, mark, why))
		return err ? err : -why->code;
	for (size_t i = mark; i < log_of(session)->count; i++)
		if (log_of(session)->changes[i].type == XML_CHANGE_PLACE &&
		    check_storable(log_of(session)->changes[i].node, why))
			return -why->code;
	err = check_edit(session->tree->project, mark, mode, why);
	return err || log_of(session)->count == mark ? err : saver_check_room(session, mark, why);
}

static void stamp(struct session *session, size_t mark)
{
	SCOPED(list) documents = { 0 };

	find_documents(log_of(session), mark, &documents);
	list_each (const struct document, document, &documents)
		if (document->version)
			stamp_document(session->tree, document);
}

static bool changes_aliases(const struct xml_log *log, size_t mark)
{
	for (size_t i = mark; i < log->count; i++)
		if (log->changes[i].node->kind == CAEX_EXTERNAL_REFERENCE)
			return true;
	return false;
}

static void note_change(struct session *session)
{
	session->epoch++;
	inodes_note_time(session);

	drafts_note_edit(session);
}

void transaction_accept(struct session *session, size_t mark)
{
	if (log_of(session)->count > mark) {
		if (changes_aliases(log_of(session), mark))
			project_load_references(session->tree->project);
		orphans_return(session, mark);
		if (session->options.stamp)
			stamp(session, mark);
		undo_note_step(session, mark, store_layout_mark(session->tree->project->store));
		saver_note_edit(session, mark);
		note_change(session);
	}
	tree_sync(session->tree);
}

void transaction_abort(struct session *session, size_t mark)
{
	xml_log_rollback(log_of(session), mark);
	tree_sync(session->tree);
}

int transaction_commit(struct session *session, size_t mark, int err, struct diag *why)
{
	err = transaction_check(session, mark, err, CHECK_EDIT, why);
	if (err)
		transaction_abort(session, mark);
	else
		transaction_accept(session, mark);
	return err;
}

void transaction_retract(struct session *session, size_t mark)
{
	if (log_of(session)->count == mark)
		return;
	bool had_aliases = changes_aliases(log_of(session), mark);

	saver_roll_back(session, mark);
	if (had_aliases)
		project_load_references(session->tree->project);
	undo_forget_from(session, mark);
	note_change(session);
	tree_sync(session->tree);
}

int transaction_begin_parts(struct session *session, struct part_marks *marks, struct diag *why)
{
	*marks = (struct part_marks){ transaction_begin(session),
				      store_layout_mark(session->tree->project->store) };
	return saver_make_way(session, why);
}

static void follow_parts(struct session *session)
{
	parts_note_change(session->tree);
	tree_sync(session->tree);
}

static void note_saved_parts(struct session *session)
{
	saver_note_parts(session);
	saver_note_saved(session);
	note_change(session);
	follow_parts(session);
}

int transaction_commit_parts(struct session *session, struct part_marks marks, int err,
			     struct diag *why)
{
	struct store *store = session->tree->project->store;

	parts_note_change(session->tree);
	/* References only follow here, so they bring no fault that was not there. */
	if (!err)
		err = check_writable(session, marks.log, why);
	if (!err && session->options.stamp)
		stamp(session, marks.log);
	if (!err)
		err = saver_save_parts(session, why);
	if (!err) {
		undo_note_step(session, marks.log, marks.layout);
		note_saved_parts(session);
		return 0;
	}
	if (err == -EFBIG)
		why->rule = "size-limit";
	xml_log_rollback(log_of(session), marks.log);
	store_layout_suspend(store, marks.layout);
	store_layout_forget(store, marks.layout);
	follow_parts(session);
	return err;
}

int transaction_retract_parts(struct session *session, struct part_marks marks, struct diag *why)
{
	struct store *store = session->tree->project->store;

	if (saver_make_way(session, why))
		return -why->code;
	xml_log_suspend(log_of(session), marks.log);
	store_layout_suspend(store, marks.layout);

	int err = saver_save_parts(session, why);

	xml_log_resume(log_of(session), marks.log);
	if (err) {
		store_layout_resume(store, marks.layout);
		return err;
	}
	store_layout_forget(store, marks.layout);
	xml_log_rollback(log_of(session), marks.log);
	note_saved_parts(session);
	return 0;
}
