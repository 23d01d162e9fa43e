#include "amlfs/diff/mention.h"

struct xml_node *mention_owner(const struct xml_node *node)
{
	if (!node || !node->parent)
		return NULL;
	if (node->kind == CAEX_OLD_VERSION || node->kind == CAEX_NEW_VERSION)
		return (struct xml_node *)node;
	return node->kind == CAEX_VALUE && caex_child(node->parent, CAEX_VALUE) == node
		       ? node->parent
		       : NULL;
}

void mentions_of(const struct xml_node *node, struct references *found)
{
	struct xml_node *owner = mention_owner(node);

	for (unsigned slot = SLOT_VALUE, end = owner ? reference_slots(owner) : 0; slot < end;
	     slot++) {
		struct reference reference = { .node = owner,
					       .slot = slot,
					       .target = reference_target(owner, slot) };

		/* A built-in class cannot move, and a file may bring its own copy of it. */
		if (reference.target && document_of(reference.target)->part)
			references_add(found, reference);
	}
}

bool mentions_something(const struct xml_node *node)
{
	SCOPED(references) found = { 0 };

	mentions_of(node, &found);
	return found.count;
}

uint64_t mention_digest(const struct xml_node *node)
{
	const struct xml_node *owner = mention_owner(node);
	uint64_t digest = 0;

	for (unsigned slot = SLOT_VALUE, end = reference_slots(owner); slot < end; slot++) {
		const struct xml_node *target = reference_target(owner, slot);
		SCOPED(buffer) word = { 0 };

		/* What is around the text may be the very thing that was renamed. */
		if (!target)
			reference_add_text(&word, owner, slot);
		else if (!xml_contains(target, node))
			buffer_printf(&word, "/%s", caex_name(target));
		digest = hash_mix(digest, hash_string(buffer_string(&word)));
	}
	return digest;
}
