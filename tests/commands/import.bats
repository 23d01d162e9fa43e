#!/usr/bin/env bats
# amlfs import, and amlfs new --standard.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/projects

base=AutomationMLInterfaceClassLib/AutomationMLBaseInterface

classes_in() {
	grep -oE '<[A-Za-z]*(Class|Type) Name="[^"]*"' "$1" | cut -d '"' -f 2 | sort | xargs
}

# write_vendor [INTERFACE [XML]]: a drive, whose base and plug are in a second document.
write_vendor() {
	mkdir -p vendor/doc
	echo 'data sheet' >'vendor/doc/data sheet.txt'
	echo unused >vendor/doc/other.txt
	write_caex vendor/libs/common.aml <<-END
		<InterfaceClassLib Name="Plugs">
		<InterfaceClass Name="M12" RefBaseClassPath="$base"/><InterfaceClass Name="M8"/>
		</InterfaceClassLib>
		<SystemUnitClassLib Name="Common"><SystemUnitClass Name="Device">
		$(uri_interface Sheet '../doc/data%20sheet.txt')
		</SystemUnitClass></SystemUnitClassLib>
		<AttributeTypeLib Name="Units"><AttributeType Name="Rpm" AttributeDataType="xs:int"/></AttributeTypeLib>
	END
	write_caex vendor/drives.aml <<-END
		<ExternalReference Path="libs/common.aml" Alias="c"/>
		<SystemUnitClassLib Name="Drives">
		<SystemUnitClass Name="D1" ID="d1" RefBaseClassPath="c@Common/Device">
		<Attribute Name="Speed" RefAttributeType="c@Units/Rpm"><Value>1450</Value></Attribute>${2:-}
		<ExternalInterface Name="${1:-Power}" ID="plug" RefBaseClassPath="c@Plugs/M12"/>
		<SystemUnitClass Name="D1Ex"/>
		</SystemUnitClass>
		<SystemUnitClass Name="D2">$(uri_interface Other doc/other.txt)</SystemUnitClass>
		</SystemUnitClassLib>
	END
}

start() {
	write_vendor
	mkdir plant
	amlfs new plant/p.aml "$@"
}

in_plant() {
	amlfs run plant/p.aml -- "$@"
}

rules_broken() {
	amlfs check "$1" | grep -o '\[[a-z-]*\]$' | sort -u
}

@test "import brings a class with what it needs and nothing else, once" {
	start
	quietly amlfs import plant/p.aml vendor/drives.aml Drives/D1
	same "$(classes_in plant/p.aml)" 'D1 Device M12 Rpm'
	lists plant p.aml doc
	lists plant/doc 'data sheet.txt'
	same "$(in_plant cat @system-units/Common/Device.class/Sheet.file)" 'data sheet'
	contains "$(amlfs check plant/p.aml)" '0 errors'
	cp plant/p.aml once.aml
	amlfs import plant/p.aml vendor/drives.aml D1
	cmp once.aml plant/p.aml
	amlfs import plant/p.aml vendor/drives.aml Drives
	same "$(classes_in plant/p.aml)" 'D1 D1Ex D2 Device M12 Rpm'
	same "$(grep -c 'Lib Name="Drives"' plant/p.aml)" 1
}

@test "import goes from a container into a mounted container" {
	start
	amlfs pack vendor/drives.aml vendor.amlx
	amlfs pack plant/p.aml p.amlx
	mount_project p.amlx
	amlfs import "$mnt" vendor.amlx D1
	holds "$mnt/@system-units/Common/Device.class/Sheet.file" 'data sheet'
	unmount
	same "$(unzip -p p.amlx 'doc/data*')" 'data sheet'
}

@test "import overwrites no file" {
	start
	mkdir plant/doc
	echo mine >'plant/doc/data sheet.txt'
	amlfs import plant/p.aml vendor/drives.aml D1
	amlfs import plant/p.aml vendor/drives.aml D1
	holds 'plant/doc/data sheet.txt' mine
	lists plant p.aml doc imported-2
	same "$(in_plant cat @system-units/Common/Device.class/Sheet.file)" 'data sheet'
}

@test "a dry run of import prints the changes and makes none" {
	start
	cp plant/p.aml before.aml
	run -0 amlfs import plant/p.aml vendor/drives.aml D1 --dry-run
	contains "$output" @system-units/Drives
	cmp before.aml plant/p.aml
	lists plant p.aml
}

