/*
 * Merging XML comments. Each belongs to a place at an element, and goes where that element goes.
 * They are no nodes, so the merged document is written, read again, and then given its comments.
 */
#include <sys/param.h>

#include "amlfs/base/list_map.h"
#include "amlfs/xml/comment.h"
#include "amlfs/xml/write.h"
#include "merger.h"

/* How often one text stands in each version of a document. */
struct counts {
	long base, ours, theirs, result;
};

struct commenting {
	struct merger *merger;
	struct xml_doc *written;
	struct map present, wanted; /* list_maps, by the places of `written` */
	struct map counts;
	struct arena arena;
};

static void commenting_release(struct commenting *commenting)
{
	xml_doc_free(commenting->written);
	list_map_release(&commenting->present);
	list_map_release(&commenting->wanted);
	map_release(&commenting->counts);
	arena_release(&commenting->arena);
}

void plan_comments(struct merger *merger)
{
	const struct tree *trees[] = { merger->base, merger->ours, merger->theirs };

	for (size_t i = !merger->base; i < COUNT_OF(trees); i++)
		list_each (const struct document, document, &trees[i]->project->documents)
			xml_find_comments(document->xml, &merger->arena, &merger->comments);
}

/* `node` may be NULL. */
static const struct list *comments_at(const struct map *placed, const struct xml_node *node,
				      enum xml_comment_place place)
{
	static const struct list none = { 0 };
	const struct list *comments =
		node ? map_get_number(placed, xml_place_key(node, place)) : NULL;

	return comments ? comments : &none;
}

static void enter_keys(struct map *keys, const struct list *comments)
{
	list_each (const struct xml_comment, comment, comments)
		map_put(keys, comment->key, comment);
}

static bool are_equal(const struct list *first, const struct list *second)
{
	for (size_t i = 0; first->count == second->count && i < first->count; i++)
		if (!text_equal(((const struct xml_comment *)first->items[i])->key,
				((const struct xml_comment *)second->items[i])->key))
			return false;
	return first->count == second->count;
}

static struct counts *counts_of(struct commenting *commenting, const char *key)
{
	struct counts *counts = map_get(&commenting->counts, key);

	if (!counts) {
		counts = arena_alloc(&commenting->arena, sizeof(*counts));
		map_put(&commenting->counts, arena_string(&commenting->arena, key), counts);
	}
	return counts;
}

static void count_sources(struct commenting *commenting, const struct document *document)
{
	const struct merger *merger = commenting->merger;
	const struct document *sources[] = {
		merger->base ? document_counterpart(merger->base->project, document) : NULL,
		document, document_counterpart(merger->theirs->project, document)
	};

	for (size_t i = 0; i < COUNT_OF(sources); i++) {
		struct list keys = { 0 };

		if (sources[i])
			xml_list_comments(sources[i]->xml, &keys);
		list_each (const char, key, &keys) {
			struct counts *counts = counts_of(commenting, key);
			long *const by_version[] = { &counts->base, &counts->ours,
						     &counts->theirs };

			++*by_version[i];
		}
		list_free_items(&keys);
	}
}

static void want(struct commenting *commenting, uint64_t place, const struct xml_comment *comment)
{
	if (!xml_can_encode(commenting->written, comment->text))
		return;
	list_map_add(&commenting->wanted, place, comment);
	counts_of(commenting, comment->key)->result++;
}

/* Both sides have changed one place. If both have rewritten a comment there, ours stays. */
static void want_both(struct commenting *commenting, uint64_t place, const struct list *base,
		      const struct list *ours, const struct list *theirs)
{
	SCOPED(map) in_base = { 0 };
	SCOPED(map) in_ours = { 0 };
	SCOPED(map) in_theirs = { 0 };
	bool has_clash = false;

	enter_keys(&in_base, base);
	enter_keys(&in_ours, ours);
	enter_keys(&in_theirs, theirs);
	list_each (const struct xml_comment, comment, base)
		has_clash |= !map_get(&in_ours, comment->key) && !map_get(&in_theirs, comment->key);
	list_each (const struct xml_comment, comment, ours)
		if (!map_get(&in_base, comment->key) || map_get(&in_theirs, comment->key))
			want(commenting, place, comment);
	list_each (const struct xml_comment, comment, theirs)
		if (!has_clash && !map_get(&in_base, comment->key) &&
		    !map_get(&in_ours, comment->key))
			want(commenting, place, comment);
}

