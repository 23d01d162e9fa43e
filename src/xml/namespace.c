/* Keeping names in their namespaces when a subtree moves. */
#include "amlfs/xml/change.h"

struct fitting {
	struct xml_log *log;
	struct xml_node *top;
	const struct xml_node *from;
};

static void require(const struct fitting *fitting, struct xml_node *node, const char *prefix,
		    size_t length, const char *uri)
{
	if (!uri || (length && !*uri) || text_equal(xml_namespace(node, prefix, length), uri))
		return;

	SCOPED_STRING name = xasprintf("xmlns%s%.*s", length ? ":" : "", (int)length, prefix);

	/* Higher up, a new meaning for a prefix in use could capture other names. */
	xml_set_attr(fitting->log, xml_namespace(node, prefix, length) ? node : fitting->top, name,
		     uri);
}

/* A declaration that an earlier move added goes once the place gives the same. */
static void drop_spare_declarations(struct xml_log *log, struct xml_node *node)
{
	xml_each_attr (key, node->attrs) {
		if (!xml_attr_is_declaration(key) || xml_original_attr(node, key))
			continue;

		const char *prefix = key[5] ? key + 6 : "";

		if (text_equal(xml_namespace(node->parent, prefix, strlen(prefix)),
			       xml_attr_value(key)))
			xml_set_attr(log, node, key, NULL);
	}
}

/* For a prefix in an attribute, whose namespace only the old place can tell. */
static void require_as_before(const struct fitting *fitting, struct xml_node *node,
			      const char *qualified)
{
	const char *colon = strchr(qualified, ':');
	size_t length = colon ? (size_t)(colon - qualified) : 0;
	const char *uri = length ? xml_namespace(fitting->from, qualified, length) : NULL;
	const char *outer = length ? xml_namespace(fitting->top->parent, qualified, length) : NULL;

	if (uri && xml_namespace(node, qualified, length) == outer)
		require(fitting, node, qualified, length, uri);
}

void xml_fit_namespaces(struct xml_log *log, struct xml_node *node, const struct xml_node *from)
{
	const struct fitting fitting = { log, node, from };

	xml_each_below (inner, node) {
		const struct xml_name *name = inner->name;

		require(&fitting, inner, name->prefix, strlen(name->prefix), name->uri);
		xml_each_attr (key, inner->attrs) {
			require_as_before(&fitting, inner, key);
			if (text_ends_with(key, ":type")) /* the value of xsi:type is a name too */
				require_as_before(&fitting, inner, xml_attr_value(key));
		}
	}
	xml_each_below (inner, node)
		drop_spare_declarations(log, inner);
}
