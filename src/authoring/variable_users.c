/* What means a variable: it keeps the variable from going, and follows it to a new name. */
#include <strings.h>

#include "amlfs/base/guid.h"
#include "amlfs/logic/builder.h"
#include "amlfs/logic/uses.h"
#include "variable.h"

struct search {
	struct logic_names *names;
	const struct logic_item *variable;
	struct map targets;  /* the variable and its twins, as a set */
	const char *name;    /* the new one; NULL for a removal */
	struct map declared; /* the texts in which a target was found declared, as a set */
	struct list edits;   /* struct edit; made last, as one name is the context of another */
	bool has_namesake;   /* it is global, and another global variable has its name */
	struct diag *why;
};

struct edit {
	struct xml_node *node;
	const char *attribute;
	char value[];
};

static void search_release(struct search *search)
{
	logic_names_free(search->names);
	map_release(&search->targets);
	map_release(&search->declared);
	list_free_items(&search->edits);
}

static bool same_name(const char *a, const char *b)
{
	return strcasecmp(a, b) == 0;
}

static bool has_direction(const struct logic_item *item, const char *direction)
{
	return text_equal(logic_value(item, "direction"), direction);
}

static bool is_parameter(const struct logic_item *item)
{
	return has_direction(item, "in") || has_direction(item, "inout") ||
	       has_direction(item, "out");
}

/* Append the variables of this name and direction in and below `item`. */
static void find_variables(const struct logic_item *item, const char *name, const char *direction,
			   struct list *found)
{
	if (logic_is_variable(item) && same_name(item->name, name) &&
	    has_direction(item, direction))
		list_add(found, item);
	list_each (const struct logic_item, child, &item->children)
		find_variables(child, name, direction, found);
}

void variable_find_twins(const struct logic_item *top, const struct logic_item *variable,
			 struct list *twins)
{
	if (has_direction(variable, "global") || has_direction(variable, "external")) {
		find_variables(top, variable->name, "global", twins);
		if (twins->count <= 1) {
			find_variables(top, variable->name, "external", twins);
			return;
		}
		list_release(twins);
	}
	list_add(twins, variable);
}

static size_t depth_of(const struct logic_item *item)
{
	return item->parent ? 1 + depth_of(item->parent) : 0;
}

static void add_path(struct buffer *out, const struct logic_item *item)
{
	if (!item->parent)
		return;
	add_path(out, item->parent);
	buffer_printf(out, "%s%s", out->size ? "/" : "", item->name);
}

/* Fail with "'variable' WHAT in PLACE". */
static int fail_at(const struct search *search, int code, const char *what,
		   const struct logic_item *place, const struct xml_node *node)
{
	SCOPED(buffer) path = { 0 };

	add_path(&path, place);
	return diag_fail(search->why, code, "'%s' %s in %s (line %u of the file)",
			 search->variable->name, what, path.size ? path.data : "the document",
			 xml_line(node));
}

static bool is_target(const struct search *search, const struct logic_item *item)
{
	return item && map_get_pointer(&search->targets, item);
}

static const struct variable_piece *piece_with(const struct variable_site *site, size_t *from,
					       const struct st_name *name)
{
	for (; *from < site->pieces.count; ++*from) {
		const struct variable_piece *piece = site->pieces.items[*from];

		if (name->offset < piece->offset + piece->size)
			return name->offset >= piece->offset ? piece : NULL;
	}
	return NULL;
}

static bool is_declared_at(struct search *search, const struct variable_site *site)
{
	map_each (slot, &search->targets) {
		const struct logic_item *target = slot->value;

		if (variable_text_of(target->node->parent) == site->node) {
			map_add_pointer(&search->declared, site->node);
			return true;
		}
	}
	return false;
}

/* Whether the first name of `use` is looked up in the scopes around it. */
static bool is_plain(const struct st_use *use)
{
	return !use->owner && use->role != ST_TYPE && use->role != ST_DECLARE;
}

/* Fail if a plain name would mean something else after the rename, or it is not clear what now. */
static int check_scopes(const struct search *search, const struct variable_site *site,
			const struct st_use *use, const struct logic_item *meaning)
{
	const char *name = use->path->text, *old = search->variable->name;

	if (search->has_namesake && same_name(name, old) && meaning &&
	    has_direction(meaning, "global"))
		return fail_at(search, EBUSY, "may be the global variable that is meant",
			       site->place, site->node);
	if (!search->name || same_name(search->name, old))
		return 0;

	const struct logic_item *own = logic_lookup(search->names, site->place, old);
	const struct logic_item *other = logic_lookup(search->names, site->place, search->name);

	if (!is_target(search, own))
		return 0;
	if (same_name(name, old) && other && depth_of(other) >= depth_of(own))
		return fail_at(search, EEXIST, "would be hidden by a namesake", site->place,
			       site->node);
	if (same_name(name, search->name) &&
	    (other ? depth_of(other) <= depth_of(own) : use->role == ST_CALL))
		return fail_at(search, EEXIST, "would hide a namesake that is used", site->place,
			       site->node);
	return 0;
}

