#include "amlfs/classes/supply.h"

#include "amlfs/caex/edit.h"
#include "amlfs/caex/standard.h"
#include "importing.h"

/* The project's own node for a built-in library or class. Counts those that it has to make. */
static struct xml_node *supply(struct project *project, const struct xml_node *standard,
			       size_t *made)
{
	struct xml_node *node = counterpart_in(project, standard);

	if (node)
		return node;

	struct xml_node *parent = caex_is_library(standard->kind)
					  ? project->root->xml->root
					  : supply(project, standard->parent, made);

	node = edit_new(parent, standard->kind, caex_name(standard));
	edit_insert(node, parent);
	if (names_class(standard))
		reference_set_text(node, SLOT_CLASS, reference_text(standard, SLOT_CLASS));
	if (caex_is_library(standard->kind))
		edit_set_child_text(node, CAEX_VERSION, STANDARD_SUPPLIED_VERSION);
	++*made;
	return node;
}

bool supply_named(struct project *project, const char *name)
{
	bool is_known = false;
	size_t made = 0;

	xml_each_child (library, project->standard->xml->root) {
		if (library->kind == CAEX_ATTRIBUTE_LIB && project->root->version == CAEX_2)
			continue;
		xml_each_below (node, library) {
			SCOPED_STRING path = class_path_of(node);

			if (!text_equal(name, path) && !text_equal(name, caex_name(library)))
				continue;
			supply(project, node, &made);
			is_known = true;
		}
	}
	return is_known;
}

void supply_base_libraries(struct project *project)
{
	supply_named(project, "AutomationMLInterfaceClassLib");
	supply_named(project, "AutomationMLBaseRoleClassLib");
	supply_named(project, "AutomationMLBaseAttributeTypeLib");
}

/* Append the built-in classes that references lead to. Returns what supply_referenced() does. */
static size_t find_lacking(struct project *project, struct list *lacking)
{
	SCOPED(map) seen = { 0 };
	size_t astray = 0;

	project_each_document (document, project) {
		xml_each_below (node, document->xml->root) {
			struct resolution found = names_class(node)
							  ? reference_resolve(node, SLOT_CLASS)
							  : (struct resolution){ 0 };

			if (!found.target || !standard_is_built_in(found.target) ||
			    (found.target->kind == CAEX_ATTRIBUTE_TYPE &&
			     project->root->version == CAEX_2))
				continue;
			if (found.state == REFERENCE_NO_DOCUMENT ||
			    found.state == REFERENCE_NO_ALIAS)
				astray++;
			else if (map_add_pointer(&seen, found.target))
				list_add(lacking, found.target);
		}
	}
	return astray;
}

/* Each round finds the bases of the classes that the last one has added. */
size_t supply_referenced(struct project *project, const struct map *libraries)
{
	for (;;) {
		SCOPED(list) lacking = { 0 };
		size_t astray = find_lacking(project, &lacking), made = 0;

		list_each (const struct xml_node, class, &lacking) {
			const struct xml_node *library =
				counterpart_in(project, library_around(class));

			if (!libraries || (library && map_get_pointer(libraries, library)))
				supply(project, class, &made);
		}
		if (!made)
			return astray;
	}
}
