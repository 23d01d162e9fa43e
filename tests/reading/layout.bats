#!/usr/bin/env bats
# What the objects of a document look like as files and folders.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

@test "the sample shows its hierarchy, libraries, logic and files" {
	mount_sample
	cd "$mnt"
	lists . .meta Plant Automation @interfaces @roles @system-units @attribute-types @logic @files
	cd Plant/Line1
	lists . .meta Tank Pump Spare InletValve DrainValve Supply.link Feed.link Drain.link
	lists Pump .meta Speed Frame.d Resource.role.d Control.logic Manual.file \
		{Suction,Out,Control,Manual}.interface{,.d}
	holds Pump/Speed 1500
	holds Pump/Frame.d/z 0.2
	holds Pump/Out.interface.d/Direction Out
	holds Pump/Resource.role.d/Flow 40
	holds Feed.link 'a = Pump/Out.interface' 'b = Tank/In.interface'
	points_to Spare Pump
	holds "$mnt/@system-units/Vessels/T500.class/Volume" 500
	schema_valid
}

@test "a CAEX 2.15 document shows the same shapes" {
	mount_copy cell-2.15.aml
	cd "$mnt"
	lists . .meta Works @interfaces @roles @system-units @attribute-types
	lists @attribute-types
	holds .meta 'caex = 2.15' 'standard = AutomationML 2.0' 'file-name = cell-2.15.aml' \
		'writer = name="Cell planner" id=planner version=4.2'
	lists Works/Cell/Robot .meta Payload X1:2.interface X1:2.interface.d Handling.role.d
	holds Works/Cell/Go.link 'a = Robot/X1:2.interface' 'b = Conveyor/Start.interface'
	has_line Works/Cell/Conveyor/Start.interface 'peer = ../Robot/X1:2.interface'
	has_line Works/Cell/Robot/.meta 'mapping = attribute=Payload to=Load'
	has_line Works/Cell/Robot/.meta 'supports = Tasks/Handling'
	points_to Works/Maintenance/Robot ../Cell/Robot
	lists @system-units/Machines/Robot.class/SixAxis.class .meta Flange
	holds @system-units/Machines/Robot.class/SixAxis.class/.meta 'base = Robot'
	schema_valid
}

@test "each kind of library has its folder, and classes nest" {
	mount_copy every-property.aml
	cd "$mnt"
	lists @interfaces/Wiring .meta Plug.class
	lists @roles/Jobs .meta Stirring.class Heating.class
	lists @roles/Jobs/Stirring.class .meta Pace
	lists @system-units/Units .meta Mixer.class
	holds @attribute-types/Kinds/Rate.class/.meta 'type = xs:int' 'unit = 1/min'
	holds @attribute-types/Kinds/Rate.class/SlowRate.class/.meta 'base = Kinds/Rate'
	holds @roles/Jobs/Heating.class/.meta
}

@test "a document with nothing in it still has the library folders" {
	write_caex empty.aml </dev/null
	mount_project empty.aml
	lists "$mnt" .meta @interfaces @roles @system-units @attribute-types
}

@test "an attribute file holds the value and one newline" {
	mount_plant <<-'END'
		<InternalElement Name="E">
		<Attribute Name="None"><DefaultValue>1</DefaultValue></Attribute>
		<Attribute Name="Empty"><Value/></Attribute>
		<Attribute Name="Spaced"><Value>  a	b </Value></Attribute>
		<Attribute Name="Lines"><Value>one&#13;
		two
		</Value></Attribute>
		<Attribute Name="Pieces"><Value>a<!-- b --><![CDATA[<c>]]>&amp;&#x1F527;</Value></Attribute>
		<Attribute Name="Group"><Attribute Name="In"><Attribute Name="Deep"/></Attribute></Attribute>
		<Attribute Name="Both"><Value>pump</Value>
		<Attribute Name="aml-lang=de-DE"><Value>Pumpe</Value></Attribute></Attribute>
		</InternalElement>
	END
	cd E
	lists . .meta None Empty Spaced Lines Pieces Group.d Both Both.d
	holds None
	holds Empty ''
	holds Spaced $'  a\tb '
	holds Lines $'one\r' two ''
	holds Pieces 'a<c>&🔧'
	lists Group.d In.d
	lists Group.d/In.d Deep
	holds Both pump
	holds Both.d/aml-lang=de-DE Pumpe
}

