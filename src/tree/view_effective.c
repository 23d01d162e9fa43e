/*
 * .effective: an object's members as they apply. Each entry's data is the nearest node of its
 * member, and the entries above it say whose member that is.
 */
#include "amlfs/caex/effective.h"
#include "amlfs/caex/path.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/inherited.h"
#include "amlfs/tree/record.h"
#include "view.h"

static const struct xml_node *node_of(const struct entry *entry)
{
	return entry->provider == &effective_view ? entry->parent->node : entry->data;
}

static void add_sources(const struct entry *entry, struct list *sources)
{
	SCOPED(list) owners = { 0 };

	if (entry->provider == &effective_view) {
		effective_sources(node_of(entry), sources);
		return;
	}
	add_sources(entry->parent, &owners);
	effective_member_sources(&owners, node_of(entry), sources);
}

/* Whether the object itself has `member`, which shows in `folder`. */
static bool is_own(const struct entry *folder, const struct xml_node *member)
{
	return member->parent == node_of(folder) &&
	       (folder->provider == &effective_view || is_own(folder->parent, node_of(folder)));
}

struct member {
	struct xml_node *node;
	struct list sources;
	struct buffer name; /* of its entry, without ".d" */
};

typedef void member_visitor(struct tree *tree, struct entry *folder, const struct member *member,
			    struct buffer *out);

/* Namesakes are numbered as in the object's own directory, where elements come first. */
static void visit_members(struct tree *tree, struct entry *folder, member_visitor *visit,
			  struct buffer *out)
{
	SCOPED(list) owners = { 0 };
	SCOPED(list) nodes = { 0 };
	SCOPED(map) counts = { 0 };

	add_sources(folder, &owners);
	effective_members(&owners, &nodes);

	unsigned *ranks = xcalloc(nodes.count + 1, sizeof(*ranks)), *unused = ranks;

	for (int attributes = 0; attributes < 2; attributes++) {
		list_each (struct xml_node, node, &nodes) {
			if ((node->kind == CAEX_ATTRIBUTE) != attributes)
				continue;

			struct member member = { .node = node };
			const char *suffix = name_suffix_text(face_suffix(node));
			uint64_t key = hash_mix(face_suffix(node), hash_string(caex_name(node)));
			unsigned *rank = map_get_number(&counts, key);

			if (!rank) {
				rank = unused++;
				map_put_number(&counts, key, rank);
			}
			name_add_stem(&member.name, caex_name(node), ++*rank, strlen(suffix) + 2);
			buffer_puts(&member.name, suffix);
			effective_member_sources(&owners, node, &member.sources);
			visit(tree, folder, &member, out);
			list_release(&member.sources);
			buffer_release(&member.name);
		}
	}
	free(ranks);
}

/* The path from the root. A standard class that the project lacks has none. */
static void add_place(struct tree *tree, struct buffer *out, const char *name, const char *key,
		      const struct xml_node *node)
{
	const struct entry *entry = tree_entry_of(tree, node);
	SCOPED(buffer) place = { 0 };

	if (entry) {
		entry_add_path(&place, entry);
	} else {
		while (node->parent && !caex_is_class(node->kind))
			node = node->parent;
		buffer_puts(&place, "built-in ");
		class_add_path(&place, node);
	}
	record_add_line(out, name, key, buffer_string(&place));
}

static void add_properties(struct tree *tree, struct buffer *out, const char *name,
			   const struct list *sources)
{
	SCOPED(properties) properties = { 0 };

	properties_read_inherited(&properties, tree, sources);
	for (size_t i = 0; i < properties.count; i++)
		record_add_line(out, name, key_name(properties.items[i].key),
				properties.items[i].value);
}

static void add_value_lines(struct tree *tree, const struct member *member, struct buffer *out)
{
	const struct xml_node *value = effective_value(&member->sources, 0);
	const struct xml_node *overridden = effective_value(&member->sources, 1);
	SCOPED(buffer) text = { 0 };
	SCOPED(buffer) other = { 0 };

	if (value && value->parent != member->node)
		add_place(tree, out, member->name.data, "value-from", value->parent);
	if (!value || !overridden)
		return;
	xml_add_all_text(&text, value);
	xml_add_all_text(&other, overridden);
	if (!text_equal(buffer_string(&text), buffer_string(&other)))
		record_add_line(out, member->name.data, "overrides", buffer_string(&other));
}

