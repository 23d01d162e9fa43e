/* Which entries a mount can change, beyond what the editor says. */
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "amlfs/tree/views.h"

/* A buried inode's entry has its old path for a name, and is a plain folder. */
static bool is_admin_folder(const struct entry *entry)
{
	return entry && entry->parent && !entry->parent->parent && entry->form == FORM_DIRECTORY &&
	       entry->provider != &plain_folder && text_equal(entry->name, ADMIN_NAME);
}

bool admin_contains(const struct entry *entry)
{
	for (; entry && entry->type == ENTRY_PROVIDED; entry = entry->parent)
		if (is_admin_folder(entry) || entry_is_object_view(entry))
			return true;
	return false;
}

bool admin_is_control(const struct entry *entry)
{
	return is_admin_folder(entry->parent) && text_equal(entry->name, "control");
}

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
