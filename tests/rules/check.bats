#!/usr/bin/env bats
# amlfs check as a command, and .amlfs/findings. The rules have tests of their own.
# shellcheck disable=SC2154

load ../helpers/common

too_fast="Plant/Pump/Speed: 'fast' is not an xs:int"
escape=$'\e'

# faulty FILE [NAME]: one value-type error, on line 6.
faulty() {
	write_caex "$1" <<-EOF
		<InstanceHierarchy Name="Plant">
		<InternalElement Name="${2:-Pump}" ID="a0000000-0000-4000-8000-000000000001">
		<Attribute Name="Speed" ID="speed" AttributeDataType="xs:int"><Value>fast</Value></Attribute>
		</InternalElement>
		</InstanceHierarchy>
	EOF
}

# doubtful FILE COUNT: so many link-direction warnings.
doubtful() {
	local inlet='<Attribute Name="Direction"><Value>In</Value></Attribute>'
	write_caex "$1" <<-EOF
		<InstanceHierarchy Name="Plant"><InternalElement Name="Tank" ID="tank">
		<ExternalInterface Name="A" ID="a">$inlet</ExternalInterface>
		<ExternalInterface Name="B" ID="b">$inlet</ExternalInterface>
		$(seq -f '<InternalLink Name="L%g" RefPartnerSideA="a" RefPartnerSideB="b"/>' "$2")
		</InternalElement></InstanceHierarchy>
	EOF
}

# check ARGUMENT...: with the rules that these documents are made to break.
check() {
	amlfs check --only value-type,link-direction "$@"
}

# on_terminal ARGUMENTS
on_terminal() {
	TERM=${terminal:-xterm} script -qec "amlfs check --only value-type,link-direction $1" /dev/null \
		</dev/null | tr -d '\r'
}

@test "a finding reads as a compiler's, and a count closes the list" {
	faulty a.aml
	run -1 --separate-stderr check a.aml
	[[ ${lines[0]} == "a.aml:6: error: $too_fast ("*') [value-type]' ]]
	same "${lines[*]:1}$stderr" '1 error, 0 warnings'
}

@test "the sample and new projects are clean under --strict" {
	amlfs new 2.aml --caex 2.15
	amlfs new 3.aml
	run -0 amlfs check --strict "$sample/plant.aml" 2.aml 3.aml
	same "$output" '0 errors, 0 warnings'
}

@test "values, defaults and bounds are judged as the file has them" {
	local range='<Constraint Name="c"><OrdinalScaledType><RequiredMaxValue>5</RequiredMaxValue>'
	local end='</OrdinalScaledType></Constraint></Attribute>'
	write_caex a.aml <<-EOF
		<InstanceHierarchy Name="H"><InternalElement Name="E">
		<Attribute Name="Fits"><Value>5</Value>$range$end
		<Attribute Name="High"><Value>6</Value>$range$end
		<Attribute Name="Default"><DefaultValue>6</DefaultValue>$range$end
		<Attribute Name="Crossed">$range<RequiredMinValue>7</RequiredMinValue>$end
		<Attribute Name="Key" AttributeDataType="xs:IDREF"><Value>4a-b</Value></Attribute>
		<Attribute Name="Keys" AttributeDataType="xs:IDREFS"><Value>4a 5b</Value></Attribute>
		<Attribute Name="Words" AttributeDataType="xs:IDREF"><Value>4a 5b</Value></Attribute>
		$(seq -f '<Attribute Name="On%g" AttributeDataType="xs:boolean"><Value>True</Value></Attribute>' 3)
		</InternalElement></InstanceHierarchy>
	EOF
	amlfs check --only value-type,value-constraint --format json a.aml |
		jq -r '.findings[] | "\(.path) \(.rule) \(.repeats)"' >found
	holds found H/E/{High,Default,Crossed}' value-constraint 0' H/E/{'Words value-type 0','On1 value-type 2'}
}

