/* The merge of a logic document as a whole, and its conflicts in the words of the tree. */
#include "logic.h"

#include <strings.h>

#include "amlfs/formats/read.h"
#include "amlfs/tree/name.h"
#include "amlfs/xml/encoding.h"
#include "amlfs/xml/write.h"

enum {
	SHOWN_LIMIT = 200 /* bytes of an element in a conflict */
};

static void enter_paths(struct arena *arena, struct edition *edition,
			const struct logic_item *folder, const char *path)
{
	SCOPED(map) ranks = { 0 };

	list_each (const struct logic_item, item, &folder->children) {
		unsigned *rank = map_get(&ranks, item->name);
		SCOPED(buffer) name = { 0 };

		if (!rank) {
			rank = arena_alloc(arena, sizeof(*rank));
			map_put(&ranks, item->name, rank);
		}
		name_add_stem(&name, item->name, ++*rank, 0);

		const char *own = arena_printf(arena, "%s%s%s", path, *path ? "/" : "", name.data);

		if (item->node && !map_get_pointer(&edition->paths, item->node))
			map_put_pointer(&edition->paths, item->node, own);
		enter_paths(arena, edition, item, own);
	}
}

static void edition_release(struct edition *edition)
{
	if (edition->model)
		logic_free(edition->model);
	if (edition->xml)
		xml_doc_free(edition->xml);
	map_release(&edition->paths);
	map_release(&edition->faults);
	list_release(&edition->fault_order);
	*edition = (struct edition){ 0 };
}

static bool edition_open(struct logic_merger *merger, struct edition *edition,
			 const struct buffer *bytes)
{
	SCOPED(buffer) copy = { 0 };
	struct diag why;

	edition_release(edition);
	buffer_assign(&copy, bytes);
	if (xml_parse(&copy, "", &edition->xml, &why))
		return false;
	edition->model = logic_read(edition->xml);
	if (!edition->model)
		return false;
	edition->text = xml_doc_source(edition->xml, &edition->size);
	logic_hash(&merger->arena, edition);
	enter_paths(&merger->arena, edition, logic_top(edition->model), merger->place);
	if (!map_get_pointer(&edition->paths, edition->xml->root))
		map_put_pointer(&edition->paths, edition->xml->root,
				*merger->place ? merger->place : ".");
	return true;
}

/* Append `text` as a file in the encoding of `edition`. */
static void edition_encode(const struct edition *edition, const struct buffer *text,
			   struct buffer *out)
{
	if (edition->xml->encoding)
		encoding_encode(edition->xml->encoding, text->data, text->size, out);
	else
		buffer_add(out, text->data, text->size);
}

const char *edition_path(const struct edition *edition, const struct xml_node *node)
{
	while (!map_get_pointer(&edition->paths, node))
		node = node->parent;
	return map_get_pointer(&edition->paths, node);
}

static const char *record_key(const char *name)
{
	static const char *const keys[][2] = {
		{ "initialValue", "initial" },
		{ "InitialValue", "initial" },
		{ "type", "type" },
		{ "Type", "type" },
		{ "condition", "condition" },
		{ "Condition", "condition" },
		{ "startTime", "start" },
		{ "endTime", "end" },
		{ "documentation", "description" },
		{ "Documentation", "description" },
	};

	for (size_t i = 0; i < COUNT_OF(keys); i++)
		if (text_equal(name, keys[i][0]))
			return keys[i][1];
	return NULL;
}

/* The key of the record that shows it, or else the name that it has in the XML. */
static const char *key_of(const struct edition *edition, const struct xml_node *node,
			  const char *attr)
{
	const char *key = record_key(attr);
	const struct xml_node *at = node;

	for (; !map_get_pointer(&edition->paths, at); at = at->parent)
		key = text_or(record_key(at->name->local), key);
	if (key || attr)
		return text_or(key, attr);
	return at == node || text_ends_with(edition_path(edition, at), ".st") ? NULL
									      : node->name->local;
}

static const char *show_element(struct arena *arena, const struct xml_node *node)
{
	SCOPED(buffer) line = { 0 };

	if (!node)
		return NULL;
	xml_write_line(&line, node, node->name->uri);
	return arena_printf(arena, "%.*s%s", (int)utf8_prefix(line.data, SHOWN_LIMIT), line.data,
			    line.size > SHOWN_LIMIT ? "..." : "");
}

