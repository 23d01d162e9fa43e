/* "Role.name" follows a rename of the role, in mappings and in the names of requirements. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/further_role.h"

static int rename_requirements(const struct xml_node *role, const char *name, struct diag *why)
{
	const struct xml_node *required = caex_child(role->parent, CAEX_ROLE);

	for (struct xml_node *member = required ? required->first : NULL; member;
	     member = member->next) {
		const char *rest = further_role_rest(role, caex_name(member));
		SCOPED_STRING text = rest ? xasprintf("%s.%s", name, rest) : NULL;

		if (text && follow_rename(member, text, why))
			return -why->code;
	}
	return 0;
}

static void rename_sides(const struct xml_node *role, const char *name)
{
	const struct xml_node *mapping = caex_child(role->parent, CAEX_MAPPING);

	for (struct xml_node *pair = mapping ? mapping->first : NULL; pair; pair = pair->next) {
		const char *rest =
			caex_is_mapping_pair(pair->kind)
				? further_role_rest(role, reference_text(pair, SLOT_ROLE))
				: NULL;
		SCOPED_STRING text =
			rest ? xasprintf(*rest == '[' ? "[%s].%s" : "%s.%s", name, rest) : NULL;

		if (text)
			reference_set_text(pair, SLOT_ROLE, text);
	}
}

int further_role_rename(const struct xml_node *class, const char *name, struct diag *why)
{
	SCOPED(references) users = { 0 };

	if (class->kind != CAEX_ROLE_CLASS || !name || text_equal(name, caex_name(class)))
		return 0;
	references_to(class, &users);
	for (size_t i = 0; i < users.count; i++) {
		const struct xml_node *role = users.items[i].node;

		if (role->kind != CAEX_SUPPORTED_ROLE || document_of(role)->version != CAEX_2)
			continue;
		if (rename_requirements(role, name, why))
			return -why->code;
		rename_sides(role, name);
	}
	return 0;
}
