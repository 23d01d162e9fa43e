/* The author of variables/ and global-variables/: from the lines of a record to a declaration. */
#include "variable.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/base/guid.h"
#include "amlfs/logic/builder.h"
#include "amlfs/logic/literal.h"
#include "amlfs/st/parse.h"
#include "model_references.h"

/* One write: the variable as it shows, and as it should. A new variable shows no lines. */
struct request {
	struct xml_log *log;
	const struct logic_item *old, *new;
};

static bool changes(const struct request *request, const char *key)
{
	return !text_equal(logic_value(request->old, key), logic_value(request->new, key));
}

static bool is_single(const char *key)
{
	static const char *const keys[] = { "direction", "type",  "initial",	"address",
					    "edge",	 "scope", "description" };

	return text_is_among(key, keys, COUNT_OF(keys));
}

/* Append the lines that count: of a key that has one value, the last. */
static void keep_last(struct list *kept, const struct list *fields)
{
	SCOPED(map) last = { 0 };

	list_each (const struct logic_field, field, fields)
		map_put(&last, field->key, field);
	list_each (const struct logic_field, field, fields)
		if (!text_is_empty(field->value) &&
		    (!is_single(field->key) || map_get(&last, field->key) == field))
			list_add(kept, field);
}

/* Append the lines that cannot be set. A copy has derived ones too, and the ID of its original. */
static void add_fixed_lines(struct buffer *out, const struct logic_item *item)
{
	static const char *const others[] = { "qualifier", "id", "used-by", "written-by",
					      "read-by" };

	list_each (const struct logic_field, field, &item->fields)
		if (!is_single(field->key) && !text_is_among(field->key, others, COUNT_OF(others)))
			buffer_printf(out, "%s = %s\n", field->key, field->value);
}

static int check_keys(const struct request *request, struct diag *why)
{
	const struct logic_item *new = request->new;
	SCOPED(buffer) before = { 0 };
	SCOPED(buffer) after = { 0 };

	add_fixed_lines(&before, request->old);
	add_fixed_lines(&after, new);
	if (!buffer_equals(&before, &after))
		return pou_refuse(why, "of a variable, only direction, type, initial, address, "
				       "qualifier, edge and description can be changed");
	if (!request->old->node)
		return 0;
	if (changes(request, "id") && logic_value(new, "id"))
		return pou_refuse(why, "the id of a variable cannot be changed");
	if (changes(request, "scope") && logic_value(new, "scope"))
		return pou_refuse(why, "the scope of a variable cannot be changed");
	return 0;
}

static bool is_identifier(const char *name)
{
	for (const char *at = name; *at; at++)
		if (!isalnum((unsigned char)*at) && *at != '_' && (unsigned char)*at < 128)
			return false;
	return *name && !text_is_digit(*name);
}

static const struct logic_item *part_named(const struct logic_item *owner, const char *group,
					   const char *name, const struct logic_item *variable)
{
	const char *scope = logic_value(variable, "scope");

	list_each (const struct logic_item, other, logic_parts(owner, group))
		if (other != variable && strcasecmp(other->name, name) == 0 &&
		    (!scope || text_equal(scope, logic_value(other, "scope"))))
			return other;
	return NULL;
}

static int check_name(const struct logic_item *owner, const struct logic_item *variable,
		      const char *name, struct diag *why)
{
	static const char *const groups[] = { "variables", GLOBAL_VARIABLES, "steps",
					      "actions",   "conditions",     "methods",
					      "properties" };

	if (!is_identifier(name) || st_is_keyword(name) || literal_knows(name) ||
	    strcasecmp(name, "TRUE") == 0 || strcasecmp(name, "FALSE") == 0)
		return diag_fail(why, EINVAL,
				 "'%s' cannot name a variable; expected letters, digits and _, "
				 "with no digit first, and no keyword",
				 name);
	for (size_t i = 0; i < COUNT_OF(groups); i++) {
		const struct logic_item *other = part_named(owner, groups[i], name, variable);

		if (other)
			return refuse(why, EEXIST, "logic-name-unique",
				      "the name '%s' is taken by %s/%s", name, groups[i],
				      other->name);
	}
	if (logic_value(owner, "returns") && strcasecmp(owner->name, name) == 0)
		return refuse(why, EEXIST, "logic-name-unique",
			      "the name '%s' is taken by the result", name);
	return 0;
}

/* The parts of a direct address such as %IX2.3 or %Q*. */
struct address {
	char location[2], size[2];
	const char *number;
};

