#!/usr/bin/env bats
# The rules of IEC 62714-4 and of Automation Objects: each with a case that breaks it, and a twin.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/rules

# As judge, with more shorthands. A raw plant.aml is a logic document that is checked by itself.
judge_logic() {
	local instance='xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:p="www.iec.ch/public/TC65SC65BWG7TF10"'
	sed -E "
		s|%logic|%root%writer<Types>|
		s|%root|<AMLLogic xmlns=\"http://www.automationml.org/IEC62714-4Ed1\" $instance schemaVersion=\"1.0\">|
		s|%writer|%head<WriterVersion>1.0.0</>%date</>|
		s|%head|<WriterHeader><WiterName/><WiterID/><WriterVender/><WriterVenderURL/>|
		s|%date|<LastWritingDateTime>2024-03-01T08:30:00Z</>|
		s|%gantt|%iml(GanttChart)%scale|
		s|%timing|%iml(TimingDiagram)%lane(r)%lane(q)%scale|
		s|%iml\((\w+)\)|%block(f)<MainBody xsi:type=\"IML\" logicModelType=\"\1\">|
		s|%scale|<TimeInformation timeFormat=\"xsd:duration\"/>|
		s|%lane\((\w+)\)|<Resource uuid=\"\1\" name=\"\1\"><Status uuid=\"\11\" name=\"on\"/></>|g
		s|%block\((\w+)\)|<FunctionBlock name=\"\U\1\E\" uuid=\"\1\">|g
		s|%var\((\w+) (\w+) ([^)]+)\)|<Variable name=\"\U\1\E\" uuid=\"\1\" orderWithinParamSet=\"\3\"><Type><p:TypeName>\2</></></>|g
		s|%step\((\w+) (\S+) ([^ )]+)([^)]*)\)|<IMLStep name=\"\1\" uuid=\"\1\" startTime=\"PT\2S\" endTime=\"PT\3S\"\4>|g
		s|%tr\((\w+)([^)]*)\)|<IMLTransition uuid=\"\1\"\2>|g
		s|%fork|<IMLSimultaneousDivergence uuid=\"fork\">|
		s|%join|<IMLSimultaneousConvergence uuid=\"join\">|
		s|%in\(([^)]+)\)|<p:ConnectionPointIn><p:Connection refConnectionPointOutId=\"\1\"/></>|g
		s|%out\(([^)]+)\)|<p:ConnectionPointOut connectionPointOutId=\"\1\"/>|g
		s|%map\((\S+) (\S+) ([^)]+)\)|<VariableMapping refMathMLVariableName=\"\1\" refFBVariableUUID=\"\2\" direction=\"\3\"/>|g
		s|%math|<MathML><math xmlns=\"http://www.w3.org/1998/Math/MathML\">|
		s|%pou|%plcopen<pou name=\"P\" pouType=\"program\" globalId=\"p\">|
		s|%plcopen|<project xmlns=\"http://www.plcopen.org/xml/tc6_0201\"><fileHeader/><contentHeader/><types><dataTypes/><pous>|
		s|%end|</></></><instances/>|
		s|%ao|<Identification/><VersionInfo organization=\"o\" version=\"1.0\" author=\"a\" date=\"2024-03-01\"/>|
		s|\bL/|AutomationMLLogicInterfaceClassLib/|g
		s|\bG/|AutomationMLLogicRoleClassLib/Interlocking|g" | judge --ignore logic-unread
}

# The blocks F and H, each with an input and a Boolean output.
blocks='--- a.xml
%logic%block(f)<Parameters><InputVars>%var(x INT 1)</><OutputVars>%var(y BOOL 2)</></><MainBody xsi:type="p:FBD"/></>
%block(h)<Parameters><OutputVars>%var(v BOOL 1)%var(w BOOL 2)</></><MainBody xsi:type="p:FBD"/></>
%block(s)<MainBody xsi:type="p:ST"/></>'

