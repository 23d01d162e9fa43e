#!/usr/bin/env bats
# amlfs merge. SEEDS=300 tries more random versions.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

# sides BASE OURS-SCRIPT THEIRS-SCRIPT: makes base, ours and theirs. `line` leads into Line1.
sides() {
	local prelude='line() { cd Plant/Line1; }; '
	cp --no-preserve=mode "$1" base
	edited base ours "$prelude$2" && edited base theirs "$prelude$3"
}

# merges_to SCRIPT: either way round, there is no conflict, and the plant is ours after SCRIPT.
merges_to() {
	edited ours expected 'line() { cd Plant/Line1; }; '"$1" &&
		quietly amlfs merge base ours theirs -o out && differs expected out &&
		quietly amlfs merge base theirs ours -o other && differs expected other
}

# conflicts FIRST-LINE: the merge lists this, and changes nothing; --theirs yields their plant.
conflicts() {
	run -1 --separate-stderr amlfs merge base ours theirs -o out
	same "${lines[0]}" "conflict $1" && cmp ours out &&
		amlfs merge base ours theirs -o out --theirs && differs theirs out
}

new_link='printf "a = DrainValve/Out.interface\nb = InletValve/In.interface\n" > Back.link'

@test "a rename and a move on one side, and edits inside on the other, merge" {
	sides "$sample/plant.aml" \
		'line; mv Pump P1; mv P1 Tank/; mv Tank/P1/{Speed,Rate}; echo 1 > Ours' \
		'line; echo 1600 > Pump/Speed; setfattr -n user.unit -v rpm Pump/Speed; echo 2 > Theirs'
	merges_to 'line; echo 1600 > Tank/P1/Rate; setfattr -n user.unit -v rpm Tank/P1/Rate; echo 2 > Theirs'
	cmp expected out
}

@test "lists merge by item, and a new reference follows the other side's rename" {
	sides "$fixtures/cell-2.15.aml" '
		mv @roles/{Tasks,Jobs}; mv @system-units/Machines/{Robot,Arm}.class
		mv Works/Cell/Conveyor/{Start,Run}.interface
		setfattr -n user.allowed -v "12
13" Works/Cell/Robot/Payload' '
		echo "supports = Tasks/Handling" >> Works/Cell/.meta
		echo "class = Machines/Robot/SixAxis" >> Works/Cell/Conveyor/.meta
		cd Works/Cell
		setfattr -n user.allowed -v "12
14" Robot/Payload
		printf "a = Conveyor/Start.interface\nb = Robot/X1:2.interface\n" > Back.link'
	merges_to '
		echo "supports = Jobs/Handling" >> Works/Cell/.meta
		echo "class = Machines/Arm/SixAxis" >> Works/Cell/Conveyor/.meta
		cd Works/Cell
		echo "Payload/allowed = 14" >> Robot/.meta
		printf "a = Conveyor/Run.interface\nb = Robot/X1:2.interface\n" > Back.link'
	schema_valid out
}

@test "a conflict lists the three values, keeps ours, and lets the rest through" {
	sides "$sample/plant.aml" 'line; echo 1600 > Pump/Speed' \
		'line; echo 1700 > Pump/Speed; echo 50 > Tank/Level'
	run -1 --separate-stderr amlfs merge base ours theirs -o out
	same "$output" "$(lines_of 'conflict Plant/Line1/Pump/Speed: changed on both sides' \
		'    base:   1500 1/min' '    ours:   1600 1/min' '    theirs: 1700 1/min')"
	differs ours out 'changed  Plant/Line1/Tank/Level: 40 % -> 50 %'
	amlfs merge --ours base ours theirs | cmp - out
	amlfs merge --theirs base ours theirs | cmp - theirs
}

@test "an edit or a use of what the other side has removed is a conflict" {
	sides "$sample/plant.aml" 'line; echo open > DrainValve/State' 'line; rm -r DrainValve'
	conflicts 'Plant/Line1/DrainValve: removed by theirs, changed by ours (see Plant/Line1/DrainValve/State)'
	mv ours swap && mv theirs ours && mv swap theirs
	conflicts 'Plant/Line1/DrainValve/State: removed by ours, changed by theirs'
	edited base theirs "cd Plant/Line1; $new_link"
	conflicts "Plant/Line1/Back.link: theirs refers to 'Out', which ours has removed"
	mv ours swap && mv theirs ours && mv swap theirs
	conflicts 'Plant/Line1/DrainValve: removed by theirs, but used by ours (see Plant/Line1/Back.link)'
}

