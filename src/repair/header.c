/* What a document's header lacks. What it says wrongly is left, since that may be the truth. */
#include "amlfs/convert/convert.h"
#include "amlfs/tree/stamp.h"
#include "menders.h"

/* Each version has its own header, so there must be no doubt of the version. */
static bool is_plain_root(const struct xml_node *node)
{
	enum caex_version version = document_of(node)->version;

	return node->kind == CAEX_FILE &&
	       text_equal(xml_attr(node, "SchemaVersion"), caex_version_name(version)) &&
	       text_equal(node->name->uri, version == CAEX_3 ? CAEX_NAMESPACE : "");
}

/* Who wrote the file is not known, but amlfs is about to. */
void mend_writer(struct mending *mending, struct xml_node *root)
{
	if (!is_plain_root(root))
		return;
	stamp_document(mending->tree, document_of(root));
	mending_tell(mending, "amlfs is recorded as a writer");
}

void mend_root(struct mending *mending, struct xml_node *root)
{
	if (!is_plain_root(root))
		return;

	const struct document *document = document_of(root);
	const char *name = text_after_last(document->part->path, '/');
	struct diag why;

	if (!xml_attr(root, "FileName") && !xml_check_text(name, strlen(name), false, &why)) {
		edit_set_attr(root, "FileName", name);
		mending_tell(mending, "the FileName '%s' is added", name);
	}
	if (document->version == CAEX_3 && !caex_child(root, CAEX_SOURCE_DOCUMENT))
		mend_writer(mending, root);
}

static bool names_automationml(const struct xml_node *root)
{
	caex_each (standard, root, CAEX_STANDARD)
		if (strcasestr(standard->text, "Automation") || strcasestr(standard->text, "AML"))
			return true;
	return false;
}

void mend_aml_version(struct mending *mending, struct xml_node *node)
{
	struct xml_node *root = node->kind == CAEX_STANDARD ? node->parent : node;

	if (!is_plain_root(root) || names_automationml(root))
		return;
	if (document_of(root)->version == CAEX_3) {
		edit_set_text(edit_add(root, CAEX_STANDARD), "AutomationML " AML_VERSION_3);
		mending_tell(mending, "the standard 'AutomationML " AML_VERSION_3 "' is added");
	} else {
		edit_set_attr(edit_add(root, CAEX_ADDITIONAL), "AutomationMLVersion",
			      AML_VERSION_2);
		mending_tell(mending, "the AutomationMLVersion '" AML_VERSION_2 "' is added");
	}
}
