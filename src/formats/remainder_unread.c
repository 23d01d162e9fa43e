/*
 * The elements that no reader has used. Used are the element of an item, those around it, the
 * figures of a drawing, and the details that readers make fields of. Whatever else says something
 * is unread, so an element that amlfs has never heard of needs no rule.
 */
#include <ctype.h>
#include <inttypes.h>

#include "amlfs/base/list_map.h"
#include "amlfs/logic/builder.h"
#include "diagram.h"
#include "pou.h"
#include "remainder.h"

struct search {
	struct map items;  /* by node */
	struct map used;   /* the elements of items and figures, and those around them */
	struct map words;  /* those that a model shows, by word_key(); and the model, once listed */
	struct map unread; /* a list of elements for each model */
};

enum place {
	OUTSIDE_DRAWING,
	IN_DRAWING,
	IN_FIGURE,
	IN_VENDOR_DATA
};

/* What readers take from the elements around an item, or follow between figures. */
static const char *const details[] = {
	"Address",
	"arrayValue",
	"array",
	"Association",
	"baseType",
	"body",
	"BodyContent",
	"Condition",
	"Connection",
	"ConnectionPointIn",
	"ConnectionPointOut",
	"derived",
	"dimension",
	"DimensionSpec",
	"Document",
	"enum",
	"Enumerator",
	"Extends",
	"Identification",
	"IMLSimultaneousConvergence",
	"IMLSimultaneousDivergence",
	"Implements",
	"IndexRange",
	"Inheritance",
	"initialValue",
	"InstantlyDefinedType",
	"interface",
	"MainBody",
	"Member",
	"Network",
	"Parameter",
	"Parameters",
	"pointer",
	"PredicateContent",
	"range",
	"ReferenceTo",
	"ResultType",
	"returnType",
	"rightPowerRail",
	"Rung",
	"simpleValue",
	"Status",
	"string",
	"struct",
	"structValue",
	"subrangeSigned",
	"subrangeUnsigned",
	"TextualPredicate",
	"TimeInformation",
	"Tool",
	"type",
	"TypeName",
	"UserDefinedTypeSpec",
	"UsingDirective",
	"value",
	"values",
	"variable",
	"VariableLength",
	"VersionInfo",
	"wstring",
};

static void search_release(struct search *search)
{
	map_release(&search->items);
	map_release(&search->used);
	map_release(&search->words);
	list_map_release(&search->unread);
}

static bool is_detail(const struct xml_node *node)
{
	for (size_t i = 0; i < COUNT_OF(details); i++)
		if (pou_is(node, details[i]))
			return true;
	return text_ends_with(node->name->local, "Vars") ||
	       text_equal(pou_form_of(node), "RightPowerRail");
}

static void use(struct search *search, const struct xml_node *node)
{
	for (; node && !map_get_pointer(&search->used, node); node = node->parent)
		map_put_pointer(&search->used, node, node);
}

static void use_items(struct search *search, const struct logic_item *item)
{
	use(search, item->node);
	list_each (const struct logic_item, child, &item->children)
		use_items(search, child);
}

static bool is_letter(char c)
{
	return isalnum((unsigned char)c) || (unsigned char)c >= 0x80;
}

/* The key of the next word of `*text` within `model`, or 0 at the end. */
static uint64_t word_key(const struct logic_item *model, const char **text)
{
	while (**text && !is_letter(**text))
		++*text;

	const char *start = *text;

	while (is_letter(**text))
		++*text;
	return *start ? hash_mix((uintptr_t)model, hash_bytes(start, (size_t)(*text - start))) : 0;
}

static void add_words(struct search *search, const struct logic_item *model, const char *text)
{
	for (uint64_t key; (key = word_key(model, &text));)
		map_put_number(&search->words, key, model);
}

static void list_words(struct search *search, const struct logic_item *model,
		       const struct logic_item *item)
{
	add_words(search, model, item->name);
	add_words(search, model, text_or(item->text, ""));
	list_each (const struct logic_field, field, &item->fields)
		add_words(search, model, field->value);
	list_each (const struct logic_item, child, &item->children)
		list_words(search, model, child);
}

/* A drawing's texts are laid out anew, so only their words can be looked for. */
static bool is_shown(struct search *search, const struct logic_item *model, const char *text)
{
	if (!map_get_pointer(&search->words, model)) {
		map_put_pointer(&search->words, model, model);
		list_words(search, model, model);
	}
	for (uint64_t key; (key = word_key(model, &text));)
		if (!map_get_number(&search->words, key))
			return false;
	return true;
}

static bool says_something(const struct xml_node *top)
{
	xml_each_below (node, top)
		if (xml_count_attrs(node) || xml_has_own_text(node))
			return true;
	return false;
}

static bool is_wired(const struct xml_node *figure)
{
	xml_each_below (node, figure)
		if (pou_is(node, "connectionPointIn") || pou_is(node, "connectionPointOut"))
			return true;
	return false;
}

/* A vendor's own language stands in the addData of a body, beside a text that is left empty. */
static bool is_foreign_code(const struct xml_node *data)
{
	const struct xml_node *body = data->parent->parent;

	return xml_is(body, "body") && data->first && says_something(data->first) &&
	       !text_equal(xml_attr(data, "handleUnknown"), "discard") && !pou_code_of(body).node;
}

static bool is_vendor_data(const struct xml_node *node)
{
	return pou_is(node, "addData") || (xml_is(node, "vendorElement") && !is_wired(node));
}

