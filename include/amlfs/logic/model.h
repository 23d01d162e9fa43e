/*
 * Logic documents of every format, read into one shape: a tree of named items
 * that the tree layer shows as directories and files without knowing the format.
 *
 * A model is a snapshot of an XML document, which it borrows and must not
 * outlive. After the document changes, read it again, or see logic_set_field().
 */
#ifndef AMLFS_LOGIC_MODEL_H
#define AMLFS_LOGIC_MODEL_H

#include "amlfs/base/list.h"
#include "amlfs/base/text.h"
#include "amlfs/xml/change.h"

enum logic_shape {
	LOGIC_FOLDER, /* has children; its fields, if any, show as .meta */
	LOGIC_RECORD, /* has fields */
	LOGIC_TEXT,   /* has text */
};

struct logic_item;

struct logic_field {
	const char *key, *value; /* a list is a repeated key */
	/* Names may repeat, so a value that names a step, resource or status also says which. */
	const struct xml_node *node;
	const struct logic_item *item; /* NULL for a status, and for what is not there */
};

/* How a file of the model is written back. The caller rolls the log back after a failure. */
struct logic_editor {
	/* Of the fields that can be set, ending with NULL. NULL for a text. */
	const char *const *keys;
	/*
	 * Check and set one field, or with a NULL `value` remove it. For a text, `key` is
	 * NULL and `value` is the whole file. The item still shows the state before any change.
	 */
	int (*set)(const struct logic_item *item, struct xml_log *log, const char *key,
		   const char *value, struct diag *why);
	/* Check what holds between fields, once all are set. May be NULL. */
	int (*verify)(const struct logic_item *item, struct diag *why);
};

struct logic_item {
	enum logic_shape shape;
	const char *name; /* as the document has it: not escaped, maybe empty or repeated */
	struct logic_item *parent;
	struct list children;		   /* struct logic_item, in document order */
	struct list fields;		   /* struct logic_field, in the order shown */
	const char *text;		   /* the whole file, with its final newline */
	struct xml_node *node;		   /* what it was read from; NULL for a grouping folder */
	const struct logic_editor *editor; /* NULL if it cannot be written */
	bool is_outdated; /* a chart: it must be drawn again before its text is used */
	void *view;	  /* free for the layer that shows it */
};

struct logic_model;

void logic_free(struct logic_model *model);

/*
 * A number, never 0, that differs between any two models and after any change, except that it may
 * stay when only an initial value or a time has changed.
 */
uint64_t logic_revision(const struct logic_model *model);
/* The same, but it stays as long as the model has the same items. */
uint64_t logic_layout(const struct logic_model *model);
/* The folder that stands for the document; its children are the POUs. */
struct logic_item *logic_top(const struct logic_model *model);
/* The item that a refURI's fragment names: by ID or, failing that, by a unique name. Or NULL. */
struct logic_item *logic_find(const struct logic_model *model, const char *fragment);

/* The children of a POU's grouping folder, such as "steps"; empty if it has no such folder. */
NEVER_NULL const struct list *logic_parts(const struct logic_item *pou, const char *group);
/* The variable of a POU that has this `uuid`, which may be NULL. Or NULL. */
const struct logic_item *logic_variable_with(const struct logic_item *pou, const char *uuid);
/* Orders transitions as IEC 61131-3 tries them: the lowest priority first, or from the left. */
int logic_by_precedence(const void *first, const void *second);
/* The first field of `key`, or NULL. */
const struct logic_field *logic_field(const struct logic_item *item, const char *key);
/* The first value of `key`, or NULL. No value is empty. amlfs(5) lists the keys. */
const char *logic_value(const struct logic_item *item, const char *key);

/* `logic_each_value (field, step, "next") ...` visits each field of a list. */
#define logic_each_value(field, item, name)                                                        \
	list_each (const struct logic_field, field, &(item)->fields)                               \
		if (text_equal((field)->key, name))

#endif
