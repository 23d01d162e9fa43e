/* The lists of variables: a variable's direction and qualifiers are those of the list it is in. */
#include <strings.h>

#include "variable.h"

#define ORDER "orderWithinParamSet"

/* In the order that IEC 61131-10 gives the lists of a POU. */
static const struct variable_direction directions[] = {
	{ "in", "inputVars", "InputVars", "VAR_INPUT", true, true },
	{ "out", "outputVars", "OutputVars", "VAR_OUTPUT", true, true },
	{ "inout", "inOutVars", "InoutVars", "VAR_IN_OUT", true, true },
	{ "global", "globalVars", "GlobalVars", "VAR_GLOBAL", false, false },
	{ "external", "externalVars", "ExternalVars", "VAR_EXTERNAL", false, false },
	{ "local", "localVars", "Vars", "VAR", false, true },
	{ "temp", "tempVars", "TempVars", "VAR_TEMP", false, false },
};

enum {
	CONSTANT = 1,
	RETAIN = 2,
	NON_RETAIN = 4,
	PERSISTENT = 8,
	NON_PERSISTENT = 16
};

/* In the order of their bits. */
static const struct {
	const char *plcopen, *iec, *keyword;
} qualifiers[] = {
	{ "constant", "constant", "CONSTANT" },
	{ "retain", "retain", "RETAIN" },
	{ "nonretain", "non_retain", "NON_RETAIN" },
	{ "persistent", "persistent", "PERSISTENT" },
	{ "nonpersistent", "nonpersistent", "NON_PERSISTENT" },
};

static bool spells(const char *word, size_t size, const char *name)
{
	return strlen(name) == size && strncasecmp(word, name, size) == 0;
}

unsigned variable_qualifier_bit(const char *word, size_t size)
{
	for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
		if (spells(word, size, qualifiers[i].plcopen) ||
		    spells(word, size, qualifiers[i].keyword))
			return 1U << i;
	return 0;
}

void variable_section_add_keywords(struct buffer *out, const struct variable_section *section)
{
	buffer_puts(out, section->direction->keyword);
	for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
		if (section->qualifiers & 1U << i)
			buffer_printf(out, " %s", qualifiers[i].keyword);
}

int variable_section_read(struct variable_section *section, const struct list *fields,
			  const char *usual_direction, struct diag *why)
{
	const struct logic_item record = { .fields = *fields };
	const char *direction = text_or(logic_value(&record, "direction"), usual_direction);

	*section = (struct variable_section){ .scope = logic_value(&record, "scope") };
	for (size_t i = 0; i < COUNT_OF(directions); i++)
		if (strcasecmp(direction, directions[i].name) == 0)
			section->direction = &directions[i];
	if (!section->direction)
		return diag_fail(why, EINVAL,
				 "the direction is '%s'; expected in, out, inout, local, temp, "
				 "external or global",
				 direction);
	logic_each_value (field, &record, "qualifier") {
		unsigned bit = variable_qualifier_bit(field->value, strlen(field->value));

		if (!bit)
			return diag_fail(why, EINVAL,
					 "the qualifier is '%s'; expected constant, retain, "
					 "nonretain, persistent or nonpersistent",
					 field->value);
		section->qualifiers |= bit;
	}
	return 0;
}

static unsigned qualifiers_of(const struct xml_node *list)
{
	unsigned bits = 0;

	for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
		if (pou_flag(list, qualifiers[i].plcopen) || pou_flag(list, qualifiers[i].iec))
			bits |= 1U << i;
	return bits;
}

static unsigned allowed_qualifiers(enum variable_format format, const char *direction)
{
	if (format == VARIABLE_PLCOPEN)
		return ~0U;
	if (format == VARIABLE_AML)
		return text_equal(direction, "local") ? CONSTANT : 0;
	if (text_equal(direction, "local") || text_equal(direction, "global"))
		return CONSTANT | RETAIN | NON_RETAIN;
	if (text_equal(direction, "in") || text_equal(direction, "out"))
		return RETAIN | NON_RETAIN;
	return text_equal(direction, "inout") ? 0 : CONSTANT;
}

static bool has_both(unsigned bits, unsigned pair)
{
	return (bits & pair) == pair;
}

/* Whether the schema gives the POU `node` such a list. */
static bool may_hold(const struct xml_node *node, const struct variable_direction *direction)
{
	enum variable_format format = variable_format_of(node);
	const char *name = direction->name;

	if (format != VARIABLE_IEC)
		return format == VARIABLE_PLCOPEN || direction->is_in_aml;
	if (text_equal(name, "global"))
		return xml_is(node, "Program");
	if (xml_is(node, "Class"))
		return text_equal(name, "local") || text_equal(name, "external");
	if (xml_is(node, "Function") || xml_is(node, "Method"))
		return !text_equal(name, "local");
	return true;
}

