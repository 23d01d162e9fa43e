/*
 * The stages of matching, from the surest evidence to the weakest. Each looks only at what the
 * earlier ones have left. Some pair the children of a pair, and some look across the projects.
 */
#include "amlfs/base/guid.h"
#include "amlfs/diff/matching.h"

/* How alike two objects of different names must be to count as one that was renamed. */
static const double SOMEWHAT_ALIKE = 0.5, MUCH_ALIKE = 0.8;

static bool is_free_member(const struct matching *matching, const struct xml_node *node)
{
	return node_is_member(node) && !matching_find(matching, node);
}

/* Links and roles are known by where they lead, so they wait until all else is settled. */
static bool is_free_thing(const struct matching *matching, const struct xml_node *node)
{
	return node->kind != CAEX_LINK && node->kind != CAEX_ROLE && is_free_member(matching, node);
}

static uint64_t name_hash(const struct xml_node *node)
{
	return hash_mix(node->kind, hash_string(node_name(node)));
}

/* Unless all IDs are new, objects with different IDs and paths are different objects. */
static uint64_t with_lasting_id(const struct matching *matching, const struct xml_node *node,
				uint64_t key)
{
	return matching->ids_renewed || !caex_id(node) ? key
						       : hash_mix(key, id_hash(caex_id(node)));
}

static uint64_t id_key(void *context, const void *item)
{
	const struct xml_node *node = item;
	const char *id = caex_id(node);

	return id && is_free_member(context, node) ? hash_mix(node->kind, id_hash(id)) : 0;
}

static uint64_t id_and_name_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	if (caex_id(node))
		return is_free_member(context, node)
			       ? hash_mix(id_key(context, node), name_hash(node))
			       : 0;
	return node->kind != CAEX_LINK && is_free_member(context, node) ? name_hash(node) : 0;
}

static void match_surely(struct matching *matching, const struct sides *children)
{
	sides_group(children, id_and_name_key, join_namesakes, matching);
	sides_group(children, id_key, join_namesakes, matching);
}

static uint64_t name_key(void *context, const void *node)
{
	return is_free_thing(context, node) ? name_hash(node) : 0;
}

static void match_by_name(struct matching *matching, const struct sides *children)
{
	sides_group(children, name_key, join_namesakes, matching);
}

static uint64_t content_key(void *context, const void *node)
{
	return is_free_thing(context, node)
		       ? with_lasting_id(context, node, matching_signature(context, node))
		       : 0;
}

static uint64_t kind_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	return is_free_thing(context, node) ? with_lasting_id(context, node, node->kind) : 0;
}

/* Whether something that referred to `old` now refers to `new`. */
static bool was_followed(struct matching *matching, const struct xml_node *old,
			 const struct xml_node *new)
{
	SCOPED(references) before = { 0 };
	SCOPED(references) after = { 0 };
	SCOPED(map) users = { 0 };

	references_to(old, &before);
	references_to(new, &after);
	for (size_t i = 0; i < after.count; i++)
		map_add_pointer(&users, caex_object_of(after.items[i].node));
	for (size_t i = 0; i < before.count; i++)
		if (map_get_pointer(&users, matching_partner(matching,
							     caex_object_of(before.items[i].node))))
			return true;
	return false;
}

/* A wrong guess would merge an edit into a stranger, and neighbours often resemble each other. */
static bool is_renamed(struct matching *matching, const struct xml_node *old,
		       const struct xml_node *new, double likeness)
{
	if (likeness < SOMEWHAT_ALIKE)
		return false;
	if (old->parent->kind == CAEX_FILE ||
	    (likeness >= MUCH_ALIKE && old->first && old->kind != CAEX_ATTRIBUTE))
		return true;
	return was_followed(matching, old, new);
}

static void join_renamed(void *context, const struct sides *group)
{
	join_alike(context, group, is_renamed);
}