/* Append the names in `use` that mean a target. */
static int find_names(struct search *search, const struct variable_site *site,
		      const struct st_use *use, struct list *found)
{
	SCOPED(list) meanings = { 0 };
	size_t index = 0;

	if (use->role == ST_DECLARE) {
		if (search->name && same_name(use->path->text, search->variable->name) &&
		    is_declared_at(search, site))
			list_add(found, use->path);
		return 0;
	}
	logic_resolve(search->names, site->place, use, &meanings);
	for (const struct st_name *name = use->path; name; name = name->next)
		if (is_target(search, meanings.items[index++]))
			list_add(found, name);
	return is_plain(use) ? check_scopes(search, site, use, meanings.items[0]) : 0;
}

static int by_offset(const void *a, const void *b)
{
	const struct st_name *first = a, *second = b;

	return (first->offset > second->offset) - (first->offset < second->offset);
}

/* What the file had in the piece, if `value` only differs from it in case; else `value`. */
static const char *respell(const struct variable_piece *piece, const char *value)
{
	const char *original = piece->attribute ? xml_original_attr(piece->node, piece->attribute)
						: xml_original_text(piece->node);

	return original && same_name(original, value) ? original : value;
}

static void add_edit(struct search *search, const struct variable_piece *piece, const char *value)
{
	const struct xml_node *declaration = search->variable->node;

	/* Back at its old name, each use gets the letter case that it had. */
	if (xml_is_parsed(declaration) && xml_is_parsed(piece->node) &&
	    text_equal(xml_original_attr(declaration, "name"), search->name))
		value = respell(piece, value);

	struct edit *edit = xmalloc(sizeof(*edit) + strlen(value) + 1);

	edit->node = piece->node;
	edit->attribute = piece->attribute;
	memcpy(edit->value, value, strlen(value) + 1);
	list_add(&search->edits, edit);
}

/* `found` are the names in `site` that mean a target, in order. */
static int replace_names(struct search *search, const struct variable_site *site,
			 const struct list *found)
{
	size_t from = 0;

	for (size_t i = 0; i < found->count;) {
		const struct st_name *name = found->items[i];
		const struct variable_piece *piece = piece_with(site, &from, name);
		SCOPED(buffer) value = { 0 };

		if (!piece) {
			i++;
			continue;
		}
		if (!search->name)
			return fail_at(search, EBUSY, "is used", site->place, site->node);

		size_t at = piece->offset, end = at + piece->size;

		for (; i < found->count && (name = found->items[i])->offset < end; i++) {
			if (piece->is_fixed || name->offset + name->size > end)
				return fail_at(search, EROFS, "stands amid XHTML markup",
					       site->place, site->node);
			buffer_add(&value, site->code.data + at, name->offset - at);
			buffer_puts(&value, search->name);
			at = name->offset + name->size;
		}
		buffer_add(&value, site->code.data + at, end - at);
		add_edit(search, piece, buffer_string(&value));
	}
	return 0;
}

/* Whether `use` calls the POU of the variable with arguments that go by their place. */
static bool calls_by_place(const struct search *search, const struct variable_site *site,
			   const struct st_use *use, const struct map *with_formals)
{
	SCOPED(list) meanings = { 0 };
	const struct st_name *last = use->path;

	if (use->role != ST_CALL || map_get_pointer(with_formals, use))
		return false;
	while (last->next)
		last = last->next;
	logic_resolve(search->names, site->place, use, &meanings);

	const struct logic_item *callee = meanings.items[meanings.count - 1];
	const char *open = strchr(site->code.data + last->offset, '(');

	if (logic_is_variable(callee))
		callee = logic_type_named(search->names, callee, logic_value(callee, "type"));
	return callee == search->variable->parent->parent && site->form != ST_INSTRUCTIONS &&
	       open && open[1 + strspn(open + 1, " \t\r\n")] != ')';
}

static int check_calls(const struct search *search, const struct variable_site *site,
		       const struct list *uses)
{
	SCOPED(map) with_formals = { 0 };

	list_each (const struct st_use, use, uses)
		if (use->owner)
			map_add_pointer(&with_formals, use->owner);
	list_each (const struct st_use, use, uses)
		if (calls_by_place(search, site, use, &with_formals))
			return fail_at(search, EBUSY, "is passed by its place", site->place,
				       site->node);
	return 0;
}

