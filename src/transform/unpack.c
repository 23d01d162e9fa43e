/* A part's path has no "..", and no symlink is made or followed, so nothing leaves the folder. */
#include <fcntl.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/interrupt.h"
#include "amlfs/base/progress.h"
#include "amlfs/store/uri.h"
#include "amlfs/transform/pack.h"
#include "amlfs/xml/write.h"
#include "packing.h"

struct unpacking {
	struct tree *tree;
	struct project *project;
	const char *path;
	int folder;
	struct list made; /* paths in the folder, to be freed; those of folders end in '/' */
	struct list
		made_above; /* the folder itself and its parents, if they are new; to be freed */
	struct file_references references;
	struct pack_report *report;
};

static void unpacking_release(struct unpacking *job)
{
	if (job->folder >= 0)
		close(job->folder);
	list_free_items(&job->made);
	list_free_items(&job->made_above);
	file_references_release(&job->references);
}

static int make_folders(struct unpacking *job, const char *path)
{
	for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
		SCOPED_STRING folder = xstrndup(path, (size_t)(slash - path));
		struct stat status;

		if (mkdirat(job->folder, folder, 0777) == 0)
			list_add(&job->made, xasprintf("%s/", folder));
		else if (errno != EEXIST ||
			 fstatat(job->folder, folder, &status, AT_SYMLINK_NOFOLLOW))
			return -errno;
		else if (!S_ISDIR(status.st_mode))
			return -ENOTDIR;
	}
	return 0;
}

static int make_file(struct unpacking *job, const char *path, const struct buffer *content)
{
	int fd = openat(job->folder, path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

	if (fd < 0)
		return -errno;
	list_add(&job->made, xstrdup(path));

	int err = file_write_all(fd, content->data, content->size);

	return close(fd) && !err ? -errno : err;
}

static int write_part(struct unpacking *job, struct part *part, struct diag *why)
{
	const char *name = store_entry_name(job->project->store, part);
	SCOPED(buffer) content = { 0 };
	SCOPED(buffer) decoded = { 0 };

	if (interrupt_is_waiting())
		return diag_fail(why, EINTR, "interrupted");
	if (store_read(job->project->store, part, &content, why))
		return -why->code;

	int err = make_folders(job, part->path);

	if (err || (err = make_file(job, part->path, &content)))
		return diag_fail(why, -err, "cannot create '%s/%s': %s", job->path, part->path,
				 strerror(-err));
	text_percent_decode(&decoded, name);
	if (!text_equal(buffer_string(&decoded), part->path))
		packing_say(&job->report->notes, "'%s' is unpacked as '%s'", name, part->path);
	return 0;
}

/* The file that `part` has become. */
static struct part *twin_in(struct store *loose, const struct part *part)
{
	const struct part *root = store_entry_points(loose)->items[0];
	SCOPED(buffer) way = { 0 };

	uri_add_relative(&way, root->path, part->path);
	return store_resolve(loose, root, way.data);
}

static int mend_reference(struct store *loose, const struct file_reference *reference,
			  struct diag *why)
{
	const struct part *from = reference->from->part, *to = reference->target;
	const struct part *twin = to ? twin_in(loose, from) : NULL;

	if (!twin || store_resolve(loose, twin, reference->text) == twin_in(loose, to))
		return 0;
	return packing_point(reference, from->path, to->path, why);
}

/* A folder is asked what each reference means there; most mean what they did. */
static int mend_references(struct unpacking *job, struct diag *why)
{
	SCOPED_STRING root = xasprintf("%s/%s", job->path, job->project->root->part->path);
	struct store *loose;
	int err = store_open(root, &(struct store_options){ .root = job->path }, &loose, why);

	list_each (struct part, part, store_parts(job->project->store))
		packing_find_references(job->tree, part, &job->references);
	list_each (const struct file_reference, reference, &job->references.all)
		err = err ? err : mend_reference(loose, reference, why);
	store_free(loose);
	list_each (const struct document, document, &job->project->loaded) {
		SCOPED(rope) text = { 0 };

		if (err || !document->revision)
			continue;
		xml_write(document->xml, &text);
		err = file_replace(job->folder, document->part->path, &text, why);
	}
	return err;
}

static void note_unreached(struct unpacking *job)
{
	SCOPED(map) reached = { 0 };
	size_t known = 0;

	map_add_pointer(&reached, job->project->root->part);
	while (known < reached.count) {
		known = reached.count;
		list_each (const struct file_reference, reference, &job->references.all)
			if (map_get_pointer(&reached, reference->from->part))
				for (const struct part *to = reference->target; to;
				     to = to->container)
					map_add_pointer(&reached, to);
	}
	list_each (const struct part, part, store_parts(job->project->store))
		if (!map_get_pointer(&reached, part))
			packing_say(&job->report->notes,
				    "'%s' is unpacked, but no reference leads to it", part->path);
}

static void note_differences(struct unpacking *job)
{
	const char *root = job->project->root->part->path;
	SCOPED(buffer) names = { 0 };

	note_unreached(job);
	list_each (const struct part, part, store_bookkeeping(job->project->store))
		buffer_printf(&names, "%s'%s'", names.size ? ", " : "", part->path);
	if (names.size)
		packing_say(&job->report->notes, "only a container needs %s; left out", names.data);
	if (strchr(root, '/'))
		packing_say(&job->report->notes,
			    "the root document is '%s/%s'; open it with --root '%s'", job->path,
			    root, job->path);
}

static int write_all(struct unpacking *job, struct diag *why)
{
	job->folder = open(job->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (job->folder < 0)
		return diag_errno(why, "cannot unpack into '%s'", job->path);
	list_each (struct part, part, store_parts(job->project->store))
		if (write_part(job, part, why))
			return -why->code;
	return mend_references(job, why);
}

static int make_destination(struct unpacking *job, struct diag *why)
{
	SCOPED_STRING path = xasprintf("%s/", job->path);

	for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
		SCOPED_STRING folder = xstrndup(path, (size_t)(slash - path));

		if (mkdir(folder, 0777) == 0)
			list_add(&job->made_above, xstrdup(folder));
		else if (errno != EEXIST)
			return diag_errno(why, "cannot create '%s'", job->path);
	}
	return 0;
}

static void take_back(const struct unpacking *job)
{
	for (size_t i = job->made.count; i-- > 0;)
		unlinkat(job->folder, job->made.items[i],
			 text_ends_with(job->made.items[i], "/") ? AT_REMOVEDIR : 0);
	for (size_t i = job->made_above.count; i-- > 0;)
		rmdir(job->made_above.items[i]);
}

int tree_unpack(struct tree *tree, const char *path, struct pack_report *report, struct diag *why)
{
	SHOW_PROGRESS("unpacking", NULL);
	SCOPED(unpacking) job = {
		.tree = tree, .project = tree->project, .path = path, .folder = -1, .report = report
	};

	interrupt_defer();

	int err = make_destination(&job, why);

	if (!err)
		err = write_all(&job, why);
	if (err)
		take_back(&job);
	else
		note_differences(&job);
	interrupt_resume();
	return err;
}
