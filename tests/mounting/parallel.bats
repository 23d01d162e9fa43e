#!/usr/bin/env bats
# Eight writers and eight readers at once, while saves run. It is meant for ThreadSanitizer too.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/variants

setup_file() {
	build_variants
}

setup() {
	common_setup
	export TSAN_OPTIONS=log_path=$scratch/sanitizer
}

crowd() {
	mount_project "$document" -o "save=$([[ $1 == 2*x || $1 == 3*l ]] && echo idle || echo each)"
	python3 -B "$repository/tests/random/crowd.py" "$mnt" "${STEPS:-12}" 3>&-
	quietly amlfs sync mnt
	saved_as_shown
	quietly unmount
	absent "$document.journal"
}

@test "eight writers and eight readers see whole values, and all edits are saved" {
	in_variants crowd 2.15.amlx 3.0.aml 2.15.aml
}
