/* Instances, as IEC 62714-1 makes them: copies of a system unit class. */
#ifndef AMLFS_CAEX_INSTANCE_H
#define AMLFS_CAEX_INSTANCE_H

#include "amlfs/caex/project.h"

/*
 * Fill the new, attached `element` with the members of `class` and of its bases,
 * with fresh IDs and with inner references led to the copies, and record the class.
 */
int instance_fill(struct xml_node *element, struct xml_node *class, struct diag *why);
/* The same, and the empty `copies` learns what each node of those classes has become. */
int instance_fill_noting(struct xml_node *element, struct xml_node *class, struct map *copies,
			 struct diag *why);

#endif
