# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
#
# Tries rules from a table. Each case stands for two projects, a faulty one and its twin, which
# differ where it says {{faulty|twin}}:
#
#   @ RULE [2.15] [zip=NAME]: part of the message
#   the content of plant.aml, which is CAEX 3.0 unless it says 2.15
#   --- FILE [2.15] [raw]
#   the content of another file; a .aml file gets a CAEX header unless it is raw
#
# With zip=NAME the files go into a container of that name. The content is XML with shorthands:
#
#   <IE Pump Pumps/P40>   tags as in rules/expand.awk; the words are the name, then the class
#   <AT Speed =1500/>     a word that begins with "=" is the Value
#   <IL a b/>  <RR role/> a link has just its ends, a role just its class
#   R/ I/ T/ CR/ CI/      the standard roles, interfaces and attribute types, and Part 5's
#   </>                   closes the last open tag; those still open at the end close by themselves
#
# An element or interface has its name as its ID, unless it is given one.

# judge [OPTION...]: checks all cases on stdin in one call. Each faulty project must draw the
# message, and no other rule that its twin does not. Each twin must be free of the rule and of errors.
judge() {
	local folder
	folder=$(mktemp -d "$work/cases.XXXXXX")
	(
		cd "$folder" || exit
		awk -f "$repository/tests/helpers/expand.awk" || exit
		mapfile -t projects <projects
		amlfs check "$@" "${projects[@]}" >findings || (($? == 1)) || exit
		awk -F '\t' -f "$repository/tests/helpers/verdict.awk" expected findings
	)
}

# The catalogue, a rule a line: its name, its level, and the errno that refuses an edit or 0.
catalogue() {
	sed -nE 's/^RULE\([A-Z0-9_]+, "(.*)", ([A-Z]+), ([A-Z0]+)\)$/\1 \L\2\E \3/p' \
		"$repository/include/amlfs/check/rules.def"
}

# rules_of LEVEL PROJECT...: the names of the rules that they break at that level, on one line.
rules_of() {
	{ amlfs check "${@:2}" || (($? == 1)) || echo ": $1: [unreadable]"; } |
		sed -nE "s/.*: $1: .*\[([a-z0-9-]+)\]$/\1/p" | sort -u | paste -sd ' '
}
