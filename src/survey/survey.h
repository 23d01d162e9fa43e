/*
 * Private to the layer: the rules that need the whole project, and their caches. A survey is one
 * walk over the project. Nothing changes during it, so each class path is resolved once and each
 * chain of base classes is followed once.
 */
#ifndef AMLFS_SURVEY_SURVEY_H
#define AMLFS_SURVEY_SURVEY_H

#include "amlfs/base/arena.h"
#include "amlfs/caex/network.h"
#include "amlfs/caex/reference.h"
#include "amlfs/check/node_rules.h"

struct survey {
	struct checker *checker;
	const struct document *document; /* where the walk is */
	bool in_plant;			 /* it is in a hierarchy, not in a library */
	struct map resolutions, traits;	 /* survey.c */
	struct {
		const struct xml_node *resolved, *judged;
		const struct resolution *resolution;
		uint64_t traits;
	} last; /* ... the latest answers, since rule after rule asks about one node */
	struct map ids, plant_ids; /* identity.c: of this document, and of all hierarchies */
	struct list new_plant_ids; /* ... objects that are not yet in the latter */
	struct map class_names;	   /* class_path.c */
	struct map absent_classes; /* ... a set of resolutions */
	struct map unlimited;	   /* link_count.c: a set of interface classes */
	struct map files;	   /* connector.c */
	struct map folders;	   /* ... those in which a file was found */
	struct list absent;	   /* ... the refURIs that lead to none */
	struct list logic_parts;   /* logic.c: those that begin like logic documents */
	struct map logic_seen;	   /* ... the same, as a set */
	struct map miswired;	   /* logic_wiring.c: a set of bodies */
	struct map malformed;	   /* ao_form.c: a set of attribute values, by address */
	struct list unhosted;	   /* communication.c: logical devices outside any hardware */
	struct map assemblies;	   /* mtp.c: by RefID */
	struct list symbols;	   /* ... the RefID attributes of HMI symbols */
	struct list idrefs;	   /* ... the attributes whose values are references */
	struct list subnets, items, tags; /* apc.c: those of hardware exports */
	struct map plcs;		  /* ... the cache of apc_plc() */
	bool has_class_names, has_hardware, has_instance_list;
	struct arena arena;
};

/*
 * What an object is by the standard classes that it derives from. An element or a system unit
 * class is what its roles are. Add a network layer to a trait that is marked so.
 */
enum trait {
	IS_UNKNOWN,  /* some ancestor is not at hand, so it may be anything else as well */
	IS_STANDARD, /* it derives from any class of a standard library */
	IS_APC,	     /* ... of Automation Project Configuration */
	HAS_ROLE,

	IS_GROUP,
	IS_FACET,
	IS_PORT, /* a role in CAEX 2.15, an interface class in 3.0 */
	IS_PROPERTY_SET,
	IS_DOCUMENT,
	IS_PRODUCT,
	IS_PROCESS,
	IS_RESOURCE,
	IS_INTERLOCK_SOURCE,
	IS_INTERLOCK_TARGET,
	IS_DEVICE,				     /* by layer */
	IS_CONNECTION = IS_DEVICE + LAYER_COUNT,     /* by layer */
	IS_NETWORK = IS_CONNECTION + LAYER_COUNT,    /* by layer */
	IS_ENDPOINT_LIST = IS_NETWORK + LAYER_COUNT, /* by layer */
	IS_PACKAGE = IS_ENDPOINT_LIST + LAYER_COUNT,

	IS_ORDER,
	IS_PORT_CONNECTOR,
	IS_PPR_CONNECTOR,
	IS_CONNECTOR,
	IS_COLLADA_CONNECTOR,
	IS_PLCOPEN_CONNECTOR,
	IS_LOGIC_CONNECTOR, /* of the library for AML logic XML */
	IS_LOGIC_MODEL,	    /* this and the next two in that library or the one for PLCopen XML */
	IS_LOGIC_ELEMENT,
	IS_VARIABLE,
	IS_SEQUENCING,
	IS_BEHAVIOUR,
	IS_INTERLOCK_MODEL,
	IS_INTERLOCK_RESULT,
	IS_INTERLOCK_CONNECTOR,
	IS_DOCUMENT_CONNECTOR,
	IS_SIGNAL,
	IS_ENDPOINT, /* by layer */
	IS_DATAGRAM = IS_ENDPOINT + LAYER_COUNT,

	IS_DIRECTION,
	IS_CARDINALITY,
	IS_LIST,
	IS_ORDERED_LIST,
	IS_TRANSLATION,
	IS_EXTERNAL_VALUE,
	IS_MEDIA_TYPE,
	IS_LANGUAGE,
	TRAIT_COUNT
};

#define TRAIT(trait) ((uint64_t)1 << (trait))
/* Those of both layers. */
#define TRAITS(trait) (TRAIT((trait) + LAYER_PHYSICAL) | TRAIT((trait) + LAYER_LOGICAL))

/* reference_resolve() for the class, role or master that `node` names. */
NEVER_NULL const struct resolution *survey_resolve(struct survey *survey,
						   const struct xml_node *node);
/* A set of TRAIT() bits; a mirror has its master's. `node` may be NULL. */
uint64_t survey_traits(struct survey *survey, const struct xml_node *node);
void survey_release(struct survey *survey);

static inline bool survey_is(struct survey *survey, const struct xml_node *node, unsigned trait)
{
	return survey_traits(survey, node) & TRAIT(trait);
}

