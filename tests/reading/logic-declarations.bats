#!/usr/bin/env bats
# All that a logic document has outside its bodies shows, and what does not is called unread.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common
load ../helpers/editing

# plcopen TYPES POUS [RESOURCE]
plcopen() {
	echo "<project xmlns='http://www.plcopen.org/xml/tc6_0201'><fileHeader companyName='x'/>
<types><dataTypes>$1</dataTypes><pous>$2</pous></types><instances><configurations>
<configuration name='Hall'><resource name='Cpu'>${3-}</resource></configuration>
</configurations></instances></project>"
}

IEC="xmlns='www.iec.ch/public/TC65SC65BWG7TF10' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'"
INT='<Type><TypeName>INT</TypeName></Type>'

# iec DECLARATIONS [CONFIGURATION]
iec() {
	echo "<Project $IEC><Types><GlobalNamespace>$1</GlobalNamespace></Types>
<Instances><Configuration name='Hall'>${2-}</Configuration></Instances></Project>"
}

vendor() {
	echo "<addData><data name='urn:vendor' handleUnknown='implementation'>$1</data></addData>"
}

note() {
	echo "<documentation><p xmlns='http://www.w3.org/1999/xhtml'>$1</p></documentation>"
}

@test "tasks and program instances show in both formats, and a POU called tasks keeps its name" {
	plcopen '' "<pou name='tasks' pouType='program'/>" "<task name='Fast' interval='T#5ms' priority='1'>
<pouInstance name='Oven' typeName=''/>$(vendor "<TaskSettings><Watchdog Time='9'/></TaskSettings>")
</task><pouInstance name='Idle' typeName='tasks'/>" >a.xml
	amlfs export a.xml a
	holds a/tasks/.meta 'type = program'
	holds a/tasks~2/Fast 'interval = T#5ms' 'priority = 1' 'runs = Oven' \
		'setting = Watchdog.Time: 9' 'resource = Cpu' 'configuration = Hall'
	holds a/program-instances/Oven 'type = Oven' 'task = Fast' 'resource = Cpu' 'configuration = Hall'
	holds a/program-instances/Idle 'type = tasks' 'resource = Cpu' 'configuration = Hall'
	iec '' "<Resource name='Cpu' resourceTypeName='M3'><Task name='Slow' single='Go'/>
<ProgramInstance name='One' typeName='Oven' associatedTaskName='Slow'/></Resource>
<AccessVars><AccessVariable alias='Far' instancePathAndName='Cpu.One.n' direction='readOnly'>$INT
</AccessVariable></AccessVars><ConfigVars><ConfigVariable instancePathAndName='Cpu.One.m'>$INT
<Address location='M' size='W' address='8'/></ConfigVariable></ConfigVars>" >b.xml
	amlfs export b.xml b
	holds b/tasks/Slow 'single = Go' 'resource = Cpu' 'configuration = Hall' 'runs = One'
	holds b/resources/Cpu 'type = M3' 'configuration = Hall'
	has_line b/program-instances/One 'task = Slow'
	holds b/global-variables/Far 'direction = access' 'type = INT' 'access = readOnly' \
		'path = Cpu.One.n' 'scope = Hall'
	has_line b/global-variables/Cpu.One.m 'address = %MW8'
}

@test "namespaces, inheritance, named transitions, addresses and types of IEC 61131-10 show" {
	iec "<NamespaceDecl name='Wet'><NamespaceDecl name='End' internal='true'>
<FunctionBlock name='Servo' final='true'><UsingDirective>Dry</UsingDirective>
<Extends><TypeName>Drive</TypeName></Extends><Implements><TypeName>Stops</TypeName></Implements>
<Vars><Variable name='a'>$INT<Address location='I' notYetFixed='true'/></Variable>
<Variable name='b'>$INT<Address address='M50'/></Variable></Vars>
<Transition name='Hot'><Condition><PredicateContent xsi:type='ST'><ST>a > 9</ST></PredicateContent>
</Condition></Transition></FunctionBlock></NamespaceDecl></NamespaceDecl>
<DataTypeDecl name='Gear'><UserDefinedTypeSpec xsi:type='EnumTypeWithNamedValueSpec'>
<Enumerator name='Low' value='1'><Documentation>uphill</Documentation></Enumerator>
<BaseType>SINT</BaseType><InitialValue>Low</InitialValue></UserDefinedTypeSpec></DataTypeDecl>" >a.xml
	amlfs export a.xml a
	holds a/Servo/.meta 'type = functionBlock' 'namespace = Wet.End' 'extends = Drive' \
		'implements = Stops' 'using = Dry' 'qualifier = final'
	holds a/namespaces/Wet.End 'namespace = Wet' 'visibility = internal'
	has_line a/Servo/variables/a 'address = %I*'
	has_line a/Servo/variables/b 'address = M50'
	holds a/Servo/conditions/Hot/body.st 'a > 9'
	holds a/data-types/Gear 'type = SINT (Low := 1)' 'initial = Low' 'comment = Low: uphill'
	echo "<Program $IEC name='Lone'/>" >b.xml
	same "$(amlfs dump b.xml)" $'Lone/.meta\ttype = program'
}

