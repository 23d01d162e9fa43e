#!/usr/bin/env bats
# Files that cannot be shown: exit 2, a message with the place and the cause, and nothing left.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

# rejects FILE PATTERN: every command that reads it says so in one line that matches.
rejects() {
	local command
	for command in "dump $1" "export $1 out" "mount $1 mnt"; do
		# shellcheck disable=SC2086 # the words of a command
		run -2 --separate-stderr amlfs $command 3>&-
		same "$output" ''
		# shellcheck disable=SC2053 # a pattern
		[[ $stderr == "amlfs: "$2 && ${#stderr_lines[@]} == 1 ]] ||
			fail "$command: expected: amlfs: $2" "got: $stderr"
	done
	absent out
	absent mnt
}

@test "an empty file" {
	: >empty.aml
	rejects empty.aml 'empty.aml:1: *empty*'
	printf '\xef\xbb\xbf' >bom.aml
	rejects bom.aml 'bom.aml:1: *empty*'
	echo >blank.aml
	rejects blank.aml 'blank.aml:[12]: ?*'
}

@test "an empty pipe" {
	run -2 amlfs dump --standalone /dev/stdin < <(:)
	contains "$output" "the file is empty"
}

@test "an ill-formed file, with the same line in every encoding" {
	sed '9s|</Description>|</Descr>|' "$sample/plant.aml" >tag.aml
	rejects tag.aml 'tag.aml:9: *Descr*'
	sed 's/$/\r/; 1s/utf-8/utf-16/' tag.aml | iconv -t UTF-16 >wide.aml
	rejects wide.aml 'wide.aml:9: *Descr*'
	sed '9s/Buffer/R\&D/' "$sample/plant.aml" >ampersand.aml
	rejects ampersand.aml 'ampersand.aml:9: ?*'
	sed '9s/Buffer/\x00/' "$sample/plant.aml" >nul.aml
	rejects nul.aml 'nul.aml:9: ?*'
}

@test "a truncated file" {
	head -n 20 "$sample/plant.aml" | head -c -10 >cut.aml
	rejects cut.aml 'cut.aml:20: ?*'
	head -n 20 "$sample/plant.aml" >lines.aml
	rejects lines.aml 'lines.aml:2[01]: ?*'
}

@test "bytes that are not in the declared encoding, and an unknown encoding" {
	iconv -t ISO-8859-1 "$fixtures/every-property.aml" >latin.aml
	rejects latin.aml 'latin.aml:9: *UTF-8*'
	sed '1s/utf-8/morse/' "$sample/plant.aml" >morse.aml
	rejects morse.aml 'morse.aml:1: *morse*'
}

@test "a file that is not AutomationML" {
	cp "$sample/doc/manual.txt" .
	printf '<?xml version="1.0"?>\n<invoice/>\n' >invoice.xml
	rejects invoice.xml 'invoice.xml:2: not AutomationML*<invoice>*'
	rejects manual.txt 'manual.txt:1: ?*'
}

@test "an entity is never expanded" {
	echo private >note.txt
	printf '%s\n' '<!DOCTYPE CAEXFile [<!ENTITY note SYSTEM "note.txt">]>' \
		'<CAEXFile><Description>&note;</Description></CAEXFile>' >entity.aml
	rejects entity.aml 'entity.aml:[12]: *entit*'
}

@test "a logic document of an unknown edition" {
	echo '<project xmlns="http://www.plcopen.org/xml/tc6_0900"/>' >later.xml
	rejects later.xml "later.xml:1: *<project>*'http://www.plcopen.org/xml/tc6_0900'*"
}

@test "a missing file, and a folder" {
	rejects absent.aml 'absent.aml: *No such file*'
	mkdir folder
	rejects folder 'folder: *directory*'
}

@test "a container that is cut, holds no document, or has a broken root" {
	mkdir package
	cp "$sample/doc/manual.txt" package
	zip_folder package none.amlx
	rejects none.amlx 'none.amlx: *no *document*'
	sed '9s|</Description>|</Descr>|' "$sample/plant.aml" >package/plant.aml
	write_relationships package RootDocument /plant.aml
	zip_folder package broken.amlx
	rejects broken.amlx 'broken.amlx/plant.aml:9: *Descr*'
	head -c 1000 broken.amlx >cut.amlx
	rejects cut.amlx 'cut.amlx: *zip*'
}
