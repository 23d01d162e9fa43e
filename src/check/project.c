/* A whole project: one walk over its CAEX documents, and then the topics that span documents. */
#include "topics.h"

static void check_document(struct checker *checker, const struct document *document)
{
	const struct xml_node *root = document->xml->root;

	for (const struct xml_node *node = root; node;
	     node = node->kind ? xml_walk(node, root) : xml_walk_past(node, root))
		check_node(checker, node);
}

void check_project(struct checker *checker, struct logic_shelf *shelf)
{
	checker->mode = CHECK_ALL;
	checker->shelf = shelf;
	list_each (const struct document, document, &shelf->project->documents)
		check_document(checker, document);
}
