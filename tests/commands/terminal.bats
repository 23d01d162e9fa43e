#!/usr/bin/env bats
# What reaches a terminal, and what does not
# shellcheck disable=SC2154

load ../helpers/common

override=$'\xe2\x80\xae'
isolate=$'\xe2\x81\xa6'

# on_terminal ARGUMENT...: what amlfs sends there, without the terminal's own CR before each LF.
on_terminal() {
	timeout "$patience" script -qec "stty -onlcr; $(printf '%q ' "$AMLFS" "$@")" /dev/null </dev/null
}

write_plant() {
	write_caex plant.aml <<-XML
		<InstanceHierarchy Name="H"><InternalElement Name="a${override}b" RefBaseSystemUnitPath="No/x${isolate}y">
		  <Attribute Name="V"><Value>one&#13;two&#x9b;ü$override</Value></Attribute>
		</InternalElement></InstanceHierarchy>
	XML
}

@test "dump escapes controls for a terminal, and not for a pipe" {
	write_plant
	contains "$(on_terminal dump plant.aml)" 'H/a\u202eb/V'$'\t''one\x0dtwo\xc2\x9bü\u202e'
	contains "$(amlfs dump plant.aml)" "H/a${override}b/V"$'\tone\rtwo\xc2\x9b'"ü$override"
	printf 'not\033[2J XML' >other.aml
	on_terminal dump --pass-others other.aml >shown
	same "$(<shown)" 'not\x1b[2J XML'
}

@test "no command sends a control of text direction to a terminal" {
	local words
	write_plant
	write_caex empty.aml <<<'<InstanceHierarchy Name="H"/>'
	for words in 'check plant.aml' 'find plant.aml' 'graph plant.aml' 'diff plant.aml empty.aml' \
		'merge plant.aml plant.aml plant.aml' "dump plant.aml no${override}where"; do
		# shellcheck disable=SC2086 # several words
		on_terminal $words >shown || true
		grep -qE '\\u202e|\\u2066' shown || fail "$words: $(<shown)"
		run ! grep -e "$override" -e "$isolate" shown
	done
	contains "$(amlfs find plant.aml)" "a${override}b"
}

@test "a character is escaped wherever the output's buffer ends" {
	write_caex plant.aml <<<"<InstanceHierarchy Name='H'><InternalElement Name='E'>
		<Attribute Name='V'><Value>$(printf "$override%.0s" {1..9000})</Value></Attribute>
		</InternalElement></InstanceHierarchy>"
	same "$(on_terminal find plant.aml --kind element --columns V | grep -o 'u202e' | wc -l)" 9000
}
