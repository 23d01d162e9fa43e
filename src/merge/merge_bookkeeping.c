/*
 * Merging OPC's content types and relationships. An item is known by what it says, since tools
 * give each relationship a new Id when they save.
 */
#include <strings.h>

#include "amlfs/xml/write.h"
#include "container.h"

#define CONTENT_TYPE "ContentType"

struct item {
	struct xml_node *node;
	const char *key;
	const struct fate *subject; /* the part that it is about, or NULL */
};

struct ledger {
	struct xml_doc *doc; /* NULL if the version has no such file */
	struct list items;
	struct map by_key;
};

struct books {
	struct packing *packing;
	const struct fate *fate;
	struct ledger ledgers[VERSION_COUNT];
	struct xml_doc *result;
	struct xml_log log;
	struct arena arena;
};

static void books_release(struct books *books)
{
	for (enum version version = 0; version < VERSION_COUNT; version++) {
		xml_doc_free(books->ledgers[version].doc);
		list_release(&books->ledgers[version].items);
		map_release(&books->ledgers[version].by_key);
	}
	xml_log_release(&books->log);
	arena_release(&books->arena);
}

/* "a/b.aml" for "a/_rels/b.aml.rels"; "" for the package's own, and for the content types. */
static char *source_path(const char *path)
{
	const char *name = text_after_last(path, '/');

	if (name == path)
		return xstrdup("");
	return xasprintf("%.*s%.*s", (int)(name - path - (int)strlen("_rels/")), path,
			 (int)(strlen(name) - strlen(".rels")), name);
}

static void add_item(struct books *books, enum version version, struct xml_node *node)
{
	const char *target = text_or(xml_attr(node, "Target"), xml_attr(node, "PartName"));
	SCOPED_STRING source = source_path(books->fate->path);
	const struct part *part = target && !text_equal(xml_attr(node, "TargetMode"), "External")
					  ? store_resolve(books->packing->stores[version],
							  &(struct part){ .path = source }, target)
					  : NULL;
	struct item *item = arena_alloc(&books->arena, sizeof(*item));
	char *key = arena_printf(&books->arena, "%s %s %s %s", node->name->local,
				 text_or(xml_attr(node, "Type"), ""),
				 text_or(xml_attr(node, "Extension"), ""),
				 part ? part->path : text_or(target, ""));

	for (char *at = key; *at; at++)
		*at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
	*item = (struct item){ node, key,
			       part ? map_get(&books->packing->by_path, part->path) : NULL };
	list_add(&books->ledgers[version].items, item);
	map_put(&books->ledgers[version].by_key, key, item);
}

static bool read_ledger(struct books *books, enum version version)
{
	SCOPED(buffer) bytes = { 0 };
	struct diag why;

	if (!books->fate->parts[version])
		return true;
	packing_read(books->packing, books->fate, version, &bytes);
	if (xml_parse(&bytes, books->fate->path, &books->ledgers[version].doc, &why))
		return false;
	xml_each_child (node, books->ledgers[version].doc->root)
		add_item(books, version, node);
	return true;
}

static const struct item *find(const struct books *books, enum version version,
			       const struct item *item)
{
	return map_get(&books->ledgers[version].by_key, item->key);
}

/* Whether the result needs the item for a part that `version` does not have. */
static bool is_needed_beyond(const struct books *books, const struct item *item,
			     enum version version)
{
	const char *extension = xml_attr(item->node, "Extension");

	if (!extension)
		return item->subject && item->subject->is_present && !item->subject->parts[version];
	list_each (const struct fate, fate, &books->packing->fates)
		if (fate->is_present && !fate->parts[version] &&
		    strcasecmp(text_after_last(fate->path, '.'), extension) == 0)
			return true;
	return false;
}

static bool is_wanted(const struct books *books, const struct item *theirs)
{
	if (theirs->subject && !theirs->subject->is_present)
		return false;
	return !find(books, IN_BASE, theirs) || is_needed_beyond(books, theirs, IN_OURS);
}

static bool is_id_taken(const struct xml_node *root, const char *id)
{
	xml_each_child (node, root)
		if (text_equal(xml_attr(node, "Id"), id))
			return true;
	return false;
}

