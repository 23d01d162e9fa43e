#include "mapping.h"

#include "amlfs/caex/children.h"
#include "amlfs/caex/further_role.h"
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

/* Of the roles that a mapping may mean, the one that has the best claim to its text. */
enum claim {
	CLAIM_NAMED,	/* the text is "Role.name" */
	CLAIM_REQUIRED, /* it is the required role, or a supported role that repeats that */
	CLAIM_OTHER,
	CLAIM_COUNT
};

static enum claim claim_of(const struct xml_node *role, const char *text)
{
	const struct xml_node *required = children_first_role(role->parent, CAEX_ROLE);

	if (further_role_rest(role, text))
		return CLAIM_NAMED;
	return required && text_equal(reference_text(required, SLOT_CLASS),
				      reference_text(role, SLOT_CLASS))
		       ? CLAIM_REQUIRED
		       : CLAIM_OTHER;
}

static struct xml_node *find_role_member(const struct xml_node *role, unsigned kind,
					 const char *text)
{
	struct xml_node *member = find_member(role, kind, text);
	const char *rest = further_role_rest(role, text);

	return member || !rest ? member : find_member(role, kind, rest);
}

static struct resolution resolve_role_side(const struct xml_node *pair, unsigned kind,
					   const char *text)
{
	const struct xml_node *holder = pair->parent ? pair->parent->parent : NULL;
	struct resolution result = found_or_missing(NULL);
	SCOPED(list) roles = { 0 };
	bool is_named = false;

	if (holder && holder == caex_object_of(pair))
		children_roles(holder, &roles);
	else if (holder && (holder->kind == CAEX_ROLE || holder->kind == CAEX_SUPPORTED_ROLE) &&
		 holder->parent == caex_object_of(pair))
		list_add(&roles, holder);
	for (enum claim claim = CLAIM_NAMED; claim < CLAIM_COUNT; claim++) {
		list_each (const struct xml_node, role, &roles) {
			if (claim_of(role, text) != claim)
				continue;

			struct xml_node *member = find_role_member(role, kind, text);

			if (member)
				return found_or_missing(member);
			is_named |= claim == CLAIM_NAMED;
			/* What another role may lack says nothing about the one that is named. */
			if ((claim == CLAIM_NAMED || !is_named) && !inherit_is_complete(role))
				result.state = REFERENCE_NO_LIBRARY;
		}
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
