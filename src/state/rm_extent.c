#include "amlfs/state/rm_extent.h"

#include "amlfs/state/inode.h"
#include "amlfs/state/process.h"
#include "amlfs/tree/record.h"

/* rm -r unlinks .meta first. A folder that has none, it has been given by name and has listed. */
bool rm_is_removing(struct session *session, struct entry *directory)
{
	if (directory->type == ENTRY_OBJECT)
		return inode_of(session, meta_of(session->tree, directory))->hider ==
		       session->actor;
	return map_get_pointer(&session->caller->listed, directory) &&
	       process_was_given(session->caller, directory->name);
}
