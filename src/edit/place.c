#include "amlfs/edit/place.h"

#include "amlfs/caex/edit.h"

static bool has_control(const char *text)
{
	while (*text && (unsigned char)*text >= ' ' && *text != '\x7f')
		text++;
	return *text;
}

int place_check_name(const char *entry_name, const struct name *name, struct diag *why)
{
	if (*entry_name == '.' || *entry_name == '@')
		return refuse(why, EPERM, "name-reserved",
			      "a name that begins with '%c' is amlfs's own; write %%%02X for it",
			      *entry_name, *entry_name);
	if (has_control(entry_name))
		return refuse(why, EINVAL, "name-syntax",
			      "a control character in a name is written as %%XX");
	if (xml_check_text(name->text, strlen(name->text), false, why)) {
		why->rule = "xml-text";
		return diag_prefix(why, "in the name: ");
	}
	return 0;
}

int place_check_free(struct tree *tree, struct entry *directory, const struct name *name,
		     const struct xml_node *node, struct diag *why)
{
	const struct xml_node *holder = face_find(tree, directory, name->stem, name->suffix);

	if (!holder || holder == node)
		return 0;
	return refuse(why, EEXIST, "name-taken",
		      "the %s '%s' has that name; its namesake is '%s~2'",
		      caex_rules[holder->kind].noun, name->stem, name->stem);
}

enum caex_kind place_directory_kind(const struct entry *directory, enum name_suffix suffix)
{
	unsigned outer = directory->node->kind;

	if (suffix == SUFFIX_CLASS)
		return caex_is_library(outer) ? caex_class_kind(outer)
		       : caex_is_class(outer) ? outer
					      : 0;
	if (suffix)
		return 0;
	if (directory->type == ENTRY_LIBRARIES)
		return directory->library_kind;
	return outer == CAEX_FILE ? CAEX_HIERARCHY : CAEX_ELEMENT;
}

int place_check_kind(const struct entry *directory, const struct name *name, unsigned kind,
		     struct diag *why)
{
	const char *noun = caex_rules[kind].noun;
	enum name_suffix suffix = face_suffix(&(struct xml_node){ .kind = (uint8_t)kind });

	if (name->suffix != suffix && suffix)
		return refuse(why, EPERM, "name-kind", "the name of this %s must end in '%s'", noun,
			      name_suffix_text(suffix));
	if (name->suffix != suffix)
		return refuse(why, EPERM, "name-kind",
			      "the name of this %s cannot end in '%s'; write %%2E for the dot",
			      noun, name_suffix_text(name->suffix));
	if (kind == CAEX_ELEMENT && caex_is_library(directory->node->kind))
		return refuse(why, EPERM, "schema-valid",
			      "a library holds only classes, whose names end in '.class'");
	if (kind <= CAEX_ELEMENT
		    ? place_directory_kind(directory, suffix) != kind
		    : directory->type == ENTRY_LIBRARIES || directory->node->kind == CAEX_FILE)
		return refuse(why, EPERM, "schema-valid", "no %s can stand here", noun);
	return 0;
}

struct xml_node *place_new(struct tree *tree, struct entry *directory, const struct name *name,
			   enum caex_kind kind)
{
	struct xml_node *node = edit_new(directory->node, kind, name->text);

	face_assign(tree, node, directory, name);
	return node;
}

void place_at_home(struct tree *tree, struct xml_node *node)
{
	const struct face *face = node->view;
	SCOPED_STRING text = xstrdup(face->name);
	struct name name = { .text = text, .rank = face->rank };

	edit_insert_before(node, face->home->node,
			   face_next_namesake(tree, face->home, &name, face_suffix(node)));
}

static bool is_lower_namesake(const struct xml_node *sibling, const struct xml_node *node,
			      unsigned rank)
{
	const struct face *face = sibling->view;

	return sibling->kind == node->kind && face && face->rank < rank &&
	       text_equal(caex_name(sibling), caex_name(node));
}

void place_among_namesakes(struct tree *tree, struct xml_node *node, struct entry *directory,
			   const struct name *name)
{
	struct xml_node *next = face_next_namesake(tree, directory, name, face_suffix(node));
	const struct xml_node *last_lower = NULL;

	if (next && (next == node || next->kind != node->kind))
		next = NULL;
	for (const struct xml_node *later = node->next; later && (next || name->rank > 1);
	     later = later->next) {
		next = later == next ? NULL : next;
		last_lower = is_lower_namesake(later, node, name->rank) ? later : last_lower;
	}
	if (next || last_lower)
		xml_place(edit_log(node), node, node->parent, next ? next : last_lower->next);
}

/* When the first entry of a new node was made; 0 for a node that was loaded or has none. */
static uint32_t arrival_of(const struct xml_node *node)
{
	const struct face *face = xml_is_parsed(node) ? NULL : node->view;

	if (!face || !(face->main || face->directory))
		return 0;
	if (!face->main || (face->directory && face->directory->serial < face->main->serial))
		return face->directory->serial;
	return face->main->serial;
}

void place_as_written(struct xml_node *node)
{
	uint32_t arrival = arrival_of(node);
	struct xml_node *before = NULL;

	/* Namesakes stay in the order of their numbers. */
	for (struct xml_node *earlier = xml_previous(node);
	     arrival && earlier && earlier->kind == node->kind && arrival_of(earlier) > arrival &&
	     !text_equal(caex_name(earlier), caex_name(node));
	     earlier = xml_previous(earlier))
		before = earlier;
	if (before)
		xml_place(edit_log(node), node, node->parent, before);
}

void place_hold_parent(struct tree *tree, struct xml_node *parent)
{
	if (!parent || parent->kind < CAEX_ELEMENT || face_has_members(parent))
		return;
	face_hold(tree, parent, HOLD_FILE, false);
	face_hold(tree, parent, HOLD_DIRECTORY, true);
}
