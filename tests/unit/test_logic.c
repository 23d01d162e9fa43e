/* Reading PLCopen XML into the logic model, and finding its items by a fragment. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "amlfs/logic/model.h"

#define PROJECT(content)                                                                           \
	"<project xmlns='http://www.plcopen.org/xml/tc6_0201'>" content "</project>"
#define POUS(pous) PROJECT("<types><pous>" pous "</pous></types>")
#define POU(content) POUS("<pou name='P'>" content "</pou>")
#define LOCALS(variables) "<interface><localVars>" variables "</localVars></interface>"
#define VARIABLE(name, type, initial)                                                              \
	"<variable name='" name "'><type>" type "</type>"                                          \
	"<initialValue>" initial "</initialValue></variable>"
#define SFC(elements) "<body><SFC>" elements "</SFC></body>"
#define FROM(id) "<connectionPointIn><connection refLocalId='" #id "'/></connectionPointIn>"
#define NODE(tag, id, attrs, content) "<" #tag " localId='" #id "' " attrs ">" content "</" #tag ">"
#define STEP(id, name, content) NODE(step, id, "name='" name "'", content)
#define TRANSITION(id, from) NODE(transition, id, "", FROM(from))
#define JUMP(id, from, target) NODE(jumpStep, id, "targetName='" target "'", FROM(from))

static struct xml_doc *doc;
static struct logic_model *model;

static int unload(void **state)
{
	logic_free(model);
	xml_doc_free(doc);
	model = NULL;
	doc = NULL;
	return 0;
}

static void load(const char *xml)
{
	struct buffer bytes = { 0 };
	struct diag why;

	unload(NULL);
	buffer_puts(&bytes, xml);
	if (xml_parse(&bytes, "fixture", &doc, &why))
		fail_msg("%s", why.text);
	model = logic_read(doc);
}

/* A folder as NAME/(...), a record as NAME{...} and a text as NAME<...>. */
static void describe(struct buffer *out, const struct logic_item *item)
{
	buffer_puts(out, item->name);
	if (item->shape == LOGIC_TEXT) {
		buffer_printf(out, "<%s>", item->text);
		return;
	}
	buffer_puts(out, item->shape == LOGIC_FOLDER ? "/(" : "{");
	list_each (const struct logic_field, field, &item->fields)
		buffer_printf(out, "%s=%s|", field->key, field->value);
	list_each (const struct logic_item, child, &item->children) {
		assert_ptr_equal(child->parent, item);
		describe(out, child);
	}
	buffer_puts(out, item->shape == LOGIC_FOLDER ? ")" : "}");
}

static void assert_item(const struct logic_item *item, const char *expected)
{
	SCOPED(buffer) text = { 0 };

	assert_non_null(item);
	describe(&text, item);
	assert_string_equal(buffer_string(&text), expected);
}

static void assert_shows(const char *fragment, const char *expected)
{
	assert_item(logic_find(model, fragment), expected);
}

static void assert_finds(const char *fragment, const char *name)
{
	const struct logic_item *item = logic_find(model, fragment);

	assert_non_null(item);
	assert_string_equal(item->name, name);
}

/* The formatter would run the fixtures together. */
/* clang-format off */
static void only_plcopen_projects_are_read(void **state)
{
	assert_true(logic_is_root("project"));
	assert_false(logic_is_root("CAEXFile"));
	load("<project xmlns='http://maven.apache.org/POM/4.0.0'/>");
	assert_null(model);
	load("<pou xmlns='http://www.plcopen.org/xml/tc6_0201'/>");
	assert_null(model);
	load("<p:project xmlns:p='http://www.plcopen.org/xml/tc6_0200'>"
	     "<p:types><p:pous><p:pou name='Old'/></p:pous></p:types></p:project>");
	assert_item(logic_top(model), "/(Old/())");
}

static void a_pou_has_the_kind_of_its_body_and_no_empty_folder(void **state)
{
	load(POUS("<pou name='A' globalId='a'>" LOCALS("") SFC("") "</pou>"
		  "<pou name='B'><body><FBD/></body></pou>"
		  "<pou name='C'><body><LD/></body></pou>"
		  "<pou name='D'><body><IL><p>LD x</p></IL></body></pou>"
		  "<pou name='E'><body><ST><xhtml/></ST></body></pou>"));
	assert_item(logic_top(model), "/(A/(kind=sfc|id=a|)B/(kind=fbd|)C/(kind=ld|)"
				      "D/(kind=il|body.st<LD x\n>)E/(kind=st|body.st<>))");
}

static void pous_are_found_under_add_data(void **state)
{
	load(PROJECT("<types><pous><pou name='Library'/></pous></types>"
		     "<addData><data><resource><addData><data><pou name='Main'/></data></addData>"
		     "</resource></data>"
		     "<data><Folder><pou name='Listed'/></Folder></data></addData>"));
	assert_item(logic_top(model), "/(Library/()Main/())");
}