@test "attributes that look alike keep the limits of their own classes" {
	local half='<Attribute Name="Box"><Attribute Name="Size"><Value>0.5</Value></Attribute></Attribute>'
	local typed='<SystemUnitClass Name="%s"><Attribute Name="Box">
		<Attribute Name="Size" AttributeDataType="xs:%s"/></Attribute></SystemUnitClass>'
	# shellcheck disable=SC2059
	write_caex a.aml <<-EOF
		<InstanceHierarchy Name="H">
		<InternalElement Name="Real" RefBaseSystemUnitPath="U/Real">$half</InternalElement>
		<InternalElement Name="Whole" RefBaseSystemUnitPath="U/Whole">$half</InternalElement>
		<InternalElement Name="Twin" RefBaseSystemUnitPath="U/Whole">$half</InternalElement>
		<InternalElement Name="Other" RefBaseSystemUnitPath="U/Whole">${half/Box/Bag}</InternalElement>
		<InternalElement Name="Free">$half</InternalElement>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="U">$(printf "$typed" Real double Whole int)</SystemUnitClassLib>
	EOF
	check --format json a.aml | jq -r '.findings[] | "\(.path) \(.repeats)"' >found
	holds found 'H/Whole/Box.d/Size 1'
}

@test "warnings fail only with --strict" {
	doubtful w.aml 1
	run -0 check w.aml
	contains "${lines[0]}" 'w.aml:7: warning: Plant/Tank/L1.link: both ends'
	same "${lines[1]}" '0 errors, 1 warning'
	run -1 check --strict w.aml
}

@test "an unreadable project does not stop the rest, and a file named twice counts once" {
	faulty a.aml
	faulty b.aml
	head -n 5 a.aml >cut.aml
	run -2 --separate-stderr check a.aml absent.aml cut.aml b.aml a.aml
	same "$(cut -d : -f 1 <<<"$output")" $'a.aml\nb.aml\n2 errors, 0 warnings, 2 projects not checked'
	contains "${stderr_lines[0]}" absent.aml
	contains "${stderr_lines[1]}" 'cut.aml:5: the file is cut short'
}

@test "--only and --ignore choose rules, and suggest one for a slip" {
	faulty a.aml
	doubtful w.aml 2
	run -0 check --ignore value-type a.aml w.aml
	same "${lines[-1]}" '0 errors, 2 warnings'
	run -1 amlfs check --only link-count --only=value-type a.aml w.aml
	same "${lines[-1]}" '1 error, 0 warnings'
	run -1 amlfs check --ignore link-direction a.aml w.aml
	[[ $output == *value-type* && $output != *link-direction* ]]
	run -2 amlfs check --ignore valuetype a.aml
	contains "$output" "no such rule: 'valuetype'; did you mean 'value-type'?"
	run -0 amlfs check --only 'link-*' a.aml w.aml
	same "${lines[-1]}" '0 errors, 2 warnings'
	run -2 amlfs check --only 'xyz-*' a.aml
	contains "$output" "no such rule: 'xyz-*'; amlfs-rules(7) lists them"
	run -2 amlfs check --only xsd-valid a.aml
	contains "$output" "the rule 'xsd-valid' needs --schema"
	run -2 amlfs check --only '' a.aml
	contains "$output" '--only lacks the name of a rule'
	run -2 amlfs check --format yaml a.aml
	contains "$output" "no such format: 'yaml'"
}

@test "colour is for a terminal that wants it" {
	faulty a.aml
	unset NO_COLOR
	contains "$(on_terminal a.aml)" "${escape}[31merror${escape}[m"
	same "$(NO_COLOR=1 on_terminal a.aml)" "$(check a.aml)"
	same "$(terminal=dumb on_terminal a.aml)" "$(check a.aml)"
	same "$(on_terminal '--format json a.aml')" "$(check --format json a.aml)"
}

