/* Interfaces that refer to a file: that it is there, and that their class fits its format. */
#include "amlfs/base/filepath.h"
#include "amlfs/base/guid.h"
#include "amlfs/formats/read.h"
#include "amlfs/store/uri.h"
#include "amlfs/xml/document.h"
#include "survey.h"

enum {
	HEAD_SIZE = 16384
};

struct format {
	const char *noun, *class;
	uint64_t fitting; /* the traits of which an interface needs one */
};

static const struct format collada = { "COLLADA", "COLLADAInterface", TRAIT(IS_COLLADA_CONNECTOR) };
static const struct format plcopen = { "PLCopen XML or IEC 61131-10", "PLCopenXMLInterface",
				       TRAIT(IS_PLCOPEN_CONNECTOR) };
static const struct format aml_logic = { "AML logic XML",
					 "LogicModelInterface or LogicModelElementInterface",
					 TRAIT(IS_LOGIC_CONNECTOR) };
static const struct format automation_object = { "an Automation Object", "ExternalDataReference",
						 TRAIT(IS_PLCOPEN_CONNECTOR) |
							 TRAIT(IS_LOGIC_CONNECTOR) };
static const struct format caex = { "CAEX", "ExternalDataConnector", TRAIT(IS_CONNECTOR) };
static const struct format foreign = { "in no format of IEC 62714", "ExternalDataReference",
				       TRAIT(IS_DOCUMENT_CONNECTOR) };

/* Geometry can be huge, so only the start tag of the root is parsed. NULL if it cannot be found. */
static struct xml_doc *read_collada_root(struct store *store, struct part *part)
{
	char head[HEAD_SIZE];
	ssize_t size = store_read_at(store, part, head, sizeof(head), 0);
	SCOPED(buffer) ascii = { 0 };
	SCOPED(buffer) tag = { 0 };
	struct xml_doc *doc;
	struct diag why;

	/* The version is ASCII, so this serves for UTF-16 and the one-byte encodings alike. */
	for (ssize_t i = 0; i < size; i++)
		if (head[i] && !(head[i] & 0x80))
			buffer_putc(&ascii, head[i]);

	const char *start = strstr(buffer_string(&ascii), "<COLLADA");

	if (!start)
		return NULL;
	buffer_add(&tag, start, strcspn(start, ">"));
	buffer_puts(&tag, text_ends_with(tag.data, "/") ? ">" : "/>");
	xml_parse(&tag, part->label, &doc, &why);
	return doc;
}

static void check_collada_version(struct survey *survey, const struct xml_node *attribute,
				  struct part *part)
{
	struct xml_doc *doc = read_collada_root(survey->document->project->store, part);
	const char *version = doc ? text_or(xml_attr(doc->root, "version"), "") : NULL;

	if (version && !text_equal(version, "1.4.1") && !text_equal(version, "1.5.0"))
		report(survey->checker, RULE_FORMAT_VERSION, attribute,
		       "'%s' has the COLLADA version '%s'; expected 1.4.1 or 1.5.0", part->path,
		       version);
	xml_doc_free(doc);
}

/* Other programs have a <project> too. That of an unknown version shows by its namespace. */
static const struct format *logic_format(struct survey *survey, const struct xml_node *attribute,
					 struct part *part, const char *root)
{
	const struct xml_doc *doc = project_load(survey->document->project, part)->xml;
	bool is_aml = text_equal(root, "AMLLogic");

	if (doc && !logic_shelf_model(survey->checker->shelf, part)) {
		if (!is_aml && !strstr(doc->root->name->uri, "plcopen.org"))
			return &foreign;
		report(survey->checker, RULE_FORMAT_VERSION, attribute,
		       "'%s' has the namespace '%s'; expected that of %s", part->path,
		       doc->root->name->uri,
		       is_aml ? "IEC 62714-4, edition 1" : "PLCopen XML 1.01, 2.0 or 2.01");
	}
	survey_note_logic(survey, part);
	if (is_aml)
		return &aml_logic;
	return text_starts_with(root, "AO") ? &automation_object : &plcopen;
}

/* A file is looked at once, for the first attribute that refers to it. */
static const struct format *format_of(struct survey *survey, const struct xml_node *attribute,
				      struct part *part)
{
	const struct format *format = map_get_pointer(&survey->files, part);

	if (format)
		return format;

