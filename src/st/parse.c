#include "parser.h"

static void parse_lone_expression(struct parser *parser)
{
	parser_take(parser, ":=");
	parse_assignment(parser, parse_expression(parser));
	parser_take(parser, ";");
	if (parser->token.kind != TOKEN_END)
		parser_fail(parser, "an operator or the end");
	parse_statements(parser);
}

void st_parse(struct st_text *parsed, const char *text, enum st_form form)
{
	static void (*const parse[])(struct parser * parser) = {
		[ST_STATEMENTS] = parse_statements,
		[ST_EXPRESSION] = parse_lone_expression,
		[ST_DECLARATIONS] = parse_declarations,
		[ST_INSTRUCTIONS] = parse_instructions,
	};
	struct parser parser;

	parser_start(&parser, parsed, text);
	parse[form](&parser);
	parsed->is_uncertain |= parser.scanner.saw_conditional_pragma;
	if (form == ST_DECLARATIONS || form == ST_INSTRUCTIONS)
		parsed->error = NULL;
}

void st_text_release(struct st_text *parsed)
{
	list_release(&parsed->uses);
	arena_release(&parsed->arena);
}
