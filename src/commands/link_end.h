/* Private to the layer: from an operand of amlfs link to an interface. */
#ifndef AMLFS_COMMANDS_LINK_END_H
#define AMLFS_COMMANDS_LINK_END_H

#include "amlfs/commands/task.h"

/* The interface or element that a path or a unique name stands for; NULL after a message. */
struct xml_node *link_end_find(const struct task_run *run, const char *operand);
/* Refuse two elements of a hardware export that are never linked, such as a node and a port. */
enum exit_status link_ends_check(const struct task_run *run, const struct xml_node *a,
				 const struct xml_node *b);
/* Replace an element in `*end` by its interface, which is added if a hardware export lacks it. */
enum exit_status link_end_settle(const struct task_run *run, struct xml_node **end);

#endif