@test "names, IDs and places that both sides claim are conflicts" {
	cp "$fixtures/every-property.aml" base
	edited base base2 'mkdir Plant/{A,B,C}' && mv base2 base
	while IFS='|' read -r our_script their_script line; do
		edited base ours "cd Plant; $our_script"
		edited base theirs "cd Plant; $their_script"
		conflicts "$line"
	done <<-'END'
		mv A X|mv A Y|Plant/X: name: changed on both sides
		mv A B/|mv A C/|Plant/B/A: moved on both sides
		mv A B/|mv B A/|Plant/B: the moves of the two sides would put it inside itself
		mkdir X|mkdir X|Plant/X: ours has another element of this name
		mv A X|mv B X|Plant/B: name: ours has another element of this name (see Plant/X)
		echo 1 > A/n|echo 2 > A/n|Plant/A/n: added on both sides
		echo id = i > A/I.interface|echo id = i > B/J.interface|Plant/B/J.interface: ours has another object with the ID 'i' (see Plant/A/I.interface)
		rm -r A|mv B A/|Plant/B: moved by theirs to what ours has removed
	END
}

@test "a value that breaks the other side's new constraint is a conflict, and no more than that" {
	sides "$sample/plant.aml" 'line; echo 2800 > Pump/Speed' \
		'line; setfattr -n user.max -v 2000 Pump/Speed; setfattr -n user.unit -v rpm Pump/Speed'
	run -1 amlfs merge base ours theirs -o out
	same "${lines[0]}" "conflict Plant/Line1/Pump/Speed: max: '2800' is above the maximum of 2000 [value-constraint]"
	differs ours out 'changed  Plant/Line1/Pump/Speed: unit: 1/min -> rpm'
	amlfs merge base ours theirs -o out --theirs
	differs theirs out
}

# aliased FILE ALIAS [USER...]: a plant whose users have a class from an absent library.
aliased() {
	local user
	{
		[[ ! $2 ]] || echo "<ExternalReference Path=\"libs/lib.aml\" Alias=\"$2\"/>"
		echo '<InstanceHierarchy Name="P">'
		for user in "${@:3}"; do
			echo "<InternalElement Name=\"$user\" ID=\"$user\" RefBaseSystemUnitPath=\"$2@Lib/C\"/>"
		done
		echo '</InstanceHierarchy>'
	} | write_caex "$1"
}

@test "a new use of an alias follows its renaming, and is in conflict with its removal" {
	aliased base L A
	aliased ours K A
	aliased theirs L A B
	aliased expected K A B
	amlfs merge base ours theirs | cmp - expected
	amlfs merge base theirs ours | cmp - expected
	aliased base L
	aliased ours ''
	aliased theirs L B
	conflicts "P/B: alias 'L' is not declared [alias-resolves]"
	mv ours swap && mv theirs ours && mv swap theirs
	conflicts '.: alias: removed by theirs, but used by ours (see P/B)'
}

@test "classes that the two sides derive from each other are a conflict" {
	echo '<RoleClassLib Name="L"><RoleClass Name="A"/><RoleClass Name="B"/></RoleClassLib>' |
		write_caex base
	sed 's|Name="A"|& RefBaseClassPath="L/B"|' base >ours
	sed 's|Name="B"|& RefBaseClassPath="L/A"|' base >theirs
	run -1 amlfs merge base ours theirs -o out
	contains "$output" 'inheritance cycle'
	cmp ours out
}

@test "two new exports merge, whatever their IDs and writing times" {
	sides "$sample/plant.aml" 'line; echo 1600 > Pump/Speed' "line; $new_link"
	edited ours expected "cd Plant/Line1; $new_link"
	with_new_ids ours ours.aml 11111111
	with_new_ids theirs theirs.aml 22222222
	with_new_ids expected expected.aml 11111111
	sed -i s/2024-03-01T/2024-04-01T/ ours.aml
	sed -i s/2024-03-01T/2024-05-01T/ theirs.aml expected.aml
	quietly amlfs merge base ours.aml theirs.aml -o out
	cmp expected.aml out
}

@test "our bytes stay; their order and comments come over, and what is left behind is said" {
	element() { printf '    <InternalElement Name="%s" ID="%s"/>\n' "$1" "$1"; }
	{ element A && element B; } | write_plant base
	sed 's/$/\r/; s/utf-8/UTF-16/' base | iconv -t UTF-16 >ours
	added=('    <!-- above -->' '    <InternalElement Name="Ü" ID="U">' '      <!-- inside -->'
		'      <Attribute Name="x"/>' '    </InternalElement> <!-- beside -->')
	{ echo '<!-- first -->' && element B && echo loose words && element A && lines_of "${added[@]}"; } | write_plant theirs
	run -0 amlfs merge base ours theirs -o out
	contains "$output" 'stray text of theirs is not carried over: loose words'
	same "${#lines[@]}" 1
	{ echo '    <!-- first -->' && element B && element A && lines_of "${added[@]}"; } | write_plant expected
	sed 's/$/\r/; s/utf-8/UTF-16/' expected | iconv -t UTF-16 | cmp - out
}

