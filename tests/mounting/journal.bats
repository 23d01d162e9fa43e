#!/usr/bin/env bats
# Edits outlive a killed daemon. ROUNDS=100 kills more often; see also scripts/kill-rounds.
# shellcheck disable=SC2154,SC2164,SC2016,SC2030,SC2031

load ../helpers/common
load ../helpers/editing
load ../helpers/gate
load ../helpers/projects
load ../helpers/variants

speed=Plant/Line/Pump/Speed
stored=$fixtures/journal-1

setup_file() {
	build_variants
	build_gate
}

setup() {
	common_setup
}

copy_stored() {
	rm -rf project
	copy_project "$stored/crashed"
	journal=$document.journal
}

# overwrite OFFSET BYTES: in the journal, as for printf.
overwrite() {
	# shellcheck disable=SC2059
	printf "$2" | dd of="$journal" bs=1 seek="$1" conv=notrunc status=none
}

# frame_before TEXT: the offset of the size of the record that holds it.
frame_before() {
	python3 - "$journal" "$1" <<-'END'
		import sys
		data = open(sys.argv[1], "rb").read()
		at = following = data.index(b"\n") + 1
		while following <= data.index(sys.argv[2].encode()):
		    at, following = following, following + 16 + int.from_bytes(data[following:][:8], "little")
		print(at)
	END
}

replay_after_crash() {
	local before
	before=$(ls -A project)
	mount_gated -o save=idle
	cd "$mnt"
	put $speed 1600
	mv Plant/Line/Tank Plant/Store/Vessel
	mv @system-units/Pumps/P4{0,1}.class
	rm -r Plant/Line/Pump/Frame.d
	mkdir Plant/Undone
	amlfs undo
	sed -i 's/90.0/85.0/' @logic/pump.xml/LevelSwitch/variables/High
	cd "$work"
	rm -rf shown
	cp -R mnt shown
	crash
	unchanged
	run -0 mount_project "$document"
	contains "$output" "unsaved edits from the journal '$document.journal'"
	diff -r --no-dereference -x pump.xml shown mnt
	has_line mnt/@logic/pump.xml/LevelSwitch/variables/High 'initial = 85.0'
	saved_as_shown
	same "$(ls -A project)" "$before"
}

@test "the next mount replays the journal, says so and saves" {
	in_variants replay_after_crash 2.15.amlx 3.0.aml
}

@test "edits in the middle of a long list are replayed to the same elements" {
	document=$work/plant.aml
	{
		echo '<InstanceHierarchy Name="Plant">'
		printf '<InternalElement Name="Tag%s"/>\n' {1..900}
		echo '</InstanceHierarchy>'
	} | write_caex "$document"
	mount_gated -o save=idle
	put mnt/Plant/Tag700/Speed 700
	rm -r mnt/Plant/Tag{129,257,3}
	mv mnt/Plant/Tag385 mnt/Plant/Tag600
	rm -r mnt/Plant/Tag513
	amlfs undo mnt
	put mnt/Plant/Tag514/Speed 514
	put mnt/Plant/Tag701/Speed 701
	grep -r '' mnt/Plant >shown
	crash
	run -0 mount_project "$document"
	contains "$output" 'unsaved edits from the journal'
	grep -r '' mnt/Plant | diff shown -
	holds mnt/Plant/Tag701/Speed 701
}

@test "a stored journal of version 1 replays to the expected bytes" {
	copy_stored
	run -0 mount_project "$document"
	contains "$output" 'replayed 7 unsaved edits'
	quietly unmount
	diff -r "$stored/expected" project
}

@test "commands that read the project warn of a waiting journal, and leave it" {
	copy_stored
	for command in 'dump %s' 'check --only value-type %s' 'export %s out' 'graph %s' 'diff %s project/plant.aml' 'mount %s mnt -o ro'; do
		# shellcheck disable=SC2046,SC2059
		run -0 --separate-stderr amlfs $(printf "$command" "$document") 3>&-
		contains "$stderr" "the journal '$journal'"
	done
	unmount
	contains "$(amlfs dump "$document" 2>&1)" 'the next mount replays it'
	diff -r "$stored/crashed" project
	run -1 amlfs run "$document" -- sh -c 'mkdir Dropped; false'
	contains "$output" 'replayed 7 unsaved edits'
	diff -r "$stored/expected" project
}

@test "a torn tail is dropped, wherever it ends" {
	copy_stored
	last=$(frame_before Last)
	for size in $((last + 1)) $((last + 16)) $(($(wc -c <"$journal") - 1)) zeros; do
		copy_stored
		if [[ $size == zeros ]]; then
			truncate -s "$last" "$journal"
			size=+4096
		fi
		truncate -s "$size" "$journal"
		run -0 amlfs run "$document" -- cat Plant/Pump/Speed
		contains "$output" 'is dropped'
		contains "$output" 'replayed 6 unsaved edits'
		same "${lines[-1]}" 1600
		lists project plant.aml library.aml
	done
}

