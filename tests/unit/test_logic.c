/* Reading PLCopen XML into the logic model, and finding its items by a fragment. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "amlfs/formats/read.h"
#include "amlfs/logic/literal.h"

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
#define FBD(elements) "<body><FBD>" elements "</FBD></body>"
#define READ(id, text) NODE(inVariable, id, "", "<expression>" text "</expression>")
#define WRITE(id, attrs, text, from)                                                               \
	NODE(outVariable, id, attrs, FROM(from) "<expression>" text "</expression>")
#define PIN(name, content) "<variable formalParameter='" name "'>" content "</variable>"
#define BLOCK(id, attrs, inputs, outputs)                                                          \
	NODE(block, id, attrs,                                                                     \
	     "<inputVariables>" inputs "</inputVariables><outputVariables>" outputs                \
	     "</outputVariables>")
#define OUTPUT_OF(id, name)                                                                        \
	"<connectionPointIn><connection refLocalId='" #id "' formalParameter='" name               \
	"'/></connectionPointIn>"
#define AT(y) "<position x='0' y='" #y "'/>"
#define TURN(number) " executionOrderId='" #number "'"
#define VALUE(tag, id, attrs, text, content)                                                       \
	NODE(tag, id, attrs, content "<expression>" text "</expression>")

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

/* A folder as NAME/(...), a record as NAME{...} and a text as NAME<...>. Charts have bats tests. */
static void describe(struct buffer *out, const struct logic_item *item)
{
	if (text_equal(item->name, "chart.txt"))
		return;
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
	assert_item(logic_top(model), "/(A/(kind=sfc|id=a|)"
				      "B/(kind=fbd|body.st<>)C/(kind=ld|body.st<>)"
				      "D/(kind=il|body.st<LD x\n>)E/(kind=st|body.st<>))");
}

static void pous_are_found_under_add_data(void **state)
{
	load(PROJECT("<types><pous><pou name='Library'/></pous></types>"
		     "<addData><data><resource name='Cpu'><addData><data><pou name='Main'/></data>"
		     "</addData></resource></data>"
		     "<data><Folder><pou name='Listed'/></Folder></data></addData>"));
	assert_item(logic_top(model), "/(Library/()Main/()resources/(Cpu{}))");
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
	assert_shows("P", "P/(returns=INT|variables/(o{direction=out|}"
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
	assert_shows("P", "P/(kind=st|body.st<a;\nb c;\nd;\n>body-2.st<e;\n>)");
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
			  "Heat{next=Done|}Stir{next=Done|}Done{})transitions/("
			  "Idle-Idle{from=Idle|to=Idle|}Idle-Idle{from=Idle|to=Idle|}"
			  "Idle-Heat+Stir{from=Idle|to=Heat|to=Stir|}"
			  "Heat+Stir-Done{from=Heat|from=Stir|to=Done|}))");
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
	assert_shows("P", "P/(kind=sfc|steps/(A{next=M|}M{}X{next=Y|}Y{})"
			  "transitions/(X-Y{from=X|to=Y|}A-M{from=A|to=M|}))");
}

static void steps_list_their_actions(void **state)
{
	load(POU(SFC(STEP(1, "A", "") TRANSITION(2, 1) STEP(3, "B", FROM(2))
		     NODE(actionBlock, 4, "", FROM(3)
			  "<action qualifier='D' duration='T#2s'><reference name='Open'/></action>"
			  "<action duration=''><inline><ST><p>n := 0;</p></ST></inline></action>"
			  "<action qualifier='P'><inline><FBD/></inline></action>"))));
	assert_shows("A", "A{next=B|}");
	assert_shows("B", "B{action=D T#2s Open|action=N n := 0;|action=P B-3|}");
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
		    "/(/(kind=sfc|variables/({direction=local|})steps/({}Loose{})"
		    "transitions/(Loose-none{from=Loose|}none-none{}))Bare/())");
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
			 NODE(selectionDivergence, 2, "globalId='go'", ""))
		     "</pou></pous></types>"
		     "<instances><configurations><configuration name='Plc' globalId='plc'/>"
		     "</configurations></instances>"
		     "<addData><data name='vendor'><Note globalId='note'/></data></addData>"));
	assert_finds("port", "A");
	assert_finds("go", "P");
	assert_finds("plc", "Plc");
	assert_ptr_equal(logic_find(model, "note"), logic_top(model));
}

