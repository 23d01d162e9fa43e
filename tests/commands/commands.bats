#!/usr/bin/env bats
# The commands that make projects and act on a mount.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing

setup_file() {
	build_both_plants
}

@test "every command has help, and bad usage exits with 2" {
	for command in $(amlfs --help | sed -n 's/^  \([a-z-]\+\) .*/\1/p'); do
		help=$(amlfs "$command" --help)
		usage=${help%%$'\n'*}
		contains "$usage" 'usage: amlfs'
		while read -r option _; do
			[[ $option != -* || $option == -h, || $usage == *'[OPTION...]' ]] ||
				contains "$usage" "${option%,}"
		done <<<"${help#*Options:}"
		run -2 amlfs "$command" --no-such-option
	done
	run -2 amlfs
	run -2 amlfs stauts
	contains "$output" "did you mean 'status'"
	for command in status why sync undo unmount new run instantiate; do
		run -2 amlfs "$command"
	done
	run -2 amlfs instantiate Pumps/P40 P1
	contains "$output" "no such class directory: 'Pumps/P40'"
	lists .
}

@test "new writes a valid header, and never overwrites" {
	amlfs new 'a&b.aml'
	amlfs new old.aml --caex 2.15
	document='a&b.aml' saved 'concat(/*/@SchemaVersion, /*/@FileName, //@OriginName)' '3.0a&b.amlamlfs'
	document=old.aml saved 'concat(/*/@SchemaVersion, //WriterName)' 2.15amlfs
	run -2 amlfs new old.aml
	run -2 amlfs new other.aml --caex 4
	run -2 amlfs new none/other.aml
	run -2 amlfs new other.amlx
	lists . 'a&b.aml' old.aml
	schema_valid 'a&b.aml'
	schema_valid old.aml
}

instantiated() {
	local class=@system-units/Pumps/P40.class new=Plant/Store/P1
	quietly amlfs instantiate $class $new
	lists $new .meta Colour Power Motor Supply.interface Cable.link
	holds $new/Colour red
	has_line $new/.meta 'class = Pumps/P40'
	has_line $new/.meta 'Power/max = 100'
	has_line $new/Supply.interface 'peer = Motor/Terminal.interface'
	[[ $(property $new/Motor id) != "$(property $class/Motor id)" ]]
	run -1 amlfs instantiate $class $new
	run -1 amlfs instantiate @roles/Jobs/Pumping.class Plant/P2
	run -1 amlfs instantiate $class P2
	contains "$(amlfs instantiate $class $class/Motor/Inner 2>&1)" 'instance of itself'
	run -2 amlfs instantiate $class "$work/P2"
	amlfs undo
	unchanged
	amlfs instantiate $class/ Plant/P2/
}

@test "instantiate copies a class with what it inherits" {
	in_both_versions instantiated
}

undone() {
	sh -c 'echo 1 >Plant/Line/Pump/Speed; echo 2 >Plant/Line/Level'
	cp "$document" "$work/first.aml"
	mv @roles/Jobs @roles/Tasks
	rm -r Plant/Line
	amlfs undo
	points_to Plant/Store/Spare ../Line/Pump
	has_line Plant/Line/Pump/.meta 'role = Tasks/Pumping'
	amlfs undo
	cmp "$work/first.aml" "$document"
	amlfs undo
	unchanged
	run -1 amlfs undo
}

@test "undo takes back one process at a time" {
	in_both_versions undone
}

@test "status, why, sync and unmount tell what is saved" {
	enter_plant 3.0 -o save=idle
	same "$(amlfs why)" 'nothing has been refused'
	run ! put Plant/Line/Pump/Speed fast
	[[ $(amlfs why) == *Plant/Line/Pump/Speed*fast*'[value-type]' ]]
	put Plant/Line/Pump/Speed 7
	quietly amlfs sync
	saved '//Attribute[@Name="Speed"]/Value' 7
	run -1 amlfs unmount
	is_mounted
	ln -s Nowhere Plant/Line/Lost
	cd "$work"
	run -0 amlfs status mnt
	contains "$output" 'refusals = 1'
	[[ $output == *'draft = '*Plant/Line/Lost* ]]
	run -1 unmount
	contains "$output" Plant/Line/Lost
	run ! is_mounted

	enter_plant 3.0 -o ro
	run -1 mkdir Plant/New
	contains "$output" 'Read-only file system'
	run -1 amlfs undo
	unmount
	unchanged
}

@test "only --stamp records the writer, once, and only with an edit" {
	for version in 2.15 3.0; do
		document=$work/$version.aml
		write_caex "$document" $version </dev/null
		amlfs run "$document" -- mkdir One
		amlfs run "$document" --stamp -- true
		run -1 grep amlfs "$document"
		amlfs run "$document" --stamp -- mkdir Two
		mount_project "$document" --stamp
		mkdir mnt/Three
		unmount
		same "$(amlfs dump "$document" | grep -c 'writer = name=amlfs ')" 1
	done
	schema_valid 2.15.aml
	schema_valid 3.0.aml
}
