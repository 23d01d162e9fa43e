/*
 * The attributes that IEC 62714-5 names for devices, connections, endpoints and
 * datagram objects.
 */
#include <strings.h>

#include "amlfs/caex/inherit.h"
#include "amlfs/logic/literal.h"
#include "amlfs/xml/datatype.h"
#include "survey.h"

#define DEVICES TRAITS(IS_DEVICE)
#define ENDPOINTS TRAITS(IS_ENDPOINT)
#define DATAGRAMS TRAIT(IS_DATAGRAM)
#define NOT_DEVICES (ENDPOINTS | DATAGRAMS | TRAITS(IS_CONNECTION) | TRAIT(IS_PACKAGE))
#define ANY (DEVICES | NOT_DEVICES)
#define SCALED (ENDPOINTS | TRAIT(IS_CONNECTION + LAYER_PHYSICAL))
#define IEC_TYPES                                                                                  \
	"BOOL, BYTE, WORD, DWORD, LWORD, SINT, INT, DINT, LINT, USINT, "                           \
	"UINT, UDINT, ULINT, REAL, LREAL, TIME, LTIME, DATE, LDATE"

enum form {
	FREE,
	LITERAL,  /* of the IECDataType beside it */
	ADDRESS,  /* a number of bytes, or byte.bit */
	OF_TYPE,  /* `values` is a type of XML Schema */
	ONE_OF,	  /* ... a list of words, each followed by ", " but the last */
	PREFIXED, /* ... the first character */
};

/* clang-format off */
static const struct row {
	const char *name;
	uint64_t owners;
	enum form form;
	const char *values;
	bool is_layout; /* on a datagram object, it says where the bits are */
} rows[] = {
	{ "OctetOffset", NOT_DEVICES, OF_TYPE, "xs:nonNegativeInteger", true },
	{ "BitOffset", NOT_DEVICES, OF_TYPE, "xs:nonNegativeInteger", true },
	{ "BitCount", ANY, OF_TYPE, "xs:positiveInteger", true },
	{ "numberOfBits", ANY, OF_TYPE, "xs:positiveInteger", true },
	{ "AdressOffSet", NOT_DEVICES, ADDRESS, NULL, false }, /* sic */
	{ "Direction", NOT_DEVICES, ONE_OF, "In, Out, InOut", false },
	{ "BitOrder", ANY, ONE_OF, "MSBFirst, LSBFirst", false },
	{ "EncodingType", ANY, ONE_OF, "BigEndian, LittleEndian", false },
	{ "IECDataType", ANY, ONE_OF, IEC_TYPES, false },
	{ "InitialValue", ANY, LITERAL, NULL, false },
	{ "LogicalUnit", TRAIT(IS_ENDPOINT + LAYER_LOGICAL), FREE, NULL, false },
	{ "MinLogicalValue", TRAIT(IS_ENDPOINT + LAYER_LOGICAL), LITERAL, NULL, false },
	{ "MaxLogicalValue", TRAIT(IS_ENDPOINT + LAYER_LOGICAL), LITERAL, NULL, false },
	{ "PhysicalUnit", SCALED, FREE, NULL, false },
	{ "MinPhysicalValue", SCALED, LITERAL, NULL, false },
	{ "MaxPhysicalValue", SCALED, LITERAL, NULL, false },
	{ "subDeviceNumber", ANY, OF_TYPE, "xs:nonNegativeInteger", false },
	{ "deviceDescriptionReference", ANY, OF_TYPE, "xs:anyURI", false },
	{ "IEC81346FunctionReference", ANY, PREFIXED, "=", false },
	{ "IEC81346LocationReference", ANY, PREFIXED, "+", false },
	{ "IEC81346ProductReference", ANY, PREFIXED, "-", false },
};
/* clang-format on */

static bool is_one_of(const char *value, const char *words)
{
	for (; *words; words += strspn(words, ", ")) {
		size_t length = strcspn(words, ",");

		if (strlen(value) == length && strncmp(value, words, length) == 0)
			return true;
		words += length;
	}
	return false;
}

static const char *name_of_owners(uint64_t owners)
{
	if (owners == NOT_DEVICES)
		return "an endpoint, connection, package or datagram object";
	return owners == SCALED ? "an endpoint or a physical connection" : "a logical endpoint";
}

static bool is_address(const char *value)
{
	return *value != '-' && datatype_accepts(datatype_find("xs:decimal"), value);
}

static void check_literal(struct checker *checker, const struct xml_node *attribute,
			  const char *value)
{
	const char *type = inherit_value(attribute->parent, "IECDataType");
	struct diag why;

	if (type && is_one_of(type, IEC_TYPES) && literal_check(type, value, &why))
		report(checker, RULE_COMM_ATTRIBUTE, attribute, "%s is %s", caex_name(attribute),
		       why.text);
}

static void check_row(struct checker *checker, const struct xml_node *attribute,
		      const struct row *row, uint64_t owner)
{
	enum rule rule = row->is_layout && owner & DATAGRAMS ? RULE_COMM_DATAGRAM_LAYOUT
							     : RULE_COMM_ATTRIBUTE;
	const char *name = caex_name(attribute), *value = caex_value(attribute);
	const struct datatype *type = row->form == OF_TYPE ? datatype_find(row->values) : NULL;

	if (!(owner & row->owners))
		report(checker, rule, attribute, "%s is misplaced; expected it on %s", name,
		       name_of_owners(row->owners));
	/* What breaks its own data type has been reported as that. */
	else if (text_is_empty(value) ||
		 !datatype_accepts(datatype_find(check_value_type(attribute)), value))
		return;
	else if (!datatype_accepts(type, value))
		report(checker, rule, attribute, "%s is '%s'; expected %s", name, value,
		       datatype_expectation(type));
	else if (row->form == LITERAL)
		check_literal(checker, attribute, value);
	else if (row->form == ADDRESS && !is_address(value))
		report(checker, rule, attribute, "%s is '%s'; expected an offset such as 8 or 8.5",
		       name, value);
	else if (row->form == ONE_OF && !is_one_of(value, row->values))
		report(checker, rule, attribute, "%s is '%s'; expected one of %s", name, value,
		       row->values);
	else if (row->form == PREFIXED && *value != *row->values)
		report(checker, rule, attribute, "%s is '%s'; expected it to begin with '%s'", name,
		       value, row->values);
}

void survey_network_attributes(struct survey *survey, const struct xml_node *owner)
{
	uint64_t traits = survey_traits(survey, owner);

	/* Automation Project Configuration has attributes of its own, some by the same names. */
	if (!(traits & ANY) || traits & TRAIT(IS_APC))
		return;
	caex_each (attribute, owner, CAEX_ATTRIBUTE)
		for (size_t i = 0; i < COUNT_OF(rows); i++)
			if (strcasecmp(caex_name(attribute), rows[i].name) == 0 &&
			    !survey_is(survey, attribute, IS_DIRECTION))
				check_row(survey->checker, attribute, &rows[i], traits);
}
