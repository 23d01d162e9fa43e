#!/usr/bin/env bats
# Adding, changing, renaming and removing the variables of a logic model.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common

# mount_logic [FRAGMENT]: mounts a project whose refURI names stdin, and enters that document.
mount_logic() {
	cd "$work" || return
	cat >l.xml
	cp l.xml before.xml
	write_caex p.aml <<-EOF
		<InstanceHierarchy Name="H"><InternalElement Name="E" ID="e">
		<ExternalInterface Name="L" ID="l"><Attribute Name="refURI">
		<Value>l.xml${1:-}</Value></Attribute></ExternalInterface>
		</InternalElement></InstanceHierarchy>
	EOF
	mount_project p.aml && cd "$mnt/@logic/l.xml" || return
}

# saved TEXT...: the saved document has each text.
saved() {
	amlfs sync "$mnt"
	local text
	for text; do contains "$(<"$work/l.xml")" "$text"; done
}

restored() {
	amlfs sync "$mnt"
	diff "$work/before.xml" "$work/l.xml"
}

valid() {
	amlfs sync "$mnt"
	[[ ! -d $schemas ]] || xmllint --noout --schema "$schemas/tc6_xml_v201.xsd" "$work/l.xml"
}

# denied TEXT COMMAND...: the command fails, and the reason has this text.
denied() {
	if "${@:2}"; then fail "not refused: ${*:2}"; fi
	contains "$(amlfs why "$mnt")" "$1"
}

put() {
	printf '%s\n' "${@:2}" >"$1"
}

plcopen() {
	local x='xmlns="http://www.w3.org/1999/xhtml"' at='<position x="0" y="0"/>'
	local bool='<type><BOOL/></type>'
	cat <<EOF
<project xmlns="http://www.plcopen.org/xml/tc6_0201">
<fileHeader companyName="c" productName="p" productVersion="1" creationDateTime="2024-01-01T00:00:00"/>
<contentHeader name="n"><coordinateInfo><fbd><scaling x="1" y="1"/></fbd><ld><scaling x="1" y="1"/></ld>
<sfc><scaling x="1" y="1"/></sfc></coordinateInfo></contentHeader>
<types><dataTypes/><pous>
<pou name="Valve" pouType="functionBlock"><interface>
<inputVars><variable name="Open">$bool</variable></inputVars>
<outputVars><variable name="Done">$bool</variable></outputVars>
<localVars><variable name="Count"><type><INT/></type></variable></localVars>
<externalVars><variable name="Alarm">$bool</variable></externalVars></interface>
<body><ST><xhtml $x>Done := OPEN AND NOT Alarm; (* Open *) Log('Open', Limit);</xhtml></ST></body>
<addData><data name="urn:text" handleUnknown="implementation"><InterfaceAsPlainText><xhtml $x>FUNCTION_BLOCK Valve
VAR_INPUT
	Open : BOOL; // Open it
END_VAR
VAR_OUTPUT
	Done : BOOL;
END_VAR
VAR
	Count : INT;
END_VAR
VAR_EXTERNAL
	Alarm : BOOL;
END_VAR</xhtml></InterfaceAsPlainText></data></addData></pou>
<pou name="Main" pouType="program"><interface><localVars>
<variable name="V"><type><derived name="Valve"/></type><initialValue><structValue>
<value member="Open"><simpleValue value="TRUE"/></value></structValue></initialValue></variable>
<variable name="Open">$bool</variable>
<variable name="Level"><type><INT/></type><initialValue><simpleValue value="300"/></initialValue></variable>
</localVars></interface>
<actions><action name="Text"><body><ST><xhtml $x>V(Open := Open); Open := V.Open;</xhtml></ST></body></action>
<action name="List"><body><IL><xhtml $x>LD Open
ST V.Open</xhtml></IL></body></action>
<action name="Drawn"><body><LD>
<contact localId="1">$at<variable>Open</variable></contact>
<block localId="2" typeName="Valve" instanceName="V">$at<inputVariables><variable formalParameter="Open">
<connectionPointIn><connection refLocalId="1"/></connectionPointIn></variable></inputVariables><inOutVariables/>
<outputVariables><variable formalParameter="Done"><connectionPointOut/></variable></outputVariables></block>
<coil localId="3">$at<connectionPointIn><connection refLocalId="2" formalParameter="Done"/></connectionPointIn>
<variable>Alarm</variable></coil></LD></body></action></actions>
<body><SFC><step localId="1" name="Idle" initialStep="true">$at</step>
<actionBlock localId="2">$at<connectionPointIn><connection refLocalId="1"/></connectionPointIn>
<action localId="0"><relPosition x="0" y="0"/><reference name="Open"/></action></actionBlock>
<transition localId="3">$at<connectionPointIn><connection refLocalId="1"/></connectionPointIn>
<condition><inline name=""><ST><xhtml $x>NOT Open</xhtml></ST></inline></condition></transition>
</SFC></body></pou></pous></types>
<instances><configurations><configuration name="C"><resource name="R">
<pouInstance name="M" typeName="Main"/></resource>
<globalVars><variable name="Alarm">$bool</variable><variable name="Limit">$bool</variable></globalVars>
<configVars><configVariable instancePathAndName="R.M.V.Open">$bool</configVariable></configVars>
</configuration></configurations></instances></project>
EOF
}