static bool split_address(const char *text, struct address *address)
{
	*address = (struct address){ 0 };
	if (text[0] != '%' || !text[1] || !strchr("IQM", text[1]))
		return false;
	address->location[0] = text[1];
	text += 2;
	if (*text && strchr("XBWDL", *text))
		address->size[0] = *text++;
	address->number = text;
	return text_equal(text, "*") ||
	       (text_is_digit(*text) && !text[strspn(text, "0123456789.")] && !strstr(text, "..") &&
		!text_ends_with(text, "."));
}

static void store_iec_address(struct xml_log *log, struct xml_node *variable, const char *text)
{
	struct xml_node *node = variable_provide(log, variable, "Address", NULL);
	struct address address;
	bool was_whole = xml_is_parsed(node) && !xml_original_attr(node, "location");
	bool is_split = !was_whole && split_address(text, &address);
	bool is_open = is_split && text_equal(address.number, "*");
	const char *number = is_split ? address.number : text;

	xml_set_attr(log, node, "location", is_split ? address.location : NULL);
	xml_set_attr(log, node, "size", is_split && *address.size ? address.size : NULL);
	xml_set_attr(log, node, "address", is_open ? NULL : number);
	if (is_open != pou_flag(node, "notYetFixed"))
		xml_set_attr(log, node, "notYetFixed", is_open ? "true" : NULL);
}

static int set_address(struct xml_log *log, struct xml_node *variable, const char *text,
		       struct diag *why)
{
	enum variable_format format = variable_format_of(variable);

	if (text && format == VARIABLE_AML)
		return diag_fail(why, EINVAL, "a variable in AML logic XML has no address");
	/* Vendors have forms of their own, such as M50. */
	for (const char *at = text_or(text, ""); *at; at++)
		if (!isalnum((unsigned char)*at) && !strchr("%._*#\\", *at))
			return diag_fail(why, EINVAL,
					 "'%s' is no address; expected one such as %%IX2.3", text);
	if (format == VARIABLE_PLCOPEN)
		xml_set_attr(log, variable, "address", text);
	else if (text)
		store_iec_address(log, variable, text);
	else if (xml_child(variable, "Address"))
		xml_place(log, xml_child(variable, "Address"), NULL, NULL);
	return 0;
}

static int set_description(struct xml_log *log, struct xml_node *variable, const char *text,
			   struct diag *why)
{
	bool is_plcopen = variable_format_of(variable) == VARIABLE_PLCOPEN;
	struct xml_node *node =
		variable_provide(log, variable, is_plcopen ? "documentation" : "Documentation",
				 is_plcopen ? NULL : variable->first);

	if (!text) {
		xml_place(log, node, NULL, NULL);
		return 0;
	}
	if (is_plcopen && !node->first && !*node->text)
		variable_new_foreign_child(log, node, "xhtml", "http://www.w3.org/1999/xhtml");
	if (!is_plcopen && !xml_is_parsed(node))
		variable_set_form(log, node, "SimpleText");

	struct xml_node *leaf = variable_text_leaf(node);

	if (!leaf)
		return pou_refuse(
			why,
			"the description is laid out with XHTML markup, which a write would lose");

	const char *original = text_or(xml_original_text(leaf), "");
	SCOPED_STRING shown = text_trimmed(original);

	xml_set_text(log, leaf, text_equal(shown, text) ? original : text);
	return 0;
}

static int set_edge(const struct request *request, struct diag *why)
{
	struct xml_node *node = request->new->node;
	const char *edge = logic_value(request->new, "edge");

	if (edge && (!xml_is(node->parent, "InputVars") ||
		     (!text_equal(edge, "rising") && !text_equal(edge, "falling"))))
		return diag_fail(why, EINVAL,
				 "only an input in IEC 61131-10 or AML logic XML has an edge, "
				 "which is rising or falling");
	if (changes(request, "edge") || !xml_is(node->parent, "InputVars"))
		xml_set_attr(request->log, node, "edgeDetection", edge);
	return 0;
}

/* Set a new initial value, or see that the one that stays fits a new type. */
static int set_initial(const struct request *request, struct diag *why)
{
	const char *value = logic_value(request->new, "initial");

	if (changes(request, "initial"))
		return pou_initial_editor.set(request->new, request->log, "initial", value, why);
	if (!value || !changes(request, "type"))
		return 0;

	/* What did not fit before, such as the name of a constant, is no fault of this edit. */
	if (literal_check(literal_type_of(request->old), value, why))
		return 0;
	return literal_check(literal_type_of(request->new), value, why);
}

