#!/usr/bin/env bats
# amlfs diff.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

@test "each kind of change is one line, and references that followed are none" {
	cp "$sample/plant.aml" old.aml
	edited old.aml new.aml '
		mv @system-units/Pumps @system-units/Movers
		mv @roles/Equipment/Valve.class @roles/Equipment/Tap.class
		cd Plant/Line1
		echo 1600 > Pump/Speed
		setfattr -n user.max -v 2000 Pump/Speed
		mv Pump/Frame.d Pump/Place.d
		mv Pump P1
		mv Tank InletValve/
		echo red > Colour
		rm -r DrainValve
		echo "role = Equipment/Tap" >> .meta
		echo "b = InletValve/In.interface" >> Supply.link'
	differs old.aml new.aml \
		'renamed  @roles/Equipment/Valve.class -> @roles/Equipment/Tap.class' \
		'renamed  @system-units/Pumps -> @system-units/Movers' \
		'changed  Plant/Line1: role: (none) -> Equipment/Tap' \
		'added    Plant/Line1/Colour: red' \
		'removed  Plant/Line1/Drain.link: Plant/Line1/Tank/Out.interface <-> Plant/Line1/DrainValve/In.interface' \
		'removed  Plant/Line1/DrainValve: Valves/V25' \
		'moved    Plant/Line1/Tank -> Plant/Line1/InletValve/Tank' \
		'renamed  Plant/Line1/Pump -> Plant/Line1/P1' \
		'renamed  Plant/Line1/Pump/Frame.d -> Plant/Line1/P1/Place.d' \
		'changed  Plant/Line1/P1/Speed: 1500 1/min -> 1600 1/min' \
		'changed  Plant/Line1/P1/Speed: max: 3000 -> 2000' \
		'relinked Plant/Line1/Supply.link: b: Plant/Line1/Pump/Suction.interface -> Plant/Line1/InletValve/In.interface'
}

@test "in CAEX 2.15, link ends, mappings and nested classes follow a rename" {
	edited "$fixtures/cell-2.15.aml" new.aml '
		mv Works/Cell/Robot/{Payload,Mass}
		mv Works/Cell/Conveyor/{Start,Run}.interface
		mv @system-units/Machines/{Robot,Arm}.class
		mv @roles/{Tasks,Jobs}'
	differs "$fixtures/cell-2.15.aml" new.aml \
		'renamed  @roles/Tasks -> @roles/Jobs' \
		'renamed  @system-units/Machines/Robot.class -> @system-units/Machines/Arm.class' \
		'renamed  Works/Cell/Conveyor/Start.interface -> Works/Cell/Conveyor/Run.interface' \
		'renamed  Works/Cell/Robot/Payload -> Works/Cell/Robot/Mass'
}

@test "an attribute with a new name and value is renamed if its place or description tells" {
	local int='AttributeDataType="xs:int"' told='<Description>Of the shaft</Description>'
	write_plant old.aml <<-END
		<InternalElement Name="E">before<Attribute Name="A" Unit="m"><Value>1</Value></Attribute>
		<Attribute Name="Stays"/><Attribute Name="B">$told<Value>2</Value></Attribute>
		<Attribute Name="C" $int><Value>3</Value></Attribute></InternalElement>
	END
	sed -E 's/Name="([ABC])"/Name="\1\1"/; s/<Value>/&1/; s/before/after/' old.aml >new.aml
	differs old.aml new.aml 'changed  Plant/E: stray-text: before -> after' \
		'renamed  Plant/E/A -> Plant/E/AA' 'changed  Plant/E/AA: 1 m -> 11 m' \
		'renamed  Plant/E/B -> Plant/E/BB' 'changed  Plant/E/BB: 2 -> 12' \
		'removed  Plant/E/C: 3' 'added    Plant/E/CC: 13'
}