static int check_section(const struct logic_item *owner, const struct variable_section *section,
			 struct diag *why)
{
	const char *name = section->direction->name;
	unsigned bits = section->qualifiers;

	if (owner->parent ? !may_hold(owner->node, section->direction)
			  : !text_equal(name, "global") ||
				    variable_format_of(owner->node) == VARIABLE_AML)
		return diag_fail(why, EINVAL, "a variable cannot have the direction '%s' here",
				 name);
	if (has_both(bits, RETAIN | NON_RETAIN) || has_both(bits, PERSISTENT | NON_PERSISTENT))
		return diag_fail(why, EINVAL, "the qualifiers contradict each other");
	if (bits & ~allowed_qualifiers(variable_format_of(owner->node), name))
		return diag_fail(why, EINVAL,
				 "this format has no such qualifier for the direction '%s'", name);
	return 0;
}

/* The first child of the POU that must follow a new list, or with NULL its Parameters. */
static struct xml_node *iec_follower(const struct xml_node *pou,
				     const struct variable_direction *direction)
{
	static const char *const later[] = { "MainBody", "Body", "Method", "Action", "Transition" };
	const struct variable_direction *end = directions + COUNT_OF(directions);

	xml_each_child (child, pou) {
		if (text_is_among(child->name->local, later, COUNT_OF(later)))
			return child;
		for (const struct variable_direction *other = direction ? direction + 1
									: directions;
		     other < end; other++)
			if (xml_is(child, other->iec))
				return child;
	}
	return NULL;
}

/* The first of the children with which an element of PLCopen XML ends, or NULL. */
static struct xml_node *trailer_of(const struct xml_node *node)
{
	struct xml_node *data = xml_child(node, "addData");

	return data ? data : xml_child(node, "documentation");
}

static struct xml_node *holder_of_lists(struct xml_log *log, struct xml_node *pou,
					const struct variable_direction *direction)
{
	if (variable_format_of(pou) == VARIABLE_PLCOPEN)
		return variable_provide(log, pou, "interface", pou->first);
	return direction->is_parameter
		       ? variable_provide(log, pou, "Parameters", iec_follower(pou, NULL))
		       : pou;
}

static struct xml_node *new_list(struct xml_log *log, struct xml_node *holder,
				 const struct variable_section *section, struct xml_node *before)
{
	const struct variable_direction *direction = section->direction;
	struct xml_node *list = variable_new_child(
		log, holder, variable_spelling(holder, direction->plcopen, direction->iec), before);

	if (xml_is(list, "Vars") && variable_format_of(holder) == VARIABLE_IEC)
		xml_set_attr(log, list, "accessSpecifier", "private");
	for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
		if (section->qualifiers & 1U << i)
			xml_set_attr(
				log, list,
				variable_spelling(list, qualifiers[i].plcopen, qualifiers[i].iec),
				"true");
	return list;
}

/* Who may see the variables of `list`, which may be NULL. */
static const char *visibility_of(const struct xml_node *list)
{
	return text_or(xml_attr(list, "accessSpecifier"), "private");
}

/* Of the fitting lists in `holder` that are called `name`: where `variable` was, else the last. */
static struct xml_node *fitting_list(const struct xml_node *holder, const struct xml_node *variable,
				     const struct variable_section *section, const char *name)
{
	const struct variable_direction *direction = section->direction;
	struct xml_node *last = NULL, *before;

	xml_each_named (list, holder,
			variable_spelling(holder, direction->plcopen, direction->iec)) {
		if (qualifiers_of(list) != section->qualifiers ||
		    (name && !text_equal(name, text_or(xml_attr(list, "name"), ""))))
			continue;
		if (variable && xml_former_place(variable, list, &before))
			return list;
		if (text_equal(visibility_of(list),
			       visibility_of(variable ? variable->parent : NULL)))
			last = list;
	}
	return last;
}

static struct xml_node *list_in_pou(struct xml_log *log, struct xml_node *pou,
				    const struct xml_node *variable,
				    const struct variable_section *section)
{
	struct xml_node *holder = holder_of_lists(log, pou, section->direction);
	struct xml_node *list = fitting_list(holder, variable, section, NULL);

	if (list)
		return list;
	list = new_list(log, holder, section,
			holder == pou ? iec_follower(pou, section->direction) : trailer_of(holder));
	if (variable && xml_attr(list, "accessSpecifier"))
		xml_set_attr(log, list, "accessSpecifier", visibility_of(variable->parent));
	return list;
}

/* The names of `node` and of what it is in, as a record's `scope` has them. */
static void add_scope(struct buffer *out, const struct xml_node *node)
{
	const char *name = pou_is(node, "data") ? NULL : xml_attr(node, "name");

	if (!node->parent)
		return;
	add_scope(out, node->parent);
	if (!text_is_empty(name))
		buffer_printf(out, "%s%s", out->size ? "." : "", name);
}

