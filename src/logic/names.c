/* The names that a document declares, and looking them up as a compiler would. */
#include <ctype.h>
#include <strings.h>

#include "amlfs/base/map.h"
#include "amlfs/logic/builder.h"
#include "amlfs/logic/uses.h"

/* Each map is keyed by key_of(). Of equal names, the first stays. */
struct logic_names {
	struct map members;	 /* within the POU, action or method */
	struct map member_types; /* the type as text, within the structure */
	struct map globals;	 /* variables; within nothing, and within each qualifier */
	struct map types;	 /* POUs and data types, likewise */
	struct map others;	 /* enumerators and program instances, likewise */
	struct arena strings;
};

/* How far a path has come. */
struct cursor {
	const struct logic_item *item;
	const struct logic_item *type; /* in which the next name is a member */
};

static uint64_t key_of_bytes(uint64_t within, const char *name, size_t size)
{
	uint64_t key = hash_mix(within, size);

	for (size_t i = 0; i < size; i++)
		key = hash_mix(key, (uint64_t)tolower((unsigned char)name[i]));
	return key;
}

static uint64_t key_of(uint64_t within, const char *name)
{
	return key_of_bytes(within, name, strlen(name));
}

static void declare(struct map *map, uint64_t within, const char *name, const void *value)
{
	uint64_t key = key_of(within, name);

	if (!map_get_number(map, key))
		map_put_number(map, key, value);
}

static const void *find(const struct map *map, uint64_t within, const char *name)
{
	return map_get_number(map, key_of(within, name));
}

/* By its bare name, and after each of the dotted `qualifiers`, which may be NULL. */
static void declare_global(struct map *map, const struct logic_item *item, const char *qualifiers)
{
	declare(map, 0, item->name, item);
	while (!text_is_empty(qualifiers)) {
		size_t size = strcspn(qualifiers, ".");

		declare(map, key_of_bytes(0, qualifiers, size), item->name, item);
		qualifiers += size + (qualifiers[size] == '.');
	}
}

/* The members of a structure, and enumerators, show only in the text of a type. */
static void index_type_text(struct logic_names *names, const struct logic_item *item)
{
	const char *type = text_or(logic_value(item, "type"), ""), *member = NULL;
	bool is_structure = text_starts_with(type, "STRUCT ");
	SCOPED(st_text) parsed = { 0 };

	if (!is_structure && !strchr(type, '('))
		return;
	st_parse(&parsed, type, is_structure ? ST_DECLARATIONS : ST_STATEMENTS);
	list_each (const struct st_use, use, &parsed.uses) {
		const struct st_name *name = use->path;

		if (!is_structure) {
			declare(&names->others, 0, name->text, item);
		} else if (use->role == ST_DECLARE) {
			member = name->text;
		} else if (use->role == ST_TYPE && member) {
			const char *start = type + name->offset;

			declare(&names->member_types, (uintptr_t)item, member,
				arena_copy(&names->strings, start, strcspn(start, " ;")));
		}
	}
}

static void index_members(struct logic_names *names, const struct logic_item *pou)
{
	static const char *const groups[] = { "variables", "methods",	 "properties",
					      "actions",   "conditions", "steps" };

	for (size_t i = 0; i < COUNT_OF(groups); i++)
		list_each (const struct logic_item, member, logic_parts(pou, groups[i]))
			declare(&names->members, (uintptr_t)pou, member->name, member);
	list_each (const struct logic_item, variable, logic_parts(pou, "variables")) {
		index_type_text(names, variable);
		if (text_equal(logic_value(variable, "direction"), "global"))
			declare_global(&names->globals, variable, NULL);
	}
}

static void index_folders(struct logic_names *names, const struct logic_item *parent)
{
	list_each (const struct logic_item, item, &parent->children) {
		if (item->shape != LOGIC_FOLDER)
			continue;
		if (item->node)
			index_members(names, item);
		index_folders(names, item);
	}
}

