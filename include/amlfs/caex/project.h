/*
 * A project: the root document, every CAEX document that it refers to, and the
 * one log through which all of them change.
 */
#ifndef AMLFS_CAEX_PROJECT_H
#define AMLFS_CAEX_PROJECT_H

#include "amlfs/base/map.h"
#include "amlfs/caex/model.h"
#include "amlfs/store/store.h"
#include "amlfs/xml/change.h"

/* A part that has been read as XML, or failed to be. It is its part's and its XML's `user`. */
struct document {
	struct project *project;
	struct part *part;	   /* NULL for the built-in standard libraries */
	struct xml_doc *xml;	   /* NULL if it could not be read */
	char *error;		   /* then: "file:line: cause" */
	enum caex_version version; /* 0 if it is not CAEX */
	bool touched;		   /* it may differ from its file, and is to be saved */
	bool is_by_alias;	   /* it was loaded for an ExternalReference's sake */
	bool is_dismissed;	   /* ... and none names it now; or its part is absent */
	uint64_t revision;	   /* grows with every change to it */
	struct recent_class {
		uint64_t key;
		struct xml_node *class;
	} recent_classes[64]; /* private: see class_resolve() */
};

struct project {
	struct store *store;
	struct document *root;
	struct list documents;	/* the CAEX ones that could be read, the root first */
	size_t dismissed_count; /* of those */
	struct list loaded;	/* every struct document, whatever it turned out to be */
	struct xml_log log;
	uint64_t revision; /* grows with every change */
	/* Told of every change, after the indexes. May be NULL. */
	void (*watch)(void *context, const struct xml_change *change);
	void *watch_context;
	struct map referenced; /* private: the part of each ExternalReference */
	struct map edited;     /* private: of a copy, the bytes that stand in for files, by path */
	struct map excused;    /* see check_excuse_copy() */
	struct map children;   /* private: see children.h */
	const struct xml_node *precedent; /* what has last excused a copied fault, or NULL */
	struct document *standard;	  /* private: see standard.h */
	struct index *index;		  /* private: see index.h */
};

/* The CAEX documents that opening the project afresh would load. */
#define project_each_document(document, project)                                                   \
	list_each (const struct document, document, &(project)->documents)                         \
		if (!document->is_dismissed)

/*
 * Open the project at `path`. Only the root must be readable; it need not be
 * valid, nor CAEX: see `root->version`. On failure `*project` is NULL.
 */
int project_open(const char *path, const struct store_options *options, struct project **project,
		 struct diag *why);
/* The same for a project as it stands, unsaved edits included. Free the copy first. */
int project_open_copy(struct project *original, struct project **project, struct diag *why);
void project_free(struct project *project);

/* Read `part` as XML, once. The result says if that failed. */
NEVER_NULL struct document *project_load(struct project *project, struct part *part);
/* The local name of a part's root element, to be freed, or NULL. Reads only its beginning. */
char *project_sniff(struct project *project, struct part *part);
/* Append a part's bytes, with the edits that have been made to it. */
int project_read_part(struct project *project, struct part *part, struct buffer *out,
		      struct diag *why);
void project_load_if_caex(struct project *project, struct part *part);
/* Resolve the ExternalReferences anew, when a container's parts have come, gone or moved. */
void project_follow_parts(struct project *project);
/* Load what the documents' ExternalReferences name, and so on. Call it again when they change. */
void project_load_references(struct project *project);

/* The content of the documents that may have changed. Later edits leave it as it is. */
struct snapshot {
	struct part_content *contents;
	size_t count;
};

struct snapshot project_snapshot(struct project *project);
/* Release it. Unless it has been saved, its documents are in the next one again. */
void snapshot_finish(struct snapshot *snapshot, bool is_saved);

/* The document that holds `node`, or that a detached node was made for. */
NEVER_NULL struct document *document_of(const struct xml_node *node);
/* What an ExternalReference names, whatever it holds (of a container: the root), or NULL. */
struct part *part_referenced(const struct xml_node *reference);
/* The CAEX document that an ExternalReference names, or NULL. */
struct document *document_referenced(const struct xml_node *reference);
/* The ExternalReference that declares `alias`, or NULL. */
struct xml_node *document_alias(const struct document *document, const char *alias);
/* If `*text` begins with a declared alias and '@', step past them; return the declaration. */
struct xml_node *document_take_alias(const struct document *document, const char **text);
/* The `error` of a document that has one, without its file and line. `*line` may become 0. */
NEVER_NULL const char *document_error_cause(const struct document *document, unsigned *line);
/* Why the document cannot be changed, or NULL if it can. */
const char *document_read_only_reason(const struct document *document);
/* "2.15" or "3.0". */
const char *caex_version_name(enum caex_version version);

#endif
