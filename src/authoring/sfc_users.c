/* What names a step from outside its wiring: code, as in Fill.T, and refURIs. */
#include "amlfs/formats/spelling.h"
#include "amlfs/logic/uses.h"
#include "model_references.h"
#include "sfc_record.h"
#include "variable.h"

struct search {
	struct xml_log *log;
	const struct logic_item *step;
	const char *name; /* the new one; NULL if any use is a fault */
	struct logic_names *names;
	struct map items; /* by node */
};

static void index_items(struct map *items, const struct logic_item *item)
{
	if (item->node && !map_get_pointer(items, item->node))
		map_put_pointer(items, item->node, item);
	list_each (const struct logic_item, child, &item->children)
		index_items(items, child);
}

static const struct logic_item *place_of(const struct search *search, const struct xml_node *node)
{
	while (node->parent && !map_get_pointer(&search->items, node))
		node = node->parent;
	return map_get_pointer(&search->items, node);
}

static int by_offset(const void *a, const void *b)
{
	const struct st_name *first = a, *second = b;

	return (first->offset > second->offset) - (first->offset < second->offset);
}

static void find_mentions(const struct search *search, const struct logic_item *place,
			  const struct st_use *use, struct list *mentions)
{
	SCOPED(list) meanings = { 0 };
	const struct st_name *name = use->path;

	logic_resolve(search->names, place, use, &meanings);
	for (size_t i = 0; name && i < meanings.count; name = name->next, i++) {
		const struct logic_item *meaning = meanings.items[i];

		/* CODESYS also calls the step _Fill. */
		if (!meaning && i == 0 && name->text[0] == '_')
			meaning = logic_lookup(search->names, place, name->text + 1);
		if (meaning == search->step)
			list_add(mentions, name);
	}
}

/* Whether `text` names the step. If so, `renamed` gets it with the new name. */
static bool rewrite(const struct search *search, const struct xml_node *node, const char *text,
		    enum st_form form, struct buffer *renamed)
{
	SCOPED(st_text) code = { 0 };
	SCOPED(list) mentions = { 0 };
	size_t done = 0;

	if (!text || !strcasestr(text, search->step->name))
		return false;
	st_parse(&code, text, form);
	list_each (const struct st_use, use, &code.uses)
		find_mentions(search, place_of(search, node), use, &mentions);
	list_sort(&mentions, by_offset);
	list_each (const struct st_name, name, &mentions) {
		size_t end = name->offset + name->size;

		if (end <= done)
			continue;
		buffer_add(renamed, text + done, end - strlen(search->step->name) - done);
		buffer_puts(renamed, text_or(search->name, ""));
		done = end;
	}
	buffer_puts(renamed, text + done);
	return mentions.count > 0;
}

/* Whether the text of `node` is code, and of which form. */
static bool holds_code(const struct xml_node *node, enum st_form *form)
{
	static const char *const operands[] = { "expression", "variable", "ComplexOperand" };

	*form = ST_EXPRESSION;
	if (text_is_among(node->name->local, operands, COUNT_OF(operands)))
		return true;
	if (xml_is(node, "attribute")) {
		const struct xml_node *element = node;

		while (element && !xml_is(element, "transition"))
			element = element->parent;
		return sfc_codesys_property(element, CODESYS_NAME) == node;
	}
	while (node && !xml_is(node, "ST") && !xml_is(node, "IL"))
		node = node->parent;
	*form = xml_is(node, "IL") ? ST_INSTRUCTIONS : ST_STATEMENTS;
	return node != NULL;
}

static int refuse_use(const struct search *search, const struct xml_node *node, struct diag *why)
{
	SCOPED(buffer) path = { 0 };
	SCOPED(list) places = { 0 };

	for (const struct logic_item *at = place_of(search, node); at->parent; at = at->parent)
		list_add(&places, at->name);
	for (size_t i = places.count; i > 0; i--)
		buffer_printf(&path, "%s%s", (const char *)places.items[i - 1], i > 1 ? "/" : "");
	return refuse(why, EBUSY, "logic-wiring", "the step '%s' is used by '%s'%s",
		      search->step->name, buffer_string(&path),
		      search->name ? ", whose text is laid out with XHTML markup" : "");
}

static int visit(const struct search *search, struct xml_node *node, struct diag *why)
{
	static const char *const operands[] = { "identifier", "operand", "duration" };
	SCOPED(buffer) own = { 0 };
	SCOPED(buffer) renamed = { 0 };
	enum st_form form;

	for (size_t i = 0; i < COUNT_OF(operands); i++) {
		SCOPED(buffer) value = { 0 };

		if (!rewrite(search, node, xml_attr(node, operands[i]), ST_EXPRESSION, &value))
			continue;
		if (!search->name)
			return refuse_use(search, node, why);
		xml_set_attr(search->log, node, operands[i], buffer_string(&value));
	}
	if (!holds_code(node, &form))
		return 0;
	if (node->first)
		xml_add_own_text(&own, node);
	if (!rewrite(search, node, node->first ? buffer_string(&own) : node->text, form, &renamed))
		return 0;
	if (!search->name || node->first)
		return refuse_use(search, node, why);
	xml_set_text(search->log, node, buffer_string(&renamed));
	return 0;
}

static int visit_code(const struct authoring *authoring, const struct logic_item *step,
		      const char *name, struct diag *why)
{
	const struct logic_item *top = logic_top(authoring->model);
	struct search search = { authoring->log, step, name, logic_names_new(top), { 0 } };
	int status = 0;

	index_items(&search.items, top);
	for (struct xml_node *node = top->node; node && !status; node = xml_walk(node, top->node))
		status = visit(&search, node, why);
	map_release(&search.items);
	logic_names_free(search.names);
	return status;
}

int sfc_check_unused(const struct authoring *authoring, const struct logic_item *step,
		     struct diag *why)
{
	int status = references_check_kept(authoring, why);

	return status ? status : visit_code(authoring, step, NULL, why);
}

int sfc_rename_in_users(const struct authoring *authoring, const struct logic_item *step,
			const char *name, struct diag *why)
{
	int status = references_follow_name(authoring, step, name, why);

	return status ? status : visit_code(authoring, step, name, why);
}
