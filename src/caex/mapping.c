#include "mapping.h"

#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"

/* By its whole name, else by a path of nested names. */
static struct xml_node *find_member(const struct xml_node *holder, unsigned kind, const char *text)
{
	struct xml_node *member = inherit_member(holder, kind, text);
	SCOPED(path) path = { 0 };

	if (member || !holder)
		return member;
	path_parse(&path, text, MAPPING_SEPARATORS);
	list_each (const char, name, &path.parts) {
		member = inherit_member(holder, kind, name);
		if (!(holder = member))
			break;
	}
	return member;
}

/* With several roles, CAEX 2.15 writes "Role.name". */
static struct xml_node *find_role_member(const struct xml_node *role, unsigned kind,
					 const char *text)
{
	struct xml_node *member = find_member(role, kind, text);
	const char *dot = strchr(text, '.');

	return member || !dot ? member : find_member(role, kind, dot + 1);
}

static struct resolution resolve_role_side(const struct xml_node *pair, unsigned kind,
					   const char *text)
{
	const struct xml_node *holder = pair->parent ? pair->parent->parent : NULL;
	struct resolution result = found_or_missing(NULL);

	for (const struct xml_node *role = holder ? caex_object_of(pair)->first : NULL; role;
	     role = role->next) {
		if ((role->kind != CAEX_ROLE && role->kind != CAEX_SUPPORTED_ROLE) ||
		    (holder != role && holder != role->parent))
			continue;

		struct xml_node *member = find_role_member(role, kind, text);

		if (member)
			return found_or_missing(member);
		if (!inherit_is_complete(role))
			result.state = REFERENCE_NO_LIBRARY;
	}
	return result;
}

struct resolution mapping_resolve(const struct xml_node *pair, unsigned slot, const char *text)
{
	unsigned kind = pair->kind == CAEX_ATTRIBUTE_MAPPING ? CAEX_ATTRIBUTE : CAEX_INTERFACE;
	const struct xml_node *owner = caex_object_of(pair);
	struct xml_node *member = NULL;

	if (pair->kind == CAEX_INTERFACE_ID_MAPPING)
		member = index_find_id(document_of(pair), text, CAEX_INTERFACE);
	if (member || !owner)
		return found_or_missing(member);
	if (slot == SLOT_ROLE)
		return resolve_role_side(pair, kind, text);
	member = find_member(owner, kind, text);
	/* A property set maps the attributes of its parent. */
	if (!member && document_of(pair)->version == CAEX_2)
		member = find_member(owner->parent, kind, text);
	if (!member && !inherit_is_complete(owner))
		return (struct resolution){ .state = REFERENCE_NO_LIBRARY };
	return found_or_missing(member);
}
