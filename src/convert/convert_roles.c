/*
 * CAEX 3.0 gives an element many role requirements, each with its mappings. In 2.15 it has one
 * requirement and one set of mappings, and IEC 62714-1:2014 8.6 says how to write several roles:
 * each is a supported role, and what is required of any but the first is named "Role.name".
 */
#include "amlfs/caex/children.h"
#include "amlfs/caex/further_role.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"
#include "convert_steps.h"

static struct xml_node *child_or_new(struct xml_node *parent, enum caex_kind kind)
{
	struct xml_node *child = caex_child(parent, kind);

	return child ? child : edit_add(parent, kind);
}

static bool is_member(const struct xml_node *node)
{
	return node->kind == CAEX_ATTRIBUTE || node->kind == CAEX_INTERFACE;
}

static uint64_t member_key(const struct xml_node *member)
{
	return hash_mix(member->kind, hash_string(caex_name(member)));
}

/* `origins` has, by member_key(), the role that each member of `preferred` has come from. */
static void move_members(struct conversion *conversion, struct xml_node *role,
			 struct xml_node *preferred, struct map *origins)
{
	SCOPED(path) path;

	path_parse(&path, reference_text(role, SLOT_CLASS), "/");
	for (struct xml_node *member = role->first, *next; member; member = next) {
		next = member->next;
		if (!is_member(member))
			continue;

		SCOPED_STRING name = xasprintf("%s.%s", path_last(&path), caex_name(member));

		if (*path_last(&path))
			edit_set_attr(member, "Name", name);

		const struct xml_node *rival = map_get_number(origins, member_key(member));

		if (rival && rival != role)
			convert_note(
				conversion, NOTE_LOSS, member,
				"the role of the member '%s', as another role's has that name too",
				caex_name(member));
		else
			map_put_number(origins, member_key(member), role);
		convert_move(member, preferred);
	}
}

static void note_further_role(struct conversion *conversion, const struct xml_node *role)
{
	bool has_members = caex_child(role, CAEX_ATTRIBUTE) || caex_child(role, CAEX_INTERFACE);

	convert_note(conversion, NOTE_WARNING, role,
		     "the further role '%s' becomes a supported role%s",
		     reference_text(role, SLOT_CLASS),
		     has_members ? "; its members go to the first role, as 'Role.name'" : "");
}

static void merge_roles(struct conversion *conversion, struct xml_node *element,
			struct xml_node *preferred)
{
	struct xml_node *link = caex_child(element, CAEX_LINK), *place = link ? link : preferred;
	const char *preferred_path = reference_text(preferred, SLOT_CLASS);
	SCOPED(map) supported = { 0 };
	SCOPED(map) origins = { 0 };

	xml_each_child (member, preferred)
		if (is_member(member))
			map_put_number(&origins, member_key(member), preferred);
	caex_each (role, element, CAEX_SUPPORTED_ROLE)
		map_put(&supported, reference_text(role, SLOT_CLASS), role);
	if (*preferred_path && !map_get(&supported, preferred_path))
		edit_set_attr(edit_add(element, CAEX_SUPPORTED_ROLE),
			      reference_attr(CAEX_SUPPORTED_ROLE, SLOT_CLASS), preferred_path);
	for (struct xml_node *role; (role = caex_next(preferred));) {
		const char *path = reference_text(role, SLOT_CLASS);

		note_further_role(conversion, role);
		move_members(conversion, role, preferred, &origins);
		if (map_get(&supported, path) && convert_drop_if_bare(role, 1))
			continue;
		convert_recast(role, CAEX_SUPPORTED_ROLE);
		xml_place(edit_log(element), role, element, place);
	}
}

/* Only a document that mixes the versions has a mapping object there already. */
static void move_mappings(struct xml_node *mapping, struct xml_node *holder)
{
	struct xml_node *present = caex_child(holder, CAEX_MAPPING);

	if (!present) {
		convert_move(mapping, holder);
		return;
	}
	while (mapping->first)
		convert_move(mapping->first, present);
	if (!convert_drop_if_bare(mapping, 0))
		convert_set_aside(mapping);
}

static void lower_roles(struct conversion *conversion, struct xml_node *element)
{
	struct xml_node *role = caex_child(element, CAEX_ROLE);
	struct xml_node *mapping = caex_child(role, CAEX_MAPPING);

	if (role && caex_next(role))
		merge_roles(conversion, element, role);
	if (!mapping)
		return;
	move_mappings(mapping, element);
	if (!*reference_text(role, SLOT_CLASS))
		convert_drop_if_bare(role,
				     xml_attr(role, reference_attr(CAEX_ROLE, SLOT_CLASS)) != NULL);
}

/* Where a pair must go to stay with its role's member, or NULL if it goes with the others. */
static struct xml_node *new_holder(const struct xml_node *holder, const struct xml_node *member,
				   enum caex_version version)
{
	if (version == CAEX_2)
		return holder->kind == CAEX_SUPPORTED_ROLE &&
				       xml_contains(children_first_role(holder->parent, CAEX_ROLE),
						    member)
			       ? holder->parent
			       : NULL;
	if (holder->kind != CAEX_ELEMENT ||
	    further_role_has(children_first_role(holder, CAEX_ROLE), member))
		return NULL;
	for (struct xml_node *role = children_first_role(holder, CAEX_SUPPORTED_ROLE); role;
	     role = caex_next(role))
		if (further_role_has(role, member))
			return role;
	return NULL;
}

static void follow_member(const struct reference *side, enum caex_version version)
{
	struct xml_node *mapping = side->node->parent;

	if (side->slot != SLOT_ROLE || mapping->kind != CAEX_MAPPING)
		return;

	struct xml_node *holder =
		version == CAEX_3 ? further_role_named(side->node, side->target) : NULL;

	if (!holder ||
	    inherit_base(holder) == inherit_base(children_first_role(mapping->parent, CAEX_ROLE)))
		holder = new_holder(mapping->parent, side->target, version);
	if (!holder)
		return;
	convert_move(side->node, child_or_new(holder, CAEX_MAPPING));
	convert_drop_if_bare(mapping, 0);
}

static void raise_mappings(struct xml_node *element)
{
	struct xml_node *mapping = caex_child(element, CAEX_MAPPING);

	if (mapping)
		move_mappings(mapping, child_or_new(element, CAEX_ROLE));
}

void convert_roles(struct conversion *conversion, const struct references *captured)
{
	SCOPED(list) elements = { 0 };

	convert_collect(conversion, CAEX_BIT(CAEX_ELEMENT), &elements);
	if (conversion->version == CAEX_2)
		list_each (struct xml_node, element, &elements)
			lower_roles(conversion, element);
	for (size_t i = 0; i < captured->count; i++)
		follow_member(&captured->items[i], conversion->version);
	if (conversion->version == CAEX_3)
		list_each (struct xml_node, element, &elements)
			raise_mappings(element);
}
