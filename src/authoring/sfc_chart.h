/*
 * One SFC body as elements and wires, in PLCopen XML or in IEC 61131-10, which AML logic XML
 * embeds. Elements are XML nodes, so every answer follows the changes made so far.
 */
#ifndef AMLFS_AUTHORING_SFC_CHART_H
#define AMLFS_AUTHORING_SFC_CHART_H

#include "amlfs/authoring/author.h"
#include "amlfs/base/arena.h"

enum sfc_kind {
	SFC_STEP,
	SFC_JUMP,
	SFC_TRANSITION,
	SFC_ACTIONS,
	SFC_SOURCE, /* an expression that can be wired to a condition */
	SFC_CHOICE, /* a selection divergence; this and the next three are the branches */
	SFC_MERGE,
	SFC_FORK, /* a simultaneous divergence */
	SFC_JOIN,
	SFC_CONNECTOR,
	SFC_CONTINUATION,
	SFC_OTHER
};

enum sfc_way {
	SFC_BACK,
	SFC_ON
};

struct sfc_wire {
	struct xml_node *end[2];     /* by way: where it comes from, and where it goes */
	struct xml_node *connection; /* NULL from a connector to its continuation */
	bool is_flow;		     /* else it leads to actions or to a condition */
};

struct sfc_chart {
	struct xml_log *log;
	const struct logic_item *owner;
	struct xml_node *body;
	bool is_iec;
	bool is_drawn; /* CODESYS puts everything at 0,0, and IEC 61131-10 needs no positions */
	bool is_codesys;
	unsigned long long last_id;
	size_t indexed_at; /* the length of the log when `wires` was filled */
	struct map wires[2];
	struct arena arena;
};

/* The first SFC among the bodies of a model, or NULL. */
struct xml_node *sfc_body_of(const struct logic_item *owner);
struct sfc_chart sfc_chart_of(struct xml_log *log, const struct logic_item *owner,
			      struct xml_node *body);
/* The same without a walk through the chart, for edits that add, move and wire no element. */
struct sfc_chart sfc_chart_unsurveyed(struct xml_log *log, const struct logic_item *owner,
				      struct xml_node *body);
/* The chart that has a step or a transition. */
struct sfc_chart sfc_chart_around(const struct authoring *authoring, const struct logic_item *item);
void sfc_chart_release(struct sfc_chart *chart);

enum sfc_kind sfc_kind_of(const struct xml_node *element);
bool sfc_is_branch(const struct xml_node *element);
/* Whether it is the step `name`, or a jump to that. */
bool sfc_is_named(const struct xml_node *element, const char *name);

/* The wires on one side of an element. They live as long as the chart. */
struct sfc_wires {
	struct sfc_wire **items;
	size_t count;
};

struct sfc_wires sfc_wires(struct sfc_chart *chart, const struct xml_node *element,
			   enum sfc_way way);
/* Those that carry the sequence. */
struct sfc_wires sfc_flow(struct sfc_chart *chart, const struct xml_node *element,
			  enum sfc_way way);

/* sfc_spelling.c. Names are given as PLCopen XML has them, and get a capital in IEC 61131-10. */

/* A new child, at the place that the schema gives it. */
NEVER_NULL struct xml_node *sfc_add_child(const struct sfc_chart *chart, struct xml_node *parent,
					  const char *name);
/* The same, unless there is one. */
NEVER_NULL struct xml_node *sfc_child(const struct sfc_chart *chart, struct xml_node *parent,
				      const char *name);
/* A new element of the chart, ahead of `before` or else last. */
NEVER_NULL struct xml_node *sfc_add_element(struct sfc_chart *chart, enum sfc_kind kind,
					    struct xml_node *before);
NEVER_NULL const char *sfc_form_of(enum sfc_kind kind);
/* Give `node` a number that is free in the chart, as the attribute `name`. */
void sfc_number(struct sfc_chart *chart, struct xml_node *node, const char *name);
/* `node` may be NULL. */
void sfc_drop(const struct sfc_chart *chart, struct xml_node *node);
void sfc_set_flag(const struct sfc_chart *chart, struct xml_node *node, const char *name, bool on);
/* Add ST to an empty <inline> or <TextualPredicate>. */
void sfc_add_code(const struct sfc_chart *chart, struct xml_node *holder, const char *text);
/* The one element that has all the text of the ST in `holder`, or NULL. */
struct xml_node *sfc_code_leaf(const struct xml_node *holder);

/* CODESYS and TwinCAT keep properties of an element in addData, each under a GUID. */
#define CODESYS_NAME "38391c6d-6d4a-42f8-8ee7-9f45e5adafa8"
#define CODESYS_INITIAL "6844a48e-46c2-4cc8-a185-a478f3b99cc0"
struct xml_node *sfc_codesys_property(const struct xml_node *element, const char *guid);
/* Set it if the element has it. */
void sfc_update_codesys(const struct sfc_chart *chart, const struct xml_node *element,
			const char *guid, const char *value);

#endif
