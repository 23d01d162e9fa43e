#!/usr/bin/env bats
# amlfs convert --logic.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common

# to KIND FILE OUT [OPTION]: convert BatchSequence, and expect a result without findings.
to() {
	amlfs convert "$2" --model BatchSequence --logic "$1" -o "$scratch/$3" "${@:4}" 2>"$scratch/said"
	same "$(amlfs check "$scratch/$3" 2>&1 | grep -c 'warning:\|error:')" 0
	amlfs export "$scratch/$3" "$scratch/$3.d"
	model=$scratch/$3.d/BatchSequence
	has_line "$model/.meta" "kind = $1"
}

@test "a Gantt chart becomes an SFC with the same steps, IDs and times" {
	to sfc "$sample/batch.xml" sfc.xml
	same "$(sed -n 's/.*<step .* name="\([^"]*\)".*/\1/p' "$scratch/sfc.xml" | xargs)" \
		'Init OpenInlet Prime Fill Settle Sample Drain Sample_Wait Done'
	has_line "$model/steps/Fill" 'id = _3052a95d-18c3-46fb-af3b-f67413d4b8b8'
	has_line "$model/transitions/Sample_Wait-Sample" 'condition = Sample_Wait.T >= T#2m'
	has_line "$model/transitions/Settle+Sample-Drain" 'condition = Settle.T >= T#7m AND Sample.T >= T#3m'
	to gantt "$scratch/sfc.xml" back.xml
	has_line "$model/steps/Sample" 'start = PT1020S'
	has_line "$model/steps/Fill" 'id = 3052a95d-18c3-46fb-af3b-f67413d4b8b8'
	has_line "$model/steps/Drain" 'end = PT1800S'
	need_schemas
	xmllint --noout --schema "$schemas/tc6_xml_v201.xsd" "$scratch/sfc.xml"
}

@test "a network differs from its Gantt chart in the type and the writer alone" {
	to network "$sample/plant.aml" network.xml
	same "$(diff "$sample/batch.xml" "$scratch/network.xml" | grep -v :Writer | grep -c '^>')" 2
	sed -i 's/name="Sample"/& buffer="PT2M"/' "$scratch/network.xml"
	amlfs export "$scratch/network.xml" "$scratch/shown"
	same "$(grep ^Sample "$scratch/shown/BatchSequence/chart.txt" | tail -n 1 | xargs)" 'Sample 17m 20m 19m 22m 2m'
}

@test "a loss is listed, and stops the conversion unless --lossy is given" {
	sed 's/GanttChart/ActivityOnNodeNetwork/; s/name="Sample"/& buffer="PT2M"/' "$sample/batch.xml" >"$scratch/in.xml"
	run amlfs convert "$scratch/in.xml" --model BatchSequence --logic gantt -o "$scratch/out.xml"
	same "$status" 1
	contains "$output" 'BatchSequence/steps/Sample: buffer = PT2M'
	absent "$scratch/out.xml"
	to gantt "$scratch/in.xml" out.xml --lossy
	contains "$(<"$scratch/said")" 'dropped: '
}

@test "a timing diagram gets a lane for each chain, and keeps its arrows on the way back" {
	to timing "$sample/batch.xml" timing.xml
	has_line "$model/steps/Sample" 'resource = Lane2'
	to gantt "$scratch/timing.xml" back.xml --lossy
	contains "$(<"$scratch/said")" 'resources/Lane2: the resource'
	has_line "$model/transitions/Settle+Sample-Drain" 'to = Drain'
}

@test "an SFC loses its actions, conditions and loops" {
	run amlfs convert "$sample/pump.xml" --model PumpControl --logic network -o "$scratch/out.xml" --lossy
	same "$status" 0
	contains "$output" 'steps/Fill: action = N StartPump'
	contains "$output" 'condition = Run AND NOT Full'
	contains "$output" "the arrow back to 'Idle'"
	amlfs check "$scratch/out.xml"
}

@test "names become identifiers" {
	sed 's/"Prime"/"1. fill"/; s/"Settle"/"FILL"/; s/"Drain"/"If"/' "$sample/batch.xml" >"$scratch/in.xml"
	to sfc "$scratch/in.xml" sfc.xml
	same "$(sed -n "s/.* is named '\(.*\)' in.*/\1/p" "$scratch/said" | xargs)" '_1_fill FILL_2 If_2'
}

@test "an unknown model and an existing output are errors" {
	run amlfs convert "$sample/batch.xml" --model Nothing --logic sfc -o "$scratch/out.xml"
	same "$status" 2
	contains "$output" "no model is named 'Nothing'"
	echo mine >"$scratch/out.xml"
	run amlfs convert "$sample/batch.xml" --model BatchSequence --logic sfc -o "$scratch/out.xml"
	same "$status" 2
	holds "$scratch/out.xml" mine
}
