/*
 * The parts of a POU, as PLCopen XML and IEC 61131-10 both have them. The later
 * format mostly spells the same names with a capital, and often gives in
 * xsi:type what the earlier gives as the element's name, so one reader serves both.
 */
#ifndef AMLFS_FORMATS_POU_H
#define AMLFS_FORMATS_POU_H

#include "amlfs/formats/spelling.h"

/* The text in `node` without its XHTML, trimmed, to be freed. */
NEVER_NULL char *pou_text_of(const struct xml_node *node);
/* Append the elements `local` that CODESYS and TwinCAT keep in the addData of `owner`. */
void pou_find_extensions(struct list *found, const struct xml_node *owner, const char *local);

/* Add a field that reads "label: value", or only the value if `label` is NULL. */
void pou_add_labelled(struct logic_model *model, struct logic_item *item, const char *key,
		      const char *label, const char *value);
/* Add `namespace`, `extends`, `implements`, `using` and the modifiers of a POU or a data type. */
void pou_add_relations(struct logic_model *model, struct logic_item *item);
/* Append the names of the namespaces that `node` is or lies in, with dots between. */
void pou_add_namespace(struct buffer *out, const struct xml_node *node);
/* Add an `attribute` field for each pragma of `node`. */
void pou_add_pragmas(struct logic_model *model, struct logic_item *item, const char *label,
		     const struct xml_node *node);
/* Add the fields `description` and `id`, with which most items end. */
void pou_add_identity(struct logic_model *model, struct logic_item *item);
/* Add a field for the type that `holder` holds. */
void pou_add_type_field(struct logic_model *model, struct logic_item *item, const char *key,
			const struct xml_node *holder);

/* pou_variable.c: the variables of the lists among the children of `owner`, which may be NULL. */
void pou_add_variables(struct logic_model *model, struct logic_item *pou,
		       const struct xml_node *owner);
/* Those of one list that belongs to no POU. */
void pou_add_globals(struct logic_model *model, const struct xml_node *list);
/*
 * CODESYS writes a list whose sections differ in their qualifiers twice: whole, and section by
 * section in this element of the list's addData.
 */
#define POU_REPEATED_LISTS "MixedAttrsVarList"
/* The second element of a variable in such a list, or NULL. */
struct xml_node *pou_twin_of(const struct xml_node *variable);
/* `form` is the element that says what the type is. */
void pou_add_data_type(struct logic_model *model, struct xml_node *node,
		       const struct xml_node *form);

/*
 * pou_configuration.c: add the document's configurations, resources, tasks and program
 * instances. Call it after the POUs are added, so that one called `tasks` keeps its name.
 */
#define TASKS "tasks"
#define PROGRAM_INSTANCES "program-instances"
void pou_add_configurations(struct logic_model *model);

/* pou_source.c: append the lines of an <ST> or <IL> without their XHTML, each with its newline. */
void pou_add_source(struct buffer *out, const struct xml_node *code);
/* For a text whose node is such an element. */
extern const struct logic_editor pou_source_editor;

/* pou_sfc.c: add a reference to each of `steps`, which are the nodes of steps or of jumps. */
void pou_add_steps(struct logic_model *model, struct logic_item *item, const char *key,
		   const struct list *steps);
/* Add a transition between such steps. It is called after them: "Idle-Heat+Stir". */
NEVER_NULL struct logic_item *pou_add_transition(struct logic_model *model, struct logic_item *pou,
						 struct xml_node *node, const struct list *from,
						 const struct list *to);

/* pou_body.c */
struct pou_code {
	struct xml_node *node; /* what holds the text or the diagram; NULL if there is none */
	const char *kind;      /* "st", "sfc" and so on, or NULL */
	bool is_text;
};

/* The first code that `body`, which may be NULL, is or holds. */
struct pou_code pou_code_of(const struct xml_node *body);
/* Add to `pou` the parts and the text of all the code in `body`. */
void pou_add_body(struct logic_model *model, struct logic_item *pou, const struct xml_node *body);
/* Fill the folder of an action or a condition, which has nothing but a body. */
void pou_fill_routine(struct logic_model *model, struct logic_item *folder,
		      const struct xml_node *body);

/* As xml_child(), but skips the run of variables in a list, which can be long. */
struct xml_node *pou_outer_child(const struct xml_node *owner, const char *local);

#endif
