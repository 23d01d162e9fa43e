/* The standard attributes: directions, cardinalities, media types, languages and translations. */
#include <strings.h>

#include "amlfs/caex/inherit.h"
#include "amlfs/xml/datatype.h"
#include "survey.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define ALPHANUMERICS LETTERS "0123456789"
#define OLD_TRANSLATION "aml-lang="

enum {
	LONGEST_SUBTAG = 8
};

/* CAEX 2.15 has no attribute types: there a name is standard on the owners that define it. */
static const struct {
	const char *name;
	unsigned trait;
	uint64_t owners;
} by_name[] = {
	{ "Direction", IS_DIRECTION,
	  TRAIT(IS_ORDER) | TRAIT(IS_PORT) | TRAIT(IS_EXTERNAL_VALUE) | TRAIT(IS_VARIABLE) },
	{ "Cardinality", IS_CARDINALITY, TRAIT(IS_PORT) },
	{ "MIMEType", IS_MEDIA_TYPE, TRAIT(IS_DOCUMENT_CONNECTOR) },
	{ "DocLang", IS_LANGUAGE, TRAIT(IS_DOCUMENT) },
};

static const char *const media_kinds[] = { "application/", "audio/",   "font/",	 "haptics/",
					   "image/",	   "message/", "model/", "multipart/",
					   "text/",	   "video/",   "x-" };

static uint64_t traits_by_name(struct survey *survey, const struct xml_node *attribute,
			       const char *name)
{
	for (size_t i = 0; i < COUNT_OF(by_name); i++)
		if ((*name | 0x20) == (*by_name[i].name | 0x20) &&
		    strcasecmp(name, by_name[i].name) == 0 &&
		    survey_traits(survey, attribute->parent) & by_name[i].owners)
			return TRAIT(by_name[i].trait);
	return 0;
}

static bool is_constrained(const struct xml_node *attribute)
{
	SCOPED(list) definitions = { 0 };

	inherit_definitions(attribute, &definitions);
	list_each (const struct xml_node, definition, &definitions)
		if (caex_child(definition, CAEX_CONSTRAINT))
			return true;
	return false;
}

static void check_direction(struct survey *survey, const struct xml_node *attribute,
			    const char *value)
{
	bool one_way = survey_is(survey, attribute->parent, IS_EXTERNAL_VALUE);

	if (text_equal(value, "In") || text_equal(value, "Out"))
		return;
	/* What breaks a constraint has been reported as that. */
	if (text_equal(value, "InOut") ? one_way : !is_constrained(attribute))
		report(survey->checker, RULE_DIRECTION_VALUE, attribute,
		       "the Direction is '%s'; expected %s", value,
		       one_way ? "In or Out for an external value" : "In, Out or InOut");
}

static bool is_count(struct survey *survey, const struct xml_node *cardinality, const char *name,
		     const char *value)
{
	const struct xml_node *bound = caex_named_child(cardinality, CAEX_ATTRIBUTE, name);

	if (!value || datatype_accepts(datatype_find("xs:unsignedInt"), value))
		return true;
	if (bound && datatype_accepts(datatype_find(check_value_type(bound)), value))
		report(survey->checker, RULE_CARDINALITY_FORM, bound,
		       "the %s is '%s'; expected a whole number from 0", name, value);
	return false;
}

static void check_cardinality(struct survey *survey, const struct xml_node *attribute,
			      const char *value)
{
	const char *least = cardinality_bound(attribute, "MinOccur"),
		   *most = cardinality_bound(attribute, "MaxOccur");
	bool has_least = is_count(survey, attribute, "MinOccur", least) && least;
	bool has_most =
		is_count(survey, attribute, "MaxOccur", most) && most && strtoul(most, NULL, 10);

	if (*value)
		report(survey->checker, RULE_CARDINALITY_FORM, attribute,
		       "the Cardinality has the value '%s'; expected only MinOccur and MaxOccur",
		       value);
	if (has_least && has_most && strtoul(most, NULL, 10) < strtoul(least, NULL, 10))
		report(survey->checker, RULE_CARDINALITY_FORM, attribute,
		       "the MaxOccur is %s; expected at least the MinOccur of %s, or 0 for no limit",
		       most, least);
	else if (survey->in_plant && attribute->parent->kind == CAEX_INTERFACE &&
		 !survey_is(survey, attribute->parent, IS_PORT))
		survey_link_count(survey, attribute->parent, attribute);
}

