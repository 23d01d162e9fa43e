#include "amlfs/caex/reference.h"
#include "topics.h"

struct finding *report(struct checker *checker, enum rule rule, const struct xml_node *node,
		       const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);

	struct finding *finding = xcalloc(1, sizeof(*finding) + text.size + 1);

	finding->rule = rule;
	finding->node = node;
	memcpy(finding->message, text.data, text.size);
	list_add(&checker->findings, finding);
	return finding;
}

void check_node(struct checker *checker, const struct xml_node *node)
{
	check_schema(checker, node);
	if (node->kind == CAEX_LINK)
		check_link(checker, node);
	else if (reference_count(node->kind))
		check_references(checker, node);
	if (node->kind == CAEX_ATTRIBUTE || node->kind == CAEX_ATTRIBUTE_TYPE)
		check_value(checker, node);
	if (node->kind == CAEX_EXTERNAL_REFERENCE)
		check_alias(checker, node);
	if (node->kind == CAEX_INTERFACE)
		check_link_count(checker, node);
	if (caex_is_library(node->kind) || caex_is_class(node->kind))
		check_unique_name(checker, node);
}

void checker_release(struct checker *checker)
{
	list_free_items(&checker->findings);
}
