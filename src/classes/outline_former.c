/* The outlines of all classes of a project, as one XML document that can be sent to a mount. */
#include "amlfs/caex/edit.h"
#include "amlfs/classes/update.h"
#include "amlfs/xml/write.h"
#include "outline.h"

/* Two documents may have libraries of one name. */
static char *place_of(const struct xml_node *class, const char *path)
{
	const struct part *part = document_of(class)->part;

	return xasprintf("%s@%s", part ? part->path : "", path);
}

static void index_outlines(struct former_classes *former)
{
	xml_each_child (top, former->xml->root) {
		caex_classify(top, CAEX_HIERARCHY, "");
		map_put(&former->by_place, text_or(xml_attr(top, "Place"), ""), top);
		if (!map_get(&former->by_path, caex_name(top)))
			map_put(&former->by_path, caex_name(top), top);
	}
}

/* A class of which no instance can be made has had none. */
static void add_outline(struct xml_node *root, struct xml_node *class)
{
	const struct document *document = document_of(class)->project->root;
	SCOPED(outline) outline = { 0 };
	SCOPED(xml_log) unlogged = { 0 };
	SCOPED(buffer) path = { 0 };
	struct diag ignored;

	if (outline_make(&outline, class, document, &ignored))
		return;
	class_add_path(&path, class);

	SCOPED_STRING place = place_of(class, buffer_string(&path));
	struct xml_node *top = edit_copy(root, outline.top, NULL);

	xml_set_attr(&unlogged, top, "Name", buffer_string(&path));
	xml_set_attr(&unlogged, top, "Place", place);
	xml_place(&unlogged, top, root, NULL);
	xml_fit_namespaces(&unlogged, top, document->xml->root);
}

static void add_outlines(struct xml_node *root, const struct xml_node *holder)
{
	caex_each (class, holder, CAEX_UNIT_CLASS) {
		add_outline(root, class);
		add_outlines(root, class);
	}
}

int former_classes_read(struct former_classes *former, const struct rope_piece *bytes,
			struct diag *why)
{
	SCOPED(buffer) text = { 0 };

	buffer_add(&text, bytes->bytes, bytes->size);
	if (xml_parse(&text, "the classes of the old project", &former->xml, why))
		return -why->code;
	index_outlines(former);
	return 0;
}

void former_classes_take(struct former_classes *former, struct project *project)
{
	static const char empty[] = "<Outlines></Outlines>";
	struct diag ignored;

	if (former_classes_read(former,
				&(struct rope_piece){ .bytes = empty, .size = strlen(empty) },
				&ignored))
		return;
	project_each_document (document, project)
		caex_each (library, document->xml->root, CAEX_UNIT_LIB)
			add_outlines(former->xml->root, library);
	index_outlines(former);
}

const struct xml_node *former_classes_find(const struct former_classes *former,
					   const struct xml_node *class)
{
	SCOPED(buffer) path = { 0 };

	class_add_path(&path, class);

	SCOPED_STRING place = place_of(class, buffer_string(&path));
	const struct xml_node *top = map_get(&former->by_place, place);

	return top ? top : map_get(&former->by_path, buffer_string(&path));
}

void former_classes_release(struct former_classes *former)
{
	map_release(&former->by_place);
	map_release(&former->by_path);
	if (former->xml)
		xml_doc_free(former->xml);
}

void update_describe_classes(struct buffer *out, struct project *project)
{
	SCOPED(former_classes) former = { 0 };
	SCOPED(rope) text = { 0 };

	former_classes_take(&former, project);
	xml_write(former.xml, &text);
	rope_flatten(&text, out);
}
