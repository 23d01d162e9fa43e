#include "amlfs/formats/target.h"

#include "amlfs/caex/index.h"
#include "amlfs/formats/read.h"
#include "amlfs/logic/builder.h"
#include "amlfs/store/uri.h"
#include "patch.h"

struct slot {
	bool begins_like_logic, begins_like_caex;
	bool is_read;
	uint64_t revision; /* of the document, when it was read */
	struct logic_model *model;
};

static struct slot *slot_of(struct logic_shelf *shelf, struct part *part)
{
	struct slot *slot = map_get_pointer(&shelf->slots, part);

	if (!slot) {
		SCOPED_STRING root = project_sniff(shelf->project, part);

		slot = xcalloc(1, sizeof(*slot));
		slot->begins_like_logic = root && logic_is_root(root);
		slot->begins_like_caex = text_equal(root, caex_rules[CAEX_FILE].tag);
		map_put_pointer(&shelf->slots, part, slot);
	}
	return slot;
}

bool logic_shelf_may_hold(struct logic_shelf *shelf, struct part *part)
{
	return slot_of(shelf, part)->begins_like_logic;
}

struct logic_model *logic_shelf_model(struct logic_shelf *shelf, struct part *part)
{
	struct slot *slot = slot_of(shelf, part);

	if (!slot->begins_like_logic)
		return NULL;

	const struct document *document = project_load(shelf->project, part);

	if (document->xml && (!slot->is_read || slot->revision != document->revision)) {
		if (slot->model)
			logic_free(slot->model);
		if (shelf->patch.part == part)
			shelf->patch.part = NULL;
		slot->model = logic_read(document->xml);
		slot->revision = document->revision;
		slot->is_read = true;
	}
	return slot->model;
}

void logic_shelf_release(struct logic_shelf *shelf)
{
	map_each (used, &shelf->slots) {
		struct slot *slot = used->value;

		if (slot->model)
			logic_free(slot->model);
		free(slot);
	}
	map_release(&shelf->slots);
	map_release(&shelf->resolved);
}

static uint64_t patched_revision(struct logic_shelf *shelf)
{
	return project_load(shelf->project, shelf->patch.part)->revision;
}

void logic_shelf_follow(struct logic_shelf *shelf, struct part *part, uint64_t revision,
			struct logic_item *item, size_t mark)
{
	const struct xml_log *log = &shelf->project->log;
	struct logic_model *model = slot_of(shelf, part)->model;
	struct logic_patch *patch = &shelf->patch;

	/* If an author has had the model read again, the item is gone. */
	if (log->count == mark || !model || logic_revision(model) != revision)
		return;
	logic_keep_changes(model);
	*patch = (struct logic_patch){ NULL, mark, log->count };
	if (patch_item(model, item, log->changes + mark, log->count - mark))
		patch->part = part;
	logic_shelf_confirm(shelf);
}

bool logic_shelf_has_followed(struct logic_shelf *shelf)
{
	return shelf->patch.part && shelf->patch.end == shelf->project->log.count &&
	       slot_of(shelf, shelf->patch.part)->revision == patched_revision(shelf);
}

void logic_shelf_confirm(struct logic_shelf *shelf)
{
	if (shelf->patch.part && shelf->patch.end == shelf->project->log.count)
		slot_of(shelf, shelf->patch.part)->revision = patched_revision(shelf);
}

void logic_shelf_roll_back(struct logic_shelf *shelf, size_t mark)
{
	struct logic_patch *patch = &shelf->patch;
	bool follows = logic_shelf_has_followed(shelf) && patch->mark == mark;

	xml_log_rollback(&shelf->project->log, mark);
	if (!follows)
		return;

	struct slot *slot = slot_of(shelf, patch->part);

	logic_take_changes_back(slot->model);
	slot->revision = patched_revision(shelf);
	patch->part = NULL;
}

struct xml_node *target_attribute(const struct xml_node *interface)
{
	caex_each (attribute, interface, CAEX_ATTRIBUTE)
		if (caex_is_uri_attribute(attribute))
			return attribute;
	return NULL;
}

static bool may_be_shown(struct logic_shelf *shelf, struct part *part)
{
	if (!part->outside || logic_shelf_model(shelf, part))
		return true;
	return slot_of(shelf, part)->begins_like_caex &&
	       project_load(shelf->project, part)->version;
}

struct part *target_part(struct logic_shelf *shelf, const struct xml_node *interface)
{
	const char *reference = caex_value(target_attribute(interface));
	if (text_is_empty(reference))
		return NULL;

	/* By address: a refURI keeps its answer until it is written again. */
	const struct document *from = document_of(interface);
	uint64_t key = hash_mix((uintptr_t)from, (uintptr_t)reference);
	void *known = map_get_number(&shelf->resolved, key);

	if (!known) {
		known = store_resolve(shelf->project->store, from->part, reference);
		if (!known || !may_be_shown(shelf, known))
			known = shelf;
		map_put_number(&shelf->resolved, key, known);
	}
	return known == shelf ? NULL : known;
}

struct target target_of(struct logic_shelf *shelf, const struct xml_node *interface)
{
	struct target target = { .part = target_part(shelf, interface) };

	target.model = target.part ? logic_shelf_model(shelf, target.part) : NULL;
	if (!target.model)
		return target;

	SCOPED(uri) uri;

	uri_parse(&uri, caex_value(target_attribute(interface)));
	if (!text_is_empty(uri.fragment)) {
		target.item = logic_find(target.model, uri.fragment);
		target.fragment_missing = !target.item;
	}
	if (!target.item)
		target.item = logic_top(target.model);
	return target;
}
