/* Private to the layer: an extended regular expression, matched against lines as grep -E does. */
#ifndef AMLFS_REPORT_PATTERN_H
#define AMLFS_REPORT_PATTERN_H

#include <regex.h>

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"
#include "amlfs/base/list.h"

struct pattern {
	char *text;
	bool is_compiled; /* else it is a fixed string */
	regex_t regex;
	struct list words; /* every match holds one of these; empty if that is not known */
};

/* Chooses among the words of a pattern, which have only letters, digits and "_". */
struct word_judge {
	/* The higher, the better it is to look for; 0 if it must not be used. */
	size_t (*rate)(const char *word, const void *context);
	const void *context;
};

/* `pattern` must be released even on failure. */
int pattern_compile(struct pattern *pattern, const char *text, const struct word_judge *judge,
		    struct diag *why);
void pattern_release(struct pattern *pattern);
bool pattern_has_word_in(const struct pattern *pattern, const char *text);
/* Whether a line of `text` matches. The buffer's content is spoilt. */
bool pattern_matches(const struct pattern *pattern, struct buffer *text);

#endif
