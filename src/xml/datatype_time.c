#include "amlfs/xml/datatype_time.h"

#include "datatype_scan.h"

enum {
	MINUTE = 60,
	HOUR = 60 * MINUTE,
	DAY = 24 * HOUR,
	MEAN_MONTH = 2629746,
	WIDEST_ZONE = 14 * HOUR,
	LEAP_CYCLE_YEARS = 400,
	LEAP_CYCLE_DAYS = 146097
};

/* Below these, a sum of several in seconds still fits 64 bits. */
#define VAST_YEARS INT64_C(10000000000)
#define VAST_MONTHS (VAST_YEARS * 12)
#define VAST_SECONDS (VAST_YEARS * 365 * DAY)
#define LARGEST_COUNT INT64_C(1000000000000000000)

static int64_t floor_divide(int64_t a, int64_t b)
{
	return a / b - (a % b < 0);
}

/* The day on which `month` begins, in the Gregorian calendar. It may lie outside 1 to 12. */
static int64_t first_day(int64_t year, int64_t month)
{
	/* In years that begin in March, the leap day comes last. */
	int64_t months = year * 12 + month - 3, years = floor_divide(months, 12);
	int64_t cycles = floor_divide(years, LEAP_CYCLE_YEARS);
	int64_t in_cycle = years - cycles * LEAP_CYCLE_YEARS;
	int64_t days_in_year = (153 * (months - years * 12) + 2) / 5;

	return cycles * LEAP_CYCLE_DAYS + in_cycle * 365 + in_cycle / 4 - in_cycle / 100 +
	       days_in_year;
}

static enum datatype_order compare_fractions(const char *a, const char *b)
{
	enum datatype_order order = DATATYPE_EQUAL;

	while (order == DATATYPE_EQUAL && (text_is_digit(*a) || text_is_digit(*b)))
		order = order_of(text_is_digit(*a) ? *a++ : '0', text_is_digit(*b) ? *b++ : '0');
	return order;
}

static bool fraction_is_zero(const char *fraction)
{
	return compare_fractions(fraction, "") == DATATYPE_EQUAL;
}

double fraction_value(const char *fraction)
{
	double value = 0, weight = 1;

	for (; text_is_digit(*fraction); fraction++) {
		weight /= 10;
		value += weight * (*fraction - '0');
	}
	return value;
}

/* A point and its digits, if they come next. False for a point alone. */
static bool take_fraction(const char **at, const char **fraction)
{
	if (!scan_take(at, '.'))
		return true;
	*fraction = *at;
	*at = scan_past_digits(*at);
	return *at != *fraction;
}

/* A date and time as they are written. */
struct reading {
	int64_t year;
	int month, day, time;
};

static bool take_two_digits(const char **at, int least, int most, int *value)
{
	const char *start = *at;

	*value = (int)scan_count(at, 100);
	return *at - start == 2 && *value >= least && *value <= most;
}

static bool take_year(const char **at, int64_t *year, bool *vast)
{
	bool negative = scan_take(at, '-');
	const char *start = *at;

	*year = scan_count(at, VAST_YEARS);
	if (*at - start < 4 || (*at - start > 4 && *start == '0'))
		return false;
	*vast = *year == VAST_YEARS;
	if (*vast) {
		/* The last four digits still tell whether it is a leap year. */
		const char *tail = *at - 4;

		*year = scan_count(&tail, VAST_YEARS);
	}
	if (negative)
		*year = -*year;
	return true;
}

/* hh:mm, as seconds. */
static bool take_clock(const char **at, int *seconds)
{
	int hour, minute;

	if (!take_two_digits(at, 0, 24, &hour) || !scan_take(at, ':') ||
	    !take_two_digits(at, 0, 59, &minute))
		return false;
	*seconds = hour * HOUR + minute * MINUTE;
	return true;
}

static bool take_time(const char **at, int *time, const char **fraction)
{
	int second;

	if (!take_clock(at, time) || !scan_take(at, ':') || !take_two_digits(at, 0, 59, &second) ||
	    !take_fraction(at, fraction))
		return false;
	*time += second;
	return *time < DAY || (*time == DAY && fraction_is_zero(*fraction));
}

static bool take_zone(const char **at, int *zone, bool *zoned)
{
	bool west = scan_take(at, '-');

	if (!west && !scan_take(at, '+')) {
		*zoned = scan_take(at, 'Z');
		return true;
	}
	if (!take_clock(at, zone) || *zone > WIDEST_ZONE)
		return false;
	if (west)
		*zone = -*zone;
	*zoned = true;
	return true;
}

static bool take_part(const char **at, char part, struct reading *reading, struct moment *moment)
{
	switch (part) {
	case 'Y':
		return take_year(at, &reading->year, &moment->vast);
	case 'M':
		return take_two_digits(at, 1, 12, &reading->month);
	case 'D':
		return take_two_digits(at, 1, 31, &reading->day);
	case 't':
		return take_time(at, &reading->time, &moment->fraction);
	default:
		return scan_take(at, part);
	}
}

