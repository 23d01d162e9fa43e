/*
 * Reading a document. The encoding is taken from the byte order mark or the
 * declaration. No DTD is loaded, no entity is expanded and no network is touched.
 */
#ifndef AMLFS_XML_DOCUMENT_H
#define AMLFS_XML_DOCUMENT_H

#include "amlfs/base/arena.h"
#include "amlfs/base/diag.h"
#include "amlfs/base/list.h"
#include "amlfs/base/map.h"
#include "amlfs/xml/node.h"

/* How the document was written, and so how new XML is. */
struct xml_style {
	const char *newline;   /* "" for a document on one line */
	const char *indent;    /* one level */
	const char *empty_end; /* "/>" or " />" */
	char quote;
};

struct xml_doc {
	struct xml_node *root;
	char *encoding; /* its name for iconv; NULL for UTF-8 */
	bool lossy;	/* encoding it again would not give the bytes that were read */
	struct xml_style style;
	void *user; /* free for the layer that loaded it */
	struct arena arena;
	struct list sources;  /* private: the file, then any fragments */
	struct map landmarks; /* private: known places in long lists of children, by parent */
};

/*
 * Parse `bytes`, which are taken over. On failure the message reads
 * "LABEL:LINE: cause" and `*doc` is NULL.
 */
int xml_parse(struct buffer *bytes, const char *label, struct xml_doc **doc, struct diag *why);
void xml_doc_free(struct xml_doc *doc);

/* The text that was read, as UTF-8. */
const char *xml_doc_source(const struct xml_doc *doc, size_t *size);

/* The size of the byte order mark that UTF-8 `text` begins with. Recoding can have doubled it. */
size_t xml_mark_size(const char *text);

/*
 * Parse one element of UTF-8 `text` into a detached node of `doc`. Names without
 * a prefix are in the namespace `uri`. Call xml_fit_namespaces() once it is placed.
 */
int xml_parse_fragment(struct xml_doc *doc, const char *text, const char *uri,
		       struct xml_node **node, struct diag *why);

/* The same for what xml_write_portable() has written, which keeps its comments and spelling. */
int xml_parse_portable(struct xml_doc *doc, const char *text, struct xml_node **node,
		       struct diag *why);
/* Whether `text` can be the name of an element or attribute. */
bool xml_is_name(const char *text);

/*
 * The local name of the root element of the document that begins with `bytes`,
 * to be freed, or NULL if they do not begin like XML. The rest may be broken.
 */
char *xml_sniff_root(const char *bytes, size_t size);

/*
 * Check that `bytes` are UTF-8 and legal in XML. With `unfinished`, they may end
 * inside a character. Returns 0 or -EINVAL.
 */
int xml_check_text(const char *bytes, size_t size, bool unfinished, struct diag *why);

#endif
