#!/usr/bin/env bats
# What is inside a body: vendors' languages and boxes, variables on pins, comments and names.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common

# plcopen BODY: writes l.xml with the one program P, and exports it to t.
plcopen() {
	cd "$scratch" && rm -rf t || return
	echo "<project xmlns='http://www.plcopen.org/xml/tc6_0201'><types><pous>
<pou name='P' pouType='program'><body>$1</body></pou></pous></types></project>" >l.xml
	amlfs export l.xml t
}

# iec BODY: the same in IEC 61131-10.
iec() {
	cd "$scratch" && rm -rf t || return
	echo "<Project xmlns='www.iec.ch/public/TC65SC65BWG7TF10' schemaVersion='1.0'
xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xmlns:smc='https://www.ia.omron.com/Smc'>
<FileHeader companyName='c' productName='p' productVersion='1'/>
<ContentHeader name='n' creationDateTime='2024-05-01T00:00:00'/>
<Types><GlobalNamespace><Program name='P'><MainBody>$1</MainBody></Program></GlobalNamespace></Types>
<Instances/></Project>" >l.xml
	amlfs export l.xml t
}

from() { echo "<connectionPointIn><connection refLocalId='$1'/></connectionPointIn>"; }
onto() { echo "<connectionPointOut><expression>$1</expression></connectionPointOut>"; }
vendor() { echo "<addData><data name='urn:v' handleUnknown='implementation'>$1</data></addData>"; }
source_of() { echo "<inVariable localId='$1'>$(onto '')<expression>$2</expression></inVariable>"; }
port_in() { echo "<ConnectionPointIn><Connection refConnectionPointOutId='$1'/></ConnectionPointIn>"; }
port_out() { printf "<ConnectionPointOut connectionPointOutId='%s'/>" "$@"; }
rail() { echo "<LdObject xsi:type='LeftPowerRail'>$(port_out "$@")</LdObject>"; }
contact() { echo "<LdObject xsi:type='Contact' operand='$1'>$(port_in "$2")$(port_out "$3")</LdObject>"; }
coil() { echo "<LdObject xsi:type='Coil' operand='$1'>$(port_in "$2")</LdObject>"; }

@test "a CFC shows as equations, in an order that counts from 0" {
	plcopen "<ST><xhtml/></ST>$(vendor "<CFC>$(source_of 1 Wet)$(source_of 2 Fan)
<connector localId='3' name=''>$(from 1)</connector><connector localId='4' name=''>$(from 2)</connector>
<outVariable localId='5' executionOrderId='1'>$(from 4)<expression>Lamp</expression></outVariable>
<outVariable localId='6' executionOrderId='0'>$(from 3)<expression>Fan</expression></outVariable></CFC>")"
	holds t/P/.meta 'kind = cfc' 'type = program'
	holds t/P/body.st 'Fan := Wet;' 'Lamp := Fan;'
}

@test "the empty text beside a vendor's language is not offered for writing" {
	plcopen "<ST><xhtml/></ST>$(vendor '<StateChart/>')"
	[ ! -e t/P/body.st ]
	[ "$(grep -c '^kind' t/P/.meta)" = 0 ]
	plcopen '<ST><xhtml/></ST>'
	holds t/P/.meta 'kind = st' 'type = program'
	[ -e t/P/body.st ]
}

@test "variables and expressions on pins are in the equations" {
	plcopen "<FBD><block localId='1' typeName='CTU' instanceName='Cans'><inputVariables>
<variable formalParameter='PV'><connectionPointIn><expression> Rows * 6 </expression></connectionPointIn>
<documentation>a tray</documentation></variable></inputVariables><outputVariables>
<variable formalParameter='Q' negated='true'>$(onto Room)</variable>
<variable formalParameter='CV'>$(onto '')</variable></outputVariables></block></FBD>"
	holds t/P/body.st '(* Cans.PV: a tray *)' 'Cans(PV := Rows * 6);' 'Room := NOT Cans.Q;'
	grep -qx 'modifier = negated Q' t/P/blocks/Cans
	amlfs graph l.xml P | grep -qF '(negated) Q'
}

