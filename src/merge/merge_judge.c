/* Finding what is wrong with the result although it was right on each side. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/index.h"
#include "amlfs/check/check.h"
#include "merger.h"

/* How many members of each name or ID there are, counted for each place when first asked. */
struct census {
	struct map counts, counted;
	struct map first, last; /* of each name */
};

static void census_release(struct census *census)
{
	map_release(&census->counts);
	map_release(&census->counted);
	map_release(&census->first);
	map_release(&census->last);
}

static size_t count_of(const struct census *census, uint64_t key)
{
	return (uintptr_t)map_get_number(&census->counts, key);
}

static void count_in(struct census *census, uint64_t key)
{
	map_put_number(&census->counts, key, (void *)(count_of(census, key) + 1));
}

static uint64_t name_key(const struct xml_node *node)
{
	return hash_mix(hash_mix((uintptr_t)node->parent, node->kind),
			hash_string(node_name(node)));
}

static void count_children(struct census *census, const struct xml_node *parent)
{
	xml_each_child (child, parent) {
		uint64_t key = name_key(child);

		map_put_number(count_of(census, key) ? &census->last : &census->first, key, child);
		count_in(census, key);
	}
}

static size_t count_namesakes(struct census *census, const struct xml_node *node)
{
	if (map_add_pointer(&census->counted, node->parent))
		count_children(census, node->parent);
	return count_of(census, name_key(node));
}

static size_t count_with_id(struct census *census, const struct xml_node *node)
{
	const struct document *document = document_of(node);
	uint64_t key = hash_mix((uintptr_t)document, id_hash(caex_id(node)));
	SCOPED(list) found = { 0 };

	if (!count_of(census, key))
		index_by_id(document->project, caex_id(node), &found);
	list_each (const struct xml_node, other, &found)
		if (document_of(other) == document)
			count_in(census, key);
	return count_of(census, key);
}

static void judge_name(struct merger *merger, struct census *census, const struct xml_node *node,
		       struct step *step)
{
	if (!node_is_member(node) || count_namesakes(census, node) < 2 ||
	    count_namesakes(census, step->nodes.theirs) > 1)
		return;

	const struct xml_node *rival = map_get_number(&census->first, name_key(node));

	if (rival == node)
		rival = map_get_number(&census->last, name_key(node));
	merger_fault(merger, rival, step, "%s has another %s of this name",
		     merger_side_name(merger, true), caex_rules[node->kind].noun);
}

/* Without a `step`, the node is a copy. */
static void judge_id(struct merger *merger, struct census *census, const struct xml_node *node,
		     struct step *step)
{
	const struct xml_node *theirs =
		caex_is_object(node->kind) ? merger_source(merger, node) : NULL;
	SCOPED(list) found = { 0 };

	if (!theirs || !caex_id(node) || !caex_id(theirs) || count_with_id(census, node) < 2 ||
	    count_with_id(census, theirs) > 1)
		return;
	index_by_id(merger->ours->project, caex_id(node), &found);
	list_remove(&found, node);
	merger_fault(merger, found.items[0], step ? step : merger_adding_step(merger, node),
		     "%s has another object with the ID '%s'", merger_side_name(merger, true),
		     caex_id(node));
}

static void judge_step(struct merger *merger, struct census *census, struct step *step)
{
	const struct xml_node *node = step->type == STEP_ADD ? step->copy : step->nodes.ours;

	if (step->conflict || step->is_inner || !xml_document(node))
		return;
	if (step->type == STEP_ADD || step->type == STEP_MOVE || text_equal(step->attr, "Name"))
		judge_name(merger, census, node, step);
	if (text_equal(step->attr, "ID"))
		judge_id(merger, census, node, step);
	for (const struct xml_node *inner = step->type == STEP_ADD ? node : NULL; inner;
	     inner = xml_walk(inner, node))
		if (merger_is_copy(merger, inner))
			judge_id(merger, census, inner, NULL);
}

static void judge_uniqueness(struct merger *merger)
{
	SCOPED(census) census = { 0 };

	list_each (struct step, step, &merger->steps)
		judge_step(merger, &census, step);
}

