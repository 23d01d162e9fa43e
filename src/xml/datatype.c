/*
 * The types are those of XML Schema 1.1, which adds a few to 1.0 and allows +INF
 * and the year 0000. libxml2's validator does not serve here: it caps the digits
 * of a decimal and takes "1e" for a double.
 */
#include "amlfs/xml/datatype.h"

#include <ctype.h>
#include <stdlib.h>

#include "amlfs/xml/datatype_time.h"
#include "datatype_number.h"
#include "datatype_scan.h"
#include "datatype_word.h"

enum family {
	FREE,
	BOOLEAN,
	NUMBER,
	MOMENT,
	DURATION,
	WORD,
	WORD_LIST
};

/* What two spellings of one value may differ in. */
enum leeway {
	SPACE_RUNS,  /* white space at the ends, and how much of it parts two words */
	SPACE_KIND,  /* a tab or line end for a space */
	SPACE_ANY,   /* all white space */
	LETTER_CASE, /* as SPACE_RUNS, and the case of letters */
	NO_LEEWAY
};

struct datatype {
	const char *name;
	enum family family;
	const char *expectation;
	enum number_form widest;	       /* NUMBER: integers only, unless it is set */
	const char *least, *most;	       /* NUMBER: inclusive, or NULL */
	double (*round)(const char *text);     /* NUMBER: to its value, if that is not exact */
	enum leeway leeway;		       /* FREE, WORD and WORD_LIST */
	const char *layout;		       /* MOMENT */
	bool needs_zone;		       /* MOMENT */
	const char *units;		       /* DURATION */
	const char *(*word)(const char *text); /* WORD and WORD_LIST */
};

/* amlfs never sets a locale, so these two read a point. */
static double nearest_double(const char *text)
{
	return strtod(text, NULL);
}

static double nearest_float(const char *text)
{
	return strtof(text, NULL);
}

#define BETWEEN(low, high)                                                                         \
	NUMBER, "a whole number from " low " to " high, .least = low, .most = high