@test "an Execute box shows its code, and hands on the power that it got" {
	plcopen "<FBD><vendorElement localId='9'><alternativeText>Once</alternativeText></vendorElement>
$(source_of 1 Due)<block localId='2' typeName='EXECUTE'>
<inputVariables><variable formalParameter='EN'>$(from 1)</variable></inputVariables>
<outputVariables><variable formalParameter='ENO'>$(onto Ran)</variable></outputVariables>
$(vendor $'<STCode>Due := FALSE;\nRuns := 1;</STCode>')</block></FBD>"
	holds t/P/body.st '(* Once *)' 'EXECUTE_2_ENO := Due;' 'IF Due THEN' '    Due := FALSE;' \
		'    Runs := 1;' 'END_IF;' 'Ran := EXECUTE_2_ENO;'
}

@test "Omron's sections show in the order they run, with inline ST and comments" {
	iec "<BodyContent xsi:type='smc:LdSection' name='Late' evaluationOrder='2'><Rung evaluationOrder='1'>
$(rail 1)$(contact Jam 1 2)<LdObject xsi:type='smc:InlineST'>$(port_in 2)
<smc:ST><ST>Speed := 0;</ST></smc:ST></LdObject></Rung></BodyContent>
<BodyContent xsi:type='smc:LdSection' name='Early' evaluationOrder='1'><Rung evaluationOrder='1'>
<Documentation>Belt</Documentation>$(rail 1)$(contact Key 1 2)$(coil Belt 2)</Rung></BodyContent>"
	holds t/P/body.st '(* Belt *)' 'Belt := Key;'
	holds t/P/body-2.st 'IF Jam THEN' '    Speed := 0;' 'END_IF;'
	holds t/P/.meta 'kind = ld' 'type = program' 'section = body.st Early' 'section = body-2.st Late'
	[ -e t/P/blocks/contact_2 ]
}

@test "a Compare box and a compare contact pass power on while they hold" {
	iec "<BodyContent xsi:type='LD'><Rung evaluationOrder='1'>$(rail 1)
<LdObject xsi:type='CompareContact' compareOperator='=' operand1='Mode' operand2='2'>$(port_in 1)$(port_out 2)</LdObject>
<FbdObject xsi:type='Block' typeName='Compare'>$(vendor '<CompareBlock>Bar > 6</CompareBlock>')
<InputVariables><InputVariable parameterName=''>$(port_in 2)</InputVariable></InputVariables>
<OutputVariables><OutputVariable parameterName=''>$(port_out 3)</OutputVariable></OutputVariables></FbdObject>
$(coil Vent 3)</Rung></BodyContent>"
	holds t/P/body.st 'Vent := (Mode = 2) AND (Bar > 6);'
}

@test "outputs may share the number 0 until a connection names it" {
	iec "<BodyContent xsi:type='LD'><Rung evaluationOrder='1'>$(rail 1 0 0)$(coil On 1)</Rung></BodyContent>"
	amlfs check l.xml
	sed -i "s/refConnectionPointOutId='1'/refConnectionPointOutId='0'/" l.xml
	run -1 amlfs check l.xml
	[[ $output == *'has the connectionPointOutId 0 too'* ]]
}

@test "a chart shows its comments, indicators and the actions that no step has" {
	plcopen "<SFC><comment localId='1'><content>Mind the lid</content></comment>
<step localId='2' name='Soak'/><actionBlock localId='3'>$(from 2)<action indicator='Soaked'>
<reference name='Wet'/><documentation>cold</documentation></action></actionBlock>$(source_of 4 Alarm)
<actionBlock localId='5'>$(from 4)<action qualifier='S'><reference name='Dump'/></action></actionBlock></SFC>"
	holds t/P/.meta 'kind = sfc' 'type = program' 'indicator = Soak-1: Soaked' 'comment = Soak-1: cold' \
		'comment = Mind the lid'
	holds t/P/blocks/actionBlock_5 'type = actionBlock' 'input = Alarm' 'action = S Dump'
}

