#!/usr/bin/env bats
# amlfs copy.
# shellcheck disable=SC2154,SC2164,SC2012,SC2016

load ../helpers/common

tags=Controller/Rail_0/PLC_1/Tags

mount_hardware() {
	mount_copy "$sample/hardware.aml"
	cd mnt/Hardware/Project
}

# A dump in which IDs are numbered as they occur.
dump_of() {
	amlfs dump "$1" | perl -pe 's/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/$n{$&} ||= ++$count/ge'
}

# as_cp PROJECT SOURCE NEW
as_cp() {
	cp "$1" by-cp.aml
	cp "$1" by-copy.aml
	amlfs run by-cp.aml -- sh -c 'cp -r "$1" "$2"; [ ! -d "$1.d" ] || cp -r "$1.d" "$2.d"' sh "${@:2}"
	amlfs run by-copy.aml -- amlfs copy "${@:2}"
	run -1 cmp -s "$1" by-copy.aml
	diff -u <(dump_of by-cp.aml) <(dump_of by-copy.aml)
}

# A copy is one more place for each cause that its original has.
findings() {
	amlfs check "$document" 2>&1 | sed 's/:[0-9]*:/:/; s/ (and in [0-9]* more places*)//'
}

# value NAME VALUE [TYPE]
value() {
	echo "<Attribute Name='$1' AttributeDataType='xs:${3:-string}'><Value>$2</Value></Attribute>"
}

mount_module() {
	local ref_id=11111111-aaaa-4aaa-8aaa-111111111111
	write_caex module.aml <<-END
		<InstanceHierarchy Name="M">
		<InternalElement Name="Server" ID="server">
		<ExternalInterface Name="V1.Open" ID="V1-open">$(value Identifier '"V1"."Open"')</ExternalInterface>
		<ExternalInterface Name="Mode" ID="mode"/>
		<ExternalInterface Name="Quality" ID="V1-quality"/>
		</InternalElement>
		<InternalElement Name="List" ID="list" RefBaseSystemUnitPath="MTPSUCLib/CommunicationSet/InstanceList">
		<InternalElement Name="V1" ID="v1">$(value Open V1-open IDREF) $(value Mode mode IDREF)
		$(value Quality V1-quality IDREF) $(value RefID $ref_id ID)</InternalElement>
		<InternalElement Name="Other" ID="other">$(value Quality V1-quality IDREF)</InternalElement>
		</InternalElement>
		<InternalElement Name="Picture" ID="picture">
		<InternalElement Name="V1" ID="symbol" RefBaseSystemUnitPath="MTPHMISUCLib/VisualObject">
		$(value RefID "{${ref_id^^}}" ID)</InternalElement>
		</InternalElement>
		</InstanceHierarchy>
	END
	mount_copy "$work/module.aml"
	cd mnt/M
}

@test "without options, each kind of object is copied as by cp -r" {
	cp -r "$sample/." .
	as_cp plant.aml Plant/Line1 Plant/Line7
	as_cp plant.aml Plant Plant2
	as_cp plant.aml Plant/Line1/Pump Plant/Line1/Pump~2
	as_cp plant.aml Plant/Line1/Pump/Out.interface Plant/Line1/Pump/Out2.interface
	as_cp hardware.aml Hardware/Project/Station1 Hardware/Project/Station2
}

@test "an attribute, a class, a library, a role and a mirror can be copied" {
	write_caex kinds.aml <<-END
		<InstanceHierarchy Name="H">
		<InternalElement Name="A" ID="a" RefBaseSystemUnitPath="L/C">$(value N 5 int)
		<RoleRequirements RefBaseRoleClassPath="R/Pump">$(value Head 9)</RoleRequirements></InternalElement>
		<InternalElement Name="B" ID="b"/>
		<InternalElement Name="Mirror" ID="m" RefBaseSystemUnitPath="a"/>
		</InstanceHierarchy>
		<RoleClassLib Name="R"><RoleClass Name="Pump"/></RoleClassLib>
		<SystemUnitClassLib Name="L"><SystemUnitClass Name="C"/>
		<SystemUnitClass Name="D" RefBaseClassPath="L/C"/></SystemUnitClassLib>
	END
	mount_copy "$work/kinds.aml"
	cd mnt
	quietly amlfs copy H/A/N H/B/M
	holds H/B/M 5
	run ! sh -c 'echo many >H/B/M'
	quietly amlfs copy H/Mirror H/B/Mirror
	points_to H/B/Mirror ../A
	quietly amlfs copy @system-units/L/D.class E.class
	quietly amlfs copy @system-units/L L2
	contains "$(cat "$document")" 'RefBaseClassPath="L2/C"'
	lists @system-units/L2 .meta C.class D.class E.class
	quietly amlfs copy H/A/Pump.role.d H/B/Pump.role.d
	holds H/B/Pump.role.d/Head 9
	same "$(grep -o 'RefBaseRoleClassPath="R/Pump"' "$document" | wc -l)" 2
	schema_valid
}