static const char *equations(void)
{
	const struct list *files = &logic_find(model, "P")->children;

	return ((const struct logic_item *)files->items[files->count - 1])->text;
}

static void a_result_is_kept_before_its_operand_changes(void **state)
{
	load(POU(FBD(WRITE(5, "executionOrderId='3'", "y", 3)
		     WRITE(4, "executionOrderId='2'", "x", 2) READ(1, "x") READ(2, "1")
		     BLOCK(3, "typeName='ADD' executionOrderId='1'",
			   PIN("IN1", FROM(1)) PIN("IN2", FROM(2)), PIN("OUT", "")))));
	assert_string_equal(equations(), "ADD_3 := x + 1;\nx := 1;\ny := ADD_3;\n");
}

static void functions_pass_on_their_enable_and_further_outputs(void **state)
{
	load(POU(FBD(READ(1, "a OR b") READ(2, "n")
		     BLOCK(3, "typeName='Split'", PIN("EN", FROM(1)) PIN("IN", FROM(2)),
			   PIN("ENO", "") PIN("OUT", "") PIN("Rest", ""))
		     NODE(outVariable, 4, "", OUTPUT_OF(3, "Rest") "<expression>r</expression>")
		     NODE(outVariable, 5, "", OUTPUT_OF(3, "ENO") "<expression>ok</expression>"))));
	assert_string_equal(equations(),
		"Split_3_EN := a OR b;\n"
		"IF Split_3_EN THEN Split_3 := Split(IN := n, Rest => Split_3_Rest); END_IF;\n"
		"IF Split_3_EN THEN r := Split_3_Rest; END_IF;\nok := Split_3_EN;\n");
}

static void a_loop_is_cut_at_its_variable(void **state)
{
#define COUNTER READ(1, "1") VALUE(inOutVariable, 3, "", "n", AT(20) FROM(2)) \
	BLOCK(2, "typeName='ADD'", PIN("IN1", FROM(1)) PIN("IN2", FROM(3)), PIN("OUT", ""))
	load(POU(FBD(COUNTER WRITE(4, "", "y", 2))));
	assert_string_equal(equations(), "ADD_2 := 1 + n;\ny := ADD_2;\nn := ADD_2;\n");
	load(POU(FBD(COUNTER WRITE(4, "", "y", 3))));
	assert_string_equal(equations(), "n := 1 + n;\ny := n;\n");
	load(POU(FBD(VALUE(inOutVariable, 1, "", "a", AT(10) FROM(3))
		     VALUE(inOutVariable, 2, "", "b", AT(20) FROM(1))
		     BLOCK(3, "typeName='F'", PIN("IN", FROM(2)), PIN("OUT", ""))
		     WRITE(4, "", "y", 1))));
	assert_string_equal(equations(), "b := a;\na := F(b);\ny := a;\n");
}

static void numbered_blocks_run_as_numbered(void **state)
{
	load(POU(FBD(BLOCK(1, "instanceName='A'" TURN(1), PIN("IN", FROM(3)), PIN("Q", ""))
		     BLOCK(2, "instanceName='B'" TURN(2), PIN("IN", FROM(1)), PIN("Q", ""))
		     BLOCK(3, "typeName='NOT'", PIN("IN", FROM(2)), PIN("OUT", "")))));
	assert_string_equal(equations(), "A(IN := NOT B.Q);\nB(IN := A.Q);\n");
	load(POU(FBD(READ(1, "x") WRITE(4, TURN(3), "y", 2) WRITE(5, TURN(4), "z", 3)
		     BLOCK(2, "typeName='F'" TURN(1), PIN("IN", FROM(3)), PIN("OUT", ""))
		     BLOCK(3, "typeName='G'" TURN(2), PIN("IN", FROM(1)), PIN("OUT", "")))));
	assert_string_equal(equations(), "F_2 := F(G_3);\nG_3 := G(x);\ny := F_2;\nz := G_3;\n");
}

