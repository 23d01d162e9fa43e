#!/usr/bin/env bats
# The 75 MB document, whose tree has 600,000 entries. Set THOROUGH=1 to read every one of them.
# shellcheck disable=SC2154

load helpers

setup() {
	common_setup
	need_corpus
	! sanitized || skip "too slow under sanitizers"
	cp -R --no-preserve=mode "$corpus/OPCFoundation+UA-Nodeset/UAFX" copy
}

@test "the largest project mounts and has xmllint's counts" {
	[[ ${THOROUGH-} ]] || options=(--count-only)
	quietly "$repository/tests/corpus/browse" "${options[@]}" copy >results 3>&-
	grep -q ^passed results
}

@test "in the largest project, a value changes alone and changes back byte for byte" {
	need_schemas
	quietly "$repository/tests/corpus/edit" "$schemas" copy >results 3>&-
	grep -q ^edited results
}
