/* In CAEX 2.15 dots and colons separate the names of a class path too; in 3.0 they do not. */
#include "amlfs/caex/path.h"
#include "convert_steps.h"

/* A class that is not at hand has its path converted as well. */
static bool is_class_path(const struct xml_node *node, unsigned slot, const char *text)
{
	struct resolution found = reference_resolve(node, slot);

	if (found.target)
		return caex_is_class(found.target->kind);
	return !found.is_mirror && found.state != REFERENCE_EMPTY && strchr(text, '/');
}

static void convert_path(struct xml_node *node, unsigned slot, enum caex_version version)
{
	SCOPED(buffer) text = { 0 };

	if (!strpbrk(reference_text(node, slot), ".:"))
		return;
	reference_add_text(&text, node, slot);
	if (!is_class_path(node, slot, buffer_string(&text)))
		return;

	SCOPED_STRING path =
		path_respelled(text.data, version == CAEX_2 ? PATH_SPECIAL_2 : PATH_SPECIAL_3);

	if (!text_equal(path, text.data))
		reference_set_text(node, slot, path);
}

void convert_paths(const struct conversion *conversion)
{
	SCOPED(list) nodes = { 0 };

	convert_collect(conversion, UINT64_MAX, &nodes);
	list_each (struct xml_node, node, &nodes) {
		unsigned count = node->kind == CAEX_LINK || node->kind == CAEX_ATTRIBUTE ||
						 caex_is_mapping_pair(node->kind)
					 ? 0
					 : reference_slots(node);

		for (unsigned slot = 0; slot < count; slot++)
			convert_path(node, slot, conversion->version);
	}
}
