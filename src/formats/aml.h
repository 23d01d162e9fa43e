/* The reader of AML logic XML (IEC 62714-4), and the two kinds of body that are its own. */
#ifndef AMLFS_FORMATS_AML_H
#define AMLFS_FORMATS_AML_H

#include "amlfs/formats/iml.h"

void aml_read(struct logic_model *model);

/* iml.c: "gantt", "network", "timing" or "iml". */
NEVER_NULL const char *iml_kind(const struct xml_node *body);
/* Add the time scale to the fields of `pou`, and `resources/`, `steps/` and `transitions/`. */
void iml_add_body(struct logic_model *model, struct logic_item *pou, const struct xml_node *body);

/* math_body.c: add `mappings/` and `body.st`. The variables must be there already. */
void math_add_body(struct logic_model *model, struct logic_item *pou, struct xml_node *body);

#endif
