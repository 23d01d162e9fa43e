/* IDs that are missing, or that two objects have. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/reference.h"
#include "menders.h"

/* What may stand around an ID in a longer text. */
#define SEPARATORS " \t\r\n:/\\@#.,;=|[](){}'\"_"

void mend_missing_id(struct mending *mending, struct xml_node *object)
{
	edit_ensure_id(object);
	mending_tell(mending, "the %s gets an ID", caex_rules[object->kind].noun);
}

static void note_words(struct map *mentioned, const char *text)
{
	SCOPED_STRING words = text_trimmed(text);

	map_put_number(mentioned, id_hash(words), mentioned);
	for (char *rest = words; rest;)
		map_put_number(mentioned, id_hash(strsep(&rest, SEPARATORS)), mentioned);
}

static void note_mentions(struct map *mentioned, const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	xml_add_own_text(&text, node);
	note_words(mentioned, buffer_string(&text));
	xml_each_attr (name, node->attrs)
		if (!caex_is_object(node->kind) ||
		    !(text_equal(name, "ID") || text_equal(name, "Name")))
			note_words(mentioned, xml_attr_value(name));
}

/* Tools also refer to an object in plain strings and in XML of their own. */
static bool is_mentioned(struct mending *mending, const char *id)
{
	if (!mending->known.count)
		list_each (const struct document, document, &mending->tree->project->loaded)
			if (document->xml)
				xml_each_below (node, document->xml->root)
					note_mentions(&mending->known, node);
	return map_get_number(&mending->known, id_hash(id));
}

/* An ID that has a separator in it is no word, so the references are asked too. */
static bool is_referred_to(const struct list *holders)
{
	SCOPED(references) found = { 0 };

	list_each (const struct xml_node, holder, holders) {
		references_to(holder, &found);
		xml_each_child (child, holder)
			if (child->kind == CAEX_INTERFACE || child->kind == CAEX_ATTRIBUTE)
				references_to(child, &found);
	}
	for (size_t i = 0; i < found.count; i++)
		if (strstr(reference_text(found.items[i].node, found.items[i].slot),
			   caex_id(holders->items[0])))
			return true;
	return false;
}

static bool are_in_one_document(const struct list *holders)
{
	list_each (const struct xml_node, holder, holders)
		if (document_of(holder) != document_of(holders->items[0]))
			return false;
	return true;
}

/* The verdict on an ID is kept, as thousands of copies may have it. */
static bool is_free(struct mending *mending, const char *id, bool within_document)
{
	uint64_t key = hash_mix(id_hash(id), 1);
	SCOPED(list) holders = { 0 };

	if (is_mentioned(mending, id))
		return false;
	if (map_get_number(&mending->known, key))
		return true;
	index_by_id(mending->tree->project, id, &holders);

	bool is_bound =
		is_referred_to(&holders) || (within_document && !are_in_one_document(&holders));

	map_put_number(&mending->known, is_bound ? id_hash(id) : key, mending);
	return !is_bound;
}

static void renew_id(struct mending *mending, struct xml_node *object, bool within_document)
{
	char id[GUID_TEXT_SIZE];

	if (!is_free(mending, caex_id(object), within_document))
		return;
	mending_tell(mending, "the %s gets an ID of its own in place of '%s'",
		     caex_rules[object->kind].noun, caex_id(object));
	guid_generate(id);
	edit_set_attr(object, "ID", id);
}

void mend_doubled_id(struct mending *mending, struct xml_node *object)
{
	renew_id(mending, object, false);
}

/*
 * Two documents may describe one object, and then its ID is what joins them. An ID that is no GUID
 * may say what a class stands for, as the NodeId of an OPC UA type does.
 */
void mend_shared_id(struct mending *mending, struct xml_node *object)
{
	if (guid_is_valid(caex_id(object)))
		renew_id(mending, object, true);
}
