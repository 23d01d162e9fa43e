/*
 * One graphical body (FBD, LD, CFC or SFC) of either format, as figures whose pins
 * are linked in both directions. A connection that leads nowhere is left out.
 */
#ifndef AMLFS_FORMATS_DIAGRAM_H
#define AMLFS_FORMATS_DIAGRAM_H

#include "amlfs/base/arena.h"
#include "amlfs/logic/model.h"

enum figure_role {
	FIGURE_SOURCE, /* a variable or an expression that is read */
	FIGURE_SINK,   /* a variable that is written, and maybe read on from there */
	FIGURE_BLOCK,
	FIGURE_RAIL, /* the left one */
	FIGURE_CONTACT,
	FIGURE_COIL,
	FIGURE_WIRE, /* a connector, or a continuation, which is linked to it */
	FIGURE_LABEL,
	FIGURE_JUMP,
	FIGURE_RETURN,
	FIGURE_COMMENT,
	FIGURE_STEP,
	FIGURE_JUMP_STEP,
	FIGURE_TRANSITION,
	FIGURE_BRANCH, /* a divergence or a convergence */
	FIGURE_ACTIONS,
};

/* How tightly the outermost operator of an expression holds its operands. */
enum binding {
	BINDS_UNKNOWN,
	BINDS_LOGIC,
	BINDS_COMPARISON,
	BINDS_SUM,
	BINDS_PRODUCT,
	BINDS_NOT,
	BINDS_ATOM
};

/* An expression in ST. */
struct term {
	const char *text; /* NULL if there is none */
	enum binding binding;
	const char *symbol; /* its outermost infix operator, or NULL */
	const char *guard;  /* the condition on which alone it is computed, or NULL */
};

struct pin {
	struct figure *figure;
	const char *name;	      /* the formal parameter, or "" */
	const struct xml_node *point; /* what holds its connection points */
	const char *edge, *storage;   /* "rising" or "falling"; "set" or "reset"; or NULL */
	bool negated;
	struct pin *through; /* of an in-out parameter's output: its input */
	struct list links;   /* struct pin: those at the other end */
	struct term term;    /* what flows here, once diagram_add_equations() has run */
};

/*
 * All but a block have one input and one output. A transition has its condition
 * as a second input.
 */
struct figure {
	enum figure_role role;
	struct xml_node *node;
	const char *text;	/* its variable, type, label or name; or "" */
	const char *name;	/* the instance, or a name made up for it */
	const char *statements; /* the ST in an Execute box, or NULL */
	const char *condition;	/* the expression in a Compare box, or NULL */
	const char *formula;	/* that in a Compute box, or NULL */
	struct list notes;	/* strings: documentation that no record shows */
	bool is_instance;
	double number; /* its place in the order of execution, if above 0 */
	double turn;   /* that number or one in its stead, once diagram_sort() has run */
	struct list inputs, outputs; /* struct pin */
};

struct diagram {
	struct list figures; /* in document order */
	struct arena arena;
};

static inline struct pin *figure_input(const struct figure *figure)
{
	return figure->inputs.items[0];
}

static inline struct pin *figure_output(const struct figure *figure)
{
	return figure->outputs.items[0];
}

/* Read into a zeroed diagram the children of `body`, and those of its networks or rungs. */
void diagram_read(struct diagram *diagram, const struct xml_node *body);
void diagram_release(struct diagram *diagram);

/* diagram_term.c: build terms, with the parentheses that they need. A missing one reads "?". */
struct term term_of(const char *expression);
struct term term_join(struct arena *arena, const char *symbol, enum binding binding,
		      const struct list *terms);
/* Whether `term` reads the variable or instance `name`, or a part of it. */
bool term_mentions(struct term term, const char *name);
/* `term` with the negation and the edge of `pin`. */
struct term term_modified(struct arena *arena, struct term term, const struct pin *pin);
/*
 * The call of a block whose inputs have their terms: infix for an operator.
 * Omits a function's EN.
 */
struct term term_of_call(struct arena *arena, const struct figure *block);
/* What a block gives first, apart from ENO and in-out parameters, or NULL. */
struct pin *figure_result(const struct figure *block);
bool pin_is(const struct pin *pin, const char *name);
struct pin *pin_named(const struct list *pins, const char *name);

/*
 * diagram_order.c: append all figures in the order they run: each after what feeds
 * it, unless their numbers or a loop forbid that.
 */
void diagram_sort(struct diagram *diagram, struct list *order);

/* diagram_equations.c: give each pin its term, and append the statements in the order they run. */
void diagram_add_equations(struct diagram *diagram, struct buffer *out, bool with_comments);

/* After that, add the folders of `pou`: `blocks`; and in pou_sfc.c, `steps` and `transitions`. */
void diagram_add_blocks(struct logic_model *model, struct logic_item *pou,
			const struct diagram *diagram);
void diagram_add_sequence(struct logic_model *model, struct logic_item *pou,
			  const struct diagram *diagram);

#endif
