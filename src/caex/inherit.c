#include "amlfs/caex/inherit.h"

#include "amlfs/caex/children.h"
#include "amlfs/caex/standard.h"

struct xml_node *inherit_base(const struct xml_node *node)
{
	return node && reference_count(node->kind) == 1 ? reference_target(node, SLOT_CLASS) : NULL;
}

void inherit_chain(const struct xml_node *node, struct list *chain)
{
	for (size_t length = 0; node && length < INHERIT_LIMIT && !list_has(chain, node);
	     length++) {
		list_add(chain, node);
		node = inherit_base(node);
	}
}

bool inherit_has_cycle(const struct xml_node *node)
{
	SCOPED(list) chain = { 0 };

	inherit_chain(inherit_base(node), &chain);
	return list_has(&chain, node);
}

bool inherit_is_complete(const struct xml_node *node)
{
	SCOPED(list) chain = { 0 };

	inherit_chain(node, &chain);
	list_each (const struct xml_node, link, &chain)
		if (standard_is_built_in(link))
			return false;
	return !chain.count || !*reference_text(chain.items[chain.count - 1], SLOT_CLASS);
}

struct xml_node *inherit_member(const struct xml_node *node, unsigned kind, const char *name)
{
	for (size_t length = 0; node && length < INHERIT_LIMIT; length++) {
		struct xml_node *member = caex_named_child(node, kind, name);

		if (member)
			return member;
		node = inherit_base(node);
	}
	return NULL;
}

const char *inherit_value(const struct xml_node *node, const char *name)
{
	const struct xml_node *attribute = inherit_member(node, CAEX_ATTRIBUTE, name);
	const struct xml_node *master = attribute ? caex_master(attribute) : NULL;
	const char *value = caex_value(master ? master : attribute);
	const struct xml_node *fallback = caex_child(attribute, CAEX_DEFAULT_VALUE);

	if (text_is_empty(value) && fallback)
		value = fallback->text;
	return text_is_empty(value) ? NULL : value;
}

void inherit_definitions(const struct xml_node *attribute, struct list *definitions)
{
	const struct xml_node *owner = attribute->parent;
	SCOPED(list) holders = { 0 };

	inherit_chain(attribute, definitions);
	if (!owner || attribute->kind != CAEX_ATTRIBUTE)
		return;
	if (owner->kind == CAEX_ATTRIBUTE)
		inherit_definitions(owner, &holders);
	else
		inherit_chain(owner, &holders);
	for (size_t i = 1; i < holders.count; i++)
		inherit_chain(
			caex_named_child(holders.items[i], CAEX_ATTRIBUTE, caex_name(attribute)),
			definitions);
}

static bool is_in_standard_library(const struct xml_node *class)
{
	const struct xml_node *library = class;

	while (library && !caex_is_library(library->kind))
		library = library->parent;
	return library && standard_has_library(caex_name(library));
}

bool inherit_is_a(const struct xml_node *node, const char *standard_name)
{
	for (size_t length = 0; node && length < INHERIT_LIMIT; length++) {
		if (caex_is_class(node->kind) && text_equal(caex_name(node), standard_name) &&
		    is_in_standard_library(node))
			return true;

		const struct xml_node *base = inherit_base(node);

		/* Old copies of the standard libraries nest their classes without naming a base. */
		if (!base && caex_is_class(node->kind) && node->parent &&
		    node->parent->kind == node->kind && is_in_standard_library(node))
			base = node->parent;
		node = base;
	}
	return false;
}

void inherit_roles(const struct xml_node *node, struct list *roles)
{
	SCOPED(list) chain = { 0 };

	inherit_chain(node, &chain);
	list_each (const struct xml_node, holder, &chain)
		children_roles(holder, roles);
}

bool inherit_has_role(const struct xml_node *node, const char *standard_name)
{
	SCOPED(list) roles = { 0 };

	inherit_roles(node, &roles);
	list_each (const struct xml_node, role, &roles)
		if (inherit_is_a(role, standard_name))
			return true;
	return false;
}
