/*
 * Turning the content of documents into another version of CAEX. Whatever the other version
 * can say in some way is said that way; all else gets a note. The root's header is left to
 * tree/convert.h, which is the way in.
 */
#ifndef AMLFS_CONVERT_CONVERT_H
#define AMLFS_CONVERT_CONVERT_H

#include "amlfs/caex/project.h"

/* The usual names of the schemas' files, and the edition of AutomationML that goes with each. */
#define CAEX_SCHEMA_2 "CAEX_ClassModel_V2.15.xsd"
#define CAEX_SCHEMA_3 "CAEX_ClassModel_V.3.0.xsd"
#define AML_VERSION_2 "2.0"
#define AML_VERSION_3 "2.10"

enum note_type {
	NOTE_WARNING, /* nothing is lost, but the user should know */
	NOTE_LOSS,    /* the text names what is lost */
};

struct conversion_note {
	enum note_type type;
	const struct xml_node *node; /* one that was read from a file */
	char text[];
};

struct conversion {
	enum caex_version version; /* the one wanted */
	struct list documents;	   /* those to be turned; no other is changed */
	struct list notes;	   /* struct conversion_note */
};

/* Elements are renamed, which no rollback takes back; every other change is logged. */
void convert_content(struct conversion *conversion);
void conversion_release(struct conversion *conversion);

void convert_note(struct conversion *conversion, enum note_type type, const struct xml_node *node,
		  const char *format, ...) PRINTF_LIKE(4, 5);

/* Whether there is a comment or processing instruction anywhere in `node`. */
bool convert_has_comment(const struct xml_node *node);
/* Detach `node` if it has no content, no comment and no more than `attrs` XML attributes. */
bool convert_drop_if_bare(struct xml_node *node, size_t attrs);
/* Move `node` into a new AdditionalInformation, where either version lets anything stand. */
void convert_set_aside(struct xml_node *node);

#endif
