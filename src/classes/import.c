#include "amlfs/classes/import.h"

#include "amlfs/caex/copy.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/path.h"
#include "amlfs/caex/standard.h"
#include "amlfs/classes/supply.h"
#include "amlfs/classes/update.h"
#include "importing.h"

struct importing {
	struct import *import;
	struct project *project;
	struct list taken;    /* the source's classes and libraries that are added or replace one */
	struct list replaced; /* the project's classes that differ */
	struct map copies;    /* by the source's node */
	struct map libraries; /* the set of those that are new */
	struct map clashing;  /* the set of the source's nodes whose IDs the project has */
	struct map members;   /* of the classes in `listed`, by member_key() */
	struct map listed;
	struct references incoming; /* to the members that are replaced */
	struct map former_keys;	    /* of those members */
	struct list strings;
	struct tree *before; /* the project as it was, if classes are replaced */
};

static void importing_release(struct importing *importing)
{
	list_release(&importing->taken);
	list_release(&importing->replaced);
	map_release(&importing->copies);
	map_release(&importing->libraries);
	map_release(&importing->clashing);
	map_release(&importing->members);
	map_release(&importing->listed);
	references_release(&importing->incoming);
	map_release(&importing->former_keys);
	list_free_items(&importing->strings);
	tree_free(importing->before);
}

void import_release(struct import *import)
{
	list_free_items(&import->differences);
	list_free_items(&import->notes);
}

static const char *key_of(struct importing *importing, const struct xml_node *node)
{
	char *key = member_key(node);

	list_add(&importing->strings, key);
	return key;
}

/* A standard class with only a name and a base, as supply.h writes it. */
static bool is_placeholder(const struct xml_node *class)
{
	return !own_walk(class, class) && standard_has_library(caex_name(library_around(class)));
}

static void note_namesake(struct importing *importing, const struct xml_node *class)
{
	SCOPED_STRING path = class_path_of(class);

	list_add(
		&importing->import->notes,
		xasprintf(
			"%s: the source has different classes of this path; only the first is taken",
			path));
}

static void decide(struct importing *importing, const struct xml_node *theirs)
{
	const struct xml_node *ours = counterpart_in(importing->project, theirs);

	if (ours && (caex_is_library(ours->kind) || is_placeholder(theirs)))
		return;
	if (ours && !is_placeholder(ours)) {
		if (!classes_differ(ours, theirs, &importing->import->differences))
			return;
		list_add(&importing->replaced, ours);
	}
	list_add(&importing->taken, theirs);
}

static void decide_all(struct importing *importing, const struct selection *selection)
{
	SCOPED(map) firsts = { 0 };
	struct list differences = { 0 };

	list_each (const struct xml_node, theirs, &selection->classes) {
		const char *key = key_of(importing, theirs);
		const struct xml_node *first = map_get(&firsts, key);

		if (!first) {
			map_put(&firsts, key, theirs);
			decide(importing, theirs);
		} else if (caex_is_class(first->kind) &&
			   classes_differ(first, theirs, &differences)) {
			note_namesake(importing, theirs);
		}
	}
	list_free_items(&differences);
}

/* The class itself stays, with its ID and the classes in it. */
static void empty_classes(struct importing *importing)
{
	SCOPED(list) members = { 0 };

	list_each (const struct xml_node, class, &importing->replaced)
		xml_each_child (child, class)
			if (!caex_is_class(child->kind))
				list_add(&members, child);
	list_each (const struct xml_node, member, &members)
		follow_capture_incoming(member, &importing->incoming);
	for (size_t i = 0; i < importing->incoming.count; i++) {
		const struct xml_node *target = importing->incoming.items[i].target;

		map_put_pointer(&importing->former_keys, target, key_of(importing, target));
	}
	list_each (struct xml_node, member, &members)
		edit_detach(member);
}

static void find_clashing_ids(struct importing *importing)
{
	list_each (const struct xml_node, theirs, &importing->taken)
		for (const struct xml_node *node = theirs; node; node = own_walk(node, theirs))
			if (caex_is_object(node->kind) && caex_id(node) &&
			    index_find_id(importing->project->root, caex_id(node), 0))
				map_add_pointer(&importing->clashing, node);
}