/* `value` is that of a refURI which leads to a part on their side, and to none in the result. */
static void fault_lost_file(struct merger *merger, const struct xml_node *value)
{
	const char *we = merger_side_name(merger, true), *they = merger_side_name(merger, false);

	if (merger->base && store_is_container(merger->base->project->store) &&
	    store_resolve(merger->base->project->store, document_of(value)->part, value->text))
		merger_fault(merger, value->parent, NULL,
			     "%s refers to the file '%s', which %s has removed", they, value->text,
			     we);
	else
		merger_fault(merger, value->parent, NULL,
			     "%s refers to the file '%s', which is in conflict", they, value->text);
}

/* A refURI that comes from their side must not name a part that the result lacks. */
static void judge_files(struct merger *merger)
{
	struct project *project = merger->ours->project;
	SCOPED(list) attributes = { 0 };

	if (store_is_container(project->store))
		index_uri_attributes(project, &attributes);
	list_each (const struct xml_node, attribute, &attributes) {
		const struct xml_node *value = caex_child(attribute, CAEX_VALUE);

		if (!value || (!merger_is_copy(merger, value) &&
			       text_equal(value->text, xml_original_text(value))))
			continue;

		const struct xml_node *theirs = merger_source(merger, value);

		if (theirs &&
		    store_resolve(merger->theirs->project->store, document_of(theirs)->part,
				  value->text) &&
		    !store_resolve(project->store, document_of(value)->part, value->text))
			fault_lost_file(merger, value);
	}
}

/* A rule that a node breaks, of those that would refuse an edit. */
struct breach {
	const struct xml_node *node;
	enum rule rule;
	const char *message;
	bool is_old;
};

static void add_breaches(struct tree *tree, const struct xml_node *node, struct arena *arena,
			 struct list *breaches)
{
	SCOPED(checker) checker = { .mode = CHECK_ALL, .shelf = &tree->shelf };

	check_node(&checker, node);
	check_named_class(&checker, node);
	list_each (const struct finding, finding, &checker.findings) {
		if (!rules[finding->rule].refusal)
			continue;

		struct breach *breach = arena_alloc(arena, sizeof(*breach));

		*breach = (struct breach){ node, finding->rule,
					   arena_string(arena, finding->message), false };
		list_add(breaches, breach);
	}
}

static bool breaks_rule(struct tree *tree, const struct xml_node *node, enum rule rule)
{
	SCOPED(arena) arena = { 0 };
	SCOPED(list) breaches = { 0 };

	if (node && xml_document(node))
		add_breaches(tree, node, &arena, &breaches);
	list_each (const struct breach, breach, &breaches)
		if (breach->rule == rule)
			return true;
	return false;
}

static void judge_rules(struct merger *merger)
{
	struct project *project = merger->ours->project;
	SCOPED(arena) arena = { 0 };
	SCOPED(list) breaches = { 0 };

	list_each (const struct document, document, &project->documents) {
		const struct xml_node *root = document->xml->root;

		for (const struct xml_node *node = root; node;
		     node = node->kind ? xml_walk(node, root) : xml_walk_past(node, root))
			add_breaches(merger->ours, node, &arena, &breaches);
	}
	xml_log_suspend(&project->log, 0);
	list_each (struct breach, breach, &breaches)
		breach->is_old = breaks_rule(merger->ours, breach->node, breach->rule);
	xml_log_resume(&project->log, 0);
	list_each (const struct breach, breach, &breaches)
		if (!breach->is_old &&
		    !breaks_rule(merger->theirs, merger_source(merger, breach->node), breach->rule))
			merger_fault(merger, breach->node, NULL, "%s [%s]", breach->message,
				     rules[breach->rule].name);
}

void merger_judge(struct merger *merger)
{
	/* The earlier faults are the easier to blame, and may be the causes of the later ones. */
	static void (*const judges[])(struct merger * merger) = { judge_uniqueness, judge_files,
								  judge_rules };

	for (size_t i = 0;
	     i < COUNT_OF(judges) && !merger->faults.count && merger->ours->project->log.count; i++)
		judges[i](merger);
}
