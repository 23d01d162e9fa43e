/* Reading and checking the four time formats of XML Schema that IML uses. */
#include "amlfs/logic/times.h"

#include <math.h>
#include <time.h>

enum {
	MINUTE = 60,
	HOUR = 3600,
	DAY = 86400,
	MEAN_YEAR = 31556952,
	MOST_DIGITS = 18
};

static bool take(const char **at, char byte)
{
	if (**at != byte)
		return false;
	++*at;
	return true;
}

static bool take_digits(const char **at, int count, int least, int most, int *number)
{
	for (*number = 0; count; count--, ++*at) {
		if (!text_is_digit(**at))
			return false;
		*number = *number * 10 + (**at - '0');
	}
	return *number >= least && *number <= most;
}

/* Add ".5", if such is there. False for a point without digits. */
static bool take_fraction(const char **at, double *number)
{
	double weight = 1;

	if (!take(at, '.'))
		return true;
	if (!text_is_digit(**at))
		return false;
	for (; text_is_digit(**at); ++*at) {
		weight /= 10;
		*number += weight * (**at - '0');
	}
	return true;
}

/* Add a part such as "15M", if that comes next. */
static bool take_part(const char **at, char letter, double unit, double *seconds)
{
	const char *end = *at;
	double number = 0;

	for (; text_is_digit(*end) && end - *at < MOST_DIGITS; end++)
		number = number * 10 + (*end - '0');
	if (end == *at || (letter == 'S' && !take_fraction(&end, &number)) || !take(&end, letter))
		return false;
	*at = end;
	*seconds += number * unit;
	return true;
}

static bool parse_duration(const char *at, struct logic_time *time)
{
	bool negative = take(&at, '-');
	double seconds = 0;

	if (!take(&at, 'P'))
		return false;

	bool has_parts = take_part(&at, 'Y', MEAN_YEAR, &seconds);

	has_parts |= take_part(&at, 'M', MEAN_YEAR / 12.0, &seconds);
	has_parts |= take_part(&at, 'D', DAY, &seconds);
	if (take(&at, 'T')) {
		has_parts = take_part(&at, 'H', HOUR, &seconds);
		has_parts |= take_part(&at, 'M', MINUTE, &seconds);
		has_parts |= take_part(&at, 'S', 1, &seconds);
	}
	/* Rounded, so that PT60.1S equals PT1M0.1S. */
	time->seconds = round((negative ? -seconds : seconds) * 1e9) / 1e9;
	return has_parts && !*at;
}

static bool take_date(const char **at, struct logic_time *time)
{
	int year, month, day;

	if (!take_digits(at, 4, 1, 9999, &year) || !take(at, '-') ||
	    !take_digits(at, 2, 1, 12, &month) || !take(at, '-') ||
	    !take_digits(at, 2, 1, 31, &day))
		return false;

	struct tm date = { .tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day };

	time->seconds += (double)timegm(&date);
	return date.tm_mday == day; /* timegm() carries 30 February into March */
}

static bool take_clock(const char **at, struct logic_time *time)
{
	int hour, minute, second;
	double fraction = 0;

	if (!take_digits(at, 2, 0, 24, &hour) || !take(at, ':') ||
	    !take_digits(at, 2, 0, 59, &minute) || !take(at, ':') ||
	    !take_digits(at, 2, 0, 59, &second) || !take_fraction(at, &fraction))
		return false;

	double seconds = hour * HOUR + minute * MINUTE + second + fraction;

	time->seconds += seconds;
	return seconds <= DAY;
}

static bool ends_with_zone(const char *at, struct logic_time *time)
{
	int hour, minute, sign = *at == '-' ? -1 : 1;

	if (!take(&at, '+') && !take(&at, '-'))
		return !*at || text_equal(at, "Z");
	if (!take_digits(&at, 2, 0, 14, &hour) || !take(&at, ':') ||
	    !take_digits(&at, 2, 0, hour == 14 ? 0 : 59, &minute))
		return false;
	time->zone = sign * (hour * HOUR + minute * MINUTE);
	time->seconds -= time->zone;
	return !*at;
}

