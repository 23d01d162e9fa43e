/* Revisions that name an earlier or a later class by its path. */
#include "survey.h"

/* Most tools put a version number there, which is no path into any library. */
static struct resolution class_in(const struct xml_node *class, const struct xml_node *field)
{
	SCOPED_STRING text = text_trimmed(field ? field->text : "");

	return strchr(text, '/') ? class_resolve(class, text, class->kind)
				 : (struct resolution){ .state = REFERENCE_EMPTY };
}

static bool names_successor(const struct xml_node *old, const struct xml_node *class)
{
	caex_each (revision, old, CAEX_REVISION)
		if (class_in(old, xml_child(revision, "NewVersion")).target == class)
			return true;
	return false;
}

/* The class that the field names, if it names one. */
static const struct xml_node *check_field(struct survey *survey, const struct xml_node *class,
					  const struct xml_node *field)
{
	struct resolution found = class_in(class, field);

	if (found.state == REFERENCE_MISSING && !found.target)
		report(survey->checker, RULE_CLASS_REVISION, field,
		       "the %s is '%s'; expected the path of a class that exists",
		       field->name->local, field->text);
	return found.target;
}

void survey_revisions(struct survey *survey, const struct xml_node *class)
{
	caex_each (revision, class, CAEX_REVISION) {
		const struct xml_node *field = xml_child(revision, "OldVersion");
		const struct xml_node *old = check_field(survey, class, field);

		check_field(survey, class, xml_child(revision, "NewVersion"));
		/* A library that has been handed out cannot learn of its successors. */
		if (old && old != class && survey->document->version == CAEX_3 &&
		    document_of(old) == survey->document && !names_successor(old, class))
			report(survey->checker, RULE_CLASS_REVISION, field,
			       "'%s' does not name this class in turn; expected it as the NewVersion of a revision there",
			       field->text);
	}
}