@test "references into logic documents" {
	local model='<EI m L/LogicModelInterface><AT refURI =a.xml#f/></>' old=I/ExternalDataConnector/PLCopenXMLInterface
	judge_logic <<END
@ logic-resolves: nothing in 'a.xml' has the ID 'g'
<IH P><IE A><EI m L/LogicModelInterface><AT refURI =a.xml#{{g|f}}/>
$blocks
@ logic-target: names only the file
<IH P><IE A><EI m L/LogicModelInterface><AT refURI =a.xml{{|#f}}/>
$blocks
@ logic-target: refers to nothing
{{<IH P><IE A>|<SCL S><SC A>}}<EI m L/LogicModelInterface/>{{<RR R/>|}}
@ logic-target: the fragment 'F' is a name; expected the uuid 'f'
<IH P><IE A><EI m L/LogicModelInterface><AT refURI =a.xml#{{F|f}}/>
$blocks
@ logic-target: 'x' is not a whole model
<IH P><IE A><EI m L/LogicModelInterface><AT refURI =a.xml#{{x|f}}/>
$blocks
@ logic-target: 'f' is not a part of a model
<IH P><IE A>$model<EI e L/LogicModelElementInterface><AT refURI =a.xml#{{f|fork}}/></><IL m e/>
--- a.xml
%logic%iml(Unknown)%fork
@ logic-target: 'p' is not a variable
<IH P><IE A><EI v $old{{/VariableInterface|}}><AT refURI =a.xml#p/>
--- a.xml
%pou%end
@ logic-linked: linked to no model; expected a link to the interface of 'F'
<IH P><IE Top><IE A>$model</><IE B><EI v L/VariableInterface><AT refURI =a.xml#x/></></>{{|<IL v m/>}}
$blocks
@ logic-linked: linked to an interface of 'F'; expected one of 'H'
<IH P><IE A>$model<EI v L/VariableInterface><AT refURI =a.xml#{{v|y}}/></><IL m v/>
$blocks
@ logic-linked: linked to 2 interfaces
<IH P><IE A>$model${model/EI m/EI n}<EI v L/VariableInterface><AT refURI =a.xml#y/></><IL m v/>{{<IL n v/>|}}
$blocks
@ logic-model-count: 'A' has a second sequencing model
<IH P><IE A><EI m L/SequencingLogicModelInterface/><EI n L/{{Sequencing|Behaviour}}LogicModelInterface/>
@ direction-value: the Direction is 'Input'
<IH P><IE A><EI v L/VariableInterface><AT Direction =In{{put|Out}}/>
@ connector-class: 'a.xml' is AML logic XML
<IH P><IE A><EI m {{$old|L/LogicModelInterface}}><AT refURI =a.xml#f/>
$blocks
@ connector-class: 'a.xml' is PLCopen XML
<IH P><IE A><EI m {{L/LogicModelInterface|$old}}><AT refURI =a.xml#p/>
--- a.xml
%pou%end
@ connector-class: 'a.xml' cannot be read as PLCopen XML
<IH P><IE A><EI m $old><AT refURI =a.xml/>
--- a.xml
{{<project xmlns="urn:builds"/>|%pou%end}}
@ file-present: no such file: 'b.xml'
<IH P><IE A><EI v L/{{Variable|LogicModel}}Interface><AT refURI ={{b|a}}.xml#f/>
$blocks
@ format-version: expected that of PLCopen XML 1.01, 2.0 or 2.01
<IH P><IE A><EI m $old><AT refURI =a.xml#p/>
--- a.xml
{{<project xmlns="http://www.plcopen.org/xml/tc6_0900"/>|%pou%end}}
@ document-resolves: cannot read the logic document
<IH P><IE A>$model
--- a.xml
%logic%block(f){{&|}}
END
}

@test "interlocks" {
	local source='<IE S><EI s I/InterlockingConnector/>' roles='<RR G/SourceGroup/></>'
	local rest="$roles<IE U><EI t I/InterlockingConnector/><RR G/TargetGroup/></><IL s t/>"
	local model='<EI m L/InterlockingLogicModelInterface><AT refURI =a.xml#'
	local result='<EI r L/InterlockingVariableInterface><AT refURI =a.xml#'
	judge_logic <<END
@ interlock-group: the group has no connector
<IH P><IE U>{{|<EI t I/InterlockingConnector/>}}<RR G/TargetGroup/>
@ interlock-group: 'm' refers to interlocking logic
<IH P><IE U><EI t I/InterlockingConnector/>${model}f/></><RR {{R/Group|G/TargetGroup}}/>
$blocks
@ interlock-link: the source group stops nothing
<IH P><IE C>$source${rest%<IL*}{{|<IL t s/>}}
@ interlock-link 2.15: the link joins 'S' and 'U'
<IH P><IE C>$source<RR R/Group/InterlockingSourceGroup/></>
<IE U><EI t I/InterlockingConnector/><RR R/Group/Interlocking{{Source|Target}}Group/></><IL S:s U:t/>
@ interlock-logic: 'S' is of the kind 'st'
<IH P><IE U><EI t I/InterlockingConnector/>$model{{s|h}}/></><RR G/TargetGroup/>
$blocks
@ interlock-logic: 'H' has 2 Boolean outputs
<IH P><IE C>$source$model{{h|f}}/></>$result{{v|y}}/></><IL m r/>$rest
$blocks
@ interlock-logic: the group names no result
<IH P><IE C>$source${model}f/></>{{|${result}y/></><IL m r/>}}$rest
$blocks
@ interlock-logic: the result is given as 'X'; expected 'Y'
<IH P><IE C>$source${model}f/></>$result{{x|y}}/></><IL m r/>$rest
$blocks
@ interlock-logic: SafeConditionEquals is 'yes'
<IH P><IE C>$source${model}f/></>${result}y/><AT SafeConditionEquals ={{yes|false}}/></><IL m r/>$rest
$blocks
END
}

@test "the form of logic documents" {
	local variable='<interface><localVars><variable name="V"><type><SINT/></><initialValue><simpleValue value='
	local start='<body><SFC><step localId="1" name="A" initialStep="true"/>'
	local next='<transition localId="2"><connectionPointIn><connection refLocalId="1"/></></>'
	judge_logic <<END
@ logic-schema raw: <AMLLogic> lacks <WriterHeader>
%root{{|%writer}}<Types/>
@ logic-schema raw: <WriterHeader> lacks <WriterVersion>
%root%head{{|<WriterVersion>1.0.0</>}}%date</><Types/>
@ logic-schema raw: the LastWritingDateTime is '2024-03-01'
%root%head<WriterVersion>1.0.0</><LastWritingDateTime>2024-03-01{{|T08:30:00}}</></><Types/>
@ logic-schema raw: the schemaVersion is '2.0'
<AMLLogic xmlns="http://www.automationml.org/IEC62714-4Ed1" schemaVersion="{{2.0|1.00}}">%writer<Types/>
@ logic-schema raw: <Block> cannot stand in <Types>; expected DataTypeDecl or FunctionBlock
%logic<{{|Function}}Block name="F" uuid="f"/>
@ logic-schema raw: <Vars> is in the namespace
%logic%block(f)<{{p:|}}Vars/>
@ logic-schema raw: <Parameters> comes too late in <FunctionBlock>; expected it before <Vars>
%logic%block(f){{<Vars/>|}}<Parameters/><Vars/>
@ logic-schema raw: <FunctionBlock> has a second <Parameters>
%logic%block(f)<Parameters/><{{Parameters|Vars}}/>
@ logic-schema raw: lacks the attribute 'uuid' (and in 1 more place)
%logic<FunctionBlock name="F"{{| uuid="f"}}/><FunctionBlock name="G"{{| uuid="g"}}/>
@ logic-schema raw: the orderWithinParamSet is '-1'
%logic%block(f)<Parameters><InputVars>%var(x INT {{-|}}1)
@ logic-schema raw: the logicModelType is 'Pert'; expected GanttChart, ActivityOnNodeNetwork, TimingDiagram or Unknown
%logic%block(f)<MainBody xsi:type="IML" logicModelType="{{Pert|Unknown }}"/>
@ logic-schema raw: the body has no xsi:type
%logic%block(f)<MainBody{{| xsi:type="p:ST"}}/>
@ logic-schema raw: the xsi:type 'ST' has the wrong prefix
%logic%block(f)<MainBody xsi:type="{{|p:}}ST"/>
@ logic-schema raw: the model has no time scale
%logic%iml(GanttChart){{|%scale}}
@ logic-schema raw: the timing diagram has no lane
%logic%iml(TimingDiagram){{|%lane(r)}}%scale
@ writer-info raw: the WriterVersion is '1.0'
%root%head<WriterVersion>1.0{{| build 7}}</>%date</><Types/>
@ language-tag raw: 'de_DE' is not a language tag
%root%head<WriterVersion>1.0.0</>%date<WriterCulturalSetting>de{{_|-}}DE</></><Types/>
@ plcopen-schema raw: the pouType is 'class'
%plcopen<pou name="P" pouType="{{class|function}}"><addData><data><pou/></></>%end
@ logic-id-unique raw: has the uuid 'f' too
%logic%block(f)</><FunctionBlock name="G" uuid="{{f|g}}"/>
@ logic-id-unique: has the globalId 'p' too
<IH P><IE A><EI x I/ExternalDataConnector/PLCopenXMLInterface><AT refURI =a.xml#p/>
--- a.xml
%pou</><pou name="B" pouType="program" globalId="{{p|q}}">%end
@ logic-id-unique zip=box.zip: has the uuid 'f' too
<IH P/>
--- unused.xml
%logic%block(f)</><FunctionBlock name="G" uuid="{{f|g}}"/>
@ id-uuid raw: the uuid 'f' is not a GUID
%logic<FunctionBlock name="F" uuid="{{f|0b8f6c1e-6a0e-4c57-9d3b-2f1f4c9a7e10}}"/>
@ logic-name-unique raw: another block is named 'f'
%logic%block(f)</><FunctionBlock name="{{f|g}}" uuid="g"/>
@ logic-name-unique raw: another block is named 'P'
%pou</><pou name="{{P|Q}}" pouType="program">%end
@ logic-name-unique raw: another variable is named 'x'
%logic%block(f)<Parameters><InputVars>%var(x INT 1)</></><Vars><Variable name="{{x|y}}" uuid="y"><Type/>
@ logic-schema raw: <Types> cannot hold text
%logic{{stray|}}
@ logic-schema raw: the refConnectionPointOutId is '1x'
%logic%gantt%step(a 0 1)%out(1)</>%tr(t)%in(1{{x|}})%out(2)</>%step(b 1 2)%in(2)
@ logic-parameter-order raw: 'X' has the orderWithinParamSet 1 too
%logic%block(f)<Parameters><InputVars>%var(x INT 1)</><OutputVars>%var(y INT {{1|2}})
@ logic-initial-value raw: not a value of SINT: '128'
%pou$variable"{{128|127}}"/></></></></>%end
@ logic-initial-value raw: not a value of SINT: 'T#1s'
%pou$variable"{{T#1s|LIMIT}}"/></></></></>%end
@ logic-initial-value raw: not a value of SINT: '1.5'
%pou$variable"{{1.5|2 * 8}}"/></></></></>%end
@ logic-wiring raw: the connection comes from '1'
%pou<body><SFC><step localId="{{3|1}}" name="A" initialStep="true"/>$next</></>%end
@ logic-wiring raw: has the localId 1 too
%pou$start<step localId="{{1|2}}" name="B"/></></>$start</></>%end
@ logic-wiring raw: the connection comes from '9'
%logic%gantt%step(a 0 1)%out(1)</>%tr(t)%in({{9|1}})%out(2)</>%step(b 1 2)%in(2)
@ logic-wiring raw: has the connectionPointOutId 1 too
%logic%block(f)<MainBody xsi:type="p:FBD"><p:Network><p:FbdObject>%out(1)</>{{|</><p:Network>}}<p:FbdObject>%out(1)
@ sfc-form raw: the chart never starts
%pou<body><SFC><step localId="1" name="A" initialStep="{{false|true}}"/></></>%end
@ sfc-form raw: another step is named 'a'
%pou$start<step localId="2" name="{{a|b}}"/></></>%end
@ sfc-form raw: the jump leads to 'B'
%pou$start$next<jumpStep localId="3" targetName="{{B|a}}"><connectionPointIn><connection refLocalId="2"/></></></></>%end
END
}

@test "Gantt charts, networks and timing diagrams" {
	local first='%step(a 0 2)%out(1)</>' arrow='%tr(t)%in(1)%out(2)</>'
	local r=' refStartStatusId="r1" refEndStatudId="r1"' q=' refStartStatusId="q1" refEndStatusId="q1"'
	judge_logic <<END
@ logic-time raw: 'endTime': not an xsd:duration
%logic%gantt%step(a 0 {{x|1}})
@ logic-time raw: (and in 1 more place)
%logic%iml(GanttChart)<TimeInformation timeFormat="xsd:{{date|duration}}"/>%step(a 0 1)</>%step(b 0 1)
@ logic-time raw: the start 'PT2S' is after the end 'PT1S'
%logic%gantt%step(a {{2|1}} 1)
@ logic-time raw: a buffer cannot be negative
%logic%gantt%step(a 0 1 buffer="{{-|}}PT1S")
@ logic-time raw: 'refTime'
%logic%timing%tr(t refTime="{{2|PT2S}}")%out(1)</>%step(a 2 3)%in(1)
@ logic-time raw: the scale ends at PT1S
%logic%iml(GanttChart)<TimeInformation timeFormat="xsd:duration" startOfScale="PT{{2|0}}S" endOfScale="PT1S"/>
@ logic-time raw: the scaleInterval is -PT1S
%logic%iml(GanttChart)<TimeInformation timeFormat="xsd:duration" scaleInterval="{{-|}}PT1S"/>
@ logic-time raw: 'scaleInterval'
%logic%iml(GanttChart)<TimeInformation timeFormat="xsd:date" endOfScale="2024-03-01" scaleInterval="{{1|P1D}}"/>
@ iml-sequence raw: the step leads to a step
%logic%gantt$first{{|$arrow}}%step(b 2 3)%in({{1|2}})
@ iml-sequence raw: the transition leads to a transition
%logic%timing$first$arrow{{%tr(u)%in(2)%out(3)</>|}}%step(b 2 3)%in({{3|2}})
@ iml-sequence raw: the transition leads nowhere
%logic%gantt$first$arrow%step(b 2 3){{|%in(2)}}
@ iml-sequence raw: the transition comes from nowhere
%logic%gantt$first%tr(t){{|%in(1)}}%out(2)</>%step(b 2 3)%in(2)
@ iml-sequence raw: the transition forks
%logic%gantt$first$arrow{{|%fork%in(2)%out(3)</>}}%step(b 2 3)%in({{2|3}})</>%step(c 2 3)%in({{2|3}})
@ iml-sequence raw: the transition joins branches
%logic%gantt$first%step(b 0 1)%out(3)</>{{%tr(t)|%join}}%in(1)%in(3){{|%out(4)</>%tr(t)%in(4)}}%out(2)</>%step(c 2 3)%in(2)
@ iml-sequence raw: the arrows lead back here
%logic%gantt%step(a 0 0)%in({{2|4}})%out(1)</>$arrow{{|%step(b 0 0)%in(2)</>%step(c 0 0)%out(3)</>%tr(u)%in(3)%out(4)}}
@ iml-precedence raw: the step starts at PT1S; expected it to wait for 'a'
%logic%gantt$first$arrow%step(b {{1|2}} 3)%in(2)
@ iml-reference raw: no <Status> has the uuid 'q'
%logic%timing%step(a 0 1$r)</>%step(b 0 1 refStartStatusId="q{{|1}}")
@ iml-reference raw: the step starts in 'q' and ends in 'r'
%logic%timing%step(a 0 1$r)</>%step(b 0 1 refStartStatusId="q1" refEndStatudId="{{r|q}}1")
@ iml-reference raw: no <IMLStep> has the uuid 'r'
%logic%timing%step(a 0 1)</>%tr(t refEndSegmentId="{{r|a}}")%out(1)</>%step(b 1 2)%in(1)
@ iml-lifeline raw: the resource has no lifeline
%logic%timing%step(a 0 1$r)</>{{|%step(b 0 1$q)}}
@ iml-lifeline raw: the lifeline of 'r' begins anew
%logic%timing%step(c 0 1$q)</>%step(a 0 1$r)%out(1)</>{{|$arrow}}%step(b 1 2$r){{|%in(2)}}
END
}

@test "mathematical expressions" {
	local block='%logic%block(f)<Parameters><OutputVars>%var(y REAL 1)</></>'
	local body='<MainBody xsi:type="MathematicalExpression" uuid="m">'
	judge_logic <<END
@ math-content raw: <mi> only says how the formula looks
$block$body%map(v y Out)%math{{|<ci>}}<mi>v
@ math-content raw: the formula is not MathML
$block$body%map(v y Out)<MathML>{{v|&lt;math xmlns="http://www.w3.org/1998/Math/MathML/"&gt;&lt;ci&gt;v&lt;/ci&gt;&lt;/math&gt;}}
@ math-mapping raw: no variable has the uuid 'm'
$block$body%map(v {{m|y}} Out)%math<ci>v
@ math-symbol raw: the formula has no symbol 'w'
$block$body%map({{w|v}} y Out)%math<ci> v
@ math-symbol raw: the symbol 'i' stands for nothing
$block$body%math<apply><sum/>{{|<bvar><ci>i</></>}}<apply><ci>f</><ci>i
@ math-direction raw: 'Y' is an output, but is mapped as In
$block$body%map(v y {{In|Out}})%math<ci>v
@ math-direction raw: the variable is in <InoutVars>
%logic%block(f)<Parameters><{{Inout|Input}}Vars>%var(x REAL 1)</></>$body%math<cn>1
END
}

@test "Automation Objects" {
	local system='<AOSystem name="S">%ao<AODiagram>' type='<AOModelType name="T">%ao<Interface>'
	local model='<AOModel name="A" type="T" location="t.xml"'
	local file="--- t.xml
$type<Inputs><VarDeclaration name=\"I\" type=\"BOOL\"/></><Outputs><VarDeclaration name=\"O\" type=\"BOOL\"/></>"
	judge_logic <<END
@ ao-schema raw: <AODiagram> lacks <AOModel>
$system{{|$model/>}}
@ ao-schema raw: <AOModel> cannot have the attribute 'colour'
$system$model {{colour|description}}="red"/>
@ ao-schema raw: <AOModel> lacks the attribute 'type'
$system<AOModel name="A"{{| type="T"}}/>
@ ao-syntax raw: the name is 'A__B'; expected an identifier
<AOModelType name="A_{{_|}}B">%ao<Interface/>
@ ao-syntax raw: the name is 'A-1'
$system<AOModel name="A{{-|\$}}1" type="T"/>
@ ao-syntax raw: the source is 'B.O.X'; expected MODEL.VARIABLE
$system$model/><AOConnection source="{{B.O.X|A.O}}" destination="A.I"/>
@ ao-syntax raw: the version is '1'
<AOModelType name="T">%ao<VersionInfo organization="o" version="1{{|.10a}}" author="a" date="2023-02-28"/><Interface/>
@ ao-syntax raw: the date is '2023-02-29'
<AOModelType name="T">%ao<VersionInfo organization="o" version="0.9" author="a" date="2023-02-{{29|28}}"/><Interface/>
@ ao-syntax raw: the functions are 'view,sing'
<AOModelType name="T">%ao<Tool functions="view,{{sing|run}}"/><Interface/>
@ ao-form raw: expected the newest first
<AOModelType name="T">%ao<VersionInfo organization="o" version="0.9" author="a" date="202{{5|3}}-01-01"/><Interface/>
@ ao-form raw: the location is 'a b.xml'
$system<AOModel name="A" type="T" location="a{{ |%20}}b.xml"/>
@ ao-form raw: expected one or three whole numbers
$system$model coordinates="1,-2"/><AOConnection source="A.O" destination="A.I" coordinates="1,2{{|,3}}"/>
@ ao-name-unique raw: another <AOModel> is named 'A'
$system$model/><AOModel name="{{A|B}}" type="T"/>
@ ao-name-unique raw: another <VarDeclaration> is named 'I'
$type<Inputs><VarDeclaration name="I" type="BOOL"/></><Parameters><VarDeclaration name="{{I|P}}" type="INT"/>
@ ao-resolves raw: no <AOModel> is named 'B'
$system$model/><AOConnection source="{{B|A}}.ANY" destination="A.OTHER"/>
@ ao-resolves raw: 'A.X' does not exist; expected an input of 'T'
$system$model/><AOConnection source="A.O" destination="A.{{X|I}}"/>
$file
@ ao-resolves raw: 'A.I' has the wrong direction; expected an output
$system$model/><AOConnection source="A.{{I|O}}" destination="A.I"/>
$file
@ ao-resolves raw: expected a parameter or an input
$system$model><Parameter destination="{{O|I}}" value="1"/>
$file
@ ao-resolves: 'A.X' does not exist
<IH P><IE E><EI s I/ExternalDataConnector/PLCopenXMLInterface><AT refURI =s.xml/></>
<EI t I/ExternalDataConnector/PLCopenXMLInterface><AT refURI =t.xml/>
--- s.xml
$system<AOModel name="A" type="T"/><AOConnection source="A.O" destination="A.{{X|I}}"/>
$file
@ ao-resolves raw: no variable is named 'X'
$type<Inputs><VarDeclaration name="I" type="BOOL"/></><Association varList="I{{, X|}}"/>
@ logic-initial-value raw: not a value of BOOL: '2'
$type<Inputs><VarDeclaration name="I" type="BOOL" initialValue="{{2|1}}"/>
END
}

@test "the logic fixtures are clean under --strict, but for one loose wire" {
	run -1 amlfs check --strict --ignore id-uuid --ignore st-undeclared "$fixtures"/{logic,plcopen}/*.xml
	same "${#lines[@]}" 2
	contains "${lines[0]}" "mixer.xml:148: error: Guard/body.st: the connection comes from '99'"
}

@test "a finding in a logic document has its file, line and path, and follows edits" {
	cp -r "$sample" plant
	sed -i 's/startTime="PT17M"/startTime="PT14M"/' plant/batch.xml
	local line
	line=$(grep -n PT14M plant/batch.xml | cut -d : -f 1)
	run -0 amlfs check plant/plant.aml
	contains "$output" "plant/batch.xml:$line: warning: @logic/batch.xml/BatchSequence/steps/Sample: "
	run -0 amlfs check plant/batch.xml
	contains "$output" "plant/batch.xml:$line: warning: BatchSequence/steps/Sample: "
	mount_project plant/plant.aml
	contains "$(<"$mnt/.amlfs/findings")" '[iml-precedence]'
	echo 'start = PT15M' >>"$mnt/@logic/batch.xml/BatchSequence/steps/Sample"
	holds "$mnt/.amlfs/findings" '0 errors, 0 warnings'
}

@test "a broken logic document is one finding, which names the line" {
	cp -r "$sample" plant
	sed -i '24s/<type>/<type/' plant/pump.xml
	run -1 amlfs check plant/plant.aml
	same "${#lines[@]}" 2
	contains "${lines[0]}" 'plant/pump.xml:25: error: @files/pump.xml: cannot read the logic document: '
}

@test "the PLCopen exports of the corpus are clean, until a connection is cut" {
	need_corpus
	local files=("$corpus"/{beremiz*/exemples/*/plc,VerifAPS*/share/*/*,marwern*/tests/*/*}.xml)
	run -0 amlfs check --strict "${files[@]}"
	sed '0,/refLocalId="/s//&9999/' "${files[0]}" >cut.xml
	same "$(rules_of error cut.xml)" logic-wiring
}
