/* Checking and writing the initial value of a variable. */
#include "amlfs/logic/builder.h"
#include "amlfs/logic/literal.h"
#include "pou.h"

struct xml_node *pou_plain_declaration(const struct xml_node *owner)
{
	struct xml_node *text = pou_outer_child(owner, "InterfaceAsPlainText");

	xml_each_named (data, pou_outer_child(owner, "addData"), "data")
		if (!text)
			text = xml_child(data, "InterfaceAsPlainText");
	return text;
}

/* The tools that write such a text prefer it on import, so a change beside it would be lost. */
static bool is_also_plain_text(const struct xml_node *variable)
{
	const struct xml_node *list = variable->parent, *owner = list->parent;

	return pou_plain_declaration(list) ||
	       (xml_is(owner, "interface") &&
		(pou_plain_declaration(owner) || pou_plain_declaration(owner->parent)));
}

/* The child `local` of `parent`: the one it has, or had in the file, or else a new one. */
static struct xml_node *provide(struct xml_log *log, struct xml_node *parent, const char *local,
				const struct xml_node *like, struct xml_node *before)
{
	struct xml_node *node = xml_child(parent, local);

	if (node)
		return node;
	node = xml_former_child(parent, local);
	if (node)
		xml_former_place(node, parent, &before);
	else
		node = xml_new_element(like, local);
	xml_place(log, node, parent, before);
	xml_fit_namespaces(log, node, NULL);
	return node;
}

static void store(struct xml_log *log, struct xml_node *variable, const char *value)
{
	const struct xml_node *type = pou_child(variable, "type");
	bool capitals = xml_is(type, "Type");
	struct xml_node *holder = provide(log, variable, capitals ? "InitialValue" : "initialValue",
					  type, type->next);

	/* In AML logic XML, what lies inside the holder has the namespace of IEC 61131-10. */
	xml_set_attr(
		log,
		provide(log, holder, capitals ? "SimpleValue" : "simpleValue", type->first, NULL),
		"value", value);
}

static int check_value(const struct logic_item *item, const char *value, struct diag *why)
{
	const char *type = literal_type_of(item);

	if (literal_knows(type))
		return literal_check(type, value, why);
	pou_refuse(
		why,
		"only an elementary type, a subrange or an enumeration takes a new initial value");
	return diag_prefix(why, "the type is '%s': ", type);
}

static int set_in(const struct logic_item *item, struct xml_node *node, struct xml_log *log,
		  const char *value, struct diag *why)
{
	struct xml_node *holder = pou_child(node, "initialValue");
	const struct xml_node *ever =
		holder ? holder
		       : xml_former_child(node, xml_child(node, "Type") ? "InitialValue"
									: "initialValue");
	struct xml_node *simple = pou_child(ever, "simpleValue");

	if (holder && holder->first && !simple)
		return pou_refuse(why,
				  "the initial value of an array or a structure cannot be changed");
	if (is_also_plain_text(node))
		return pou_refuse(
			why,
			"the file also has this declaration as text, which would no longer agree");
	if (!value) {
		if (holder)
			xml_place(log, holder, NULL, NULL);
		return 0;
	}

	const struct xml_node *type = pou_child(node, "type");

	if (!type || !type->first)
		return pou_refuse(why, "the variable has no type");

	/* What the file had, such as the name of a constant, can always be put back. */
	bool restores = simple && xml_is_parsed(simple) &&
			text_equal(value, xml_original_attr(simple, "value"));

	if (!restores && check_value(item, value, why))
		return -why->code;
	store(log, node, value);
	return 0;
}

static int set_initial(const struct logic_item *item, struct xml_log *log, const char *key,
		       const char *value, struct diag *why)
{
	struct xml_node *twin = pou_twin_of(item->node);
	int err = set_in(item, item->node, log, value, why);

	(void)key;
	return err || !twin ? err : set_in(item, twin, log, value, why);
}

static const char *const keys[] = { "initial", NULL };

const struct logic_editor pou_initial_editor = { .keys = keys, .set = set_initial };
