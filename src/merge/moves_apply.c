/* Moving the parts of one version to the paths that the merge has chosen. */
#include "amlfs/caex/file_reference.h"
#include "amlfs/formats/target.h"
#include "moves.h"

/* List the parts that must move, and put the new path of each into `targets`. */
static void list_due_parts(const struct moves *moves, enum version version, struct list *parts,
			   struct map *targets)
{
	list_each (const struct move, move, &moves->all) {
		if (!move_is_due(move, version))
			continue;

		const struct part *part =
			store_part_at(moves->trees[version]->project->store, move->paths[version]);

		list_add(parts, part);
		map_put_pointer(targets, part, move->target);
	}
}

static int check_can_follow(const struct file_reference *reference, const struct map *targets,
			    struct diag *why)
{
	const char *to = file_reference_new_target(reference, targets);
	const char *obstacle = document_read_only_reason(reference->from);

	if (to && obstacle)
		return diag_fail(why, EROFS, "%s: cannot follow a part to '%s': %s",
				 reference->from->part->label, to, obstacle);
	return 0;
}

static int respell_all(struct tree *tree, const struct map *targets, struct diag *why)
{
	SCOPED(file_references) references = { 0 };

	list_each (struct document, document, &tree->project->documents)
		file_references_find(&references, document);
	list_each (struct part, part, store_parts(tree->project->store))
		if (logic_shelf_model(&tree->shelf, part))
			file_references_find(&references, part->user);
	list_each (const struct file_reference, reference, &references.all)
		if (check_can_follow(reference, targets, why))
			return -why->code;
	file_references_follow(&references, targets);
	return 0;
}

static int write_container(struct project *project, struct buffer *out, struct diag *why)
{
	struct snapshot snapshot = project_snapshot(project);
	struct part_change *changes = xcalloc(snapshot.count, sizeof(*changes));

	for (size_t i = 0; i < snapshot.count; i++)
		changes[i] = (struct part_change){ .part = snapshot.contents[i].part,
						   .content = &snapshot.contents[i].content };

	int err = store_repack(project->store, changes, snapshot.count, out, why);

	free(changes);
	snapshot_finish(&snapshot, false);
	return err;
}

static int write_moved(struct project *project, const struct list *parts, const struct map *targets,
		       struct buffer *out, struct diag *why)
{
	/* Remove them all first, because one may move to the old path of another. */
	list_each (struct part, part, parts)
		store_place(project->store, part, NULL);
	list_each (struct part, part, parts)
		store_place(project->store, part, map_get_pointer(targets, part));

	int err = write_container(project, out, why);

	store_layout_suspend(project->store, 0);
	store_layout_forget(project->store, 0);
	return err;
}

int moves_apply(const struct moves *moves, enum version version, struct buffer *out,
		struct diag *why)
{
	struct tree *tree = moves->trees[version];
	SCOPED(list) parts = { 0 };
	SCOPED(map) targets = { 0 };

	list_due_parts(moves, version, &parts, &targets);
	if (!parts.count)
		return 0;

	int err = respell_all(tree, &targets, why);

	if (!err)
		err = write_moved(tree->project, &parts, &targets, out, why);
	xml_log_rollback(&tree->project->log, 0);
	return err;
}
