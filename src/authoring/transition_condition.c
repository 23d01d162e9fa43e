/* A transition's condition: ST in place, the name of a transition, or an expression wired to it. */
#include <strings.h>

#include "amlfs/formats/spelling.h"
#include "sfc_record.h"
#include "sfc_wiring.h"

static bool names_condition(const struct sfc_chart *chart, const char *text)
{
	for (const struct logic_item *pou = chart->owner; pou; pou = pou->parent)
		list_each (const struct logic_item, named, logic_parts(pou, "conditions"))
			if (pou_is(named->node, "transition") && strcasecmp(named->name, text) == 0)
				return true;
	return false;
}

/* Keep what stands around the expression, as in ":= expression;". */
static void replace_expression(const struct sfc_chart *chart, struct xml_node *leaf,
			       const char *text)
{
	const char *old = leaf->text;
	size_t start = strspn(old, " \t\r\n"), end = strlen(old);

	if (text_starts_with(old + start, ":="))
		start += 2 + strspn(old + start + 2, " \t\r\n");
	while (end > start && (text_is_space(old[end - 1]) || old[end - 1] == ';'))
		end--;

	SCOPED_STRING whole = xasprintf("%.*s%s%s", (int)start, old, text, old + end);

	xml_set_text(chart->log, leaf, whole);
}

/* A negation that is drawn stays if `text` is the NOT of one name. Returns what is left to store.
 */
static const char *share_negation(const struct sfc_chart *chart, struct xml_node *node,
				  const char *text)
{
	const char *was = xml_original_attr(node, "negated");
	bool stays = (text_equal(was, "true") || text_equal(was, "1")) &&
		     text_starts_with(text, "NOT ") && sfc_is_identifier(text + strlen("NOT "));

	sfc_set_flag(chart, node, "negated", stays);
	return stays ? text + strlen("NOT ") : text;
}

static int set_wired(struct sfc_chart *chart, struct xml_node *source, const char *text,
		     struct diag *why)
{
	struct xml_node *expression = xml_child(source, "expression");

	if (sfc_kind_of(source) != SFC_SOURCE || (expression && expression->first) ||
	    !text_equal(text_or(xml_attr(source, "edge"), "none"), "none"))
		return pou_refuse(why, "the condition is drawn as a network");
	if (sfc_wires(chart, source, SFC_ON).count > 1)
		return pou_refuse(why,
				  "the variable of the condition is also wired to something else");
	text = share_negation(chart, source, text);
	if (chart->is_iec)
		xml_set_attr(chart->log, source, "identifier", text);
	else
		replace_expression(chart, sfc_child(chart, source, "expression"), text);
	return 0;
}

/* As CODESYS writes every condition. */
static void add_wired(struct sfc_chart *chart, struct xml_node *condition, const char *text)
{
	struct xml_node *source = sfc_add_element(chart, SFC_SOURCE, condition->parent);
	struct xml_node *point = sfc_child(chart, condition, "connectionPointIn");

	sfc_add_child(chart, source, "connectionPointOut");
	xml_set_text(chart->log, sfc_add_child(chart, source, "expression"), text);
	xml_set_attr(chart->log, sfc_add_child(chart, point, "connection"), "refLocalId",
		     xml_attr(source, "localId"));
}

/* Leave only the child `local` in `condition`: the one that it has or once had, or a new one. */
static struct xml_node *switch_to(const struct sfc_chart *chart, struct xml_node *condition,
				  const char *local)
{
	struct xml_node *child = xml_child(condition, local);

	if (child)
		return child;
	while (condition->first)
		sfc_drop(chart, condition->first);
	child = xml_former_child(condition, local);
	if (!child)
		return sfc_add_child(chart, condition, local);
	xml_place(chart->log, child, condition, NULL);
	return child;
}

static int set_written(struct sfc_chart *chart, struct xml_node *condition, const char *text,
		       struct diag *why)
{
	const char *local = chart->is_iec ? "TextualPredicate" : "inline";
	struct xml_node *code = xml_child(condition, local);

	if (code && code->first && !sfc_code_leaf(code))
		return pou_refuse(why, "the condition is not written as plain ST");
	if (!code && !pou_child(condition, "reference") && chart->is_codesys && !chart->is_drawn) {
		add_wired(chart, condition, text);
		return 0;
	}
	if (names_condition(chart, text)) {
		xml_set_attr(chart->log,
			     switch_to(chart, condition, chart->is_iec ? "Reference" : "reference"),
			     "name", text);
		return 0;
	}
	code = switch_to(chart, condition, local);
	if (!chart->is_iec && !xml_attr(code, "name"))
		xml_set_attr(chart->log, code, "name", "");
	if (sfc_code_leaf(code))
		replace_expression(chart, sfc_code_leaf(code), text);
	else
		sfc_add_code(chart, code, text);
	return 0;
}

/* CODESYS keeps the condition again, as the transition's name. */
static void update_copy(const struct sfc_chart *chart, const struct xml_node *transition,
			const char *text)
{
	struct xml_node *copy = sfc_codesys_property(transition, CODESYS_NAME);

	if (copy && !copy->first)
		replace_expression(chart, copy, text);
}

bool transition_holds_condition(const struct xml_node *transition)
{
	const struct xml_node *condition = pou_child(transition, "condition");

	xml_each_below (node, transition)
		if (pou_is(node, "connection") && node->parent->parent != transition)
			return false;
	return condition &&
	       (xml_child(condition,
			  xml_is(transition->parent, "SFC") ? "inline" : "TextualPredicate") ||
		pou_child(condition, "reference"));
}

int transition_set_condition(struct sfc_chart *chart, struct xml_node *transition, const char *text,
			     struct diag *why)
{
	struct sfc_wires wires = transition_holds_condition(transition)
					 ? (struct sfc_wires){ 0 }
					 : sfc_wires(chart, transition, SFC_BACK);
	struct xml_node *condition = sfc_child(chart, transition, "condition"), *source = NULL;

	for (size_t i = 0; i < wires.count; i++) {
		if (wires.items[i]->is_flow)
			continue;
		if (source)
			return pou_refuse(why, "the condition is drawn as a network");
		source = wires.items[i]->end[SFC_BACK];
	}
	text = share_negation(chart, condition, text);
	update_copy(chart, transition, text);
	return source ? set_wired(chart, source, text, why)
		      : set_written(chart, condition, text, why);
}
