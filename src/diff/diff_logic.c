/* The changes in a logic model. What the model derives from another of its parts is left out. */
#include "amlfs/tree/name.h"
#include "differ.h"
#include "logic_matching.h"

#define NOUN "logic"

struct comparison {
	struct differ *differ;
	struct logic_matching matching;
};

static void compare_folders(const struct comparison *comparison, struct entry *old,
			    struct entry *new);

static struct change change_of(struct differ *differ, enum change_type type,
			       const struct entry *old, const struct entry *new)
{
	const char *id = logic_value(tree_logic_item(new ? new : old), "id");

	return (struct change){ .type = type,
				.path = describe_place(differ->arena, new ? new : old),
				.old_path = old ? describe_place(differ->arena, old) : NULL,
				.object = NOUN,
				.id = id ? arena_string(differ->arena, id) : NULL };
}

/* The value of a field, or that of its like in `later` if it has followed a rename. */
static const char *followed_value(const struct logic_matching *matching,
				  const struct logic_field *field, const struct logic_item *later)
{
	const struct entry *target = logic_matching_partner(matching, field->item);

	if (later && target)
		logic_each_value (like, later, field->key)
			if (like->item == tree_logic_item(target))
				return like->value;
	return field->value;
}

/* The equations and pins of an Automation Object restate its connections and parameters. */
static bool is_in_automation_object(const struct logic_item *item)
{
	while (item && !logic_value(item, "kind"))
		item = item->parent;
	return item && text_equal(logic_value(item, "kind"), "ao");
}

static bool is_derived(const struct logic_matching *matching, const struct logic_item *item,
		       const struct logic_field *field)
{
	if (text_equal(field->key, "next"))
		return logic_matching_has_transition(matching, item, field->item);
	return (text_equal(field->key, "input") || text_equal(field->key, "output")) &&
	       is_in_automation_object(item);
}

static void read_facts(const struct logic_matching *matching, const struct logic_item *item,
		       const struct logic_item *later, struct arena *arena, struct list *facts)
{
	list_each (const struct logic_field, field, &item->fields) {
		if (is_derived(matching, item, field))
			continue;

		struct fact *fact = arena_alloc(arena, sizeof(*fact));

		*fact = (struct fact){ .key = field->key,
				       .value = followed_value(matching, field, later) };
		list_add(facts, fact);
	}
}

/* The transitions from `step` that both versions have with one priority, in their order. */
static void find_exits(const struct logic_matching *matching, const struct logic_item *step,
		       struct list *exits)
{
	list_each (const struct logic_item, exit,
		   logic_parts(step->parent->parent, "transitions")) {
		const struct entry *partner = logic_matching_partner(matching, exit);

		logic_each_value (from, exit, "from")
			if (from->item == step && partner &&
			    text_equal(logic_value(exit, "priority"),
				       logic_value(tree_logic_item(partner), "priority")))
				list_add(exits, exit);
	}
	list_sort(exits, logic_by_precedence);
}

static const char *describe_exits(struct arena *arena, const struct list *exits)
{
	SCOPED(buffer) text = { 0 };

	list_each (const struct logic_item, exit, exits)
		buffer_printf(&text, "%s%s", text.size ? ", " : "",
			      text_or(logic_value(exit, "to"), "?"));
	return arena_string(arena, buffer_string(&text));
}

static bool has_branches(const struct logic_item *item)
{
	size_t count = 0;

	logic_each_value (next, item, "next")
		count++;
	return count > 1;
}

/* Moving the branches of a selection past each other changes which is taken. */
static void compare_precedence(const struct comparison *comparison, const struct entry *old,
			       const struct entry *new)
{
	const struct logic_matching *matching = &comparison->matching;
	struct differ *differ = comparison->differ;
	SCOPED(sides) exits = { 0 };
	bool is_reordered = false;

	find_exits(matching, tree_logic_item(old), &exits.old);
	find_exits(matching, tree_logic_item(new), &exits.new);
	for (size_t i = 1; i < exits.old.count; i++)
		is_reordered |= logic_by_precedence(tree_logic_item(logic_matching_partner(
							    matching, exits.old.items[i - 1])),
						    tree_logic_item(logic_matching_partner(
							    matching, exits.old.items[i]))) > 0;
	if (!is_reordered)
		return;

	struct change change = change_of(differ, CHANGE_CHANGED, old, new);

	change.key = "next";
	change.old.text = describe_exits(differ->arena, &exits.old);
	change.new.text = describe_exits(differ->arena, &exits.new);
	differ_add(differ, change);
}