@test "a reference that a rename has left behind is a change" {
	sed 's/Name="Start"/Name="Run"/' "$fixtures/cell-2.15.aml" >new.aml
	differs "$fixtures/cell-2.15.aml" new.aml \
		'renamed  Works/Cell/Conveyor/Start.interface -> Works/Cell/Conveyor/Run.interface' \
		'relinked Works/Cell/Go.link: b: Works/Cell/Conveyor/Start.interface -> ?{c0000000-0000-4000-8000-000000000004}:Start'
}

@test "every kind of property shows, the header and foreign XML included" {
	while IFS='|' read -r script line; do
		sed "$script" "$fixtures/every-property.aml" >new.aml
		differs "$fixtures/every-property.aml" new.aml "changed  $line"
	done <<-'END'
		s/One of everything/All/|.: description: One of everything -> All
		s/absent.aml/gone.aml/|.: alias: name=far path=libs/absent.aml -> name=far path=libs/gone.aml
		s/ChangeMode="change"//|Plant/Mixer: change-mode: change -> (none)
		s/ID="mixer"/ID="m2"/|Plant/Mixer: id: mixer -> m2
		s/grün/rot/|Plant/Mixer: xml: <AdditionalInformation><paint xmlns="urn:example:paint" colour="grün"/></AdditionalInformation> -> <AdditionalInformation><paint xmlns="urn:example:paint" colour="rot"/></AdditionalInformation>
		s/<Value>45</<Value></|Plant/Mixer/Speed: 45 1/min -> "" 1/min
		/<Value>45</d|Plant/Mixer/Speed: 45 1/min -> (none)
		/RequiredValue>30/d|Plant/Mixer/Speed: allowed: 30 -> (none)
		s/Name="Range"/Name="Span"/|Plant/Mixer/Speed: constraint: Range -> Span
		/works:n/d|Plant/Mixer/Speed: semantic: works:n -> (none)
		s/ RefBaseClassPath="Wiring.Plug"//|Plant/Mixer/Plug.interface: class: Wiring/Plug -> (none)
		s/Protective/(none)/|Plant/Mixer/Bond.link: description: Protective -> "(none)"
		/AttributeNameMapping/d|Plant/Mixer: mapping: attribute=Speed to=Pace role=Jobs/Stirring -> (none)
		/<SupportedRoleClass/s/Stirring/Heating/|@system-units/Units/Mixer.class: supports: Jobs/Stirring -> Jobs/Heating
	END
}

@test "new IDs are matched by path and summed up; a GUID's spelling is no change" {
	cp "$sample/plant.aml" old.aml
	sed -E 's/"([0-9a-f-]{36})"/"{\U\1}"/g; /OriginID/s/\{(.*)\}/\L\1/' old.aml >braced.aml
	differs old.aml braced.aml
	edited old.aml edited.aml 'cd Plant/Line1; echo 1600 > Pump/Speed; mv Tank Basin; mv DrainValve Pump/'
	with_new_ids edited.aml new.aml 11111111
	differs old.aml new.aml \
		'renamed  Plant/Line1/Tank -> Plant/Line1/Basin' \
		'moved    Plant/Line1/DrainValve -> Plant/Line1/Pump/DrainValve' \
		'changed  Plant/Line1/Pump/Speed: 1500 1/min -> 1600 1/min' \
		"new IDs  $(grep -c ' ID="' old.aml) objects, matched by path"
}

@test "with new IDs, an element that was both moved and edited is still one element" {
	cp "$sample/plant.aml" old.aml
	edited old.aml edited.aml 'cd Plant; mkdir Pit; mv Line1/Pump Pit/; echo 1600 > Pit/Pump/Speed'
	with_new_ids edited.aml new.aml 11111111
	differs old.aml new.aml 'added    Plant/Pit' 'moved    Plant/Line1/Pump -> Plant/Pit/Pump' \
		'changed  Plant/Pit/Pump/Speed: 1500 1/min -> 1600 1/min' \
		"new IDs  $(grep -c ' ID="' old.aml) objects, matched by path"
}

