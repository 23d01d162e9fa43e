/* The type of a variable, through the data types that its document declares. */
#include <strings.h>

#include "amlfs/logic/builder.h"
#include "amlfs/logic/literal.h"

static const char *type_field(const struct logic_item *item)
{
	return text_or(logic_value(item, "type"), "");
}

static const struct logic_item *data_type_named(const struct logic_item *types, const char *name)
{
	list_each (const struct logic_item, type, &types->children)
		if (strcasecmp(type->name, name) == 0)
			return type;
	return NULL;
}

const char *literal_type_of(const struct logic_item *variable)
{
	const struct logic_item *top = variable;
	const char *type = type_field(variable);

	while (top->parent)
		top = top->parent;

	const struct logic_item *types = logic_existing_group(top, DATA_TYPES);

	/* Counted, since types may be declared in a circle. */
	for (size_t left = types ? types->children.count : 0; left; left--) {
		const struct logic_item *declared = data_type_named(types, type);

		if (!declared)
			break;
		type = type_field(declared);
	}
	return type;
}
