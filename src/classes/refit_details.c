/*
 * The details of a member: its XML attributes, and each kind of child that is no member, such as
 * its Value or its constraints. One follows the class only if the user has left it alone.
 */
#include <limits.h>

#include "amlfs/caex/edit.h"
#include "refit.h"

/* Hashes of one detail, with 0 for one that is absent. */
struct versions {
	uint64_t own, new, old;
	uint64_t own_before; /* as it read before members were renamed */
};

static bool is_users(struct versions detail)
{
	return detail.own != detail.new &&detail.own != detail.old &&detail.own_before !=
	       detail.old;
}

static bool must_follow(const struct refit *refit, struct versions detail)
{
	return detail.own != detail.new &&detail.old != detail.new && !is_users(detail) &&
	       (detail.new || refit->prune);
}

static uint64_t attr_hash(struct reading reading, const struct xml_node *node, const char *name)
{
	SCOPED_STRING text = plain_attr(reading, node, name);

	return text ? hash_string(text) : 0;
}

static struct versions attr_versions(const struct refit *refit, struct trio member,
				     const char *name)
{
	return (struct versions){
		.own = attr_hash((struct reading){ .instance = refit->instance }, member.own, name),
		.new = attr_hash((struct reading){ 0 }, member.new, name),
		.old = attr_hash((struct reading){ 0 }, member.old, name),
		.own_before = attr_hash((struct reading){ refit->instance, &refit->old_names },
					member.own, name),
	};
}

static uint64_t children_hash(struct reading reading, const struct xml_node *node, unsigned kind)
{
	SCOPED_STRING ids = kind == CAEX_VALUE ? plain_id_value(reading, node) : NULL;
	uint64_t hash = 0;

	caex_each (child, node, kind)
		hash = hash_mix(hash, kind == CAEX_VALUE && !child->first
					      ? hash_string(text_or(ids, child->text))
					      : content_hash(child));
	return hash;
}

static struct versions child_versions(const struct refit *refit, struct trio member, unsigned kind)
{
	return (struct versions){
		.own = children_hash((struct reading){ .instance = refit->instance }, member.own,
				     kind),
		.new = children_hash((struct reading){ 0 }, member.new, kind),
		.old = children_hash((struct reading){ 0 }, member.old, kind),
		.own_before = children_hash((struct reading){ refit->instance, &refit->old_names },
					    member.own, kind),
	};
}

static void refit_attr(struct refit *refit, struct trio member, const char *name)
{
	unsigned kind = member.own->kind;

	if (text_equal(name, "Name") || text_equal(name, "ID") || !caex_knows_attr(kind, name) ||
	    !must_follow(refit, attr_versions(refit, member, name)))
		return;
	for (unsigned slot = 0; slot < reference_count(kind); slot++)
		if (text_equal(name, reference_attr(kind, slot)))
			refit_open_slots(refit, member.own, member.new, slot, slot);
	edit_set_attr(member.own, name,
		      xml_attr(map_get_pointer(&refit->outline->spelled, member.new), name));
}

static bool is_only_text(const struct xml_node *node)
{
	return node && !node->first && !caex_next(node) &&
	       caex_rules[node->kind].content != CAEX_HOLDS_ELEMENTS;
}

static void refit_children(struct refit *refit, struct trio member, unsigned kind)
{
	struct xml_node *own = caex_child(member.own, kind);
	const struct xml_node *new =
		map_get_pointer(&refit->outline->spelled, caex_child(member.new, kind));

	if (!must_follow(refit, child_versions(refit, member, kind)))
		return;
	if (kind == CAEX_VALUE)
		refit_open_slots(refit, member.own, member.new, SLOT_VALUE, UINT_MAX);
	if (is_only_text(own) && is_only_text(new) && !*own->attrs && !*new->attrs) {
		edit_set_text(own, new->text);
		return;
	}
	while ((own = caex_child(member.own, kind)))
		edit_detach(own);
	caex_each (child, member.new, kind)
		refit_gain(refit, child, member.own, NULL);
}

/* A number means nothing without its unit, so neither changes under the user's choice of the other.
 */
static bool has_users_quantity(const struct refit *refit, struct trio member)
{
	struct versions unit = attr_versions(refit, member, "Unit");

	return unit.own && unit.new &&unit.own != unit.new &&
	       (is_users(unit) || is_users(child_versions(refit, member, CAEX_VALUE)));
}

static uint64_t kinds_in(const struct xml_node *node)
{
	uint64_t kinds = 0;

	for (const struct xml_node *child = node ? node->first : NULL; child; child = child->next)
		kinds |= CAEX_BIT(child->kind);
	return kinds;
}

void refit_details(struct refit *refit, struct trio member)
{
	bool keeps_unit = has_users_quantity(refit, member);
	uint64_t kinds = kinds_in(member.new) | kinds_in(member.old);

	if (keeps_unit)
		kinds &= ~(CAEX_BIT(CAEX_VALUE) | CAEX_BIT(CAEX_DEFAULT_VALUE) |
			   CAEX_BIT(CAEX_CONSTRAINT));
	for (unsigned kind = CAEX_DESCRIPTION; kind < CAEX_KIND_COUNT; kind++)
		if (kinds & CAEX_BIT(kind))
			refit_children(refit, member, kind);
	xml_each_attr (name, member.new->attrs)
		if (!keeps_unit || !text_equal(name, "Unit"))
			refit_attr(refit, member, name);
	xml_each_attr (name, member.old ? member.old->attrs : "")
		if (!xml_attr(member.new, name))
			refit_attr(refit, member, name);
}
