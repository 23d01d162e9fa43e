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

PRINTF_LIKE(5, 0)
static struct finding *add_for_cause(struct checker *checker, enum rule rule,
				     const struct xml_node *node, uint64_t cause,
				     const char *format, va_list arguments)
{
	uint64_t key = hash_mix(rule, cause);
	/* An edit is judged node by node, against what the same node had before. */
	struct finding *first =
		checker->mode == CHECK_ALL ? map_get_number(&checker->causes, key) : NULL;

	if (first) {
		first->repeats++;
		if (checker->lists_repeats && node) {
			struct finding *repeat =
				add_finding(checker, rule, node, format, arguments);

			repeat->is_repeat = true;
			repeat->cause = key;
		}
		return NULL;
	}
	first = add_finding(checker, rule, node, format, arguments);
	first->cause = key;
	map_put_number(&checker->causes, key, first);
	return first;
}

struct finding *report_cause(struct checker *checker, enum rule rule, const struct xml_node *node,
			     const char *cause, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);

	struct finding *first =
		add_for_cause(checker, rule, node, hash_string(cause), format, arguments);

	va_end(arguments);
	return first;
}

struct finding *report_due_to(struct checker *checker, enum rule rule, const struct xml_node *node,
			      const struct xml_node *origin, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);

	struct finding *first =
		add_for_cause(checker, rule, node, hash_mix((uintptr_t)origin, hash_string(format)),
			      format, arguments);

	va_end(arguments);
	return first;
}

struct finding *report_alike(struct checker *checker, enum rule rule, const struct xml_node *node,
			     const char *format, ...)
{
	SCOPED(buffer) message = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&message, format, arguments);
	va_end(arguments);

	SCOPED_STRING cause = xasprintf("%p %s", (const void *)document_of(node), message.data);

	return report_cause(checker, rule, node, cause, "%s", message.data);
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
	if (node->kind == CAEX_ATTRIBUTE)
		check_ip_setting(checker, node);
	if (node->kind == CAEX_EXTERNAL_REFERENCE)
		check_alias(checker, node);
	if (node->kind == CAEX_INTERFACE && !checker->is_surveying)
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
