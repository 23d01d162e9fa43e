/* The reader of PLCopen XML 2.0 and 2.01. */
#ifndef AMLFS_FORMATS_PLCOPEN_H
#define AMLFS_FORMATS_PLCOPEN_H

#include "amlfs/logic/model.h"

void plcopen_read(struct logic_model *model);

#endif
