#include "documents.h"

#include "amlfs/base/filepath.h"
#include "amlfs/edit/document.h"
#include "amlfs/edit/part.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/part_path.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/rm_extent.h"
#include "amlfs/state/vanish.h"
#include "amlfs/store/opc.h"
#include "amlfs/tree/parts.h"

bool entry_holds_documents(const struct tree *tree, const struct entry *entry)
{
	while (entry && entry->provider == &plain_folder)
		entry = entry->parent;
	return entry && entry == tree->documents;
}

/* A container that an alias names shows as a folder. */
static bool lies_in_a_file(struct store *store, const char *path)
{
	for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
		SCOPED_STRING above = xstrndup(path, (size_t)(slash - path));

		if (store_part_at(store, above))
			return true;
	}
	return false;
}

int documents_mkdir(struct session *session, struct entry *directory, const char *name,
		    struct diag *why)
{
	SCOPED(buffer) path = { 0 };

	if (parts_path_for(session, directory, name, &path, why))
		return -why->code;
	if (lies_in_a_file(session->tree->project->store, path.data))
		return refuse(why, EROFS, "read-only",
			      "a container that an alias names cannot be changed");
	if (filepath_has_extension(name, ".aml"))
		return editor_add_document(&session->editor, path.data, why);
	if (opc_is_container_name(name) || filepath_has_extension(name, ".xml"))
		return refuse(why, EPERM, "name-kind", "the name of a new document ends in '.aml'");
	if (part_check_path(&session->editor, path.data, true, NULL, why))
		return -why->code;
	parts_keep_document_folder(session->tree, path.data, true);
	return 0;
}

static bool is_document(const struct entry *entry)
{
	return entry->parent && entry->type == ENTRY_OBJECT && entry->node->kind == CAEX_FILE;
}

/* rm -r empties a document before it comes to it, so what the caller has removed still counts. */
static bool held_nothing_below(struct session *session, const struct entry *top)
{
	list_each (const struct removal, removal, &session->caller->removals)
		if (entry_contains(top, removal->directory))
			return false;
	project_each_document (document, session->tree->project) {
		const struct entry *entry = tree_entry_of(session->tree, document->xml->root);

		if (entry && entry_contains(top, entry) && !document_holds_nothing(document))
			return false;
	}
	return true;
}

/* A removal that will be refused further on must not take an empty document with it. */
static bool may_go(struct session *session, struct entry *document)
{
	struct entry *top = document;

	for (struct entry *outer = top->parent; outer; outer = outer->parent)
		if (rm_is_removing(session, outer))
			top = outer;
	return top->parent && held_nothing_below(session, top);
}

bool documents_take_rmdir(struct session *session, struct entry *directory)
{
	struct entry *parent = directory->parent;

	if (directory->type == ENTRY_LIBRARIES)
		return is_document(parent) && rm_is_removing(session, parent) &&
		       may_go(session, parent);
	return is_document(directory) ? may_go(session, directory)
				      : entry_holds_documents(session->tree, directory) &&
						!rm_is_removing(session, session->tree->root);
}

static void keep_folder(struct session *session, const struct entry *folder, bool is_kept)
{
	SCOPED_STRING path = folder == session->tree->documents ? NULL : parts_path_of(folder);

	if (path)
		parts_keep_document_folder(session->tree, path, is_kept);
}

int documents_rmdir(struct session *session, struct entry *directory, struct diag *why)
{
	if (session->read_only_reason)
		return entry_check_writable(session, directory, why);
	if (directory->type == ENTRY_LIBRARIES) {
		inode_retire(session->tree, directory);
		entry_keep_hidden(session, directory, session->actor);
		return 0;
	}
	if (is_document(directory)) {
		if (editor_remove_document(&session->editor, document_of(directory->node), why))
			return -why->code;
		entries_reveal_hidden(session, session->actor, directory);
	} else {
		keep_folder(session, directory, false);
	}
	/* A folder outlasts its last document, or `rm -r` would not find it. */
	if (directory != session->tree->documents)
		keep_folder(session, directory->parent, true);
	inode_retire(session->tree, directory);
	return 0;
}
