/* Planning the steps for what one node says itself: its XML attributes and its text. */
#include "amlfs/base/guid.h"
#include "amlfs/xml/write.h"
#include "merger.h"

#define TIME_NAME "LastWritingDateTime"

static const char *writing_time(const struct xml_node *writer)
{
	const struct xml_node *time = xml_child(writer->first, TIME_NAME);

	return time ? time->text : text_or(xml_attr(writer, TIME_NAME), "");
}

static void add_line_without_time(struct buffer *out, const struct xml_node *node)
{
	xml_write_line(out, node, node->parent->name->uri);

	const char *time = node_is_writer(node) ? writing_time(node) : "";
	char *name = *time ? strstr(out->data, TIME_NAME) : NULL,
	     *at = name ? strstr(name, time) : NULL;

	if (at) {
		memmove(at, at + strlen(time), strlen(at + strlen(time)));
		buffer_resize(out, out->size - strlen(time));
	}
}

static bool differ_beyond_time(const struct xml_node *a, const struct xml_node *b)
{
	SCOPED(buffer) first = { 0 };
	SCOPED(buffer) second = { 0 };

	add_line_without_time(&first, a);
	add_line_without_time(&second, b);
	return !buffer_equals(&first, &second);
}

/* A writer's time alone yields to any other change, and to a later time. */
static void plan_opaque(struct merger *merger, struct triple nodes)
{
	const struct xml_node *base = nodes.base, *ours = nodes.ours, *theirs = nodes.theirs;

	if ((base && lines_equal(base, theirs)) || (ours && lines_equal(ours, theirs)) ||
	    matching_has_followed(&merger->to_theirs, base, theirs))
		return;

	bool ours_is_as_it_was = (base && ours && lines_equal(base, ours)) ||
				 matching_has_followed(&merger->to_ours, base, ours);
	bool clashes = false;

	if (!ours_is_as_it_was && ours && !differ_beyond_time(ours, theirs)) {
		if (strcmp(writing_time(ours), writing_time(theirs)) > 0)
			return;
	} else if (!ours_is_as_it_was) {
		if (base && !differ_beyond_time(base, theirs))
			return;
		clashes = !base || !ours || differ_beyond_time(base, ours);
	}

	struct step *step = merger_add_step(merger, STEP_REPLACE, nodes);

	if (clashes)
		plan_clash(merger, step);
	else
		plan_copy(merger, step, nodes.ours->parent);
}

static bool is_id(const struct xml_node *node, const char *name)
{
	return caex_is_object(node->kind) && text_equal(name, "ID");
}

static bool is_plain_attr(const struct xml_node *node, const char *name)
{
	return !xml_attr_is_declaration(name) && !attr_is_reference(node, name);
}

/*
 * An ID that a tool has made up, for a new export or because a link needed one,
 * is no one's work.
 */
static bool is_made_up(const struct matching *matching, const struct xml_node *base)
{
	return matching->ids_renewed || (base && !caex_id(base));
}

static void plan_attr(struct merger *merger, struct triple nodes, const char *name)
{
	bool (*equal)(const char *a, const char *b) =
		is_id(nodes.theirs, name) ? id_equal : text_equal;
	const char *base = xml_attr(nodes.base, name), *ours = xml_attr(nodes.ours, name);
	const char *theirs = xml_attr(nodes.theirs, name);
	bool clashes = !nodes.ours || !equal(base, ours);

	if (!is_plain_attr(nodes.theirs, name) || equal(base, theirs) ||
	    (nodes.ours && equal(ours, theirs)))
		return;
	if (clashes && is_id(nodes.theirs, name) &&
	    (is_made_up(&merger->to_theirs, nodes.base) ||
	     (nodes.ours && merger->to_ours.ids_renewed)))
		return;
	/* Both sides have added this link, and each has given it a number. */
	if (!nodes.base && nodes.theirs->kind == CAEX_LINK && text_equal(name, "Name") &&
	    node_stem_hash(nodes.ours) == node_stem_hash(nodes.theirs))
		return;

	struct step *step = merger_add_step(merger, STEP_SET_ATTR, nodes);

	step->attr = name;
	if (clashes)
		plan_clash(merger, step);
}

static bool have_same_text(const struct xml_node *a, const struct xml_node *b)
{
	return text_equal(a ? node_text(a) : NULL, b ? node_text(b) : NULL);
}

static bool text_is_edited(struct matching *matching, const struct xml_node *old,
			   const struct xml_node *new)
{
	return !have_same_text(old, new) && !matching_has_followed(matching, old, new);
}

void plan_text_step(struct merger *merger, struct triple nodes)
{
	struct step *step = merger_add_step(merger, STEP_SET_TEXT, nodes);

	if (text_is_edited(&merger->to_ours, nodes.base, nodes.ours))
		plan_clash(merger, step);
	else if (mention_owner(nodes.ours))
		map_put_pointer(&merger->rewriters, nodes.ours, step);
}

static void plan_text(struct merger *merger, struct triple nodes)
{
	if (have_same_text(nodes.base, nodes.theirs) || have_same_text(nodes.ours, nodes.theirs))
		return;
	if (mentions_something(nodes.theirs))
		merger_note_referrer(merger, nodes);
	else
		plan_text_step(merger, nodes);
}

void plan_content(struct merger *merger, struct triple nodes)
{
	if (triple_is_opaque(nodes)) {
		plan_opaque(merger, nodes);
		return;
	}
	xml_each_attr (name, nodes.theirs->attrs)
		plan_attr(merger, nodes, name);
	xml_each_attr (name, nodes.base ? nodes.base->attrs : "")
		if (!xml_attr(nodes.theirs, name))
			plan_attr(merger, nodes, name);
	plan_text(merger, nodes);
	if (reference_count(nodes.theirs->kind))
		merger_note_referrer(merger, nodes);
}

static bool is_compared_apart(const struct xml_node *node, const char *name)
{
	return !is_plain_attr(node, name) || is_id(node, name);
}

bool content_is_edited(struct matching *matching, const struct pair *pair)
{
	const struct xml_node *old = pair->old, *new = pair->new;

	if (node_is_opaque(old) || node_is_opaque(new))
		return differ_beyond_time(old, new) && !matching_has_followed(matching, old, new);
	for (unsigned slot = 0; slot < reference_count(old->kind); slot++)
		if (matching_is_relinked(matching, pair, slot))
			return true;
	return !attrs_equal(old, new, is_compared_apart) || text_is_edited(matching, old, new) ||
	       (!id_equal(caex_id(old), caex_id(new)) && !is_made_up(matching, old));
}
