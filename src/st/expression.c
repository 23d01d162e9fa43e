/* Expressions. Nothing is computed, so the rank of an operator does not matter. */
#include "parser.h"

#define OPERATORS "+ - * / ** = <> < > <= >= & AND AND_THEN OR OR_ELSE XOR MOD"

static void mark_written(struct operand target)
{
	if (target.use && target.is_place)
		target.use->role = ST_WRITE;
}

/* CODESYS has S=, R= and REF=, and B&R has ACCESS. */
static bool take_assignment_sign(struct parser *parser)
{
	if (parser_at(parser, "S R REF") && token_is(&parser->next, "=")) {
		parser_advance(parser);
		return parser_take(parser, "=");
	}
	return parser_take(parser, ":= ?= ACCESS");
}

bool parse_assignment(struct parser *parser, struct operand target)
{
	bool found = false;

	for (; target.is_place && take_assignment_sign(parser); found = true) {
		mark_written(target);
		target = parse_expression(parser);
	}
	return found;
}

static void parse_argument(struct parser *parser, const struct st_use *call, size_t position)
{
	struct st_use *formal = NULL;
	bool is_output = false;

	if (parser_at(parser, "NOT") && parser->next.kind == TOKEN_NAME) {
		struct scanner ahead = parser->scanner;
		struct token sign = token_scan(&ahead);

		if (token_is(&sign, "=>"))
			parser_advance(parser);
	}
	if (parser->token.kind == TOKEN_NAME && token_is(&parser->next, ":= =>")) {
		is_output = token_is(&parser->next, "=>");
		formal = parser_take_use(parser, is_output ? ST_READ : ST_WRITE);
		formal->owner = call;
		parser_advance(parser);
	}
	if (parser_at(parser, ", )"))
		return;

	struct operand value = parse_expression(parser);

	if (is_output)
		mark_written(value);
	if (!parse_assignment(parser, value) && value.use && value.is_place) {
		value.use->passed_to = call;
		value.use->formal = formal;
		value.use->position = position;
	}
}

static void parse_arguments(struct parser *parser, const struct st_use *call)
{
	size_t position = 0;

	do
		parse_argument(parser, call, position++);
	while (parser_take(parser, ","));
	parser_expect(parser, ")");
}

static void parse_indexes(struct parser *parser)
{
	do
		parse_expression(parser);
	while (parser_take(parser, ","));
	parser_expect(parser, "]");
}

/* After a dot: a member, or a part such as 3 or %X3. */
static struct st_name **parse_member(struct parser *parser, struct st_name **place)
{
	enum token_kind kind = parser->token.kind;

	if (kind == TOKEN_NAME ||
	    (kind == TOKEN_KEYWORD && parser->token.start == parser->taken_end))
		return parser_take_name(parser, place);
	if (kind == TOKEN_LITERAL || kind == TOKEN_ADDRESS)
		parser_advance(parser);
	else
		parser_fail(parser, "a name");
	return place;
}

static struct operand parse_path(struct parser *parser, bool is_global)
{
	struct operand path = { parser_take_use(parser, ST_READ), true };
	struct st_name **place = &path.use->path->next;

	path.use->is_global = is_global;
	for (;;) {
		if (parser_take(parser, ". ::")) {
			place = parse_member(parser, place);
			path.is_place = true;
		} else if (parser_take(parser, "[")) {
			parse_indexes(parser);
			path.is_place = true;
		} else if (parser_take(parser, "(")) {
			path.use->role = ST_CALL;
			parse_arguments(parser, path.use);
			path.is_place = false;
		} else if (parser_take(parser, "^")) {
			path.is_place = true;
		} else {
			return path;
		}
	}
}

/* More than one value stands in AND(a, b), and in the value of an array. */
static void parse_group(struct parser *parser, const char *close, bool is_list)
{
	do
		parse_assignment(parser, parse_expression(parser));
	while (is_list && parser_take(parser, ","));
	parser_expect(parser, close);
}

static struct operand parse_primary(struct parser *parser)
{
	enum token_kind kind = parser->token.kind;
	bool is_global = parser_at(parser, ".");

	if (parser_at(parser, ". #") && parser->next.kind == TOKEN_NAME) {
		parser_advance(parser);
		return parse_path(parser, is_global);
	}
	if (kind == TOKEN_NAME)
		return parse_path(parser, false);
	if (kind == TOKEN_LITERAL || kind == TOKEN_ADDRESS) {
		parser_advance(parser);
	} else if (parser_take(parser, "(")) {
		parse_group(parser, ")", false);
	} else if (parser_take(parser, "[")) {
		parse_group(parser, "]", true);
	} else if (parser_at(parser, "AND OR XOR MOD") && token_is(&parser->next, "(")) {
		parser_advance(parser);
		parser_advance(parser);
		parse_group(parser, ")", true);
	} else {
		parser_fail(parser, "a value");
		parser_take(parser, "?"); /* an open input, in the equations of a diagram */
	}
	return (struct operand){ .is_place = kind == TOKEN_ADDRESS };
}

struct operand parse_operand(struct parser *parser)
{
	bool has_sign = false;

	if (!parser_descend(parser, &parser->expression_depth))
		return (struct operand){ 0 };
	while (parser_take(parser, "NOT - +") ||
	       (parser->next.kind == TOKEN_NAME && parser_take(parser, "REF")))
		has_sign = true;

	struct operand operand = parse_primary(parser);

	parser->expression_depth--;
	return has_sign ? (struct operand){ 0 } : operand;
}

struct operand parse_expression(struct parser *parser)
{
	struct operand whole = parse_operand(parser);

	while (parser_take(parser, OPERATORS)) {
		parse_operand(parser);
		whole = (struct operand){ 0 };
	}
	return whole;
}
