/* The ports and connections that make one link between two vertices of an IML body. */
#ifndef AMLFS_AUTHORING_IML_PORTS_H
#define AMLFS_AUTHORING_IML_PORTS_H

#include "amlfs/authoring/iml_wiring.h"

#define IML_FORK "IMLSimultaneousDivergence"
#define IML_JOIN "IMLSimultaneousConvergence"

/* Both change the XML and the graph, and note the vertices as touched. */
void iml_link(struct iml_wiring *wiring, struct iml_vertex *from, struct iml_vertex *to);
void iml_unlink(struct iml_wiring *wiring, struct iml_vertex *from, struct iml_vertex *to);

#endif
