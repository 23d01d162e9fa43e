#include "amlfs/transform/pack.h"

#include "amlfs/base/guid.h"
#include "amlfs/base/progress.h"
#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/save_as.h"
#include "amlfs/store/packer.h"
#include "amlfs/store/part_name.h"
#include "amlfs/store/uri.h"
#include "packing.h"

#define OUTSIDE_FOLDER "external/"

struct gathering {
	struct tree *tree;
	struct pack_report *report;
	struct file_references references;
	struct list parts;     /* the root first */
	struct map paths;      /* by part: its path in the container */
	struct map containers; /* the set of those whose documents have been taken */
	struct part_names names;
};

static void gathering_release(struct gathering *gathering)
{
	file_references_release(&gathering->references);
	list_release(&gathering->parts);
	map_release(&gathering->paths);
	map_release(&gathering->containers);
	part_names_release(&gathering->names);
}

void pack_report_release(struct pack_report *report)
{
	buffer_release(&report->notes);
	buffer_release(&report->missing);
}

void packing_say(struct buffer *lines, const char *format, ...)
{
	SCOPED(buffer) line = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&line, format, arguments);
	va_end(arguments);
	text_add_printable(lines, line.data);
	buffer_putc(lines, '\n');
}

int packing_point(const struct file_reference *reference, const char *from, const char *to,
		  struct diag *why)
{
	if (reference->from->xml->lossy)
		return diag_fail(
			why, EINVAL,
			"%s:%u: cannot rewrite '%s': the document's encoding cannot be written back byte for byte",
			reference->from->part->label, xml_line(reference->node), reference->text);
	if (collada_is_document(reference->from))
		collada_point(reference, from, to);
	else
		file_reference_point(reference, from, to);
	return 0;
}

/* The document, if the part is CAEX or logic that can be read; else NULL. */
static struct document *packing_document(struct tree *tree, struct part *part)
{
	SCOPED_STRING root = project_sniff(tree->project, part);

	if (text_equal(root, caex_rules[CAEX_FILE].tag))
		return project_load(tree->project, part)->version ? part->user : NULL;
	return logic_shelf_model(&tree->shelf, part) ? part->user : NULL;
}

void packing_find_references(struct tree *tree, struct part *part, struct file_references *found)
{
	SCOPED_STRING root = project_sniff(tree->project, part);

	if (text_equal(root, "COLLADA") && collada_is_document(project_load(tree->project, part)))
		collada_find_references(found, part->user);
	else if (packing_document(tree, part))
		file_references_find(found, part->user);
}

/* A Module Type Package has IDs in its refURIs. */
static bool names_a_file(const char *reference)
{
	SCOPED(uri) uri;

	uri_parse(&uri, reference);
	return !uri.remote && *uri.path && !guid_is_valid(uri.path);
}

static void take(struct gathering *gathering, struct part *part)
{
	if (map_add_pointer(&gathering->paths, part))
		list_add(&gathering->parts, part);
}

/* Other tools do not look into a container, so its documents are packed in its stead. */
static void take_content(struct gathering *gathering, struct file_reference *alias)
{
	struct part *named = part_referenced(alias->node);

	if (!named || !named->container || !document_referenced(alias->node))
		return;
	alias->target = named;
	if (!map_add_pointer(&gathering->containers, named->container))
		return;
	list_each (struct part, part,
		   store_parts_in(gathering->tree->project->store, named->container))
		if (part->user && ((const struct document *)part->user)->version)
			take(gathering, part);
}

static void follow(struct gathering *gathering, struct file_reference *reference)
{
	if (reference->node->kind == CAEX_EXTERNAL_REFERENCE)
		take_content(gathering, reference);

	struct tree *tree = gathering->tree;
	struct part *part = reference->target;

	if (part && (!part->outside || packing_document(tree, part))) {
		take(gathering, part);
		return;
	}
	reference->target = NULL;
	if (names_a_file(reference->text))
		packing_say(
			&gathering->report->missing, "%s:%u: %s: '%s'",
			reference->from->part->label, xml_line(reference->node),
			part ? "not packed, since it lies outside the project's folder (see --root)"
			     : "no such file",
			reference->text);
}

static void gather(struct gathering *gathering)
{
	struct project *project = gathering->tree->project;
	const struct list *references = &gathering->references.all;
	size_t done = 0;

	take(gathering, project->root->part);
	list_each (struct part, part, &gathering->parts) {
		packing_find_references(gathering->tree, part, &gathering->references);

		const struct document *loaded = part->user;

		if (loaded && loaded->error)
			packing_say(&gathering->report->notes,
				    "warning: %s; it is packed as it is, without what it refers to",
				    loaded->error);
		while (done < references->count)
			follow(gathering, references->items[done++]);
	}
}

static void give_path(struct gathering *gathering, const struct part *part)
{
	const char *inner = part->path;

	while (text_starts_with(inner, "../"))
		inner += strlen("../");

	SCOPED_STRING wanted = xasprintf("%s%s", part->outside ? OUTSIDE_FOLDER : "", inner);
	const char *path = part_names_take(&gathering->names, wanted);

	map_put_pointer(&gathering->paths, part, path);
	if (!text_equal(path, part->path))
		packing_say(&gathering->report->notes, "'%s' is packed as '%s'", part->label, path);
}

/* Files that can keep their paths choose first. */
static void give_paths(struct gathering *gathering)
{
	for (int must_change = 0; must_change < 2; must_change++)
		list_each (const struct part, part, &gathering->parts)
			if ((part->outside || part_name_fault(part->path)) == must_change)
				give_path(gathering, part);
}

static bool names_part(const char *reference, const char *from, const char *to)
{
	SCOPED(buffer) name = { 0 };

	uri_add_relative(&name, "", to);
	return part_name_is_meant(reference, from, to) && uri_escapes_alike(reference, name.data);
}

static int rewrite_references(struct gathering *gathering, struct diag *why)
{
	list_each (const struct file_reference, reference, &gathering->references.all) {
		if (!reference->target)
			continue;

		const char *from = map_get_pointer(&gathering->paths, reference->from->part);
		const char *to = map_get_pointer(&gathering->paths, reference->target);

		if (!names_part(reference->text, from, to) &&
		    packing_point(reference, from, to, why))
			return -why->code;
	}
	return 0;
}

static int add_parts(struct gathering *gathering, struct packer *packer, struct diag *why)
{
	list_each (struct part, part, &gathering->parts) {
		SCOPED(buffer) content = { 0 };

		if (project_read_part(gathering->tree->project, part, &content, why) ||
		    packer_add(packer, map_get_pointer(&gathering->paths, part), &content,
			       part->holds_library, why))
			return -why->code;
	}
	return 0;
}

int tree_pack(struct tree *tree, const char *path, struct pack_report *report, struct diag *why)
{
	SHOW_PROGRESS("packing", NULL);
	SCOPED(gathering) gathering = { .tree = tree, .report = report };
	SCOPED(buffer) container = { 0 };

	gather(&gathering);
	give_paths(&gathering);

	struct packer *packer = packer_new();
	bool has_failed = rewrite_references(&gathering, why) ||
			  add_parts(&gathering, packer, why) ||
			  packer_finish(packer, &container, why);

	packer_free(packer);
	return has_failed ? -why->code : save_bytes_as(&container, path, why);
}
