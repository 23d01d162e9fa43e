/* The reader of PLCopen XML 2.0 and 2.01, and what its files share. */
#ifndef AMLFS_LOGIC_PLCOPEN_H
#define AMLFS_LOGIC_PLCOPEN_H

#include "amlfs/logic/model.h"

void plcopen_read(struct logic_model *model);

/* plcopen_sfc.c: add the steps of an <SFC> to `pou`, those within macro steps included. */
void plcopen_add_steps(struct logic_model *model, struct logic_item *pou,
		       const struct xml_node *sfc);

/* plcopen_body.c: a body is a <body> or an <inline>, and holds one language. */
struct plcopen_code {
	struct xml_node *node; /* <ST>, <SFC> and so on; NULL if there is none */
	const char *kind;      /* "st", "sfc" and so on, or NULL */
	bool is_text;
};

/* `body` may be NULL. */
struct plcopen_code plcopen_code_of(const struct xml_node *body);
/* Append the lines of an <ST> or <IL> without their XHTML, each with its newline. */
void plcopen_add_source(struct buffer *out, const struct xml_node *code);

/*
 * plcopen_type.c: append, in the notation of IEC 61131-3, what a <type> or an
 * <initialValue> holds. NULL adds nothing.
 */
void plcopen_add_type(struct buffer *out, const struct xml_node *holder);
void plcopen_add_value(struct buffer *out, const struct xml_node *holder);

#endif
