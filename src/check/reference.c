/* Class paths, mirrors and mappings, and the names that paths rely on. */
#include "amlfs/caex/children.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"
#include "amlfs/caex/standard.h"
#include "topics.h"

/* The same for each node of a cycle. */
static const struct xml_node *token_of_cycle(const struct xml_node *node)
{
	SCOPED(list) cycle = { 0 };

	inherit_chain(node, &cycle);
	list_each (const struct xml_node, member, &cycle)
		if ((uintptr_t)member < (uintptr_t)node)
			node = member;
	return node;
}

static void check_mirror(struct checker *checker, const struct xml_node *node,
			 const struct xml_node *master)
{
	if (!master)
		mark_awaiting(report_alike(
			checker, RULE_MIRROR_RESOLVES, node, "no %s to mirror has the ID '%s'",
			caex_rules[node->kind].noun, reference_text(node, SLOT_CLASS)));
	else if (inherit_has_cycle(node))
		report_due_to(checker, RULE_MIRROR_RESOLVES, node, token_of_cycle(node),
			      "mirror cycle: it mirrors itself");
	else if (xml_contains(master, node))
		report(checker, RULE_MIRROR_RESOLVES, node,
		       "mirror cycle: it lies inside its master");
}

unsigned class_kind_of(unsigned kind)
{
	switch (kind) {
	case CAEX_ELEMENT:
		return CAEX_UNIT_CLASS;
	case CAEX_ATTRIBUTE:
		return CAEX_ATTRIBUTE_TYPE;
	case CAEX_INTERFACE:
		return CAEX_INTERFACE_CLASS;
	default:
		return caex_is_class(kind) ? kind : CAEX_ROLE_CLASS;
	}
}

const struct xml_node *class_of_other_kind(const struct xml_node *node,
					   const struct resolution *found)
{
	static const unsigned kinds[] = { CAEX_UNIT_CLASS, CAEX_ROLE_CLASS, CAEX_INTERFACE_CLASS,
					  CAEX_ATTRIBUTE_TYPE };
	const struct xml_node *class = NULL;

	if (found->state != REFERENCE_NO_LIBRARY || found->is_mirror)
		return NULL;
	for (size_t i = 0; i < COUNT_OF(kinds) && !class; i++)
		if (kinds[i] != class_kind_of(node->kind))
			class = class_resolve(node, reference_text(node, SLOT_CLASS), kinds[i])
					.target;
	return class;
}

void report_other_kind(struct checker *checker, const struct xml_node *node,
		       const struct xml_node *class)
{
	const char *is = caex_rules[class->kind].noun,
		   *wanted = caex_rules[class_kind_of(node->kind)].noun;

	mark_awaiting(report_alike(
		checker, RULE_CLASS_RESOLVES, node, "'%s' is %s %s; expected %s %s",
		reference_text(node, SLOT_CLASS), article(is), is, article(wanted), wanted));
}

/* Whether `document` is at hand, and so is each that it refers to, however indirectly. */
static bool is_wholly_present(const struct document *document, struct map *seen)
{
	if (!document)
		return false;
	if (!map_add_pointer(seen, document))
		return true;
	caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE)
		if (!is_wholly_present(document_referenced(reference), seen))
			return false;
	return true;
}

bool check_aliased_library(struct checker *checker, const struct xml_node *node,
			   const struct resolution *found)
{
	const char *text = reference_text(node, SLOT_CLASS);

	if (found->state != REFERENCE_NO_LIBRARY || found->is_mirror || !strchr(text, '@'))
		return true;

	SCOPED(path) path;
	SCOPED(map) seen = { 0 };

	path_parse(&path, text, "/");

	const char *library = path.parts.items[0];
	const struct xml_node *declaration =
		path.alias ? document_alias(document_of(node), path.alias) : NULL;

	/* The built-in copy of a standard library may merely lack a class of a later edition. */
	if (!declaration || standard_has_library(library) ||
	    !is_wholly_present(document_referenced(declaration), &seen))
		return true;
	mark_awaiting(report_alike(checker, RULE_CLASS_RESOLVES, node,
				   "the document of the alias '%s' has no %s '%s'", path.alias,
				   caex_rules[caex_library_kind(class_kind_of(node->kind))].noun,
				   library));
	return false;
}

void check_class(struct checker *checker, const struct xml_node *node,
		 const struct resolution *found)
{
	const char *text = reference_text(node, SLOT_CLASS);

	if (found->is_mirror)
		check_mirror(checker, node, found->target);
	else if (found->state == REFERENCE_MISSING)
		mark_awaiting(report_alike(checker, RULE_CLASS_RESOLVES, node,
					   "no such class: '%s'", text));
	else if (found->state == REFERENCE_NO_ALIAS)
		mark_awaiting(report_alike(checker, RULE_ALIAS_RESOLVES, node,
					   "alias '%.*s' is not declared", (int)strcspn(text, "@"),
					   text));
	else if (found->target && caex_is_class(node->kind) && inherit_has_cycle(node))
		report_due_to(checker, RULE_CLASS_RESOLVES, node, token_of_cycle(node),
			      "inheritance cycle: it derives from itself");
}

void check_named_class(struct checker *checker, const struct xml_node *node)
{
	if (!reference_count(node->kind) || node->kind == CAEX_LINK ||
	    caex_is_mapping_pair(node->kind))
		return;

	struct resolution found = reference_resolve(node, SLOT_CLASS);
	const struct xml_node *other = class_of_other_kind(node, &found);

	if (other)
		report_other_kind(checker, node, other);
	else if (check_aliased_library(checker, node, &found))
		check_class(checker, node, &found);
}

void check_references(struct checker *checker, const struct xml_node *node)
{
	/* For a whole project, survey_class_path() sees to it with what it has resolved. */
	if (!caex_is_mapping_pair(node->kind)) {
		if (checker->mode != CHECK_ALL)
			check_named_class(checker, node);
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

static bool name_one_file(const struct xml_node *one, const struct xml_node *other)
{
	return text_equal(xml_attr(one, "Path"), xml_attr(other, "Path")) ||
	       (part_referenced(one) && part_referenced(one) == part_referenced(other));
}

void check_alias(struct checker *checker, const struct xml_node *declaration)
{
	const char *alias = xml_attr(declaration, "Alias");

	if (!children_may_have_namesake(declaration))
		return;
	caex_each (other, declaration->parent, CAEX_EXTERNAL_REFERENCE)
		if (alias && text_equal(xml_attr(other, "Alias"), alias) &&
		    !name_one_file(other, declaration)) {
			report_alike(checker, RULE_ALIAS_RESOLVES, declaration,
				     "alias '%s' is declared for two documents", alias);
			return;
		}
}

void check_unique_name(struct checker *checker, const struct xml_node *node)
{
	SCOPED(list) namesakes = { 0 };

	if (node->parent)
		index_by_name(node->parent, node->kind, caex_name(node), &namesakes);
	/* In a whole project, the first has a right to its name. */
	if (namesakes.count < 2 ||
	    (checker->is_surveying &&
	     caex_named_child(node->parent, node->kind, caex_name(node)) == node))
		return;

	SCOPED_STRING cause =
		xasprintf("%p %u %s", (const void *)node->parent, node->kind, caex_name(node));

	report_cause(checker,
		     caex_is_class(node->kind) ? RULE_CLASS_NAME_UNIQUE : RULE_LIB_NAME_UNIQUE,
		     node, cause, "another %s is named '%s', so a path cannot tell them apart",
		     caex_rules[node->kind].noun, caex_name(node));
}
