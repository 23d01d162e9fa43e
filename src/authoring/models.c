/* The author of the models at the top of AML logic XML and PLCopen XML. */
#include <ctype.h>

#include "amlfs/base/guid.h"
#include "model_body.h"
#include "model_lines.h"
#include "model_references.h"

static bool serves(const struct logic_item *owner, const char *group)
{
	return !owner->parent && !group &&
	       (xml_is(owner->node, "AMLLogic") || xml_is(owner->node, "project"));
}

static int check_is_model(const struct logic_item *item, struct diag *why)
{
	if (xml_is(item->node, "FunctionBlock") || xml_is(item->node, "pou"))
		return 0;
	return refuse(why, EROFS, "read-only", "'%s' is no program, function or function block",
		      item->name);
}

static bool is_word_byte(char byte)
{
	return isalnum((unsigned char)byte) || byte == '_';
}

static bool is_identifier(const char *name)
{
	for (const char *at = name; *at; at++)
		if (!is_word_byte(*at))
			return false;
	return *name && !text_is_digit(*name);
}

static int check_name(const struct logic_item *top, const struct logic_item *item, const char *name,
		      struct diag *why)
{
	if (!is_identifier(name) &&
	    !(item && text_equal(xml_original_attr(item->node, "name"), name)))
		return diag_fail(why, EINVAL,
				 "not a name of letters, digits and '_' with no digit first: '%s'",
				 name);
	list_each (const struct logic_item, other, &top->children)
		if (other != item && strcasecmp(other->name, name) == 0)
			return refuse(why, EEXIST, "logic-name-unique",
				      "'%s' exists, and letter case does not count", other->name);
	return 0;
}

/* How an element names a model: by this attribute, with "" by its text, or with NULL not at all. */
static const char *mention_in(const struct xml_node *node, const char *name)
{
	const char *attribute = xml_is(node, "derived") ? "name" : "typeName";

	if (xml_is(node, "TypeName") || xml_is(node, "Extends")) {
		SCOPED_STRING text = text_trimmed(node->text);

		return strcasecmp(text, name) == 0 ? "" : NULL;
	}
	return strcasecmp(text_or(xml_attr(node, attribute), ""), name) == 0 ? attribute : NULL;
}

static bool has_word(const struct xml_node *node, const char *word)
{
	SCOPED(buffer) buffer = { 0 };

	xml_add_all_text(&buffer, node);

	const char *text = buffer_string(&buffer);

	for (const char *at = text; (at = strcasestr(at, word)); at++)
		if ((at == text || !is_word_byte(at[-1])) && !is_word_byte(at[strlen(word)]))
			return true;
	return false;
}

/* Code names a function block only through its instances. */
static bool is_text_about(const struct xml_node *node, const struct logic_item *pou)
{
	bool is_code = xml_is(node, "ST") || xml_is(node, "IL") || xml_is(node, "expression");

	return (xml_is(node, "InterfaceAsPlainText") ||
		(is_code && !text_equal(logic_value(pou, "type"), "functionBlock"))) &&
	       has_word(node, pou->name);
}

static int check_unused(const struct logic_item *pou, struct diag *why)
{
	xml_each_below (node, pou->parent->node)
		if (*pou->name && (mention_in(node, pou->name) || is_text_about(node, pou)) &&
		    !xml_contains(pou->node, node))
			return diag_fail(why, EBUSY, "'%s' is in use: the <%s> in line %u names it",
					 pou->name, node->name->local, xml_line(node));
	return 0;
}

static int write_type(const struct authoring *authoring, const struct logic_item *pou,
		      const char *type, struct diag *why)
{
	static const char *const types[] = { "functionBlock", "program", "function" };
	bool is_aml = xml_is(pou->node, "FunctionBlock");

	if (!text_is_among(type, types, is_aml ? 1 : COUNT_OF(types)))
		return diag_fail(why, EINVAL, "'type': not %s: '%s'",
				 is_aml ? "functionBlock, as AML logic XML needs"
					: "program, functionBlock or function",
				 type);
	if (is_aml)
		return 0;
	xml_each_below (node, pou->node)
		if (xml_is(node, "InterfaceAsPlainText"))
			return refuse(why, EROFS, "read-only",
				      "the type is also in declaration.st");
	xml_set_attr(authoring->log, pou->node, "pouType", type);
	return pou->parent ? check_unused(pou, why) : 0;
}

