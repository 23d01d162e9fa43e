#include "amlfs/transform/convert.h"

#include "amlfs/base/progress.h"
#include "amlfs/check/check.h"
#include "amlfs/survey/project.h"
#include "amlfs/tree/stamp.h"
#include "amlfs/xml/write.h"

static bool is_own(const struct document *document)
{
	return document == document->project->root ||
	       (store_is_container(document->project->store) && !document->part->container);
}

static void note_references(struct conversion *conversion, const struct document *document)
{
	caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE) {
		const struct document *other = document_referenced(reference);

		if (!other || (!is_own(other) && other->version != conversion->version))
			convert_note(conversion, NOTE_WARNING, reference,
				     "the referenced document '%s' %s not converted",
				     text_or(xml_attr(reference, "Path"), ""),
				     other ? "is" : "cannot be read as CAEX, and is");
	}
}

/* One note for each document that is to be converted. */
static void note_schema_faults(struct conversion *conversion, struct tree *tree)
{
	SCOPED(checker) checker = { .mode = CHECK_ALL };
	SCOPED(map) noted = { 0 };

	check_project(&checker, &tree->shelf);
	list_each (const struct finding, finding, &checker.findings) {
		if (finding->rule != RULE_SCHEMA_VALID || !finding->node)
			continue;

		const struct document *document = document_of(finding->node);

		if (map_add_pointer(&noted, document) && list_has(&conversion->documents, document))
			convert_note(conversion, NOTE_WARNING, finding->node,
				     "the input breaks its schema, so the result may too: %s",
				     finding->message);
	}
}

static int choose_documents(struct conversion *conversion, const struct project *project,
			    struct converted *result, struct diag *why)
{
	if (!project->root->version)
		return diag_fail(why, EINVAL, "%s: not a CAEX document",
				 project->root->part->label);
	list_each (const struct document, document, &project->loaded) {
		if (!document->part || !is_own(document))
			continue;
		if (document->error)
			list_add(&result->warnings,
				 xasprintf("%s; the part is not converted", document->error));
		if (!document->version)
			continue;
		if (document->xml->lossy)
			return diag_fail(why, EROFS, "%s: %s", document->part->label,
					 document_read_only_reason(document));
		note_references(conversion, document);
		if (document->version != conversion->version)
			list_add(&conversion->documents, document);
		else
			convert_note(conversion, NOTE_WARNING, document->xml->root,
				     "the document is CAEX %s already; only its writers change",
				     caex_version_name(document->version));
	}
	return 0;
}

static void stamp_and_write(struct tree *tree, struct snapshot *snapshot)
{
	const struct list *documents = &tree->project->documents;

	snapshot->contents = xcalloc(documents->count, sizeof(*snapshot->contents));
	list_each (const struct document, document, documents) {
		if (!is_own(document))
			continue;
		stamp_document(tree, document);
		snapshot->contents[snapshot->count].part = document->part;
		xml_write(document->xml, &snapshot->contents[snapshot->count++].content);
	}
}

static int by_place(const void *a, const void *b)
{
	const struct xml_node *one = ((const struct conversion_note *)a)->node;
	const struct xml_node *other = ((const struct conversion_note *)b)->node;
	int order = strcmp(document_of(one)->part->label, document_of(other)->part->label);

	return order ? order : (one->start > other->start) - (one->start < other->start);
}

/* Notes name paths in the input's tree, so the conversion is taken back first. */
static void describe_notes(struct conversion *conversion, struct tree *tree,
			   struct converted *result)
{
	xml_log_rollback(&tree->project->log, 0);
	list_each (struct document, document, &conversion->documents)
		document->version = conversion->version == CAEX_2 ? CAEX_3 : CAEX_2;
	tree_sync(tree);
	list_sort(&conversion->notes, by_place);
	list_each (const struct conversion_note, note, &conversion->notes) {
		const struct entry *entry = tree_entry_of(tree, note->node);
		SCOPED(buffer) line = { 0 };

		buffer_printf(&line, "%s:%u: ", document_of(note->node)->part->label,
			      xml_line(note->node));
		if (entry && entry != tree->root) {
			entry_add_path(&line, entry);
			buffer_puts(&line, ": ");
		}
		buffer_puts(&line, note->text);
		list_add(note->type == NOTE_LOSS ? &result->losses : &result->warnings,
			 buffer_detach(&line));
	}
}

int tree_convert(struct tree *tree, enum caex_version version, struct converted *result,
		 struct diag *why)
{
	SHOW_PROGRESS("converting", NULL);
	SCOPED(conversion) conversion = { .version = version };

	if (choose_documents(&conversion, tree->project, result, why))
		return -why->code;
	note_schema_faults(&conversion, tree);
	convert_content(&conversion);
	list_each (const struct document, document, &conversion.documents)
		convert_header(&conversion, document->xml->root);
	stamp_and_write(tree, &result->snapshot);
	describe_notes(&conversion, tree, result);
	return 0;
}

void converted_release(struct converted *result)
{
	snapshot_finish(&result->snapshot, true);
	list_free_items(&result->losses);
	list_free_items(&result->warnings);
}
