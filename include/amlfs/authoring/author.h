/*
 * Changing the structure of a logic model. Each kind of item has an author, which turns what a
 * user does to the item's file into logged changes of the XML, for each format that it knows.
 *
 * Items still show the state before the change. After a failure, the caller rolls the log back.
 */
#ifndef AMLFS_AUTHORING_AUTHOR_H
#define AMLFS_AUTHORING_AUTHOR_H

#include "amlfs/formats/target.h"

struct authoring {
	struct logic_shelf *shelf; /* for what must follow in other documents, such as a refURI */
	struct logic_model *model;
	struct xml_log *log;
	bool is_unfinished; /* more lines may follow, so a missing one is no fault yet */
};

/*
 * `owner` is the folder of a model, or the top, and `group` a folder in that, such as "steps",
 * which need not exist yet; NULL stands for the owner's own children. `fields` are the lines of a
 * record, as struct logic_field with a key and a value, derived ones included.
 */
struct author {
	/* Whether it is the author of the items in this place. */
	bool (*serves)(const struct logic_item *owner, const char *group);
	enum logic_shape shape; /* of the items that it adds */
	/* Each of these is NULL if it cannot be done. `write` gets all lines of the record or
	 * .meta. */
	int (*write)(const struct authoring *authoring, const struct logic_item *item,
		     const struct list *fields, struct diag *why);
	int (*add)(const struct authoring *authoring, const struct logic_item *owner,
		   const char *group, const char *name, const struct list *fields,
		   struct diag *why);
	int (*remove)(const struct authoring *authoring, const struct logic_item *item,
		      struct diag *why);
	int (*rename)(const struct authoring *authoring, const struct logic_item *item,
		      const char *name, struct diag *why);
};

/* The author for a place, or for the place of an item; NULL if there is none. */
const struct author *author_for(const struct logic_item *owner, const char *group);
const struct author *author_of(const struct logic_item *item);

#endif