@test "what is faulty is copied with its faults" {
	write_caex faulty.aml <<-END
		<InstanceHierarchy Name="H">
		<InternalElement Name="A" ID="a" RefBaseSystemUnitPath="L/Gone">$(value N many int)
		<InternalElement Name="Text" ID="t">stray<ExternalInterface Name="I" ID="i"/></InternalElement>
		<InternalElement Name="P" ID="p"><ExternalInterface Name="I" ID="j"/></InternalElement>
		<InternalLink Name="Good" RefPartnerSideA="i" RefPartnerSideB="j"/>
		<InternalLink Name="Loose" RefPartnerSideA="j" RefPartnerSideB="nowhere"/>
		</InternalElement>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="L"/>
	END
	mount_copy "$work/faulty.aml"
	quietly amlfs copy mnt/H/A B
	holds mnt/H/B/N many
	holds mnt/H/B/Good.link 'a = Text/I.interface' 'b = P/I.interface'
	cmp mnt/H/{A,B}/Loose.link
	quietly amlfs copy mnt/H/A/N M
	holds mnt/H/A/M many
}

@test "a station gets its subnet, its IO system and tags of its own, in one step for undo" {
	mount_hardware
	quietly amlfs copy Station1 Station2 --links --follow --replace Line1=Line2 --address-offset 100
	contains "$(cat 'Link To Subnet_3.link')" 'a = Station2/'
	contains "$(cat 'Link To IoSystem_2.link')" 'a = Station2/'
	contains "$(grep peer $tags/Line2_PumpRuns.interface)" 'Station2/Rack_0/DI 4x230VAC_1/DI 4x230VAC_1/Channel_DI_1'
	local old
	old=$(cat $tags/Line1_PumpRuns.interface.d/LogicalAddress)
	holds $tags/Line2_PumpRuns.interface.d/LogicalAddress "$((${old%.*} + 100)).1"
	holds Station2/Rack_0/DI*/DI*/Address.d/1.d/StartAddress "$((${old%.*} + 100))"
	amlfs undo
	unchanged
}

@test "--links alone leaves the tags, and --follow alone the networks" {
	mount_hardware
	quietly amlfs copy Station1 Station2 --links
	same "$(grep -l Station2/ ./*.link | cut -d' ' -f3 | xargs)" 'IoSystem_2.link Subnet_3.link'
	quietly amlfs copy Station1 Station3 --follow
	same "$(grep -l Station3/ ./*.link | grep -vc Tag)" 0
	quietly amlfs copy Station1 Station4 --follow
	contains "$(cat $tags/Line1_Level_2.interface)" Station3/
	contains "$(cat $tags/Line1_Level_3.interface)" Station4/
}

@test "--links joins what others share too, and no cable" {
	local port='<SupportedRoleClass RefRoleClassPath="AutomationProjectConfigurationRoleClassLib/CommunicationPort"/>'
	write_caex bus.aml <<-END
		<InstanceHierarchy Name="H"><InternalElement Name="P" ID="p">
		<InternalElement Name="A" ID="a"><ExternalInterface Name="I" ID="a1"/></InternalElement>
		<InternalElement Name="B" ID="b"><ExternalInterface Name="I" ID="b1"/></InternalElement>
		<InternalElement Name="Air" ID="c"><ExternalInterface Name="I" ID="c1"/></InternalElement>
		<InternalElement Name="Pipe" ID="d"><ExternalInterface Name="I" ID="d1"/></InternalElement>
		<InternalElement Name="Port" ID="e"><ExternalInterface Name="I" ID="e1"/>$port</InternalElement>
		<InternalLink Name="A_Air" RefPartnerSideA="a1" RefPartnerSideB="c1"/>
		<InternalLink Name="B_Air" RefPartnerSideA="b1" RefPartnerSideB="c1"/>
		<InternalLink Name="A_Pipe" RefPartnerSideA="a1" RefPartnerSideB="d1"/>
		<InternalLink Name="A_Port" RefPartnerSideA="a1" RefPartnerSideB="e1"/>
		<InternalLink Name="B_Port" RefPartnerSideA="b1" RefPartnerSideB="e1"/>
		</InternalElement></InstanceHierarchy>
	END
	mount_copy "$work/bus.aml"
	quietly amlfs copy mnt/H/P/A C --links --replace A_=C_
	same "$(grep -l C/ mnt/H/P/*.link)" mnt/H/P/C_Air.link
	holds mnt/H/P/C_Air.link 'a = C/I.interface' 'b = Air/I.interface'
}

