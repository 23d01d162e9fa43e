#include "amlfs/edit/document.h"

#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/edit/part.h"
#include "amlfs/tree/stamp.h"

bool document_holds_nothing(const struct document *document)
{
	xml_each_child (child, document->xml->root)
		if (child->kind == CAEX_HIERARCHY || caex_is_library(child->kind))
			return false;
	return true;
}

/* The steps of this editor neither stand nor are saved by themselves. */
static struct editor inner_editor(const struct editor *editor)
{
	return (struct editor){ .tree = editor->tree };
}

static bool has_alias(const struct document *named)
{
	project_each_document (document, named->project)
		caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE)
			if (document_referenced(reference) == named)
				return true;
	return false;
}

static int add(struct editor *editor, const char *path, struct diag *why)
{
	struct project *project = editor->tree->project;
	SCOPED(buffer) content = { 0 };
	struct part *part;

	stamp_new_document(&content, text_after_last(path, '/'), project->root->version);
	if (store_put(project->store, path, &content, &part, why))
		return -why->code;

	struct document *document = project_load(project, part);

	if (document->error)
		return refuse(why, EINVAL, "part-name", "%s", document->error);
	document->is_by_alias = !store_is_container(project->store);
	project_follow_parts(project);
	if (!has_alias(document))
		follow_alias(project->root, document);
	return 0;
}

int editor_add_document(struct editor *editor, const char *path, struct diag *why)
{
	struct part_marks marks;

	if (store_part_at(editor->tree->project->store, path))
		return refuse(
			why, EEXIST, "name-taken",
			"there is a file '%s', which is never overwritten; an 'alias' line in .meta brings it in",
			path);
	if (part_check_path(editor, path, false, NULL, why) ||
	    transaction_begin_parts(editor, &marks, why))
		return -why->code;

	int err = transaction_check(editor, marks.log, add(editor, path, why), CHECK_EDIT, why);

	return transaction_commit_parts(editor, marks, err, why);
}

/* A path may go through an alias to a class that lies in a further document. */
static int check_alias_unused(const struct xml_node *alias, struct diag *why)
{
	const struct document *document = document_of(alias);

	xml_each_below (node, document->xml->root) {
		for (unsigned slot = 0, end = reference_slots(node); slot < end; slot++) {
			const char *whole = reference_text(node, slot), *text = whole;

			if (text && document_take_alias(document, &text) == alias)
				return refuse(why, EBUSY, "part-in-use",
					      "its alias is used by '%s' in '%s'", whole,
					      document->part->path);
		}
	}
	return 0;
}

static int remove_aliases(const struct document *named, struct diag *why)
{
	SCOPED(list) aliases = { 0 };

	project_each_document (document, named->project)
		caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE)
			if (document != named && document_referenced(reference) == named)
				list_add(&aliases, reference);
	list_each (struct xml_node, alias, &aliases) {
		if (check_alias_unused(alias, why))
			return -why->code;
		edit_detach(alias);
	}
	return 0;
}

static int take_out(struct editor *editor, const struct document *document, struct diag *why)
{
	struct editor inner = inner_editor(editor);
	size_t dismissed = document->project->dismissed_count;

	if (remove_aliases(document, why) || editor_remove_part(&inner, document->part, why))
		return -why->code;
	if (document->project->dismissed_count > dismissed + 1)
		return refuse(why, EBUSY, "part-in-use",
			      "only its aliases bring another document into the project");
	return 0;
}

int editor_remove_document(struct editor *editor, const struct document *document, struct diag *why)
{
	struct part_marks marks;

	if (!document_holds_nothing(document))
		return refuse(
			why, EBUSY, "part-in-use",
			"the document holds libraries or hierarchies; move or remove them first");
	if (transaction_begin_parts(editor, &marks, why))
		return -why->code;

	int err = transaction_check(editor, marks.log, take_out(editor, document, why), CHECK_EDIT,
				    why);

	return transaction_commit_parts(editor, marks, err, why);
}
