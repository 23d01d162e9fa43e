/* libxml2's errors, in words for someone who has edited a document by hand. */
#ifndef AMLFS_XML_FAULT_H
#define AMLFS_XML_FAULT_H

#include <libxml/xmlerror.h>

#define FAULT_NOT_XML "not XML: it does not begin with an element"

/* The cause, without its place, to be freed. `previous` is the byte in front of that place. */
char *fault_describe(const xmlError *error, char previous);

#endif
