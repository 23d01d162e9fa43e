/* Withheld steps as conflicts, in the words of the tree. */
#include "amlfs/base/colour.h"
#include "amlfs/diff/describe.h"
#include "amlfs/xml/write.h"
#include "merger.h"

void merger_add_conflict(struct merger *merger, struct conflict conflict)
{
	struct conflict *kept = arena_alloc(&merger->merge->arena, sizeof(*kept));

	*kept = conflict;
	kept->sides[merger->our_side] = conflict.sides[0];
	kept->sides[!merger->our_side] = conflict.sides[1];
	list_add(&merger->merge->conflicts, kept);
}

/* The key of the line that shows a detail, and that line's value if it shows nothing else. */
static enum key find_line(struct arena *arena, struct tree *tree, const struct xml_node *detail,
			  const char **value)
{
	struct subject subject = { .tree = tree, .node = detail->parent, .base = tree->root };
	SCOPED(properties) lines = { 0 };

	while (!node_is_member(subject.node) && subject.node->parent)
		subject.node = subject.node->parent;
	properties_read(&lines, &subject);
	for (const struct xml_node *node = detail; node != subject.node; node = node->parent) {
		for (size_t i = 0; i < lines.count; i++) {
			if (lines.items[i].node != node)
				continue;
			if (node == detail && lines.items[i].key != KEY_CONSTRAINT)
				*value = arena_string(arena, lines.items[i].value);
			return lines.items[i].key;
		}
	}
	return reference_count(detail->kind) ? key_of_reference(detail, 0) : KEY_XML;
}

static bool is_value(const struct xml_node *node)
{
	return node->kind == CAEX_VALUE && node->parent->kind == CAEX_ATTRIBUTE;
}

static struct shown_value describe_node(struct arena *arena, struct tree *tree,
					const struct xml_node *node)
{
	struct shown_value value = { 0 };
	SCOPED(buffer) line = { 0 };

	if (is_value(node) && mentions_something(node))
		return (struct shown_value){ describe_targets(arena, tree, node->parent), NULL };
	if (is_value(node))
		return describe_value(arena, node->parent);
	if (node_is_member(node)) {
		value = describe_member(arena, tree, node);
		if (!value.text || (node->kind != CAEX_LINK && caex_id(node)))
			value = (struct shown_value){
				arena_printf(arena, "%s %s", caex_rules[node->kind].noun,
					     text_or(caex_id(node), node_name(node))),
				NULL
			};
		return value;
	}
	find_line(arena, tree, node, &value.text);
	if (!value.text) {
		xml_write_line(&line, node, node->parent->name->uri);
		value.text = arena_string(arena, line.data);
	}
	return value;
}

static struct shown_value describe_side(struct arena *arena, const struct step *step,
					struct tree *tree, const struct xml_node *node)
{
	const char *text = NULL;

	if (!node || !xml_document(node))
		return (struct shown_value){ 0 };
	if (step->type == STEP_RELINK)
		text = describe_reference(arena, tree, node, step->slot);
	else if (step->type == STEP_MOVE)
		text = describe_path(arena, tree, node);
	else if (step->type != STEP_SET_ATTR)
		return describe_node(arena, tree, node);
	else if (xml_attr(node, step->attr))
		text = arena_string(arena, xml_attr(node, step->attr));
	return (struct shown_value){ text, NULL };
}

static const char *key_of_step(struct merger *merger, const struct step *step)
{
	const struct xml_node *node = step->nodes.theirs ? step->nodes.theirs : step->nodes.base;
	const char *unused;

	if (step->type == STEP_RELINK || (node->kind == CAEX_ROLE && step->type >= STEP_ADD))
		return key_name(key_of_reference(node, step->slot));
	if (node_is_member(node) || node->kind == CAEX_FILE)
		return step->attr ? key_name(key_of_attr(node->kind, step->attr)) : NULL;
	if (is_value(node) && !step->attr)
		return NULL;
	return key_name(find_line(
		&merger->arena, step->nodes.theirs ? merger->theirs : merger->base, node, &unused));
}

static const char *path_of_step(struct merger *merger, const struct step *step)
{
	struct arena *arena = &merger->merge->arena;
	const struct xml_node *node = step->nodes.ours, *theirs = step->nodes.theirs;

	if (!node && !caex_is_object(theirs->kind))
		node = merger_host(merger, caex_object_of(theirs));
	if (node && xml_document(node))
		return describe_path(arena, merger->ours, node);
	return theirs ? describe_path(arena, merger->theirs, theirs)
		      : describe_path(arena, merger->base, step->nodes.base);
}

