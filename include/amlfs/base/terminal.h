/* What a terminal must not get from a project. Pipes and files get every byte as it is. */
#ifndef AMLFS_BASE_TERMINAL_H
#define AMLFS_BASE_TERMINAL_H

#include "amlfs/base/buffer.h"

/*
 * Where stdout or stderr is a terminal, have the stream write the controls of text direction as
 * \uNNNN, which is valid in JSON too. Other controls pass, since colours and progress need them.
 */
void terminal_guard_streams(void);
/* Append `bytes` with those, stray bytes and all other controls but tab and newline escaped. */
void terminal_add_text(struct buffer *out, const char *bytes, size_t size);

#endif
