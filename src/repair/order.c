/* Children that stand out of the schema's order. Those of one kind keep their own order. */
#include "menders.h"

struct ranked {
	struct xml_node *node;
	int rank;
	size_t place;
};

static int by_rank(const void *a, const void *b)
{
	const struct ranked *left = a, *right = b;

	if (left->rank != right->rank)
		return left->rank - right->rank;
	return left->place < right->place ? -1 : 1;
}

/* False if a child has no place in the order. */
static bool rank_children(const struct xml_node *parent, struct list *children)
{
	xml_each_child (child, parent) {
		int rank;
		const struct caex_child_rule *rule =
			caex_child_rule(parent->kind, child->kind, &rank);

		if (!rule || !(rule->allowed & document_of(parent)->version))
			return false;

		struct ranked *ranked = xmalloc(sizeof(*ranked));

		*ranked = (struct ranked){ child, rank, children->count };
		list_add(children, ranked);
	}
	return true;
}

static void arrange(struct mending *mending, struct xml_node *parent, const struct list *sorted)
{
	struct xml_node *next = parent->first;

	list_each (const struct ranked, ranked, sorted) {
		if (ranked->node == next) {
			next = next->next;
			continue;
		}
		if (!mending->told.size)
			mending_tell(mending, "the children are put in order, <%s> before <%s>",
				     ranked->node->name->local, next->name->local);
		xml_place(edit_log(parent), ranked->node, parent, next);
	}
}

void mend_order(struct mending *mending, struct xml_node *parent)
{
	struct list children = { 0 };

	/* Nothing says which child a stray text belongs to. */
	if (!xml_has_own_text(parent) && rank_children(parent, &children)) {
		list_sort(&children, by_rank);
		arrange(mending, parent, &children);
	}
	list_free_items(&children);
}