@test "a terminal folds repeated warnings, unless --all" {
	doubtful w.aml 9
	export NO_COLOR=1
	check w.aml >all
	same "$(wc -l <all)" 10
	on_terminal w.aml >folded
	holds folded "$(sed -n 1p all)" "$(sed -n 2p all)" "$(sed -n 3p all)" \
		'w.aml: note: 6 more warnings of this rule; --all shows them [link-direction]' \
		'0 errors, 9 warnings'
	on_terminal '--all w.aml' | diff all -
}

@test "JSON has every field, for findings and for unreadable projects" {
	faulty a.aml
	run -2 --separate-stderr check --format json a.aml absent.aml
	same "$(jq -c '(.findings, .unreadable)[].message |= type' <<<"$output")" "$(jq -c <<-EOF
		{ "version": 1,
		  "findings": [ { "project": "a.aml", "file": "a.aml", "line": 6, "level": "error",
		    "rule": "value-type", "path": "Plant/Pump/Speed", "id": "speed", "message": "string",
		    "repeats": 0 } ],
		  "unreadable": [ { "project": "absent.aml", "message": "string" } ],
		  "errors": 1, "warnings": 0 }
	EOF
	)"
}

@test "no name can drive the terminal or break the JSON" {
	local name=$'\e[2J"\\\n\xff.aml'
	faulty "$name" 'P&#x9b;2J&#13;&quot;ü'
	sed -i 's/fast/a\&#10;b\&#x9b;/' "$name"
	run -2 check "$name" "absent$name"
	same "${#lines[@]}" 3
	contains "$output" '\x1b[2J"\\x0a\xff.aml:6: error: Plant/P'
	run -1 grep -aP '[\x00-\x1f\x7f-\x9f]' <<<"$output"
	check --format json "$name" "absent$name" >found.json || (($? == 2))
	run -1 grep -aP '[\x00-\x1f\x7f-\x9f]' found.json
	iconv -f utf-8 -t utf-8 found.json | jq -j '.findings[0] | .file, .message' >fields
	contains "$(<fields)" $'\e[2J"\\\n\ufffd.aml\'a\nb\u009b\' is not'
}

