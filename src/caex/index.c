#include "amlfs/caex/index.h"

#include <strings.h>

#include "amlfs/base/guid.h"
#include "amlfs/base/map.h"
#include "amlfs/caex/path.h"
#include "amlfs/caex/reference.h"
#include "multimap.h"
#include "weak.h"

enum section {
	NAMES, /* objects by ID and by name, and refURIs */
	LINKS, /* links by what their ends say */
	USERS, /* the other references in XML attributes by what they say */
	WEAK,  /* values by their items, and revisions by their class */
	SECTION_COUNT
};

/* Keeps keys of different meaning apart. */
enum {
	KEY_URI = 1,
	KEY_CLASS,
	KEY_MAPPED
};

struct index {
	struct multimap maps[SECTION_COUNT];
	bool built[SECTION_COUNT];
	bool has_named_ends; /* some link end may be an ID and a name, as in CAEX 2.15 */
	struct weak_cursor cursor;
};

static uint64_t name_key(const struct xml_node *parent, const char *name)
{
	return hash_mix((uintptr_t)parent, hash_string(name));
}

static uint64_t member_key(const char *owner_id, const char *name)
{
	return hash_mix(id_hash(owner_id), hash_string(name));
}

static uint64_t word_key(unsigned meaning, const char *name)
{
	return hash_mix(meaning, hash_string(name));
}

bool caex_is_uri_attribute(const struct xml_node *node)
{
	return node->kind == CAEX_ATTRIBUTE && node->parent &&
	       node->parent->kind == CAEX_INTERFACE && strcasecmp(caex_name(node), "refURI") == 0;
}

static void add_names(struct multimap *map, struct xml_node *node)
{
	if (!caex_is_object(node->kind))
		return;

	const char *id = caex_id(node);

	if (id)
		multimap_add(map, id_hash(id), node);
	if (caex_is_library(node->kind) || caex_is_class(node->kind) ||
	    node->kind == CAEX_INTERFACE)
		multimap_add(map, name_key(node->parent, caex_name(node)), node);
	else if (caex_is_uri_attribute(node))
		multimap_add(map, KEY_URI, node);
}

static void add_link_end(struct multimap *map, struct xml_node *link, const char *text)
{
	SCOPED(list) readings = { 0 };

	multimap_add(map, id_hash(text), link);
	link_end_readings(text, &readings);
	if (readings.count)
		document_of(link)->project->index->has_named_ends = true;
	list_each (const char, owner_id, &readings)
		multimap_add(map, member_key(owner_id, owner_id + strlen(owner_id) + 1), link);
	list_free_items(&readings);
}

static void add_class_reference(struct multimap *map, struct xml_node *node, const char *text)
{
	SCOPED(path) path;

	path_parse(&path, text, "/");
	/* Attributes are the bulk of a plant, so one key serves a path as a type's and a master's.
	 */
	if (node->kind == CAEX_ATTRIBUTE && path.parts.count > 1)
		multimap_add(map, member_key(path.parts.items[0], path_last(&path)), node);
	else
		multimap_add(map, word_key(KEY_CLASS, path_last(&path)), node);
	if (node->kind == CAEX_ELEMENT || node->kind == CAEX_INTERFACE)
		multimap_add(map, id_hash(text), node);
}

static void add_mapping_side(struct multimap *map, struct xml_node *node, const char *text)
{
	SCOPED(path) path;

	path_parse(&path, text, MAPPING_SEPARATORS);
	multimap_add(map, id_hash(text), node);
	multimap_add(map, word_key(KEY_MAPPED, text), node);
	multimap_add(map, word_key(KEY_MAPPED, path_last(&path)), node);
}

static void add_reference(struct multimap *map, struct xml_node *node, const char *text)
{
	if (node->kind == CAEX_LINK)
		add_link_end(map, node, text);
	else if (caex_is_mapping_pair(node->kind))
		add_mapping_side(map, node, text);
	else
		add_class_reference(map, node, text);
}

static void add_references(struct multimap *map, struct xml_node *node)
{
	for (unsigned slot = 0; slot < reference_count(node->kind); slot++) {
		const char *text = reference_text(node, slot), *at = strchr(text, '@');

		if (*text)
			add_reference(map, node, text);
		/* Whether an ID follows an alias depends on what is declared when it is read. */
		if (at)
			add_reference(map, node, at + 1);
	}
}

