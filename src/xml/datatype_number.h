/* Numbers as XML Schema writes them, compared digit by digit so that nothing is rounded. */
#ifndef AMLFS_XML_DATATYPE_NUMBER_H
#define AMLFS_XML_DATATYPE_NUMBER_H

#include <stdint.h>

#include "amlfs/xml/datatype.h"

/* How a number is written. A type that takes one form takes those before it too. */
enum number_form {
	NUMBER_INTEGER,
	NUMBER_DECIMAL,
	NUMBER_SCIENTIFIC,
	NUMBER_INFINITE,
	NUMBER_NAN
};

/* A finite number is sign * 0.DIGITS * 10^exponent. It borrows the text that it was read from. */
struct number {
	enum number_form form;
	int sign;		  /* -1, 0 or 1 */
	const char *digits, *end; /* from the first that is not 0; a point may lie among them */
	int64_t exponent;
};

/* False if `text`, less the white space around it, is no number of any form. */
bool number_parse(struct number *number, const char *text);
/* NaN equals itself and has no order with anything else. */
enum datatype_order number_compare(const struct number *a, const struct number *b);

#endif