static void compare_items(const struct comparison *comparison, struct entry *old, struct entry *new)
{
	const struct logic_item *before = tree_logic_item(old), *after = tree_logic_item(new);
	struct differ *differ = comparison->differ;
	SCOPED(arena) arena = { 0 };
	SCOPED(sides) facts = { 0 };

	if (!text_equal(old->name, new->name) &&
	    !logic_matching_transition(&comparison->matching, before))
		differ_add(differ, change_of(differ, CHANGE_RENAMED, old, new));
	read_facts(&comparison->matching, before, after, &arena, &facts.old);
	read_facts(&comparison->matching, after, NULL, &arena, &facts.new);
	facts_match(&facts);
	if (facts_differ(&facts))
		facts_report(differ, &facts, change_of(differ, CHANGE_CHANGED, old, new));
	if (has_branches(before) && has_branches(after))
		compare_precedence(comparison, old, new);
	if (before->shape == LOGIC_FOLDER)
		compare_folders(comparison, old, new);
	if (before->shape != LOGIC_TEXT || text_equal(before->text, after->text))
		return;

	struct change change = change_of(differ, CHANGE_CHANGED, old, new);

	change.old.text = arena_string(differ->arena, before->text);
	change.new.text = arena_string(differ->arena, after->text);
	differ_add(differ, change);
}

/* Whether `item` is a condition whose change shows on the line of its transition. */
static bool is_told_by_transition(const struct logic_matching *matching,
				  const struct logic_item *item)
{
	const struct logic_item *transition = logic_matching_transition(matching, item);
	const struct entry *other = logic_matching_partner(matching, transition);

	if (!transition || transition == item)
		return false;
	return !other || (text_equal(logic_value(item, "kind"), "st") &&
			  !text_equal(logic_value(transition, "condition"),
				      logic_value(tree_logic_item(other), "condition")));
}

/* The text of an action that is written into a step is on the step's `action` line. */
static bool is_told_elsewhere(const struct logic_matching *matching, const struct entry *entry)
{
	const struct logic_item *item = tree_logic_item(entry);

	if (item->shape == LOGIC_TEXT)
		return is_in_automation_object(item);
	return is_told_by_transition(matching, item) ||
	       (xml_is(item->node, "inline") && text_equal(item->parent->name, "actions") &&
		text_equal(logic_value(item, "kind"), "st"));
}

static void report_unpaired(const struct comparison *comparison, const struct entry *entry,
			    enum change_type type)
{
	struct differ *differ = comparison->differ;
	bool is_new = type == CHANGE_ADDED;
	struct change change =
		change_of(differ, type, is_new ? NULL : entry, is_new ? entry : NULL);
	const char *condition = logic_value(tree_logic_item(entry), "condition");

	(is_new ? &change.new : &change.old)->text =
		condition ? arena_string(differ->arena, condition) : NULL;
	differ_add(differ, change);
}

static void compare_folders(const struct comparison *comparison, struct entry *old,
			    struct entry *new)
{
	const struct logic_matching *matching = &comparison->matching;
	SCOPED(sides) entries = { 0 };

	logic_list_items(matching->old, old, &entries.old);
	logic_list_items(matching->new, new, &entries.new);
	list_each (struct entry, entry, &entries.old) {
		struct entry *partner = logic_matching_partner(matching, tree_logic_item(entry));

		if (is_told_elsewhere(matching, entry))
			continue;
		if (partner)
			compare_items(comparison, entry, partner);
		else
			report_unpaired(comparison, entry, CHANGE_REMOVED);
	}
	list_each (const struct entry, entry, &entries.new)
		if (!logic_matching_partner(matching, tree_logic_item(entry)) &&
		    !is_told_elsewhere(matching, entry))
			report_unpaired(comparison, entry, CHANGE_ADDED);
}

static void read_document_facts(const struct logic_matching *matching, struct tree *tree,
				struct entry *folder, struct arena *arena, struct list *facts)
{
	const struct logic_item *top = tree_logic_item(tree_lookup(tree, folder, META_NAME));

	if (top)
		read_facts(matching, top, NULL, arena, facts);
}

/* What the document's own .meta says, such as what is unread outside its models. */
static void compare_documents(const struct comparison *comparison, struct entry *old,
			      struct entry *new)
{
	struct differ *differ = comparison->differ;
	SCOPED(arena) arena = { 0 };
	SCOPED(sides) facts = { 0 };

	read_document_facts(&comparison->matching, differ->old, old, &arena, &facts.old);
	read_document_facts(&comparison->matching, differ->new, new, &arena, &facts.new);
	facts_match(&facts);
	if (facts_differ(&facts))
		facts_report(differ, &facts,
			     (struct change){ .type = CHANGE_CHANGED,
					      .path = describe_place(differ->arena, new),
					      .old_path = describe_place(differ->arena, old),
					      .object = NOUN });
}

void diff_logic(struct differ *differ, struct entry *old, struct entry *new)
{
	struct comparison comparison = { differ, { .old = differ->old, .new = differ->new } };

	logic_matching_run(&comparison.matching, old, new);
	compare_documents(&comparison, old, new);
	compare_folders(&comparison, old, new);
	logic_matching_release(&comparison.matching);
}
