#!/usr/bin/env bats
# amlfs run: one save if the command succeeds, and none otherwise.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing

setup_file() {
	build_both_plants
}

@test "run saves once the command has succeeded" {
	copy_project "$BATS_FILE_TMPDIR/3.0.aml"
	mkdir temporary
	printf '%s\n' '#!/bin/sh -e' 'cat >Plant/Line/Pump/Speed' 'cmp "$1" "$OLDPWD/$2"' 'echo done' >job
	chmod +x job
	TMPDIR=$work/temporary run -0 amlfs run "$document" -- ./job "$original" project/3.0.aml <<<7
	same "$output" 'done'
	saved '//Attribute[@Name="Speed"]/Value' 7
	lists temporary
	lists project 3.0.aml
}

@test "run names the scratch files that it drops" {
	copy_project "$BATS_FILE_TMPDIR/3.0.aml"
	run -0 amlfs run "$document" -- sed -i.bak s/1500/1600/ Plant/Line/Pump/Speed
	same "$output" 'amlfs: discarding scratch file Plant/Line/Pump/Speed.bak'
}

@test "run leaves the project alone after a failure, a signal, a late refusal or a draft" {
	copy_project "$BATS_FILE_TMPDIR/2.15.aml"
	while read -r expected script; do
		run "-$expected" amlfs run "$document" -- sh -c "mkdir Early; $script" </dev/null
		unchanged
	done <<-'END'
		7 exit 7
		137 kill -KILL $$
		143 kill -TERM $PPID; exec sleep 10
		1 printf 'class = Pumps/P99' >>Plant/Store/.meta
		1 ln -s Nowhere Plant/Lost
		1 echo 'a = Pump/Out.interface' >Plant/Line/Half.link
		0 amlfs sync; amlfs undo
	END
	run -127 amlfs run "$document" -- no-such-program
	run -2 amlfs run missing.aml -- true
	run -1 amlfs run "$document" -- bash -c 'echo fast >Plant/Line/Pump/Speed'
	contains "$output" '[value-type]'
	lists project 2.15.aml
}

@test "run names each refusal once, and keeps the status of a command that goes on" {
	copy_project "$BATS_FILE_TMPDIR/3.0.aml"
	script='exec 2>/dev/null; cd Plant/Line/Pump
		for value in fast fast slow 1600; do echo $value >Speed; done; echo "colour = red" >>.meta'
	for status in 3 0; do
		run "-$status" amlfs run "$document" -- bash -c "$script; exit $status"
		same "${#lines[@]}" 3
		contains "${lines[0]}" "amlfs: refused: Plant/Line/Pump/Speed: 'fast'"
		contains "${lines[1]}" "'slow'"
		contains "${lines[2]}" 'Pump/.meta'
	done
	saved '//Attribute[@Name="Speed"]/Value' 1600
}

@test "run fails if a process that its command has left behind is still writing" {
	copy_project "$BATS_FILE_TMPDIR/3.0.aml"
	mkfifo written
	echo 'open F, ">", shift; syswrite F, "16"; open G, ">", shift; print G $$; close G; sleep 20' >writer
	run -1 amlfs run "$document" -- sh -c 'mkdir Early; cd "$OLDPWD"
		perl writer "$OLDPWD/Plant/Line/Pump/Speed" written >/dev/null 2>&1 3>&- & cat written >pid'
	kill "$(<pid)"
	contains "$output" 'not saved: Plant/Line/Pump/Speed: it was still being written'
	unchanged
}