bool moment_parse(struct moment *moment, const char *layout, const char *text)
{
	/* A leap year and a long month, so that --02-29 and ---31 exist. */
	struct reading reading = { .year = 1972, .month = 1, .day = 1 };
	const char *at = scan_past_space(text);

	*moment = (struct moment){ .fraction = "" };
	for (const char *part = layout; *part; part++)
		if (!take_part(&at, *part, &reading, moment))
			return false;
	if (!take_zone(&at, &moment->zone, &moment->zoned) || !scan_is_done(at))
		return false;
	/* With no day to end, 24:00:00 is 00:00:00. */
	if (!strchr(layout, 'D'))
		reading.time %= DAY;

	int64_t day = first_day(reading.year, reading.month) + reading.day - 1;

	moment->seconds = day * DAY + reading.time - moment->zone;
	return day < first_day(reading.year, reading.month + 1);
}

static enum datatype_order compare_shifted(const struct moment *a, int shift,
					   const struct moment *b)
{
	enum datatype_order order = order_of(a->seconds + shift, b->seconds);

	return order == DATATYPE_EQUAL ? compare_fractions(a->fraction, b->fraction) : order;
}

enum datatype_order moment_compare(const struct moment *a, const struct moment *b)
{
	if (a->vast || b->vast)
		return DATATYPE_UNORDERED;

	int doubt = a->zoned == b->zoned ? 0 : WIDEST_ZONE;
	enum datatype_order order = compare_shifted(a, -doubt, b);

	return order == compare_shifted(a, doubt, b) ? order : DATATYPE_UNORDERED;
}

struct unit {
	char key;    /* as duration_parse() is told of it */
	char letter; /* as it is written */
	int months, seconds;
};

static const struct unit date_units[] = {
	{ 'Y', 'Y', 12, 0 },
	{ 'M', 'M', 1, 0 },
	{ 'D', 'D', 0, DAY },
	{ 0 },
};

static const struct unit time_units[] = {
	{ 'h', 'H', 0, HOUR },
	{ 'm', 'M', 0, MINUTE },
	{ 's', 'S', 0, 1 },
	{ 0 },
};

static void add_amount(struct duration *duration, int64_t count, const struct unit *unit)
{
	duration->mean_seconds += (double)count * (unit->months * MEAN_MONTH + unit->seconds);
	if (count >= (unit->months ? VAST_MONTHS / unit->months : VAST_SECONDS / unit->seconds)) {
		duration->vast = true;
		return;
	}
	duration->months += count * unit->months;
	duration->seconds += count * unit->seconds;
}

/* A count of this unit, if one comes next. */
static bool take_amount(const char **at, const struct unit *unit, struct duration *duration)
{
	const char *ahead = *at, *fraction = "";
	int64_t count = scan_count(&ahead, LARGEST_COUNT);
	size_t digits = (size_t)(ahead - *at);

	if (!digits || (unit->seconds == 1 && !take_fraction(&ahead, &fraction)) ||
	    !scan_take(&ahead, unit->letter))
		return false;
	add_amount(duration, count, unit);
	if (digits > duration->most_digits)
		duration->most_digits = digits;
	duration->fraction = fraction;
	*at = ahead;
	return true;
}

/* Read the counts of the `allowed` units. False if there is none. */
static bool take_amounts(const char **at, const struct unit *units, const char *allowed,
			 struct duration *duration)
{
	bool any = false;

	for (const struct unit *unit = units; unit->key; unit++)
		if (strchr(allowed, unit->key) && take_amount(at, unit, duration))
			any = true;
	return any;
}

bool duration_parse(struct duration *duration, const char *units, const char *text)
{
	const char *at = scan_past_space(text);

	*duration = (struct duration){ .sign = scan_take(&at, '-') ? -1 : 1, .fraction = "" };
	if (!scan_take(&at, 'P'))
		return false;

	bool complete = take_amounts(&at, date_units, units, duration);

	if (scan_take(&at, 'T'))
		complete = take_amounts(&at, time_units, units, duration);
	if (!duration->months && !duration->seconds && fraction_is_zero(duration->fraction))
		duration->sign = 0;
	return complete && scan_is_done(at);
}

/* How many whole seconds it spans if it starts on the first day of that month. */
static int64_t span_from(const struct duration *duration, int year, int month)
{
	int64_t reached = first_day(year, month + duration->sign * duration->months);

	return llabs(reached - first_day(year, month)) * DAY + duration->seconds;
}

static enum datatype_order compare_spans(const struct duration *a, const struct duration *b)
{
	/* XML Schema names these as the starts from which months differ most in length. */
	static const struct {
		int year, month;
	} starts[] = { { 1696, 9 }, { 1697, 2 }, { 1903, 3 }, { 1903, 7 } };
	enum datatype_order agreed = DATATYPE_UNORDERED;

	for (size_t i = 0; i < COUNT_OF(starts); i++) {
		enum datatype_order order = order_of(span_from(a, starts[i].year, starts[i].month),
						     span_from(b, starts[i].year, starts[i].month));

		if (order == DATATYPE_EQUAL)
			order = compare_fractions(a->fraction, b->fraction);
		if (i > 0 && order != agreed)
			return DATATYPE_UNORDERED;
		agreed = order;
	}
	return agreed;
}

enum datatype_order duration_compare(const struct duration *a, const struct duration *b)
{
	if (a->vast || b->vast)
		return DATATYPE_UNORDERED;
	if (a->sign != b->sign)
		return order_of(a->sign, b->sign);
	return a->sign > 0 ? compare_spans(a, b) : compare_spans(b, a);
}
