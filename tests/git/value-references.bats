#!/usr/bin/env bats
# diff and merge of the references that stand in text: xs:IDREF and xs:IDREFS values, and the
# OldVersion and NewVersion of a class.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

# station FILE PREFIX [ITEMS [VALUES]]: a server with items, and a valve with attributes. Each
# value is NAME=TEXT, where #A stands for the ID of item A. A name that ends in s is a list.
station() {
	local item value type
	{
		echo '<InternalElement Name="Server" ID="#E">'
		for item in ${3:-A B C}; do
			echo "<ExternalInterface Name=\"${item%=*}\" ID=\"#${item#*=}\"/>"
		done
		echo '</InternalElement><InternalElement Name="Valve" ID="#F">'
		for value in "${@:4}"; do
			type=IDREF
			[[ $value != *s=* ]] || type=IDREFS
			echo "<Attribute Name=\"${value%%=*}\" AttributeDataType=\"xs:$type\"><Value>${value#*=}</Value></Attribute>"
		done
		echo '</InternalElement>'
	} | sed -E "s/#([A-F])/$2\1000000-0000-4000-8000-000000000000/g" | write_plant "$1"
}

id() { echo "${1}000000-0000-4000-8000-000000000000"; }

# merges_as EXPECTED...: either way round there is no conflict, and the station is that one.
merges_as() {
	station expected "$@" &&
		quietly amlfs merge base ours theirs -o out && differs expected out &&
		quietly amlfs merge base theirs ours -o other && differs expected other
}

@test "diff shows a new target once, with paths" {
	station old 1 '' Pos='#A' Items='#A #B'
	station new 1 '' Pos='#B' Items='#A #C 10'
	differs old new \
		'relinked Plant/Valve/Items: target:' '    - Plant/Server/B.interface' \
		'    + Plant/Server/C.interface' '    + ?10' \
		'relinked Plant/Valve/Pos: target: Plant/Server/A.interface -> Plant/Server/B.interface'
	run -1 amlfs diff --format json old new
	same "$(jq -r '.changes[1] | [.change, .key, .old, .new] | join(" ")' <<<"$output")" \
		'relinked target Plant/Server/A.interface Plant/Server/B.interface'
}

@test "diff leaves out a value that has followed its target" {
	station old 1 '' Pos='#A' Items='#A #B 10'
	station new 2 '' Pos='#A' Items='#A  #B 10'
	differs old new 'new IDs  5 objects, matched by path'
	station new 1 'Z=A B C' Pos='#A' Items='#A #B 10'
	differs old new 'renamed  Plant/Server/A.interface -> Plant/Server/Z.interface'
}

@test "diff shows a change from or to a constant or an ID that names nothing" {
	station old 1 '' K=10 Lost='#A' Found=TRUE
	station new 1 '' K=11 Lost='#D' Found='#B'
	differs old new \
		'relinked Plant/Valve/Found: target: ?TRUE -> Plant/Server/B.interface' \
		'changed  Plant/Valve/K: 10 -> 11' \
		"relinked Plant/Valve/Lost: target: Plant/Server/A.interface -> ?$(id 1D)"
}

@test "diff shows a value that new IDs have left behind" {
	station old 1 '' Pos='#A'
	station new 2 '' Pos="$(id 1A)"
	differs old new "relinked Plant/Valve/Pos: target: Plant/Server/A.interface -> ?$(id 1A)" \
		'new IDs  5 objects, matched by path'
}

@test "new and changed values follow the other side's new IDs" {
	station base 1 '' Pos='#A' Kept='#C' Items='#A #B' K=10
	station ours 2 '' Pos='#A' Kept='#C' Items='#A #B' K=10
	station theirs 1 '' Pos='#B' Kept='#C' Items='#C 10 #A #B' K='#A' New='#B' News='#B #C'
	merges_as 2 '' Pos='#B' Kept='#C' Items='#C 10 #A #B' K='#A' New='#B' News='#B #C'
	cmp expected out
}

@test "if both sides have new IDs, values name ours" {
	station base 1 '' Pos='#A' Kept='#C' Both='#A' Items='#A #B'
	station ours 2 '' Pos='#A' Kept='#C' Both='#B' Items='#A #B'
	station theirs 3 '' Pos='#B' Kept='#C' Both='#B' Items='#A #B'
	station expected 2 '' Pos='#B' Kept='#C' Both='#B' Items='#A #B'
	quietly amlfs merge base ours theirs -o out
	cmp expected out
}

@test "a value that has only followed new IDs may be removed by the other side" {
	station base 1 '' Pos='#A'
	station ours 2 '' Pos='#A'
	station theirs 1
	merges_as 2
}

@test "two new targets are a conflict" {
	station base 1 '' Pos='#A'
	station ours 1 '' Pos='#B'
	station theirs 1 '' Pos='#C'
	run -1 --separate-stderr amlfs merge base ours theirs -o out
	same "$output" 'conflict Plant/Valve/Pos: changed on both sides
    base:   Plant/Server/A.interface
    ours:   Plant/Server/B.interface
    theirs: Plant/Server/C.interface'
	cmp ours out
}

@test "a new or changed value that names what the other side has removed is a conflict" {
	local values
	station base 1 '' Pos='#A'
	station ours 1 'A C' Pos='#A'
	for values in 'Pos=#B' 'Pos=#A New=#B'; do
		# shellcheck disable=SC2086
		station theirs 1 '' $values
		run -1 --separate-stderr amlfs merge base ours theirs -o out
		[[ ${lines[0]} == *": theirs refers to 'B', which ours has removed" ]]
		cmp ours out
		run -1 --separate-stderr amlfs merge base theirs ours -o out
		[[ ${lines[0]} == 'conflict Plant/Server/B.interface: removed by theirs, but used by ours'* ]]
		cmp theirs out
	done
}

@test "a value that one side has left without its target is no conflict" {
	station base 1 '' Pos='#A' Items='#A #B'
	station ours 1 'B C' Pos='#A' Items='#A #B'
	station theirs 1 '' Pos='#A' Items='#A #B' K=10
	merges_as 1 'B C' Pos='#A' Items='#A #B' K=10
}

@test "a new value does not follow a guess" {
	station base 1 'A'
	station ours 2 'Z=A'
	station theirs 1 'A' Pos='#A'
	run -1 --separate-stderr amlfs merge base ours theirs -o out
	[[ ${lines[0]} == *"it is not certain that ours has renamed 'Plant/Server/A.interface'"* ]]
	cmp ours out
}

# library FILE NAME [REVISION]: the class NAME, and its successor.
library() {
	write_plant "$1" </dev/null
	sed -i "s|</CAEXFile>|<SystemUnitClassLib Name=\"Lib\"><SystemUnitClass Name=\"$2\" ID=\"$(id 1A)\"/><SystemUnitClass Name=\"Next\">${3:+<Revision><RevisionDate>2026-01-01T00:00:00</RevisionDate><OldVersion>Lib/$3</OldVersion><AuthorName>Planning</AuthorName></Revision>}</SystemUnitClass></SystemUnitClassLib>&|" "$1"
}

@test "the old version of a class follows a rename" {
	library base Pump
	library ours Feeder
	library theirs Pump Pump
	library expected Feeder Feeder
	differs theirs expected 'renamed  @system-units/Lib/Pump.class -> @system-units/Lib/Feeder.class'
	quietly amlfs merge base ours theirs -o out
	differs expected out
	quietly amlfs merge base theirs ours -o out
	differs expected out
}
