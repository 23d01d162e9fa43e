#!/usr/bin/env bats
# The manual tells the truth: its examples run as printed, and it leaves nothing out.
# HACKING.md says how to write an example.
# shellcheck disable=SC2154

load ../helpers/common

# examples_in PAGE: the displays that begin with a prompt, as the reader sees them.
examples_in() {
	awk -v roff="$([[ $1 == *.md ]] || echo 1)" '
		inside && (roff ? /^\.Ed/ : /^```/) { inside = 0; next }
		inside { if (!lines++) wanted = /^\$ /; if (wanted) print; next }
		roff ? /^\.Bd .*-literal/ : /^```/ { inside = 1; lines = 0 }
	' "$1" | if [[ $1 == *.md ]]; then cat; else sed 's/\\&//g; s/\\-/-/g; s/\\e/\\/g'; fi
}

# script_for TRANSCRIPT: a script that prints each of its commands, and then runs it.
script_for() {
	local line typed='' command=''
	# shellcheck disable=SC2016 # for the script's shell to expand
	echo 'ls() { [[ /dev/stdout -ef /dev/stderr ]] && set -- -C -T0 -w80 "$@"; command ls "$@"; }'
	while IFS= read -r line; do
		if [[ $typed && $line == '> '* ]]; then
			typed+=$'\n'$line command+=$'\n'${line:2}
			continue
		fi
		# The function hands on $?, which the next command may ask for.
		[[ ! $typed ]] || printf 'prompt $? %q\n%s\n' "$typed" "$command"
		typed=''
		[[ $line != '$ '* ]] || typed=$line command=${line:2}
	done < <(cat "$1" && echo)
}

prompt() {
	printf '%s\n' "$2"
	return "$1"
}

# replay PAGE: runs its examples in a copy of the sample, and compares what they print.
replay() {
	local folder=$work/${1##*/}
	examples_in "$1" >"$folder.printed"
	cp -R --no-preserve=mode "$sample" "$folder"
	git -C "$folder" init -q -b main
	git -C "$folder" add .
	git -C "$folder" commit -qm 'Add the sample'
	export -f prompt
	env -C "$folder" timeout --foreground -k 2 $((6 * patience)) \
		bash -c "$(script_for "$folder.printed")" >"$folder.actual" 2>&1 </dev/null 3>&- || true
	# Only a script's messages have line numbers.
	sed -E 's/^bash: line [0-9]+:/bash:/' "$folder.actual" |
		diff -u --label "${1##*/}" --label actual "$folder.printed" -
}

# tags_in PAGE: each word of the page's list tags, with options as they are typed.
tags_in() {
	sed -En 's/^\.It Cm //p; /^\.It Fl /{ s/^\.It//; s/ (Fl|,) (Fl )?/ -/g; p; }' "$1" | tr ' ' '\n'
}

# all_among FILE WORD...: there are words, and each is a line of the file.
all_among() {
	local missing
	(($# > 1)) || fail "found nothing to look for" || return
	missing=$(printf '%s\n' "${@:2}" | sort -u | grep -vxFf "$1") || return 0
	fail "not in the manual:" "$missing"
}

@test "the examples in the README and the man pages run as printed" {
	export HOME=$scratch XDG_CONFIG_HOME=$scratch GIT_CONFIG_NOSYSTEM=1
	git config --global user.name test
	git config --global user.email test@example.org
	for page in "$repository"/README.md "$repository"/man/amlfs*; do
		replay "$page"
	done
	for page in README.md amlfs.{1,5} amlfs-logic.5 amlfs-{diff,git,tutorial}.7; do
		[[ -s $page.printed ]] || fail "found no examples in $page"
	done
}

@test "amlfs(1) describes every command, and it or the command's own page every option in --help" {
	tags_in "$repository/man/amlfs.1" >tags
	mapfile -t commands < <(amlfs --help | sed -En '/^Commands:/,/^$/s/^  ([a-z-]+) .*/\1/p')
	all_among tags "${commands[@]}"
	for page in "$repository"/man/amlfs-*.1; do
		[[ ! -e $page ]] || tags_in "$page" >>tags
	done
	mapfile -t options < <(for command in "${commands[@]}"; do
		amlfs "$command" --help | grep -oE '^  -[a-zA-Z-]+(, --[a-z-]+)?' | grep -oE -- '-[^,]+'
	done)
	all_among tags --version "${options[@]}"
	((${#options[@]} >= ${#commands[@]}))
}

# bats test_tags=no-amlfs
@test "amlfs(5) describes every record key" {
	tags_in "$repository/man/amlfs.5" >tags
	mapfile -t keys < <(sed -En 's/^\s*\[KEY_\w+\]\s*= \{ "([^"]+)".*/\1/p' \
		"$repository/src/tree/keys.c")
	same "${#keys[@]}" "$(grep -cE '^\s+KEY_\w+,' "$repository/include/amlfs/tree/property.h")"
	all_among tags "${keys[@]}"
}

# bats test_tags=no-amlfs
@test "man prints every page at 80 columns with no warning" {
	for page in "$repository"/man/*; do
		MANWIDTH=80 quietly man --warnings -l "$page" >printed
		has_line printed NAME
	done
}
