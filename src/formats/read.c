/* The logic formats, and the choice of a reader for a document. */
#include "amlfs/formats/read.h"

#include "aml.h"
#include "amlfs/logic/builder.h"
#include "amlfs/logic/charts.h"
#include "ao.h"
#include "iec.h"
#include "plcopen.h"
#include "remainder.h"

struct format {
	const char *root, *uri;
	void (*read)(struct logic_model *model);
};

static const struct format formats[] = {
	{ "project", "http://www.plcopen.org/xml/tc6.xsd", plcopen_read },
	{ "project", "http://www.plcopen.org/xml/tc6_0200", plcopen_read },
	{ "project", "http://www.plcopen.org/xml/tc6_0201", plcopen_read },
	{ "Project", "www.iec.ch/public/TC65SC65BWG7TF10", iec_read },
	{ "Program", "www.iec.ch/public/TC65SC65BWG7TF10", iec_read },
	{ "FunctionBlock", "www.iec.ch/public/TC65SC65BWG7TF10", iec_read },
	{ "Function", "www.iec.ch/public/TC65SC65BWG7TF10", iec_read },
	{ "AMLLogic", "http://www.automationml.org/IEC62714-4Ed1", aml_read },
	{ "AOSystem", "", ao_read },
	{ "AOType", "", ao_read },
	{ "AOModelType", "", ao_read },
};

bool logic_is_root(const char *local)
{
	for (size_t i = 0; i < COUNT_OF(formats); i++)
		if (text_equal(formats[i].root, local))
			return true;
	return false;
}

static const struct format *format_of(const struct xml_node *root)
{
	for (size_t i = 0; i < COUNT_OF(formats); i++)
		if (xml_is(root, formats[i].root) && text_equal(root->name->uri, formats[i].uri))
			return &formats[i];
	return NULL;
}

struct logic_model *logic_read(struct xml_doc *doc)
{
	const struct format *format = format_of(doc->root);

	if (!format)
		return NULL;

	struct logic_model *model = logic_new(doc->root);

	format->read(model);
	remainder_add_notes(model);
	remainder_add_unread(model);
	logic_link_references(model);
	chart_add_all(model, logic_top(model));
	return model;
}
