#include "amlfs/caex/reference.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/path.h"
#include "mapping.h"
#include "weak.h"

static const struct {
	const char *attrs[2];
	enum caex_kind class; /* of what SLOT_CLASS names */
} slots[CAEX_KIND_COUNT] = {
	[CAEX_INTERFACE_CLASS] = { { "RefBaseClassPath" }, CAEX_INTERFACE_CLASS },
	[CAEX_ROLE_CLASS] = { { "RefBaseClassPath" }, CAEX_ROLE_CLASS },
	[CAEX_UNIT_CLASS] = { { "RefBaseClassPath" }, CAEX_UNIT_CLASS },
	[CAEX_ATTRIBUTE_TYPE] = { { "RefAttributeType" }, CAEX_ATTRIBUTE_TYPE },
	[CAEX_ELEMENT] = { { "RefBaseSystemUnitPath" }, CAEX_UNIT_CLASS },
	[CAEX_ATTRIBUTE] = { { "RefAttributeType" }, CAEX_ATTRIBUTE_TYPE },
	[CAEX_INTERFACE] = { { "RefBaseClassPath" }, CAEX_INTERFACE_CLASS },
	[CAEX_ROLE] = { { "RefBaseRoleClassPath" }, CAEX_ROLE_CLASS },
	[CAEX_SUPPORTED_ROLE] = { { "RefRoleClassPath" }, CAEX_ROLE_CLASS },
	[CAEX_LINK] = { .attrs = { "RefPartnerSideA", "RefPartnerSideB" } },
	[CAEX_ATTRIBUTE_MAPPING] = { .attrs = { "SystemUnitAttributeName", "RoleAttributeName" } },
	[CAEX_INTERFACE_NAME_MAPPING] = { .attrs = { "SystemUnitInterfaceName",
						     "RoleInterfaceName" } },
	[CAEX_INTERFACE_ID_MAPPING] = { .attrs = { "SystemUnitInterfaceID", "RoleInterfaceID" } },
};

unsigned reference_count(unsigned kind)
{
	return (slots[kind].attrs[0] != NULL) + (slots[kind].attrs[1] != NULL);
}

unsigned reference_slots(const struct xml_node *node)
{
	unsigned weak = weak_count(node);

	return weak ? SLOT_VALUE + weak : reference_count(node->kind);
}

const char *reference_attr(unsigned kind, unsigned slot)
{
	return reference_is_weak(slot) ? NULL : slots[kind].attrs[slot];
}

const char *reference_text(const struct xml_node *node, unsigned slot)
{
	const char *attr = reference_attr(node->kind, slot);
	const struct xml_node *holder = reference_is_weak(slot) ? weak_holder(node) : NULL;

	if (holder)
		return holder->text;
	return attr ? text_or(xml_attr(node, attr), "") : "";
}

void reference_add_text(struct buffer *out, const struct xml_node *node, unsigned slot)
{
	if (reference_is_weak(slot))
		weak_add_item(out, node, slot, reference_text(node, slot));
	else
		buffer_puts(out, reference_text(node, slot));
}

void reference_add_original(struct buffer *out, const struct xml_node *node, unsigned slot)
{
	const char *attr = reference_attr(node->kind, slot);

	if (attr)
		buffer_puts(out, text_or(xml_original_attr(node, attr), ""));
	else if (reference_is_weak(slot) && weak_holder(node))
		weak_add_item(out, node, slot, text_or(xml_original_text(weak_holder(node)), ""));
}

void reference_set_text(struct xml_node *node, unsigned slot, const char *text)
{
	if (reference_is_weak(slot))
		weak_set_item(node, slot, text);
	else
		edit_set_attr(node, reference_attr(node->kind, slot), text);
}

static void add_reading(struct list *readings, const char *id, size_t length, const char *name)
{
	SCOPED(buffer) reading = { 0 };

	buffer_add(&reading, id, length);
	buffer_putc(&reading, '\0');
	buffer_puts(&reading, name);
	list_add(readings, buffer_detach(&reading));
}

void link_end_readings(const char *text, struct list *readings)
{
	if (strchr(text, '[')) {
		SCOPED(path) path;

		path_parse(&path, text, ":");
		if (path.parts.count == 2)
			add_reading(readings, path.parts.items[0], strlen(path.parts.items[0]),
				    path_last(&path));
	}
	/* Both an ID and a name may hold colons. */
	for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':'))
		add_reading(readings, text, (size_t)(colon - text), colon + 1);
}