@test "import lists how classes and their files differ, and changes nothing" {
	start
	amlfs import plant/p.aml vendor/drives.aml D1
	cp plant/p.aml before.aml
	sed -i s/1450/1500/ vendor/drives.aml
	echo 'second edition' >'vendor/doc/data sheet.txt'
	run -1 amlfs import plant/p.aml vendor/drives.aml
	contains "$output" '- Drives/D1/Speed/Value: 1450'
	contains "$output" '+ Drives/D1/Speed/Value: 1500'
	contains "$output" '+ Common/Device/Sheet/refURI/Value: a file of 15 bytes'
	contains "$output" '2 classes differ'
	cmp before.aml plant/p.aml
	lists plant/doc 'data sheet.txt'
}

@test "import --update keeps an instance's ID, its link and a changed value" {
	start
	amlfs import plant/p.aml vendor/drives.aml D1
	in_plant sh -ec 'mkdir Plant; cd Plant
		for name in A B; do amlfs instantiate ../@system-units/Drives/D1.class $name; done
		echo 900 >A/Speed
		amlfs link A/Power.interface B/Power.interface'
	id=$(in_plant grep '^id' Plant/A/.meta)
	write_vendor Supply '<Attribute Name="Mass"><Value>12</Value></Attribute>'
	sed -i 's/1450/1500/' vendor/drives.aml
	echo 'second edition' >'vendor/doc/data sheet.txt'
	quietly amlfs import plant/p.aml vendor/drives.aml D1 --update
	cp plant/p.aml once.aml
	amlfs import plant/p.aml vendor/drives.aml D1
	cmp once.aml plant/p.aml
	mount_project plant/p.aml
	cd "$mnt/Plant"
	has_line A/.meta "$id"
	same "$(cat A/Speed B/Speed A/Mass | xargs)" '900 1500 12'
	absent A/Power.interface
	contains "$(cat A/*.link)" B/Supply
	holds A/Sheet.file 'second edition'
}

@test "import --update keeps the links that lead into a class, or is refused" {
	start
	amlfs import plant/p.aml vendor/drives.aml Drives
	sed -i 's|<SystemUnitClass Name="D1Ex" */>|<SystemUnitClass Name="D1Ex"><ExternalInterface Name="X" ID="x"/>\
		<InternalLink Name="L" RefPartnerSideA="x" RefPartnerSideB="plug"/></SystemUnitClass>|' plant/p.aml
	sed -i 's/1450/1500/; s/ID="plug"/ID="new-plug"/' vendor/drives.aml
	amlfs import plant/p.aml vendor/drives.aml D1 --update
	grep -q 'RefPartnerSideB="new-plug"' plant/p.aml
	cp plant/p.aml before.aml
	sed -i /new-plug/d vendor/drives.aml
	run -1 amlfs import plant/p.aml vendor/drives.aml D1 --update
	contains "$output" "the interface 'Power', which the new class lacks"
	cmp before.aml plant/p.aml
}

@test "import renews an ID that is taken, and the class still counts as equal" {
	write_vendor
	echo '<InternalElement Name="Mine" ID="plug"/>' | write_plant p.aml
	amlfs import p.aml vendor/drives.aml D1
	amlfs import p.aml vendor/drives.aml D1
	same "$(grep -c 'ID="plug"' p.aml) $(grep -c 'ID="d1"' p.aml)" '1 1'
}

@test "import converts to the project's version, and says what is lost" {
	start --caex 2.15
	run -0 amlfs import plant/p.aml vendor/drives.aml D1
	contains "$output" 'dropped for CAEX 2.15'
	same "$(classes_in plant/p.aml)" 'D1 Device M12'
	amlfs import plant/p.aml vendor/drives.aml D1
	amlfs new back.aml
	amlfs import back.aml plant/p.aml
	same "$(classes_in back.aml)" 'D1 Device M12'
	schema_valid plant/p.aml
	schema_valid back.aml
}

@test "import takes a class with the errors of its source, unless it breaks the schema" {
	start
	sed -i 's|Value>1450</Value|DefaultValue>fast</DefaultValue|; s|c@Plugs/M12|c@Plugs/M5|' vendor/drives.aml
	sed -i 's|<SystemUnitClass Name="D2">|&<Nonsense/>|' vendor/drives.aml
	amlfs import plant/p.aml vendor/drives.aml M8
	run -0 amlfs import plant/p.aml vendor/drives.aml D1
	contains "$output" "Drives/D1: as in the source: the default 'fast'"
	contains "$output" "no such class: 'Plugs/M5'"
	run -1 amlfs import plant/p.aml vendor/drives.aml D2
	contains "$output" '[schema-valid]'
}

