#!/usr/bin/env bats
# check --baseline and check --format sarif
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects
load ../helpers/variants

# valve NAME ID OPEN [MORE]
valve() {
	echo "<InternalElement Name=\"$1\" ID=\"$2\">"
	echo "<Attribute Name=\"Open\" AttributeDataType=\"xs:boolean\"><Value>$3</Value></Attribute>"
	echo "<Attribute Name=\"Size\"><Value>50</Value></Attribute>${4-}</InternalElement>"
}

# The paths and rules of the errors that new.aml has and old.aml had not.
new_errors() {
	amlfs check --baseline old.aml --format json "$@" new.aml |
		jq -r '.findings[] | select(.level != "warning") | select(.rule | test("value-type|resolves|unique")) | "\(.path) \(.rule) \(.repeats)"'
}

setup() {
	common_setup
	{ valve V1 a True && valve V2 b true && valve V3 c true; } | write_plant old.aml
}

@test "moved lines, a rename and a copy revive nothing" {
	{ valve V3 c true && valve V2 b true && valve Inlet a True && valve V4 d True; } | write_plant new.aml
	run -1 amlfs check new.aml
	run -0 amlfs check --strict --ignore id-uuid --baseline old.aml new.aml
	same "$output" '0 errors, 0 warnings'
}

@test "a new place of an old cause is new, also if the count stays" {
	{ valve V1 a true && valve V2 b True && valve V3 c true; } | write_plant new.aml
	same "$(new_errors)" 'Plant/V2/Open value-type 0'
	{ valve V1 a True && valve V2 b True && valve V3 c True; } | write_plant new.aml
	same "$(new_errors)" 'Plant/V2/Open value-type 1'
	same "$(new_errors --all | wc -l)" 2
	same "$(new_errors --in Plant/V3)" 'Plant/V3/Open value-type 0'
	run -1 amlfs check --baseline old.aml new.aml
}

@test "a copy answers for its own faults, and a stranger for all" {
	local other='<InternalElement Name="Tank" ID="t"><Attribute Name="Open" AttributeDataType="xs:boolean"><Value>True</Value></Attribute>'
	other+=$(printf '<Attribute Name="%s"/>' A B C D)'</InternalElement>'
	{ valve V1 a True && valve V2 b true && valve V3 c true && valve V4 d maybe && echo "$other"; } | write_plant new.aml
	same "$(new_errors)" $'Plant/V4/Open value-type 0\nPlant/Tank/Open value-type 0'
}

@test "a third holder of an ID is new" {
	{ valve V1 a true && valve V2 a true; } | write_plant old.aml
	{ echo && valve V1 a true && valve V2 a true && valve V3 a true; } | write_plant new.aml
	same "$(new_errors)" 'Plant/V3 id-unique 0'
}

@test "a baseline may be a revision, and one that cannot be read checks nothing" {
	own_git
	git init -q && git add . && git commit -qm old
	cp old.aml new.aml
	run -0 amlfs check --baseline HEAD:old.aml new.aml
	run -1 amlfs check --baseline HEAD:new.aml new.aml
	contains "$output" 'every finding is new'
	for old in absent.aml nowhere:old.aml; do
		run -2 amlfs check --baseline "$old" new.aml
		contains "$output" 'cannot read the baseline'
	done
	run -2 amlfs check --baseline old.aml new.aml old.aml
	contains "$output" 'once for each project'
}

@test "SARIF has rules, results and places, and keeps text as text" {
	valve V1 a '[x](y) {0}' | write_plant 'a ö#.aml'
	run -1 amlfs check --only value-type --format sarif './a ö#.aml'
	same "$(jq -r '.version, (.runs[0] | .tool.driver | .name, .rules[].id)' <<<"$output" | xargs)" '2.1.0 amlfs value-type'
	same "$(jq -r '.runs[0].results[] | .ruleId, .level, (.locations[0] | .physicalLocation.artifactLocation.uri,
		.physicalLocation.region.startLine, .logicalLocations[0].fullyQualifiedName)' <<<"$output" | xargs)" \
		"value-type error a%20%C3%B6%23.aml $(grep -n '"Open"' 'a ö#.aml' | cut -d: -f1) Plant/V1/Open"
	contains "$(jq -r '.runs[0].results[0].message.text' <<<"$output")" '\[x\](y) {{0}}'
}

@test "SARIF shows a part at its container, and says what could not be read" {
	valve V1 a True | write_plant parts/plant.aml
	write_relationships parts RootDocument /plant.aml
	zip_folder parts plant.amlx
	run -2 --separate-stderr amlfs check --only value-type --format sarif plant.amlx absent.aml
	same "$(jq -c '.runs[0] | [.results[0].locations[0].physicalLocation[][], .invocations[0].executionSuccessful]' <<<"$output")" \
		'["plant.amlx",1,false]'
	contains "$(jq -r '.runs[0].results[0].message.text' <<<"$output")" 'plant.amlx/plant.aml:'
}
