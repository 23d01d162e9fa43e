/*
 * The reader of IEC 61131-10 projects, and the parts of it that AML logic XML
 * embeds. Elements go by their local names, so `aml:Variable` is a `Variable`.
 * An item's `id` is its `uuid` or else its `globalId`; the caller indexes them.
 */
#ifndef AMLFS_FORMATS_IEC_H
#define AMLFS_FORMATS_IEC_H

#include "amlfs/logic/model.h"

void iec_read(struct logic_model *model);

/* The xsi:type of `node` without its prefix, or "". `node` may be NULL. */
NEVER_NULL const char *iec_type_of(const struct xml_node *node);

/*
 * Add `variables/` to `pou` from the <Parameters>, <Vars> and other lists among
 * the children of `owner`, a <FunctionBlock>. Initial values get their editor.
 */
void iec_add_variables(struct logic_model *model, struct logic_item *pou,
		       const struct xml_node *owner);

/*
 * "sfc", "fbd", "ld", "st" or "il", or NULL for any other body. `body` is a
 * <MainBody> that has the xsi:type itself or in a <BodyContent>, or NULL.
 */
const char *iec_body_kind(const struct xml_node *body);

/*
 * Add to `pou` what such a body holds: `steps/` (initial, action, next) and
 * `transitions/` (from, to, condition), or `blocks/` and `body.st`.
 */
void iec_add_body(struct logic_model *model, struct logic_item *pou, struct xml_node *body);

/* Add a <DataTypeDecl> to the document's folder of data types. */
void iec_add_data_type(struct logic_model *model, struct xml_node *declaration);

#endif
