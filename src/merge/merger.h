/*
 * Private to the layer: one pass of a merge, shared by the merge_*.c files.
 *
 * Their changes are first planned as steps, while all three projects are as they were read. Then
 * the steps are applied to our project through its log, and the result is judged. A step that
 * causes a fault is withheld, the log is rolled back, and the rest are applied again.
 */
#ifndef AMLFS_MERGE_MERGER_H
#define AMLFS_MERGE_MERGER_H

#include "amlfs/base/rope.h"
#include "amlfs/merge/merge.h"
#include "guesses.h"

enum step_type {
	STEP_SET_ATTR,
	STEP_SET_TEXT,
	STEP_RELINK,
	STEP_REPLACE, /* an opaque detail */
	STEP_ADD,
	STEP_MOVE,
	STEP_REMOVE,
};

/* One node in each version; NULL where a version does not have it. */
struct triple {
	struct xml_node *base, *ours, *theirs;
};

static inline bool triple_is_opaque(struct triple nodes)
{
	return node_is_opaque(nodes.theirs) || (nodes.ours && node_is_opaque(nodes.ours)) ||
	       (nodes.base && node_is_opaque(nodes.base));
}

struct step {
	enum step_type type;
	struct triple nodes;
	const char *attr;	     /* SET_ATTR */
	unsigned slot;		     /* RELINK */
	struct xml_node *copy;	     /* ADD, REPLACE: of theirs, made for our document */
	struct xml_node *parent;     /* ADD, MOVE: where it goes */
	struct xml_node *tied_to[2]; /* REMOVE: what it refers to, if theirs has removed that too */
	bool is_inner;		     /* ADD: it comes with an outer copy, unless it is withheld */
	bool is_spared;		     /* REMOVE: it stays, because what it is tied to does */
	/* While it is withheld: why, and the node of the result that this concerns, if another. */
	const char *conflict;
	const struct xml_node *concerns;
	bool is_final; /* it is withheld whatever becomes of the others */
};

/* A reference in the result, and where it is meant to lead. */
struct binding {
	struct reference ours;	       /* as it was before any step; a copy has no target */
	const struct xml_node *theirs; /* the same node on their side, if that has a say */
	struct step *step;	       /* their RELINK, if there is one */
	bool is_copy;
};

/* Something that is wrong with the result and was with neither side. */
struct fault {
	const struct xml_node *node;
	struct step *step; /* that is to blame; NULL if that is not known */
	const char *reason;
};

/* A guess of one side that the other side's work would have relied on. */
struct doubt {
	struct triple nodes;
	bool is_ours; /* the side of the guess */
	bool is_reported;
	const char *reason;
};

struct merger {
	struct merge *merge;
	struct tree *base, *ours, *theirs; /* `base` may be NULL */
	enum merge_side our_side;	   /* what the user calls "ours" of this pass */
	struct matching to_ours, to_theirs;
	struct map hosts;     /* for their nodes that are not in the base: a copy, or our twin */
	struct map sources;   /* the reverse */
	struct map placers;   /* the step that brings or removes a node of the result */
	struct map comments;  /* of all versions as they were read; see xml_find_comments() */
	struct map doubted;   /* the doubt about a node of the base, or of theirs */
	struct map mentions;  /* those of each of our texts, as it was read */
	struct map rewriters; /* the step that sets such a text */
	struct list doubts, steps, bindings, referrers, faults;
	struct list orders;	/* their new orders of siblings */
	struct list renumbered; /* the steps whose links have been given new numbers */
	struct arena arena;
	int err;
	struct diag *why;
};

static inline const char *merger_side_name(const struct merger *merger, bool is_ours)
{
	return is_ours == (merger->our_side == MERGE_OURS) ? "ours" : "theirs";
}

/* merger.c */

/* Our node, or the copy, that stands for one of theirs; and the reverse. NULL if there is none. */
struct xml_node *merger_host(struct merger *merger, const struct xml_node *theirs);
struct xml_node *merger_source(struct merger *merger, const struct xml_node *node);
void merger_link(struct merger *merger, const struct xml_node *theirs, const struct xml_node *host);
/* Whether a node of the result has been copied from their side. */
bool merger_is_copy(struct merger *merger, const struct xml_node *node);
NEVER_NULL struct step *merger_add_step(struct merger *merger, enum step_type type,
					struct triple nodes);
/* The step that brings a copied node, made now if it has so far come with an outer one. */
NEVER_NULL struct step *merger_adding_step(struct merger *merger, const struct xml_node *copy);
/* The step that has removed a node which is not in the result, or NULL. */
struct step *merger_removing_step(const struct merger *merger, const struct xml_node *node);
void merger_fault(struct merger *merger, const struct xml_node *node, struct step *step,
		  const char *format, ...) PRINTF_LIKE(4, 5);
