#!/usr/bin/env bats
# The rules for the code in logic documents.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common
load ../helpers/rules

# program CODE [INTERFACE [MORE]]: a project whose program has an Int and an instance of Drive.
program() {
	local int='<type><INT/></type>'
	cat <<END
<IH P><IE A><EI m I/ExternalDataConnector/PLCopenXMLInterface><AT refURI =a.xml#p/>
--- a.xml
<project xmlns="http://www.plcopen.org/xml/tc6_0201"><fileHeader/><contentHeader/><types><dataTypes/><pous>
<pou name="Drive" pouType="functionBlock"><interface><inputVars><variable name="Speed">$int</></></></>
<pou name="P" pouType="program" globalId="p"><interface><localVars><variable name="Count">$int</>
<variable name="Belt"><type><derived name="Drive"/></></></>${2-}</>
<body><ST><xhtml xmlns="http://www.w3.org/1999/xhtml">$1</></></>${3-}</></></><instances/>
END
}

@test "syntax and names in ST" {
	local library='<localVars><variable name="Axis"><type><derived name="AXIS_REF"/></></></>'
	local base='<addData><data name="i"><Inheritance><Extends>Absent</></></></>'
	judge <<END
@ st-syntax: line 1: found the end of the text; expected 'END_IF'
$(program 'IF Count = 1 THEN Count := 2; {{|END_IF}}')
@ st-syntax: found '='; expected ':='
$(program 'Count {{=|:=}} 2;')
@ st-undeclared: line 1: 'Cuont' is not declared
$(program '{{Cuont|COUNT}} := Library.Limit + Scale(Mode) + M10 + _Clock;')
@ st-undeclared: 'Sped' is not declared
$(program 'Count := Belt.{{Sped|Speed}};')
@ st-undeclared: 'Sped' is not declared
$(program 'Belt({{Sped|Speed}} := 1, ENO => Count);')
@ st-undeclared: 'Forward' is not declared
$(program 'Count := Forward;' "{{|$library}}")
@ st-undeclared: 'Inherited' is not declared
$(program 'Inherited := 1;' "{{|$base}}")
END
}

@test "content that is not read is named once" {
	judge --ignore plcopen-schema <<END
@ logic-unread: does not show or check it
$(program 'Count := 1;' '' '{{<body><Flow><node name="a"/><node name="b"/></></>|}}')
END
}

@test "no real logic file draws a warning about its ST" {
	need_corpus
	local files
	mapfile -t files < <(grep -rlE 'plcopen.org/xml|iec.ch/public' --include='*.xml' "$corpus"/ "$corpus"-logic/)
	((${#files[@]} > 50))
	run amlfs check --only 'st-*' "${files[@]}"
	contains "${lines[-1]}" '0 errors, 0 warnings'
}
