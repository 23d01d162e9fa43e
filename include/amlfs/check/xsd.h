/* Validation by libxml2 against schemas that the user gives. The network is never used. */
#ifndef AMLFS_CHECK_XSD_H
#define AMLFS_CHECK_XSD_H

#include "amlfs/check/check.h"

/* Zeroed, it is empty. */
struct xsd_set {
	struct list schemas;
};

int xsd_set_add(struct xsd_set *set, const char *path, struct diag *why);
void xsd_set_release(struct xsd_set *set);

/*
 * Hold each document that has been loaded, as it was read, against the schemas that declare its
 * root element. It is a finding if there are schemas and none is for any of the documents.
 */
void check_against_xsd(struct checker *checker, const struct project *project,
		       const struct xsd_set *set);

#endif
