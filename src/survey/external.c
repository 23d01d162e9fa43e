/* Documents in foreign formats, and values that are tied to an item in one. */
#include <strings.h>

#include "amlfs/base/filepath.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/store/uri.h"
#include "survey.h"

/* A class for one format may fix it. The standard's own class only says that there is one. */
static bool has_media_type(struct survey *survey, const struct xml_node *interface)
{
	caex_each (attribute, interface, CAEX_ATTRIBUTE)
		if (strcasecmp(caex_name(attribute), "MIMEType") == 0 ||
		    survey_is(survey, attribute, IS_MEDIA_TYPE))
			return true;
	return inherit_value(interface, "MIMEType");
}

static void check_reference(struct survey *survey, const struct xml_node *interface)
{
	if (!target_attribute(interface) || !has_media_type(survey, interface))
		report_habit(survey, RULE_DOCUMENT_INTERFACE, interface,
			     "the reference lacks %s; expected both refURI and MIMEType",
			     target_attribute(interface) ? "MIMEType" : "refURI");
	if (survey_is_not(survey, interface->parent, IS_DOCUMENT))
		report_habit(
			survey, RULE_DOCUMENT_ROLE, interface->parent,
			"'%s' refers to a document; expected its element to have the role ExternalData",
			caex_name(interface));
}

void survey_document_element(struct survey *survey, const struct xml_node *element)
{
	if (survey->document->version != CAEX_3)
		return;
	caex_each (interface, element, CAEX_INTERFACE)
		if (survey_is(survey, interface, IS_DOCUMENT_CONNECTOR) &&
		    !survey_resolve(survey, interface)->is_mirror)
			check_reference(survey, interface);
	if (survey_is(survey, element, IS_DOCUMENT) &&
	    !survey_may_hold(survey, element, CAEX_INTERFACE, IS_DOCUMENT_CONNECTOR))
		report_habit(
			survey, RULE_DOCUMENT_INTERFACE, element,
			"the ExternalData refers to no document; expected an interface of the class ExternalDataReference");
}

static bool is_named(const struct xml_node *attribute, const char *name)
{
	return attribute && strcasecmp(caex_name(attribute), name) == 0;
}

/* What is wrong with it, or NULL. */
static const char *fault_of_form(struct survey *survey, const struct xml_node *attribute)
{
	const struct xml_node *mirror = caex_child(attribute, CAEX_ATTRIBUTE);
	const struct xml_node *uri = mirror ? caex_next(mirror) : NULL;
	const struct xml_node *direction = uri ? caex_next(uri) : NULL;

	if (attribute->parent->kind != CAEX_INTERFACE ||
	    survey_is_not(survey, attribute->parent, IS_DOCUMENT_CONNECTOR))
		return "is misplaced; expected it on an interface of the class ExternalDataReference";
	if (!text_is_empty(caex_value(attribute)))
		return "has a value; expected that in the attribute that it mirrors";
	if (!is_named(uri, "refURI") || !is_named(direction, "Direction") || caex_next(direction) ||
	    is_named(mirror, "refURI") || is_named(mirror, "Direction"))
		return "has the wrong sub-attributes; expected a mirror, refURI and Direction, in this order";
	if (!survey_resolve(survey, mirror)->is_mirror)
		return "is tied to no attribute; expected a mirror as its first sub-attribute";
	return NULL;
}

/* A sub-document lies below its document, or below the folder that this is in. */
static bool lies_in(const char *path, const char *document)
{
	size_t folder = filepath_folder_length(document);

	return !*path || strcasecmp(path, document) == 0 ||
	       (strncasecmp(path, document, folder) == 0 && strchr(path + folder, '/') &&
		!strstr(path + folder, "../"));
}

static void check_place(struct survey *survey, const struct xml_node *attribute)
{
	const struct xml_node *inner = caex_next(caex_child(attribute, CAEX_ATTRIBUTE));
	const struct document *from = survey->document;
	const char *item = text_or(caex_value(inner), "");
	const char *whole = caex_value(target_attribute(attribute->parent));
	SCOPED(uri) item_uri = { 0 };
	SCOPED(uri) whole_uri = { 0 };

	if (text_is_empty(whole))
		return;
	uri_parse(&item_uri, item);
	uri_parse(&whole_uri, whole);

	const struct part *item_part = store_resolve(from->project->store, from->part, item);
	const struct part *whole_part = store_resolve(from->project->store, from->part, whole);

	if (item_part && whole_part ? !lies_in(item_part->path, whole_part->path)
				    : !lies_in(item_uri.path, whole_uri.path))
		report(survey->checker, RULE_EXTVALUE_URI, inner,
		       "the item is in '%s'; expected it in '%s', which its interface refers to",
		       item_uri.path, whole_uri.path);
}

void survey_external_value(struct survey *survey, const struct xml_node *attribute)
{
	/* A class cannot know yet what will be mirrored. */
	if (!survey->in_plant)
		return;

	const char *fault = fault_of_form(survey, attribute);

	if (fault)
		report(survey->checker, RULE_EXTVALUE_FORM, attribute, "the external value %s",
		       fault);
	else
		check_place(survey, attribute);
}
