#include "amlfs/table/spelling.h"

#include <ctype.h>
#include <fnmatch.h>
#include <math.h>
#include <strings.h>

#include "amlfs/base/text.h"

#define DIGITS "0123456789"

/* Whether it is digits, one `mark`, and digits. */
static bool is_decimal(const char *text, char mark)
{
	text += *text == '-' || *text == '+';

	size_t whole = strspn(text, DIGITS);

	return whole && text[whole] == mark && text[whole + 1] &&
	       !text[whole + 1 + strspn(text + whole + 1, DIGITS)];
}

/* As in 1,500, which is 1.5 in one country and 1500 in another. */
static bool may_be_thousands(const char *text, char mark)
{
	text += *text == '-' || *text == '+';
	return is_decimal(text, mark) && *text != '0' && strspn(text, DIGITS) <= 3 &&
	       strlen(text_after_last(text, mark)) == 3;
}

bool table_has_decimal_commas(const struct table *table)
{
	list_each (const struct table_row, row, &table->rows)
		for (size_t i = 0; i < row->count; i++)
			if (is_decimal(row->cells[i].text, ',') &&
			    (table->separator == ';' || !may_be_thousands(row->cells[i].text, ',')))
				return true;
	return false;
}

static char *with_decimal_point(const char *text)
{
	char *number = text_trimmed(text), *comma = strchr(number, ',');

	if (comma && comma == strrchr(number, ',') && !strchr(number, '.'))
		*comma = '.';
	return number;
}

/* NAN if it is not a plain number. */
static double number_of(const char *text)
{
	SCOPED_STRING plain = with_decimal_point(text);
	char *end;
	double number = strtod(plain, &end);

	return !*plain || *end || plain[strspn(plain, DIGITS "+-.eE")] ? NAN : number;
}

/* A spreadsheet keeps 15 digits, and may save as few as 6. */
static bool is_rounded(const char *old, const char *text)
{
	static const size_t shown_length = 11, kept_digits = 15;
	static const double tolerance = 5e-6;
	double before = number_of(old);
	size_t length = strlen(old);

	return length > shown_length &&
	       fabs(number_of(text) - before) <= fabs(before) * tolerance &&
	       (strlen(text) < length || (length > kept_digits && text_ends_with(text, "0")));
}

static bool is_local_date(const char *text)
{
	static const char *const shapes[] = { "9*.9*.9999", "9*.9*.9999 9*:99*",
					      "9*/9*/99*",  "9-aaa",
					      "99-aaa",	    "aaa-99",
					      "99. aaa",    "aaa 99" };
	SCOPED_STRING shape = xstrdup(text);

	for (char *at = shape; *at; at++)
		if (isalnum((unsigned char)*at))
			*at = text_is_digit(*at) ? '9' : 'a';
	for (size_t i = 0; i < COUNT_OF(shapes); i++)
		if (!fnmatch(shapes[i], shape, 0))
			return true;
	return false;
}

/* As 1.250 or an IP address does where points group thousands. */
static bool has_lost_points(const char *old, const char *text)
{
	if (strchr(old, '.') == strrchr(old, '.') && !may_be_thousands(old, '.'))
		return false;
	for (; *old; old++)
		if (*old != '.' && (!text_is_digit(*old) || *old != *text++))
			return false;
	return !*text;
}

/* What a spreadsheet seems to have done to `old`, or NULL. */
static const char *damage(const char *old, const char *text)
{
	static const char *const errors[] = { "#NAME?", "#REF!",  "#VALUE!", "#DIV/0!",
					      "#N/A",	"#WERT!", "#BEZUG!" };

	if (text_is_among(text, errors, COUNT_OF(errors)))
		return "run as a formula";
	if (is_rounded(old, text))
		return "rounded";
	if (number_of(old) == number_of(text) || has_lost_points(old, text))
		return "read as a number";
	if (*old && !old[strspn(old, DIGITS "-./:T ")] && is_local_date(text) &&
	    !is_local_date(old))
		return "read as a date";
	return NULL;
}

/* 1 or 0 for a word that a spreadsheet has for true or false; else -1. */
static int truth_of(const char *text)
{
	static const char *const words[] = { "false", "true", "falsch", "wahr", "faux", "vrai" };

	for (size_t i = 0; i < COUNT_OF(words); i++)
		if (!strcasecmp(text, words[i]))
			return (int)(i % 2);
	return -1;
}

/* The spelling for a truth value, or NULL if `text` is none. A text keeps its letter case. */
static const char *respell_truth(const struct spelling *spelling, const char *text)
{
	static const char *const words[][2] = { { "false", "true" }, { "False", "True" } };
	bool is_boolean = spelling->type == datatype_find("xs:boolean");
	int truth = truth_of(text), old = truth_of(spelling->old);

	if (truth < 0)
		return NULL;
	if (!is_boolean && (spelling->is_trusted || text[strcspn(text, "aeiou")]))
		return NULL;
	if (truth == old)
		return spelling->old;
	if (is_boolean)
		return words[0][truth];
	for (size_t i = 0; i < COUNT_OF(words); i++)
		if (text_equal(spelling->old, words[i][!truth]))
			return words[i][truth];
	return NULL;
}

static bool is_old_value(const struct spelling *spelling, const char *text)
{
	return !datatype_is_free(spelling->type) && datatype_accepts(spelling->type, text) &&
	       datatype_accepts(spelling->type, spelling->old) &&
	       datatype_equal(spelling->type, spelling->old, text);
}

static int check_separators(const struct spelling *spelling, const char *text, struct diag *why)
{
	char mark = spelling->has_decimal_commas ? '.' : ',';

	if (!may_be_thousands(text, mark) || (mark == '.' && spelling->is_trusted))
		return 0;
	return diag_fail(
		why, EINVAL,
		"'%c' may mark decimals or thousands here; leave it out, or add a 0 at the end",
		mark);
}

int spelling_read(const struct spelling *spelling, const char *text, struct buffer *value,
		  struct diag *why)
{
	bool is_numeric = datatype_is_numeric(spelling->type);
	SCOPED_STRING word = datatype_is_free(spelling->type) ? xstrdup(text) : text_trimmed(text);
	SCOPED_STRING number = with_decimal_point(word);
	const char *meant = is_numeric && !isnan(number_of(word))
				    ? number
				    : text_or(respell_truth(spelling, word), word);

	if (text_equal(meant, spelling->old) || is_old_value(spelling, meant)) {
		buffer_puts(value, spelling->old);
		return 0;
	}
	if (is_numeric && check_separators(spelling, word, why))
		return -why->code;

	bool mends_number = is_numeric && !datatype_accepts(spelling->type, spelling->old);
	const char *harm =
		spelling->is_trusted || mends_number ? NULL : damage(spelling->old, meant);

	if (harm)
		return diag_fail(why, EINVAL,
				 "it looks like '%s', %s by a spreadsheet; --force sets it anyway",
				 spelling->old, harm);
	buffer_puts(value, meant);
	return 0;
}
