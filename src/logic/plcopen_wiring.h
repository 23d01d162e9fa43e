/*
 * The connections of one graphical PLCopen body, turned to run forwards: the
 * file has each element name the ones that it is fed by.
 */
#ifndef AMLFS_LOGIC_PLCOPEN_WIRING_H
#define AMLFS_LOGIC_PLCOPEN_WIRING_H

#include "amlfs/base/list.h"
#include "amlfs/base/map.h"
#include "amlfs/xml/node.h"

struct wiring {
	struct map consumers; /* by element: the list of those that it feeds */
};

/* Read the children of `diagram` into a zeroed wiring. Loose connections are left out. */
void wiring_read(struct wiring *wiring, const struct xml_node *diagram);
void wiring_release(struct wiring *wiring);

/*
 * Append to `ends` the elements that `start` leads to, nearest first and each
 * once, going on through connectors and whatever `is_passage` (or NULL) accepts.
 */
void wiring_follow(const struct wiring *wiring, const struct xml_node *start,
		   bool (*is_passage)(const struct xml_node *element), struct list *ends);

#endif
