#include "parts_shown.h"

#include "amlfs/base/list_map.h"
#include "amlfs/base/sorted.h"
#include "amlfs/caex/index.h"
#include "amlfs/tree/parts.h"

enum {
	SPARE_TOUCHES = 4096
};

void uris_begin_era(struct tree *tree)
{
	tree->shown->era++;
	tree->shown->touched.count = 0;
}

/* Past some length, the list costs more than finding everything afresh. */
void uris_touch(struct tree *tree, const struct xml_node *interface)
{
	struct shown_parts *shown = tree->shown;

	if (shown->touched.count > SPARE_TOUCHES + 4 * (shown->targets.count + shown->parts.count))
		uris_begin_era(tree);
	list_add(&shown->touched, interface);
}

static void touch_around(struct tree *tree, const struct xml_node *node)
{
	while (node && (node->kind == CAEX_VALUE || !node->kind))
		node = node->parent;
	if (node && node->kind == CAEX_ATTRIBUTE)
		node = node->parent;
	if (node && node->kind == CAEX_INTERFACE)
		uris_touch(tree, node);
}

void uris_watch(struct tree *tree, const struct xml_change *change)
{
	if (!document_of(change->node)->version || change->node->kind == CAEX_EXTERNAL_REFERENCE) {
		uris_begin_era(tree);
		return;
	}
	touch_around(tree, change->node);
	if (change->type != XML_CHANGE_PLACE)
		return;
	touch_around(tree, change->parent);
	xml_each_below (node, change->node)
		if (node->kind == CAEX_INTERFACE)
			uris_touch(tree, node);
}

/* Changes when a document joins or leaves the project. */
static uint64_t documents_state(const struct project *project)
{
	uint64_t state = 0;

	list_each (const struct document, document, &project->documents)
		state = hash_mix(state, (uintptr_t)document + document->is_dismissed);
	return state;
}

bool uris_read(struct tree *tree, struct uri_reader *reader, struct list *interfaces)
{
	struct shown_parts *shown = tree->shown;

	if (reader->revision == tree->record_revision && reader->era == shown->era)
		return false;

	uint64_t state = documents_state(tree->project);

	if (shown->documents_state != state)
		uris_begin_era(tree);
	shown->documents_state = state;

	bool is_afresh = reader->era != shown->era;
	SCOPED(list) attributes = { 0 };

	if (is_afresh)
		index_uri_attributes(tree->project, &attributes);
	list_each (const struct xml_node, attribute, &attributes)
		list_add(interfaces, attribute->parent);
	for (size_t i = reader->position; !is_afresh && i < shown->touched.count; i++)
		list_add(interfaces, shown->touched.items[i]);
	*reader = (struct uri_reader){ shown->era, tree->record_revision, shown->touched.count };
	return is_afresh;
}

bool uris_count(const struct xml_node *interface)
{
	const struct document *document = document_of(interface);
	const struct xml_node *top = interface;

	while (top->parent)
		top = top->parent;
	return top == document->xml->root && !document->is_dismissed && target_attribute(interface);
}

struct shown_parts *shown_parts_new(void)
{
	struct shown_parts *shown = xcalloc(1, sizeof(*shown));

	shown->era = 1;
	return shown;
}

static void forget_targets(struct shown_parts *shown)
{
	map_release(&shown->targets);
	list_map_release(&shown->referrers);
}

void shown_parts_free(struct shown_parts *shown)
{
	forget_targets(shown);
	list_release(&shown->touched);
	list_release(&shown->parts);
	list_release(&shown->news);
	map_release(&shown->paths);
	map_release(&shown->aliased);
	map_release(&shown->used_items);
	free(shown);
}

static int by_path(const void *a, const void *b)
{
	return strcmp(((const struct part *)a)->path, ((const struct part *)b)->path);
}

static void add_once(struct list *parts, struct map *seen, const struct part *part)
{
	if (part && map_add_pointer(seen, part))
		list_add(parts, part);
}

/* The files of the containers that aliases lead into. One that is such a container is a folder. */
static void add_nested(struct project *project, struct list *parts, struct map *seen)
{
	SCOPED(list) containers = { 0 };
	SCOPED(map) entered = { 0 };

	project_each_document (document, project)
		for (struct part *file = document->part->container; file; file = file->container)
			add_once(&containers, &entered, file);
	list_each (const struct part, container, &containers)
		list_each (const struct part, part, store_parts_in(project->store, container))
			if (!part->outside && !part_is_caex(part) &&
			    !map_get_pointer(&entered, part))
				add_once(parts, seen, part);
}

/* `doubtful` learns the parts that have gained or lost the interface. */
static void follow_interface(struct tree *tree, const struct xml_node *interface,
			     struct list *doubtful)
{
	struct shown_parts *shown = tree->shown;
	const struct part *old = map_get_pointer(&shown->targets, interface);
	const struct part *now =
		uris_count(interface) ? target_part(&tree->shelf, interface) : NULL;

	if (old == now)
		return;
	if (old) {
		list_map_remove(&shown->referrers, (uintptr_t)old, interface);
		map_remove_number(&shown->targets, (uintptr_t)interface);
		list_add(doubtful, old);
	}
	if (now) {
		list_map_add(&shown->referrers, (uintptr_t)now, interface);
		map_put_pointer(&shown->targets, interface, now);
		list_add(doubtful, now);
	}
}

