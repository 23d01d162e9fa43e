/* Following a refURI: to a file, and if that is a logic document, to the item that it names. */
#ifndef AMLFS_FORMATS_TARGET_H
#define AMLFS_FORMATS_TARGET_H

#include "amlfs/base/map.h"
#include "amlfs/caex/project.h"
#include "amlfs/logic/model.h"

/* Private: the last write that a model has followed in place. */
struct logic_patch {
	struct part *part; /* NULL if there is none */
	size_t mark, end;  /* of the log */
};

/* The logic models of one project, each read when first needed. Zeroed but for `project`. */
struct logic_shelf {
	struct project *project;
	struct map slots;    /* by part */
	struct map resolved; /* the part, or the shelf itself for none, by refURI */
	struct logic_patch patch;
};

struct target {
	struct part *part;	   /* NULL if the refURI leads nowhere that may be shown */
	struct logic_model *model; /* NULL unless it is a readable logic document */
	struct logic_item *item;   /* what the fragment names; else the document's top */
	bool fragment_missing;	   /* there is a fragment, and it names nothing in the model */
};

/* The model of `part`, or NULL. It is valid until its document changes. */
struct logic_model *logic_shelf_model(struct logic_shelf *shelf, struct part *part);
/* Whether `part` begins like a logic document. It is not parsed for that. */
bool logic_shelf_may_hold(struct logic_shelf *shelf, struct part *part);
void logic_shelf_release(struct logic_shelf *shelf);

/*
 * The changes since `mark` were a write to `item`, made when the model of `part` had `revision`.
 * Where that is possible, the model follows them in place, and need not be read again.
 */
void logic_shelf_follow(struct logic_shelf *shelf, struct part *part, uint64_t revision,
			struct logic_item *item, size_t mark);
/* Whether such a write is the last thing that has happened to the project. */
bool logic_shelf_has_followed(struct logic_shelf *shelf);
/* That was so, and the log has since been suspended and resumed, which outdates no model. */
void logic_shelf_confirm(struct logic_shelf *shelf);
/* xml_log_rollback(), which a model follows in place if it takes back just such a write. */
void logic_shelf_roll_back(struct logic_shelf *shelf, size_t mark);

/* An interface's refURI attribute, or NULL. */
struct xml_node *target_attribute(const struct xml_node *interface);
/* The file alone, which is quicker. */
struct part *target_part(struct logic_shelf *shelf, const struct xml_node *interface);
struct target target_of(struct logic_shelf *shelf, const struct xml_node *interface);

#endif
