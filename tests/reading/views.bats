#!/usr/bin/env bats
# The views in .amlfs/.
# shellcheck disable=SC2154

load ../helpers/common

# leads_to LINK PATH: a relative symlink that ends at this path in the mount.
leads_to() {
	[[ $(readlink -- "$1") == ../* ]] || fail "not a relative symlink: $1" || return
	same "$(realpath -e -- "$1")" "$mnt/$2"
}

# linked_nodes FILE: "subnet ID, node ID" for each link of an AR APC file to a subnet.
linked_nodes() {
	xmllint --xpath '//InternalLink' "$1" |
		sed -nE 's/.*SideA="([^":]*):[^"]*".*SideB="([^":]*):LogicalEndPoint_Subnet".*/\2 \1/p' | sort
}

id_of() {
	sed -n 's/^id = //p' "$1/.meta"
}

shown_nodes() {
	local network node
	for network in "$mnt"/.amlfs/networks/[^@]*; do
		[[ -e $network/element/LogicalEndPoint_Subnet.interface ]] || continue
		for node in "$network"/endpoints/*/node; do
			[[ ! -e $node ]] || echo "$(id_of "$network/element") $(id_of "$node")"
		done
	done | sort
}

@test "by-id, by-class, by-role and links lead to their objects and follow edits" {
	mount_sample
	cd "$mnt/.amlfs"
	local line=$mnt/Plant/Line1 pump=by-id/0b8f6c1e-6a0e-4c57-9d3b-2f1f4c9a7e10
	local resources=by-role/AutomationMLBaseRoleClassLib/Resource

	same "$(find by-id -type l | wc -l)" "$(grep -c ' ID="' "$document")"
	same "$(find . -xtype l)" ""
	leads_to "$pump" Plant/Line1/Pump
	lists by-class/Valves/V25 InletValve DrainValve
	lists by-class/Pumps/P40 Pump
	leads_to by-class/Piping/Flange/Suction Plant/Line1/Pump/Suction.interface
	lists by-role/Equipment/Pump Pump
	leads_to "$resources/Tank" Plant/Line1/Tank
	absent "$resources/Pump~2"
	leads_to links/Feed/a Plant/Line1/Pump/Out.interface
	leads_to links/Feed/b Plant/Line1/Tank/In.interface
	leads_to links/Feed/link Plant/Line1/Feed.link
	run ! touch by-id/new
	run ! rm "$pump"

	mv "$line/Pump" "$line/A%2FB"
	leads_to "$pump" Plant/Line1/A%2FB
	lists by-class/Pumps/P40 A%2FB
	lists by-role/Equipment/Pump A%2FB
	leads_to links/Feed/a Plant/Line1/A%2FB/Out.interface

	mkdir "$line/New"
	leads_to "by-id/$(id_of "$line/New")" Plant/Line1/New
	rm "$line/Feed.link"
	absent links/Feed
	rm -r "$line/Tank"
	absent by-id/f873274a-d971-4d4c-89a6-402de646decb
	absent by-class/Vessels
	absent "$resources/Tank"
	same "$(find . -xtype l)" ""
}

@test "a class lists the instances of classes derived from it, also when it is missing" {
	write_caex plant.aml <<-'XML'
		<InstanceHierarchy Name="H">
		  <InternalElement Name="M" ID="../x" RefBaseSystemUnitPath="L/Servo"/>
		  <InternalElement Name="M" ID="../x" RefBaseSystemUnitPath="L/Motor"/>
		  <InternalElement Name="Odd" RefBaseSystemUnitPath="L/Loop"/>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="L">
		  <SystemUnitClass Name="Motor" RefBaseClassPath="Vendor/Drive"/>
		  <SystemUnitClass Name="Servo" RefBaseClassPath="L/Motor"/>
		  <SystemUnitClass Name="Loop" RefBaseClassPath="L/Loop"/>
		</SystemUnitClassLib>
	XML
	mount_project plant.aml
	cd "$mnt/.amlfs"
	lists by-class/L/Servo M
	lists by-class/L/Motor M M~2
	lists by-class/Vendor/Drive M M~2
	lists by-class/L/Loop Odd
	lists by-id %2E.%2Fx %2E.%2Fx~2
	leads_to by-id/%2E.%2Fx~2 H/M~2
}

@test "networks show connections, addresses, ports and packages, and follow edits" {
	mount_sample
	cd "$mnt/.amlfs/networks"
	local network=Automation/Network
	lists . Ethernet Fieldbus
	holds Ethernet/.meta 'kind = physical'
	holds Fieldbus/.meta 'kind = logical'
	lists Ethernet/devices PLC Switch RemoteIO
	lists Ethernet/connections/W1/ends PLC.X1 Switch.P1
	leads_to Ethernet/connections/W1/ends/Switch.P1/device $network/Switch
	lists Fieldbus/endpoints PLC.IP RemoteIO.IP
	holds Fieldbus/endpoints/PLC.IP/address 'address = 192.168.0.1'
	leads_to Fieldbus/endpoints/PLC.IP/node $network/PLC/Stack
	leads_to Fieldbus/endpoints/PLC.IP/ports/X1 $network/PLC/Ports/X1.interface
	lists Fieldbus/connections/Cyclic/packages/Inputs/variables/Overflow \
		PLC.Overflow RemoteIO.Overflow

	echo 10.0.0.7 >"$mnt/$network/PLC/Stack/Endpoints/IP.interface.d/Address"
	holds Fieldbus/endpoints/PLC.IP/address 'address = 10.0.0.7'
	rm "$mnt/$network/W2B.link"
	lists Ethernet/devices PLC Switch
	lists Ethernet/connections/W2/ends Switch.P2
	printf '%s\n' 'a = Switch/Ports/P2.interface' 'b = RemoteIO/Ports/X1.interface' \
		>"$mnt/$network/Patch.link"
	lists @physical/connections/Patch/ends Switch.P2 RemoteIO.X1
}

@test "a network has its cables and devices also where only it has a standard role" {
	local lib=CommunicationRoleClassLib
	device() {
		echo "<InternalElement Name='$1'><InternalElement Name='Ports'><ExternalInterface Name='P' ID='$1'/>"
		echo "<ExternalInterface Name='Q' ID='$1-q'/><RoleRequirements RefBaseRoleClassPath='Own/PortList'/>"
		echo '</InternalElement></InternalElement>'
	}
	write_caex plant.aml <<-XML
		<InstanceHierarchy Name="H"><InternalElement Name="Site">$(device PLC) $(device HMI)
		  <InternalElement Name="Wires">
		    <InternalElement Name="W"><ExternalInterface Name="A" ID="w-a"/><ExternalInterface Name="B" ID="w-b"/></InternalElement>
		    <InternalElement Name="Label"><ExternalInterface Name="Sheet" ID="sheet"/></InternalElement>
		    <RoleRequirements RefBaseRoleClassPath="$lib/PhysicalNetwork"/>
		  </InternalElement>
		  <InternalElement Name="OPC"><ExternalInterface Name="A" ID="o-a"/><ExternalInterface Name="B" ID="o-b"/>
		    <RoleRequirements RefBaseRoleClassPath="$lib/LogicalConnection"/></InternalElement>
		  $(printf '<InternalLink Name="L" RefPartnerSideA="%s" RefPartnerSideB="%s"/>' \
			w-a PLC w-b HMI o-a PLC-q o-b HMI-q o-a w-a)
		</InternalElement></InstanceHierarchy>
	XML
	mount_project plant.aml
	cd "$mnt/.amlfs/networks"
	lists Wires/connections W
	lists Wires/connections/W/ends PLC.P HMI.P
	leads_to Wires/devices/PLC H/Site/PLC
	lists @logical/connections/OPC/ends PLC.Q HMI.Q
}

@test "each subnet of a TIA or EPLAN export has exactly the nodes that are linked to it" {
	need_corpus
	local file
	for file in "$corpus"/lawrence-vs+*/app/backend/example.xml \
		"$corpus"/AutomationML+AML-UA-XSLT/TestData_AML/AR*APC*Example.aml; do
		mount_project "$file" -o ro
		[[ -n $(linked_nodes "$file") ]]
		diff -u <(linked_nodes "$file") <(shown_nodes)
		same "$(find "$mnt"/.amlfs/networks/*/element/ -maxdepth 1 -name 'LogicalEndPoint_Subnet.interface' | wc -l)" \
			"$(xmllint --xpath 'count(//InternalElement/ExternalInterface[@Name="LogicalEndPoint_Subnet"])' "$file")"
		unmount
	done
}

@test "interlocks show members, targets and condition, and follow edits" {
	mount_sample
	cd "$mnt/.amlfs/interlocks"
	local safety=Automation/Safety
	lists . Spill
	lists Spill/members FloatSwitch LeakSensor
	leads_to Spill/targets/PowerOff/members/Contactor $safety/Contactor
	leads_to Spill/logic @logic/pump.xml/SpillGuard
	holds Spill/condition 'result = Dry' 'safe-when = true' \
		'equation = Dry := NOT (Overflow OR Leak);'

	echo false >"$mnt/$safety/Spill/Result.interface.d/SafeConditionEquals"
	has_line Spill/condition 'safe-when = false'
	rm "$mnt/$safety/Spill/LeakSensor" "$mnt/$safety/Trip.link"
	lists Spill/members FloatSwitch
	lists Spill/targets
}
