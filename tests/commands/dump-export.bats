#!/usr/bin/env bats
# The tree without a mount.
# shellcheck disable=SC2016,SC2154

load ../helpers/common
load ../helpers/projects

@test "dump gives each line of each entry after its path, sorted bytewise" {
	write_plant plant.aml 2.15 <<-'END'
		<InternalElement Name="b" RefBaseSystemUnitPath="a1"/>
		<InternalElement Name="a" ID="a1">
		<Attribute Name="two"><Value>z&#10;y</Value></Attribute><Attribute Name="None"/>
		</InternalElement>
		<InternalElement Name="a b"/>
	END
	amlfs dump plant.aml | tr '\t' '|' >tree
	holds tree '.meta|caex = 2.15' '.meta|file-name = test.aml' '@attribute-types/|' \
		'@interfaces/|' '@roles/|' '@system-units/|' 'Plant/.meta|' 'Plant/a b/.meta|' \
		'Plant/a/.meta|id = a1' 'Plant/a/None|' 'Plant/a/two|z' 'Plant/a/two|y' 'Plant/b|-> a'
}

@test "dump gives a binary file as a size and a hash" {
	write_plant plant.aml <<<"<InternalElement Name=\"E\">$(uri_interface P p.bin)</InternalElement>"
	printf '\033[2J1' >p.bin
	first=$(amlfs dump plant.aml | grep ^@files)
	contains "$first" $'@files/p.bin\t(5 bytes, hash '
	printf '\033[2J2' >p.bin
	[[ $(amlfs dump plant.aml | grep ^@files) != "$first" ]]
}

@test "dump --standalone reads only the file given, which may be a pipe" {
	cp "$sample/plant.aml" alone.aml
	amlfs dump alone.aml >expected
	has_line expected $'Plant/Line1/Pump/Speed\t1500'
	amlfs dump --standalone "$sample/plant.aml" | diff expected -
	amlfs dump --standalone <(cat alone.aml) | diff expected -
}

@test "dump reports that it cannot write" {
	run -2 bash -c 'amlfs dump "$1" >/dev/full' _ "$sample/plant.aml"
	contains "$output" 'No space left'
}

@test "export equals the mount" {
	mount_sample
	quietly amlfs export "$document" tree
	diff -r --no-dereference tree "$mnt"
	holds tree/Plant/Line1/Spare/Speed 1500
}

@test "export takes an empty folder, and leaves any other alone" {
	mkdir empty full
	echo mine >full/note
	amlfs export "$fixtures/cell-2.15.aml" empty
	holds empty/Works/Cell/Robot/Payload 12
	run -2 amlfs export "$fixtures/cell-2.15.aml" full
	contains "$output" 'not empty'
	lists full note
}

@test "an export that fails leaves nothing behind" {
	run -2 bash -c 'trap "" XFSZ; ulimit -f 4; amlfs export "$1" tree' _ "$sample/plant.aml"
	contains "$output" "cannot export 'tree/@files/batch.xml'"
	absent tree
}

@test "slow work shows on a terminal, and is wiped when it ends" {
	mkfifo slow.aml
	TERM=xterm script -qfec 'amlfs dump --standalone slow.aml >dump' screen </dev/null >shown 3>&- &
	eventually grep -qs 'amlfs: reading slow.aml ([0-9]* s)' screen || true
	timeout "$patience" cp "$sample/plant.aml" slow.aml
	wait "$!"
	[[ $(<shown) == *'amlfs: reading slow.aml ('*$'\r\e[K' ]]
	amlfs dump --standalone "$sample/plant.aml" | cmp - dump
}
