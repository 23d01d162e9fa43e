/* The parts of the author of variables. After a failure, the caller rolls the log back. */
#ifndef AMLFS_AUTHORING_VARIABLE_H
#define AMLFS_AUTHORING_VARIABLE_H

#include "amlfs/authoring/author.h"
#include "amlfs/formats/spelling.h"
#include "amlfs/st/parse.h"

enum variable_format {
	VARIABLE_PLCOPEN,
	VARIABLE_IEC,
	VARIABLE_AML,
	VARIABLE_NO_FORMAT
};

/* variable_xml.c */
enum variable_format variable_format_of(const struct xml_node *node);
/* The PLCopen spelling of a name, or the other one, as the document of `node` needs. */
NEVER_NULL const char *variable_spelling(const struct xml_node *node, const char *plcopen,
					 const char *iec);
/* A new child in the namespace of `parent`, ahead of `before` or else last. */
NEVER_NULL struct xml_node *variable_new_child(struct xml_log *log, struct xml_node *parent,
					       const char *local, struct xml_node *before);
/* A new last child in the namespace `uri`. */
NEVER_NULL struct xml_node *variable_new_foreign_child(struct xml_log *log, struct xml_node *parent,
						       const char *local, const char *uri);
/* The child that `parent` has, or had in the file, or else a new one. */
NEVER_NULL struct xml_node *variable_provide(struct xml_log *log, struct xml_node *parent,
					     const char *local, struct xml_node *before);
/* The namespace of IEC 61131-10, as the document of `node` has it. */
NEVER_NULL const char *variable_iec_namespace(const struct xml_node *node);
/* Give `node` the xsi:type `form` of IEC 61131-10. */
void variable_set_form(struct xml_log *log, struct xml_node *node, const char *form);
/* The one element in `holder` that has all its text, or NULL if markup divides it. */
struct xml_node *variable_text_leaf(struct xml_node *holder);

/* variable_type.c: store a type that is given in the notation of IEC 61131-3. */
int variable_set_type(struct xml_log *log, struct xml_node *variable, const char *type,
		      struct diag *why);

/* variable_list.c: the lists that hold variables. */
struct variable_direction {
	const char *name, *plcopen, *iec, *keyword;
	bool is_parameter, is_in_aml;
};

/* What all variables of one list have in common. */
struct variable_section {
	const struct variable_direction *direction;
	unsigned qualifiers; /* a set of bits */
	const char *scope;   /* of a global variable, as its record shows it; or NULL */
};

/* Read `direction`, `qualifier` and `scope` from the lines of a record. */
int variable_section_read(struct variable_section *section, const struct list *fields,
			  const char *usual_direction, struct diag *why);
/* The bit of a qualifier that is `size` bytes long, in any spelling; or 0. */
unsigned variable_qualifier_bit(const char *word, size_t size);
/* Append the words that open such a section in ST. */
void variable_section_add_keywords(struct buffer *out, const struct variable_section *section);
/* Find or make the list for a variable of `owner`. `variable` is NULL for a new one. */
int variable_list_for(struct xml_log *log, const struct logic_item *owner,
		      const struct xml_node *variable, const struct variable_section *section,
		      struct xml_node **list, struct diag *why);
/* Put `variable` into `list`, or with NULL take it out of the document. */
void variable_move(struct xml_log *log, struct xml_node *variable, struct xml_node *list);

/* variable_text.c: the declarations that a vendor also keeps as text. */
struct variable_declaration {
	const char *name, *type, *address, *description;
	struct variable_section section;
};

/* The element that has the variables of `list` as text, or NULL. */
struct xml_node *variable_text_of(const struct xml_node *list);
/*
 * Change the text from one declaration to the other. `old` is NULL to add it, and `new` to remove
 * it. A NULL `holder` needs no change.
 */
int variable_text_change(struct xml_log *log, struct xml_node *holder,
			 const struct variable_declaration *old,
			 const struct variable_declaration *new, struct diag *why);

/* variable_sites.c: the places in the XML where a name can stand. */
struct variable_piece {
	struct xml_node *node;
	const char *attribute; /* NULL for the text of `node` */
	size_t offset, size;   /* in the code of its site */
	bool is_fixed;	       /* it lies between elements, where nothing can be written */
};

struct variable_site {
	const struct logic_item *place; /* the nearest item around it */
	const struct xml_node *node;
	enum st_form form;
	struct buffer code; /* what is not in a piece only gives the context */
	struct list pieces; /* struct variable_piece */
};

/* Visit every site of the document until `visit` fails, and return what it did. */
int variable_each_site(const struct logic_item *top,
		       int (*visit)(void *context, const struct variable_site *site),
		       void *context);

/* variable_uris.c. Call these before the logic document changes. */

/* variable_users.c */
/* Append `variable` and its other declarations: a global one and the external ones for it. */
void variable_find_twins(const struct logic_item *top, const struct logic_item *variable,
			 struct list *twins);
/* Fail with EBUSY, naming a user, if anything needs `variable`. */
int variable_check_unused(const struct authoring *authoring, const struct logic_item *variable,
			  struct diag *why);
/* Give `name` to the `twins` and to all that means one of them. */
int variable_rename_all(const struct authoring *authoring, const struct list *twins,
			const char *name, struct diag *why);

#endif
