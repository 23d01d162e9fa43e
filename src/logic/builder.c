/* The model itself: its items, and the indexes by which a fragment finds one. */
#include "amlfs/logic/builder.h"

#include <strings.h>

#include "amlfs/base/guid.h"
#include "amlfs/base/map.h"

struct logic_model {
	struct arena arena;
	uint64_t revision, layout;
	struct logic_item *top;
	struct list items;	   /* every item, to release its lists */
	struct list formers;	   /* struct former_state, oldest first */
	struct map by_node;	   /* the folders and records */
	struct map by_id, by_name; /* struct target */
};

/* What an item had before a change in place. */
struct former_state {
	struct logic_item *item;
	struct list fields;
	const char *text;
};

struct target {
	const char *key;
	struct logic_item *item; /* NULL for a name that several have */
};

static struct logic_item *new_item(struct logic_model *model, struct logic_item *parent,
				   enum logic_shape shape, const char *name, struct xml_node *node)
{
	struct logic_item *item = arena_alloc(&model->arena, sizeof(*item));

	*item = (struct logic_item){ .shape = shape,
				     .name = arena_string(&model->arena, name),
				     .parent = parent,
				     .node = node };
	list_add(&model->items, item);
	if (parent)
		list_add(&parent->children, item);
	return item;
}

static uint64_t next_revision(void)
{
	static uint64_t last;

	return ++last;
}

uint64_t logic_revision(const struct logic_model *model)
{
	return model->revision;
}

uint64_t logic_layout(const struct logic_model *model)
{
	return model->layout;
}

struct logic_model *logic_new(struct xml_node *root)
{
	struct logic_model *model = xcalloc(1, sizeof(*model));

	model->revision = model->layout = next_revision();
	model->top = logic_add_item(model, NULL, LOGIC_FOLDER, NULL, root);
	return model;
}

void logic_free(struct logic_model *model)
{
	if (!model)
		return;
	list_each (struct logic_item, item, &model->items) {
		list_release(&item->children);
		list_release(&item->fields);
	}
	logic_keep_changes(model);
	list_release(&model->items);
	map_release(&model->by_node);
	map_release(&model->by_id);
	map_release(&model->by_name);
	arena_release(&model->arena);
	free(model);
}

struct logic_item *logic_top(const struct logic_model *model)
{
	return model->top;
}

static struct target *new_target(struct logic_model *model, const char *key,
				 struct logic_item *item)
{
	struct target *target = arena_alloc(&model->arena, sizeof(*target));

	*target = (struct target){ key, item };
	return target;
}

static void index_name(struct logic_model *model, struct logic_item *item)
{
	struct target *namesake = map_get(&model->by_name, item->name);

	if (namesake)
		namesake->item = NULL;
	else
		map_put(&model->by_name, item->name, new_target(model, item->name, item));
}

struct logic_item *logic_add_part(struct logic_model *model, struct logic_item *parent,
				  enum logic_shape shape, const char *name, struct xml_node *node)
{
	struct logic_item *item = new_item(model, parent, shape, text_or(name, ""), node);

	map_put_pointer(&model->by_node, node, item);
	return item;
}

struct logic_item *logic_add_item(struct logic_model *model, struct logic_item *parent,
				  enum logic_shape shape, const char *name, struct xml_node *node)
{
	struct logic_item *item = logic_add_part(model, parent, shape, name, node);

	if (!text_is_empty(name))
		index_name(model, item);
	return item;
}

struct logic_item *logic_existing_group(const struct logic_item *parent, const char *name)
{
	list_each (struct logic_item, child, &parent->children)
		if (!child->node && text_equal(child->name, name))
			return child;
	return NULL;
}

const struct list *logic_parts(const struct logic_item *pou, const char *group)
{
	static const struct list none;
	const struct logic_item *folder = logic_existing_group(pou, group);

	return folder ? &folder->children : &none;
}

const struct logic_item *logic_variable_with(const struct logic_item *pou, const char *uuid)
{
	if (!uuid)
		return NULL;
	list_each (const struct logic_item, variable, logic_parts(pou, "variables"))
		if (id_equal(text_or(xml_attr(variable->node, "uuid"), ""), uuid))
			return variable;
	return NULL;
}

const struct logic_field *logic_field(const struct logic_item *item, const char *key)
{
	logic_each_value (field, item, key)
		return field;
	return NULL;
}

const char *logic_value(const struct logic_item *item, const char *key)
{
	const struct logic_field *field = logic_field(item, key);

	return field ? field->value : NULL;
}

struct logic_item *logic_group(struct logic_model *model, struct logic_item *pou, const char *name)
{
	struct logic_item *group = logic_existing_group(pou, name);

	return group ? group : new_item(model, pou, LOGIC_FOLDER, name, NULL);
}

/* The text that is drawn from the whole folder, or NULL. It is the last child. */
static struct logic_item *chart_of(const struct logic_item *folder)
{
	size_t count = folder->children.count;
	struct logic_item *last = count ? folder->children.items[count - 1] : NULL;

