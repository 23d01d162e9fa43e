#!/usr/bin/env bats
# How file operations in a logic folder reach the model: new files, removals, renames, backups.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/variants

setup() {
	common_setup
	own_git
	mount_sample -o save=each
	folder=${document%/*}
	cd "$mnt/@logic"
	steps=batch.xml/BatchSequence/steps
}

as_in_the_sample() {
	cmp "$folder/batch.xml" "$sample/batch.xml" && cmp "$folder/pump.xml" "$sample/pump.xml"
}

@test "a new file is judged in write, and is a draft while it lacks lines" {
	run ! put "$steps/Rinse" 'start = soon'
	contains "$output" 'Invalid argument'
	absent "$steps/Rinse"
	put "$steps/Rinse" 'start = PT30M'
	run -1 amlfs sync
	contains "$output" steps/Rinse
	as_in_the_sample
	add "$steps/Rinse" 'end = PT35M'
	amlfs sync
	grep -q 'name="Rinse"' "$folder/batch.xml"
	mv "$steps/Rinse" "$steps/Flush"
	has_line "$steps/Flush" 'end = PT35M'
	rm "$steps/Flush"
	as_in_the_sample
}

@test "each way of replacing a step is one write to it" {
	local way ways=(
		'sed -i "$1" Fill'
		'sed -i.bak "$1" Fill; rm Fill.bak'
		'sed -i.old "$1" Fill; rm Fill.old'
		'sed -i_old "$1" Fill; rm Fill_old'
		'perl -i -pe "$1" Fill'
		'sed "$1" Fill >Fill.tmp; mv Fill.tmp Fill'
		'sed "$1" Fill >new; mv new Fill'
		't=$(mktemp -p .); sed "$1" Fill >"$t"; mv "$t" Fill'
		'sed "$1" Fill >"$2"; mv "$2" Fill'
		'sed "$1" Fill >"$2"; install "$2" Fill'
		'mv Fill Fill.old; sed "$1" Fill.old >Fill; rm Fill.old'
		'mv Fill Fill~; sed "$1" Fill~ >Fill; rm Fill~'
	)
	for way in "${ways[@]}"; do
		echo "$way"
		(cd "$steps" && bash -ec "$way" - s/PT15M/PT14M/ "$scratch/new")
		amlfs sync
		sed '/"Fill"/s/PT15M/PT14M/' "$sample/batch.xml" | cmp - "$folder/batch.xml"
		lists "$steps" Drain Fill OpenInlet Prime Sample Settle
		add "$steps/Fill" 'end = PT15M'
	done
}

@test "what a program unlinks and does not create again is removed when it ends" {
	put pump.xml/LevelSwitch/variables/Spare 'direction = local' 'type = INT'
	python3 -c 'import os; os.unlink("pump.xml/LevelSwitch/variables/Spare")'
	amlfs sync
	absent pump.xml/LevelSwitch/variables/Spare
	as_in_the_sample
}

@test "rm -r takes a group whole or not at all" {
	put pump.xml/LevelSwitch/variables/Spare 'direction = local' 'type = INT'
	run ! rm -r pump.xml/LevelSwitch/variables
	lists pump.xml/LevelSwitch/variables Full High Level Low Spare
}

@test "a new model is a draft until it has a kind, and rm -r removes it" {
	mkdir batch.xml/Idea
	run -1 amlfs sync
	rmdir batch.xml/Idea
	mkdir batch.xml/Wash
	add batch.xml/Wash/.meta 'kind = gantt'
	mkdir batch.xml/Wash/steps
	put batch.xml/Wash/steps/Soak 'start = PT0S' 'end = PT5S'
	mv batch.xml/Wash batch.xml/Clean
	amlfs sync
	grep -q Soak batch.xml/Clean/chart.txt
	saved_as_shown
	quietly rm -r batch.xml/Clean
	absent batch.xml/Clean
	as_in_the_sample
}

@test "git checkout adds and removes items and models" {
	cd "$mnt"
	git init -q && git add -A && git commit -qm before && git tag before
	put "@logic/$steps/Rinse" 'start = PT30M' 'end = PT35M'
	add "@logic/$steps/Drain" 'next = Rinse'
	put @logic/pump.xml/LevelSwitch/variables/Spare 'direction = local' 'type = INT'
	mkdir @logic/batch.xml/Wash
	add @logic/batch.xml/Wash/.meta 'kind = gantt'
	git add -A && git commit -qm after && git tag after
	git checkout -q before
	amlfs sync
	absent "@logic/$steps/Rinse"
	absent @logic/batch.xml/Wash
	absent @logic/pump.xml/LevelSwitch/variables/Spare
	git checkout -q after
	amlfs sync
	has_line "@logic/$steps/Drain" 'next = Rinse'
	has_line @logic/batch.xml/Wash/.meta 'kind = gantt'
	has_line @logic/pump.xml/LevelSwitch/variables/Spare 'type = INT'
	git rm -qrf @logic
	amlfs sync
	grep -q 'name="Rinse"' "$folder/batch.xml"
}

@test "random edits keep a PLCopen file valid and the tree true, and can all be undone" {
	local seed
	for seed in $(seq "${FIRST_SEED:-1}" "${SEEDS:-2}"); do
		python3 "$repository/tests/random/logic.py" "$seed" 60 "$mnt" "$mnt/@logic/pump.xml" \
			"$folder/pump.xml" "$schemas/tc6_xml_v201.xsd"
		python3 "$repository/tests/random/logic.py" "$seed" 40 "$mnt" "$mnt/@logic/batch.xml" \
			"$folder/batch.xml" ""
		as_in_the_sample
	done
}
