/* Telling of the XML comments, and the stray text in objects, that a merge has not treated as their
 * side has. */
#include "amlfs/xml/comment.h"
#include "merger.h"

struct tally {
	struct map base, ours, theirs, result;
	struct arena arena;
};

static void tally_release(struct tally *tally)
{
	map_release(&tally->base);
	map_release(&tally->ours);
	map_release(&tally->theirs);
	map_release(&tally->result);
	arena_release(&tally->arena);
}

static size_t count_of(const struct map *counts, const char *comment)
{
	return (uintptr_t)map_get(counts, comment);
}

static void list_stray_texts(const struct xml_doc *doc, struct list *texts)
{
	xml_each_below (node, doc->root) {
		SCOPED(buffer) text = { 0 };

		if (node->kind && caex_rules[node->kind].content == CAEX_HOLDS_ELEMENTS)
			xml_add_own_text(&text, node);
		if (text.size)
			list_add(texts, buffer_detach(&text));
	}
}

/* Count each comment and stray text of the CAEX documents by its text, which goes into `arena`. */
static void comments_count(const struct project *project, struct arena *arena, struct map *counts)
{
	struct list comments = { 0 };

	list_each (const struct document, document, &project->documents) {
		xml_list_comments(document->xml, &comments);
		list_stray_texts(document->xml, &comments);
	}
	list_each (const char, comment, &comments)
		map_put(counts, arena_string(arena, comment),
			(void *)(count_of(counts, comment) + 1));
	list_free_items(&comments);
}

static void note_lost(struct merge *merge, const struct tally *tally, const struct map *side,
		      const char *name)
{
	SCOPED(list) lost = { 0 };

	map_each (slot, side)
		if (count_of(side, slot->key) > count_of(&tally->base, slot->key) &&
		    count_of(side, slot->key) > count_of(&tally->result, slot->key))
			list_add(&lost, slot->key);
	list_sort(&lost, text_order);
	list_each (const char, comment, &lost)
		list_add(
			&merge->notes,
			arena_printf(&merge->arena, "%s of %s is not carried over: %s",
				     text_starts_with(comment, "<!--") ? "a comment" : "stray text",
				     name, comment));
}

static void note_kept(struct merge *merge, const struct tally *tally)
{
	size_t count = 0;

	map_each (slot, &tally->base)
		count +=
			!count_of(&tally->theirs, slot->key) && count_of(&tally->result, slot->key);
	if (count)
		list_add(&merge->notes,
			 arena_printf(&merge->arena,
				      "%zu comment%s that theirs no longer has %s kept", count,
				      count == 1 ? "" : "s", count == 1 ? "is" : "are"));
}

void comments_note(struct merge *merge, const struct tree *base, const struct tree *ours,
		   const struct tree *theirs, const struct tree *result)
{
	SCOPED(tally) tally = { 0 };

	if (base)
		comments_count(base->project, &tally.arena, &tally.base);
	comments_count(ours->project, &tally.arena, &tally.ours);
	comments_count(theirs->project, &tally.arena, &tally.theirs);
	comments_count(result->project, &tally.arena, &tally.result);
	note_lost(merge, &tally, &tally.ours, "ours");
	note_lost(merge, &tally, &tally.theirs, "theirs");
	note_kept(merge, &tally);
}