/* All that an attribute says but its name and value; 0 if that is nothing. */
static uint64_t definition_key(void *context, const void *item)
{
	struct matching *matching = context;
	const struct xml_node *node = item;
	uint64_t sum = 0;

	if (node->kind != CAEX_ATTRIBUTE || !is_free_thing(matching, node))
		return 0;
	xml_each_child (child, node)
		if (child->kind != CAEX_VALUE)
			sum += hash_mix(hash_string(caex_name(child)),
					content_digest(&matching->digests, child));
	xml_each_attr (name, node->attrs)
		if (!text_equal(name, "Name"))
			sum += hash_mix(hash_string(name), hash_string(xml_attr_value(name)));
	return sum;
}

/* Whether it says what it means, and not only what its values are like. */
static bool is_explained(const struct xml_node *attribute)
{
	const struct xml_node *description = caex_child(attribute, CAEX_DESCRIPTION);

	return (description && *description->text) || caex_child(attribute, CAEX_SEMANTIC);
}

/* A new attribute is added after the others, so one in front of a known one was there before. */
static bool keeps_place(struct matching *matching, const struct xml_node *old,
			const struct xml_node *new)
{
	return old->next && old->next->kind == CAEX_ATTRIBUTE &&
	       new->next &&matching_partner(matching, old->next) == new->next;
}

static void join_revalued(void *context, const struct sides *group)
{
	if (!sides_are_single(group))
		return;

	const struct xml_node *old = group->old.items[0];

	if (is_explained(old) || keeps_place(context, old, group->new.items[0]))
		join_single(context, group);
}

static void match_renamed(struct matching *matching, const struct sides *children)
{
	sides_group(children, content_key, join_single, matching);
	sides_group(children, kind_key, join_renamed, matching);
	sides_group(children, definition_key, join_revalued, matching);
}

static uint64_t any_role_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	return node->kind == CAEX_ROLE && is_free_member(context, node);
}

static uint64_t role_key(void *context, const void *node)
{
	return any_role_key(context, node) ? matching_target_key(context, node, SLOT_CLASS) : 0;
}

static void match_roles(struct matching *matching, const struct sides *children)
{
	sides_group(children, role_key, join_namesakes, matching);
	sides_group(children, any_role_key, join_single, matching);
}

static uint64_t link_name_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	return node->kind == CAEX_LINK && is_free_member(context, node) ? name_hash(node) : 0;
}

static uint64_t link_ends_key(void *context, const void *node)
{
	return link_name_key(context, node)
		       ? with_lasting_id(context, node, matching_signature(context, node))
		       : 0;
}

static uint64_t whole_link_key(void *context, const void *node)
{
	uint64_t key = link_ends_key(context, node);

	return key ? hash_mix(key, name_hash(node)) : 0;
}

static uint64_t unnumbered_link_key(void *context, const void *node)
{
	uint64_t key = link_ends_key(context, node);

	return key ? hash_mix(key, node_stem_hash(node)) : 0;
}

/* Exporters number their links afresh each time, so the same name may be on another link. */
static void match_links(struct matching *matching, const struct sides *children)
{
	sides_group(children, whole_link_key, join_namesakes, matching);
	sides_group(children, unnumbered_link_key, join_single, matching);
	sides_group(children, link_name_key, join_namesakes, matching);
	sides_group(children, link_ends_key, join_single, matching);
}

static void add_free_children(const struct matching *matching, const struct xml_node *node,
			      struct list *out)
{
	xml_each_child (child, node)
		if (!matching_find(matching, child))
			list_add(out, child);
}

static void add_free_members(const struct matching *matching, const struct xml_node *node,
			     bool deep, struct list *out)
{
	xml_each_child (child, node) {
		if (!is_free_member(matching, child))
			continue;
		list_add(out, child);
		if (deep)
			add_free_members(matching, child, deep, out);
	}
}

