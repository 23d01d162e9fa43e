/*
 * The three primitive changes (attributes, text, place) and the log that can
 * take them back. Each logged change holds the state that it displaced, so
 * applying it a second time undoes it.
 */
#ifndef AMLFS_XML_CHANGE_H
#define AMLFS_XML_CHANGE_H

#include "amlfs/base/map.h"
#include "amlfs/xml/document.h"

enum xml_change_type {
	XML_CHANGE_ATTRS,
	XML_CHANGE_TEXT,
	XML_CHANGE_PLACE
};

struct xml_change {
	enum xml_change_type type;
	struct xml_node *node;
	const char *value;		  /* ATTRS, TEXT: the displaced block or text */
	struct xml_node *parent, *before; /* PLACE: where it was; no parent means detached */
};

/*
 * The long texts that a log has set on nodes with a kind, if it is to give their memory back.
 * They then end with the log, not with their documents.
 */
struct xml_texts {
	bool is_used;
	struct map all;	    /* a set */
	struct list unused; /* taken back or forgotten, and not freed yet */
	size_t displaced;   /* the bytes of those that only the changes hold */
};

/* A zeroed log is empty. Its `count` serves as a mark to return to. */
struct xml_log {
	struct xml_change *changes;
	size_t count, capacity;
	/* Called after every change, also when one is taken back. May be NULL. */
	void (*observe)(void *context, const struct xml_change *change);
	void *context;
	struct xml_texts texts;
};

/* A detached, empty element with the prefix and namespace of `like`. */
NEVER_NULL struct xml_node *xml_new_element(const struct xml_node *like, const char *local);
/* A detached deep copy of `node`, which may be another document's, for use in `doc`. */
NEVER_NULL struct xml_node *xml_clone(struct xml_doc *doc, const struct xml_node *node);

/* Set an attribute, or with a NULL `value` remove it. Setting what is there logs nothing. */
void xml_set_attr(struct xml_log *log, struct xml_node *node, const char *name, const char *value);
/* Set the text of an element that has no children. */
void xml_set_text(struct xml_log *log, struct xml_node *node, const char *text);
/*
 * Move `node` into `parent`, ahead of `before` or else last. A NULL `parent`
 * detaches it. Text that `parent` has stays, in front of its children.
 */
void xml_place(struct xml_log *log, struct xml_node *node, struct xml_node *parent,
	       struct xml_node *before);
/*
 * Declare on `node` each namespace that it or its content needs and its place
 * does not give, and drop added declarations that it does give.
 * `from` is the parent that it came from, or NULL.
 */
void xml_fit_namespaces(struct xml_log *log, struct xml_node *node, const struct xml_node *from);

/*
 * Give an element another name, and leave the rest of its bytes. This is not logged, so
 * nothing takes it back, and it declares no namespace.
 */
void xml_rename(struct xml_node *node, const char *prefix, const char *local, const char *uri);

/* Take back and forget all changes since `mark`. */
void xml_log_rollback(struct xml_log *log, size_t mark);
/* Look at the state at `mark` for a moment: no change may be made until xml_log_resume(). */
void xml_log_suspend(struct xml_log *log, size_t mark);
void xml_log_resume(struct xml_log *log, size_t mark);
/* Suspend or resume the one change at `index`; all later ones must be suspended. */
void xml_log_toggle(struct xml_log *log, size_t index);
/* Forget the last change, which is the only one that is suspended. */
void xml_log_drop_last(struct xml_log *log);
/* Let go of the text that the change at `index` has displaced. It must never be taken back. */
void xml_log_seal(struct xml_log *log, size_t index);
/* Free the unused texts. Nobody may still look at a text that its node no longer has. */
void xml_log_sweep(struct xml_log *log);
void xml_log_release(struct xml_log *log);

/* What the source says, whatever has happened since. */
const char *xml_original_text(const struct xml_node *node);
const char *xml_original_attr(const struct xml_node *node, const char *name);
bool xml_attr_is_as_read(const struct xml_node *node, const char *name);
/* A child named `local` that `parent` had in the source and that is now detached, or NULL. */
struct xml_node *xml_former_child(const struct xml_node *parent, const char *local);
/*
 * If the source had `node` in `parent`, and one of its neighbours from then is
 * still there, set `before` so that xml_place() puts it back, and return true.
 */
bool xml_former_place(const struct xml_node *node, const struct xml_node *parent,
		      struct xml_node **before);

#endif
