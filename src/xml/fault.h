/* libxml2's errors, in words for someone who has edited a document by hand. */
#ifndef AMLFS_XML_FAULT_H
#define AMLFS_XML_FAULT_H

#include <libxml/xmlerror.h>

/* The cause, without its place. The caller frees it. */
char *fault_describe(const xmlError *error);

#endif
