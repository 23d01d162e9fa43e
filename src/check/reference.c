/* Class paths, mirrors and mappings, and the names that paths rely on. */
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "topics.h"

static void check_mirror(struct checker *checker, const struct xml_node *node,
			 const struct xml_node *master)
{
	if (!master)
		report(checker, RULE_MIRROR_RESOLVES, node, "no %s to mirror has the ID '%s'",
		       caex_rules[node->kind].noun, reference_text(node, SLOT_CLASS))
			->awaits = true;
	else if (inherit_has_cycle(node))
		report(checker, RULE_MIRROR_RESOLVES, node, "mirror cycle: it mirrors itself");
	else if (xml_contains(master, node))
		report(checker, RULE_MIRROR_RESOLVES, node,
		       "mirror cycle: it lies inside its master");
}

static void check_class(struct checker *checker, const struct xml_node *node)
{
	struct resolution found = reference_resolve(node, SLOT_CLASS);
	const char *text = reference_text(node, SLOT_CLASS);

	if (found.is_mirror)
		check_mirror(checker, node, found.target);
	else if (found.state == REFERENCE_MISSING)
		report(checker, RULE_CLASS_RESOLVES, node, "no such class: '%s'", text)->awaits =
			true;
	else if (found.state == REFERENCE_NO_ALIAS)
		report(checker, RULE_ALIAS_RESOLVES, node, "alias '%.*s' is not declared",
		       (int)strcspn(text, "@"), text)
			->awaits = true;
	else if (found.target && caex_is_class(node->kind) && inherit_has_cycle(node))
		report(checker, RULE_CLASS_RESOLVES, node,
		       "inheritance cycle: it derives from itself");
}

void check_references(struct checker *checker, const struct xml_node *node)
{
	if (!caex_is_mapping_pair(node->kind)) {
		check_class(checker, node);
		return;
	}
	for (unsigned slot = SLOT_OWN; slot <= SLOT_ROLE; slot++)
		if (reference_resolve(node, slot).state == REFERENCE_MISSING)
			report(checker, RULE_MAPPING_RESOLVES, node, "the %s has no %s '%s' to map",
			       slot == SLOT_OWN ? "owner" : "role",
			       node->kind == CAEX_ATTRIBUTE_MAPPING ? "attribute" : "interface",
			       reference_text(node, slot))
				->awaits = true;
}

void check_alias(struct checker *checker, const struct xml_node *declaration)
{
	const char *alias = xml_attr(declaration, "Alias");

	caex_each (other, declaration->parent, CAEX_EXTERNAL_REFERENCE)
		if (alias && text_equal(xml_attr(other, "Alias"), alias) &&
		    !text_equal(xml_attr(other, "Path"), xml_attr(declaration, "Path"))) {
			report(checker, RULE_ALIAS_RESOLVES, declaration,
			       "alias '%s' is declared for two documents", alias);
			return;
		}
}

void check_unique_name(struct checker *checker, const struct xml_node *node)
{
	SCOPED(list) namesakes = { 0 };

	if (node->parent)
		index_by_name(node->parent, node->kind, caex_name(node), &namesakes);
	if (namesakes.count > 1)
		report(checker,
		       caex_is_class(node->kind) ? RULE_CLASS_NAME_UNIQUE : RULE_LIB_NAME_UNIQUE,
		       node, "another %s is named '%s', so a path cannot tell them apart",
		       caex_rules[node->kind].noun, caex_name(node));
}
