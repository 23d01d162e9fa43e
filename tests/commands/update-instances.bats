#!/usr/bin/env bats
# amlfs instantiate --update
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common

P40=@system-units/Pumps/P40.class
PUMP=Plant/Line1/Pump

inside() {
	amlfs run "$document" -- sh -ec "$1"
}

# The second run must change no byte.
update() {
	quietly amlfs instantiate --update "$document" "$@"
	cp "$document" "$work/once"
	quietly amlfs instantiate --update "$document" "$@"
	cmp "$document" "$work/once"
}

sample_and_old() {
	copy_project "$sample"
	old=$(dirname "$document")/old.aml
	cp "$document" "$old"
}

# drives VERSION MEMBERS [MORE-CLASSES]: a project with the class L/Drive and one bare instance.
drives() {
	local head='SchemaVersion="2.15">'
	[[ $1 == 2 ]] || head='SchemaVersion="3.0" xmlns="http://www.dke.de/CAEX">
<SourceDocumentInformation OriginName="t" OriginID="t" OriginVersion="1" LastWritingDateTime="2020-01-01T00:00:00"/>'
	document=$work/drives.aml
	cat >"$document" <<-EOF
		<CAEXFile FileName="drives.aml" $head
		<InstanceHierarchy Name="H"><InternalElement Name="A" ID="a" RefBaseSystemUnitPath="L/Drive"/></InstanceHierarchy>
		<RoleClassLib Name="R"><RoleClass Name="Mover"><Attribute Name="Rate"/></RoleClass></RoleClassLib>
		<SystemUnitClassLib Name="L"><SystemUnitClass Name="Drive">$2</SystemUnitClass>${3-}</SystemUnitClassLib>
		</CAEXFile>
	EOF
}

wired_drive() {
	local a=in b=shaft
	[[ $1 == 3 ]] || a=gear:In b=motor:Shaft
	drives "$1" '<Attribute Name="Main" AttributeDataType="xs:IDREFS"><Value>motor gear</Value></Attribute>
<Attribute Name="Speed"><Value>5</Value></Attribute>
<InternalElement Name="Motor" ID="motor"><ExternalInterface Name="Shaft" ID="shaft"/></InternalElement>
<InternalElement Name="Gear" ID="gear"><ExternalInterface Name="In" ID="in"/></InternalElement>
<SupportedRoleClass RefRoleClassPath="R/Mover"><MappingObject>
<AttributeNameMapping SystemUnitAttributeName="Speed" RoleAttributeName="Rate"/></MappingObject></SupportedRoleClass>
<InternalLink Name="Axle" RefPartnerSideA="'$a'" RefPartnerSideB="'$b'"/>'
}

# The XML of an element's members, with its IDs numbered in the order in which they appear.
members_of() {
	python3 - "$document" "$1" <<-'EOF'
		import re, sys, xml.etree.ElementTree as ET
		top = next(e for e in ET.parse(sys.argv[1]).iter() if e.get("Name") == sys.argv[2])
		text = str([(e.tag, e.attrib, (e.text or "").strip()) for e in top.iter()][1:])
		ids = {}
		print(re.sub(r"[0-9a-f-]{36}", lambda m: str(ids.setdefault(m[0], len(ids))), text))
	EOF
}

@test "a rename and a new default are followed, and the ID, the link and the user's value stay" {
	copy_project "$sample"
	inside "echo 1 >$P40/Stages; echo 1 >$P40/Seals"
	update
	inside "echo 7 >$PUMP/Seals; rm -r $PUMP/Frame.d"
	cp "$document" "$work/old.aml"
	before=$(inside "cat $PUMP/Out.interface")
	inside "cd $P40; mv Out.interface Outlet.interface; echo 2 >Stages; echo 2 >Seals; echo 12 >Weight"
	links=$(grep InternalLink "$document")
	update --from "$work/old.aml"
	same "$(inside "cat $PUMP/Outlet.interface")" "$before"
	same "$(grep InternalLink "$document")" "$links"
	same "$(inside "cd $PUMP; cat Stages Seals Weight Speed" | xargs)" '2 7 12 1500'
	inside "test ! -e $PUMP/Out.interface -a ! -e $PUMP/Frame.d"
	same "$(amlfs check "$document")" '0 errors, 0 warnings'
}

