/* The `action` lines of a step: a qualifier, a time if that needs one, and a name or ST. */
#include <strings.h>

#include "amlfs/formats/spelling.h"
#include "amlfs/logic/literal.h"
#include "amlfs/st/parse.h"
#include "sfc_layout.h"
#include "sfc_record.h"
#include "sfc_wiring.h"

struct action {
	const char *line, *qualifier, *time, *what;
	struct xml_node *node;	/* in an action block, or the property of a CODESYS step */
	struct action *partner; /* the old one for a new one, and the reverse */
};

/* The entry, main and exit action, in the order in which a record shows them. */
static const char *const codesys_slots[] = { "a6b08bd8-b696-47e3-9cbf-7408b61c9ff8",
					     "700a583f-b4d4-43e4-8c14-629c7cd3bec8",
					     "a2621e18-7de3-4ea6-ae6d-89e9e0b7befd" };

static bool is_slot(const struct action *action)
{
	return xml_is(action->node, "attribute");
}

static bool is_action(const struct xml_node *node)
{
	return xml_is(node, "action") || xml_is(node, "ActionBlock");
}

static const char *known_qualifier(const char *word, bool *is_timed)
{
	static const char *const qualifiers[] = { "N", "R", "S",  "P",	"P0", "P1",
						  "L", "D", "SD", "DS", "SL", "DL" };

	for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
		if (strcasecmp(word, qualifiers[i]) == 0) {
			*is_timed = strpbrk(qualifiers[i], "LD") != NULL;
			return qualifiers[i];
		}
	return NULL;
}

static const char *take_word(struct arena *arena, const char **text)
{
	size_t size = strcspn(*text, " \t\n");
	const char *word = arena_copy(arena, *text, size);

	*text += size + strspn(*text + size, " \t\n");
	return word;
}

static void split_lines(struct arena *arena, const struct list *fields, struct list *actions)
{
	list_each (const struct logic_field, field, fields) {
		if (!text_equal(field->key, "action") || text_is_empty(field->value))
			continue;

		struct action *action = arena_alloc(arena, sizeof(*action));
		bool is_timed = false;

		action->line = action->what = field->value;
		action->qualifier = known_qualifier(take_word(arena, &action->what), &is_timed);
		if (is_timed || !strncasecmp(action->what, "T#", 2))
			action->time = take_word(arena, &action->what);
		list_add(actions, action);
	}
}

/* One name, or a path such as Valve.Open. */
static bool is_name(const char *text)
{
	return *text && !text_is_digit(*text) && !strpbrk(text, " \t\n;:=()#'\"+*/<>");
}

static int check(const struct action *action, struct diag *why)
{
	SCOPED(st_text) code = { 0 };

	if (!action->qualifier)
		return sfc_invalid(why,
				   "the action '%s' does not start with a qualifier: "
				   "N, R, S, P, P0, P1, L, D, SD, DS, SL or DL",
				   action->line);
	if (!*action->what)
		return sfc_invalid(why, "the action '%s' lacks %s", action->line,
				   action->time ? "a time or a name" : "a name");
	if (action->time && !strpbrk(action->qualifier, "LD"))
		return sfc_invalid(why, "the qualifier %s takes no time", action->qualifier);
	if (action->time && !is_name(action->time) && literal_check("TIME", action->time, why))
		return sfc_invalid(why, "'%s' is not a time such as T#5s", action->time);
	if (is_name(action->what) ||
	    (action->partner && text_equal(action->what, action->partner->what)))
		return 0;
	st_parse(&code, action->what, ST_STATEMENTS);
	if (code.error && !code.is_uncertain)
		return sfc_invalid(why, "the action '%s' is neither a name nor ST: %s",
				   action->what, code.error);
	return 0;
}

static void find_nodes(struct sfc_chart *chart, const struct xml_node *step, struct list *blocks,
		       struct list *nodes)
{
	struct sfc_wires wires = sfc_wires(chart, step, SFC_ON);

