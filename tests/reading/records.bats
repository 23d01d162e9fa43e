#!/usr/bin/env bats
# Reading properties: .meta, .interface and .link files, and extended attributes.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

property() {
	getfattr --only-values -n "user.$1" -- "$2"
}

@test "a record gives every property, in the fixed order" {
	mount_copy every-property.aml
	diff - "$mnt/Plant/Mixer/.meta" <<-'END'
		id = mixer
		class = Units/Mixer
		role = Jobs/Stirring
		role = Jobs/Heating
		mapping = attribute=Speed to=Pace role=Jobs/Stirring
		description = Rührwerk für 20 °C
		version = 1.2
		revision = date=2024-02-03T04:05:06Z new=1.2 author="Design office" comment="a ""stronger"" motor"
		copyright = none claimed
		source = origin=mp id=17
		change-mode = change
		xml = <AdditionalInformation><paint xmlns="urn:example:paint" colour="grün"/></AdditionalInformation>
		Speed/description = Of the shaft
		Speed/type = xs:int
		Speed/attribute-type = Kinds/Rate
		Speed/unit = 1/min
		Speed/default = 30
		Speed/semantic = catalogue:speed
		Speed/semantic = works:n
		Speed/constraint = Range
		Speed/min = 10
		Speed/max = 90
		Speed/required = 45
		Speed/constraint = Steps
		Speed/allowed = 30
		Speed/allowed = 45
		Speed/constraint = Noise
		Speed/requirement = quiet at night
	END
	holds "$mnt/.meta" 'description = One of everything' 'caex = 3.0' \
		'standard = AutomationML 2.10' 'file-name = every-property.aml' \
		'writer = name="Mixer planner" id=mp version=2 time=2024-01-01T00:00:00Z' \
		'alias = name=far path=libs/absent.aml'
	schema_valid
}

@test "links name their ends, and interfaces their peers, nested or not" {
	mount_copy every-property.aml
	cd "$mnt/Plant/Mixer"
	holds Bond.link 'id = bond' 'a = Plug.interface.d/Pin1.interface' 'b = Earth.interface' \
		'description = Protective'
	holds Plug.interface 'id = plug' 'class = Wiring/Plug'
	holds Plug.interface.d/Pin1.interface 'id = pin1' 'peer = ../Earth.interface'
	holds Earth.interface 'id = earth' 'peer = Plug.interface.d/Pin1.interface'
}

@test "an end that does not resolve shows as ? and its text" {
	mount_plant 2.15 <<-'END'
		<InternalElement Name="Far" ID="far"><ExternalInterface Name="P"/></InternalElement>
		<InternalElement Name="E" ID="e">
		<ExternalInterface Name="?Q"/>
		<InternalLink Name="Out" RefPartnerSideA="far:P" RefPartnerSideB="e:?Q"/>
		<InternalLink Name="Loose" RefPartnerSideA="far:P" RefPartnerSideB="far:Gone"/>
		<InternalLink Name="Blank" RefPartnerSideA=""/>
		<ExternalInterface Name="R" ID="r"/>
		<InternalLink Name="Own" RefPartnerSideA="r:R" RefPartnerSideB="r:Other"/>
		</InternalElement>
	END
	mv E/R.interface E/S.interface
	holds E/Own.link 'a = S.interface' 'b = ?r:Other'
	holds E/S.interface 'id = r' 'peer = ?r:Other'
	holds E/Out.link 'a = ../Far/P.interface' 'b = ./?Q.interface'
	holds E/Loose.link 'a = ../Far/P.interface' 'b = ?far:Gone'
	holds E/Blank.link 'a = ?'
	holds Far/P.interface 'peer = ../E/?Q.interface' 'peer = ?far:Gone'
}

@test "every line stands alone, whatever the value or the entry's name" {
	mount_plant <<-'END'
		<InternalElement Name="E">
		<Description> a\b&#9;c&#13;
		id = d </Description>
		<Attribute Name="a=b" Unit="m"/>
		<Attribute Name="#c" Unit="m"/>
		<Attribute Name=" d" Unit="m"/>
		<Attribute Name="Group" Unit="m"><Attribute Name="Sub" Unit="s"/></Attribute>
		</InternalElement>
	END
	holds E/.meta 'description = \x20a\\b\tc\r\nid = d\x20' '%20d/unit = m' '%23c/unit = m' \
		'Group/unit = m' 'a%3Db/unit = m'
	holds E/Group.d/.meta 'Sub/unit = s'
}

@test "each property is also an extended attribute" {
	mount_copy every-property.aml
	cd "$mnt/Plant/Mixer"
	same "$(property id .)" mixer
	same "$(property role .)" $'Jobs/Stirring\nJobs/Heating'
	same "$(property unit Speed)" 1/min
	same "$(property allowed Speed)" $'30\n45'
	same "$(property b Bond.link)" Earth.interface
	same "$(property caex "$mnt")" 3.0
	same "$(getfattr Plug.interface | grep '^user' | sort)" $'user.class\nuser.id'
	run -1 property unit Größe
	contains "$output" 'No such attribute'
}

@test "changing any one value in a document changes its tree" {
	copy_project every-property.aml
	amlfs dump "$document" >before
	# One variant for each XML attribute and each text, with a 7 put at its end.
	perl -0777 -ne 'while (/\b(?!version|encoding|xmlns|SchemaVersion)\w+="[^"]*(?=")|>[^<\n]+(?=<)/g) {
		open my $out, ">", "variant-" . pos; print $out substr($_, 0, pos), 7, substr($_, pos) }' \
		"$document"
	variants=(variant-*)
	((${#variants[@]} > 70))
	for variant in "${variants[@]}"; do
		amlfs dump "$variant" >after
		if cmp -s before after; then
			fail "does not show:" "$(diff "$document" "$variant")"
		fi
	done
}