static void copy_attrs(const struct xml_node *theirs, struct xml_node *ours, bool keeps_id)
{
	xml_each_attr (name, ours->attrs)
		if (!xml_attr(theirs, name) && !xml_attr_is_declaration(name) &&
		    !text_equal(name, "ID"))
			edit_set_attr(ours, name, NULL);
	xml_each_attr (name, theirs->attrs)
		if (!text_equal(name, "xmlns") && !(keeps_id && text_equal(name, "ID")))
			edit_set_attr(ours, name, xml_attr_value(name));
}

static void copy_member(struct importing *importing, const struct xml_node *member,
			struct xml_node *parent)
{
	struct xml_node *copy = edit_copy(parent, member, NULL);

	edit_insert(copy, parent);
	xml_fit_namespaces(edit_log(parent), copy, member->parent);
	for (struct xml_node *from = (struct xml_node *)member, *to = copy; from && to;
	     from = xml_walk(from, member), to = xml_walk(to, copy)) {
		map_put_pointer(&importing->copies, from, to);
		if (map_get_pointer(&importing->clashing, from))
			copy_renew_id(to);
	}
}

static void copy_own(struct importing *importing, const struct xml_node *theirs)
{
	struct project *project = importing->project;
	struct xml_node *ours = counterpart_in(project, theirs);
	bool keeps_id = ours && caex_id(ours);

	if (!ours) {
		struct xml_node *parent = caex_is_library(theirs->kind)
						  ? project->root->xml->root
						  : counterpart_in(project, theirs->parent);

		ours = edit_new(parent, theirs->kind, caex_name(theirs));
		edit_insert(ours, parent);
	}
	if (caex_is_library(ours->kind))
		map_add_pointer(&importing->libraries, ours);
	map_put_pointer(&importing->copies, theirs, ours);
	copy_attrs(theirs, ours, keeps_id);
	xml_fit_namespaces(edit_log(ours), ours, theirs->parent);
	if (!keeps_id && map_get_pointer(&importing->clashing, theirs))
		copy_renew_id(ours);
	xml_each_child (child, theirs)
		if (!caex_is_class(child->kind))
			copy_member(importing, child, ours);
}

/* A library in which a class is replaced gets the source's version. */
static void copy_version(struct importing *importing, const struct xml_node *ours)
{
	const struct xml_node *theirs = counterpart_in(importing->import->source->project, ours);
	const struct xml_node *version = caex_child(library_around(theirs), CAEX_VERSION);

	if (version)
		edit_set_child_text(library_around(ours), CAEX_VERSION, version->text);
}

static void list_members(struct importing *importing, const struct xml_node *class)
{
	if (!class || !map_add_pointer(&importing->listed, class))
		return;
	for (const struct xml_node *node = class; node; node = own_walk(node, class)) {
		const char *key = caex_is_object(node->kind) ? key_of(importing, node) : NULL;

		if (key && !map_get(&importing->members, key))
			map_put(&importing->members, key, node);
	}
}

/* What stands in the project for a node of the source, or NULL. */
static struct xml_node *our_node(struct importing *importing, const struct xml_node *theirs)
{
	struct xml_node *copy = map_get_pointer(&importing->copies, theirs);

	if (copy || !class_around(theirs))
		return copy;

	SCOPED_STRING key = member_key(theirs);

	list_members(importing, counterpart_in(importing->project, class_around(theirs)));
	return map_get(&importing->members, key);
}

/* The source's aliases mean nothing here. */
static void drop_alias(struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(path) path;

	path_parse(&path, reference_text(node, SLOT_CLASS), "/");
	if (!path.alias)
		return;
	path_format(&text, NULL, &path.parts, '/',
		    document_of(node)->version == CAEX_2 ? PATH_SPECIAL_2 : PATH_SPECIAL_3);
	reference_set_text(node, SLOT_CLASS, buffer_string(&text));
}

static int respell(struct importing *importing, const struct xml_node *theirs, struct diag *why)
{
	struct xml_node *ours = map_get_pointer(&importing->copies, theirs);

	if (names_class(ours))
		drop_alias(ours);
	for (unsigned slot = 0, end = reference_slots(theirs); slot < end; slot++) {
		const struct xml_node *meant = reference_target(theirs, slot);
		struct xml_node *target = meant ? our_node(importing, meant) : NULL;

		if (!target || (reference_target(ours, slot) == target &&
				document_of(target) == document_of(ours)))
			continue;
		if (follow_point(ours, slot, target, why))
			return -why->code;
	}
	return 0;
}