static void find_in_owners(const struct list *owners, const char *name, struct list *interfaces)
{
	list_each (const struct xml_node, owner, owners) {
		index_by_name(owner, CAEX_INTERFACE, name, interfaces);
		if (!interfaces->count)
			caex_each (role, owner, CAEX_ROLE)
				index_by_name(role, CAEX_INTERFACE, name, interfaces);
	}
}

static enum link_form find_by_name(struct project *project, const char *id, const char *name,
				   struct list *interfaces)
{
	SCOPED(list) holders = { 0 };

	index_by_id(project, id, &holders);
	find_in_owners(&holders, name, interfaces);
	if (interfaces->count)
		return LINK_BY_OWNER;
	list_each (const struct xml_node, holder, &holders)
		if (holder->kind == CAEX_INTERFACE && text_equal(caex_name(holder), name))
			list_add(interfaces, holder);
	return LINK_BY_ID_AND_NAME;
}

static enum link_form find_by_readings(struct project *project, const char *text,
				       struct list *interfaces)
{
	enum link_form form = LINK_BY_OWNER;
	SCOPED(list) readings = { 0 };

	link_end_readings(text, &readings);
	list_each (const char, id, &readings)
		if (!interfaces->count)
			form = find_by_name(project, id, id + strlen(id) + 1, interfaces);
	list_free_items(&readings);
	return form;
}

/* Copied classes share their IDs, so a link means the interface that is nearest to it. */
static struct resolution nearest(const struct xml_node *link, const struct list *candidates)
{
	struct resolution result =
		found_or_missing(candidates->count ? candidates->items[0] : NULL);

	for (const struct xml_node *scope = link->parent; scope && candidates->count > 1;
	     scope = scope->parent) {
		size_t inside = 0;

		list_each (struct xml_node, candidate, candidates)
			if (xml_contains(scope, candidate) && !inside++)
				result.target = candidate;
		result.is_ambiguous = inside != 1;
		if (inside)
			break;
	}
	return result;
}

static void keep_interfaces(struct list *found, const struct document *within)
{
	for (size_t i = found->count; i-- > 0;) {
		const struct xml_node *node = found->items[i];

		if (node->kind != CAEX_INTERFACE || (within && document_of(node) != within))
			list_remove_at(found, i);
	}
}

static struct resolution resolve_link_end(const struct xml_node *link, const char *text)
{
	struct project *project = document_of(link)->project;
	const struct xml_node *alias = document_take_alias(document_of(link), &text);
	const struct document *within = alias ? document_referenced(alias) : NULL;
	SCOPED(list) found = { 0 };

	if (alias && !within)
		return (struct resolution){ .state = REFERENCE_NO_DOCUMENT };
	index_by_id(project, text, &found);
	keep_interfaces(&found, within);

	enum link_form form = LINK_BY_ID;

	if (!found.count && strchr(text, ':')) {
		form = find_by_readings(project, text, &found);
		keep_interfaces(&found, within);
	}

	struct resolution result = nearest(link, &found);

	result.form = form;
	return result;
}

static struct xml_node *find_attribute_master(const struct document *document, const char *text)
{
	SCOPED(path) path;

	path_parse(&path, text, "/");

	struct xml_node *node = path.parts.count > 1 && !path.alias
					? index_find_id(document, path.parts.items[0], 0)
					: NULL;

	for (size_t i = 1; node && i < path.parts.count; i++)
		node = caex_named_child(node, CAEX_ATTRIBUTE, path.parts.items[i]);
	return node;
}

/* A plant split over several files has mirrors "alias@ID", often with their master's own ID. */
static struct xml_node *find_master(const struct xml_node *node, const char *text)
{
	if (node->kind < CAEX_ELEMENT || node->kind > CAEX_INTERFACE)
		return NULL;

	const struct xml_node *alias = document_take_alias(document_of(node), &text);
	const struct document *near = alias ? document_referenced(alias) : document_of(node);

	if (!near)
		return NULL;

	struct xml_node *master = node->kind == CAEX_ATTRIBUTE
					  ? find_attribute_master(near, text)
					  : index_find_id(near, text, node->kind);

	return master && alias && document_of(master) != near ? NULL : master;
}

