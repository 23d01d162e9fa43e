/* Elements that their role makes a port, a facet, a group or a property set. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/inherit.h"
#include "survey.h"

static void check_port(struct survey *survey, const struct xml_node *port)
{
	struct checker *checker = survey->checker;

	if (survey->document->version == CAEX_3)
		report_habit(
			survey, RULE_PORT_FORM, port,
			"the port is an element; expected an interface of the class Port in CAEX 3.0");
	else if (survey_parent(port)->kind == CAEX_HIERARCHY)
		report(checker, RULE_PORT_FORM, port,
		       "the port stands directly in a hierarchy; expected it in an element or class");
	else if (caex_child(port, CAEX_ELEMENT))
		report(checker, RULE_PORT_FORM, port,
		       "the port holds the element '%s'; expected only attributes and interfaces",
		       caex_name(caex_child(port, CAEX_ELEMENT)));
	else if (!survey_may_hold(survey, port, CAEX_INTERFACE, IS_PORT_CONNECTOR))
		report(checker, RULE_PORT_FORM, port,
		       "the port has no connector; expected an interface of the class PortConnector");
}

/* By its name or, for an attribute, by a reference to it: the owner's ID, a dot and the name. */
static const struct xml_node *original_of(const struct xml_node *member,
					  const struct xml_node *owner)
{
	const char *name = caex_name(member), *dot = strchr(name, '.');
	const struct xml_node *original = inherit_member(owner, member->kind, name);

	if (original || !dot || member->kind != CAEX_ATTRIBUTE || !caex_id(owner))
		return original;

	SCOPED_STRING id = xstrndup(name, (size_t)(dot - name));

	return id_equal(id, caex_id(owner)) ? inherit_member(owner, CAEX_ATTRIBUTE, dot + 1) : NULL;
}

static void check_named_member(struct survey *survey, const struct xml_node *member,
			       const struct xml_node *owner)
{
	const struct xml_node *original = original_of(member, owner);

	if (!original && inherit_is_complete(owner))
		report_habit(
			survey, RULE_FACET_MEMBERS, member,
			"'%s' has no %s '%s'; expected a facet to show only what its parent has",
			caex_name(owner), caex_rules[member->kind].noun, caex_name(member));
	else if (original && survey_value_differs(member, original))
		report(survey->checker, RULE_MIRROR_UNMODIFIED, member,
		       "the facet has the value '%s'; expected none, or its parent's",
		       caex_value(member));
}

static void check_mirrored_member(struct survey *survey, const struct xml_node *member,
				  const struct xml_node *owner)
{
	const struct resolution *found = survey_resolve(survey, member);
	const struct xml_node *holder = found->is_mirror ? found->target : NULL;

	if (found->is_mirror && !holder)
		return;
	while (holder && (holder->kind == CAEX_ATTRIBUTE || holder->kind == CAEX_INTERFACE))
		holder = holder->parent;
	if (holder != owner)
		report_habit(survey, RULE_FACET_MEMBERS, member,
			     "the %s %s; expected a mirror of a member of '%s'",
			     caex_rules[member->kind].noun,
			     holder ? "mirrors another object's" : "is the facet's own",
			     caex_name(owner));
}

static void check_facet_name(struct survey *survey, const struct xml_node *facet)
{
	caex_each (sibling, facet->parent, CAEX_ELEMENT) {
		if (sibling == facet || !text_equal(caex_name(sibling), caex_name(facet)))
			continue;
		report_habit(survey, RULE_FACET_FORM, facet,
			     "another element is named '%s'; expected a facet's name to be its own",
			     caex_name(facet));
		return;
	}
}

static void check_facet(struct survey *survey, const struct xml_node *facet)
{
	const struct xml_node *inner = caex_child(facet, CAEX_ELEMENT),
			      *owner = survey_parent(facet);
	bool by_name = survey->document->version == CAEX_2;

	if (owner->kind == CAEX_HIERARCHY) {
		report_habit(
			survey, RULE_FACET_FORM, facet,
			"the facet stands directly in a hierarchy; expected it in an element or class");
		return;
	}
	if (inner)
		report_habit(
			survey, RULE_FACET_FORM, facet,
			"the facet holds the element '%s'; expected only attributes and interfaces",
			caex_name(inner));
	if (by_name)
		check_facet_name(survey, facet);
	xml_each_child (member, facet) {
		if (member->kind != CAEX_ATTRIBUTE && member->kind != CAEX_INTERFACE)
			continue;
		if (by_name)
			check_named_member(survey, member, owner);
		else
			check_mirrored_member(survey, member, owner);
	}
}