@test "damage further in ends the replay, and the journal is kept" {
	copy_stored
	at=$(frame_before Valve)
	while read -r offset bytes; do
		copy_stored
		overwrite $((at + offset)) "$bytes"
		cp "$journal" damaged
		run -0 amlfs run "$document" -- ls Plant </dev/null
		contains "$output" "kept as '$journal.kept'"
		[[ $output != *Valve* ]]
		same "$(saved_value Plant/Pump/Speed)" 1600
		cmp damaged "$journal.kept"
	done <<-'END'
		20 X
		8 checksum
		3 \377
		0 \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0
	END
}

@test "a journal that does not fit is reported and kept, and never applied" {
	while IFS='|' read -r reason change; do
		copy_stored
		(cd project && eval "$change")
		cp "$journal" kept
		run -0 --separate-stderr amlfs dump "$document"
		[[ $stderr == *'will not apply it: '*"$reason"* && $stderr != *replays* ]]
		run -0 mount_project "$document" </dev/null
		contains "$output" "$reason"
		contains "$(amlfs status mnt)" 'unapplied-journal = '
		holds mnt/Plant/Pump/Speed 1500
		cmp kept "$journal"
		put mnt/Plant/Pump/Speed 1
		unmount
		cmp kept "$journal.kept"
	done <<-'END'
		other content than 'library.aml'|echo >>library.aml
		'library.aml', which is missing|rm library.aml
		later version|sed -i '1s/1/3/' plant.aml.journal
		no journal of amlfs|echo notes >plant.aml.journal
	END
}

@test "a save of two documents that is killed between them is recovered as a whole" {
	copy_stored
	rm "$journal"
	mount_gated
	close_gate_before 'renaming to library.aml'
	mv mnt/@documents/library.aml/@system-units/Pumps/P4{0,1}.class 2>/dev/null 3>&- &
	await_gate
	crash
	grep -q P41 "$document"
	grep -q P40 project/library.aml
	mount_project "$document"
	grep -q P41 project/library.aml
	lists project plant.aml library.aml
}

@test "a change to the second of two documents during their save leaves the first alone too" {
	copy_stored
	rm "$journal"
	mount_gated
	close_gate library.aml
	mv mnt/@documents/library.aml/@system-units/Pumps/P4{0,1}.class 3>&- &
	await_gate
	echo '<!-- theirs -->' >>project/library.aml
	open_gate
	wait $!
	run -1 unmount
	unchanged
	grep -q theirs project/library.aml
	grep -q P41 project/plant.conflict.aml
	grep -q P41 project/library.conflict.aml
}

@test "two projects that share a library save it one after the other" {
	copy_stored
	rm "$journal"
	cp "$document" project/other.aml
	mount_gated
	close_gate library.aml
	mv mnt/@documents/library.aml/@system-units/Pumps/P4{0,1}.class 3>&- &
	await_gate
	amlfs run project/other.aml -- sh -c 'mkdir @documents/library.aml/New; touch "$OLDPWD/ran"' \
		2>said 3>&- &
	eventually test -e ran
	open_gate
	wait $! && fail 'the second save met no conflict'
	quietly unmount
	contains "$(<said)" "ours is in '$work/project/library.conflict.aml'"
	grep -q P41 "$document"
	grep -q P41 project/library.aml
	grep -q '"New"' project/library.conflict.aml
}

@test "the next mount removes the temporary file of a killed save" {
	copy_variant 3.0.amlx
	mount_gated
	put "$mnt/$speed" 1600 2>/dev/null 3>&- &
	await_gate
	crash
	lists project plant.amlx .plant.amlx.amlfs-new
	quietly mount_project "$document"
	lists project plant.amlx
	unchanged
}

@test "while a save is under way, readers and writers go on and a crash loses nothing" {
	copy_variant 3.0.aml
	mount_gated -o save=idle
	put "$mnt/$speed" 1600
	amlfs sync mnt 3>&- &
	await_gate
	timeout "$patience" grep -r '' mnt >/dev/null
	put "$mnt/$speed" 1700
	run -0 amlfs dump "$document"
	contains "$output" "'amlfs sync' saves them"
	crash
	mount_project "$document"
	same "$(saved_value $speed)" 1700
}

@test "kill -9 at random moments loses no acknowledged edit" {
	"$repository/scripts/kill-rounds" "${ROUNDS:-6}" 3>&-
}
