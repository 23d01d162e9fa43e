/* What holds a Module Type Package together: RefIDs, and xs:IDREF values, which any file may have.
 */
#include "amlfs/caex/mtp.h"
#include "amlfs/base/guid.h"
#include "amlfs/caex/index.h"
#include "survey.h"

static void check_assembly(struct survey *survey, const struct xml_node *ref_id)
{
	uint64_t key = mtp_ref_id_key(ref_id);
	const struct xml_node *first = map_get_number(&survey->assemblies, key);

	if (first)
		report_due_to(
			survey->checker, RULE_MTP_REFID_UNIQUE, ref_id, first,
			"the assembly '%s' has the RefID '%s' too; expected one for each assembly",
			caex_name(first), caex_value(ref_id));
	else
		map_put_number(&survey->assemblies, key, ref_id->parent);
}

void survey_mtp_element(struct survey *survey, const struct xml_node *element)
{
	const struct xml_node *ref_id = mtp_ref_id(element);

	if (mtp_is_instance_list(element))
		survey->has_instance_list = true;
	if (mtp_owns_ref_id(element))
		check_assembly(survey, ref_id);
	else if (ref_id && mtp_is_symbol(element))
		list_add(&survey->symbols, ref_id);
}

static void check_symbols(struct survey *survey)
{
	/* A picture may have a file of its own, which says nothing of assemblies. */
	if (!survey->has_instance_list && !survey->assemblies.count)
		return;
	list_each (const struct xml_node, ref_id, &survey->symbols)
		if (!map_get_number(&survey->assemblies, mtp_ref_id_key(ref_id)))
			report_alike(
				survey->checker, RULE_MTP_REFID_RESOLVES, ref_id,
				"no assembly has the RefID '%s'; expected that of the assembly which the symbol shows",
				caex_value(ref_id));
}

void survey_note_idrefs(struct survey *survey, const struct xml_node *attribute)
{
	if (reference_slots(attribute) > SLOT_VALUE)
		list_add(&survey->idrefs, attribute);
}

/* An assembly's RefID is of the type xs:ID, so an xs:IDREF may name that too. */
static void check_idrefs(struct survey *survey, const struct xml_node *attribute)
{
	SCOPED(buffer) item = { 0 };

	for (const char *rest = reference_text(attribute, SLOT_VALUE); id_list_next(&rest, &item);)
		if (guid_is_valid(item.data) &&
		    !index_find_id(document_of(attribute), item.data, 0) &&
		    !map_get_number(&survey->assemblies, id_hash(item.data)))
			report_alike(
				survey->checker, RULE_IDREF_RESOLVES, attribute,
				"no object has the ID '%s'; expected that of an object in the project",
				item.data);
}

void survey_named_ids(struct survey *survey)
{
	check_symbols(survey);
	list_each (const struct xml_node, attribute, &survey->idrefs)
		check_idrefs(survey, attribute);
}
