#include "amlfs/classes/source.h"

#include <sys/mman.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/caex/edit.h"
#include "amlfs/convert/convert.h"
#include "amlfs/xml/write.h"
#include "importing.h"

/* A store reads a file without a name whole, as it does a pipe. */
int source_open(const char *bytes, size_t size, struct tree **tree, struct diag *why)
{
	int fd = memfd_create("source", MFD_CLOEXEC);

	*tree = NULL;
	if (fd < 0)
		return diag_errno(why, "cannot hold it in memory");

	SCOPED_STRING path = xasprintf("/proc/self/fd/%d", fd);
	int err = file_write_all(fd, bytes, size);

	if (err)
		diag_fail(why, -err, "cannot hold it in memory: %s", strerror(-err));
	else
		err = tree_open(path, &(struct store_options){ .standalone = true }, tree, why);
	close(fd);
	return err;
}

/* Converting moves and drops nodes, so each one's class is noted first. */
static void convert(struct conversion *conversion, const struct selection *selection,
		    struct list *notes)
{
	SCOPED(map) classes = { 0 };
	struct list paths = { 0 };

	list_each (const struct xml_node, class, &selection->classes) {
		char *path = class_path_of(class);

		list_add(&paths, path);
		for (const struct xml_node *node = class; node; node = own_walk(node, class))
			map_put_pointer(&classes, node, path);
	}
	convert_content(conversion);
	list_each (const struct conversion_note, note, &conversion->notes) {
		const char *class = map_get_pointer(&classes, note->node);

		if (class)
			list_add(notes,
				 xasprintf("%s: %s CAEX %s: %s", class,
					   note->type == NOTE_LOSS ? "dropped for" : "in",
					   caex_version_name(conversion->version), note->text));
	}
	list_free_items(&paths);
}

static int repack(struct store *store, const struct conversion *conversion, struct buffer *out,
		  struct diag *why)
{
	size_t count = conversion->documents.count;
	struct rope *contents = xcalloc(count, sizeof(*contents));
	struct part_change *changes = xcalloc(count, sizeof(*changes));

	for (size_t i = 0; i < count; i++) {
		const struct document *document = conversion->documents.items[i];

		edit_set_attr(document->xml->root, "SchemaVersion",
			      caex_version_name(conversion->version));
		xml_write(document->xml, &contents[i]);
		changes[i] =
			(struct part_change){ .part = document->part, .content = &contents[i] };
	}

	int err = store_repack(store, changes, count, out, why);

	for (size_t i = 0; i < count; i++)
		rope_release(&contents[i]);
	free(contents);
	free(changes);
	return err;
}

int source_convert(struct tree **tree, enum caex_version version, const struct list *names,
		   struct list *notes, struct diag *why)
{
	struct project *project = (*tree)->project;
	SCOPED(conversion) conversion = { .version = version };
	SCOPED(selection) selection = { 0 };
	SCOPED(buffer) bytes = { 0 };

	project_each_document (document, project)
		if (document->version != version)
			list_add(&conversion.documents, document);
	if (!conversion.documents.count)
		return 0;
	if (selection_add_named(&selection, *tree, names, why))
		return -why->code;
	convert(&conversion, &selection, notes);
	if (repack(project->store, &conversion, &bytes, why))
		return -why->code;
	tree_free(*tree);
	return source_open(bytes.data, bytes.size, tree, why);
}