struct logic_names *logic_names_new(const struct logic_item *top)
{
	struct logic_names *names = xcalloc(1, sizeof(*names));

	list_each (const struct logic_item, variable, logic_parts(top, GLOBAL_VARIABLES)) {
		declare_global(&names->globals, variable, logic_value(variable, "scope"));
		index_type_text(names, variable);
	}
	list_each (const struct logic_item, pou, &top->children)
		if (pou->node && pou->shape == LOGIC_FOLDER)
			declare_global(&names->types, pou, logic_value(pou, "namespace"));
	list_each (const struct logic_item, type, logic_parts(top, DATA_TYPES)) {
		declare_global(&names->types, type, logic_value(type, "namespace"));
		index_type_text(names, type);
	}
	list_each (const struct logic_item, instance, logic_parts(top, "program-instances"))
		declare_global(&names->others, instance, logic_value(instance, "resource"));
	index_folders(names, top);
	return names;
}

void logic_names_free(struct logic_names *names)
{
	if (!names)
		return;
	map_release(&names->members);
	map_release(&names->member_types);
	map_release(&names->globals);
	map_release(&names->types);
	map_release(&names->others);
	arena_release(&names->strings);
	free(names);
}

bool logic_is_variable(const struct logic_item *item)
{
	const struct logic_item *group = item ? item->parent : NULL;

	return group && !group->node &&
	       (text_equal(group->name, "variables") || text_equal(group->name, GLOBAL_VARIABLES));
}

/* The POU or data type that `place` is part of. */
static const struct logic_item *outermost(const struct logic_item *place)
{
	const struct logic_item *found = place;

	for (; place->parent; place = place->parent)
		if (place->node)
			found = place;
	return found;
}

static const struct logic_item *find_type(const struct logic_names *names,
					  const struct logic_item *place, const char *name)
{
	const char *space = logic_value(outermost(place), "namespace");
	const struct logic_item *near =
		space ? find(&names->types, key_of(0, text_after_last(space, '.')), name) : NULL;

	return near ? near : find(&names->types, 0, name);
}

/* What an array or a reference holds. */
static const char *past_wrappers(const char *type)
{
	static const struct {
		const char *start, *end;
	} wrappers[] = { { "ARRAY ", " OF " },
			 { "ARRAY[", " OF " },
			 { "POINTER ", " TO " },
			 { "REFERENCE ", " TO " },
			 { "REF_TO ", " " } };

	for (size_t i = 0; i < COUNT_OF(wrappers);) {
		bool starts = strncasecmp(type, wrappers[i].start, strlen(wrappers[i].start)) == 0;
		const char *end = starts ? strcasestr(type, wrappers[i].end) : NULL;

		if (end)
			type = end + strlen(wrappers[i].end);
		i = end ? 0 : i + 1;
	}
	return type;
}

static const struct logic_item *declared_type(const struct logic_names *names,
					      const struct logic_item *place, const char *type)
{
	type = past_wrappers(type);

	SCOPED_STRING name = xasprintf("%.*s", (int)strcspn(type, " (["), type);
	char *dot = strrchr(name, '.');

	if (!dot)
		return find_type(names, place, name);
	*dot = '\0';
	return find(&names->types, key_of(0, text_after_last(name, '.')), dot + 1);
}

const struct logic_item *logic_type_named(const struct logic_names *names,
					  const struct logic_item *place, const char *type)
{
	const struct logic_item *found = NULL;

	for (unsigned left = LOGIC_MOST_ANCESTORS; type && left; left--) {
		const struct logic_item *next = declared_type(names, place, type);

		if (!next)
			break;
		place = found = next;
		type = found->shape == LOGIC_RECORD ? logic_value(found, "type") : NULL;
	}
	return found;
}

const struct logic_item *logic_base_of(const struct logic_names *names,
				       const struct logic_item *type)
{
	return logic_type_named(names, type, logic_value(type, "extends"));
}

