/*
 * Private to the layer: a recursive-descent parser. It notes the first error and goes on, so that
 * a broken text still gives its names. Every loop therefore sees to it that it takes a token.
 */
#ifndef AMLFS_ST_PARSER_H
#define AMLFS_ST_PARSER_H

#include "amlfs/st/parse.h"
#include "token.h"

struct parser {
	struct st_text *parsed;
	const char *text;
	struct scanner scanner;
	struct token token, next;
	const char *taken_end; /* of the token before `token` */
	unsigned statement_depth, expression_depth;
};

/* What an expression turned out to be. */
struct operand {
	struct st_use *use; /* if it is a path or a call, and nothing more */
	bool is_place;	    /* it can be assigned to */
};

void parser_start(struct parser *parser, struct st_text *parsed, const char *text);
void parser_advance(struct parser *parser);
/* `words` are as for token_is(). */
bool parser_at(const struct parser *parser, const char *words);
bool parser_take(struct parser *parser, const char *words);
void parser_expect(struct parser *parser, const char *word);
/* Note that the current token is not what was `expected`. */
void parser_fail(struct parser *parser, const char *expected);
/* Count one more level in `depth`, for the caller to take off again. False if that is too deep. */
bool parser_descend(struct parser *parser, unsigned *depth);
/* Take the current token as the next name of a path, and return the place for the one after. */
struct st_name **parser_take_name(struct parser *parser, struct st_name **place);
/* Take the current token as the start of a new use. */
NEVER_NULL struct st_use *parser_take_use(struct parser *parser, enum st_role role);

/* A literal, a path, a call or an expression in brackets, with its signs. */
struct operand parse_operand(struct parser *parser);
struct operand parse_expression(struct parser *parser);
/* If an assignment to `target` follows, take it and return true. */
bool parse_assignment(struct parser *parser, struct operand target);

/* Each of these reads to the end of the text. */
void parse_statements(struct parser *parser);
void parse_declarations(struct parser *parser);
void parse_instructions(struct parser *parser);

#endif