@test "comments, arguments and plain declarations show, also in the oldest PLCopen namespace" {
	plcopen "<dataType name='Mix'><baseType><struct><variable name='Heat' address='%MW2'>
<type><INT/></type>$(note tenths)</variable></struct></baseType>
$(vendor '<Inheritance><Extends>Base</Extends></Inheritance>
<InterfaceAsPlainText>TYPE Mix // ours</InterfaceAsPlainText>')</dataType>" \
		"<pou name='Oven' pouType='program'><interface><localVars><variable name='Fan'>
<type><derived name='Motor'/></type>$(vendor '<InputAssignments><InputAssignment><Name>Poles</Name>
<Value>4</Value></InputAssignment></InputAssignments>')</variable>$(note drives)</localVars>
$(note 'Bakes bread')</interface></pou>" | sed 's/tc6_0201/tc6.xsd/' >a.xml
	amlfs export a.xml a
	holds a/data-types/Mix 'type = STRUCT Heat : INT; END_STRUCT' 'extends = Base' \
		'address = Heat: %MW2' 'comment = Heat: tenths'
	holds a/declarations/Mix.st 'TYPE Mix // ours'
	holds a/Oven/.meta 'type = program' 'comment = localVars: drives' 'description = Bakes bread'
	holds a/Oven/variables/Fan 'direction = local' 'type = Motor' 'argument = Poles := 4'
}

@test "a list that CODESYS writes twice shows once, and an edit changes both places" {
	local top="<variable name='Top'><type><INT/></type><initialValue><simpleValue value='7'/></initialValue></variable>"
	local now="<variable name='Now'><type><INT/></type></variable>"
	plcopen '' '' "<globalVars name='G' constant='true'>$top$now$(vendor "<MixedAttrsVarList>
<globalVars name='G' constant='true'>$top</globalVars><globalVars name='G' retain='true'>$now</globalVars>
</MixedAttrsVarList>")</globalVars>" >a.xml
	mount_copy "$PWD/a.xml"
	cd "$mnt/global-variables"
	same "$(grep qualifier ./*)" $'./Now:qualifier = retain\n./Top:qualifier = constant'
	add Top 'initial = 8'
	add Now 'initial = 3'
	same "$(grep -o 'simpleValue value=..' "$document" | tr -dc 0-9)" 8383
	add Top 'initial = 7'
	sed -i /^initial/d Now
	unchanged
}

# strange WORD X CODE: a project with elements that amlfs does not know, in five places.
strange() {
	plcopen '' "<pou name='A' pouType='program'><body><ST>$3</ST></body><spell word='$1'/><spell word='b'/>
$(vendor "<Colour of='$2'/>")</pou><pou name='B' pouType='program'><body><FBD>
<gadget localId='1'><position x='$2' y='0'/></gadget></FBD></body></pou>
<pou name='C' pouType='program'><body><ST/>$(vendor "<States><State name='s'/></States>")</body></pou>" \
		"<clock rate='$1'/>"
}

@test "what is not read is named, and diff shows its change beside another" {
	strange a 1 'n := 1;' >old.xml
	strange a 2 'n := 1;' >moved.xml
	strange z 1 'n := 2;' >new.xml
	amlfs dump old.xml >old
	grep unread old | sed -E 's/ \([0-9a-f]{8}\)$//' >names
	holds names $'.meta\tunread = 1 clock' $'A/.meta\tunread = 2 spell' \
		$'B/.meta\tunread = 1 gadget' $'C/.meta\tunread = 1 States'
	iec "<Program name='D'><MainBody><BodyContent xsi:type='Basic'><ST>GOTO 10</ST></BodyContent>
<BodyContent xsi:type='Forth'>2 DUP</BodyContent></MainBody></Program>" >iec.xml
	contains "$(amlfs dump iec.xml)" 'unread = 1 Forth, 1 ST ('
	amlfs dump moved.xml | cmp - old
	run -1 amlfs diff old.xml new.xml
	contains "$output" 'n := 2;'
	contains "$output" '2 spell'
	contains "$output" '1 clock'
}

@test "diff shows the change of a task beside that of a body" {
	local n
	for n in 1 2; do
		plcopen '' "<pou name='A' pouType='program'><body><ST>n := $n;</ST></body></pou>" \
			"<task name='Fast' interval='T#${n}s'/>" >"$n.xml"
	done
	run -1 amlfs diff 1.xml 2.xml
	contains "$output" 'n := 2;'
	contains "$output" 'T#2s'
}

@test "every name and text in the logic files of both corpora is in the tree" {
	need_corpus
	[[ -d $corpus-logic ]] || skip "no corpus at ../shared/corpus-logic"
	run -0 python3 "$repository/tests/corpus/logic_shows.py" "$AMLFS" "$corpus" "$corpus-logic"
	((${output%% *} >= 80))
}
