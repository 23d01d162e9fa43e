#!/usr/bin/env bats
# An unchanged project has the same inode numbers and times in every mount.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects
load ../helpers/variants

setup() {
	common_setup
	cp -r "$sample/." .
	find . -type f -exec touch -d 2020-01-01 {} +
}

@test "numbers and times do not depend on the order of the walk" {
	amlfs pack plant.aml plant.amlx
	for project in plant.aml plant.amlx; do
		first=$(amlfs run "$project" -- find . -printf '%i %T@ %C@ %p\n')
		contains "$first" ./Plant/Line1/Pump/Speed
		same "$(cut -d' ' -f1 <<<"$first" | sort | uniq -d)" ''
		same "$(cut -d' ' -f2 <<<"$first" | sort -u | wc -l)" 1
		backwards=$(cut -d' ' -f4- <<<"$first" | tac)
		same "$(amlfs run "$project" -- xargs -d '\n' -I{} find {} -maxdepth 0 -printf '%i %T@ %C@ %p\n' <<<"$backwards" | tac)" "$first"
	done
}

@test "git takes the tree for unchanged after a remount" {
	own_git
	amlfs run plant.aml -- sh -c 'touch Plant/.note.swp && rm Plant/.note.swp && git init -q && git add . && git commit -qm plant'
	run -0 amlfs run plant.aml -- sh -c 'cat Plant/Line1/Pump/Speed && git diff-index HEAD'
	same "$output" 1500
}

@test "siblings are numbered in the document's order, and new ones after them" {
	printf '<InternalElement Name="%s"/>' C A D B | write_plant order.aml
	run -0 amlfs run order.aml -- sh -c 'stat Plant/B >/dev/null && mkdir Plant/Z Plant/E && stat -c "%i %n" Plant/*'
	same "$(sort -n <<<"$output" | cut -d/ -f2 | xargs)" 'C A D B Z E'
}
