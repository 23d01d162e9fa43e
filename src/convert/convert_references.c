/* Link ends and mapping sides: by name in CAEX 2.15, by ID in 3.0. */
#include "amlfs/caex/children.h"
#include "amlfs/caex/follow.h"
#include "convert_steps.h"

#define INTERFACE_PAIRS                                                                            \
	(CAEX_BIT(CAEX_INTERFACE_NAME_MAPPING) | CAEX_BIT(CAEX_INTERFACE_ID_MAPPING))

static const char *noun_of(const struct xml_node *node)
{
	return node->kind == CAEX_LINK ? "link end" : "mapped name";
}

/* An element's own mappings are first of all about what its role requirement holds. */
static struct xml_node *prefer_required(const struct xml_node *pair, struct xml_node *member)
{
	struct xml_node *required =
		caex_named_child(children_first_role(pair->parent->parent, CAEX_ROLE), member->kind,
				 reference_text(pair, SLOT_ROLE));

	return required ? required : member;
}

static void capture(struct conversion *conversion, struct xml_node *node, unsigned slot,
		    struct references *captured)
{
	struct resolution found = reference_resolve(node, slot);

	if (found.target && slot == SLOT_ROLE && node->kind != CAEX_LINK)
		found.target = prefer_required(node, found.target);
	if (found.target && !found.is_ambiguous)
		references_add(
			captured,
			(struct reference){ .node = node, .slot = slot, .target = found.target });
	/* Both versions map attributes by name, so those need not be understood. */
	else if (found.state != REFERENCE_EMPTY && node->kind != CAEX_ATTRIBUTE_MAPPING)
		convert_note(conversion, NOTE_WARNING, node,
			     "the %s '%s' leads to %s, and is kept as it is", noun_of(node),
			     reference_text(node, slot),
			     found.target ? "several interfaces" : "no interface");
}

void convert_capture(struct conversion *conversion, struct references *captured)
{
	SCOPED(list) nodes = { 0 };

	convert_collect(conversion,
			CAEX_BIT(CAEX_LINK) | CAEX_BIT(CAEX_ATTRIBUTE_MAPPING) | INTERFACE_PAIRS,
			&nodes);
	list_each (struct xml_node, node, &nodes)
		for (unsigned slot = 0; slot < reference_count(node->kind); slot++)
			capture(conversion, node, slot, captured);
}

static bool leads_right(const struct reference *reference)
{
	struct resolution found = reference_resolve(reference->node, reference->slot);
	bool is_name = reference->node->kind == CAEX_ATTRIBUTE_MAPPING ||
		       reference->node->kind == CAEX_INTERFACE_NAME_MAPPING;

	/* A name means a role's member and the requirement that repeats it alike. */
	if (found.target && is_name && reference->slot == SLOT_ROLE)
		return true;
	return found.target == reference->target && !found.is_ambiguous;
}

static void respell(const struct reference *reference)
{
	struct xml_node *node = reference->node;
	const char *old = reference_text(node, reference->slot), *rest = old;
	struct diag why;

	/* The caller judges the result, once it has its alias back. */
	follow_point(node, reference->slot, reference->target, &why);
	if (node->kind != CAEX_LINK || !document_take_alias(document_of(node), &rest))
		return;

	SCOPED_STRING text =
		xasprintf("%.*s%s", (int)(rest - old), old, reference_text(node, reference->slot));

	edit_set_attr(node, reference_attr(node->kind, reference->slot), text);
}

/* Spelling gives an ID to what lacks one, which is of no use in a document that is not saved. */
static bool has_changed_another(const struct conversion *conversion, const struct xml_log *log,
				size_t mark)
{
	for (size_t i = mark; i < log->count; i++)
		if (!list_has(&conversion->documents, document_of(log->changes[i].node)))
			return true;
	return false;
}

static bool is_right_already(const struct conversion *conversion, const struct reference *reference)
{
	return reference->node->kind == CAEX_LINK && leads_right(reference) &&
	       reference_resolve(reference->node, reference->slot).form ==
		       (conversion->version == CAEX_2 ? LINK_BY_OWNER : LINK_BY_ID);
}

/* Returns why the reference stays as it was, or NULL. */
static const char *convert_reference(const struct conversion *conversion,
				     const struct reference *reference)
{
	struct xml_log *log = edit_log(reference->node);
	const char *obstacle = NULL;
	size_t mark = log->count;

	if (!xml_document(reference->target))
		return "its target is dropped";
	if (is_right_already(conversion, reference))
		return NULL;
	respell(reference);
	if (has_changed_another(conversion, log, mark))
		obstacle =
			"it needs an ID in a document that is not converted; pack the project to convert all at once";
	else if (reference->node->kind == CAEX_LINK ? !is_right_already(conversion, reference)
						    : !leads_right(reference))
		obstacle = "the new form would not single out its target";
	if (obstacle)
		xml_log_rollback(log, mark);
	return obstacle;
}

static void fit_form(const struct conversion *conversion, struct xml_node *node)
{
	bool is_up = conversion->version == CAEX_3;

	if (node->kind == (is_up ? CAEX_INTERFACE_NAME_MAPPING : CAEX_INTERFACE_ID_MAPPING))
		convert_recast(node,
			       is_up ? CAEX_INTERFACE_ID_MAPPING : CAEX_INTERFACE_NAME_MAPPING);
	/* What 2.15 may leave out, 3.0 may only leave empty. */
	for (unsigned slot = 0; is_up && slot < reference_count(node->kind); slot++)
		edit_set_attr(node, reference_attr(node->kind, slot), reference_text(node, slot));
}

void convert_references(struct conversion *conversion, const struct references *captured)
{
	SCOPED(list) nodes = { 0 };

	convert_collect(conversion, CAEX_BIT(CAEX_LINK) | CAEX_BIT(CAEX_ROLE) | INTERFACE_PAIRS,
			&nodes);
	list_each (struct xml_node, node, &nodes)
		fit_form(conversion, node);
	for (size_t i = 0; i < captured->count; i++) {
		const struct xml_node *node = captured->items[i].node;
		const char *obstacle = convert_reference(conversion, &captured->items[i]);
		const char *text = reference_text(node, captured->items[i].slot);

		if (obstacle && conversion->version == CAEX_2)
			convert_note(conversion, NOTE_LOSS, node,
				     "the meaning of the %s '%s', as %s; its text stays",
				     noun_of(node), text, obstacle);
		else if (obstacle)
			convert_note(conversion, NOTE_WARNING, node,
				     "the %s '%s' is kept as it is: %s", noun_of(node), text,
				     obstacle);
	}
}