static void variables_keep_their_order_and_direction(void **state)
{
	load(POU("<interface><returnType><INT/></returnType>"
		 "<outputVars><variable name='o'/></outputVars>"
		 "<inputVars><variable name='i' globalId='v'><type><BOOL/></type>"
		 "<initialValue><simpleValue value='TRUE'/></initialValue></variable></inputVars>"
		 "<inOutVars><variable name='b'/></inOutVars>"
		 "<tempVars><variable name='t'/></tempVars>"
		 "<externalVars><variable name='e'/></externalVars>"
		 "<globalVars><variable name='g'/></globalVars></interface>"));
	assert_shows("P", "P/(variables/(o{direction=out|}"
			  "i{direction=in|type=BOOL|initial=TRUE|id=v|}b{direction=inout|}"
			  "t{direction=temp|}e{direction=external|}g{direction=global|}))");
}

static void assert_declared(const char *type, const char *initial, const char *expected)
{
	SCOPED_STRING xml = xasprintf(POU(LOCALS(VARIABLE("v", "%s", "%s"))), type, initial);
	SCOPED_STRING record = xasprintf("v{direction=local|%s|}", expected);

	load(xml);
	assert_shows("v", record);
}

static void types_read_as_declarations(void **state)
{
	assert_declared("<derived name='TON'/>", "", "type=TON");
	assert_declared("<string/>", "", "type=STRING");
	assert_declared("<wstring length='8'/>", "", "type=WSTRING[8]");
	assert_declared("<array><dimension lower='1' upper='3'/><dimension lower='0' upper='N'/>"
			"<baseType><pointer><baseType><INT/></baseType></pointer></baseType>"
			"</array>", "", "type=ARRAY [1..3, 0..N] OF POINTER TO INT");
	assert_declared("<subrangeSigned><range lower='-5' upper='5'/>"
			"<baseType><INT/></baseType></subrangeSigned>", "", "type=INT (-5..5)");
	assert_declared("<enum><values><value name='Off'/><value name='On' value='4'/></values>"
			"<baseType><BYTE/></baseType></enum>", "", "type=BYTE (Off, On := 4)");
	assert_declared("<struct>" VARIABLE("x", "<REAL/>", "<simpleValue value='1.5'/>")
			"</struct>", "", "type=STRUCT x : REAL := 1.5; END_STRUCT");
}

static void initial_values_read_as_declarations(void **state)
{
	assert_declared("", "<structValue><value member='n'><simpleValue value='2'/></value>"
			"<value member='a'><arrayValue>"
			"<value repetitionValue='1'><simpleValue value='7'/></value>"
			"<value repetitionValue='3'><simpleValue value='0'/></value>"
			"</arrayValue></value></structValue>",
			"initial=(n := 2, a := [7, 3(0)])");
}

static void source_loses_its_wrappers_and_keeps_its_layout(void **state)
{
	load(POU("<body><ST>\n  <h:p xmlns:h='http://www.w3.org/1999/xhtml'>"
		 "<![CDATA[  IF a < b THEN\r\n\n\tc();]]> (* &amp; *)\n</h:p>\n</ST></body>"));
	assert_shows("P", "P/(kind=st|body.st<  IF a < b THEN\n\n\tc(); (* & *)\n>)");
}

static void markup_and_worksheets_break_lines(void **state)
{
	load(POU("<body><ST> <div> <p>a;<br/><b>b</b> <i>c</i>;</p> <p>d;</p> </div> </ST></body>"
		 "<body><ST>e;</ST></body>"));
	assert_shows("P", "P/(kind=st|body.st<a;\nb c;\nd;\ne;\n>)");
}

static void steps_name_their_successors_through_branches(void **state)
{
	load(POU(SFC(NODE(step, 1, "name='Idle' initialStep='true' globalId='s'", "")
		     NODE(selectionDivergence, 2, "", FROM(1))
		     TRANSITION(3, 2) JUMP(4, 3, "Idle")
		     TRANSITION(5, 2) JUMP(6, 5, "Idle")
		     TRANSITION(7, 2) NODE(simultaneousDivergence, 8, "", FROM(7))
		     STEP(9, "Heat", FROM(8)) STEP(10, "Stir", FROM(8))
		     NODE(simultaneousConvergence, 11, "", FROM(9) FROM(10))
		     NODE(step, 13, "name='Done' initialStep='false'", FROM(12))
		     TRANSITION(12, 11))));
	assert_shows("P", "P/(kind=sfc|steps/("
			  "Idle{initial=true|next=Idle|next=Heat|next=Stir|id=s|}"
			  "Heat{next=Done|}Stir{next=Done|}Done{}))");
}

static void a_line_goes_on_from_a_connector(void **state)
{
	load(POU(SFC(STEP(1, "A", "") TRANSITION(2, 1) NODE(connector, 3, "name='c'", FROM(2))
		     NODE(continuation, 4, "name='c'", "") STEP(5, "B", FROM(4)))));
	assert_shows("A", "A{next=B|}");
}

static void a_macro_step_numbers_its_own_elements(void **state)
{
	load(POU(SFC(STEP(1, "A", "") TRANSITION(2, 1)
		     NODE(macroStep, 3, "name='M'", FROM(2)
			  SFC(STEP(1, "X", "") TRANSITION(2, 1) STEP(3, "Y", FROM(2)))))));
	assert_shows("P", "P/(kind=sfc|steps/(A{next=M|}M{}X{next=Y|}Y{}))");
}

