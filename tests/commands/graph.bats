#!/usr/bin/env bats
# amlfs graph
# shellcheck disable=SC2154

load ../helpers/common

# edges: "FROM > TO" for each edge of the DOT on stdin, by the first lines of their labels.
edges() {
	awk -F'"' '
		{ split($1, word, " "); sub(/\\n.*/, "", $2) }
		word[2] == "->" { print label[word[1]] " > " label[word[3]]; next }
		{ label[word[1]] = $2 }'
}

need_graphviz() {
	command -v dot >/dev/null || skip "no Graphviz"
}

@test "a part of the plant is drawn with its links, and with the far ends of those that leave it" {
	amlfs graph "$sample/plant.aml" Plant/Line1 | edges | sort >found
	holds found 'InletValve > Pump' 'Pump > Tank' 'Tank > DrainValve'
	amlfs graph "$sample/plant.aml" Plant/Line1/Spare >pump.dot
	contains "$(cat pump.dot)" '"Plant/Line1/\nTank"'
	run ! grep DrainValve pump.dot
}

@test "a crowded plant is drawn to a smaller depth, with links led to the closed boxes" {
	{
		echo '<InstanceHierarchy Name="H">'
		for cell in A B; do
			echo "<InternalElement Name='$cell'>"
			for i in {1..40}; do
				echo "<InternalElement Name='Part$i'><ExternalInterface Name='I' ID='$cell$i'/></InternalElement>"
			done
			echo "<InternalLink Name='L' RefPartnerSideA='A1' RefPartnerSideB='B2'/>"
			echo '</InternalElement>'
		done
		echo '</InstanceHierarchy>'
	} | write_caex plant.aml
	amlfs graph plant.aml -o all.dot
	same "$(edges <all.dot)" 'A > B'
	contains "$(cat all.dot)" 'A\n40 inside'
	contains "$(cat all.dot)" '2 links'
	same "$(amlfs graph plant.aml H/A | grep -c 'label="Part')" 40
}

@test "frames around one closed box, and long labels, are left out" {
	write_caex plant.aml <<-XML
		<InstanceHierarchy Name="H">
		  <InternalElement Name="Station"><InternalElement Name="Rack">
		    $(printf '<InternalElement Name="Card%s"/>' {1..70})</InternalElement></InternalElement>
		  <InternalElement Name="A"><ExternalInterface Name="Out" ID="a"/></InternalElement>
		  <InternalElement Name="B"><ExternalInterface Name="In" ID="b"/>
		    <InternalLink Name="$(printf 'Long%.0s' {1..20})" RefPartnerSideA="a" RefPartnerSideB="b"/></InternalElement>
		</InstanceHierarchy>
	XML
	run -0 amlfs graph plant.aml
	contains "$output" '"Station\n71 inside"'
	contains "$output" 'label="Out – In"'
	[[ $output != *Rack* ]]
}