@test "an assembly gets the items that only it names, and a symbol with a fresh RefID" {
	mount_module
	quietly amlfs copy List/V1 List/V2 --follow --replace V1=V2 --replace Unused=X
	same "$(cd Server && echo *.interface)" 'Mode.interface Mode_2.interface Quality.interface V1.Open.interface V2.Open.interface'
	holds Server/V2.Open.interface.d/Identifier '"V2"."Open"'
	has_line Server/V2.Open.interface "id = $(cat List/V2/Open)"
	has_line Server/Mode_2.interface "id = $(cat List/V2/Mode)"
	holds List/V2/Quality V1-quality
	cmp List/V2/RefID Picture/V2/RefID
	run -1 cmp -s List/V1/RefID List/V2/RefID
	quietly amlfs copy List/V1 List/V3
	cmp List/V1/RefID List/V3/RefID
	lists Picture .meta V1 V2
}

@test "a dry run changes nothing, nor does a refusal, which names its cause" {
	mount_hardware
	run -0 amlfs copy Station1 Station2 --follow --replace Line1=Line2 --dry-run
	contains "$output" Line2_Level
	absent Station2
	run -1 amlfs copy Station1 Controller
	contains "$output" name-taken
	run -1 amlfs copy Station1 Station1/Rack_0/Inner
	contains "$output" 'into itself'
	run -1 amlfs copy Station1 Station2 --follow --address-offset -5000
	contains "$output" 'cannot be moved by -5000 bytes'
	run -1 amlfs copy PN_1 PN_2 --address-offset 8
	contains "$output" 'no I/O address'
	run -1 amlfs copy Station1 Station2 --replace Head=
	contains "$output" 'nothing would be left'
	run -1 amlfs copy Station1 Station2 --replace 255.0=255.x
	contains "$output" apc-ip-form
	run -2 amlfs copy Station1 Station2 --replace Line1
	run -2 amlfs copy Station1 Station2 --address-offset 1.5
	run -2 amlfs copy Station1/.meta Station2
	run -2 amlfs copy Nothing Station2
	absent Station2
	unchanged
}

@test "TIA: a second station is on the subnet and the IO system, with 41 new tags" {
	need_corpus
	mount_copy "$corpus/lawrence-vs+project-go-tia-aml-parser/app/backend/example.xml"
	cd mnt/APC*/RF03_MVC/Ungrouped*
	quietly amlfs copy 'ET 200SP station_1' 'ET 200SP station_2' --links --follow --address-offset 1000
	same "$(grep -l 'ET 200SP station_2/' ../*.link | sed 's/.* //; s/_.*//' | uniq -c | xargs)" \
		'1 IoSystem 1 Subnet 41 Tag'
	same "$(grep -c 'ClassLib/Tag"' "$document")" "$(($(grep -c 'ClassLib/Tag"' "$original") + 41))"
	local address node
	address=$(grep -rlx 1200.7 --include=LogicalAddress ..)
	contains "$(cat "${address%.d/*}")" 'ET 200SP station_2/Rack_0/DI 16x24VDC ST_1/DI 16x24VDC ST_1/Channel_DI_7'
	run amlfs check "$document"
	contains "$output" 192.168.2.102
	contains "$output" "'io device_1'"
	node='ET 200SP station_2/Rack_0/io device_1/BA 2xRJ45/PROFINET interface/IE1'
	echo 192.168.2.202 >"$node/NetworkAddress"
	echo 'io device_2' >"$node/ProfinetDeviceName"
	run -0 amlfs check --strict "$document"
}

@test "MTP: a second valve has 13 items and a symbol of its own, and adds no finding" {
	need_corpus
	mount_copy "$corpus/p2o-lab+polaris-backend/assets/mtp/MTP_Ruehrreaktor_v1.mtp"
	local before symbol
	before=$(findings)
	cd "$(find "$mnt/ModuleTypePackage" -name InstanceList)"
	quietly amlfs copy MFH01_BinVlv MFH04_BinVlv --follow --replace MFH01=MFH04
	same "$(cat ../SourceList/*/MFH04.*.d/Identifier | sort -u | grep -c '^"MFH04"')" 13
	sed -n 's/^id = //p' ../SourceList/*/MFH04.*.interface >"$work/ids"
	same "$(cat MFH04_BinVlv/* | grep -cxF -f "$work/ids")" 13
	symbol=$(find "$mnt" -name MFH04)
	cmp "$symbol/RefID" MFH04_BinVlv/RefID
	run -1 cmp -s MFH01_BinVlv/RefID MFH04_BinVlv/RefID
	same "$(findings)" "$before"
}
