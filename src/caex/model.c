#include "amlfs/caex/model.h"

/* clang-format off */
#define ONE(kind)		{ kind, CAEX_ANY, 0, CAEX_ANY }
#define MAYBE(kind, versions)	{ kind, versions, 0, 0 }
#define MANY(kind, versions)	{ kind, versions, versions, 0 }
#define NEEDED(name)		{ name, CAEX_ANY, CAEX_ANY }
#define OPTIONAL(name)		{ name, CAEX_ANY, 0 }
#define CHILDREN(...)		.children = (const struct caex_child_rule[]){ __VA_ARGS__, { 0 } }
#define ATTRS(...)		.attrs = (const struct caex_attr_rule[]){ __VA_ARGS__, { 0 } }
#define HEADED(name, word)	.tag = (name), .noun = (word), .has_header = true
#define PLAIN(name, holds)	.tag = (name), .noun = (name), .content = CAEX_HOLDS_##holds

#define UNIT_MEMBERS								\
	MANY(CAEX_ATTRIBUTE, CAEX_ANY), MANY(CAEX_INTERFACE, CAEX_ANY),		\
	MANY(CAEX_ELEMENT, CAEX_ANY), MANY(CAEX_SUPPORTED_ROLE, CAEX_ANY),	\
	MANY(CAEX_LINK, CAEX_ANY)
#define ATTRIBUTE_MEMBERS							\
	MAYBE(CAEX_DEFAULT_VALUE, CAEX_ANY), MAYBE(CAEX_VALUE, CAEX_ANY),	\
	MANY(CAEX_SEMANTIC, CAEX_ANY), MANY(CAEX_CONSTRAINT, CAEX_ANY),		\
	MANY(CAEX_ATTRIBUTE, CAEX_ANY)
#define ATTRIBUTE_ATTRS								\
	ATTRS(OPTIONAL("Unit"), OPTIONAL("AttributeDataType"), { "RefAttributeType", CAEX_3, 0 })
#define BASE_ATTRS ATTRS(OPTIONAL("RefBaseClassPath"))

const struct caex_child_rule caex_header[] = {
	MAYBE(CAEX_DESCRIPTION, CAEX_ANY), MAYBE(CAEX_VERSION, CAEX_ANY),
	MANY(CAEX_REVISION, CAEX_ANY), MAYBE(CAEX_COPYRIGHT, CAEX_ANY),
	MANY(CAEX_ADDITIONAL, CAEX_ANY), MANY(CAEX_SOURCE_OBJECT, CAEX_3), { 0 }
};

