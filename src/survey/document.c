/* What a document says of itself, and the documents that it refers to. */
#include "amlfs/store/uri.h"
#include "amlfs/xml/datatype.h"
#include "survey.h"

enum {
	REQUIRED_WRITER_FIELDS = 7
};

static const char *const writer_fields[] = {
	"WriterName",	       "WriterID",	     "WriterVendor",
	"WriterVendorURL",     "WriterVersion",	     "WriterRelease",
	"LastWritingDateTime", "WriterProjectTitle", "WriterProjectID",
};

static void check_version_2(struct checker *checker, const struct xml_node *root)
{
	caex_each (note, root, CAEX_ADDITIONAL) {
		const char *version = xml_attr(note, "AutomationMLVersion");

		if (version && !text_equal(version, "2.0"))
			report(checker, RULE_AML_VERSION, note,
			       "the AutomationMLVersion is '%s'; expected '2.0' with CAEX 2.15",
			       version);
		if (version)
			return;
	}
	report(checker, RULE_AML_VERSION, root,
	       "no AutomationML version; expected <AdditionalInformation AutomationMLVersion=\"2.0\"/>");
}

static void check_version_3(struct checker *checker, const struct xml_node *root)
{
	const struct xml_node *other = NULL;

	caex_each (standard, root, CAEX_STANDARD) {
		SCOPED_STRING name = text_trimmed(standard->text);

		if (text_equal(name, "AutomationML 2.10"))
			return;
		if (!other || text_starts_with(name, "AutomationML"))
			other = standard;
	}
	if (other)
		report(checker, RULE_AML_VERSION, other,
		       "the standard is '%s'; expected 'AutomationML 2.10' with CAEX 3.0",
		       other->text);
	else
		report(checker, RULE_AML_VERSION, root,
		       "no AutomationML version; expected the SuperiorStandardVersion 'AutomationML 2.10'");
}

static void check_writer(struct checker *checker, const struct xml_node *header)
{
	const struct xml_node *field = header->first;

	for (size_t i = 0; i < COUNT_OF(writer_fields); i++) {
		if (xml_is(field, writer_fields[i])) {
			field = field->next;
		} else if (i < REQUIRED_WRITER_FIELDS) {
			report(checker, RULE_WRITER_INFO, header->parent,
			       "the WriterHeader %s <%s>; expected it %s%s",
			       xml_child(header, writer_fields[i]) ? "misplaces" : "lacks",
			       writer_fields[i], i ? "after " : "first",
			       i ? writer_fields[i - 1] : "");
			return;
		}
	}
	if (field)
		report(checker, RULE_WRITER_INFO, header->parent,
		       "the WriterHeader has a stray <%s>; expected each standard field once, in order",
		       field->name->qualified);
}

static void check_writing_time(struct checker *checker, const struct xml_node *header)
{
	const struct xml_node *time = xml_child(header, "LastWritingDateTime");

	if (time && !datatype_accepts(datatype_find("xs:dateTime"), time->text))
		report(checker, RULE_WRITER_INFO, header->parent,
		       "the LastWritingDateTime is '%s'; expected one such as 2024-03-01T08:30:00Z",
		       time->text);
}

static void check_writers(struct checker *checker, const struct xml_node *root)
{
	bool has_writer = false;

	caex_each (note, root, CAEX_ADDITIONAL) {
		xml_each_named (header, note, "WriterHeader") {
			has_writer = true;
			check_writer(checker, header);
			check_writing_time(checker, header);
		}
	}
	if (!has_writer)
		report(checker, RULE_WRITER_INFO, root,
		       "no writer is recorded; expected a <WriterHeader> in <AdditionalInformation>");
}

void survey_header(struct survey *survey, const struct xml_node *root)
{
	enum caex_version own = survey->document->version;
	enum caex_version wanted = survey->document->project->root->version;

	if (own == CAEX_3) {
		check_version_3(survey->checker, root);
	} else {
		check_version_2(survey->checker, root);
		check_writers(survey->checker, root);
	}
	if (wanted && own != wanted)
		report(survey->checker, RULE_VERSION_MIX, root,
		       "the document is CAEX %s; expected %s, like the root document",
		       caex_version_name(own), caex_version_name(wanted));
}

void survey_library(struct survey *survey, const struct xml_node *library)
{
	const struct xml_node *version = caex_child(library, CAEX_VERSION);

	if (!version || text_is_blank(version->text, strlen(version->text)))
		report_habit(survey, RULE_LIB_VERSION, library,
			     "the library has no version; expected a <Version>");
}

void survey_external_reference(struct survey *survey, const struct xml_node *reference)
{
	const char *path = xml_attr(reference, "Path");
	const struct part *part = part_referenced(reference);
	const struct document *document = part ? part->user : NULL;
	struct checker *checker = survey->checker;
	SCOPED(uri) uri = { 0 };

	if (part && part->container && part->container != survey->document->part->container)
		report_cause(
			checker, RULE_ALIAS_CONTAINER, reference, part->container->label,
			"'%s' leads into a container, where other tools may not follow; 'amlfs pack' takes the content in",
			path);
	if (!path || document_referenced(reference))
		return;
	uri_parse(&uri, path);
	if (uri.remote)
		report_cause(
			checker, RULE_LIBRARY_PRESENT, reference, path,
			"'%s' is not fetched, so its classes go unchecked; expected a local copy",
			path);
	else if (!part)
		report_cause(checker, RULE_DOCUMENT_RESOLVES, reference, path,
			     "no such file: '%s'; expected a CAEX document", path);
	else if (document && document->error)
		report_cause(checker, RULE_DOCUMENT_RESOLVES, reference, part->label,
			     "cannot read '%s': %s", path, document->error);
	else
		report_cause(checker, RULE_DOCUMENT_RESOLVES, reference, part->label,
			     "'%s' is not CAEX; expected the root element <CAEXFile>", path);
}