@test "branches of a selection that change places are a change, beside any other" {
	selection() {
		local from='<connectionPointIn><connection refLocalId="%s"/></connectionPointIn>'
		echo '<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous><pou name="P"><body><SFC>'
		echo "<step localId='1' name='Idle' initialStep='$3'/>"
		# shellcheck disable=SC2059
		printf "<transition localId='%s'><position x='%s' y='0'/>$from</transition><step localId='%s' name='%s'>$from</step>" \
			2 "$1" 1 3 Fill 2 4 "$2" 1 5 Drain 4
		echo '</SFC></body></pou></pous></types></project>'
	}
	selection 10 20 true >old.xml
	selection 30 20 false >swapped.xml
	selection 15 40 false >shifted.xml
	differs old.xml swapped.xml 'changed  P/steps/Idle: initial: true -> (none)' \
		'changed  P/steps/Idle: next: Fill, Drain -> Drain, Fill'
	differs old.xml shifted.xml 'changed  P/steps/Idle: initial: true -> (none)'
}

@test "links that an export has numbered afresh are matched by their ends, and summed up" {
	tags() {
		local tag number=0
		echo '<InternalElement Name="E"><ExternalInterface Name="Bus" ID="bus"/>'
		for tag in a b c d e f; do echo "<ExternalInterface Name='$tag' ID='$tag'/>"; done
		for tag; do
			echo "<InternalLink Name='Tag_$((++number))' RefPartnerSideA='bus' RefPartnerSideB='$tag'/>"
		done
		echo '</InternalElement>'
	}
	tags a b c d e f | write_plant old.aml
	tags a c d e f | write_plant many.aml
	tags a b c d f | write_plant few.aml
	differs old.aml many.aml 'removed  Plant/E/Tag_2.link: Plant/E/Bus.interface <-> Plant/E/b.interface' \
		'renamed  4 links, only in their numbers'
	same "$(amlfs diff --format json old.aml many.aml | grep -o '"renamed"' | wc -l)" 4
	differs old.aml few.aml 'removed  Plant/E/Tag_5.link: Plant/E/Bus.interface <-> Plant/E/e.interface' \
		'renamed  Plant/E/Tag_6.link -> Plant/E/Tag_5.link'
}

@test "a value that has followed an ID is no change, and a writer shows the fields that differ" {
	write_plant old.aml <<-END
		<InternalElement Name="E"><Attribute Name="Follows"><Value>id-a</Value></Attribute>
		<Attribute Name="Strays"><Value>id-a</Value></Attribute>
		<ExternalInterface Name="A" ID="id-a"/><ExternalInterface Name="B" ID="id-b"/></InternalElement>
	END
	sed '/Strays/s/id-a/id-b/; s/id-/new-/g' old.aml >new.aml
	differs old.aml new.aml 'changed  Plant/E/Strays: id-a -> new-b' 'new IDs  2 objects, matched by path'
	sed 's/>4.2</>5 beta</' "$fixtures/cell-2.15.aml" >new.aml
	differs "$fixtures/cell-2.15.aml" new.aml \
		'changed  .: writer: name="Cell planner" version=4.2 -> name="Cell planner" version="5 beta"'
}

