/* Lists and arrays: attributes whose sub-attributes are their items. */
#include "amlfs/xml/datatype.h"
#include "survey.h"

static void check_root(struct survey *survey, const struct xml_node *list)
{
	const struct xml_node *fallback = caex_child(list, CAEX_DEFAULT_VALUE);
	const struct {
		const char *what, *text;
	} own[] = {
		{ "value", caex_value(list) },
		{ "default", fallback ? fallback->text : NULL },
		{ "unit", xml_attr(list, "Unit") },
		{ "data type", xml_attr(list, "AttributeDataType") },
	};

	for (size_t i = 0; i < COUNT_OF(own); i++) {
		if (text_is_empty(own[i].text))
			continue;
		report_habit(survey, RULE_LIST_FORM, list,
			     "the list has the %s '%s'; expected that only on its items",
			     own[i].what, own[i].text);
		return;
	}
}

static bool is_one_type(const char *one, const char *other)
{
	return text_equal(one, other) ||
	       (datatype_find(one) && datatype_find(one) == datatype_find(other));
}

static void check_alike(struct survey *survey, const struct xml_node *list)
{
	const struct xml_node *first = caex_child(list, CAEX_ATTRIBUTE);
	const char *type = NULL;

	caex_each (item, list, CAEX_ATTRIBUTE) {
		const struct xml_node *row = survey_is(survey, first, IS_LIST) ? first : item;
		const struct xml_node *other = row == first ? item : first;
		const char *own = check_value_type(item);

		if (survey_is(survey, row, IS_LIST) && survey_is_not(survey, other, IS_LIST)) {
			report(survey->checker, RULE_LIST_FORM, list,
			       "the item '%s' is a list and '%s' is not; expected all or none",
			       caex_name(row), caex_name(other));
			return;
		}
		if (text_is_empty(own))
			continue;
		if (type && !is_one_type(type, own)) {
			report(survey->checker, RULE_LIST_FORM, list,
			       "the item '%s' is an %s; expected %s, like those before it",
			       caex_name(item), own, type);
			return;
		}
		type = own;
	}
}

/* The names must be 1 to `count` in any order, since it is they that give the order. */
static void check_positions(struct survey *survey, const struct xml_node *list)
{
	SCOPED(map) seen = { 0 };
	size_t count = 0;

	caex_each (item, list, CAEX_ATTRIBUTE)
		count++;
	caex_each (item, list, CAEX_ATTRIBUTE) {
		const char *name = caex_name(item);
		unsigned long position =
			name[strspn(name, "0123456789")] ? 0 : strtoul(name, NULL, 10);

		if (!position || position > count || map_get_number(&seen, position)) {
			SCOPED_STRING wanted =
				count > 1 ? xasprintf("each position from 1 to %zu once", count)
					  : xstrdup("its position, 1");

			report_habit(survey, RULE_LIST_INDEX, item,
				     "the item is named '%s'; expected %s", name, wanted);
			return;
		}
		map_put_number(&seen, position, item);
	}
}

static void check_names(struct survey *survey, const struct xml_node *list)
{
	SCOPED(map) seen = { 0 };

	caex_each (item, list, CAEX_ATTRIBUTE) {
		if (map_get(&seen, caex_name(item))) {
			report(survey->checker, RULE_LIST_NAMES_UNIQUE, item,
			       "another item is named '%s'; expected a name of its own",
			       caex_name(item));
			return;
		}
		map_put(&seen, caex_name(item), item);
	}
}

void survey_list(struct survey *survey, const struct xml_node *attribute)
{
	check_root(survey, attribute);
	check_alike(survey, attribute);
	if (survey_is(survey, attribute, IS_ORDERED_LIST))
		check_positions(survey, attribute);
	else
		check_names(survey, attribute);
}
