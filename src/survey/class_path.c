/* Class paths in a whole project: what is broken, and what is merely written loosely. */
#include "amlfs/caex/path.h"
#include "amlfs/caex/standard.h"
#include "survey.h"

static uint64_t name_key(unsigned kind, const char *name)
{
	return hash_mix(kind, hash_string(name));
}

/* A name that several classes have leads to the file, which is no class. */
static void index_class_names(struct survey *survey)
{
	project_each_document (document, survey->document->project) {
		xml_each_below (node, document->xml->root) {
			if (!caex_is_class(node->kind))
				continue;

			uint64_t key = name_key(node->kind, caex_name(node));

			map_put_number(&survey->class_names, key,
				       map_get_number(&survey->class_names, key)
					       ? document->xml->root
					       : node);
		}
	}
	survey->has_class_names = true;
}

/* The one class of the right kind that has `text` as its whole name, or NULL. */
static const struct xml_node *sole_namesake(struct survey *survey, const struct xml_node *node,
					    const char *text)
{
	if (!survey->has_class_names)
		index_class_names(survey);

	const struct xml_node *class =
		map_get_number(&survey->class_names, name_key(class_kind_of(node->kind), text));

	return class && class != node && caex_is_class(class->kind) ? class : NULL;
}

static void report_absent_library(struct survey *survey, const struct xml_node *node,
				  const char *text)
{
	SCOPED(path) path;

	path_parse(&path, text, "/");

	const char *library = path.parts.items[0];

	report_cause(
		survey->checker, RULE_LIBRARY_PRESENT, node, library,
		standard_has_library(library)
			? "'%s' is not among the built-in classes; expected a copy of its library in the project"
			: "the library of '%s' is absent, so its classes go unchecked; expected it in the project",
		text);
}

/* Thousands of nodes may share `found`, so the other kinds are searched once for it. */
static void check_library(struct survey *survey, const struct xml_node *node,
			  const struct resolution *found)
{
	const struct xml_node *other = map_get_pointer(&survey->absent_classes, found)
					       ? NULL
					       : class_of_other_kind(node, found);

	if (other) {
		report_other_kind(survey->checker, node, other);
		return;
	}
	map_add_pointer(&survey->absent_classes, found);
	if (check_aliased_library(survey->checker, node, found))
		report_absent_library(survey, node, reference_text(node, SLOT_CLASS));
}

static void report_short_path(struct survey *survey, const struct xml_node *node,
			      const struct xml_node *class)
{
	SCOPED(buffer) full = { 0 };

	class_add_path(&full, class);
	report_habit(survey, RULE_CLASS_PATH_FULL, node,
		     "the path '%s' does not begin at its library; expected '%s'",
		     reference_text(node, SLOT_CLASS), full.data);
}

/* A path that does not resolve as it is written, but whose meaning is beyond doubt. */
static bool excuse(struct survey *survey, const struct xml_node *node,
		   const struct resolution *found, const char *text)
{
	const struct xml_node *class = found->state == REFERENCE_MISSING && !found->is_mirror
					       ? sole_namesake(survey, node, text)
					       : NULL;

	if (class) {
		report_short_path(survey, node, class);
		return true;
	}
	if (found->state == REFERENCE_MISSING && found->target) {
		report_cause(
			survey->checker, RULE_LIBRARY_PRESENT, node, text,
			"the project's copy of the library lacks the standard class '%s'; expected a later edition of it",
			text);
		return true;
	}
	/* Copies of the standard libraries keep the aliases of the files that they came from. */
	if (found->state == REFERENCE_NO_ALIAS && found->target) {
		report_habit(
			survey, RULE_CLASS_PATH_FULL, node,
			"the alias '%.*s' of a standard class is not declared; expected it declared or left out",
			(int)strcspn(text, "@"), text);
		return true;
	}
	return false;
}

void survey_class_path(struct survey *survey, const struct xml_node *node,
		       const struct resolution *found)
{
	const struct xml_node *class = found->target;
	const char *text = reference_text(node, SLOT_CLASS);

	/* An absent document is reported where it is declared. */
	if (found->state == REFERENCE_NO_DOCUMENT || excuse(survey, node, found, text))
		return;
	check_class(survey->checker, node, found);
	if (found->is_mirror)
		return;
	if (found->state == REFERENCE_NO_LIBRARY)
		check_library(survey, node, found);
	else if (found->is_relative &&
		 (class != node->parent || !text_equal(text, caex_name(class))))
		report_short_path(survey, node, class);
	else if (found->state == REFERENCE_FOUND && document_of(class) != survey->document &&
		 !standard_is_built_in(class) && !strchr(text, '@'))
		report_habit(survey, RULE_CLASS_PATH_FULL, node,
			     "the path '%s' has no alias; expected one for '%s'", text,
			     document_of(class)->part->path);
}
