/* What the readers of a POU's parts share: the two spellings, common fields and refusals. */
#include "pou.h"

#include <strings.h>

#include "amlfs/logic/builder.h"
#include "iec.h"

bool pou_is(const struct xml_node *node, const char *local)
{
	return node && strcasecmp(node->name->local, local) == 0;
}

struct xml_node *pou_from(struct xml_node *node, const char *local)
{
	while (node && !pou_is(node, local))
		node = node->next;
	return node;
}

struct xml_node *pou_child(const struct xml_node *node, const char *local)
{
	return node ? pou_from(node->first, local) : NULL;
}

const char *pou_form_of(const struct xml_node *node)
{
	const char *type = iec_type_of(node);

	return *type || !node ? type : node->name->local;
}

bool pou_flag(const struct xml_node *node, const char *name)
{
	SCOPED_STRING flag = text_trimmed(text_or(xml_attr(node, name), ""));

	return strcasecmp(flag, "true") == 0 || text_equal(flag, "1");
}

void pou_add_identity(struct logic_model *model, struct logic_item *item)
{
	const struct xml_node *node = item->node, *documentation = pou_child(node, "documentation");
	SCOPED(buffer) text = { 0 };

	if (documentation)
		pou_add_source(&text, documentation);

	SCOPED_STRING description = text_trimmed(buffer_string(&text));
	const char *global_id = text_or(xml_attr(node, "globalId"), xml_attr(node, "globalID"));

	logic_add_field(model, item, "description", description);
	logic_add_field(model, item, "id", text_or(xml_attr(node, "uuid"), global_id));
}

void pou_add_type_field(struct logic_model *model, struct logic_item *item, const char *key,
			const struct xml_node *holder)
{
	SCOPED(buffer) type = { 0 };

	pou_add_type(&type, holder);
	logic_add_field(model, item, key, buffer_string(&type));
}

int pou_refuse(struct diag *why, const char *reason)
{
	diag_fail(why, EROFS, "%s", reason);
	why->rule = "read-only";
	return -EROFS;
}
