# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
# A small plant that is built with shell commands alone, and assertions about edits.

# put FILE [LINE...] and add FILE [LINE...]: a shell's `>` and `>>`.
put() {
	printf '%s\n' "${@:2}" >"$1"
}

add() {
	printf '%s\n' "${@:2}" >>"$1"
}

# build_plant FILE VERSION
build_plant() {
	"$AMLFS" new "$1" --caex "$2" && "$AMLFS" run "$1" -- sh -e "$fixtures/build-plant.sh"
}

# For setup_file.
build_both_plants() {
	build_plant "$BATS_FILE_TMPDIR/2.15.aml" 2.15 && build_plant "$BATS_FILE_TMPDIR/3.0.aml" 3.0
}

# enter_plant VERSION [OPTION...]: mounts a copy, and steps into its root.
enter_plant() {
	mount_copy "$BATS_FILE_TMPDIR/$1.aml" "${@:2}" && cd "$mnt" || return
}

# in_both_versions FUNCTION: calls it with the version, in the root of a mounted plant. What it
# leaves must be valid, and must read back from the file as the mount shows it.
in_both_versions() {
	local version
	for version in 2.15 3.0; do
		echo "CAEX $version"
		enter_plant "$version"
		"$1" "$version"
		saved_as_shown
		unmount
		[[ ! -d $schemas ]] || schema_valid
	done
}

saved_as_shown() {
	rm -rf "$scratch/saved"
	amlfs export "$document" "$scratch/saved" && diff -r --no-dereference "$scratch/saved" "$mnt"
}

# saved XPATH VALUE: in $document. Names need no namespace.
saved() {
	same "$(sed 's| xmlns="http://www.dke.de/CAEX"||' "$document" |
		xmllint --xpath "string($1)" -)" "$2"
}

# property PATH KEY
property() {
	getfattr --absolute-names --only-values -n "user.$2" -- "$1"
}

# refused ERRNO RULE COMMAND...: it fails so, and $document stays as it is.
refused() {
	local -A texts=([EINVAL]='Invalid argument' [EPERM]='Operation not permitted'
		[EEXIST]='File exists' [EBUSY]='Device or resource busy' [EROFS]='Read-only file system')
	local before said log
	before=$(<"$document")
	! said=$("${@:3}" 2>&1) || fail "not refused: ${*:3}" || return
	log=$(<"$mnt/.amlfs/log")
	log=${log##*Z refused }
	[[ $said == *"${texts[$1]}"* && ${log%%$'\n'*} == *" [$2]" && $(<"$document") == "$before" ]] ||
		fail "expected $1, [$2] and no change from: ${*:3}" "$said" "$log"
}
