/* Knowing a moved part by the references that have followed it, even if it has been edited. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/file_reference.h"
#include "moves.h"

struct trails {
	struct file_references old, new;
	struct map files; /* by part, of both versions */
	struct map leads; /* for a file of either version, where its references lead in the other */
	struct map unclear; /* the files whose references lead to several */
};

static void trails_release(struct trails *trails)
{
	file_references_release(&trails->old);
	file_references_release(&trails->new);
	map_release(&trails->files);
	map_release(&trails->leads);
	map_release(&trails->unclear);
}

static void enter_version(struct trails *trails, const struct list *files,
			  struct file_references *references)
{
	const struct file *first = files->items[0];

	list_each (const struct file, file, files)
		map_put_pointer(&trails->files, file->part, file);
	list_each (struct document, document, &first->tree->project->documents)
		file_references_find(references, document);
}

/* A reference is known by its alias, or by the names that lead to it from the nearest ID. */
static uint64_t referrer_key(void *context, const void *item)
{
	const struct file_reference *reference = item;
	const struct document *from = reference->from;
	uint64_t key = hash_string(text_or(xml_attr(reference->node, "Alias"), ""));

	(void)context;
	for (const struct xml_node *node = reference->node; node->parent; node = node->parent) {
		if (caex_id(node))
			return hash_mix(key, id_hash(caex_id(node)));
		key = hash_mix(key, hash_string(node_name(node)));
	}
	return from == from->project->root ? key : hash_mix(key, hash_string(from->part->path));
}

static void note_lead(struct trails *trails, const struct file *from, const struct file *to)
{
	const struct file *known = map_get_pointer(&trails->leads, from);

	if (known && known != to)
		map_add_pointer(&trails->unclear, from);
	map_put_pointer(&trails->leads, from, to);
}

static const struct file *file_behind(const struct trails *trails,
				      const struct file_reference *reference)
{
	return reference->target ? map_get_pointer(&trails->files, reference->target) : NULL;
}

static void note_trail(void *context, const struct sides *group)
{
	const struct file *old = file_behind(context, group->old.items[0]);
	const struct file *new = file_behind(context, group->new.items[0]);

	if (sides_are_single(group) && old && new) {
		note_lead(context, old, new);
		note_lead(context, new, old);
	}
}

/* Hash each line, and each XML tag, since a document may be on one line. */
static void collect_pieces(const struct buffer *bytes, struct map *pieces)
{
	for (size_t start = 0, at = 0; at < bytes->size; at++) {
		if (at == start && text_is_space(bytes->data[at])) {
			start++;
		} else if (bytes->data[at] == '\n' || bytes->data[at] == '>' ||
			   at + 1 == bytes->size) {
			map_put_number(pieces, hash_bytes(bytes->data + start, at + 1 - start),
				       bytes);
			start = at + 1;
		}
	}
}

/* Whether more than half of the pieces of each are in the other. */
static bool are_mostly_equal(const struct buffer *old, const struct buffer *new)
{
	SCOPED(map) first = { 0 };
	SCOPED(map) second = { 0 };

	collect_pieces(old, &first);
	collect_pieces(new, &second);

	size_t old_count = first.count, new_count = second.count;

	collect_pieces(new, &first);

	size_t common = old_count + new_count - first.count;

	return 2 * common > old_count && 2 * common > new_count;
}

/* References also change when a part is replaced by another, so they are not enough. */
static int confirm(const struct file *old, const struct file *new, bool *is_same, struct diag *why)
{
	SCOPED(buffer) before = { 0 };
	SCOPED(buffer) after = { 0 };

	*is_same = text_equal(text_after_last(old->path, '/'), text_after_last(new->path, '/'));
	if (*is_same)
		return 0;
	if (store_read(old->tree->project->store, old->part, &before, why) ||
	    store_read(new->tree->project->store, new->part, &after, why))
		return -why->code;
	*is_same = are_mostly_equal(&before, &after);
	return 0;
}

static bool is_open(const struct file *old, const struct map *guessed)
{
	return !old->partner || map_get_pointer(guessed, old);
}

int files_follow_references(const struct sides *files, struct map *guessed, struct diag *why)
{
	SCOPED(trails) trails = { 0 };

	if (!files->old.count || !files->new.count)
		return 0;
	enter_version(&trails, &files->old, &trails.old);
	enter_version(&trails, &files->new, &trails.new);
	sides_group(&(struct sides){ trails.old.all, trails.new.all }, referrer_key, note_trail,
		    &trails);
	list_each (struct file, old, &files->old) {
		struct file *new = map_get_pointer(&trails.leads, old);
		bool is_same;

		if (!new || !is_open(old, guessed) || map_get_pointer(&trails.unclear, old) ||
		    map_get_pointer(&trails.unclear, new) ||
		    ((old->partner || new->partner) && old->partner != new))
			continue;
		if (confirm(old, new, &is_same, why))
			return -why->code;
		if (is_same) {
			old->partner = new;
			new->partner = old;
			map_remove_number(guessed, (uintptr_t)old);
		}
	}
	return 0;
}
