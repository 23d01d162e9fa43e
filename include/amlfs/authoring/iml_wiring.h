/*
 * Drawing and removing the arrows between the steps of an IML body. Transitions, forks, joins and
 * ports follow. Those that are there stay as far as they can, with their uuids and numbers.
 */
#ifndef AMLFS_AUTHORING_IML_WIRING_H
#define AMLFS_AUTHORING_IML_WIRING_H

#include "amlfs/logic/iml.h"
#include "amlfs/xml/change.h"

#define IEC_61131_10_NAMESPACE "www.iec.ch/public/TC65SC65BWG7TF10"

struct iml_wiring {
	struct xml_log *log;
	struct xml_node *body;
	bool is_chart; /* it has no cycle, and branches only at forks and joins */
	struct iml_graph graph;
	/* Private. */
	struct map vertices; /* by node */
	struct map spare;    /* the <Connection>s that are to go unless they are used again */
	struct list touched; /* vertices */
	uint64_t last_port;
	const struct xml_node *iec_node;
};

void iml_wiring_open(struct iml_wiring *wiring, struct xml_log *log, struct xml_node *body);
/* Remove the ports that are no longer used. This ends a series of changes. */
void iml_wiring_finish(struct iml_wiring *wiring);
void iml_wiring_release(struct iml_wiring *wiring);

/* Append the nodes of the steps that lie next to `step` that way. */
void iml_neighbours(const struct iml_wiring *wiring, const struct xml_node *step, enum iml_way way,
		    struct list *steps);
/* Draw an arrow unless it is there. This fails if it would close a cycle in a chart. */
int iml_connect(struct iml_wiring *wiring, const struct xml_node *from, const struct xml_node *to,
		struct diag *why);
/* Remove an arrow. This fails if another arrow would lose its condition or signal. */
int iml_disconnect(struct iml_wiring *wiring, const struct xml_node *from,
		   const struct xml_node *to, struct diag *why);
/* Remove a step or transition, and what then leads nowhere. */
int iml_remove(struct iml_wiring *wiring, const struct xml_node *node, struct diag *why);

/* A new child of `parent` with a new uuid, ahead of `before` or else last. `name` may be NULL. */
struct xml_node *iml_add_element(struct xml_log *log, struct xml_node *parent, const char *local,
				 const char *name, struct xml_node *before);

#endif
