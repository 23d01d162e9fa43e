/* The elementary types, and which literals each takes. */
#include "amlfs/logic/literal.h"

#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <strings.h>

#include "literal_scan.h"

enum family {
	BOOLEAN,
	SIGNED,
	UNSIGNED,
	REAL,
	DURATION,
	DATE,
	TIME_OF_DAY,
	DATE_AND_TIME,
	STRING,
	CHARACTER
};

struct elementary {
	const char *name;
	enum family family;
	unsigned bits;
	const char *brief; /* another prefix that its literals may have, or NULL */
};

static const struct elementary types[] = {
	{ "BOOL", BOOLEAN, 1, NULL },
	{ "SINT", SIGNED, 8, NULL },
	{ "INT", SIGNED, 16, NULL },
	{ "DINT", SIGNED, 32, NULL },
	{ "LINT", SIGNED, 64, NULL },
	{ "USINT", UNSIGNED, 8, NULL },
	{ "UINT", UNSIGNED, 16, NULL },
	{ "UDINT", UNSIGNED, 32, NULL },
	{ "ULINT", UNSIGNED, 64, NULL },
	{ "BYTE", UNSIGNED, 8, NULL },
	{ "WORD", UNSIGNED, 16, NULL },
	{ "DWORD", UNSIGNED, 32, NULL },
	{ "LWORD", UNSIGNED, 64, NULL },
	{ "REAL", REAL, 32, NULL },
	{ "LREAL", REAL, 64, NULL },
	{ "TIME", DURATION, 0, "T" },
	{ "LTIME", DURATION, 0, "LT" },
	{ "DATE", DATE, 0, "D" },
	{ "LDATE", DATE, 0, "LD" },
	{ "TIME_OF_DAY", TIME_OF_DAY, 0, "TOD" },
	{ "TOD", TIME_OF_DAY, 0, "TIME_OF_DAY" },
	{ "LTIME_OF_DAY", TIME_OF_DAY, 0, "LTOD" },
	{ "LTOD", TIME_OF_DAY, 0, "LTIME_OF_DAY" },
	{ "DATE_AND_TIME", DATE_AND_TIME, 0, "DT" },
	{ "DT", DATE_AND_TIME, 0, "DATE_AND_TIME" },
	{ "LDATE_AND_TIME", DATE_AND_TIME, 0, "LDT" },
	{ "LDT", DATE_AND_TIME, 0, "LDATE_AND_TIME" },
	{ "STRING", STRING, 8, NULL },
	{ "WSTRING", STRING, 16, NULL },
	{ "CHAR", CHARACTER, 8, NULL },
	{ "WCHAR", CHARACTER, 16, NULL },
};

static bool is_word(const char *text, size_t length, const char *word)
{
	return word && strlen(word) == length && strncasecmp(text, word, length) == 0;
}

static const struct elementary *elementary_of(const char *type)
{
	for (size_t i = 0; i < COUNT_OF(types); i++)
		if (is_word(type, strcspn(type, " (["), types[i].name))
			return &types[i];
	return NULL;
}

/* Where the names of an enumeration begin, or NULL for any other type. */
static const char *enumerators_of(const char *type)
{
	const struct elementary *base = elementary_of(type);
	const char *open = strchr(type, '(');

	if (!open || strstr(open, ".."))
		return NULL;
	return open == type || (base && base->family != STRING) ? open + 1 : NULL;
}

bool literal_knows(const char *type)
{
	return elementary_of(type) || enumerators_of(type);
}

/* The name may follow that of its type, as in "Mode#Off" or "Mode.Off". */
static bool is_enumerator(const char *names, const char *text)
{
	const char *name = text_after_last(text_after_last(text, '#'), '.');

	for (; text < name; text++)
		if (!isalnum((unsigned char)*text) && !strchr("_.#", *text))
			return false;
	for (; names; names = strchr(names, ',')) {
		names += strspn(names, ", ");
		if (*name && is_word(names, strcspn(names, " ,)"), name))
			return true;
	}
	return false;
}

struct integer {
	bool negative;
	uint64_t size;
};

static bool take_integer(const char **at, struct integer *value)
{
	unsigned base = 10;

	value->negative = false;
	if (literal_take(at, "2#"))
		base = 2;
	else if (literal_take(at, "8#"))
		base = 8;
	else if (literal_take(at, "16#"))
		base = 16;
	else if (!literal_take(at, "+"))
		value->negative = literal_take(at, "-");
	if (!literal_take_digits(at, base, &value->size))
		return false;
	value->negative = value->negative && value->size;
	return true;
}

static bool is_below(struct integer a, struct integer b)
{
	if (a.negative != b.negative)
		return a.negative;
	return a.negative ? a.size > b.size : a.size < b.size;
}

