#!/usr/bin/env bats
# amlfs trace, and the way of a task to a mount.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/projects

wire='Plant/Cell/Sensor/Out.interface link Plant/Cell/Box/In.interface via Plant/Cell/Wire.link'

# prints ARGUMENT... <LINES
prints() {
	quietly amlfs trace "$@" >"$scratch/steps" </dev/null && diff -u - "$scratch/steps"
}

@test "trace follows links, IDREFs and mirrors in both directions" {
	copy_project users.aml
	prints "$document" Plant/Cell/Sensor Plant/Twin <<-END
		1 $wire
		2 Plant/Cell/Box/Item.interface idref-from Plant/Display/V
		3 Plant/Display mirrored-as Plant/Twin
	END
	prints "$document" /Plant/Twin .amlfs/by-id/box <<-END
		1 Plant/Twin mirror-of Plant/Display
		2 Plant/Display/V idref-to Plant/Cell/Box/Item.interface
	END
	prints "$document" Plant/Display Plant/Cell <<<'1 Plant/Display/V idref-to Plant/Cell/Box/Item.interface'
	prints "$document" Plant/Display Plant/Display/V </dev/null
}

@test "trace exits 1 without a chain, and 2 for bad arguments" {
	copy_project users.aml
	run -1 amlfs trace "$document" Plant/Cell/Sensor Plant/Cell/Lonely
	same "$output" "amlfs: no chain leads from 'Plant/Cell/Sensor' to 'Plant/Cell/Lonely'"
	run -1 amlfs trace "$document" Plant/Cell/Sensor/Free.interface Plant/Cell/Box
	run -1 amlfs trace "$document" Plant/Cell/Box Plant/Cell/Sensor/Free.interface
	run -1 amlfs trace "$document" Plant/Cell/Sensor Plant/Twin --hops 2
	run -1 amlfs trace "$document" Plant/Cell/Lonely
	run -2 amlfs trace "$document" $'No\e[2J'
	same "$output" "amlfs: no such path in the project: 'No\\x1b[2J'"
	run -2 amlfs trace "$document" Plant/.meta
	run -2 amlfs trace "$document" Plant/Cell/Wire.link
	run -2 amlfs trace "$document" Plant --hops -1
	run -2 amlfs trace "$work" Plant
	contains "$output" 'not an amlfs mount'
}

@test "trace without TO lists what lies within --hops" {
	copy_project users.aml
	prints "$document" Plant/Cell/Sensor <<<"1 $wire"
	prints "$document" Plant/Cell/Sensor --hops 2 <<-END
		1 $wire
		2 Plant/Cell/Box/Item.interface idref-from Plant/Display/V
	END
}

@test "trace passes through a device from port to port" {
	local pair='<ExternalInterface Name="A" ID="%s"/><ExternalInterface Name="B" ID="%s"/>'
	local role='<RoleRequirements RefBaseRoleClassPath="CommunicationRoleClassLib/%s"/>'
	local link='<InternalLink Name="%s" RefPartnerSideA="%s" RefPartnerSideB="%s"/>'
	port() {
		echo "<InternalElement Name='$1' ID='$1'><ExternalInterface Name='X' ID='x$1'"
		echo 'RefBaseClassPath="CommunicationInterfaceClassLib/PhysicalEndPoint"/></InternalElement>'
	}
	# shellcheck disable=SC2059
	write_plant plant.aml <<-END
		<InternalElement Name="Net" ID="net">
		$(port Left) $(port Right)
		<InternalElement Name="Switch" ID="s">$(port P1) $(port P2) $(printf "$role" PhysicalDevice)</InternalElement>
		<InternalElement Name="W1" ID="w1">$(printf "$pair$role" a1 b1 PhysicalConnection)</InternalElement>
		<InternalElement Name="W2" ID="w2">$(printf "$pair$role" a2 b2 PhysicalConnection)</InternalElement>
		$(printf "$link" L1 xLeft a1 L2 b1 xP1 L3 xP2 a2 L4 b2 xRight) $(printf "$role" PhysicalNetwork)
		</InternalElement>
	END
	run -0 amlfs trace plant.aml Plant/Net/Left Plant/Net/Right
	same "${#lines[@]}" 6
	same "${lines[2]}" '3 Plant/Net/Switch/P1 in Plant/Net/Switch'
	same "${lines[3]}" '4 Plant/Net/Switch has Plant/Net/Switch/P2'
}

