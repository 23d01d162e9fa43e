#include "amlfs/state/new_entry.h"

#include "amlfs/edit/place.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/namesake.h"

int new_entry_check(struct session *session, const struct entry *directory, const char *entry_name,
		    const struct name *name, struct diag *why)
{
	return entry_check_writable(session, directory, why)
		       ? -why->code
		       : place_check_name(entry_name, name, why);
}

struct xml_node *new_entry_node(struct session *session, struct entry *directory,
				const struct name *name, enum caex_kind kind)
{
	SCOPED(name) meant;
	bool is_open = namesake_resolve(session, directory, name, NULL, &meant);
	struct xml_node *node = place_new(session->tree, directory, &meant, kind);

	if (is_open)
		namesake_await(session, node);
	return node;
}

void new_entry_note(struct session *session, struct entry *directory)
{
	inode_of(session, directory)->is_filled = true;
}
