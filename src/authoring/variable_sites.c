/* Each text and attribute of a logic document that holds code, as a piece of ST or IL. */
#include "variable.h"

/* Under which CODESYS repeats the name of a chart's element; that of a transition is code. */
#define CODESYS_NAME "38391c6d-6d4a-42f8-8ee7-9f45e5adafa8"

struct walk {
	int (*visit)(void *context, const struct variable_site *site);
	void *context;
	struct map items;  /* by node */
	struct map blocks; /* of the diagram being walked, by localId */
};

static void variable_site_release(struct variable_site *site)
{
	buffer_release(&site->code);
	list_free_items(&site->pieces);
}

/* Note that the code from `offset` on is a piece. */
static struct variable_piece *end_piece(struct variable_site *site, struct xml_node *node,
					size_t offset)
{
	struct variable_piece *piece = xcalloc(1, sizeof(*piece));

	piece->node = node;
	piece->offset = offset;
	piece->size = site->code.size - offset;
	list_add(&site->pieces, piece);
	return piece;
}

static void add_gap(struct variable_site *site, struct xml_node *node, const struct xml_node *child)
{
	size_t offset = site->code.size;

	xml_add_text_before(&site->code, node, child);
	end_piece(site, node, offset)->is_fixed = true;
}

static void add_content(struct variable_site *site, struct xml_node *node)
{
	static const char *const breaks[] = { "br", "p", "div", "pre", "xhtml" };
	bool is_break = text_is_among(node->name->local, breaks, COUNT_OF(breaks));

	buffer_puts(&site->code, is_break ? "\n" : "");
	xml_each_child (child, node) {
		add_gap(site, node, child);
		add_content(site, child);
	}
	if (node->first) {
		add_gap(site, node, NULL);
	} else {
		size_t offset = site->code.size;

		buffer_puts(&site->code, node->text);
		end_piece(site, node, offset);
	}
	buffer_puts(&site->code, is_break ? "\n" : "");
}

static bool is_sound(const char *code, enum st_form form)
{
	SCOPED(st_text) parsed = { 0 };

	st_parse(&parsed, code, form);
	return !parsed.error;
}

static bool is_language(const struct xml_node *node, const char *language)
{
	return text_equal(pou_form_of(node), language) && !xml_child(node, language);
}

static bool is_expression(const struct xml_node *node)
{
	if (text_equal(xml_attr(node, "guid"), CODESYS_NAME)) {
		while (node && !xml_is(node, "addData"))
			node = node->parent;
		return node && xml_is(node->parent, "transition");
	}
	return pou_is(node, "expression") || pou_is(node, "CompareBlock") ||
	       pou_is(node, "ComputeBlock") || xml_is(node, "ComplexOperand") ||
	       xml_is(node, "ReferenceName") ||
	       (xml_is(node, "Value") && xml_is(node->parent, "InputAssignment")) ||
	       (xml_is(node, "variable") &&
		(xml_is(node->parent, "contact") || xml_is(node->parent, "coil")));
}

/* Whether the content of `node` is code; if so, fill `site`. */
static bool read_content(struct variable_site *site, struct xml_node *node)
{
	if (is_language(node, "ST") || pou_is(node, "STCode") || pou_is(node, "ExecuteBlock")) {
		site->form = ST_STATEMENTS;
	} else if (is_language(node, "IL")) {
		site->form = ST_INSTRUCTIONS;
	} else if (xml_is(node, "InterfaceAsPlainText")) {
		site->form = ST_DECLARATIONS;
	} else if (xml_is(node, "TypeName") && strpbrk(node->text, "[(")) {
		site->form = ST_DECLARATIONS;
		buffer_puts(&site->code, "VAR _ : ");
	} else if (xml_is(node, "Name") && xml_is(node->parent, "InputAssignment")) {
		site->form = ST_EXPRESSION;
		buffer_printf(&site->code, "%s.FB_init.", site->place->name);
	} else if (is_expression(node)) {
		site->form = ST_EXPRESSION;
	} else {
		return false;
	}
	add_content(site, node);
	if (site->form == ST_STATEMENTS && is_sound(buffer_string(&site->code), ST_EXPRESSION))
		site->form = ST_EXPRESSION;
	return true;
}

/* The block that has the pin `node`, or to whose pin it leads; or NULL. */
static const struct xml_node *block_of(const struct walk *walk, const struct xml_node *node)
{
	const char *id = xml_attr(node, "refLocalId");

	if (id)
		return map_get(&walk->blocks, id);
	node = node->parent ? node->parent->parent : NULL;
	return xml_attr(node, "typeName") ? node : NULL;
}

