/* The members of one instance: gaining, renaming, and leading the references of what is new. */
#include "refit.h"

#include <limits.h>

#include "amlfs/caex/copy.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"

/* What refers to other members comes after them, and so is paired by their new names. */
static const enum caex_kind member_kinds[] = {
	CAEX_ATTRIBUTE,
	CAEX_INTERFACE,
	CAEX_ELEMENT,
	CAEX_LINK,
	CAEX_SUPPORTED_ROLE,
	CAEX_ROLE,
	CAEX_MAPPING,
	CAEX_ATTRIBUTE_MAPPING,
	CAEX_INTERFACE_NAME_MAPPING,
	CAEX_INTERFACE_ID_MAPPING,
};

static int refit_members(struct refit *refit, struct trio parents, struct diag *why);

void refit_open_slots(struct refit *refit, struct xml_node *own, const struct xml_node *new,
		      unsigned first, unsigned last)
{
	const struct list *held = map_get_pointer(&refit->outline->references, new);

	for (size_t i = 0; held && i < held->count; i++) {
		struct reference reference = *(const struct reference *)held->items[i];

		reference.node = own;
		reference.name = reference_text(own, reference.slot);
		if (reference.slot >= first && reference.slot <= last)
			references_add(&refit->open, reference);
	}
}

struct xml_node *refit_gain(struct refit *refit, const struct xml_node *new, struct xml_node *into,
			    struct xml_node *before)
{
	struct xml_node *copy =
		edit_copy(into, map_get_pointer(&refit->outline->spelled, new), NULL);
	const struct xml_node *model = new;

	edit_insert_before(copy, into, before);
	xml_fit_namespaces(edit_log(into), copy, NULL);
	for (struct xml_node *node = copy; node && model;
	     node = xml_walk(node, copy), model = xml_walk(model, new)) {
		copy_renew_id(node);
		map_put_pointer(&refit->own, model, node);
		map_add_pointer(&refit->gained, node);
		map_add_pointer(&refit->verdicts->wanted, node);
		refit_open_slots(refit, node, model, 0, UINT_MAX);
	}
	return copy;
}

/* Whether it is a role requirement for a role that the class has never named. */
static bool is_users_role(const struct refit *refit, struct trio member)
{
	if (member.own->kind != CAEX_ROLE)
		return false;

	const char *name = reference_attr(CAEX_ROLE, SLOT_CLASS);
	SCOPED_STRING role =
		plain_attr((struct reading){ .instance = refit->instance }, member.own, name);

	return !text_equal(role, xml_attr(member.new, name)) &&
	       !text_equal(role, xml_attr(member.old, name));
}

static int follow_name(struct refit *refit, struct trio member, struct diag *why)
{
	const char *name = caex_name(member.own);

	if (!member.old || !text_equal(name, caex_name(member.old)) ||
	    text_equal(name, caex_name(member.new)))
		return 0;
	map_put_pointer(&refit->old_names, member.own, name);
	return follow_rename(member.own, caex_name(member.new), why);
}

static int refit_member(struct refit *refit, struct trio member, struct diag *why)
{
	map_put_pointer(&refit->own, member.new, member.own);
	map_add_pointer(&refit->verdicts->wanted, member.own);
	if (follow_name(refit, member, why))
		return -why->code;
	if (caex_master(member.own) || is_users_role(refit, member))
		return 0;
	refit_details(refit, member);
	return refit_members(refit, member, why);
}

static bool leads_outside(const struct refit *refit, const struct xml_node *link, unsigned slot)
{
	const struct xml_node *end = reference_target(link, slot);

	return !end || !xml_contains(refit->instance, end);
}

/* No class can have given an instance its own role requirements, or a link to the outside. */
static bool may_be_from_class(const struct refit *refit, const struct xml_node *own)
{
	if (own->kind == CAEX_LINK)
		return !leads_outside(refit, own, SLOT_A) && !leads_outside(refit, own, SLOT_B);
	return own->parent != refit->instance ||
	       (own->kind != CAEX_ROLE && own->kind != CAEX_MAPPING);
}

static void note_surplus(struct refit *refit, const struct pairing *pairing, struct trio parents,
			 unsigned kind, struct reading reading)
{
	if (parents.old) {
		pairing_add_lost(pairing, parents, kind, reading, &refit->verdicts->surplus);
		return;
	}
	caex_each (own, parents.own, kind)
		if (!map_get_pointer(&pairing->own, own) && may_be_from_class(refit, own))
			list_add(&refit->verdicts->surplus, own);
}

