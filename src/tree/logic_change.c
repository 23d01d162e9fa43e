/* From entries to the authors of their items. */
#include "amlfs/tree/logic_change.h"

#include "internal.h"

/* Where the children of a folder stand. It has no owner if the folder is not of a model. */
struct place {
	const struct logic_item *owner;
	const char *group;
};

/* The item that the entry stands for as a whole, which a .meta does not. Or NULL. */
static const struct logic_item *item_of(struct tree *tree, struct entry *entry)
{
	if (entry->type != ENTRY_PROVIDED || !tree_is_live(tree, entry))
		return NULL;
	if (entry->provider == &logic_document_folder) {
		const struct logic_model *model = logic_shelf_model(&tree->shelf, entry->data);

		return model ? logic_top(model) : NULL;
	}
	return text_equal(entry->name, META_NAME) ? NULL : tree_logic_item(entry);
}

static struct place place_in(struct tree *tree, struct entry *folder)
{
	const struct logic_item *item = item_of(tree, folder);

	if (item && item->shape == LOGIC_FOLDER)
		return item->node ? (struct place){ item, NULL }
				  : (struct place){ item->parent, item->name };
	if (logic_is_only_kept(folder) && logic_can_add_group(tree, folder->parent, folder->name))
		return (struct place){ item_of(tree, folder->parent), folder->name };
	return (struct place){ 0 };
}

static const struct author *author_in(struct place place)
{
	return place.owner ? author_for(place.owner, place.group) : NULL;
}

static bool adds(struct place place, enum logic_shape shape)
{
	const struct author *author = author_in(place);

	return author && author->add && author->shape == shape;
}

bool logic_can_add_group(struct tree *tree, struct entry *directory, const char *name)
{
	struct place place = { item_of(tree, directory), name };

	return place.owner && place.owner->node &&
	       (adds(place, LOGIC_RECORD) || adds(place, LOGIC_FOLDER));
}

bool logic_can_add_folder(struct tree *tree, struct entry *directory)
{
	return adds(place_in(tree, directory), LOGIC_FOLDER);
}

bool logic_is_group(struct tree *tree, struct entry *folder)
{
	return place_in(tree, folder).group;
}

bool logic_can_add_file(struct tree *tree, struct entry *directory, const char *name)
{
	if (!text_equal(name, META_NAME))
		return adds(place_in(tree, directory), LOGIC_RECORD);
	return !logic_is_group(tree, directory) && logic_is_only_kept(directory) &&
	       logic_can_add_folder(tree, directory->parent);
}

int logic_add_file(struct tree *tree, struct entry *directory, const char *name, const char *text,
		   bool unfinished, struct diag *why)
{
	SCOPED(logic_lines) lines = { 0 };
	bool is_meta = text_equal(name, META_NAME);
	SCOPED(name) parsed;

	name_parse(&parsed, is_meta ? directory->name : name);
	if (!logic_can_add_file(tree, directory, name))
		return refuse(why, EROFS, "read-only", "nothing can be added here");
	if (logic_lines_parse(&lines, text, why))
		return -why->code;

	struct place place = place_in(tree, is_meta ? directory->parent : directory);
	struct authoring authoring = logic_authoring(tree, directory, unfinished);

	return author_in(place)->add(&authoring, place.owner, place.group, parsed.text,
				     &lines.fields, why);
}

bool logic_can_remove(struct tree *tree, struct entry *entry)
{
	struct place place = place_in(tree, entry);
	const struct author *author =
		place.group ? author_in(place) : logic_author(item_of(tree, entry));

	return logic_is_only_kept(entry) || (author && author->remove);
}

static int remove_item(struct tree *tree, const struct entry *entry, const struct logic_item *item,
		       struct diag *why)
{
	struct authoring authoring = logic_authoring(tree, entry, false);

	return author_of(item)->remove(&authoring, item, why);
}

int logic_remove(struct tree *tree, struct entry *entry, struct diag *why)
{
	const struct logic_item *item = item_of(tree, entry);

	if (item && item->node)
		return remove_item(tree, entry, item, why);
	/* Each removal gives a new model. */
	for (size_t left = item ? item->children.count : 0; item && left; left--) {
		if (remove_item(tree, entry, item->children.items[item->children.count - 1], why))
			return -why->code;
		item = item_of(tree, entry);
	}
	return 0;
}

bool logic_can_rename(struct tree *tree, struct entry *entry)
{
	const struct author *author = logic_author(item_of(tree, entry));

	return author && author->rename;
}

int logic_rename(struct tree *tree, struct entry *entry, const char *name, struct diag *why)
{
	const struct logic_item *item = item_of(tree, entry);
	struct authoring authoring = logic_authoring(tree, entry, false);
	SCOPED(name) parsed;

	name_parse(&parsed, name);
	return author_of(item)->rename(&authoring, item, parsed.text, why);
}

void logic_carry(struct tree *tree, struct entry *entry, const char *name)
{
	parts_carry(tree, entry, entry->parent, name);
	directory_outdate(tree, entry->parent);
}

void logic_keep_folder(struct tree *tree, struct entry *directory, const char *name, bool is_kept)
{
	struct list *kept = &directory_open(tree, directory)->kept;

	for (size_t i = kept->count; i-- > 0;)
		if (text_equal(kept->items[i], name))
			list_remove_at(kept, i);
	if (is_kept)
		list_add(kept, arena_string(&tree->arena, name));
	directory_outdate(tree, directory);
}
