/* IDs, and the mirrors that stand for an object by its ID. */
#include "amlfs/base/guid.h"
#include "amlfs/xml/datatype.h"
#include "survey.h"

/* The object that first had the ID of `object` in `realm`, or NULL if that is itself. */
static const struct xml_node *claim(struct map *ids, uint64_t realm, const struct xml_node *object)
{
	const char *id = caex_id(object);
	uint64_t key = id_hash(id) + realm;
	const struct xml_node *first = map_get_number(ids, key);

	if (!first)
		map_put_number(ids, key, object);
	return first && id_equal(caex_id(first), id) ? first : NULL;
}

/* Where `first` is, for a message about a later object. To be freed. */
static char *place_of(const struct survey *survey, const struct xml_node *first)
{
	const struct document *document = document_of(first);

	if (document != survey->document)
		return xasprintf(" in '%s'", document->part->path);
	/* Edits move lines. */
	return document->revision ? xstrdup("") : xasprintf(" in line %u", xml_line(first));
}

/* The nearest class or facet, which tools fill by copying, IDs and all. NULL for the plant. */
static const struct xml_node *scope_of(struct survey *survey, const struct xml_node *node)
{
	const struct xml_node *owner = node->parent;

	if (owner->kind == CAEX_ELEMENT && survey_is(survey, owner, IS_FACET))
		return owner;
	while (node && !caex_is_class(node->kind) && !caex_is_library(node->kind))
		node = node->parent;
	return node;
}

static void report_taken(struct survey *survey, const struct xml_node *object,
			 const struct xml_node *first)
{
	SCOPED_STRING place = place_of(survey, first);
	SCOPED_STRING cause = xasprintf("%s\n%s", survey->document->part->label, caex_id(first));
	SCOPED_STRING message =
		xasprintf("the ID '%s' is also that of the %s '%s'%s; expected one of its own",
			  caex_id(object), caex_rules[first->kind].noun, caex_name(first), place);

	if (document_of(first) == survey->document &&
	    scope_of(survey, first) == scope_of(survey, object))
		report_cause(survey->checker, RULE_ID_UNIQUE, object, cause, "%s", message);
	else
		report_habit(survey, RULE_ID_SHARED, object, "%s", message);
}

/* Another object of the same scope that has the ID which `first` had first, or else that one. */
static const struct xml_node *nearest_holder(struct survey *survey, const struct xml_node *object,
					     const struct xml_node *first)
{
	const struct xml_node *scope = scope_of(survey, object);

	if (scope == scope_of(survey, first))
		return first;

	const struct xml_node *near = claim(&survey->ids, (uintptr_t)scope + 1, object);

	return near ? near : first;
}

/* The plant's IDs enter their map only when another document follows, which is rare. */
void survey_begin_ids(struct survey *survey)
{
	list_each (const struct xml_node, object, &survey->new_plant_ids)
		claim(&survey->plant_ids, 0, object);
	list_release(&survey->new_plant_ids);
	map_release(&survey->ids);
}

/* The object that has the ID of `object` in the plant of an earlier document, or NULL. */
static const struct xml_node *claim_in_plant(struct survey *survey, const struct xml_node *object)
{
	if (survey->plant_ids.count)
		return claim(&survey->plant_ids, 0, object);
	list_add(&survey->new_plant_ids, object);
	return NULL;
}

static void check_unique(struct survey *survey, const struct xml_node *object)
{
	const struct xml_node *first = claim(&survey->ids, 0, object);

	if (first)
		first = nearest_holder(survey, object, first);
	/* Where a plant is split, a mirror keeps the place and the ID of what has moved out. */
	if (!first && survey->in_plant && !survey_resolve(survey, object)->is_mirror)
		first = claim_in_plant(survey, object);
	if (first)
		report_taken(survey, object, first);
}

void survey_identity(struct survey *survey, const struct xml_node *object)
{
	const char *id = caex_id(object);

	if (id)
		check_unique(survey, object);
	if (object->kind != CAEX_ELEMENT && object->kind != CAEX_INTERFACE)
		return;
	if (!id)
		report_habit(survey, RULE_ID_PRESENT, object, "the %s has no ID; expected a GUID",
			     caex_rules[object->kind].noun);
	else if (!guid_is_valid(id))
		report_habit(
			survey, RULE_ID_UUID, object,
			"the ID '%s' is not a GUID; expected 32 hexadecimal digits, as uuidgen prints them",
			id);
}

static bool is_member(unsigned kind)
{
	return kind >= CAEX_ELEMENT && kind <= CAEX_SUPPORTED_ROLE;
}

bool survey_value_differs(const struct xml_node *view, const struct xml_node *original)
{
	const char *value = caex_value(view), *other = text_or(caex_value(original), "");

	if (text_is_empty(value) || text_equal(value, other))
		return false;

	const struct datatype *type = datatype_find(check_value_type(original));

	return !datatype_equal(type, value, other);
}

/* False after a finding. */
static bool check_mirrored_value(struct survey *survey, const struct xml_node *mirror,
				 const struct xml_node *master)
{
	const char *unit = xml_attr(mirror, "Unit"), *own_unit = xml_attr(master, "Unit");
	bool has_value = survey_value_differs(mirror, master);

	if (!has_value &&
	    (text_is_empty(unit) || text_is_empty(own_unit) || text_equal(unit, own_unit)))
		return true;
	report(survey->checker, RULE_MIRROR_UNMODIFIED, mirror,
	       "the mirror has the %s '%s'; expected none, or its master's",
	       has_value ? "value" : "unit", has_value ? caex_value(mirror) : unit);
	return false;
}

void survey_mirror(struct survey *survey, const struct xml_node *mirror)
{
	const struct xml_node *master = survey_resolve(survey, mirror)->target;

	if (master && !check_mirrored_value(survey, mirror, master))
		return;
	xml_each_child (child, mirror) {
		if (!is_member(child->kind) || survey_resolve(survey, child)->is_mirror)
			continue;
		report(survey->checker, RULE_MIRROR_UNMODIFIED, mirror,
		       "the mirror has its own %s; expected that in the master",
		       caex_rules[child->kind].noun);
		return;
	}
}