@test "a fault that their side has by itself is no conflict" {
	cp "$fixtures/every-property.aml" base
	sed s/2024-02-03T04:05:06Z/yesterday/ base >theirs
	quietly amlfs merge base base theirs -o out
	cmp theirs out
	sed '/<Revision>/,/<.Revision>/d' base >bare
	quietly amlfs merge bare bare theirs -o out
	cmp theirs out
}

@test "foreign XML merges as a whole" {
	cp "$fixtures/every-property.aml" base
	sed s/grün/rot/ base >ours
	sed 's/colour=/gloss="high" &/' base >theirs
	conflicts 'Plant/Mixer: xml: changed on both sides'
}

@test "with an empty base, what both sides have is merged and the rest is joined" {
	sides "$sample/plant.aml" 'line; echo 1 > Ours' 'line; echo 2 > Theirs'
	: >base
	merges_to 'line; echo 2 > Theirs'
	amlfs dump out >tree
	has_line tree $'Plant/Line1/Ours\t1'
	has_line tree $'Plant/Line1/Theirs\t2'
}

@test "containers merge part by part, with their content types and relationships" {
	pack_sample parts
	echo old >parts/gone.txt
	zip_folder parts base
	for side in ours theirs; do cp -R parts "$side.d"; done
	sed -i 's/>1500</>1600</' ours.d/plant.aml
	echo pdf >ours.d/ours.pdf
	write_relationships ours.d AnyContent /ours.pdf RootDocument /plant.aml
	sed -i 's|</Types>|<Default Extension="pdf" ContentType="application/pdf"/>&|' ours.d/\[*
	sed -i 's/<Value>closed</<Value>open</' theirs.d/plant.aml
	sed -i 's/"90.0"/"85.0"/' theirs.d/pump.xml
	rm theirs.d/gone.txt
	echo png >theirs.d/theirs.png
	write_relationships theirs.d AnyContent /theirs.png RootDocument /plant.aml
	sed -i 's|</Types>|<Default Extension="png" ContentType="image/png"/>&|' theirs.d/\[*
	zip_folder ours.d ours
	zip_folder theirs.d theirs
	quietly amlfs merge base ours theirs -o out
	differs ours out 'removed  @files/gone.txt' 'added    @files/theirs.png' \
		'changed  @logic/pump.xml/LevelSwitch/variables/High: initial: 90.0 -> 85.0' \
		'changed  Plant/Line1/DrainValve/State: closed -> open'
	unzip -q out -d out.d
	same "$(grep -o 'Extension="[a-z]*' out.d/\[* | cut -d'"' -f2 | xargs)" 'aml rels pdf png'
	same "$(grep -o 'Target="[^"]*' out.d/_rels/.rels | cut -d/ -f2 | xargs)" 'ours.pdf plant.aml theirs.png'
	same "$(grep -o ' Id="[^"]*' out.d/_rels/.rels | sort -u | wc -l)" 3
	amlfs merge base ours base | cmp - ours
}

@test "a part that both sides have changed, or that one uses and one has removed, is a conflict" {
	pack_sample parts
	echo spare >parts/spare.txt
	zip_folder parts base
	for side in ours theirs; do
		cp -R parts "$side.d"
		echo "$side" >>"$side.d/doc/manual.txt"
		zip_folder "$side.d" "$side"
	done
	conflicts '@files/doc/manual.txt: changed on both sides'
	edited base ours 'echo spare.txt > Plant/Line1/Pump/Manual.interface.d/refURI'
	rm parts/spare.txt
	zip_folder parts theirs
	conflicts '@files/spare.txt: removed by theirs, but used by ours'
	mv ours swap && mv theirs ours && mv swap theirs
	conflicts "Plant/Line1/Pump/Manual.interface.d/refURI: theirs refers to the file 'spare.txt', which ours has removed"
}

# container NAME [FILE...]: the sample, with these files added to it. Each holds NAME.
container() {
	local file relationships=()
	rm -rf "$1.d" && pack_sample "$1.d"
	for file in "${@:2}"; do
		mkdir -p "$(dirname "$1.d/$file")" && echo "$1" >"$1.d/$file"
		relationships+=(AnyContent "/$file")
	done
	write_relationships "$1.d" RootDocument /plant.aml "${relationships[@]}"
	sed -i 's|</Types>|<Default Extension="txt" ContentType="text/plain"/>&|' "$1.d"/\[*
	zip_folder "$1.d" "$1" -D
}

@test "new parts whose names one container cannot hold are a conflict" {
	container base
	while read -r our_file their_file; do
		container ours "$our_file"
		container theirs "$their_file"
		conflicts "@files/$their_file: ours has '$our_file', and a container cannot hold both"
		contains "$(unzip -p out _rels/.rels)" "\"/$their_file\""
	done <<-'END'
		x x/a.pdf
		x/a.pdf x
		A.pdf a.pdf
		Doc2/a.pdf doc2/b.pdf
	END
}

@test "a folder takes the place of a file, unless the other side has begun to use that" {
	container base x
	container theirs x/a.pdf
	quietly amlfs merge base base theirs -o out
	same "$(unzip -Z1 out | grep ^x)" x/a.pdf
	sed -i 's|>doc/manual.txt<|>x<|' base.d/plant.aml
	zip_folder base.d ours -D
	run -1 amlfs merge base ours theirs -o out
	contains "$output" "@files/x/a.pdf: ours has 'x'"
	cmp ours out
}

@test "a moved part takes the other side's edits and new references along" {
	local edits='echo more >> @files/$file; cp -r Plant/Line1/Pump/Manual.interface* Plant/Line1/Tank/'
	container base
	edited base ours 'mv @files/doc/manual.txt @files/m2.txt'
	edited base theirs "file=doc/manual.txt; $edits"
	edited ours expected "file=m2.txt; $edits"
	quietly amlfs merge base ours theirs -o out
	same "$(amlfs diff expected out | grep -v ': id: ')" ''
	quietly amlfs merge base theirs ours -o other
	differs out other
	same "$(unzip -p out m2.txt | tail -n 1)" more
	same "$(unzip -p out plant.aml | grep -c 'm2.txt</Value>')" 2
}

# moved NAME PATH: the sample, with its manual at PATH.
moved() {
	container "$1"
	mv "$1.d/doc/manual.txt" "$1.d/$2"
	sed -i "s|>doc/manual.txt<|>$2<|" "$1.d/plant.aml"
	zip_folder "$1.d" "$1" -D
}

@test "a part moved to two places, to one that is taken, or from under its removal is a conflict" {
	container base
	moved theirs new.txt
	moved ours old.txt
	conflicts '@files/old.txt: moved on both sides'
	container ours New.txt
	conflicts "@files/doc/manual.txt: moved by theirs to where ours has 'New.txt'"
	container ours
	rm ours.d/doc/manual.txt
	sed -i 's|>doc/manual.txt<|><|' ours.d/plant.aml
	zip_folder ours.d ours -D
	conflicts '@files/new.txt: removed by ours, moved by theirs'
}

@test "a new library and a renamed root document come over" {
	pack_sample parts
	zip_folder parts base
	edited base ours 'mv @system-units/{Pumps,Movers}'
	echo '<SystemUnitClassLib Name="L"><SystemUnitClass Name="C" RefBaseClassPath="Pumps/P40"/></SystemUnitClassLib>' |
		write_caex parts/lib.aml
	mv parts/{plant,works}.aml
	write_relationships parts RootDocument /works.aml Library /lib.aml
	zip_folder parts theirs
	quietly amlfs merge base ours theirs -o out
	differs ours out 'added    @documents/lib.aml'
	unzip -q out -d out.d
	absent out.d/plant.aml
	grep -q Movers/P40 out.d/lib.aml
	same "$(grep -o 'Target="[^"]*' out.d/_rels/.rels | cut -d/ -f2 | xargs)" 'works.aml lib.aml'
}

@test "nothing is written when a version is unreadable, or the output is in use" {
	sides "$sample/plant.aml" 'line; echo 1600 > Pump/Speed' 'line; echo 50 > Tank/Level'
	cp ours kept
	head -c 900 theirs >short
	run -2 amlfs merge base ours short -o ours
	contains "$output" 'amlfs: short:'
	run -2 amlfs merge base ours "$fixtures/cell-2.15.aml" -o ours
	contains "$output" 'different versions of CAEX'
	run -2 amlfs merge base ours theirs --ours --theirs -o ours
	mount_project ours
	run -2 amlfs merge base ours theirs -o ours
	contains "$output" 'mounted writable'
	unmount
	touch ours.journal
	run -2 amlfs merge base ours theirs -o ours
	contains "$output" 'its journal'
	cmp kept ours
}

@test "random edits show in diff and dump, and merge without a loss" {
	bases=("$fixtures/cell-2.15.aml")
	[[ ! ${SEEDS-} ]] || bases+=("$fixtures/every-property.aml" "$sample/plant.aml")
	for base in "${bases[@]}"; do
		cp --no-preserve=mode "$base" base.aml
		python3 -B "$repository/tests/random/merges.py" base.aml 1 "${SEEDS:-2}" 3>&-
	done
}
