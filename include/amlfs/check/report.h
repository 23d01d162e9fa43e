/* How a rule adds its findings. */
#ifndef AMLFS_CHECK_REPORT_H
#define AMLFS_CHECK_REPORT_H

#include "amlfs/check/check.h"

/* Add a finding, and return it. */
struct finding *report(struct checker *checker, enum rule rule, const struct xml_node *node,
		       const char *format, ...) PRINTF_LIKE(4, 5);

/*
 * Report a cause once, however many places it affects. `cause` is, for example, the name of a
 * missing library. The first call adds a finding and returns it. Later calls with the same rule
 * and cause count a repeat and return NULL.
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
/* Note that a later edit elsewhere could correct the fault. `finding` may be NULL. */
static inline void mark_awaiting(struct finding *finding)
{
	if (finding)
		finding->awaits = true;
}
/* Report that `document`, which has an `error`, cannot be read. `what` names it. */
void report_unreadable(struct checker *checker, const struct document *document, const char *what);

static inline const char *article(const char *noun)
{
	return strchr("aeiouAEIOU", *noun) ? "an" : "a";
}

#endif
