/* Pictures, as text for Graphviz. Whatever a name holds, it stays text. */
#ifndef AMLFS_REPORT_GRAPH_H
#define AMLFS_REPORT_GRAPH_H

#include "amlfs/tree/tree.h"

/* Append the nesting and links of what the CAEX node `top` holds. */
void graph_plant(const struct xml_node *top, struct buffer *out);
/* Append the HMI pages in `top`. False, and nothing is appended, if it holds none or much else. */
bool graph_hmi(const struct xml_node *top, struct buffer *out);
/* Append the inheritance tree of the classes in a library or document. False if it is empty. */
bool graph_library(const struct xml_node *top, struct buffer *out);
/*
 * Append the networks, or of those the connections that touch something in
 * `top`. False if none do.
 */
bool graph_networks(const struct project *project, const struct xml_node *top, struct buffer *out);
/* Append these logic models (struct logic_item), each in a frame. */
void graph_logic(const struct list *models, struct buffer *out);

#endif
