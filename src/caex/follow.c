#include "amlfs/caex/follow.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/further_role.h"
#include "amlfs/xml/home.h"
#include "shared_id.h"

/* A reference that is held, with what its spelling depended on. */
static void note_circumstances(struct references *captured, size_t from)
{
	for (size_t i = from; i < captured->count; i++) {
		struct reference *reference = &captured->items[i];

		reference->name = caex_name(reference->target);
		reference->parent = reference->node->parent;
		reference->from = document_of(reference->node);
		reference->to = document_of(reference->target);
	}
}

static void capture_to(const struct xml_node *target, struct references *captured)
{
	size_t from = captured->count;

	if (caex_is_object(target->kind))
		references_to(target, captured);
	note_circumstances(captured, from);
}

void follow_capture_incoming(const struct xml_node *top, struct references *captured)
{
	xml_each_below (node, top)
		capture_to(node, captured);
}

void follow_capture_outgoing(const struct xml_node *top, struct references *captured)
{
	size_t from = captured->count;

	xml_each_below (node, top) {
		for (unsigned slot = 0, end = reference_slots(node); slot < end; slot++) {
			struct resolution found = reference_resolve(node, slot);

			if (found.state == REFERENCE_FOUND)
				references_add(captured,
					       (struct reference){ .node = node,
								   .slot = slot,
								   .target = found.target });
		}
	}
	note_circumstances(captured, from);
}

/* Every reader finds a parent by its bare name. Any other short path stays where it was written. */
static bool is_misplaced_short_path(const struct xml_node *node, unsigned slot)
{
	struct resolution found = reference_resolve(node, slot);

	return caex_is_class(node->kind) && found.is_relative && found.target != node->parent &&
	       !xml_is_at_home(node);
}

static bool try_spelling(const struct reference *reference, const char *text)
{
	struct xml_log *log = edit_log(reference->node);
	size_t mark = log->count;

	if (!*text)
		return false;
	reference_set_text(reference->node, reference->slot, text);
	if (reference_target(reference->node, reference->slot) == reference->target &&
	    !is_misplaced_short_path(reference->node, reference->slot))
		return true;
	xml_log_rollback(log, mark);
	return false;
}

/* The author's spelling (a short path, an alias, braces) is kept where it can be. */
static bool respell_gently(const struct reference *reference)
{
	const struct xml_node *node = reference->node;
	SCOPED(buffer) present = { 0 };
	SCOPED(buffer) original = { 0 };

	reference_add_text(&present, node, reference->slot);
	reference_add_original(&original, node, reference->slot);

	const char *text = buffer_string(&present), *name = caex_name(reference->target);

	/* An attribute that has moved may have left its data type behind. */
	if (reference_is_value(node, reference->slot) && id_equal(text, caex_id(reference->target)))
		return true;
	if (try_spelling(reference, buffer_string(&original)))
		return true;
	if (!text_ends_with(text, reference->name) || strpbrk(name, "/@:.[]"))
		return false;

	SCOPED_STRING renamed =
		xasprintf("%.*s%s", (int)(strlen(text) - strlen(reference->name)), text, name);

	return try_spelling(reference, renamed);
}

/* A class that is back at its place gets back the short path that it had there. */
static bool spelling_survives_move(const struct reference *reference)
{
	const struct xml_node *node = reference->node;

	if (!caex_is_class(node->kind) || node->parent == reference->parent)
		return true;

	SCOPED(buffer) original = { 0 };

	reference_add_original(&original, node, reference->slot);
	if (class_resolve(node, buffer_string(&original), node->kind).is_relative)
		try_spelling(reference, buffer_string(&original));
	return !is_misplaced_short_path(node, reference->slot);
}

/* The path as it was first written serves again if it names the right document. */
static bool spelling_survives_crossing(const struct reference *reference)
{
	const struct document *from = document_of(reference->node);
	SCOPED(buffer) original = { 0 };

	reference_add_original(&original, reference->node, reference->slot);

	const char *path = buffer_string(&original);
	const struct xml_node *alias = document_take_alias(from, &path);

	return (alias ? document_referenced(alias) : from) == document_of(reference->target) &&
	       try_spelling(reference, buffer_string(&original));
}

static int repair(const struct reference *reference, struct diag *why)
{
	struct xml_node *node = reference->node;
	const struct xml_node *now = reference_target(node, reference->slot);
	bool crossed = caex_is_class(reference->target->kind) &&
		       !reference_is_value(node, reference->slot) &&
		       (document_of(node) != reference->from ||
			document_of(reference->target) != reference->to);

	if (!crossed && (now == reference->target ? spelling_survives_move(reference)
						  : respell_gently(reference)))
		return 0;

	if (crossed && spelling_survives_crossing(reference))
		return 0;

	struct xml_log *log = edit_log(node);
	size_t mark = log->count;
	int err = follow_point(node, reference->slot, reference->target, why);

	/* A mapping is content with the class's member of the same name. */
	if (err && now && caex_is_mapping_pair(node->kind)) {
		xml_log_rollback(log, mark);
		return 0;
	}
	return err;
}

int follow_repair(const struct references *captured, struct diag *why)
{
	/* A mapping is resolved through classes, so their paths are repaired first. */
	for (int mappings = 0; mappings < 2; mappings++) {
		for (size_t i = 0; i < captured->count; i++) {
			const struct reference *reference = &captured->items[i];

			if (caex_is_mapping_pair(reference->node->kind) == mappings &&
			    xml_document(reference->node) && xml_document(reference->target) &&
			    repair(reference, why))
				return -why->code;
		}
	}
	return 0;
}

