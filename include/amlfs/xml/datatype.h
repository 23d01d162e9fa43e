/* The built-in data types of XML Schema, as an AttributeDataType names them. */
#ifndef AMLFS_XML_DATATYPE_H
#define AMLFS_XML_DATATYPE_H

#include <stdbool.h>

struct datatype;

/* The type called `name`, such as "xs:int" or "xsd:int". NULL for NULL or an invented name. */
const struct datatype *datatype_find(const char *name);
/* Whether `name` has a prefix of XML Schema, be there such a type or not. False for NULL. */
bool datatype_has_schema_prefix(const char *name);
/* Whether every string is of this type, so that there is nothing to check. True for NULL. */
bool datatype_is_free(const struct datatype *type);
/* Whether its values are numbers. False for NULL. */
bool datatype_is_numeric(const struct datatype *type);
/* Whether `value` is of this type, after the type's white space rule. True for a NULL type. */
bool datatype_accepts(const struct datatype *type, const char *value);
/* A few words on what the type takes, such as "true, false, 1 or 0". */
const char *datatype_expectation(const struct datatype *type);

enum datatype_order {
	DATATYPE_LESS,
	DATATYPE_EQUAL,
	DATATYPE_GREATER,
	DATATYPE_UNORDERED
};

/*
 * Compare by value: xs:float and xs:double as rounded to their precision, other numbers exactly,
 * dates and durations by time, booleans by truth. Names and binary data are equal or unordered.
 * With a NULL or free type, two numbers compare as numbers. Anything else is
 * DATATYPE_EQUAL if the text is the same and DATATYPE_UNORDERED if not.
 */
enum datatype_order datatype_compare(const struct datatype *type, const char *a, const char *b);
/* Whether both spell one value. With a NULL or free type that is text: "01" is not "1". */
bool datatype_equal(const struct datatype *type, const char *a, const char *b);

#endif
