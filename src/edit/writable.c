/* Which entries can be changed. */
#include "amlfs/edit/editor.h"
#include "amlfs/edit/part.h"
#include "amlfs/tree/provider.h"

bool entry_is_in_container(const struct tree *tree, const struct entry *entry)
{
	return tree->files && store_is_container(tree->project->store) &&
	       entry_contains(tree->files, entry) &&
	       (entry->type == ENTRY_PART || entry == tree->files ||
		entry->provider == &plain_folder);
}

const char *entry_read_only_reason(struct tree *tree, const struct entry *entry)
{
	const struct entry *holder = entry->type == ENTRY_META ? entry->parent : entry;

	if (entry_is_in_container(tree, entry))
		return entry->type == ENTRY_PART && part_is_document(tree, entry->data)
			       ? "a document is edited through its own entries, not as bytes"
			       : NULL;
	if (holder->node)
		return document_read_only_reason(document_of(holder->node));
	if (entry->provider && entry->provider->write)
		return NULL;
	if (entry->provider && entry->provider->read_only_reason)
		return entry->provider->read_only_reason;
	if (tree->files && entry_contains(tree->files, entry))
		return "only a container's files change through @files; these lie in the project's folder";
	return "it is derived from another file";
}

int editor_check_writable(const struct editor *editor, const struct entry *entry, struct diag *why)
{
	const char *reason = entry_read_only_reason(editor->tree, entry);

	return reason ? refuse(why, EROFS, "read-only", "cannot be changed: %s", reason) : 0;
}
