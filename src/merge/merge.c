/* A merge as a whole: which passes it takes, and when only whole files can be chosen. */
#include <sys/mman.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/progress.h"
#include "amlfs/logic_merge/logic_merge.h"
#include "moves.h"

/* A project that was opened from bytes. */
struct scratch {
	struct tree *tree;
};

static int scratch_open(struct scratch *scratch, const struct buffer *bytes, struct diag *why)
{
	static const struct store_options alone = { .standalone = true };
	int fd = memfd_create("merge", MFD_CLOEXEC);

	if (fd < 0)
		return diag_errno(why, "cannot make a file in memory");

	SCOPED_STRING path = xasprintf("/proc/self/fd/%d", fd);
	int err = file_write_all(fd, bytes->data, bytes->size);

	if (err)
		diag_fail(why, -err, "cannot make a file in memory: %s", strerror(-err));
	else if (tree_open(path, &alone, &scratch->tree, why))
		err = diag_prefix(why, "the merged project would not be readable: ");
	close(fd);
	return err;
}

static void scratch_release(struct scratch *scratch)
{
	tree_free(scratch->tree);
}

/* The file that was given. */
static int read_whole(const struct tree *tree, struct buffer *out, struct diag *why)
{
	const struct project *project = tree->project;

	if (store_is_container(project->store))
		return store_repack(project->store, NULL, 0, out, why);
	return store_read(project->store, project->root->part, out, why);
}

static const char *obstacle_in(const struct document *ours, const struct document *theirs)
{
	if (!ours->version || !theirs->version)
		return "these versions of a logic document can only be merged whole";
	if (ours->version != theirs->version ||
	    !text_equal(ours->xml->root->name->uri, theirs->xml->root->name->uri))
		return "the two are in different versions of CAEX";
	return ours->xml->lossy ? "the encoding of a document cannot be written back byte for byte"
				: NULL;
}

static bool root_is_other_part(const struct project *project, const struct project *other)
{
	if (store_is_container(project->store))
		list_each (const struct part, part, store_parts(other->store))
			if (part != other->root->part &&
			    text_equal(part->path, project->root->part->path))
				return true;
	return false;
}

/* Why the versions cannot be merged object by object, or NULL. */
static const char *obstacle(const struct tree *base, const struct tree *ours,
			    const struct tree *theirs)
{
	const struct tree *trees[] = { base ? base : ours, ours, theirs };
	const char *reason = obstacle_in(ours->project->root, theirs->project->root);

	if (!reason && !trees[0]->project->root->version)
		reason = "the base is not a CAEX document";
	list_each (const struct document, document, &theirs->project->documents) {
		const struct document *host = document_counterpart(ours->project, document);

		if (host && !reason)
			reason = obstacle_in(host, document);
	}
	for (size_t i = 0; i < COUNT_OF(trees); i++)
		for (size_t j = 0; j < COUNT_OF(trees) && !reason; j++)
			if (root_is_other_part(trees[i]->project, trees[j]->project))
				reason = "the containers have different root documents";
	return reason;
}

/* Take the file that has changed. If both have, only logic documents can still be merged. */
static int merge_files(struct merge *merge, const struct tree *base, const struct tree *ours,
		       const struct tree *theirs, enum merge_side winner, const char *reason,
		       struct diag *why)
{
	SCOPED(buffer) before = { 0 };
	SCOPED(buffer) other = { 0 };

	if ((base && read_whole(base, &before, why)) || read_whole(ours, &merge->result, why) ||
	    read_whole(theirs, &other, why))
		return -why->code;
	if (buffer_equals(&before, &merge->result))
		buffer_assign(&merge->result, &other);
	else if (!buffer_equals(&before, &other) && !buffer_equals(&merge->result, &other) &&
		 !logic_merge(merge, (const struct buffer[]){ before, merge->result, other }, "",
			      winner, &merge->result))
		return diag_fail(why, EINVAL, "both sides have changed, and %s", reason);
	return 0;
}

static void write_result(struct merger *merger, struct packing *packing, struct buffer *out)
{
	const struct project *project = merger->ours->project;
	SCOPED(rope) written = { 0 };

	buffer_resize(out, 0);
	if (store_is_container(project->store)) {
		packing_finish(packing, out);
	} else {
		merger_write(merger, project->root, true, &written);
		rope_flatten(&written, out);
	}
}

static int try_pass(struct merger pass, struct map *barred)
{
	SCOPED(scratch) grown = { 0 };
	SCOPED(merger) merger = pass;
	SCOPED(packing) packing = { .barred = barred };
	SCOPED(buffer) bytes = { 0 };

	merger.merge->conflicts.count = merger.merge->notes.count = 0;
	packing_begin(&packing, &merger, &bytes);
	if (!merger.err && bytes.size) {
		merger.err = scratch_open(&grown, &bytes, merger.why);
		merger.ours = grown.tree;
	}
	if (merger.err)
		return merger.err;
	packing_hold(&packing);
	merger_plan(&merger);
	if (!merger.err)
		merger_settle(&merger);
	if (merger.err)
		return merger.err;
	merger_report(&merger);
	write_result(&merger, &packing, &merger.merge->result);
	return merger.err;
}