	return last && last->shape == LOGIC_TEXT && text_equal(last->name, "chart.txt") ? last
											: NULL;
}

struct logic_item *logic_add_text(struct logic_model *model, struct logic_item *parent,
				  const char *name, const char *text, struct xml_node *node)
{
	struct logic_item *item = chart_of(parent);

	if (!item || !text_equal(item->name, name))
		item = new_item(model, parent, LOGIC_TEXT, name, node);
	item->is_outdated = false;
	item->text = arena_string(&model->arena, text);
	return item;
}

void logic_add_reference(struct logic_model *model, struct logic_item *item, const char *key,
			 const char *value, const struct xml_node *node)
{
	if (text_is_empty(value))
		return;

	struct logic_field *field = arena_alloc(&model->arena, sizeof(*field));

	*field = (struct logic_field){ .key = key,
				       .value = arena_string(&model->arena, value),
				       .node = node };
	list_add(&item->fields, field);
}

void logic_add_field(struct logic_model *model, struct logic_item *item, const char *key,
		     const char *value)
{
	logic_add_reference(model, item, key, value, NULL);
}

static const struct logic_item *step_named(const struct logic_item *pou, const char *name)
{
	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		if (strcasecmp(step->name, name) == 0)
			return step;
	return NULL;
}

void logic_link_references(struct logic_model *model)
{
	list_each (const struct logic_item, item, &model->items) {
		list_each (struct logic_field, field, &item->fields) {
			if (xml_attr(field->node, "targetName"))
				field->item = step_named(item->parent->parent, field->value);
			else if (field->node)
				field->item = map_get_pointer(&model->by_node, field->node);
		}
	}
}

/* The key in `by_id` that `id` has or would get. IDs that share a hash take the next ones. */
static uint64_t id_key(const struct logic_model *model, const char *id)
{
	for (uint64_t key = id_hash(id);; key++) {
		const struct target *target = map_get_number(&model->by_id, key);

		if (!target || id_equal(target->key, id))
			return key;
	}
}

struct logic_item *logic_item_around(const struct logic_model *model, const struct xml_node *node)
{
	struct logic_item *item = NULL;

	for (; !item; node = node->parent)
		item = map_get_pointer(&model->by_node, node);
	return item;
}

void logic_index_ids(struct logic_model *model, const char *attribute)
{
	xml_each_below (node, model->top->node) {
		const char *id = xml_attr(node, attribute);

		if (text_is_empty(id))
			continue;

		uint64_t key = id_key(model, id);

		if (!map_get_number(&model->by_id, key))
			map_put_number(&model->by_id, key,
				       new_target(model, id, logic_item_around(model, node)));
	}
}

struct logic_item *logic_find(const struct logic_model *model, const char *fragment)
{
	const struct target *target = map_get_number(&model->by_id, id_key(model, fragment));

	if (!target)
		target = map_get(&model->by_name, fragment);
	return target ? target->item : NULL;
}

static void note_change(struct logic_model *model, const struct logic_item *item)
{
	struct logic_item *pou = item->parent->node ? item->parent : item->parent->parent;

	if (item->shape == LOGIC_TEXT || logic_value(item, "condition"))
		model->revision = next_revision();
	if (chart_of(pou))
		chart_of(pou)->is_outdated = true;
}

static void remember(struct logic_model *model, struct logic_item *item)
{
	struct former_state *former = xmalloc(sizeof(*former));

	*former = (struct former_state){ .item = item, .text = item->text };
	list_each (struct logic_field, field, &item->fields)
		list_add(&former->fields, field);
	list_add(&model->formers, former);
}

void logic_set_field(struct logic_model *model, struct logic_item *item, const char *key,
		     const char *value, const char *after)
{
	SCOPED(list) old = item->fields;
	const char *place = logic_field(item, key) ? key : after;

	remember(model, item);
	item->fields = (struct list){ 0 };
	list_each (struct logic_field, field, &old) {
		if (!text_equal(field->key, key))
			list_add(&item->fields, field);
		if (text_equal(field->key, place))
			logic_add_field(model, item, key, value);
	}
	note_change(model, item);
}

void logic_set_text(struct logic_model *model, struct logic_item *item, const char *text)
{
	remember(model, item);
	item->text = arena_string(&model->arena, text);
	note_change(model, item);
}

void logic_keep_changes(struct logic_model *model)
{
	list_each (struct former_state, former, &model->formers)
		list_release(&former->fields);
	list_free_items(&model->formers);
}

void logic_take_changes_back(struct logic_model *model)
{
	for (size_t i = model->formers.count; i-- > 0;) {
		struct former_state *former = model->formers.items[i];

		list_release(&former->item->fields);
		former->item->fields = former->fields;
		former->item->text = former->text;
		note_change(model, former->item);
	}
	list_free_items(&model->formers);
}
