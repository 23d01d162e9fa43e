#include "link_end.h"

#include "amlfs/caex/apc.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/plant.h"

#define END_POINT "CommunicationInterfaceClassLib/LogicalEndPoint"
#define PORT "AutomationProjectConfigurationInterfaceClassLib/CommunicationPortInterface"

/* The elements of AR APC whose interface TIA Portal writes only while they are linked. */
static const struct connectable {
	enum apc_kind kind, peer;
	const char *noun, *interface, *class;
} connectables[] = {
	{ APC_NODE, APC_SUBNET, "node", "LogicalEndPoint_Node", END_POINT },
	{ APC_SUBNET, APC_NODE, "subnet", "LogicalEndPoint_Subnet", END_POINT },
	{ APC_IO_SYSTEM, APC_ADAPTER, "IO system", "LogicalEndPoint_IoSystem", END_POINT },
	{ APC_ADAPTER, APC_IO_SYSTEM, "communication interface", "LogicalEndPoint_Interface",
	  END_POINT },
	{ APC_PORT, APC_PORT, "port", "CommunicationPortInterface", PORT },
};

static const struct connectable *connectable_of(enum apc_kind kind)
{
	for (size_t i = 0; i < COUNT_OF(connectables); i++)
		if (connectables[i].kind == kind)
			return &connectables[i];
	return NULL;
}

static void list_candidates(const struct task_run *run, const struct list *nodes)
{
	list_each (const struct xml_node, node, nodes) {
		SCOPED(buffer) path = { 0 };

		entry_add_path(&path, tree_entry_of(run->editor->tree, node));
		task_fail(run, EXIT_USAGE, "  %s", path.data);
	}
}

static void add_named(const struct project *project, enum caex_kind kind, const char *name,
		      struct list *found)
{
	SCOPED(list) all = { 0 };

	plant_collect(project, kind, &all);
	list_each (const struct xml_node, node, &all)
		if (text_equal(caex_name(node), name))
			list_add(found, node);
}

/* The name is taken as the document has it, or else as the tree shows it. */
static void find_named(const struct project *project, const char *operand, struct list *found)
{
	SCOPED(name) name = { 0 };

	add_named(project, CAEX_INTERFACE, operand, found);
	add_named(project, CAEX_ELEMENT, operand, found);
	if (found->count || strchr(operand, '/'))
		return;
	name_parse(&name, operand);
	if (name.rank > 1 || (name.suffix && name.suffix != SUFFIX_INTERFACE))
		return;
	add_named(project, CAEX_INTERFACE, name.text, found);
	if (!name.suffix)
		add_named(project, CAEX_ELEMENT, name.text, found);
}

static struct xml_node *end_at(const struct task_run *run, const char *path)
{
	const struct entry *entry = task_find(run, path);

	if (!entry)
		return NULL;

	struct xml_node *node = entry->node;

	if ((entry->type == ENTRY_OBJECT || entry->type == ENTRY_RECORD ||
	     entry->type == ENTRY_MIRROR) &&
	    (node->kind == CAEX_ELEMENT || node->kind == CAEX_INTERFACE)) {
		struct xml_node *master = entry->type == ENTRY_MIRROR ? caex_master(node) : NULL;

		return master ? master : node;
	}
	task_fail(run, EXIT_USAGE, "neither an interface nor an element: '%s'", path);
	return NULL;
}

static bool is_path(const struct task_run *run, const char *operand)
{
	bool missing;

	return !*operand || tree_follow(run->editor->tree, run->directory, operand, &missing) ||
	       (strchr(operand, '/') &&
		tree_follow(run->editor->tree, run->editor->tree->root, operand, &missing));
}

struct xml_node *link_end_find(const struct task_run *run, const char *operand)
{
	SCOPED(list) found = { 0 };

	if (is_path(run, operand))
		return end_at(run, operand);
	find_named(run->editor->tree->project, operand, &found);
	if (found.count == 1)
		return found.items[0];
	if (found.count)
		task_fail(run, EXIT_USAGE,
			  "%zu objects have the name '%s'; give one of these paths:", found.count,
			  operand);
	else
		task_fail(run, EXIT_USAGE, "no interface or element has this path or name: '%s'",
			  operand);
	list_candidates(run, &found);
	return NULL;
}

enum exit_status link_ends_check(const struct task_run *run, const struct xml_node *a,
				 const struct xml_node *b)
{
	const struct connectable *first = connectable_of(apc_kind_of(a)),
				 *second = connectable_of(apc_kind_of(b));

	if (!first || !second || first->peer == second->kind)
		return EXIT_FINE;
	return task_fail(run, EXIT_FOUND,
			 "the %s '%s' cannot be linked to the %s '%s', only to %ss", first->noun,
			 caex_name(a), second->noun, caex_name(b),
			 connectable_of(first->peer)->noun);
}

/* One that the document has on another such element tells how its writer spells the class. */
static const char *class_spelling(const struct xml_node *element, const struct connectable *sort)
{
	SCOPED(list) all = { 0 };

	plant_collect(document_of(element)->project, CAEX_INTERFACE, &all);
	list_each (const struct xml_node, interface, &all)
		if (text_equal(caex_name(interface), sort->interface) &&
		    document_of(interface) == document_of(element) &&
		    inherit_is_a(interface, text_after_last(sort->class, '/')))
			return reference_text(interface, SLOT_CLASS);
	return sort->class;
}

static enum exit_status add_interface(const struct task_run *run, const struct connectable *sort,
				      struct xml_node **end)
{
	struct xml_node *element = *end;
	struct diag why;

	if (editor_check_writable(run->editor, tree_entry_of(run->editor->tree, element), &why))
		return task_refuse(run, caex_name(element), &why);
	*end = edit_new(element, CAEX_INTERFACE, sort->interface);
	edit_set_attr(*end, reference_attr(CAEX_INTERFACE, SLOT_CLASS),
		      class_spelling(element, sort));
	edit_insert(*end, element);
	tree_sync(run->editor->tree);
	return EXIT_FINE;
}

static bool fits(const struct xml_node *interface, const struct connectable *sort)
{
	return text_equal(caex_name(interface), sort->interface) ||
	       (inherit_is_a(interface, text_after_last(sort->class, '/')) &&
		!inherit_is_a(interface, "ModuleAssignment"));
}

enum exit_status link_end_settle(const struct task_run *run, struct xml_node **end)
{
	const struct connectable *sort = connectable_of(apc_kind_of(*end));
	SCOPED(list) found = { 0 };

	if ((*end)->kind == CAEX_INTERFACE)
		return EXIT_FINE;
	caex_each (interface, *end, CAEX_INTERFACE)
		if (!sort || fits(interface, sort))
			list_add(&found, interface);
	if (found.count == 1) {
		*end = found.items[0];
		return EXIT_FINE;
	}
	if (!found.count)
		return sort ? add_interface(run, sort, end)
			    : task_fail(run, EXIT_USAGE, "the element '%s' has no interface",
					caex_name(*end));
	task_fail(run, EXIT_USAGE,
		  "the element '%s' has %zu interfaces; give one of these paths:", caex_name(*end),
		  found.count);
	list_candidates(run, &found);
	return EXIT_USAGE;
}
