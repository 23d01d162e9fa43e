#!/usr/bin/env bats
# Operands of the form REV:PATH.
# shellcheck disable=SC2154

load ../helpers/common

setup() {
	common_setup
	enter_new_repository
	cp -r "$BATS_TEST_DIRNAME/../../contrib/sample" site
	git add . && git commit -qm base
	before=$(amlfs dump site/plant.aml)
	contains "$before" $'Pump/Speed\t1500'
}

@test "a revision is read with the files that it had, and nothing is put on the disk" {
	git rm -qr site && git commit -qm gone
	mkdir "$scratch/temporary"
	same "$(TMPDIR=$scratch/temporary amlfs dump HEAD~:site/plant.aml)" "$before"
	same "$(ls -A "$scratch/temporary")$(git status --porcelain --ignored)" ''
	git clone -q --bare . ../bare && cd ../bare
	same "$(amlfs dump 'main~:site/plant.aml')" "$before"
}

@test "the index, a revision and the file are three versions" {
	sed -i 's/>1500</>1600</' site/plant.aml && git add .
	sed -i 's/>1600</>1700</' site/plant.aml
	cd site
	run -1 amlfs diff HEAD:site/plant.aml :./plant.aml
	[[ $output == *Pump/Speed*1500*1600* && ${#lines[@]} == 1 ]]
	run -1 amlfs diff :0:../site/plant.aml plant.aml
	[[ $output == *Pump/Speed*1600*1700* && ${#lines[@]} == 1 ]]
}

@test "the commands that read take a revision, and those that edit refuse it" {
	same "$(amlfs graph HEAD:site/plant.aml)" "$(amlfs graph site/plant.aml)"
	same "$(amlfs find HEAD:site/plant.aml)" "$(amlfs find site/plant.aml)"
	amlfs export HEAD:site/plant.aml ../tree
	holds ../tree/Plant/Line1/Pump/Speed 1500
	amlfs pack HEAD:site/plant.aml old.amlx
	git add . && git commit -qm packed
	amlfs unpack HEAD:old.amlx ../loose
	cmp ../loose/doc/manual.txt site/doc/manual.txt
	amlfs convert --caex 2.15 --lossy HEAD:old.amlx -o a.amlx
	unzip -p a.amlx plant.aml | grep -q 'SchemaVersion="2.15"'
	run -2 amlfs signals HEAD:site/plant.aml --apply /dev/null
	contains "$output" 'can only be read'
}

@test "symlinks and names in another case are followed within the revision" {
	mv site/doc Papers && mv Papers site/Papers && ln -s Papers site/DOC
	git add -A && git commit -qm moved
	moved=$(amlfs dump site/plant.aml)
	contains "$moved" Papers/manual.txt
	rm -r site
	same "$(amlfs dump HEAD:site/plant.aml)" "$moved"
}

@test "a submodule is read at its recorded commit, also when it is not checked out" {
	git init -q ../papers && mv site/doc/manual.txt ../papers && git rm -qr site/doc
	git -C ../papers add . && git -C ../papers commit -qm first
	git -c protocol.file.allow=always submodule -q add ../papers site/doc
	git commit -qm submodule
	echo more >> site/doc/manual.txt && git -C site/doc commit -qam second
	same "$(amlfs dump HEAD:site/plant.aml)" "$before"
	git submodule -q deinit -f site/doc
	same "$(amlfs dump :site/plant.aml)" "$before"
	rm -rf .git/modules
	contains "$(amlfs dump HEAD:site/plant.aml 2>&1)" "HEAD:site/doc: the submodule's commit"
}

@test "files in Git LFS are read, and one that is not there is named" {
	git lfs install --local && git lfs track '*.aml' '*.txt'
	git add --renormalize . && git add . && git commit -qm lfs
	contains "$(git cat-file blob HEAD:site/plant.aml)" 'oid sha256:'
	same "$(amlfs dump HEAD:site/plant.aml)" "$before"
	rm -r .git/lfs/objects
	GIT_LFS_SKIP_SMUDGE=1 run -2 amlfs dump HEAD:site/plant.aml
	contains "$output" 'HEAD:site/plant.aml: Git LFS'
}

@test "a file with a colon stays a file, and messages name the operand" {
	sed 's/>1500</>1234</' site/plant.aml > HEAD:a.aml
	echo '<CAEXFile' > a.aml && git add a.aml && git commit -qm broken
	contains "$(amlfs dump HEAD:a.aml)" $'Pump/Speed\t1234'
	run -2 amlfs dump main:a.aml
	contains "$output" 'amlfs: main:a.aml:'
	run -2 amlfs dump main:b.aml
	same "$output" 'amlfs: main:b.aml: no such file in that revision'
	run -2 amlfs dump other:a.aml
	contains "$output" 'other:a.aml: No such file or directory, and git cannot read it'
}
