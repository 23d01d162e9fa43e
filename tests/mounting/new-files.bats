#!/usr/bin/env bats
# A save that makes or removes a file in the project's folder, and is killed.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/gate

setup_file() {
	build_gate
}

setup() {
	common_setup
	copy_project "$sample"
}

# crash_at STEP COMMAND...
crash_at() {
	mount_with_gate
	close_gate_before "$1"
	"${@:2}" 2>/dev/null 3>&- &
	await_gate
	crash
	wait $! || true
	open_gate
}

recover() {
	amlfs run "$document" -- true
	absent "$document.journal"
}

@test "a new document whose alias has not reached the journal is taken away" {
	copy_project "$fixtures/journal-2/crashed"
	same "$(head -n 1 "$document.journal")" 'amlfs journal 2'
	recover
	absent "$work/project/libs.aml"
	cmp "$fixtures/journal-2/crashed/plant.aml" "$document"
}

@test "but not if somebody has changed it" {
	copy_project "$fixtures/journal-2/crashed"
	echo >>"$work/project/libs.aml"
	recover
	grep -q CAEXFile "$work/project/libs.aml"
}

@test "a file that was not written to its end leaves nothing behind" {
	crash_at libs.aml.amlfs-new mkdir "$mnt/@documents/libs.aml"
	test -f "$work/project/.libs.aml.amlfs-new"
	recover
	diff -r "$sample" "$work/project"
}

@test "a new document gets its alias from the journal" {
	crash_at 'renaming to plant.aml' mkdir "$mnt/@documents/libs.aml"
	recover
	grep -q 'Path="libs.aml"' "$document"
	grep -q CAEXFile "$work/project/libs.aml"
}

@test "a removed document goes with its alias" {
	amlfs run "$document" -- mkdir @documents/libs.aml
	crash_at 'renaming to plant.aml' rm -r "$mnt/@documents/libs.aml"
	grep -q 'Path="libs.aml"' "$document"
	recover
	diff -r "$sample" "$work/project"
}

@test "a split by amlfs run is taken back as a whole" {
	for step in 'renaming to plant.aml' 'renaming to libs.aml'; do
		close_gate_before "$step"
		GATE=$scratch/gate LD_PRELOAD=$BATS_FILE_TMPDIR/gate.so "$AMLFS" run "$document" -- sh -c \
			'mkdir @documents/libs.aml && mv @system-units/Pumps @documents/libs.aml/@system-units' 3>&- &
		await_gate
		kill -KILL $!
		wait $! || true
		open_gate
		test -f "$work/project/libs.aml"
		recover
		diff -r "$sample" "$work/project"
	done
}