iec() {
	cat <<'EOF'
<Project xmlns="www.iec.ch/public/TC65SC65BWG7TF10" schemaVersion="1.0"
 xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><Types><GlobalNamespace>
<Function name="Twice"><ResultType><TypeName>INT</TypeName></ResultType><Parameters><InputVars>
<Variable name="A" orderWithinParamSet="1"><Type><TypeName>int</TypeName></Type></Variable>
<Variable name="Spare" orderWithinParamSet="2"><Type><TypeName>int</TypeName></Type></Variable>
</InputVars></Parameters><MainBody><BodyContent xsi:type="ST"><ST>Twice := 2 * A;</ST></BodyContent></MainBody></Function>
<Program name="P"><MainBody><BodyContent xsi:type="ST"><ST>Twice(A := 1); Twice(1, 2);</ST></BodyContent></MainBody></Program>
</GlobalNamespace></Types><Instances><Configuration name="C"/></Instances></Project>
EOF
}

aml() {
	cat <<'EOF'
<AMLLogic xmlns="http://www.automationml.org/IEC62714-4Ed1" xmlns:p="www.iec.ch/public/TC65SC65BWG7TF10"
 xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" schemaVersion="1.0"><Types>
<FunctionBlock name="F" uuid="f"><Parameters><OutputVars>
<Variable name="Speed" uuid="f1" orderWithinParamSet="1"><Type><p:TypeName>REAL</p:TypeName></Type></Variable>
</OutputVars></Parameters><MainBody xsi:type="MathematicalExpression" uuid="f2">
<VariableMapping refMathMLVariableName="v" refFBVariableUUID="f1" direction="Out"/>
</MainBody></FunctionBlock></Types></AMLLogic>
EOF
}

@test "a variable is added with all its keys, and removed without a trace" {
	mount_logic < <(plcopen)
	local lines=('direction = out' 'type = INT' 'initial = 7' 'address = %QW2'
		'qualifier = retain' 'description = a < b')
	put Main/variables/New "${lines[@]}"
	put global-variables/Total 'type = LREAL' 'qualifier = constant'
	holds Main/variables/New "${lines[@]}"
	has_line global-variables/Total 'scope = C'
	valid
	rm Main/variables/New global-variables/Total
	restored
}

@test "a variable takes each form of type, and its own again" {
	mount_logic < <(plcopen)
	local type
	for type in 'STRING[8]' TON 'ARRAY [1..2, 0..Max] OF POINTER TO WSTRING' 'UINT (1..5)' \
		'(Off, On := 4)' INT; do
		sed -i "s/^type = .*/type = $type/" Valve/variables/Count
		has_line Valve/variables/Count "type = $type"
		grep -F "Count : $type;" Valve/declaration.st
		valid
	done
	restored
}

@test "a declaration that is wrong is refused" {
	mount_logic < <(plcopen)
	denied 'is no type' put Main/variables/A 'type = ARRAY [2..1] OF INT'
	denied 'the direction is' put Main/variables/B 'type = INT' 'direction = up'
	denied 'cannot name a variable' mv Main/variables/Level Main/variables/IF
	denied 'is taken by steps/Idle' mv Main/variables/Level Main/variables/idle
	denied 300 sed -i 's/= INT/= SINT/' Main/variables/Level
	restored
}

@test "the declarations as text change too" {
	mount_logic < <(plcopen)
	put Valve/variables/Stock 'type = DINT' 'qualifier = retain' 'address = %MD4'
	saved $'VAR RETAIN\n\tStock AT %MD4 : DINT;\nEND_VAR'
	rm Valve/variables/Stock
	sed -i 's/= local/= out/' Valve/variables/Count
	saved $'\tDone : BOOL;\n\tCount : INT;\nEND_VAR\nVAR\nEND_VAR'
	valid
	sed -i 's/= out/= local/' Valve/variables/Count
	restored
}

