/* CAEX 3.0 has a namespace and 2.15 none. Every foreign element stays in the one it has. */
#include "convert_steps.h"

#define SPACE " \t\r\n"

/* The default namespace at some place, before the conversion and after it. */
struct defaults {
	const char *before, *after;
};

/* The name, as written, of the XML Schema instance attribute `local`; or NULL. */
static const char *instance_attr(const struct xml_node *node, const char *local)
{
	const char *value = xml_attr_ns(node, XSI_NAMESPACE, local);

	xml_each_attr (name, node->attrs)
		if (xml_attr_value(name) == value)
			return name;
	return NULL;
}

/* An xsi:type may name one of CAEX's own types by the prefix that is going away. */
static void drop_prefix(struct xml_node *node, const char *uri)
{
	const char *attr = instance_attr(node, "type");
	const char *type = attr ? xml_attr_value(attr) : "", *colon = strchr(type, ':');

	if (colon && text_equal(xml_namespace(node, type, (size_t)(colon - type)), node->name->uri))
		edit_set_attr(node, attr, colon + 1);
	if (*node->name->prefix || !node->parent)
		xml_rename(node, "", node->name->local, uri);
}

static void fit(struct xml_node *node, const char *uri, struct defaults outer)
{
	const char *declared = xml_attr(node, "xmlns");
	struct defaults inner = { text_or(declared, outer.before), text_or(declared, outer.after) };

	if (node->kind)
		drop_prefix(node, uri);
	if (!*node->name->prefix) {
		inner.after = node->kind ? uri : node->name->uri;
		if (!text_equal(inner.after, outer.after))
			edit_set_attr(node, "xmlns", inner.after);
		/* A declaration that only the old version needed goes, so that the way back is
		 * clean. */
		else if (!text_equal(declared, outer.before) || !text_equal(declared, outer.after))
			edit_set_attr(node, "xmlns", NULL);
	}
	xml_each_child (child, node)
		fit(child, uri, inner);
}

/* Append the pairs of an xsi:schemaLocation but for CAEX's. Returns whether that was there. */
static bool add_other_locations(struct buffer *out, const char *pairs)
{
	bool has_caex = false;

	while (*(pairs += strspn(pairs, SPACE))) {
		SCOPED_STRING uri = xstrndup(pairs, strcspn(pairs, SPACE));
		const char *location = pairs + strlen(uri) + strspn(pairs + strlen(uri), SPACE);
		const char *end = location + strcspn(location, SPACE);

		if (text_equal(uri, CAEX_NAMESPACE))
			has_caex = true;
		else
			buffer_printf(out, "%s%.*s", out->size ? " " : "", (int)(end - pairs),
				      pairs);
		pairs = end;
	}
	return has_caex;
}

static void fit_schema_location(struct xml_node *root, enum caex_version version)
{
	const char *paired = instance_attr(root, "schemaLocation");
	const char *single = instance_attr(root, "noNamespaceSchemaLocation");
	SCOPED(buffer) pairs = { 0 };

	if (!(paired && add_other_locations(&pairs, xml_attr_value(paired))) && !single)
		return;

	const char *either = text_or(paired, single);
	int prefix = (int)strcspn(either, ":");
	SCOPED_STRING paired_name = xasprintf("%.*s:schemaLocation", prefix, either);
	SCOPED_STRING single_name = xasprintf("%.*s:noNamespaceSchemaLocation", prefix, either);

	if (version == CAEX_3)
		buffer_printf(&pairs, "%s" CAEX_NAMESPACE " " CAEX_SCHEMA_3, pairs.size ? " " : "");
	edit_set_attr(root, paired_name, pairs.size ? pairs.data : NULL);
	edit_set_attr(root, text_or(single, single_name), version == CAEX_2 ? CAEX_SCHEMA_2 : NULL);
}

void convert_namespace(struct xml_node *root, enum caex_version version)
{
	fit(root, version == CAEX_3 ? CAEX_NAMESPACE : "", (struct defaults){ "", "" });
	fit_schema_location(root, version);
	edit_set_attr(root, "SchemaVersion", caex_version_name(version));
}
