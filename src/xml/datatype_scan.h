/* Small steps over a value's text, shared by the data types. None depends on the locale. */
#ifndef AMLFS_XML_DATATYPE_SCAN_H
#define AMLFS_XML_DATATYPE_SCAN_H

#include "amlfs/base/text.h"
#include "amlfs/xml/datatype.h"

static inline const char *scan_past_digits(const char *text)
{
	while (text_is_digit(*text))
		text++;
	return text;
}

static inline const char *scan_past_space(const char *text)
{
	while (text_is_space(*text))
		text++;
	return text;
}

/* Whether only white space is left. */
static inline bool scan_is_done(const char *text)
{
	return !*scan_past_space(text);
}

/* Whether `word` and white space are all that is left. */
static inline bool scan_is_word(const char *text, const char *word)
{
	return text_starts_with(text, word) && scan_is_done(text + strlen(word));
}

/* Step over `byte` if it comes next. */
static inline bool scan_take(const char **at, char byte)
{
	if (**at != byte)
		return false;
	++*at;
	return true;
}

/* Step over a run of digits and return its value, or `limit` (at most 10^18) if that is less. */
static inline int64_t scan_count(const char **at, int64_t limit)
{
	uint64_t count = 0;

	for (; text_is_digit(**at); ++*at)
		if (count < (uint64_t)limit)
			count = count * 10 + (uint64_t)(**at - '0');
	return count < (uint64_t)limit ? (int64_t)count : limit;
}

static inline enum datatype_order order_of(int64_t a, int64_t b)
{
	return a < b ? DATATYPE_LESS : a > b ? DATATYPE_GREATER : DATATYPE_EQUAL;
}

#endif
