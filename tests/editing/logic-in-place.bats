#!/usr/bin/env bats
# Writes that a logic model follows in place, and the stamp in a logic document.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/editing

@test "after writes and refusals, the tree is what a fresh reading gives" {
	mount_sample
	cd "$mnt/@logic"
	local fill=batch.xml/BatchSequence/steps/Fill guard=pump.xml/SpillGuard
	cp batch.xml/BatchSequence/chart.txt "$scratch/chart"
	add "$fill" 'end = PT10M'
	run ! cmp -s batch.xml/BatchSequence/chart.txt "$scratch/chart"
	saved_as_shown
	run ! add "$fill" 'end = PT9M' 'start = PT11M'
	has_line "$fill" 'end = PT10M'
	saved_as_shown
	put pump.xml/PumpControl/actions/StartPump/body.st 'Run := FALSE;'
	put pump.xml/PumpControl/conditions/Fill-Stop/body.st Full
	has_line pump.xml/PumpControl/transitions/Fill-Stop 'condition = Full'
	add "$guard/variables/Dry" 'initial = TRUE'
	saved_as_shown
	run ! add "$guard/variables/Dry" 'initial = FALSE' 'initial = 7.5'
	has_line "$guard/variables/Dry" 'initial = TRUE'
	sed -i /^initial/d "$guard/variables/Dry"
	saved_as_shown
	amlfs undo
	has_line "$guard/variables/Dry" 'initial = TRUE'
	saved_as_shown
}

@test "with --stamp, amlfs is the last writer of an AML logic document, once" {
	copy_project "$sample"
	local batch=${document%/*}/batch.xml
	sed -i 's/>amlfs</>other</' "$batch"
	mount_project "$document" -o stamp
	cd "$mnt/@logic/batch.xml"
	add BatchSequence/steps/Fill 'end = PT10M'
	add BatchSequence/steps/Fill 'end = PT11M'
	same "$(grep -o 'WiterName>[a-z]\+' "$batch" | xargs)" 'WiterName>other WiterName>amlfs'
	lists writer-headers amlfs other
	grep -q '^written = 20' writer-headers/amlfs
}
