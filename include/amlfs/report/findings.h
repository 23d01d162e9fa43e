/* Findings as a user sees them: with file, line and tree path, in document order. */
#ifndef AMLFS_REPORT_FINDINGS_H
#define AMLFS_REPORT_FINDINGS_H

#include "amlfs/check/check.h"
#include "amlfs/report/scope.h"

/* It borrows nothing, so it outlives its project. */
struct placed_finding {
	enum rule rule;
	const char *project; /* as it was named */
	const char *file;
	const char *container; /* the file on disk that holds `file`, or NULL */
	unsigned line;	  /* in the file as it would be saved now; 0 if it is about all of it */
	const char *path; /* from the root of the tree; NULL if the tree does not show it */
	const char *id;	  /* of the object; NULL if it has none */
	const char *message;
	size_t repeats; /* how many more places have the same cause */
	bool is_repeat; /* it is one of those */
};

struct unreadable_project {
	const char *project, *message;
};

/* The findings of one project or of several. Zeroed, it is empty and admits every rule. */
struct findings {
	bool ignored[RULE_COUNT];
	/*
	 * If set, admit only what lies there. The checker must then list repeats, as the first
	 * place of a cause may lie outside; `lists_repeats` says whether they are still listed
	 * afterwards.
	 */
	const struct scope *scope;
	const struct map *excused; /* a set of findings to leave out, on the same terms; or NULL */
	bool lists_repeats;
	struct list items; /* struct placed_finding */
	size_t errors, warnings;
	struct list unreadable; /* struct unreadable_project */
	struct arena arena;	/* private */
	struct map known;	/* private */
};

/* Add what `checker` found in the tree's project, but for what an earlier project had too. */
void findings_add(struct findings *findings, struct tree *tree, const char *project,
		  const struct checker *checker);
void findings_add_unreadable(struct findings *findings, const char *project, const char *message);
void findings_release(struct findings *findings);

struct findings_style {
	bool colour;
	bool fold; /* show only the first few warnings of each rule in each file */
};

/* Append a line for each: "FILE:LINE: error: PATH: MESSAGE [RULE]". */
void findings_write_text(struct buffer *out, const struct findings *findings,
			 struct findings_style style);
/* Append a line such as "1 error, 2 warnings". */
void findings_write_count(struct buffer *out, const struct findings *findings);
void findings_write_json(struct buffer *out, const struct findings *findings);
void findings_write_sarif(struct buffer *out, const struct findings *findings);
/* Append its message, and in how many more places it holds. */
void findings_add_message(struct buffer *out, const struct placed_finding *finding);

/* What `amlfs check` prints for the tree's project. It is kept until the project changes. */
const struct buffer *findings_of_tree(struct tree *tree);

#endif
