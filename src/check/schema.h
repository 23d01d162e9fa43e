/* Private to the layer: what the two halves of the schema check share. */
#ifndef AMLFS_CHECK_SCHEMA_H
#define AMLFS_CHECK_SCHEMA_H

#include "topics.h"

void schema_check_attrs(struct checker *checker, const struct xml_node *node,
			enum caex_version version);
void schema_check_date(struct checker *checker, const struct xml_node *node, const char *what,
		       const char *text);

/* Whether the schema gives the element the type xs:anyType. */
static inline bool schema_allows_anything(const struct xml_node *node, enum caex_version version)
{
	enum caex_content content = caex_rules[node->kind].content;

	return content == CAEX_HOLDS_ANYTHING || (content == CAEX_HOLDS_VALUE && version == CAEX_2);
}

#endif
