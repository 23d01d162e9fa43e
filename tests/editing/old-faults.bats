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
		<ExternalInterface Name="Pin"/><ExternalInterface Name="Pin"/>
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

@test "a move does not hand a link or a value to another holder of its target's ID" {
	local user
	for user in '<InternalLink Name="Wire" RefPartnerSideA="p" RefPartnerSideB="q"/>' \
		'<Attribute Name="Pin" AttributeDataType="xs:IDREF"><Value>p</Value></Attribute>'; do
		mount_site 3.0 <<-EOF
			<InternalElement Name="Hall" ID="hall">
			<InternalElement Name="A" ID="a"><ExternalInterface Name="Q" ID="q"/>
			<InternalElement Name="X" ID="x"><ExternalInterface Name="P" ID="p"/></InternalElement>
			<InternalElement Name="User" ID="user">$user</InternalElement></InternalElement>
			<InternalElement Name="B" ID="b"><ExternalInterface Name="P" ID="p"/></InternalElement>
			</InternalElement><InternalElement Name="C" ID="c"/>
		EOF
		run ! mv Site/Hall/A/X Site/C/
		last_error_is reference-follows
		run ! mv Site/Hall/A/User Site/Hall/B/
		run ! mv Site/Hall/B Site/Hall/A/User/
		quietly mv Site/Hall/B Site/C/
		grep -rq '= ../X/P.interface' Site/Hall/A/User
		cd "$work" && unmount
	done
}

@test "an interface that moves into a class which has its ID gets a fresh one" {
	mount_site 3.0 '<SystemUnitClassLib Name="Kit">
		<SystemUnitClass Name="Fan"><ExternalInterface Name="P" ID="p"/></SystemUnitClass>
		<SystemUnitClass Name="Bare"/>
		<SystemUnitClass Name="Pump"><ExternalInterface Name="P" ID="p"/><ExternalInterface Name="Q" ID="q"/>
		<InternalLink Name="Wire" RefPartnerSideA="p" RefPartnerSideB="q"/></SystemUnitClass>
		</SystemUnitClassLib>' </dev/null
	cd @system-units/Kit
	quietly mv Fan.class/P.interface Bare.class/
	has_line Bare.class/P.interface 'id = p'
	quietly mv Bare.class/P.interface Pump.class/R.interface
	has_line Pump.class/Wire.link 'a = P.interface'
	unmount
	same "$(count ' ID="p"') $(count '"R" ID="')" '1 1'
}

@test "in CAEX 2.15, links that tell two namesakes apart by their IDs are copied" {
	mount_site 2.15 <<-'EOF'
		<InternalElement Name="Rack" ID="rack">
		<ExternalInterface Name="Pin" ID="p1"/><ExternalInterface Name="Pin" ID="p2"/>
		<InternalLink Name="Wire" RefPartnerSideA="p1" RefPartnerSideB="p2"/>
		</InternalElement>
	EOF
	quietly cp Site/Rack/Wire.link Site/Rack/Spare.link
	quietly cp -r Site/Rack Site/Second
	holds Site/Second/Wire.link 'a = Pin.interface' 'b = Pin~2.interface'
	unmount
	same "$(count 'SideA="p1"') $(count 'SideB="p2"') $(count :Pin)" '2 2 0'
}

@test "a class that leaves its parent names its base in full, until it is back" {
	mount_site 3.0 '<RoleClassLib Name="Jobs"><RoleClass Name="Mix"><RoleClass Name="Stir" RefBaseClassPath="Mix"/></RoleClass><RoleClass Name="Heat"/></RoleClassLib>' </dev/null
	cd @roles/Jobs
	mv Mix.class/Stir.class .
	has_line Stir.class/.meta 'base = Jobs/Mix'
	mv Stir.class Heat.class/
	mv Heat.class/Stir.class .
	has_line Stir.class/.meta 'base = Jobs/Mix'
	mv Stir.class Mix.class/
	has_line Mix.class/Stir.class/.meta 'base = Mix'
}

@test "a class path with a dot stays as git writes it in CAEX 2.15" {
	mount_site 2.15 '<RoleClassLib Name="Jobs"><RoleClass Name="Mix.1"/></RoleClassLib>
		<SystemUnitClassLib Name="Kit"><SystemUnitClass Name="Fan.1"/></SystemUnitClassLib>' <<-'EOF'
		<InternalElement Name="Fan" ID="fan" RefBaseSystemUnitPath="Kit/Fan.1">
		<RoleRequirements RefBaseRoleClassPath="Jobs/Mix.1"/></InternalElement>
	EOF
	git init -q
	git add -A
	git -c user.name=Test -c user.email=test@example.org commit -qm first
	rm -r Site/Fan
	quietly git checkout -q .
	same "$(git status --porcelain)" ''
	has_line Site/Fan/.meta 'class = Kit/Fan.1'
	has_line Site/Fan/.meta 'role = Jobs/Mix.1'
}

@test "the short path to a sibling stays short through a rename, and returns with its class" {
	mount_site 3.0 '<RoleClassLib Name="Jobs"><RoleClass Name="Mix"/><RoleClass Name="Stir" RefBaseClassPath="Mix"/><RoleClass Name="Heat"/></RoleClassLib>' </dev/null
	cd @roles/Jobs
	mv Mix.class Blend.class
	has_line Stir.class/.meta 'base = Blend'
	mv Blend.class Mix.class
	mv Stir.class Heat.class/
	has_line Heat.class/Stir.class/.meta 'base = Jobs/Mix'
	mv Heat.class/Stir.class .
	has_line Stir.class/.meta 'base = Mix'
}
