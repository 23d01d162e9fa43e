/* Where the elements of a chart are drawn. In a chart that is not drawn, nothing here writes. */
#ifndef AMLFS_AUTHORING_SFC_LAYOUT_H
#define AMLFS_AUTHORING_SFC_LAYOUT_H

#include "sfc_chart.h"

/* Give a new element its size and a free place. A step starts a column of its own. */
void sfc_draw_step(struct sfc_chart *chart, struct xml_node *step);
void sfc_draw_below(struct sfc_chart *chart, struct xml_node *element,
		    const struct xml_node *above);
/* A branch goes into `wire`, close to the end that has only this one. */
void sfc_draw_branch(struct sfc_chart *chart, struct xml_node *branch, const struct sfc_wire *wire);
/* Size a block, new or old, that has gained `more` actions, and keep it clear of the rest. */
void sfc_draw_actions(struct sfc_chart *chart, struct xml_node *block, const struct xml_node *step,
		      int more);

/* Place a new connection point, whose wire will go to `other`. A branch widens for it. */
void sfc_draw_point(struct sfc_chart *chart, struct xml_node *point, const struct xml_node *other);
/* Narrow a branch that has lost a point. */
void sfc_trim_branch(struct sfc_chart *chart, struct xml_node *branch);
/* The connection point at which a wire starts, or NULL. */
struct xml_node *sfc_start_of(const struct sfc_chart *chart, const struct sfc_wire *wire);
/* Draw a connection that starts at the point `start`. */
void sfc_draw_wire(struct sfc_chart *chart, struct xml_node *connection,
		   const struct xml_node *start);

/* Whether `element` lies lower than `above`, as it always does if the chart is not drawn. */
bool sfc_is_below(const struct sfc_chart *chart, const struct xml_node *element,
		  const struct xml_node *above);
/* Append `element` and all that hangs from it. */
void sfc_find_tail(struct sfc_chart *chart, struct xml_node *element, struct list *tail);
/* Move such a tail to a free place under `above`. */
void sfc_move_below(struct sfc_chart *chart, const struct list *tail, const struct xml_node *above);

#endif