static int write_model(const struct authoring *authoring, const struct logic_item *pou,
		       const struct list *lines, struct diag *why)
{
	static const char *const keys[] = { "kind",	   "type",	"time-format",
					    "scale-start", "scale-end", "scale-interval",
					    NULL };
	const char *type = lines_value(lines, "type");

	if (check_is_model(pou, why) || lines_check_keys(pou, lines, keys, why) ||
	    (type && lines_change(authoring, pou, lines, "type") &&
	     write_type(authoring, pou, type, why)))
		return -why->code;
	return model_write_body(authoring, pou, lines, why);
}

static int add_model(const struct authoring *authoring, const struct logic_item *top,
		     const char *group, const char *name, const struct list *lines,
		     struct diag *why)
{
	bool is_aml = xml_is(top->node, "AMLLogic");
	struct xml_node *list = is_aml ? xml_child(top->node, "Types")
				       : xml_child(xml_child(top->node, "types"), "pous");
	const char *id_attribute = is_aml ? "uuid" : "globalId";
	struct logic_item pou = { .shape = LOGIC_FOLDER, .name = name };
	char id[GUID_TEXT_SIZE];

	(void)group;
	if (!list)
		return refuse(why, EINVAL, "logic-schema", "the document has no <%s>",
			      is_aml ? "Types" : "pous");
	if (check_name(top, NULL, name, why) || references_follow_name(authoring, NULL, name, why))
		return -why->code;
	pou.node = xml_new_element(list, is_aml ? "FunctionBlock" : "pou");
	xml_set_attr(authoring->log, pou.node, "name", name);
	xml_set_attr(authoring->log, pou.node, "pouType", is_aml ? NULL : "functionBlock");
	/* Before 2.01, PLCopen XML has no IDs. */
	if (is_aml || text_ends_with(list->name->uri, "0201")) {
		/* A globalId is an XML name, which no digit can begin. */
		do
			guid_generate(id);
		while (!is_aml && text_is_digit(*id));
		xml_set_attr(authoring->log, pou.node, id_attribute, id);
		lines_adopt_id(authoring, pou.node, id_attribute, lines);
	}
	xml_place(authoring->log, pou.node, list, NULL);
	return write_model(authoring, &pou, lines, why);
}

/* CODESYS lists each POU once more, in the outline of its project. */
static struct xml_node *outline_entry_of(const struct logic_item *pou)
{
	xml_each_named (data, xml_child(pou->parent->node, "addData"), "data")
		xml_each_below (node, xml_child(data, "ProjectStructure"))
			if (xml_is(node, "Object") && text_equal(xml_attr(node, "Name"), pou->name))
				return node;
	return NULL;
}

static int remove_model(const struct authoring *authoring, const struct logic_item *pou,
			struct diag *why)
{
	struct xml_node *entry = outline_entry_of(pou), *holder = pou->node->parent;

	if (check_is_model(pou, why) || check_unused(pou, why))
		return -why->code;
	if (entry)
		xml_place(authoring->log, entry, NULL, NULL);
	/* A vendor's <data> holds one element. */
	xml_place(authoring->log,
		  xml_is(holder, "data") && holder->first == xml_last(holder) ? holder : pou->node,
		  NULL, NULL);
	return references_check_kept(authoring, why);
}

static int rename_model(const struct authoring *authoring, const struct logic_item *pou,
			const char *name, struct diag *why)
{
	struct xml_node *entry = outline_entry_of(pou);

	if (check_is_model(pou, why) || check_name(pou->parent, pou, name, why))
		return -why->code;
	xml_each_below (node, *pou->name ? pou->parent->node : NULL) {
		const char *attribute = mention_in(node, pou->name);

		if (is_text_about(node, pou))
			return diag_fail(
				why, EBUSY,
				"'%s' cannot be renamed while the text in line %u names it",
				pou->name, xml_line(node));
		if (attribute && *attribute)
			xml_set_attr(authoring->log, node, attribute, name);
		else if (attribute)
			xml_set_text(authoring->log, node, name);
	}
	if (entry)
		xml_set_attr(authoring->log, entry, "Name", name);
	xml_set_attr(authoring->log, pou->node, "name", name);
	return references_follow_name(authoring, pou, name, why);
}

const struct author author_models = {
	.serves = serves,
	.shape = LOGIC_FOLDER,
	.write = write_model,
	.add = add_model,
	.remove = remove_model,
	.rename = rename_model,
};