/* The unpaired members of all pairs and lone documents, with or without what is in them. */
static void group_leftovers(struct matching *matching, bool deep_old, bool deep_new, group_key *key,
			    group_found *found)
{
	SCOPED(sides) leftovers = { 0 };

	list_each (const struct pair, pair, &matching->pairs) {
		if (pair->is_same)
			continue;
		add_free_members(matching, pair->old, deep_old, &leftovers.old);
		add_free_members(matching, pair->new, deep_new, &leftovers.new);
	}
	list_each (const struct xml_node, root, &matching->lone_roots.old)
		add_free_members(matching, root, deep_old, &leftovers.old);
	list_each (const struct xml_node, root, &matching->lone_roots.new)
		add_free_members(matching, root, deep_new, &leftovers.new);
	sides_group(&leftovers, key, found, matching);
}

/* Some tools give each copy of a class the class's own IDs. Such an ID identifies nothing. */
static void join_if_unique(void *context, const struct sides *group)
{
	if (sides_are_single(group) && node_has_unique_id(group->old.items[0]) &&
	    node_has_unique_id(group->new.items[0]))
		join_single(context, group);
}

static void match_moved_by_id(struct matching *matching)
{
	group_leftovers(matching, true, true, id_key, join_if_unique);
}

static size_t count_ids(const struct xml_node *node)
{
	size_t count = caex_id(node) != NULL;

	xml_each_child (child, node)
		if (node_is_member(child) && child->kind != CAEX_ATTRIBUTE)
			count += count_ids(child);
	return count;
}

static void judge_ids(struct matching *matching)
{
	size_t changed = 0, kept = 0;

	list_each (const struct pair, pair, &matching->pairs)
		changed += caex_id(pair->old) && caex_id(pair->new) &&
			   !id_equal(caex_id(pair->old), caex_id(pair->new));
	if (changed < 2)
		return;
	list_each (const struct pair, pair, &matching->pairs) {
		/* Libraries are copied into each export as they are. */
		const struct xml_node *top = pair->old;

		while (top->parent && top->parent->parent)
			top = top->parent;
		if (!caex_is_library(top->kind))
			kept += pair->is_same ? count_ids(pair->old)
					      : caex_id(pair->old) && id_equal(caex_id(pair->old),
									       caex_id(pair->new));
	}
	matching->ids_renewed = changed > kept;
}

static uint64_t whole_key(void *context, const void *node)
{
	uint64_t key = content_key(context, node);

	return key ? hash_mix(key, name_hash(node)) : 0;
}

/* Equal attributes are everywhere, so one inside a new or removed object has not moved. */
static uint64_t whole_object_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	return node->kind == CAEX_ATTRIBUTE ? 0 : whole_key(context, node);
}

static uint64_t container_name_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	return node->kind == CAEX_ELEMENT && node->first ? name_key(context, node) : 0;
}

static bool is_much_alike(struct matching *matching, const struct xml_node *old,
			  const struct xml_node *new, double likeness)
{
	(void)matching, (void)old, (void)new;
	return likeness >= MUCH_ALIKE;
}

static void join_if_alike(void *context, const struct sides *group)
{
	if (sides_are_single(group))
		join_alike(context, group, is_much_alike);
}

/* With no ID to go by, an element that was moved and edited is known by its name and likeness. */
static void match_moved_by_name(struct matching *matching)
{
	if (!matching->ids_renewed)
		return;
	group_leftovers(matching, false, true, container_name_key, join_if_alike);
	group_leftovers(matching, true, false, container_name_key, join_if_alike);
}

static void match_moved_by_content(struct matching *matching)
{
	group_leftovers(matching, false, false, whole_key, join_single);
	match_moved_by_name(matching);
	group_leftovers(matching, false, true, whole_object_key, join_single);
	group_leftovers(matching, true, false, whole_object_key, join_single);
}

static void match_moved_links(struct matching *matching)
{
	group_leftovers(matching, true, true, whole_link_key, join_single);
}

