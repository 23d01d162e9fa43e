#include "amlfs/control/sharer.h"

#include "amlfs/caex/project.h"
#include "amlfs/control/mounted.h"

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
	struct list projects = { 0 };
	char *found = NULL;

	mounted_list_written(&projects);
	list_each (const char, project, &projects)
		if (!found && refers_to(project, path))
			found = xstrdup(project);
	list_free_items(&projects);
	return found;
}
