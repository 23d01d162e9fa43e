# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
# Makes versions of a project, for diff and merge.

# edited FROM TO SCRIPT: TO is a copy of FROM, after SCRIPT has run in the root of its tree.
edited() {
	cp --no-preserve=mode "$1" "$2" && amlfs run "$2" -- bash -ec "$3" 3>&-
}

# with_new_ids FROM TO DIGITS: each object gets a new GUID that begins with these 8 digits, as if
# TIA Portal had exported the project again.
with_new_ids() {
	sed -E "/OriginID/!s/\"([0-9a-f]{8})((-[0-9a-f]{4}){3})-[0-9a-f]{8}/\"$3\2-\1/g" "$1" >"$2"
}

# pack_sample FOLDER: a copy of the sample with OPC's bookkeeping, ready for zip_folder.
pack_sample() {
	cp -R --no-preserve=mode "$sample" "$1" && rm "$1/hardware.aml" &&
		write_relationships "$1" RootDocument /plant.aml
}

# differs OLD NEW [LINE...]: diff prints exactly these lines, and exits accordingly.
differs() {
	local result=0
	amlfs diff "$1" "$2" >"$scratch/diff" 2>&1 || result=$?
	holds "$scratch/diff" "${@:3}" && same "$result" "$(($# > 2))"
}