static void describe_member(struct tree *tree, struct entry *folder, const struct member *member,
			    struct buffer *out)
{
	const char *name = member->name.data;
	const struct xml_node *next = member->sources.count > 1 ? member->sources.items[1] : NULL;

	if (!is_own(folder, member->node)) {
		record_add_line(out, name, "origin", "inherited");
		add_place(tree, out, name, "from", member->node);
	} else if (next && next->kind == member->node->kind) {
		record_add_line(out, name, "origin",
				next == inherit_base(member->node) ? "mirror" : "both");
		add_place(tree, out, name, "from", next);
	} else {
		record_add_line(out, name, "origin", "own");
	}
	if (member->node->kind != CAEX_ATTRIBUTE)
		return;
	add_value_lines(tree, member, out);
	add_properties(tree, out, name, &member->sources);
}

static void read_meta(struct tree *tree, struct entry *entry, struct buffer *out)
{
	SCOPED(list) sources = { 0 };

	add_sources(entry->parent, &sources);
	add_properties(tree, out, NULL, &sources);
	list_each (const struct xml_node, source, &sources) {
		const char *base = source->kind == CAEX_LINK || !reference_count(source->kind)
					   ? ""
					   : reference_text(source, SLOT_CLASS);

		if (source != node_of(entry->parent))
			add_place(tree, out, NULL, "from", source);
		if (*base && !inherit_base(source))
			record_add_line(out, NULL, "unresolved", base);
	}
	visit_members(tree, entry->parent, describe_member, out);
}

static void read_value(struct tree *tree, struct entry *entry, struct buffer *out)
{
	SCOPED(list) sources = { 0 };

	(void)tree;
	add_sources(entry, &sources);

	const struct xml_node *value = effective_value(&sources, 0);

	if (!value)
		return;
	xml_add_all_text(out, value);
	buffer_putc(out, '\n');
}

static void read_interface(struct tree *tree, struct entry *entry, struct buffer *out)
{
	SCOPED(list) sources = { 0 };

	add_sources(entry, &sources);
	add_properties(tree, out, NULL, &sources);
}

/* The folder at or above `folder` that shows `node` already, as when a class contains itself. */
static const struct entry *folder_showing(const struct entry *folder, const struct xml_node *node)
{
	for (; node_of(folder) != node; folder = folder->parent)
		if (folder->provider == &effective_view)
			return NULL;
	return folder;
}

static void read_loop(struct tree *tree, struct entry *entry, struct buffer *out)
{
	const struct entry *target = folder_showing(entry->parent, node_of(entry));

	(void)tree;
	entry_add_relative(out, entry->parent, target ? target : entry->parent);
}

static void fill(struct tree *tree, struct entry *folder);

static const struct provider meta_file = { .form = FORM_FILE, .read = read_meta };
static const struct provider value_file = { .form = FORM_FILE, .read = read_value };
static const struct provider interface_file = { .form = FORM_FILE, .read = read_interface };
static const struct provider loop_link = { .form = FORM_SYMLINK, .read = read_loop };
static const struct provider member_folder = { .form = FORM_DIRECTORY, .fill = fill };
const struct provider effective_view = { .form = FORM_DIRECTORY, .fill = fill };

static void offer_member(struct tree *tree, struct entry *folder, const struct member *member,
			 struct buffer *out)
{
	struct xml_node *node = member->node;
	const char *name = member->name.data;
	bool is_element = node->kind == CAEX_ELEMENT;
	bool has_folder = is_element || effective_has_members(&member->sources);

	(void)out;
	if (node->kind == CAEX_LINK || (is_element && face_is_symlink(node))) {
		view_link(tree, folder, name, node);
		return;
	}
	if (node->kind == CAEX_INTERFACE)
		tree_offer(tree, folder, name, &interface_file, node);
	else if (!is_element && (!has_folder || effective_value(&member->sources, 0)))
		tree_offer(tree, folder, name, &value_file, node);
	if (!has_folder)
		return;

	SCOPED_STRING folder_name = xasprintf("%s%s", name, is_element ? "" : ".d");

	tree_offer(tree, folder, folder_name,
		   folder_showing(folder, node) ? &loop_link : &member_folder, node);
}

static void fill(struct tree *tree, struct entry *folder)
{
	if (!xml_document(node_of(folder)))
		return;
	tree_offer(tree, folder, META_NAME, &meta_file, NULL);
	visit_members(tree, folder, offer_member, NULL);
}
