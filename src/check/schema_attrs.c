/* What the CAEX schemas ask of an element's XML attributes. */
#include "amlfs/xml/datatype.h"
#include "schema.h"

#define XSD_NAMESPACE "http://www.w3.org/2001/XMLSchema"

static const char *const change_modes[] = { "state", "create", "delete", "change" };
/* The built-in types that derive from xs:string. */
static const char *const string_types[] = {
	"string", "normalizedString", "token", "language", "Name",
	"NCName", "NMTOKEN",	      "ID",    "IDREF",	   "ENTITY"
};

static const char *const caex_types[] = { "CAEXBasicObject",
					  "CAEXObject",
					  "AttributeType",
					  "AttributeFamilyType",
					  "AttributeValueRequirementType",
					  "InterfaceClassType",
					  "InterfaceFamilyType",
					  "InternalElementType",
					  "MappingType",
					  "RoleClassType",
					  "RoleFamilyType",
					  "SourceDocumentInformationType",
					  "SystemUnitClassType",
					  "SystemUnitFamilyType",
					  "ChangeMode" };

struct judged {
	struct checker *checker;
	const struct xml_node *node;
	const struct caex_rules *rules;
	enum caex_version version;
};

/* The CAEX schemas are in XML Schema 1.0, which has no year zero. */
static bool is_date(const char *text)
{
	return datatype_accepts(datatype_find("xs:dateTime"), text) &&
	       !text_starts_with(text + strspn(text, " \t\r\n-"), "0000");
}

void schema_check_date(struct checker *checker, const struct xml_node *node, const char *what,
		       const char *text)
{
	if (text && !is_date(text))
		report(checker, RULE_SCHEMA_VALID, node,
		       "%s is not a date and time such as 2024-03-01T08:30:00: '%s'", what, text)
			->refusal = EINVAL;
}

static void check_change_mode(const struct judged *judged, const char *mode)
{
	if (!text_is_among(mode, change_modes, COUNT_OF(change_modes)))
		report(judged->checker, RULE_SCHEMA_VALID, judged->node,
		       "not a change mode: '%s'; expected state, create, delete or change", mode)
			->refusal = EINVAL;
}

static bool is_instance_attr(const struct xml_node *node, const char *name)
{
	const char *colon = strchr(name, ':');

	return colon &&
	       text_equal(xml_namespace(node, name, (size_t)(colon - name)), XSI_NAMESPACE);
}

static bool is_bare_text(const struct xml_node *node)
{
	xml_each_attr (name, node->attrs)
		if (!xml_attr_is_declaration(name) && !is_instance_attr(node, name))
			return false;
	return !node->first;
}

/* Whether xsi:type may give the element this built-in type, and its content is of that type. */
static bool takes_built_in_type(const struct judged *judged, const char *local)
{
	SCOPED_STRING name = xasprintf("xs:%s", local);
	const struct datatype *type = datatype_find(name);
	const struct xml_node *node = judged->node;
	bool is_text = judged->rules->content == CAEX_HOLDS_TEXT ||
		       judged->rules->content == CAEX_HOLDS_VALUE;
	bool fits = type && is_bare_text(node) && datatype_accepts(type, node->text);

	if (schema_allows_anything(node, judged->version))
		return fits || text_equal(local, "anyType");
	if (node->kind == CAEX_REVISION_DATE)
		return text_equal(local, "dateTime");
	return fits && is_text && !judged->rules->attrs &&
	       text_is_among(local, string_types, COUNT_OF(string_types));
}

/* The table does not say which of the schema's own types derives from which, so any passes. */
static void check_named_type(const struct judged *judged, const char *name)
{
	SCOPED_STRING type = text_trimmed(xml_attr_value(name));
	const char *local = text_after_last(type, ':');
	const char *uri =
		xml_namespace(judged->node, type, local == type ? 0 : (size_t)(local - type - 1));
	bool is_own = text_equal(uri, judged->node->name->uri) &&
		      text_is_among(local, caex_types, COUNT_OF(caex_types));

	if (!is_own && !(text_equal(uri, XSD_NAMESPACE) && takes_built_in_type(judged, local)))
		report(judged->checker, RULE_SCHEMA_VALID, judged->node,
		       "<%s> is not of the %s '%s'%s", judged->rules->tag, name, type,
		       uri ? "" : ", whose prefix is not declared")
			->refusal = EINVAL;
}

