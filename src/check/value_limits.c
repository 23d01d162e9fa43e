#include "amlfs/check/value_limits.h"

#include "amlfs/caex/inherit.h"
#include "nearby.h"
#include "topics.h"

static void learn(struct limits *limits, const struct xml_node *definition)
{
	if (text_is_empty(limits->type_name))
		limits->type_name = xml_attr(definition, "AttributeDataType");
	if (!limits->constrained && nearby_child(definition, CAEX_CONSTRAINT))
		limits->constrained = definition;
}

static struct limits inherited_limits(const struct xml_node *attribute)
{
	struct limits limits = { 0 };
	SCOPED(list) definitions = { 0 };

	inherit_definitions(attribute, &definitions);
	list_each (const struct xml_node, definition, &definitions)
		if (definition != attribute)
			learn(&limits, definition);
	return limits;
}

/* The same for attributes that inherit alike: by the names and class paths up to their owner. */
static uint64_t ancestry_key(const struct xml_node *node)
{
	const char *path = reference_count(node->kind) == 1 ? reference_text(node, SLOT_CLASS) : "";
	uint64_t key = hash_mix(node->kind, hash_string(path));

	if (node->kind == CAEX_ATTRIBUTE)
		return hash_mix(hash_mix(key, hash_string(caex_name(node))),
				ancestry_key(node->parent));
	/* The base of a class can be relative to its place. */
	return hash_mix(key,
			caex_is_class(node->kind) ? (uintptr_t)node : (uintptr_t)document_of(node));
}

/* Nothing changes while a whole project is checked, and most of its attributes have twins. */
static struct limits remembered_limits(struct checker *checker, const struct xml_node *attribute)
{
	uint64_t key = ancestry_key(attribute);
	struct limits *limits = map_get_number(&checker->limits, key);

	if (!limits) {
		limits = arena_alloc(&checker->arena, sizeof(*limits));
		*limits = inherited_limits(attribute);
		map_put_number(&checker->limits, key, limits);
	}
	return *limits;
}

struct limits limits_of(struct checker *checker, const struct xml_node *attribute)
{
	struct limits limits = { 0 }, inherited = { 0 };

	learn(&limits, attribute);
	if (text_is_empty(limits.type_name) || !limits.constrained)
		inherited = checker->mode == CHECK_ALL ? remembered_limits(checker, attribute)
						       : inherited_limits(attribute);
	if (text_is_empty(limits.type_name))
		limits.type_name = inherited.type_name;
	if (!limits.constrained)
		limits.constrained = inherited.constrained;
	limits.type = datatype_find(limits.type_name);
	return limits;
}

const char *check_value_type(const struct xml_node *attribute)
{
	const char *own = xml_attr(attribute, "AttributeDataType");

	return text_is_empty(own) ? inherited_limits(attribute).type_name : own;
}
