/* The code in a logic document, and which items the names in it mean. Case does not count. */
#ifndef AMLFS_LOGIC_USES_H
#define AMLFS_LOGIC_USES_H

#include "amlfs/logic/model.h"
#include "amlfs/st/parse.h"

/* A piece of ST or IL, as the model shows it. */
struct logic_code {
	const struct logic_item
		*item; /* a text, or the step or transition that has it in a field */
	const char *text;
	enum st_form form;
	bool is_source; /* it is a text that somebody wrote, and no equations of a diagram */
};

/* The code of a text item. False if it has none, like a chart. */
bool logic_code_of(const struct logic_item *item, struct logic_code *code);
/*
 * Visit the code in and below `item`: bodies, equations, declarations, and the `condition` and
 * `action` lines. Code that has a text of its own is visited only there. `code` lasts for the call.
 */
void logic_each_code(const struct logic_item *item,
		     void (*visit)(void *context, const struct logic_code *code), void *context);

/* An index of the names of one document. It is valid until the model changes. */
struct logic_names;

NEVER_NULL struct logic_names *logic_names_new(const struct logic_item *top);
void logic_names_free(struct logic_names *names);

/*
 * Append to `meanings` one item for each name of `use`'s path, or NULL where the document has none.
 * `place` is the item that holds the code, or any item of the same action, method or POU. An item
 * is a variable, step, action, condition, method, property, POU, data type or program instance; for
 * an enumerator, it is what declares it. A member of a structure is no item.
 */
void logic_resolve(const struct logic_names *names, const struct logic_item *place,
		   const struct st_use *use, struct list *meanings);
/* What a single `name` means at `place`, or NULL. */
const struct logic_item *logic_lookup(const struct logic_names *names,
				      const struct logic_item *place, const char *name);
/* The global variable for which an external one stands. NULL for any other item. */
const struct logic_item *logic_global_of(const struct logic_names *names,
					 const struct logic_item *variable);
/*
 * The POU or data type that `type` names at `place`, past aliases, arrays and references. NULL if
 * the document does not declare it.
 */
const struct logic_item *logic_type_named(const struct logic_names *names,
					  const struct logic_item *place, const char *type);
/* What a POU or structure extends. NULL if nothing, or nothing in the document. */
const struct logic_item *logic_base_of(const struct logic_names *names,
				       const struct logic_item *type);
/* Whether `item` is in a POU's variables or among the global ones. */
bool logic_is_variable(const struct logic_item *item);

/* Of bases and aliases, which a document may declare in a circle. */
#define LOGIC_MOST_ANCESTORS 64

#endif