static void steps_list_their_actions(void **state)
{
	load(POU(SFC(STEP(1, "A", "") TRANSITION(2, 1) STEP(3, "B", FROM(2))
		     NODE(actionBlock, 4, "", FROM(3)
			  "<action qualifier='D' duration='T#2s'><reference name='Open'/></action>"
			  "<action duration=''><inline><ST><p>n := 0;</p></ST></inline></action>"
			  "<action qualifier='P'><inline><FBD/></inline></action>"))));
	assert_shows("A", "A{next=B|}");
	assert_shows("B", "B{action=D T#2s Open|action=N n := 0;|action=P (fbd)|}");
}

static void codesys_step_actions_get_standard_qualifiers(void **state)
{
	load(POU(SFC(STEP(1, "A", "<addData><data><attributes xmlns=''>"
		     "<attribute guid='38391c6d-6d4a-42f8-8ee7-9f45e5adafa8'>A</attribute>"
		     "<attribute guid='a2621e18-7de3-4ea6-ae6d-89e9e0b7befd'>Leave</attribute>"
		     "<attribute guid='700a583f-b4d4-43e4-8c14-629c7cd3bec8'>Work</attribute>"
		     "<attribute guid='a6b08bd8-b696-47e3-9cbf-7408b61c9ff8'>Enter</attribute>"
		     "</attributes></data></addData>"))));
	assert_shows("A", "A{action=P1 Enter|action=N Work|action=P0 Leave|}");
}

static void flaws_are_passed_over(void **state)
{
	load(POUS("<pou>" LOCALS("<variable/>")
		  SFC("<step/><jumpStep/><connector/><continuation/>"
		      STEP(1, "Loose", FROM(99)
			   "<connectionPointIn><connection/></connectionPointIn>")
		      NODE(transition, 2, "", FROM(1) FROM(3)) TRANSITION(3, 2))
		  "</pou><pou name='Bare'><body/></pou>"));
	assert_item(logic_top(model),
		    "/(/(kind=sfc|variables/({direction=local|})steps/({}Loose{}))Bare/())");
	assert_null(logic_find(model, ""));
}

static void a_fragment_is_an_id_before_it_is_a_name(void **state)
{
	load(POUS("<pou name='A' globalId='B'/><pou name='B' globalId='B'/>"
		  "<pou name='C' globalId='ab8f6c1e-6a0e-4c57-9d3b-2f1f4c9a7e10'/>"));
	assert_finds("B", "A");
	assert_finds("C", "C");
	assert_finds("{AB8F6C1E-6A0E-4C57-9D3B-2F1F4C9A7E10}", "C");
	assert_null(logic_find(model, "D"));
}

static void a_name_must_be_unique(void **state)
{
	load(POUS("<pou name='A'>" LOCALS("<variable name='x'/><variable name='y'/>") "</pou>"
		  "<pou name='B'>" LOCALS("<variable name='x'/>") "<body><ST/></body></pou>"
		  "<pou name='x'/>"));
	assert_finds("y", "y");
	assert_null(logic_find(model, "x"));
	assert_null(logic_find(model, "variables"));
	assert_null(logic_find(model, "body.st"));
}

static void an_id_with_no_item_finds_the_one_around_it(void **state)
{
	load(PROJECT("<types><pous><pou name='P'>"
		     SFC(STEP(1, "A", "<connectionPointOut globalId='port'/>")
			 NODE(transition, 2, "globalId='go'", ""))
		     "</pou></pous></types>"
		     "<instances><configurations><configuration globalId='plc'/></configurations>"
		     "</instances>"));
	assert_finds("port", "A");
	assert_finds("go", "P");
	assert_ptr_equal(logic_find(model, "plc"), logic_top(model));
}
/* clang-format on */

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_plcopen_projects_are_read),
		cmocka_unit_test(a_pou_has_the_kind_of_its_body_and_no_empty_folder),
		cmocka_unit_test(pous_are_found_under_add_data),
		cmocka_unit_test(variables_keep_their_order_and_direction),
		cmocka_unit_test(types_read_as_declarations),
		cmocka_unit_test(initial_values_read_as_declarations),
		cmocka_unit_test(source_loses_its_wrappers_and_keeps_its_layout),
		cmocka_unit_test(markup_and_worksheets_break_lines),
		cmocka_unit_test(steps_name_their_successors_through_branches),
		cmocka_unit_test(a_line_goes_on_from_a_connector),
		cmocka_unit_test(a_macro_step_numbers_its_own_elements),
		cmocka_unit_test(steps_list_their_actions),
		cmocka_unit_test(codesys_step_actions_get_standard_qualifiers),
		cmocka_unit_test(flaws_are_passed_over),
		cmocka_unit_test(a_fragment_is_an_id_before_it_is_a_name),
		cmocka_unit_test(a_name_must_be_unique),
		cmocka_unit_test(an_id_with_no_item_finds_the_one_around_it),
	};

	return cmocka_run_group_tests(tests, NULL, unload);
}
