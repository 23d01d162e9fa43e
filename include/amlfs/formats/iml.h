/* Writing the times in an IML body. */
#ifndef AMLFS_FORMATS_IML_H
#define AMLFS_FORMATS_IML_H

#include "amlfs/logic/model.h"

/* These set `start`, `end` and `buffer` of a step, and `time` of a transition. */
extern const struct logic_editor iml_step_editor, iml_transition_editor;

#endif
