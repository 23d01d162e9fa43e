/* Private to the layer: the tokens of ST and IL. */
#ifndef AMLFS_ST_TOKEN_H
#define AMLFS_ST_TOKEN_H

#include "amlfs/base/alloc.h"

enum token_kind {
	TOKEN_END,
	TOKEN_NAME,
	TOKEN_KEYWORD,
	TOKEN_LITERAL,
	TOKEN_ADDRESS, /* %IX1.2 */
	TOKEN_SYMBOL,
	TOKEN_UNCLOSED, /* the opening of a comment, pragma or string that does not end */
};

struct token {
	enum token_kind kind;
	const char *start;
	size_t size;
	bool starts_line;
};

/* Set `at` to a string and zero the rest. */
struct scanner {
	const char *at;
	bool saw_conditional_pragma;
	bool comments_are_flat; /* one did not close when taken as nested */
};

/* The next token, past white space, comments and pragmas. */
struct token token_scan(struct scanner *scanner);
/* Whether the token is one of `words`, which have a space between them. Case does not count. */
bool token_is(const struct token *token, const char *words);

#endif