/* False unless `name` is one that XML Schema lets any element have. */
static bool check_instance_attr(const struct judged *judged, const char *name)
{
	const char *colon = strchr(name, ':');

	if (!is_instance_attr(judged->node, name))
		return false;
	if (text_equal(colon, ":type"))
		check_named_type(judged, name);
	else if (text_equal(colon, ":nil"))
		report_alike(judged->checker, RULE_SCHEMA_VALID, judged->node,
			     "<%s> cannot have %s; leave it empty, or leave it out",
			     judged->rules->tag, name);
	else
		return text_equal(colon, ":schemaLocation") ||
		       text_equal(colon, ":noNamespaceSchemaLocation");
	return true;
}

static void report_unknown(const struct judged *judged, const char *name)
{
	SCOPED(buffer) known = { 0 };

	if (caex_is_object(judged->node->kind))
		buffer_puts(&known, ", Name, ID");
	for (const struct caex_attr_rule *rule = judged->rules->attrs; rule && rule->name; rule++)
		if (rule->allowed & judged->version)
			buffer_printf(&known, ", %s", rule->name);
	if (judged->rules->has_header)
		buffer_puts(&known, ", ChangeMode");
	report_alike(judged->checker, RULE_SCHEMA_VALID, judged->node,
		     "<%s> cannot have %s; it takes %s", judged->rules->tag, name,
		     known.size ? known.data + strlen(", ") : "no XML attributes");
}

static const struct caex_attr_rule *find_rule(const struct judged *judged, const char *name)
{
	for (const struct caex_attr_rule *rule = judged->rules->attrs; rule && rule->name; rule++)
		if (*rule->name == *name && text_equal(rule->name, name))
			return rule;
	return NULL;
}

static void check_attr(const struct judged *judged, const char *name)
{
	const struct caex_attr_rule *rule = find_rule(judged, name);

	if (rule && !(rule->allowed & judged->version))
		report_alike(judged->checker, RULE_SCHEMA_VALID, judged->node, "CAEX %s has no %s",
			     caex_version_name(judged->version), name);
	else if (*name == 'C' && text_equal(name, "ChangeMode") &&
		 (rule || judged->rules->has_header))
		check_change_mode(judged, xml_attr_value(name));
	else if (!rule && !caex_knows_attr(judged->node->kind, name) &&
		 !xml_attr_is_declaration(name) && !check_instance_attr(judged, name))
		report_unknown(judged, name);
}

static void require(const struct judged *judged, const char *name)
{
	if (!xml_attr(judged->node, name))
		report_alike(judged->checker, RULE_SCHEMA_VALID, judged->node, "<%s> lacks %s",
			     judged->rules->tag, name);
}

static void check_required(const struct judged *judged)
{
	if (caex_is_object(judged->node->kind))
		require(judged, "Name");
	/* A later line of its record may give a link its other end. */
	if (judged->node->kind == CAEX_LINK && judged->checker->mode == CHECK_PARTIAL)
		return;
	for (const struct caex_attr_rule *rule = judged->rules->attrs; rule && rule->name; rule++)
		if (rule->required & judged->version)
			require(judged, rule->name);
}

void schema_check_attrs(struct checker *checker, const struct xml_node *node,
			enum caex_version version)
{
	const struct judged judged = { checker, node, &caex_rules[node->kind], version };

	if (schema_allows_anything(node, version)) {
		xml_each_attr (name, node->attrs)
			check_instance_attr(&judged, name);
		return;
	}
	xml_each_attr (name, node->attrs)
		check_attr(&judged, name);
	check_required(&judged);
	if (node->kind == CAEX_SOURCE_DOCUMENT)
		schema_check_date(checker, node, "LastWritingDateTime",
				  xml_attr(node, "LastWritingDateTime"));
}
