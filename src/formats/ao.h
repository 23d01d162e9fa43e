/* The reader of Automation Objects: an <AOSystem>, <AOType> or <AOModelType> is one POU. */
#ifndef AMLFS_FORMATS_AO_H
#define AMLFS_FORMATS_AO_H

#include "amlfs/logic/model.h"

void ao_read(struct logic_model *model);

#endif
