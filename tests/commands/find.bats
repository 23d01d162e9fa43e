#!/usr/bin/env bats
# amlfs find.
# shellcheck disable=SC2154,SC2164

load ../helpers/common

write_plant() {
	write_caex p.aml <<-'END'
		<InstanceHierarchy Name="Plant">
		<InternalElement Name="Cell 1" ID="cell">
		  <InternalElement Name="Fast" ID="fast" RefBaseSystemUnitPath="Units/Servo">
		    <Attribute Name="Speed" AttributeDataType="xs:int" Unit="rpm"><Value>10000</Value></Attribute>
		    <Attribute Name="Tag"><Value>=A1+B2</Value></Attribute>
		    <Attribute Name="Note"><Description>one&#10;ext</Description><Value>Tür, "a"</Value></Attribute>
		    <ExternalInterface Name="Out" ID="out"/>
		    <ExternalInterface Name="Spare" ID="spare"/>
		  </InternalElement>
		  <InternalElement Name="Slow" ID="slow" RefBaseSystemUnitPath="Units/Motor">
		    <Attribute Name="Speed" AttributeDataType="xs:int"><Value>900</Value></Attribute>
		    <Attribute Name="Tag"><Value/></Attribute>
		    <Attribute Name="Twin" AttributeDataType="xs:IDREF"><Value>fast</Value></Attribute>
		    <ExternalInterface Name="In" ID="in"/>
		  </InternalElement>
		  <InternalElement Name="Slow" ID="other"/>
		  <InternalLink Name="Wire" RefPartnerSideA="out" RefPartnerSideB="in"/>
		  <InternalLink Name="Loose" RefPartnerSideA="in" RefPartnerSideB="nowhere"/>
		  <RoleRequirements RefBaseRoleClassPath="Absent/Station"/>
		</InternalElement>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="Units">
		  <SystemUnitClass Name="Motor"><SupportedRoleClass RefRoleClassPath="Absent/Drive"/></SystemUnitClass>
		  <SystemUnitClass Name="Servo" RefBaseClassPath="Units/Motor"/>
		</SystemUnitClassLib>
	END
}

# finds 'PATH...' ARGUMENT...: the paths are below the cell.
finds() {
	quietly amlfs find p.aml "${@:2}" >found
	same "$(sed 's|^Plant/Cell 1/||' found | paste -sd ' ')" "$1"
}

@test "each filter of find selects, and they combine" {
	write_plant
	finds 'Fast Slow' --class Motor
	finds Fast --class Units/Servo
	finds 'Fast Slow' --role Drive
	finds '@system-units/Units/Motor.class @system-units/Units/Servo.class' --class Motor --kind class
	finds 'Wire.link Loose.link' --kind link
	finds 'Fast/Speed Fast/Spare.interface' 'Plant/Cell 1/Fast' --name 'Sp*'
	finds Fast --where 'Speed>1500'
	finds Slow --where 'Speed = 0900'
	finds Slow --where 'Speed<900.5'
	finds Fast --where 'Tag!=' --where 'Speed/unit=rpm'
	finds Slow --class Motor --lacks Tag
	finds Fast/Spare.interface --unlinked
	finds Fast --role Drive --grep 'T.r,'
	run -1 amlfs find p.aml --class otor
	same "$output" ''
}

@test "find gives columns as CSV, for a spreadsheet and as JSON" {
	write_plant
	amlfs find p.aml --class Motor --columns 'Speed/unit,Note,class,^Station,Out/peer/../Speed,Twin/target/id' >table
	diff -u - table <<-'END'
		path,Speed/unit,Note,class,^Station,Out/peer/../Speed,Twin/target/id
		Plant/Cell 1/Fast,rpm,"Tür, ""a""",Units/Servo,Cell 1,900,
		Plant/Cell 1/Slow,,,Units/Motor,Cell 1,,fast
	END
	amlfs find p.aml --name Fast --columns Tag --excel >table
	printf '\357\273\277"path","Tag"\r\n"Plant/Cell 1/Fast","%s=A1+B2"\r\n' "'" | cmp - table
	same "$(amlfs find p.aml --name Fast --columns Tag,Twin --format json | tr -d ' \n')" \
		'[{"path":"Plant/Cell1/Fast","Tag":"=A1+B2","Twin":null}]'
}

@test "find --grep sees the same with and without its shortcut, and what grep -r sees" {
	write_plant
	amlfs export p.aml tree
	for word in Fast Slow next nowhere rpm 2 Cell 'Tü?r' 'unit = ' 'Wire|Station' '^900$' Spare zzz; do
		# A pattern in brackets has no word to look for first.
		same "$(amlfs find p.aml --grep "$word")" "$(amlfs find p.aml --grep "($word)")"
		same "$(amlfs find p.aml --grep "$word" | head -1 | wc -l)" \
			"$(LC_ALL=C.UTF-8 grep -rE "$word" tree | head -1 | wc -l)"
	done
	finds 'Slow/Twin Slow/In.interface Wire.link' --grep Fast
	finds 'Slow/In.interface Loose.link' --grep nowhere
	finds Fast/Note --grep next
	contains "$(amlfs find "$sample/plant.aml" --grep .)" @logic/
}

@test "in a mount, find prints paths for xargs and sees unsaved edits" {
	write_plant
	mount_project p.aml
	echo 2000 >"$mnt/Plant/Cell 1/Slow/Speed"
	same "$(amlfs find "$mnt/Plant" --name Speed -0 | xargs -0 cat)" $'10000\n2000'
	cd "$mnt/Plant/Cell 1"
	same "$(amlfs find . --grep 2000)" Slow/Speed
	same "$(amlfs find . Slow --where 'Speed>1500' --columns Speed)" $'path,Speed\nPlant/Cell 1/Slow,2000'
}

@test "find exits 2 for a filter that makes no sense" {
	write_plant
	for pair in 'kind=thing:unknown kind' 'where=Speed:needs one of' 'where=Speed>fast:expected a number' \
		'grep=(:not a regular expression' 'grep=((a{999}){999}){999}:too many' 'columns=a,,b:name is missing'; do
		run -2 amlfs find p.aml "--${pair%:*}"
		contains "$output" "${pair#*:}"
	done
}

@test "find gives every node of a TIA Portal export" {
	need_corpus
	files=("$corpus"/lawrence-vs*/app/backend/example.xml)
	same "$(grep -c 'RoleClassLib/Node"' "${files[0]}")" 13
	same "$(amlfs find "${files[0]}" --role Node | wc -l)" 13
}