static void visit(struct search *search, const struct logic_item *model,
		  const struct xml_node *node, enum place place);

static void visit_children(struct search *search, const struct logic_item *model,
			   const struct xml_node *node, enum place place)
{
	xml_each_child (child, node)
		visit(search, model, child, place);
}

static void visit_drawing(struct search *search, const struct logic_item *model,
			  const struct xml_node *node)
{
	SCOPED(diagram) diagram = { 0 };

	diagram_read(&diagram, node);
	list_each (const struct figure, figure, &diagram.figures) {
		use(search, figure->node);
		if (figure->node)
			visit_children(search, model, figure->node, IN_FIGURE);
	}
	for (const struct xml_node *part = node->first; part;) {
		bool holds_figures = xml_is(part, "Network") || xml_is(part, "Rung");

		if (!holds_figures && !map_get_pointer(&search->used, part))
			visit(search, model, part, IN_DRAWING);
		part = holds_figures ? xml_walk(part, node) : xml_walk_past(part, node);
	}
}

static bool holds_items(const struct search *search, const struct xml_node *node)
{
	xml_each_child (child, node)
		if (map_get_pointer(&search->items, child))
			return true;
	return false;
}

static bool is_text(const struct xml_node *node)
{
	return pou_is(node, "documentation") || pou_is(node, "content") || xml_has_own_text(node);
}

/* Source text, whether or not its language is known. */
static bool is_code(const struct xml_node *node)
{
	return pou_code_of(node).node == node ||
	       (xml_has_own_text(node) &&
		(pou_is(node, "body") || xml_is(node, "MainBody") || xml_is(node, "BodyContent")));
}

static bool is_unread(struct search *search, const struct logic_item *model,
		      const struct xml_node *node, enum place place)
{
	if (place == IN_VENDOR_DATA)
		return xml_is(node, "data") && is_foreign_code(node);
	if (place == OUTSIDE_DRAWING ? is_code(node) : is_text(node)) {
		SCOPED_STRING text = pou_text_of(node);

		return !is_shown(search, model, text);
	}
	return place != IN_FIGURE && !is_detail(node) && says_something(node);
}

static void visit(struct search *search, const struct logic_item *model,
		  const struct xml_node *node, enum place place)
{
	const struct logic_item *item = map_get_pointer(&search->items, node);
	struct pou_code code =
		place == IN_VENDOR_DATA && !item ? (struct pou_code){ 0 } : pou_code_of(node);

	if (remainder_is_header_or_layout(node) || xml_is(node, "MathML") ||
	    (place == OUTSIDE_DRAWING && pou_is(node, "documentation")))
		return;
	if (item && item->shape == LOGIC_FOLDER && item->parent && !item->parent->parent)
		model = item;
	if (code.node == node && !code.is_text)
		visit_drawing(search, model, node);
	else if (item && item->shape == LOGIC_TEXT && !holds_items(search, node))
		return;
	else if (item)
		visit_children(search, model, node, place == IN_FIGURE ? place : OUTSIDE_DRAWING);
	else if (is_vendor_data(node))
		visit_children(search, model, node, IN_VENDOR_DATA);
	else if (!map_get_pointer(&search->used, node) && is_unread(search, model, node, place))
		list_map_add(&search->unread, (uintptr_t)model,
			     place == IN_VENDOR_DATA ? node->first : node);
	else if (place == OUTSIDE_DRAWING ? !is_code(node) : !is_text(node))
		visit_children(search, model, node, place == IN_DRAWING ? IN_FIGURE : place);
}

/* The same however the XML is formatted, and wherever the element is drawn. */
static uint64_t digest(const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };
	uint64_t sum = hash_string(node->name->local);

	xml_each_attr (name, node->attrs)
		if (!xml_attr_is_declaration(name))
			sum += hash_mix(hash_string(name), hash_string(xml_attr_value(name)));
	xml_add_own_text(&text, node);
	sum = hash_mix(sum, hash_string(buffer_string(&text)));
	xml_each_child (child, node)
		if (!pou_is(child, "position") && !pou_is(child, "relPosition"))
			sum = hash_mix(sum, digest(child));
	return sum;
}

static int by_form(const void *a, const void *b)
{
	return strcmp(pou_form_of(a), pou_form_of(b));
}

static void add_summary(const struct search *search, struct logic_model *model,
			struct logic_item *item)
{
	struct list *unread = map_get_pointer(&search->unread, item);
	SCOPED(buffer) line = { 0 };
	uint64_t sum = 0;
	size_t count = 0;

	if (!unread)
		return;
	list_sort(unread, by_form);
	for (size_t i = 0; i < unread->count; i++) {
		const struct xml_node *node = unread->items[i];

		sum = hash_mix(sum, digest(node));
		count++;
		if (i + 1 < unread->count && by_form(node, unread->items[i + 1]) == 0)
			continue;
		buffer_printf(&line, "%s%zu %s", line.size ? ", " : "", count, pou_form_of(node));
		count = 0;
	}
	buffer_printf(&line, " (%08" PRIx32 ")", (uint32_t)sum);
	logic_add_field(model, item, "unread", buffer_string(&line));
}

void remainder_add_unread(struct logic_model *model)
{
	struct logic_item *top = logic_top(model);
	SCOPED(search) search = { 0 };

	remainder_index(&search.items, top);
	use_items(&search, top);
	visit(&search, top, top->node, OUTSIDE_DRAWING);
	add_summary(&search, model, top);
	list_each (struct logic_item, child, &top->children)
		add_summary(&search, model, child);
}
