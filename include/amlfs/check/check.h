/* Checking nodes and edits against the rules. */
#ifndef AMLFS_CHECK_CHECK_H
#define AMLFS_CHECK_CHECK_H

#include "amlfs/caex/project.h"
#include "amlfs/check/rules.h"
#include "amlfs/formats/target.h"

struct finding {
	enum rule rule;
	/* In a CAEX or logic document; NULL if the finding is about a whole part. */
	const struct xml_node *node;
	const struct part *part; /* then: that part */
	unsigned line;		 /* and where in it, or 0 */
	uint64_t cause;		 /* the same for all places of one cause, in one project */
	size_t repeats;		 /* how many more places have the same cause */
	bool is_repeat;		 /* it is one of those, and counts for nothing itself */
	bool awaits;		 /* adding or changing something else would put it right */
	int refusal;		 /* the errno for an edit, if not the rule's own */
	char message[];
};

enum check_mode {
	CHECK_EDIT,    /* only what refuses an edit */
	CHECK_PARTIAL, /* the same, for a record whose later lines are still to come */
	CHECK_ALL,     /* every rule, for a whole project */
};

/* Set the first two members, and zero the rest. */
struct checker {
	enum check_mode mode;
	bool lists_repeats; /* add the other places of a cause as well */
	struct list findings;
	struct logic_shelf *shelf; /* with CHECK_ALL only */
	bool is_surveying;  /* private: in check_project(), whose findings are not compared */
	struct map causes;  /* private: see report_cause() */
	struct map limits;  /* private: what attributes inherit */
	struct arena arena; /* private */
};

/* Add the findings on `node` itself, not on its children. */
void check_node(struct checker *checker, const struct xml_node *node);
/* Add those on the class, role or master that it names, which CHECK_ALL leaves out of the above. */
void check_named_class(struct checker *checker, const struct xml_node *node);
void checker_release(struct checker *checker);

/*
 * Judge the changes that the project's log holds from `mark` on. They fail if
 * they add a fault; faults that were there before do not count. Only the changed nodes
 * and the nodes that refer to them are checked. Nothing is rolled back.
 */
int check_edit(struct project *project, size_t mark, enum check_mode mode, struct diag *why);

/*
 * `copy` has come from another project. Let it keep the faults that `original` has there, but for
 * those against the schema, and append their messages, to be freed.
 */
void check_excuse_copy(const struct xml_node *copy, const struct xml_node *original,
		       struct list *messages);

/* The AttributeDataType that governs an attribute, its own or inherited; NULL if none. */
const char *check_value_type(const struct xml_node *attribute);

#endif
