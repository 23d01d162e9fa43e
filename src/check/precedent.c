/* Real exports have faults, and what has one must still be fit for copying. */
#include "topics.h"

static bool has_same_value(const struct xml_node *copy, const struct xml_node *other)
{
	const struct xml_node *value = caex_child(copy, CAEX_VALUE);
	const struct xml_node *other_value = caex_child(other, CAEX_VALUE);

	/* A copy may get its properties before its value. */
	return !value || (other_value && text_equal(value->text, other_value->text));
}

static bool may_be_original(const struct xml_node *copy, const struct xml_node *other)
{
	if (other->kind != copy->kind || !xml_is_parsed(other))
		return false;
	if (copy->kind == CAEX_ATTRIBUTE || copy->kind == CAEX_ATTRIBUTE_TYPE)
		return text_equal(caex_name(copy), caex_name(other)) && has_same_value(copy, other);
	if (copy->kind == CAEX_LINK)
		return text_equal(caex_name(copy), caex_name(other));
	return *reference_text(copy, 0) &&
	       text_equal(reference_text(copy, 0), reference_text(other, 0));
}

static bool has_fault(const struct xml_node *node, const struct finding *fault)
{
	/* When it is an edit that is checked, the values that a file came with are let pass. */
	bool is_of_value = fault->rule == RULE_VALUE_TYPE || fault->rule == RULE_VALUE_CONSTRAINT;
	SCOPED(checker) checker = { .mode = is_of_value ? CHECK_ALL : CHECK_EDIT };

	check_node(&checker, node);
	list_each (const struct finding, finding, &checker.findings)
		if (finding->rule == fault->rule && text_equal(finding->message, fault->message))
			return true;
	return false;
}

bool fault_has_precedent(const struct finding *fault)
{
	const struct xml_node *copy = fault->node;

	if (!fault->awaits || xml_is_parsed(copy))
		return false;
	xml_each_below (other, document_of(copy)->xml->root)
		if (may_be_original(copy, other) && has_fault(other, fault))
			return true;
	return false;
}
