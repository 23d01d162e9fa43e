#include "amlfs/tree/stamp.h"

#include "amlfs/convert/convert.h"
#include "amlfs/tree/property.h"
#include "amlfs/xml/write.h"

/* amlfs has no vendor's address to give, and 2.15 wants one. */
#define WRITER_URL "urn:amlfs"
#define WRITER_FIELDS "name=amlfs id=amlfs "

enum {
	TIME_SIZE = 32
};

static void format_now(char text[TIME_SIZE])
{
	time_t now = time(NULL);
	struct tm parts;

	strftime(text, TIME_SIZE, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
}

void stamp_document(struct tree *tree, const struct document *document)
{
	struct subject subject = { .tree = tree, .node = document->xml->root, .base = tree->root };
	SCOPED(properties) before = { 0 };
	SCOPED(properties) after = { 0 };
	char now[TIME_SIZE];
	struct diag why;

	format_now(now);

	SCOPED_STRING line =
		xasprintf(WRITER_FIELDS "vendor=amlfs url=" WRITER_URL " version=" AMLFS_VERSION
					" release=" AMLFS_VERSION " time=%s",
			  now);

	properties_read(&before, &subject);
	for (size_t i = 0; i < before.count; i++)
		if (before.items[i].key != KEY_WRITER ||
		    !text_starts_with(before.items[i].value, WRITER_FIELDS))
			properties_add(&after, before.items[i].key, before.items[i].value);
	properties_add(&after, KEY_WRITER, line);
	properties_write(&subject, &before, &after, &why);
}

static void set_writer_field(struct xml_log *log, struct xml_node *header, const char *local,
			     const char *text)
{
	struct xml_node *field = xml_child(header, local);

	if (!field) {
		field = xml_new_element(header, local);
		xml_place(log, field, header, NULL);
	}
	if (!field->first)
		xml_set_text(log, field, text);
}

static bool is_own_header(const struct xml_node *header)
{
	const struct xml_node *id = xml_child(header, "WiterID");

	if (!id)
		id = xml_child(header, "WriterID");
	return id && text_equal(id->text, "amlfs");
}

void stamp_logic_document(struct tree *tree, const struct document *document)
{
	struct xml_log *log = &tree->project->log;
	struct xml_node *root = document->xml->root, *header = NULL;
	char now[TIME_SIZE];

	if (!xml_is(root, "AMLLogic"))
		return;
	xml_each_named (node, root, "WriterHeader")
		header = node;
	if (!is_own_header(header)) {
		struct xml_node *before = header ? header->next : root->first;

		header = xml_new_element(root, "WriterHeader");
		xml_place(log, header, root, before);
		/* The schema spells these four so. */
		set_writer_field(log, header, "WiterName", "amlfs");
		set_writer_field(log, header, "WiterID", "amlfs");
		set_writer_field(log, header, "WriterVender", "amlfs");
		set_writer_field(log, header, "WriterVenderURL", WRITER_URL);
	}
	format_now(now);
	set_writer_field(log, header, "WriterVersion", AMLFS_VERSION);
	set_writer_field(log, header, "LastWritingDateTime", now);
}

static void add_header_2(struct buffer *out, const char *now)
{
	buffer_printf(out,
		      " xsi:noNamespaceSchemaLocation=\"" CAEX_SCHEMA_2 "\">\n"
		      "  <AdditionalInformation AutomationMLVersion=\"" AML_VERSION_2 "\" />\n"
		      "  <AdditionalInformation>\n"
		      "    <WriterHeader>\n"
		      "      <WriterName>amlfs</WriterName>\n"
		      "      <WriterID>amlfs</WriterID>\n"
		      "      <WriterVendor>amlfs</WriterVendor>\n"
		      "      <WriterVendorURL>" WRITER_URL "</WriterVendorURL>\n"
		      "      <WriterVersion>" AMLFS_VERSION "</WriterVersion>\n"
		      "      <WriterRelease>" AMLFS_VERSION "</WriterRelease>\n"
		      "      <LastWritingDateTime>%s</LastWritingDateTime>\n"
		      "    </WriterHeader>\n"
		      "  </AdditionalInformation>\n",
		      now);
}

static void add_header_3(struct buffer *out, const char *now)
{
	buffer_printf(out,
		      " xmlns=\"" CAEX_NAMESPACE "\""
		      " xsi:schemaLocation=\"" CAEX_NAMESPACE " " CAEX_SCHEMA_3 "\">\n"
		      "  <SuperiorStandardVersion>AutomationML " AML_VERSION_3
		      "</SuperiorStandardVersion>\n"
		      "  <SourceDocumentInformation OriginName=\"amlfs\" OriginID=\"amlfs\""
		      " OriginVendor=\"amlfs\" OriginVendorURL=\"" WRITER_URL "\""
		      " OriginVersion=\"" AMLFS_VERSION "\" OriginRelease=\"" AMLFS_VERSION "\""
		      " LastWritingDateTime=\"%s\" />\n",
		      now);
}

void stamp_new_document(struct buffer *out, const char *file_name, enum caex_version version)
{
	char now[TIME_SIZE];

	format_now(now);
	buffer_puts(out, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<CAEXFile FileName=\"");
	xml_escape(out, file_name, '"', "");
	buffer_printf(out, "\" SchemaVersion=\"%s\" xmlns:xsi=\"" XSI_NAMESPACE "\"",
		      caex_version_name(version));
	if (version == CAEX_2)
		add_header_2(out, now);
	else
		add_header_3(out, now);
	buffer_puts(out, "</CAEXFile>\n");
}
