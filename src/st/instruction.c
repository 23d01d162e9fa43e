/* The names in IL, where each line is a label, an operator and its operands. */
#include "parser.h"

static bool is_in_line(const struct parser *parser)
{
	return parser->token.kind != TOKEN_END && !parser->token.starts_line;
}

static void parse_operands(struct parser *parser, enum st_role role)
{
	while (is_in_line(parser)) {
		if (parser->token.kind != TOKEN_NAME) {
			parser_advance(parser);
			continue;
		}

		struct st_use *use = parse_operand(parser).use;

		if (use && use->role == ST_READ)
			use->role = role;
	}
}

static void parse_instruction(struct parser *parser)
{
	if (token_is(&parser->next, ":")) {
		parser_advance(parser);
		parser_advance(parser);
	} else if (parser_take(parser, "JMP JMPC JMPCN JMPN")) {
		while (is_in_line(parser))
			parser_advance(parser);
	} else if (parser_take(parser, "ST STN S R")) {
		parse_operands(parser, ST_WRITE);
	} else if (parser_take(parser, "CAL CALC CALCN CALN S1 R1 CLK CU CD PV IN PT")) {
		parse_operands(parser, ST_CALL);
	} else {
		parser_advance(parser);
		parse_operands(parser, ST_READ);
	}
}

void parse_instructions(struct parser *parser)
{
	while (parser->token.kind != TOKEN_END)
		parse_instruction(parser);
}
