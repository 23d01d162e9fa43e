# shellcheck shell=bash
# What the corpus checks share. They are scripts rather than bats functions because bats traces
# every command, which is too slow for a few hundred projects.
set -euo pipefail

mnt=$(mktemp -d "$PWD/check.XXXXXX")/mnt
temp=${mnt%/*}
project='(none yet)'
trap 'echo "$project: failed at ${0##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
set -E

is_container() {
	[[ $1 =~ \.(amlx|zip|mtp)$ ]]
}

# unpack PROJECT FOLDER: the project's own files. unzip exits with 1 over backslashes.
unpack() {
	rm -rf "$2"
	mkdir "$2"
	if is_container "$1"; then
		unzip -qo "$1" -d "$2" 2>/dev/null || (($? == 1))
	else
		cp "$1" "$2"
	fi
}

# census FILE: by xmllint, a line with the numbers of elements, attributes, interfaces, links
# and values; nothing if the file is not well-formed CAEX.
census() {
	local -r shown="not(ancestor::*[local-name()='AdditionalInformation'])"
	local tag query="concat(local-name(/*)"
	for tag in InternalElement Attribute ExternalInterface InternalLink; do
		query+=", ' ', count(/descendant::*[local-name()='$tag'][$shown])"
	done
	query+=", ' ', count(/descendant::*[local-name()='Value'][local-name(..)='Attribute'][$shown]))"
	local root counts
	read -r root counts < <(xmllint --huge --nonet --xpath "$query" - <"$1" 2>/dev/null || true) || true
	[[ $root != CAEXFile ]] || echo "$counts"
}

# project_census PROJECT: the same, summed over a container's documents.
project_census() {
	if ! is_container "$1"; then
		census "$1"
		return
	fi
	local part
	unpack "$1" "$temp/parts"
	while IFS= read -r part; do
		census "$part"
	done < <(grep -rl CAEXFile "$temp/parts") |
		awk '{ for (i = 1; i <= 5; i++) n[i] += $i } END { if (NR) print n[1], n[2], n[3], n[4], n[5] }'
}

# The census of $project, taken once for all tests that share the folder $CENSUS_CACHE.
cached_census() {
	local entry=${CENSUS_CACHE:-$temp}/census.${project//\//:}
	[[ -e $entry ]] || project_census "$project" >"$entry"
	expected=$(<"$entry")
}

# each_project FUNCTION PATH...: calls it, with $project and $expected (its census) set, for each
# well-formed project at or below the paths, and prints the project's name once it has passed.
each_project() {
	local projects
	mapfile -t projects < <(find "${@:2}" -type f -regextype egrep \
		-regex '.*\.(aml|xml|amlx|zip|mtp)' | sort)
	for project in "${projects[@]}"; do
		cached_census
		[[ $expected ]] || continue
		"$1"
		echo "passed $project"
	done
	rm -rf "$temp"
}
