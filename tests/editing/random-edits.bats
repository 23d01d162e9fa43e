#!/usr/bin/env bats
# Seeded sequences of random operations; see tests/random. SEEDS=500 tries more of them.
# shellcheck disable=SC2154

load ../helpers/common

try_sequences() {
	local schema=
	[[ ! -d $schemas ]] || schema=$(schema_of "$document")
	python3 -B "$repository/tests/random/edits.py" "$document" "$schema" 1 "${SEEDS:-3}" 3>&-
}

@test "random operations keep a CAEX 3.0 plant sound, and can be undone" {
	copy_project "$sample"
	try_sequences
}

@test "random operations keep a CAEX 2.15 plant sound, and can be undone" {
	copy_project cell-2.15.aml
	try_sequences
}
