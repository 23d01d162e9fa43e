/* Which elements of logic documents are the same one: by ID, name, number, content and place. */
#include <ctype.h>
#include <inttypes.h>

#include "amlfs/diff/sequence.h"
#include "logic.h"

struct hashes {
	uint64_t whole, without_numbers;
};

static const struct hashes *hashes_of(const struct xml_node *node)
{
	return node->view;
}

/* Comments count, and white space does so only in mixed content. */
static uint64_t hash_gap(const struct edition *edition, const struct xml_node *node, size_t start,
			 size_t end)
{
	uint64_t hash = 0;

	for (const char *at = edition->text + start; at < edition->text + end; at++)
		if (node->flags & XML_MIXED ? *at != '\r' : !text_is_space(*at))
			hash = hash_mix(hash, (unsigned char)*at);
	return hash;
}

static void hash_element(struct arena *arena, const struct edition *edition, struct xml_node *node)
{
	struct hashes *hashes = arena_alloc(arena, sizeof(*hashes));
	uint64_t own = hash_mix(hash_string(node->name->local), hash_string(node->name->uri));
	uint64_t numbers = 0;
	size_t at = edition_content_start(edition, node);

	if (!text_is_blank(node->text, strlen(node->text)))
		own = hash_mix(own, hash_string(node->text));
	else if (!node->first)
		own += hash_gap(edition, node, at, edition_content_end(edition, node));
	xml_each_attr (name, node->attrs) {
		const char *value = xml_attr_value(name);
		bool is_number =
			value == logic_own_number(node) || value == logic_used_number(node);

		*(is_number ? &numbers : &own) += hash_mix(hash_string(name), hash_string(value));
	}
	*hashes = (struct hashes){ own + numbers, own };
	xml_each_child (child, node) {
		hash_element(arena, edition, child);
		hashes->whole = hash_mix(hashes->whole + hash_gap(edition, node, at, child->start),
					 hashes_of(child)->whole);
		hashes->without_numbers =
			hash_mix(hashes->without_numbers, hashes_of(child)->without_numbers);
		at = child->end;
	}
	if (node->first)
		hashes->whole += hash_gap(edition, node, at, edition_content_end(edition, node));
	node->view = hashes;
}

void logic_hash(struct arena *arena, const struct edition *edition)
{
	hash_element(arena, edition, edition->xml->root);
}

bool logic_same(const struct xml_node *a, const struct xml_node *b)
{
	return a && b ? hashes_of(a)->whole == hashes_of(b)->whole : a == b;
}

static const char *first_attr(const struct xml_node *node, const char *const *names)
{
	for (; *names; names++)
		if (!text_is_empty(xml_attr(node, *names)))
			return xml_attr(node, *names);
	return NULL;
}

static const char *id_of(const struct xml_node *node)
{
	return first_attr(node, (const char *const[]){ "uuid", "globalId", "ObjectId", NULL });
}

const char *logic_name(const struct xml_node *node)
{
	/* These name something else, or there is only one of them. */
	static const char *const others[] = { "derived",       "reference",	"inline",
					      "contentHeader", "ContentHeader", "continuation" };

	if (!node || text_is_among(node->name->local, others, COUNT_OF(others)))
		return NULL;
	if (xml_is(node, "variable") && xml_attr(node, "formalParameter"))
		return xml_attr(node, "formalParameter");
	return first_attr(node,
			  (const char *const[]){ "name", "Name", "parameterName",
						 "refMathMLVariableName", "destination", NULL });
}

/* IEC 61131-10 numbers the outputs of an object, and not the object. */
static const char *number_of(const struct xml_node *node)
{
	if (text_ends_with(node->name->local, "Object"))
		xml_each_below (below, node)
			if (logic_own_number(below))
				return logic_own_number(below);
	return logic_own_number(node);
}

bool logic_has_identity(const struct xml_node *node)
{
	return id_of(node) || logic_name(node) || number_of(node);
}

bool logic_is_collection(const struct xml_node *node)
{
	xml_each_child (child, node)
		if (!logic_has_identity(child) && !logic_is_collection(child))
			return false;
	return node->first;
}