static void add_to_ours(struct books *books, const struct item *theirs)
{
	struct xml_node *root = books->result->root, *copy = xml_clone(books->result, theirs->node);
	const char *id = xml_attr(copy, "Id");

	for (unsigned number = 2; id && is_id_taken(root, xml_attr(copy, "Id")); number++)
		xml_set_attr(&books->log, copy, "Id",
			     arena_printf(&books->arena, "%s_%u", id, number));
	xml_place(&books->log, copy, root, NULL);
	xml_fit_namespaces(&books->log, copy, theirs->node->parent);
}

static void merge_content_type(struct books *books, const struct item *ours,
			       const struct item *theirs)
{
	struct merger *merger = books->packing->merger;
	struct arena *arena = &merger->merge->arena;
	const struct item *base = find(books, IN_BASE, ours);
	const char *before = base ? xml_attr(base->node, CONTENT_TYPE) : NULL;
	const char *our_type = xml_attr(ours->node, CONTENT_TYPE),
		   *their_type = xml_attr(theirs->node, CONTENT_TYPE);

	if (!our_type || !their_type || text_equal(their_type, before) ||
	    strcasecmp(their_type, our_type) == 0)
		return;
	if (text_equal(our_type, before)) {
		xml_set_attr(&books->log, ours->node, CONTENT_TYPE, their_type);
		return;
	}
	merger_add_conflict(
		merger,
		(struct conflict){ .path = arena_string(arena, books->fate->path),
				   .reason = arena_printf(
					   arena, "the content type of '%s' is set on both sides",
					   text_or(xml_attr(ours->node, "Extension"),
						   text_or(xml_attr(ours->node, "PartName"), ""))),
				   .base.text = before ? arena_string(arena, before) : NULL,
				   .sides = { { arena_string(arena, our_type), NULL },
					      { arena_string(arena, their_type), NULL } } });
}

/* Where their part takes the place of ours with a name in another case, the item follows. */
static void merge_spelling(struct books *books, const struct item *ours, const struct item *theirs)
{
	const char *attr = xml_attr(theirs->node, "Target") ? "Target" : "PartName";

	if (ours->subject && !ours->subject->is_present && theirs->subject &&
	    theirs->subject->is_present)
		xml_set_attr(&books->log, ours->node, attr, xml_attr(theirs->node, attr));
}

static void merge_into_ours(struct books *books)
{
	list_each (const struct item, ours, &books->ledgers[IN_OURS].items) {
		const struct item *theirs = find(books, IN_THEIRS, ours);

		if (theirs) {
			merge_spelling(books, ours, theirs);
			merge_content_type(books, ours, theirs);
		} else if (find(books, IN_BASE, ours) &&
			   !is_needed_beyond(books, ours, IN_THEIRS)) {
			xml_place(&books->log, ours->node, NULL, NULL);
		}
	}
	list_each (const struct item, theirs, &books->ledgers[IN_THEIRS].items)
		if (!find(books, IN_OURS, theirs) && is_wanted(books, theirs))
			add_to_ours(books, theirs);
}

static void prune_theirs(struct books *books)
{
	list_each (const struct item, theirs, &books->ledgers[IN_THEIRS].items)
		if (!is_wanted(books, theirs))
			xml_place(&books->log, theirs->node, NULL, NULL);
}

void bookkeeping_merge(struct packing *packing, struct fate *fate)
{
	SCOPED(books) books = { .packing = packing, .fate = fate };
	SCOPED_STRING path = source_path(fate->path);
	const struct fate *source = map_get(&packing->by_path, path);
	SCOPED(rope) written = { 0 };
	SCOPED(buffer) bytes = { 0 };

	/* A part that is only on our side, or only on theirs in vain, keeps what it has. */
	if (source && source->is_present != (source->parts[IN_THEIRS] != NULL))
		return;
	if (!read_ledger(&books, IN_BASE) || !read_ledger(&books, IN_OURS) ||
	    !read_ledger(&books, IN_THEIRS)) {
		packing_choose_whole(packing, fate);
		return;
	}
	books.result = books.ledgers[fate->parts[IN_OURS] ? IN_OURS : IN_THEIRS].doc;
	if (!books.result)
		return;
	(fate->parts[IN_OURS] ? merge_into_ours : prune_theirs)(&books);
	if (fate->parts[IN_OURS] && !books.log.count)
		return;
	fate->is_present =
		books.result->root->first || (fate->parts[IN_OURS] && fate->parts[IN_THEIRS]);
	fate->is_replaced = true;
	xml_write(books.result, &written);
	rope_flatten(&written, &bytes);
	rope_add(&fate->content, bytes.data, bytes.size);
}
