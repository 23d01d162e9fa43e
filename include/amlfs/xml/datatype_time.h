/*
 * Dates, times and durations as XML Schema writes and orders them. White space
 * around the text is ignored, and a parsed value borrows that text.
 *
 * A value of about ten billion years or more is valid, but is marked `vast` and cannot be compared.
 */
#ifndef AMLFS_XML_DATATYPE_TIME_H
#define AMLFS_XML_DATATYPE_TIME_H

#include <stddef.h>
#include <stdint.h>

#include "amlfs/xml/datatype.h"

/* The value of a `fraction` below: 0.25 for "25". */
double fraction_value(const char *fraction);

struct moment {
	int64_t seconds;      /* from a fixed day; in UTC if `zoned` */
	const char *fraction; /* of a second: points at the digits after the decimal point */
	int zone;	      /* seconds east of UTC */
	bool zoned, vast;
};

/*
 * In `layout`, Y, M and D stand for a year, a month and a day, t for a time of
 * day, and anything else for itself. A time zone may follow any layout.
 */
bool moment_parse(struct moment *moment, const char *layout, const char *text);
/* One with a time zone and one without have no order unless they are over 14 hours apart. */
enum datatype_order moment_compare(const struct moment *a, const struct moment *b);

struct duration {
	int sign; /* -1, 0 or 1; the other fields are not negative */
	int64_t months, seconds;
	const char *fraction;
	bool vast;
	double mean_seconds; /* months and seconds together, with a month of mean length; even if
				vast */
	size_t most_digits;  /* of any one count, as it is written */
};

/* `units` are those allowed, of "YMDhms": the ones after the T are in lower case. */
bool duration_parse(struct duration *duration, const char *units, const char *text);
/* There is no order where it would depend on the calendar, as with P1M and P30D. */
enum datatype_order duration_compare(const struct duration *a, const struct duration *b);

#endif