/* The first element `local` outside the POUs that has this scope, or any with NULL. */
static struct xml_node *find_scope(const struct xml_node *root, const char *local,
				   const char *scope)
{
	xml_each_below (node, root) {
		SCOPED(buffer) path = { 0 };

		if (!pou_is(node, local) || !node->parent || xml_is(node->parent, "interface") ||
		    xml_is(node->parent, "Program"))
			continue;
		add_scope(&path, node);
		if (!scope || text_equal(scope, buffer_string(&path)))
			return node;
	}
	return NULL;
}

/* A list beside `like`, which has the right scope but maybe other qualifiers. */
static struct xml_node *list_beside(struct xml_log *log, struct xml_node *like,
				    const struct xml_node *variable,
				    const struct variable_section *section)
{
	const char *name = xml_attr(like, "name");
	struct xml_node *list = fitting_list(like->parent, variable, section, text_or(name, ""));

	/* To a vendor, a list in addData or with a text is one object, which cannot be split. */
	if (list || variable_text_of(like) || xml_is(like->parent, "data"))
		return list;
	list = new_list(log, like->parent, section, like->next);
	xml_set_attr(log, list, "name", name);
	return list;
}

static struct xml_node *first_global_list(struct xml_log *log, struct xml_node *holder,
					  const struct variable_section *section)
{
	static const char *const later[] = { "pouInstance",	"accessVars",	 "configVars",
					     "addData",		"documentation", "Task",
					     "ProgramInstance", "AccessVars",	 "ConfigVars" };
	struct xml_node *before = holder->first;

	while (before && !text_is_among(before->name->local, later, COUNT_OF(later)))
		before = before->next;
	return new_list(log, holder, section, before);
}

static int global_list(struct xml_log *log, const struct xml_node *root,
		       const struct xml_node *variable, const struct variable_section *section,
		       struct xml_node **list, struct diag *why)
{
	struct xml_node *like = find_scope(root, "globalVars", section->scope);

	if (like) {
		*list = list_beside(log, like, variable, section);
		return *list ? 0
			     : pou_refuse(why,
					  "all variables of this list have the same qualifiers");
	}

	struct xml_node *holder = find_scope(root, "configuration", section->scope);

	if (!holder)
		holder = find_scope(root, "resource", section->scope);
	if (!holder && section->scope)
		return diag_fail(why, EINVAL, "there is no configuration, resource or list '%s'",
				 section->scope);
	if (!holder)
		return diag_fail(why, EINVAL,
				 "there is no configuration to hold a global variable");
	*list = first_global_list(log, holder, section);
	return 0;
}

int variable_list_for(struct xml_log *log, const struct logic_item *owner,
		      const struct xml_node *variable, const struct variable_section *section,
		      struct xml_node **list, struct diag *why)
{
	if (check_section(owner, section, why))
		return -why->code;
	if (!owner->parent)
		return global_list(log, owner->node, variable, section, list, why);
	*list = list_in_pou(log, owner->node, variable, section);
	return 0;
}

/* A parameter of IEC 61131-10 has a number. One that moves among parameters keeps it. */
static void number(struct xml_log *log, struct xml_node *variable)
{
	const struct xml_node *set = variable->parent->parent;
	const char *original = xml_is_parsed(variable) ? xml_original_attr(variable, ORDER) : NULL;
	unsigned long highest = 0;

	if (!xml_is(set, "Parameters")) {
		xml_set_attr(log, variable, ORDER, NULL);
		return;
	}
	if (xml_attr(variable, ORDER))
		return;
	xml_each_below (other, set) {
		const char *order = xml_attr(other, ORDER);

		if (order && strtoul(order, NULL, 10) > highest)
			highest = strtoul(order, NULL, 10);
		if (text_equal(order, original))
			original = NULL;
	}

	SCOPED_STRING next = xasprintf("%lu", highest + 1);

	xml_set_attr(log, variable, ORDER, text_or(original, next));
}

void variable_move(struct xml_log *log, struct xml_node *variable, struct xml_node *list)
{
	struct xml_node *left = variable->parent, *before = trailer_of(list);

	if (list == left)
		return;
	if (list)
		xml_former_place(variable, list, &before);
	xml_place(log, variable, list, before);
	if (list) {
		xml_fit_namespaces(log, variable, left);
		number(log, variable);
	}
	/* What was only made to hold the variable goes with it. */
	while (left && !left->first && !xml_is_parsed(left)) {
		struct xml_node *parent = left->parent;

		xml_place(log, left, NULL, NULL);
		left = xml_is(parent, "interface") || xml_is(parent, "Parameters") ? parent : NULL;
	}
}
