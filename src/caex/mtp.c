#include "amlfs/caex/mtp.h"

#include "amlfs/base/guid.h"
#include "amlfs/base/list_map.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"

/* Whether `text` is the path of the class `name` in an MTP library, or of a class inside it. */
static bool leads_through(const char *text, const char *name)
{
	if (!strstr(text, name))
		return false;

	SCOPED(path) path;

	path_parse(&path, text, "/");
	if (!text_starts_with(path.parts.items[0], "MTP"))
		return false;
	list_each (const char, part, &path.parts)
		if (text_equal(part, name))
			return true;
	return false;
}

static bool is_instance_of(const struct xml_node *node, const char *name)
{
	SCOPED(list) chain = { 0 };

	if (!node || node->kind != CAEX_ELEMENT || caex_master(node))
		return false;
	inherit_chain(node, &chain);
	list_each (const struct xml_node, heir, &chain)
		if (leads_through(reference_text(heir, SLOT_CLASS), name))
			return true;
	return false;
}

struct xml_node *mtp_ref_id(const struct xml_node *element)
{
	struct xml_node *attribute = caex_named_child(element, CAEX_ATTRIBUTE, "RefID");
	const char *value = caex_value(attribute);

	return value && !text_is_blank(value, strlen(value)) ? attribute : NULL;
}

bool mtp_is_instance_list(const struct xml_node *node)
{
	return node && node->kind == CAEX_ELEMENT &&
	       leads_through(reference_text(node, SLOT_CLASS), "InstanceList");
}

/* Early packages keep the classes of their services' assemblies outside DataAssembly. */
bool mtp_is_assembly(const struct xml_node *node)
{
	return (node->kind == CAEX_ELEMENT && mtp_is_instance_list(node->parent) &&
		!caex_master(node)) ||
	       is_instance_of(node, "DataAssembly");
}

bool mtp_borrows_ref_id(const struct xml_node *assembly)
{
	SCOPED_STRING id = text_trimmed(text_or(caex_value(mtp_ref_id(assembly)), ""));

	return is_instance_of(index_find_id(document_of(assembly), id, CAEX_ELEMENT),
			      "ServiceControl") &&
	       !is_instance_of(assembly, "ServiceControl");
}

bool mtp_is_symbol(const struct xml_node *node)
{
	return is_instance_of(node, "VisualObject");
}

bool mtp_owns_ref_id(const struct xml_node *node)
{
	return node->kind == CAEX_ELEMENT && mtp_ref_id(node) && mtp_is_assembly(node) &&
	       !mtp_borrows_ref_id(node);
}

uint64_t mtp_ref_id_key(const struct xml_node *ref_id)
{
	SCOPED_STRING value = text_trimmed(caex_value(ref_id));

	return id_hash(value);
}

static void index_symbols_in(const struct xml_node *parent, struct map *symbols)
{
	caex_each (element, parent, CAEX_ELEMENT) {
		const struct xml_node *ref_id = mtp_ref_id(element);

		if (ref_id && mtp_is_symbol(element))
			list_map_add(symbols, mtp_ref_id_key(ref_id), element);
		index_symbols_in(element, symbols);
	}
}

void mtp_index_symbols(const struct project *project, struct map *symbols)
{
	project_each_document (document, project)
		caex_each (hierarchy, document->xml->root, CAEX_HIERARCHY)
			index_symbols_in(hierarchy, symbols);
}

const struct list *mtp_symbols_of(const struct map *symbols, const struct xml_node *assembly)
{
	return map_get_number(symbols, mtp_ref_id_key(mtp_ref_id(assembly)));
}