bool logic_are_twins(const struct xml_node *a, const struct xml_node *b)
{
	return logic_same(a, b) || (id_of(a) && text_equal(id_of(a), id_of(b))) ||
	       (logic_name(a) && xml_is(a, b->name->local) &&
		text_equal(logic_name(a), logic_name(b)));
}

char *logic_lower(struct arena *arena, const char *text)
{
	char *lower = arena_string(arena, text);

	for (char *at = lower; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	return lower;
}

/* The ways to tell an element, the surest first. */
enum clue {
	BY_ID,
	BY_NAME,
	BY_CONTENT,
	BY_CONTENT_WITHOUT_NUMBERS,
	BY_NUMBER,
	BY_FIRST_MEMBER,
	BY_GROUP_ATTRIBUTES,
	BY_TAG,
	CLUE_COUNT
};

static const char *hash_text(struct arena *arena, uint64_t hash)
{
	return arena_printf(arena, "%" PRIx64, hash);
}

static const char *group_attributes(struct arena *arena, const struct xml_node *node)
{
	uint64_t hash = 0;

	xml_each_attr (name, node->attrs)
		hash += hash_mix(hash_string(name), hash_string(xml_attr_value(name)));
	return hash_text(arena, hash);
}

static const char *clue_of(struct arena *arena, const struct xml_node *node, enum clue clue)
{
	switch (clue) {
	case BY_ID:
		return id_of(node);
	case BY_NAME:
		return logic_name(node);
	case BY_CONTENT:
		return hash_text(arena, hashes_of(node)->whole);
	case BY_CONTENT_WITHOUT_NUMBERS:
		return number_of(node) ? hash_text(arena, hashes_of(node)->without_numbers) : NULL;
	case BY_NUMBER:
		return number_of(node);
	case BY_FIRST_MEMBER:
		return logic_has_identity(node) ? NULL : logic_name(node->first);
	case BY_GROUP_ATTRIBUTES:
		return !logic_has_identity(node) && logic_is_collection(node)
			       ? group_attributes(arena, node)
			       : NULL;
	default:
		return logic_has_identity(node) ? NULL : "";
	}
}

/* Pairs the children that `from` has with those of `to`. */
struct pairing {
	struct family *family;
	const struct trio *parent;
	enum version from, to;
};

static struct trio *trio_of(const struct pairing *pairing, const struct xml_node *node)
{
	return node ? map_get_pointer(&pairing->family->by_node, node) : NULL;
}

/* Between the sides, only additions are paired. */
static bool try_join(const struct pairing *pairing, const struct xml_node *old,
		     const struct xml_node *new)
{
	struct trio *trio = trio_of(pairing, old);

	if (!trio || trio->in[pairing->to] || trio_of(pairing, new) ||
	    (pairing->from != IN_BASE && trio->in[IN_BASE]))
		return false;
	trio->in[pairing->to] = new;
	map_put_pointer(&pairing->family->by_node, new, trio);
	if (pairing->from == IN_BASE && number_of(old) && number_of(new) &&
	    !text_equal(number_of(old), number_of(new)))
		pairing->family->is_renumbered = true;
	return true;
}

/* A key that several children have leads to their parent. */
static void index_children(struct arena *arena, const struct xml_node *parent, enum clue clue,
			   struct map *index)
{
	xml_each_child (child, parent) {
		const char *text = clue_of(arena, child, clue);

		if (!text)
			continue;

		const char *key = arena_printf(arena, "%s %s", child->name->local, text);

		map_put(index, key, map_get(index, key) ? parent : child);
	}
}

/* Two new groups with other attributes, such as constants and variables, stay two. */
static bool stay_apart(const struct pairing *pairing, enum clue clue, const struct xml_node *old)
{
	return pairing->from != IN_BASE &&
	       (clue == BY_CONTENT_WITHOUT_NUMBERS ||
		(clue == BY_TAG && text_ends_with(old->name->local, "Vars")));
}

static void pair_by(const struct pairing *pairing, enum clue clue)
{
	const struct xml_node *from = pairing->parent->in[pairing->from];
	const struct xml_node *to = pairing->parent->in[pairing->to];
	SCOPED(map) olds = { 0 };
	SCOPED(map) news = { 0 };

	index_children(&pairing->family->arena, from, clue, &olds);
	index_children(&pairing->family->arena, to, clue, &news);
	map_each (slot, &olds) {
		const struct xml_node *old = slot->value, *new = map_get(&news, slot->key);

		if (old != from && new &&new != to && !stay_apart(pairing, clue, old))
			try_join(pairing, old, new);
	}
}

static void list_children(const struct pairing *pairing, enum version version, struct list *nodes,
			  struct list *keys)
{
	xml_each_child (child, pairing->parent->in[version]) {
		list_add(nodes, child);
		list_add(keys, clue_of(&pairing->family->arena, child, BY_CONTENT));
	}
}

/* Equal siblings are paired in their order. */
static void pair_repeated(const struct pairing *pairing)
{
	SCOPED(list) olds = { 0 };
	SCOPED(list) news = { 0 };
	SCOPED(list) old_keys = { 0 };
	SCOPED(list) new_keys = { 0 };

	list_children(pairing, pairing->from, &olds, &old_keys);
	list_children(pairing, pairing->to, &news, &new_keys);

	size_t *partners = sequence_align(&old_keys, &new_keys);

	for (size_t i = 0; i < olds.count; i++)
		if (partners[i] != SEQUENCE_GONE)
			try_join(pairing, olds.items[i], news.items[partners[i]]);
	free(partners);
}

/* An element that nothing identifies is the one that stands alone between the same neighbours. */
static void pair_by_place(const struct pairing *pairing)
{
	const struct xml_node *new = pairing->parent->in[pairing->to]->first;

	xml_each_child (old, pairing->parent->in[IN_BASE]) {
		const struct trio *trio = trio_of(pairing, old);

		if (new &&xml_is(new, old->name->local) && !id_of(old) &&
		    text_equal(logic_name(old), logic_name(new)) &&
		    text_equal(number_of(old), number_of(new)) && !old->next == !new->next &&
		    trio_of(pairing, old->next) == trio_of(pairing, new->next))
			try_join(pairing, old, new);
		new = trio->in[pairing->to] ? trio->in[pairing->to]->next : NULL;
	}
}

/* A connection of the other side to this number would lead to a different element. */
static bool reuses_number(const struct pairing *pairing)
{
	SCOPED(map) numbers = { 0 };

	xml_each_child (old, pairing->parent->in[IN_BASE])
		if (number_of(old) && !trio_of(pairing, old)->in[pairing->to])
			map_put(&numbers, number_of(old), old);
	xml_each_child (new, pairing->parent->in[pairing->to])
		if (number_of(new) && map_get(&numbers, number_of(new)))
			return true;
	return false;
}

static void pair_versions(const struct pairing *pairing)
{
	if (!pairing->parent->in[pairing->from])
		return;
	for (enum clue clue = 0; clue < CLUE_COUNT; clue++)
		pair_by(pairing, clue);
	if (pairing->from == IN_BASE) {
		pair_repeated(pairing);
		pair_by_place(pairing);
		pairing->family->is_renumbered |= reuses_number(pairing);
	}
}

void family_pair(struct family *family, const struct trio *parent)
{
	for (enum version version = 0; version < VERSION_COUNT; version++) {
		if (!parent->in[version])
			continue;
		for (enum version from = 0; from < version; from++)
			pair_versions(&(struct pairing){ family, parent, from, version });
		xml_each_child (child, parent->in[version]) {
			struct trio *trio = map_get_pointer(&family->by_node, child);

			if (!trio) {
				trio = arena_alloc(&family->arena, sizeof(*trio));
				trio->in[version] = child;
				map_put_pointer(&family->by_node, child, trio);
			}
			list_add(&family->trios[version], trio);
		}
	}
}

void family_release(struct family *family)
{
	for (enum version version = 0; version < VERSION_COUNT; version++)
		list_release(&family->trios[version]);
	map_release(&family->by_node);
	arena_release(&family->arena);
}
