#include "amlfs/caex/children.h"

#include <pthread.h>

enum {
	FEW = 64 /* children, which are quicker to scan than to look up */
};

struct table {
	/* By the hash of a name: the child that had it last, or the parent if several have it. */
	struct map named;
	struct list roles;
	bool knows_names, knows_roles;
};

/* Searches build tables. Changes need no lock, since nothing may read beside them. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static const char *name_of(const struct xml_node *node)
{
	return node->kind == CAEX_EXTERNAL_REFERENCE ? xml_attr(node, "Alias") : caex_name(node);
}

/* Not by its kind, which a node may learn only after it has been placed. */
static uint64_t key_of(const struct xml_node *node)
{
	bool has_alias = xml_is(node, caex_rules[CAEX_EXTERNAL_REFERENCE].tag);

	return hash_string(text_or(xml_attr(node, has_alias ? "Alias" : "Name"), ""));
}

static void file_child(struct table *table, const struct xml_node *child)
{
	uint64_t key = key_of(child);
	const struct xml_node *parent = child->parent, *other = map_get_number(&table->named, key);
	bool is_shared = other == parent || (other && other != child && other->parent == parent &&
					     key_of(other) == key);

	map_put_number(&table->named, key, is_shared ? parent : child);
}

static bool has_many(const struct xml_node *parent)
{
	size_t count = 0;

	xml_each_child (child, parent)
		if (++count > FEW)
			return true;
	return false;
}

/* NULL unless the project is told of each change to `parent`. Else end with release_table(). */
static struct table *take_table(const struct xml_node *parent)
{
	const struct xml_doc *xml = has_many(parent) ? xml_document(parent) : NULL;
	const struct document *document = xml ? xml->user : NULL;

	if (!document || document->xml != xml)
		return NULL;
	pthread_mutex_lock(&lock);

	struct table *table = map_get_pointer(&document->project->children, parent);

	if (!table) {
		table = xcalloc(1, sizeof(*table));
		map_put_pointer(&document->project->children, parent, table);
	}
	return table;
}

static void release_table(void)
{
	pthread_mutex_unlock(&lock);
}

/* The only node that can be a child of this name; NULL if none can; `parent` if any can. */
static struct xml_node *candidate(const struct xml_node *parent, const char *name)
{
	struct table *table = take_table(parent);

	if (!table)
		return (struct xml_node *)parent;
	if (!table->knows_names)
		xml_each_child (child, parent)
			file_child(table, child);
	table->knows_names = true;

	struct xml_node *found = map_get_number(&table->named, hash_string(text_or(name, "")));

	release_table();
	return found;
}

static bool fits(const struct xml_node *node, unsigned kind, const char *name)
{
	return node->kind == kind && text_equal(name_of(node), name);
}

struct xml_node *children_find(const struct xml_node *parent, unsigned kind, const char *name)
{
	struct xml_node *found = parent ? candidate(parent, name) : NULL;

	if (!found || found != parent)
		return found && found->parent == parent && fits(found, kind, name) ? found : NULL;
	xml_each_child (child, parent)
		if (fits(child, kind, name))
			return child;
	return NULL;
}

bool children_may_have_namesake(const struct xml_node *node)
{
	return node->parent && candidate(node->parent, name_of(node)) != node;
}

static void scan_roles(const struct xml_node *parent, struct list *roles)
{
	xml_each_child (child, parent)
		if (child->kind == CAEX_ROLE || child->kind == CAEX_SUPPORTED_ROLE)
			list_add(roles, child);
}

void children_roles(const struct xml_node *parent, struct list *roles)
{
	struct table *table = parent ? take_table(parent) : NULL;

	if (!table) {
		if (parent)
			scan_roles(parent, roles);
		return;
	}
	if (!table->knows_roles) {
		table->roles.count = 0;
		scan_roles(parent, &table->roles);
	}
	table->knows_roles = true;
	list_each (const struct xml_node, role, &table->roles)
		list_add(roles, role);
	release_table();
}

struct xml_node *children_first_role(const struct xml_node *parent, unsigned kind)
{
	SCOPED(list) roles = { 0 };

	children_roles(parent, &roles);
	list_each (struct xml_node, role, &roles)
		if (role->kind == kind)
			return role;
	return NULL;
}

/* `child` has come into `parent`, or has left it. */
static void note_place(struct project *project, const struct xml_node *parent,
		       const struct xml_node *child)
{
	struct table *table = parent ? map_get_pointer(&project->children, parent) : NULL;

	if (table && (child->kind < CAEX_ELEMENT || child->kind > CAEX_LINK))
		table->knows_roles = false;
}

void children_observe(struct project *project, const struct xml_change *change)
{
	const struct xml_node *node = change->node;

	if (!project->children.count || change->type == XML_CHANGE_TEXT)
		return;
	if (change->type == XML_CHANGE_PLACE) {
		note_place(project, change->parent, node);
		note_place(project, node->parent, node);
	}

	struct table *table =
		node->parent ? map_get_pointer(&project->children, node->parent) : NULL;

	if (table && table->knows_names)
		file_child(table, node);
}

void children_release(struct project *project)
{
	map_each (slot, &project->children) {
		struct table *table = slot->value;

		map_release(&table->named);
		list_release(&table->roles);
		free(table);
	}
	map_release(&project->children);
}
