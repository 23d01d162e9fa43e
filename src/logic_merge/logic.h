/*
 * Merging a logic document on its XML, so that what no reader knows is merged as well.
 *
 * logic_numbers.c first gives new numbers to their elements that have taken the same as ours.
 * logic_pairs.c says which children of an element are the same in the three versions, and
 * logic_children.c and logic_element.c write the result from the sources. Each change of the
 * losing side that goes into it is a "taking". logic_faults.c lists what is wrong with the result;
 * logic.c vetoes the takings behind a fault that neither side has, and starts again.
 */
#ifndef AMLFS_LOGIC_MERGE_LOGIC_H
#define AMLFS_LOGIC_MERGE_LOGIC_H

#include "amlfs/logic/model.h"
#include "amlfs/logic_merge/logic_merge.h"

/* One version of the document, or the result. */
struct edition {
	struct xml_doc *xml;
	struct logic_model *model;
	const char *text;
	size_t size;
	struct map paths;  /* of the items, by their nodes */
	struct map faults; /* struct logic_fault, by its key */
	struct list fault_order;
};

/* One element in each version; NULL where a version has none. */
struct trio {
	const struct xml_node *in[VERSION_COUNT];
	bool is_dropped; /* an addition that has lost a conflict */
};

struct taking {
	const void *key;
	const char *name;  /* what the element was called in the base, or NULL */
	size_t start, end; /* in the result */
};

struct logic_fault {
	const char *key, *path, *reason;
	const struct xml_node *node, *rival; /* what is at fault; `rival` may be NULL */
	const char *missing;		     /* the name that is used but not declared, or NULL */
};

struct logic_merger {
	struct edition editions[VERSION_COUNT];
	enum version winner, loser;
	const char *place;
	struct buffer out;
	struct list conflicts, takings;
	struct map vetoes;   /* the keys of takings */
	struct map declared; /* "SCOPE/name" for all that any version declares */
	struct arena arena;
};

/* logic.c */

/* The path of the nearest item at or above `node`. */
NEVER_NULL const char *edition_path(const struct edition *edition, const struct xml_node *node);
/* Note a conflict. `attr` may be NULL; without `values`, the elements are shown. */
void logic_conflict(struct logic_merger *merger, const struct trio *trio, const char *attr,
		    const char *reason, const char *const *values);

/* logic_pairs.c */

/* Give each element the hash of its content, which logic_same() compares. */
void logic_hash(struct arena *arena, const struct edition *edition);
/* Either may be NULL. */
bool logic_same(const struct xml_node *a, const struct xml_node *b);
/* The name that the element declares, or NULL. */
const char *logic_name(const struct xml_node *node);
bool logic_has_identity(const struct xml_node *node);
/* Whether it holds nothing but elements with an identity, or groups of them. */
bool logic_is_collection(const struct xml_node *node);
/* Whether both are one addition by their ID, name or content. */
bool logic_are_twins(const struct xml_node *a, const struct xml_node *b);
NEVER_NULL char *logic_lower(struct arena *arena, const char *text);

/* The children of a trio. */
struct family {
	struct list trios[VERSION_COUNT]; /* in the order of each version */
	struct map by_node;
	bool is_renumbered; /* a side has given other numbers to elements of the base */
	struct arena arena;
};

void family_pair(struct family *family, const struct trio *parent);
void family_release(struct family *family);

/* logic_numbers.c */

/* Whether the element is the scope of the numbers in it. */
bool logic_is_diagram(const struct xml_node *node);
/* The node after `node` in `diagram`, without entering other diagrams. */
const struct xml_node *diagram_walk(const struct xml_node *node, const struct xml_node *diagram);
/* The number that the element has, and the one that it is connected to. Or NULL. */
const char *logic_own_number(const struct xml_node *node);
const char *logic_used_number(const struct xml_node *node);
/* Put their text with new numbers into `out`. Returns how many numbers have changed. */
size_t logic_renumber(struct logic_merger *merger, struct buffer *out);

/* logic_element.c */

/* An attribute in a start tag: from the space before it, and its value between the quotes. */
struct attr_span {
	const char *start, *name, *value, *end;
	size_t name_size;
};

/* Find the attribute `name` of a node of `edition`. */
bool edition_find_attr(const struct edition *edition, const struct xml_node *node, const char *name,
		       struct attr_span *span);
/* The offsets of the end of its start tag, and of its end tag. */
size_t edition_content_start(const struct edition *edition, const struct xml_node *node);
size_t edition_content_end(const struct edition *edition, const struct xml_node *node);
/* Append a stretch of a version's text, with our line ends. */
void logic_copy(const struct logic_merger *merger, enum version version, size_t start, size_t end,
		struct buffer *out);
/* Whether the change that `side` has made under `key` goes in. If so, set `end` of `*taking`. */
bool logic_take(struct logic_merger *merger, enum version side, const void *key,
		const struct trio *trio, struct taking **taking);
/* Write an element that both sides have. */
void logic_write_element(struct logic_merger *merger, const struct trio *trio);

/* logic_children.c */

void logic_write_children(struct logic_merger *merger, const struct trio *parent,
			  struct family *family);

/* logic_faults.c */

void logic_note_declared(struct logic_merger *merger, struct edition *edition);
void logic_find_faults(struct logic_merger *merger, struct edition *edition);

#endif
