/* What the standard classes make of an object, remembered for the length of a walk. */
#include "survey.h"

#include "amlfs/caex/inherit.h"
#include "amlfs/caex/standard.h"

_Static_assert(TRAIT_COUNT <= 64, "the traits of an object are the bits of one number");

/* clang-format off */
static const struct {
	const char *name;
	enum caex_kind kind;
	unsigned trait;
} standard_classes[] = {
	{ "Group", CAEX_ROLE_CLASS, IS_GROUP },
	{ "Facet", CAEX_ROLE_CLASS, IS_FACET },
	{ "Port", CAEX_ROLE_CLASS, IS_PORT },
	{ "PropertySet", CAEX_ROLE_CLASS, IS_PROPERTY_SET },
	{ "ExternalData", CAEX_ROLE_CLASS, IS_DOCUMENT },
	{ "Product", CAEX_ROLE_CLASS, IS_PRODUCT },
	{ "Process", CAEX_ROLE_CLASS, IS_PROCESS },
	{ "Resource", CAEX_ROLE_CLASS, IS_RESOURCE },
	{ "InterlockingSourceGroup", CAEX_ROLE_CLASS, IS_INTERLOCK_SOURCE },
	{ "InterlockingTargetGroup", CAEX_ROLE_CLASS, IS_INTERLOCK_TARGET },
	{ "PhysicalDevice", CAEX_ROLE_CLASS, IS_DEVICE + LAYER_PHYSICAL },
	{ "LogicalDevice", CAEX_ROLE_CLASS, IS_DEVICE + LAYER_LOGICAL },
	{ "PhysicalConnection", CAEX_ROLE_CLASS, IS_CONNECTION + LAYER_PHYSICAL },
	{ "LogicalConnection", CAEX_ROLE_CLASS, IS_CONNECTION + LAYER_LOGICAL },
	{ "PhysicalNetwork", CAEX_ROLE_CLASS, IS_NETWORK + LAYER_PHYSICAL },
	{ "LogicalNetwork", CAEX_ROLE_CLASS, IS_NETWORK + LAYER_LOGICAL },
	{ "PhysicalEndpointlist", CAEX_ROLE_CLASS, IS_ENDPOINT_LIST + LAYER_PHYSICAL },
	{ "LogicalEndpointlist", CAEX_ROLE_CLASS, IS_ENDPOINT_LIST + LAYER_LOGICAL },
	{ "CommunicationPackage", CAEX_ROLE_CLASS, IS_PACKAGE },

	{ "Order", CAEX_INTERFACE_CLASS, IS_ORDER },
	{ "Port", CAEX_INTERFACE_CLASS, IS_PORT },
	{ "PortConnector", CAEX_INTERFACE_CLASS, IS_PORT_CONNECTOR },
	{ "PPRConnector", CAEX_INTERFACE_CLASS, IS_PPR_CONNECTOR },
	{ "ExternalDataConnector", CAEX_INTERFACE_CLASS, IS_CONNECTOR },
	{ "COLLADAInterface", CAEX_INTERFACE_CLASS, IS_COLLADA_CONNECTOR },
	{ "PLCopenXMLInterface", CAEX_INTERFACE_CLASS, IS_PLCOPEN_CONNECTOR },
	{ "LogicModelInterface", CAEX_INTERFACE_CLASS, IS_LOGIC_CONNECTOR },
	{ "LogicModelElementInterface", CAEX_INTERFACE_CLASS, IS_LOGIC_CONNECTOR },
	{ "LogicModelInterface", CAEX_INTERFACE_CLASS, IS_LOGIC_MODEL },
	{ "LogicInterface", CAEX_INTERFACE_CLASS, IS_LOGIC_MODEL },
	{ "LogicModelElementInterface", CAEX_INTERFACE_CLASS, IS_LOGIC_ELEMENT },
	{ "LogicElementInterface", CAEX_INTERFACE_CLASS, IS_LOGIC_ELEMENT },
	{ "VariableInterface", CAEX_INTERFACE_CLASS, IS_VARIABLE },
	{ "SequencingLogicModelInterface", CAEX_INTERFACE_CLASS, IS_SEQUENCING },
	{ "BehaviourLogicModelInterface", CAEX_INTERFACE_CLASS, IS_BEHAVIOUR },
	{ "InterlockingLogicModelInterface", CAEX_INTERFACE_CLASS, IS_INTERLOCK_MODEL },
	{ "InterlockingLogicInterface", CAEX_INTERFACE_CLASS, IS_INTERLOCK_MODEL },
	{ "InterlockingVariableInterface", CAEX_INTERFACE_CLASS, IS_INTERLOCK_RESULT },
	{ "InterlockingConnector", CAEX_INTERFACE_CLASS, IS_INTERLOCK_CONNECTOR },
	{ "ExternalDataReference", CAEX_INTERFACE_CLASS, IS_DOCUMENT_CONNECTOR },
	{ "SignalInterface", CAEX_INTERFACE_CLASS, IS_SIGNAL },
	{ "PhysicalEndPoint", CAEX_INTERFACE_CLASS, IS_ENDPOINT + LAYER_PHYSICAL },
	{ "LogicalEndPoint", CAEX_INTERFACE_CLASS, IS_ENDPOINT + LAYER_LOGICAL },
	{ "DatagrammObject", CAEX_INTERFACE_CLASS, IS_DATAGRAM },

	{ "Direction", CAEX_ATTRIBUTE_TYPE, IS_DIRECTION },
	{ "Cardinality", CAEX_ATTRIBUTE_TYPE, IS_CARDINALITY },
	{ "ListType", CAEX_ATTRIBUTE_TYPE, IS_LIST },
	{ "OrderedListType", CAEX_ATTRIBUTE_TYPE, IS_LIST },
	{ "OrderedListType", CAEX_ATTRIBUTE_TYPE, IS_ORDERED_LIST },
	{ "LocalizedAttribute", CAEX_ATTRIBUTE_TYPE, IS_TRANSLATION },
	{ "AssociatedValue", CAEX_ATTRIBUTE_TYPE, IS_EXTERNAL_VALUE },
	{ "AssociatedExternalValue", CAEX_ATTRIBUTE_TYPE, IS_EXTERNAL_VALUE },
	{ "MIMEType", CAEX_ATTRIBUTE_TYPE, IS_MEDIA_TYPE },
	{ "DocLang", CAEX_ATTRIBUTE_TYPE, IS_LANGUAGE },
};
/* clang-format on */

