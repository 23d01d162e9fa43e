/* How PLCopen XML and IEC 61131-10 spell the parts of a POU, for readers and authors alike. */
#ifndef AMLFS_FORMATS_SPELLING_H
#define AMLFS_FORMATS_SPELLING_H

#include "amlfs/logic/model.h"

/* pou.c: elements by either spelling. Each `node` may be NULL. */
#define pou_each(child, node, local)                                                               \
	for (struct xml_node *child = pou_child(node, local); child;                               \
	     child = pou_from(child->next, local))

bool pou_is(const struct xml_node *node, const char *local);
struct xml_node *pou_child(const struct xml_node *node, const char *local);
/* `node` or the first sibling after it that has this name, or NULL. */
struct xml_node *pou_from(struct xml_node *node, const char *local);
/* Its xsi:type, or else its name. */
NEVER_NULL const char *pou_form_of(const struct xml_node *node);
/* Whether an xsd:boolean attribute is true. */
bool pou_flag(const struct xml_node *node, const char *name);

/* For editors: fail with EROFS for this reason. */
int pou_refuse(struct diag *why, const char *reason);

/*
 * pou_type.c: append, in the notation of IEC 61131-3, what a <type> or an
 * <initialValue> holds, or the type that an element is. NULL adds nothing.
 */
void pou_add_type(struct buffer *out, const struct xml_node *holder);
void pou_add_value(struct buffer *out, const struct xml_node *holder);
void pou_add_type_form(struct buffer *out, const struct xml_node *type);

/* pou_initial.c: sets `initial` of a variable. */
extern const struct logic_editor pou_initial_editor;
/* CODESYS and TwinCAT can keep the declarations of `owner` as text too. That element, or NULL. */
struct xml_node *pou_plain_declaration(const struct xml_node *owner);

#endif
