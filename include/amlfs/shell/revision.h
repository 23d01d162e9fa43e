/* Operands of the form REV:PATH, which name a file in a git revision. Nothing is put on the disk.
 */
#ifndef AMLFS_SHELL_REVISION_H
#define AMLFS_SHELL_REVISION_H

#include "amlfs/store/overlay.h"

/* Whether it has the form REV:PATH, :PATH or :STAGE:PATH, and no file has that name. */
bool is_revision_operand(const char *operand);
/* The files of its revision, for overlay_drop(). Messages begin "OPERAND:". */
int revision_open(const char *operand, struct overlay **opened, struct diag *why);

#endif
