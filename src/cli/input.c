#include "input.h"

#include "amlfs/store/journal.h"
#include "amlfs/store/lock.h"

/* Takes the journal, and returns whether it is there. */
static bool warn_of(const struct store *store, struct journal *journal)
{
	bool exists = journal_exists(journal);
	struct lock_holder holder;

	if (exists && lock_is_held(store_path(store), &holder))
		diag_print(
			"warning: a mount has edits in the journal '%s' that are not saved yet; 'amlfs sync' saves them",
			journal_path(journal));
	else if (exists)
		diag_print(
			"warning: the journal '%s' is waiting with edits that are not shown here; the next mount replays it",
			journal_path(journal));
	journal_free(journal);
	return exists;
}

void input_warn_of_journal(const struct store *store)
{
	if (!warn_of(store, journal_new_spare(store, NULL)))
		warn_of(store, journal_new(store));
}

struct tree *input_open(const char *path, const struct store_options *options)
{
	struct tree *tree;
	struct diag why;

	if (tree_open(path, options, &tree, &why))
		diag_print("%s", why.text);
	else if (!options || !options->standalone)
		input_warn_of_journal(tree->project->store);
	return tree;
}
