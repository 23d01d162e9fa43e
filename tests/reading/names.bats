#!/usr/bin/env bats
# From CAEX names to entry names.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

# shows_as [NAME ENTRY]...: an attribute called NAME (in XML's spelling) is the file ENTRY.
shows_as() {
	local names=() entries=() i
	while (($#)); do
		names+=("$1") entries+=("$2")
		shift 2
	done
	for i in "${!names[@]}"; do
		echo "<Attribute Name=\"${names[i]}\"><Value>$i</Value></Attribute>"
	done >attributes
	mount_plant <<<"<InternalElement Name=\"E\">$(<attributes)</InternalElement>"
	lists E .meta "${entries[@]}"
	for i in "${!entries[@]}"; do
		holds "E/${entries[i]}" "$i"
	done
}

@test "names that mislead nobody stay as they are" {
	local pairs=()
	for name in '=A1+B2' 'Förderband 3' X1:2 50% %zz 'a\b' ' padded ' -rf 'a~b' '#a' a@b v1.2 \
		a.links '*?' 泵 Speed speed meta; do
		pairs+=("$name" "$name")
	done
	shows_as "${pairs[@]}"
}

@test "the one byte that would mislead is escaped" {
	shows_as PN/IE_1 PN%2FIE_1 'a&#10;b&#9;' a%0Ab%09 '&#x9B;2J' %C2%9B2J \
		.x %2Ex . %2E .. %2E. .meta %2Emeta @x %40x a~ a%7E a~2 a%7E2 a%41 a%2541 \
		'#a#' '%23a#' '' %00 %00 %2500
}

@test "a name never ends like a kind or a backup" {
	local pairs=()
	for ending in d link interface class role logic file bak orig rej; do
		pairs+=("a.b.$ending" "a.b%2E$ending")
	done
	shows_as "${pairs[@]}"
}

@test "namesakes are numbered: elements first, then in document order" {
	mount_plant <<-'END'
		<InternalElement Name="E">
		<Attribute Name="X"><Value>first</Value><Attribute Name="Sub"/></Attribute>
		<Attribute Name="X"><Value>second</Value></Attribute>
		<ExternalInterface Name="X" ID="i1"/>
		<ExternalInterface Name="X" ID="i2"><Attribute Name="Sub"/></ExternalInterface>
		<InternalElement Name="X" ID="e1"/>
		<InternalElement Name="X" ID="e2"/>
		<InternalElement Name="X~2" ID="e3"/>
		<InternalElement ID="e4"/>
		<InternalElement Name="" ID="e5"/>
		<InternalLink Name="X" RefPartnerSideA="i1" RefPartnerSideB="i2"/>
		<InternalLink Name="X" RefPartnerSideA="i2" RefPartnerSideB="i1"/>
		</InternalElement>
	END
	cd E
	lists . .meta X X~2 X~3 X~3.d X~4 X%7E2 %00 %00~2 X.interface X~2.interface X~2.interface.d \
		X.link X~2.link
	holds X~2/.meta 'id = e2'
	holds X%7E2/.meta 'id = e3'
	holds %00~2/.meta 'id = e5'
	holds X~3 first
	holds X~4 second
	holds X~2.link 'a = X~2.interface' 'b = X.interface'
}

@test "a name too long is cut at a character, and its record holds it whole" {
	fits=$(printf 'x%.0s' {1..255})
	long=$(printf 'ü%.0s' {1..150})
	mount_plant <<-END
		<InternalElement Name="$fits"/>
		<InternalElement Name="${long}a">
		<ExternalInterface Name="$fits"><Attribute Name="Sub"/></ExternalInterface>
		</InternalElement>
		<InternalElement Name="${long}b"/>
		<InternalElement Name="${long}b"/>
	END
	holds "$fits/.meta"
	mapfile -t entries < <(ls -U)
	same "${#entries[@]}" 4
	[[ ${entries[1]} =~ ^(ü)+~[0-9a-f]+$ && ${entries[2]} =~ ^(ü)+~[0-9a-f]+$ ]]
	same "${entries[3]}" "${entries[2]}~2"
	holds "${entries[1]}/.meta" "name = ${long}a"
	holds "${entries[3]}/.meta" "name = ${long}b"
	holds "${entries[1]}"/x*~*.interface "name = $fits"
	lists "${entries[1]}"/x*~*.interface.d Sub
}

@test "hierarchies, libraries and classes are named by the same rules" {
	write_caex plant.aml 2.15 <<-'END'
		<InstanceHierarchy Name="@roles"/>
		<InstanceHierarchy Name=".amlfs"/>
		<InstanceHierarchy Name="Same"/>
		<SystemUnitClassLib Name="Same">
		<SystemUnitClass Name="I/O"><InternalElement Name="Part"/><SystemUnitClass Name="Part"/></SystemUnitClass>
		<SystemUnitClass Name="I/O"/>
		</SystemUnitClassLib>
		<SystemUnitClassLib Name="Same"/>
	END
	mount_project plant.aml
	cd "$mnt"
	lists . .meta %40roles %2Eamlfs Same @interfaces @roles @system-units @attribute-types
	lists @system-units Same Same~2
	lists @system-units/Same .meta I%2FO.class I%2FO~2.class
	lists @system-units/Same/I%2FO.class .meta Part Part.class
}

@test "a class is found by its path whatever its names end in" {
	write_caex project/plant.aml <<<'<InstanceHierarchy Name="Plant"/>'
	mount_project project/plant.aml
	mkdir -p "$mnt/@system-units/a%2Fb\\/[c]\\.class"
	amlfs instantiate "$mnt/@system-units/a%2Fb\\/[c]\\.class" "$mnt/Plant/Unit"
	same "$(find -L "$mnt/.amlfs/by-class" -name Unit | wc -l)" 1
	run amlfs check --only class-resolves project/plant.aml
	same "$output" "0 errors, 0 warnings"
}
