/*
 * A task and its result as bytes, for .amlfs/control. A field is its size in decimal, a colon, its
 * bytes and a NUL; a list is a field that holds fields.
 *
 * A request is "task " and one list: command, directory, operands, options and input. It may come
 * in any number of writes, of which the first has the size. The reply is the status, the output and
 * the messages. Fields may be added at the end of either.
 */
#ifndef AMLFS_COMMANDS_WIRE_H
#define AMLFS_COMMANDS_WIRE_H

#include "amlfs/commands/task.h"

void wire_add_request(struct buffer *out, const struct task *task);
bool wire_begins_request(const char *bytes, size_t size);
/*
 * Returns 1 and fills the empty `task`, which then points into `request`; 0 if more must come; or
 * a negative errno.
 */
int wire_read_request(const struct buffer *request, struct task *task, struct diag *why);

void wire_add_reply(struct buffer *out, const struct task_result *result);
/* Append to an empty result. False if the reply is malformed. */
bool wire_read_reply(const struct buffer *reply, struct task_result *result);

#endif