@test "a device's box has its address and tells it from a namesake; loose cables are listed" {
	run -0 amlfs graph "$sample/plant.aml" --networks
	contains "$output" '"PLC\n192.168.0.1"'
	local cable='<RoleRequirements RefBaseRoleClassPath="CommunicationRoleClassLib/PhysicalConnection"/>'
	write_caex plant.aml <<-XML
		<InstanceHierarchy Name="H">
		  $(printf '<InternalElement Name="%s"><InternalElement Name="Cabinet"><InternalElement Name="PLC">
		    <ExternalInterface Name="X" ID="%s"/></InternalElement></InternalElement></InternalElement>' East e West w)
		  <InternalElement Name="Trunk"><ExternalInterface Name="A" ID="a"/><ExternalInterface Name="B" ID="b"/>
		    $(printf '<InternalLink Name="L" RefPartnerSideA="%s" RefPartnerSideB="%s"/>' a e b w)$cable</InternalElement>
		  <InternalElement Name="Spare1">$cable</InternalElement><InternalElement Name="Spare2">$cable</InternalElement>
		</InstanceHierarchy>
	XML
	run -0 amlfs graph plant.aml --networks
	contains "$output" '"PLC\nin East"'
	contains "$output" '"PLC\nin West"'
	contains "$output" '"Not connected:\lSpare1\lSpare2\l"'
}

@test "networks and logic models are drawn" {
	amlfs graph "$sample/plant.aml" --networks | edges >found
	holds found 'PLC > Switch' 'Switch > RemoteIO' 'PLC > Cyclic' 'Cyclic > RemoteIO'
	amlfs graph "$sample/plant.aml" Automation/Network/Switch --networks | edges >found
	holds found 'PLC > Switch' 'Switch > RemoteIO'

	amlfs graph "$sample/plant.aml" Plant/Line1/Pump/Control.logic >chart.dot
	edges <chart.dot >found
	holds found 'Idle > Prime' 'Prime > Fill' 'Fill > Stop' 'Stop > Idle'
	contains "$(cat chart.dot)" 'Run AND NOT Full'
	amlfs graph "$sample/pump.xml" PumpControl | cmp - chart.dot
	amlfs graph "$sample/pump.xml" SpillGuard | edges >found
	holds found 'OR_3 > Dry' 'Overflow > OR_3' 'Leak > OR_3'
}

@test "each kind of AML logic model and Automation Object is drawn" {
	local kiln=$fixtures/logic/kiln.xml
	same "$(amlfs graph "$kiln" Firing | edges | tr -d ' ' | xargs)" 'Load> >Heat >Vent Heat> Vent> >Done'
	amlfs graph "$kiln" >all.dot
	edges <all.dot >found
	for edge in 'Strip > Cure' 'Closed > Lift' 'Soak > Done' 'Off > Burn' 'AND_3 > Safe'; do
		has_line found "$edge"
	done
	for text in 'buffer P2D' 'Door: Shut → Open' 'at PT2S' 'after Lift' 'Speed := SQRT(' 'Left'; do
		contains "$(<all.dot)" "$text"
	done
	same "$(amlfs graph "$fixtures/logic/system.xml" | edges)" 'Probe > F1'
	same "$(amlfs graph "$fixtures/logic/type.xml" | edges)" 'Ramp > M'
	need_graphviz
	quietly dot -Tsvg -o all.svg all.dot
}

@test "quotes, backslashes, angle brackets and entities in names stay text" {
	need_graphviz
	local name names=("a\"]; x -> y [label=\"" "end\\" '\N\G\l' '<b>{x|y}</b>' '&lt;&amp;')
	{
		echo '<InstanceHierarchy Name="H">'
		for name in "${names[@]}"; do
			name=$(sed 's/&/\&amp;/g; s/</\&lt;/g' <<<"$name")
			echo "<InternalElement Name='$name'><InternalElement Name='$name'>"
			echo '</InternalElement></InternalElement>'
		done
		echo '</InstanceHierarchy>'
	} | write_caex plant.aml
	# shellcheck disable=SC2016 # the name is to reach no shell
	local picture='$(touch ran) x.svg'
	quietly amlfs graph plant.aml -o "$picture"
	absent ran
	for name in "${names[@]}"; do
		same "$(xmllint --xpath "count(//*[local-name()='text'][.='$name'])" - <"$picture")" 2
	done
	same "$(grep -c 'class="node"' "$picture")" ${#names[@]}
	quietly amlfs graph plant.aml -o x.PNG
	same "$(head -c 4 x.PNG | tail -c 3)" PNG
}

@test "what cannot be drawn is explained, and an earlier picture is kept" {
	local plant=$sample/plant.aml
	run -2 amlfs graph "$plant" Plant/Nowhere
	contains "$output" "no such path in the project: 'Plant/Nowhere'"
	run -2 amlfs graph "$plant" Plant/Line1/Pump/Speed
	contains "$output" 'not a hierarchy, element'
	run -2 amlfs graph "$plant" Plant --networks
	contains "$output" "no network in 'Plant'"
	run -2 amlfs graph "$plant" -o plant.aml
	contains "$output" 'not a .dot, .svg, .png or .pdf file'
	echo old >x.svg
	run -2 env PATH="$work" "$AMLFS" graph "$plant" -o x.svg
	contains "$output" 'install Graphviz'
	holds x.svg old
}
