/* Reading a logic document of any known format into a model. */
#ifndef AMLFS_FORMATS_READ_H
#define AMLFS_FORMATS_READ_H

#include "amlfs/logic/model.h"

/* Whether a root element of this local name begins a logic document. */
bool logic_is_root(const char *local);

/* Read `doc`, or return NULL if it is in no logic format. Faulty parts are skipped. */
struct logic_model *logic_read(struct xml_doc *doc);

#endif
