#!/usr/bin/env bats
# Undo keeps a limited amount of replaced content.
# shellcheck disable=SC2154

load ../helpers/common

# version NUMBER: five million bytes, so that undo has room for six.
version() {
	head -c 5000000 /dev/zero | tr '\0' "$1"
}

# rewrite FILE NUMBER...: one step for each.
rewrite() {
	local number

	for number in "${@:2}"; do
		version "$number" | dd of="$1" bs=1M iflag=fullblock status=none
	done
}

is_version() {
	tr -d '\n' <"$1" | cmp - <(version "$2")
}

mount_plant() {
	cp -r "$sample" project
	document=$work/project/plant.aml
	mount_project "$document" -o save=idle
	mkdir "$mnt/Notes" "$mnt/Notes/Note"
}

@test "undo brings back the newest values, and says why it stops" {
	mount_plant
	value=$mnt/Notes/Note/Text
	rewrite "$value" 1 2 3 4 5 6 7 8 9
	for number in 8 7 6 5 4 3; do
		amlfs undo "$mnt"
		is_version "$value" "$number"
	done
	run -1 amlfs undo "$mnt"
	contains "$output" 'undo keeps only the last 32 MiB'
	is_version "$value" 3
	rewrite "$value" 0
	amlfs undo "$mnt"
	remount
	is_version "$value" 3
}

@test "a step that is too large is not undone in part, and the next one is undone" {
	mount_plant
	value=$mnt/Notes/Note/Text
	text=$(version 1)
	for number in 1 2 3 4 5 6 7 8 9; do
		echo "$number$text" >"$value"
	done
	run -1 amlfs undo "$mnt"
	contains "$output" 'undo keeps only the last 32 MiB'
	same "$(head -c 2 "$value")" 91
	echo short >"$value"
	amlfs undo "$mnt"
	same "$(head -c 2 "$value")" 91
}

@test "overwritten parts count towards the same limit" {
	amlfs pack "$sample/plant.aml" plant.amlx
	document=$work/plant.amlx
	mount_project "$document"
	for number in 1 2 3 4 5 6 7 8 9; do
		version "$number" >"data$number"
		cp "data$number" "$mnt/@files/data.bin"
	done
	for number in 8 7 6 5 4 3; do
		amlfs undo "$mnt"
		cmp "data$number" "$mnt/@files/data.bin"
	done
	run -1 amlfs undo "$mnt"
	contains "$output" 'undo keeps only the last 32 MiB'
	unzip -p "$document" data.bin | cmp data3 -
}