/* A master that is gone can only be told from a class that is gone by the look of its ID. */
static bool looks_like_master(const struct xml_node *node, const char *text)
{
	document_take_alias(document_of(node), &text);
	if (node->kind != CAEX_ATTRIBUTE)
		return (node->kind == CAEX_ELEMENT || node->kind == CAEX_INTERFACE) &&
		       guid_is_valid(text);

	SCOPED_STRING owner = xstrndup(text, strcspn(text, "/"));

	return guid_is_valid(owner);
}

static struct resolution resolve_class_or_master(const struct xml_node *node, const char *text)
{
	struct resolution result = class_resolve(node, text, slots[node->kind].class);

	if (result.target)
		return result;

	struct xml_node *master = find_master(node, text);

	if (master || looks_like_master(node, text)) {
		if (master || result.state != REFERENCE_NO_DOCUMENT)
			result = found_or_missing(master);
		result.is_mirror = true;
	}
	return result;
}

struct xml_node *caex_master(const struct xml_node *node)
{
	const char *text = reference_text(node, SLOT_CLASS);
	struct xml_node *master = *text ? find_master(node, text) : NULL;

	return master && !class_resolve(node, text, slots[node->kind].class).target ? master : NULL;
}

/* `node` must be one that has weak slots. */
static struct resolution resolve_weak(const struct xml_node *node, unsigned slot)
{
	SCOPED(buffer) item = { 0 };
	SCOPED(list) found = { 0 };

	reference_add_text(&item, node, slot);
	if (!item.size)
		return (struct resolution){ .state = REFERENCE_EMPTY };
	if (node->kind != CAEX_ATTRIBUTE)
		return class_resolve(node->parent->parent, item.data, node->parent->parent->kind);
	index_by_id(document_of(node)->project, item.data, &found);
	if (!found.count && !guid_is_valid(item.data))
		return (struct resolution){ .state = REFERENCE_EMPTY };
	return nearest(node, &found);
}

/* Without counting the items, which would take as long as the list for each of them. */
static bool may_have_slot(const struct xml_node *node, unsigned slot)
{
	return node->kind == CAEX_ATTRIBUTE ? id_type_of(node) != ID_TYPE_NONE
					    : slot < reference_slots(node);
}

struct resolution reference_resolve(const struct xml_node *node, unsigned slot)
{
	const char *text = reference_text(node, slot);

	if (!*text || (reference_is_weak(slot) && !may_have_slot(node, slot)))
		return (struct resolution){ .state = REFERENCE_EMPTY };
	if (reference_is_weak(slot))
		return resolve_weak(node, slot);
	if (node->kind == CAEX_LINK)
		return resolve_link_end(node, text);
	if (caex_is_mapping_pair(node->kind))
		return mapping_resolve(node, slot, text);
	return resolve_class_or_master(node, text);
}

struct xml_node *reference_target(const struct xml_node *node, unsigned slot)
{
	return reference_resolve(node, slot).target;
}

void references_add(struct references *references, struct reference reference)
{
	references->items = xgrow(references->items, references->count, &references->capacity,
				  sizeof(reference));
	references->items[references->count++] = reference;
}

static void add_confirmed(const struct list *candidates, const struct xml_node *target,
			  struct references *found)
{
	list_each (struct xml_node, node, candidates)
		for (unsigned slot = 0; slot < reference_count(node->kind); slot++)
			if (reference_target(node, slot) == target)
				references_add(
					found,
					(struct reference){ .node = node,
							    .slot = slot,
							    .target = (struct xml_node *)target });
}

void weak_references_to(const struct xml_node *target, struct references *found)
{
	SCOPED(list) candidates = { 0 };

	index_weak_candidates(target, &candidates);
	list_each (struct xml_node, node, &candidates)
		for (unsigned slot = SLOT_VALUE, end = reference_slots(node); slot < end; slot++)
			if (resolve_weak(node, slot).target == target)
				references_add(
					found,
					(struct reference){ .node = node,
							    .slot = slot,
							    .target = (struct xml_node *)target });
}

void references_to(const struct xml_node *target, struct references *found)
{
	SCOPED(list) candidates = { 0 };

	index_referrer_candidates(target, &candidates);
	add_confirmed(&candidates, target, found);
	weak_references_to(target, found);
}

void links_of(const struct xml_node *interface, struct references *found)
{
	SCOPED(list) candidates = { 0 };

	index_link_candidates(interface, &candidates);
	add_confirmed(&candidates, interface, found);
}

void references_release(struct references *references)
{
	free(references->items);
	*references = (struct references){ 0 };
}
