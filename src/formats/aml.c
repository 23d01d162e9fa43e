/* AML logic XML: its function blocks, data types and writer headers. */
#include "aml.h"

#include "amlfs/logic/builder.h"
#include "iec.h"
#include "pou.h"

/* The schema misspells four names that the text of the standard has right. */
static const struct {
	const char *key, *element, *misspelt;
} header_fields[] = {
	{ "name", "WriterName", "WiterName" },
	{ "id", "WriterID", "WiterID" },
	{ "vendor", "WriterVendor", "WriterVender" },
	{ "vendor-url", "WriterVendorURL", "WriterVenderURL" },
	{ "version", "WriterVersion", NULL },
	{ "written", "LastWritingDateTime", NULL },
	{ "culture", "WriterCulturalSetting", NULL },
	{ "project", "WriterProjectTitle", NULL },
	{ "project-id", "WriterProjectID", NULL },
	{ "information", "AdditionalInformation", NULL },
};

static char *header_value(const struct xml_node *header, size_t field)
{
	const struct xml_node *node = xml_child(header, header_fields[field].element);

	if (!node && header_fields[field].misspelt)
		node = xml_child(header, header_fields[field].misspelt);
	return text_trimmed(node ? node->text : "");
}

static void add_header(struct logic_model *model, struct xml_node *header)
{
	SCOPED_STRING name = header_value(header, 0);
	struct logic_item *group = logic_group(model, logic_top(model), "writer-headers");
	struct logic_item *item = logic_add_part(model, group, LOGIC_RECORD, name, header);

	for (size_t i = 1; i < COUNT_OF(header_fields); i++) {
		SCOPED_STRING value = header_value(header, i);

		logic_add_field(model, item, header_fields[i].key, value);
	}
}

static void add_block(struct logic_model *model, struct xml_node *node)
{
	struct logic_item *pou =
		logic_add_item(model, logic_top(model), LOGIC_FOLDER, xml_attr(node, "name"), node);
	struct xml_node *body = xml_child(node, "MainBody");
	SCOPED_STRING type = text_trimmed(iec_type_of(body));
	bool is_iml = text_equal(type, "IML"), is_math = text_equal(type, "MathematicalExpression");

	if (is_iml)
		logic_add_field(model, pou, "kind", iml_kind(body));
	else
		logic_add_field(model, pou, "kind", is_math ? "math" : iec_body_kind(body));
	logic_add_field(model, pou, "type", "functionBlock");
	pou_add_relations(model, pou);
	pou_add_identity(model, pou);
	iec_add_variables(model, pou, node);
	if (is_iml)
		iml_add_body(model, pou, body);
	else if (is_math)
		math_add_body(model, pou, body);
	else if (body)
		iec_add_body(model, pou, body);
}

void aml_read(struct logic_model *model)
{
	struct logic_item *top = logic_top(model);

	pou_add_identity(model, top);
	xml_each_named (types, top->node, "Types") {
		xml_each_named (block, types, "FunctionBlock")
			add_block(model, block);
		xml_each_named (declaration, types, "DataTypeDecl")
			iec_add_data_type(model, declaration);
	}
	xml_each_named (header, top->node, "WriterHeader")
		add_header(model, header);
	logic_index_ids(model, "uuid");
	logic_index_ids(model, "globalId");
	logic_index_ids(model, "globalID"); /* as the standard's figures spell it */
}
