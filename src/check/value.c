/* Values against their data types and constraints. */
#include "amlfs/base/guid.h"
#include "amlfs/check/value_limits.h"
#include "amlfs/xml/datatype.h"
#include "nearby.h"
#include "topics.h"

enum {
	QUOTED_LENGTH = 80,
	LISTED_VALUES = 12
};

struct judging {
	struct checker *checker;
	const struct xml_node *attribute;
	struct limits limits;
	const char *what, *text; /* "" and the value, or "default " and the default */
};

static void complain(const struct judging *judging, enum rule rule, const char *problem)
{
	int length = (int)utf8_prefix(judging->text, QUOTED_LENGTH);
	SCOPED_STRING message = xasprintf("%s'%.*s%s' is %s", judging->what, length, judging->text,
					  judging->text[length] ? "..." : "", problem);

	/* A tool that spells a value wrongly, as with 'True', does so throughout its file. */
	mark_awaiting(
		rule == RULE_VALUE_TYPE
			? report_alike(judging->checker, rule, judging->attribute, "%s", message)
			: report(judging->checker, rule, judging->attribute, "%s", message));
}

static void complain_of_type(const struct judging *judging)
{
	SCOPED_STRING problem = xasprintf("not an %s (%s)", judging->limits.type_name,
					  datatype_expectation(judging->limits.type));

	complain(judging, RULE_VALUE_TYPE, problem);
}

static enum datatype_order compare(const struct judging *judging, const struct xml_node *bound)
{
	return datatype_compare(judging->limits.type, judging->text, bound->text);
}

/* With no type to say otherwise, a value on an ordinal scale is a number. */
static bool is_required(const struct judging *judging, const struct xml_node *bound)
{
	return judging->limits.type
		       ? datatype_equal(judging->limits.type, judging->text, bound->text)
		       : compare(judging, bound) == DATATYPE_EQUAL;
}

/* A year or binary data may look like a number too. */
static bool is_numeric_bound(const struct judging *judging, const struct xml_node *bound)
{
	const struct datatype *type = judging->limits.type;

	return (datatype_is_free(type) || datatype_is_numeric(type)) &&
	       datatype_compare(NULL, bound->text, "0") != DATATYPE_UNORDERED;
}

/* False after a finding. */
static bool check_bound(const struct judging *judging, const struct xml_node *bound)
{
	enum datatype_order order = compare(judging, bound);
	SCOPED_STRING problem = NULL;

	if (!*bound->text)
		return true;
	if (bound->kind == CAEX_MAX_VALUE && order == DATATYPE_GREATER)
		problem = xasprintf("above the maximum of %s", bound->text);
	else if (bound->kind == CAEX_MIN_VALUE && order == DATATYPE_LESS)
		problem = xasprintf("below the minimum of %s", bound->text);
	else if (bound->kind == CAEX_REQUIRED_VALUE && !is_required(judging, bound))
		problem = xasprintf("not the required '%s'", bound->text);
	else if (order == DATATYPE_UNORDERED && is_numeric_bound(judging, bound))
		problem = xasprintf("not a number to hold against the bound of %s", bound->text);
	if (problem)
		complain(judging, RULE_VALUE_CONSTRAINT, problem);
	return !problem;
}

static void check_allowed(const struct judging *judging, const struct xml_node *scale)
{
	SCOPED(buffer) problem = { 0 };
	size_t count = 0;

	caex_each (allowed, scale, CAEX_REQUIRED_VALUE) {
		if (datatype_equal(judging->limits.type, judging->text, allowed->text))
			return;
		if (++count <= LISTED_VALUES)
			buffer_printf(&problem, "%s'%s'", count > 1 ? ", " : "not one of ",
				      allowed->text);
	}
	buffer_puts(&problem, count > LISTED_VALUES ? ", ..." : "");
	if (count && judging->checker->mode != CHECK_PARTIAL)
		complain(judging, RULE_VALUE_CONSTRAINT, problem.data);
}

static void check_constraint(const struct judging *judging, const struct xml_node *constraint)
{
	const struct xml_node *ordinal = caex_child(constraint, CAEX_ORDINAL);

	for (const struct xml_node *bound = ordinal ? ordinal->first : NULL; bound;
	     bound = bound->next)
		if (!check_bound(judging, bound))
			return;
	check_allowed(judging, caex_child(constraint, CAEX_NOMINAL));
}

