#!/usr/bin/env bats
# amlfs git-setup, and real git afterwards.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

setup() {
	common_setup
	enter_new_repository
}

# commit_edit FILE SCRIPT
commit_edit() {
	amlfs run "$1" -- bash -ec "cd Plant/Line1; $2" 3>&- && git commit -qam edit
}

# changed_lines GIT-ARGUMENT...
changed_lines() {
	git "$@" | grep -E '^[-+][^-+]'
}

try_workflows() {
	quietly amlfs git-setup
	git add . && git commit -qm base
	amlfs run "$1" -- bash -c 'echo 1600 > Plant/Line1/Pump/Speed' 3>&-
	expected=$(lines_of $'-Plant/Line1/Pump/Speed\t1500' $'+Plant/Line1/Pump/Speed\t1600')
	same "$(changed_lines diff)" "$expected"
	git commit -qam faster
	same "$(changed_lines show)" "$expected"
	same "$(changed_lines log -p -1)" "$expected"

	git switch -qc other HEAD~
	commit_edit "$1" 'mv Pump P1'
	git merge -q --no-edit main
	amlfs dump "$1" | grep -qx $'Plant/Line1/P1/Speed\t1600'

	commit_edit "$1" 'echo 1700 > P1/Speed'
	git switch -q main
	commit_edit "$1" 'echo 1800 > Pump/Speed'
	run -1 git merge other
	contains "$output" 'conflict Plant/Line1/P1/Speed: changed on both sides'
	contains "$output" "amlfs: $1: 1 conflict"
	same "$(git ls-files -u | wc -l)" 3
	amlfs dump "$1" | grep -qx $'Plant/Line1/P1/Speed\t1800'
}

@test "git diffs, logs, shows and merges a document" {
	cp -R --no-preserve=mode "$sample/." .
	try_workflows plant.aml
}

@test "git diffs, logs, shows and merges a container, whatever its name" {
	pack_sample ../parts
	zip_folder ../parts "Anlage 'Süd'.AMLX"
	try_workflows "Anlage 'Süd'.AMLX"
}

@test "setup is idempotent, keeps other attributes, and works from a subfolder" {
	printf '*.png binary' >.gitattributes
	mkdir deep
	env -C deep amlfs git-setup
	cp .gitattributes .git/config ..
	amlfs git-setup
	cmp .gitattributes ../.gitattributes
	cmp .git/config ../config
	has_line .gitattributes '*.png binary'
	same "$(git check-attr merge deep/A.Aml a.amlx a.mtp a.yaml | cut -d' ' -f3 | xargs)" 'amlfs amlfs amlfs unspecified'
}

@test "--global serves every repository, and needs none" {
	run -2 env -C .. GIT_CEILING_DIRECTORIES="$scratch" amlfs git-setup
	contains "$output" 'found no repository'
	env -C .. amlfs git-setup --global
	same "$(git check-attr diff a.aml)" 'a.aml: diff: amlfs'
	contains "$(git config diff.amlfs.textconv)" 'amlfs dump --standalone'
	absent .gitattributes
	git config --global core.attributesFile "$scratch/mine"
	amlfs git-setup --global
	grep -q merge=amlfs "$scratch/mine"
}

@test "a program that is not on the PATH is called by its own" {
	mkdir "../it's 100%" ../tools
	cp "$AMLFS" "../it's 100%/amlfs"
	ln -s "$(command -v git)" ../tools/git
	env PATH="$work/tools" "../it's 100%/amlfs" git-setup
	contains "$(git config merge.amlfs.driver)" "it'\\''s 100%%/amlfs' merge"
	same "$(sh -c "$(git config diff.amlfs.textconv) '$sample/plant.aml'")" \
		"$(amlfs dump --standalone "$sample/plant.aml")"
}

@test "git keeps the line ends" {
	git config core.autocrlf true
	amlfs git-setup
	sed 's/$/\r/' "$sample/plant.aml" >dos.aml
	git add dos.aml
	git cat-file blob :dos.aml | cmp - dos.aml
}

@test "an unreadable revision does not break the log, and leaves a merge in conflict" {
	amlfs git-setup
	cp --no-preserve=mode "$sample/plant.aml" .
	git add . && git commit -qm base
	git switch -qc broken
	echo '<<<<<<< HEAD' >>plant.aml
	printf 'PK\3\4\0' >cut.amlx
	git add . && git commit -qm broken
	run -2 amlfs dump --standalone plant.aml
	run -0 git log -p
	contains "$output" '+(unreadable: line '
	contains "$output" '+<<<<<<< HEAD'
	contains "$output" '+(5 bytes, hash '
	git switch -q main
	commit_edit plant.aml 'echo 1600 > Pump/Speed'
	run -1 git merge broken
	contains "$output" 'plant.aml: not merged'
	git cat-file blob HEAD:plant.aml | cmp - plant.aml
	git cat-file blob :3:plant.aml | grep -q '<<<<<<<'
}

@test "a file that both branches have added merges" {
	amlfs git-setup
	git add . && git commit -qm empty
	for branch in other main; do
		git switch -qC "$branch" main
		edited "$sample/plant.aml" plant.aml "echo 1 > Plant/Line1/$branch"
		git add . && git commit -qm "$branch"
	done
	git merge -q --no-edit other
	differs <(cat "$sample/plant.aml") plant.aml 'added    Plant/Line1/main: 1' 'added    Plant/Line1/other: 1'
}
