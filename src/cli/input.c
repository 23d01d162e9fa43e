#include "input.h"

#include "amlfs/store/journal.h"
#include "amlfs/store/lock.h"

static void warn_of_journal(const struct store *store)
{
	struct journal *journal = journal_new(store);
	struct lock_holder holder;

	if (journal_exists(journal) && lock_is_held(store_path(store), &holder))
		diag_print(
			"warning: a mount has edits in the journal '%s' that are not saved yet; 'amlfs sync' saves them",
			journal_path(journal));
	else if (journal_exists(journal))
		diag_print(
			"warning: the journal '%s' is waiting with edits that are not shown here; the next mount replays it",
			journal_path(journal));
	journal_free(journal);
}

struct tree *input_open(const char *path, const struct store_options *options)
{
	struct tree *tree;
	struct diag why;

	if (tree_open(path, options, &tree, &why))
		diag_print("%s", why.text);
	else if (!options || !options->standalone)
		warn_of_journal(tree->project->store);
	return tree;
}
