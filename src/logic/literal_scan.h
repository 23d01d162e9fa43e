/* Scanning the literals of IEC 61131-3. A take_ function moves `*at` past what it accepts. */
#ifndef AMLFS_LOGIC_LITERAL_SCAN_H
#define AMLFS_LOGIC_LITERAL_SCAN_H

#include "amlfs/base/text.h"

/* In any letter case. */
bool literal_take(const char **at, const char *word);
/*
 * Digits with single underscores between them. Fails if they overflow `value`,
 * which may be NULL.
 */
bool literal_take_digits(const char **at, unsigned base, uint64_t *value);

/* Whether all of `text`, which is what follows the '#', is such a literal. */
bool literal_is_duration(const char *text);
bool literal_is_date(const char *text);
bool literal_is_time_of_day(const char *text);
bool literal_is_date_and_time(const char *text);

/* The number of characters in a string between `quote`s, or -1 if `text` is no such string. */
long literal_string_length(const char *text, char quote);

#endif
