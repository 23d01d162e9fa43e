#!/usr/bin/env bats
# Completion, typed into real shells and held against amlfs's help.
# shellcheck disable=SC2154

load ../helpers/common

# The lines to complete go to $scratch/typed, and all that each must offer to $scratch/expected.
# expect LINE [WORD...]
expect() {
	echo "$1" >>"$scratch/typed"
	echo "$1: $(lines_of "${@:2}" | sort | paste -sd ' ')" >>"$scratch/expected"
}

long_options_of() {
	"$AMLFS" "$1" --help | sed '1,/^Options:/d' | cut -c 1-25 | grep -oE -e '--[a-z-]+'
}

setup_file() {
	! sanitized || return 0
	local scratch=$BATS_FILE_TMPDIR
	mapfile -t commands < <("$AMLFS" --help | awk '/^Commands:/, /^$/ { if (/^ /) print $1 }')
	((${#commands[@]} > 10))
	for command in "${commands[@]}"; do
		mapfile -t options < <(long_options_of "$command")
		expect "amlfs $command --" "${options[@]}"
	done
	mapfile -t options < <(long_options_of mount)
	expect 'amlfs plant.aml --' "${options[@]}"
	expect 'amlfs help ' "${commands[@]}"
	expect 'amlfs unm' unmount
	expect 'amlfs --v' --version
	expect 'amlfs pla' plant.aml plant.amlx
	expect 'amlfs dump pla' plant.aml plant.amlx
	expect 'amlfs check plant.aml --format ' json sarif text
	expect 'amlfs new x.aml --caex ' 2.15 3.0
	expect 'amlfs dump --root fo' folder
}

setup() {
	common_setup
	! sanitized || skip "runs only amlfs --help, a few hundred times"
	cp "$BATS_FILE_TMPDIR"/{typed,expected} "$scratch"
	mkdir folder
	touch plant.aml plant.amlx
}

# completes SHELL
completes() {
	HOME=$scratch timeout -k 2 $((6 * patience)) python3 "$repository/tests/completion/offers.py" \
		"$1" "$repository/contrib/completion/amlfs.$1" <"$scratch/typed" >"$scratch/offered" 3>&-
	diff -u "$scratch/expected" "$scratch/offered"
}

@test "bash completes every command and option, choices and files" {
	expect 'amlfs check --format=j' json
	expect 'amlfs unmount ' folder
	completes bash
}

@test "zsh completes every command and option, choices and files" {
	expect 'amlfs check --format=j' json
	expect 'amlfs unmount ' folder
	expect 'amlfs run plant.aml -- amlfs unm' unmount
	completes zsh
}

@test "fish completes every command and option, choices and files" {
	completes fish
}
