#include "amlfs/state/part_path.h"

#include "amlfs/tree/name.h"

static void add_path(struct buffer *path, const struct entry *directory, const char *name)
{
	if (directory->parent->parent) {
		add_path(path, directory->parent, directory->name);
		buffer_putc(path, '/');
	}
	text_percent_decode(path, name);
}

/* A name that is cut for its length does not tell the path. */
char *parts_path_of(const struct entry *entry)
{
	struct buffer path = { 0 };

	if (entry->type == ENTRY_PART)
		return xstrdup(((const struct part *)entry->data)->path);
	add_path(&path, entry->parent, entry->name);
	return buffer_detach(&path);
}

/* Only a name that will be shown as it is typed can be given. */
int parts_path_for(struct session *session, const struct entry *directory, const char *name,
		   struct buffer *path, struct diag *why)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(buffer) shown = { 0 };

	if (session->read_only_reason)
		return entry_check_writable(session, directory, why);
	text_percent_decode(&text, name);
	if (strchr(buffer_string(&text), '/'))
		return refuse(why, EINVAL, "part-name", "no name in a container holds a slash");
	name_add_file(&shown, buffer_string(&text), 1);
	if (!text_equal(buffer_string(&shown), name))
		return refuse(why, EINVAL, "part-name", "here that name is spelled '%s'",
			      buffer_string(&shown));
	add_path(path, directory, name);
	return 0;
}