/* What a value or a mapping means depends on classes, so their paths come first. */
static int respell_all(struct importing *importing, struct diag *why)
{
	for (int round = 0; round < 2; round++)
		list_each (const struct xml_node, theirs, &importing->taken)
			for (const struct xml_node *node = theirs; node;
			     node = own_walk(node, theirs))
				if ((round || names_class(node)) && respell(importing, node, why))
					return -why->code;
	return 0;
}

/* Links, mirrors and mappings that led into a replaced class go to the member of the same name. */
static int reconnect(struct importing *importing, struct diag *why)
{
	list_each (const struct xml_node, class, &importing->replaced)
		list_members(importing, class);
	for (size_t i = 0; i < importing->incoming.count; i++) {
		const struct reference *old = &importing->incoming.items[i];
		struct xml_node *target = map_get(
			&importing->members, map_get_pointer(&importing->former_keys, old->target));

		if (!xml_document(old->node) || reference_target(old->node, old->slot))
			continue;
		if (target && follow_point(old->node, old->slot, target, why))
			return -why->code;
		if (!target && !reference_is_weak(old->slot))
			return diag_fail(
				why, EBUSY,
				"the %s of '%s' refers to the %s '%s', which the new class lacks",
				caex_rules[old->node->kind].noun,
				caex_name(caex_object_of(old->node->parent)),
				caex_rules[old->target->kind].noun, caex_name(old->target));
	}
	return 0;
}

static int bring_files(struct importing *importing, struct diag *why)
{
	struct import *import = importing->import;
	SCOPED(attachments) attachments = { .editor = import->editor, .source = import->source };

	list_each (struct xml_node, theirs, &importing->taken)
		for (struct xml_node *node = theirs; node; node = own_walk(node, theirs))
			if (class_around(node) &&
			    attachments_bring(&attachments, node,
					      map_get_pointer(&importing->copies, node),
					      &import->notes, why))
				return -why->code;
	return 0;
}

/* Real libraries have faults, and must still be fit for use. */
static void excuse_faults(struct importing *importing, const struct xml_node *theirs)
{
	SCOPED_STRING path = class_path_of(theirs);
	struct list faults = { 0 };

	for (const struct xml_node *node = theirs; node; node = own_walk(node, theirs))
		check_excuse_copy(map_get_pointer(&importing->copies, node), node, &faults);
	list_each (const char, fault, &faults)
		list_add(&importing->import->notes,
			 xasprintf("%s: as in the source: %s", path, fault));
	list_free_items(&faults);
}

static int make_changes(struct importing *importing, struct diag *why)
{
	empty_classes(importing);
	find_clashing_ids(importing);
	list_each (const struct xml_node, theirs, &importing->taken)
		copy_own(importing, theirs);
	list_each (const struct xml_node, ours, &importing->replaced)
		copy_version(importing, ours);
	if (respell_all(importing, why) || bring_files(importing, why))
		return -why->code;
	/* A new standard library hides the built-in one. */
	if (importing->libraries.count)
		supply_referenced(importing->project, &importing->libraries);
	list_each (const struct xml_node, theirs, &importing->taken)
		excuse_faults(importing, theirs);
	return reconnect(importing, why);
}

static int update_instances_of_replaced(struct importing *importing, struct diag *why)
{
	struct editor *editor = importing->import->editor;
	struct update_options options = { .before = importing->before->project,
					  .keeps_class = true };

	tree_sync(editor->tree);
	return update_all_instances(editor, &options, why);
}

int import_classes(struct import *import, struct diag *why)
{
	struct tree *tree = import->editor->tree;
	SCOPED(importing) importing = { .import = import, .project = tree->project };
	SCOPED(selection) selection = { 0 };

	if (selection_add_named(&selection, import->source, import->names, why))
		return -why->code;
	selection_add_awaited(&selection, import->source->project, tree->project);
	decide_all(&importing, &selection);

	size_t count = importing.replaced.count;

	if (count && !import->update)
		return diag_fail(
			why, EEXIST,
			"%zu %s from the project's, so nothing is imported; --update takes the new %s",
			count, count == 1 ? "class differs" : "classes differ",
			count == 1 ? "one" : "ones");
	if ((count && tree_open_copy(tree, &importing.before, why)) ||
	    make_changes(&importing, why))
		return -why->code;
	return count ? update_instances_of_replaced(&importing, why) : 0;
}
