#!/usr/bin/env bats
# PLCopen XML and IEC 61131-10: what their subtrees show, and what can be written there.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common
load ../helpers/editing
load ../helpers/logic

# count FILE XPATH: with "~name" for an element of any namespace.
count() {
	xmllint --xpath "count($(sed -E "s/~([A-Za-z]+)/*[local-name()='\1']/g" <<<"$2"))" - <"$1"
}

# shown PATTERN: how many paths of the dump match.
shown() {
	cut -f1 "$scratch/dump" | sort -u | grep -caE "$1" || true
}

@test "every kind of PLCopen POU has its subtree, in 2.01 and 2.0, with any line end and encoding" {
	shows "$fixtures/plcopen/mixer.xml" plcopen/mixer
	sed 's/tc6_0201/tc6_0200/; s/utf-8/utf-16/; s/$/\r/' "$fixtures/plcopen/mixer.xml" |
		iconv -t utf-16 >old.xml
	shows old.xml plcopen/mixer
}

@test "every kind of IEC 61131-10 POU has its subtree" {
	shows "$fixtures/plcopen/press.xml" plcopen/press
}

@test "source text is saved in place, and the old text restores the bytes" {
	enter plcopen/mixer.xml
	local file files=(Scale/body.st Copy/body.st Valve/body.st Valve/methods/IsShut/body.st
		Batch/actions/{Warm,Heat-2}/body.st Batch/conditions/Idle-Heat+Stir/body.st)
	for file in "${files[@]}"; do
		cp "$file" "$scratch/old"
		put "$file" 'IF a[b[1]]>2 & c < 3 THEN' '' '	ä();'
		holds "$file" 'IF a[b[1]]>2 & c < 3 THEN' '' '	ä();'
		saved_as_shown
		cat "$scratch/old" >"$file"
		# One text is empty, and emptying is sure to be saved only at the next look.
		cmp "$scratch/old" "$file"
		unchanged
	done
	sed -i 's/TRUE/Cold/' Batch/actions/Warm/body.st
	changes_are '< <ST><xhtml:p><![CDATA[Heater := TRUE;]]></xhtml:p></ST>' \
		'> <ST><xhtml:p><![CDATA[Heater := Cold;]]></xhtml:p></ST>'
	remount
	put "$mnt/Batch/actions/Warm/body.st" $'Heater := TRUE;\r'
	unchanged
}

@test "an initial value can be changed, added and removed, and put back" {
	enter plcopen/mixer.xml
	cp -R Scale/variables "$scratch/old"
	cd Scale/variables
	add Gain 'initial = 1.5E2'
	add Raw 'initial = 16#7F'
	sed -i /^initial/d Offset
	changes_are '> <initialValue>' '> <simpleValue value="16#7F"/>' '> </initialValue>' \
		'< <initialValue><simpleValue value="0.5"/></initialValue>' \
		'> <initialValue><simpleValue value="1.5E2"/></initialValue>' \
		'< <initialValue><simpleValue value="ZERO"/></initialValue>'
	add Level 'initial = 100'
	add State 'initial = Auto'
	saved_as_shown
	cp "$document" "$scratch/edited.xml"
	for file in Gain Raw Offset Level State; do
		cat "$scratch/old/$file" >"$file"
	done
	unchanged
	need_schemas
	xmllint --noout --schema "$schemas/tc6_xml_v201.xsd" "$scratch/edited.xml"
}

@test "what does not fit or cannot be written is refused, with the reason" {
	enter plcopen/mixer.xml
	refused EINVAL logic-initial-value add Scale/variables/Raw 'initial = 40000'
	contains "$(<.amlfs/log)" 'from -32768 to 32767'
	refused EINVAL logic-initial-value add Scale/variables/Level 'initial = 101'
	refused EINVAL logic-initial-value add Scale/variables/State 'initial = Manual'
	refused EINVAL logic-initial-value add global-variables/Hours 'initial = -1'
	refused EINVAL xml-text put Scale/body.st $'a\x01'
	refused EROFS read-only add Scale/variables/Delay 'initial = 1'
	refused EROFS read-only add Scale/variables/Table 'initial = [1, 2]'
	refused EROFS read-only add Valve/variables/Open 'initial = TRUE'
	refused EROFS read-only add Copy/body-2.st 'RET'
	refused EROFS read-only add Guard/body.st 'Safe := TRUE;'
	unchanged
}

@test "an IEC 61131-10 project takes the same edits" {
	enter plcopen/press.xml
	put Twice/body.st 'Twice := n + n;'
	add Twice/variables/Over 'initial = TRUE'
	changes_are '> <InitialValue>' '> <SimpleValue value="TRUE"/>' '> </InitialValue>' \
		'< <ST>Twice := 2 * n;</ST>' '> <ST>Twice := n + n;</ST>'
	put Twice/body.st 'Twice := 2 * n;'
	sed -i /^initial/d Twice/variables/Over
	unchanged
}

@test "every well-formed PLCopen file of the corpus shows all that xmllint counts in it" {
	need_corpus
	local file checked=0
	while IFS= read -r file; do
		xmllint --noout - <"$file" 2>/dev/null || continue
		echo "$file"
		amlfs dump "$file" >"$scratch/dump"
		same "$(shown '^[^/]+/\.meta$')" "$(count "$file" '//~pou | //~data/~Interface')"
		same "$(shown '/methods/[^/]+/\.meta$')" "$(count "$file" '//~Method')"
		same "$(shown '[-/]variables/[^/]+$')" \
			"$(count "$file" "//~variable[contains(local-name(..), 'Vars')]")"
		same "$(shown '/steps/[^/]+$')" "$(count "$file" '//~step | //~macroStep')"
		same "$(shown '/transitions/[^/]+$')" "$(count "$file" '//~SFC/~transition')"
		same "$(grep -caP '/transitions/[^/\t]+\tcondition = ' "$scratch/dump")" \
			"$(count "$file" '//~SFC/~transition/~condition')"
		same "$(shown '/blocks/[^/]+$')" "$(count "$file" '//~block | //~contact | //~coil')"
		checked=$((checked + 1))
	done < <(grep -rlF --include='*.xml' plcopen.org/xml/tc6_020 "$corpus")
	echo "$checked files"
	((checked >= 10))
}
