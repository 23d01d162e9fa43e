#!/usr/bin/env bats
# What amlfs merge does with link numbers, the order of siblings, comments, and a container's parts.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

# wired FILE NAME=STATION...: stations A to E and a subnet, with these links to it.
wired() {
	local name link
	{
		echo '<InternalElement Name="Net" ID="net">'
		for name in Subnet A B C D E; do
			echo "<InternalElement Name=\"$name\" ID=\"$name\"><ExternalInterface Name=\"P\" ID=\"p$name\"/></InternalElement>"
		done
		for link in "${@:2}"; do
			echo "<InternalLink Name=\"${link%=*}\" RefPartnerSideA=\"p${link#*=}\" RefPartnerSideB=\"pSubnet\"/>"
		done
		echo '</InternalElement>'
	} | write_plant "$1"
}

wires() {
	sed -n 's/.*Link Name="\([^"]*\)" RefPartnerSideA="p\(.\)".*/\1=\2/p' "$1" | sort | xargs
}

# plant FILE WORD...: a capital letter is an element, and any other word is a comment.
plant() {
	local word
	for word in "${@:2}"; do
		case $word in
		[[:upper:]]) echo "    <InternalElement Name=\"$word\" ID=\"$word\"/>" ;;
		*) echo "    <!-- $word -->" ;;
		esac
	done | write_plant "$1"
}