/* The document of `project` that stands for `document` of another version, or NULL. */
struct document *document_counterpart(const struct project *project,
				      const struct document *document);
void merger_release(struct merger *merger);

/* merge_plan.c, merge_content.c, merge_removal.c and merge_twins.c */

void merger_plan(struct merger *merger);
/* Plan the steps for a node's XML attributes, text and references; or all of an opaque one. */
void plan_content(struct merger *merger, struct triple nodes);
/* Whether a pair differs in those, other than by a new export's IDs and times. */
bool content_is_edited(struct matching *matching, const struct pair *pair);
/* Add the step that takes their text, withheld if ours has edited it too. */
void plan_text_step(struct merger *merger, struct triple nodes);
/* Give the step a copy of their node. False after an error. */
bool plan_copy(struct merger *merger, struct step *step, struct xml_node *parent);
/* Withhold a step for good, because our side has changed or removed the same. */
void plan_clash(struct merger *merger, struct step *step);
/* Plan the removal of the children of `base` that their side does not have. */
void plan_removals(struct merger *merger, const struct xml_node *base);
/* Link the children that both sides have added to one node. */
void plan_twins(struct merger *merger, const struct xml_node *ours, const struct xml_node *theirs);

/* merge_doubts.c */

/* Fill `doubts`, and take their pairs apart. Call it before any step is planned. */
void plan_doubts(struct merger *merger);
/* The doubt that a withheld step has run into, or NULL. */
struct doubt *merger_doubt_behind(struct merger *merger, const struct step *step);

/* merge_references.c */

/* Have plan_references() look at the node once all hosts are known. */
void merger_note_referrer(struct merger *merger, struct triple nodes);
void plan_references(struct merger *merger);
void apply_references(struct merger *merger);
/* Add the fault that a target is not in the result. `own` is their step that needs it, if any. */
void merger_fault_lost_target(struct merger *merger, const struct reference *reference,
			      struct step *own);

/* merge_mentions.c */

/* Plan for a text of theirs that mentions something, and that no other version has. */
void plan_mention(struct merger *merger, struct triple nodes);
/* Remember where the texts in one of our documents lead. */
void plan_our_mentions(struct merger *merger, const struct xml_node *root);
/* Call it after apply_references(), since a data type may come through a class path. */
void apply_mentions(struct merger *merger);

/* merge_aliases.c */

/* Respell what uses an alias that the other side has renamed. Call it after apply_references(). */
void apply_aliases(struct merger *merger);

/* merge_apply.c, merge_judge.c and merge_settle.c */

/* Apply the steps that are not withheld to our project as it was read, and fill `faults`. */
void merger_apply(struct merger *merger);
void merger_judge(struct merger *merger);
/* Withhold steps until the rest can be applied without a fault, and leave those applied. */
void merger_settle(struct merger *merger);

/* merge_report.c */

/* Add the withheld steps and the doubts to the conflicts. */
void merger_report(struct merger *merger);
/* Add a conflict whose `sides` are ours and theirs as this pass has them. */
void merger_add_conflict(struct merger *merger, struct conflict conflict);

/* merge_order.c */

/* Plan the order of the children that all three versions of a node have. */
void plan_order(struct merger *merger, struct triple nodes);
/* Call it before the steps, which place what is new beside its neighbours. */
void apply_orders(struct merger *merger);
/* Add a note if an order has been left behind. */
void orders_note(struct merger *merger);

/* merge_numbers.c */

/* Add to the set `numbered` the links in `parent` that differ from a sibling only by a number. */
void links_find_numbered(const struct xml_node *parent, struct map *numbered);
/* Give a free number to each link of theirs whose own is taken. Call it after apply_references().
 */
void apply_numbers(struct merger *merger);
void numbers_note(struct merger *merger);

/* merge_comments.c and merge_comment_notes.c */

void plan_comments(struct merger *merger);
/*
 * Put one of our documents, with the comments of both sides, into the empty `out`. Returns false,
 * leaving that empty, after an error, and for a document without changes unless `even_unchanged`.
 */
bool merger_write(struct merger *merger, const struct document *document, bool even_unchanged,
		  struct rope *out);
/* Add notes on the comments and stray texts that the result does not have as a side wants them. */
void comments_note(struct merge *merge, const struct tree *base, const struct tree *ours,
		   const struct tree *theirs, const struct tree *result);

#endif
