#!/usr/bin/env bats
# Making, renaming, moving, copying and removing objects.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing

setup_file() {
	build_both_plants
}

built() {
	cd Plant/Line
	saved '//InternalElement[@Name="Pump"]/Attribute[@Name="Speed"][@Unit="1/min"]/Value' 1500
	saved '//Attribute[@Name="Frame"]/Attribute[@Name="x"]/Value' 1
	saved '//InternalElement[@Name="Spare"]/@RefBaseSystemUnitPath' "$(property Pump id)"
	local end
	end=$(property Pump id):Out
	[[ $1 == 2.15 ]] || end=$(property Pump/Out.interface id)
	saved '//InternalLink[@Name="Feed"]/@RefPartnerSideA' "$end"
	[[ $(property Pump id) =~ ^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$ ]]
	has_line Pump/Out.interface 'peer = ../Tank/In.interface'
	diff <(grep -o '^ *<[/A-Za-z]*' "$document") \
		<(xmllint --format "$document" | grep -o '^ *<[/A-Za-z]*')

	printf 'two\r\n\r\n' >Note
	saved '//Attribute[@Name="Note"]/Value' $'two\r'
	put Note '<a> & "b"'
	saved '//Attribute[@Name="Note"]/Value' '<a> & "b"'
	put Note ''
	saved 'count(//Attribute[@Name="Note"]/Value)' 1
	: >Note
	holds Note
	saved 'count(//Attribute[@Name="Note"]/Value)' 0
	mkdir PN%2FIE 'Tank~2'
	saved 'count(//InternalElement[@Name="PN/IE" or @Name="Tank"])' 3
}

@test "a plant built with shell commands is valid, and spelled as its version wants" {
	in_both_versions built
}

moved() {
	local id
	id=$(property Plant/Line/Pump id)
	mv Plant Works
	cd Works/Line
	mv Pump/Out.interface Pump/X1:2.interface
	holds Pump/X1:2.interface.d/Direction Out
	mv Pump/Speed Pump/Pace
	same "$(property Pump/Pace unit)" 1/min
	saved '//AttributeNameMapping/@SystemUnitAttributeName' Pace
	mv Pump/Frame.d Tank/Place.d
	holds Tank/Place.d/x 1
	mv Pump ../Store/Booster
	same "$(property ../Store/Booster id)" "$id"
	points_to ../Store/Spare Booster
	mv Tank/In.interface .
	mv Feed.link Supply.link
	has_line Supply.link 'a = ../Store/Booster/X1:2.interface'
	has_line Supply.link 'b = In.interface'
	mv Supply.link ../Store/Spare Tank
	has_line Tank/Supply.link 'b = ../In.interface'
	points_to Tank/Spare ../../Store/Booster

	cd "$mnt"
	mv @system-units/Pumps @system-units/Machines
	mv @system-units/Machines/P40.class @system-units/Machines/Base.class/P4%2F0.class
	same "$(property Works/Store/Booster class)" '[Machines]/[Base]/[P4/0]'
	has_line @system-units/Machines/Base.class/P4%2F0.class/.meta 'base = Machines/Base'
	mkdir @roles/Tasks
	mv @roles/Jobs/Pumping.class @roles/Tasks
	mv @roles/Tasks/Pumping.class/{Flow,Rate}
	same "$(property Works/Store/Booster role)" Tasks/Pumping
	saved '//AttributeNameMapping/@RoleAttributeName' Rate
	mv @interfaces/Piping/{Flange,Weld}.class
	has_line Works/Line/In.interface 'class = Piping/Weld'
}

@test "references follow every kind of rename and move" {
	in_both_versions moved
}

moved_back() {
	local from to
	while read -r from to; do
		mv "$from" "$to"
		run -1 unchanged
		mv "$to" "$from"
		unchanged
	done <<-END
		Plant Works
		Plant/Line/Pump/Out.interface Plant/Line/Pump/Outlet.interface
		Plant/Line/Pump/Speed Plant/Line/Pump/Pace
		Plant/Line/Tank Plant/Store/Tank
		@system-units/Pumps @system-units/Machines
	END
}

@test "moving back restores the bytes" {
	in_both_versions moved_back
}

removed() {
	cp -r Plant/Line Plant/Copy
	has_line Plant/Copy/Pump/Out.interface 'peer = ../Tank/In.interface'
	[[ $(property Plant/Copy/Pump id) != "$(property Plant/Line/Pump id)" ]]
	diff -r -I '^id = ' Plant/Line Plant/Copy
	rm Plant/Copy/Tank/In.interface
	lists Plant/Copy/Tank .meta
	absent Plant/Copy/Feed.link
	quietly rm -r Plant/Line/Pump
	lists Plant/Line .meta Tank
	lists Plant/Store .meta
	grep -q ' removed .*Spare' .amlfs/log
	contains "$(rmdir Plant/Line 2>&1)" 'not empty'
	mkdir Plant/Brief
	rmdir Plant/Brief
	quietly rm -r Plant @system-units/Pumps @roles/Jobs @interfaces/Piping
	saved 'count(//*[@Name])' 0
}

@test "a copy is joined to itself, and a removal takes links and mirrors along" {
	in_both_versions removed
}

members() {
	cd Plant/Line
	mkdir Pump/Pumping.role.d
	put Pump/Pumping.role.d/Flow 7
	touch Pump/Pumping.role.d/Port.interface
	saved '//RoleRequirements/Attribute[@Name="Flow"]/Value' 7
	mv Pump/Pumping.role.d/Port.interface Tank
	saved 'count(//RoleRequirements/ExternalInterface)' 0
	rm -r Pump/Pumping.role.d
	has_line Pump/.meta 'role = Jobs/Pumping'
	[[ $1 == 3.0 ]] || return 0

	touch Pump/Out.interface.d/Pin.interface
	put Wire.link 'a = /Plant/Line/Pump/Out.interface.d/Pin.interface' 'b = Tank/Port.interface'
	has_line Wire.link 'a = Pump/Out.interface.d/Pin.interface'
	ln -s ../Pump/Speed ../Pump/Out.interface Tank
	mv Pump/Speed Pump/Pace
	points_to Tank/Speed ../Pump/Pace
	points_to Tank/Out.interface ../Pump/Out.interface
	mkdir -p "$mnt/@attribute-types/Kinds/Rate.class"
	add "$mnt/@attribute-types/Kinds/Rate.class/.meta" 'type = xs:int' 'max = 9'
	put Tank/Drain 3
	setfattr -n user.attribute-type -v Kinds/Rate Tank/Drain
	refused EINVAL value-constraint put Tank/Drain 10
	mv "$mnt"/@attribute-types/Kinds/{Rate,Flow}.class
	has_line Tank/.meta 'Drain/attribute-type = Kinds/Flow'
	mkdir "$mnt/@attribute-types/Kinds/Flow.class/Slow.class"
	setfattr -n user.attribute-type -v Kinds/Flow/Slow Tank/Drain
	refused EBUSY class-in-use rm -r "$mnt/@attribute-types/Kinds/Flow.class/Slow.class"
	mv "$mnt"/@attribute-types/{Kinds,A%2FB}
	mv "$mnt"/@attribute-types/A%2FB/Flow.class/{Slow,Low}.class
	has_line Tank/.meta 'Drain/attribute-type = [A/B]/[Flow]/[Low]'
}

@test "roles have members, and CAEX 3.0 has nested interfaces, attribute types and more mirrors" {
	in_both_versions members
}
