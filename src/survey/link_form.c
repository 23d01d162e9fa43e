/* How and where a link is written, and which interfaces it may join. */
#include "amlfs/caex/plant.h"
#include "survey.h"

static const struct xml_node *check_end(struct survey *survey, const struct xml_node *link,
					unsigned slot)
{
	struct resolution found = reference_resolve(link, slot);
	bool by_owner = survey->document->version == CAEX_2;

	if (found.target && found.form != (by_owner ? LINK_BY_OWNER : LINK_BY_ID))
		report_habit(
			survey, RULE_LINK_FORM, link, "end %c is '%s'; expected %s", "ab"[slot],
			reference_text(link, slot),
			by_owner ? "the owner's ID, a colon and the interface's name in CAEX 2.15"
				 : "the interface's own ID in CAEX 3.0");
	return found.is_ambiguous ? NULL : found.target;
}

static void check_placement(struct survey *survey, const struct xml_node *link,
			    const struct xml_node *a, const struct xml_node *b)
{
	const struct xml_node *common = a;

	while (common && !xml_contains(common, b))
		common = common->parent;
	if (common && common != link->parent &&
	    (common->kind == CAEX_ELEMENT || common->kind == CAEX_UNIT_CLASS))
		report_habit(
			survey, RULE_LINK_PLACEMENT, link,
			"the link is in '%s'; expected it in '%s', the lowest that holds both ends",
			caex_name(link->parent), caex_name(common));
}

/* NULL unless it is exactly one of the three. */
static const char *ppr_kind(struct survey *survey, const struct xml_node *interface)
{
	switch (survey_traits(survey, plant_owner(interface)) &
		(TRAIT(IS_PRODUCT) | TRAIT(IS_PROCESS) | TRAIT(IS_RESOURCE))) {
	case TRAIT(IS_PRODUCT):
		return "Product";
	case TRAIT(IS_PROCESS):
		return "Process";
	case TRAIT(IS_RESOURCE):
		return "Resource";
	default:
		return NULL;
	}
}

static void check_ppr(struct survey *survey, const struct xml_node *link, const struct xml_node *a,
		      const struct xml_node *b)
{
	const char *one = ppr_kind(survey, a), *other = ppr_kind(survey, b);
	const struct xml_node *end = survey_is_not(survey, a, IS_PPR_CONNECTOR) ? a : b;

	if (one && other && !text_equal(one, other) && survey_is_not(survey, end, IS_PPR_CONNECTOR))
		report(survey->checker, RULE_PPR_CONNECTOR, link,
		       "a %s is linked to a %s through '%s'; expected a PPRConnector", one, other,
		       caex_name(end));
}

void survey_link(struct survey *survey, const struct xml_node *link)
{
	const struct xml_node *a = check_end(survey, link, SLOT_A);
	const struct xml_node *b = check_end(survey, link, SLOT_B);

	if (!a || !b)
		return;
	/* Automation Project Configuration says where its links go. */
	if (survey->document->version == CAEX_2 && !survey_is(survey, link->parent, IS_APC))
		check_placement(survey, link, plant_owner(a), plant_owner(b));
	check_ppr(survey, link, a, b);
	if (survey->in_plant)
		survey_interlock_link(survey, link, a, b);
	survey_network_link(survey, link, a, b);
}
