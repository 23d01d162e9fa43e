/* Private to the layer: the rules for the code in a logic document. */
#ifndef AMLFS_SURVEY_LOGIC_CODE_H
#define AMLFS_SURVEY_LOGIC_CODE_H

#include "survey.h"

void survey_code(struct survey *survey, const struct logic_item *top);

#endif