@test "import brings the textures of a COLLADA model" {
	start
	sed -i 's|doc/other.txt|doc/model.dae|' vendor/drives.aml
	echo '<COLLADA><image><init_from>other.txt</init_from></image></COLLADA>' >vendor/doc/model.dae
	amlfs import plant/p.aml vendor/drives.aml D2
	lists plant/doc model.dae other.txt
}

@test "import names a wrong class, source or option" {
	start
	run -2 amlfs import plant/p.aml vendor/drives.aml D1 Drives/D9
	contains "$output" "vendor/drives.aml: no such class or library: 'Drives/D9'"
	run -2 amlfs import plant/p.aml vendor/doc/other.txt
	contains "$output" vendor/doc/other.txt
	run -2 amlfs import plant/p.aml
	run -2 amlfs import plant/p.aml --standard Drives
	same "$(classes_in plant/p.aml)" ''
}

@test "import --standard adds the classes that are used, with their bases" {
	write_plant p.aml <<-END
		<InternalElement Name="A" ID="a"><ExternalInterface Name="X" ID="x"
		RefBaseClassPath="CommunicationInterfaceClassLib/PhysicalEndPoint"/></InternalElement>
	END
	amlfs import p.aml --standard
	same "$(classes_in p.aml)" 'AutomationMLBaseInterface Communication PhysicalEndPoint'
	cp p.aml once.aml
	amlfs import p.aml --standard
	cmp once.aml p.aml
	amlfs import p.aml --standard "$base/Order"
	contains "$(classes_in p.aml)" Order
	schema_valid p.aml
}

@test "a part of a standard library hides no class that the project uses" {
	echo "<InternalElement Name='A' ID='a'><ExternalInterface Name='X' ID='x'
		RefBaseClassPath='$base/Order'/></InternalElement>" | write_plant p.aml
	write_caex lib.aml <<-END
		<InterfaceClassLib Name="${base%/*}"><InterfaceClass Name="${base#*/}"/></InterfaceClassLib>
	END
	amlfs import p.aml lib.aml
	same "$(classes_in p.aml)" 'AutomationMLBaseInterface Order'
}

@test "new --standard starts with the base libraries, which an import fills in" {
	write_caex lib.aml <<-END
		<InterfaceClassLib Name="${base%/*}"><InterfaceClass Name="${base#*/}">
		<Description>The real one</Description></InterfaceClass></InterfaceClassLib>
	END
	for version in 2.15 3.0; do
		amlfs new "$version.aml" --standard --caex "$version"
		contains "$(classes_in "$version.aml")" 'Resource ResourceStructure'
		same "$(amlfs check "$version.aml")" '0 errors, 0 warnings'
		amlfs import "$version.aml" lib.aml
		grep -q 'The real one' "$version.aml"
	done
	schema_valid 2.15.aml
	schema_valid 3.0.aml
}

@test "a vendor's container gives a valid plant with all its files" {
	need_corpus
	container=$(find "$corpus/" -name 'Foreign_Testfile_01*.amlx' | head -n 1)
	start
	amlfs import plant/p.aml "$container"
	in_plant sh -ec 'mkdir Plant; amlfs instantiate @system-units/*/Master.class/BNI*.class Plant/IO'
	same "$(in_plant find -L Plant -name '*.file' -type f -size +0 | wc -l)" 6
	same "$(comm -23 <(rules_broken plant/p.aml) <(rules_broken "$container"))" ''
	quietly amlfs pack plant/p.aml p.amlx
	cmp <(unzip -p p.amlx '*.pdf') <(unzip -p "$container" '*.pdf')
	schema_valid plant/p.aml
}

@test "each system unit class of five real projects comes with all that it refers to" {
	need_corpus
	resolving='-resolves\]|absent'
	for name in 'Topology_2021.aml' 'Robots.aml' 'DHBW_Testfile_01.amlx' 'mtp_example.aml' \
		'AR APC Example.aml'; do
		source=$(find "$corpus/" -name "$name" | sort | head -n 1)
		amlfs check "$source" | grep -E -- "$resolving" | grep -o '\[[a-z-]*\]$' >known || :
		amlfs find "$source" @system-units --kind class >classes
		[[ -s classes ]]
		while read -r class; do
			rm -rf plant
			mkdir plant
			amlfs new plant/p.aml
			amlfs import plant/p.aml "$source" "$class"
			same "$(amlfs check plant/p.aml | grep -E -- "$resolving" | grep -vFf known)" ''
		done <classes
	done
}
