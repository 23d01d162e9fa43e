#include "amlfs/xml/home.h"

#include "source.h"

bool xml_is_at_home(const struct xml_node *node)
{
	if (!node->parent || !xml_is_parsed(node->parent))
		return false;

	const struct xml_origin *origin = source_origin(node->parent);

	/* A parent without one has never changed. */
	return !origin || origin_index(origin, node) < origin->count;
}
