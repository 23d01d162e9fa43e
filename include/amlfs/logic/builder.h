/*
 * What a reader needs to fill a model. A reader is one file with one entry in
 * the table of formats in formats/read.c: it adds items below the top, in the order
 * shown, and ends with logic_index_ids().
 *
 * The model owns the items and copies names, values and text. Keys are borrowed.
 */
#ifndef AMLFS_LOGIC_BUILDER_H
#define AMLFS_LOGIC_BUILDER_H

#include "amlfs/logic/model.h"

/* Folders beside the POUs. No POU can have these names, since they are not identifiers. */
#define DATA_TYPES "data-types"
#define GLOBAL_VARIABLES "global-variables"

/* A model that holds only its top, which stands for `root`. */
NEVER_NULL struct logic_model *logic_new(struct xml_node *root);

/* The folder or record that stands for `node`. A fragment can find it by `name` (NULL is ""). */
NEVER_NULL struct logic_item *logic_add_item(struct logic_model *model, struct logic_item *parent,
					     enum logic_shape shape, const char *name,
					     struct xml_node *node);

/* The same, but found by ID alone: its name is made up, or is that of something else. */
NEVER_NULL struct logic_item *logic_add_part(struct logic_model *model, struct logic_item *parent,
					     enum logic_shape shape, const char *name,
					     struct xml_node *node);

/* The grouping folder `name` of `parent` if there is one yet, or NULL. */
struct logic_item *logic_existing_group(const struct logic_item *parent, const char *name);

/*
 * The grouping folder `name` of a POU, such as "steps". It is made on first use,
 * so ask for it only with a part in hand.
 */
NEVER_NULL struct logic_item *logic_group(struct logic_model *model, struct logic_item *pou,
					  const char *name);

/* A text file. Unless it is empty, `text` must end in a newline. */
struct logic_item *logic_add_text(struct logic_model *model, struct logic_item *parent,
				  const char *name, const char *text, struct xml_node *node);

/* Append a field, unless `value` is NULL or empty. */
void logic_add_field(struct logic_model *model, struct logic_item *item, const char *key,
		     const char *value);
/* The same for a value that names `node`. */
void logic_add_reference(struct logic_model *model, struct logic_item *item, const char *key,
			 const char *value, const struct xml_node *node);
/*
 * Once all items are there, lead each reference to that of its node; a jump's
 * to the step it names.
 */
void logic_link_references(struct logic_model *model);

/*
 * Let each value of `attribute` in the document find the item of its element,
 * or else the nearest item around it. Of equal IDs, the first wins.
 */
void logic_index_ids(struct logic_model *model, const char *attribute);

/*
 * Changes to a finished model, which outdate the chart that shows the item. An empty `value`
 * removes the field, and a new one follows that of the key `after`.
 */
void logic_set_field(struct logic_model *model, struct logic_item *item, const char *key,
		     const char *value, const char *after);
void logic_set_text(struct logic_model *model, struct logic_item *item, const char *text);
/* Settle all such changes since the last call of either. */
void logic_keep_changes(struct logic_model *model);
void logic_take_changes_back(struct logic_model *model);
/* The folder or record of `node`, or else of the nearest element around it. */
NEVER_NULL struct logic_item *logic_item_around(const struct logic_model *model,
						const struct xml_node *node);

#endif
