/* The content model: what the CAEX schemas ask of one element. */
#include "amlfs/check/datatype.h"
#include "topics.h"

static const char *const change_modes[] = { "state", "create", "delete", "change" };

static const char *article(const char *noun)
{
	return strchr("aeiou", *noun) ? "an" : "a";
}

static void check_place(struct checker *checker, const struct xml_node *node,
			enum caex_version version)
{
	const struct caex_rules *outer = &caex_rules[node->parent->kind];
	const char *noun = caex_rules[node->kind].noun, *name = caex_version_name(version);
	int rank;
	const struct caex_child_rule *rule = caex_child_rule(node->parent->kind, node->kind, &rank);

	if (!rule && !caex_is_object(node->kind))
		report(checker, RULE_SCHEMA_VALID, node, "%s %s cannot hold <%s>",
		       article(outer->noun), outer->noun, node->name->qualified);
	else if (!rule)
		report(checker, RULE_SCHEMA_VALID, node, "%s %s cannot stand directly in %s %s",
		       article(noun), noun, article(outer->noun), outer->noun);
	else if (!(rule->allowed & version))
		report(checker, RULE_SCHEMA_VALID, node, "CAEX %s has no %s in %s %s", name, noun,
		       article(outer->noun), outer->noun);
	else if (!(rule->repeats & version) && caex_child(node->parent, node->kind) != node)
		report(checker, RULE_SCHEMA_VALID, node, "CAEX %s allows only one %s in %s %s",
		       name, noun, article(outer->noun), outer->noun);
}

static void check_date(struct checker *checker, const struct xml_node *node, const char *text)
{
	if (text && !datatype_accepts(datatype_find("xs:dateTime"), text))
		report(checker, RULE_SCHEMA_VALID, node,
		       "not a date and time such as 2024-03-01T08:30:00: '%s'", text);
}

static void check_change_mode(struct checker *checker, const struct xml_node *node,
			      const char *mode)
{
	for (size_t i = 0; i < COUNT_OF(change_modes); i++)
		if (text_equal(mode, change_modes[i]))
			return;
	report(checker, RULE_SCHEMA_VALID, node,
	       "not a change mode: '%s'; expected state, create, delete or change", mode);
}

static bool is_foreign_attr(const struct xml_node *node, const char *name)
{
	const char *colon = strchr(name, ':');

	return !xml_attr_is_declaration(name) && !caex_knows_attr(node->kind, name) &&
	       !(colon &&
		 text_equal(xml_namespace(node, name, (size_t)(colon - name)), XSI_NAMESPACE));
}

static void check_attrs(struct checker *checker, const struct xml_node *node,
			enum caex_version version)
{
	const struct caex_rules *own = &caex_rules[node->kind];

	for (const struct caex_attr_rule *rule = own->attrs; rule && rule->name; rule++) {
		bool present = xml_attr(node, rule->name);

		/* A link's ends are the business of link.c, which knows that one may be yet to
		 * come. */
		if (!present && rule->required & version && node->kind == CAEX_LINK &&
		    checker->mode == CHECK_PARTIAL)
			continue;
		if (!present && rule->required & version)
			report(checker, RULE_SCHEMA_VALID, node, "<%s> lacks %s", own->tag,
			       rule->name);
		else if (present && !(rule->allowed & version))
			report(checker, RULE_SCHEMA_VALID, node, "CAEX %s has no %s",
			       caex_version_name(version), rule->name);
	}
	xml_each_attr (name, node->attrs) {
		if (text_equal(name, "ChangeMode"))
			check_change_mode(checker, node, xml_attr_value(name));
		else if (is_foreign_attr(node, name))
			report(checker, RULE_SCHEMA_VALID, node, "<%s> cannot have %s", own->tag,
			       name);
	}
}

static bool holds_anything(const struct xml_node *node, enum caex_version version)
{
	enum caex_content content = caex_rules[node->kind].content;

	return content == CAEX_HOLDS_ANYTHING || (content == CAEX_HOLDS_VALUE && version == CAEX_2);
}

void check_schema(struct checker *checker, const struct xml_node *node)
{
	if (node->parent && !node->parent->kind)
		return;

	enum caex_version version = document_of(node)->version;

	if (node->parent && !holds_anything(node->parent, version))
		check_place(checker, node, version);
	if (!holds_anything(node, version))
		check_attrs(checker, node, version);
	if (node->kind == CAEX_REVISION_DATE)
		check_date(checker, node, node->text);
	if (node->kind == CAEX_SOURCE_DOCUMENT)
		check_date(checker, node, xml_attr(node, "LastWritingDateTime"));
	if (node->kind == CAEX_FILE && version == CAEX_3 && checker->mode != CHECK_PARTIAL &&
	    !caex_child(node, CAEX_SOURCE_DOCUMENT))
		report(checker, RULE_SCHEMA_VALID, node,
		       "CAEX 3.0 needs a writer (<SourceDocumentInformation>)");
}
