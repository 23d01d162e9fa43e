#!/usr/bin/env bats
# The 75 MB document, whose tree has 600,000 entries. xmllint takes minutes to count and validate
# it, so that is done only with THOROUGH=1.
# shellcheck disable=SC2154

load ../helpers/common

setup() {
	common_setup
	need_corpus
	! sanitized || skip "too slow under sanitizers"
	cp -R --no-preserve=mode "$corpus/OPCFoundation+UA-Nodeset/UAFX" copy
}

@test "the largest project mounts, and a value in it changes and changes back byte for byte" {
	largest=$(find copy -name '*.amlx' -printf '%s %p\n' | sort -nr | sed -n '1s/^[0-9]* //p')
	cp "$largest" before.amlx
	mount_project "$largest"
	value=$(find "$mnt" -type f -name NamespaceUri -size +0 -print -quit)
	old=$(<"$value")
	echo "$old/changed" >"$value"
	amlfs sync "$mnt"
	same "$(unzip -p "$largest" | grep -acF "$old/changed")" 1
	echo "$old" >"$value"
	unmount
	cmp before.amlx "$largest"
	[[ ${THOROUGH-} ]] || return 0
	need_schemas
	quietly "$repository/tests/corpus/browse" copy >results 3>&-
	quietly "$repository/tests/corpus/edit" "$schemas" copy >>results 3>&-
	grep -q ^edited results
}
