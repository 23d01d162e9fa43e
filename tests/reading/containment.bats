#!/usr/bin/env bats
# A project from elsewhere reaches nothing outside its folder, and cannot drive the terminal.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

setup() {
	common_setup
	echo private-text >private.txt
	mkdir project
}

# shows_nothing_private PROJECT: in a dump, a check, an export or a mount.
shows_nothing_private() {
	amlfs dump "$1" >shown
	amlfs check "$1" >>shown || true
	amlfs export "$1" exported
	mount_project "$1"
	run -1 grep -R private-text shown exported "$mnt"
	same "$(find exported -type l -exec realpath -m {} + | grep -cv "^$work/exported/")" 0
}

@test "entities and DTDs are neither expanded nor loaded" {
	echo '<!ENTITY note "private-text">' >project/notes.dtd
	local doctype
	for doctype in '[<!ENTITY a "x"><!ENTITY note "&a;&a;&a;">]' 'SYSTEM "notes.dtd"' \
		'[<!ENTITY note SYSTEM "../private.txt">]' '[<!ENTITY % more SYSTEM "notes.dtd">%more;]'; do
		write_caex project/plant.aml <<<'<Description>&note;</Description>'
		sed -i "1a <!DOCTYPE CAEXFile $doctype>" project/plant.aml
		run -2 amlfs dump project/plant.aml
		[[ $output == "amlfs: project/plant.aml:"[0-9]*[Ee]ntity* && $output != *private-text* ]]
	done
}

@test "a refURI or symlink that leaves the folder shows nothing" {
	ln -s ../private.txt project/link.txt
	ln -s .. project/up
	local uri number=0
	for uri in ../private.txt '..\private.txt' %2E%2E/private.txt "$work/private.txt" \
		"file://$work/private.txt" link.txt up/private.txt; do
		echo "<InternalElement Name='E$((++number))'>$(uri_interface Doc "$uri")</InternalElement>"
	done | write_plant project/plant.aml
	shows_nothing_private project/plant.aml
}

@test "the names in a container lead nowhere outside it" {
	echo "<InternalElement Name='..'>$(uri_interface Doc ../private.txt)</InternalElement>" |
		write_plant plant.aml
	python3 -c 'import sys, zipfile
with zipfile.ZipFile("project/plant.amlx", "w") as archive:
	archive.write("plant.aml")
	for name in "../../../out", "a/../../../../out", "..\\..\\..\\out", sys.argv[1] + "/out", "..":
		archive.writestr(zipfile.ZipInfo(name), "part")
	link = zipfile.ZipInfo("link")
	link.external_attr = 0o120777 << 16
	archive.writestr(link, sys.argv[1] + "/private.txt")' "$work"
	shows_nothing_private project/plant.amlx
	same "$(find "$scratch" -xdev -name '*out' -not -path "$work/exported/@files/*" \
		-not -name 'bats*')" ""
}

@test "control characters in names reach no message" {
	local name=$'a\e[2J\xc2\x9b31m\rb' xml='a&#x9b;31m&#13;&#x7f;b'
	write_plant "project/$name.aml" <<-END
		<InternalElement Name="$xml" ID="$xml" RefBaseSystemUnitPath="$xml">
		<Attribute Name="$xml" AttributeDataType="xs:int"><Value>1</Value></Attribute>
		$(uri_interface Doc "%1B[2J$xml")<InternalLink Name="L" RefPartnerSideA="$xml"/>
		</InternalElement>
	END
	echo '<broken' >"$name.xml"
	mount_project "project/$name.aml"
	{
		amlfs check "project/$name.aml" "$name.xml" "$name.gone" || true
		amlfs "--$name" || true
		amlfs graph "project/$name.aml" "$name" || true
		amlfs mount "project/$name.aml" second || true
		printf '\xc2\x9b31m\r1\n' | tee "$mnt"/Plant/a*/a*b >/dev/null 2>&1 || true
		amlfs why "$mnt"
		mkdir "$mnt/Plant/$name" 2>/dev/null || true
		touch "$mnt/Plant/.$name"
		cat "$mnt"/.amlfs/{log,status,findings}
		unmount
	} >said 2>&1
	contains "$(<said)" "[value-type]"
	LC_ALL=C run -1 grep -aP '[\x00-\x08\x0b-\x1f\x7f]|\xc2[\x80-\x9f]' said
}
