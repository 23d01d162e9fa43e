#include "amlfs/store/opc.h"

#include <strings.h>

#include "amlfs/base/file.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/limits.h"
#include "amlfs/store/uri.h"
#include "amlfs/xml/document.h"
#include "relationships.h"

struct reading {
	struct opc *opc;
	struct store *store;
	struct buffer bytes;
	struct archive *archive;
	struct part_index index;
};

static void reading_release(struct reading *reading)
{
	part_index_release(&reading->index);
	if (reading->archive)
		archive_free(reading->archive);
	buffer_release(&reading->bytes);
}

/* NULL, and a fault, if it cannot be read. */
static struct xml_doc *parse(struct reading *reading, const struct part *part)
{
	struct xml_doc *doc;
	struct diag why;

	if (bookkeeping_parse(reading->archive, part, &doc, &why))
		list_add(&reading->opc->faults, arena_string(&reading->opc->arena, why.text));
	return doc;
}

static void add_content_type(struct opc *opc, struct map *types, const struct xml_node *node,
			     const char *attr)
{
	const char *name = text_or(xml_attr(node, attr), ""), *type = xml_attr(node, "ContentType");
	SCOPED_STRING decoded = filepath_decoded(name + (*name == '/'));
	SCOPED_STRING folded = filepath_folded(decoded);

	if (type)
		map_put(types, arena_string(&opc->arena, folded), arena_string(&opc->arena, type));
}

static void read_content_types(struct reading *reading)
{
	SCOPED_STRING name = filepath_folded(CONTENT_TYPES_PATH);
	const struct part *part = map_get(&reading->index.by_folded_path, name);
	struct xml_doc *doc = part ? parse(reading, part) : NULL;
	struct opc *opc = reading->opc;

	opc->has_content_types = part;
	if (!doc)
		return;
	xml_each_named (node, doc->root, "Default")
		add_content_type(opc, &opc->by_extension, node, "Extension");
	xml_each_named (node, doc->root, "Override")
		add_content_type(opc, &opc->by_path, node, "PartName");
	xml_doc_free(doc);
}

static void add_relationship(struct reading *reading, const struct part *rels,
			     const struct xml_node *node)
{
	struct arena *arena = &reading->opc->arena;
	const char *target = text_or(xml_attr(node, "Target"), "");
	SCOPED(buffer) folder = { 0 };
	SCOPED(uri) uri = { 0 };

	uri_parse(&uri, target);
	if (uri.remote || strcasecmp(text_or(xml_attr(node, "TargetMode"), ""), "External") == 0)
		return;
	/* A target starts from the folder that holds "_rels". */
	buffer_puts(&folder, rels->path);
	filepath_pop(&folder);

	struct opc_relationship *relationship = arena_alloc(arena, sizeof(*relationship));

	relationship->source = arena_string(arena, rels->path);
	relationship->type = arena_string(arena, text_or(xml_attr(node, "Type"), ""));
	relationship->target = arena_string(arena, target);
	relationship->part =
		store_resolve(reading->store, &(struct part){ .path = folder.data }, target);
	list_add(&reading->opc->relationships, relationship);
}

static void read_relationships(struct reading *reading, const struct part *rels)
{
	struct xml_doc *doc = parse(reading, rels);

	if (describes_package(rels))
		reading->opc->has_root_relationships = true;
	xml_each_named (node, doc ? doc->root : NULL, "Relationship")
		add_relationship(reading, rels, node);
	xml_doc_free(doc);
}

static int read_file(struct reading *reading, struct diag *why)
{
	const char *name = text_after_last(store_path(reading->store), '/');
	int err = file_read(store_home(reading->store), name, LIMIT_DOCUMENT_SIZE, &reading->bytes);

	if (err)
		return diag_fail(why, -err, "cannot read '%s' again: %s", name, strerror(-err));
	return archive_open(&reading->bytes, &reading->archive, why);
}

int opc_read(struct opc *opc, struct store *store, struct diag *why)
{
	SCOPED(reading) reading = { .opc = opc, .store = store };
	int err = read_file(&reading, why);

	if (err)
		return err;
	part_index_build(&reading.index, reading.archive, "");
	read_content_types(&reading);
	list_each (const struct part, rels, &reading.index.relationships)
		read_relationships(&reading, rels);
	return 0;
}

const char *opc_content_type(const struct opc *opc, const struct part *part)
{
	SCOPED_STRING folded = filepath_folded(part->path);
	const char *type = map_get(&opc->by_path, folded);

	return type ? type : map_get(&opc->by_extension, text_after_last(folded, '.'));
}

void opc_release(struct opc *opc)
{
	list_release(&opc->relationships);
	list_release(&opc->faults);
	map_release(&opc->by_path);
	map_release(&opc->by_extension);
	arena_release(&opc->arena);
}

bool opc_is_container_name(const char *path)
{
	return filepath_has_extension(path, ".amlx") || filepath_has_extension(path, ".mtp") ||
	       filepath_has_extension(path, ".zip");
}
