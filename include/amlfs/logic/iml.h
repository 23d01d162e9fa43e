/* An IML body as it is wired, for its reader and for the rules. Flaws are passed over. */
#ifndef AMLFS_LOGIC_IML_H
#define AMLFS_LOGIC_IML_H

#include "amlfs/base/list.h"
#include "amlfs/base/map.h"
#include "amlfs/xml/node.h"

enum iml_way {
	IML_BACKWARDS,
	IML_FORWARDS,
	IML_WAY_COUNT
};

/* A child of the body: steps, transitions, divergences and convergences have links. */
struct iml_vertex {
	struct xml_node *node;
	struct list links[IML_WAY_COUNT]; /* struct iml_vertex */
};

struct iml_graph {
	struct list vertices; /* in document order */
	struct map by_uuid;   /* private: the nodes, by id_hash() */
};

/* `graph` is zeroed, and borrows from `body`. */
void iml_graph_read(struct iml_graph *graph, const struct xml_node *body);
void iml_graph_release(struct iml_graph *graph);

/* The `logicModelType` of "gantt", "network" or "timing"; NULL for another kind. */
const char *iml_model_type(const char *kind);

/* Append the nodes of the nearest steps that lie that way, each once. */
void iml_find_steps(const struct iml_vertex *start, enum iml_way way, struct list *steps);
/* The element `local` of this body that has `uuid`, which may be NULL; or NULL. */
const struct xml_node *iml_referent(const struct iml_graph *graph, const char *uuid,
				    const char *local);
/* The uuid of the status at that end of a step, or NULL. */
const char *iml_status_id(const struct xml_node *step, enum iml_way end);
/* The resource of a step's first status that is there, or NULL. */
const struct xml_node *iml_resource_of(const struct iml_graph *graph, const struct xml_node *step);

#endif
