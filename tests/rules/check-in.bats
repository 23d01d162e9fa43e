#!/usr/bin/env bats
# check --in, and dump with a path.
# shellcheck disable=SC2154

load ../helpers/common

setup() {
	common_setup
	write_caex vendor.aml <<-'END'
		<SystemUnitClassLib Name="V"><SystemUnitClass Name="C" RefBaseClassPath="V/Old"/></SystemUnitClassLib>
	END
	write_caex plant.aml <<-'END'
		<ExternalReference Path="vendor.aml" Alias="v"/>
		<InstanceHierarchy Name="H">
		<InternalElement Name="A" ID="1" RefBaseSystemUnitPath="v@V/Gone"/>
		<InternalElement Name="B" ID="2" RefBaseSystemUnitPath="v@V/Gone"/>
		<InternalElement Name="Fine" ID="3"><Attribute Name="X"><Value>1</Value></Attribute></InternalElement>
		</InstanceHierarchy>
	END
}

# places OPTION...: where check finds an unknown class.
places() {
	amlfs check plant.aml "$@" | grep -E 'V/(Gone|Old)' | awk -F': ' '{ print $3 }'
}

@test "check --in reports one document or subtree" {
	same "$(places --in @documents/vendor.aml)" @documents/vendor.aml/@system-units/V/C.class
	same "$(places --in vendor.aml)" @documents/vendor.aml/@system-units/V/C.class
	same "$(places --in plant.aml)" H/A
	same "$(places --in H/B)" H/B
	same "$(places --in H/B --in H/A --all)" "$(lines_of H/A H/B)"
	contains "$(amlfs check plant.aml --in H)" '(and in 1 more place)'
}

@test "the count and the exit status follow --in" {
	run amlfs check plant.aml --strict --in H/B
	same "$status" 1
	run amlfs check plant.aml --strict --in H/Fine/X
	same "$status $output" '0 0 errors, 0 warnings'
	run amlfs check plant.aml --in H/Typo
	same "$status $output" "2 amlfs: no such document or path in the project: 'H/Typo'"
}

@test "dump prints the lines of one path" {
	same "$(amlfs dump plant.aml H/Fine)" $'H/Fine/.meta\tid = 3\nH/Fine/X\t1'
	same "$(amlfs dump plant.aml /H/Fine/X)" $'H/Fine/X\t1'
	same "$(amlfs dump plant.aml .)" "$(amlfs dump plant.aml)"
	run amlfs dump plant.aml H/Typo
	same "$status $output" "2 amlfs: no such path in the project: 'H/Typo'"
}
