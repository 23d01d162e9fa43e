#!/usr/bin/env bats
# Another program changes the project's files while it is mounted.
# shellcheck disable=SC2154,SC2164,SC2016,SC2030,SC2031

load ../helpers/common
load ../helpers/editing
load ../helpers/gate
load ../helpers/projects
load ../helpers/variants

speed=Plant/Line/Pump/Speed

setup_file() {
	build_variants
	build_gate
}

# write_theirs SCRIPT: $theirs is a version of the project after those commands.
write_theirs() {
	rm -rf "$work/theirs"
	cp -R "$work/project" "$work/theirs"
	theirs=$work/theirs/${document##*/}
	amlfs run "$theirs" -- sh -ec "$1"
}

pull() {
	own_git
	rm -rf theirs
	git -C project init -q
	git -C project add .
	git -C project commit -qm base
	write_theirs "echo 1600 >$speed; mv Plant/Line/Tank Plant/Line/Vessel; rm -r Plant/Store
		sed -i 's/>= High/> High/' @logic/pump.xml/LevelSwitch/body.st"
	git -C theirs commit -qam theirs
	mount_project "$document"
	cd "$mnt/Plant/Line/Pump"
	grep -r '' "$mnt" >/dev/null # all is in the kernel's cache
	quietly git -C "$work/project" pull -q ../theirs
	holds Speed 1600
	has_line ../Feed.link 'b = Vessel/In.interface'
	has_line "$mnt/@logic/pump.xml/LevelSwitch/body.st" 'IF Level > High THEN'
	lists ../.. .meta Line
	absent ../Tank
	saved_as_shown
	put Speed 1700
	put Speed 1600
	unmount
	same "$(git -C project status --short)" ''
}

@test "after git pull, a shell that stands in the mount sees and edits the new plant" {
	in_variants pull 2.15.amlx 3.0.aml
}

# replace_in_every_way CHECK...: each replacement sets a new speed, which CHECK must find.
replace_in_every_way() {
	local way value=1500
	for way in 'cp new "$1"' 'mv new "$1"' 'rm "$1"; cp new "$1"' 'rsync -I new "$1"'; do
		sed "s/>$value</>$((++value))</" "$document" >new
		sh -c "$way" sh "$document"
		"$@" "$mnt/$speed" "$value"
	done
}

@test "every way of replacing the file shows in the next read" {
	copy_variant 3.0.aml
	mount_project "$document"
	replace_in_every_way holds
}

# The kernel answers from its cache without asking, until the daemon has read the new file.
@test "a read-only mount follows a moment later, with values and names" {
	copy_variant 3.0.aml
	mount_project "$document" -o ro
	replace_in_every_way eventually holds
	lists mnt/Plant .meta Line Store
	absent mnt/Plant/Depot
	sed -i 's/"Store"/"Depot"/' "$document"
	eventually lists mnt/Plant .meta Depot Line
	eventually test -d mnt/Plant/Depot
	eventually absent mnt/Plant/Store
}

@test "a change between reading the project and watching it shows in the first read" {
	copy_variant 3.0.aml
	close_gate_before watching
	mount_with_gate
	await_gate
	sed -i 's/>1500</>1600</' "$document"
	open_gate
	holds "$mnt/$speed" 1600
}

@test "a request that has queued behind a slow one sees a change made in between" {
	copy_variant 3.0.aml
	mount_gated
	holds "$mnt/$speed" 1500
	sed -i 's/>= High/> High/' mnt/@logic/pump.xml/LevelSwitch/body.st 3>&- &
	await_gate
	sed -i 's|"1/min"|"rpm"|' "$document"
	python3 -c 'import os, sys
open("asking", "w").close()
print(os.getxattr(sys.argv[1], "user.unit").decode())' "$mnt/$speed" >unit 3>&- &
	eventually test -e asking
	open_gate
	wait "$!"
	holds unit rpm
}

@test "a folder that is made anew is followed, locked, and journaled and saved to" {
	copy_variant 3.0.aml
	cp -R project fresh
	sed -i 's/>1500</>1600</' fresh/plant.aml
	mount_gated -o save=idle
	rm -r project
	eventually grep -q '^outdated' mnt/.amlfs/status
	mv fresh project
	eventually holds "$mnt/$speed" 1600
	run -2 amlfs run "$document" -- true
	contains "$output" 'already mounted'
	put "$mnt/$speed" 1700
	test -s "$document.journal"
	open_gate
	quietly unmount
	same "$(saved_value $speed)" 1700
	lists project plant.aml pump.xml
}

@test "edits go to the folder that has the project's path, also those made while none had" {
	copy_variant 3.0.aml
	mount_project "$document"
	mv project old
	cp -R old fresh
	mv fresh project
	put "$mnt/$speed" 1600
	grep -q '>1600<' "$document"
	cmp old/plant.aml "$original"
	cp -R project fresh
	rm -r project
	put "$mnt/$speed" 1700
	mv fresh project
	quietly unmount
	grep -q '>1700<' "$document"
	lists project plant.aml pump.xml
	lists "$XDG_STATE_HOME/amlfs"
}

@test "a broken or missing file leaves the last good plant on show, until it is mended" {
	copy_variant 2.15.aml
	mount_project "$document"
	echo '<<<<<<< HEAD' >"$document"
	contains "$(amlfs status mnt)" 'outdated = '
	holds "$mnt/$speed" 1500
	rm "$document"
	holds "$mnt/$speed" 1500
	sed 's/>1500</>1600</' "$original" >"$document"
	holds "$mnt/$speed" 1600
	[[ $(amlfs status mnt) != *outdated* ]]
}

conflict() {
	local ours=$work/project/plant.conflict.${1##*.}
	write_theirs "echo 1600 >$speed"
	mount_gated -o save=idle
	put "$mnt/$speed" 1700
	cp "$theirs" "$document"
	open_gate
	run -1 amlfs sync mnt
	run -1 amlfs status mnt
	contains "$output" "ours is in '$ours'"
	same "$(saved_value $speed "$ours")" 1700
	put "$mnt/$speed" 1800
	run -1 amlfs sync mnt
	run -1 unmount
	contains "$output" "ours is in '$ours'"
	same "$(saved_value $speed "$ours")" 1800
	cmp "$theirs" "$document"
	absent "$document.journal"
}

@test "with unsaved edits, their version stays and ours goes beside it" {
	in_variants conflict 2.15.aml 3.0.amlx
}

@test "a change in the middle of our save is a conflict too, and a mere touch is none" {
	copy_variant 3.0.aml
	write_theirs "echo 1600 >$speed"
	mount_gated
	put "$mnt/$speed" 1700 3>&- &
	await_gate
	touch "$document"
	open_gate
	wait $!
	quietly amlfs sync mnt
	same "$(saved_value $speed)" 1700

	close_gate
	put "$mnt/$speed" 1800 3>&- &
	await_gate
	cp "$theirs" "$document"
	open_gate
	wait $!
	run -1 unmount
	cmp "$theirs" "$document"
	same "$(saved_value $speed project/plant.conflict.aml)" 1800
}

@test "an edit to a file that is broken underneath goes beside it, sparing an earlier conflict" {
	copy_variant 3.0.aml
	echo earlier >project/plant.conflict.aml
	mount_project "$document"
	echo '<<<<<<< HEAD' >"$document"
	put "$mnt/$speed" 1700
	run -1 unmount
	holds "$document" '<<<<<<< HEAD'
	holds project/plant.conflict.aml earlier
	same "$(saved_value $speed project/plant.conflict2.aml)" 1700
}

@test "a change to another document is no conflict" {
	copy_variant 3.0.aml
	sed 's/90\.0/85.0/' project/pump.xml >pump.xml
	mount_gated -o save=idle
	has_line mnt/@logic/pump.xml/LevelSwitch/variables/High 'initial = 90.0'
	put "$mnt/$speed" 1700
	cp pump.xml project/pump.xml
	open_gate
	eventually has_line mnt/@logic/pump.xml/LevelSwitch/variables/High 'initial = 85.0'
	holds "$mnt/$speed" 1700
	quietly unmount
	same "$(saved_value $speed)" 1700
	lists project plant.aml pump.xml
}

@test "a record that is open during the change alters only the lines that it writes" {
	copy_variant 3.0.aml
	write_theirs 'sed -i s/3000/3500/ Plant/Line/Pump/.meta'
	mount_project "$document"
	exec 7>>mnt/Plant/Line/Pump/.meta
	cp "$theirs" "$document" 7>&-
	echo 'description = ours' >&7
	exec 7>&-
	quietly unmount
	contains "$(saved_value Plant/Line/Pump/.meta)" 'description = ours'
	contains "$(saved_value Plant/Line/Pump/.meta)" 'Speed/max = 3500'
}

@test "git inside the mount sees what has changed underneath" {
	own_git
	copy_variant 3.0.aml
	mount_project "$document"
	git -C mnt init -q
	git -C mnt add .
	git -C mnt commit -qm base
	sed -i 's/>1500</>1600</' "$document"
	same "$(git -C mnt status --short)" " M $speed"
}