@test "a dry run in a mount reports only what is below DIR, and undo takes an update back" {
	mount_sample
	cd mnt
	same "$(amlfs instantiate --update --dry-run)" "changed  $PUMP: supports: (none) -> Equipment/Pump"
	quietly amlfs instantiate --update
	echo 12 >$P40/Weight
	echo 3 >"$(echo @system-units/*/V25.class)/Weight"
	same "$(amlfs instantiate --update $PUMP --dry-run)" "added    $PUMP/Weight: 12"
	absent $PUMP/Weight
	quietly amlfs instantiate --update
	holds Plant/Line1/InletValve/Weight 3
	amlfs undo
	absent $PUMP/Weight
}

@test "only --prune removes, and with --from only what the class has lost" {
	sample_and_old
	inside "rm -r $P40/Frame.d; echo x >$PUMP/Mine"
	update --from "$old"
	inside "test -d $PUMP/Frame.d"
	update --from "$old" --prune
	same "$(inside "test ! -e $PUMP/Frame.d; cat $PUMP/Mine")" x
	update --prune
	inside "test ! -e $PUMP/Mine"
}

@test "gained members are those of a fresh instance, in both versions" {
	for version in 2 3; do
		wired_drive $version
		update
		inside 'amlfs instantiate @system-units/L/Drive.class H/B'
		contains "$(members_of A)" "'Name': 'Axle'"
		same "$(members_of A)" "$(members_of B)"
		same "$(amlfs instantiate --update "$document" --prune --dry-run)" ''
	done
}

@test "links and mappings follow renamed members, and no link is made to a dropped one" {
	for version in 2 3; do
		wired_drive $version
		update
		cp "$document" "$work/old.aml"
		inside 'cd @system-units/L/Drive.class; mv Speed Pace; mv Motor Engine; mv Gear/In.interface Gear/Hub.interface'
		update --from "$work/old.aml" --prune
		inside 'amlfs instantiate @system-units/L/Drive.class H/B'
		same "$(members_of A)" "$(members_of B)"

		inside 'rm -r H/A/Gear'
		sed '/InternalLink Name="Axle" RefPartnerSideA="\(in\|gear:Hub\)"/s/<InternalLink[^>]*>//' "$document" >"$work/old.aml"
		update --from "$work/old.aml"
		same "$(grep -o 'Name="Axle"' "$document" | wc -l)" 2
	done
}

@test "an instance moves on to the class that NewVersion names" {
	drives 3 '<Revision><RevisionDate>2020-01-01T00:00:00</RevisionDate><NewVersion>L/Drive2</NewVersion><AuthorName>t</AuthorName></Revision>' \
		'<SystemUnitClass Name="Drive2"><Attribute Name="Torque"><Value>9</Value></Attribute></SystemUnitClass>'
	update
	contains "$(cat "$document")" 'ID="a" RefBaseSystemUnitPath="L/Drive2"'
	same "$(inside 'cat H/A/Torque')" 9
}

@test "a class that holds itself does not grow without end" {
	drives 3 '<InternalElement Name="Inner" ID="i" RefBaseSystemUnitPath="L/Drive"/>'
	update
	same "$(grep -o 'Name="Inner"' "$document" | wc -l)" 2
}

@test "a missing class is told of, and bad arguments change nothing" {
	drives 3 ''
	sed -i 's|"L/Drive"|"L/Gone"|' "$document"
	run -0 amlfs instantiate --update "$document"
	contains "$output" "'A' is not updated: its class 'L/Gone' was not found"
	run -2 amlfs instantiate --update "$document" --from "$work/none.aml"
	run -2 amlfs instantiate a b --prune
	contains "$output" '--prune needs --update'
}