int follow_rename(struct xml_node *node, const char *name, struct diag *why)
{
	SCOPED(references) captured = { 0 };

	/* Nothing refers to an element, or to what is in it, by the element's name. */
	if (node->kind != CAEX_ELEMENT && node->kind != CAEX_HIERARCHY)
		follow_capture_incoming(node, &captured);
	if (further_role_rename(node, name, why))
		return -why->code;
	edit_set_attr(node, "Name", name);
	return follow_repair(&captured, why);
}

static void drop_values(struct references *captured)
{
	size_t kept = 0;

	for (size_t i = 0; i < captured->count; i++)
		if (!reference_is_value(captured->items[i].node, captured->items[i].slot))
			captured->items[kept++] = captured->items[i];
	captured->count = kept;
}

/* The references that may be spelled with the ID of `node`. */
static void capture_by_id(const struct xml_node *node, struct references *captured)
{
	capture_to(node, captured);
	xml_each_child (child, node)
		if (child->kind == CAEX_ATTRIBUTE || child->kind == CAEX_INTERFACE ||
		    child->kind == CAEX_ROLE)
			follow_capture_incoming(child, captured);
}

static int set_id(struct xml_node *node, const char *id, bool with_values, struct diag *why)
{
	SCOPED(references) captured = { 0 };

	capture_by_id(node, &captured);
	if (!with_values)
		drop_values(&captured);
	edit_set_attr(node, "ID", id);
	return follow_repair(&captured, why);
}

int follow_set_id(struct xml_node *node, const char *id, struct diag *why)
{
	return set_id(node, id, true, why);
}

int follow_replace_id(struct xml_node *node, const char *id, struct diag *why)
{
	return set_id(node, id, false, why);
}

static int check_crossing(const struct xml_node *node, const struct xml_node *parent,
			  struct diag *why)
{
	const struct document *from = document_of(node), *to = document_of(parent);

	if (from->version == to->version && text_equal(node->name->uri, parent->name->uri))
		return 0;
	return diag_fail(why, EPERM,
			 "cannot move from a CAEX %s document to a CAEX %s one; copy it",
			 caex_version_name(from->version), caex_version_name(to->version));
}

/* The nearest holder of a shared ID is the one meant, so a move can change what others mean. */
static void capture_to_rivals(const struct xml_node *top, struct references *captured)
{
	SCOPED(list) holders = { 0 };

	shared_id_holders(top, &holders);
	list_each (const struct xml_node, holder, &holders)
		capture_by_id(holder, captured);
}

/* No spelling tells the holders of one ID apart in a value. */
static int check_values_stay(const struct references *captured, struct diag *why)
{
	for (size_t i = 0; i < captured->count; i++) {
		const struct reference *reference = &captured->items[i];
		const struct xml_node *now =
			reference_is_value(reference->node, reference->slot)
				? reference_target(reference->node, reference->slot)
				: NULL;

		if (now && now != reference->target)
			return diag_fail(
				why, EBUSY,
				"the value of '%s' would name another object that has the ID '%s'",
				caex_name(reference->node), caex_id(now));
	}
	return 0;
}

int follow_move(struct xml_node *node, struct xml_node *parent, struct xml_node *before,
		const char *name, struct diag *why)
{
	const struct xml_node *old_parent = node->parent;
	const struct document *origin = document_of(node);
	bool crosses = origin != document_of(parent);
	SCOPED(references) captured = { 0 };

	if (check_crossing(node, parent, why))
		return -why->code;
	if (crosses || node->kind != CAEX_ELEMENT)
		follow_capture_incoming(node, &captured);
	follow_capture_outgoing(node, &captured);
	capture_to_rivals(node, &captured);
	if (further_role_rename(node, name, why))
		return -why->code;
	edit_detach(node);
	edit_insert_before(node, parent, before);
	if (name)
		edit_set_attr(node, "Name", name);
	xml_fit_namespaces(edit_log(node), node, old_parent);
	if (crosses) {
		xml_each_below (inner, node) {
			file_reference_carry(inner, origin);
			follow_carry_aliases(inner, origin);
		}
	}
	shared_id_renew(node, old_parent);
	return follow_repair(&captured, why) ? -why->code : check_values_stay(&captured, why);
}

static bool is_going(const struct map *going, const struct xml_node *node)
{
	while (node && !map_get_pointer(going, node))
		node = node->parent;
	return node;
}

static void add_dependents_of(const struct xml_node *top, struct map *going,
			      struct list *dependents, struct list *users)
{
	SCOPED(references) incoming = { 0 };

	follow_capture_incoming(top, &incoming);
	for (size_t i = 0; i < incoming.count; i++) {
		const struct reference *reference = &incoming.items[i];

		if (reference_is_weak(reference->slot) || is_going(going, reference->node))
			continue;
		if (caex_is_class(reference->target->kind)) {
			list_add(users, reference->node);
		} else {
			map_add_pointer(going, reference->node);
			list_add(dependents, reference->node);
		}
	}
}

void follow_dependents(const struct xml_node *top, struct list *dependents, struct list *users)
{
	SCOPED(map) going = { 0 };

	map_add_pointer(&going, top);
	add_dependents_of(top, &going, dependents, users);
	list_each (const struct xml_node, dependent, dependents)
		add_dependents_of(dependent, &going, dependents, users);
}
