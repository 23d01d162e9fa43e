/* An AMLX container: its bookkeeping, and the parts that this names. */
#include <strings.h>

#include "amlfs/base/filepath.h"
#include "amlfs/store/opc.h"
#include "survey.h"

#define AML_RELATIONSHIP "http://schemas.automationml.org/container/relationship/"
#define AML_CONTENT "model/vnd.automationml+xml"

static const struct {
	const char *relationship, *content; /* NULL for any */
} part_types[] = {
	{ "RootDocument", AML_CONTENT },
	{ "Library", AML_CONTENT },
	{ "Collada", "model/vnd.collada+xml" },
	{ "PLCOpenXML", "model/vnd.plcopen+xml" },
	{ "AnyContent", NULL },
	{ "CAEXSchema", "text/xml" },
	{ "ColladaSchema", "text/xml" },
	{ "PLCOpenXMLSchema", "text/xml" },
	{ "PCLOpenXMLSchema", "text/xml" }, /* as the standard misprints it */
};

static void place(struct finding *finding, const struct part *part)
{
	if (finding)
		finding->part = part;
}

static bool holds_library(const struct xml_node *root)
{
	xml_each_child (child, root)
		if (caex_is_library(child->kind))
			return true;
	return false;
}

static void check_part_type(struct checker *checker, const struct opc *opc, const struct part *part,
			    const char *kind)
{
	const char *declared = opc_content_type(opc, part);
	const struct document *document = part->user;
	size_t i = 0;

	while (i < COUNT_OF(part_types) && strcasecmp(kind, part_types[i].relationship) != 0)
		i++;
	if (i == COUNT_OF(part_types))
		place(report_cause(
			      checker, RULE_AMLX_TYPES, NULL, kind,
			      "the part is related as '%s'; expected a type such as Library or AnyContent",
			      kind),
		      part);
	else if (declared && part_types[i].content &&
		 strcasecmp(declared, part_types[i].content) != 0)
		place(report_cause(checker, RULE_AMLX_TYPES, NULL, part_types[i].content,
				   "the %s has the content type '%s'; expected '%s'", kind,
				   declared, part_types[i].content),
		      part);
	else if (strcasecmp(kind, "Library") == 0 && document && document->version &&
		 !holds_library(document->xml->root))
		place(report_cause(checker, RULE_AMLX_TYPES, NULL, part->path,
				   "the Library part holds no library; expected at least one"),
		      part);
}

static void check_relationships(struct checker *checker, const struct opc *opc)
{
	bool has_entry_point = false;

	list_each (const struct opc_relationship, relationship, &opc->relationships) {
		bool is_aml = strncasecmp(relationship->type, AML_RELATIONSHIP,
					  strlen(AML_RELATIONSHIP)) == 0;
		const char *kind = text_after_last(relationship->type, '/');

		if (!relationship->part)
			report_cause(
				checker, RULE_AMLX_OPC, NULL, relationship->target,
				"no such part: '%s'; expected it in the container, as '%s' names it",
				relationship->target, relationship->source);
		else if (is_aml)
			check_part_type(checker, opc, relationship->part, kind);
		has_entry_point |= is_aml && (strcasecmp(kind, "RootDocument") == 0 ||
					      strcasecmp(kind, "Library") == 0);
	}
	if (!has_entry_point)
		report(checker, RULE_AMLX_OPC, NULL,
		       "the container names no document; expected a RootDocument or Library in '_rels/.rels'");
}

static void check_bookkeeping(struct checker *checker, const struct opc *opc,
			      const struct store *store)
{
	if (!opc->has_content_types || !opc->has_root_relationships) {
		report(checker, RULE_AMLX_OPC, NULL,
		       "the container lacks '%s'; expected an OPC package",
		       opc->has_content_types ? "_rels/.rels" : "[Content_Types].xml");
		return;
	}
	list_each (const char, fault, &opc->faults)
		report(checker, RULE_AMLX_OPC, NULL, "cannot read the container's bookkeeping: %s",
		       fault);
	if (opc->faults.count)
		return;
	list_each (const struct part, part, store_parts(store))
		if (!opc_content_type(opc, part))
			place(report_cause(
				      checker, RULE_AMLX_OPC, NULL,
				      text_after_last(part->path, '.'),
				      "the part has no content type; expected one in '[Content_Types].xml'"),
			      part);
	check_relationships(checker, opc);
}

/* Those that an ExternalReference names have been reported there, under the same cause. */
static void check_documents(struct checker *checker, struct project *project)
{
	list_each (struct part, part, store_parts(project->store)) {
		const struct document *document = part->user;
		bool is_entry_point = list_has(store_entry_points(project->store), part);
		SCOPED_STRING root =
			document && document->error ? project_sniff(project, part) : NULL;

		if (!document || document->version || document == project->root)
			continue;
		if (document->error &&
		    (is_entry_point || text_equal(root, caex_rules[CAEX_FILE].tag)))
			report_unreadable(checker, document, "the part");
		else if (is_entry_point)
			place(report_cause(
				      checker, RULE_DOCUMENT_RESOLVES, NULL, part->label,
				      "the part is not CAEX; expected the root element <CAEXFile>"),
			      part);
	}
}

void survey_container(struct survey *survey, struct project *project)
{
	const char *name = text_after_last(store_path(project->store), '/');
	bool named_so = filepath_has_extension(name, ".amlx");
	SCOPED(opc) opc = { 0 };
	struct diag why;

	check_documents(survey->checker, project);
	if (opc_read(&opc, project->store, &why))
		return;
	/* A plain zip archive, such as a Module Type Package, does not claim to be AMLX. */
	if (!named_so && !opc.relationships.count)
		return;
	if (!named_so)
		report(survey->checker, RULE_AMLX_EXTENSION, NULL,
		       "the container is named '%s'; expected the extension '.amlx'", name);
	check_bookkeeping(survey->checker, &opc, project->store);
}
