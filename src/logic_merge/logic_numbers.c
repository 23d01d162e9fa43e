/* The numbers by which a diagram is wired, and new ones for their elements that clash with ours. */
#include "logic.h"

bool logic_is_diagram(const struct xml_node *node)
{
	static const char *const names[] = { "SFC", "FBD", "LD", "CFC", "MainBody", "BodyContent" };

	return text_is_among(node->name->local, names, COUNT_OF(names));
}

const struct xml_node *diagram_walk(const struct xml_node *node, const struct xml_node *diagram)
{
	return node != diagram && logic_is_diagram(node) ? xml_walk_past(node, diagram)
							 : xml_walk(node, diagram);
}

const char *logic_own_number(const struct xml_node *node)
{
	const char *number = xml_attr(node, "localId");

	/* CODESYS gives 0 to every action. */
	if (xml_is(node, "action") && text_equal(number, "0"))
		return NULL;
	return number ? number : xml_attr(node, "connectionPointOutId");
}

const char *logic_used_number(const struct xml_node *node)
{
	const char *number = xml_attr(node, "refLocalId");

	return number ? number : xml_attr(node, "refConnectionPointOutId");
}

struct renumbering {
	struct logic_merger *merger;
	struct buffer *out;
	size_t copied; /* of their text */
	size_t count;
	struct map changes; /* the new number, by the address of the old one */
};

/* The step, block or the like that a numbered element belongs to. */
static const struct xml_node *owner_of(const struct xml_node *node)
{
	for (const struct xml_node *at = node; at->parent; at = at->parent)
		if (logic_is_diagram(at->parent) || text_ends_with(at->name->local, "Object"))
			return at;
	return node;
}

static void index_numbers(const struct xml_node *diagram, struct map *index,
			  unsigned long long *highest)
{
	for (const struct xml_node *node = diagram; node; node = diagram_walk(node, diagram)) {
		const char *number = logic_own_number(node);

		if (!number)
			continue;
		map_put(index, number, node);
		if (strtoull(number, NULL, 10) > *highest)
			*highest = strtoull(number, NULL, 10);
	}
}

/* New actions of one block are told apart by themselves. */
static bool are_one(const struct xml_node *ours, const struct xml_node *theirs)
{
	return xml_attr(ours, "localId") ? logic_are_twins(ours, theirs)
					 : logic_are_twins(owner_of(ours), owner_of(theirs));
}

static void renumber_diagram(struct renumbering *renumbering, const struct trio *trio)
{
	const struct xml_node *diagram = trio->in[IN_THEIRS];
	struct map numbers[VERSION_COUNT] = { 0 };
	SCOPED(map) fresh = { 0 };
	unsigned long long highest = 0;

	for (enum version version = 0; version < VERSION_COUNT; version++)
		index_numbers(trio->in[version], &numbers[version], &highest);
	for (const struct xml_node *node = diagram; node; node = diagram_walk(node, diagram)) {
		const char *number = logic_own_number(node);
		const struct xml_node *rival = number ? map_get(&numbers[IN_OURS], number) : NULL;

		if (rival && !map_get(&numbers[IN_BASE], number) && !are_one(rival, node))
			map_put(&fresh, number,
				arena_printf(&renumbering->merger->arena, "%llu", ++highest));
	}
	for (const struct xml_node *node = diagram; node; node = diagram_walk(node, diagram)) {
		const char *const both[] = { logic_own_number(node), logic_used_number(node) };

		for (size_t i = 0; i < COUNT_OF(both); i++)
			if (both[i] && map_get(&fresh, both[i]))
				map_put_pointer(&renumbering->changes, both[i],
						map_get(&fresh, both[i]));
	}
	renumbering->count += fresh.count;
	for (enum version version = 0; version < VERSION_COUNT; version++)
		map_release(&numbers[version]);
}

static void find_clashes(struct renumbering *renumbering, const struct trio *trio)
{
	const struct xml_node *const *in = trio->in;
	SCOPED(family) family = { 0 };

	if (!in[IN_BASE] || !in[IN_OURS] || logic_same(in[IN_BASE], in[IN_OURS]) ||
	    logic_same(in[IN_BASE], in[IN_THEIRS]) || logic_same(in[IN_OURS], in[IN_THEIRS]))
		return;
	family_pair(&family, trio);
	if (family.is_renumbered)
		return;
	if (logic_is_diagram(in[IN_THEIRS]))
		renumber_diagram(renumbering, trio);
	list_each (const struct trio, child, &family.trios[IN_THEIRS])
		find_clashes(renumbering, child);
}

static void write_numbers(struct renumbering *renumbering, const struct edition *theirs,
			  const struct xml_node *node)
{
	xml_each_attr (name, node->attrs) {
		const char *number = map_get_pointer(&renumbering->changes, xml_attr_value(name));
		const char *from = theirs->text + renumbering->copied;
		struct attr_span span;

		if (!number || !edition_find_attr(theirs, node, name, &span))
			continue;
		buffer_add(renumbering->out, from, (size_t)(span.value - from));
		buffer_puts(renumbering->out, number);
		renumbering->copied = (size_t)(span.end - 1 - theirs->text);
	}
}

size_t logic_renumber(struct logic_merger *merger, struct buffer *out)
{
	const struct edition *theirs = &merger->editions[IN_THEIRS];
	struct renumbering renumbering = { .merger = merger, .out = out };
	struct trio roots = { 0 };

	for (enum version version = 0; version < VERSION_COUNT; version++)
		if (merger->editions[version].xml)
			roots.in[version] = merger->editions[version].xml->root;
	find_clashes(&renumbering, &roots);
	xml_each_below (node, theirs->xml->root)
		write_numbers(&renumbering, theirs, node);
	buffer_add(out, theirs->text + renumbering.copied, theirs->size - renumbering.copied);
	map_release(&renumbering.changes);
	return renumbering.count;
}