	SCOPED_STRING root = project_sniff(survey->document->project, part);

	if (text_equal(root, "COLLADA"))
		format = &collada;
	else if (text_equal(root, caex_rules[CAEX_FILE].tag))
		format = &caex;
	else
		format = root && logic_is_root(root) ? logic_format(survey, attribute, part, root)
						     : &foreign;
	if (format == &collada)
		check_collada_version(survey, attribute, part);
	map_put_pointer(&survey->files, part, format);
	return format;
}

/* The format that an interface's class is made for, or NULL. */
static const struct format *format_for(uint64_t traits)
{
	if (traits & collada.fitting)
		return &collada;
	if (traits & plcopen.fitting)
		return &plcopen;
	return traits & aml_logic.fitting ? &aml_logic : NULL;
}

static void check_format(struct survey *survey, const struct xml_node *attribute, struct part *part)
{
	const struct format *format = format_of(survey, attribute, part);
	uint64_t traits = survey_traits(survey, attribute->parent);

	/* Any file may be attached as a mere document. An empty one holds a place. */
	if (!part->size || traits & (format->fitting | foreign.fitting | TRAIT(IS_UNKNOWN)))
		return;

	const struct format *claimed = format == &foreign ? format_for(traits) : NULL;

	if (claimed)
		report_cause(survey->checker, RULE_CONNECTOR_CLASS, attribute->parent, part->label,
			     "'%s' cannot be read as %s; expected that, by the interface's class",
			     part->path, claimed->noun);
	else
		report_cause(survey->checker, RULE_CONNECTOR_CLASS, attribute->parent, part->label,
			     "'%s' is %s; expected an interface of the class %s", part->path,
			     format->noun, format->class);
}

/* The same for the files of one folder, as one document spells it; 0 for the document's own. */
static uint64_t folder_key(const struct xml_node *attribute, const char *path)
{
	size_t length = filepath_folder_length(path);
	SCOPED_STRING folder = xstrndup(path, length);

	return length > strspn(folder, "./")
		       ? hash_mix((uintptr_t)document_of(attribute), hash_string(folder))
		       : 0;
}

/* A folder in which no file is found has been left behind as a whole, which is one cause. */
static void report_absent_file(struct survey *survey, const struct xml_node *attribute)
{
	SCOPED(uri) uri = { 0 };

	uri_parse(&uri, caex_value(attribute));

	uint64_t folder = folder_key(attribute, uri.path);
	SCOPED_STRING cause = xstrdup(uri.path);

	if (folder && !map_get_number(&survey->folders, folder))
		cause[filepath_folder_length(cause)] = '\0';
	if (store_is_container(survey->document->project->store) ||
	    document_of(attribute)->part->container)
		report_cause(survey->checker, RULE_AMLX_CLOSED, attribute, cause,
			     "no such part: '%s'; expected it in the container, or a public URI",
			     uri.path);
	else
		report_cause(survey->checker, RULE_FILE_PRESENT, attribute, cause,
			     "no such file: '%s'; expected a path from the document's folder",
			     uri.path);
}

void survey_absent_files(struct survey *survey)
{
	list_each (const struct xml_node, attribute, &survey->absent)
		report_absent_file(survey, attribute);
}

void survey_connector(struct survey *survey, const struct xml_node *interface)
{
	const struct xml_node *attribute = target_attribute(interface);
	const char *reference = caex_value(attribute);
	const struct document *document = survey->document;
	SCOPED(uri) uri = { 0 };

	if (text_is_empty(reference))
		return;
	uri_parse(&uri, reference);

	struct part *part = target_part(survey->checker->shelf, interface);

	if (part) {
		map_put_number(&survey->folders, folder_key(attribute, uri.path), part);
		check_format(survey, attribute, part);
		return;
	}
	/* Module Type Packages put the ID of one of their own objects there. */
	if (!*uri.path || guid_is_valid(uri.path))
		return;
	if (survey_is_not(survey, interface, IS_CONNECTOR))
		report_habit(
			survey, RULE_CONNECTOR_CLASS, interface,
			"the interface has a refURI; expected its class to be an ExternalDataConnector");
	/* A file outside the project's folder is there, though it is not looked into. */
	if (!uri.remote && !store_resolve(document->project->store, document->part, reference))
		list_add(&survey->absent, attribute);
}
