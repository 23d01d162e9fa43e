#include "sfc_chart.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/base/list_map.h"
#include "amlfs/formats/spelling.h"

static const char *const forms[SFC_OTHER] = {
	[SFC_STEP] = "step",
	[SFC_JUMP] = "jumpStep",
	[SFC_TRANSITION] = "transition",
	[SFC_ACTIONS] = "actionBlock",
	[SFC_SOURCE] = "inVariable",
	[SFC_CHOICE] = "selectionDivergence",
	[SFC_MERGE] = "selectionConvergence",
	[SFC_FORK] = "simultaneousDivergence",
	[SFC_JOIN] = "simultaneousConvergence",
	[SFC_CONNECTOR] = "connector",
	[SFC_CONTINUATION] = "continuation",
};

const char *sfc_form_of(enum sfc_kind kind)
{
	return forms[kind];
}

enum sfc_kind sfc_kind_of(const struct xml_node *element)
{
	const char *form = pou_form_of(element);

	for (enum sfc_kind kind = 0; kind < SFC_OTHER; kind++)
		if (strcasecmp(form, forms[kind]) == 0)
			return kind;
	if (text_equal(form, "macroStep"))
		return SFC_STEP;
	if (text_equal(form, "ActionBlocks"))
		return SFC_ACTIONS;
	return text_equal(form, "DataSource") ? SFC_SOURCE : SFC_OTHER;
}

bool sfc_is_branch(const struct xml_node *element)
{
	enum sfc_kind kind = sfc_kind_of(element);

	return kind >= SFC_CHOICE && kind <= SFC_JOIN;
}

bool sfc_is_named(const struct xml_node *element, const char *name)
{
	enum sfc_kind kind = sfc_kind_of(element);
	SCOPED_STRING own = text_trimmed(
		text_or(xml_attr(element, kind == SFC_JUMP ? "targetName" : "name"), ""));

	return (kind == SFC_STEP || kind == SFC_JUMP) && strcasecmp(own, name) == 0;
}

static struct xml_node *chart_in(struct xml_node *node)
{
	if (text_equal(pou_form_of(node), "SFC"))
		return node;
	if (pou_is(node, "body") || xml_is(node, "MainBody"))
		xml_each_child (child, node)
			if (text_equal(pou_form_of(child), "SFC"))
				return child;
	return NULL;
}

struct xml_node *sfc_body_of(const struct logic_item *owner)
{
	if (owner && owner->node)
		xml_each_child (child, owner->node)
			if (chart_in(child))
				return chart_in(child);
	return NULL;
}

static void note_number(struct sfc_chart *chart, const char *text)
{
	unsigned long long number = strtoull(text_or(text, "0"), NULL, 10);

	if (number > chart->last_id)
		chart->last_id = number;
}

static bool is_off_origin(const struct xml_node *element)
{
	const struct xml_node *at = xml_child(element, "position");

	return xml_child(element, "RelPosition") ||
	       strtod(text_or(xml_attr(at, "x"), "0"), NULL) != 0 ||
	       strtod(text_or(xml_attr(at, "y"), "0"), NULL) != 0;
}

struct sfc_chart sfc_chart_unsurveyed(struct xml_log *log, const struct logic_item *owner,
				      struct xml_node *body)
{
	return (struct sfc_chart){ .log = log,
				   .owner = owner,
				   .body = body,
				   .is_iec = !xml_is(body, "SFC"),
				   .is_drawn = !body->first,
				   .indexed_at = SIZE_MAX };
}

struct sfc_chart sfc_chart_of(struct xml_log *log, const struct logic_item *owner,
			      struct xml_node *body)
{
	struct sfc_chart chart = sfc_chart_unsurveyed(log, owner, body);

	xml_each_child (element, body) {
		chart.is_drawn |= is_off_origin(element);
		chart.is_codesys |= sfc_codesys_property(element, CODESYS_NAME) != NULL;
	}
	/* A wire that leads nowhere must not find a new element. */
	xml_each_below (node, body) {
		note_number(&chart, xml_attr(node, "localId"));
		note_number(&chart, xml_attr(node, "refLocalId"));
		note_number(&chart, xml_attr(node, "connectionPointOutId"));
		note_number(&chart, xml_attr(node, "refConnectionPointOutId"));
	}
	return chart;
}