static void merge_place(struct commenting *commenting, struct triple nodes,
			const struct xml_node *written, enum xml_comment_place place)
{
	const struct map *sources = &commenting->merger->comments;
	const struct list *base = comments_at(sources, nodes.base, place);
	const struct list *ours = comments_at(sources, nodes.ours, place);
	const struct list *theirs = nodes.theirs ? comments_at(sources, nodes.theirs, place) : base;
	const struct list *chosen = are_equal(base, theirs) ? ours
				    : are_equal(base, ours) ? theirs
							    : NULL;

	/* What has lost its children has no line that only opens it. */
	uint64_t key = xml_place_key(written,
				     place == XML_OPENING && !written->first ? XML_CLOSING : place);

	if (chosen)
		list_each (const struct xml_comment, comment, chosen)
			want(commenting, key, comment);
	else
		want_both(commenting, key, base, ours, theirs);
}

static struct triple versions_of(struct merger *merger, struct xml_node *node)
{
	const struct step *step = map_get_pointer(&merger->placers, node);

	if (step && step->type == STEP_REPLACE)
		return step->nodes;
	return (struct triple){ matching_partner(&merger->to_ours, node), node,
				merger_source(merger, node) };
}

/*
 * A comment stays behind when its element goes, and so the versions can have it at different
 * places. It is neither doubled by that, nor lost unless theirs has removed it.
 */
static void balance_place(struct commenting *commenting, const struct xml_node *written,
			  enum xml_comment_place place)
{
	const struct list *present = comments_at(&commenting->present, written, place);
	const struct list *wanted = comments_at(&commenting->wanted, written, place);
	uint64_t key = xml_place_key(written, place);
	SCOPED(map) is_present = { 0 };
	SCOPED(map) is_wanted = { 0 };
	SCOPED(list) doubles = { 0 };

	enter_keys(&is_present, present);
	enter_keys(&is_wanted, wanted);
	list_each (const struct xml_comment, comment, wanted) {
		struct counts *counts = counts_of(commenting, comment->key);

		if (!map_get(&is_present, comment->key) &&
		    counts->result > counts->ours + MAX(counts->theirs - counts->base, 0)) {
			list_add(&doubles, comment);
			counts->result--;
		}
	}
	list_each (const struct xml_comment, comment, &doubles)
		list_map_remove(&commenting->wanted, key, comment);
	list_each (const struct xml_comment, comment, present) {
		const struct counts *counts = counts_of(commenting, comment->key);

		if (!map_get(&is_wanted, comment->key) &&
		    counts->result < counts->ours - MAX(counts->base - counts->theirs, 0))
			want(commenting, key, comment);
	}
}

static void choose_comments(struct commenting *commenting, const struct document *document)
{
	const struct xml_node *root = commenting->written->root, *written = root;

	count_sources(commenting, document);
	xml_find_comments(commenting->written, &commenting->arena, &commenting->present);
	xml_each_below (node, document->xml->root) {
		struct triple nodes = versions_of(commenting->merger, node);

		for (enum xml_comment_place place = 0; place < XML_PLACE_COUNT; place++)
			merge_place(commenting, nodes, written, place);
		written = xml_walk(written, root);
	}
	xml_each_below (node, root)
		for (enum xml_comment_place place = 0; place < XML_PLACE_COUNT; place++)
			balance_place(commenting, node, place);
}

bool merger_write(struct merger *merger, const struct document *document, bool even_unchanged,
		  struct rope *out)
{
	SCOPED(commenting) commenting = { .merger = merger };
	SCOPED(rope) plain = { 0 };
	SCOPED(buffer) bytes = { 0 };

	if (!merger->comments.count || document->xml->lossy) {
		if (even_unchanged || document->touched)
			xml_write(document->xml, out);
		return even_unchanged || document->touched;
	}
	xml_write(document->xml, &plain);
	rope_flatten(&plain, &bytes);
	if (xml_parse(&bytes, document->part->label, &commenting.written, merger->why)) {
		merger->err =
			diag_prefix(merger->why, "the merged project would not be readable: ");
		return false;
	}
	choose_comments(&commenting, document);
	xml_write_commented(commenting.written, &commenting.wanted, out);
	if (even_unchanged || document->touched || rope_hash(out) != rope_hash(&plain))
		return true;
	rope_release(out);
	return false;
}
