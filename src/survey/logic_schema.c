/* The content model of AML logic XML, and the outline of PLCopen XML. */
#include "amlfs/xml/datatype.h"
#include "outline.h"

#define VARIABLE "Documentation? AddData? Type InitialValue?"
#define PARAMETER "name uuid orderWithinParamSet=xs:unsignedInt"
#define BODY_TYPES "IML, MathematicalExpression, SFC, FBD, LD, ST or IL"
#define RANKED "uuid name order?=xs:integer"

/* What has the types of IEC 61131-10 is not looked into. Times are for logic_iml.c. */
/* clang-format off */
static const struct outline_row aml_rows[] = {
	{ "AMLLogic", NULL, "WriterHeader+ Types Documentation?", "schemaVersion=xs:decimal" },
	/* The schema misspells four names that the text of the standard has right. */
	{ "WriterHeader", NULL, "WiterName|WriterName WiterID|WriterID WriterVender|WriterVendor "
		"WriterVenderURL|WriterVendorURL WriterVersion LastWritingDateTime "
		"WriterCulturalSetting? WriterProjectTitle? WriterProjectID? AdditionalInformation?", "" },
	{ "Types", NULL, "DataTypeDecl|FunctionBlock*", "" },
	{ "DataTypeDecl", NULL, NULL, "name" },
	{ "FunctionBlock", NULL, "Parameters? Vars* MainBody?", "name uuid" },
	{ "Parameters", NULL, "InoutVars|InputVars|OutputVars*", "" },
	{ "InoutVars|InputVars|OutputVars", NULL, "Variable*", "" },
	{ "Vars", NULL, "Variable*", "constant?=xs:boolean" },
	{ "Variable", "InputVars", VARIABLE, PARAMETER " edgeDetection?=none|rising|falling" },
	{ "Variable", "InoutVars|OutputVars", VARIABLE, PARAMETER },
	{ "Variable|Member", NULL, VARIABLE, "name uuid" },
	{ "IML", NULL, "Resource* TimeInformation? "
		"IMLStep|IMLTransition|IMLSimultaneousDivergence|IMLSimultaneousConvergence*",
		"logicModelType=GanttChart|ActivityOnNodeNetwork|TimingDiagram|Unknown" },
	{ "Resource", NULL, "Status+", RANKED },
	{ "Status", NULL, "", RANKED },
	{ "TimeInformation", NULL, "", "timeFormat=xsd:duration|xsd:time|xsd:dateTime|xsd:date" },
	{ "IMLStep", NULL, NULL, "name uuid startTime endTime" },
	{ "IMLTransition|IMLSimultaneousDivergence|IMLSimultaneousConvergence", NULL, NULL, "uuid" },
	{ "MathematicalExpression", NULL, "VariableMapping* MathML", "uuid" },
	{ "VariableMapping", NULL, "", "refMathMLVariableName refFBVariableUUID direction=In|Out" },
};

#define VARIABLE_LISTS "localVars|tempVars|inputVars|outputVars|inOutVars|externalVars|globalVars"
#define EXTRAS " addData? documentation?"
#define LOCAL_ID "localId=xs:unsignedLong"

/* As far as amlfs reads it. --schema checks all. */
static const struct outline_row plcopen_rows[] = {
	{ "project", NULL, "fileHeader contentHeader types instances" EXTRAS, "" },
	{ "types", NULL, "dataTypes pous", "" },
	{ "pous", NULL, "pou*", "" },
	{ "dataType", NULL, "baseType initialValue?" EXTRAS, "name" },
	{ "pou", NULL, "interface? actions? transitions? body*" EXTRAS,
		"name pouType=function|functionBlock|program" },
	{ "action|transition", "actions|transitions", "body" EXTRAS, "name" },
	{ "variable", VARIABLE_LISTS, "type initialValue?" EXTRAS, "name" },
	{ "body", NULL, "IL|ST|FBD|LD|SFC" EXTRAS, "" },
	{ "step", NULL, NULL, LOCAL_ID " name initialStep?=xs:boolean" },
	{ "jumpStep", NULL, NULL, LOCAL_ID " targetName" },
	{ "block", NULL, NULL, LOCAL_ID " typeName" },
	{ "transition|macroStep|actionBlock|selectionDivergence|selectionConvergence|"
		"simultaneousDivergence|simultaneousConvergence|inVariable|outVariable|inOutVariable|"
		"contact|coil", NULL, NULL, LOCAL_ID },
	{ "connection", NULL, NULL, "refLocalId=xs:unsignedLong" },
};
/* clang-format on */

