/*
 * The literals of IEC 61131-3. A type is given as the `type` field of a variable
 * shows it: "INT", "STRING[8]", "INT (-5..5)" or "(Off, On := 4)". Letter case
 * does not matter.
 */
#ifndef AMLFS_LOGIC_LITERAL_H
#define AMLFS_LOGIC_LITERAL_H

#include "amlfs/logic/model.h"

/* The type of `variable`, followed through the data types that its document declares. */
NEVER_NULL const char *literal_type_of(const struct logic_item *variable);

/* Whether `type` is elementary, a subrange or an enumeration. */
bool literal_knows(const char *type);

/*
 * Fail with EINVAL and the rule "logic-initial-value" unless `text` is a literal
 * of `type`. Any text passes for a type that is not known. The name of a
 * constant, which a file may hold in its place, is no literal.
 */
int literal_check(const char *type, const char *text, struct diag *why);

#endif