static int set_details(const struct request *request, struct diag *why)
{
	const struct logic_item *new = request->new;
	struct xml_log *log = request->log;

	if (changes(request, "type") &&
	    variable_set_type(log, new->node, logic_value(new, "type"), why))
		return -why->code;
	if (changes(request, "address") &&
	    set_address(log, new->node, logic_value(new, "address"), why))
		return -why->code;
	if (changes(request, "description") &&
	    set_description(log, new->node, logic_value(new, "description"), why))
		return -why->code;
	return set_edge(request, why) ? -why->code : set_initial(request, why);
}

static int read_declaration(struct variable_declaration *declaration, const struct logic_item *item,
			    const char *usual_direction, struct diag *why)
{
	declaration->name = item->name;
	declaration->type = logic_value(item, "type");
	declaration->address = logic_value(item, "address");
	declaration->description = logic_value(item, "description");
	return variable_section_read(&declaration->section, &item->fields, usual_direction, why);
}

/* Access and configuration variables only name a variable that is declared elsewhere. */
static bool is_path(const struct logic_item *item)
{
	return !pou_is(item->node, "variable") || pou_is(item->node->parent, "accessVars");
}

static int write_path(const struct request *request, struct diag *why)
{
	static const char *const keys[] = { "direction", "type", "address", "path", "description" };
	const struct logic_item *item = request->old;

	for (size_t i = 0; i < COUNT_OF(keys); i++)
		if (changes(request, keys[i]))
			return pou_refuse(why, "of an access or configuration variable, at most "
					       "the initial value can be changed");
	if (changes(request, "initial") && !item->editor)
		return pou_refuse(why, "an access variable has no initial value");
	return set_initial(request, why);
}

static int move(const struct request *request, const struct variable_section *section,
		struct diag *why)
{
	struct xml_node *node = request->old->node, *list;

	if (variable_list_for(request->log, request->old->parent->parent, node, section, &list,
			      why))
		return -why->code;
	if (variable_text_of(list) != variable_text_of(node->parent))
		return pou_refuse(why, "the file also has each list of declarations as a text");
	variable_move(request->log, node, list);
	return 0;
}

/* CODESYS repeats a list whose variables differ in their qualifiers, in parts. */
static int check_single(const struct xml_node *list, struct diag *why)
{
	bool is_repeated = xml_is(list->parent, "MixedAttrsVarList");

	xml_each_named (data, xml_child(list, "addData"), "data")
		is_repeated |= xml_child(data, "MixedAttrsVarList") != NULL;
	return is_repeated ? pou_refuse(why, "the file has this list of variables twice") : 0;
}

/* A global variable and the external ones that stand for it have one type. */
static int retype_twins(const struct authoring *authoring, const struct logic_item *item,
			const char *type, struct diag *why)
{
	SCOPED(list) twins = { 0 };

	variable_find_twins(logic_top(authoring->model), item, &twins);
	list_each (const struct logic_item, twin, &twins) {
		struct variable_declaration old, new;

		if (twin == item)
			continue;
		if (logic_value(twin, "initial") &&
		    text_equal(logic_value(item, "direction"), "external"))
			return pou_refuse(why, "change the type at the global variable, which has "
					       "an initial value");
		if (check_single(twin->node->parent, why) || read_declaration(&old, twin, "", why))
			return -why->code;
		new = old;
		new.type = type;
		if (variable_set_type(authoring->log, twin->node, type, why) ||
		    variable_text_change(authoring->log, variable_text_of(twin->node->parent), &old,
					 &new, why))
			return -why->code;
	}
	return 0;
}

static int write_variable(const struct authoring *authoring, const struct logic_item *item,
			  const struct list *fields, struct diag *why)
{
	struct logic_item wanted = *item;
	const struct request request = { authoring->log, item, &wanted };
	struct variable_declaration old, new;
	SCOPED(list) lines = { 0 };

	keep_last(&lines, fields);
	wanted.fields = lines;
	if (check_keys(&request, why))
		return -why->code;
	if (!logic_value(&wanted, "type") && changes(&request, "type"))
		return authoring->is_unfinished ? 0
						: diag_fail(why, EINVAL, "a variable needs a type");
	if (is_path(item))
		return write_path(&request, why);
	if (read_declaration(&old, item, "", why) ||
	    read_declaration(&new, &wanted, old.section.direction->name, why))
		return -why->code;
	new.section.scope = old.section.scope;

	bool moves = old.section.direction != new.section.direction ||
		     old.section.qualifiers != new.section.qualifiers;

	if ((moves && move(&request, &new.section, why)) || set_details(&request, why))
		return -why->code;
	if (!moves && !changes(&request, "type") && !changes(&request, "address") &&
	    !changes(&request, "description"))
		return 0;
	if (check_single(item->node->parent, why) ||
	    (changes(&request, "type") && retype_twins(authoring, item, new.type, why)))
		return -why->code;
	return variable_text_change(authoring->log, variable_text_of(item->node->parent), &old,
				    &new, why);
}