@test "a step of IEC 61131-10 names its action" {
	iec "<BodyContent xsi:type='SFC'><SfcObject xsi:type='Step' name='Spin'>$(port_out 1)</SfcObject>
<CommonObject xsi:type='ActionBlocks'>$(port_in 1)<ActionBlock><ActionQualifier qualifier='L' duration='T#9s'/>
<ReferenceName> Drum </ReferenceName></ActionBlock></CommonObject></BodyContent>"
	holds t/P/steps/Spin 'action = L T#9s Drum'
}

@test "bars whose names would be cut alike show their whole names" {
	cd "$scratch"
	echo "<AMLLogic xmlns='http://www.automationml.org/IEC62714-4Ed1' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>
<Types><FunctionBlock name='P'><MainBody xsi:type='IML' logicModelType='GanttChart'>
<IMLStep name='Tighten the screws of side A by hand' startTime='PT0S' endTime='PT2S'/>
<IMLStep name='Tighten the screws of side B by hand' startTime='PT2S' endTime='PT4S'/>
</MainBody></FunctionBlock></Types></AMLLogic>" >l.xml
	amlfs export l.xml t
	grep Tighten t/P/chart.txt >names
	holds names 'Tighten the screws of side A by hand' 'Tighten the screws of side B by hand'
}

@test "the parallel branches of CODESYS are joined with OR" {
	plcopen "<LD>$(source_of 1 Hand)$(source_of 2 Auto)<vendorElement localId='3'>$(vendor "<ParallelBranch>
<BranchTrees><Tree>$(from 1)</Tree><Tree>$(from 2)</Tree></BranchTrees></ParallelBranch>")</vendorElement>
<coil localId='4'>$(from 3)<variable>Horn</variable></coil></LD>"
	holds t/P/body.st 'Horn := Hand OR Auto;'
}

@test "a chart of CODESYS shows its steps' comments and time limits, and its branches' names" {
	attribute() { vendor "<attributes><attribute guid='$1'>$2</attribute></attributes>"; }
	plcopen "<SFC><step localId='1' name='A'>$(attribute 7d894980-aeea-405c-a0f6-e2b26429c58f slowly)</step>
<step localId='2' name='B'>$(attribute b693554c-1b01-4a8d-afde-9e3a46f7465d T#4s)</step>
<selectionDivergence localId='3'>$(attribute 38391c6d-6d4a-42f8-8ee7-9f45e5adafa8 Sort)</selectionDivergence></SFC>"
	holds t/P/.meta 'kind = sfc' 'type = program' 'comment = A: slowly' 'max-time = B: T#4s' 'branch = Sort'
}

@test "a macro step shows its own steps and their comments" {
	plcopen "<SFC><macroStep localId='1' name='Wash'><body><SFC><step localId='1' name='Foam'/>
<comment localId='2'><content>twice</content></comment></SFC></body></macroStep></SFC>"
	[ -e t/P/steps/Wash ]
	[ -e t/P/steps/Foam ]
	grep -qx 'comment = twice' t/P/.meta
}

@test "a Compute box gives its formula while it is enabled" {
	iec "<BodyContent xsi:type='LD'><Rung evaluationOrder='1'>$(rail 1)$(contact Weigh 1 2)
<FbdObject xsi:type='Block' typeName='Compute'>$(vendor '<ComputeBlock>Gross - Tare</ComputeBlock>')
<InputVariables><InputVariable parameterName='EN'>$(port_in 2)</InputVariable></InputVariables>
<OutputVariables><OutputVariable parameterName=''>$(port_out 3)</OutputVariable></OutputVariables></FbdObject>
<FbdObject xsi:type='DataSink' identifier='Net'>$(port_in 3)</FbdObject></Rung></BodyContent>"
	holds t/P/body.st 'IF Weigh THEN Net := Gross - Tare; END_IF;'
}
