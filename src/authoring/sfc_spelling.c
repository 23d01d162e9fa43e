/* How each format writes the parts of a chart. */
#include <ctype.h>

#include "amlfs/base/guid.h"
#include "amlfs/formats/spelling.h"
#include "sfc_chart.h"

#define XHTML "http://www.w3.org/1999/xhtml"
#define IEC_NAMESPACE "www.iec.ch/public/TC65SC65BWG7TF10"

/* Where a child stands among its siblings. IEC 61131-10 has the last two first. */
static size_t rank_of(const struct sfc_chart *chart, const struct xml_node *node)
{
	static const char *const order[] = { "position",
					     "relPosition",
					     "size",
					     "reference",
					     "inline",
					     "connectionPointIn",
					     "connectionPointOut",
					     "connectionPointOutAction",
					     "actionQualifier" };

	for (size_t i = 0; i < COUNT_OF(order); i++)
		if (pou_is(node, order[i]))
			return i + 1;
	if (pou_is(node, "addData") || pou_is(node, "documentation"))
		return chart->is_iec ? 0 : SIZE_MAX;
	return COUNT_OF(order) + 1;
}

static char *spelt(const struct sfc_chart *chart, const char *name)
{
	char *copy = xstrdup(name);

	if (chart->is_iec)
		copy[0] = (char)toupper((unsigned char)copy[0]);
	return copy;
}

struct xml_node *sfc_add_child(const struct sfc_chart *chart, struct xml_node *parent,
			       const char *name)
{
	SCOPED_STRING local = spelt(chart, name);
	struct xml_node *child = xml_new_element(parent, local), *before = parent->first;

	while (before && rank_of(chart, before) <= rank_of(chart, child))
		before = before->next;
	xml_place(chart->log, child, parent, before);
	return child;
}

struct xml_node *sfc_child(const struct sfc_chart *chart, struct xml_node *parent, const char *name)
{
	struct xml_node *child = pou_child(parent, name);

	return child ? child : sfc_add_child(chart, parent, name);
}

void sfc_drop(const struct sfc_chart *chart, struct xml_node *node)
{
	if (node && node->parent)
		xml_place(chart->log, node, NULL, NULL);
}

void sfc_set_flag(const struct sfc_chart *chart, struct xml_node *node, const char *name, bool on)
{
	const char *was = xml_original_attr(node, name);
	bool was_on = text_equal(was, "true") || text_equal(was, "1");

	if (pou_flag(node, name) != on)
		xml_set_attr(chart->log, node, name, was_on == on ? was : on ? "true" : NULL);
}

void sfc_number(struct sfc_chart *chart, struct xml_node *node, const char *name)
{
	xml_set_attr(chart->log, node, name, arena_printf(&chart->arena, "%llu", ++chart->last_id));
}

/* The prefix that stands for `uri` at `node`, or "". */
static const char *prefix_for(const struct xml_node *node, const char *uri)
{
	for (; node; node = node->parent)
		xml_each_attr (name, node->attrs)
			if (text_starts_with(name, "xmlns:") &&
			    text_equal(xml_attr_value(name), uri))
				return text_after_last(name, ':');
	return "";
}

/* The body has an xsi:type itself, so that prefix is declared. */
static void set_type(const struct sfc_chart *chart, struct xml_node *node, const char *type)
{
	const char *prefix = node->name->prefix;
	SCOPED_STRING name = xasprintf(
		"%s:type", prefix_for(chart->body, "http://www.w3.org/2001/XMLSchema-instance"));
	SCOPED_STRING value = xasprintf("%s%s%s", prefix, *prefix ? ":" : "", type);

	xml_set_attr(chart->log, node, name, value);
}

static struct xml_node *new_iec_element(const struct sfc_chart *chart, enum sfc_kind kind)
{
	const char *local = kind == SFC_ACTIONS ? "CommonObject" : "SfcObject";
	const struct xml_node *like = xml_child(chart->body, "SfcObject");
	struct xml_node *element = xml_new_element(like ? like : chart->body, local);
	SCOPED_STRING type = spelt(chart, kind == SFC_ACTIONS ? "actionBlocks" : sfc_form_of(kind));

	/* Only in AML logic XML is the body a MainBody, which has another namespace. */
	if (!like && xml_is(chart->body, "MainBody"))
		xml_rename(element, prefix_for(chart->body, IEC_NAMESPACE), local, IEC_NAMESPACE);
	set_type(chart, element, type);
	return element;
}

struct xml_node *sfc_add_element(struct sfc_chart *chart, enum sfc_kind kind,
				 struct xml_node *before)
{
	struct xml_node *element = chart->is_iec ? new_iec_element(chart, kind)
						 : xml_new_element(chart->body, sfc_form_of(kind));

	xml_place(chart->log, element, chart->body, before);
	xml_fit_namespaces(chart->log, element, NULL);
	if (!chart->is_iec) {
		struct xml_node *position = sfc_add_child(chart, element, "position");

		sfc_number(chart, element, "localId");
		xml_set_attr(chart->log, position, "x", "0");
		xml_set_attr(chart->log, position, "y", "0");
	}
	return element;
}

void sfc_add_code(const struct sfc_chart *chart, struct xml_node *holder, const char *text)
{
	if (chart->is_iec) {
		holder = sfc_add_child(chart, holder, "predicateContent");
		set_type(chart, holder, "ST");
		xml_set_text(chart->log, sfc_add_child(chart, holder, "ST"), text);
		return;
	}

	struct xml_node *code = sfc_add_child(chart, holder, "ST");
	struct xml_node *leaf = xml_new_element(code, "xhtml");
	const char *prefix = prefix_for(code, XHTML);

	xml_rename(leaf, prefix, *prefix ? "p" : "xhtml", XHTML);
	xml_place(chart->log, leaf, code, NULL);
	xml_fit_namespaces(chart->log, leaf, NULL);
	xml_set_text(chart->log, leaf, text);
}

struct xml_node *sfc_code_leaf(const struct xml_node *holder)
{
	struct xml_node *content = xml_child(holder, "PredicateContent");
	struct xml_node *leaf = xml_child(content ? content : holder, "ST");

	while (leaf && leaf->first)
		leaf = leaf->first->next || xml_has_own_text(leaf) ? NULL : leaf->first;
	return leaf;
}

struct xml_node *sfc_codesys_property(const struct xml_node *element, const char *guid)
{
	xml_each_named (data, xml_child(element, "addData"), "data")
		xml_each_named (attribute, xml_child(data, "attributes"), "attribute")
			if (id_equal(xml_attr(attribute, "guid"), guid))
				return attribute;
	return NULL;
}

void sfc_update_codesys(const struct sfc_chart *chart, const struct xml_node *element,
			const char *guid, const char *value)
{
	struct xml_node *property = sfc_codesys_property(element, guid);

	if (property && !property->first)
		xml_set_text(chart->log, property, value);
}