/* In the order of strcmp(), for bsearch(). */
static const struct datatype types[] = {
	{ "ENTITIES", WORD_LIST, "one or more XML names with no colon", .word = word_ncname },
	{ "ENTITY", WORD, "an XML name with no colon", .word = word_ncname },
	{ "ID", WORD, "an XML name with no colon", .word = word_ncname },
	{ "IDREF", WORD, "an XML name with no colon", .word = word_ncname },
	{ "IDREFS", WORD_LIST, "one or more XML names with no colon", .word = word_ncname },
	{ "NCName", WORD, "an XML name with no colon", .word = word_ncname },
	{ "NMTOKEN", WORD, "a word of letters, digits and . - _ :", .word = word_nmtoken },
	{ "NMTOKENS", WORD_LIST, "words of letters, digits and . - _ :", .word = word_nmtoken },
	{ "NOTATION", WORD, "an XML name, with or without a prefix", .word = word_qname },
	{ "Name", WORD, "an XML name", .word = word_name },
	{ "QName", WORD, "an XML name, with or without a prefix", .word = word_qname },
	{ "anyAtomicType", FREE, "any text", .leeway = NO_LEEWAY },
	{ "anySimpleType", FREE, "any text", .leeway = NO_LEEWAY },
	{ "anyType", FREE, "any text", .leeway = NO_LEEWAY },
	{ "anyURI", FREE, .expectation = "any text" },
	{ "base64Binary", WORD, "Base64 with its padding", .word = word_base64,
	  .leeway = SPACE_ANY },
	{ "boolean", BOOLEAN, .expectation = "true, false, 1 or 0" },
	{ "byte", BETWEEN("-128", "127") },
	{ "date", MOMENT, "a date such as 2024-03-01", .layout = "Y-M-D" },
	{ "dateTime", MOMENT, "a date and time such as 2024-03-01T08:30:00", .layout = "Y-M-DTt" },
	{ "dateTimeStamp", MOMENT, "a date, time and zone such as 2024-03-01T08:30:00Z",
	  .layout = "Y-M-DTt", .needs_zone = true },
	{ "dayTimeDuration", DURATION, "a duration such as P1DT2H, with no years or months",
	  .units = "Dhms" },
	{ "decimal", NUMBER, "a number such as -1.5, with no exponent", .widest = NUMBER_DECIMAL },
	{ "double", NUMBER, "a number such as -1.5 or 2e3, INF, -INF or NaN", .widest = NUMBER_NAN,
	  .round = nearest_double },
	{ "duration", DURATION, "a duration such as P1DT2H or PT0.5S", .units = "YMDhms" },
	{ "float", NUMBER, "a number such as -1.5 or 2e3, INF, -INF or NaN", .widest = NUMBER_NAN,
	  .round = nearest_float },
	{ "gDay", MOMENT, "a day of the month such as ---01", .layout = "---D" },
	{ "gMonth", MOMENT, "a month such as --03", .layout = "--M" },
	{ "gMonthDay", MOMENT, "a month and day such as --03-01", .layout = "--M-D" },
	{ "gYear", MOMENT, "a year such as 2024", .layout = "Y" },
	{ "gYearMonth", MOMENT, "a year and month such as 2024-03", .layout = "Y-M" },
	{ "hexBinary", WORD, "pairs of hexadecimal digits", .word = word_hex,
	  .leeway = LETTER_CASE },
	{ "int", BETWEEN("-2147483648", "2147483647") },
	{ "integer", NUMBER, "a whole number", .widest = NUMBER_INTEGER },
	{ "language", WORD, "a language tag such as en or de-CH", .word = word_language },
	{ "long", BETWEEN("-9223372036854775808", "9223372036854775807") },
	{ "negativeInteger", NUMBER, "a whole number below 0", .most = "-1" },
	{ "nonNegativeInteger", NUMBER, "a whole number, 0 or more", .least = "0" },
	{ "nonPositiveInteger", NUMBER, "a whole number, 0 or less", .most = "0" },
	{ "normalizedString", FREE, "any text", .leeway = SPACE_KIND },
	{ "positiveInteger", NUMBER, "a whole number above 0", .least = "1" },
	{ "short", BETWEEN("-32768", "32767") },
	{ "string", FREE, "any text", .leeway = NO_LEEWAY },
	{ "time", MOMENT, "a time such as 08:30:00", .layout = "t" },
	{ "token", FREE, .expectation = "any text" },
	{ "unsignedByte", BETWEEN("0", "255") },
	{ "unsignedInt", BETWEEN("0", "4294967295") },
	{ "unsignedLong", BETWEEN("0", "18446744073709551615") },
	{ "unsignedShort", BETWEEN("0", "65535") },
	{ "yearMonthDuration", DURATION, "a duration in years and months such as P1Y6M",
	  .units = "YM" },
};

static int compare_to_name(const void *name, const void *type)
{
	return strcmp(name, ((const struct datatype *)type)->name);
}

bool datatype_has_schema_prefix(const char *name)
{
	return name && (text_starts_with(name, "xs:") || text_starts_with(name, "xsd:"));
}

const struct datatype *datatype_find(const char *name)
{
	if (!datatype_has_schema_prefix(name))
		return NULL;
	return bsearch(strchr(name, ':') + 1, types, COUNT_OF(types), sizeof(*types),
		       compare_to_name);
}

bool datatype_is_free(const struct datatype *type)
{
	return !type || type->family == FREE;
}

bool datatype_is_numeric(const struct datatype *type)
{
	return type && type->family == NUMBER;
}

const char *datatype_expectation(const struct datatype *type)
{
	return type ? type->expectation : "any text";
}

static bool parse_boolean(bool *truth, const char *text)
{
	text = scan_past_space(text);
	*truth = scan_is_word(text, "true") || scan_is_word(text, "1");
	return *truth || scan_is_word(text, "false") || scan_is_word(text, "0");
}

static bool lies_beyond(const struct number *number, enum datatype_order side, const char *bound)
{
	struct number limit;

	return bound && number_parse(&limit, bound) && number_compare(number, &limit) == side;
}

static bool accepts_number(const struct datatype *type, const char *value)
{
	struct number number;

	return number_parse(&number, value) && number.form <= type->widest &&
	       !lies_beyond(&number, DATATYPE_LESS, type->least) &&
	       !lies_beyond(&number, DATATYPE_GREATER, type->most);
}

