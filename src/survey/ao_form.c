/* Automation Objects: their DTD, and the syntax of their attributes. */
#include <regex.h>

#include "amlfs/xml/datatype.h"
#include "outline.h"

#define HEAD "Identification Document* VersionInfo+ Tool* "

/* Where the draft's two tables spell an attribute differently, both pass. */
/* clang-format off */
static const struct outline_row rows[] = {
	{ "AOModelType", NULL, HEAD "Interface", "name" },
	{ "AOType", NULL, HEAD "Interface AODiagram", "name" },
	{ "AOSystem", NULL, HEAD "AODiagram", "name" },
	{ "Identification", NULL, "", "standard? classification? applicationDomain|applicationdomain? "
		"function? type? description? source? object? icon?" },
	{ "Document", NULL, "", "location? type? title?" },
	{ "VersionInfo", NULL, "", "organization version author date remarks?" },
	{ "Tool", NULL, "", "functions class? location? description?" },
	{ "Interface", NULL, "Inputs? Outputs? Parameters? Association*", "" },
	{ "Inputs|Outputs|Parameters", NULL, "VarDeclaration+", "" },
	{ "VarDeclaration", NULL, "", "name type initialValue? description|comment?" },
	{ "Association", NULL, "", "type? varList" },
	{ "AODiagram", NULL, "AOModel+ AOConnection*", "" },
	{ "AOModel", NULL, "Tool* Parameter*", "name type location? description? coordinates?" },
	{ "AOConnection", NULL, "Parameter*", "source destination comment? coordinates?" },
	{ "Parameter", NULL, "", "destination value comment?" },
};

#define IDENTIFIER "_?[A-Za-z](_?[A-Za-z0-9])*|(_[A-Za-z0-9]+)+", "an identifier of IEC 61131-3"
#define AOID "[A-Za-z0-9_$]+"
#define NAME AOID, "letters, digits, '_' and '$'"
#define END AOID "\\." AOID, "MODEL.VARIABLE"
#define LIST_OF(item) item "( *, *" item ")*"
#define URI "([^] \"<>\\^`{|}%[]|%[0-9A-Fa-f]{2})*", "a URI, with %20 for a space"
#define NUMBER " *-?[0-9]+ *"

static const struct syntax {
	const char *elements, *attribute;
	const char *pattern, *expectation;
	enum rule rule;
} syntaxes[] = {
	{ "AOModelType|AOType|AOSystem", "name", IDENTIFIER, RULE_AO_SYNTAX },
	{ "Association", "type", IDENTIFIER, RULE_AO_SYNTAX },
	{ "VarDeclaration|AOModel", "name", NAME, RULE_AO_SYNTAX },
	{ "Parameter", "destination", NAME, RULE_AO_SYNTAX },
	{ "Association", "varList", LIST_OF(AOID), "names with commas between", RULE_AO_SYNTAX },
	{ "AOConnection", "source", END, RULE_AO_SYNTAX },
	{ "AOConnection", "destination", END, RULE_AO_SYNTAX },
	{ "VersionInfo", "version", "[0-9]{1,2}\\.[0-9]{1,2}[A-Za-z]?", "one such as 1.0 or 2.1a", RULE_AO_SYNTAX },
	{ "VersionInfo", "date", "[0-9]{4}-[0-9]{2}-[0-9]{2}", "YYYY-MM-DD", RULE_AO_SYNTAX },
	{ "Tool", "functions", LIST_OF("(view|print|edit|compile|run|manage)"),
		"some of view, print, edit, compile, run and manage", RULE_AO_SYNTAX },
	{ "Identification", "source", URI, RULE_AO_FORM },
	{ "Identification", "object", URI, RULE_AO_FORM },
	{ "Identification", "icon", URI, RULE_AO_FORM },
	{ "Document|Tool|AOModel", "location", URI, RULE_AO_FORM },
	{ "AOModel", "coordinates", NUMBER "," NUMBER, "two whole numbers", RULE_AO_FORM },
	{ "AOConnection", "coordinates", NUMBER "(," NUMBER "," NUMBER ")?", "one or three whole numbers", RULE_AO_FORM },
};
/* clang-format on */

/* The attributes at fault join `survey->malformed`. */
static void check_syntax(struct survey *survey, const struct xml_node *root,
			 const struct syntax *syntax)
{
	SCOPED_STRING whole = xasprintf("^(%s)$", syntax->pattern);
	regex_t pattern;

	if (regcomp(&pattern, whole, REG_EXTENDED | REG_NOSUB))
		return;
	xml_each_below (node, root) {
		const char *value = xml_attr(node, syntax->attribute);

		if (!value || !outline_offers(syntax->elements, node->name->local) ||
		    regexec(&pattern, value, 0, NULL, 0) == 0)
			continue;
		report(survey->checker, syntax->rule, node, "the %s %s '%s'; expected %s",
		       syntax->attribute, text_ends_with(syntax->attribute, "s") ? "are" : "is",
		       value, syntax->expectation);
		map_add_pointer(&survey->malformed, value);
	}
	regfree(&pattern);
}

static void check_dates(struct survey *survey, const struct xml_node *root)
{
	const char *previous = NULL;

	xml_each_named (version, root, "VersionInfo") {
		const char *date = xml_attr(version, "date");

		if (!date || map_get_pointer(&survey->malformed, date))
			continue;
		if (!datatype_accepts(datatype_find("xs:date"), date)) {
			report(survey->checker, RULE_AO_SYNTAX, version,
			       "the date is '%s'; expected a day of the calendar", date);
			continue;
		}
		if (previous && strcmp(previous, date) < 0)
			report_habit(
				survey, RULE_AO_FORM, version,
				"the version of %s follows that of %s; expected the newest first",
				date, previous);
		previous = date;
	}
}

void survey_automation_form(struct survey *survey, const struct xml_node *root)
{
	static const struct outline outline = { RULE_AO_SCHEMA, rows, COUNT_OF(rows), true };

	outline_check(survey, &outline);
	for (size_t i = 0; i < COUNT_OF(syntaxes); i++)
		check_syntax(survey, root, &syntaxes[i]);
	check_dates(survey, root);
}