static void check_body_type(struct survey *survey, const struct xml_node *body)
{
	SCOPED_STRING type = text_trimmed(text_or(outline_type_of(body), ""));
	const char *local = text_after_last(type, ':');
	const char *uri = xml_namespace(body, type, local == type ? 0 : (size_t)(local - type) - 1);
	bool is_own = outline_offers("IML|MathematicalExpression", local);

	if (!*type)
		report_habit(survey, RULE_LOGIC_SCHEMA, body,
			     "the body has no xsi:type; expected " BODY_TYPES);
	else if (!is_own && !outline_offers("SFC|FBD|LD|ST|IL", local))
		report_habit(survey, RULE_LOGIC_SCHEMA, body,
			     "the body has the xsi:type '%s'; expected " BODY_TYPES, type);
	else if (!uri || is_own != text_equal(uri, body->name->uri))
		report_habit(survey, RULE_LOGIC_SCHEMA, body,
			     "the xsi:type '%s' has the wrong prefix; expected that of %s", type,
			     is_own ? "AML logic XML" : "IEC 61131-10");
}

static bool gives_three_numbers(const char *version)
{
	size_t count = 0;

	for (; *(version += strcspn(version, "0123456789")); count++)
		version += strspn(version, "0123456789");
	return count >= 3;
}

static void check_writer(struct survey *survey, const struct xml_node *header)
{
	xml_each_child (field, header) {
		SCOPED_STRING value = text_trimmed(field->text);

		if (xml_is(field, "LastWritingDateTime") &&
		    !datatype_accepts(datatype_find("xs:dateTime"), value))
			report(survey->checker, RULE_LOGIC_SCHEMA, field,
			       "the LastWritingDateTime is '%s'; expected one such as 2024-03-01T08:30:00Z",
			       value);
		if (xml_is(field, "WriterVersion") && !gives_three_numbers(value))
			report(survey->checker, RULE_WRITER_INFO, field,
			       "the WriterVersion is '%s'; expected major, minor and build, as in 1.0.0",
			       value);
		if (xml_is(field, "WriterCulturalSetting") && *value)
			survey_language(survey, field, value);
	}
}

void survey_aml_logic_schema(struct survey *survey)
{
	static const struct outline outline = { RULE_LOGIC_SCHEMA, aml_rows, COUNT_OF(aml_rows),
						false };
	const struct xml_node *root = survey->document->xml->root;
	const struct datatype *decimal = datatype_find("xs:decimal");
	const char *version = xml_attr(root, "schemaVersion");

	outline_check(survey, &outline);
	if (version && datatype_accepts(decimal, version) &&
	    datatype_compare(decimal, version, "1.0") != DATATYPE_EQUAL)
		report(survey->checker, RULE_LOGIC_SCHEMA, root,
		       "the schemaVersion is '%s'; expected 1.0", version);
	xml_each_named (header, root, "WriterHeader")
		check_writer(survey, header);
	xml_each_named (block, xml_child(root, "Types"), "FunctionBlock")
		xml_each_named (body, block, "MainBody")
			check_body_type(survey, body);
}

void survey_plcopen_schema(struct survey *survey)
{
	static const struct outline outline = { RULE_PLCOPEN_SCHEMA, plcopen_rows,
						COUNT_OF(plcopen_rows), false };

	outline_check(survey, &outline);
}
