/* What runs where: configurations, their resources, tasks and program instances. */
#include "amlfs/base/map.h"
#include "amlfs/logic/builder.h"
#include "pou.h"

static const char *name_around(const struct xml_node *node, const char *local)
{
	for (node = node->parent; node; node = node->parent)
		if (pou_is(node, local))
			return xml_attr(node, "name");
	return NULL;
}

/* No fragment finds it by name, because an instance is often called after its program. */
static struct logic_item *add_record(struct logic_model *model, const char *group,
				     struct xml_node *node)
{
	return logic_add_part(model, logic_group(model, logic_top(model), group), LOGIC_RECORD,
			      xml_attr(node, "name"), node);
}

static void add_place(struct logic_model *model, struct logic_item *item)
{
	logic_add_field(model, item, "resource", name_around(item->node, "resource"));
	logic_add_field(model, item, "configuration", name_around(item->node, "configuration"));
	pou_add_identity(model, item);
}

static void add_instance(struct logic_model *model, struct xml_node *node, const char *task)
{
	struct logic_item *instance = add_record(model, PROGRAM_INSTANCES, node);
	const char *type = text_or(xml_attr(node, "typeName"), xml_attr(node, "type"));

	/* CODESYS calls the program itself, and leaves the type empty. */
	logic_add_field(model, instance, "type", text_is_empty(type) ? instance->name : type);
	logic_add_field(model, instance, "task", task);
	logic_add_field(model, instance, "order", xml_attr(node, "evaluationOrder"));
	add_place(model, instance);
}

/* CODESYS has the kind of a task, its event and its watchdog in its own data. */
static void add_settings(struct logic_model *model, struct logic_item *task)
{
	SCOPED(list) holders = { 0 };

	pou_find_extensions(&holders, task->node, "TaskSettings");
	list_each (const struct xml_node, holder, &holders) {
		xml_each_below (node, holder) {
			xml_each_attr (name, node->attrs) {
				SCOPED_STRING label = xasprintf("%s.%s", node->name->local, name);

				if (!xml_attr_is_declaration(name))
					pou_add_labelled(model, task, "setting",
							 node == holder ? name : label,
							 xml_attr_value(name));
			}
		}
	}
}

static struct logic_item *add_task(struct logic_model *model, struct xml_node *node)
{
	static const char *const settings[] = { "interval", "single", "priority" };
	struct logic_item *task = add_record(model, TASKS, node);

	for (size_t i = 0; i < COUNT_OF(settings); i++)
		logic_add_field(model, task, settings[i], xml_attr(node, settings[i]));
	xml_each_named (instance, node, "pouInstance") {
		logic_add_field(model, task, "runs", xml_attr(instance, "name"));
		add_instance(model, instance, task->name);
	}
	add_settings(model, task);
	add_place(model, task);
	return task;
}

static void add_resource(struct logic_model *model, struct xml_node *node)
{
	struct logic_item *resource = add_record(model, "resources", node);
	SCOPED(map) tasks = { 0 };

	logic_add_field(model, resource, "type", xml_attr(node, "resourceTypeName"));
	add_place(model, resource);
	pou_each(child, node, "task")
	{
		struct logic_item *task = add_task(model, child);

		map_put(&tasks, task->name, task);
	}
	xml_each_named (instance, node, "pouInstance")
		add_instance(model, instance, NULL);
	xml_each_named (instance, node, "ProgramInstance") {
		const char *name = text_or(xml_attr(instance, "associatedTaskName"), "");
		struct logic_item *task = map_get(&tasks, name);

		add_instance(model, instance, name);
		if (task)
			logic_add_field(model, task, "runs", xml_attr(instance, "name"));
	}
}

static void add_configuration(struct logic_model *model, struct xml_node *node)
{
	struct logic_item *configuration = add_record(model, "configurations", node);

	pou_each(resource, node, "resource")
		logic_add_field(model, configuration, "resource", xml_attr(resource, "name"));
	pou_add_identity(model, configuration);
}

void pou_add_configurations(struct logic_model *model)
{
	xml_each_below (node, logic_top(model)->node) {
		if (pou_is(node, "configuration") &&
		    (xml_is(node->parent, "configurations") || xml_is(node->parent, "Instances")))
			add_configuration(model, node);
		else if (pou_is(node, "resource") &&
			 (pou_is(node->parent, "configuration") || xml_is(node->parent, "data")))
			add_resource(model, node);
	}
}