/* The least and the greatest value: of the subrange, if `type` has one of plain numbers. */
static void find_bounds(const struct elementary *base, const char *type, struct integer bounds[2])
{
	const char *at = type + strcspn(type, "(");
	bool is_signed = base->family == SIGNED;
	uint64_t most = UINT64_MAX >> (64 - base->bits + is_signed);

	if (literal_take(&at, "(") && take_integer(&at, &bounds[0]) && literal_take(&at, "..") &&
	    take_integer(&at, &bounds[1]))
		return;
	bounds[0] = (struct integer){ is_signed, is_signed ? most + 1 : 0 };
	bounds[1] = (struct integer){ false, most };
}

static bool is_integer(const struct elementary *base, const char *type, const char *text)
{
	struct integer value, bounds[2];

	find_bounds(base, type, bounds);
	return take_integer(&text, &value) && !*text && !is_below(value, bounds[0]) &&
	       !is_below(bounds[1], value);
}

static bool is_real(const struct elementary *base, const char *text)
{
	const char *start = text + (*text == '-' || *text == '+'), *at = start;
	SCOPED(buffer) digits = { 0 };

	if (!literal_take_digits(&at, 10, NULL) ||
	    (literal_take(&at, ".") && !literal_take_digits(&at, 10, NULL)))
		return false;
	if (literal_take(&at, "e")) {
		at += *at == '-' || *at == '+';
		if (!literal_take_digits(&at, 10, NULL))
			return false;
	}
	for (; start < at; start++)
		if (*start != '_')
			buffer_putc(&digits, *start);
	if (base->bits == 32)
		return !*at && strtof(digits.data, NULL) <= FLT_MAX;
	return !*at && strtod(digits.data, NULL) <= DBL_MAX;
}

static bool is_string(const struct elementary *base, const char *type, const char *text)
{
	long length = literal_string_length(text, base->bits == 8 ? '\'' : '"');
	const char *size = strpbrk(type, "[(");
	long limit = size ? strtol(size + 1, NULL, 10) : 0;

	if (base->family == CHARACTER)
		return length == 1;
	return length >= 0 && (limit <= 0 || length <= limit);
}

static bool is_literal(const struct elementary *base, const char *type, const char *text)
{
	size_t length = strcspn(text, "#");
	bool is_typed = text[length] &&
			(is_word(text, length, base->name) || is_word(text, length, base->brief));

	if (is_typed)
		text += length + 1;
	switch (base->family) {
	case BOOLEAN:
		return !strcasecmp(text, "TRUE") || !strcasecmp(text, "FALSE") ||
		       text_equal(text, "0") || text_equal(text, "1");
	case SIGNED:
	case UNSIGNED:
		return is_integer(base, type, text);
	case REAL:
		return is_real(base, text);
	case DURATION:
		return is_typed && literal_is_duration(text);
	case DATE:
		return is_typed && literal_is_date(text);
	case TIME_OF_DAY:
		return is_typed && literal_is_time_of_day(text);
	case DATE_AND_TIME:
		return is_typed && literal_is_date_and_time(text);
	default:
		return is_string(base, type, text);
	}
}

static void add_advice(struct buffer *out, const struct elementary *base, const char *type)
{
	static const char *const examples[] = {
		[REAL] = "-1.5E3",
		[DURATION] = "1m30s",
		[DATE] = "2024-03-01",
		[TIME_OF_DAY] = "08:30:00",
		[DATE_AND_TIME] = "2024-03-01-08:30:00",
	};
	struct integer bounds[2];

	switch (base->family) {
	case BOOLEAN:
		buffer_puts(out, "TRUE or FALSE");
		break;
	case SIGNED:
	case UNSIGNED:
		find_bounds(base, type, bounds);
		buffer_printf(out, "a whole number from %s%" PRIu64 " to %s%" PRIu64,
			      bounds[0].negative ? "-" : "", bounds[0].size,
			      bounds[1].negative ? "-" : "", bounds[1].size);
		break;
	case STRING:
	case CHARACTER:
		buffer_printf(out, "a text that fits, in %s quotes",
			      base->bits == 8 ? "single" : "double");
		break;
	default:
		buffer_printf(out, "something like %s%s%s", base->brief ? base->name : "",
			      base->brief ? "#" : "", examples[base->family]);
	}
}

int literal_check(const char *type, const char *text, struct diag *why)
{
	const struct elementary *base = elementary_of(type);
	const char *names = enumerators_of(type);
	SCOPED_STRING value = text_trimmed(text);
	SCOPED(buffer) advice = { 0 };

	if (names ? is_enumerator(names, value) : !base || is_literal(base, type, value))
		return 0;
	if (names)
		buffer_puts(&advice, "one of its names");
	else
		add_advice(&advice, base, type);
	diag_fail(why, EINVAL, "not a value of %s: '%s'; expected %s", type, value, advice.data);
	why->rule = "logic-initial-value";
	return -EINVAL;
}
