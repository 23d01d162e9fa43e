# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
# For the tests of logic documents.

# shows FILE NAME: the file dumps as the fixture NAME.dump says.
shows() {
	amlfs dump "$1" | diff -u "$fixtures/$2.dump" -
}

enter() {
	mount_copy "$1" && cd "$mnt" || return
}

# changes_are LINE...: of the document, as diff gives them but without indentation.
changes_are() {
	diff "$original" "$document" | sed -n 's/^\([<>]\) */\1 /p' >"$scratch/changes"
	holds "$scratch/changes" "$@"
}
