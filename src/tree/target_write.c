/* From the paths of the key `target` to the IDs in a value. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/tree/keys.h"

static int blame(struct diag *why, const char *rule, bool awaits)
{
	why->rule = rule;
	why->awaits = awaits;
	return -why->code;
}

static int find_target(const struct subject *subject, const char *path, struct list *targets,
		       struct diag *why)
{
	bool missing;
	const struct entry *entry = tree_follow(subject->tree, subject->base, path, &missing);

	if (!entry || !entry->node || !caex_is_object(entry->node->kind) ||
	    entry->type == ENTRY_TARGET || entry->type == ENTRY_META) {
		diag_fail(why, EINVAL, "%s: '%s'", entry ? "not an object" : "no such object",
			  path);
		return blame(why, "no-such-entry", missing);
	}
	list_add(targets, entry->node);
	return 0;
}

static void add_item(struct buffer *value, const char *item)
{
	buffer_printf(value, "%s%s", value->size ? " " : "", item);
}

static int add_id(struct buffer *value, struct xml_node *attribute, struct xml_node *target,
		  struct diag *why)
{
	struct xml_log *log = edit_log(attribute);
	const char *id = edit_ensure_id(target);
	size_t mark = log->count;

	edit_set_child_text(attribute, CAEX_VALUE, id);

	bool arrives = reference_target(attribute, SLOT_VALUE) == target;

	xml_log_rollback(log, mark);
	if (!arrives) {
		diag_fail(why, EINVAL, "the ID '%s' of '%s' is not unique, or is no single word",
			  id, caex_name(target));
		return blame(why, "id-unique", false);
	}
	add_item(value, id);
	return 0;
}

/* The targets take the places of the items that name an object. A list keeps its other items. */
static int set_value(struct xml_node *attribute, const struct list *targets, struct diag *why)
{
	bool is_list = id_type_of(attribute) == ID_TYPE_LIST, changes = false;
	size_t next = is_list || !targets->count ? 0 : targets->count - 1;
	const char *rest = reference_text(attribute, SLOT_VALUE);
	SCOPED(buffer) value = { 0 };
	SCOPED(buffer) item = { 0 };

	for (unsigned slot = SLOT_VALUE; id_list_next(&rest, &item); slot++) {
		const struct xml_node *now = reference_target(attribute, slot);
		struct xml_node *wanted =
			now && next < targets->count ? targets->items[next++] : NULL;
		bool stays = now ? now == wanted : is_list;

		changes |= !stays;
		if (stays)
			add_item(&value, item.data);
		else if (wanted && add_id(&value, attribute, wanted, why))
			return -why->code;
	}
	for (; next < targets->count; changes = true)
		if (add_id(&value, attribute, targets->items[next++], why))
			return -why->code;
	if (changes)
		edit_set_child_text(attribute, CAEX_VALUE, value.size ? value.data : NULL);
	return 0;
}

int targets_write(const struct subject *subject, const struct properties *after, struct diag *why)
{
	const struct xml_node *holder = caex_child(subject->node, CAEX_VALUE);
	SCOPED(list) targets = { 0 };

	/* A record without these lines says nothing of the value, and git has the value's file. */
	if (!properties_find(after, KEY_TARGET) || subject->is_replaced)
		return 0;
	if (!id_type_of(subject->node)) {
		diag_fail(why, EINVAL, "'target' needs the type xs:IDREF or xs:IDREFS");
		return blame(why, "value-type", true);
	}
	if (holder && holder->first) {
		diag_fail(why, EINVAL, "the value is XML; change its 'xml' line");
		return blame(why, "value-xml", false);
	}
	for (size_t i = 0; i < after->count; i++)
		if (after->items[i].key == KEY_TARGET && *after->items[i].value &&
		    find_target(subject, after->items[i].value, &targets, why))
			return -why->code;
	return set_value(subject->node, &targets, why);
}
