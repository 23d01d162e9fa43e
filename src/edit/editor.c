#include "amlfs/edit/editor.h"

#include "amlfs/base/limits.h"
#include "amlfs/edit/place.h"
#include "amlfs/tree/parts.h"
#include "amlfs/tree/stamp.h"
#include "amlfs/xml/write.h"

static struct xml_log *log_of(const struct editor *editor)
{
	return &editor->tree->project->log;
}

size_t transaction_begin(const struct editor *editor)
{
	return log_of(editor)->count;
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

static int check_writable(struct editor *editor, size_t mark, struct diag *why)
{
	SCOPED(list) documents = { 0 };

	find_documents(log_of(editor), mark, &documents);
	list_each (const struct document, document, &documents) {
		const char *reason = document_read_only_reason(document);

		if (reason)
			return refuse(why, EROFS, "read-only", "'%s' would have to change, but %s",
				      document->part ? document->part->path : "a standard class",
				      reason);
	}
	return 0;
}

int transaction_check(struct editor *editor, size_t mark, int err, enum check_mode mode,
		      struct diag *why)
{
	if (err || check_writable(editor, mark, why))
		return err ? err : -why->code;
	for (size_t i = mark; i < log_of(editor)->count; i++)
		if (log_of(editor)->changes[i].type == XML_CHANGE_PLACE &&
		    check_storable(log_of(editor)->changes[i].node, why))
			return -why->code;
	err = check_edit(editor->tree->project, mark, mode, why);
	if (err || log_of(editor)->count == mark || !editor->listener.check)
		return err;

	bool has_followed = logic_shelf_has_followed(&editor->tree->shelf);

	err = editor->listener.check(editor->listener.context, mark, why);
	if (has_followed)
		logic_shelf_confirm(&editor->tree->shelf);
	return err;
}

static void stamp(struct editor *editor, size_t mark)
{
	SCOPED(list) documents = { 0 };

	find_documents(log_of(editor), mark, &documents);
	list_each (const struct document, document, &documents)
		if (document->version)
			stamp_document(editor->tree, document);
		else
			stamp_logic_document(editor->tree, document);
}

static bool changes_aliases(const struct xml_log *log, size_t mark)
{
	for (size_t i = mark; i < log->count; i++)
		if (log->changes[i].node->kind == CAEX_EXTERNAL_REFERENCE)
			return true;
	return false;
}

/* This is left until a draft stands, since it may be tried many times. */
static void order_drafts(const struct xml_log *log, size_t mark)
{
	for (size_t i = mark, end = log->count; i < end; i++) {
		struct xml_change change = log->changes[i];
		const struct face *face = change.node->view;

		if (change.type == XML_CHANGE_PLACE && !change.parent && change.node->parent &&
		    face && face->holds & DRAFT_FILE)
			place_as_written(change.node);
	}
}

void transaction_accept(struct editor *editor, size_t mark)
{
	if (log_of(editor)->count > mark) {
		bool has_followed = logic_shelf_has_followed(&editor->tree->shelf);

		order_drafts(log_of(editor), mark);
		if (changes_aliases(log_of(editor), mark))
			project_load_references(editor->tree->project);
		if (editor->listener.extend)
			editor->listener.extend(editor->listener.context, mark);
		if (editor->stamp)
			stamp(editor, mark);
		if (editor->listener.accepted)
			editor->listener.accepted(editor->listener.context, mark);
		if (has_followed)
			logic_shelf_confirm(&editor->tree->shelf);
	}
	tree_sync(editor->tree);
}

void transaction_abort(struct editor *editor, size_t mark)
{
	logic_shelf_roll_back(&editor->tree->shelf, mark);
	tree_sync(editor->tree);
}

int transaction_keep(struct editor *editor, size_t mark, int err, struct diag *why)
{
	err = transaction_check(editor, mark, err, CHECK_EDIT, why);
	if (err)
		transaction_abort(editor, mark);
	return err;
}

int transaction_commit(struct editor *editor, size_t mark, int err, struct diag *why)
{
	err = transaction_keep(editor, mark, err, why);
	if (!err)
		transaction_accept(editor, mark);
	return err;
}

void transaction_retract(struct editor *editor, size_t mark)
{
	if (log_of(editor)->count == mark)
		return;
	bool had_aliases = changes_aliases(log_of(editor), mark);

	if (editor->listener.retract)
		editor->listener.retract(editor->listener.context, mark);
	else
		xml_log_rollback(log_of(editor), mark);
	if (had_aliases)
		project_load_references(editor->tree->project);
	tree_sync(editor->tree);
}

static int before_parts(const struct editor *editor, struct diag *why)
{
	const struct editor_listener *listener = &editor->listener;

	return listener->before_parts ? listener->before_parts(listener->context, why) : 0;
}

static int save_parts(const struct editor *editor, struct diag *why)
{
	const struct editor_listener *listener = &editor->listener;

	return listener->save_parts ? listener->save_parts(listener->context, why) : 0;
}

int transaction_begin_parts(struct editor *editor, struct part_marks *marks, struct diag *why)
{
	*marks = (struct part_marks){ transaction_begin(editor),
				      store_layout_mark(editor->tree->project->store) };
	return before_parts(editor, why);
}

static void follow_parts(struct editor *editor)
{
	parts_note_change(editor->tree);
	tree_sync(editor->tree);
}

static void note_saved_parts(struct editor *editor, const struct part_marks *marks)
{
	if (editor->listener.parts_changed)
		editor->listener.parts_changed(editor->listener.context, marks);
	follow_parts(editor);
}

int transaction_commit_parts(struct editor *editor, struct part_marks marks, int err,
			     struct diag *why)
{
	struct store *store = editor->tree->project->store;

	parts_note_change(editor->tree);
	/* References only follow here, so they bring no fault that was not there. */
	if (!err)
		err = check_writable(editor, marks.log, why);
	if (!err && editor->stamp)
		stamp(editor, marks.log);
	if (!err)
		err = save_parts(editor, why);
	if (!err) {
		note_saved_parts(editor, &marks);
		return 0;
	}
	if (err == -EFBIG)
		why->rule = "size-limit";
	xml_log_rollback(log_of(editor), marks.log);
	store_layout_suspend(store, marks.layout);
	store_layout_forget(store, marks.layout);
	follow_parts(editor);
	return err;
}

int transaction_retract_parts(struct editor *editor, struct part_marks marks, struct diag *why)
{
	struct store *store = editor->tree->project->store;

	if (before_parts(editor, why))
		return -why->code;
	xml_log_suspend(log_of(editor), marks.log);
	store_layout_suspend(store, marks.layout);

	int err = save_parts(editor, why);

	xml_log_resume(log_of(editor), marks.log);
	if (err) {
		store_layout_resume(store, marks.layout);
		return err;
	}
	store_layout_forget(store, marks.layout);
	if (editor->listener.retract && !store_is_container(store))
		editor->listener.retract(editor->listener.context, marks.log);
	else
		xml_log_rollback(log_of(editor), marks.log);
	note_saved_parts(editor, NULL);
	return 0;
}
