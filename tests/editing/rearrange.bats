#!/usr/bin/env bats
# Seeded renames, moves and copies in real projects; see tests/random/rearrange.py.
# SEEDS=100 tries more of them.
# shellcheck disable=SC2154

load ../helpers/common

# rearrange: the projects on stdin. Each must have had objects moved and copied.
rearrange() {
	local seeds=${SEEDS:-1}
	[[ -z ${THOROUGH:-} ]] || seeds=${SEEDS:-10}
	quietly xargs -d '\n' -P 2 -I {} python3 -B "$repository/tests/random/rearrange.py" {} 1 \
		"$seeds" >results 3>&-
	run ! grep -E '(mv|cp|references)=0 ' results
}

@test "references survive random renames, moves and copies in every Module Type Package" {
	need_corpus
	find "$corpus" -iname '*.mtp' | rearrange
	(($(wc -l <results) >= 2))
}

@test "references survive random renames, moves and copies in ten other projects" {
	need_corpus
	rearrange <<-EOF
		$corpus/hsu-aut+aml2owl/lib/src/test/resources/mapping-object/mapping-object.aml
		$corpus/hsu-aut+aml2owl/lib/src/test/resources/mirror/mirror.aml
		$corpus/Abeidas+AML-Helper/Vorlagen/AutomationML Engine/05 ExampleFiles/01 AlleTests - no errors.aml
		$corpus/Abeidas+AML-Helper/Vorlagen/AutomationML Engine/05 ExampleFiles/02 AlleTests - with errors.aml
		$corpus/amlModeling+amlMetaModel/examples/01_Topology/ExampleTopology.aml
		$corpus/AutomationML+AML-UA-XSLT/TestData_AML/ARAPCExample.aml
		$corpus/vformi+PLC.Commissioning.Lib/src/PLC.Commissioning.Lib.App.Standalone/samples/sample_device.aml
		$corpus/DekaAthlos+TINF19C-ModellingWizard/PROJECT/Test Data/DHBW_Testfile_06.amlx
		$corpus/Abeidas+AML-Helper/Testphase/Testdateien/InternalLinkTestFile.aml
		$corpus/CIIRC-ISI+PyAutomationML/Examples/Instantiated.aml
	EOF
	same "$(wc -l <results)" 10
}
