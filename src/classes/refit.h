/* Private to the layer: the update of one instance. */
#ifndef AMLFS_CLASSES_REFIT_H
#define AMLFS_CLASSES_REFIT_H

#include "pairing.h"

/* What all instances of one update share. An element within an instance answers to two classes. */
struct verdicts {
	struct map wanted;   /* the members that some class has */
	struct list surplus; /* those that some class would remove */
};

struct refit {
	struct xml_node *instance;
	const struct outline *outline;
	bool prune;
	struct verdicts *verdicts;
	/* The rest starts zeroed. */
	struct map own;	      /* the instance's node for each of the outline's */
	struct map old_names; /* of the members that have been renamed */
	struct references
		open;	   /* still to be led from `node` to what the outline has as `target` */
	struct map gained; /* the nodes that are new */
};

/* `old` is the top of the class's former outline, or NULL. */
int refit_instance(struct refit *refit, const struct xml_node *old, struct diag *why);
void refit_release(struct refit *refit);

/* Give `into` a copy of the outline's `new`, ahead of `before` if that is given. Returns it. */
struct xml_node *refit_gain(struct refit *refit, const struct xml_node *new, struct xml_node *into,
			    struct xml_node *before);
/* Have the references in these slots of `own` led as those of `new` are, in the end. */
void refit_open_slots(struct refit *refit, struct xml_node *own, const struct xml_node *new,
		      unsigned first, unsigned last);
/* refit_details.c: update all of a member but its name and the members in it. */
void refit_details(struct refit *refit, struct trio member);

#endif
