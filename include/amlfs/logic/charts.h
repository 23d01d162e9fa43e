/* The file chart.txt, which draws the steps of a model in ASCII. */
#ifndef AMLFS_LOGIC_CHARTS_H
#define AMLFS_LOGIC_CHARTS_H

#include "amlfs/logic/model.h"

/* Give a chart to `folder` and to each folder below it, if it has steps. */
void chart_add_all(struct logic_model *model, struct logic_item *folder);

#endif
