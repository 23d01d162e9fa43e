#!/usr/bin/env bats
# git inside a mount, and the project's other documents and files.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/variants

# write_library FILE [HIERARCHY]
write_library() {
	write_caex "$1" <<-END
		<InstanceHierarchy Name="${2:-Site}">
		  <InternalElement Name="E" ID="e"/>
		  <InternalElement Name="Twin" ID="t" RefBaseSystemUnitPath="e"/>
		</InstanceHierarchy>
		<!-- git knows nothing of this -->
		<RoleClassLib Name="R">
		  <RoleClass Name="B"><Attribute Name="Size"><Value>1</Value></Attribute></RoleClass>
		  <RoleClass Name="A" RefBaseClassPath="R/B"/>
		</RoleClassLib>
	END
}

setup() {
	common_setup
	own_git
	copy_project "$sample"
	library=$work/project/libs/lib.aml
	write_library "$library"
	cp "$library" "$work/first.aml"
}

commit() {
	git add -A && quietly git commit -qm "$1"
}

enter_repository() {
	mount_project "$document"
	cd "$mnt"
	quietly git init -q
	commit base
}

enter_container() {
	document=$work/plant.amlx
	amlfs pack "$sample/plant.aml" "$document"
	enter_repository
}

is_clean() {
	same "$(git status --short)" ''
}

@test "stash -u and clean leave the file of an untracked document alone" {
	enter_repository
	ln "$library" "$work/same-file"
	add .meta 'alias = name=L path=libs/lib.aml'
	quietly git stash -qu
	is_clean
	unchanged
	quietly git stash pop -q
	has_line .meta 'alias = name=L path=libs/lib.aml'
	quietly git clean -qfd
	run ! grep refused .amlfs/log
	lists @documents/libs/lib.aml/@roles/R .meta A.class B.class
	quietly unmount
	[[ $library -ef $work/same-file ]]
	cmp "$work/first.aml" "$library"
}

@test "stash pop does not take back what has happened to a document meanwhile" {
	enter_repository
	add .meta 'alias = name=L path=libs/lib.aml'
	quietly git stash -qu
	unmount
	sed -i 's/>1</>2</; /Name="A"/d' "$library"
	cp "$library" newer.aml
	mount_project "$document"
	quietly git -C "$mnt" stash pop -q
	contains "$(<"$mnt/.amlfs/log")" 'it has changed since it was stashed'
	quietly unmount
	cmp newer.aml "$library"
}

@test "stash -u takes away and brings back a reference to a file" {
	mkdir project/more
	cp project/pump.xml project/more/
	enter_repository
	ln -s ../../@logic/pump.xml Plant/Line1/Extra.logic
	put Plant/Line1/Extra.interface.d/refURI more/pump.xml
	quietly git stash -qu
	is_clean
	unchanged
	quietly git stash pop -q
	points_to Plant/Line1/Extra.logic ../../@logic/more/pump.xml
	git add Plant
	quietly git stash -qu
	quietly git stash pop -q
	points_to Plant/Line1/Extra.logic ../../@logic/more/pump.xml
	run ! grep refused .amlfs/log
	quietly unmount
}

@test "git removes from a document that stays, but never the whole of one" {
	# This name sorts before .meta, so git removes it first.
	write_library "$library" +Site
	cp "$library" first.aml
	enter_repository
	add .meta 'alias = name=L path=libs/lib.aml'
	commit alias
	quietly git rm -qr @documents
	quietly amlfs sync
	cmp "$work/first.aml" "$library"
	git reset -q

	cd @documents/libs/lib.aml
	add .meta 'description = smaller'
	rm -r @roles/R/A.class
	put @roles/R/B.class/Size 2
	cd "$mnt"
	commit smaller
	git diff HEAD^ >"$work/smaller.diff"
	quietly git reset -q --hard HEAD^
	quietly git apply --index "$work/smaller.diff"
	quietly git diff --exit-code ORIG_HEAD
	lists @documents/libs/lib.aml/@roles/R .meta B.class
	quietly unmount
}

@test "a container's document keeps its content on a branch that lacks it" {
	enter_container
	git switch -qc more
	cp "$library" @files/
	commit library
	quietly git switch -q main
	quietly amlfs sync
	unzip -p "$document" lib.aml | cmp - "$library"
	quietly git switch -qf more
	is_clean
	quietly unmount
	unzip -p "$document" lib.aml | cmp - "$library"
}
