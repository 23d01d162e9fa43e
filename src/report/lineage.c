#include "amlfs/report/lineage.h"

#include <strings.h>

#include "amlfs/caex/inherit.h"
#include "amlfs/caex/path.h"

static bool is_same(const char *a, const char *b, bool any_case)
{
	return (any_case ? strcasecmp(a, b) : strcmp(a, b)) == 0;
}

static bool path_ends_with(const char *text, const char *wanted, bool any_case)
{
	size_t length = strlen(text), tail = strlen(wanted);

	if (tail <= length && is_same(text + length - tail, wanted, any_case) &&
	    (tail == length || strchr("/@", text[length - tail - 1])))
		return true;
	if (!strchr(text, '['))
		return false;

	SCOPED(path) path;

	path_parse(&path, text, "/");
	return is_same(path_last(&path), wanted, any_case);
}

static bool is_named(const struct xml_node *class, const char *wanted, bool any_case)
{
	SCOPED(buffer) path = { 0 };

	if (!strchr(wanted, '/'))
		return is_same(caex_name(class), wanted, any_case);
	class_add_path(&path, class);
	return path_ends_with(buffer_string(&path), wanted, any_case);
}

bool lineage_has_class(const struct xml_node *node, const char *wanted, bool any_case)
{
	for (int hops = 0; node && hops < INHERIT_LIMIT; node = inherit_base(node), hops++) {
		if (caex_is_class(node->kind) && is_named(node, wanted, any_case))
			return true;
		if (node->kind == CAEX_LINK || !reference_count(node->kind))
			return false;
		if (path_ends_with(reference_text(node, SLOT_CLASS), wanted, any_case))
			return true;
	}
	return false;
}

bool lineage_has_role(const struct xml_node *node, const char *wanted, bool any_case)
{
	SCOPED(list) roles = { 0 };

	if (node->kind != CAEX_ELEMENT && node->kind != CAEX_UNIT_CLASS)
		return false;
	inherit_roles(node, &roles);
	list_each (const struct xml_node, role, &roles)
		if (lineage_has_class(role, wanted, any_case))
			return true;
	return false;
}