void logic_conflict(struct logic_merger *merger, const struct trio *trio, const char *attr,
		    const char *reason, const char *const *values)
{
	enum version version = trio->in[merger->winner] ? merger->winner : merger->loser;
	const struct edition *edition = &merger->editions[version];
	struct conflict *conflict = arena_alloc(&merger->arena, sizeof(*conflict));
	struct shown_value *shown[] = { &conflict->base, &conflict->sides[MERGE_OURS],
					&conflict->sides[MERGE_THEIRS] };

	conflict->path = edition_path(edition, trio->in[version]);
	conflict->key = key_of(edition, trio->in[version], attr);
	conflict->reason = reason;
	for (version = 0; version < VERSION_COUNT; version++)
		shown[version]->text =
			values ? values[version] : show_element(&merger->arena, trio->in[version]);
	list_add(&merger->conflicts, conflict);
}

static bool open_versions(struct logic_merger *merger, const struct buffer *bytes)
{
	struct edition *editions = merger->editions;

	if (!edition_open(merger, &editions[IN_OURS], &bytes[IN_OURS]) ||
	    editions[IN_OURS].xml->lossy ||
	    !edition_open(merger, &editions[IN_THEIRS], &bytes[IN_THEIRS]) ||
	    (bytes[IN_BASE].size && !edition_open(merger, &editions[IN_BASE], &bytes[IN_BASE])))
		return false;

	const struct xml_name *name = editions[IN_OURS].xml->root->name;

	for (enum version version = 0; version < VERSION_COUNT; version++)
		if (editions[version].xml &&
		    (!xml_is(editions[version].xml->root, name->local) ||
		     !text_equal(editions[version].xml->root->name->uri, name->uri)))
			return false;
	return true;
}

/* A new number makes the elements that are connected to it differ from ours, so this repeats. */
static bool tell_numbers_apart(struct logic_merger *merger, size_t *count)
{
	struct edition *theirs = &merger->editions[IN_THEIRS];

	for (;;) {
		SCOPED(buffer) text = { 0 };
		SCOPED(buffer) bytes = { 0 };
		size_t changed = logic_renumber(merger, &text);

		if (!changed)
			return true;
		*count += changed;
		edition_encode(theirs, &text, &bytes);
		if (!edition_open(merger, theirs, &bytes))
			return false;
	}
}

static void write_document(struct logic_merger *merger, struct buffer *out)
{
	const struct edition *ours = &merger->editions[IN_OURS];
	struct trio roots = { 0 };

	for (enum version version = 0; version < VERSION_COUNT; version++)
		if (merger->editions[version].xml)
			roots.in[version] = merger->editions[version].xml->root;
	merger->conflicts.count = merger->takings.count = 0;
	buffer_resize(&merger->out, 0);
	logic_copy(merger, IN_OURS, 0, ours->xml->root->start, &merger->out);
	logic_write_element(merger, &roots);
	logic_copy(merger, IN_OURS, ours->xml->root->end, ours->size, &merger->out);
	buffer_resize(out, 0);
	edition_encode(ours, &merger->out, out);
}

/* Veto the takings that touch `node`, or only those of what had `name`. Says if there are any. */
static bool veto_in(struct logic_merger *merger, const struct xml_node *node, const char *name)
{
	bool is_found = false;

	list_each (const struct taking, taking, &merger->takings) {
		if (!node || taking->start >= node->end || taking->end <= node->start ||
		    (name && strcasecmp(name, text_or(taking->name, "")) != 0))
			continue;
		map_add_pointer(&merger->vetoes, taking->key);
		is_found = true;
	}
	return is_found;
}

/* Veto the taking that has brought in the whole of `node`, if there is one. */
static bool veto_addition(struct logic_merger *merger, const struct xml_node *node)
{
	list_each (const struct taking, taking, &merger->takings) {
		if (node && taking->start <= node->start && taking->end >= node->end) {
			map_add_pointer(&merger->vetoes, taking->key);
			return true;
		}
	}
	return false;
}

/* Look ever further from the fault for the changes that have caused it. */
static void veto_cause(struct logic_merger *merger, const struct logic_fault *fault)
{
	const struct xml_node *node;

	for (node = fault->node; node && fault->missing; node = node->parent)
		if (veto_in(merger, node, fault->missing))
			return;
	if (veto_addition(merger, fault->node) || veto_in(merger, fault->rival, NULL))
		return;
	for (node = fault->node; node && !veto_in(merger, node, NULL);)
		node = node->parent;
}

