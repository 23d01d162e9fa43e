/* Spelling a reference so that it leads to a given target. */
#include "amlfs/base/filepath.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/further_role.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/path.h"
#include "amlfs/store/uri.h"

static const char *declare_alias(const struct document *from, const struct document *to)
{
	const char *file = text_after_last(to->part->path, '/');
	SCOPED(buffer) alias = { 0 };
	SCOPED(buffer) path = { 0 };

	buffer_add(&alias, file, strcspn(file, ".@"));
	while (!alias.size || document_alias(from, alias.data))
		buffer_putc(&alias, '_');
	store_add_reference(&path, from->project->store, from->part->path, to->part->path);

	struct xml_node *reference = edit_add(from->xml->root, CAEX_EXTERNAL_REFERENCE);

	edit_set_attr(reference, "Path", path.data);
	edit_set_attr(reference, "Alias", alias.data);
	project_load_references(from->project);
	return xml_attr(reference, "Alias");
}

const char *follow_alias(const struct document *from, const struct document *to)
{
	if (from == to || !to->part)
		return NULL;
	caex_each (reference, from->xml->root, CAEX_EXTERNAL_REFERENCE)
		if (document_referenced(reference) == to && xml_attr(reference, "Alias"))
			return xml_attr(reference, "Alias");
	return declare_alias(from, to);
}

/* Append the Path of `alias` as it must be written in `to`. */
static void add_carried_path(struct buffer *out, const struct xml_node *alias,
			     const struct document *to)
{
	const char *path = text_or(xml_attr(alias, "Path"), ""),
		   *from = document_of(alias)->part->path;
	SCOPED(buffer) way = { 0 };

	if (!strchr("/\\", *path) && !strchr(path, ':')) {
		uri_add_relative(&way, to->part->path, from);
		buffer_add(out, way.data, filepath_folder_length(way.data));
	}
	buffer_puts(out, path);
}

void follow_carry_aliases(const struct xml_node *node, const struct document *origin)
{
	const struct document *home = document_of(node);

	for (unsigned slot = 0, end = reference_slots(node); slot < end; slot++) {
		const char *text = reference_text(node, slot);
		const struct xml_node *alias = text ? document_take_alias(origin, &text) : NULL;
		SCOPED(buffer) path = { 0 };

		if (!alias || document_referenced(alias) ||
		    document_alias(home, xml_attr(alias, "Alias")))
			continue;

		struct xml_node *copy = edit_add(home->xml->root, CAEX_EXTERNAL_REFERENCE);

		add_carried_path(&path, alias, home);
		edit_set_attr(copy, "Path", buffer_string(&path));
		edit_set_attr(copy, "Alias", xml_attr(alias, "Alias"));
	}
}

/* Append the names from below the first ancestor of another kind down to `node`; return that. */
static struct xml_node *add_nested_names(struct xml_node *node, struct list *names)
{
	struct xml_node *holder = node->parent;

	if (holder && holder->kind == node->kind)
		holder = add_nested_names(holder, names);
	list_add(names, caex_name(node));
	return holder;
}

/* Append the path to `member` that begins with what `head` gives for its holder. */
static void add_member_path(struct buffer *out, const char *alias, struct xml_node *member,
			    const char *(*head)(struct xml_node *holder), enum caex_version version)
{
	SCOPED(list) names = { 0 };

	list_add(&names, NULL);

	struct xml_node *holder = add_nested_names(member, &names);

	names.items[0] = (void *)(holder ? head(holder) : "");
	path_format(out, alias, &names, '/', version == CAEX_2 ? PATH_SPECIAL_2 : PATH_SPECIAL_3);
}

static const char *library_name(struct xml_node *library)
{
	return caex_name(library);
}

static const char *owner_id(struct xml_node *holder)
{
	return caex_object_of(holder) ? edit_ensure_id(caex_object_of(holder)) : "";
}

/* Whether its name fits another interface of its owner too, while its ID is its own. */
static bool is_told_only_by_id(const struct xml_node *interface)
{
	SCOPED(list) namesakes = { 0 };
	SCOPED(list) holders = { 0 };

	index_by_name(interface->parent, CAEX_INTERFACE, caex_name(interface), &namesakes);
	if (namesakes.count > 1 && caex_id(interface))
		index_by_id(document_of(interface)->project, caex_id(interface), &holders);
	return holders.count == 1;
}

static void add_link_end(struct buffer *out, const struct xml_node *link,
			 struct xml_node *interface)
{
	SCOPED(list) parts = { 0 };

	if (document_of(link)->version == CAEX_3 || is_told_only_by_id(interface)) {
		buffer_puts(out, edit_ensure_id(interface));
		return;
	}
	list_add(&parts, owner_id(interface->parent));
	list_add(&parts, caex_name(interface));
	path_format(out, NULL, &parts, ':', strpbrk(caex_name(interface), ":./@") ? ":./@" : ":");
}

static void add_mapped_name(struct buffer *out, const struct xml_node *pair, unsigned slot,
			    struct xml_node *member)
{
	const char *role = slot == SLOT_ROLE ? further_role_prefix(pair, member) : NULL;
	SCOPED(list) names = { 0 };

	if (role)
		list_add(&names, role);
	add_nested_names(member, &names);
	path_format(out, NULL, &names, document_of(pair)->version == CAEX_3 ? '/' : '.',
		    names.count > 1 ? MAPPING_SEPARATORS : "");
}

static void add_spelling(struct buffer *out, const struct xml_node *node, unsigned slot,
			 struct xml_node *target)
{
	if (caex_is_class(target->kind)) {
		add_member_path(out, follow_alias(document_of(node), document_of(target)), target,
				library_name, document_of(node)->version);
	} else if (node->kind == CAEX_LINK) {
		add_link_end(out, node, target);
	} else if (node->kind == CAEX_ATTRIBUTE) {
		add_member_path(out, NULL, target, owner_id, CAEX_3);
	} else if (node->kind == CAEX_ATTRIBUTE_MAPPING ||
		   node->kind == CAEX_INTERFACE_NAME_MAPPING) {
		add_mapped_name(out, node, slot, target);
	} else {
		buffer_puts(out, edit_ensure_id(target));
	}
}

int follow_point(struct xml_node *node, unsigned slot, struct xml_node *target, struct diag *why)
{
	SCOPED(buffer) text = { 0 };

	if (reference_is_value(node, slot))
		buffer_puts(&text, edit_ensure_id(target));
	else
		add_spelling(&text, node, slot, target);
	reference_set_text(node, slot, buffer_string(&text));
	if (reference_is_weak(slot) || !xml_document(target) || !xml_document(node) ||
	    reference_target(node, slot) == target)
		return 0;
	return diag_fail(why, EBUSY, "%s '%s' cannot refer to %s '%s': '%s' leads elsewhere",
			 caex_rules[node->kind].noun, caex_name(caex_object_of(node)),
			 caex_rules[target->kind].noun, caex_name(target), buffer_string(&text));
}

void follow_set_class_path(struct xml_node *node, const char *text, bool is_verbatim)
{
	const char *attr = reference_attr(node->kind, SLOT_CLASS);
	bool is_known = is_verbatim || text_equal(text, xml_attr(node, attr)) ||
			text_equal(text, xml_original_attr(node, attr));
	bool needs_brackets = text && document_of(node)->version == CAEX_2 && strchr(text, '/') &&
			      strpbrk(text, ".:");
	SCOPED_STRING path =
		needs_brackets && !is_known ? path_respelled(text, PATH_SPECIAL_2) : NULL;

	edit_set_attr(node, attr, path ? path : text);
}
