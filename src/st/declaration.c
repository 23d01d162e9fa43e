/* The names in declarations. Vendors differ too much here for the syntax to be judged. */
#include <strings.h>

#include "parser.h"

#define HEADS "PROGRAM FUNCTION FUNCTION_BLOCK METHOD PROPERTY INTERFACE CLASS TYPE ACTION"
#define MODIFIERS "PUBLIC PRIVATE PROTECTED INTERNAL FINAL ABSTRACT OVERRIDE"

static void take_type_name(struct parser *parser)
{
	struct st_name **place = &parser_take_use(parser, ST_TYPE)->path->next;

	while (parser_take(parser, ".") && parser->token.kind == TOKEN_NAME)
		place = parser_take_name(parser, place);
}

static bool at_section_word(const struct parser *parser)
{
	return strncasecmp(parser->token.start, "VAR_", 4) == 0 ||
	       parser_at(parser, "VAR END_VAR STRUCT END_STRUCT UNION END_UNION END_TYPE");
}

/* From the colon on: the type, with its bounds and arguments, and the initial value. */
static void parse_specification(struct parser *parser, const struct st_use *declared)
{
	bool has_type = false;

	while (parser->token.kind != TOKEN_END && !parser_at(parser, ";") &&
	       !at_section_word(parser)) {
		if (parser_take(parser, "OF TO")) {
			has_type = false;
		} else if (parser_take(parser, "ARRAY POINTER REFERENCE")) {
			has_type = true; /* so that bounds are read as values */
		} else if (parser->token.kind != TOKEN_NAME ||
			   parser_at(parser, "REF_TO R_EDGE F_EDGE")) {
			parser_advance(parser);
		} else if (!has_type) {
			take_type_name(parser);
			has_type = true;
		} else if (token_is(&parser->next, ":=")) {
			parser_take_use(parser, ST_WRITE)->owner = declared;
		} else {
			parse_operand(parser);
		}
	}
}

static const struct st_use *take_declared(struct parser *parser)
{
	while (parser_at(parser, MODIFIERS) && parser->next.kind == TOKEN_NAME)
		parser_advance(parser);
	return parser->token.kind == TOKEN_NAME ? parser_take_use(parser, ST_DECLARE) : NULL;
}

static void parse_bases(struct parser *parser)
{
	while (parser_take(parser, "EXTENDS IMPLEMENTS ,") && parser->token.kind == TOKEN_NAME)
		take_type_name(parser);
}

void parse_declarations(struct parser *parser)
{
	const struct st_use *declared = NULL;

	while (parser->token.kind != TOKEN_END) {
		bool is_name = parser->token.kind == TOKEN_NAME;

		if (is_name && token_is(&parser->next, ": , AT")) {
			declared = take_declared(parser);
		} else if (parser_take(parser, HEADS)) {
			declared = take_declared(parser);
			parse_bases(parser);
		} else if (declared && parser_take(parser, ":")) {
			parse_specification(parser, declared);
		} else {
			parser_advance(parser);
		}
	}
}
