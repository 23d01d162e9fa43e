/* Which entries a mount can change, beyond what the editor says. */
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"

const char *session_entry_read_only_reason(const struct session *session, const struct entry *entry)
{
	if (session->read_only_reason)
		return session->read_only_reason;
	if (scratch_of(entry) || entry_is_ghost(entry) || admin_is_control(entry))
		return NULL;
	if (admin_contains(entry) && !entry->provider->read_only_reason)
		return "it is a view of the project";
	return entry_read_only_reason(session->tree, entry);
}

int entry_check_writable(const struct session *session, const struct entry *entry, struct diag *why)
{
	const char *reason = session_entry_read_only_reason(session, entry);

	return reason ? refuse(why, EROFS, "read-only", "cannot be changed: %s", reason) : 0;
}
