#!/usr/bin/env bats
# Splitting a project into documents with mkdir and mv, and joining it again.
# shellcheck disable=SC2154,SC2164,SC2016,SC2030,SC2031

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/variants

setup() {
	common_setup
	own_git
	copy_project "$sample"
}

enter() {
	mount_project "$document"
	cd "$mnt"
}

# split_and_join PATH
split_and_join() {
	local findings
	findings=$(amlfs check "$document" 2>&1)
	lists @documents
	quietly mkdir -p "@documents/$1"
	has_line .meta "alias = name=libs path=$1"
	quietly mv @system-units/Pumps "@documents/$1/@system-units/"
	same "$(amlfs check "$document" 2>&1)" "$findings"
	amlfs dump "$document" | grep -q 'libs@Pumps/\|libs.aml/@system-units/Pumps'
	run ! rm -r "@documents/$1"
	quietly mv "@documents/$1/@system-units/Pumps" @system-units/
	quietly rm -r "@documents/${1%%/*}"
	lists @documents
}

@test "a library moves into a new document and back" {
	enter
	split_and_join libs.aml
	split_and_join more/libs.aml
	quietly unmount
	diff -r "$sample" "$work/project"
}

@test "the same in a container" {
	document=$work/plant.amlx
	amlfs pack "$sample/plant.aml" "$document"
	cp "$document" "$work/first.amlx"
	enter
	split_and_join more/libs.aml
	quietly unmount
	quietly amlfs diff "$work/first.amlx" "$document"
	run ! unzip -l "$document" more/libs.aml
}

@test "paths get the aliases that they need in both documents" {
	enter
	mkdir @documents/libs.aml
	mv @system-units/Pumps @documents/libs.aml/@system-units/
	grep -q 'RefBaseSystemUnitPath="libs@Pumps/' "$document"
	grep -q '<ExternalReference Path="plant.aml" Alias="plant"' "$work/project/libs.aml"
	grep -q '="plant@Equipment/' "$work/project/libs.aml"
	amlfs check "$work/project/libs.aml"
}

@test "the alias of a file that is missing goes along" {
	write_caex "$document" 2.15 <<-END
		<ExternalReference Path="base/roles.aml" Alias="Base"/>
		<RoleClassLib Name="R"><RoleClass Name="A" RefBaseClassPath="Base@Lib/B"/></RoleClassLib>
	END
	enter
	mkdir -p @documents/more/libs.aml
	quietly mv @roles/R @documents/more/libs.aml/@roles/
	has_line @documents/more/libs.aml/.meta 'alias = name=Base path=../base/roles.aml'
	grep -q 'SchemaVersion="2.15"' "$work/project/more/libs.aml"
}

@test "a file that exists is never overwritten" {
	echo mine >"$work/project/libs.aml"
	enter
	refused EEXIST name-taken mkdir @documents/libs.aml
	refused EEXIST name-taken mkdir @documents/LIBS.aml
	refused EEXIST name-taken mkdir @documents/plant.aml
	refused EPERM name-kind mkdir @documents/libs.amlx
	holds "$work/project/libs.aml" mine
}

@test "nor is one that appears during amlfs run" {
	run ! amlfs run "$document" -- sh -c 'mkdir @documents/a.aml @documents/b.aml; echo mine >"$0"' \
		"$work/project/b.aml"
	contains "$output" 'never overwritten'
	holds "$work/project/b.aml" mine
	absent "$work/project/a.aml"
	unchanged
}

@test "amlfs run makes the file only if it succeeds" {
	local split='mkdir -p @documents/new/libs.aml && mv @system-units/Pumps @documents/new/libs.aml/@system-units'
	run ! amlfs run "$document" -- sh -c "$split && false"
	diff -r "$sample" "$work/project"
	quietly amlfs run "$document" -- sh -c "$split"
	grep -q 'SystemUnitClassLib Name="Pumps"' "$work/project/new/libs.aml"
	quietly amlfs run "$document" -- sh -c \
		'mv @documents/new/libs.aml/@system-units/Pumps @system-units && rm -r @documents/new'
	absent "$work/project/new/libs.aml"
	quietly amlfs diff "$sample/plant.aml" "$document"
}

@test "undo takes a new document away, and brings a removed one back" {
	enter
	mkdir -p @documents/new/libs.aml
	cp "$work/project/new/libs.aml" "$work/made.aml"
	rm -r @documents/new/libs.aml
	absent "$work/project/new"
	echo undo >.amlfs/control
	cmp "$work/made.aml" "$work/project/new/libs.aml"
	has_line @documents/new/libs.aml/.meta 'file-name = libs.aml'
	echo undo >.amlfs/control
	diff -r "$sample" "$work/project"
}

@test "an empty document stays if a path uses its alias, or if rm -r is refused further on" {
	enter
	mkdir @documents/{a,b}.aml
	mv @system-units/Pumps @documents/b.aml/@system-units/
	run ! rm -r @documents
	lists @documents a.aml b.aml
	quietly unmount
	sed -i 's/"b@Pumps/"a@Pumps/' "$document"
	enter
	refused EBUSY part-in-use rm -r @documents/a.aml
	test -f "$work/project/a.aml"
}

@test "git goes back and forth over a split" {
	enter
	git init -q && git add -A && git commit -qm whole
	git switch -qc split
	mkdir @documents/libs.aml
	mv @system-units/Pumps @documents/libs.aml/@system-units/
	git add -A && git commit -qm split
	for branch in main split main; do
		quietly git switch -q "$branch"
		same "$(git status --short)" ''
	done
	quietly amlfs sync
	rm "$work/project/libs.aml"
	quietly amlfs sync
	quietly git switch -q split
	same "$(git status --short)" ''
	quietly unmount
	grep -q 'SystemUnitClassLib Name="Pumps"' "$work/project/libs.aml"
}

@test "a hierarchy keeps IDs that another one has too when it is split off and joined" {
	write_caex plant.aml <<-'END'
		<InstanceHierarchy Name="A"><InternalElement Name="E" ID="twice"/></InstanceHierarchy>
		<InstanceHierarchy Name="B"><InternalElement Name="E" ID="twice"/></InstanceHierarchy>
	END
	amlfs run plant.aml -- sh -ec 'mkdir @documents/b.aml; mv B @documents/b.aml; mv @documents/b.aml/B .'
	same "$(grep -c 'ID="twice"' plant.aml)" 2
}
