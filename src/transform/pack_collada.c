/* A COLLADA document names its textures, and may take its pieces from other documents. */
#include "amlfs/caex/edit.h"
#include "amlfs/store/uri.h"
#include "packing.h"

static const char *const uri_attrs[] = { "url", "proxy", "source", "target" };

bool collada_is_document(const struct document *document)
{
	return document->xml && xml_is(document->xml->root, "COLLADA");
}

/* Version 1.4 has an image's URI in <init_from>, and 1.5 in a <ref> below that. */
static bool holds_image(const struct xml_node *node)
{
	const struct xml_node *init = xml_is(node, "ref") ? node->parent : node;

	return !node->first && xml_is(init, "init_from") && xml_is(init->parent, "image");
}

static void add_reference(struct file_references *found, struct document *document,
			  struct xml_node *node, const char *text)
{
	struct file_reference *reference = arena_alloc(&found->arena, sizeof(*reference));

	*reference = (struct file_reference){
		node, document, text, store_resolve(document->project->store, document->part, text)
	};
	list_add(&found->all, reference);
}

void collada_find_references(struct file_references *found, struct document *document)
{
	xml_each_below (node, document->xml->root) {
		if (holds_image(node))
			add_reference(found, document, node, node->text);
		for (size_t i = 0; i < COUNT_OF(uri_attrs); i++) {
			const char *text = text_or(xml_attr(node, uri_attrs[i]), "");

			/* Without a fragment, it is the address of something in the document. */
			if (*text != '#' && strchr(text, '#'))
				add_reference(found, document, node, text);
		}
	}
}

void collada_point(const struct file_reference *reference, const char *from, const char *to)
{
	struct xml_node *node = reference->node;
	SCOPED(buffer) text = { 0 };

	uri_add_relative(&text, from, to);
	buffer_puts(&text, text_or(strchr(reference->text, '#'), ""));
	for (size_t i = 0; i < COUNT_OF(uri_attrs); i++)
		if (text_equal(xml_attr(node, uri_attrs[i]), reference->text))
			edit_set_attr(node, uri_attrs[i], text.data);
	if (holds_image(node))
		edit_set_text(node, text.data);
}
