/* A whole project: one walk over its CAEX documents, and then the topics that span documents. */
#include "amlfs/survey/project.h"
#include "amlfs/base/progress.h"
#include "survey.h"

static void survey_element(struct survey *survey, const struct xml_node *element)
{
	survey_roles(survey, element);
	survey_concepts(survey, element);
	survey_document_element(survey, element);
	survey_logic_owner(survey, element);
	if (survey->in_plant) {
		survey_port_links(survey, element);
		survey_interlock(survey, element);
		survey_network_element(survey, element);
		survey_mtp_element(survey, element);
		survey_note_hardware(survey, element);
	}
}

static void survey_interface(struct survey *survey, const struct xml_node *interface)
{
	survey_interface_class(survey, interface);
	survey_connector(survey, interface);
	survey_logic_interface(survey, interface);
	if (survey->in_plant) {
		survey_port_links(survey, interface);
		survey_network_interface(survey, interface);
		survey_note_hardware(survey, interface);
	}
}

static void survey_node(struct survey *survey, const struct xml_node *node)
{
	const struct resolution *class = survey_resolve(survey, node);

	if (node->kind == CAEX_INTERFACE)
		survey_interface_links(survey, node);
	if (caex_is_object(node->kind))
		survey_identity(survey, node);
	if (caex_is_class(node->kind))
		survey_revisions(survey, node);
	if (class->state != REFERENCE_EMPTY)
		survey_class_path(survey, node, class);

	if (class->is_mirror)
		survey_mirror(survey, node);
	else if (node->kind == CAEX_ATTRIBUTE)
		survey_attribute(survey, node);
	else if (node->kind == CAEX_ELEMENT)
		survey_element(survey, node);
	else if (node->kind == CAEX_INTERFACE)
		survey_interface(survey, node);
	else if (node->kind == CAEX_LINK)
		survey_link(survey, node);
	else if (caex_is_class(node->kind))
		survey_class(survey, node);
	else if (caex_is_library(node->kind))
		survey_library(survey, node);
	else if (node->kind == CAEX_EXTERNAL_REFERENCE)
		survey_external_reference(survey, node);
	else if (node->kind == CAEX_INTERFACE_ID_MAPPING)
		survey_interface_mapping(survey, node);
}

static void check_document(struct survey *survey, const struct document *document)
{
	const struct xml_node *root = document->xml->root;

	survey->document = document;
	survey_begin_ids(survey);
	survey_header(survey, root);
	for (const struct xml_node *node = root; node;
	     node = node->kind ? xml_walk(node, root) : xml_walk_past(node, root)) {
		if (node->parent == root)
			survey->in_plant = node->kind == CAEX_HIERARCHY;
		check_node(survey->checker, node);
		survey_node(survey, node);
	}
}

void check_project(struct checker *checker, struct logic_shelf *shelf)
{
	SHOW_PROGRESS("checking", NULL);
	SCOPED(survey) survey = { .checker = checker };

	checker->mode = CHECK_ALL;
	checker->is_surveying = true;
	checker->shelf = shelf;
	project_each_document (document, shelf->project)
		check_document(&survey, document);
	survey_absent_files(&survey);
	survey_hosts(&survey);
	survey_named_ids(&survey);
	survey_subnets(&survey);
	survey_io_ranges(&survey);
	survey_tags(&survey);
	survey_logic_documents(&survey, shelf->project);
	if (store_is_container(shelf->project->store))
		survey_container(&survey, shelf->project);
}
