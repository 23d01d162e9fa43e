/* Writing `mapping` lines: `attribute=Speed to=RatedSpeed role=Roles/Pump`. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/reference.h"
#include "amlfs/tree/keys.h"

enum {
	ATTRIBUTE,
	INTERFACE,
	TO,
	ROLE,
	SUPPORTS
};

static const struct field parts[] = {
	[ATTRIBUTE] = { .name = "attribute" },	   [INTERFACE] = { .name = "interface" },
	[TO] = { .name = "to", .required = true }, [ROLE] = { .name = "role" },
	[SUPPORTS] = { .name = "supports" },	   { 0 },
};

/* CAEX 2.15 keeps the mappings for an element's role in the element; 3.0 in the role. */
static struct xml_node *find_holder(struct xml_node *owner, const char **values)
{
	const char *path = values[SUPPORTS] ? values[SUPPORTS] : values[ROLE];
	unsigned kind = values[SUPPORTS] ? CAEX_SUPPORTED_ROLE : CAEX_ROLE;

	if (kind == CAEX_ROLE && document_of(owner)->version == CAEX_2)
		return owner;
	caex_each (role, owner, kind)
		if (!path || text_equal(reference_text(role, SLOT_CLASS), path))
			return role;
	return NULL;
}

static enum caex_kind pair_kind(const struct xml_node *owner, const char **values)
{
	if (values[ATTRIBUTE])
		return CAEX_ATTRIBUTE_MAPPING;
	return document_of(owner)->version == CAEX_3 ? CAEX_INTERFACE_ID_MAPPING
						     : CAEX_INTERFACE_NAME_MAPPING;
}

int mapping_add(const struct subject *subject, const char *line, struct xml_node *before,
		struct diag *why)
{
	const char *values[FIELD_LIMIT];
	SCOPED(arena) strings = { 0 };

	if (fields_parse(line, parts, &strings, values, why))
		return diag_prefix(why, "mapping: ");
	if (!values[ATTRIBUTE] == !values[INTERFACE])
		return diag_fail(why, EINVAL,
				 "mapping: give either attribute=... or interface=...");

	struct xml_node *holder = find_holder(subject->node, values);

	if (!holder)
		return diag_fail(why, EINVAL, "mapping: the object has no such role: '%s'", line);

	struct xml_node *mapping = caex_child(holder, CAEX_MAPPING);
	struct xml_node *pair = edit_new(holder, pair_kind(holder, values), NULL);
	const char *sides[] = { text_or(values[ATTRIBUTE], values[INTERFACE]), values[TO] };

	edit_insert_before(pair, mapping ? mapping : edit_add(holder, CAEX_MAPPING), before);
	for (unsigned slot = SLOT_OWN; slot <= SLOT_ROLE; slot++) {
		if (pair->kind != CAEX_INTERFACE_ID_MAPPING)
			edit_set_attr(pair, reference_attr(pair->kind, slot), sides[slot]);
		else if (reference_write_path(subject, pair, slot, sides[slot], why))
			return -why->code;
	}
	return 0;
}