static void add_aliased(struct project *project, struct list *parts, struct map *seen)
{
	project_each_document (document, project) {
		caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE) {
			const struct part *part = part_referenced(reference);

			if (part && !part->outside && !part_is_caex(part))
				add_once(parts, seen, part);
		}
	}
}

static void list_afresh(struct tree *tree)
{
	struct shown_parts *shown = tree->shown;
	SCOPED(map) seen = { 0 };

	shown->parts.count = shown->news.count = 0;
	shown->files_version++;
	shown->logic_version++;
	map_release(&shown->paths);
	map_release(&shown->aliased);
	add_aliased(tree->project, &shown->parts, &shown->aliased);
	add_nested(tree->project, &shown->parts, &shown->aliased);
	list_each (const struct part, part, &shown->parts)
		map_add_pointer(&seen, part);
	map_each (slot, &shown->targets)
		add_once(&shown->parts, &seen, slot->value);
	list_each (const struct part, part, store_parts(tree->project->store))
		add_once(&shown->parts, &seen, part_is_caex(part) ? NULL : part);
	list_sort(&shown->parts, by_path);
	list_each (const struct part, part, &shown->parts)
		map_put_pointer(&shown->paths, part, part->path);
}

static bool is_due(const struct tree *tree, const struct part *part)
{
	return map_get_pointer(&tree->shown->referrers, part) ||
	       map_get_pointer(&tree->shown->aliased, part) ||
	       (store_is_container(tree->project->store) && !part->container && !part->is_absent &&
		!part_is_caex(part));
}

/* Whether it has stayed as it was, or has come or gone with no effect on the others. */
static bool is_easy(const struct tree *tree, const struct part *part, bool is_toggled)
{
	const char *path = map_get_pointer(&tree->shown->paths, part);

	if (!is_toggled && is_due(tree, part) == (path != NULL))
		return true;
	return !part_is_caex(part) && !store_has_entered(tree->project->store) &&
	       !map_get_pointer(&tree->shown->aliased, part) && (!path || path == part->path);
}

static void note_news(struct tree *tree, struct part *part)
{
	struct shown_parts *shown = tree->shown;

	/* Only a look at @files empties the list, and one may never come. */
	if (shown->news.count > shown->parts.count) {
		shown->news.count = 0;
		shown->files_version++;
	}
	list_add(&shown->news, part);
	if (part->is_absent ? part->user != NULL : logic_shelf_may_hold(&tree->shelf, part))
		shown->logic_version++;
}

/* All leave first, since a newcomer may have the path of one that goes. */
static void follow_singly(struct tree *tree, const struct list *doubtful)
{
	struct shown_parts *shown = tree->shown;

	list_each (struct part, part, doubtful) {
		if (is_due(tree, part) || !map_get_pointer(&shown->paths, part))
			continue;

		size_t place = sorted_place(&shown->parts, part, by_path);

		while (shown->parts.items[place] != part)
			place++;
		list_remove_at(&shown->parts, place);
		map_remove_number(&shown->paths, (uintptr_t)part);
		note_news(tree, part);
	}
	list_each (struct part, part, doubtful) {
		if (!is_due(tree, part) || map_get_pointer(&shown->paths, part))
			continue;
		sorted_add(&shown->parts, part, by_path);
		map_put_pointer(&shown->paths, part, part->path);
		note_news(tree, part);
	}
}

struct shown_parts *shown_parts_update(struct tree *tree)
{
	struct shown_parts *shown = tree->shown;
	const struct list *toggled = store_toggled_parts(tree->project->store);
	SCOPED(list) interfaces = { 0 };
	SCOPED(list) doubtful = { 0 };
	bool is_afresh = uris_read(tree, &shown->parts_reader, &interfaces);

	if (is_afresh)
		forget_targets(shown);
	list_each (const struct xml_node, interface, &interfaces)
		follow_interface(tree, interface, &doubtful);
	list_each (const struct part, part, &doubtful)
		is_afresh = is_afresh || !is_easy(tree, part, false);
	for (; shown->toggled_count < toggled->count; shown->toggled_count++) {
		const struct part *part = toggled->items[shown->toggled_count];

		is_afresh = is_afresh || !is_easy(tree, part, true);
		list_add(&doubtful, part);
	}
	if (is_afresh)
		list_afresh(tree);
	else
		follow_singly(tree, &doubtful);
	return shown;
}

const struct list *shown_parts(struct tree *tree)
{
	return &shown_parts_update(tree)->parts;
}

bool part_is_shown(struct tree *tree, const struct part *part)
{
	return map_get_pointer(&shown_parts_update(tree)->paths, part);
}

void parts_list_below(struct tree *tree, const char *path, struct list *parts)
{
	const struct list *shown = shown_parts(tree);

	for (size_t i = sorted_place(shown, &(struct part){ .path = path }, by_path);
	     i < shown->count; i++) {
		const struct part *part = shown->items[i];

		if (!text_starts_with(part->path, path))
			break;
		if (!part->container && parts_path_below(path, part->path))
			list_add(parts, part);
	}
}