/* A fault that the file came with may be written back, so that any edit can be reversed. */
static bool came_with_file(const struct judging *judging, const struct xml_node *holder)
{
	const struct xml_node *attribute = judging->attribute, *owner = attribute->parent;

	return judging->checker->mode != CHECK_ALL && owner &&
	       text_equal(xml_original_text(holder), holder->text) &&
	       owner->start < attribute->start && attribute->end < owner->end &&
	       xml_attr_is_as_read(attribute, "AttributeDataType") &&
	       xml_attr_is_as_read(attribute, "RefAttributeType") &&
	       (!reference_count(owner->kind) ||
		xml_attr_is_as_read(owner, reference_attr(owner->kind, SLOT_CLASS)));
}

static bool fits_type(const struct judging *judging)
{
	const struct datatype *type = judging->limits.type;

	/* Module Type Packages use these types for keys that may be GUIDs or begin with a digit. */
	if (strstr(text_or(judging->limits.type_name, ""), ":ID") && type) {
		bool is_list = text_ends_with(judging->limits.type_name, "S");

		return guid_is_valid(judging->text) ||
		       datatype_accepts(datatype_find(is_list ? "xs:NMTOKENS" : "xs:NMTOKEN"),
					judging->text);
	}
	return datatype_accepts(type, judging->text);
}

static bool has_text(const struct xml_node *holder)
{
	return holder && *holder->text;
}

static void check_text(struct judging *judging, const struct xml_node *holder, const char *what)
{
	if (!has_text(holder))
		return;

	bool excused = came_with_file(judging, holder);

	judging->what = what;
	judging->text = holder->text;
	if (!fits_type(judging)) {
		if (!excused || !xml_attr(judging->attribute, "AttributeDataType"))
			complain_of_type(judging);
		return;
	}
	nearby_each (constraint, judging->limits.constrained, CAEX_CONSTRAINT)
		if (!excused || !xml_is_parsed(constraint) || constraint->flags & XML_DIRTY ||
		    judging->limits.constrained != judging->attribute)
			check_constraint(judging, constraint);
}

/* Like a value, a bound that the file came with may be written back. */
static bool is_judged(const struct judging *judging, const struct xml_node *bound)
{
	return *bound->text && (judging->checker->mode == CHECK_ALL ||
				!text_equal(xml_original_text(bound), bound->text));
}

/* Bounds that no value could meet are a fault even while there is no value. */
static void check_range(struct judging *judging, const struct xml_node *range)
{
	const struct xml_node *least = caex_child(range, CAEX_MIN_VALUE);
	const struct xml_node *most = caex_child(range, CAEX_MAX_VALUE);

	judging->what = "the bound ";
	xml_each_child (bound, range) {
		judging->text = bound->text;
		if (is_judged(judging, bound) && !fits_type(judging) &&
		    !datatype_accepts(datatype_find("xs:double"), bound->text))
			complain_of_type(judging);
	}
	if (!least || !most || !(is_judged(judging, least) || is_judged(judging, most)))
		return;
	judging->what = "the minimum ";
	judging->text = least->text;
	if (compare(judging, most) == DATATYPE_GREATER)
		check_bound(judging, most);
}

/* A slip such as xs:itn would turn the checks off unseen. */
static void check_type_is_known(const struct judging *judging)
{
	const char *name = judging->limits.type_name;

	if (!judging->limits.type && datatype_has_schema_prefix(name))
		report_alike(judging->checker, RULE_VALUE_TYPE_KNOWN, judging->attribute,
			     "XML Schema has no type '%.*s', so any value passes for one",
			     (int)utf8_prefix(name, QUOTED_LENGTH), name);
}

void check_value(struct checker *checker, const struct xml_node *attribute)
{
	const struct xml_node *value = nearby_child(attribute, CAEX_VALUE);
	const struct xml_node *fallback = nearby_child(attribute, CAEX_DEFAULT_VALUE);

	if (!has_text(value) && !has_text(fallback) && !nearby_child(attribute, CAEX_CONSTRAINT))
		return;

	struct judging judging = { checker, attribute, limits_of(checker, attribute), NULL, NULL };

	check_type_is_known(&judging);
	check_text(&judging, value, "");
	check_text(&judging, fallback, "the default ");
	nearby_each (constraint, attribute, CAEX_CONSTRAINT)
		if (caex_child(constraint, CAEX_ORDINAL))
			check_range(&judging, caex_child(constraint, CAEX_ORDINAL));
}