#define MOVE(id, attrs, enable, from) \
	BLOCK(id, "typeName='MOVE'" attrs, PIN("EN", enable) PIN("IN", FROM(from)), \
	      PIN("ENO", "") PIN("OUT", ""))

static void a_block_assigns_its_result_before_its_eno_is_used(void **state)
{
	load(POU(FBD(READ(1, "Go") READ(2, "a") MOVE(3, "", FROM(1), 2)
		     VALUE(outVariable, 4, "", "b", AT(20) FROM(3))
		     READ(5, "b") MOVE(6, "", OUTPUT_OF(3, "ENO"), 5)
		     VALUE(outVariable, 7, "", "c", AT(10) FROM(6))
		     NODE(coil, 8, "storage='reset'",
			  OUTPUT_OF(6, "ENO") "<variable>Go</variable>"))));
	assert_string_equal(equations(), "IF Go THEN b := a; END_IF;\nIF Go THEN c := b; END_IF;\n"
					 "IF Go THEN Go := FALSE; END_IF;\n");
}

static void an_enable_is_read_once(void **state)
{
	load(POU(FBD(READ(1, "Go") READ(2, "FALSE") MOVE(3, "", FROM(1), 2) WRITE(4, "", "Go", 3)
		     VALUE(outVariable, 5, "", "Done", OUTPUT_OF(3, "ENO")))));
	assert_string_equal(equations(),
		"MOVE_3_ENO := Go;\nIF Go THEN Go := FALSE; END_IF;\nDone := MOVE_3_ENO;\n");
	load(POU(FBD(READ(1, "Go") READ(2, "a") MOVE(3, TURN(1), FROM(1), 2) READ(4, "0")
		     WRITE(5, TURN(2), "Go", 4) WRITE(6, TURN(3), "a", 4)
		     WRITE(7, TURN(4), "y", 3))));
	assert_string_equal(equations(),
		"MOVE_3_EN := Go;\nGo := 0;\nIF MOVE_3_EN THEN MOVE_3 := a; END_IF;\na := 0;\n"
		"IF MOVE_3_EN THEN y := MOVE_3; END_IF;\n");
}

static void a_disabled_function_assigns_to_none_of_its_variables(void **state)
{
	load(POU(FBD(READ(1, "Go") READ(2, "a") MOVE(3, "", FROM(1), 2) WRITE(4, "", "y", 3)
		     NODE(connector, 5, "name='c'", FROM(3)) NODE(continuation, 6, "name='c'", "")
		     WRITE(7, "", "z", 6))));
	assert_string_equal(equations(), "IF Go THEN MOVE_3 := a; END_IF;\n"
		"IF Go THEN y := MOVE_3; END_IF;\nIF Go THEN z := MOVE_3; END_IF;\n");
}

static void a_label_stays_above_what_is_drawn_below_it(void **state)
{
	load(POU(FBD(READ(1, "c") NODE(label, 2, "label='L'", AT(30))
		     NODE(jump, 3, "label='L'" TURN(1), FROM(1))
		     VALUE(outVariable, 4, TURN(2), "w", AT(20) FROM(1))
		     VALUE(outVariable, 5, "", "x", AT(10) FROM(1))
		     VALUE(outVariable, 6, TURN(3), "y", AT(50) FROM(1))
		     VALUE(outVariable, 7, "", "z", AT(40) FROM(1)))));
	assert_string_equal(equations(),
		"IF c THEN JMP L; END_IF;\nw := c;\nx := c;\nL:\ny := c;\nz := c;\n");
}

static void operands_follow_the_numbers_of_their_pins(void **state)
{
	load(POU(FBD(READ(1, "a") READ(2, "b") READ(3, "c") WRITE(5, "", "y", 4)
		     BLOCK(4, "typeName='SUB'",
			   PIN("IN10", FROM(3)) PIN("In2", FROM(2)) PIN("IN1", FROM(1)),
			   PIN("OUT", "")))));
	assert_string_equal(equations(), "y := a - b - c;\n");
}

