/* The files that imported classes refer to. */
#include "amlfs/base/filepath.h"
#include "amlfs/base/guid.h"
#include "amlfs/caex/file_reference.h"
#include "amlfs/edit/part.h"
#include "amlfs/store/uri.h"
#include "amlfs/transform/pack.h"
#include "importing.h"

/* A file and those that it refers to. They go into one folder, so their references stay right. */
static void find_group(struct tree *source, struct part *first, struct list *group)
{
	SCOPED(map) seen = { 0 };

	map_add_pointer(&seen, first);
	list_add(group, first);
	list_each (struct part, part, group) {
		SCOPED(file_references) found = { 0 };

		packing_find_references(source, part, &found);
		list_each (const struct file_reference, reference, &found.all)
			if (reference->target && map_add_pointer(&seen, reference->target))
				list_add(group, reference->target);
	}
}

/* No name begins with a dot: a vendor's file must not become a part of .git, for one. */
static char *path_in(const char *folder, const struct part *part)
{
	char *path = xasprintf("%s%s", folder, part->path);

	for (char *at = path + strlen(folder); *at; at++)
		if (*at == '.' && (at == path || at[-1] == '/'))
			*at = '_';
	return path;
}

static struct part *file_at(struct project *project, const char *path)
{
	SCOPED(buffer) reference = { 0 };

	uri_add_relative(&reference, project->root->part->path, path);
	return store_resolve(project->store, project->root->part, reference.data);
}

/* Whether each file of the group is in the folder already, or its place there is free. */
static bool fits(struct attachments *attachments, const struct list *group, const char *folder)
{
	struct project *project = attachments->editor->tree->project;
	struct diag why;

	list_each (struct part, part, group) {
		SCOPED_STRING path = path_in(folder, part);
		SCOPED(buffer) ours = { 0 };
		SCOPED(buffer) theirs = { 0 };
		struct part *there = file_at(project, path);

		if (there &&
		    (there->outside || project_read_part(project, there, &ours, &why) ||
		     store_read(attachments->source->project->store, part, &theirs, &why) ||
		     !buffer_equals(&ours, &theirs)))
			return false;
	}
	return true;
}

static int put(struct attachments *attachments, struct part *part, const char *folder,
	       struct diag *why)
{
	SCOPED_STRING path = path_in(folder, part);
	SCOPED(buffer) content = { 0 };
	struct part *there = file_at(attachments->editor->tree->project, path);

	if (!there && (store_read(attachments->source->project->store, part, &content, why) ||
		       editor_put_part(attachments->editor, path, &content, &there, why)))
		return diag_prefix(why, "cannot add the file '%s': ", path);
	map_put_pointer(&attachments->paths, part, arena_string(&attachments->arena, there->path));
	return 0;
}

static int put_group(struct attachments *attachments, struct part *first, struct diag *why)
{
	const char *home = attachments->editor->tree->project->root->part->path;
	int length = (int)filepath_folder_length(home);
	const char *folder = arena_copy(&attachments->arena, home, (size_t)length);
	SCOPED(list) group = { 0 };

	find_group(attachments->source, first, &group);
	for (unsigned number = 2; !fits(attachments, &group, folder); number++)
		folder =
			arena_printf(&attachments->arena, "%.*simported-%u/", length, home, number);
	list_each (struct part, part, &group)
		if (put(attachments, part, folder, why))
			return -why->code;
	return 0;
}

/* A Module Type Package has IDs in its refURIs. */
static void note_missing(const struct file_reference *reference, struct list *notes)
{
	SCOPED_STRING class = class_path_of(class_around(reference->node));
	SCOPED(uri) uri;

	uri_parse(&uri, reference->text);
	if (!uri.remote && *uri.path && !guid_is_valid(uri.path))
		list_add(notes,
			 xasprintf("%s: the file '%s' is missing, or outside the source's folder",
				   class, reference->text));
}

int attachments_bring(struct attachments *attachments, struct xml_node *original,
		      struct xml_node *copy, struct list *notes, struct diag *why)
{
	struct file_reference theirs = file_reference_at(original);

	if (theirs.text && !theirs.target)
		note_missing(&theirs, notes);
	if (!theirs.target)
		return 0;
	if (!map_get_pointer(&attachments->paths, theirs.target) &&
	    put_group(attachments, theirs.target, why))
		return -why->code;

	struct file_reference ours = file_reference_at(copy);

	file_reference_point(&ours, ours.from->part->path,
			     map_get_pointer(&attachments->paths, theirs.target));
	return 0;
}

void attachments_release(struct attachments *attachments)
{
	map_release(&attachments->paths);
	arena_release(&attachments->arena);
}