static void report_step(struct merger *merger, const struct step *step)
{
	struct arena *arena = &merger->merge->arena;
	const struct xml_node *other =
		step->concerns && xml_document(step->concerns) ? step->concerns : NULL;
	const char *other_path = other ? describe_path(arena, merger->ours, other) : NULL;
	/* What stands in the way of an addition is our version of it. */
	bool is_rival = step->type == STEP_ADD && other && other->kind == step->nodes.theirs->kind;
	struct doubt *doubt = merger_doubt_behind(merger, step);
	struct conflict conflict = {
		.path = path_of_step(merger, step),
		.key = key_of_step(merger, step),
		.base = describe_side(arena, step, merger->base, step->nodes.base),
		.sides = { describe_side(arena, step, merger->ours,
					 is_rival ? other : step->nodes.ours),
			   describe_side(arena, step, merger->theirs, step->nodes.theirs) },
	};

	conflict.reason = !other || text_equal(other_path, conflict.path)
				  ? arena_string(arena, step->conflict)
				  : arena_printf(arena, "%s (see %s)", step->conflict, other_path);
	if (doubt) {
		conflict.reason = arena_printf(arena, "%s; %s", conflict.reason, doubt->reason);
		doubt->is_reported = true;
	}
	merger_add_conflict(merger, conflict);
}

static struct shown_value describe_if_there(struct arena *arena, struct tree *tree,
					    const struct xml_node *node)
{
	return node && xml_document(node) ? describe_node(arena, tree, node)
					  : (struct shown_value){ 0 };
}

/* Not all work makes a step that is withheld: their removal of a child makes none. */
static void report_doubt(struct merger *merger, const struct doubt *doubt)
{
	struct arena *arena = &merger->merge->arena;
	struct triple nodes = doubt->nodes;

	merger_add_conflict(
		merger, (struct conflict){
				.path = nodes.ours && xml_document(nodes.ours)
						? describe_path(arena, merger->ours, nodes.ours)
						: describe_path(arena, merger->base, nodes.base),
				.reason = arena_printf(arena, "changed or used by %s; %s",
						       merger_side_name(merger, !doubt->is_ours),
						       doubt->reason),
				.base = describe_if_there(arena, merger->base, nodes.base),
				.sides = { describe_if_there(arena, merger->ours, nodes.ours),
					   describe_if_there(arena, merger->theirs, nodes.theirs) },
			});
}

void merger_report(struct merger *merger)
{
	struct arena *arena = &merger->merge->arena;

	tree_sync(merger->ours);
	list_each (const struct step, step, &merger->steps) {
		if (step->conflict)
			report_step(merger, step);
		else if (step->is_spared && xml_document(step->nodes.ours))
			list_add(&merger->merge->notes,
				 arena_printf(
					 arena,
					 "'%s', which %s has removed, stays with what it refers to",
					 path_of_step(merger, step),
					 merger_side_name(merger, false)));
	}
	list_each (const struct doubt, doubt, &merger->doubts)
		if (!doubt->is_reported)
			report_doubt(merger, doubt);
	numbers_note(merger);
	orders_note(merger);
}

static void write_side(struct buffer *out, const char *label, struct shown_value value)
{
	SCOPED(buffer) text = { 0 };

	shown_value_add(&text, value);
	buffer_printf(out, "    %-8s", label);
	text_add_printable(out, text.data);
	buffer_putc(out, '\n');
}

void merge_write_conflicts(struct buffer *out, const struct merge *merge, const char *word,
			   bool colour)
{
	list_each (const struct conflict, conflict, &merge->conflicts) {
		colour_add(out, colour, COLOUR_RED, word);
		buffer_putc(out, ' ');
		colour_add(out, colour, COLOUR_BOLD, conflict->path);
		if (conflict->key)
			buffer_printf(out, ": %s", conflict->key);
		buffer_puts(out, ": ");
		text_add_printable(out, conflict->reason);
		buffer_putc(out, '\n');
		if (conflict->has_no_values)
			continue;
		write_side(out, "base:", conflict->base);
		write_side(out, "ours:", conflict->sides[MERGE_OURS]);
		write_side(out, "theirs:", conflict->sides[MERGE_THEIRS]);
	}
}