static const struct stage {
	void (*among_children)(struct matching *matching, const struct sides *children);
	void (*then_everywhere)(struct matching *matching); /* may be NULL */
} stages[] = {
	{ .among_children = match_surely, .then_everywhere = match_moved_by_id },
	{ .among_children = match_by_name, .then_everywhere = judge_ids },
	{ .among_children = match_renamed, .then_everywhere = match_moved_by_content },
	{ .among_children = match_roles },
	{ .among_children = match_links, .then_everywhere = match_moved_links },
	{ .among_children = match_details },
};

static void match_children(struct matching *matching, const struct pair *pair, size_t first_stage)
{
	SCOPED(sides) children = { 0 };

	if (pair->is_same || node_is_opaque(pair->old) || node_is_opaque(pair->new))
		return;
	add_free_children(matching, pair->old, &children.old);
	add_free_children(matching, pair->new, &children.new);
	for (size_t stage = first_stage; stage < matching->stage_count; stage++)
		stages[stage].among_children(matching, &children);
}

static void mark_holders(struct matching *matching, const struct xml_node *node)
{
	for (node = node->parent; node && !matching_find(matching, node); node = node->parent)
		if (!map_add_pointer(&matching->holders, node))
			return;
}

void matching_join(struct matching *matching, struct xml_node *old, struct xml_node *new)
{
	if (matching_pair_of(matching, old) || matching_pair_of(matching, new))
		return;

	struct pair *pair = matching_record(matching, old, new);

	list_add(&matching->pairs, pair);
	mark_holders(matching, old);
	mark_holders(matching, new);
	matching->distrusts_prefixes |= !prefixes_agree(old, new);
	pair->is_same = !map_get_pointer(&matching->holders, old) &&
			!map_get_pointer(&matching->holders, new) &&
			subtrees_identical(old, new, !matching->distrusts_prefixes);
	match_children(matching, pair, 0);
}

static uint64_t path_key(void *context, const void *root)
{
	return matching_find(context, root) ? 0 : hash_string(document_of(root)->part->path);
}

static uint64_t file_name_key(void *context, const void *root)
{
	return matching_find(context, root)
		       ? 0
		       : hash_string(text_after_last(document_of(root)->part->path, '/'));
}

static uint64_t root_content_key(void *context, const void *root)
{
	struct matching *matching = context;

	return matching_find(matching, root) ? 0 : content_digest(&matching->digests, root);
}

static void add_roots(const struct project *project, struct list *roots)
{
	list_each (const struct document, document, &project->documents)
		list_add(roots, document->xml->root);
}

static void add_unpaired(const struct matching *matching, const struct list *nodes,
			 struct list *out)
{
	list_each (const struct xml_node, node, nodes)
		if (!matching_find(matching, node))
			list_add(out, node);
}

static void match_documents(struct matching *matching, const struct project *old,
			    const struct project *new, bool follows_moves)
{
	SCOPED(sides) roots = { 0 };

	add_roots(old, &roots.old);
	add_roots(new, &roots.new);
	matching_join(matching, old->root->xml->root, new->root->xml->root);
	sides_group(&roots, path_key, join_single, matching);
	if (!follows_moves)
		return;
	sides_group(&roots, file_name_key, join_single, matching);
	sides_group(&roots, root_content_key, join_single, matching);
	add_unpaired(matching, &roots.old, &matching->lone_roots.old);
	add_unpaired(matching, &roots.new, &matching->lone_roots.new);
}

void matching_run(struct matching *matching, const struct project *old, const struct project *new,
		  bool follows_moves)
{
	match_documents(matching, old, new, follows_moves);
	for (size_t stage = 0; stage < COUNT_OF(stages); stage++) {
		matching->stage_count = stage + 1;
		/* A pair that is made on the way goes through all stages so far by itself. */
		for (size_t i = 0, count = matching->pairs.count; i < count; i++)
			match_children(matching, matching->pairs.items[i], stage);
		if (stages[stage].then_everywhere)
			stages[stage].then_everywhere(matching);
	}
}