static bool parse_time_of_day(const char *at, struct logic_time *time)
{
	return take_clock(&at, time) && ends_with_zone(at, time);
}

static bool parse_date_time(const char *at, struct logic_time *time)
{
	return take_date(&at, time) && take(&at, 'T') && parse_time_of_day(at, time);
}

static bool parse_date(const char *at, struct logic_time *time)
{
	return take_date(&at, time) && ends_with_zone(at, time);
}

static const struct {
	const char *name, *example;
	bool (*parse)(const char *text, struct logic_time *time);
} formats[] = {
	[LOGIC_DURATION] = { "duration", "PT1M30S", parse_duration },
	[LOGIC_TIME_OF_DAY] = { "time", "08:30:00", parse_time_of_day },
	[LOGIC_DATE_TIME] = { "dateTime", "2024-03-01T08:30:00", parse_date_time },
	[LOGIC_DATE] = { "date", "2024-03-01", parse_date },
};

enum logic_time_format logic_time_format_named(const char *name)
{
	SCOPED_STRING local = text_trimmed(text_after_last(text_or(name, ""), ':'));

	for (size_t i = LOGIC_DURATION; i < COUNT_OF(formats); i++)
		if (text_equal(local, formats[i].name))
			return (enum logic_time_format)i;
	return LOGIC_ANY_TIME;
}

enum logic_time_format logic_time_format_of(const struct xml_node *body)
{
	return logic_time_format_named(xml_attr(xml_child(body, "TimeInformation"), "timeFormat"));
}

bool logic_time_parse(const char *text, enum logic_time_format format, struct logic_time *time)
{
	SCOPED_STRING bare = text_trimmed(text_or(text, ""));

	for (size_t i = LOGIC_DURATION; i < COUNT_OF(formats); i++) {
		*time = (struct logic_time){ .format = (enum logic_time_format)i };
		if ((format == LOGIC_ANY_TIME || format == time->format) &&
		    formats[i].parse(bare, time))
			return true;
	}
	return false;
}

static int broken(struct diag *why)
{
	why->rule = "logic-time";
	return -EINVAL;
}

int logic_time_check(const char *text, enum logic_time_format format, struct diag *why)
{
	struct logic_time time;

	if (logic_time_parse(text, format, &time))
		return 0;
	if (format == LOGIC_ANY_TIME)
		diag_fail(why, EINVAL, "not a duration, time or date: '%s'", text);
	else
		diag_fail(why, EINVAL, "not an xsd:%s such as %s: '%s'", formats[format].name,
			  formats[format].example, text);
	return broken(why);
}

int logic_time_check_buffer(const char *text, struct diag *why)
{
	struct logic_time time;

	if (!logic_time_parse(text, LOGIC_DURATION, &time))
		return logic_time_check(text, LOGIC_DURATION, why);
	if (time.seconds >= 0)
		return 0;
	diag_fail(why, EINVAL, "a buffer cannot be negative: '%s'", text);
	return broken(why);
}

int logic_time_check_order(const struct xml_node *step, struct diag *why)
{
	const char *from = xml_attr(step, "startTime"), *to = xml_attr(step, "endTime");
	struct logic_time start, end;

	if (!logic_time_parse(from, LOGIC_ANY_TIME, &start) ||
	    !logic_time_parse(to, LOGIC_ANY_TIME, &end))
		return 0;
	if (start.format != end.format)
		diag_fail(why, EINVAL, "the start '%s' and the end '%s' differ in format", from,
			  to);
	else if (start.seconds > end.seconds)
		diag_fail(why, EINVAL, "the start '%s' is after the end '%s'", from, to);
	else
		return 0;
	return broken(why);
}