/* Many tools give an instance the class's supported role as a requirement instead. */
static bool is_required_already(const struct refit *refit, struct trio parents,
				const struct xml_node *new)
{
	if (parents.old || new->kind != CAEX_SUPPORTED_ROLE || new->first)
		return false;
	caex_each (own, parents.own, CAEX_ROLE) {
		SCOPED_STRING role = plain_attr((struct reading){ .instance = refit->instance },
						own, reference_attr(CAEX_ROLE, SLOT_CLASS));

		if (text_equal(role, reference_text(new, SLOT_CLASS)))
			return true;
	}
	return false;
}

/* What the old class had and the instance lacks was dropped on purpose. */
static void gain_missing(struct refit *refit, const struct pairing *pairing, struct trio parents,
			 unsigned kind)
{
	SCOPED(list) waiting = { 0 };

	caex_each (new, parents.new, kind) {
		struct xml_node *own = map_get_pointer(&pairing->own, new);

		if (!own && !map_get_pointer(&pairing->old, new) &&
		    !is_required_already(refit, parents, new))
			list_add(&waiting, new);
		if (!own && caex_next(new))
			continue;
		/* Backwards, so that only one of them needs a search for its place. */
		while (waiting.count)
			own = refit_gain(refit, waiting.items[--waiting.count], parents.own, own);
	}
}

static int refit_kind(struct refit *refit, struct trio parents, unsigned kind, struct diag *why)
{
	struct reading reading = { refit->instance, &refit->old_names };
	SCOPED(pairing) pairing = { 0 };

	pairing_find(&pairing, parents, kind, reading);
	if (refit->prune)
		note_surplus(refit, &pairing, parents, kind, reading);
	caex_each (new, parents.new, kind) {
		struct trio member = { map_get_pointer(&pairing.own, new), new,
				       map_get_pointer(&pairing.old, new) };
		bool could_prune = refit->prune;

		/* A member that the user added before the class did holds nothing that the class
		 * lost. */
		refit->prune = could_prune && (member.old || !parents.old);
		if (member.own && refit_member(refit, member, why))
			return -why->code;
		refit->prune = could_prune;
	}
	gain_missing(refit, &pairing, parents, kind);
	return 0;
}

static int refit_members(struct refit *refit, struct trio parents, struct diag *why)
{
	for (size_t i = 0; i < sizeof(member_kinds) / sizeof(*member_kinds); i++)
		if ((caex_child(parents.new, member_kinds[i]) ||
		     caex_child(parents.own, member_kinds[i])) &&
		    refit_kind(refit, parents, member_kinds[i], why))
			return -why->code;
	return 0;
}

/* The instance has dropped the member that the reference is meant for. */
static void abandon(const struct refit *refit, const struct reference *open)
{
	if (reference_is_weak(open->slot))
		reference_set_text(open->node, open->slot, "");
	else if (map_get_pointer(&refit->gained, open->node))
		edit_detach(open->node);
	else
		reference_set_text(open->node, open->slot, open->name);
}

static int lead(const struct refit *refit, const struct reference *open, struct diag *why)
{
	bool is_inner = map_get_pointer(&refit->outline->spelled, open->target);
	struct xml_node *target =
		is_inner ? map_get_pointer(&refit->own, open->target) : open->target;

	if (!xml_document(open->node))
		return 0;
	if (!target || !xml_document(target)) {
		abandon(refit, open);
		return 0;
	}
	if (reference_target(open->node, open->slot) == target)
		return 0;
	return follow_point(open->node, open->slot, target, why);
}

/* Classes and masters come first, since values and mappings are read through them. */
static int lead_all(const struct refit *refit, struct diag *why)
{
	const struct references *open = &refit->open;

	for (size_t i = 0; i < open->count; i++)
		if (reference_count(open->items[i].node->kind) == 1 &&
		    !reference_is_weak(open->items[i].slot) && lead(refit, &open->items[i], why))
			return -why->code;
	/* Backwards, since an item that leaves a list moves those behind it. */
	for (size_t i = open->count; i-- > 0;)
		if ((reference_count(open->items[i].node->kind) != 1 ||
		     reference_is_weak(open->items[i].slot)) &&
		    lead(refit, &open->items[i], why))
			return -why->code;
	return 0;
}

int refit_instance(struct refit *refit, const struct xml_node *old, struct diag *why)
{
	map_put_pointer(&refit->own, refit->outline->top, refit->instance);
	if (refit_members(refit, (struct trio){ refit->instance, refit->outline->top, old }, why))
		return -why->code;
	return lead_all(refit, why);
}

void refit_release(struct refit *refit)
{
	map_release(&refit->own);
	map_release(&refit->old_names);
	map_release(&refit->gained);
	references_release(&refit->open);
}
