#include "container.h"

#include "amlfs/caex/index.h"
#include "amlfs/diff/describe.h"
#include "amlfs/logic_merge/logic_merge.h"
#include "merge_claims.h"

static void enter_parts(struct packing *packing, enum version version, const struct list *parts,
			bool is_bookkeeping)
{
	list_each (struct part, part, parts) {
		struct fate *fate = map_get(&packing->by_path, part->path);

		if (!fate) {
			fate = arena_alloc(&packing->merger->arena, sizeof(*fate));
			fate->path = part->path;
			fate->is_bookkeeping = is_bookkeeping;
			map_put(&packing->by_path, fate->path, fate);
			list_add(&packing->fates, fate);
		}
		fate->parts[version] = part;
		fate->is_present |= version == IN_OURS;
	}
}

void packing_read(struct packing *packing, const struct fate *fate, enum version version,
		  struct buffer *out)
{
	struct merger *merger = packing->merger;

	if (fate->parts[version] && !merger->err)
		merger->err = store_read(packing->stores[version], fate->parts[version], out,
					 merger->why);
}

static bool is_document(const struct part *part)
{
	const struct document *document = part ? part->user : NULL;

	return document && document->version;
}

static bool is_root(const struct packing *packing, const struct fate *fate)
{
	for (enum version version = 0; version < VERSION_COUNT; version++)
		if (fate->parts[version] && fate->parts[version] == packing->roots[version])
			return true;
	return false;
}

static void report(struct packing *packing, const struct fate *fate, const char *reason)
{
	struct arena *arena = &packing->merger->merge->arena;
	struct shown_value values[VERSION_COUNT] = { 0 };
	bool shows_as_document =
		is_document(fate->parts[IN_OURS]) || is_document(fate->parts[IN_THEIRS]);

	for (enum version version = 0; version < VERSION_COUNT; version++) {
		SCOPED(buffer) bytes = { 0 };

		packing_read(packing, fate, version, &bytes);
		values[version].text = fate->parts[version] ? describe_size(arena, &bytes) : NULL;
	}
	merger_add_conflict(
		packing->merger,
		(struct conflict){ .path = arena_printf(arena, "%s/%s",
							shows_as_document ? "@documents" : "@files",
							fate->path),
				   .reason = arena_string(arena, reason),
				   .base = values[IN_BASE],
				   .sides = { values[IN_OURS], values[IN_THEIRS] } });
}

static void report_clash(struct packing *packing, const struct fate *fate)
{
	bool ours_is_gone = !fate->parts[IN_OURS];
	SCOPED_STRING removal = xasprintf("removed by %s, changed by %s",
					  merger_side_name(packing->merger, ours_is_gone),
					  merger_side_name(packing->merger, !ours_is_gone));

	if (ours_is_gone || !fate->parts[IN_THEIRS])
		report(packing, fate, removal);
	else
		report(packing, fate,
		       fate->parts[IN_BASE] ? "changed on both sides" : "added on both sides");
}

static void report_rival(struct packing *packing, const struct fate *fate, const char *rival)
{
	SCOPED_STRING reason = xasprintf("%s has '%s', and a container cannot hold both",
					 merger_side_name(packing->merger, true), rival);

	report(packing, fate, reason);
}

static bool are_equal(const struct fate *fate, const struct buffer *bytes, enum version a,
		      enum version b)
{
	return !fate->parts[a] == !fate->parts[b] && buffer_equals(&bytes[a], &bytes[b]);
}

/* The pass in which theirs wins has the sides exchanged, but the bytes to keep are still ours. */
static bool merge_as_logic(struct packing *packing, struct fate *fate, const struct buffer *bytes)
{
	struct merger *merger = packing->merger;
	bool is_exchanged = merger->our_side == MERGE_THEIRS;
	const struct buffer versions[] = { bytes[IN_BASE],
					   bytes[is_exchanged ? IN_THEIRS : IN_OURS],
					   bytes[is_exchanged ? IN_OURS : IN_THEIRS] };
	SCOPED_STRING place = xasprintf("@logic/%s", fate->path);
	SCOPED(buffer) merged = { 0 };

	if (!fate->parts[IN_OURS] || !fate->parts[IN_THEIRS] ||
	    !logic_merge(merger->merge, versions, place, merger->our_side, &merged))
		return false;
	fate->is_replaced = !buffer_equals(&merged, &bytes[IN_OURS]);
	rope_add(&fate->content, merged.data, merged.size);
	return true;
}

static void choose(struct packing *packing, struct fate *fate, const struct buffer *bytes)
{
	if (are_equal(fate, bytes, IN_BASE, IN_THEIRS) ||
	    are_equal(fate, bytes, IN_OURS, IN_THEIRS))
		return;
	if (!store_is_container(packing->stores[IN_OURS])) {
		if (fate->parts[IN_THEIRS])
			report(packing, fate, "only a container can hold it");
	} else if (!are_equal(fate, bytes, IN_BASE, IN_OURS)) {
		if (!merge_as_logic(packing, fate, bytes))
			report_clash(packing, fate);
	} else if (map_get(packing->barred, fate->path)) {
		report_rival(packing, fate, map_get(packing->barred, fate->path));
	} else {
		fate->is_present = fate->is_replaced = fate->parts[IN_THEIRS];
		rope_add(&fate->content, buffer_string(&bytes[IN_THEIRS]), bytes[IN_THEIRS].size);
	}
}

