/* Going down, a mirror of an attribute or interface gets copies of its master's attributes. */
#include "amlfs/caex/inherit.h"
#include "convert_steps.h"

/* An attribute that a mirror has only through its master. */
struct loan {
	struct xml_node *mirror;
	const struct xml_node *attribute;
	struct xml_node *copy;
};

static void find_loans(struct xml_node *mirror, struct list *loans)
{
	SCOPED(list) chain = { 0 };
	SCOPED(map) holders = { 0 }; /* by name: the nearest that has such an attribute */

	inherit_chain(mirror, &chain);
	list_each (const struct xml_node, holder, &chain) {
		if (holder->kind != mirror->kind)
			return;
		caex_each (attribute, holder, CAEX_ATTRIBUTE) {
			if (!map_get(&holders, caex_name(attribute)))
				map_put(&holders, caex_name(attribute), holder);
			if (holder == mirror || map_get(&holders, caex_name(attribute)) != holder)
				continue;

			struct loan *loan = xmalloc(sizeof(*loan));

			*loan = (struct loan){ .mirror = mirror, .attribute = attribute };
			list_add(loans, loan);
		}
	}
}

void convert_find_loans(const struct list *nodes, struct list *loans)
{
	list_each (struct xml_node, node, nodes)
		if (caex_master(node))
			find_loans(node, loans);
}

/* All are copied before any is placed, or mirrors of mirrors could double at every step. */
void convert_copy_loans(struct list *loans)
{
	list_each (struct loan, loan, loans)
		loan->copy = edit_copy(loan->mirror, loan->attribute, NULL);
	list_each (const struct loan, loan, loans) {
		edit_insert(loan->copy, loan->mirror);
		xml_fit_namespaces(edit_log(loan->mirror), loan->copy, loan->attribute->parent);
		xml_each_below (node, loan->copy) {
			if (node->kind != CAEX_ATTRIBUTE)
				continue;
			edit_set_attr(node, "ID", NULL);
			edit_set_attr(node, reference_attr(CAEX_ATTRIBUTE, SLOT_CLASS), NULL);
		}
	}
	list_free_items(loans);
}