struct sfc_chart sfc_chart_around(const struct authoring *authoring, const struct logic_item *item)
{
	return sfc_chart_of(authoring->log, item->parent->parent, item->node->parent);
}

static void forget_wires(struct sfc_chart *chart)
{
	list_map_release(&chart->wires[SFC_BACK]);
	list_map_release(&chart->wires[SFC_ON]);
	memset(chart->wires, 0, sizeof(chart->wires));
}

void sfc_chart_release(struct sfc_chart *chart)
{
	forget_wires(chart);
	arena_release(&chart->arena);
}

/* No number looks like this, so connectors share a map with the numbers. */
static const char *connector_key(struct sfc_chart *chart, const struct xml_node *element)
{
	char *key = arena_printf(&chart->arena, ">%s", text_or(xml_attr(element, "name"), ""));

	for (char *at = key; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	return key;
}

static void remember(struct map *sources, const char *key, const struct xml_node *element)
{
	if (key && !map_get(sources, key))
		map_put(sources, key, element);
}

static void add_wire(struct sfc_chart *chart, struct xml_node *from, struct xml_node *to,
		     struct xml_node *connection)
{
	if (!from)
		return;

	struct sfc_wire *wire = arena_alloc(&chart->arena, sizeof(*wire));

	*wire = (struct sfc_wire){ { from, to },
				   connection,
				   sfc_kind_of(to) != SFC_ACTIONS &&
					   (!connection || connection->parent->parent == to) };
	list_map_add(&chart->wires[SFC_ON], (uintptr_t)from, wire);
	list_map_add(&chart->wires[SFC_BACK], (uintptr_t)to, wire);
}

/* The code inside an element has numbers of its own. */
static struct xml_node *next_within(const struct xml_node *node, const struct xml_node *element)
{
	bool is_code = xml_is(node, "inline") || xml_is(node, "body") || pou_is(node, "addData");

	return is_code ? xml_walk_past(node, element) : xml_walk(node, element);
}

static void index_wires(struct sfc_chart *chart)
{
	const char *reference = chart->is_iec ? "refConnectionPointOutId" : "refLocalId";
	SCOPED(map) sources = { 0 };

	forget_wires(chart);
	xml_each_child (element, chart->body) {
		remember(&sources, xml_attr(element, "localId"), element);
		if (sfc_kind_of(element) == SFC_CONNECTOR)
			remember(&sources, connector_key(chart, element), element);
		for (struct xml_node *node = element; node; node = next_within(node, element))
			remember(&sources, xml_attr(node, "connectionPointOutId"), element);
	}
	xml_each_child (element, chart->body) {
		if (sfc_kind_of(element) == SFC_CONTINUATION)
			add_wire(chart, map_get(&sources, connector_key(chart, element)), element,
				 NULL);
		for (struct xml_node *node = element; node; node = next_within(node, element))
			if (pou_is(node, "connection") && xml_attr(node, reference))
				add_wire(chart, map_get(&sources, xml_attr(node, reference)),
					 element, node);
	}
	chart->indexed_at = chart->log->count;
}

struct sfc_wires sfc_wires(struct sfc_chart *chart, const struct xml_node *element,
			   enum sfc_way way)
{
	if (chart->indexed_at != chart->log->count)
		index_wires(chart);

	const struct list *known = map_get_number(&chart->wires[way], (uintptr_t)element);
	struct sfc_wires wires = { .count = known ? known->count : 0 };

	wires.items = arena_alloc(&chart->arena, (wires.count + 1) * sizeof(void *));
	for (size_t i = 0; i < wires.count; i++)
		wires.items[i] = known->items[i];
	return wires;
}

struct sfc_wires sfc_flow(struct sfc_chart *chart, const struct xml_node *element, enum sfc_way way)
{
	struct sfc_wires all = sfc_wires(chart, element, way), flow = { all.items, 0 };

	for (size_t i = 0; i < all.count; i++)
		if (all.items[i]->is_flow)
			flow.items[flow.count++] = all.items[i];
	return flow;
}
