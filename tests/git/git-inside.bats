#!/usr/bin/env bats
# git inside a mount. SEEDS=100 tries more random histories.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/variants

setup_file() {
	build_variants
}

setup() {
	common_setup
	own_git
}

commit() {
	git add -A && quietly git commit -qm "$1"
}

enter_repository() {
	mount_project "$document" "$@"
	cd "$mnt"
	quietly git init -q
	commit base
}

# Sibling order is no part of the tree, so a dump is all that git can bring back.
# is_at DUMP: git finds nothing changed, nothing is a draft, and the project has that dump.
is_at() {
	quietly amlfs sync
	same "$(git status --short)" ''
	diff <(echo "$1") <(amlfs dump "$document")
}

edit_values() {
	put Plant/Line/Pump/Speed 4000 2>/dev/null && return 1
	sed -i 's/max = 3000/max = 5000/' Plant/Line/Pump/.meta
	put Plant/Line/Pump/Speed 4000
	put Plant/Line/Tank/Level 3
}

edit_structure() {
	mv Plant/Line/Tank Plant/Store/Vessel
	rm -r Plant/Line/Pump/Frame.d Plant/Store/Spare
	mkdir -p Plant/Yard/Gate
}

edit_links() {
	touch Plant/Line/Pump/Drain.interface
	put Plant/Line/Return.link 'a = Pump/Drain.interface' 'b = Pump/Out.interface'
}

edit_classes() {
	mv @system-units/Pumps/P4{0,1}.class
	mv @interfaces/Piping/{Flange,Socket}.class
	rm @system-units/Pumps/P41.class/Cable.link
}

edit_logic() {
	sed -i 's/>= High/> High/' @logic/pump.xml/LevelSwitch/body.st
	sed -i 's/90.0/85.0/' @logic/pump.xml/LevelSwitch/variables/High
}

edit_everything() {
	edit_values
	edit_structure
	edit_links
	edit_classes
	edit_logic
}

track() {
	enter_repository
	points_to .git "$document.git"
	unchanged
	remount
	cd "$mnt"
	same "$(git status --short)" ''
	for speed in 1600 1500 1700; do
		put Plant/Line/Pump/Speed "$speed"
		same "$(git status --short)" ' M Plant/Line/Pump/Speed'
		contains "$(git diff)" $'\n+'"$speed"
		commit "$speed"
	done
	edit_everything
	commit all
	remount
	cd "$mnt"
	same "$(git status --short)" ''
}

@test "git sees each edit at once, and none after a remount" {
	in_variants track 2.15.amlx 3.0.aml
}

go_back_and_forth() {
	enter_repository
	base=$(amlfs dump "$document")
	edit_everything
	edited=$(amlfs dump "$document")
	quietly git stash -qu
	is_at "$base"
	quietly git stash pop -q
	commit edited
	is_at "$edited"
	quietly git switch -qc old HEAD^
	is_at "$base"
	quietly git switch -q main
	is_at "$edited"
	quietly git revert --no-edit HEAD
	is_at "$base"
	quietly git reset -q --hard HEAD^
	is_at "$edited"
	[[ $1 == *x || ! -d $schemas ]] || schema_valid
}

@test "stash, switch, revert and reset carry values, structure, links, classes and logic" {
	in_variants go_back_and_forth 2.15.aml 3.0.amlx
}

restore_each() {
	enter_repository -o save=idle
	base=$(amlfs dump "$document")
	put Plant/Line/Pump/Speed 1600
	quietly git restore Plant/Line/Pump/Speed
	is_at "$base"
	unchanged
	for edit in edit_logic 'rm -r Plant/Line/Pump' edit_classes 'mv Plant/Line/Pump Plant/Store'; do
		$edit
		git add -A
		quietly git restore --staged --worktree .
		is_at "$base"
	done
}

@test "restore takes an edit back, and a value to the byte" {
	in_variants restore_each 2.15.amlx 3.0.aml
}