static bool is_media_type(const char *text)
{
	static const char token[] = ALPHANUMERICS "!#$&-^_.+";
	const char *slash = text + strspn(text, token);
	size_t length = *slash == '/' ? strspn(slash + 1, token) : 0;

	if (!length || !strchr("; ", slash[1 + length]))
		return false;
	for (size_t i = 0; i < COUNT_OF(media_kinds); i++)
		if (strncasecmp(text, media_kinds[i], strlen(media_kinds[i])) == 0)
			return true;
	return false;
}

/*
 * By its shape alone. Every registered language has two or three letters; "x"
 * is for private use.
 */
static bool is_language_tag(const char *text)
{
	size_t length = strspn(text, LETTERS);

	if (length != 2 && length != 3 && strncasecmp(text, "x-", 2) != 0 &&
	    strncasecmp(text, "i-", 2) != 0)
		return false;
	for (text += length; *text == '-'; text += length) {
		length = strspn(++text, ALPHANUMERICS);
		if (!length || length > LONGEST_SUBTAG)
			return false;
	}
	return !*text;
}

void survey_language(struct survey *survey, const struct xml_node *node, const char *tag)
{
	if (!is_language_tag(tag))
		report_cause(survey->checker, RULE_LANGUAGE_TAG, node, tag,
			     "'%s' is not a language tag; expected one such as 'de' or 'sv-SE'",
			     tag);
}

static void check_translation(struct survey *survey, const struct xml_node *attribute)
{
	if (attribute->parent->kind == CAEX_ATTRIBUTE ||
	    attribute->parent->kind == CAEX_ATTRIBUTE_TYPE)
		survey_language(survey, attribute, caex_name(attribute));
	else
		report_habit(
			survey, RULE_LOCALIZED_TYPE, attribute,
			"the translation stands alone; expected it in the attribute that has the default text");
}

void survey_attribute(struct survey *survey, const struct xml_node *attribute)
{
	const char *name = caex_name(attribute), *value = text_or(caex_value(attribute), "");
	uint64_t traits =
		survey_traits(survey, attribute) | traits_by_name(survey, attribute, name);

	survey_note_idrefs(survey, attribute);
	if (traits & TRAIT(IS_DIRECTION) && *value)
		check_direction(survey, attribute, value);
	if (traits & TRAIT(IS_CARDINALITY))
		check_cardinality(survey, attribute, value);
	if (traits & TRAIT(IS_MEDIA_TYPE) && *value && !is_media_type(value))
		report_cause(survey->checker, RULE_MIMETYPE_VALUE, attribute, value,
			     "'%s' is not a media type; expected one such as 'application/pdf'",
			     value);
	if (traits & TRAIT(IS_LANGUAGE) && *value)
		survey_language(survey, attribute, value);
	if (traits & TRAIT(IS_TRANSLATION))
		check_translation(survey, attribute);
	else if (survey->document->version == CAEX_3 && text_starts_with(name, OLD_TRANSLATION))
		report_habit(
			survey, RULE_LOCALIZED_TYPE, attribute,
			"'%s' is a translation in the manner of CAEX 2.15; expected a LocalizedAttribute named '%s'",
			name, name + strlen(OLD_TRANSLATION));
	if (traits & TRAIT(IS_LIST))
		survey_list(survey, attribute);
	if (traits & TRAIT(IS_EXTERNAL_VALUE))
		survey_external_value(survey, attribute);
}