@test "a mirror is a symlink, unless it dangles, loops or has members" {
	mount_plant <<-'END'
		<InternalElement Name="Master" ID="m">
		<Attribute Name="Size"><Value>3</Value></Attribute>
		<ExternalInterface Name="Port" ID="p"/>
		</InternalElement>
		<InternalElement Name="View" ID="v">
		<Attribute Name="Size" RefAttributeType="m/Size"/>
		<ExternalInterface Name="Port" ID="p2" RefBaseClassPath="p"/>
		<InternalElement Name="Plain" ID="a" RefBaseSystemUnitPath="m"/>
		<InternalElement Name="Rich" RefBaseSystemUnitPath="m"><Attribute Name="Own"/></InternalElement>
		<InternalElement Name="Lost" RefBaseSystemUnitPath="0e000000-0000-4000-8000-000000000000"/>
		<InternalElement Name="Ping" ID="ping" RefBaseSystemUnitPath="pong"/>
		<InternalElement Name="Pong" ID="pong" RefBaseSystemUnitPath="ping"/>
		</InternalElement>
	END
	cd View
	points_to Plain ../Master
	points_to Size ../Master/Size
	points_to Port.interface ../Master/Port.interface
	holds Plain/Size 3
	holds .meta 'id = v' 'Plain/id = a' 'Port.interface/id = p2'
	lists Rich .meta Own
	holds Rich/.meta 'mirror = ../../Master'
	holds Lost/.meta 'mirror = ?0e000000-0000-4000-8000-000000000000'
	holds Ping/.meta 'id = ping' 'mirror = ../Pong'
}

@test "a role has a folder only where it has members" {
	mount_plant <<-'END'
		<InternalElement Name="E">
		<RoleRequirements RefBaseRoleClassPath="A/Bare"/>
		<RoleRequirements RefBaseRoleClassPath="A/Drive"><Attribute Name="First"/></RoleRequirements>
		<RoleRequirements RefBaseRoleClassPath="B/Drive"><ExternalInterface Name="Shaft"/></RoleRequirements>
		<RoleRequirements RefBaseRoleClassPath="[A]/[I/O]"><Description>Wired</Description></RoleRequirements>
		</InternalElement>
	END
	lists E .meta Drive.role.d Drive~2.role.d I%2FO.role.d
	holds E/.meta 'role = A/Bare' 'role = A/Drive' 'role = B/Drive' 'role = [A]/[I/O]'
	lists E/Drive.role.d First
	lists E/Drive~2.role.d Shaft.interface
	holds E/I%2FO.role.d/.meta 'description = Wired'
}

@test "a folder lists in document order, however long it is" {
	seq 1500 -1 1 | sed 's|.*|<InternalElement Name="E&"/>|' >elements
	mount_plant <elements
	cmp <(ls -U) <(seq -f E%g 1500 -1 1)
}

@test "sizes are exact, and everyday tools walk the tree without complaint" {
	mount_sample
	quietly ls -lR "$mnt" >/dev/null
	quietly grep -r . "$mnt" >/dev/null
	quietly tar -cf tree.tar mnt
	diff <(find mnt -type f -printf '%s %p\n') \
		<(find mnt -type f -exec sh -c 'for f; do echo "$(tr x x <"$f" | wc -c) $f"; done' _ {} +)
	same "$(find mnt -xtype l -o -lname '/*' -o -name .amlfs)" ''
}

@test "mounting and reading leave the file alone" {
	copy_project "$sample"
	touch -d 2020-01-01 "$document"
	before=$(stat -c '%i %y %z' "$document")
	mount_project "$document"
	grep -r . "$mnt" >/dev/null
	unmount
	same "$(stat -c '%i %y %z' "$document")" "$before"
	diff -r "$sample" project
}

@test "a schema-invalid document mounts, and nothing in it is hidden" {
	cat >odd.aml <<-'END'
		<CAEXFile>
		<RoleClassLib Name="Early"/>
		<InstanceHierarchy Name="Plant">
		<InternalElement Name="E" Colour="red">
		<InternalElement Name="Inner">left <Attribute Name="Bare">5</Attribute> over</InternalElement>
		<Attribute Name="Late" AttributeDataType="xs:int"><Value>many</Value><Value>more</Value></Attribute>
		<Gadget size="3"/>
		</InternalElement>
		</InstanceHierarchy>
		</CAEXFile>
	END
	mount_project odd.aml
	lists "$mnt/@roles" Early
	lists "$mnt/Plant/E" .meta Inner Late
	holds "$mnt/Plant/E/Late" many
	holds "$mnt/Plant/E/.meta" 'xml = <InternalElement Colour="red"/>' 'xml = <Gadget size="3"/>' \
		'Late/type = xs:int' 'Late/xml = <Value>more</Value>'
	cd "$mnt/Plant/E"
	holds Inner/.meta 'stray-text = left over' 'Bare/stray-text = 5'
	run ! sed -i s/left/right/ Inner/.meta
	contains "$(amlfs why)" "'stray-text' cannot be written"
	echo 'version = 2' >Inner/.meta
	holds Inner/.meta 'version = 2' 'stray-text = left over' 'Bare/stray-text = 5'
	quietly cp -r Inner Copy
	has_line Copy/.meta 'version = 2'
}
