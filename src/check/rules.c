#include "amlfs/check/rules.h"

#include <errno.h>

const struct rule_info rules[RULE_COUNT] = {
#define RULE(constant, name, level, refusal) [RULE_##constant] = { name, LEVEL_##level, refusal },
#include "amlfs/check/rules.def"
#undef RULE
};
