#include "token.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/base/text.h"
#include "amlfs/st/parse.h"

#define NO_BREAK_SPACE "\xc2\xa0"
#define WIDE_SPACE "\xe3\x80\x80"

/* Only what no dialect allows as a name. */
static const char keywords[] =
	"IF THEN ELSIF ELSE END_IF CASE OF END_CASE FOR TO BY DO END_FOR WHILE END_WHILE REPEAT "
	"UNTIL END_REPEAT EXIT CONTINUE RETURN AND AND_THEN OR OR_ELSE XOR NOT MOD TRUE FALSE "
	"VAR END_VAR AT ARRAY STRUCT END_STRUCT __TRY __CATCH __FINALLY __ENDTRY";

bool token_is(const struct token *token, const char *words)
{
	if (!token->size)
		return false;
	while (*words) {
		size_t size = (size_t)(strchrnul(words, ' ') - words);

		if (size == token->size && strncasecmp(words, token->start, size) == 0)
			return true;
		words += size + (words[size] == ' ');
	}
	return false;
}

bool st_is_keyword(const char *word)
{
	return token_is(&(struct token){ .start = word, .size = strlen(word) }, keywords);
}

static size_t space_at(const char *at)
{
	if ((unsigned char)*at < 0x80)
		return isspace(*at) ? 1 : 0;
	if (text_starts_with(at, NO_BREAK_SPACE))
		return 2;
	return text_starts_with(at, WIDE_SPACE) || text_starts_with(at, UTF8_BOM) ? 3 : 0;
}

static bool is_in_word(const char *at)
{
	return (unsigned char)*at < 0x80 ? isalnum(*at) || *at == '_' : !space_at(at);
}

static const char *past_word(const char *at)
{
	while (is_in_word(at))
		at++;
	return at;
}

/* NULL if the comment does not end. */
static const char *past_comment(const char *at, const char *close, bool nests)
{
	const char *open = at;
	size_t depth = 1;

	for (at += 2; *at; at++) {
		if (at[0] == close[0] && at[1] == close[1]) {
			if (!--depth)
				return at + 2;
			at++;
		} else if (nests && at[0] == open[0] && at[1] == open[1]) {
			depth++;
			at++;
		}
	}
	return NULL;
}

/* Comments nest since the third edition of the standard, and not in every tool. */
static const char *past_block_comment(struct scanner *scanner)
{
	const char *close = *scanner->at == '(' ? "*)" : "*/";
	const char *end = past_comment(scanner->at, close, !scanner->comments_are_flat);

	if (end)
		return end;
	scanner->comments_are_flat = true;
	return past_comment(scanner->at, close, false);
}

/* NULL if the string does not end in its line. */
static const char *past_string(const char *at)
{
	char quote = *at++;

	for (; *at && *at != '\n'; at++) {
		if (*at == quote)
			return at + 1;
		if (*at == '$' && at[1])
			at++;
	}
	return NULL;
}

static const char *past_pragma(struct scanner *scanner)
{
	const char *word = scanner->at + 1 + strspn(scanner->at + 1, " \t#");
	struct token first = { .start = word, .size = (size_t)(past_word(word) - word) };
	const char *end = strchr(word, '}');

	if (token_is(&first, "IF IFDEF IFNDEF"))
		scanner->saw_conditional_pragma = true;
	return end ? end + 1 : NULL;
}

/* Past one space, comment or pragma, if one is here. NULL if it does not end. */
static const char *past_filler(struct scanner *scanner)
{
	const char *at = scanner->at;

	if ((*at == '(' || *at == '/') && at[1] == '*')
		return past_block_comment(scanner);
	if (*at == '/' && at[1] == '/')
		return strchrnul(at, '\n');
	return *at == '{' ? past_pragma(scanner) : at + space_at(at);
}

/* Digits and letters, with fractions and exponents: 1.5E-3, FF, 1h2.5m. */
static const char *past_number(const char *at)
{
	const char *start = at;

	at = past_word(at);
	while (*at == '.' && text_is_digit(at[1]))
		at = past_word(at + 1);
	if (at - start > 1 && toupper((unsigned char)at[-1]) == 'E' && text_is_digit(at[-2]) &&
	    (*at == '-' || *at == '+') && text_is_digit(at[1]))
		at = past_word(at + 1);
	return at;
}

/* What follows `prefix` and its '#'. */
static const char *past_typed_value(const struct token *prefix, const char *at)
{
	if (token_is(prefix, "D DATE LD LDATE DT LDT DATE_AND_TIME LDATE_AND_TIME TOD LTOD "
			     "TIME_OF_DAY LTIME_OF_DAY")) {
		while (text_is_digit(*at) || (*at && strchr("-:._", *at) && text_is_digit(at[1])))
			at++;
		return at;
	}
	if (*at == '\'' || *at == '"')
		return text_or(past_string(at), at);
	do
		at = past_number(at + (*at == '-' || *at == '+' || *at == '#'));
	while (*at == '#');
	return at;
}

static const char *scan_word(struct token *token)
{
	const char *at = token->start;
	bool is_number = text_is_digit(*at);
	const char *end = is_number ? past_number(at) : past_word(at);

	token->size = (size_t)(end - at);
	token->kind = TOKEN_LITERAL;
	if (*end == '#')
		return past_typed_value(token, end + 1);
	if (!is_number && !token_is(token, "TRUE FALSE"))
		token->kind = token_is(token, keywords) ? TOKEN_KEYWORD : TOKEN_NAME;
	return end;
}

static const char *scan_token(struct token *token)
{
	const char *at = token->start;

	if (is_in_word(at))
		return scan_word(token);
	if (*at == '\'' || *at == '"' || *at == '`') {
		const char *end = past_string(at);

		token->kind = !end ? TOKEN_UNCLOSED : *at == '`' ? TOKEN_NAME : TOKEN_LITERAL;
		return end ? end : strchrnul(at, '\n');
	}
	if (*at == '%' && is_in_word(at + 1)) {
		const char *end = past_number(at + 1);

		token->kind = TOKEN_ADDRESS;
		return end + (*end == '*' && end == at + 2);
	}
	token->kind = TOKEN_SYMBOL;
	token->size = 2;
	return at + (at[1] && token_is(token, ":= => <= >= <> ** .. ?= ::") ? 2 : 1);
}

struct token token_scan(struct scanner *scanner)
{
	struct token token = { 0 };
	const char *end;

	while ((end = past_filler(scanner)) && end != scanner->at) {
		token.starts_line |= memchr(scanner->at, '\n', (size_t)(end - scanner->at)) != NULL;
		scanner->at = end;
	}
	token.start = scanner->at;
	if (!end) {
		token.kind = TOKEN_UNCLOSED;
		end = strchr(token.start, '\0');
	} else if (*end) {
		end = scan_token(&token);
	}
	token.size = (size_t)(end - token.start);
	scanner->at = end;
	return token;
}
