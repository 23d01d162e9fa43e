/* The steps that all parts of the parser are made of. */
#include "parser.h"

#include "amlfs/base/text.h"

enum {
	MOST_LEVELS = 200,
	MOST_QUOTED_BYTES = 40
};

unsigned st_line_at(const char *text, size_t offset)
{
	unsigned line = 1;

	for (size_t i = 0; i < offset; i++)
		line += text[i] == '\n';
	return line;
}

void parser_start(struct parser *parser, struct st_text *parsed, const char *text)
{
	*parser = (struct parser){
		.parsed = parsed, .text = text, .scanner.at = text, .taken_end = text
	};
	parser->token = token_scan(&parser->scanner);
	parser->next = token_scan(&parser->scanner);
}

void parser_advance(struct parser *parser)
{
	parser->taken_end = parser->token.start + parser->token.size;
	parser->token = parser->next;
	parser->next = token_scan(&parser->scanner);
}

bool parser_at(const struct parser *parser, const char *words)
{
	return token_is(&parser->token, words);
}

bool parser_take(struct parser *parser, const char *words)
{
	if (!parser_at(parser, words))
		return false;
	parser_advance(parser);
	return true;
}

static const char *describe(struct arena *arena, const struct token *token)
{
	if (token->kind == TOKEN_END)
		return "the end of the text";
	if (token->kind == TOKEN_UNCLOSED)
		return strchr("(/{", *token->start) ? "a comment that does not end"
						    : "a string that does not end";

	const char *text = arena_copy(arena, token->start, token->size);

	return arena_printf(arena, "'%.*s'", (int)utf8_prefix(text, MOST_QUOTED_BYTES), text);
}

void parser_fail(struct parser *parser, const char *expected)
{
	struct st_text *parsed = parser->parsed;
	const char *place =
		parser->token.kind == TOKEN_END ? parser->taken_end : parser->token.start;

	if (parsed->error)
		return;
	parsed->error = arena_printf(&parsed->arena, "found %s; expected %s",
				     describe(&parsed->arena, &parser->token), expected);
	parsed->error_line = st_line_at(parser->text, (size_t)(place - parser->text));
}

void parser_expect(struct parser *parser, const char *word)
{
	if (!parser_take(parser, word) && !parser->parsed->error)
		parser_fail(parser, arena_printf(&parser->parsed->arena, "'%s'", word));
}

bool parser_descend(struct parser *parser, unsigned *depth)
{
	if (*depth < MOST_LEVELS) {
		++*depth;
		return true;
	}
	parser->parsed->is_uncertain |= !parser->parsed->error;
	parser_fail(parser, "less nesting");
	return false;
}

struct st_name **parser_take_name(struct parser *parser, struct st_name **place)
{
	struct arena *arena = &parser->parsed->arena;
	const struct token *token = &parser->token;

	*place = arena_alloc(arena, sizeof(**place));
	**place = (struct st_name){ .text = arena_copy(arena, token->start, token->size),
				    .offset = (size_t)(token->start - parser->text),
				    .size = token->size };
	parser_advance(parser);
	return &(*place)->next;
}

struct st_use *parser_take_use(struct parser *parser, enum st_role role)
{
	struct st_use *use = arena_alloc(&parser->parsed->arena, sizeof(*use));

	use->role = role;
	parser_take_name(parser, &use->path);
	list_add(&parser->parsed->uses, use);
	return use;
}
