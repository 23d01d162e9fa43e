#!/usr/bin/env bats
# Building models, and the steps of Gantt charts, networks and timing diagrams, through a mount.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common
load ../helpers/editing

enter_batch() {
	cp -r "$sample" "$scratch/sample"
	batch=$scratch/sample/batch.xml
	mount_project "$scratch/sample/plant.aml"
	cd "$mnt/@logic/batch.xml/BatchSequence" || return
}

enter_new() {
	file=$scratch/new.xml
	amlfs new "$file" --logic "$1"
	mount_project "$file"
	cd "$mnt" || return
}

is_clean() {
	amlfs sync "$mnt"
	amlfs check "$1" >"$scratch/findings" 2>&1
	same "$(grep -c 'warning:\|error:' "$scratch/findings")" 0
}

# denied TEXT COMMAND: it fails, and `amlfs why` has the text.
denied() {
	if bash -c "$2" 2>/dev/null; then fail "accepted: $2"; fi
	contains "$(amlfs why "$mnt")" "$1"
}

@test "a step is added, linked, renamed and removed, which restores the bytes" {
	enter_batch
	printf 'start = PT30M\nend = PT35M\n' >steps/Rinse
	echo 'next = Rinse' >>steps/Drain
	echo 'next = Rinse' >>steps/Prime
	mv steps/Rinse steps/Flush
	has_line steps/Drain 'next = Flush'
	has_line transitions/Prime-Fill+Flush 'to = Flush'
	is_clean "$batch"
	rm steps/Flush
	amlfs sync "$mnt"
	cmp "$sample/batch.xml" "$batch"
}

@test "a cycle, a missing step, a bad time and a new id are refused" {
	enter_batch
	denied 'would close a cycle' 'echo "next = Prime" >>steps/Drain'
	denied "no step is named 'Dry'" 'echo "next = Dry" >>steps/Drain'
	denied 'is after the end' 'echo "start = PT31M" >>steps/Drain'
	denied "'id' cannot be changed" 'echo "id = 1" >>steps/Drain'
	denied 'is in use' 'rm -r ../BatchSequence'
	amlfs sync "$mnt"
	cmp "$sample/batch.xml" "$batch"
}

@test "a refURI follows the name of a step or model, and keeps it from going" {
	cp -r "$sample" "$scratch/sample"
	sed -i 's/batch.xml#[^<]*/batch.xml#Fill/; s/pump.xml#pump-control/pump.xml#PumpControl/' "$scratch/sample/plant.aml"
	mount_project "$scratch/sample/plant.aml"
	cd "$mnt/@logic"
	mv batch.xml/BatchSequence/steps/{Fill,'Top up'}
	mv pump.xml/{PumpControl,Feed}
	denied 'is in use' 'rm batch.xml/BatchSequence/steps/Top*'
	amlfs sync "$mnt"
	grep -q 'batch.xml#Top%20up<' "$scratch/sample/plant.aml"
	grep -q 'pump.xml#Feed<' "$scratch/sample/plant.aml"
}

@test "random arrows show as drawn, stay clean, and give a sound SFC" {
	enter_new aml
	mkdir Plan
	echo 'kind = network' >Plan/.meta
	mkdir -p Plan/steps
	for i in 0 1 2 3 4 5; do
		printf 'start = PT%sM\nend = PT%sM\n' "$i" "$((i + 1))" >"Plan/steps/S$i"
	done
	RANDOM=7
	wanted=()
	for round in $(seq 60); do
		i=$((RANDOM % 5))
		record=$(grep -v '^next' "Plan/steps/S$i")
		wanted[i]=
		for ((j = i + 1; j < 6; j++)); do
			if ((RANDOM % 2)); then wanted[i]+="Plan/steps/S$i:next = S$j"$'\n'; fi
		done
		printf '%s\n%s' "$record" "${wanted[i]//Plan\/steps\/S$i:/}" >"Plan/steps/S$i"
		same "$(grep '^next' Plan/steps/* | sort)" "$(printf %s "${wanted[@]}")"
		is_clean "$file"
		((round % 10)) && continue
		amlfs convert "$file" --model Plan --logic sfc -o "$scratch/$round.xml"
		is_clean "$scratch/$round.xml"
	done
}

@test "a timing diagram is built from nothing" {
	enter_new aml
	mkdir Cycle
	echo 'kind = timing' >>Cycle/.meta
	cd Cycle
	printf 'status = Shut\nstatus = Open\n' >resources/Door
	rm resources/Resource
	mkdir -p steps
	printf 'start = PT0S\nend = PT2S\nstart-status = Shut\nend-status = Open\n' >steps/Opening
	printf 'start = PT2S\nend = PT5S\nresource = Door\nstart-status = Open\n' >steps/Hold
	echo 'next = Hold' >>steps/Opening
	sed -i 's/Open$/Wide/' resources/Door
	has_line steps/Hold 'end-status = Wide'
	has_line steps/Opening 'resource = Door'
	denied "'Shut' is in use" 'sed -i /Shut/d resources/Door'
	denied 'only an empty model' 'echo "kind = st" >>.meta'
	is_clean "$file"
}

@test "models of code are added, renamed and removed in both formats" {
	for format in aml plcopen; do
		enter_new "$format"
		cp "$file" "$scratch/empty"
		mkdir Mix Wash
		echo 'kind = st' >Mix/.meta
		echo 'kind = sfc' >Wash/.meta
		echo ';' >Mix/body.st
		mv Mix Stir
		holds Stir/body.st ';'
		has_line Wash/.meta 'kind = sfc'
		denied 'letter case' 'mkdir WASH'
		is_clean "$file"
		cp "$file" "$scratch/$format.xml"
		rm -r Stir Wash
		cd "$scratch"
		unmount
		cmp "$file" "$scratch/empty"
		rm "$file"
	done
	need_schemas
	xmllint --noout --schema "$schemas/tc6_xml_v201.xsd" "$scratch/plcopen.xml" "$scratch/empty"
}
