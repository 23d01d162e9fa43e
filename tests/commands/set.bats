#!/usr/bin/env bats
# amlfs set, and the reader of tables.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

setup() {
	common_setup
	write_plant p.aml <<-'END'
		<InternalElement Name="Pump" ID="pump">
		  <Attribute Name="Speed" AttributeDataType="xs:double" Unit="1/min">
		    <Value>1.50</Value>
		    <Constraint Name="Range"><OrdinalScaledType><RequiredMaxValue>30</RequiredMaxValue></OrdinalScaledType></Constraint>
		  </Attribute>
		  <Attribute Name="On" AttributeDataType="xs:boolean"><Value>true</Value></Attribute>
		  <Attribute Name="Slot" AttributeDataType="xs:int"><Value>none</Value></Attribute>
		  <Attribute Name="Code"><Value>007</Value></Attribute>
		  <Attribute Name="Firmware"><Value>1.2.3</Value></Attribute>
		  <Attribute Name="Note"><Value>one&#13;&#10;"two"</Value>
		    <Attribute Name="aml-lang=de-DE"><Value>eins</Value></Attribute>
		  </Attribute>
		  <Attribute Name="Source" AttributeDataType="xs:IDREF"><Value>item</Value></Attribute>
		  <ExternalInterface Name="Item" ID="item"/>
		</InternalElement>
		<InternalElement Name="Valve" ID="v1"/>
		<InternalElement Name="Valve" ID="v2"/>
	END
	cp p.aml old.aml
}

table() {
	printf '%s\n' "$@" >t.csv
}

# changed_by SED-SCRIPT: that is the only difference from the old file.
changed_by() {
	sed "$1" old.aml | diff - p.aml
}

@test "set reads a table in every form that people save" {
	table name,Speed,Code 'Pump,2.5,=Süd'
	iconv -t UTF-16 t.csv >1.csv
	iconv -t UTF-16BE t.csv >2.csv
	iconv -t CP1252 t.csv >3.csv
	printf '\xef\xbb\xbfName;;\r\n;;\r\n ID ;SPEED;code\r\n;;\r\npump;2,5;"\x27=Süd"\r\n' >4.csv
	printf 'sep=:\rpath:Speed:Code\rPlant/Pump:2.5:=Süd' >5.csv
	printf 'Value\tPath\n2,5\tPlant/Pump/Speed\n=Süd\tPlant/Pump/Code\n' >6.csv
	for form in t 1 2 3 4 5 6; do
		cp old.aml p.aml
		quietly amlfs set p.aml - <$form.csv
		changed_by 's/>1.50</>2.5</; s/>007</>=Süd</'
	done
}

@test "set changes nothing for cells that only spell the old value" {
	table 'path;Speed;On;Slot;Note;Source;Speed/unit;Absent' $'Plant/Pump;1,5;WAHR;none;"one\n""two""";item;rpm;'
	quietly amlfs set p.aml t.csv
	changed_by 's|1/min|rpm|'
}

@test "set judges rows together, and names every bad one" {
	table path,value,max Plant/Pump/Speed,50, Plant/Pump/On,maybe, Plant/Pump/Speed,,60 \
		Plant/Pump/Sped,1, Plant/Pump/Code,7, Plant/Pump/Firmware,01.02.2003, Plant/Pump/Source,x,
	run -1 amlfs set p.aml t.csv
	same "$(grep -o 't.csv:[0-9]*' <<<"$output" | cut -d: -f2 | paste -sd ' ')" '3 5 6 7 8'
	contains "$output" xs:boolean
	contains "$output" "'007', read as a number"
	contains "$output" "'1.2.3', read as a date"
	contains "$output" 'IDREF that names an object'
	cmp old.aml p.aml
	sed -i '/maybe\|Sped\|Firmware/d' t.csv
	amlfs set p.aml t.csv --force
	changed_by 's/>1.50</>50</; s/>30</>60</; s/>007</>7</; s/>item</>x</'
}

@test "set names the cause of what it cannot read" {
	while IFS='|' read -r code content message; do
		printf '%b' "$content" >t.csv
		run "-$code" amlfs set p.aml t.csv
		contains "$output" "$message"
	done <<-'END'
		2|PK\03\04rest|.xlsx
		2|path;a,name\n|t.csv:1: the header has two separators
		2|name,Code\nPump,ü\nPump,\xfc\n|t.csv:3: not UTF-8, though line 2 is
		2|name,Code\nPump;1\n|t.csv:2: the row has only one cell
		2|name,Code,Code\n|two columns are named 'Code'
		1|name,Speed\nPump,"1,250"\n|decimals or thousands
		1|name,description\nValve,x\n|2 objects have the name 'Valve'
		1|id,peer\nitem,x\n|'peer' cannot be changed
	END
	cmp old.aml p.aml
}

@test "set removes a value only with --clear, and warns of a translation" {
	table name,Note,Code,On Pump,three,
	run -0 amlfs set p.aml t.csv
	contains "$output" "its translation 'aml-lang=de-DE' is still 'eins'"
	contains "$output" "'Pump/Code' stays"
	changed_by 's/>one.*"two"</>three</'
	quietly amlfs set p.aml t.csv --clear
	same "$(grep -c '>007<' p.aml) $(grep -c '>true<' p.aml)" '0 1'
}

@test "set in a mount is one step for undo, and a dry run is none" {
	mount_project p.aml
	table path,On,Speed,name Pump,FALSE,2,P1
	contains "$(amlfs set "$mnt/Plant" t.csv --dry-run)" 'true -> false'
	holds "$mnt/Plant/Pump/On" true
	quietly amlfs set "$mnt/Plant" t.csv
	holds "$mnt/Plant/P1/On" false
	amlfs undo "$mnt"
	unmount
	cmp old.aml p.aml
}

@test "set takes back what find writes, and changes only the edited cell" {
	sed -i "s/>1.2.3</>'=A1+B2</; s/>eins</>-K1</" p.aml old.aml
	for style in --format=text --excel; do
		cp old.aml p.aml
		amlfs find p.aml --kind attribute --columns value,unit,max "$style" | sed s/007/008/ >t.csv
		quietly amlfs set p.aml t.csv --clear
		changed_by 's/>007</>008</'
	done
}
