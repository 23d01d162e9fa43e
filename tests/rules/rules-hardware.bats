#!/usr/bin/env bats
# The rules of hardware exports: each with a case that breaks it, and a twin that does not.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/rules

roles=AutomationProjectConfigurationRoleClassLib
interfaces=AutomationProjectConfigurationInterfaceClassLib

# element NAME ROLE [CONTENT]
element() { printf '<IE %s>%s<RR %s/></>' "$1" "${3-}" "$roles/$2"; }
end_of() { printf '<EI %s.end CI/LogicalEndPoint/>' "$1"; }
subnet() { element "$1" Subnet "${2-}$(end_of "$1")"; }
# node NAME ADDRESS [ATTRIBUTES]
node() { element "$1" Node "<AT NetworkAddress =$2/>${3-}$(end_of "$1")"; }
cpu() { element "$1" DeviceItem "<AT DeviceItemType =CPU/>${2-}"; }
# module NAME START LENGTH TYPE [CHANNELS [MORE]]
module() {
	element "$1" DeviceItem "<AT Address><AT 1><AT StartAddress =$2/><AT Length =$3/>
<AT IoType =$4/>${6-}</></>${5-}"
}
# channel NAME NUMBER LENGTH
channel() {
	printf '<EI %s %s/Channel><AT IoType =Input/><AT Number =%s/><AT Length =%s/></>' \
		"$1" "$interfaces" "$2" "$3"
}
# tag NAME ADDRESS [TYPE]
tag() {
	printf '<EI %s %s/Tag ID="%s"><AT LogicalAddress =%s/><AT IoType =%s/></>' \
		"$1" "$interfaces" "${4-$1}" "$2" "${3-Input}"
}
# join HUB NAME...
join() { for name in "${@:2}"; do printf '<IL %s.end %s.end/>' "$1" "$name"; done; }

ethernet='<AT Type =Ethernet/>'
mask='<AT SubnetMask =255.255.255.0/>'

@test "an Ethernet node has a malformed address or mask" {
	judge <<END
@ apc-ip-form: NetworkAddress is '10.0.0.256'; expected an IP address
<IH P>$(node A '10.0.0.{{256|255}}' "$ethernet")
@ apc-ip-form: NetworkAddress is '10.0.0'
<IH P>$(node A '{{10.0.0|fd00::1}}' "$mask")
@ apc-ip-form: NetworkAddress is '10.0.0.1.'
<IH P>$(node A '{{10.0.0.1.|}}' "$ethernet")
@ apc-ip-form: NetworkAddress is '3'
<IH P>$(node A 3 '<AT Type ={{Ethernet|Profibus}}/>')
@ apc-ip-form: NetworkAddress is '3'
<IH P><IE X>$(subnet N '<AT Type ={{Ethernet|Profibus}}/>')$(node A 3)$(join N A)
@ apc-ip-form: SubnetMask is '255.255.253.0'; expected a subnet mask
<IH P>$(node A 10.0.0.1 "$ethernet<AT SubnetMask =255.255.{{253|254}}.0/>")
@ apc-ip-form: RouterAddress is 'gateway'
<IH P>$(node A 10.0.0.1 "$ethernet<AT RouterAddress ={{gateway|10.0.0.9}}/>")
END
}

@test "two nodes of a subnet have one address or name" {
	judge <<END
@ apc-address-unique: the node 'A' of 'S' has the address 10.0.0.1 too, in the subnet 'N'
<IH P><IE X>$(subnet N)$(element S Device "$(node A 10.0.0.1)")$(node B '10.0.0.{{001|2}}')$(join N A B)
@ apc-address-unique: has the address 3 too
<IH P><IE X>$(subnet N)$(subnet M)$(node A 3)$(node B 3)$(join N A)$(join '{{N|M}}' B)
@ apc-address-unique: has the address 10.0.0.1 too
<IH P><IE X>$(subnet N)$(node A 10.0.0.1 '<AT IpProtocolSelection ={{Project|Dhcp}}/>')
$(node B 10.0.0.1)$(node C 0.0.0.0)$(node D 0.0.0.0)$(join N A B C D)
@ apc-profinet-name-unique: has the PROFINET name 'IO_1' too
<IH P><IE X>$(subnet N)$(node A 10.0.0.1 '<AT ProfinetDeviceName =io_1/>')
$(node B 10.0.0.2 '<AT ProfinetDeviceName =IO_{{1|2}}/>')$(join N A B)
END
}

@test "an address is outside the range of most nodes, or of the PLC" {
	judge <<END
@ apc-address-in-subnet: 10.0.1.1 is outside the subnet 'N', whose other nodes use 10.0.0.0 to 10.0.0.255
<IH P><IE X>$(subnet N)$(node A '10.0.{{1|0}}.1' "$mask")$(node B 10.0.0.2 "$mask")
$(node C 10.0.0.3 "$mask")$(node D 10.0.0.4 '<AT SubnetMask =255.255.254.0/>')$(join N A B C D)
@ apc-address-in-subnet: 10.0.1.1 is outside
<IH P><IE X>$(subnet N)$(node A '10.0.{{1|0}}.1' "$mask")$(cpu C "$(node B 10.0.0.2 "$mask")")$(join N A B)
END
}