static void a_numbered_read_is_kept_across_a_write(void **state)
{
	load(POU(FBD(VALUE(inVariable, 1, TURN(1), "A", "") VALUE(inVariable, 2, TURN(2), "B", "")
		     WRITE(3, TURN(3), "B", 1) WRITE(4, TURN(4), "A", 2))));
	assert_string_equal(equations(), "inVariable_2 := B;\nB := A;\nA := inVariable_2;\n");
	load(POU(FBD(VALUE(inVariable, 1, TURN(1), "v", "") READ(2, "0") WRITE(3, TURN(2), "v", 2)
		     NODE(block, 4, "typeName='Inc'" TURN(3),
			  "<inOutVariables>" PIN("X", FROM(1)) "</inOutVariables>"))));
	assert_string_equal(equations(), "v := 0;\nInc(v);\n");
}

static void a_connector_is_found_in_any_case(void **state)
{
	load(POU(FBD(READ(1, "a") NODE(connector, 2, "name='Wire'", FROM(1))
		     NODE(continuation, 3, "name='WIRE'", "") WRITE(4, "", "y", 3))));
	assert_string_equal(equations(), "y := a;\n");
}

static const char *chart(void)
{
	list_each (const struct logic_item, file, &logic_find(model, "P")->children)
		if (text_equal(file->name, "chart.txt"))
			return file->text;
	return "";
}

#define WHEN(name) "<condition><reference name='" name "'/></condition>"

static void branches_are_drawn_by_priority_and_then_from_the_left(void **state)
{
	load(POU(SFC(STEP(1, "S", "") NODE(selectionDivergence, 2, "", FROM(1))
		     NODE(transition, 3, "", "<position x='90'/>" FROM(2) WHEN("d"))
		     NODE(transition, 4, "", "<position x='10'/>" FROM(2) WHEN("c"))
		     NODE(transition, 5, "priority='10'", FROM(2) WHEN("b"))
		     NODE(transition, 6, "priority='9'", "<position x='50'/>" FROM(2) WHEN("a"))
		     JUMP(7, 3, "S") JUMP(8, 4, "S") JUMP(9, 5, "S") JUMP(10, 6, "S"))));
	assert_string_equal(chart(),
		"[S]\n  +-- a --> S\n  +-- b --> S\n  +-- c --> S\n  +-- d --> S\n");
}

static void a_chart_wraps_what_does_not_fit(void **state)
{
#define LONG "Station_030_takes_over_the_workpiece_"
	load(POU(SFC(STEP(1, LONG "1", "") STEP(2, LONG "2", "")
		     NODE(simultaneousConvergence, 3, "", FROM(1) FROM(2))
		     NODE(transition, 4, "", FROM(3) WHEN("Go")) STEP(5, "End", FROM(4))
		     NODE(transition, 6, "", FROM(5) WHEN(LONG "a AND " LONG "b"))
		     STEP(7, LONG LONG "at_last", FROM(6)))));
	assert_string_equal(chart(),
		"[" LONG "1]\n  +-- Go --> End  (with " LONG "2)\n\n"
		"[" LONG "2]\n  +-- Go --> End  (with " LONG "1)\n  |\n"
		"[End]\n  +-- " LONG "a AND\n  |     " LONG "b\n"
		"  |   --> " LONG "Station_030_takes_over_the_workpi\n  |       ece_at_last\n  |\n"
		"[" LONG LONG "at_la\n st]\n");
}

/* Written out in place, each block would double the text. */
static void a_long_chain_of_shared_results_stays_small(void **state)
{
	enum { LENGTH = 5000 };
	SCOPED(buffer) blocks = { 0 };

	for (int id = LENGTH; id > 0; id--)
		buffer_printf(&blocks, "<block localId='%d' typeName='ADD'><inputVariables>"
			      PIN("IN1", FROM(%d)) PIN("IN2", FROM(%d)) "</inputVariables>"
			      "<outputVariables>" PIN("OUT", "") "</outputVariables></block>",
			      id, id - 1, id - 1);

	SCOPED_STRING xml = xasprintf(POU(FBD(READ(0, "x") "%s")), blocks.data);

	load(xml);
	assert_true(text_starts_with(equations(), "ADD_1 := x + x;\nADD_2 := ADD_1 + ADD_1;\n"));
	assert_true(text_ends_with(equations(), "ADD_5000 := ADD_4999 + ADD_4999;\n"));
}

