#!/usr/bin/env bats
# Parents with so many children that they are looked up, not scanned, and edits to their classes.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/editing

# The class Drive has the integers P1 to P100. Its instance D has P100, Text and Spare.
enter_large_class() {
	document=$work/large.aml
	write_caex "$document" <<EOF
<InstanceHierarchy Name="Plant">
<InternalElement Name="D" ID="d" RefBaseSystemUnitPath="Lib/Drive">
<Attribute Name="P100"><Value>1</Value></Attribute>
<Attribute Name="Text"><Value>words</Value></Attribute>
<Attribute Name="Spare"><Value>1</Value></Attribute>
</InternalElement>
</InstanceHierarchy>
<SystemUnitClassLib Name="Lib"><SystemUnitClass Name="Drive">
$(printf '<Attribute Name="P%s" AttributeDataType="xs:int"/>\n' {1..100})
</SystemUnitClass></SystemUnitClassLib>
EOF
	mount_project "$document"
	cd "$mnt"
	class=@system-units/Lib/Drive.class
}

@test "an instance follows the renaming and removal of a member of a large class" {
	enter_large_class
	refused EINVAL value-type put Plant/D/P100 fast
	mv "$class/P100" "$class/Spare"
	put Plant/D/P100 fast
	refused EINVAL value-type put Plant/D/Spare fast
	rm "$class/Spare"
	put Plant/D/Spare fast
	holds Plant/D/Spare fast
}

@test "a new attribute of a class is judged by its namesakes in the instances" {
	enter_large_class
	refused EINVAL value-type put Plant/D/P100 fast
	touch "$class/Text"
	refused EINVAL value-type setfattr -n user.type -v xs:int "$class/Text"
	rm "$class/Text"
	run mv "$class/P1" "$class/Text"
	same "$status" 1
	contains "$(amlfs why)" "'words' is not an xs:int"
}

@test "one alias among many that is declared for two documents is found" {
	{
		for i in {1..100}; do echo "<ExternalReference Path='l$i.aml' Alias='a$i'/>"; done
		echo "<ExternalReference Path='other.aml' Alias='a70'/>"
	} | write_caex "$work/aliases.aml"
	run amlfs check "$work/aliases.aml"
	same "$(grep -c 'declared for two documents' <<<"$output")" 1
	contains "$output" "alias 'a70' is declared for two documents"
}
