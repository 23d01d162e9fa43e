/* Private to the layer: the rules by topic. Each function judges one node. */
#ifndef AMLFS_CHECK_TOPICS_H
#define AMLFS_CHECK_TOPICS_H

#include "amlfs/check/node_rules.h"

void check_schema(struct checker *checker, const struct xml_node *node);
void check_value(struct checker *checker, const struct xml_node *attribute);
void check_ip_setting(struct checker *checker, const struct xml_node *attribute);
void check_references(struct checker *checker, const struct xml_node *node);
void check_alias(struct checker *checker, const struct xml_node *declaration);
void check_unique_name(struct checker *checker, const struct xml_node *node);
void check_link(struct checker *checker, const struct xml_node *link);

#endif
