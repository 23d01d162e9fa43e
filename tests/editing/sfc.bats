#!/usr/bin/env bats
# Changing the steps and transitions of an SFC through a mount.

# shellcheck source=tests/helpers/common.bash
source "$BATS_TEST_DIRNAME/../helpers/common.bash"

# mount_logic FILE [FRAGMENT]: mounts a project that refers to a copy of FILE, which is $document.
mount_logic() {
	copy_project "$1"
	write_caex project/plant.aml <<-EOF
		<InstanceHierarchy Name="Plant"><InternalElement Name="Unit" ID="unit">
		<ExternalInterface Name="Logic" ID="logic"><Attribute Name="refURI">
		<Value>${document##*/}${2:+#$2}</Value></Attribute></ExternalInterface>
		</InternalElement></InstanceHierarchy>
	EOF
	mount_project project/plant.aml
	logic=$mnt/@logic/${document##*/}
}

# empty_plcopen VERSION: writes $work/wash.xml, whose program Wash has no step yet.
empty_plcopen() {
	cat >wash.xml <<-EOF
		<project xmlns="http://www.plcopen.org/xml/tc6_$1">
		  <fileHeader companyName="c" productName="p" productVersion="1" creationDateTime="2024-01-01T00:00:00"/>
		  <contentHeader name="wash"><coordinateInfo>
		    <fbd><scaling x="1" y="1"/></fbd><ld><scaling x="1" y="1"/></ld><sfc><scaling x="1" y="1"/></sfc>
		  </coordinateInfo></contentHeader>
		  <types><dataTypes/><pous>
		    <pou name="Wash" pouType="program">
		      <interface><localVars><variable name="Valve"><type><BOOL/></type></variable></localVars></interface>
		      <transitions><transition name="Ready"><body>
		        <ST><p xmlns="http://www.w3.org/1999/xhtml">:= Valve;</p></ST>
		      </body></transition></transitions>
		      <body>
		        <SFC/>
		      </body>
		    </pou>
		  </pous></types>
		  <instances><configurations/></instances>
		</project>
	EOF
}

empty_iec() {
	cat >wash.xml <<-EOF
		<Project xmlns="www.iec.ch/public/TC65SC65BWG7TF10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
		  <Types><GlobalNamespace><Program name="Wash"><MainBody>
		    <BodyContent xsi:type="SFC"/>
		  </MainBody></Program></GlobalNamespace></Types>
		</Project>
	EOF
}

empty_aml() {
	cat >wash.xml <<-EOF
		<AMLLogic xmlns="http://www.automationml.org/IEC62714-4Ed1" xmlns:iec="www.iec.ch/public/TC65SC65BWG7TF10"
		    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
		  <Types><FunctionBlock name="Wash" uuid="wash">
		    <MainBody xsi:type="iec:SFC"/>
		  </FunctionBlock></Types>
		</AMLLogic>
	EOF
}

# A cycle: Idle, Fill, Drain. It ends in the model's directory.
build_cycle() {
	mount_logic "$work/wash.xml" "${1:-}"
	cd "$logic/Wash" || return
	mkdir -p steps
	echo 'initial = true' >steps/Idle
	echo 'next = Idle' >steps/Drain
	printf 'action = N Valve\nnext = Drain\n' >steps/Fill
	echo 'next = Fill' >>steps/Idle
}

# Adds a choice, and a simultaneous branch of Heat and Stir.
add_branches() {
	echo 'action = L T#5s Valve' >steps/Heat
	echo 'action = S Valve' >steps/Stir
	echo 'next = Heat' >>steps/Fill
	echo 'to = Stir' >>transitions/Fill-Heat
	echo 'next = Drain' >>steps/Heat
	echo 'from = Stir' >>transitions/Heat-Drain
	echo 'condition = Heat.T > T#5s' >>transitions/Heat+Stir-Drain
}

# The saved file shows the branches too.
shows_branches() {
	unmount
	mount_project project/plant.aml
	cd "$logic/Wash" || return
	lists transitions Idle-Fill Fill-Drain Drain-Idle Fill-Heat+Stir Heat+Stir-Drain
	holds steps/Fill 'action = N Valve' 'next = Drain' 'next = Heat' 'next = Stir'
	holds steps/Heat 'action = L T#5s Valve' 'next = Drain'
	holds transitions/Idle-Fill 'from = Idle' 'to = Fill' 'condition = FALSE'
	has_line transitions/Heat+Stir-Drain 'condition = Heat.T > T#5s'
}

drawing_faults() {
	python3 "$repository/tests/helpers/sfc_drawing.py" "$1"
}

well_drawn_and_valid() {
	same "$(drawing_faults "$document")" ''
	need_schemas
	xmllint --noout --nonet --schema "$schemas/tc6_xml_v201.xsd" "$document"
}

# refused LINE FILE REASON
refused() {
	run ! tee -a "$2" <<<"$1"
	contains "$(amlfs why)" "$3"
}

@test "a PLCopen chart is built from nothing" {
	empty_plcopen 0201
	build_cycle
	add_branches
	shows_branches
	well_drawn_and_valid
}

@test "the same edits build a chart in PLCopen 2.0, IEC 61131-10 and AML logic XML" {
	for format in 'empty_plcopen 0200' empty_iec empty_aml; do
		$format
		build_cycle
		add_branches
		shows_branches
		unmount
	done
	grep -q '<iec:SfcObject xsi:type="iec:SelectionConvergence"' "$document"
}

@test "branches go with their steps" {
	empty_plcopen 0201
	build_cycle
	add_branches
	rm steps/Stir
	lists transitions Idle-Fill Fill-Drain Drain-Idle Fill-Heat Heat-Drain
	rm steps/Heat
	lists transitions Idle-Fill Fill-Drain Drain-Idle
	sed -i /next/d steps/Drain
	rm transitions/Fill-Drain
	lists transitions Idle-Fill
	unmount
	run ! grep -E 'vergence|jumpStep' "$document"
	well_drawn_and_valid
}

@test "a changed next keeps its condition, which may be a named transition" {
	empty_plcopen 0201
	build_cycle
	sed -i 's/FALSE/Ready/' transitions/Fill-Drain
	echo 'priority = 2' >>transitions/Fill-Drain
	echo 'next = Drain' >steps/Rinse
	sed -i 's/Drain/Rinse/' steps/Fill
	holds transitions/Fill-Rinse 'from = Fill' 'to = Rinse' 'condition = Ready' 'priority = 2'
	unmount
	grep -q '<reference name="Ready"' "$document"
	well_drawn_and_valid
}

@test "a record that is written line by line keeps its transitions" {
	empty_plcopen 0201
	build_cycle
	add_branches
	lines_of 'action = R Valve' 'next = Drain' >steps/Stir
	lines_of 'next = Idle' 'next = Heat' 'next = Stir' >steps/Fill
	lists transitions Idle-Fill Fill-Idle Drain-Idle Fill-Heat+Stir Heat+Stir-Drain
	has_line transitions/Heat+Stir-Drain 'condition = Heat.T > T#5s'
}

@test "action lines are changed, ordered and removed" {
	empty_plcopen 0201
	build_cycle
	lines=('action = P Valve := 1 < 2;' 'action = D T#2s Valve' 'next = Drain')
	lines_of "${lines[@]}" >steps/Fill
	holds steps/Fill "${lines[@]}"
	sed -i '1d; s/D T#2s/R/' steps/Fill
	holds steps/Fill 'action = R Valve' 'next = Drain'
	sed -i 1d steps/Fill
	unmount
	run ! grep actionBlock "$document"
	well_drawn_and_valid
}

@test "a new name follows into jumps, code and refURIs, and a step in use stays" {
	empty_plcopen 0201
	build_cycle Idle
	echo 'condition = idle.T > T#1s (* Idle *)' >>transitions/Fill-Drain
	echo ':= Idle.X AND Fill.X;' >conditions/Ready/body.st
	mv steps/Idle steps/Wait
	holds steps/Drain 'next = Wait'
	has_line transitions/Fill-Drain 'condition = Wait.T > T#1s (* Idle *)'
	holds conditions/Ready/body.st ':= Wait.X AND Fill.X;'
	run ! rm steps/Wait
	contains "$(amlfs why)" "'Wait' is in use: the interface 'Logic'"
	run ! rm steps/Fill
	contains "$(amlfs why)" "used by 'Wash/conditions/Ready"
	run ! mv steps/Fill steps/valve
	contains "$(amlfs why)" "taken by 'variables/Valve'"
	unmount
	grep -q 'wash.xml#Wait<' project/plant.aml
}

@test "bad lines are refused, and an edit and its reverse leave the bytes" {
	mount_logic "$sample/pump.xml"
	cd "$logic/PumpControl"
	refused 'action = X Valve' steps/Fill 'does not start with a qualifier'
	refused 'action = L T#5x Valve' steps/Fill 'is not a time'
	refused 'action = N T#5s Valve' steps/Fill 'takes no time'
	refused 'initial = perhaps' steps/Fill 'true or false'
	refused 'priority = -1' transitions/Idle-Prime 'not a whole number'
	sed -i 's/NOT Full/Full/' transitions/Idle-Prime
	has_line transitions/Idle-Prime 'condition = Run AND Full'
	sed -i 's/Full/NOT Full/' transitions/Idle-Prime
	echo 'action = S Run' >>steps/Fill
	sed -i '/S Run/d' steps/Fill
	echo 'next = Idle' >steps/Rinse
	rm steps/Rinse
	mv steps/Prime steps/Wet
	mv steps/Wet steps/Prime
	unmount
	unchanged
}

@test "in a CODESYS export, both copies of a condition change, and nothing else" {
	need_corpus
	mount_logic "$corpus/VerifAPS+verifaps-lib/share/PPU/Scenario5_Final.xml"
	sed -i 's/interconnectMagazinStartCommand/Go/' "$logic/Magazin/transitions/Start_Magazin-Green_Lamp"
	unmount
	same "$(diff "$original" "$document" | grep -c '^>')" 2
	sed 's/>Go</>interconnectMagazinStartCommand</' "$document" | cmp - "$original"
}