@test "a rename follows into callers, but not into comments, strings or namesakes" {
	mount_logic < <(plcopen)
	mv Valve/variables/Open Valve/variables/Go
	mv Valve/variables/Done Valve/variables/Ready
	holds Valve/body.st "Ready := Go AND NOT Alarm; (* Open *) Log('Open', Limit);"
	saved 'V(Go := Open); Open := V.Go;' $'LD Open\nST V.Go' 'Go : BOOL; // Open it' \
		'member="Go"' 'formalParameter="Go"' '"2" formalParameter="Ready"' '"R.M.V.Go"' \
		'<variable>Open</variable>' 'NOT Open' '<reference name="Open"/>'
	valid
	mv Valve/variables/Go Valve/variables/Open
	mv Valve/variables/Ready Valve/variables/Done
	restored
}

@test "a rename follows into diagrams, conditions and action blocks" {
	mount_logic < <(plcopen)
	mv Main/variables/Open Main/variables/Want
	mv Main/variables/V Main/variables/Inlet
	saved 'Inlet(Open := Want); Want := Inlet.Open;' '<variable>Want</variable>' 'NOT Want' \
		'<reference name="Want"/>' 'instanceName="Inlet"' '"R.M.Inlet.Open"' 'Done := OPEN'
}

@test "a global variable and its external declarations change together" {
	mount_logic < <(plcopen)
	mv global-variables/Alarm global-variables/Fault
	sed -i 's/= BOOL/= BYTE/' global-variables/Fault
	has_line Valve/variables/Fault 'type = BYTE'
	saved 'Fault : BYTE;' 'NOT Fault' '<variable>Fault</variable>'
}

@test "a rename that would change what a name means is refused" {
	mount_logic < <(plcopen)
	denied 'would hide a namesake' mv Valve/variables/Count Valve/variables/Limit
	denied 'would be hidden' mv global-variables/Limit global-variables/Count
	restored
}

@test "a removal in use is refused, and names a user" {
	mount_logic '#Level' < <(plcopen)
	denied "'Done' is used in Valve" rm Valve/variables/Done
	denied 'external in Valve/variables/Alarm' rm global-variables/Alarm
	denied "the interface 'L' in line 5 of 'p.aml'" rm Main/variables/Level
	restored
}

@test "a refURI follows a rename" {
	mount_logic '#Level' < <(plcopen)
	denied 'no longer name one thing' mv Main/variables/Level Main/variables/Count
	mv Main/variables/Level Main/variables/Height
	points_to "$mnt/H/E/L.logic" ../../@logic/l.xml/Main/variables/Height
	amlfs sync "$mnt"
	grep -F 'l.xml#Height<' "$work/p.aml"
}

@test "variables change in IEC 61131-10" {
	mount_logic < <(iec)
	local lines=('direction = local' 'type = ARRAY [0..3] OF BOOL' 'address = %IX2.3'
		'description = keys')
	mkdir P/variables global-variables
	put P/variables/Keys "${lines[@]}"
	put global-variables/G 'type = INT'
	sed -i 's/= int/= DINT/' Twice/variables/A
	mv Twice/variables/A Twice/variables/B
	saved 'location="I" size="X" address="2.3"' 'Twice(B := 1)' '2 * B' '<GlobalVars>'
	same "$(grep -v ^access P/variables/Keys)" "$(printf '%s\n' "${lines[@]}")"
	denied 'passed by its place in P' rm Twice/variables/Spare
	rm P/variables/Keys global-variables/G
	mv Twice/variables/B Twice/variables/A
	sed -i 's/= DINT/= int/' Twice/variables/A
	restored
}

@test "variables change in AML logic XML" {
	mount_logic < <(aml)
	put F/variables/Load 'direction = in' 'type = INT' 'initial = 3' 'description = kg'
	saved 'orderWithinParamSet="2"' '<p:TypeName>INT<' '<p:SimpleValue value="3"' '"p:SimpleText"'
	grep -E '^id = [0-9a-f-]{36}$' F/variables/Load
	denied 'has no address' put F/variables/Other 'type = INT' 'address = %MW1'
	denied 'used in F/mappings/v' rm F/variables/Speed
	rm F/variables/Load
	restored
}