void packing_choose_whole(struct packing *packing, struct fate *fate)
{
	struct buffer bytes[VERSION_COUNT] = { 0 };

	for (enum version version = 0; version < VERSION_COUNT; version++)
		packing_read(packing, fate, version, &bytes[version]);
	if (!packing->merger->err)
		choose(packing, fate, bytes);
	for (enum version version = 0; version < VERSION_COUNT; version++)
		buffer_release(&bytes[version]);
}

/* Repack `store` as the fates say. With nothing to add, `only_additions` yields nothing. */
static void repack(struct packing *packing, struct store *store, bool only_additions,
		   struct buffer *out)
{
	struct part_change *changes = xcalloc(packing->fates.count, sizeof(*changes));
	struct merger *merger = packing->merger;
	size_t count = 0;

	list_each (const struct fate, fate, &packing->fates) {
		const struct part *part = only_additions ? fate->parts[IN_OURS] : fate->held;

		if (!part && fate->is_present)
			changes[count++] =
				(struct part_change){ NULL,
						      store_entry_name(packing->stores[IN_THEIRS],
								       fate->parts[IN_THEIRS]),
						      &fate->content };
		else if (part && !only_additions && (fate->is_replaced || !fate->is_present))
			changes[count++] =
				(struct part_change){ part, NULL,
						      fate->is_present ? &fate->content : NULL };
	}
	if (!merger->err && (count || !only_additions))
		merger->err = store_repack(store, changes, count, out, merger->why);
	free(changes);
}

void packing_begin(struct packing *packing, struct merger *merger, struct buffer *grown)
{
	const struct tree *trees[VERSION_COUNT] = { merger->base, merger->ours, merger->theirs };

	packing->merger = merger;
	for (enum version version = 0; version < VERSION_COUNT; version++) {
		if (!trees[version])
			continue;
		packing->stores[version] = trees[version]->project->store;
		packing->roots[version] = trees[version]->project->root->part;
		enter_parts(packing, version, store_parts(packing->stores[version]), false);
		enter_parts(packing, version, store_bookkeeping(packing->stores[version]), true);
	}
	/* A lone document has no opinion on the parts around it. */
	if (!store_is_container(packing->stores[IN_THEIRS]))
		return;
	list_each (struct fate, fate, &packing->fates)
		if (!fate->is_bookkeeping && !is_root(packing, fate) &&
		    !(is_document(fate->parts[IN_OURS]) && is_document(fate->parts[IN_THEIRS])))
			packing_choose_whole(packing, fate);
	if (store_is_container(packing->stores[IN_OURS]))
		repack(packing, packing->stores[IN_OURS], true, grown);
}

/*
 * A grown container has our parts and then the new ones, in order. Their paths do not tell which
 * is which, since a file is given a number while a folder has its name.
 */
static void hold_parts(struct packing *packing, const struct list *ours, const struct list *held,
		       bool is_bookkeeping)
{
	SCOPED(list) fates = { 0 };

	list_each (const struct part, part, ours)
		list_add(&fates, map_get(&packing->by_path, part->path));
	list_each (const struct fate, fate, &packing->fates)
		if (fate->is_present && !fate->parts[IN_OURS] &&
		    fate->is_bookkeeping == is_bookkeeping)
			list_add(&fates, fate);
	for (size_t i = 0; i < fates.count && i < held->count; i++) {
		struct fate *fate = fates.items[i];

		fate->held = held->items[i];
		map_put_pointer(&packing->by_held, fate->held, fate);
	}
}

void packing_hold(struct packing *packing)
{
	const struct store *ours = packing->stores[IN_OURS];
	const struct store *held = packing->merger->ours->project->store;

	hold_parts(packing, store_parts(ours), store_parts(held), false);
	hold_parts(packing, store_bookkeeping(ours), store_bookkeeping(held), true);
}

static void take_documents(struct packing *packing)
{
	list_each (const struct document, document, &packing->merger->ours->project->documents) {
		struct fate *fate = map_get_pointer(&packing->by_held, document->part);
		SCOPED(buffer) before = { 0 };
		struct rope written = { 0 };

		if (!fate || !fate->is_present || (fate->is_replaced && fate->parts[IN_OURS]) ||
		    !merger_write(packing->merger, document, false, &written))
			continue;
		packing_read(packing, fate, IN_OURS, &before);
		rope_release(&fate->content);
		fate->content = written;
		fate->is_replaced = rope_hash(&fate->content) !=
				    hash_bytes(buffer_string(&before), before.size);
	}
}