const struct caex_rules caex_rules[CAEX_KIND_COUNT] = {
	[CAEX_FOREIGN] = { PLAIN("", ANYTHING) },
	[CAEX_FILE] = { HEADED("CAEXFile", "document"),
		CHILDREN(MANY(CAEX_STANDARD, CAEX_3), { CAEX_SOURCE_DOCUMENT, CAEX_3, CAEX_3, CAEX_3 },
			MANY(CAEX_EXTERNAL_REFERENCE, CAEX_ANY), MANY(CAEX_HIERARCHY, CAEX_ANY),
			MANY(CAEX_INTERFACE_LIB, CAEX_ANY), MANY(CAEX_ROLE_LIB, CAEX_ANY),
			MANY(CAEX_UNIT_LIB, CAEX_ANY), MANY(CAEX_ATTRIBUTE_LIB, CAEX_3)),
		ATTRS(NEEDED("SchemaVersion"), NEEDED("FileName")) },
	[CAEX_HIERARCHY] = { HEADED("InstanceHierarchy", "hierarchy"),
		CHILDREN(MANY(CAEX_ELEMENT, CAEX_ANY)) },
	[CAEX_INTERFACE_LIB] = { HEADED("InterfaceClassLib", "interface library"),
		CHILDREN(MANY(CAEX_INTERFACE_CLASS, CAEX_ANY)) },
	[CAEX_ROLE_LIB] = { HEADED("RoleClassLib", "role library"),
		CHILDREN(MANY(CAEX_ROLE_CLASS, CAEX_ANY)) },
	[CAEX_UNIT_LIB] = { HEADED("SystemUnitClassLib", "system unit library"),
		CHILDREN(MANY(CAEX_UNIT_CLASS, CAEX_ANY)) },
	[CAEX_ATTRIBUTE_LIB] = { HEADED("AttributeTypeLib", "attribute type library"),
		CHILDREN(MANY(CAEX_ATTRIBUTE_TYPE, CAEX_ANY)) },
	[CAEX_INTERFACE_CLASS] = { HEADED("InterfaceClass", "interface class"), BASE_ATTRS,
		CHILDREN(MANY(CAEX_ATTRIBUTE, CAEX_ANY), MANY(CAEX_INTERFACE, CAEX_3),
			MANY(CAEX_INTERFACE_CLASS, CAEX_ANY)) },
	[CAEX_ROLE_CLASS] = { HEADED("RoleClass", "role class"), BASE_ATTRS,
		CHILDREN(MANY(CAEX_ATTRIBUTE, CAEX_ANY), MANY(CAEX_INTERFACE, CAEX_ANY),
			MANY(CAEX_ROLE_CLASS, CAEX_ANY)) },
	[CAEX_UNIT_CLASS] = { HEADED("SystemUnitClass", "system unit class"), BASE_ATTRS,
		CHILDREN(UNIT_MEMBERS, MANY(CAEX_UNIT_CLASS, CAEX_ANY)) },
	[CAEX_ATTRIBUTE_TYPE] = { HEADED("AttributeType", "attribute type"), ATTRIBUTE_ATTRS,
		CHILDREN(ATTRIBUTE_MEMBERS, MANY(CAEX_ATTRIBUTE_TYPE, CAEX_ANY)) },
	[CAEX_ELEMENT] = { HEADED("InternalElement", "element"),
		ATTRS(OPTIONAL("RefBaseSystemUnitPath")),
		CHILDREN(UNIT_MEMBERS, { CAEX_ROLE, CAEX_ANY, CAEX_3, 0 },
			MAYBE(CAEX_MAPPING, CAEX_2)) },
	[CAEX_ATTRIBUTE] = { HEADED("Attribute", "attribute"), ATTRIBUTE_ATTRS,
		CHILDREN(ATTRIBUTE_MEMBERS) },
	[CAEX_INTERFACE] = { HEADED("ExternalInterface", "interface"), BASE_ATTRS,
		CHILDREN(MANY(CAEX_ATTRIBUTE, CAEX_ANY), MANY(CAEX_INTERFACE, CAEX_3)) },
	[CAEX_LINK] = { HEADED("InternalLink", "link"),
		ATTRS({ "RefPartnerSideA", CAEX_ANY, CAEX_3 }, { "RefPartnerSideB", CAEX_ANY, CAEX_3 }) },
	[CAEX_ROLE] = { HEADED("RoleRequirements", "role requirement"),
		ATTRS({ "RefBaseRoleClassPath", CAEX_ANY, CAEX_3 }),
		CHILDREN(MANY(CAEX_ATTRIBUTE, CAEX_ANY), MANY(CAEX_INTERFACE, CAEX_ANY),
			MAYBE(CAEX_MAPPING, CAEX_3)) },
	[CAEX_SUPPORTED_ROLE] = { HEADED("SupportedRoleClass", "supported role"),
		ATTRS(NEEDED("RefRoleClassPath")), CHILDREN(MAYBE(CAEX_MAPPING, CAEX_ANY)) },
	[CAEX_MAPPING] = { HEADED("MappingObject", "mapping object"),
		CHILDREN(MANY(CAEX_ATTRIBUTE_MAPPING, CAEX_ANY),
			MANY(CAEX_INTERFACE_NAME_MAPPING, CAEX_2),
			MANY(CAEX_INTERFACE_ID_MAPPING, CAEX_3)) },
	[CAEX_ATTRIBUTE_MAPPING] = { HEADED("AttributeNameMapping", "mapping"),
		ATTRS(NEEDED("SystemUnitAttributeName"), NEEDED("RoleAttributeName")) },
	[CAEX_INTERFACE_NAME_MAPPING] = { HEADED("InterfaceNameMapping", "mapping"),
		ATTRS(NEEDED("SystemUnitInterfaceName"), NEEDED("RoleInterfaceName")) },
	[CAEX_INTERFACE_ID_MAPPING] = { HEADED("InterfaceIDMapping", "mapping"),
		ATTRS(NEEDED("SystemUnitInterfaceID"), NEEDED("RoleInterfaceID")) },
	[CAEX_DESCRIPTION] = { PLAIN("Description", TEXT), ATTRS(OPTIONAL("ChangeMode")) },
	[CAEX_VERSION] = { PLAIN("Version", TEXT), ATTRS(OPTIONAL("ChangeMode")) },
	[CAEX_REVISION] = { HEADED("Revision", "revision"),
		CHILDREN(ONE(CAEX_REVISION_DATE), MAYBE(CAEX_OLD_VERSION, CAEX_ANY),
			MAYBE(CAEX_NEW_VERSION, CAEX_ANY), ONE(CAEX_AUTHOR),
			MAYBE(CAEX_COMMENT, CAEX_ANY)) },
	[CAEX_COPYRIGHT] = { PLAIN("Copyright", TEXT), ATTRS(OPTIONAL("ChangeMode")) },
	[CAEX_ADDITIONAL] = { PLAIN("AdditionalInformation", ANYTHING) },
	[CAEX_SOURCE_OBJECT] = { PLAIN("SourceObjectInformation", TEXT),
		ATTRS(NEEDED("OriginID"), OPTIONAL("SourceObjID")) },
	[CAEX_STANDARD] = { PLAIN("SuperiorStandardVersion", TEXT) },
	[CAEX_SOURCE_DOCUMENT] = { PLAIN("SourceDocumentInformation", NOTHING),
		ATTRS(NEEDED("OriginName"), NEEDED("OriginID"), OPTIONAL("OriginVendor"),
			OPTIONAL("OriginVendorURL"), NEEDED("OriginVersion"),
			OPTIONAL("OriginRelease"), NEEDED("LastWritingDateTime"),
			OPTIONAL("OriginProjectTitle"), OPTIONAL("OriginProjectID")) },
	[CAEX_EXTERNAL_REFERENCE] = { HEADED("ExternalReference", "external reference"),
		ATTRS(NEEDED("Path"), NEEDED("Alias")) },
	[CAEX_DEFAULT_VALUE] = { PLAIN("DefaultValue", VALUE) },
	[CAEX_VALUE] = { PLAIN("Value", VALUE) },
	[CAEX_SEMANTIC] = { HEADED("RefSemantic", "semantic reference"),
		ATTRS(NEEDED("CorrespondingAttributePath")) },
	[CAEX_CONSTRAINT] = { HEADED("Constraint", "constraint"), ATTRS(NEEDED("Name")),
		.is_choice = true,
		CHILDREN(MAYBE(CAEX_ORDINAL, CAEX_ANY), MAYBE(CAEX_NOMINAL, CAEX_ANY),
			MAYBE(CAEX_UNKNOWN_TYPE, CAEX_ANY)) },
	[CAEX_ORDINAL] = { PLAIN("OrdinalScaledType", ELEMENTS),
		CHILDREN(MAYBE(CAEX_MAX_VALUE, CAEX_ANY), MAYBE(CAEX_REQUIRED_VALUE, CAEX_ANY),
			MAYBE(CAEX_MIN_VALUE, CAEX_ANY)) },
	[CAEX_NOMINAL] = { PLAIN("NominalScaledType", ELEMENTS),
		CHILDREN(MANY(CAEX_REQUIRED_VALUE, CAEX_ANY)) },
	[CAEX_UNKNOWN_TYPE] = { PLAIN("UnknownType", ELEMENTS),
		CHILDREN(MAYBE(CAEX_REQUIREMENTS, CAEX_ANY)) },
	[CAEX_MAX_VALUE] = { PLAIN("RequiredMaxValue", VALUE) },
	[CAEX_REQUIRED_VALUE] = { PLAIN("RequiredValue", VALUE) },
	[CAEX_MIN_VALUE] = { PLAIN("RequiredMinValue", VALUE) },
	[CAEX_REQUIREMENTS] = { PLAIN("Requirements", TEXT) },
	[CAEX_REVISION_DATE] = { PLAIN("RevisionDate", TEXT) },
	[CAEX_OLD_VERSION] = { PLAIN("OldVersion", TEXT) },
	[CAEX_NEW_VERSION] = { PLAIN("NewVersion", TEXT) },
	[CAEX_AUTHOR] = { PLAIN("AuthorName", TEXT) },
	[CAEX_COMMENT] = { PLAIN("Comment", TEXT) },
};
/* clang-format on */

static const struct caex_child_rule *find_rule(const struct caex_child_rule *rule, unsigned child,
					       int *rank)
{
	for (; rule && rule->kind; rule++, ++*rank)
		if (rule->kind == child)
			return rule;
	return NULL;
}

const struct caex_child_rule *caex_child_rule(unsigned parent, unsigned child, int *rank)
{
	const struct caex_rules *rules = &caex_rules[parent];

	*rank = 0;

	const struct caex_child_rule *rule =
		find_rule(rules->has_header ? caex_header : NULL, child, rank);

	return rule ? rule : find_rule(rules->children, child, rank);
}

bool caex_knows_attr(unsigned kind, const char *name)
{
	if (caex_is_object(kind) && (*name == 'N' || *name == 'I') &&
	    (text_equal(name, "Name") || text_equal(name, "ID")))
		return true;
	for (const struct caex_attr_rule *rule = caex_rules[kind].attrs; rule && rule->name; rule++)
		if (*name == *rule->name && text_equal(name, rule->name))
			return true;
	return caex_rules[kind].has_header && text_equal(name, "ChangeMode");
}
