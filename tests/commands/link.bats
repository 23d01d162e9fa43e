#!/usr/bin/env bats
# amlfs link.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/projects

plc='Controller/Rail_0/PLC_1/PROFINET interface_1'
head='Station1/Rack_0/Head/PROFINET interface'

enter_hardware() {
	mount_copy "$sample/hardware.aml"
	cd mnt/Hardware/Project
}

# enter_row NAME: three machines in a row, of which a link with this name joins the first two.
enter_row() {
	write_caex row.aml <<-END
		<InstanceHierarchy Name="H"><InternalElement Name="Hall" ID="h">
		<InternalElement Name="Row" ID="r">
		<InternalElement Name="Saw" ID="s"><ExternalInterface Name="Out" ID="1" RefBaseClassPath="L/Out"/></InternalElement>
		<InternalElement Name="Drill" ID="d"><ExternalInterface Name="In" ID="2" RefBaseClassPath="L/In"/>
		<ExternalInterface Name="Exit" ID="3" RefBaseClassPath="L/Out"/></InternalElement>
		<InternalElement Name="Oven" ID="o"><ExternalInterface Name="Door" ID="4" RefBaseClassPath="L/In"/></InternalElement>
		<InternalLink Name="$1" RefPartnerSideA="1" RefPartnerSideB="2"/>
		</InternalElement></InternalElement></InstanceHierarchy>
		<InstanceHierarchy Name="Other"><InternalElement Name="Yard" ID="y"><ExternalInterface Name="Gate" ID="5"/></InternalElement></InstanceHierarchy>
		<SystemUnitClassLib Name="U"><SystemUnitClass Name="C"><ExternalInterface Name="X" ID="6"/></SystemUnitClass></SystemUnitClassLib>
	END
	mount_copy "$work/row.aml"
	cd mnt
}

@test "a link gets the next number and the order of its neighbours, and is not doubled" {
	enter_hardware
	contains "$(amlfs link DriveStatus Channel_AI_1 --dry-run)" 'Link To Tag_6'
	unchanged
	same "$(amlfs link DriveStatus Channel_AI_1.interface)" 'Hardware/Project/Link To Tag_6.link'
	grep -q 'Tag_6" RefPartnerSideA="[^"]*:Channel_AI_1" RefPartnerSideB="[^"]*:DriveStatus"' "$document"
	run -0 amlfs link Channel_AI_1 DriveStatus
	contains "$output" "linked already, by 'Link To Tag_6'"
	run -1 amlfs link Channel_AI_1 DriveStatus --name Other
	amlfs undo
	unchanged
}

@test "a node and ports get the interfaces that TIA Portal leaves out" {
	enter_hardware
	amlfs link "$plc/Port_1" "$head/Port_1"
	grep -q 'Link To Port_1" RefPartnerSideA="[^"]*:CommunicationPortInterface"' "$document"
	amlfs undo
	unchanged
	rm "$head/IE1/LogicalEndPoint_Node.interface"
	same "$(amlfs link PN_1 IE1)" 'Hardware/Project/Link To Subnet_2.link'
	grep -q 'Subnet_2" RefPartnerSideA="[^"]*:LogicalEndPoint_Node"' "$document"
	amlfs check "$document"
}

@test "the first link of its sort in a hardware export is named as TIA Portal would" {
	enter_hardware
	rm ./*.link
	same "$(amlfs link 'PROFINET IO-System' "$head")" 'Hardware/Project/Link To IoSystem_1.link'
	grep -q 'RefPartnerSideB="[^"]*:LogicalEndPoint_IoSystem"' "$document"
}

@test "an unclear or unfit end is refused, and leaves no interface behind" {
	enter_hardware
	run -2 amlfs link Port_1 PN_1
	contains "$output" "$plc/Port_1"
	contains "$output" "$head/Port_1"
	run -2 amlfs link Tags PN_1
	contains "$output" Tags/DriveStatus.interface
	run -2 amlfs link Nothing Rack_0
	contains "$output" "'Nothing'"
	run -2 amlfs link PN_1 Rack_0
	contains "$output" 'has no interface'
	run -2 amlfs link PN_1 'Link To Tag_1.link'
	run -1 amlfs link "$plc/Port_1" PN_1
	contains "$output" "cannot be linked to the subnet 'PN_1', only to ports"
	run -1 amlfs link "$plc/Port_1" "$plc/Port_1"
	run -1 amlfs link "$plc/Port_1" "$head/Port_1" --name 'Link To Tag_1'
	contains "$output" name-taken
	run -2 amlfs link "$plc/Port_1" "$head/Port_1" --name $'a\x01'
	unchanged
}

@test "a name follows the style of its neighbour" {
	enter_row first
	local old=first example expected
	while IFS='|' read -r example expected; do
		mv "H/Hall/Row/$old.link" "H/Hall/Row/$example.link"
		old=$example
		same "$(amlfs link Oven Exit)" "H/Hall/Row/$expected.link"
		grep -q 'RefPartnerSideA="3" RefPartnerSideB="4"' "$document"
		amlfs undo
	done <<-'END'
		Belt009|Belt010
		InternalLink|InternalLink1
		Saw-Drill|Drill-Oven
		Drill from Saw|Oven from Drill
		Link Hall Row Saw Out - Hall Row Drill In|Link Hall Row Drill Exit - Hall Row Oven Door
		Feed|Drill_Exit-Oven_Door
	END
}

@test "a link joins two hierarchies, but not the plant and a class" {
	enter_row Belt1
	same "$(amlfs link Door Gate --name 'a/b')" 'H/Hall/a%2Fb.link'
	run -1 amlfs link Door @system-units/U/C.class/X.interface
	contains "$output" 'neither both in the plant'
}

@test "a read-only mount takes no link" {
	mount_copy "$sample/hardware.aml" -o ro
	cd mnt
	run -1 amlfs link DriveStatus Channel_AI_1
	contains "$output" read-only
}
