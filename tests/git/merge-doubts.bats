#!/usr/bin/env bats
# amlfs merge where objects are paired by likeness. SEEDS=300 tries more random versions.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

# Each prints one object: NAME [CONTENT].
attribute() { echo "<Attribute Name=\"$1\"><Value>$2</Value>${3-}</Attribute>"; }
element() { echo "<InternalElement Name=\"$1\">${2-}</InternalElement>"; }
device() { echo "<InternalElement Name=\"$1\" ID=\"$1\">${2-}</InternalElement>"; }
port() { echo "<ExternalInterface Name=\"$1\"/>"; }
wire() { echo "<InternalLink Name=\"$1\" RefPartnerSideA=\"$2\" RefPartnerSideB=\"$3\">${4-}</InternalLink>"; }

# plant FILE OBJECT...
plant() { lines_of "${@:2}" | write_plant "$1" 2.15; }

# doubts WORDS: either way round there is a conflict, which ends in WORDS. SIDE in them is the side
# of `guessed`. Each side wins alike as ours and as theirs; `out` is left with `worked` winning.
doubts() {
	run -1 --separate-stderr amlfs merge base guessed worked -o out
	contains "${lines[0]}" "; it is not certain ${1/SIDE/ours}"
	differs guessed out
	amlfs merge base worked guessed -o other --theirs
	differs guessed other
	run -1 --separate-stderr amlfs merge base worked guessed -o out
	contains "${lines[0]}" "; it is not certain ${1/SIDE/theirs}"
	amlfs merge base guessed worked -o other --theirs
	differs out other
}

# carries: either way round there is no conflict, and the plant is `expected`.
carries() {
	quietly amlfs merge base worked guessed -o out
	differs expected out
	quietly amlfs merge base guessed worked -o out
	differs expected out
}

@test "an edit does not follow an attribute to another element" {
	plant base "$(device Fan "$(attribute On true)")" "$(device Oven)"
	plant worked "$(device Fan "$(attribute On false)")" "$(device Oven)"
	plant guessed "$(device Fan)" "$(device Oven "$(attribute On true)")"
	doubts "that SIDE has moved 'Plant/Fan/On' to 'Plant/Oven/On'"
	differs worked out 'added    Plant/Oven/On: true'
	differs base guessed 'moved    Plant/Fan/On -> Plant/Oven/On'
}

@test "no kind of work is carried onto an element that only looks the same" {
	local inside script
	inside=$(attribute On true)$(attribute Count 0)
	plant base "$(element Fan "$inside")" "$(device Hall)"
	plant guessed "$(element Oven "$inside")" "$(device Hall)"
	for script in 'echo false > Fan/On' 'setfattr -n user.unit -v m Fan/Count' 'rm Fan/On' \
		'echo 5 > Fan/Size' 'mv Fan/On Fan/Off' 'mv Hall Fan/'; do
		edited base worked "cd Plant; $script"
		doubts "that SIDE has renamed 'Plant/Fan' to 'Plant/Oven'"
		same "$(amlfs diff worked out)" 'added    Plant/Oven'
	done
	edited base worked 'mv Plant/Fan Plant/Hall/'
	run -1 amlfs merge base worked guessed -o out
	differs worked out 'added    Plant/Oven'
}

@test "a new link is not led to an interface that only looks the same" {
	plant base "$(device A "$(port In)")" "$(device B "$(port Out)")"
	plant worked "$(device A "$(port In)")" "$(device B "$(port Out)$(wire L A:In B:Out)")"
	plant guessed "$(device A "$(port Drain)")" "$(device B "$(port Out)")"
	doubts "that SIDE has renamed 'Plant/A/In.interface' to 'Plant/A/Drain.interface'"
	grep -q A:In out
}

@test "a new instance does not get a class that only looks the same" {
	library() {
		echo "<InstanceHierarchy Name=\"Plant\">${*:3}</InstanceHierarchy>
			<SystemUnitClassLib Name=\"L\"><SystemUnitClass Name=\"$2\"/></SystemUnitClassLib>" |
			write_caex "$1" 2.15
	}
	instance() { echo "<InternalElement Name=\"$1\" ID=\"$1\" RefBaseSystemUnitPath=\"L/$2\"/>"; }
	library base Fan
	library worked Fan "$(instance New Fan)"
	library guessed Oven
	doubts "that SIDE has renamed '@system-units/L/Fan.class' to '@system-units/L/Oven.class'"
	library base Fan "$(instance Old Fan)"
	library worked Fan "$(instance Old Fan)" "$(instance New Fan)"
	library guessed Oven "$(instance Old Oven)"
	library expected Oven "$(instance Old Oven)" "$(instance New Oven)"
	carries
}