/*
 * One pass, in which `ours` wins. Its bytes, conflicts and notes replace those of `merge`.
 * Which parts stay, and so are in the way of new ones, is known only at its end. A try that had
 * new parts has worked on a grown copy, so the next finds `ours` as it was read.
 */
static int run_pass(struct merger pass)
{
	SCOPED(map) barred = { 0 };
	size_t before;
	int err;

	do {
		before = barred.count;
		err = try_pass(pass, &barred);
	} while (!err && barred.count > before);
	return err;
}

/* Merge with the sides exchanged, and then make ours say what that result says. */
static int let_theirs_win(struct merge *merge, struct tree *base, const struct tree *ours,
			  struct tree *theirs, struct diag *why)
{
	SCOPED(buffer) bytes = { 0 };
	SCOPED(scratch) unchanged = { 0 };
	SCOPED(scratch) host = { 0 };
	SCOPED(scratch) wanted = { 0 };
	SCOPED(merge) last = { 0 };

	if (read_whole(ours, &bytes, why) || scratch_open(&unchanged, &bytes, why) ||
	    scratch_open(&host, &bytes, why) ||
	    run_pass((struct merger){ .merge = merge,
				      .base = base,
				      .ours = theirs,
				      .theirs = unchanged.tree,
				      .our_side = MERGE_THEIRS,
				      .why = why }) ||
	    scratch_open(&wanted, &merge->result, why) ||
	    run_pass((struct merger){ .merge = &last,
				      .base = unchanged.tree,
				      .ours = host.tree,
				      .theirs = wanted.tree,
				      .why = why }))
		return -why->code;
	if (last.conflicts.count) {
		const struct conflict *conflict = last.conflicts.items[0];

		return diag_fail(why, EINVAL, "cannot take theirs: %s: %s", conflict->path,
				 conflict->reason);
	}
	buffer_assign(&merge->result, &last.result);
	return 0;
}

static int merge_objects(struct merge *merge, struct tree *const *trees, enum merge_side winner,
			 struct diag *why)
{
	struct tree *base = trees[IN_BASE], *ours = trees[IN_OURS], *theirs = trees[IN_THEIRS];
	SCOPED(scratch) result = { 0 };

	if (run_pass((struct merger){
		    .merge = merge, .base = base, .ours = ours, .theirs = theirs, .why = why }) ||
	    (winner == MERGE_THEIRS && merge->conflicts.count &&
	     let_theirs_win(merge, base, ours, theirs, why)) ||
	    scratch_open(&result, &merge->result, why))
		return -why->code;
	comments_note(merge, base, ours, theirs, result.tree);
	return 0;
}

/* The versions, each with the parts where the merge will have them. */
struct aligned {
	struct tree *trees[VERSION_COUNT];
	struct scratch copies[VERSION_COUNT];
};

static int aligned_open(struct aligned *aligned, const struct moves *moves, struct diag *why)
{
	for (enum version version = 0; version < VERSION_COUNT; version++) {
		struct scratch *copy = &aligned->copies[version];
		SCOPED(buffer) bytes = { 0 };

		if (moves_apply(moves, version, &bytes, why) ||
		    (bytes.size && scratch_open(copy, &bytes, why)))
			return -why->code;
		aligned->trees[version] = copy->tree ? copy->tree : moves->trees[version];
	}
	return 0;
}

static void aligned_release(struct aligned *aligned)
{
	for (enum version version = 0; version < VERSION_COUNT; version++)
		scratch_release(&aligned->copies[version]);
}

int merge_trees(struct merge *merge, struct tree *base, struct tree *ours, struct tree *theirs,
		enum merge_side winner, struct diag *why)
{
	SHOW_PROGRESS("merging", NULL);
	const char *reason = obstacle(base, ours, theirs);
	SCOPED(moves) moves = { .trees = { base, ours, theirs },
				.winner = winner == MERGE_OURS ? IN_OURS : IN_THEIRS };
	SCOPED(aligned) aligned = { 0 };
	struct tree *const *trees = aligned.trees;

	if (reason)
		return merge_files(merge, base, ours, theirs, winner, reason, why);
	if (moves_plan(&moves, why))
		return -why->code;

	int err = aligned_open(&aligned, &moves, why);

	/* Moves that cannot be followed, as in a signed base, are removals and additions. */
	if (err == -EROFS || (!err && obstacle(trees[IN_BASE], trees[IN_OURS], trees[IN_THEIRS])))
		return merge_objects(merge, moves.trees, winner, why);
	if (err || merge_objects(merge, trees, winner, why))
		return -why->code;
	moves_report(&moves, merge);
	return 0;
}

void merge_release(struct merge *merge)
{
	buffer_release(&merge->result);
	list_release(&merge->conflicts);
	list_release(&merge->notes);
	arena_release(&merge->arena);
	*merge = (struct merge){ 0 };
}
