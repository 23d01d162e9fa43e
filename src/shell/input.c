#include "amlfs/shell/input.h"

#include <unistd.h>

#include "amlfs/base/limits.h"
#include "amlfs/caex/replay.h"
#include "amlfs/shell/revision.h"
#include "amlfs/store/lock.h"

/* Replay it on a second reading of the project, as the next mount would. */
static int try_replay(const struct store *store, const struct journal *journal,
		      enum journal_ending *ending, struct diag *why)
{
	SCOPED(journal_contents) contents = { 0 };
	struct project *project;
	size_t edits;

	if (journal_read(journal, &contents, why) ||
	    project_open(store_path(store), &(struct store_options){ .same_as = store }, &project,
			 why))
		return -why->code;

	int err = replay(project, &contents, &edits, why);

	*ending = contents.ending;
	project_free(project);
	return err;
}

/* Takes the journal, and returns whether its edits are on their way into the project. */
static bool warn_of(const struct store *store, struct journal *journal)
{
	const char *path = journal_path(journal);
	bool is_due = journal_exists(journal);
	enum journal_ending ending = JOURNAL_WHOLE;
	struct lock_holder holder;
	struct diag why;

	if (is_due && lock_is_held(store_path(store), &holder) && holder.pid != getpid()) {
		diag_print(
			"warning: a mount has edits in the journal '%s' that are not saved yet; 'amlfs sync' saves them",
			path);
	} else if (is_due && try_replay(store, journal, &ending, &why)) {
		diag_print(
			"warning: the journal '%s' is not shown here, and a mount will not apply it: %s",
			path, why.text);
		is_due = false;
	} else if (is_due) {
		diag_print(
			"warning: the journal '%s' is waiting with edits that are not shown here; %s replays it%s",
			path,
			store_read_only_reason(store) ? "only a mount that can write the project"
						      : "the next mount",
			ending == JOURNAL_DAMAGED ? " as far as it is not damaged" : "");
	}
	journal_free(journal);
	return is_due;
}

void input_warn_of_journal(const struct store *store)
{
	if (store_home(store) >= 0 && !warn_of(store, journal_new_spare(store, NULL)))
		warn_of(store, journal_new(store));
}

static _Atomic bool has_warned_of_limit;

static void warn_of_limit(const struct project *project)
{
	/* The built-in libraries are loaded too, and do not count. */
	const size_t room = LIMIT_DOCUMENTS + 1;

	if (project->loaded.count <= room)
		return;

	const struct document *first = project->loaded.items[room];

	diag_print(
		"warning: the project has more than %d documents, so '%s' and all later ones are not read",
		LIMIT_DOCUMENTS, first->part->label);
	has_warned_of_limit = true;
}

int input_try_open(const char *path, const struct store_options *options, struct tree **tree,
		   struct diag *why)
{
	struct store_options wanted = options ? *options : (struct store_options){ 0 };

	*tree = NULL;
	if (is_revision_operand(path) && revision_open(path, &wanted.overlay, why))
		return -why->code;

	int err = tree_open(path, &wanted, tree, why);

	overlay_drop(wanted.overlay);
	return err;
}

struct tree *input_open(const char *path, const struct store_options *options)
{
	struct tree *tree;
	struct diag why;

	if (input_try_open(path, options, &tree, &why)) {
		diag_print("%s", why.text);
		return NULL;
	}
	if (!options || !options->standalone)
		input_warn_of_journal(tree->project->store);
	warn_of_limit(tree->project);
	return tree;
}

void input_close(struct tree *tree)
{
	if (tree && !has_warned_of_limit)
		warn_of_limit(tree->project);
	tree_free(tree);
}