@test "an edit is not carried to another role, or to a link with other ends" {
	role() { device A "<RoleRequirements RefBaseRoleClassPath=\"L/$1\">${2-}</RoleRequirements>"; }
	plant base "$(role Fan)"
	plant worked "$(role Fan "$(attribute Flow 5)")"
	plant guessed "$(role Oven)"
	doubts "that SIDE has changed the role 'L/Fan' into 'L/Oven'"
	wired() { device A "$(port a)$(port b)$(port c)$(port d)$(wire L "$@")"; }
	plant base "$(wired A:a A:b)"
	plant worked "$(wired A:a A:b '<Description>red</Description>')"
	plant guessed "$(wired A:c A:d)"
	doubts "that 'Plant/A/L.link' in SIDE is the same link"
	plant guessed "$(wired A:a A:d)"
	plant expected "$(wired A:a A:d '<Description>red</Description>')"
	carries
}

@test "siblings of one name are told apart by their places only while those hold" {
	slots() { plant "$1" "$(device A "$(for value in "${@:2}"; do attribute Slot "$value"; done)")"; }
	slots base 0 0 0
	slots worked 7 0 0
	slots guessed 0 0
	doubts "which attribute named 'Slot' in SIDE was 'Plant/A/Slot"
	slots guessed 0 0 8
	slots expected 7 0 8
	carries
}

@test "a rename takes an edit along if the content tells, and no sibling has the same" {
	plant base "$(device A "$(attribute Speed 1450)")"
	plant worked "$(device A "$(attribute Speed 900)")"
	plant guessed "$(device A "$(attribute Rate 1450)")"
	plant expected "$(device A "$(attribute Rate 900)")"
	carries
	sed -i "s|</InternalElement>|$(attribute Limit 1450)&|" base worked guessed
	doubts "that SIDE has renamed 'Plant/A/Speed' to 'Plant/A/Rate'"
}

@test "a guess is no conflict if no work depends on it, or if both sides agree" {
	plant base "$(element Fan "$(attribute On true)")" "$(device Hall)"
	plant guessed "$(element Oven "$(attribute On true)")" "$(device Hall)"
	plant worked "$(element Fan "$(attribute On true)")" "$(device Hall "$(attribute n 1)")"
	plant expected "$(element Oven "$(attribute On true)")" "$(device Hall "$(attribute n 1)")"
	carries
	cp expected worked
	carries
	amlfs dump out >tree
	has_line tree $'Plant/Oven/On\ttrue'
	has_line tree $'Plant/Hall/n\t1'
}

@test "a renamed hierarchy is known by the IDs or the content in it" {
	plant base "$(device A)"
	plant worked "$(device A)" "$(device B)"
	sed s/Plant/Works/ base >guessed
	sed s/Plant/Works/ worked >expected
	carries
	plant base "$(element A "$(attribute Speed 1450)")" "$(element B "$(attribute Speed 2950)")" \
		"$(element C "$(attribute Speed 0)")"
	sed s/1450/900/ base >worked
	sed 's/Plant/Works/; s/>0</>5</' base >guessed
	sed s/1450/900/ guessed >expected
	carries
	amlfs dump out >tree
	has_line tree $'Works/A/Speed\t900'
	has_line tree $'Works/C/Speed\t5'
}

@test "an edit does not follow a part to another that has the same few bytes" {
	packed() {
		pack_sample "$1.d" && echo "$3" >"$1.d/$2" && zip_folder "$1.d" "$1"
	}
	packed base fan.txt 'to do'
	packed worked fan.txt 'Oil it weekly.'
	packed guessed oven.txt 'to do'
	doubts "that SIDE has moved it to 'oven.txt'"
	same "$(unzip -p out fan.txt oven.txt | sort)" "$(lines_of 'Oil it weekly.' 'to do')"
}

@test "among random look-alikes, an edit reaches its own object or is a conflict" {
	python3 -B "$repository/tests/random/lookalikes.py" 1 "$((${SEEDS:-0} + 30))"
}