/* Append the path to what a value in the initial value of a variable is a member of. */
static void add_holder_path(struct buffer *out, const struct xml_node *node)
{
	const char *member = xml_attr(node, "member");

	if (!node)
		return;
	if (pou_is(node, "initialValue")) {
		const char *name = xml_attr(node->parent, "name");

		buffer_puts(
			out,
			text_or(name, text_or(xml_attr(node->parent, "instancePathAndName"), "_")));
		return;
	}
	add_holder_path(out, node->parent);
	if (member)
		buffer_printf(out, ".%s", member);
}

static bool holds_expression(const struct xml_node *node, const char *attribute)
{
	static const char *const always[] = {
		"identifier", "operand",   "operand1", "operand2",	  "instanceName",
		"duration",   "indicator", "lower",    "upper",		  "instancePathAndName",
		"length",     "single",	   "interval", "repetitionValue",
	};

	return text_is_among(attribute, always, COUNT_OF(always)) ||
	       (text_equal(attribute, "name") && pou_is(node, "reference")) ||
	       (text_equal(attribute, "value") && pou_is(node, "simpleValue"));
}

/* Whether the attribute is code; if so, fill `site`. */
static bool read_attribute(const struct walk *walk, struct variable_site *site,
			   struct xml_node *node, const char *attribute)
{
	bool is_pin =
		text_equal(attribute, "formalParameter") || text_equal(attribute, "parameterName");
	const struct xml_node *block = is_pin ? block_of(walk, node) : NULL;
	const char *instance = xml_attr(block, "instanceName");

	if (block) {
		buffer_printf(&site->code, "%s(",
			      text_is_empty(instance) ? xml_attr(block, "typeName") : instance);
	} else if (text_equal(attribute, "member")) {
		add_holder_path(&site->code, node->parent);
		buffer_putc(&site->code, '.');
	} else if (!holds_expression(node, attribute)) {
		return false;
	}

	size_t offset = site->code.size;

	buffer_puts(&site->code, xml_attr_value(attribute));
	end_piece(site, node, offset)->attribute = attribute;
	buffer_puts(&site->code, block ? " := 0)" : "");
	site->form = ST_EXPRESSION;
	return true;
}

static void index_blocks(struct walk *walk, const struct xml_node *diagram)
{
	xml_each_named (block, diagram, "block")
		if (xml_attr(block, "localId") && xml_attr(block, "typeName"))
			map_put(&walk->blocks, xml_attr(block, "localId"), block);
}

static int visit_node(struct walk *walk, const struct logic_item *place, struct xml_node *node);

/* A diagram can hold another, as an action that is drawn in place, with numbers of its own. */
static int visit_children(struct walk *walk, const struct logic_item *place,
			  const struct xml_node *node)
{
	const struct map outer = walk->blocks;
	bool is_diagram = false;
	int status = 0;

	xml_each_child (child, node)
		is_diagram |= xml_attr(child, "localId") != NULL;
	if (is_diagram) {
		walk->blocks = (struct map){ 0 };
		index_blocks(walk, node);
	}
	for (struct xml_node *child = node->first; child && !status; child = child->next)
		status = visit_node(walk, place, child);
	if (is_diagram) {
		map_release(&walk->blocks);
		walk->blocks = outer;
	}
	return status;
}

static int visit_node(struct walk *walk, const struct logic_item *place, struct xml_node *node)
{
	const struct logic_item *own = map_get_pointer(&walk->items, node);
	SCOPED(variable_site) content = { .place = own ? own : place, .node = node };

	if (pou_is(node, "documentation"))
		return 0;
	xml_each_attr (attribute, node->attrs) {
		SCOPED(variable_site) site = { .place = content.place, .node = node };
		int status = read_attribute(walk, &site, node, attribute)
				     ? walk->visit(walk->context, &site)
				     : 0;

		if (status)
			return status;
	}
	if (read_content(&content, node))
		return walk->visit(walk->context, &content);
	return visit_children(walk, content.place, node);
}

static void index_items(struct map *items, const struct logic_item *item)
{
	if (item->node && item->shape != LOGIC_TEXT)
		map_put_pointer(items, item->node, item);
	list_each (const struct logic_item, child, &item->children)
		index_items(items, child);
}

int variable_each_site(const struct logic_item *top,
		       int (*visit)(void *context, const struct variable_site *site), void *context)
{
	struct walk walk = { .visit = visit, .context = context };

	index_items(&walk.items, top);

	int status = visit_node(&walk, top, top->node);

	map_release(&walk.items);
	return status;
}
