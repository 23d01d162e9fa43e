/* Reading and checking the four time formats of XML Schema that IML uses. */
#include "amlfs/logic/times.h"

#include <math.h>

#include "amlfs/xml/datatype_time.h"

enum {
	DAY = 86400,
	MOST_DIGITS = 18
};

static bool parse_duration(const char *text, struct logic_time *time)
{
	struct duration duration;

	if (!duration_parse(&duration, "YMDhms", text) || duration.most_digits > MOST_DIGITS)
		return false;

	double seconds = duration.mean_seconds + fraction_value(duration.fraction);

	/* Rounded to nanoseconds, so that the last bits of a sum do not decide a comparison. */
	time->seconds = round((*text == '-' ? -seconds : seconds) * 1e9) / 1e9;
	return true;
}

/* Count the seconds from `origin`, which is written in the same layout as `text`. */
static bool parse_moment(const char *text, const char *layout, const char *origin,
			 struct logic_time *time)
{
	struct moment moment, zero;

	if (!moment_parse(&moment, layout, text) || !moment_parse(&zero, layout, origin))
		return false;
	time->seconds = (double)(moment.seconds - zero.seconds) + fraction_value(moment.fraction);
	time->zone = moment.zone;
	return true;
}

static bool parse_time_of_day(const char *text, struct logic_time *time)
{
	if (!parse_moment(text, "t", "00:00:00", time))
		return false;
	/* XML Schema takes 24:00:00 for the start of the day, but a step can end then. */
	if (text_starts_with(text, "24"))
		time->seconds += DAY;
	return true;
}

/* Charts show only the years 0001 to 9999. */
static bool has_ordinary_year(const char *text)
{
	return strspn(text, "0123456789") == 4 && !text_starts_with(text, "0000");
}

static bool parse_date_time(const char *text, struct logic_time *time)
{
	return has_ordinary_year(text) &&
	       parse_moment(text, "Y-M-DTt", "1970-01-01T00:00:00", time);
}

static bool parse_date(const char *text, struct logic_time *time)
{
	return has_ordinary_year(text) && parse_moment(text, "Y-M-D", "1970-01-01", time);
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
