#include "amlfs/caex/standard.h"

#define BASE_I STANDARD_INTERFACE
#define BASE_R STANDARD_ROLE
#define CONNECTOR BASE_I "/ExternalDataConnector"
#define PLCOPEN CONNECTOR "/PLCopenXMLInterface"
#define LOGIC_I "AutomationMLLogicInterfaceClassLib"
#define COMM_I "CommunicationInterfaceClassLib"
#define COMM_R "CommunicationRoleClassLib"
#define APC_R "AutomationProjectConfigurationRoleClassLib"
#define CONTROL "AutomationMLCSRoleClassLib/ControlEquipment"
#define DISCRETE "AutomationMLDMIRoleClassLib/DiscManufacturingEquipment"

/*
 * Each row adds the classes in `names` to a library or class. Their base is `base`
 * or, where that is NULL, the class that they are nested in.
 */
struct row {
	enum caex_kind library;
	const char *place, *base, *names;
};

/* clang-format off */
#define INTERFACES(place, base, names) { CAEX_INTERFACE_LIB, place, base, names }
#define ROLES(place, base, names) { CAEX_ROLE_LIB, place, base, names }

static const struct row rows[] = {
	INTERFACES("AutomationMLInterfaceClassLib", NULL, "AutomationMLBaseInterface"),
	INTERFACES(BASE_I, NULL, "Order Port PortConnector InterlockingConnector PPRConnector "
		"ExternalDataConnector Communication AttachmentInterface"),
	INTERFACES(BASE_I "/Communication", NULL, "SignalInterface"),
	INTERFACES(CONNECTOR, NULL, "COLLADAInterface PLCopenXMLInterface ExternalDataReference"),
	INTERFACES(PLCOPEN, NULL, "LogicInterface LogicElementInterface VariableInterface"),
	INTERFACES(PLCOPEN "/LogicInterface", NULL, "SequencingLogicInterface BehaviourLogicInterface "
		"SequencingBehaviourLogicInterface InterlockingLogicInterface"),
	INTERFACES(PLCOPEN "/VariableInterface", NULL, "InterlockingVariableInterface"),
	INTERFACES("AutomationMLPLCopenXMLInterfaceClassLib", PLCOPEN, "VariableInterface"),
	INTERFACES("AutomationMLBPRInterfaceClassLib", CONNECTOR, "ExternalDataReference"),
	INTERFACES(LOGIC_I, CONNECTOR, "LogicModelInterface LogicModelElementInterface"),
	INTERFACES(LOGIC_I, LOGIC_I "/LogicModelInterface", "SequencingLogicModelInterface "
		"BehaviourLogicModelInterface InterlockingLogicModelInterface"),
	INTERFACES(LOGIC_I, LOGIC_I "/LogicModelElementInterface", "VariableInterface"),
	INTERFACES(LOGIC_I, LOGIC_I "/VariableInterface", "InterlockingVariableInterface"),
	INTERFACES(COMM_I, BASE_I "/Communication", "PhysicalEndPoint LogicalEndPoint DatagrammObject"),
	INTERFACES("AutomationProjectConfigurationInterfaceClassLib", PLCOPEN "/VariableInterface", "Tag"),
	INTERFACES("AutomationProjectConfigurationInterfaceClassLib", COMM_I "/PhysicalEndPoint",
		"CommunicationPortInterface PowerPortInterface SensorPortInterface"),
	INTERFACES("AutomationProjectConfigurationInterfaceClassLib",
		BASE_I "/Communication/SignalInterface", "Channel"),
	INTERFACES("AutomationProjectConfigurationInterfaceClassLib", COMM_I "/LogicalEndPoint",
		"ModuleAssignment"),

	ROLES("AutomationMLBaseRoleClassLib", NULL, "AutomationMLBaseRole"),
	ROLES(BASE_R, NULL, "Group Facet Port Resource Product Process Structure PropertySet Frame "
		"LogicObject ExternalData"),
	ROLES(BASE_R "/Group", NULL, "InterlockingSourceGroup InterlockingTargetGroup SignalGroup "
		"ComponentGroup"),
	ROLES(BASE_R "/Structure", NULL, "ProductStructure ProcessStructure ResourceStructure"),
	ROLES("AutomationMLBPRRoleClassLib", BASE_R, "ExternalData"),
	ROLES("AutomationMLLogicRoleClassLib", BASE_R "/Group",
		"InterlockingSourceGroup InterlockingTargetGroup"),
	ROLES("AutomationMLLogicRoleClassLib", BASE_R, "LogicModelObject"),
	ROLES(COMM_R, BASE_R "/Resource", "PhysicalDevice PhysicalConnection PhysicalNetwork "
		"LogicalDevice LogicalConnection LogicalNetwork"),
	ROLES(COMM_R, BASE_R, "CommunicationPackage"),
	ROLES(COMM_R "/PhysicalDevice", BASE_R, "PhysicalEndpointlist VariableList"),
	ROLES(COMM_R "/LogicalDevice", BASE_R, "LogicalEndpointlist"),
	ROLES(APC_R, BASE_R "/Structure", "AutomationProject DeviceUserFolder"),
	ROLES(APC_R, COMM_R "/LogicalNetwork", "Subnet"),
	ROLES(APC_R, COMM_R "/PhysicalDevice", "Device DeviceItem PowerPort SensorPort"),
	ROLES(APC_R, COMM_R "/PhysicalDevice/VariableList", "TagTable TagUserFolder"),
	ROLES(APC_R, COMM_R "/LogicalDevice", "Node IoSystem"),
	ROLES(APC_R, APC_R "/DeviceItem", "CommunicationInterface CommunicationPort"),
	ROLES(APC_R, BASE_R, "DeviceItemBusExtension NodeBusExtension CommunicationInterfaceBusExtension"),
	ROLES("AutomationProjectConfigurationProfiSafeRoleClassLib", APC_R "/DeviceItemBusExtension",
		"DeviceItemProfiSafe"),
	ROLES("AutomationProjectConfigurationEthernetRoleClassLib", APC_R "/NodeBusExtension",
		"NodeEthernet"),
	ROLES("AutomationProjectConfigurationIOLinkRoleClassLib", APC_R "/DeviceItemBusExtension",
		"DeviceItemIOLinkMaster DeviceItemIOLinkDevice"),
	ROLES("AutomationProjectConfigurationIOLinkRoleClassLib", BASE_R, "CommunicationPortIOLink"),
	ROLES("AutomationMLBMIRoleClassLib", BASE_R "/Resource", "BatchManufacturingEquipment"),
	ROLES("AutomationMLCMIRoleClassLib", BASE_R "/Resource", "ContManufacturingEquipment"),
	ROLES("AutomationMLCSRoleClassLib", BASE_R "/Resource", "ControlEquipment"),
	ROLES(CONTROL, NULL, "Communication ControlHardware Sensor Actuator Controller"),
	ROLES(CONTROL "/ControlHardware", NULL, "PC IPC EmbeddedDevice Handheld"),
	ROLES(CONTROL "/Controller", NULL, "PLC NC RC PAC"),
	ROLES("AutomationMLDMIRoleClassLib", BASE_R "/Resource", "DiscManufacturingEquipment"),
	ROLES(DISCRETE, NULL, "Transport Storage Fixture Gate Robot Tool Carrier Machine StaticObject"),

	{ CAEX_ATTRIBUTE_LIB, "AutomationMLBaseAttributeTypeLib", NULL, "Direction Cardinality "
		"Category refURI AssociatedFacet ListType OrderedListType LocalizedAttribute "
		"AssociatedValue AssociatedExternalValue MIMEType DocLang" },
};
/* clang-format on */

