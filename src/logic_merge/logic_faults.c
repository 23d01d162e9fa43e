/* What can be wrong with a logic document that is made of two sound ones. */
#include <ctype.h>

#include "amlfs/logic/literal.h"
#include "amlfs/logic/times.h"
#include "logic.h"

struct inspection {
	struct logic_merger *merger;
	struct edition *edition;
	struct arena *arena;
};

static void add_fault(const struct inspection *inspection, struct logic_fault fault)
{
	struct edition *edition = inspection->edition;

	fault.key = logic_lower(inspection->arena,
				arena_printf(inspection->arena, "%s %s", fault.path, fault.reason));
	if (map_get(&edition->faults, fault.key))
		return;

	struct logic_fault *kept = arena_alloc(inspection->arena, sizeof(*kept));

	*kept = fault;
	map_put(&edition->faults, kept->key, kept);
	list_add(&edition->fault_order, kept);
}

/* Half of a change to the wiring is of no use, so the fault is that of the whole diagram. */
static void add_wiring_fault(const struct inspection *inspection, const struct xml_node *diagram,
			     const char *what, const char *value)
{
	add_fault(inspection,
		  (struct logic_fault){
			  .path = edition_path(inspection->edition, diagram->parent),
			  .reason = arena_printf(inspection->arena, "%s %s", what, value),
			  .node = diagram });
}

/* In a chart, only a divergence leads to more than one element. */
static bool has_one_follower(const struct xml_node *source, const struct xml_node *connection)
{
	static const char *const names[] = { "step", "transition", "IMLStep", "IMLTransition",
					     "SfcObject" };
	const struct xml_node *owner =
		xml_is(source, "ConnectionPointOut") ? source->parent : source;

	return text_is_among(owner->name->local, names, COUNT_OF(names)) &&
	       !xml_is(connection->parent->parent, "actionBlock");
}

static void check_unique(const struct inspection *inspection, const struct xml_node *diagram,
			 struct map *seen, const char *value, const struct xml_node *node,
			 const char *what)
{
	if (value && map_get(seen, value))
		add_wiring_fault(inspection, diagram, what, value);
	if (value)
		map_put(seen, value, node);
}

static void check_diagram(const struct inspection *inspection, const struct xml_node *diagram)
{
	SCOPED(map) numbers = { 0 };
	SCOPED(map) orders = { 0 };
	SCOPED(map) followed = { 0 };

	for (const struct xml_node *node = diagram; node; node = diagram_walk(node, diagram)) {
		const char *order = xml_attr(node, "executionOrderId");

		check_unique(inspection, diagram, &numbers, logic_own_number(node), node,
			     "two elements with the number");
		check_unique(inspection, diagram, &orders, text_equal(order, "0") ? NULL : order,
			     node, "two elements with the executionOrderId");
	}
	for (const struct xml_node *node = diagram; node; node = diagram_walk(node, diagram)) {
		const char *number = logic_used_number(node);
		const struct xml_node *source = number ? map_get(&numbers, number) : NULL;

		if (number && !source)
			add_wiring_fault(inspection, diagram, "a connection to the removed element",
					 number);
		else if (source && has_one_follower(source, node))
			check_unique(inspection, diagram, &followed, number, node,
				     "two elements that follow the element");
	}
}

static void check_ids(const struct inspection *inspection, const struct xml_node *root)
{
	SCOPED(map) ids = { 0 };

	xml_each_below (node, root) {
		const char *id = text_or(xml_attr(node, "uuid"), xml_attr(node, "globalId"));

		if (text_is_empty(id))
			continue;
		if (map_get(&ids, id))
			add_fault(inspection,
				  (struct logic_fault){
					  .path = edition_path(inspection->edition, root),
					  .reason = arena_printf(inspection->arena,
								 "two elements with the ID %s", id),
					  .node = node,
					  .rival = map_get(&ids, id) });
		map_put(&ids, id, node);
	}
}

static bool is_declaration(const struct logic_item *item)
{
	return item->node && logic_name(item->node);
}

static void check_namesakes(const struct inspection *inspection, const struct logic_item *folder)
{
	SCOPED(map) names = { 0 };

	list_each (const struct logic_item, item, &folder->children) {
		if (!is_declaration(item))
			continue;

		const char *name = logic_lower(inspection->arena, item->name);
		const struct xml_node *rival = map_get(&names, name);

		if (rival)
			add_fault(inspection,
				  (struct logic_fault){
					  .path = edition_path(inspection->edition, rival),
					  .reason = "two items of this name",
					  .node = item->node,
					  .rival = rival });
		else
			map_put(&names, name, item->node);
	}
}

static const char *name_key(const struct inspection *inspection, const struct logic_item *scope,
			    const char *name, size_t size)
{
	return logic_lower(inspection->arena,
			   arena_printf(inspection->arena, "%s/%.*s",
					edition_path(inspection->edition, scope->node), (int)size,
					name));
}

