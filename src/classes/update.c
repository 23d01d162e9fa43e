/* Finding the instances and their classes, and pruning once all classes have had their say. */
#include "amlfs/classes/update.h"

#include "amlfs/caex/follow.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/edit/edits.h"
#include "refit.h"

struct updater {
	struct editor *editor;
	const struct update_options *options;
	struct former_classes former;
	struct map predecessors; /* the former outline for a class that NewVersion leads to */
	struct map outlines;	 /* by class and document */
	struct verdicts verdicts;
};

static void updater_release(struct updater *updater)
{
	map_each (slot, &updater->outlines) {
		outline_release(slot->value);
		free(slot->value);
	}
	map_release(&updater->outlines);
	map_release(&updater->predecessors);
	map_release(&updater->verdicts.wanted);
	list_release(&updater->verdicts.surplus);
	former_classes_release(&updater->former);
}

static struct xml_node *successor_of(const struct xml_node *class)
{
	struct xml_node *successor = NULL;

	caex_each (revision, class, CAEX_REVISION) {
		const struct xml_node *field = caex_child(revision, CAEX_NEW_VERSION);
		struct xml_node *named = field ? reference_target(field, SLOT_VALUE) : NULL;

		if (named && named != class && named->kind == class->kind)
			successor = named;
	}
	return successor;
}

/* Versions that name each other in a circle have no newest. */
static struct xml_node *newest_version(struct xml_node *class)
{
	struct xml_node *newest = class;

	for (size_t steps = 0; steps < INHERIT_LIMIT; steps++) {
		struct xml_node *successor = successor_of(newest);

		if (!successor)
			return newest;
		newest = successor;
	}
	return class;
}

/* So that a second run judges an instance that has changed its class as the first run did. */
static void note_predecessors(struct updater *updater)
{
	const struct xml_node *root = updater->editor->tree->project->root->xml->root;

	xml_each_child (old, updater->former.xml->root) {
		struct xml_node *class =
			class_resolve(root, caex_name(old), CAEX_UNIT_CLASS).target;

		if (class)
			map_put_pointer(&updater->predecessors, newest_version(class), old);
	}
}

static const struct xml_node *former_outline(const struct updater *updater,
					     const struct xml_node *class)
{
	const struct xml_node *old = former_classes_find(&updater->former, class);

	return old ? old : map_get_pointer(&updater->predecessors, class);
}

static const struct outline *outline_for(struct updater *updater, struct xml_node *class,
					 const struct document *document, struct diag *why)
{
	uint64_t key = hash_mix((uintptr_t) class, (uintptr_t)document);
	struct outline *outline = map_get_number(&updater->outlines, key);

	if (outline)
		return outline;
	outline = xcalloc(1, sizeof(*outline));
	map_put_number(&updater->outlines, key, outline);
	return outline_make(outline, class, document, why) ? NULL : outline;
}

/* A class that holds an instance of itself would make its instances grow without end. */
static bool is_within_itself(const struct updater *updater, const struct xml_node *element,
			     const struct xml_node *class)
{
	const struct xml_node *holder = element;
	SCOPED(list) chain = { 0 };

	inherit_chain(class, &chain);
	while (holder->kind == CAEX_ELEMENT)
		holder = holder->parent;
	if (list_has(&chain, holder))
		return true;
	for (; map_get_pointer(&updater->verdicts.wanted, element); element = element->parent)
		if (inherit_base(element->parent) == class)
			return true;
	return false;
}

static int update_one(struct updater *updater, struct xml_node *element, struct xml_node *class,
		      struct diag *why)
{
	struct xml_node *newest = updater->options->keeps_class ? class : newest_version(class);

	if (is_within_itself(updater, element, newest))
		return 0;

	SCOPED(refit) refit = {
		.instance = element,
		.outline = outline_for(updater, newest, document_of(element), why),
		.prune = updater->options->prune && inherit_is_complete(newest),
		.verdicts = &updater->verdicts,
	};

	if (!refit.outline || refit_instance(&refit, former_outline(updater, class), why))
		return -why->code;
	return newest == class ? 0 : follow_point(element, SLOT_CLASS, newest, why);
}

static int update_below(struct updater *updater, const struct xml_node *top, struct diag *why)
{
	xml_each_below (node, top) {
		if (node->kind != CAEX_ELEMENT)
			continue;

		struct resolution class = reference_resolve(node, SLOT_CLASS);

		if (class.state == REFERENCE_EMPTY || class.is_mirror)
			continue;
		if (class.state == REFERENCE_FOUND && update_one(updater, node, class.target, why))
			return -why->code;
		if (class.state != REFERENCE_FOUND && updater->options->unresolved)
			list_add(updater->options->unresolved, node);
	}
	return 0;
}

static int update_top(struct updater *updater, const struct xml_node *top, struct diag *why)
{
	if (top->kind != CAEX_FILE)
		return update_below(updater, top, why);
	caex_each (hierarchy, top, CAEX_HIERARCHY)
		if (update_below(updater, hierarchy, why))
			return -why->code;
	return 0;
}

static int prune(struct updater *updater, struct diag *why)
{
	list_each (struct xml_node, member, &updater->verdicts.surplus)
		if (xml_document(member) && !map_get_pointer(&updater->verdicts.wanted, member) &&
		    object_detach(updater->editor, member, member, NULL, why))
			return -why->code;
	return 0;
}

int update_instances(struct editor *editor, const struct list *tops,
		     const struct update_options *options, struct diag *why)
{
	SCOPED(updater) updater = { .editor = editor, .options = options };

	if (options->before)
		former_classes_take(&updater.former, options->before);
	else if (options->described &&
		 former_classes_read(&updater.former, options->described, why))
		return -why->code;
	if (updater.former.xml)
		note_predecessors(&updater);
	list_each (const struct xml_node, top, tops)
		if (update_top(&updater, top, why))
			return -why->code;
	return prune(&updater, why);
}

int update_all_instances(struct editor *editor, const struct update_options *options,
			 struct diag *why)
{
	const struct project *project = editor->tree->project;
	SCOPED(list) roots = { 0 };

	project_each_document (document, project)
		if (document == project->root || !document_read_only_reason(document))
			list_add(&roots, document->xml->root);
	return update_instances(editor, &roots, options, why);
}
