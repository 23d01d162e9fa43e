/* Which entries belong to .amlfs, or are views of an object. */
#include "amlfs/state/state.h"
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