static void assert_literals(const char *type, const char *texts, int expected)
{
	SCOPED_STRING copy = xasprintf("%s", texts);
	struct diag why;

	for (char *rest = copy; rest;) {
		const char *text = strsep(&rest, "|");

		if (literal_check(type, text, &why) != expected)
			fail_msg("misjudged as %s: %s", type, text);
	}
}

static void literals_are_checked_against_their_type(void **state)
{
	static const struct {
		const char *type, *good, *bad;
	} cases[] = {
		{ "BOOL", "TRUE|false|1|BOOL#0", "2|yes||INT#1" },
		{ "sint", "-128|+127|1_0|16#7F|SINT#-5|2#101", "128|-129|1__0|_1|1_|1.0|8#8|-16#1" },
		{ "ULINT", "18446744073709551615|-0", "18446744073709551616|-1" },
		{ "LINT", "-9223372036854775808", "9223372036854775808" },
		{ "WORD", "16#FFFF|word#16#ff", "16#10000|0xFF" },
		{ "INT (-5..5)", "-5|5", "-6|6" },
		{ "REAL", "1|-1.5e-3|1_000.0|REAL#3.4E38", "1.|.5|1,5|4E38|nan|1e" },
		{ "LREAL", "4E38", "1E309" },
		{ "TIME", "T#1d2h3m4s5ms|time#-1.5s|T#1h_30m", "5s|T#|T#5|T#1s1m|T#1.5m3s|T#1s_" },
		{ "DATE", "D#2024-02-29|DATE#2000-2-29", "D#2023-02-29|2024-01-01|D#2024-13-01" },
		{ "TOD", "TOD#23:59:59.5|TIME_OF_DAY#0:0:0", "TOD#24:00:00|T#1s" },
		{ "DT", "DT#2024-03-01-08:30:00", "DT#2024-03-01|DT#2024-03-01T08:30:00" },
		{ "STRING[3]", "''|'a#c'|'$'$0A$n'|STRING#'äöü'", "'abcd'|abc|'a|'a'b'|'$'|'$x'|\"a\"" },
		{ "WCHAR", "\"a\"|\"$00E4\"", "\"\"|\"ab\"|'a'|\"$E4\"" },
		{ "BYTE (Off, On := 4)", "off|On|Mode#On|Mode.Off", "4|O|Mode#|a b#On" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_true(literal_knows(cases[i].type));
		assert_literals(cases[i].type, cases[i].good, 0);
		assert_literals(cases[i].type, cases[i].bad, -EINVAL);
	}
	assert_false(literal_knows("TON"));
	assert_false(literal_knows("ARRAY [1..2] OF INT"));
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
		cmocka_unit_test(a_result_is_kept_before_its_operand_changes),
		cmocka_unit_test(functions_pass_on_their_enable_and_further_outputs),
		cmocka_unit_test(a_loop_is_cut_at_its_variable),
		cmocka_unit_test(numbered_blocks_run_as_numbered),
		cmocka_unit_test(a_block_assigns_its_result_before_its_eno_is_used),
		cmocka_unit_test(an_enable_is_read_once),
		cmocka_unit_test(a_disabled_function_assigns_to_none_of_its_variables),
		cmocka_unit_test(a_label_stays_above_what_is_drawn_below_it),
		cmocka_unit_test(operands_follow_the_numbers_of_their_pins),
		cmocka_unit_test(a_numbered_read_is_kept_across_a_write),
		cmocka_unit_test(a_connector_is_found_in_any_case),
		cmocka_unit_test(branches_are_drawn_by_priority_and_then_from_the_left),
		cmocka_unit_test(a_chart_wraps_what_does_not_fit),
		cmocka_unit_test(a_long_chain_of_shared_results_stays_small),
		cmocka_unit_test(literals_are_checked_against_their_type),
	};

	return cmocka_run_group_tests(tests, NULL, unload);
}
