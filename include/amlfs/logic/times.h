/* The times of Gantt charts, activity-on-node networks and timing diagrams (IEC 62714-4). */
#ifndef AMLFS_LOGIC_TIMES_H
#define AMLFS_LOGIC_TIMES_H

#include "amlfs/base/diag.h"
#include "amlfs/xml/node.h"

enum logic_time_format {
	LOGIC_ANY_TIME, /* the model does not say */
	LOGIC_DURATION,
	LOGIC_TIME_OF_DAY,
	LOGIC_DATE_TIME,
	LOGIC_DATE,
};

/*
 * Times of one format compare by `seconds`: since zero, midnight or 1970, in UTC.
 * A time without a zone counts as UTC, and a duration's month as a twelfth of a mean year.
 */
struct logic_time {
	enum logic_time_format format; /* never LOGIC_ANY_TIME */
	double seconds;
	int zone; /* seconds east of UTC */
};

/* The format that a `timeFormat` such as "xsd:duration" names. `name` may be NULL. */
enum logic_time_format logic_time_format_named(const char *name);
/* The format that the <TimeInformation> of an IML body declares. */
enum logic_time_format logic_time_format_of(const struct xml_node *body);

/* Whether `text`, which may be NULL, is a time in `format`. White space around it is ignored. */
bool logic_time_parse(const char *text, enum logic_time_format format, struct logic_time *time);

/*
 * These return 0, or -EINVAL with the rule "logic-time". The first checks the format of a text.
 * The second checks that an <IMLStep> does not start after it ends, if it has both times.
 */
int logic_time_check(const char *text, enum logic_time_format format, struct diag *why);
int logic_time_check_order(const struct xml_node *step, struct diag *why);
/* A buffer is a duration that is not negative. */
int logic_time_check_buffer(const char *text, struct diag *why);

#endif
