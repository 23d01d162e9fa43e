#include "amlfs/caex/further_role.h"

#include "amlfs/caex/children.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"

static const char *after_name(const char *text, const char *name)
{
	SCOPED(list) names = { 0 };
	SCOPED(buffer) bracketed = { 0 };

	list_add(&names, name);
	path_format(&bracketed, NULL, &names, '.', name);

	const char *head = text_starts_with(text, name) ? name : buffer_string(&bracketed);

	return *name && text_starts_with(text, head) && text[strlen(head)] == '.'
		       ? text + strlen(head) + 1
		       : NULL;
}

const char *further_role_rest(const struct xml_node *role, const char *text)
{
	SCOPED(path) path = { 0 };

	if (!strchr(text, '.'))
		return NULL;
	path_parse(&path, reference_text(role, SLOT_CLASS), "/");
	return after_name(text, path_last(&path));
}

bool further_role_has(const struct xml_node *role, const struct xml_node *member)
{
	SCOPED(list) chain = { 0 };

	inherit_chain(role, &chain);
	list_each (const struct xml_node, holder, &chain)
		if (xml_contains(holder, member))
			return true;
	return false;
}

struct xml_node *further_role_named(const struct xml_node *pair, const struct xml_node *member)
{
	SCOPED(list) roles = { 0 };

	children_roles(pair->parent->parent, &roles);
	list_each (struct xml_node, role, &roles)
		if (role->kind == CAEX_SUPPORTED_ROLE &&
		    further_role_rest(role, reference_text(pair, SLOT_ROLE)) &&
		    further_role_has(role, member))
			return role;
	return NULL;
}

/* The only role of an element needs no prefix, and neither does the required one. */
static const struct xml_node *role_to_name(const struct xml_node *holder,
					   const struct xml_node *member)
{
	const struct xml_node *required = children_first_role(holder, CAEX_ROLE);
	const struct xml_node *first = children_first_role(holder, CAEX_SUPPORTED_ROLE);

	if (!first || (!required && !caex_next(first)) || further_role_has(required, member))
		return NULL;
	for (const struct xml_node *role = first; role; role = caex_next(role))
		if (further_role_has(role, member))
			return role;
	return NULL;
}

const char *further_role_prefix(const struct xml_node *pair, const struct xml_node *member)
{
	if (document_of(pair)->version != CAEX_2 || !pair->parent || !pair->parent->parent)
		return NULL;

	const struct xml_node *role = further_role_named(pair, member);
	const struct xml_node *class =
		inherit_base(role ? role : role_to_name(pair->parent->parent, member));

	return class ? caex_name(class) : NULL;
}
