/*
 * Structured Text (IEC 61131-3), with the common additions of vendors: whether a text is sound,
 * and where it uses which names. Comments, strings, literals, keywords and labels are no uses.
 */
#ifndef AMLFS_ST_PARSE_H
#define AMLFS_ST_PARSE_H

#include "amlfs/base/arena.h"
#include "amlfs/base/list.h"

enum st_form {
	ST_STATEMENTS,
	ST_EXPRESSION,	 /* such as a transition's condition; `:=` before and `;` after may stand */
	ST_DECLARATIONS, /* a POU's head and VAR blocks, or a TYPE; their syntax is not judged */
	ST_INSTRUCTIONS, /* IL; its syntax is not judged */
};

enum st_role {
	ST_READ,
	ST_WRITE,
	ST_CALL,
	ST_DECLARE,
	ST_TYPE, /* the name of a type, in a declaration */
};

/* One identifier of a path. */
struct st_name {
	const char *text;
	size_t offset, size; /* in bytes, in the text that was parsed */
	struct st_name *next;
};

/* `a.b[i]^.c := 1` writes the path a, b, c, and reads i in a use of its own. */
struct st_use {
	struct st_name *path; /* never empty; may start with THIS or SUPER */
	enum st_role role;
	bool is_global; /* written with a leading dot */
	/*
	 * For a formal parameter, the call whose member it names: `t(IN := x, Q => y)` writes IN
	 * and reads Q of t. For a member in an initial value, the declared variable. Else NULL.
	 */
	const struct st_use *owner;
	/* If the path is a whole argument: the call, and the formal parameter or else the place. */
	const struct st_use *passed_to, *formal;
	size_t position;
};

struct st_text {
	/* struct st_use, by where they start. A text that is broken still gives all its names. */
	struct list uses;
	const char *error; /* the first, as "found ...; expected ..."; NULL if the text is sound */
	unsigned error_line;
	/* It has conditional pragmas or nests too deeply, so an error proves nothing. */
	bool is_uncertain;
	struct arena arena;
};

/* Fill `parsed`, which must be zeroed, and does not borrow `text`. Use SCOPED(st_text). */
void st_parse(struct st_text *parsed, const char *text, enum st_form form);
void st_text_release(struct st_text *parsed);

/* Whether `word` is reserved by the syntax of statements or declarations, in any case. */
bool st_is_keyword(const char *word);
/* The line of `text`, from 1, that holds the byte at `offset`. */
unsigned st_line_at(const char *text, size_t offset);

#endif