	for (size_t i = 0; i < COUNT_OF(codesys_slots); i++) {
		const struct xml_node *slot = sfc_codesys_property(step, codesys_slots[i]);

		if (slot && *slot->text)
			list_add(nodes, slot);
	}
	for (size_t i = 0; i < wires.count; i++)
		if (sfc_kind_of(wires.items[i]->end[SFC_ON]) == SFC_ACTIONS)
			list_add(blocks, wires.items[i]->end[SFC_ON]);
	list_each (const struct xml_node, block, blocks)
		xml_each_child (node, block)
			if (is_action(node))
				list_add(nodes, node);
}

enum likeness {
	SAME_LINE,
	SAME_NAME,
	ANY
};

static bool may_become(const struct action *old, const struct action *new, enum likeness likeness)
{
	if (likeness == SAME_LINE)
		return text_equal(old->line, new->line);
	if (is_slot(old) && (!text_equal(old->qualifier, new->qualifier) || !is_name(new->what)))
		return false;
	return likeness == ANY ? is_name(old->what) == is_name(new->what) &&
					 !(is_name(old->what) && xml_child(old->node, "inline"))
			       : text_equal(old->what, new->what);
}

/* An action that is kept or changed keeps its element, with all that no line shows. */
static void pair(const struct list *olds, const struct list *news)
{
	for (enum likeness likeness = SAME_LINE; likeness <= ANY; likeness++)
		list_each (struct action, new, news)
			list_each (struct action, old, olds) {
				if (new->partner)
					break;
				if (old->partner || !may_become(old, new, likeness))
					continue;
				old->partner = new;
				new->partner = old;
				new->node = old->node;
			}
}

static bool names_action(const struct sfc_chart *chart, const char *name)
{
	for (const struct logic_item *pou = chart->owner; pou; pou = pou->parent)
		list_each (const struct logic_item, action, logic_parts(pou, "actions"))
			if (strcasecmp(action->name, name) == 0)
				return true;
	return false;
}

static int set_what(const struct sfc_chart *chart, const struct action *action, struct diag *why)
{
	struct xml_node *node = action->node, *code = xml_child(node, "inline");

	if (is_slot(action)) {
		xml_set_text(chart->log, node, action->what);
	} else if (chart->is_iec) {
		bool is_named = names_action(chart, action->what);

		if (!is_name(action->what))
			return sfc_invalid(why, "in this format an action is a name, and not '%s'",
					   action->what);
		sfc_drop(chart, xml_child(node, is_named ? "ComplexOperand" : "ReferenceName"));
		xml_set_text(chart->log,
			     sfc_child(chart, node, is_named ? "ReferenceName" : "ComplexOperand"),
			     action->what);
	} else if (is_name(action->what)) {
		xml_set_attr(chart->log, sfc_child(chart, node, "reference"), "name", action->what);
	} else if (!code) {
		sfc_add_code(chart, sfc_add_child(chart, node, "inline"), action->what);
	} else if (sfc_code_leaf(code) && !xml_child(node, "reference")) {
		xml_set_text(chart->log, sfc_code_leaf(code), action->what);
	} else {
		return pou_refuse(why, "the action is not written as plain ST");
	}
	return 0;
}

static int store(const struct sfc_chart *chart, const struct action *action, struct diag *why)
{
	const struct action *old = action->partner;
	bool is_new_kind = !old || !text_equal(old->qualifier, action->qualifier);

	if (is_new_kind || !text_equal(old->time, action->time)) {
		struct xml_node *node = chart->is_iec
						? sfc_child(chart, action->node, "actionQualifier")
						: action->node;
		const char *duration = xml_original_attr(node, "duration");
		bool is_implied = xml_is_parsed(node) && text_equal(action->qualifier, "N") &&
				  !xml_original_attr(node, "qualifier");

		xml_set_attr(chart->log, node, "qualifier", is_implied ? NULL : action->qualifier);
		xml_set_attr(chart->log, node, "duration",
			     text_or(action->time, text_is_empty(duration) ? duration : NULL));
	}
	return old && text_equal(old->what, action->what) ? 0 : set_what(chart, action, why);
}

