#include "chart_axis.h"

#include <math.h>
#include <time.h>

enum {
	MINUTE = 60,
	HOUR = 3600,
	DAY = 86400
};

#define SLACK 1e-6 /* of an interval, for what division rounds */

static bool shows_days(const struct axis *axis)
{
	return axis->format == LOGIC_DATE ||
	       (axis->format == LOGIC_DATE_TIME && axis->interval >= DAY);
}

static bool try_interval(struct axis *axis, double interval)
{
	double first = floor((axis->least + axis->zone) / interval + SLACK);
	double count = fmax(ceil((axis->most + axis->zone) / interval - SLACK) - first, 1);

	axis->interval = interval;
	if (count > (shows_days(axis) ? 4 : 6) || (axis->format == LOGIC_DATE && interval < DAY))
		return false;
	axis->start = first * interval - axis->zone;
	axis->intervals = (size_t)count;
	axis->interval_width = AXIS_WIDTH / axis->intervals;
	return true;
}

void axis_divide(struct axis *axis, double wanted)
{
	static const double intervals[] = {
		0.001,	     0.002,	  0.005,       0.01,	0.02,	    0.05,
		0.1,	     0.2,	  0.5,	       1,	2,	    5,
		10,	     15,	  30,	       MINUTE,	2 * MINUTE, 5 * MINUTE,
		10 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR,	2 * HOUR,   3 * HOUR,
		6 * HOUR,    12 * HOUR,	  DAY,	       2 * DAY, 4 * DAY,
	};
	double weeks = 1;

	if (wanted > 0 && try_interval(axis, wanted))
		return;
	for (size_t i = 0; i < COUNT_OF(intervals); i++)
		if (try_interval(axis, intervals[i]))
			return;
	while (!try_interval(axis, weeks * 7 * DAY))
		weeks *= 2;
}

size_t axis_column(const struct axis *axis, double time)
{
	double ticks =
		fmin(fmax((time - axis->start) / axis->interval, 0), (double)axis->intervals);

	return (size_t)lround(ticks * (double)axis->interval_width);
}

void axis_add_duration(struct buffer *out, double seconds)
{
	static const struct {
		double size;
		char letter;
	} units[] = { { DAY, 'd' }, { HOUR, 'h' }, { MINUTE, 'm' }, { 1, 's' } };
	double length = round(fabs(seconds) * 1e6) / 1e6;
	size_t unit = 0;

	if (seconds < 0 && length > 0)
		buffer_putc(out, '-');
	if (length < MINUTE) {
		bool is_brief = length > 0 && length < 1;

		buffer_printf(out, "%.4g%s", is_brief ? length * 1000 : length,
			      is_brief ? "ms" : "s");
		return;
	}
	while (length < units[unit].size)
		unit++;

	double rest = floor(fmod(length, units[unit].size) / units[unit + 1].size);

	buffer_printf(out, "%g%c", floor(length / units[unit].size), units[unit].letter);
	if (rest > 0)
		buffer_printf(out, "%g%c", rest, units[unit + 1].letter);
}

/* A long buffer can lead past any calendar. */
static bool to_calendar(const struct axis *axis, double time, struct tm *calendar)
{
	time_t whole = (time_t)floor(fmin(time + axis->zone + 0.0005, 1e18));

	return gmtime_r(&whole, calendar) && calendar->tm_year <= 9999 - 1900;
}

static void add_day(struct buffer *out, const struct tm *day)
{
	buffer_printf(out, "%04d-%02d-%02d", day->tm_year + 1900, day->tm_mon + 1, day->tm_mday);
}

void axis_add_time(struct buffer *out, const struct axis *axis, double time)
{
	long milliseconds = lround(fmod(fmod(time, 1) + 1, 1) * 1000) % 1000;
	struct tm calendar;

	if (axis->format == LOGIC_DURATION) {
		axis_add_duration(out, time);
	} else if (!to_calendar(axis, time, &calendar)) {
		buffer_putc(out, '?');
	} else if (shows_days(axis)) {
		add_day(out, &calendar);
	} else {
		buffer_printf(out, "%02d:%02d", calendar.tm_hour, calendar.tm_min);
		if (calendar.tm_sec || milliseconds || axis->interval < MINUTE)
			buffer_printf(out, ":%02d", calendar.tm_sec);
		if (milliseconds)
			buffer_printf(out, ".%03ld", milliseconds);
	}
}

void axis_add_labels(struct buffer *out, const struct axis *axis)
{
	size_t margin = out->size;

	for (size_t tick = 0; tick <= axis->intervals; tick++) {
		size_t column = tick * axis->interval_width, used = out->size - margin;

		if (tick && used >= column)
			continue;
		buffer_printf(out, "%*s", (int)(column - used), "");
		axis_add_time(out, axis, axis->start + (double)tick * axis->interval);
	}
}

void axis_add_caption(struct buffer *out, const struct axis *axis)
{
	int minutes = abs(axis->zone) / MINUTE;
	struct tm calendar;

	if (axis->format == LOGIC_DATE_TIME && !shows_days(axis) &&
	    to_calendar(axis, axis->start, &calendar))
		add_day(out, &calendar);
	if (axis->zone)
		buffer_printf(out, "%sUTC%c%02d:%02d", out->size ? " " : "",
			      axis->zone < 0 ? '-' : '+', minutes / 60, minutes % 60);
}
