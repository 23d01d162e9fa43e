/* Class paths that lack their beginning. */
#include "amlfs/caex/follow.h"
#include "amlfs/caex/path.h"
#include "amlfs/check/node_rules.h"
#include "menders.h"

/* Each ending of the path leads to the class, or to a file if several classes have it. */
static void note_endings(struct map *classes, const struct xml_node *class)
{
	uint64_t key = class->kind;

	for (const struct xml_node *step = class; step->parent; step = step->parent) {
		key = hash_mix(key, hash_string(caex_name(step)));
		map_put_number(classes, key,
			       map_get_number(classes, key) ? document_of(class)->xml->root
							    : class);
	}
}

static struct xml_node *class_ending_in(struct mending *mending, const char *text, unsigned kind)
{
	SCOPED(path) path;
	uint64_t key = kind;

	if (!mending->known.count)
		project_each_document (document, mending->tree->project)
			xml_each_below (node, document->xml->root)
				if (caex_is_class(node->kind))
					note_endings(&mending->known, node);
	path_parse(&path, text, "/");
	for (size_t i = path.parts.count; i--;)
		key = hash_mix(key, hash_string(path.parts.items[i]));
	return map_get_number(&mending->known, key);
}

/* NULL unless the path can mean only one. */
static struct xml_node *class_meant(struct mending *mending, const struct xml_node *node)
{
	struct resolution found = reference_resolve(node, SLOT_CLASS);
	struct xml_node *class = class_ending_in(mending, reference_text(node, SLOT_CLASS),
						 class_kind_of(node->kind));

	if (found.state == REFERENCE_NO_ALIAS || found.is_ambiguous)
		return NULL;
	if (!class)
		return found.target;
	return caex_is_class(class->kind) && (!found.target || found.target == class) ? class
										      : NULL;
}

/* Nothing says what a new alias should be called. */
static bool is_in_reach(const struct xml_node *class, const struct document *from)
{
	const struct document *home = document_of(class);

	if (home == from || !home->part)
		return true;
	caex_each (reference, from->xml->root, CAEX_EXTERNAL_REFERENCE)
		if (document_referenced(reference) == home && xml_attr(reference, "Alias"))
			return true;
	return false;
}

void mend_class_path(struct mending *mending, struct xml_node *node)
{
	const char *before = reference_text(node, SLOT_CLASS);
	struct xml_node *class = class_meant(mending, node);
	struct diag why;

	if (class && is_in_reach(class, document_of(node)) &&
	    !follow_point(node, SLOT_CLASS, class, &why) &&
	    !text_equal(before, reference_text(node, SLOT_CLASS)))
		mending_tell(mending, "the path '%s' becomes '%s'", before,
			     reference_text(node, SLOT_CLASS));
}
