/*
 * Module Type Packages (VDI/VDE/NAMUR 2658). A data assembly holds the values of one device or
 * service. Its symbol in an HMI picture does not name its ID: both have an attribute RefID, and
 * they belong together if those values are equal by id_equal().
 *
 * Elements are known by their class paths, so the MTP libraries need not be at hand.
 */
#ifndef AMLFS_CAEX_MTP_H
#define AMLFS_CAEX_MTP_H

#include "amlfs/caex/project.h"

/* The RefID attribute of `element`, if it has one whose value is not blank; else NULL. */
struct xml_node *mtp_ref_id(const struct xml_node *element);
/* Whether `node` is the element that holds a module's assemblies. */
bool mtp_is_instance_list(const struct xml_node *node);
/* Whether `node` is an element of a DataAssembly class, or of any class in an instance list. */
bool mtp_is_assembly(const struct xml_node *node);
/*
 * Whether the RefID of `assembly` is not its own. Early packages give the parameters of a service
 * the ID of its ServiceControl there.
 */
bool mtp_borrows_ref_id(const struct xml_node *assembly);
/* Whether `node` is an element of the class VisualObject. */
bool mtp_is_symbol(const struct xml_node *node);
/* Whether `node` is an assembly that has a RefID of its own. */
bool mtp_owns_ref_id(const struct xml_node *node);
/* The same number for RefID attributes whose values are equal. */
uint64_t mtp_ref_id_key(const struct xml_node *ref_id);

/* Fill a list_map with the project's symbols, in one walk over its elements. */
void mtp_index_symbols(const struct project *project, struct map *symbols);
/* Those that show `assembly`, which has a RefID; NULL if there are none. */
const struct list *mtp_symbols_of(const struct map *symbols, const struct xml_node *assembly);

#endif
