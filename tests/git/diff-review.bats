#!/usr/bin/env bats
# amlfs diff --group and --format markdown, and objects that move between documents.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

# fits_a_screen OLD NEW: leaves the Markdown in $output.
fits_a_screen() {
	run -1 amlfs diff --format markdown "$1" "$2"
	((${#lines[@]} <= 38))
	same "$(grep -c '.\{105\}' <<<"$output")" 0
}

@test "changes stand under their parent, after a summary" {
	edited "$sample/plant.aml" new.aml 'cd Plant/Line1
		echo 1600 > Pump/Speed; mv Pump P1; echo red > Colour'
	edited "$sample/plant.aml" old.aml :
	run -1 amlfs diff --group old.aml new.aml
	same "$output" '3 changes: 1 added, 1 renamed, 1 changed

Plant/Line1/
  added Colour: red
  renamed Pump -> P1
    changed Speed: 1500 1/min -> 1600 1/min'
	run -1 amlfs diff --format markdown old.aml new.aml
	same "$output" '**3 changes:** 1 added, 1 renamed, 1 changed

- `Plant/Line1/`
  - added `Colour`: `red`
  - renamed `Pump` -> `P1`
    - changed `Speed`: `1500 1/min` -> `1600 1/min`'
	run -0 amlfs diff --format markdown old.aml old.aml
	same "$output" 'No changes.'
	run -2 amlfs diff --group --format json old.aml new.aml
	contains "$output" 'does not apply'
}

@test "a removed link stands under the element that went with it" {
	edited "$sample/plant.aml" old.aml :
	edited old.aml new.aml 'rm -r Plant/Line1/DrainValve'
	run -1 amlfs diff --group old.aml new.aml
	contains "$output" $'\n  removed DrainValve: Valves/V25\n'
	contains "$output" $'\n    removed Drain.link: In.interface <-> Tank/Out.interface'
}

@test "names and values stay text" {
	edited "$sample/plant.aml" old.aml 'printf "a\nb\n" > Plant/Line1/Note'
	edited old.aml new.aml 'cd Plant/Line1
		printf "a\n| - |\n\`\`\`\n" > Note
		printf "\` <b>@all #1 \342\200\256x\n" > Text
		mkdir "[a](b) *c*"'
	run -1 amlfs diff --format markdown old.aml new.aml
	contains "$output" '  - added `Text`: `` ` <b>@all #1 \u202ex ``'
	contains "$output" '  - added `[a](b) *c*`'
	contains "$output" $'    - `- b`\n    - `+ | - |`\n    - ```` + ``` ````'
	run -1 amlfs diff --group old.aml new.aml
	contains "$output" '#1 \u202ex'
}

@test "TIA: two new stations fit on a screen, with addresses, links and tags" {
	need_corpus
	edited "$corpus/lawrence-vs+project-go-tia-aml-parser/app/backend/example.xml" old.aml :
	edited old.aml new.aml 'cd APC*/RF03_MVC/Ungrouped*; for n in 2 3; do
		amlfs copy "ET 200SP station_1" "ET 200SP station_$n" --links --follow \
			--address-offset "${n}000"; done'
	fits_a_screen old.aml new.aml
	contains "$output" '**170 changes:** 170 added'
	contains "$output" 'added 82 interfaces'
	contains "$output" '`NetworkAddress` = `192.168.'
	same "$(grep -c '^      - added 41 links to' <<<"$output")" 2
}

@test "MTP: two new valves fit on a screen, with items and symbols" {
	need_corpus
	edited "$corpus/p2o-lab+polaris-backend/assets/mtp/MTP_Ruehrreaktor_v1.mtp" old.mtp :
	edited old.mtp new.mtp 'cd Module*/R*/CommunicationSet/InstanceList; for n in 4 5; do
		amlfs copy MFH01_BinVlv "MFH0${n}_BinVlv" --links --follow --replace "MFH01=MFH0$n"; done'
	fits_a_screen old.mtp new.mtp
	contains "$output" 'added 26 interfaces'
	contains "$output" 'added `MFH05_BinVlv`'
	contains "$output" 'added `MFH05`'
}

@test "an object that goes into a new document, or comes from a removed one, has moved" {
	mkdir old new
	cp -R --no-preserve=mode "$sample"/* old
	cp -R old/* new
	amlfs new new/part.aml
	amlfs run new/plant.aml -- sh -ec 'echo "alias = name=part path=part.aml" >> .meta
		mkdir @documents/part.aml/Part Plant/Spare; echo 4711 > Plant/Spare/Number' 3>&-
	sed '/part.aml/d' new/plant.aml >old/plant.aml
	amlfs run new/plant.aml -- sh -ec 'echo 4712 > Plant/Spare/Number
		mv Plant/Spare @documents/part.aml/Part' 3>&-
	run -1 amlfs diff old/plant.aml new/plant.aml
	contains "$output" 'moved    Plant/Spare -> @documents/part.aml/Part/Spare'
	contains "$output" 'Part/Spare/Number: 4711 -> 4712'
	run -1 amlfs diff new/plant.aml old/plant.aml
	contains "$output" 'moved    @documents/part.aml/Part/Spare -> Plant/Spare'
}