@test "a change in a logic model shows once, and not in what is derived from it" {
	local file script line
	while IFS='|' read -r file script line; do
		sed "$script" "$file" >new.xml
		differs "$file" new.xml "$line"
	done <<-END
		$sample/pump.xml|s/"Prime"/"Warm"/|renamed  PumpControl/steps/Prime -> PumpControl/steps/Warm
		$sample/pump.xml|s/Run AND NOT Full/Run/|changed  PumpControl/transitions/Idle-Prime: condition: Run AND NOT Full -> Run
		$sample/pump.xml|s/"High"/"Top"/|renamed  LevelSwitch/variables/High -> LevelSwitch/variables/Top
		$fixtures/logic/kiln.xml|s/"Heat"/"Fire"/|renamed  Firing/steps/Heat -> Firing/steps/Fire
		$fixtures/logic/kiln.xml|s/"Lift"/"Raise"/|renamed  Charging/steps/Lift -> Charging/steps/Raise
		$fixtures/logic/kiln.xml|s/"Door"/"Gate"/|renamed  Charging/resources/Door -> Charging/resources/Gate
		$fixtures/logic/system.xml|s/"60"/"70"/|changed  Dryer/blocks/Probe: parameter: LIMIT := 60 -> LIMIT := 70
	END
	sed 's/n := n + 1/n := 0/' "$fixtures/plcopen/mixer.xml" >new.xml
	run -1 amlfs diff "$fixtures/plcopen/mixer.xml" new.xml
	[[ $output == *': action: N n := n + 1; -> N n := 0;' && ${#lines[@]} == 1 ]]
	sed 's/F1.RUN/F1.BOOST/' "$fixtures/logic/system.xml" >new.xml
	differs "$fixtures/logic/system.xml" new.xml 'added    Dryer/connections/Probe.DAMP-F1.BOOST' \
		'removed  Dryer/connections/Probe.DAMP-F1.RUN'
	sed 's/targetName="Idle"/targetName="Fill"/' "$sample/pump.xml" >new.xml
	differs "$sample/pump.xml" new.xml 'added    PumpControl/transitions/Stop-Fill: Stop.T >= T#5s' \
		'removed  PumpControl/transitions/Stop-Idle: Stop.T >= T#5s'
}

@test "namesakes and objects with one ID are told apart by their content" {
	unit() {
		echo "<InternalElement Name='U' ID='same'><Attribute Name='n'><Value>$1</Value></Attribute>"
		echo "<Attribute Name='v'><Value>$2</Value></Attribute></InternalElement>"
	}
	{ unit 1 a && unit 2 b && unit 3 c; } | write_plant old.aml
	{ unit 3 c && unit 1 a && unit 2 b; } | write_plant shuffled.aml
	{ unit 3 c && unit 2 x; } | write_plant new.aml
	differs old.aml shuffled.aml
	differs old.aml new.aml 'removed  Plant/U' 'changed  Plant/U~2/v: b -> x'
}

@test "2.15 against 3.0 shows the header alone" {
	sed -E 's|SchemaVersion="2.15"|xmlns="http://www.dke.de/CAEX" SchemaVersion="3.0"|
		s/02\}:X1:2/03}/; s/04\}:Start/05}/
		s|<AdditionalInformation Auto.*|<SuperiorStandardVersion>AutomationML 2.10</SuperiorStandardVersion>|
		/<AdditionalInformation>/,/<\/AdditionalInformation>/c<SourceDocumentInformation OriginName="Cell planner" OriginID="planner" OriginVersion="4.2"/>' \
		"$fixtures/cell-2.15.aml" >new.aml
	differs "$fixtures/cell-2.15.aml" new.aml 'changed  .: caex: 2.15 -> 3.0' \
		'changed  .: standard: AutomationML 2.0 -> AutomationML 2.10'
}

@test "logic, files and other documents show, between a folder and a container" {
	pack_sample parts
	zip_folder parts same.amlx
	differs "$sample/plant.aml" same.amlx
	echo '<RoleClassLib Name="More"/>' | write_caex parts/lib.aml
	printf '\0\1' >parts/old.bin
	zip_folder parts old.amlx
	sed -i 's/"More"/& ChangeMode="create"/' parts/lib.aml
	sed -i 's/"90.0"/"85.0"/' parts/pump.xml
	sed -i '1a One more line' parts/doc/manual.txt
	mv parts/{old,new}.bin
	echo hello >parts/note
	zip_folder parts new.amlx
	differs old.amlx new.amlx \
		'changed  @documents/lib.aml/@roles/More: change-mode: (none) -> create' \
		'changed  @files/doc/manual.txt:' '    + One more line' \
		'renamed  @files/old.bin -> @files/new.bin' \
		'added    @files/note' \
		'changed  @logic/pump.xml/LevelSwitch/variables/High: initial: 90.0 -> 85.0'
	differs "$sample/pump.xml" parts/pump.xml \
		'changed  LevelSwitch/variables/High: initial: 90.0 -> 85.0'
	differs <(cat "$sample/plant.aml") parts/plant.aml
}

