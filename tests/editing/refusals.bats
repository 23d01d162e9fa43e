#!/usr/bin/env bats
# Edits that would add a fault: each has its errno and rule, and changes nothing.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing

setup_file() {
	build_both_plants
}

values() {
	cd Plant/Line
	refused EINVAL value-type put Pump/Speed fast
	refused EINVAL value-constraint put Pump/Speed 3000.5
	refused EINVAL value-constraint put Pump/Speed -1
	refused EINVAL value-constraint put Pump/Power 101
	refused EINVAL value-type add Pump/.meta 'Speed/type = xs:boolean'
	refused EINVAL value-type add Pump/.meta 'Speed/default = slow'
	refused EINVAL value-constraint setfattr -n user.max -v 10 Pump/Speed
	refused EINVAL value-type setfattr -n user.max -v high Pump/Speed
	refused EINVAL xml-text put Pump/Frame.d/x $'\xff'
	refused EINVAL xml-text put Pump/Frame.d/x $'\x01'
	refused EINVAL xml-text add Pump/.meta $'description = \xef\xbf\xbe'
	refused EINVAL xml-text mkdir $'\xff'
	refused EINVAL record-syntax add Pump/.meta 'no equals sign'
	refused EINVAL record-syntax setfattr -n user.unti -v bar Pump/Speed
	refused EINVAL record-syntax add Pump/.meta 'descripton = x'
	contains "$(amlfs why)" "did you mean 'description'"
	refused EINVAL id-stable add Pump/.meta 'id = other'
	unchanged

	touch Tank/Level
	add Tank/.meta 'Level/min = 1' 'Level/max = 2'
	refused EINVAL value-constraint setfattr -n user.min -v 3 Tank/Level
	put Tank/.meta 'Level/min = 3' 'Level/max = 4'
	has_line Tank/.meta 'Level/min = 3'
}

@test "bad values and records" {
	in_both_versions values
}

references() {
	cd Plant/Line
	refused EINVAL link-resolves add Feed.link 'b = Tank/None.interface'
	refused EINVAL link-resolves add Feed.link 'b = Pump/Speed'
	refused EINVAL link-resolves put New.link 'a = Pump/Out.interface' 'b = Tank'
	absent New.link
	refused EINVAL link-direction put Tank/In.interface.d/Direction Out
	refused EINVAL class-resolves add Tank/.meta 'class = Pumps/P99'
	refused EINVAL class-resolves add Tank/.meta 'role = Jobs/Flying'
	refused EINVAL class-resolves put Tank/New.interface 'class = Piping/Hose'
	refused EINVAL alias-resolves add Tank/.meta 'class = far@Pumps/P40'
	refused EINVAL class-resolves add "$mnt/@system-units/Pumps/Base.class/.meta" 'base = Pumps/P40'
	refused EINVAL mirror-resolves ln -s .. Tank/Loop
	refused EINVAL mapping-resolves add Pump/.meta 'mapping = attribute=Speed to=Nothing'
	refused EINVAL mapping-resolves setfattr -n user.role -v Jobs/Storing Pump
	[[ $1 == 3.0 ]] || refused EINVAL mapping-resolves setfattr -x user.role Pump
	refused EBUSY reference-follows mv Pump/Speed Tank
	refused EPERM symlink-inside ln -s ../../.. Outside
	refused EBUSY class-in-use rm -r "$mnt/@system-units/Pumps/P40.class"
	refused EBUSY class-in-use rm -r "$mnt/@roles/Jobs"
	unchanged

	put Pump/Out.interface.d/Category water
	refused EINVAL link-category put Tank/In.interface.d/Category steam
	mkdir Pump/Out.interface.d/Cardinality.d
	put Pump/Out.interface.d/Cardinality.d/MaxOccur 1
	touch Tank/Drain.interface
	refused EINVAL link-count put New.link 'a = Pump/Out.interface' 'b = Tank/Drain.interface'
	add Tank/.meta 'class = AbsentLibrary/Tank'
	add "$mnt/.meta" 'alias = name=far path=one.aml'
	refused EINVAL alias-resolves add "$mnt/.meta" 'alias = name=far path=two.aml'
	put Pump/.meta 'role = Jobs/Storing'
	saved 'count(//MappingObject)' 0
}

@test "broken references" {
	in_both_versions references
}

structure() {
	refused EPERM schema-valid put Plant/Colour red
	refused EPERM schema-valid put Colour red
	refused EPERM schema-valid touch Plant/In.interface
	refused EPERM schema-valid mkdir Plant/Line/P50.class
	refused EPERM schema-valid mkdir @roles/Jobs/Element
	refused EPERM schema-valid mv Plant/Line/Pump/Frame.d Plant
	refused EPERM schema-valid mv @roles/Jobs/Storing.class @interfaces/Piping
	refused EPERM schema-valid mv Plant/Store .
	refused EPERM name-kind mv Plant/Line/Feed.{link,interface}
	refused EPERM name-reserved mkdir Plant/.hidden
	refused EEXIST name-taken mkdir Plant/Line/Pump/Frame
	refused EEXIST class-name-unique mkdir @roles/Jobs/Storing~2.class
	refused EEXIST lib-name-unique mkdir @roles/Jobs~2
	if [[ $1 == 2.15 ]]; then
		refused EPERM schema-valid mkdir @attribute-types/Kinds
		cd Plant/Line
		refused EPERM schema-valid touch Pump/Out.interface.d/Pin.interface
		refused EPERM schema-valid add Pump/.meta 'role = Jobs/Storing'
		contains "$(amlfs why)" 2.15
		refused EPERM schema-valid add Pump/.meta 'Speed/attribute-type = Kinds/Rate'
		refused EPERM schema-valid add Pump/.meta 'source = origin=planner'
		refused EPERM schema-valid ln -s ../Pump/Speed Tank/Speed
	fi
	unchanged
}

@test "what cannot stand there, or in that CAEX version" {
	in_both_versions structure
}

@test "what the schema forbids in a header" {
	enter_plant 3.0
	for line in 'change-mode = maybe' 'revision = date=today author=me' 'revision = old=1' \
		'xml = <Unclosed>' 'xml = <Unknown/>' 'caex = 2.15' 'writer = name=only'; do
		run ! add .meta "$line"
		unchanged
	done
}