/* The child of `parent` with this tag and the first `length` bytes of `name`, added if need be. */
static struct xml_node *child_named(struct xml_log *log, struct xml_node *parent, unsigned kind,
				    const char *name, size_t length)
{
	SCOPED_STRING wanted = xstrndup(name, length);

	xml_each_named (child, parent, caex_rules[kind].tag)
		if (text_equal(caex_name(child), wanted))
			return child;

	struct xml_node *child = xml_new_element(parent, caex_rules[kind].tag);

	xml_set_attr(log, child, "Name", wanted);
	xml_place(log, child, parent, NULL);
	return child;
}

static void add_row(struct xml_log *log, struct xml_node *root, const struct row *row)
{
	unsigned class = caex_class_kind(row->library);
	struct xml_node *place = root;

	for (const char *name = row->place; *name; name += *name == '/') {
		size_t length = strcspn(name, "/");

		place = child_named(log, place, place == root ? row->library : class, name, length);
		name += length;
	}
	for (const char *name = row->names; *name; name += *name == ' ') {
		size_t length = strcspn(name, " ");
		struct xml_node *node = child_named(log, place, class, name, length);

		xml_set_attr(log, node, "RefBaseClassPath",
			     row->base || place->parent == root ? row->base : row->place);
		name += length;
	}
}

struct xml_doc *standard_libraries(void)
{
	SCOPED(xml_log) log = { 0 };
	SCOPED(buffer) empty = { 0 };
	struct xml_doc *doc;
	struct diag why;

	buffer_puts(&empty, "<CAEXFile SchemaVersion='3.0'/>");
	if (xml_parse(&empty, "standard libraries", &doc, &why))
		abort();
	for (size_t i = 0; i < COUNT_OF(rows); i++)
		add_row(&log, doc->root, &rows[i]);
	return doc;
}

bool standard_has_library(const char *name)
{
	size_t length = strlen(name);

	for (size_t i = 0; i < COUNT_OF(rows); i++)
		if (strncmp(rows[i].place, name, length) == 0 && !rows[i].place[length])
			return true;
	/* Its early editions went by a shorter name. */
	return text_equal(name, "AutomationMLRoleClassLib");
}

bool standard_is_built_in(const struct xml_node *node)
{
	return !document_of(node)->part;
}