static int visit_site(void *context, const struct variable_site *site)
{
	struct search *search = context;
	const char *code = buffer_string(&site->code);
	bool shifts_arguments = !search->name && is_parameter(search->variable) &&
				!has_direction(search->variable, "out");
	SCOPED(st_text) parsed = { 0 };
	SCOPED(list) found = { 0 };

	if (!shifts_arguments && !strcasestr(code, search->variable->name) &&
	    !(search->name && strcasestr(code, search->name)))
		return 0;
	st_parse(&parsed, code, site->form);
	list_each (const struct st_use, use, &parsed.uses)
		if (find_names(search, site, use, &found))
			return -search->why->code;
	list_sort(&found, by_offset);
	if (replace_names(search, site, &found))
		return -search->why->code;
	return shifts_arguments ? check_calls(search, site, &parsed.uses) : 0;
}

/* Whether `pou` extends or implements `base`, directly or not. */
static bool derives(const struct logic_names *names, const struct logic_item *pou,
		    const struct logic_item *base, struct map *seen)
{
	if (!pou || !map_add_pointer(seen, pou))
		return false;
	list_each (const struct logic_field, field, &pou->fields) {
		if (!text_equal(field->key, "extends") && !text_equal(field->key, "implements"))
			continue;

		const struct logic_item *next = logic_type_named(names, pou, field->value);

		if (next == base || derives(names, next, base, seen))
			return true;
	}
	return false;
}

/* A method has the parameters of the one that it overrides or implements. */
static int check_overrides(const struct search *search, const struct logic_item *top)
{
	const struct logic_item *method = search->variable->parent->parent;

	if (!is_parameter(search->variable) || !method->parent ||
	    !text_equal(method->parent->name, "methods"))
		return 0;

	const struct logic_item *own = method->parent->parent;

	list_each (const struct logic_item, pou, &top->children) {
		list_each (const struct logic_item, other, logic_parts(pou, "methods")) {
			SCOPED(map) above = { 0 };
			SCOPED(map) below = { 0 };

			if (other != method && same_name(other->name, method->name) &&
			    (derives(search->names, own, pou, &above) ||
			     derives(search->names, pou, own, &below)))
				return fail_at(search, EBUSY, "must agree with a parameter", other,
					       other->node);
		}
	}
	return 0;
}

static int run(struct search *search, const struct logic_item *top)
{
	const struct logic_item *variable = search->variable;
	SCOPED(list) globals = { 0 };
	SCOPED(list) externals = { 0 };

	search->names = logic_names_new(top);
	if (has_direction(variable, "global") ||
	    (search->name && has_direction(variable, "external"))) {
		find_variables(top, variable->name, "global", &globals);
		find_variables(top, variable->name, "external", &externals);
	}
	search->has_namesake = globals.count > 1;
	list_each (const struct logic_item, external, &externals)
		if (!is_target(search, external) || search->has_namesake)
			return fail_at(search, EBUSY, "is declared as external", external,
				       external->node);
	if (check_overrides(search, top))
		return -search->why->code;
	return variable_each_site(top, visit_site, search);
}

int variable_check_unused(const struct authoring *authoring, const struct logic_item *variable,
			  struct diag *why)
{
	SCOPED(search) search = { .variable = variable, .why = why };
	const struct logic_item *owner = variable->parent->parent;
	const char *uuid = xml_attr(variable->node, "uuid");

	list_each (const struct logic_item, mapping, logic_parts(owner, "mappings"))
		if (uuid &&
		    id_equal(text_or(xml_attr(mapping->node, "refFBVariableUUID"), ""), uuid))
			return fail_at(&search, EBUSY, "is used", mapping, mapping->node);
	map_put_pointer(&search.targets, variable, variable);
	return run(&search, logic_top(authoring->model));
}

int variable_rename_all(const struct authoring *authoring, const struct list *twins,
			const char *name, struct diag *why)
{
	SCOPED(search) search = { .variable = twins->items[0], .name = name, .why = why };

	list_each (const struct logic_item, twin, twins)
		map_put_pointer(&search.targets, twin, twin);
	if (run(&search, logic_top(authoring->model)))
		return -why->code;
	list_each (const struct logic_item, twin, twins) {
		const struct xml_node *text = variable_text_of(twin->node->parent);

		if (text && !map_get_pointer(&search.declared, text))
			return fail_at(&search, EROFS, "is missing from the declarations as text",
				       twin->parent->parent, text);
		xml_set_attr(authoring->log, twin->node, "name", name);
	}
	list_each (const struct edit, edit, &search.edits) {
		if (edit->attribute)
			xml_set_attr(authoring->log, edit->node, edit->attribute, edit->value);
		else
			xml_set_text(authoring->log, edit->node, edit->value);
	}
	return 0;
}
