/* The statements of ST. */
#include "parser.h"

#define BLOCK_ENDS                                                                                 \
	"ELSIF ELSE END_IF END_CASE END_FOR END_WHILE UNTIL END_REPEAT __CATCH __FINALLY __ENDTRY"

static void parse_block(struct parser *parser, bool has_cases);

/* CODESYS lets a condition assign. */
static void parse_condition(struct parser *parser, const char *closing_word)
{
	parse_assignment(parser, parse_expression(parser));
	parser_expect(parser, closing_word);
}

static void parse_if(struct parser *parser)
{
	do {
		parse_condition(parser, "THEN");
		parse_block(parser, false);
	} while (parser_take(parser, "ELSIF"));
	if (parser_take(parser, "ELSE"))
		parse_block(parser, false);
	parser_expect(parser, "END_IF");
}

static void parse_case(struct parser *parser)
{
	parse_condition(parser, "OF");
	parse_block(parser, true);
	if (parser_take(parser, "ELSE")) {
		parser_take(parser, ":");
		parse_block(parser, false);
	}
	parser_expect(parser, "END_CASE");
}

static void parse_for(struct parser *parser)
{
	if (!parse_assignment(parser, parse_operand(parser)))
		parser_fail(parser, "':='");
	parser_expect(parser, "TO");
	parse_expression(parser);
	if (parser_take(parser, "BY"))
		parse_expression(parser);
	parser_expect(parser, "DO");
	parse_block(parser, false);
	parser_expect(parser, "END_FOR");
}

static void parse_while(struct parser *parser)
{
	parse_condition(parser, "DO");
	parse_block(parser, false);
	parser_expect(parser, "END_WHILE");
}

static void parse_repeat(struct parser *parser)
{
	parse_block(parser, false);
	parser_expect(parser, "UNTIL");
	parse_assignment(parser, parse_expression(parser));
	parser_take(parser, ";");
	parser_expect(parser, "END_REPEAT");
}

static void parse_try(struct parser *parser)
{
	parse_block(parser, false);
	while (parser_take(parser, "__CATCH __FINALLY")) {
		if (parser_at(parser, "("))
			parse_operand(parser);
		parse_block(parser, false);
	}
	parser_expect(parser, "__ENDTRY");
}

/* JMP, RETURN, EXIT and CONTINUE. CODESYS lets the first two have a condition. */
static bool parse_jump(struct parser *parser)
{
	bool has_label = parser_at(parser, "JMP GOTO") &&
			 (parser->next.kind == TOKEN_NAME || token_is(&parser->next, "("));

	if (!has_label && !parser_at(parser, "RETURN EXIT CONTINUE"))
		return false;
	parser_advance(parser);
	if (parser_at(parser, "("))
		parse_operand(parser);
	if (has_label && parser->token.kind == TOKEN_NAME)
		parser_advance(parser);
	parser_expect(parser, ";");
	return true;
}

/* An assignment, a call, or the values of a case, which all start like an expression. */
static void parse_simple(struct parser *parser, bool has_cases)
{
	struct operand first = parse_operand(parser);

	if (has_cases && parser_at(parser, ": , .. + - *")) {
		while (parser_take(parser, ", .. + - *"))
			parse_expression(parser);
		parser_expect(parser, ":");
		return;
	}
	if (!parse_assignment(parser, first) && !(first.use && parser_at(parser, ";")))
		parser_fail(parser, first.is_place ? "':='" : first.use ? "';'" : "a statement");
	parser_expect(parser, ";");
}

static void parse_statement(struct parser *parser, bool has_cases)
{
	static const struct {
		const char *word;
		void (*parse)(struct parser *parser);
	} compounds[] = { { "IF", parse_if },	      { "CASE", parse_case },
			  { "FOR", parse_for },	      { "WHILE", parse_while },
			  { "REPEAT", parse_repeat }, { "__TRY", parse_try } };

	for (size_t i = 0; i < COUNT_OF(compounds); i++) {
		if (parser_take(parser, compounds[i].word)) {
			compounds[i].parse(parser);
			return;
		}
	}
	if (!has_cases && parser->token.kind == TOKEN_NAME && token_is(&parser->next, ":")) {
		parser_advance(parser); /* the label of a jump */
		parser_advance(parser);
	} else if (!parser_take(parser, ";") && !parse_jump(parser)) {
		parse_simple(parser, has_cases);
	}
}

static void parse_block(struct parser *parser, bool has_cases)
{
	if (!parser_descend(parser, &parser->statement_depth))
		return;
	while (parser->token.kind != TOKEN_END && !parser_at(parser, BLOCK_ENDS)) {
		const char *start = parser->token.start;

		parse_statement(parser, has_cases);
		if (parser->token.start == start)
			parser_advance(parser);
	}
	parser->statement_depth--;
}

void parse_statements(struct parser *parser)
{
	for (parse_block(parser, false); parser->token.kind != TOKEN_END;
	     parse_block(parser, false)) {
		parser_fail(parser, "a statement");
		parser_advance(parser);
	}
}
