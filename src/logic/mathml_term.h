/*
 * Private to the mathml*.c files. mathml.c writes content markup, mathml_layout.c the elements
 * of presentation markup, and mathml_row.c parses the signs that those set side by side.
 */
#ifndef AMLFS_LOGIC_MATHML_TERM_H
#define AMLFS_LOGIC_MATHML_TERM_H

#include "amlfs/logic/mathml.h"

/* How tightly an operator binds. A term is put in brackets where its place asks for more. */
enum binding {
	BIND_ANY,
	BIND_OR,
	BIND_XOR,
	BIND_AND,
	BIND_RELATION,
	BIND_SUM,
	BIND_PRODUCT,
	BIND_POWER,
	BIND_ATOM
};

struct formula {
	struct buffer *out;
	const struct map *names;
	unsigned depth; /* of brackets and functions in rows, which XML does not bound */
};

static inline struct formula formula_into(const struct formula *formula, struct buffer *out)
{
	return (struct formula){ out, formula->names, formula->depth };
}

static inline void formula_put(const struct formula *formula, const char *text)
{
	buffer_puts(formula->out, text);
}

/* Append `text`, in brackets if it binds less tightly than `place`. */
void formula_put_at(const struct formula *formula, const char *text, enum binding binding,
		    enum binding place);
/* Append the name of a function as structured text spells it. */
void formula_put_name(const struct formula *formula, const char *name);
/* Append any element, or for NULL a question mark. */
void formula_add(const struct formula *formula, const struct xml_node *node, enum binding place);
/* The same without brackets, for an element. */
enum binding formula_add_bare(const struct formula *formula, const struct xml_node *node);

/* The text of a token, trimmed, as a new string. */
NEVER_NULL char *mathml_token(const struct xml_node *node);
/* `node` may be NULL. */
bool mathml_is_one_of(const struct xml_node *node, const char *const *locals);
#define IS_ONE_OF(node, ...) mathml_is_one_of(node, (const char *const[]){ __VA_ARGS__, NULL })

/* What is set below and above, or after, a base. What is not there is NULL. */
struct scripts {
	const struct xml_node *base, *lower, *upper;
};

/* An element without scripts is its own base. */
struct scripts layout_scripts(const struct xml_node *node);
/* Whether an element does no more than set its children side by side. */
bool layout_is_row(const struct xml_node *node);
/* An element for which mathml_is_layout() holds. */
enum binding layout_add(const struct formula *formula, const struct xml_node *node);
/* Append `base`, which binds as given, with an index and an exponent. */
enum binding layout_add_scripted(const struct formula *formula, const char *base,
				 enum binding binding, struct scripts scripts);
/* Whether `table` can be read as values beside their conditions; and that reading. */
bool layout_has_cases(const struct xml_node *table);
void layout_add_cases(const struct formula *formula, const struct xml_node *table);

/* The children of `node`, as operands and operators. */
enum binding row_add(const struct formula *formula, const struct xml_node *node);

#endif