static const struct resolution *resolve(struct survey *survey, const struct xml_node *node)
{
	static const struct resolution empty = { .state = REFERENCE_EMPTY };
	const char *text = reference_count(node->kind) == 1 ? reference_text(node, SLOT_CLASS) : "";

	if (!*text)
		return &empty;

	/* Only the base of a class depends on where in its document it is named. */
	uint64_t key = caex_is_class(node->kind)
			       ? (uintptr_t)node
			       : hash_mix(hash_mix((uintptr_t)document_of(node), node->kind),
					  hash_string(text));
	struct resolution *found = map_get_number(&survey->resolutions, key);

	if (!found) {
		found = arena_alloc(&survey->arena, sizeof(*found));
		*found = reference_resolve(node, SLOT_CLASS);
		map_put_number(&survey->resolutions, key, found);
	}
	return found;
}

const struct resolution *survey_resolve(struct survey *survey, const struct xml_node *node)
{
	if (node != survey->last.resolved) {
		survey->last.resolution = resolve(survey, node);
		survey->last.resolved = node;
	}
	return survey->last.resolution;
}

/* What a class is by its own name and library. */
static uint64_t standard_traits(const struct xml_node *class)
{
	const struct xml_node *library = class;

	while (library->parent && !caex_is_library(library->kind))
		library = library->parent;
	if (class->kind == CAEX_UNIT_CLASS || !standard_has_library(caex_name(library)))
		return 0;

	uint64_t traits = TRAIT(IS_STANDARD);

	if (text_starts_with(caex_name(library), "AutomationProjectConfiguration"))
		traits |= TRAIT(IS_APC);
	for (size_t i = 0; i < COUNT_OF(standard_classes); i++)
		if (standard_classes[i].kind == class->kind &&
		    text_equal(standard_classes[i].name, caex_name(class)))
			traits |= TRAIT(standard_classes[i].trait);
	return traits;
}

static uint64_t traits_at(struct survey *survey, const struct xml_node *node, unsigned depth);