/* Returns whether the result has a fault that neither side has, and lists each as a conflict. */
static bool judge(struct logic_merger *merger, struct edition *result, struct list *conflicts)
{
	size_t before = conflicts->count;

	logic_find_faults(merger, result);
	list_each (const struct logic_fault, fault, &result->fault_order) {
		if (map_get(&merger->editions[IN_OURS].faults, fault->key) ||
		    map_get(&merger->editions[IN_THEIRS].faults, fault->key))
			continue;

		struct conflict *conflict = arena_alloc(&merger->arena, sizeof(*conflict));

		conflict->path = fault->path;
		conflict->has_no_values = true;
		conflict->reason =
			arena_printf(&merger->arena, "the result would have %s", fault->reason);
		list_add(conflicts, conflict);
		veto_cause(merger, fault);
	}
	return conflicts->count > before;
}

static bool settle(struct logic_merger *merger, struct list *faults, struct buffer *out)
{
	for (enum version version = 0; version < VERSION_COUNT; version++)
		if (merger->editions[version].xml)
			logic_note_declared(merger, &merger->editions[version]);
	for (enum version side = IN_OURS; side < VERSION_COUNT; side++)
		logic_find_faults(merger, &merger->editions[side]);
	for (;;) {
		SCOPED(edition) result = { 0 };
		size_t before = merger->vetoes.count;

		write_document(merger, out);
		if (!edition_open(merger, &result, out))
			return false;
		if (!judge(merger, &result, faults))
			return true;
		if (merger->vetoes.count == before)
			return false;
	}
}

static void hand_over(struct merge *merge, const struct list *conflicts)
{
	list_each (const struct conflict, conflict, conflicts) {
		struct conflict *kept = arena_alloc(&merge->arena, sizeof(*kept));
		const char **texts[] = { &kept->path,	       &kept->key,
					 &kept->reason,	       &kept->base.text,
					 &kept->sides[0].text, &kept->sides[1].text };

		*kept = *conflict;
		for (size_t i = 0; i < COUNT_OF(texts); i++)
			if (*texts[i])
				*texts[i] = arena_string(&merge->arena, *texts[i]);
		list_add(&merge->conflicts, kept);
	}
}

/* Whether their text before or after the root element has a comment that only they have. */
static bool has_outer_comment(const struct logic_merger *merger)
{
	const struct edition *theirs = &merger->editions[IN_THEIRS];
	const struct xml_node *root = theirs->xml->root;

	for (const char *at = theirs->text; (at = strstr(at, "<!--")); at++) {
		const char *end = strstr(at, "-->");
		size_t offset = (size_t)(at - theirs->text);

		if (!end || (offset > root->start && offset < root->end))
			continue;

		SCOPED_STRING comment = xasprintf("%.*s", (int)(end - at), at);

		if (!strstr(merger->out.data, comment) &&
		    !strstr(text_or(merger->editions[IN_BASE].text, ""), comment))
			return true;
	}
	return false;
}

static void add_note(struct merge *merge, const char *place, const char *text)
{
	list_add(&merge->notes,
		 arena_printf(&merge->arena, "%s%s%s", place, *place ? ": " : "", text));
}

static void logic_merger_release(struct logic_merger *merger)
{
	for (enum version version = 0; version < VERSION_COUNT; version++)
		edition_release(&merger->editions[version]);
	buffer_release(&merger->out);
	list_release(&merger->conflicts);
	list_release(&merger->takings);
	map_release(&merger->vetoes);
	map_release(&merger->declared);
	arena_release(&merger->arena);
}

bool logic_merge(struct merge *merge, const struct buffer *bytes, const char *place,
		 enum merge_side winner, struct buffer *out)
{
	SCOPED(logic_merger) merger = { .winner = winner == MERGE_OURS ? IN_OURS : IN_THEIRS,
					.loser = winner == MERGE_OURS ? IN_THEIRS : IN_OURS,
					.place = place };
	SCOPED(list) faults = { 0 };
	SCOPED(buffer) result = { 0 };
	size_t renumbered = 0;

	if (!open_versions(&merger, bytes) || !tell_numbers_apart(&merger, &renumbered) ||
	    !settle(&merger, &faults, &result))
		return false;
	hand_over(merge, &merger.conflicts);
	hand_over(merge, &faults);
	if (renumbered)
		add_note(
			merge, place,
			"new elements of theirs have other numbers now, because ours has taken the same");
	if (has_outer_comment(&merger))
		add_note(merge, place,
			 "a comment of theirs outside the root element is not carried over");
	buffer_assign(out, &result);
	return true;
}
