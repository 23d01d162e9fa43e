#!/usr/bin/env bats
# The same document as different tools write it.
# shellcheck disable=SC2154

load ../helpers/common

forms=(bom no_declaration utf16le utf16be utf16_unmarked latin1 windows1252 ascii crlf one_line
	prefixed single_quotes commented cdata stylesheet two_marks)

# Each of these rewrites stdin in one form.
recode() { sed "1s/utf-8/$1/" | iconv -f UTF-8 -t "${2:-$1}"; }
as_bom() { printf '\xef\xbb\xbf' && cat; }
as_no_declaration() { sed 1d; }
as_utf16le() { printf '\xff\xfe' && as_crlf | recode UTF-16 UTF-16LE; }
as_utf16be() { printf '\xfe\xff' && recode UTF-16 UTF-16BE; }
as_utf16_unmarked() { recode UTF-16LE; }
as_two_marks() { printf '\xff\xfe' && recode UTF-16 UTF-8 | as_bom | iconv -f UTF-8 -t UTF-16LE; }
as_stylesheet() { sed '1c<?xml-stylesheet type="text/xsl" encoding="latin1" href="view.xsl"?>'; }
as_latin1() { recode ISO-8859-1; }
as_windows1252() { recode Windows-1252; }
as_ascii() { perl -CS -pe 's/[^\0-\x7f]/sprintf "&#%d;", ord $&/ge' | recode US-ASCII; }
as_crlf() { sed 's/$/\r/'; }
as_one_line() { sed 's/^ *//' | tr -d '\n'; }
as_prefixed() { sed -E 's|<(/?)([A-Z])|<\1caex:\2|g; /CAEXFile/s/xmlns=/xmlns:caex=/'; }
as_single_quotes() { sed "/<Comment>/!y/\"/'/"; }
as_commented() { sed 's|$|<!-- <Value>0</Value> -->|'; }
as_cdata() { sed -E 's,<(Description|Comment)>([^<]*)<,<\1><![CDATA[\2]]><,'; }

@test "every form gives the same tree" {
	local -A known=([every-property]=$'Plant/Mixer/Größe\tgroß & <schwer>'
		[cell-2.15]=$'Works/Cell/Robot/Payload\t12')
	for fixture in "${!known[@]}"; do
		amlfs dump "$fixtures/$fixture.aml" >expected
		has_line expected "${known[$fixture]}"
		for form in "${forms[@]}"; do
			# CAEX 2.15 has no namespace to give a prefix to.
			[[ $fixture$form != cell-2.15prefixed ]] || continue
			"as_$form" <"$fixtures/$fixture.aml" >"$form.aml"
			run -1 cmp -s "$form.aml" "$fixtures/$fixture.aml"
			amlfs dump "$form.aml" >"$form.tree"
			diff -u expected "$form.tree"
		done
	done
}

@test "every form is kept on saving" {
	sed 's/>groß &amp; &lt;schwer&gt;</>klein</' "$fixtures/every-property.aml" >edited
	for form in "${forms[@]}"; do
		"as_$form" <"$fixtures/every-property.aml" | tee first >"$form.aml"
		mount_project "$form.aml"
		echo klein >"$mnt/Plant/Mixer/Größe"
		cmp "$form.aml" <("as_$form" <edited)
		echo 'groß & <schwer>' >"$mnt/Plant/Mixer/Größe"
		unmount
		cmp "$form.aml" first
	done
}

@test "Windows-1252 has its own letters where Latin-1 has controls" {
	sed 's/>groß/>5 € „groß“/' "$fixtures/every-property.aml" | as_windows1252 >plant.aml
	mount_project plant.aml
	holds "$mnt/Plant/Mixer/Größe" '5 € „groß“ & <schwer>'
}

@test "a character that the encoding lacks is saved as a character reference" {
	as_latin1 <"$fixtures/every-property.aml" >plant.aml
	mount_project plant.aml
	echo 'ä€' >"$mnt/Plant/Mixer/Größe"
	unmount
	iconv -f ISO-8859-1 plant.aml | grep -iE '<Value>ä&#(8364|x20AC);</Value>'
}

@test "a logic document gives the same tree in every encoding and line end" {
	cp -R "$sample" project
	amlfs dump project/plant.aml | grep '^@logic' >expected
	for form in bom utf16le utf16be latin1 crlf; do
		"as_$form" <"$sample/pump.xml" >project/pump.xml
		amlfs dump project/plant.aml | grep '^@logic' | diff -u expected -
	done
}
