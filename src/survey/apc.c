/* Hardware exports: gathering what their rules judge after the walk. */
#include "apc.h"

#include <ctype.h>

void survey_note_hardware(struct survey *survey, const struct xml_node *object)
{
	enum apc_kind kind = survey_is_not(survey, object, IS_APC) ? APC_NONE : apc_kind_of(object);

	if (kind == APC_SUBNET)
		list_add(&survey->subnets, object);
	else if (kind == APC_ITEM || kind == APC_ADAPTER)
		list_add(&survey->items, object);
	else if (kind == APC_TAG)
		list_add(&survey->tags, object);
}

const struct xml_node *hardware_place(const struct xml_node *owner, const char *name)
{
	const struct xml_node *attribute = caex_named_child(owner, CAEX_ATTRIBUTE, name);

	return attribute ? attribute : owner;
}

const char *hardware_label(struct survey *survey, const struct xml_node *node)
{
	const struct xml_node *station = apc_nearest(node, APC_STATION);

	return arena_printf(&survey->arena, "'%s' of '%s'", caex_name(node),
			    caex_name(station ? station : node->parent));
}

const struct xml_node *hardware_claim(struct survey *survey, struct map *seen, const void *scope,
				      const char *text, const struct xml_node *node)
{
	SCOPED_STRING trimmed = text_trimmed(text);
	char *key = arena_printf(&survey->arena, "%p %s", scope, trimmed);

	for (char *at = key; *at; at++)
		*at = (char)tolower((unsigned char)*at);

	const struct xml_node *first = map_get(seen, key);

	if (!first && *trimmed)
		map_put(seen, key, node);
	return first;
}