static uint64_t gather_traits(struct survey *survey, const struct xml_node *node, unsigned depth)
{
	const struct resolution *base = survey_resolve(survey, node);
	uint64_t traits = caex_is_class(node->kind) ? standard_traits(node) : 0;

	if (base->target)
		traits |= traits_at(survey, base->target, depth + 1);
	else if (base->state != REFERENCE_EMPTY)
		traits |= TRAIT(IS_UNKNOWN);
	/* Old copies of the standard libraries nest their classes without naming a base. */
	if (!base->target && traits & TRAIT(IS_STANDARD) && node->parent->kind == node->kind)
		traits |= traits_at(survey, node->parent, depth + 1);
	if (node->kind != CAEX_ELEMENT && node->kind != CAEX_UNIT_CLASS)
		return traits;
	xml_each_child (role, node)
		if ((role->kind == CAEX_ROLE || role->kind == CAEX_SUPPORTED_ROLE) &&
		    *reference_text(role, SLOT_CLASS))
			traits |= TRAIT(HAS_ROLE) | traits_at(survey, role, depth + 1);
	return traits;
}

static uint64_t traits_at(struct survey *survey, const struct xml_node *node, unsigned depth)
{
	if (depth > INHERIT_LIMIT)
		return TRAIT(IS_UNKNOWN);
	/* The many attributes and interfaces are just what their class is. */
	if (node->kind != CAEX_ELEMENT && !caex_is_class(node->kind))
		return gather_traits(survey, node, depth);

	uint64_t *traits = map_get_pointer(&survey->traits, node);

	if (!traits) {
		traits = arena_alloc(&survey->arena, sizeof(*traits));
		*traits = TRAIT(IS_UNKNOWN); /* for a cycle that leads back here */
		map_put_pointer(&survey->traits, node, traits);
		*traits = gather_traits(survey, node, depth);
	}
	return *traits;
}

uint64_t survey_traits(struct survey *survey, const struct xml_node *node)
{
	if (node != survey->last.judged) {
		survey->last.traits = node ? traits_at(survey, node, 0) : 0;
		survey->last.judged = node;
	}
	return survey->last.traits;
}

bool survey_may_hold(struct survey *survey, const struct xml_node *node, unsigned kind,
		     unsigned trait)
{
	caex_each (child, node, kind)
		if (!survey_is_not(survey, child, trait))
			return true;
	return false;
}

const struct xml_node *survey_parent(const struct xml_node *element)
{
	SCOPED(references) mirrors = { 0 };

	if (element->parent->kind == CAEX_HIERARCHY)
		references_to(element, &mirrors);
	for (size_t i = 0; i < mirrors.count; i++) {
		const struct xml_node *mirror = mirrors.items[i].node;

		if (reference_is_weak(mirrors.items[i].slot))
			continue;
		if (mirror->kind == CAEX_ELEMENT && document_of(mirror) != document_of(element))
			return mirror->parent;
	}
	return element->parent;
}

void report_habit(struct survey *survey, enum rule rule, const struct xml_node *node,
		  const char *format, ...)
{
	SCOPED_STRING cause = xasprintf("%s\n%s", survey->document->part->label, format);
	SCOPED(buffer) message = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&message, format, arguments);
	va_end(arguments);
	report_cause(survey->checker, rule, node, cause, "%s", message.data);
}

void survey_release(struct survey *survey)
{
	map_release(&survey->resolutions);
	map_release(&survey->traits);
	map_release(&survey->ids);
	map_release(&survey->plant_ids);
	list_release(&survey->new_plant_ids);
	map_release(&survey->class_names);
	map_release(&survey->absent_classes);
	map_release(&survey->unlimited);
	map_release(&survey->files);
	map_release(&survey->folders);
	list_release(&survey->absent);
	list_release(&survey->logic_parts);
	map_release(&survey->logic_seen);
	map_release(&survey->miswired);
	map_release(&survey->malformed);
	list_release(&survey->unhosted);
	map_release(&survey->assemblies);
	list_release(&survey->symbols);
	list_release(&survey->idrefs);
	list_release(&survey->subnets);
	list_release(&survey->items);
	list_release(&survey->tags);
	map_release(&survey->plcs);
	arena_release(&survey->arena);
}
