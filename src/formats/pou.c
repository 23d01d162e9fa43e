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

char *pou_text_of(const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	if (node)
		pou_add_source(&text, node);
	return text_trimmed(buffer_string(&text));
}

struct xml_node *pou_outer_child(const struct xml_node *owner, const char *local)
{
	struct xml_node *node = owner ? owner->first : NULL, *found = NULL;

	for (; node && !xml_is(node, "variable"); node = node->next)
		if (xml_is(node, local))
			return node;
	for (node = node ? xml_last(owner) : NULL; node && !xml_is(node, "variable");
	     node = xml_previous(node))
		if (xml_is(node, local))
			found = node;
	return found;
}

void pou_find_extensions(struct list *found, const struct xml_node *owner, const char *local)
{
	xml_each_named (data, pou_outer_child(owner, "addData"), "data")
		xml_each_named (node, data, local)
			list_add(found, node);
}

void pou_add_labelled(struct logic_model *model, struct logic_item *item, const char *key,
		      const char *label, const char *value)
{
	SCOPED_STRING line =
		label && !text_is_empty(value) ? xasprintf("%s: %s", label, value) : NULL;

	logic_add_field(model, item, key, text_or(line, value));
}

void pou_add_namespace(struct buffer *out, const struct xml_node *node)
{
	if (!xml_is(node, "NamespaceDecl"))
		return;
	pou_add_namespace(out, node->parent);
	buffer_printf(out, "%s%s", out->size ? "." : "", text_or(xml_attr(node, "name"), ""));
}

void pou_add_pragmas(struct logic_model *model, struct logic_item *item, const char *label,
		     const struct xml_node *node)
{
	SCOPED(list) holders = { 0 };

	pou_find_extensions(&holders, node, "Attributes");
	list_each (const struct xml_node, holder, &holders) {
		xml_each_named (pragma, holder, "Attribute") {
			const char *value = text_or(xml_attr(pragma, "Value"), "");
			SCOPED_STRING line =
				xasprintf("%s%s%s", text_or(xml_attr(pragma, "Name"), ""),
					  *value ? " := " : "", value);

			pou_add_labelled(model, item, "attribute", label, line);
		}
	}
}

/* Append `node`, and the elements `local` in it, in its addData or in that of its interface. */
static void find_holders(struct list *holders, const struct xml_node *node, const char *local)
{
	list_add(holders, node);
	xml_each_named (holder, node, local)
		list_add(holders, holder);
	pou_find_extensions(holders, node, local);
	pou_find_extensions(holders, xml_child(node, "interface"), local);
}

static void add_inheritance(struct logic_model *model, struct logic_item *item)
{
	SCOPED(list) holders = { 0 };

	find_holders(&holders, item->node, "Inheritance");
	xml_each_named (form, item->node, "UserDefinedTypeSpec")
		list_add(&holders, form);
	list_each (const struct xml_node, holder, &holders) {
		xml_each_child (base, holder) {
			if (xml_is(base, "Extends"))
				pou_add_type_field(model, item, "extends", base);
			else if (xml_is(base, "Implements"))
				pou_add_type_field(model, item, "implements", base);
		}
	}
}

static void add_modifiers(struct logic_model *model, struct logic_item *item)
{
	static const struct {
		const char *key, *name, *capitalised;
	} modifiers[] = {
		{ "visibility", "public", "Public" },
		{ "visibility", "private", "Private" },
		{ "visibility", "protected", "Protected" },
		{ "visibility", "internal", "Internal" },
		{ "qualifier", "abstract", "Abstract" },
		{ "qualifier", "final", "Final" },
		{ "qualifier", "override", "Override" },
	};
	SCOPED(list) holders = { 0 };

	logic_add_field(model, item, "visibility", xml_attr(item->node, "accessSpecifier"));
	find_holders(&holders, item->node, "AccessModifiers");
	list_each (const struct xml_node, holder, &holders)
		for (size_t i = 0; i < COUNT_OF(modifiers); i++)
			if (pou_flag(holder, modifiers[i].name) ||
			    pou_flag(holder, modifiers[i].capitalised))
				logic_add_field(model, item, modifiers[i].key, modifiers[i].name);
}

void pou_add_relations(struct logic_model *model, struct logic_item *item)
{
	SCOPED(buffer) namespace = { 0 };

	pou_add_namespace(&namespace, item->node->parent);
	logic_add_field(model, item, "namespace", buffer_string(&namespace));
	add_inheritance(model, item);
	xml_each_named (directive, item->node, "UsingDirective")
		pou_add_type_field(model, item, "using", directive);
	add_modifiers(model, item);
	pou_add_pragmas(model, item, NULL, item->node);
	pou_add_pragmas(model, item, NULL, xml_child(item->node, "interface"));
}

void pou_add_identity(struct logic_model *model, struct logic_item *item)
{
	const struct xml_node *node = item->node;
	const char *global_id = text_or(xml_attr(node, "globalId"), xml_attr(node, "globalID"));

	pou_each(documentation, node, "documentation")
	{
		SCOPED_STRING description = pou_text_of(documentation);

		logic_add_field(model, item, "description", description);
	}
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