static struct cursor cursor_at(const struct logic_names *names, const struct logic_item *item)
{
	if (!item || item->shape == LOGIC_FOLDER)
		return (struct cursor){ item, item };
	return (struct cursor){ item, logic_type_named(names, item, logic_value(item, "type")) };
}

static struct cursor find_member(const struct logic_names *names, const struct logic_item *type,
				 const char *name)
{
	for (unsigned left = LOGIC_MOST_ANCESTORS; type && left; left--) {
		const struct logic_item *member = find(&names->members, (uintptr_t)type, name);
		const char *member_type = find(&names->member_types, (uintptr_t)type, name);

		if (member)
			return cursor_at(names, member);
		if (member_type)
			return (struct cursor){ NULL, logic_type_named(names, type, member_type) };
		type = logic_base_of(names, type);
	}
	return (struct cursor){ 0 };
}

static const struct logic_item *find_global(const struct logic_names *names,
					    const struct logic_item *place, const char *name)
{
	const struct logic_item *item = find(&names->globals, 0, name);

	if (!item)
		item = find_type(names, place, name);
	return item ? item : find(&names->others, 0, name);
}

/* After the name of a namespace, a list of global variables or a resource. */
static const struct logic_item *find_qualified(const struct logic_names *names,
					       const char *qualifier, const char *name)
{
	const struct map *maps[] = { &names->globals, &names->types, &names->others };
	const struct logic_item *item = NULL;

	for (size_t i = 0; !item && i < COUNT_OF(maps); i++)
		item = find(maps[i], key_of(0, qualifier), name);
	return item;
}

const struct logic_item *logic_lookup(const struct logic_names *names,
				      const struct logic_item *place, const char *name)
{
	for (const struct logic_item *scope = place; scope->parent; scope = scope->parent) {
		const struct logic_item *item =
			scope->shape == LOGIC_FOLDER ? find_member(names, scope, name).item : NULL;

		if (item)
			return item;
	}
	return find_global(names, place, name);
}

const struct logic_item *logic_global_of(const struct logic_names *names,
					 const struct logic_item *variable)
{
	return text_equal(logic_value(variable, "direction"), "external")
		       ? find(&names->globals, 0, variable->name)
		       : NULL;
}

static struct cursor start_path(const struct logic_names *names, const struct logic_item *place,
				const struct st_use *use)
{
	const char *name = use->path->text;

	if (use->role == ST_TYPE)
		return cursor_at(names, find_type(names, place, name));
	if (use->is_global)
		return cursor_at(names, find_global(names, place, name));
	if (strcasecmp(name, "THIS") == 0)
		return cursor_at(names, outermost(place));
	if (strcasecmp(name, "SUPER") == 0)
		return cursor_at(names, logic_base_of(names, outermost(place)));
	return cursor_at(names, logic_lookup(names, place, name));
}

/* A property, method or function leads on to the members of its result. */
static struct cursor go_on(const struct logic_names *names, struct cursor from, const char *name)
{
	const char *result = from.type ? logic_value(from.type, "returns") : NULL;

	return find_member(names, result ? logic_type_named(names, from.type, result) : from.type,
			   name);
}

/* `meanings` may be NULL. */
static struct cursor follow_path(const struct logic_names *names, const struct logic_item *place,
				 const struct st_use *use, struct list *meanings)
{
	struct cursor cursor =
		use->owner ? find_member(names, follow_path(names, place, use->owner, NULL).type,
					 use->path->text)
			   : start_path(names, place, use);
	bool is_qualifier = !cursor.item;

	for (const struct st_name *name = use->path; name; name = name->next) {
		if (meanings)
			list_add(meanings, cursor.item);
		if (!name->next)
			break;
		cursor = is_qualifier ? cursor_at(names, find_qualified(names, name->text,
									name->next->text))
				      : go_on(names, cursor, name->next->text);
		is_qualifier &= !cursor.item;
	}
	return cursor;
}

void logic_resolve(const struct logic_names *names, const struct logic_item *place,
		   const struct st_use *use, struct list *meanings)
{
	follow_path(names, place, use, meanings);
}
