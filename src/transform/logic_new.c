/* The frames of new logic documents, with amlfs as their writer. */
#include <time.h>

#include "amlfs/authoring/iml_wiring.h"
#include "amlfs/xml/write.h"
#include "refining.h"

#define DECLARATION "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"

/* As the schema spells them. The one without a value is the time. */
static const char *const writer_fields[][2] = {
	{ "WiterName", "amlfs" },	    { "WiterID", "amlfs" },
	{ "WriterVender", "amlfs" },	    { "WriterVenderURL", "urn:amlfs" },
	{ "WriterVersion", AMLFS_VERSION }, { "LastWritingDateTime", NULL },
};

struct moment_text {
	char text[32];
};

static struct moment_text now(void)
{
	struct moment_text moment;
	time_t seconds = time(NULL);
	struct tm parts;

	strftime(moment.text, sizeof(moment.text), "%Y-%m-%dT%H:%M:%SZ",
		 gmtime_r(&seconds, &parts));
	return moment;
}

void refine_add_attribute(struct buffer *out, const char *name, const char *value)
{
	if (!value)
		return;
	buffer_printf(out, " %s=\"", name);
	xml_escape(out, value, '"', "\n");
	buffer_putc(out, '"');
}

static void add_list(struct buffer *out, const char *indent, const char *tag, const char *content)
{
	if (*content)
		buffer_printf(out, "%s<%s>\n%s%s</%s>\n", indent, tag, content, indent, tag);
	else
		buffer_printf(out, "%s<%s/>\n", indent, tag);
}

void logic_write_aml(struct buffer *out, const char *models)
{
	struct moment_text moment = now();

	buffer_puts(out, DECLARATION
		    "<aml:AMLLogic schemaVersion=\"1.0\" xmlns=\"" IEC_61131_10_NAMESPACE
		    "\" xmlns:aml=\"http://www.automationml.org/IEC62714-4Ed1\""
		    " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n"
		    "  <aml:WriterHeader>\n");
	for (size_t i = 0; i < COUNT_OF(writer_fields); i++)
		buffer_printf(out, "    <aml:%s>%s</aml:%s>\n", writer_fields[i][0],
			      text_or(writer_fields[i][1], moment.text), writer_fields[i][0]);
	buffer_puts(out, "  </aml:WriterHeader>\n");
	add_list(out, "  ", "aml:Types", models);
	buffer_puts(out, "</aml:AMLLogic>\n");
}

void logic_write_plcopen(struct buffer *out, const char *name, const char *models)
{
	static const char *const languages[] = { "fbd", "ld", "sfc" };
	struct moment_text moment = now();

	buffer_printf(out,
		      DECLARATION "<project xmlns=\"http://www.plcopen.org/xml/tc6_0201\""
				  " xmlns:xhtml=\"http://www.w3.org/1999/xhtml\">\n"
				  "  <fileHeader companyName=\"amlfs\" productName=\"amlfs\""
				  " productVersion=\"" AMLFS_VERSION
				  "\" creationDateTime=\"%s\"/>\n"
				  "  <contentHeader",
		      moment.text);
	refine_add_attribute(out, "name", name);
	buffer_puts(out, ">\n    <coordinateInfo>\n");
	for (size_t i = 0; i < COUNT_OF(languages); i++)
		add_list(out, "      ", languages[i], "        <scaling x=\"10\" y=\"10\"/>\n");
	buffer_puts(out,
		    "    </coordinateInfo>\n  </contentHeader>\n  <types>\n    <dataTypes/>\n");
	add_list(out, "    ", "pous", models);
	buffer_puts(out, "  </types>\n  <instances>\n    <configurations/>\n  </instances>\n"
			 "</project>\n");
}
