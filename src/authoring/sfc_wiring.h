/* Joining and parting the elements of a chart. Branches and jumps come and go as needed. */
#ifndef AMLFS_AUTHORING_SFC_WIRING_H
#define AMLFS_AUTHORING_SFC_WIRING_H

#include "sfc_chart.h"

/* One wire, with the connection points that it needs. */
void sfc_connect(struct sfc_chart *chart, struct xml_node *from, struct xml_node *to);
/* Remove an element with its wires, and all that served only it. */
void sfc_remove(struct sfc_chart *chart, struct xml_node *element);

/* Append the steps, jumps or transitions that come next that way, beyond any branches. */
void sfc_find_neighbours(struct sfc_chart *chart, const struct xml_node *element, enum sfc_way way,
			 struct list *found);

/* A new transition after `step`, as an alternative to those that it has. It leads nowhere yet. */
NEVER_NULL struct xml_node *sfc_add_transition(struct sfc_chart *chart, struct xml_node *step);
/* Put `step` on one side of a transition, simultaneous with the steps that are there. */
void sfc_attach(struct sfc_chart *chart, struct xml_node *transition, enum sfc_way way,
		struct xml_node *step);
/* Take the step of this name from one side of a transition. */
int sfc_detach(struct sfc_chart *chart, struct xml_node *transition, enum sfc_way way,
	       const char *name, struct diag *why);

#endif
