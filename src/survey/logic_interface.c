/* Interfaces that refer into logic documents: what they name, and what they are linked to. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/plant.h"
#include "amlfs/store/uri.h"
#include "survey.h"

const struct logic_item *survey_logic_item(struct survey *survey, const struct xml_node *interface)
{
	const struct logic_item *item =
		interface ? target_of(survey->checker->shelf, interface).item : NULL;

	return item && item->parent ? item : NULL;
}

static const struct logic_item *model_around(const struct logic_item *item)
{
	while (item->parent->parent)
		item = item->parent;
	return item;
}

/* A fragment that names a part without an item of its own finds the item around that. */
static bool names_itself(const struct logic_item *item, const char *fragment)
{
	return id_equal(text_or(logic_value(item, "id"), ""), fragment) ||
	       text_equal(item->name, fragment);
}

/* What the interface's class asks for, if `item` is not that. */
static const char *other_kind_wanted(uint64_t traits, const struct logic_item *item,
				     const char *fragment)
{
	bool is_model = item->parent && !item->parent->parent && names_itself(item, fragment);

	if (traits & TRAIT(IS_VARIABLE))
		return logic_value(item, "direction") ? NULL : "a variable";
	if (traits & TRAIT(IS_LOGIC_MODEL))
		return is_model ? NULL : "a whole model";
	return traits & TRAIT(IS_LOGIC_ELEMENT) && (is_model || !item->parent) ? "a part of a model"
									       : NULL;
}

static void check_link_to_model(struct survey *survey, const struct xml_node *interface,
				const struct logic_item *item)
{
	const struct logic_item *model = model_around(item);
	SCOPED(list) peers = { 0 };
	size_t count = 0;

	plant_peers(interface, &peers);
	list_each (const struct xml_node, peer, &peers) {
		if (survey_is_not(survey, peer, IS_LOGIC_MODEL))
			continue;

		const struct logic_item *other = survey_logic_item(survey, peer);

		if (!other)
			return;
		if (model_around(other) != model) {
			report(survey->checker, RULE_LOGIC_LINKED, interface,
			       "it is linked to an interface of '%s'; expected one of '%s', which holds '%s'",
			       model_around(other)->name, model->name, item->name);
			return;
		}
		count++;
	}
	if (!count)
		report_habit(survey, RULE_LOGIC_LINKED, interface,
			     "it is linked to no model; expected a link to the interface of '%s'",
			     model->name);
	else if (count > 1)
		report(survey->checker, RULE_LOGIC_LINKED, interface,
		       "it is linked to %zu interfaces of '%s'; expected one", count, model->name);
}

static void check_item(struct survey *survey, const struct xml_node *interface,
		       const struct logic_item *item, const char *fragment)
{
	uint64_t traits = survey_traits(survey, interface);
	const char *wanted = other_kind_wanted(traits, item, fragment),
		   *id = logic_value(item, "id");

	if (wanted) {
		report(survey->checker, RULE_LOGIC_TARGET, target_attribute(interface),
		       "'%s' is not %s; expected one, by the interface's class", fragment, wanted);
		return;
	}
	if (!(traits & TRAIT(IS_LOGIC_CONNECTOR)))
		return;
	if (id && text_equal(item->name, fragment) && !id_equal(id, fragment))
		report_habit(survey, RULE_LOGIC_TARGET, target_attribute(interface),
			     "the fragment '%s' is a name; expected the uuid '%s'", fragment, id);
	if (survey->in_plant && traits & TRAIT(IS_LOGIC_ELEMENT) && item->parent &&
	    model_around(item)->node)
		check_link_to_model(survey, interface, item);
}

void survey_logic_interface(struct survey *survey, const struct xml_node *interface)
{
	const struct xml_node *attribute = target_attribute(interface);
	const char *reference = text_or(caex_value(attribute), "");
	bool needs_fragment = survey->in_plant && survey_is(survey, interface, IS_LOGIC_CONNECTOR);

	if (!*reference && needs_fragment)
		report_habit(
			survey, RULE_LOGIC_TARGET, interface,
			"the interface refers to nothing; expected a refURI such as 'logic.xml#UUID'");
	if (!*reference)
		return;

	struct target target = target_of(survey->checker->shelf, interface);
	SCOPED(uri) uri = { 0 };

	if (!target.model)
		return;
	uri_parse(&uri, reference);

	SCOPED_STRING cause = xasprintf("%s#%s", target.part->label, text_or(uri.fragment, ""));

	if (target.fragment_missing)
		report_cause(survey->checker, RULE_LOGIC_RESOLVES, attribute, cause,
			     "nothing in '%s' has the ID '%s'; expected a uuid or globalId",
			     target.part->path, uri.fragment);
	else if (uri.fragment)
		check_item(survey, interface, target.item, uri.fragment);
	else if (needs_fragment)
		report_habit(survey, RULE_LOGIC_TARGET, attribute,
			     "'%s' names only the file; expected '#' and a uuid after it",
			     reference);
}

void survey_logic_owner(struct survey *survey, const struct xml_node *element)
{
	static const struct {
		unsigned trait;
		const char *purpose;
	} purposes[] = {
		{ IS_SEQUENCING, "sequencing" },
		{ IS_BEHAVIOUR, "behaviour" },
		{ IS_INTERLOCK_MODEL, "interlocking" },
	};
	uint64_t seen = 0;

	caex_each (interface, element, CAEX_INTERFACE) {
		uint64_t traits = survey_traits(survey, interface);

		for (size_t i = 0; i < COUNT_OF(purposes); i++)
			if (traits & seen & TRAIT(purposes[i].trait))
				report(survey->checker, RULE_LOGIC_MODEL_COUNT, interface,
				       "'%s' has a second %s model; expected one",
				       caex_name(element), purposes[i].purpose);
		seen |= traits;
	}
}
