/* Broken syntax and undeclared names in ST, where no dialect or absent library explains them. */
#include "logic_code.h"

#include <strings.h>

#include "amlfs/logic/builder.h"
#include "amlfs/logic/trace.h"

#define STANDARD_TYPES                                                                             \
	"BOOL BYTE WORD DWORD LWORD SINT INT DINT LINT USINT UINT UDINT ULINT REAL LREAL TIME "    \
	"LTIME DATE LDATE TOD LTOD DT LDT TIME_OF_DAY DATE_AND_TIME STRING WSTRING CHAR WCHAR "    \
	"TON TOF TP SR RS CTU CTD CTUD R_TRIG F_TRIG"
/* Of Mitsubishi and Keyence, which write an address as a name: M10, DM100, X1F. */
#define DEVICES "X Y M L F B D W R Z T C SM SD SB SW ZR DM EM FM ZF TM MR LR CR CM"

struct review {
	struct survey *survey;
	const struct logic_names *names;
	bool lacks_globals;
	/* Of the code in hand. */
	const struct logic_code *code;
	bool uses_library_types;
};

static bool is_among(const char *name, size_t size, const char *words)
{
	for (size_t length; *words; words += length + (words[length] == ' ')) {
		length = strcspn(words, " ");
		if (length == size && strncasecmp(name, words, size) == 0)
			return true;
	}
	return false;
}

static bool is_device(const char *name)
{
	size_t size = strlen(name);

	for (size_t letters = 1; letters <= 2 && letters < size; letters++)
		if (*name < 'a' && is_among(name, letters, DEVICES) &&
		    strpbrk(name, "0123456789") &&
		    strspn(name + letters, "0123456789ABCDEF") == size - letters)
			return true;
	return false;
}

/* What the language or a vendor's system declares. */
static bool is_built_in(const char *name)
{
	return *name == '_' || text_starts_with(name, "P_") || text_starts_with(name, "SFC") ||
	       is_among(name, strlen(name), "THIS SUPER EN ENO NULL " STANDARD_TYPES) ||
	       is_device(name);
}

/* Whether `scope` may have a member `name` that the model does not have as an item. */
static bool may_hide(const struct review *review, const struct logic_item *scope, const char *name)
{
	for (unsigned left = LOGIC_MOST_ANCESTORS; scope && left; left--) {
		const struct logic_field *base = logic_field(scope, "extends");

		if (logic_field(scope, "unread"))
			return true;
		list_each (const struct logic_item, text, &scope->children)
			if (text->text && text_equal(text->name, "declaration.st") &&
			    strcasestr(text->text, name))
				return true;
		if (!base)
			return false;
		scope = logic_base_of(review->names, scope);
	}
	return true;
}

static bool is_library_type(const struct review *review, const struct logic_item *variable)
{
	const char *type = text_or(logic_value(variable, "type"), "");
	const char *inner = text_after_last(type, ' ');

	return !strchr(type, '(') && !logic_type_named(review->names, variable, type) &&
	       !is_among(inner, strcspn(inner, "["), STANDARD_TYPES);
}

static bool uses_library_types(const struct review *review, const struct logic_item *place)
{
	for (; place->parent; place = place->parent)
		if (place->node)
			list_each (const struct logic_item, variable,
				   logic_parts(place, "variables"))
				if (is_library_type(review, variable))
					return true;
	return false;
}

/* A library brings constants and enumerators, for its own types and functions. */
static bool may_be_library_constant(const struct review *review, const struct st_use *use)
{
	return use->role == ST_READ &&
	       (review->uses_library_types ||
		(use->passed_to &&
		 !logic_lookup(review->names, review->code->item, use->passed_to->path->text)));
}

/* A call, or the start of a longer path, may be a library's function or namespace. */
static bool is_undeclared(const struct review *review, const struct st_use *use)
{
	if (use->owner || use->role == ST_CALL || use->path->next || review->lacks_globals ||
	    may_be_library_constant(review, use))
		return false;
	for (const struct logic_item *scope = review->code->item; scope->parent;
	     scope = scope->parent)
		if (scope->node && may_hide(review, scope, use->path->text))
			return false;
	return true;
}

static bool lacks_member(const struct review *review, const struct logic_item *instance,
			 const char *name)
{
	const struct logic_item *type =
		logic_is_variable(instance)
			? logic_type_named(review->names, instance, logic_value(instance, "type"))
			: NULL;

	return type && text_equal(logic_value(type, "type"), "functionBlock") &&
	       !may_hide(review, type, name);
}

/* The name in `use` that is certainly declared nowhere, or NULL. */
static const struct st_name *undeclared_in(const struct review *review, const struct st_use *use)
{
	SCOPED(list) meanings = { 0 };
	const struct st_name *name = use->path;
	size_t at = 0;

	if (use->owner) {
		logic_resolve(review->names, review->code->item, use->owner, &meanings);
		at = meanings.count;
	}
	logic_resolve(review->names, review->code->item, use, &meanings);
	for (; name && meanings.items[at]; name = name->next)
		at++;
	if (!name || is_built_in(name->text))
		return NULL;
	if (at)
		return lacks_member(review, meanings.items[at - 1], name->text) ? name : NULL;
	return is_undeclared(review, use) ? name : NULL;
}

static void check_names(struct review *review, const struct logic_code *code)
{
	SCOPED(st_text) parsed = { 0 };
	SCOPED(map) told = { 0 };

	st_parse(&parsed, code->text, code->form);
	if (parsed.is_uncertain)
		return;
	review->code = code;
	review->uses_library_types = uses_library_types(review, code->item);
	list_each (const struct st_use, use, &parsed.uses) {
		const struct st_name *name = undeclared_in(review, use);

		if (!name || map_get(&told, name->text))
			continue;
		map_put(&told, name->text, name);
		report(review->survey->checker, RULE_ST_UNDECLARED, code->item->node,
		       "line %u: '%s' is not declared; expected the name of a variable",
		       st_line_at(code->text, name->offset), name->text);
	}
}

static void check_code(void *context, const struct logic_code *code)
{
	struct review *review = context;
	SCOPED_STRING error = logic_syntax_error(code);

	if (error)
		report(review->survey->checker, RULE_ST_SYNTAX, code->item->node, "%s", error);
	else if (code->is_source && code->form != ST_DECLARATIONS)
		check_names(review, code);
}

/* CODESYS and TwinCAT export single POUs, and these use global variables without declaring them. */
static bool lacks_globals(const struct logic_item *top)
{
	const char *product =
		text_or(xml_attr(xml_child(top->node, "fileHeader"), "productName"), "");

	return (strcasestr(product, "CODESYS") || strcasestr(product, "TwinCAT")) &&
	       !logic_parts(top, GLOBAL_VARIABLES)->count && !logic_parts(top, "tasks")->count;
}

void survey_code(struct survey *survey, const struct logic_item *top)
{
	struct logic_names *names = logic_names_new(top);
	struct review review = { .survey = survey,
				 .names = names,
				 .lacks_globals = lacks_globals(top) };

	logic_each_code(top, check_code, &review);
	logic_names_free(names);
}
