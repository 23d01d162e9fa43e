#include "amlfs/caex/reference.h"
#include "topics.h"

PRINTF_LIKE(4, 0)
static struct finding *add_finding(struct checker *checker, enum rule rule,
				   const struct xml_node *node, const char *format,
				   va_list arguments)
{
	SCOPED(buffer) text = { 0 };

	buffer_vprintf(&text, format, arguments);

	struct finding *finding = xcalloc(1, sizeof(*finding) + text.size + 1);

	finding->rule = rule;
	finding->node = node;
	memcpy(finding->message, text.data, text.size);
	list_add(&checker->findings, finding);
	return finding;
}

struct finding *report(struct checker *checker, enum rule rule, const struct xml_node *node,
		       const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);

	struct finding *finding = add_finding(checker, rule, node, format, arguments);

	va_end(arguments);
	return finding;
}

struct finding *report_cause(struct checker *checker, enum rule rule, const struct xml_node *node,
			     const char *cause, const char *format, ...)
{
	uint64_t key = hash_mix(rule, hash_string(cause));
	/* An edit is judged node by node, against what the same node had before. */
	struct finding *first =
		checker->mode == CHECK_ALL ? map_get_number(&checker->causes, key) : NULL;
	va_list arguments;

	if (first) {
		first->repeats++;
		return NULL;
	}
	va_start(arguments, format);
	first = add_finding(checker, rule, node, format, arguments);
	va_end(arguments);
	map_put_number(&checker->causes, key, first);
	return first;
}

void report_unreadable(struct checker *checker, const struct document *document, const char *what)
{
	unsigned line;
	const char *cause = document_error_cause(document, &line);
	struct finding *finding =
		report_cause(checker, RULE_DOCUMENT_RESOLVES, NULL, document->part->label,
			     "cannot read %s: %s", what, cause);

	if (finding) {
		finding->part = document->part;
		finding->line = line;
	}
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
	map_release(&checker->causes);
	map_release(&checker->limits);
	arena_release(&checker->arena);
}
