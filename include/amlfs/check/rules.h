/* The one catalogue of rules, for a whole project and for a single edit alike. */
#ifndef AMLFS_CHECK_RULES_H
#define AMLFS_CHECK_RULES_H

enum level {
	LEVEL_WARNING,
	LEVEL_ERROR
};

enum rule {
#define RULE(constant, name, level, refusal) RULE_##constant,
#include "amlfs/check/rules.def"
#undef RULE
	RULE_COUNT
};

struct rule_info {
	const char *name;
	enum level level;
	int refusal; /* the errno for an edit that would break it; 0 if edits may */
};

extern const struct rule_info rules[RULE_COUNT];

#endif
