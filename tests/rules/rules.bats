#!/usr/bin/env bats
# The catalogue of rules as a whole: its manual, its tests, and its verdicts on real projects.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/rules

# bats test_tags=no-amlfs
@test "every rule has a case and a twin" {
	same "$(catalogue | wc -l)" "$(grep -c '^RULE' "$repository/include/amlfs/check/rules.def")"
	diff -u <(catalogue | cut -d ' ' -f 1 | sort) \
		<(sed -nE 's/^\s*@ ([a-z0-9-]+)[ :].*/\1/p' "$repository"/tests/rules/rules-*.bats | sort -u)
}

@test "the driver fails a case that does not trip, a twin that does, and a second fault" {
	run -1 judge <<<$'@ lib-name-unique: named\n<RCL A/><RCL B/>'
	contains "$output" 'no finding says: named'
	run -1 judge <<<$'@ lib-name-unique: named\n<RCL A/><RCL A/>'
	contains "$output" 'the twin breaks lib-name-unique'
	run -1 judge <<<$'@ lib-name-unique: named\n<RCL A/>{{<RCL A><RC B/>|}}'
	contains "$output" 'the fault also breaks class-derived'
}

# bats test_tags=no-amlfs
@test "amlfs-rules(7) gives each rule's level and refusal as the catalogue does" {
	diff -u <(catalogue | sort) <(awk '
		/^\.It Cm / { name = $3; getline; level = tolower($1); refusal = 0
			if (/refuses an edit with$/) { getline; refusal = $2 }
			sub(/[.;]$/, "", level); print name, level, refusal }' \
		"$repository/man/amlfs-rules.7" | sort)
}

# bats test_tags=no-amlfs
@test "each name that a refusal gives is a rule that refuses edits, or is listed in amlfs(5)" {
	cat "$repository"/src/*/*.c | tr -d '\n\t' |
		grep -oE '(rule = |(refuse|blame_rule)\( ?&?why, ?([^";]*, ?)?)"[a-z-]+"' | cut -d '"' -f 2 | sort -u >given
	has_line given logic-time
	catalogue | awk '$3 != 0 { print $1 }' | sort >refusing
	diff -u <(comm -23 given refusing) \
		<(sed -n '/^\.Sh REFUSALS/,/^\.Sh W/s/^\.It Cm //p' "$repository/man/amlfs.5" | sort)
}

@test "the sample and new projects are clean under --strict" {
	amlfs new old.aml --caex 2.15
	amlfs new new.aml --caex 3.0
	run -0 amlfs check --strict "$sample/plant.aml" old.aml new.aml
	same "$output" '0 errors, 0 warnings'
}

@test "a rule that refuses no edit lets a mount write what check then reports" {
	mount_sample
	mkdir "$mnt/Plant/Line1/Valve"
	unmount
	same "$(rules_of warning "$document")" object-role
}

@test "TIA Portal exports are clean, though they include no library" {
	need_corpus
	run -0 amlfs check --strict "$corpus"/lawrence*/app/backend/example.xml \
		"$corpus"/vformi*/src/*/samples/sample_device.aml
	same "$output" '0 errors, 0 warnings'
}

@test "the examples of the AutomationML Engine are judged as their names say" {
	need_corpus
	cd "$corpus"/Abeidas*/Vorlagen/*/05*
	same "$(rules_of error ./*'no errors.aml' ./*NoErrors.aml)" ''
	same "$(rules_of error 02*)" 'class-resolves id-unique link-resolves schema-valid'
	same "$(rules_of error 08a*)" 'alias-resolves document-resolves'
	contains "$(rules_of error 08b*)" class-resolves
	same "$(rules_of error 09a*)" document-resolves
}

@test "we disagree on 'Schema-error': it only names a schema file that is not there" {
	need_corpus
	local file=("$corpus"/Abeidas*/Vorlagen/*/05*/03*)
	grep -qF 'SchemaLocation="CAEX_ClassModel.xsd"' "${file[0]}"
	run -0 amlfs check "${file[0]}"
	same "${lines[-1]}" '0 errors, 6 warnings'
	schema_valid "${file[0]}"
}

@test "the ADK's invalid samples have errors, and its valid ones none but those below" {
	need_corpus
	cd "$corpus"/netallied*/*/sample_aml_files
	same "$(rules_of error invalid/06*)" class-resolves
	same "$(rules_of error invalid/15*)" id-unique
	local valid
	mapfile -t valid < <(find valid -name '*.aml' ! -name '*_diamond.aml' ! -name '28_*')
	# Four lack a Name or are out of order, as xmllint finds too (see schema.bats).
	same "$(rules_of error "${valid[@]}")" schema-valid
}

@test "we disagree with the ADK on a cycle of documents: a split plant needs one" {
	need_corpus
	run -0 amlfs check --ignore writer-info "$corpus"/netallied*/*/*/invalid/07_cycleInExternalReferences.aml
	same "${lines[-1]}" '0 errors, 0 warnings'
	cd "$corpus"/Abeidas*/Vorlagen/*/05*
	grep -q 'Path="10b ' 10a*
	grep -q 'Path="10a ' 10b*
}

@test "we disagree with the ADK on an alias for two documents, and a time zone without a colon" {
	need_corpus
	cd "$corpus"/netallied*/*/sample_aml_files/valid
	same "$(rules_of error ./*_diamond.aml)" alias-resolves
	same "$(rules_of error 28_*)" schema-valid
	need_schemas
	run ! schema_valid 28_Revision.aml
}

@test "a class named without its path, or missing from an old standard library, is no error" {
	need_corpus
	run -1 amlfs check "$corpus"/*iafCaseStudy/IAF_AMLModel_journal.aml
	contains "$output" "does not begin at its library; expected 'EClassRoleClassLib/"
	[[ $output != *'[class-resolves]'* ]]
}