/* An inherited data type can change from afar, so every value without its own type is filed. */
static void add_weak(struct multimap *map, struct xml_node *node)
{
	const struct xml_node *holder = weak_holder(node);
	SCOPED(buffer) item = { 0 };

	if (!holder)
		return;
	if (node->kind != CAEX_ATTRIBUTE) {
		reference_add_text(&item, node, SLOT_VALUE);
		add_class_reference(map, node, buffer_string(&item));
		return;
	}

	const char *type = xml_attr(node, "AttributeDataType");

	if (text_is_empty(type) || id_type_named(type))
		for (const char *rest = holder->text; id_list_next(&rest, &item);)
			multimap_add(map, id_hash(item.data), node);
}

static void add_node(struct index *index, enum section section, struct xml_node *node)
{
	if (section == NAMES)
		add_names(&index->maps[section], node);
	else if (section == WEAK)
		add_weak(&index->maps[section], node);
	else if ((section == LINKS) == (node->kind == CAEX_LINK))
		add_references(&index->maps[section], node);
}

static void add_subtree(struct index *index, enum section section, const struct xml_node *top)
{
	xml_each_below (node, top)
		add_node(index, section, node);
}

static struct multimap *section_of(struct project *project, enum section section)
{
	struct index *index = project->index;

	if (!index->built[section]) {
		index->built[section] = true;
		add_subtree(index, section, project->standard->xml->root);
		list_each (const struct document, document, &project->documents)
			add_subtree(index, section, document->xml->root);
	}
	return &index->maps[section];
}

bool index_prepare_next(struct project *project)
{
	SCOPED(list) unused = { 0 };
	enum section section = 0;

	while (section < WEAK && project->index->built[section])
		section++;
	if (section < WEAK)
		multimap_find(section_of(project, section), 0, &unused);
	return section < WEAK;
}

void index_add_document(struct project *project, const struct document *document)
{
	for (enum section section = 0; section < SECTION_COUNT; section++)
		if (project->index->built[section])
			add_subtree(project->index, section, document->xml->root);
}

void index_observe(struct project *project, const struct xml_change *change)
{
	struct index *index = project->index;

	index->cursor.whole = NULL;
	if (index->built[WEAK] &&
	    (change->type == XML_CHANGE_TEXT || change->node->kind == CAEX_VALUE) &&
	    xml_document(change->node))
		add_weak(&index->maps[WEAK],
			 change->node->kind == CAEX_VALUE ? change->node->parent : change->node);
	if (change->type == XML_CHANGE_TEXT)
		return;

	bool attached = xml_document(change->node);
	bool arrived = change->type == XML_CHANGE_PLACE &&
		       !(change->parent && xml_document(change->parent));

	for (enum section section = 0; section < SECTION_COUNT; section++) {
		index->maps[section].stale = true;
		if (!index->built[section] || !attached)
			continue;
		if (arrived)
			add_subtree(index, section, change->node);
		else
			add_node(index, section, change->node);
	}
}

static int by_position(const void *a, const void *b)
{
	uint32_t first = ((const struct xml_node *)a)->end - 1;
	uint32_t second = ((const struct xml_node *)b)->end - 1;

	return (first > second) - (first < second);
}

/* Changes file a node again, so the order of filing is not the document's. */
static void find_anywhere(struct project *project, enum section section, uint64_t key,
			  struct list *found)
{
	size_t from = found->count;

	multimap_find(section_of(project, section), key, found);
	if (found->count > from + 1) {
		struct list added = { found->items + from, found->count - from, 0 };

		list_sort(&added, by_position);
	}
}

/* A document that has left the project stays filed, since undo can bring it back. */
static void find(struct project *project, enum section section, uint64_t key, struct list *found)
{
	size_t kept = found->count;

	find_anywhere(project, section, key, found);
	if (!project->dismissed_count)
		return;
	for (size_t i = kept; i < found->count; i++)
		if (!document_of(found->items[i])->is_dismissed)
			found->items[kept++] = found->items[i];
	found->count = kept;
}

void index_by_id(struct project *project, const char *id, struct list *found)
{
	size_t kept = found->count;

	find(project, NAMES, id_hash(id), found);
	for (size_t i = kept; i < found->count; i++)
		if (id_equal(caex_id(found->items[i]), id))
			found->items[kept++] = found->items[i];
	found->count = kept;
}

struct xml_node *index_find_id(const struct document *near, const char *id, unsigned kind)
{
	SCOPED(list) found = { 0 };
	struct xml_node *elsewhere = NULL;

