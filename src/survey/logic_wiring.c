/* The connections of a graphical body: each names one output. */
#include "amlfs/xml/datatype.h"
#include "survey.h"

/* PLCopen XML numbers the figures of a body, and IEC 61131-10 their outputs. */
static const struct numbering {
	const char *source, *reference;
	bool is_on_figures;
} numberings[] = {
	{ "localId", "refLocalId", true },
	{ "connectionPointOutId", "refConnectionPointOutId", false },
};

struct wiring {
	struct survey *survey;
	const struct numbering *numbering;
	const struct xml_node *body;
	struct map anywhere, by_network; /* the sources */
	struct map used;		 /* the numbers that connections name, by network */
	bool is_sound;
};

static void wiring_release(struct wiring *wiring)
{
	map_release(&wiring->anywhere);
	map_release(&wiring->by_network);
	map_release(&wiring->used);
}

static bool is_body(const struct xml_node *node)
{
	return xml_is(node, "MainBody") || xml_is(node, "Body") ||
	       xml_is(node, "PredicateContent") || xml_is(node, "SFC") || xml_is(node, "FBD") ||
	       xml_is(node, "LD");
}

/* A body within a body has numbers of its own. */
static const struct xml_node *next_in_body(const struct xml_node *node, const struct xml_node *body)
{
	return node != body && is_body(node) ? xml_walk_past(node, body) : logic_walk(node, body);
}

/* Some tools number the outputs of each network afresh. */
static uint64_t key_in_network(const struct wiring *wiring, const struct xml_node *node,
			       uint64_t number)
{
	while (node != wiring->body && !xml_is(node, "Network") && !xml_is(node, "Rung"))
		node = node->parent;
	return hash_mix((uintptr_t)node, number);
}

/* False after a finding. For PLCopen XML, its outline sees to this. */
static bool check_number(struct wiring *wiring, const struct xml_node *node, const char *attribute)
{
	const char *text = xml_attr(node, attribute);

	if (wiring->numbering->is_on_figures ||
	    datatype_accepts(datatype_find("xs:unsignedLong"), text))
		return true;
	report_habit(wiring->survey, RULE_LOGIC_SCHEMA, node,
		     "the %s is '%s'; expected a whole number from 0", attribute, text);
	wiring->is_sound = false;
	return false;
}

static void note_use(struct wiring *wiring, const struct xml_node *node)
{
	const char *text = xml_attr(node, wiring->numbering->reference);

	if (text)
		map_put_number(&wiring->used,
			       key_in_network(wiring, node, strtoull(text, NULL, 10)), node);
}

/* Some tools give all unused outputs the number 0, or those of one rail the same number. */
static bool is_spare(const struct wiring *wiring, const struct xml_node *node,
		     const struct xml_node *namesake, uint64_t number)
{
	return !wiring->numbering->is_on_figures &&
	       (number == 0 || node->parent == namesake->parent) &&
	       !map_get_number(&wiring->used, key_in_network(wiring, node, number));
}

static void add_source(struct wiring *wiring, const struct xml_node *node)
{
	const char *text = xml_attr(node, wiring->numbering->source);

	if (!text || (wiring->numbering->is_on_figures && node->parent != wiring->body) ||
	    !check_number(wiring, node, wiring->numbering->source))
		return;

	uint64_t number = strtoull(text, NULL, 10), key = key_in_network(wiring, node, number);
	const struct xml_node *first = map_get_number(&wiring->by_network, key);

	if (first && is_spare(wiring, node, first, number))
		return;
	if (first) {
		report(wiring->survey->checker, RULE_LOGIC_WIRING, node,
		       "the <%s> in line %u has the %s %s too; expected each once in a body",
		       first->name->local, xml_line(first), wiring->numbering->source, text);
		wiring->is_sound = false;
		return;
	}
	map_put_number(&wiring->by_network, key, node);
	map_put_number(&wiring->anywhere, number, node);
}

static void check_connection(struct wiring *wiring, const struct xml_node *node)
{
	const char *text = xml_attr(node, wiring->numbering->reference);

	if (!text || !check_number(wiring, node, wiring->numbering->reference) ||
	    map_get_number(&wiring->anywhere, strtoull(text, NULL, 10)))
		return;

	SCOPED_STRING cause = xasprintf("%p %s", (const void *)wiring->body, text);

	report_cause(wiring->survey->checker, RULE_LOGIC_WIRING, node, cause,
		     "the connection comes from '%s'; expected a %s of this body", text,
		     wiring->numbering->source);
	wiring->is_sound = false;
}

static void check_body(struct survey *survey, const struct xml_node *body,
		       const struct numbering *numbering)
{
	SCOPED(wiring) wiring = {
		.survey = survey, .numbering = numbering, .body = body, .is_sound = true
	};

	for (const struct xml_node *node = body; node; node = next_in_body(node, body))
		note_use(&wiring, node);
	for (const struct xml_node *node = body; node; node = next_in_body(node, body))
		add_source(&wiring, node);
	for (const struct xml_node *node = body; node; node = next_in_body(node, body))
		check_connection(&wiring, node);
	if (!wiring.is_sound)
		map_add_pointer(&survey->miswired, body);
}

void survey_wiring(struct survey *survey)
{
	const struct xml_node *root = survey->document->xml->root;

	xml_each_below (node, root)
		if (is_body(node))
			check_body(survey, node, &numberings[xml_is(root, "project") ? 0 : 1]);
}