/* Whether it certainly lacks the trait. */
static inline bool survey_is_not(struct survey *survey, const struct xml_node *node, unsigned trait)
{
	return !(survey_traits(survey, node) & (TRAIT(trait) | TRAIT(IS_UNKNOWN)));
}

/* Whether some child of this kind has the trait, or may have it. */
bool survey_may_hold(struct survey *survey, const struct xml_node *node, unsigned kind,
		     unsigned trait);

/*
 * The parent of an element. Where a plant is split, one at the top of a hierarchy stands where
 * another document mirrors it.
 */
const struct xml_node *survey_parent(const struct xml_node *element);
/* Whether a mirror or a facet's attribute has a value, and not that of its original. */
bool survey_value_differs(const struct xml_node *view, const struct xml_node *original);

/* Report a fault that a tool repeats all over a document: once for each `format` and document. */
void report_habit(struct survey *survey, enum rule rule, const struct xml_node *node,
		  const char *format, ...) PRINTF_LIKE(4, 5);

/* Before each document. */
void survey_begin_ids(struct survey *survey);

/* The topics. Each judges one node; only the first three are given mirrors. */
void survey_identity(struct survey *survey, const struct xml_node *object);
void survey_class_path(struct survey *survey, const struct xml_node *node,
		       const struct resolution *found);
void survey_mirror(struct survey *survey, const struct xml_node *mirror);
void survey_header(struct survey *survey, const struct xml_node *root);
void survey_library(struct survey *survey, const struct xml_node *library);
void survey_external_reference(struct survey *survey, const struct xml_node *reference);
void survey_class(struct survey *survey, const struct xml_node *class);
void survey_roles(struct survey *survey, const struct xml_node *element);
void survey_interface_class(struct survey *survey, const struct xml_node *interface);
void survey_concepts(struct survey *survey, const struct xml_node *element);
void survey_link(struct survey *survey, const struct xml_node *link);
void survey_interface_links(struct survey *survey, const struct xml_node *interface);
void survey_port_links(struct survey *survey, const struct xml_node *object);
void survey_link_count(struct survey *survey, const struct xml_node *owner,
		       const struct xml_node *cardinality);
void survey_interface_mapping(struct survey *survey, const struct xml_node *pair);
void survey_revisions(struct survey *survey, const struct xml_node *class);
void survey_attribute(struct survey *survey, const struct xml_node *attribute);
void survey_list(struct survey *survey, const struct xml_node *attribute);
void survey_connector(struct survey *survey, const struct xml_node *interface);
void survey_document_element(struct survey *survey, const struct xml_node *element);
void survey_external_value(struct survey *survey, const struct xml_node *attribute);
void survey_network_element(struct survey *survey, const struct xml_node *element);
void survey_network_interface(struct survey *survey, const struct xml_node *interface);
void survey_network_link(struct survey *survey, const struct xml_node *link,
			 const struct xml_node *a, const struct xml_node *b);
void survey_network_attributes(struct survey *survey, const struct xml_node *owner);
void survey_logic_interface(struct survey *survey, const struct xml_node *interface);
void survey_logic_owner(struct survey *survey, const struct xml_node *element);
void survey_interlock(struct survey *survey, const struct xml_node *element);
void survey_interlock_link(struct survey *survey, const struct xml_node *link,
			   const struct xml_node *a, const struct xml_node *b);
void survey_mtp_element(struct survey *survey, const struct xml_node *element);
/* `node` gives `tag` as a language. */
void survey_language(struct survey *survey, const struct xml_node *node, const char *tag);

/* What `interface`, which may be NULL, names within a logic document; or NULL. */
const struct logic_item *survey_logic_item(struct survey *survey, const struct xml_node *interface);
/* Have `part` checked after the walk, if it begins like a logic document. */
void survey_note_logic(struct survey *survey, struct part *part);
/* Have an element or interface checked then too, if it is part of a hardware export. */
void survey_note_hardware(struct survey *survey, const struct xml_node *object);
/* Have the value of `attribute` checked then too, if its type is xs:IDREF or xs:IDREFS. */
void survey_note_idrefs(struct survey *survey, const struct xml_node *attribute);

/* After the walk. */
void survey_logic_documents(struct survey *survey, struct project *project);
void survey_absent_files(struct survey *survey);
void survey_hosts(struct survey *survey);
void survey_named_ids(struct survey *survey);
void survey_subnets(struct survey *survey);
void survey_io_ranges(struct survey *survey);
void survey_tags(struct survey *survey);
void survey_container(struct survey *survey, struct project *project);

/* The topics of a logic document, which is then `survey->document`. Wiring comes before IML. */
void survey_aml_logic_schema(struct survey *survey);
void survey_plcopen_schema(struct survey *survey);
void survey_wiring(struct survey *survey);
void survey_iml(struct survey *survey, const struct xml_node *body, const char *kind);
void survey_math(struct survey *survey, const struct logic_item *pou, const struct xml_node *body);
void survey_automation_object(struct survey *survey, const struct logic_item *pou);
void survey_automation_form(struct survey *survey, const struct xml_node *root);

/* As xml_walk(), but past what tools add to a logic document. */
static inline const struct xml_node *logic_walk(const struct xml_node *node,
						const struct xml_node *top)
{
	return xml_is(node, "addData") || xml_is(node, "AddData") ? xml_walk_past(node, top)
								  : xml_walk(node, top);
}

#endif
