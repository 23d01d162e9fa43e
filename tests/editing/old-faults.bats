#!/usr/bin/env bats
# What came with a fault can be renamed, moved and copied, and a copy keeps the order of members.
# shellcheck disable=SC2154

load ../helpers/common

# mount_site VERSION [LIBRARIES]: mounts a hierarchy Site that holds stdin, and enters the mount.
mount_site() {
	document=$work/site.aml
	{
		echo '<InstanceHierarchy Name="Site">'
		cat
		echo "</InstanceHierarchy>${2:-}"
	} | write_caex "$document" "$1"
	mount_project "$document"
	cd "$mnt" || return
}

# count TEXT: how often the saved document has it.
count() {
	grep -oF -e "$1" "$document" | wc -l
}

# names_below NAME: of the children of the last object of that name, in their saved order.
names_below() {
	xmllint --xpath "(//*[@Name='$1'])[last()]/*/@Name" "$document" | cut -d '"' -f 2 | xargs
}

mount_bad_value() {
	mount_site 3.0 '<SystemUnitClassLib Name="Kit"><SystemUnitClass Name="Fan"/></SystemUnitClassLib>' <<-'EOF'
		<InternalElement Name="Fan" ID="fan" RefBaseSystemUnitPath="Kit/Fan">
		<Attribute Name="Speed" AttributeDataType="xs:int"><Value>fast</Value></Attribute>
		</InternalElement>
		<InternalElement Name="Shed" ID="shed"/>
	EOF
}

mount_ambiguous_link() {
	mount_site 2.15 <<-'EOF'
		<InternalElement Name="Rack" ID="rack">
		<ExternalInterface Name="Pin" ID="p1"/><ExternalInterface Name="Pin" ID="p2"/>
		<ExternalInterface Name="Lamp" ID="p3"/>
		<InternalLink Name="Wire" RefPartnerSideA="rack:Pin" RefPartnerSideB="rack:Lamp"/>
		</InternalElement>
	EOF
}

@test "a bad value does not keep its class, its library or itself from being renamed or moved" {
	mount_bad_value
	quietly mv @system-units/Kit/Fan.class @system-units/Kit/Blower.class
	quietly mv @system-units/Kit @system-units/Set
	quietly mv Site/Fan/Speed Site/Shed/Pace
	holds Site/Shed/Pace fast
	run ! bash -c 'echo slow >Site/Shed/Pace'
	last_error_is value-type
	unmount
	same "$(count '"Set/Blower"')" 1
}

@test "the copy of a faulty object can be copied when the original is gone" {
	mount_bad_value
	quietly cp -r Site/Fan Site/Second
	quietly rm -r Site/Fan
	quietly cp -r Site/Second Site/Third
	unmount
	same "$(count '>fast<') $(count xs:int)" '2 2'
}

@test "an ambiguous link is copied, alone or with its element" {
	mount_ambiguous_link
	quietly cp Site/Rack/Wire.link Site/Rack/Spare.link
	quietly cp -r Site/Rack Site/Second
	has_line Site/Second/Wire.link 'a = Pin.interface'
	unmount
	same "$(count '<InternalLink') $(count '"rack:Pin"')" '4 2'
}

@test "an ambiguous link does not excuse another that is no copy of it" {
	mount_ambiguous_link
	run ! bash -c 'printf "a = Lamp.interface\nb = Pin.interface\n" >Site/Rack/Other.link'
	last_error_is link-resolves
}

@test "an interface with too many links is renamed and copied, but gets no further link" {
	mount_site 3.0 <<-'EOF'
		<InternalElement Name="Rack" ID="rack">
		<ExternalInterface Name="Pin" ID="p1"><Attribute Name="Cardinality">
		<Attribute Name="MaxOccur"><Value>1</Value></Attribute></Attribute></ExternalInterface>
		<ExternalInterface Name="Lamp" ID="p2"/><ExternalInterface Name="Horn" ID="p3"/>
		<InternalLink Name="One" RefPartnerSideA="p1" RefPartnerSideB="p2"/>
		<InternalLink Name="Two" RefPartnerSideA="p1" RefPartnerSideB="p3"/>
		</InternalElement>
	EOF
	quietly mv Site/Rack/Pin.interface Site/Rack/Plug.interface
	quietly cp -r Site/Rack Site/Second
	run ! bash -c 'printf "a = Plug.interface\nb = Horn.interface\n" >Site/Rack/Three.link'
	last_error_is link-count
	unmount
	same "$(count '<InternalLink') $(count '"Plug"')" '4 2'
}

@test "a library with two classes of one name is copied, but gets no third" {
	mount_site 3.0 '<RoleClassLib Name="Jobs"><RoleClass Name="Mix"/><RoleClass Name="Mix"/></RoleClassLib>' </dev/null
	quietly cp -r @roles/Jobs @roles/Tasks
	run ! mkdir @roles/Jobs/Mix~3.class
	last_error_is class-name-unique
	unmount
	same "$(names_below Tasks)" 'Mix Mix'
}

@test "a library that the document's CAEX version does not know is copied" {
	mount_site 2.15 '<AttributeTypeLib Name="Sizes"><AttributeType Name="Width"/></AttributeTypeLib>' </dev/null
	quietly cp -r @attribute-types/Sizes @attribute-types/Measures
	unmount
	same "$(names_below Measures)" Width
}

@test "a copy keeps the order of mirrors and links that had to wait for their targets" {
	mount_site 3.0 <<-'EOF'
		<InternalElement Name="Cell" ID="cell">
		<InternalElement Name="Group" ID="group">
		<ExternalInterface Name="P" ID="p"/><ExternalInterface Name="Q" ID="q"/>
		<InternalElement Name="Twin" ID="twin" RefBaseSystemUnitPath="late"/>
		<InternalElement Name="Own" ID="own"/>
		<InternalElement Name="Again" ID="again" RefBaseSystemUnitPath="own"/>
		<InternalLink Name="Far" RefPartnerSideA="p" RefPartnerSideB="r"/>
		<InternalLink Name="Near" RefPartnerSideA="p" RefPartnerSideB="q"/>
		</InternalElement>
		<InternalElement Name="Late" ID="late"><ExternalInterface Name="R" ID="r"/></InternalElement>
		</InternalElement>
	EOF
	quietly cp -r Site/Cell Site/Second
	unmount
	same "$(count '"Group"')" 2
	same "$(names_below Group)" 'P Q Twin Own Again Far Near'
}
