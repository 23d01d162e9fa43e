/* Ports with too few links, and with too many on their connectors together. */
#include "amlfs/caex/inherit.h"
#include "amlfs/xml/datatype.h"
#include "survey.h"

static size_t count_links(const struct xml_node *interface)
{
	SCOPED(references) links = { 0 };

	links_of(interface, &links);
	return links.count;
}

/* 0 if it is absent or malformed. */
static unsigned long bound_of(const struct xml_node *cardinality, const char *name)
{
	const char *text = cardinality_bound(cardinality, name);

	return text && datatype_accepts(datatype_find("xs:unsignedInt"), text)
		       ? strtoul(text, NULL, 10)
		       : 0;
}

/* Too many on one interface refuse an edit, and are counted in link.c. */
void survey_link_count(struct survey *survey, const struct xml_node *owner,
		       const struct xml_node *cardinality)
{
	unsigned long least = bound_of(cardinality, "MinOccur"),
		      most = bound_of(cardinality, "MaxOccur");

	if (most ? most < least : !least)
		return;

	size_t count = owner->kind == CAEX_INTERFACE ? count_links(owner) : 0;
	bool is_reported = count > most;

	caex_each (connector, owner, CAEX_INTERFACE) {
		size_t own = survey_is(survey, connector, IS_PORT_CONNECTOR)
				     ? count_links(connector)
				     : 0;

		is_reported |= own > most;
		count += own;
	}
	if (count < least)
		report(survey->checker, RULE_LINK_COUNT, owner,
		       "'%s' has %zu link%s; expected at least %lu, by its Cardinality",
		       caex_name(owner), count, count == 1 ? "" : "s", least);
	else if (most && count > most && !is_reported)
		report(survey->checker, RULE_LINK_COUNT, owner,
		       "%zu links end on the connectors of '%s', but its Cardinality allows %lu",
		       count, caex_name(owner), most);
}

/* Whether a class, or a mirror's master, can bring a Cardinality to an interface. */
static bool may_limit_links(struct survey *survey, const struct xml_node *base)
{
	if (!base || map_get_pointer(&survey->unlimited, base))
		return false;
	if (inherit_member(base, CAEX_ATTRIBUTE, "Cardinality") ||
	    inherit_is_a(base, "PortConnector"))
		return true;
	map_add_pointer(&survey->unlimited, base);
	return false;
}

/* Few interfaces have a Cardinality, and the links of the others need not be looked up. */
void survey_interface_links(struct survey *survey, const struct xml_node *interface)
{
	if (caex_named_child(interface, CAEX_ATTRIBUTE, "Cardinality") ||
	    may_limit_links(survey, survey_resolve(survey, interface)->target))
		check_link_count(survey->checker, interface);
}

void survey_port_links(struct survey *survey, const struct xml_node *object)
{
	/* What a role asks for is linked where the element provides it. */
	if (!survey_is(survey, object, IS_PORT) || object->parent->kind == CAEX_ROLE)
		return;

	const struct xml_node *cardinality = inherit_member(object, CAEX_ATTRIBUTE, "Cardinality");

	if (!cardinality)
		cardinality = inherit_member(caex_child(object, CAEX_ROLE), CAEX_ATTRIBUTE,
					     "Cardinality");
	survey_link_count(survey, object, cardinality);
}