@test "a reference that has followed a moved part is no difference, but its new fragment is" {
	pack_sample parts
	echo '<RoleClassLib Name="More"/>' | write_caex parts/lib.aml
	sed -i '0,/<InstanceHierarchy/s||<ExternalReference Path="lib.aml" Alias="L"/>&|' parts/plant.aml
	zip_folder parts old.amlx
	mv parts/{lib,roles}.aml
	mv parts/{pump.xml,doc/}
	sed -i 's|"lib.aml"|"roles.aml"|; s|>pump.xml#|>doc/pump.xml#|; s|#pump-control|#other|' parts/plant.aml
	zip_folder parts new.amlx
	differs old.amlx new.amlx \
		'moved    @documents/lib.aml -> @documents/roles.aml' \
		'moved    @files/pump.xml -> @files/doc/pump.xml' \
		'changed  Plant/Line1/Pump/Control.interface.d/refURI: pump.xml#pump-control -> doc/pump.xml#other'
}

@test "JSON, colour, and unreadable input" {
	sed 's/>45<\/Value/>"\&#155;<\/Value/' "$fixtures/every-property.aml" >new.aml
	run -1 amlfs diff --format json "$fixtures/every-property.aml" new.aml
	python3 -c 'import json, sys; assert json.loads(sys.argv[1]) == {"version": 1, "new_ids": 0,
		"changes": [{"change": "changed", "path": "Plant/Mixer/Speed", "old_path": "Plant/Mixer/Speed",
		"object": "attribute", "id": None, "key": None, "old": "45", "new": "\"\x9b",
		"old_unit": "1/min", "new_unit": "1/min"}]}' "$output"
	run env TERM=xterm NO_COLOR= python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' \
		amlfs diff "$fixtures/every-property.aml" new.aml </dev/null
	contains "$output" $'\e[31m45 1/min\e[m'
	[[ $output != *$'\u9b'* ]]
	head -c 500 new.aml >cut.aml
	run -2 amlfs diff new.aml cut.aml
	contains "$output" 'amlfs: cut.aml:'
	run -2 amlfs diff --format xml new.aml new.aml
	contains "$output" 'no such format'
}

@test "formatting, encoding and the order of siblings change neither diff nor dump" {
	python3 -B "$repository/tests/random/rewritten.py" "$sample/plant.aml" "$fixtures"/*.aml
}

@test "each document of the corpus, reindented and re-encoded, has an empty diff against itself" {
	need_corpus
	[[ ${THOROUGH-} ]] || ! sanitized || skip "slow under sanitizers; set THOROUGH=1"
	local places=("$corpus" -size -300k)
	if [[ ${THOROUGH-} ]]; then
		unzip -qj "$corpus"/OPCFoundation*/UAFX/*.amlx '*.aml' -d large
		places=("$corpus" large)
	fi
	mapfile -d '' documents < <(find "${places[@]}" -iname '*.aml' -print0)
	((${#documents[@]} > 100))
	# Rewriting hides no real change.
	sed 's/>1500</>1600</' "$sample/plant.aml" | xmllint --format --encode UTF-16 - >new.aml
	run -1 amlfs diff --standalone "$sample/plant.aml" new.aml
	contains "$output" Plant/Line1/Pump/Speed
	# A shell of its own is much quicker than bats.
	bash -c 'for document; do
		xmllint --huge --format --encode UTF-16 - <"$document" >new.aml 2>/dev/null || continue
		amlfs diff --standalone "$document" new.aml || { echo "in $document" && exit 1; }
	done' - "${documents[@]}"
	[[ ${THOROUGH-} ]] || return 0
	find "$corpus" \( -iname '*.aml' -o -iname '*.amlx' \) -print0 |
		xargs -0 python3 -B "$repository/tests/random/rewritten.py"
}
