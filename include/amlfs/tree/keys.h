/* Private to the layer: the table of keys, and how each is kept in XML. */
#ifndef AMLFS_TREE_KEYS_H
#define AMLFS_TREE_KEYS_H

#include "amlfs/tree/property.h"

/* One `name=value` word of a property that has several parts. */
struct field {
	const char *name; /* NULL ends a list */
	const char *attr; /* the XML attribute that holds it, or NULL */
	const char *tag;  /* else the child element that does */
	bool required;
};

enum key_storage {
	IN_ATTR,       /* an XML attribute of the object */
	IN_CHILD_TEXT, /* the text of a child, or of each child of that kind */
	IN_CHILD_ATTR, /* an XML attribute of each child of that kind */
	IN_FIELDS,     /* several parts of each child of that kind */
	IN_SPECIAL,    /* code of its own knows */
};

struct key_info {
	const char *name;
	uint64_t kinds; /* of the nodes that may have it */
	bool is_list;
	enum key_storage storage;
	enum caex_kind child;
	const char *attr;
	const struct field *fields;
};

extern const struct key_info keys[KEY_COUNT];
/* How CAEX 2.15 keeps a writer, in AdditionalInformation/WriterHeader. */
extern const struct field writer_header_fields[];

#define WRITER_HEADER "WriterHeader"
#define AML_VERSION_ATTR "AutomationMLVersion"
#define AML_VERSION_PREFIX "AutomationML "

/* plain.c: what fits a key. All else shows as `xml`. */

/* The key that says all there is to say about `child`, or KEY_XML. */
enum key key_for_child(const struct xml_node *child);
/*
 * Whether the child is the one whose text a key or the value file shows,
 * whatever its attributes.
 */
bool is_text_holder(const struct xml_node *child);
/* Whether an XML attribute of `node` is neither CAEX's nor mere formatting. */
bool is_extra_attr(const struct xml_node *node, const char *name);
bool has_extra_attrs(const struct xml_node *node);
/* Whether a MappingObject holds nothing but what `mapping` lines say. */
bool is_plain_mapping(const struct xml_node *mapping);

/* fields.c */

/* Append ` name=value`, quoted if need be; without the space at the start of `out`. */
void fields_add(struct buffer *out, const char *name, const char *value);
/* Append all that `node` has of `fields`. */
void fields_read(struct buffer *out, const struct xml_node *node, const struct field *fields);
/* Split `text` into one value, or NULL, for each of `fields`. */
int fields_parse(const char *text, const struct field *fields, struct arena *strings,
		 const char **values, struct diag *why);

enum {
	FIELD_LIMIT = 10
};

/* The *_write.c files. `before` is the sibling that a new child should precede, or NULL. */

/* Make a reference lead to `path`. A NULL `path` removes the reference. */
int reference_write_path(const struct subject *subject, struct xml_node *node, unsigned slot,
			 const char *path, struct diag *why);
int list_write(const struct subject *subject, enum key key, const struct properties *after,
	       struct diag *why);
int targets_write(const struct subject *subject, const struct properties *after, struct diag *why);
void constraints_write(const struct subject *subject, const struct properties *after);
int mapping_add(const struct subject *subject, const char *line, struct xml_node *before,
		struct diag *why);
int raw_add(const struct subject *subject, const char *line, struct xml_node *before,
	    struct diag *why);
/* Remove what the `xml` line that was read from `node` says. */
void raw_remove(const struct subject *subject, struct xml_node *node);

#endif