# pass_names_on PATH...: each of the later ones takes the name before it.
pass_names_on() {
	while (($# > 1)); do
		mv -T "$2" "$1" && shift || return
	done
}

# there_and_back EDIT: git takes it back and makes it again.
there_and_back() {
	local before after
	before=$(amlfs dump "$document")
	"$1"
	commit "$1"
	after=$(amlfs dump "$document")
	quietly git switch -q --detach HEAD^
	is_at "$before"
	quietly git switch -q main
	is_at "$after"
}

add_things_to_swap() {
	mkdir Plant/Store/{A,B,C,D,Anew}
	touch Plant/Store/{A,B,C,D,Anew}/{P,Q}.interface
	put Plant/Store/One.link 'id = one' 'a = A/P.interface' 'b = B/Q.interface'
	put Plant/Store/Two.link 'id = two' 'a = C/P.interface' 'b = Anew/Q.interface'
	put Plant/Store/Bare.link 'a = D/P.interface' 'b = D/Q.interface'
	ln -s A Plant/Store/Other
}

swap_everything() {
	pass_names_on Plant/Line/{t,Pump,Tank,t}
	pass_names_on Plant/Store/{t,Spare,Other,t}
	pass_names_on Plant/Store/{t,One,Two,Bare,t}.link
	pass_names_on Plant/Store/D/{t,P,Q,t}.interface
	pass_names_on Plant/Store/{Z,A,B,C}
	rm -r Plant/Store/Anew
	mkdir Plant/Store/Anew
	touch Plant/Store/Anew/Q.interface
}

swap_names() {
	mount_project "$document"
	(cd "$mnt" && add_things_to_swap)
	unmount
	enter_repository
	there_and_back swap_everything
}

@test "IDs go with their objects when names are swapped, passed on or used anew" {
	in_variants swap_names 2.15.aml 3.0.aml
}

move_master() {
	mv Plant/Line/Pump Plant/Store/Tank
}

@test "a mirror keeps its ID when git moves its master" {
	copy_variant 3.0.aml
	enter_repository
	there_and_back move_master
}

@test "references keep to their paths when git puts a directory in a mirror's place" {
	copy_variant 3.0.aml
	mount_project "$document"
	cd "$mnt"
	touch Plant/Line/Tank/Out.interface
	put Plant/Line/Drain.link 'a = Tank/Out.interface' 'b = Tank/In.interface'
	ln -s ../Line/Tank Plant/Store/Reserve
	quietly git init -q
	commit base
	base=$(amlfs dump "$document")
	touch Plant/Line/Pump/In.interface
	rm -r Plant/Line/Tank
	ln -s Pump Plant/Line/Tank
	ln -s ../Line/Tank Plant/Store/Reserve
	commit mirror
	remount
	cd "$mnt"
	quietly git switch -q --detach HEAD^
	is_at "$base"
}

@test "git can swap the names of a class and its base, and of elements whose roles have members" {
	copy_variant 3.0.aml
	mount_project "$document"
	cd "$mnt"
	add Plant/Line/Tank/.meta 'role = Jobs/Storing'
	mkdir Plant/Line/Pump/Pumping.role.d
	put Plant/Line/Pump/Pumping.role.d/Flow 7
	quietly git init -q
	commit base
	base=$(amlfs dump "$document")
	pass_names_on @system-units/Pumps/{t,Base,P40,t}.class
	pass_names_on Plant/Line/{t,Pump,Tank,t}
	commit swap
	swapped=$(amlfs dump "$document")
	for dump in "$base" "$swapped"; do
		quietly git restore --staged --worktree --source HEAD^ .
		quietly git commit -qm back
		is_at "$dump"
	done
}

@test "one git that removes an interface and makes it again does not revive its old link" {
	copy_variant 3.0.aml
	enter_repository
	mv Plant/Line/Tank/{In,Inlet}.interface
	commit rename
	renamed=$(amlfs dump "$document")
	# git takes a file's time before it closes it, and a rebase does not look again by itself.
	GIT_SEQUENCE_EDITOR="sed -i '1i exec git update-index -q --refresh'" git rebase -qif HEAD^
	is_at "$renamed"
}

@test "an ID that git cannot have is a draft, until its holder goes or its line does" {
	copy_variant 3.0.aml
	enter_repository
	id=$(property Plant/Store id)
	mv Plant/Store Plant/Yard
	quietly git restore Plant/Store/.meta
	run -1 amlfs sync
	contains "$output" "draft Plant/Store: git wrote the ID '$id', which another object has"
	sed -i '/^id/d' Plant/Store/.meta
	run -0 amlfs status
	[[ $output != *"Plant/Store: "* ]]

	quietly git restore Plant/Store/.meta
	same "$(property Plant/Yard id)" "$id"
	rm -r Plant/Yard
	quietly git restore .
	quietly amlfs sync
	same "$(git status --short)" ''
	refused EINVAL id-stable setfattr -n user.id -v other Plant/Line
}

merge_branches() {
	enter_repository
	git switch -qc theirs
	edit_links
	edit_logic
	mkdir Plant/Yard
	commit theirs
	git switch -q main
	edit_values
	mv @system-units/Pumps/P4{0,1}.class
	commit ours
	quietly git merge -q --no-edit theirs
	quietly amlfs sync
	same "$(git status --short)" ''
	same "$(saved_value Plant/Line/Pump/Speed)" 4000
	contains "$(saved_value Plant/Line/Pump/.meta)" 'class = Pumps/P41'
	contains "$(saved_value Plant/Line/Return.link)" 'a = Pump/Drain.interface'
	contains "$(saved_value @logic/pump.xml/LevelSwitch/body.st)" 'Level > High'
}

@test "branches merge into one plant" {
	in_variants merge_branches 2.15.aml 3.0.amlx
}

@test "a merge conflict is a draft, never saved, until the merge is given up or settled" {
	files=(Plant/Line/Pump/{Speed,.meta,Frame.d/x,Out.interface})
	copy_variant 3.0.aml
	enter_repository
	for side in 7:theirs 6:ours; do
		git switch -qc "${side#*:}" main
		sed -i "s/^1/${side%:*}/; s/^class.*/&\nversion = $side/" \
			Plant/Line/Pump/Out.interface Plant/Line/Pump/Frame.d/x
		sed -i "s/max = 3/max = ${side%:*}/" Plant/Line/Pump/.meta
		put Plant/Line/Pump/Speed "1${side%:*}00"
		[[ $side == *ours ]] || sed -i 's/^role.*/&\ndescription = merged/' Plant/Line/Pump/.meta
		commit "$side"
	done
	ours=$(amlfs dump "$document")
	run -1 git merge theirs
	run -0 amlfs status
	for file in "${files[@]}"; do
		has_line "$file" '>>>>>>> theirs'
		contains "$output" "draft = $file: git has marked a merge conflict in it"
	done
	diff <(echo "$ours") <(amlfs dump "$document")
	quietly git merge --abort
	is_at "$ours"

	run -1 git merge theirs
	sed -i '/^<<<<<<</,/^=======/d; /^>>>>>>>/d' "${files[@]::3}"
	git checkout -q --theirs "${files[3]}"
	commit merged
	quietly amlfs sync
	quietly git diff --exit-code theirs
	contains "$(saved_value Plant/Line/Pump/.meta)" 'description = merged'
	same "$(saved_value Plant/Line/Pump/Speed)" 1700
}

@test "the repository can lie elsewhere, and must when the mount covers its place" {
	copy_variant 3.0.aml
	mnt=$work/project
	mount_project "$document"
	run ! git -C "$mnt" init -q
	contains "$(amlfs why "$mnt")" 'give another place with --git'
	unmount
	enter_repository --git "$work/history"
	points_to .git "$work/history"
	same "$(git --git-dir "$work/history" log --format=%s)" base
}

@test "git moves between randomly edited commits" {
	for variant in 2.15.aml 3.0.aml; do
		copy_variant "$variant"
		python3 -B "$repository/tests/random/checkouts.py" "$document" 1 "${SEEDS:-1}" 3>&-
	done
}
