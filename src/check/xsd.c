#include "amlfs/check/xsd.h"

#include <fcntl.h>
#include <libxml/xmlschemas.h>
#include <unistd.h>

#include "amlfs/xml/sax.h"
#include "topics.h"

/* The document streams past the validator, and its nodes are followed in step. */
struct validation {
	struct checker *checker;
	const char *unread;
	size_t unread_size;
	const struct xml_node *root, *next, *open, *current;
	bool is_for_others; /* the schema does not declare the root element */
};

static char *message_of(const xmlError *error)
{
	return text_trimmed(text_or(error->message, "not valid"));
}

static void on_schema_error(void *user, sax_error *error)
{
	struct diag *why = user;
	SCOPED_STRING message = message_of(error);

	if (why->code || error->level < XML_ERR_ERROR)
		return;
	diag_fail(why, EINVAL, "%s", message);
	if (error->file && error->line)
		diag_prefix(why, "%s:%d: ", error->file, error->line);
}

int xsd_set_add(struct xsd_set *set, const char *path, struct diag *why)
{
	if (faccessat(AT_FDCWD, path, R_OK, AT_EACCESS))
		return diag_errno(why, "cannot read the schema '%s'", path);
	why->code = 0;
	sax_forbid_network();
	xmlSetStructuredErrorFunc(why, on_schema_error);

	xmlSchemaParserCtxtPtr parser = xmlSchemaNewParserCtxt(path);
	xmlSchemaPtr schema = xmlSchemaParse(parser);

	xmlSchemaFreeParserCtxt(parser);
	xmlSetStructuredErrorFunc(NULL, NULL);
	if (schema) {
		list_add(&set->schemas, schema);
		return 0;
	}
	if (!why->code)
		diag_fail(why, EINVAL, "not an XML schema");
	return diag_prefix(why, "cannot use the schema '%s': ", path);
}

void xsd_set_release(struct xsd_set *set)
{
	list_each (xmlSchema, schema, &set->schemas)
		xmlSchemaFree(schema);
	list_release(&set->schemas);
}

static void on_start(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
		     int declaration_count, const xmlChar **declarations, int attr_count,
		     int defaulted_count, const xmlChar **attrs)
{
	struct validation *validation = user;

	(void)local, (void)prefix, (void)uri, (void)declaration_count, (void)declarations;
	(void)attr_count, (void)defaulted_count, (void)attrs;
	validation->current = validation->open = validation->next;
	validation->next = xml_walk(validation->next, validation->root);
}

static void on_end(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
	struct validation *validation = user;

	(void)local, (void)prefix, (void)uri;
	validation->current = validation->open;
	validation->open = validation->open->parent;
}

static void on_text(void *user, const xmlChar *text, int size)
{
	struct validation *validation = user;

	(void)text, (void)size;
	validation->current = validation->open;
}

/* libxml2 spells the namespace out at every name, which buries the message. */
static void add_without_namespace(struct buffer *out, const char *message, const char *uri)
{
	SCOPED_STRING braced = xasprintf("{%s}", uri);

	for (const char *at; (at = strstr(message, braced)); message = at + strlen(braced))
		buffer_add(out, message, (size_t)(at - message));
	buffer_puts(out, message);
}

static void on_invalid(void *user, sax_error *error)
{
	struct validation *validation = user;
	const struct xml_node *node = validation->current ? validation->current : validation->root;
	SCOPED_STRING message = message_of(error);
	SCOPED(buffer) text = { 0 };

	if (error->code == XML_SCHEMAV_CVC_ELT_1 && node == validation->root)
		validation->is_for_others = true;
	if (validation->is_for_others || error->level < XML_ERR_ERROR)
		return;
	add_without_namespace(&text, message, validation->root->name->uri);
	report_alike(validation->checker, RULE_XSD_VALID, node, "%s", buffer_string(&text));
}

static int feed(void *user, char *bytes, int room)
{
	struct validation *validation = user;
	size_t size =
		validation->unread_size < (size_t)room ? validation->unread_size : (size_t)room;

	memcpy(bytes, validation->unread, size);
	validation->unread += size;
	validation->unread_size -= size;
	return (int)size;
}

/* The document has been parsed once already, so only the validator has anything new to say. */
static void ignore_error(void *user, sax_error *error)
{
	(void)user, (void)error;
}

static void stream(struct validation *validation, xmlSchemaValidCtxtPtr validator)
{
	xmlSAXHandler own = { .initialized = XML_SAX2_MAGIC,
			      .startElementNs = on_start,
			      .endElementNs = on_end,
			      .characters = on_text,
			      .ignorableWhitespace = on_text,
			      .cdataBlock = on_text };
	xmlSAXHandlerPtr events = &own;
	void *user = validation;
	xmlSchemaSAXPlugPtr plug = xmlSchemaSAXPlug(validator, &events, &user);
	xmlParserCtxtPtr parser = sax_open(events, user, feed, validation);

	if (plug && parser)
		xmlParseDocument(parser);
	if (validation->next)
		report(validation->checker, RULE_XSD_VALID, validation->next,
		       "libxml2 gave up validating here");
	sax_close(parser);
	xmlSchemaSAXUnplug(plug);
}

/* False if the schema is for another kind of document. */
static bool validate(struct checker *checker, const struct xml_doc *doc, xmlSchemaPtr schema)
{
	struct validation validation = { .checker = checker, .root = doc->root, .next = doc->root };
	xmlSchemaValidCtxtPtr validator = xmlSchemaNewValidCtxt(schema);
	size_t size;
	const char *source = xml_doc_source(doc, &size);

	validation.unread = source + xml_mark_size(source);
	validation.unread_size = size - xml_mark_size(source);
	xmlSchemaSetValidStructuredErrors(validator, on_invalid, &validation);
	xmlSetStructuredErrorFunc(NULL, ignore_error);
	stream(&validation, validator);
	xmlSetStructuredErrorFunc(NULL, NULL);
	xmlSchemaFreeValidCtxt(validator);
	return !validation.is_for_others;
}

void check_against_xsd(struct checker *checker, const struct project *project,
		       const struct xsd_set *set)
{
	const struct xml_node *root = project->root->xml->root;
	bool any_applies = false;

	list_each (xmlSchema, schema, &set->schemas)
		list_each (const struct document, document, &project->loaded)
			if (document->part && document->xml &&
			    validate(checker, document->xml, schema))
				any_applies = true;
	if (set->schemas.count && !any_applies)
		report(checker, RULE_XSD_VALID, root, "no schema given declares <%s> in %s%s",
		       root->name->local, *root->name->uri ? "the namespace " : "no namespace",
		       root->name->uri);
}