@test "trace prints paths as words of a shell command" {
	write_caex plant.aml <<-'END'
		<InstanceHierarchy Name="-P">
		<InternalElement Name="it's $(a) b&#10;&#155;" ID="a"/>
		<InternalElement Name="M" ID="m" RefBaseSystemUnitPath="a"/>
		</InstanceHierarchy>
	END
	prints plant.aml /-P/M <<-'END'
		1 ./-P/M mirror-of './-P/it'\''s $(a) b%0A%C2%9B'
	END
	eval "set -- $(<"$scratch/steps")"
	run -0 amlfs trace plant.aml "$4" "$2"
}

@test "trace in a mount sees unsaved edits, and takes ordinary paths" {
	mount_copy users.aml -o save=idle
	cd "$mnt/Plant/Cell"
	echo lonely >../Display/V
	mv Lonely 'Far~2'
	local step='1 Plant/Display/V idref-to Plant/Cell/Far~2'
	prints . ../Display 'Far~2' <<<"$step"
	prints "$mnt" Plant/Display "$PWD/Far~2" <<<"$step"
	prints . 'Far~2/.used-by/idrefs/Display.V' <<<"$step"
	prints . ../Twin <<<'1 Plant/Twin mirror-of Plant/Display'
	run -1 amlfs trace . Sensor ../Display
	cd "$work"
	prints mnt/Plant/Cell Sensor mnt/Plant/Cell/Box <<<"1 $wire"
}

@test "trace works on a read-only mount and inside amlfs run" {
	mount_copy users.aml -o ro
	cd "$mnt/Plant/Cell"
	prints . Sensor Box <<<"1 $wire"
	unmount
	run -0 amlfs run "$document" -- sh -c 'cd Plant/Cell && mv Box Case && amlfs trace . Sensor Case'
	same "$output" "1 ${wire/Box/Case}"
}

@test "a task and its reply may be large, and a malformed task is refused" {
	mount_copy users.aml
	python3 - "$mnt/.amlfs/control" <<-'END'
		import os, sys
		def field(data): return b"%d:%s\0" % (len(data), data)
		def send(request):
		    while request:
		        request = request[os.write(control, request[:300001]):]
		def reply(): return os.pread(control, 1 << 24, 0)
		control = os.open(sys.argv[1], os.O_RDWR)
		name = b"x" * 3000000
		fields = [b"trace", b"/", field(name), b"", bytes(range(256)) * 20000]
		send(b"task " + field(b"".join(map(field, fields))))
		assert reply() == field(b"2") + field(b"") + field(b"no such path in the project: '%s'\n" % name)
		for request in (b"task x", b"task 999999999999:", b"task " + field(b"9:trace\0")):
		    try:
		        send(request)
		        sys.exit("accepted: %r" % request)
		    except OSError:
		        assert b"task" in reply()
		send(b"sync")
	END
	prints "$mnt" Plant/Cell/Sensor <<<"1 $wire"
}

@test "a channel of a TIA Portal export reaches its PLC" {
	need_corpus
	local top='APC Sample Instance Hierarchy/RF03_MVC' module='DI 16x24VDC ST_1'
	run -0 amlfs trace "$corpus/lawrence-vs+project-go-tia-aml-parser/app/backend/example.xml" \
		"$top/Ungrouped devices/ET 200SP station_1/Rack_0/$module/$module/Channel_DI_0.interface" \
		"$top/S71500%2FET200MP station_1/Rail_0/RF03"
	same "${#lines[@]}" 1
	contains "$output" '/GEN_24V_6AG1_ON.interface'
}