	index_by_id(near->project, id, &found);
	list_each (struct xml_node, node, &found) {
		if (kind && node->kind != kind)
			continue;
		if (found.count == 1 || document_of(node) == near)
			return node;
		elsewhere = elsewhere ? elsewhere : node;
	}
	return elsewhere;
}

void index_by_name(const struct xml_node *parent, unsigned kind, const char *name,
		   struct list *found)
{
	size_t kept = found->count;

	find_anywhere(document_of(parent)->project, NAMES, name_key(parent, name), found);
	for (size_t i = kept; i < found->count; i++) {
		const struct xml_node *node = found->items[i];

		if (node->parent == parent && node->kind == kind &&
		    text_equal(caex_name(node), name))
			found->items[kept++] = found->items[i];
	}
	found->count = kept;
}

void index_uri_attributes(struct project *project, struct list *found)
{
	size_t kept = found->count;

	find(project, NAMES, KEY_URI, found);
	for (size_t i = kept; i < found->count; i++)
		if (caex_is_uri_attribute(found->items[i]))
			found->items[kept++] = found->items[i];
	found->count = kept;
}

/* What refers to `target` by its ID, or by its name after that ID or its owner's. */
static void find_by_identity(const struct xml_node *target, enum section section,
			     struct list *found)
{
	struct project *project = document_of(target)->project;
	const struct xml_node *owner = target->parent;

	if (caex_id(target))
		find(project, section, id_hash(caex_id(target)), found);
	section_of(project, section);
	if (section == LINKS && !project->index->has_named_ends)
		return;
	if (caex_id(target) && section == LINKS)
		find(project, section, member_key(caex_id(target), caex_name(target)), found);
	while (owner && owner->kind == CAEX_ATTRIBUTE)
		owner = owner->parent;
	owner = caex_object_of(owner);
	if (caex_id(owner))
		find(project, section, member_key(caex_id(owner), caex_name(target)), found);
}

/* An attribute's path to its type starts at the library. */
static void find_by_class_path(const struct xml_node *class, struct list *found)
{
	struct project *project = document_of(class)->project;
	const struct xml_node *library = class;

	find(project, USERS, word_key(KEY_CLASS, caex_name(class)), found);
	if (class->kind != CAEX_ATTRIBUTE_TYPE)
		return;
	while (library->kind == class->kind && library->parent)
		library = library->parent;
	find(project, USERS, member_key(caex_name(library), caex_name(class)), found);
}

static void drop_repeats(struct list *found, size_t from)
{
	size_t kept = from;

	for (size_t i = from; i < found->count; i++) {
		struct xml_node *node = found->items[i];

		if (!(node->flags & XML_MARKED))
			found->items[kept++] = node;
		node->flags |= XML_MARKED;
	}
	found->count = kept;
	for (size_t i = from; i < kept; i++)
		((struct xml_node *)found->items[i])->flags &= ~XML_MARKED;
}

void index_link_candidates(const struct xml_node *interface, struct list *found)
{
	size_t from = found->count;

	find_by_identity(interface, LINKS, found);
	drop_repeats(found, from);
}

void index_referrer_candidates(const struct xml_node *target, struct list *found)
{
	struct project *project = document_of(target)->project;
	size_t from = found->count;

	if (target->kind == CAEX_INTERFACE)
		find_by_identity(target, LINKS, found);
	if (caex_is_class(target->kind))
		find_by_class_path(target, found);
	else if (target->kind >= CAEX_ELEMENT && target->kind <= CAEX_INTERFACE)
		find_by_identity(target, USERS, found);
	if (target->kind == CAEX_ATTRIBUTE || target->kind == CAEX_INTERFACE)
		find(project, USERS, word_key(KEY_MAPPED, caex_name(target)), found);
	drop_repeats(found, from);
}

void index_weak_candidates(const struct xml_node *target, struct list *found)
{
	struct project *project = document_of(target)->project;
	size_t from = found->count;

	if (caex_id(target))
		find(project, WEAK, id_hash(caex_id(target)), found);
	if (caex_is_class(target->kind))
		find(project, WEAK, word_key(KEY_CLASS, caex_name(target)), found);
	drop_repeats(found, from);
}

struct weak_cursor *index_weak_cursor(struct project *project)
{
	return &project->index->cursor;
}

struct index *index_new(void)
{
	return xcalloc(1, sizeof(struct index));
}

void index_free(struct index *index)
{
	for (enum section section = 0; section < SECTION_COUNT; section++)
		multimap_release(&index->maps[section]);
	free(index);
}
