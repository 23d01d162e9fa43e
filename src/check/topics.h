/* Private to the layer: the rules by topic. Each function judges one node. */
#ifndef AMLFS_CHECK_TOPICS_H
#define AMLFS_CHECK_TOPICS_H

#include "amlfs/caex/reference.h"
#include "amlfs/check/check.h"

/* Add a finding, and return it. */
struct finding *report(struct checker *checker, enum rule rule, const struct xml_node *node,
		       const char *format, ...) PRINTF_LIKE(4, 5);

/*
 * One cause is one finding. The first report of a rule for `cause`, such as the name of an absent
 * library, adds it and returns it; each later one only counts as a repeat, and returns NULL.
 */
struct finding *report_cause(struct checker *checker, enum rule rule, const struct xml_node *node,
			     const char *cause, const char *format, ...) PRINTF_LIKE(5, 6);
/* The same, where the cause is what `format` says of another node, such as a class. */
struct finding *report_due_to(struct checker *checker, enum rule rule, const struct xml_node *node,
			      const struct xml_node *origin, const char *format, ...)
	PRINTF_LIKE(5, 6);
/* The same, where a message that recurs in one document has one cause. */
struct finding *report_alike(struct checker *checker, enum rule rule, const struct xml_node *node,
			     const char *format, ...) PRINTF_LIKE(4, 5);
/* Note that something else would put the finding right. It may be NULL, as for a repeat. */
static inline void mark_awaiting(struct finding *finding)
{
	if (finding)
		finding->awaits = true;
}
/* That `what`, a document with an `error`, cannot be read. */
void report_unreadable(struct checker *checker, const struct document *document, const char *what);

static inline const char *article(const char *noun)
{
	return strchr("aeiouAEIOU", *noun) ? "an" : "a";
}

/* The kind of class that a node of this kind names. */
unsigned class_kind_of(unsigned kind);
/* The class that `node` names if its library only seems absent, being of another kind; or NULL. */
const struct xml_node *class_of_other_kind(const struct xml_node *node,
					   const struct resolution *found);
void report_other_kind(struct checker *checker, const struct xml_node *node,
		       const struct xml_node *class);

void check_schema(struct checker *checker, const struct xml_node *node);
void check_value(struct checker *checker, const struct xml_node *attribute);
void check_references(struct checker *checker, const struct xml_node *node);
/* `found` is what the class, role or master that `node` names has resolved to. */
void check_class(struct checker *checker, const struct xml_node *node,
		 const struct resolution *found);
void check_alias(struct checker *checker, const struct xml_node *declaration);
void check_unique_name(struct checker *checker, const struct xml_node *node);
void check_link(struct checker *checker, const struct xml_node *link);
/* The MinOccur or MaxOccur of a Cardinality, which may be NULL, or of one that it overrides. */
const char *cardinality_bound(const struct xml_node *cardinality, const char *name);
void check_link_count(struct checker *checker, const struct xml_node *interface);

/* Whether the fault is a new node's, and its document came with a like node that has it too. */
bool fault_has_precedent(const struct finding *fault);

#endif
