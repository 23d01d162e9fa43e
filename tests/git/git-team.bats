#!/usr/bin/env bats
# git-setup's diff by object, its further patterns, Git LFS, and commits beside a mount.
# shellcheck disable=SC2154,SC2016

load ../helpers/common

setup() {
	common_setup
	enter_new_repository
	cp -R --no-preserve=mode "$BATS_TEST_DIRNAME/../../contrib/sample/." .
}

commit_all() {
	git add . && git commit -qm all
}

# edit FILE SCRIPT
edit() {
	amlfs run "$1" -- bash -ec "cd Plant/Line1; $2" 3>&-
}

# merges FILE: two branches edit one object, and the merge has both edits.
merges() {
	git switch -qC other main
	edit "$1" 'mv Pump P1' && commit_all
	git switch -q main
	edit "$1" 'echo 1600 > Pump/Speed' && commit_all
	git merge -q --no-edit other
	amlfs dump "$1" | grep -qx $'Plant/Line1/P1/Speed\t1600'
	same "$(git status --porcelain)" ''
}

# committed_speed_is VALUE [FILE]
committed_speed_is() {
	amlfs dump "HEAD:${2:-plant.aml}" | grep -qx $'Plant/Line1/Pump/Speed\t'"$1"
}

@test "--by-object prints changed, renamed, added and deleted files by object" {
	quietly amlfs git-setup --by-object '*.xml'
	amlfs pack plant.aml box.amlx
	commit_all
	edit plant.aml 'mv Pump P1'
	same "$(git diff)" "$(lines_of 'diff --git a/plant.aml b/plant.aml' \
		'renamed  Plant/Line1/Pump -> Plant/Line1/P1')"
	git mv plant.aml site.aml && git add .
	[[ $(git diff --cached) == *'rename to site.aml'*'Pump -> Plant/Line1/P1' ]]
	for file in plant.aml box.amlx; do
		[[ $(git show --ext-diff -- $file) == *'new file mode'*$'\nadded    Plant'* ]]
		[[ $(git show --ext-diff -R -- $file) == *'deleted file mode'*$'\nremoved  Plant'* ]]
	done
	contains "$(git show --ext-diff -- pump.xml)" $'\nadded    '
	echo '<<<<<<< HEAD' >>site.aml
	[[ $(git diff) == *'(not compared by object: b/site.aml:'*$'\n+<<<<<<< HEAD' ]]
}

@test "projects named .xml and .zip go by object, and other such files as git would" {
	amlfs pack plant.aml box.amlx && mv box.amlx box.zip && mv plant.aml plant.xml
	printf '<a>\n1\n</a>\n' >other.xml && zip -q other.zip other.xml
	amlfs git-setup '*.xml' '*.zip'
	commit_all
	merges plant.xml
	merges box.zip
	sed -i s/1/2/ other.xml && zip -q other.zip other.xml
	[[ $(git diff other.zip) == *$'\n+('*' bytes, hash '*')' ]]
	amlfs git-setup --by-object
	same "$(git diff other.xml)" "$(git diff --no-ext-diff --no-textconv other.xml | grep -v ^index)"
	contains "$(git diff other.zip)" 'Binary files a/other.zip and b/other.zip differ'
	contains "$(git diff HEAD~ box.zip)" 'renamed  Plant/Line1/Pump -> Plant/Line1/P1'
}

@test "a container in Git LFS is compared and merged, and stays in LFS" {
	amlfs git-setup --by-object
	git lfs install --local && git lfs track '*.amlx' '*.zip'
	amlfs git-setup '*.zip'
	cp .gitattributes .. && amlfs git-setup '*.zip' && cmp .gitattributes ../.gitattributes
	amlfs pack plant.aml box.amlx && cp box.amlx box.zip
	commit_all
	for file in box.amlx box.zip; do
		merges $file
		contains "$(git cat-file blob HEAD:$file)" 'oid sha256:'
		contains "$(git diff HEAD~ HEAD)" 'renamed  Plant/Line1/Pump -> Plant/Line1/P1'
	done
	git lfs fsck
}

@test "git add and git commit take the edit that a mount has not saved yet" {
	git lfs install --local && git lfs track plant.aml
	amlfs git-setup && commit_all
	mount_project plant.aml -o save=idle
	echo 1 >"$mnt/Plant/Line1/Pump/Speed" && git commit -qam one
	committed_speed_is 1
	echo 2 >"$mnt/Plant/Line1/Pump/Speed" && commit_all
	committed_speed_is 2
	echo 3 >"$mnt/Plant/Line1/Pump/Speed" && env -C doc git commit -qnm three ../plant.aml
	committed_speed_is 3
	contains "$(git cat-file blob HEAD:plant.aml)" 'oid sha256:'
	same "$(git ls-files '*.journal')" ''
	echo more >>doc/manual.txt
	same "$(git status --porcelain)" ' M doc/manual.txt'
}

@test "the user's hooks and monitor stay" {
	printf '#!/bin/sh\ntouch ../ran\n' >../hook
	install ../hook .git/hooks/prepare-commit-msg
	git config core.fsmonitor false
	run -0 amlfs git-setup
	[[ $output == *'core.fsmonitor stays'*'your hooks stay'* ]]
	cmp ../hook .git/hooks/prepare-commit-msg
	same "$(git config core.fsmonitor)" false
	git config --unset core.fsmonitor
	amlfs git-setup && commit_all
	mount_project plant.aml -o save=idle
	echo 1 >"$mnt/Plant/Line1/Pump/Speed" && git commit -qam one
	committed_speed_is 1
	[ -e ../ran ]
}

@test "a commit is stopped while the edits are in a conflict file" {
	amlfs git-setup && commit_all
	mount_project plant.aml -o save=idle
	echo '<<<<<<< HEAD' >>plant.aml
	echo 1 >"$mnt/Plant/Line1/Pump/Speed"
	run -1 git commit -qnam one
	contains "$output" 'saves its edits in a conflict file'
	run -1 amlfs unmount "$mnt"
}

@test "a commit is stopped while a journal is left" {
	amlfs git-setup && commit_all
	touch plant.aml.journal
	run -1 git commit -q --allow-empty -m one
	contains "$output" "commit stopped: the journal of 'plant.aml' holds edits"
	rm plant.aml.journal
	git commit -q --allow-empty -m one
}
