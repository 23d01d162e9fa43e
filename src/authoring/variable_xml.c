/* Making the elements of a declaration, in the namespace that each format wants. */
#include "variable.h"

#define XSI "http://www.w3.org/2001/XMLSchema-instance"
#define IEC "www.iec.ch/public/TC65SC65BWG7TF10"

enum variable_format variable_format_of(const struct xml_node *node)
{
	const struct xml_node *root = xml_owner(node)->root;

	if (xml_is(root, "project"))
		return VARIABLE_PLCOPEN;
	if (xml_is(root, "AMLLogic"))
		return VARIABLE_AML;
	return xml_is(root, "Project") || xml_is(root, "Program") || xml_is(root, "Function") ||
			       xml_is(root, "FunctionBlock")
		       ? VARIABLE_IEC
		       : VARIABLE_NO_FORMAT;
}

const char *variable_spelling(const struct xml_node *node, const char *plcopen, const char *iec)
{
	return variable_format_of(node) == VARIABLE_PLCOPEN ? plcopen : iec;
}

static struct xml_node *attach(struct xml_log *log, struct xml_node *node, struct xml_node *parent,
			       struct xml_node *before)
{
	xml_place(log, node, parent, before);
	xml_fit_namespaces(log, node, NULL);
	return node;
}

struct xml_node *variable_new_child(struct xml_log *log, struct xml_node *parent, const char *local,
				    struct xml_node *before)
{
	return attach(log, xml_new_element(parent, local), parent, before);
}

/* The prefix that stands for `uri` at `node`, which is "" for the default; or NULL. */
static const char *prefix_for(const struct xml_node *node, const char *uri)
{
	if (text_equal(xml_namespace(node, "", 0), uri))
		return "";
	for (const struct xml_node *at = node; at; at = at->parent) {
		xml_each_attr (name, at->attrs) {
			const char *prefix = text_after_last(name, ':');

			if (text_starts_with(name, "xmlns:") &&
			    text_equal(xml_namespace(node, prefix, strlen(prefix)), uri))
				return prefix;
		}
	}
	return NULL;
}

struct xml_node *variable_new_foreign_child(struct xml_log *log, struct xml_node *parent,
					    const char *local, const char *uri)
{
	struct xml_node *node = xml_new_element(parent, local);

	if (!text_equal(parent->name->uri, uri))
		xml_rename(node, text_or(prefix_for(parent, uri), ""), local, uri);
	return attach(log, node, parent, NULL);
}

struct xml_node *variable_provide(struct xml_log *log, struct xml_node *parent, const char *local,
				  struct xml_node *before)
{
	struct xml_node *node = xml_child(parent, local);

	if (node)
		return node;
	node = xml_former_child(parent, local);
	if (!node)
		return variable_new_child(log, parent, local, before);
	xml_former_place(node, parent, &before);
	return attach(log, node, parent, before);
}

const char *variable_iec_namespace(const struct xml_node *node)
{
	const struct xml_node *root = xml_owner(node)->root;

	if (variable_format_of(node) != VARIABLE_AML)
		return root->name->uri;
	xml_each_attr (name, root->attrs)
		if (xml_attr_is_declaration(name) && strstr(xml_attr_value(name), IEC))
			return xml_attr_value(name);
	return IEC;
}

/* The prefix for `uri`, which is declared on `node` as `usual` if there is none. */
static const char *provide_prefix(struct xml_log *log, struct xml_node *node, const char *uri,
				  const char *usual)
{
	const char *prefix = *uri ? prefix_for(node, uri) : "";
	SCOPED_STRING declaration = xasprintf("xmlns:%s", usual);

	if (!prefix)
		xml_set_attr(log, node, declaration, uri);
	return text_or(prefix, usual);
}

void variable_set_form(struct xml_log *log, struct xml_node *node, const char *form)
{
	const char *prefix = provide_prefix(log, node, variable_iec_namespace(node), "ppx");
	SCOPED_STRING name = xasprintf("%s:type", provide_prefix(log, node, XSI, "xsi"));
	SCOPED_STRING value = xasprintf("%s%s%s", prefix, *prefix ? ":" : "", form);

	xml_set_attr(log, node, name, value);
}

struct xml_node *variable_text_leaf(struct xml_node *holder)
{
	while (holder->first && !holder->first->next && !xml_has_own_text(holder) &&
	       !xml_is(holder->first, "br"))
		holder = holder->first;
	return holder->first ? NULL : holder;
}
