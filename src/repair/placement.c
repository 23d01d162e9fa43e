/* Links and roles that do not stand where CAEX 2.15 wants them. */
#include "amlfs/caex/follow.h"
#include "amlfs/caex/plant.h"
#include "menders.h"

/* NULL in a hierarchy. */
static const struct xml_node *class_around(const struct xml_node *node)
{
	while (node && !caex_is_class(node->kind))
		node = node->parent;
	return node;
}

static struct xml_node *lowest_holder(const struct xml_node *link)
{
	const struct xml_node *a = reference_target(link, SLOT_A),
			      *b = reference_target(link, SLOT_B);
	struct xml_node *holder = a && b ? plant_owner(a) : NULL;

	while (holder && !xml_contains(holder, b))
		holder = holder->parent;
	return holder;
}

void mend_link_place(struct mending *mending, struct xml_node *link)
{
	struct xml_node *from = link->parent, *to = lowest_holder(link);
	struct diag why;

	/* In another class or document, the link would hold for other plants than it does now. */
	if (!to || to == from || class_around(to) != class_around(from) ||
	    document_of(to) != document_of(from))
		return;
	if (!follow_move(link, to, NULL, NULL, &why))
		mending_tell(mending, "the link moves from '%s' to '%s'", caex_name(from),
			     caex_name(to));
}

/* The SupportedRoleClass stays, with any mapping that it holds. */
void mend_role(struct mending *mending, struct xml_node *element)
{
	const struct xml_node *supported = caex_child(element, CAEX_SUPPORTED_ROLE);
	struct xml_node *required = caex_child(element, CAEX_ROLE);

	if (!supported || caex_next(supported) || !*reference_text(supported, SLOT_CLASS) ||
	    (required && *reference_text(required, SLOT_CLASS)))
		return;

	const char *path = reference_text(supported, SLOT_CLASS);

	reference_set_text(required ? required : edit_add(element, CAEX_ROLE), SLOT_CLASS, path);
	mending_tell(mending, "the supported role '%s' is now required too", path);
}
