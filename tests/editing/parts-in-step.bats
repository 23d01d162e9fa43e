#!/usr/bin/env bats
# @files follows each edit in place. It must then show what a fresh mount shows.
# shellcheck disable=SC2154,SC2030,SC2031

load ../helpers/common
load ../helpers/projects

# Names in the order in which they are listed, and content.
files_now() {
	(cd "$mnt/@files" && find . && find . -type f -exec cksum {} +)
}

@test "parts that come, go and are replaced are listed as after a fresh mount" {
	document=$work/plant.amlx
	amlfs pack "$sample/plant.aml" "$document"
	mount_project "$document"
	mkdir -p "$mnt/@files/new/deep"
	for name in m z a deep/b k; do
		echo "$name" >"$mnt/@files/new/$name"
	done
	echo again >"$mnt/@files/new/m"
	rm "$mnt/@files/new/k"
	absent "$mnt/@files/new/k"
	run ! mkdir "$mnt/@files/NEW"
	run ! touch "$mnt/@files/new/Z"
	echo free >"$mnt/@files/new/K"
	holds "$mnt/@files/new/m" again
	[ "$(find "$mnt/@files/new" -mindepth 1 -printf '%P ')" = 'K a deep deep/b m z ' ]
	before=$(files_now)
	remount
	[ "$(files_now)" = "$before" ]
}

@test "a file is shown for as long as any refURI names it" {
	local class=AutomationMLInterfaceClassLib/AutomationMLBaseInterface/ExternalDataConnector
	mkdir doc
	for name in a b c; do
		echo "$name" >"doc/$name"
	done
	document=$PWD/sheets.aml
	{
		echo '<CAEXFile SchemaVersion="2.15" FileName="sheets.aml"><InstanceHierarchy Name="H">'
		for name in b c; do
			echo "<InternalElement Name='$name' ID='$name'>"
			echo "<ExternalInterface Name='F' ID='f$name' RefBaseClassPath='$class'>"
			echo "<Attribute Name='refURI'><Value>doc/$name</Value></Attribute>"
			echo '</ExternalInterface></InternalElement>'
		done
		echo '</InstanceHierarchy></CAEXFile>'
	} >"$document"
	mount_project "$document"
	shown() { find "$mnt/@files/doc" -type f -printf '%P'; }
	[ "$(shown)" = bc ]
	cp -r "$mnt/H/b" "$mnt/H/twin"
	rm -r "$mnt/H/b"
	[ "$(shown)" = bc ]
	echo doc/a >"$(find "$mnt/H/twin" -name refURI)"
	[ "$(shown)" = ac ]
	rm -r "$mnt/H/c"
	[ "$(shown)" = a ]
}
