#!/usr/bin/env bats
# amlfs signals: the I/O list of a hardware export, and reading it back.
# shellcheck disable=SC2154,SC2164

load ../helpers/common

hardware() {
	copy_project "$sample/hardware.aml"
}

# apply LINE...
apply() {
	lines_of "$@" >io.csv
	amlfs signals "$document" --apply io.csv
}

# row PATTERN: the address, tag, type and comment of the rows that match.
row() {
	amlfs signals "$document" | grep -e "$1" | cut -d, -f1,6-
}

@test "each channel has a row, and then each tag without one" {
	run -0 amlfs signals "$sample/hardware.aml"
	same "${#lines[@]}" 12
	same "${lines[0]}" 'address,station,slot,order number,channel,tag,type,comment'
	same "${lines[2]}" '%I0.1,Station1,1,6ES7 131-6FD01-0BB1,1,Line1_PumpRuns,Bool,Pump is running'
	same "${lines[8]}" '%Q0.3,Station1,2,6ES7 132-6BD20-0BA0,3,,,'
	same "${lines[10]}" '%IW4,Station1,3,6ES7 134-6GB00-0BA1,1,,,'
	same "${lines[11]}" '%IW100,Controller,,,,DriveStatus,Word,Status word of the drive'
}

@test "a list that is read back changes no byte, also for a spreadsheet or sorted" {
	hardware
	apply 'address,tag,comment' '%I0.0,=A1+B2,"a, ""b""' 'c "'
	cp "$document" before.aml
	amlfs signals "$document" --excel >excel.csv
	grep -q "'=A1+B2" excel.csv
	quietly amlfs signals "$document" --apply excel.csv
	amlfs signals "$document" | amlfs signals "$document" --apply -
	cmp before.aml "$document"
	apply 'Comment;TAG;Address' 'Pump is running;Line1_PumpRuns;i0.1' 'Inlet valve is open;Line1_InletOpen;%I0.0'
	unchanged
}

@test "a tag in a spare row is made and linked as its neighbours are" {
	hardware
	quietly apply 'address,tag,type,comment' '%Q0.2,Horn,,Sound the horn' '%IW4,Flow,,'
	same "$(row 'Horn\|Flow')" $'%Q0.2,Horn,Bool,Sound the horn\n%IW4,Flow,Int,'
	run -0 amlfs dump "$document"
	contains "$output" $'Tags/Horn.interface.d/LogicalAddress\t0.2'
	contains "$output" $'Tags/Horn.interface.d/IoType\tOutput'
	contains "$output" $'Tags/Flow.interface.d/LogicalAddress\tW4'
	same "$(grep -c '<Value>Sound the horn<' "$document")" 2
	grep -q 'Name="Link To Tag_6" RefPartnerSideA="[^"]*:Channel_DO_2" RefPartnerSideB="[^"]*:Horn"' "$document"
	amlfs check --strict "$document"
	schema_valid
}

@test "two tags exchange their names" {
	hardware
	apply 'address,tag' '%I0.0,Line1_PumpRuns' '%I0.1,Line1_InletOpen'
	same "$(row '^%I0.0')" '%I0.0,Line1_PumpRuns,Bool,Inlet valve is open'
	apply 'address,tag' '%I0.1,Line1_PumpRuns' '%I0.0,Line1_InletOpen'
	unchanged
}

@test "a tag that exists is linked or moved, and a new row makes one without a channel" {
	hardware
	apply 'address,tag' '%IW4,DriveStatus' '%I0.3,Line1_PumpRuns' '%I0.1,' '%QW100,DriveControl'
	same "$(row 'Drive\|^%I0.[13]')" "$(lines_of '%I0.1,,,' '%I0.3,Line1_PumpRuns,Bool,Pump is running' \
		'%IW4,DriveStatus,Word,Status word of the drive' '%QW100,DriveControl,Int,')"
	amlfs check --strict "$document"
}

@test "every bad row is reported with its line, and nothing changes" {
	hardware
	run -1 apply 'address,slot,order number,tag,type' '%I0.2,1,,Good,Bool' '%I9.0,1,,Lost,Bool' \
		'%I0.3,1,,line1_level,Bool' '%Q0.0,2,,,' '%I0.2,1,,Again,Bool' '%Q0.2,2,,,Bool' \
		'%Q0.3,2,6ES7 000,,' $'%IW4,3,,Bell\a,Int' '%I0.0,1,,Line1_InletOpen,'
	same "$(grep -o 'io.csv:[0-9]*' <<<"$output" | cut -d: -f2 | xargs)" '3 4 5 6 7 8 9 10'
	contains "$output" "already has a tag 'line1_level'"
	unchanged
	run -2 apply 'name,value' 'a,b'
	contains "$output" tag
}

@test "a translation with another text stays, with a warning" {
	hardware
	sed -i '0,/Pump is running/s//Pumpe ein/' "$document"
	run -0 apply 'address,tag,comment' '%I0.1,Line1_PumpRuns,Pumpe an'
	contains "$output" 'aml-lang=en-US'
	grep -q 'Pump is running' "$document"
}

@test "in a mount, a directory limits the list, and a table is one step for undo" {
	mount_copy "$sample/hardware.aml"
	run -0 amlfs signals mnt/Hardware/Project/Station1/Rack_0/AI*
	same "${#lines[@]}" 3
	lines_of 'address,tag' '%I0.2,One' '%I0.3,Two' >io.csv
	run -0 amlfs signals mnt --apply io.csv --dry-run
	contains "$output" Tags/Two.interface
	unchanged
	quietly amlfs signals "$document" --apply io.csv
	test -f mnt/Hardware/Project/Controller/Rail_0/PLC_1/Tags/Two.interface
	amlfs undo mnt
	unchanged
}

@test "real exports are read back unchanged, and take a tag in each spare row" {
	need_corpus
	for file in "$corpus"/lawrence*/app/backend/example.xml "$corpus"/*XSLT/TestData_AML/ARAPCExample.aml; do
		cp --no-preserve=mode "$file" real.aml
		amlfs signals real.aml >io.csv
		quietly amlfs signals real.aml --apply io.csv
		cmp "$file" real.aml
		awk '!/~2,/ { sub(/,,,$/, ",New" NR ",Bool,Typed") } 1' io.csv >new.csv
		grep -q Typed new.csv
		quietly amlfs signals real.aml --apply new.csv
		amlfs signals real.aml | diff new.csv -
	done
}

@test "the recipe io-list takes no channel for a signal, though its class derives from one" {
	hardware
	sed -i 's|</CAEXFile>|<InterfaceClassLib Name="AutomationProjectConfigurationInterfaceClassLib"><InterfaceClass Name="Tag"/><InterfaceClass Name="Channel" RefBaseClassPath="AutomationMLInterfaceClassLib/AutomationMLBaseInterface/Communication/SignalInterface"/></InterfaceClassLib>&|' "$document"
	run -0 "$repository/contrib/recipes/io-list" "$document"
	same "${#lines[@]}" 12
	same "$(grep -c '^"",' <<<"$output")" 5
}