/* The paths that the result has and their side has not, but for that of `except`. */
static void claim_our_paths(const struct packing *packing, const struct fate *except,
			    struct claims *claims)
{
	list_each (const struct fate, fate, &packing->fates)
		if (fate != except && fate->is_present && !fate->parts[IN_THEIRS] &&
		    !fate->is_bookkeeping)
			claims_add(claims, fate->path);
}

/* Returns whether any of their new parts is barred that was not before. */
static bool bar_clashing_parts(struct packing *packing)
{
	struct arena *arena = &packing->merger->merge->arena;
	size_t before = packing->barred->count;
	SCOPED(claims) claims = { 0 };

	claim_our_paths(packing, NULL, &claims);
	list_each (const struct fate, fate, &packing->fates) {
		bool is_new = fate->is_present && !fate->parts[IN_OURS];
		const char *rival = is_new ? claims_rival(&claims, fate->path) : NULL;

		if (rival)
			map_put(packing->barred, arena_string(arena, fate->path),
				arena_string(arena, rival));
	}
	return packing->barred->count > before;
}

/* The root is the same document under any name, and some tools name it after the container. */
static void follow_root(struct packing *packing)
{
	const struct part *const *roots = packing->roots;
	struct fate *ours = map_get(&packing->by_path, roots[IN_OURS]->path);
	struct fate *theirs = map_get(&packing->by_path, roots[IN_THEIRS]->path);
	SCOPED(claims) claims = { 0 };

	if (ours == theirs || !roots[IN_BASE] || !store_is_container(packing->stores[IN_BASE]) ||
	    theirs->parts[IN_BASE])
		return;
	if (!ours->parts[IN_BASE]) {
		report(packing, theirs, "the root document is renamed on both sides");
		return;
	}
	claim_our_paths(packing, ours, &claims);

	const char *rival = claims_rival(&claims, theirs->path);

	if (rival) {
		report_rival(packing, theirs, rival);
		return;
	}
	ours->is_present = false;
	theirs->is_present = true;
	merger_write(packing->merger, packing->merger->ours->project->root, true, &theirs->content);
}

/* `user` leads to `part`; `is_ours` says that it does not do so on their side. */
static void keep_if_used(struct packing *packing, const struct xml_node *user,
			 const struct part *part, bool is_ours)
{
	if (document_of(user)->part->container)
		return;
	while (part && part->container)
		part = part->container;

	struct fate *fate = part ? map_get_pointer(&packing->by_held, part) : NULL;
	const struct fate *home = map_get_pointer(&packing->by_held, document_of(user)->part);

	if (!fate || fate->is_present || !is_ours || !home->is_present)
		return;

	SCOPED_STRING reason =
		xasprintf("removed by %s, but used by %s", merger_side_name(packing->merger, false),
			  merger_side_name(packing->merger, true));

	fate->is_present = true;
	report(packing, fate, reason);
}

/* A part that their side has removed stays if our side has begun to refer to it. */
static void keep_used_parts(struct packing *packing)
{
	struct merger *merger = packing->merger;
	struct project *project = merger->ours->project;
	SCOPED(list) attributes = { 0 };

	index_uri_attributes(project, &attributes);
	list_each (const struct xml_node, attribute, &attributes) {
		const char *uri = text_or(caex_value(attribute), "");

		keep_if_used(packing, attribute,
			     store_resolve(project->store, document_of(attribute)->part, uri),
			     !text_equal(uri, caex_value(merger_source(merger, attribute))));
	}
	list_each (const struct document, document, &project->documents)
		caex_each (alias, document->xml->root, CAEX_EXTERNAL_REFERENCE)
			keep_if_used(packing, alias, part_referenced(alias),
				     !text_equal(xml_attr(alias, "Path"),
						 xml_attr(merger_source(merger, alias), "Path")));
	list_each (const struct binding, binding, &merger->bindings) {
		const struct reference *reference = &binding->ours;

		if (reference->from != reference->to && xml_document(reference->node))
			keep_if_used(packing, reference->node, reference->to->part,
				     !merger_source(merger, reference->node));
	}
}

void packing_finish(struct packing *packing, struct buffer *out)
{
	bool has_their_parts = store_is_container(packing->stores[IN_THEIRS]);

	list_each (struct fate, fate, &packing->fates)
		fate->is_replaced &= fate->parts[IN_OURS] != NULL;
	keep_used_parts(packing);
	take_documents(packing);
	if (has_their_parts)
		follow_root(packing);
	if (bar_clashing_parts(packing))
		return;
	list_each (struct fate, fate, &packing->fates)
		if (fate->is_bookkeeping && has_their_parts)
			bookkeeping_merge(packing, fate);
	repack(packing, packing->merger->ours->project->store, false, out);
}

void packing_release(struct packing *packing)
{
	list_each (struct fate, fate, &packing->fates)
		rope_release(&fate->content);
	list_release(&packing->fates);
	map_release(&packing->by_path);
	map_release(&packing->by_held);
}