/* The names that `folder` and its groups declare. */
static void add_names(const struct inspection *inspection, const struct logic_item *scope,
		      const struct logic_item *folder, struct map *names)
{
	list_each (const struct logic_item, item, &folder->children) {
		if (!item->node)
			add_names(inspection, scope, item, names);
		else if (is_declaration(item))
			map_put(names, name_key(inspection, scope, item->name, strlen(item->name)),
				names);
		if (item->node && xml_attr(item->node, "uuid"))
			map_put(names,
				name_key(inspection, scope, xml_attr(item->node, "uuid"),
					 strlen(xml_attr(item->node, "uuid"))),
				names);
	}
}

/* A model or the document, with the names that it has. */
struct scope {
	const struct inspection *inspection;
	const struct logic_item *item;
	struct map names;
};

static void check_use(const struct scope *scope, const struct xml_node *user, const char *name,
		      size_t size)
{
	const struct inspection *inspection = scope->inspection;
	const char *key = name_key(inspection, scope->item, name, size);

	if (!map_get(&inspection->merger->declared, key) || map_get(&scope->names, key))
		return;
	name = arena_copy(inspection->arena, name, size);
	add_fault(inspection, (struct logic_fault){
				      .path = edition_path(inspection->edition, scope->item->node),
				      .reason = arena_printf(
					      inspection->arena,
					      "a use of '%s', which is removed or renamed", name),
				      .node = user,
				      .missing = name });
}

/* The size of the comment or string at `text`, or 0. */
static size_t skipped_size(const char *text)
{
	static const char *const pairs[][2] = {
		{ "(*", "*)" }, { "//", "\n" }, { "/*", "*/" }, { "'", "'" }
	};

	for (size_t i = 0; i < COUNT_OF(pairs); i++) {
		if (!text_starts_with(text, pairs[i][0]))
			continue;

		const char *end = strstr(text + strlen(pairs[i][0]), pairs[i][1]);

		return end ? (size_t)(end - text) + strlen(pairs[i][1]) : strlen(text);
	}
	return 0;
}

static void check_words(const struct scope *scope, const struct xml_node *user, const char *text)
{
	for (const char *at = text; *at;) {
		size_t size = 0;

		while (isalnum((unsigned char)at[size]) || at[size] == '_' || at[size] & 0x80)
			size++;
		if (size && (at == text || at[-1] != '.'))
			check_use(scope, user, at, size);
		if (!size)
			size = skipped_size(at);
		at += size ? size : 1;
	}
}

static void check_uses(const struct scope *scope)
{
	static const char *const naming[] = { "typeName",   "instanceName", "targetName", "operand",
					      "identifier", "source",	    "destination" };
	const struct xml_node *top = scope->item->node;

	for (const struct xml_node *node = top; node;) {
		if (xml_is(node, "documentation") || xml_is(node, "Documentation") ||
		    xml_is(node, "comment")) {
			node = xml_walk_past(node, top);
			continue;
		}
		check_words(scope, node, node->text);
		xml_each_attr (name, node->attrs) {
			const char *value = xml_attr_value(name);

			if (text_is_among(name, naming, COUNT_OF(naming)) ||
			    (text_equal(name, "name") && !logic_name(node)))
				check_words(scope, node, value);
			else if (text_starts_with(name, "ref"))
				check_use(scope, node, value, strlen(value));
		}
		node = xml_walk(node, top);
	}
}

static bool is_scope(const struct logic_item *item)
{
	return item->shape == LOGIC_FOLDER && item->node;
}

/* What a mount would refuse in a record: times out of order, or a value of another type. */
static int check_values(const struct logic_item *item, struct diag *why)
{
	if (!item->node)
		return 0;
	if (logic_value(item, "initial") && logic_value(item, "type"))
		return literal_check(literal_type_of(item), logic_value(item, "initial"), why);
	return xml_is(item->node, "IMLStep") ? logic_time_check_order(item->node, why) : 0;
}

static void check_item(const struct inspection *inspection, const struct logic_item *item)
{
	struct diag why;

	if (check_values(item, &why))
		add_fault(inspection, (struct logic_fault){
					      .path = edition_path(inspection->edition, item->node),
					      .reason = arena_printf(inspection->arena,
								     "this fault: %s", why.text),
					      .node = item->node });
	if (is_scope(item)) {
		struct scope scope = { .inspection = inspection, .item = item };

		add_names(inspection, item, item, &scope.names);
		check_uses(&scope);
		map_release(&scope.names);
	}
	check_namesakes(inspection, item);
	list_each (const struct logic_item, child, &item->children)
		check_item(inspection, child);
}

static void note_declared(const struct inspection *inspection, const struct logic_item *item)
{
	if (is_scope(item))
		add_names(inspection, item, item, &inspection->merger->declared);
	list_each (const struct logic_item, child, &item->children)
		note_declared(inspection, child);
}

void logic_note_declared(struct logic_merger *merger, struct edition *edition)
{
	note_declared(&(struct inspection){ merger, edition, &merger->arena },
		      logic_top(edition->model));
}

void logic_find_faults(struct logic_merger *merger, struct edition *edition)
{
	const struct inspection inspection = { merger, edition, &merger->arena };

	xml_each_below (node, edition->xml->root)
		if (logic_is_diagram(node))
			check_diagram(&inspection, node);
	check_item(&inspection, logic_top(edition->model));
	check_ids(&inspection, edition->xml->root);
}
