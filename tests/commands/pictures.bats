#!/usr/bin/env bats
# amlfs graph: HMI pages, libraries and large networks, as Graphviz lays them out
# shellcheck disable=SC2154

load ../helpers/common

# laid_out ARGUMENT...: the picture in Graphviz's plain format, in inches, as the file "plain".
laid_out() {
	command -v dot >/dev/null || skip "no Graphviz"
	amlfs graph "$@" >picture.dot
	quietly dot -Tplain -o plain picture.dot
}

# box NAME: the centre, measured from that of Tank, and the size, in points.
box() {
	awk -v name="$1" '$7 == "Tank" { x0 = $3; y0 = $4 } $7 == name { x = $3; y = $4; w = $5; h = $6 }
		END { printf "%.0f %.0f %.0f %.0f", (x - x0) * 72, (y0 - y) * 72, w * 72, h * 72 }' plain
}

# part NAME CLASS [ATTRIBUTE=VALUE...]
part() {
	local pair
	echo "<InternalElement Name='$1' RefBaseSystemUnitPath='MTPHMISUCLib/$2'>"
	for pair in "${@:3}"; do
		echo "<Attribute Name='${pair%%=*}'><Value>${pair#*=}</Value></Attribute>"
	done
	echo '</InternalElement>'
}

@test "HMI pages are drawn by their coordinates, and what has none is listed" {
	write_caex hmi.aml <<-XML
		<InstanceHierarchy Name="HMI"><InternalElement Name="First">
		  $(part Tank VisualObject X=100 Y=100 Width=100 Height=200)
		  $(part Valve VisualObject X=290 'Y= 50,0 ' 'Width=60 px' Height=20)
		  $(part Pipe Connection/Pipe 'Edgepath=150,200; 320,200;320,60;')
		  $(part 'Lo"st' VisualObject X=nan Y=1)
		  $(part Torn Connection/Pipe 'Edgepath=1,2;3')
		</InternalElement><InternalElement Name="Second">
		  $(part Pump VisualObject X=100 Y=100 Width=100 Height=200)
		</InternalElement></InstanceHierarchy>
	XML
	laid_out hmi.aml HMI
	same "$(box Valve)" '170 -140 60 20'
	same "$(box Pump)" '0 428 100 200'
	contains "$(<picture.dot)" 'No position:\nLo\"st\nTorn'
	same "$(awk '$1 == "edge" { printf "%.0f %.0f", ($11 - $5) * 72, ($18 - $12) * 72 }' plain)" '170 140'
	laid_out hmi.aml HMI/First
	same "$(box Valve)" '170 -140 60 20'
	run ! grep Pump plain
}

@test "a library is drawn by inheritance, with the base classes that are elsewhere or missing" {
	write_caex lib.aml <<-XML
		<SystemUnitClassLib Name="Basics"><SystemUnitClass Name="Device"/></SystemUnitClassLib>
		<SystemUnitClassLib Name="Drives">
		  <SystemUnitClass Name="Servo" RefBaseClassPath="Drives/Motor"/>
		  <SystemUnitClass Name="Motor" RefBaseClassPath="Basics/Device"><SystemUnitClass Name="Brake"/></SystemUnitClass>
		  <SystemUnitClass Name="Odd" RefBaseClassPath="Gone/Base"/>
		</SystemUnitClassLib>
	XML
	amlfs graph lib.aml @system-units/Drives >lib.dot
	awk -F'"' '{ split($1, word, " ") } word[2] == "->" { print label[word[1]] " > " label[word[3]]; next }
		{ label[word[1]] = $2 }' lib.dot >found
	holds found 'Motor > Servo' 'Device\nin Basics > Motor' 'Gone/Base\n(not found) > Odd'
	contains "$(<lib.dot)" '"Brake\nin Motor"'
	contains "$(amlfs graph lib.aml)" '"Servo\nin Drives"'
	write_caex empty.aml </dev/null
	contains "$(amlfs graph empty.aml 2>&1)" 'no element or class to draw'
}

@test "an only child is opened however much it holds, and far ends keep their names" {
	write_caex plant.aml <<-XML
		<InstanceHierarchy Name="H"><InternalElement Name="A/B"><InternalElement Name="Rack">
		  $(printf '<InternalElement Name="Card%s"/>' {1..70})
		  <InternalElement Name="X"><ExternalInterface Name="I" ID="x"/></InternalElement>
		  <InternalElement Name="Y"><ExternalInterface Name="I" ID="y"/></InternalElement>
		  <InternalLink Name="L" RefPartnerSideA="x" RefPartnerSideB="y"/>
		</InternalElement></InternalElement></InstanceHierarchy>
	XML
	same "$(amlfs graph plant.aml | grep -c '"Card')" 70
	contains "$(amlfs graph plant.aml H/A%2FB/Rack/X)" '"H/A/B/Rack/\nY"'
}

@test "a large network fits a page of A3" {
	local i cable='<RoleRequirements RefBaseRoleClassPath="CommunicationRoleClassLib/PhysicalConnection"/>'
	{
		echo '<InstanceHierarchy Name="H">'
		for i in {0..40}; do
			echo "<InternalElement Name='Switch$i'><ExternalInterface Name='Socket' ID='s$i'/></InternalElement>"
			((i == 0)) || echo "<InternalElement Name='Cable$i'>
				<ExternalInterface Name='A' ID='a$i'/><ExternalInterface Name='B' ID='b$i'/>
				<InternalLink Name='A' RefPartnerSideA='a$i' RefPartnerSideB='s$((i > 20 ? i - 20 : i - 1))'/>
				<InternalLink Name='B' RefPartnerSideA='b$i' RefPartnerSideB='s$i'/>$cable</InternalElement>"
		done
		echo '</InstanceHierarchy>'
	} | write_caex net.aml
	laid_out net.aml --networks
	same "$(grep -c '^edge' plain)" 40
	same "$(awk '$1 == "graph" { print $3 < 16.5 && $4 < 11.7 }' plain)" 1
	contains "$(amlfs graph net.aml H/Switch3 --networks)" Cable3
}