static bool may_have_facet(struct survey *survey, const struct xml_node *element, const char *name)
{
	const struct xml_node *facet = inherit_member(element, CAEX_ELEMENT, name);

	return facet ? !survey_is_not(survey, facet, IS_FACET) : !inherit_is_complete(element);
}

/* The second edition wants the facet on every member, the first just that it exists. */
static void check_group_facet(struct survey *survey, const struct xml_node *group, const char *name)
{
	const struct xml_node *lacking = NULL;
	bool some_has_it = false;

	caex_each (member, group, CAEX_ELEMENT) {
		const struct resolution *found = survey_resolve(survey, member);

		if (!found->is_mirror || !found->target)
			continue;
		if (may_have_facet(survey, found->target, name))
			some_has_it = true;
		else if (!lacking)
			lacking = found->target;
	}
	if (lacking && (!some_has_it || survey->document->version == CAEX_3))
		report(survey->checker, RULE_GROUP_FACET, group,
		       "the member '%s' has no facet '%s'; expected the group's AssociatedFacet",
		       caex_name(lacking), name);
}

static void check_group(struct survey *survey, const struct xml_node *group)
{
	const char *facet = inherit_value(group, "AssociatedFacet");

	if (!facet)
		facet = inherit_value(caex_child(group, CAEX_ROLE), "AssociatedFacet");
	if (facet)
		check_group_facet(survey, group, facet);
	caex_each (member, group, CAEX_ELEMENT) {
		if (survey_resolve(survey, member)->is_mirror ||
		    !survey_is_not(survey, member, IS_GROUP) || survey_is(survey, member, IS_PORT))
			continue;
		report(survey->checker, RULE_GROUP_CONTENT, group,
		       "the group holds the element '%s' itself; expected only mirrors and groups",
		       caex_name(member));
		return;
	}
}

/* Whether `copy`, which stands at any depth in `role`, has no original in the set. */
static bool is_foreign_to_set(const struct xml_node *copy, const struct xml_node *role)
{
	SCOPED(list) definitions = { 0 };

	inherit_definitions(copy, &definitions);
	list_each (const struct xml_node, definition, &definitions)
		if (!xml_contains(role, definition))
			return false;
	return true;
}

static void check_property_mapping(struct survey *survey, const struct xml_node *carrier,
				   const struct xml_node *role)
{
	const struct xml_node *mapping = caex_child(carrier, CAEX_MAPPING);

	if (!caex_child(mapping, CAEX_ATTRIBUTE_MAPPING))
		report(survey->checker, RULE_PROPERTYSET_FORM, carrier,
		       "the property set maps nothing; expected an <AttributeNameMapping>");
	caex_each (pair, mapping, CAEX_ATTRIBUTE_MAPPING) {
		const struct xml_node *attribute = reference_target(pair, SLOT_ROLE);

		if (attribute && !xml_contains(role, attribute))
			report(survey->checker, RULE_PROPERTYSET_FORM, pair,
			       "'%s' is mapped but not copied; expected it in <RoleRequirements>",
			       reference_text(pair, SLOT_ROLE));
		else if (attribute && !survey_is(survey, role, IS_UNKNOWN) &&
			 is_foreign_to_set(attribute, role))
			report(survey->checker, RULE_PROPERTYSET_FORM, pair,
			       "'%s' is mapped, but the set '%s' has no such attribute; expected one of the set's",
			       reference_text(pair, SLOT_ROLE), reference_text(role, SLOT_CLASS));
	}
}

static void check_property_set(struct survey *survey, const struct xml_node *carrier)
{
	const struct xml_node *role = caex_child(carrier, CAEX_ROLE);

	if (!survey_is(survey, role, IS_PROPERTY_SET) || carrier->parent->kind == CAEX_HIERARCHY) {
		report(survey->checker, RULE_PROPERTYSET_FORM, carrier,
		       "the property set is a role of the object itself; expected it in the <RoleRequirements> of a child element");
		return;
	}
	xml_each_child (child, carrier) {
		if (child->kind < CAEX_ELEMENT || child->kind > CAEX_INTERFACE)
			continue;
		report(survey->checker, RULE_PROPERTYSET_FORM, carrier,
		       "the property set holds the %s '%s'; expected that in its parent",
		       caex_rules[child->kind].noun, caex_name(child));
		return;
	}
	check_property_mapping(survey, carrier, role);
}

void survey_concepts(struct survey *survey, const struct xml_node *element)
{
	uint64_t traits = survey_traits(survey, element);

	if (traits & TRAIT(IS_PORT))
		check_port(survey, element);
	if (traits & TRAIT(IS_FACET))
		check_facet(survey, element);
	if (traits & TRAIT(IS_GROUP))
		check_group(survey, element);
	if (traits & TRAIT(IS_PROPERTY_SET) && survey->document->version == CAEX_2)
		check_property_set(survey, element);
}
