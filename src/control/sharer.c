#include "amlfs/control/sharer.h"

#include <mntent.h>
#include <stdio.h>

#include "amlfs/caex/project.h"
#include "amlfs/fuse/server.h"

static bool has_document(const struct project *project, const char *path)
{
	project_each_document (document, project) {
		SCOPED_STRING real = realpath(document->part->label, NULL);

		if (text_equal(real, path))
			return true;
	}
	return false;
}

/* The files are asked and not the mount, which may be stopped or another user's. */
static bool refers_to(const char *source, const char *path)
{
	struct project *project;
	struct diag ignored;
	bool refers =
		!project_open(source, NULL, &project, &ignored) && has_document(project, path);

	project_free(project);
	return refers;
}

char *sharer_of(const char *path)
{
	FILE *table = setmntent("/proc/self/mounts", "re");
	char line[1 << 16], *found = NULL;
	struct mntent mount;

	while (table && !found && getmntent_r(table, &mount, line, sizeof(line)))
		if (text_equal(mount.mnt_type, SERVER_FS_TYPE) && hasmntopt(&mount, MNTOPT_RW) &&
		    refers_to(mount.mnt_fsname, path))
			found = xstrdup(mount.mnt_fsname);
	if (table)
		endmntent(table);
	return found;
}