# merges BASE OURS THEIRS RESULT [NOTE]: each is a list of words for `plant`.
# shellcheck disable=SC2086
merges() {
	plant base $1 && plant ours $2 && plant theirs $3 && plant expected $4
	run -0 amlfs merge base ours theirs -o out
	diff expected out
	if (($# > 4)); then contains "$output" "$5"; else same "$output" ''; fi
}

@test "two new links with one number both stay, and theirs gets the next free one" {
	wired base W08=A
	wired ours W08=A W09=B
	wired theirs W08=A W09=C W10=D
	run -0 amlfs merge base ours theirs -o out
	contains "$output" "both sides have a link 'W09'; that of theirs is now 'Plant/Net/W11.link'"
	same "$(wires out)" 'W08=A W09=B W10=D W11=C'
}

@test "a wire that both sides add stays one, whatever its numbers" {
	wired base W1=A
	wired ours W1=A W2=B W3=C
	wired theirs W1=A W2=C W3=D
	amlfs merge base ours theirs -o out
	same "$(wires out)" 'W1=A W2=B W3=C W4=D'
}

@test "a new link gives way to the numbers of a new export, and the reverse" {
	wired base W1=A W2=B
	wired ours W1=C W2=A W3=B
	wired theirs W1=A W2=B W3=D
	amlfs merge base ours theirs -o out
	same "$(wires out)" 'W1=C W2=A W3=B W4=D'
	amlfs merge base theirs ours -o out
	same "$(wires out)" 'W1=C W2=A W3=D W4=B'
}

@test "no wire is lost when another conflict is resolved for theirs" {
	wired base W1=A
	wired ours W1=A W2=B Feed=D
	wired theirs W1=A W2=C Feed=E
	amlfs merge base ours theirs -o out --theirs
	same "$(wires out)" 'Feed=E W1=A W2=C W3=B'
}

@test "a number that no neighbour shares a name with is part of the name" {
	wired base W1=A
	wired ours W1=A DN50=B
	wired theirs W1=A DN50=C
	run -1 amlfs merge base ours theirs -o out
	contains "$output" 'conflict Plant/Net/DN50.link'
}

@test "their order comes over, beside our additions, removals and own order" {
	merges 'A B C' 'A B C' 'C A B' 'C A B'
	merges 'A B C D' 'A N B D M' 'D C B X A' 'D B X A N M'
	merges 'A B C D' 'B A C D' 'A B D C' 'B A D C'
	merges 'A B C D' 'B C D A' 'A B D C' 'B D C A'
	merges 'A B C' 'C B A' 'C B A' 'C B A'
}

@test "where the two orders clash, ours stays" {
	merges 'A B C D E' 'B A C D E' 'A C B E D' 'B A C E D' \
		"the new order of siblings in theirs is not carried over: in 'Plant'"
}

@test "their new, changed and removed comments come over, and go with their elements" {
	merges 'a A b B z' 'a A b B z' 'A b2 B new z2' 'A b2 B new z2'
	merges 'a A b B' 'a A b B mine' 'b B a A' 'b B a A mine'
	merges 'A B' 'mine A B' 'B yours A' 'B mine yours A'
	merges 'a A B' 'a A B' 'B' 'B'
	merges 'a A B' 'a B' 'a B' 'a B'
	merges 'A B' 'mine A B' 'B' 'mine B'
}

@test "a comment that both have rewritten stays ours, and one without its element is named" {
	merges 'a A' 'mine A' 'yours A' 'mine A' 'a comment of theirs is not carried over: <!-- yours -->'
	merges 'A B' 'B' 'yours A B' 'B' 'a comment of theirs is not carried over: <!-- yours -->'
}

@test "comments come over in every place, and change no value" {
	cp --no-preserve=mode "$sample/plant.aml" base
	sed -e 's|^<CAEXFile|<!-- top -->\n&|; s|</CAEXFile>|& <!-- end -->\n<?below it?>|' \
		-e 's|<InstanceHierarchy .*|& <!-- opening -->|; s|>1500<|>1500<!-- rated --><|' \
		-e 's|^\( *\)</InstanceHierarchy>|\1  <!-- closing -->\n&|' \
		-e 's|\(<InternalLink .*\)/>|\1><!-- in --></InternalLink> <!-- beside -->|' base >theirs
	edited base ours 'echo 1 > Plant/Line1/Ours'
	edited theirs expected 'echo 1 > Plant/Line1/Ours'
	quietly amlfs merge base ours theirs -o out
	diff expected out
	quietly amlfs merge theirs expected base -o out
	same "$(grep -c '<!-- \(top\|end\|opening\|rated\|closing\|in\|beside\) \|<?below' out)" 0
	differs ours out
}

@test "a comment that our encoding cannot hold is named" {
	plant base A
	sed s/utf-8/ISO-8859-1/ base >ours
	plant theirs grün Ω1 A
	run -0 amlfs merge base ours theirs -o out
	contains "$output" 'not carried over: <!-- Ω1 -->'
	contains "$(iconv -f ISO-8859-1 out)" '<!-- grün -->'
}

# packed NAME [SED-SCRIPT-FOR-THE-LOGIC [ITS-PATH]]
packed() {
	pack_sample "$1.d"
	sed -i "s|>pump.xml|>${3:-pump.xml}|" "$1.d/plant.aml"
	rm "$1.d/pump.xml"
	sed "${2:-}" "$sample/pump.xml" >"$1.d/${3:-pump.xml}"
	zip_folder "$1.d" "$1" -D
}

@test "a comment alone comes over in a container" {
	packed base && packed theirs
	edited base ours 'echo more >> @files/doc/manual.txt'
	sed -i 's|<InstanceHierarchy |<!-- checked -->&|' theirs.d/plant.aml
	rm theirs && zip_folder theirs.d theirs -D
	quietly amlfs merge base ours theirs -o out
	contains "$(unzip -p out plant.aml)" '<!-- checked -->'
}

@test "a part that one side has moved and edited takes the other side's edit" {
	packed base
	packed ours 's/"30.0"/"20.0"/'
	for path in doc/pump.xml switch.xml; do
		rm -rf theirs* expected*
		packed theirs 's/"90.0"/"85.0"/' "$path"
		packed expected 's/"30.0"/"20.0"/; s/"90.0"/"85.0"/' "$path"
		quietly amlfs merge base ours theirs -o out
		differs expected out
		quietly amlfs merge base theirs ours -o out
		differs expected out
		same "$(unzip -p out "$path" | grep -c '"20.0"\|"85.0"')" 2
	done
}

@test "an edit does not follow the references to a part that replaces another" {
	packed base
	packed ours 's/"30.0"/"20.0"/'
	packed theirs '1!d; a<other/>' switch.xml
	run -1 amlfs merge base ours theirs -o out
	contains "$output" 'pump.xml: removed by theirs, changed by ours'
}

@test "adding and removing parts leaves the other entries' headers as they are" {
	packed base && packed theirs
	rm base && (cd base.d && echo old >old.txt && zip -qrD ../base.zip .) && mv base.zip base
	edited base ours 'echo 1 > Plant/Line1/Ours'
	echo new >theirs.d/Maße.txt
	python3 -c 'import shutil; shutil.make_archive("theirs", "zip", "theirs.d")'
	quietly amlfs merge base ours theirs.zip -o out
	python3 - <<-'END'
		import zipfile
		ours, out = zipfile.ZipFile("ours"), zipfile.ZipFile("out")
		assert out.read("Maße.txt") == b"new\n" and "old.txt" not in out.namelist()
		assert out.getinfo("Maße.txt").date_time[0] == 1980
		def entry(archive, name):
		    info = archive.getinfo(name)
		    with open(archive.filename, "rb") as file:
		        file.seek(info.header_offset)
		        return info.extra, file.read(30 + len(name) + info.compress_size)
		assert entry(ours, "pump.xml") == entry(out, "pump.xml")
	END
}