static struct xml_node *add_action(struct sfc_chart *chart, struct xml_node *step,
				   struct list *blocks)
{
	if (!blocks->count) {
		struct xml_node *block = sfc_add_element(chart, SFC_ACTIONS, step->next);

		sfc_draw_actions(chart, block, step, 1);
		sfc_connect(chart, step, block);
		list_add(blocks, block);
	} else {
		sfc_draw_actions(chart, blocks->items[blocks->count - 1], step, 1);
	}

	struct xml_node *node = sfc_add_child(chart, blocks->items[blocks->count - 1],
					      chart->is_iec ? "ActionBlock" : "action");

	/* Before version 2.0, an action had neither a number nor a position. */
	if (!chart->is_iec && !text_ends_with(node->name->uri, "tc6.xsd")) {
		struct xml_node *position = sfc_add_child(chart, node, "relPosition");

		sfc_number(chart, node, "localId");
		xml_set_attr(chart->log, position, "x", "0");
		xml_set_attr(chart->log, position, "y", "0");
	}
	return node;
}

/* Put the actions of each block into the order of their lines. */
static void arrange(const struct sfc_chart *chart, const struct list *actions)
{
	SCOPED(map) latest = { 0 };

	list_each (const struct action, action, actions) {
		struct xml_node *block = action->node->parent;
		struct xml_node *place = map_get_pointer(&latest, block);

		if (is_slot(action))
			continue;
		place = place ? place->next : block->first;
		while (place && !is_action(place))
			place = place->next;
		if (place != action->node)
			xml_place(chart->log, action->node, block, place);
		map_put_pointer(&latest, block, action->node);
	}
}

static void remove_action(struct sfc_chart *chart, const struct xml_node *step,
			  const struct action *action)
{
	struct xml_node *block = action->node->parent;

	sfc_drop(chart, action->node);
	if (is_slot(action))
		return;
	if (xml_child(block, action->node->name->local))
		sfc_draw_actions(chart, block, step, -1);
	else
		sfc_remove(chart, block);
}

static bool is_same_list(const struct list *olds, const struct list *news)
{
	bool is_same = olds->count == news->count;

	for (size_t i = 0; i < olds->count && is_same; i++)
		is_same = may_become(olds->items[i], news->items[i], SAME_LINE);
	return is_same;
}

int sfc_set_actions(struct sfc_chart *chart, struct xml_node *node, const struct logic_item *step,
		    const struct list *fields, struct diag *why)
{
	SCOPED(list) olds = { 0 };
	SCOPED(list) news = { 0 };
	SCOPED(list) blocks = { 0 };
	SCOPED(list) nodes = { 0 };

	if (step)
		split_lines(&chart->arena, &step->fields, &olds);
	split_lines(&chart->arena, fields, &news);
	if (is_same_list(&olds, &news))
		return 0;
	find_nodes(chart, node, &blocks, &nodes);
	if (nodes.count != olds.count || xml_is(node, "macroStep"))
		return pou_refuse(why,
				  "the actions of this step are not in an action block of its own");
	for (size_t i = 0; i < olds.count; i++)
		((struct action *)olds.items[i])->node = nodes.items[i];
	pair(&olds, &news);
	list_each (struct action, action, &news) {
		if (action->partner && text_equal(action->partner->line, action->line))
			continue;
		if (check(action, why))
			return -why->code;
		if (!action->node)
			action->node = add_action(chart, node, &blocks);
		if (store(chart, action, why))
			return -why->code;
	}
	list_each (const struct action, old, &olds)
		if (!old->partner)
			remove_action(chart, node, old);
	arrange(chart, &news);
	return 0;
}
