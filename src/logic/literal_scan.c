#include "literal_scan.h"

#include <strings.h>

bool literal_take(const char **at, const char *word)
{
	size_t length = strlen(word);

	if (strncasecmp(*at, word, length) != 0)
		return false;
	*at += length;
	return true;
}

static bool is_digit(char byte, unsigned base)
{
	return text_hex_digit(byte) >= 0 && (unsigned)text_hex_digit(byte) < base;
}

bool literal_take_digits(const char **at, unsigned base, uint64_t *value)
{
	uint64_t sum = 0;

	if (!is_digit(**at, base))
		return false;
	while (is_digit(**at, base)) {
		unsigned digit = (unsigned)text_hex_digit(*(*at)++);

		if (value && sum > (UINT64_MAX - digit) / base)
			return false;
		sum = sum * base + digit;
		if (**at == '_' && is_digit((*at)[1], base))
			(*at)++;
	}
	if (value)
		*value = sum;
	return true;
}

/* The rank of the unit, from 1 for days downwards, or 0. */
static unsigned take_unit(const char **at)
{
	static const struct {
		const char *name;
		unsigned rank;
	} units[] = { { "ms", 5 }, { "us", 6 }, { "ns", 7 }, { "d", 1 },
		      { "h", 2 },  { "m", 3 },	{ "s", 4 } };

	for (size_t i = 0; i < COUNT_OF(units); i++)
		if (literal_take(at, units[i].name))
			return units[i].rank;
	return 0;
}

bool literal_is_duration(const char *text)
{
	text += *text == '-' || *text == '+';
	for (unsigned previous = 0;;) {
		uint64_t count = 0;

		if (!literal_take_digits(&text, 10, &count))
			return false;

		bool has_fraction = literal_take(&text, ".");

		if (has_fraction && !literal_take_digits(&text, 10, NULL))
			return false;

		unsigned rank = take_unit(&text);

		if (rank <= previous)
			return false;
		if (!*text || has_fraction)
			return !*text;
		previous = rank;
		literal_take(&text, "_");
	}
}

static bool take_number(const char **at, uint64_t least, uint64_t most, uint64_t *value)
{
	return literal_take_digits(at, 10, value) && *value >= least && *value <= most;
}

static unsigned days_in(uint64_t year, uint64_t month)
{
	static const unsigned days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
	bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

	return days[month - 1] + (month == 2 && is_leap);
}

static bool take_date(const char **at)
{
	uint64_t year = 0, month = 0, day = 0;

	return take_number(at, 1, 9999, &year) && literal_take(at, "-") &&
	       take_number(at, 1, 12, &month) && literal_take(at, "-") &&
	       take_number(at, 1, days_in(year, month), &day);
}

bool literal_is_date(const char *text)
{
	return take_date(&text) && !*text;
}

bool literal_is_time_of_day(const char *text)
{
	uint64_t part = 0;

	return take_number(&text, 0, 23, &part) && literal_take(&text, ":") &&
	       take_number(&text, 0, 59, &part) && literal_take(&text, ":") &&
	       take_number(&text, 0, 59, &part) &&
	       (!literal_take(&text, ".") || literal_take_digits(&text, 10, NULL)) && !*text;
}

bool literal_is_date_and_time(const char *text)
{
	return take_date(&text) && literal_take(&text, "-") && literal_is_time_of_day(text);
}

/* What follows a '$': a letter, the quote, or the character's code. */
static bool take_escape(const char **at, char quote)
{
	if (**at == quote || (**at && strchr("$LNPRTlnprt", **at))) {
		(*at)++;
		return true;
	}
	for (int left = quote == '"' ? 4 : 2; left; left--, (*at)++)
		if (!is_digit(**at, 16))
			return false;
	return true;
}

long literal_string_length(const char *text, char quote)
{
	long length = 0;

	if (*text++ != quote)
		return -1;
	while (*text != quote) {
		unsigned char byte = (unsigned char)*text++;

		if (byte < ' ' || (byte == '$' && !take_escape(&text, quote)))
			return -1;
		length += (byte & 0xc0) != 0x80;
	}
	return text[1] ? -1 : length;
}
