/* What limits an attribute's value, of its own or by inheritance. */
#ifndef AMLFS_CHECK_VALUE_LIMITS_H
#define AMLFS_CHECK_VALUE_LIMITS_H

#include "amlfs/check/check.h"
#include "amlfs/xml/datatype.h"

/* The nearest definitions that give a type and that give constraints. */
struct limits {
	const char *type_name;
	const struct datatype *type;
	const struct xml_node *constrained;
};

struct limits limits_of(struct checker *checker, const struct xml_node *attribute);

#endif
