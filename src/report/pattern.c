#include "pattern.h"

#include "amlfs/base/text.h"

/* regcomp() writes each repetition out, and a mount must not run out of memory for that. */
enum {
	REPEAT_LIMIT = 20000
};

static bool is_word_byte(char byte)
{
	return byte & 0x80 || byte == '_' || text_is_digit(byte) ||
	       ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

static const char *past_brackets(const char *at)
{
	at += 1 + (at[1] == '^');
	at += *at == ']';
	while (*at && *at != ']') {
		const char *end = at[0] == '[' && at[1] && strchr(":.=", at[1])
					  ? strstr(at + 2, (char[]){ at[1], ']', '\0' })
					  : NULL;

		at = end ? end + 2 : at + 1;
	}
	return at + (*at != '\0');
}

/* Step over one character, escape, bracket expression or count. */
static const char *past_token(const char *at)
{
	if (*at == '[')
		return past_brackets(at);
	if (*at == '{')
		return at + 1 + strspn(at + 1, "0123456789,");
	at += *at == '\\' && at[1];
	for (at++; (*at & 0xc0) == 0x80;)
		at++;
	return at;
}

static int check_cost(const char *text, struct diag *why)
{
	double repeats = 1;

	for (const char *at = text; *at; at = past_token(at)) {
		char *end;

		if (*at == '\\' && text_is_digit(at[1]))
			return diag_fail(why, EINVAL, "back-references are not supported: '%s'",
					 text);
		if (*at != '{')
			continue;

		unsigned long least = strtoul(at + 1, &end, 10);
		unsigned long most = *end == ',' ? strtoul(end + 1, NULL, 10) : 0;
		double count = (double)(most > least ? most : least);

		/* Only a count that follows a group or a count can multiply others. */
		if (at > text && strchr(")}*+?", at[-1]) && count > 1)
			repeats *= count;
		if (repeats > REPEAT_LIMIT || repeats * count > 100.0 * REPEAT_LIMIT)
			return diag_fail(why, EINVAL, "too many repetitions in '%s'", text);
	}
	return 0;
}

/* Find the best word that the alternative at `at` demands. Returns where that one ends. */
static const char *find_word(const char *at, const struct word_judge *judge, struct buffer *best)
{
	SCOPED(buffer) word = { 0 };
	size_t best_rate = 0;

	for (int depth = 0;; at = past_token(at)) {
		const char *next = *at ? past_token(at) : at;

		if (!depth && is_word_byte(*at) && !(*next && strchr("*?{+", *next))) {
			buffer_add(&word, at, (size_t)(next - at));
			continue;
		}

		size_t rate = word.size ? judge->rate(word.data, judge->context) : 0;

		if (rate > best_rate) {
			best_rate = rate;
			buffer_assign(best, &word);
		}
		buffer_resize(&word, 0);
		if (!*at || (!depth && *at == '|'))
			return at;
		depth += (*at == '(') - (*at == ')' && depth);
	}
}

static void find_words(struct pattern *pattern, const struct word_judge *judge)
{
	for (const char *at = pattern->text;; at++) {
		SCOPED(buffer) word = { 0 };

		at = find_word(at, judge, &word);
		if (!word.size) {
			list_free_items(&pattern->words);
			return;
		}
		list_add(&pattern->words, buffer_detach(&word));
		if (!*at)
			return;
	}
}

int pattern_compile(struct pattern *pattern, const char *text, const struct word_judge *judge,
		    struct diag *why)
{
	*pattern = (struct pattern){ .text = xstrdup(text) };
	for (char *at = pattern->text; (at = strchr(at, '\n'));)
		*at = '|';
	if (strpbrk(pattern->text, "\\^$.[|()*+?{")) {
		char cause[128];

		if (check_cost(pattern->text, why))
			return -why->code;

		int err = regcomp(&pattern->regex, pattern->text, REG_EXTENDED | REG_NOSUB);

		if (err) {
			regerror(err, &pattern->regex, cause, sizeof(cause));
			return diag_fail(why, EINVAL, "not a regular expression: '%s': %s", text,
					 cause);
		}
		pattern->is_compiled = true;
	}
	find_words(pattern, judge);
	return 0;
}

void pattern_release(struct pattern *pattern)
{
	if (pattern->is_compiled)
		regfree(&pattern->regex);
	free(pattern->text);
	list_free_items(&pattern->words);
}

bool pattern_has_word_in(const struct pattern *pattern, const char *text)
{
	list_each (const char, word, &pattern->words)
		if (strstr(text, word))
			return true;
	return !pattern->words.count;
}

bool pattern_matches(const struct pattern *pattern, struct buffer *text)
{
	if (!pattern->is_compiled)
		return text->size &&
		       memmem(text->data, text->size, pattern->text, strlen(pattern->text));
	for (size_t at = 0, length; at < text->size; at += length + 1) {
		char *line = text->data + at;

		length = strcspn(line, "\n");
		line[length] = '\0';
		if (pattern_has_word_in(pattern, line) &&
		    regexec(&pattern->regex, line, 0, NULL, 0) == 0)
			return true;
	}
	return false;
}