static int add_variable(const struct authoring *authoring, const struct logic_item *owner,
			const char *group, const char *name, const struct list *fields,
			struct diag *why)
{
	static const struct logic_item nothing;
	struct logic_item wanted = { .name = name, .parent = (struct logic_item *)owner };
	const struct request request = { authoring->log, &nothing, &wanted };
	struct variable_declaration new;
	struct xml_node *list;
	SCOPED(list) lines = { 0 };

	keep_last(&lines, fields);
	wanted.fields = lines;
	if (check_name(owner, &wanted, name, why) || check_keys(&request, why))
		return -why->code;

	bool is_function = variable_format_of(owner->node) == VARIABLE_IEC &&
			   (xml_is(owner->node, "Function") || xml_is(owner->node, "Method"));
	const char *usual = is_function ? "temp" : "local";

	if (read_declaration(&new, &wanted, text_equal(group, "variables") ? usual : "global", why))
		return -why->code;
	if (!new.type && authoring->is_unfinished)
		return 0;
	if (!new.type) {
		diag_fail(why, EINVAL, "a variable needs a type");
		why->awaits = true;
		return -EINVAL;
	}
	if (references_follow_name(authoring, NULL, name, why) ||
	    variable_list_for(authoring->log, owner, NULL, &new.section, &list, why) ||
	    check_single(list, why))
		return -why->code;
	wanted.node = xml_new_element(list, variable_spelling(list, "variable", "Variable"));
	xml_set_attr(authoring->log, wanted.node, "name", name);
	if (variable_format_of(list) == VARIABLE_AML) {
		char uuid[GUID_TEXT_SIZE];

		guid_generate(uuid);
		xml_set_attr(authoring->log, wanted.node, "uuid", uuid);
	}
	variable_move(authoring->log, wanted.node, list);
	if (set_details(&request, why))
		return -why->code;
	return variable_text_change(authoring->log, variable_text_of(list), NULL, &new, why);
}

static int remove_variable(const struct authoring *authoring, const struct logic_item *item,
			   struct diag *why)
{
	struct xml_node *text = variable_text_of(item->node->parent);
	struct variable_declaration old;

	if (check_single(item->node->parent, why) || variable_check_unused(authoring, item, why))
		return -why->code;
	if (text && is_path(item))
		return pou_refuse(why, "the file also has this declaration as text");
	if (text && (read_declaration(&old, item, "", why) ||
		     variable_text_change(authoring->log, text, &old, NULL, why)))
		return -why->code;
	variable_move(authoring->log, item->node, NULL);
	return references_check_kept(authoring, why);
}

static int rename_variable(const struct authoring *authoring, const struct logic_item *item,
			   const char *name, struct diag *why)
{
	if (is_path(item))
		return pou_refuse(why, "an access or configuration variable cannot be renamed");

	SCOPED(list) twins = { 0 };

	variable_find_twins(logic_top(authoring->model), item, &twins);
	list_each (const struct logic_item, twin, &twins)
		if (check_single(twin->node->parent, why) ||
		    check_name(twin->parent->parent, twin, name, why) ||
		    references_follow_name(authoring, twin, name, why))
			return -why->code;
	return variable_rename_all(authoring, &twins, name, why);
}

static bool serves(const struct logic_item *owner, const char *group)
{
	static const char *const pous[] = { "pou",	   "Method",  "GetAccessor",
					    "SetAccessor", "Program", "FunctionBlock",
					    "Function",	   "Class" };

	if (!owner->node || variable_format_of(owner->node) == VARIABLE_NO_FORMAT)
		return false;
	if (!owner->parent)
		return text_equal(group, GLOBAL_VARIABLES) &&
		       variable_format_of(owner->node) != VARIABLE_AML;
	return text_equal(group, "variables") &&
	       text_is_among(owner->node->name->local, pous, COUNT_OF(pous));
}

const struct author author_variables = {
	.serves = serves,
	.shape = LOGIC_RECORD,
	.write = write_variable,
	.add = add_variable,
	.remove = remove_variable,
	.rename = rename_variable,
};
