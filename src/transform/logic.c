/* Finding the model to convert, and choosing the conversion. */
#include "amlfs/caex/index.h"
#include "amlfs/logic/iml.h"
#include "amlfs/tree/stamp.h"
#include "refining.h"

bool logic_is_sequence_kind(const char *kind)
{
	return iml_model_type(kind) || text_equal(kind, "sfc");
}

static void find_models(const struct logic_item *folder, const char *name, struct list *found)
{
	list_each (const struct logic_item, item, &folder->children) {
		if (!logic_value(item, "kind"))
			find_models(item, name, found);
		else if (text_equal(item->name, name) || text_equal(logic_value(item, "id"), name))
			list_add(found, item);
	}
}

static void search_project(struct logic_shelf *shelf, const char *name, struct list *found)
{
	SCOPED(list) uris = { 0 };
	SCOPED(list) parts = { 0 };
	SCOPED(map) seen = { 0 };

	list_add(&parts, shelf->project->root->part);
	index_uri_attributes(shelf->project, &uris);
	list_each (const struct xml_node, attribute, &uris)
		list_add(&parts, target_part(shelf, attribute->parent));
	list_each (struct part, part, &parts) {
		const struct logic_model *model = part && map_add_pointer(&seen, part)
							  ? logic_shelf_model(shelf, part)
							  : NULL;

		if (model)
			find_models(logic_top(model), name, found);
	}
}

int logic_refine(struct tree *tree, const char *name, const char *kind, struct refined *result,
		 struct diag *why)
{
	const char *file = tree->project->root->part->label;
	SCOPED(list) found = { 0 };

	search_project(&tree->shelf, name, &found);
	if (found.count != 1)
		return diag_fail(why, EINVAL,
				 found.count
					 ? "%s: several models are named '%s'; give the id of one"
					 : "%s: no model is named '%s'",
				 file, name);

	const struct logic_item *pou = found.items[0];
	const char *old = logic_value(pou, "kind");

	if (!logic_is_sequence_kind(old) && !text_equal(old, "iml"))
		return diag_fail(why, EINVAL, "%s: '%s' is of the kind %s, which has no steps",
				 file, name, old);
	if (text_equal(old, kind))
		return diag_fail(why, EINVAL, "%s: '%s' is of the kind %s already", file, name,
				 old);
	if (text_equal(old, "sfc"))
		return refine_from_sfc(pou, kind, result, why);
	if (text_equal(kind, "sfc"))
		return refine_to_sfc(pou, result, why);
	stamp_logic_document(tree, document_of(pou->node));
	return refine_iml(pou, kind, result, why);
}
