#!/usr/bin/env bats
# The rules of Module Type Packages: each with a case that breaks it, and a twin that does not.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/rules

list=MTPSUCLib/CommunicationSet/InstanceList
valve=MTPDataObjectSUCLib/DataAssembly/BinVlv
service=MTPServiceSUCLib/ServiceControl
symbol=MTPHMISUCLib/VisualObject
guid=5f0c2a9e-41d7-4b36-8a15-c3e9d07b6f21

@test "two assemblies share a RefID" {
	judge <<END
@ mtp-refid-unique 2.15: the assembly 'A' has the RefID 'one' too
<IH P><IE L $list><IE A $valve><AT RefID =one/></><IE B $valve><AT RefID ={{one|two}}/>
@ mtp-refid-unique: the assembly 'A'
<IH P><IE A $valve><AT RefID =$guid/></><IE B Own/Valve><AT RefID ={{${guid^^}|two}}/></></>
<SCL Own><SC Valve $valve/>
@ mtp-refid-unique 2.15: the assembly 'A'
<IH P><IE L $list><IE A $valve><AT RefID ={{one|}}/></><IE B $valve><AT RefID ={{one|}}/>
@ mtp-refid-unique 2.15: the assembly 'S'
<IH P><IE L $list><IE S $service><AT RefID =S/></><IE B {{$service|$valve}}><AT RefID =S/>
END
}

@test "a symbol's RefID names no assembly" {
	judge <<END
@ mtp-refid-resolves 2.15: no assembly has the RefID 'two'
<IH HMI><IE V $symbol><AT RefID ={{two|one}}/></><IE Tank $symbol><AT RefID/></></>
<IH P><IE L $list><IE A $service><AT RefID =one/>
@ mtp-refid-resolves 2.15: no assembly has the RefID 'one'
<IH P>{{<IE L $list/>|}}<IE V $symbol><AT RefID =one/>
@ mtp-refid-resolves: no assembly has the RefID 'one'
<REF H hmi.aml/><IH P><IE L $list><IE A $valve><AT RefID ={{two|one}}/>
--- hmi.aml
<IH HMI><IE V $symbol><AT RefID =one/>
END
}

@test "a GUID in an IDREF value names nothing" {
	local one='AttributeDataType="xs:IDREF"' many='AttributeDataType="xs:IDREFS"'
	judge <<END
@ idref-resolves 2.15: no object has the ID '$guid'
<IH P><IE A><AT V =$guid $one/>{{|<EI Item I/Order ID="${guid^^}"/>}}
@ idref-resolves: no object has the ID '$guid'
<IH P><IE A><AT Max =10 $one/><AT Text =$guid/><AT V ={{$guid|TRUE}} $one/>
@ idref-resolves: no object has the ID '$guid'
<IH P><IE A><AT V $many><Value>A 10 {{$guid|A}}
@ idref-resolves: no object has the ID '$guid'
<IH P><IE A Own/Valve><AT V =$guid/></></><SCL Own><SC Valve><AT V {{$one|}}/>
@ idref-resolves 2.15: no object has the ID '$guid'
<IH P><IE S><AT V =$guid $one/></><IE A $valve><AT RefID ={{one|$guid}}/>
END
}

@test "the target of an IDREF value can be removed, and check then names the value" {
	amlfs new p.aml
	amlfs run p.aml -- mkdir -p Site/Item Site/Valve
	sed -i -E "s|(Name=\"Item\" ID=\")[^\"]*|\\1$guid|
		s|(Name=\"Valve\"[^/]*)/>|\\1><Attribute Name='Ctrl' AttributeDataType='xs:IDREF'><Value>$guid</Value></Attribute></InternalElement>|" p.aml
	run -0 amlfs check --strict --only idref-resolves p.aml
	amlfs run p.aml -- rm -r Site/Item
	run -0 amlfs check --only idref-resolves p.aml
	contains "$output" "Site/Valve/Ctrl: no object has the ID '$guid'"
}

@test "real packages have one symbol that shows no assembly" {
	need_corpus
	local packages
	mapfile -t packages < <(find "$corpus"/p2o* -name '*.mtp' -o -name '*.zip' -o -name '*.aml')
	run -0 amlfs check --only 'mtp-*' "${packages[@]}"
	contains "${lines[0]}" 'Visu_HMI/Tank/RefID: no assembly has'
	same "${lines[1]}" '0 errors, 1 warning'
}
