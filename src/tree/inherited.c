#include "amlfs/tree/inherited.h"

bool key_is_inherited(enum key key)
{
	return key == KEY_CLASS || key == KEY_ROLE || key == KEY_SUPPORTS ||
	       key == KEY_DESCRIPTION ||
	       (key >= KEY_TYPE && key <= KEY_REQUIREMENT && key != KEY_TARGET);
}

/* What a nearer source must have to override the property. */
static uint64_t identity_of(const struct property *property)
{
	bool adds_up = property->key == KEY_ROLE || property->key == KEY_SUPPORTS ||
		       property->key == KEY_CONSTRAINT;

	return hash_mix(property->key, hash_string(adds_up ? property->value : ""));
}

void properties_read_inherited(struct properties *properties, struct tree *tree,
			       const struct list *sources)
{
	SCOPED(map) givers = { 0 };

	list_each (struct xml_node, source, sources) {
		SCOPED(properties) own = { 0 };
		uint64_t identity = 0;

		properties_read(&own, &(struct subject){
					      .tree = tree, .node = source, .base = tree->root });
		for (size_t i = 0; i < own.count; i++) {
			const struct property *property = &own.items[i];

			/* Bounds go with the constraint before them. */
			if (property->key == KEY_CONSTRAINT || !key_is_of_constraint(property->key))
				identity = identity_of(property);

			const struct xml_node *giver = map_get_number(&givers, identity);

			if (!key_is_inherited(property->key) || (giver && giver != source))
				continue;
			map_put_number(&givers, identity, source);
			properties_add(properties, property->key, property->value);
		}
	}
}
