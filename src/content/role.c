/* A .role.d may be made before its `role` line is written. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/reference.h"
#include "amlfs/content/content.h"
#include "amlfs/state/draft.h"

struct xml_node *role_named(struct session *session, const struct xml_node *owner, const char *text,
			    unsigned rank)
{
	caex_each (role, owner, CAEX_ROLE)
		if (text_equal(face_name(session->tree, role), text) && --rank == 0)
			return role;
	return NULL;
}

/* The draft takes the role's place, so that its entries stay as they are. */
static void replace_role(struct xml_node *role, struct xml_node *draft)
{
	xml_each_attr (name, role->attrs)
		edit_set_attr(draft, name, xml_attr_value(name));
	while (role->first)
		edit_insert(role->first, draft);
	edit_insert_before(draft, role->parent, role);
	edit_detach(role);
}

void roles_adopt_drafts(struct session *session, struct xml_node *owner)
{
	if (!caex_child(owner, CAEX_ROLE))
		return;
	list_each (const struct draft, draft, drafts_all(session)) {
		struct xml_node *node = draft->subject;

		if (!node || draft->type != DRAFT_OF_DIRECTORY || node->kind != CAEX_ROLE ||
		    node->parent)
			continue;

		const struct face *face = node->view;
		struct xml_node *role = face->home->node == owner
						? role_named(session, owner, face->name, face->rank)
						: NULL;

		if (role)
			replace_role(role, node);
	}
}
