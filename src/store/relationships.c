#include "relationships.h"

#include <fnmatch.h>

#include "amlfs/base/filepath.h"
#include "amlfs/base/limits.h"
#include "amlfs/store/part_name.h"
#include "amlfs/store/uri.h"
#include "amlfs/xml/document.h"

#define OPC_RELATIONSHIP "http://schemas.openxmlformats.org/package/2006/relationships/"

enum {
	SNIFF_SIZE = 65536 /* room for a licence in a comment before the root */
};

struct survey {
	const struct part_index *index;
	struct archive *archive;
	struct list roots, libraries; /* struct part, maybe repeated */
	bool is_signed;
};

static void survey_release(struct survey *survey)
{
	list_release(&survey->roots);
	list_release(&survey->libraries);
}

static bool attr_is(const struct xml_node *node, const char *name, const char *value)
{
	return strcasecmp(text_or(xml_attr(node, name), ""), value) == 0;
}

const struct part *relationship_target(const struct part_index *index, const struct part *rels,
				       const struct xml_node *relationship)
{
	SCOPED(uri) target = { 0 };
	SCOPED(buffer) source = { 0 };

	uri_parse(&target, text_or(xml_attr(relationship, "Target"), ""));
	if (target.remote || attr_is(relationship, "TargetMode", "External"))
		return NULL;
	/* A target starts from the folder that holds "_rels". */
	buffer_puts(&source, rels->path);
	filepath_pop(&source);
	return part_index_resolve(index, source.data, target.path);
}

static void add_target(const struct survey *survey, const struct part *rels,
		       const struct xml_node *relationship, struct list *targets)
{
	const struct part *part = relationship_target(survey->index, rels, relationship);

	if (part)
		list_add(targets, part);
}

bool describes_package(const struct part *rels)
{
	return strcasecmp(rels->path, "_rels/.rels") == 0;
}

int bookkeeping_parse(struct archive *archive, const struct part *part, struct xml_doc **doc,
		      struct diag *why)
{
	SCOPED(buffer) bytes = { 0 };

	*doc = NULL;
	if (archive_read(archive, part_entry(part), LIMIT_VALUE_SIZE, &bytes, why))
		return diag_prefix(why, "%s: ", part->path);
	return xml_parse(&bytes, part->path, doc, why);
}

/* Without this, a library would be taken for the root. */
static int check_root_is_whole(const struct survey *survey, const struct xml_node *relationship,
			       struct diag *why)
{
	const char *target = text_or(xml_attr(relationship, "Target"), "");
	SCOPED_STRING piece = xasprintf("%s/[0].piece", target);

	if (attr_is(relationship, "Type", AML_RELATIONSHIP "RootDocument") &&
	    part_index_resolve(survey->index, "", piece))
		return diag_fail(why, EINVAL, "%s: " PART_IS_INTERLEAVED,
				 target + (*target == '/'));
	return 0;
}

static int read_rels(struct survey *survey, const struct part *rels, struct diag *why)
{
	struct xml_doc *doc;
	int err = bookkeeping_parse(survey->archive, rels, &doc, why);

	if (!doc)
		return err;
	xml_each_named (node, doc->root, "Relationship") {
		if (attr_is(node, "Type", AML_RELATIONSHIP "RootDocument"))
			add_target(survey, rels, node,
				   describes_package(rels) ? &survey->roots : &survey->libraries);
		else if (attr_is(node, "Type", AML_RELATIONSHIP "Library"))
			add_target(survey, rels, node, &survey->libraries);
		else if (attr_is(node, "Type", OPC_RELATIONSHIP "digital-signature/origin"))
			survey->is_signed = true;
		if (!err && describes_package(rels))
			err = check_root_is_whole(survey, node, why);
	}
	xml_doc_free(doc);
	return err;
}

/*
 * Without the package's own relationships neither its root nor a signature is known.
 * Those of a part only add libraries, so a fault in them does not shut the user out.
 */
static int read_all_rels(struct survey *survey, struct diag *why)
{
	struct diag tolerated;

	list_each (const struct part, rels, &survey->index->relationships)
		if (describes_package(rels) && read_rels(survey, rels, why))
			return -why->code;
	list_each (const struct part, rels, &survey->index->relationships)
		if (!describes_package(rels))
			read_rels(survey, rels, &tolerated);
	return 0;
}

static void add_first_match(struct survey *survey, const char *pattern)
{
	list_each (const struct part, part, &survey->index->parts) {
		if (fnmatch(pattern, part->path, FNM_PATHNAME | FNM_CASEFOLD) == 0) {
			list_add(&survey->roots, part);
			return;
		}
	}
}

/* Returns a part that could not be read, and so might have been CAEX, or NULL. */
static const struct part *add_caex_parts(struct survey *survey)
{
	SCOPED_STRING head = xmalloc(SNIFF_SIZE);
	const struct part *unreadable = NULL;

	list_each (const struct part, part, &survey->index->parts) {
		ssize_t size =
			archive_read_at(survey->archive, part_entry(part), head, SNIFF_SIZE, 0);
		SCOPED_STRING root = size > 0 ? xml_sniff_root(head, (size_t)size) : NULL;

		if (text_equal(root, "CAEXFile"))
			list_add(&survey->roots, part);
		else if (size < 0)
			unreadable = part;
	}
	return unreadable;
}

static int guess_roots(struct survey *survey, struct diag *why)
{
	add_first_match(survey, "Manifest.aml");
	if (!survey->roots.count)
		add_first_match(survey, "*/Manifest.aml");
	if (survey->roots.count)
		return 0;

	const struct part *unreadable = add_caex_parts(survey);

	if (survey->roots.count)
		return 0;
	if (unreadable)
		return diag_fail(why, EIO, "corrupt or encrypted zip entry '%s'", unreadable->path);
	return diag_fail(why, EINVAL, "no CAEX document in this zip archive");
}

static void add_unseen(struct list *entry_points, const struct list *parts, struct map *seen)
{
	list_each (const struct part, part, parts)
		if (map_add_pointer(seen, part))
			list_add(entry_points, part);
}

int relationships_read(const struct part_index *index, struct archive *archive,
		       struct list *entry_points, bool *is_signed, struct diag *why)
{
	SCOPED(survey) survey = { .index = index, .archive = archive };
	SCOPED(map) seen = { 0 };
	int err = read_all_rels(&survey, why);

	if (!err && !survey.roots.count && !survey.libraries.count)
		err = guess_roots(&survey, why);
	add_unseen(entry_points, &survey.roots, &seen);
	add_unseen(entry_points, &survey.libraries, &seen);
	*is_signed = survey.is_signed;
	return err;
}
