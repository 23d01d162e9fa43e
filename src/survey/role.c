/* Where meaning comes from: the bases of classes, and roles. */
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"
#include "survey.h"

/* Only the top of an ancestry is at fault, not each class that derives from it. */
void survey_class(struct survey *survey, const struct xml_node *class)
{
	if (class->kind == CAEX_ATTRIBUTE_TYPE || *reference_text(class, SLOT_CLASS))
		return;
	if (class->kind != CAEX_UNIT_CLASS && !survey_is(survey, class, IS_STANDARD))
		report_habit(survey, RULE_CLASS_DERIVED, class,
			     "the %s has no base; expected it to derive from %s",
			     caex_rules[class->kind].noun,
			     class->kind == CAEX_ROLE_CLASS ? "AutomationMLBaseRole"
							    : "AutomationMLBaseInterface");
	if (class->kind == CAEX_UNIT_CLASS && !survey_is(survey, class, HAS_ROLE))
		report_habit(survey, RULE_SUC_ROLE, class,
			     "the class supports no role; expected a <SupportedRoleClass>");
}

void survey_interface_class(struct survey *survey, const struct xml_node *interface)
{
	if (!*reference_text(interface, SLOT_CLASS))
		report_habit(
			survey, RULE_INTERFACE_TYPED, interface,
			"the interface has no class; expected one that derives from AutomationMLBaseInterface");
}

static bool supports(struct survey *survey, const struct xml_node *element,
		     const struct xml_node *role)
{
	const struct xml_node *class = survey_resolve(survey, role)->target;

	caex_each (supported, element, CAEX_SUPPORTED_ROLE)
		if (survey_resolve(survey, supported)->target == class)
			return true;
	return false;
}

/* Whether `name` is "Role.member", where Role ends the path of a role that `element` supports. */
static bool selects_role(const struct xml_node *element, const char *name)
{
	caex_each (supported, element, CAEX_SUPPORTED_ROLE) {
		SCOPED(path) path;

		path_parse(&path, reference_text(supported, SLOT_CLASS), "/");

		SCOPED_STRING prefix = xasprintf("%s.", path_last(&path));

		if (text_starts_with(name, prefix))
			return true;
	}
	return false;
}

static void check_prefixes(struct survey *survey, const struct xml_node *requirements)
{
	xml_each_child (member, requirements) {
		const char *name = caex_name(member);

		if (member->kind != CAEX_ATTRIBUTE && member->kind != CAEX_INTERFACE)
			continue;
		if (!strchr(name, '.'))
			report_habit(
				survey, RULE_ROLE_FORM, member,
				"none of several roles is preferred, so '%s' belongs to none; expected 'Role.%s'",
				name, name);
		else if (!selects_role(requirements->parent, name))
			report_habit(
				survey, RULE_ROLE_FORM, member,
				"'%s' begins with none of the element's roles; expected the name of a supported role before the dot",
				name);
	}
}

/* CAEX 2.15 has room for one role requirement, so several roles are written otherwise. */
static void check_role_form(struct survey *survey, const struct xml_node *element)
{
	const struct xml_node *requirements = caex_child(element, CAEX_ROLE);
	const struct xml_node *supported = caex_child(element, CAEX_SUPPORTED_ROLE);
	const char *preferred = requirements ? reference_text(requirements, SLOT_CLASS) : "";

	if (!supported)
		return;
	if (*preferred && !supports(survey, element, requirements))
		report_habit(
			survey, RULE_ROLE_FORM, element,
			"'%s' is one of several roles; expected a <SupportedRoleClass> for it too",
			preferred);
	else if (!*preferred && !caex_next(supported))
		report_habit(
			survey, RULE_ROLE_FORM, element,
			"the only role is merely supported; expected it in <RoleRequirements>");
	else if (!*preferred && requirements)
		check_prefixes(survey, requirements);
}

static void check_exclusive(struct survey *survey, const struct xml_node *element, uint64_t traits)
{
	const uint64_t kinds =
		traits & (TRAIT(IS_PRODUCT) | TRAIT(IS_PROCESS) | TRAIT(IS_RESOURCE));

	if (!(kinds & (kinds - 1)))
		return;

	const struct xml_node *class = survey_resolve(survey, element)->target;

	report_due_to(survey->checker, RULE_PPR_EXCLUSIVE, element,
		      (survey_traits(survey, class) & kinds) == kinds ? class : element,
		      "the element is both a %s and a %s; expected one of them",
		      kinds & TRAIT(IS_PRODUCT) ? "Product" : "Process",
		      kinds & TRAIT(IS_RESOURCE) ? "Resource" : "Process");
}

void survey_roles(struct survey *survey, const struct xml_node *element)
{
	uint64_t traits = survey_traits(survey, element);

	/* A class without a role is one fault, however many instances it has. */
	if (!(traits & TRAIT(HAS_ROLE)) && !*reference_text(element, SLOT_CLASS))
		report_habit(
			survey, RULE_OBJECT_ROLE, element,
			"the element has no role; expected one that derives from AutomationMLBaseRole");
	check_exclusive(survey, element, traits);
	/* Automation Project Configuration prescribes supported roles throughout. */
	if (survey->document->version == CAEX_2 && !(traits & TRAIT(IS_APC)))
		check_role_form(survey, element);
}

/* Copied classes share their IDs, so any object with this one will do. */
static bool may_hold_id(const struct xml_node *holder, const char *id)
{
	SCOPED(list) chain = { 0 };
	SCOPED(list) objects = { 0 };

	inherit_chain(holder, &chain);
	index_by_id(document_of(holder)->project, id, &objects);
	list_each (const struct xml_node, base, &chain)
		list_each (const struct xml_node, object, &objects)
			if (xml_contains(base, object))
				return true;
	/* An ID that nothing has is reported as that. */
	return !objects.count;
}

/* An ID is found anywhere, but each side of a mapping has its own interfaces. */
void survey_interface_mapping(struct survey *survey, const struct xml_node *pair)
{
	const struct xml_node *holders[] = {
		[SLOT_OWN] = caex_object_of(pair), [SLOT_ROLE] = pair->parent->parent
	};

	for (unsigned slot = SLOT_OWN; slot <= SLOT_ROLE; slot++) {
		const struct xml_node *interface = reference_target(pair, slot);

		if (interface && holders[slot] && !survey_is(survey, holders[slot], IS_UNKNOWN) &&
		    !may_hold_id(holders[slot], reference_text(pair, slot)))
			report(survey->checker, RULE_MAPPING_RESOLVES, pair,
			       "the mapped interface '%s' is that of '%s'; expected one of the %s",
			       caex_name(interface), caex_name(caex_object_of(interface->parent)),
			       slot == SLOT_OWN ? "owner" : "role");
	}
}