static bool accepts_words(const struct datatype *type, const char *value)
{
	const char *end = type->word(scan_past_space(value));

	while (type->family == WORD_LIST && end && text_is_space(*end) && !scan_is_done(end))
		end = type->word(scan_past_space(end));
	return end && scan_is_done(end);
}

bool datatype_accepts(const struct datatype *type, const char *value)
{
	struct moment moment;
	struct duration duration;
	bool truth;

	switch (type ? type->family : FREE) {
	case BOOLEAN:
		return parse_boolean(&truth, value);
	case NUMBER:
		return accepts_number(type, value);
	case MOMENT:
		return moment_parse(&moment, type->layout, value) &&
		       (moment.zoned || !type->needs_zone);
	case DURATION:
		return duration_parse(&duration, type->units, value);
	case WORD:
	case WORD_LIST:
		return accepts_words(type, value);
	case FREE:
		break;
	}
	return true;
}

static enum datatype_order compare_booleans(const char *a, const char *b)
{
	bool first, second;

	if (!parse_boolean(&first, a) || !parse_boolean(&second, b))
		return DATATYPE_UNORDERED;
	return order_of(first, second);
}

/* Of any form and size, since the bound of an xs:int may well be 0.5 or 1e12. */
static enum datatype_order compare_numbers(const struct datatype *type, const char *a,
					   const char *b)
{
	struct number first, second;

	if (!number_parse(&first, a) || !number_parse(&second, b))
		return DATATYPE_UNORDERED;
	if (!type || !type->round || first.form == NUMBER_NAN || second.form == NUMBER_NAN)
		return number_compare(&first, &second);

	double one = type->round(a), other = type->round(b);

	return order_of(one > other, one < other);
}

/* Step over the next byte that counts, and return it in its plainest spelling. */
static char take_significant(const char **at, enum leeway leeway)
{
	if (leeway == SPACE_ANY)
		*at = scan_past_space(*at);

	char byte = **at;

	if (byte)
		++*at;
	if (leeway == LETTER_CASE)
		byte = (char)tolower((unsigned char)byte);
	if (leeway == NO_LEEWAY || !text_is_space(byte))
		return byte;
	if (leeway == SPACE_KIND)
		return ' ';
	*at = scan_past_space(*at);
	return **at ? ' ' : '\0';
}

static bool spell_one_value(enum leeway leeway, const char *a, const char *b)
{
	char byte;

	if (leeway != NO_LEEWAY && leeway != SPACE_KIND) {
		a = scan_past_space(a);
		b = scan_past_space(b);
	}
	do {
		byte = take_significant(&a, leeway);
		if (byte != take_significant(&b, leeway))
			return false;
	} while (byte);
	return true;
}

static enum datatype_order compare_moments(const char *layout, const char *a, const char *b)
{
	struct moment first, second;

	if (!moment_parse(&first, layout, a) || !moment_parse(&second, layout, b))
		return DATATYPE_UNORDERED;
	return moment_compare(&first, &second);
}

static enum datatype_order compare_durations(const char *units, const char *a, const char *b)
{
	struct duration first, second;

	if (!duration_parse(&first, units, a) || !duration_parse(&second, units, b))
		return DATATYPE_UNORDERED;
	return duration_compare(&first, &second);
}

enum datatype_order datatype_compare(const struct datatype *type, const char *a, const char *b)
{
	if (text_equal(a, b))
		return DATATYPE_EQUAL;
	switch (type ? type->family : FREE) {
	case BOOLEAN:
		return compare_booleans(a, b);
	case FREE:
	case NUMBER:
		return compare_numbers(type, a, b);
	case MOMENT:
		return compare_moments(type->layout, a, b);
	case DURATION:
		return compare_durations(type->units, a, b);
	case WORD:
	case WORD_LIST:
		break;
	}
	return spell_one_value(type->leeway, a, b) ? DATATYPE_EQUAL : DATATYPE_UNORDERED;
}

bool datatype_equal(const struct datatype *type, const char *a, const char *b)
{
	if (datatype_is_free(type))
		return spell_one_value(type ? type->leeway : NO_LEEWAY, a, b);
	return datatype_compare(type, a, b) == DATATYPE_EQUAL;
}