@test "the line is the same in every encoding and line end, and in a container" {
	faulty clean.aml Rührer
	sed 's/$/\r/' clean.aml >crlf.aml
	tr '\n' '\r' <clean.aml >cr.aml
	sed '1s/^/\xef\xbb\xbf/' crlf.aml >bom.aml
	for encoding in UTF-16 UTF-16BE ISO-8859-1 windows-1252; do
		sed "1s/utf-8/$encoding/" crlf.aml | iconv -f utf-8 -t "$encoding" >"$encoding.aml"
	done
	zip -q packed.amlx UTF-16.aml
	run -1 check ./*.aml packed.amlx
	same "$(grep -c ':6: error: Plant/Rührer/Speed: ' <<<"$output")" 9
	[[ ${lines[8]} == packed.amlx*UTF-16.aml:6:* ]]
}

@test "a finding in a referenced document names that file, once for all who refer to it" {
	faulty plant/libs/lib.aml
	write_caex plant/a.aml <<<'<ExternalReference Path="libs/lib.aml" Alias="lib"/>'
	cp plant/a.aml plant/b.aml
	run -1 check plant/a.aml plant/b.aml
	contains "${lines[0]}" 'plant/libs/lib.aml:6: error: '
	same "${lines[1]}" '1 error, 0 warnings'
}

# house_schema FILE TYPE [XML]: CAEXFile holds elements whose Name is of this type.
house_schema() {
	cat >"$1" <<-EOF
		<schema xmlns="http://www.w3.org/2001/XMLSchema">${3-}
		<element name="CAEXFile"><complexType>
		<sequence><element name="InstanceHierarchy" maxOccurs="9"><complexType>
		<attribute name="Name" type="$2"/></complexType></element></sequence>
		<anyAttribute processContents="skip"/></complexType></element></schema>
	EOF
}

@test "--schema validates against the user's own schema" {
	printf '<InstanceHierarchy Name="%s"/>\n' 1 two | write_caex a.aml 2.15
	sed s/utf-8/UTF-16/ a.aml | iconv -t UTF-16 >wide.aml
	faulty other.aml
	house_schema loose.xsd string
	house_schema tight.xsd int
	run -0 amlfs check --only xsd-valid --schema loose.xsd a.aml wide.aml
	run -1 amlfs check --only xsd-valid --schema tight.xsd a.aml wide.aml other.aml
	[[ ${lines[0]} == "a.aml:4: error: two: "*"'two'"*'[xsd-valid]' ]]
	same "${lines[1]}" "wide${lines[0]#a}"
	contains "${lines[2]}" 'other.aml:2: error: no schema given declares <CAEXFile>'
}

@test "--schema says why a schema is of no use, and fetches nothing" {
	faulty a.aml
	run -2 amlfs check --schema absent.xsd a.aml
	contains "$output" "cannot read the schema 'absent.xsd'"
	run -2 amlfs check --schema a.aml a.aml
	contains "$output" "cannot use the schema 'a.aml'"

	# The server logs each request, and has the schema that is asked for.
	echo '<schema xmlns="http://www.w3.org/2001/XMLSchema"/>' >part.xsd
	timeout "$patience" python3 -um http.server -b 127.0.0.1 0 >server 2>requests 3>&- &
	local server=$!
	eventually grep -q port server
	house_schema far.xsd string "<include schemaLocation='$(grep -o 'http://[^)]*' server)part.xsd'/>"
	run amlfs check --schema far.xsd a.aml
	kill "$server"
	same "$status" 2
	contains "$output" "cannot use the schema 'far.xsd'"
	holds requests
}

# as_the_command: the mount's findings are what the command prints for the saved file.
as_the_command() {
	amlfs sync "$mnt" && diff -u <(amlfs check a.aml) "$mnt/.amlfs/findings"
}

@test ".amlfs/findings is what the command prints, after each edit, undo and outside change" {
	faulty a.aml
	mount_project a.aml -o save=idle
	as_the_command
	echo 'description = Moves what follows down a line' >>"$mnt/Plant/.meta"
	mv "$mnt/Plant/Pump" "$mnt/Plant/Fan"
	contains "$(<"$mnt/.amlfs/findings")" 'a.aml:7: error: Plant/Fan/Speed: '
	as_the_command
	sh -c 'echo 5 >"$1"' _ "$mnt/Plant/Fan/Speed"
	run -1 grep value-type "$mnt/.amlfs/findings"
	as_the_command
	amlfs undo "$mnt"
	grep -q value-type "$mnt/.amlfs/findings"
	as_the_command
	sed -i s/fast/slow/ a.aml
	eventually grep -q "'slow'" "$mnt/.amlfs/findings"
	as_the_command
	run ! tee "$mnt/.amlfs/findings" </dev/null
	contains "$output" 'Read-only file system'
}

@test "--all lists the other places of a cause as notes, which count for nothing" {
	write_caex a.aml <<-EOF
		<InstanceHierarchy Name="Plant">
		<InternalElement Name="Pump" ID="p"/>
		<InternalElement Name="Tank" ID="t"/>
		</InstanceHierarchy>
	EOF
	run -0 amlfs check --only id-uuid a.aml
	same "${#lines[@]} ${lines[1]}" '2 0 errors, 1 warning'
	run -0 amlfs check --only id-uuid --all a.aml
	contains "${lines[0]}" '(and in 1 more place)'
	contains "${lines[1]}" "a.aml:6: note: Plant/Tank: the ID 't' is not a GUID"
	same "${lines[2]}" '0 errors, 1 warning'
	same "$(amlfs check --only id-uuid --all --format json a.aml |
		jq -c '[.findings[].level, .warnings]')" '["warning","note",1]'
}
