/* Real exports have faults, and what has one must still be fit for renaming, moving and copying. */
#include "precedent.h"

#include "amlfs/caex/index.h"
#include "amlfs/caex/reference.h"

/* Find the faults of `node` that can be compared with `fault`. */
static void check_for(struct checker *checker, const struct xml_node *node,
		      const struct finding *fault, enum check_mode mode)
{
	/* When it is an edit that is checked, the values that a file came with are let pass. */
	bool is_of_value = fault->rule == RULE_VALUE_TYPE || fault->rule == RULE_VALUE_CONSTRAINT;

	*checker = (struct checker){ .mode = is_of_value ? CHECK_ALL : mode };
	check_node(checker, node);
}

/* The message, but for the name of the interface, which is no part of having too many links. */
static uint64_t key_of(const struct finding *fault)
{
	uint64_t what = fault->rule == RULE_LINK_COUNT
				? hash_mix(strtoul(fault->message, NULL, 10),
					   hash_string(text_after_last(fault->message, '\'')))
				: hash_string(fault->message);

	return hash_mix(hash_mix((uintptr_t)fault->node, fault->rule), what);
}

void faults_note(struct map *known, const struct finding *fault, enum check_mode mode)
{
	SCOPED(checker) checker;

	check_for(&checker, fault->node, fault, mode);
	list_each (const struct finding, finding, &checker.findings)
		map_put_number(known, key_of(finding), known);
}

bool faults_have(const struct map *known, const struct finding *fault)
{
	return map_get_number(known, key_of(fault));
}

static bool has_same_value(const struct xml_node *copy, const struct xml_node *other)
{
	const struct xml_node *value = caex_child(copy, CAEX_VALUE);
	const struct xml_node *other_value = caex_child(other, CAEX_VALUE);

	/* A copy may get its properties before its value. */
	return !value || (other_value && text_equal(value->text, other_value->text));
}

static bool has_same_text(const struct xml_node *copy, const struct xml_node *other, unsigned slot)
{
	return *reference_text(copy, slot) &&
	       text_equal(reference_text(copy, slot), reference_text(other, slot));
}

static bool has_same_end(const struct xml_node *copy, const struct xml_node *other, unsigned slot)
{
	const struct xml_node *end = reference_target(copy, slot);

	return end ? end == reference_target(other, slot) : has_same_text(copy, other, slot);
}

static size_t count_namesakes(const struct xml_node *node)
{
	SCOPED(list) namesakes = { 0 };

	index_by_name(node->parent, node->kind, caex_name(node), &namesakes);
	return namesakes.count;
}

static bool may_be_original(const struct finding *fault, const struct xml_node *other)
{
	const struct xml_node *copy = fault->node;

	if (other->kind != copy->kind || other == copy)
		return false;

	bool is_namesake = text_equal(caex_name(copy), caex_name(other));

	/* The top of a copy has a name of its own, and all below it are named as before. */
	if (fault->rule == RULE_SCHEMA_VALID)
		return other->parent == copy->parent ||
		       (is_namesake && text_equal(reference_text(copy, SLOT_CLASS),
						  reference_text(other, SLOT_CLASS)));
	if (copy->kind == CAEX_ATTRIBUTE || copy->kind == CAEX_ATTRIBUTE_TYPE)
		return (is_namesake || (other->parent == copy->parent && caex_value(copy))) &&
		       has_same_value(copy, other);
	if (copy->kind == CAEX_LINK)
		return is_namesake ||
		       (other->parent == copy->parent && has_same_end(copy, other, SLOT_A) &&
			has_same_end(copy, other, SLOT_B));
	/* One more class of a name that is taken twice is no copy of the pair. */
	if (fault->rule == RULE_CLASS_NAME_UNIQUE)
		return is_namesake && other->parent != copy->parent &&
		       count_namesakes(copy) <= count_namesakes(other);
	if (fault->rule == RULE_LINK_COUNT)
		return is_namesake;
	return has_same_text(copy, other, SLOT_CLASS);
}

static bool has_fault(const struct xml_node *node, const struct finding *fault)
{
	SCOPED(checker) checker;

	check_for(&checker, node, fault, CHECK_EDIT);
	list_each (const struct finding, finding, &checker.findings)
		if (finding->rule == fault->rule && text_equal(finding->message, fault->message))
			return true;
	return false;
}

/* An earlier copy counts too, but two nodes that one edit spoils do not excuse each other. */
static bool had_fault(const struct xml_node *node, const struct finding *fault, size_t mark)
{
	struct xml_log *log = &document_of(node)->project->log;

	if (!has_fault(node, fault))
		return false;
	xml_log_suspend(log, mark);

	bool had = xml_document(node) && has_fault(node, fault);

	xml_log_resume(log, mark);
	return had;
}

static bool breaks_rule(const struct xml_node *node, const struct finding *fault)
{
	SCOPED(checker) checker;

	check_for(&checker, node, fault, CHECK_EDIT);
	list_each (const struct finding, finding, &checker.findings)
		if (finding->rule == fault->rule)
			return true;
	return false;
}

void check_excuse_copy(const struct xml_node *copy, const struct xml_node *original,
		       struct list *messages)
{
	SCOPED(checker) checker = { .mode = CHECK_EDIT };

	check_node(&checker, copy);
	list_each (const struct finding, fault, &checker.findings) {
		if (fault->rule == RULE_SCHEMA_VALID || !breaks_rule(original, fault))
			continue;
		map_put_number(&document_of(copy)->project->excused, key_of(fault), copy);
		list_add(messages, xasprintf("%s [%s]", fault->message, rules[fault->rule].name));
	}
}

static bool is_precedent(const struct xml_node *other, const struct finding *fault, size_t mark)
{
	if (!other || !may_be_original(fault, other) || !had_fault(other, fault, mark))
		return false;
	document_of(other)->project->precedent = other;
	return true;
}

/* The node before `node` in document order, or NULL. */
static const struct xml_node *walk_back(const struct xml_node *node)
{
	const struct xml_node *previous = xml_previous(node);

	while (previous && previous->first)
		previous = xml_last(previous);
	return previous ? previous : node->parent;
}

/* Search the whole document of `start`, the nearest nodes first. */
static bool has_precedent_around(const struct xml_node *start, const struct finding *fault,
				 size_t mark)
{
	const struct xml_node *root = xml_owner(start)->root;
	const struct xml_node *ahead = start, *behind = walk_back(start);

	while (ahead || behind) {
		if (is_precedent(ahead, fault, mark) || is_precedent(behind, fault, mark))
			return true;
		ahead = ahead ? xml_walk(ahead, root) : NULL;
		behind = behind ? walk_back(behind) : NULL;
	}
	return false;
}

bool fault_has_precedent(const struct finding *fault, size_t mark)
{
	const struct project *project = document_of(fault->node)->project;

	if (faults_have(&project->excused, fault))
		return true;
	if (xml_is_parsed(fault->node))
		return false;

	/* A copy goes through its original, so each precedent lies near the one before. */
	const struct xml_node *last = project->precedent;
	const struct document *near = last && xml_document(last) ? document_of(last) : NULL;

	if (near && !near->is_dismissed && has_precedent_around(last, fault, mark))
		return true;
	project_each_document (document, project)
		if (document != near && has_precedent_around(document->xml->root, fault, mark))
			return true;
	return false;
}