@test "two ranges of one PLC overlap" {
	local remote
	remote=$(element Remote Device "$(element Nic CommunicationInterface "$(end_of Nic)")$(module B 0 8 Input)")
	judge <<END
@ apc-io-overlap: %I1.0 to %I1.7 overlaps %I0.0 to %I1.7, the range of 'A' of 'S'
<IH P>$(element S Device "$(module A 0 16 Input)$(module B '{{1|2}}' 8 Input)")
@ apc-io-overlap: %Q6.0 to %Q6.7 overlaps %Q0.0 to %Q7.7
<IH P>$(element S Device "$(module A 0 64 '{{Output|Input}}')$(module B 2 8 Output)$(module C 6 8 Output)")
@ apc-io-overlap: %I0.1 to %I0.2 overlaps %I0.0 to %I0.1
<IH P>$(element S Device "$(module A 0 2 Input)$(module B 0 2 Input '' '<AT BitOffset ={{1|2}}/>')")
@ apc-io-overlap: the range of 'A' of 'S'
<IH P><IE X>$(element S Device "$(cpu C "$(element Y IoSystem "$(end_of Y)")")$(module A 0 8 Input)")
$(element Other Device "$(cpu D "$(element Z IoSystem "$(end_of Z)")")")$remote$(join '{{Y|Z}}' Nic)
END
}

@test "two tags of one PLC have one name" {
	judge <<END
@ apc-tag-name-unique: the tag table 'Main' has another tag named 'Run'
<IH P>$(cpu C "$(element Main TagTable "$(tag Run 0.0)")
$(element F TagUserFolder "$(element U TagTable "$(tag '{{RUN|Stop}}' 0.1)")")")
$(cpu D "$(element V TagTable "$(tag Run 0.0 Input other)")")
END
}

@test "a tag is not at the address of its channel" {
	wired() { printf '<IH P><IE X>%s<IL K Run/>' "$(module M 200 64 Input "$1")$(element L TagTable "$2")"; }
	judge <<END
@ apc-tag-address: the tag is at '%I200.1', but its channel 'K' of 'M' is at %I201.1
$(wired "$(channel K 9 1)" "$(tag Run '{{200|201}}.1')")
@ apc-tag-address: the tag is at '%IW202', but its channel 'K' of 'M' is at %IW204
$(wired "$(channel K 2 16)" "$(tag Run '{{W202|%iw204}}')")
@ apc-tag-address: the tag is at '%Q200.0'
$(wired "$(channel K 0 1)" "$(tag Run 200.0 '{{Output|Input}}')")
@ apc-tag-address: the tag is at '%Q200.0'
$(wired "$(channel K 0 1)" "$(tag Run '{{A|E}}200.0')")
@ apc-tag-address: the tag is at '200.8'
$(wired "$(channel K 8 1)" "$(tag Run '{{200.8|I}}')")
END
}

@test "a mount refuses a malformed address, and lets two addresses be swapped" {
	awk -f "$repository/tests/helpers/expand.awk" <<END
@ apc-ip-form: only the project is used
<IH P><IE X>$(subnet N)$(node A 10.0.0.1 "$ethernet$mask")$(node B 10.0.0.2 "$ethernet$mask")
$(node Old unknown "$ethernet")$(join N A B)
END
	local project=1/twin/plant.aml value
	cp "$project" before.aml
	for value in 'echo 10.0.0.300 >P/X/A/NetworkAddress' 'echo 255.0.255.0 >P/X/A/SubnetMask'; do
		run ! amlfs run "$project" -- bash -c "$value"
		contains "$output" 'Invalid argument'
	done
	cmp before.aml "$project"
	amlfs run "$project" -- cp -r P/X/Old P/X/Copy
	amlfs run "$project" -- bash -c 'echo 10.0.0.2 >P/X/A/NetworkAddress'
	run -0 amlfs check --only apc-address-unique "$project"
	contains "$output" "P/X/B/NetworkAddress: the node 'A' of 'X' has the address 10.0.0.2 too"
	amlfs run "$project" -- bash -c 'echo 10.0.0.1 >P/X/B/NetworkAddress'
	amlfs check --strict --only apc-address-unique "$project"
}

@test "the real exports of TIA Portal and EPLAN are clean" {
	need_corpus
	run -0 amlfs check --strict --only 'apc-*' "$corpus"/lawrence-vs*/app/backend/example.xml \
		"$corpus"/AutomationML+AML-UA-XSLT/TestData_AML/AR*Example.aml
	same "$output" '0 errors, 0 warnings'
}
