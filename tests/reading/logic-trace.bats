#!/usr/bin/env bats
# Who writes and reads a variable, and the tree of instances below each task.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common
load ../helpers/logic

# variables LIST NAME:TYPE...
variables() {
	local variable
	echo "<$1>"
	for variable in "${@:2}"; do
		echo "<variable name='${variable%%:*}'><type><derived name='${variable#*:}'/></type></variable>"
	done
	echo "</$1>"
}

# body LANGUAGE TEXT
body() {
	echo "<body><$1><xhtml xmlns='http://www.w3.org/1999/xhtml'>$2</xhtml></$1></body>"
}

write_line() {
	cat >line.xml <<END
<project xmlns="http://www.plcopen.org/xml/tc6_0201"><fileHeader/><contentHeader/><types><dataTypes>
<dataType name="Pair"><baseType>$(variables struct Left:Drive)</baseType></dataType></dataTypes><pous>
<pou name="Base" pouType="functionBlock">
<interface>$(variables outputVars Done:BOOL)$(variables localVars Delay:TON)</interface></pou>
<pou name="Drive" pouType="functionBlock">
<interface>$(variables inputVars Run:BOOL)$(variables inOutVars Count:INT)$(variables externalVars Alarm:BOOL)
<addData><data name="i"><Inheritance><Extends>Base</Extends></Inheritance></data></addData></interface>
<actions><action name="Stop">$(body IL $'LD Alarm\nST done')</action></actions>
$(body ST 'DONE := run; (* Count := 0; *)')</pou>
<pou name="Main" pouType="program">
<interface>$(variables localVars Belt:Drive Both:Pair Parts:INT Run:BOOL Ring:Loop)</interface>
$(body ST 'Belt(Run := TRUE, Count := Parts); Safety.Alarm := Both.Left.Done;')</pou>
<pou name="Loop" pouType="functionBlock"><interface>$(variables localVars Again:Loop Lamp:BOOL Go:BOOL)</interface>
<body><SFC><step localId="1" name="On" initialStep="true"/>
<actionBlock localId="2"><connectionPointIn><connection refLocalId="1"/></connectionPointIn>
<action qualifier="L" duration="T#1s"><reference name="Lamp"/></action></actionBlock>
<transition localId="3"><connectionPointIn><connection refLocalId="1"/></connectionPointIn>
<condition><reference name="Go"/></condition></transition>
<step localId="4" name="Off"><connectionPointIn><connection refLocalId="3"/></connectionPointIn></step>
</SFC></body></pou>
</pous></types><instances><configurations><configuration name="C"><resource name="R">
<task name="Fast" priority="1"><pouInstance name="Line" typeName="Main"/></task>
<pouInstance name="Spare" typeName="Main"/>
$(variables globalVars Alarm:BOOL | sed '1s/>/ name="Safety">/')
</resource></configuration></configurations></instances></project>
END
}

mount_line() {
	write_line
	echo '<InstanceHierarchy Name="P"><InternalElement Name="E" ID="e"><ExternalInterface Name="L" ID="l">
<Attribute Name="refURI"><Value>line.xml</Value></Attribute></ExternalInterface></InternalElement></InstanceHierarchy>' |
		sed '1s|^|<CAEXFile SchemaVersion="2.15" FileName="p.aml">|; $s|$|</CAEXFile>|' >p.aml
	mount_project p.aml
	cd "$mnt/@logic/line.xml" || return
}

# uses_are VARIABLE [LINE...]
uses_are() {
	sed -n '/^\(written\|read\)-by/p' "$1" >"$scratch/uses"
	holds "$scratch/uses" "${@:2}"
}

@test "a variable names its writers and readers, through instances, bases and globals" {
	mount_line
	uses_are Base/variables/Done 'written-by = ../../Drive/actions/Stop/body.st' \
		'written-by = ../../Drive/body.st' 'read-by = ../../Main/body.st'
	uses_are Drive/variables/Run 'written-by = ../../Main/body.st' 'read-by = ../body.st'
	uses_are Drive/variables/Count 'written-by = ../../Main/body.st'
	uses_are Main/variables/Run
	uses_are Main/variables/Parts 'written-by = ../body.st' 'read-by = ../body.st'
	uses_are global-variables/Alarm 'written-by = ../Main/body.st' \
		'read-by = ../Drive/actions/Stop/body.st'
	uses_are Loop/variables/Lamp 'written-by = ../steps/On'
	uses_are Loop/variables/Go 'read-by = ../transitions/On-Off'
}

@test "the uses follow an edit, are ignored in a write, and are no change in a diff" {
	mount_line
	cp "$OLDPWD/line.xml" "$scratch/old.xml"
	uses_are Main/variables/Run
	echo 'Run := TRUE;' >>Main/body.st
	uses_are Main/variables/Run 'written-by = ../body.st'
	sed -i 's/^written-by.*/read-by = nobody/' Main/variables/Run
	uses_are Main/variables/Run 'written-by = ../body.st'
	amlfs sync "$mnt"
	run -1 amlfs diff "$scratch/old.xml" "$OLDPWD/line.xml"
	contains "$output" Main/body.st
	[[ $output != *variables* ]]
}

@test "the view of tasks shows the instances in each program, and ends where a block holds itself" {
	mount_line
	cd "$mnt/.amlfs/tasks"
	find . -type d | LC_ALL=C sort | grep -v Spare/ >"$scratch/found"
	holds "$scratch/found" . ./@no-task ./@no-task/Spare ./Fast ./Fast/Line ./Fast/Line/Belt \
		./Fast/Line/Belt/Delay ./Fast/Line/Ring ./Fast/Line/Ring/Again
	has_line Fast/@declaration 'priority = 1'
	points_to Fast/Line/Belt/@type ../../../../../@logic/line.xml/Drive
	has_line Fast/Line/Belt/Delay/@declaration 'type = TON'
}

@test "a real program's output has its five writers and its reader" {
	need_corpus
	amlfs dump "$corpus"/VerifAPS*/share/PPU/Scenario5_Final.xml |
		sed -n 's|^Stamp/variables/StampPusher\t||p' >record
	same "$(grep -c '^written-by = ../actions/' record)" 5
	has_line record 'read-by = ../../Main/body.st'
}
