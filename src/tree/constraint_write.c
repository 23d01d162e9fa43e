/* Writing constraints. Bounds belong to the `constraint` line above them, if they fit it. */
#include "amlfs/caex/edit.h"
#include "amlfs/tree/keys.h"

/* The lines of one constraint. */
struct wanted {
	const char *name;
	enum caex_kind scale; /* 0 while it has no bound */
	const char *bounds[KEY_COUNT];
	struct list allowed;
	struct xml_node *node;
};

static enum caex_kind scale_for(enum key key)
{
	if (key == KEY_ALLOWED)
		return CAEX_NOMINAL;
	return key == KEY_REQUIREMENT ? CAEX_UNKNOWN_TYPE : CAEX_ORDINAL;
}

static struct wanted *begin(struct list *constraints, const char *name)
{
	struct wanted *wanted = xcalloc(1, sizeof(*wanted));

	wanted->name = name;
	list_add(constraints, wanted);
	return wanted;
}

static void gather(const struct properties *after, struct list *constraints)
{
	static const char *const names[] = { "Range", "AllowedValues", "Requirement" };
	struct wanted *current = NULL;

	for (size_t i = 0; i < after->count; i++) {
		const struct property *line = &after->items[i];
		enum caex_kind scale = scale_for(line->key);

		if (line->key == KEY_CONSTRAINT)
			current = begin(constraints, line->value);
		if (line->key == KEY_CONSTRAINT || !key_is_of_constraint(line->key))
			continue;
		if (!current || (current->scale && current->scale != scale))
			current = begin(constraints, names[scale - CAEX_ORDINAL]);
		current->scale = scale;
		if (line->key == KEY_ALLOWED)
			list_add(&current->allowed, line->value);
		else
			current->bounds[line->key] = line->value;
	}
}

static void write_allowed(struct xml_node *scale, const struct list *values)
{
	struct xml_node *next = scale->first;

	list_each (const char, value, values) {
		struct xml_node *node = next ? next : edit_add(scale, CAEX_REQUIRED_VALUE);

		edit_set_text(node, value);
		next = node->next;
	}
	while (next) {
		struct xml_node *surplus = next;

		next = next->next;
		edit_detach(surplus);
	}
}

static void write_one(const struct wanted *wanted)
{
	enum caex_kind kind = wanted->scale ? wanted->scale : CAEX_ORDINAL;
	struct xml_node *scale = wanted->node->first;

	edit_set_attr(wanted->node, "Name", wanted->name);
	if (scale && scale->kind != kind)
		edit_detach(scale);
	scale = wanted->node->first ? wanted->node->first : edit_add(wanted->node, kind);
	if (kind == CAEX_NOMINAL) {
		write_allowed(scale, &wanted->allowed);
		return;
	}
	edit_set_child_text(scale, CAEX_MAX_VALUE, wanted->bounds[KEY_MAX]);
	edit_set_child_text(scale, CAEX_REQUIRED_VALUE, wanted->bounds[KEY_REQUIRED]);
	edit_set_child_text(scale, CAEX_MIN_VALUE, wanted->bounds[KEY_MIN]);
	edit_set_child_text(scale, CAEX_REQUIREMENTS, wanted->bounds[KEY_REQUIREMENT]);
}

static struct xml_node *take(struct list *spare, const char *name)
{
	list_each (struct xml_node, node, spare)
		if ((!name || text_equal(caex_name(node), name)) && list_remove(spare, node))
			return node;
	return NULL;
}

void constraints_write(const struct subject *subject, const struct properties *after)
{
	SCOPED(list) spare = { 0 };
	struct list constraints = { 0 };

	caex_each (constraint, subject->node, CAEX_CONSTRAINT)
		if (key_for_child(constraint) == KEY_CONSTRAINT)
			list_add(&spare, constraint);
	gather(after, &constraints);
	list_each (struct wanted, wanted, &constraints)
		wanted->node = take(&spare, wanted->name);
	list_each (struct wanted, wanted, &constraints) {
		if (!wanted->node)
			wanted->node = take(&spare, NULL);
		if (!wanted->node)
			wanted->node = edit_add(subject->node, CAEX_CONSTRAINT);
		write_one(wanted);
		list_release(&wanted->allowed);
	}
	list_each (struct xml_node, node, &spare)
		edit_detach(node);
	list_free_items(&constraints);
}
