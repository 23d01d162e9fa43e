#!/usr/bin/env bats
# Nothing hangs; see src/fuse/notifier.h. STRESS_SECONDS=300 tries for longer.
# shellcheck disable=SC2154

load ../helpers/common

setup() {
	common_setup
	((EUID == 0)) || skip "only root could end a hang"
}

# write_cell FILE [MORE]
write_cell() {
	write_caex "$1" <<-END
		<InstanceHierarchy Name="Plant"><InternalElement Name="Cell" ID="cell">
		<Attribute Name="X"><Value>1</Value></Attribute><Attribute Name="Y"><Value>1</Value></Attribute>
		${2-}</InternalElement></InstanceHierarchy>
	END
}

@test "calls that lock a file and its directory return while a reload takes a name away" {
	for calls in {write,fsync}' '{unlink,rename,replace} {truncate,setxattr}' unlink'; do
		rm -rf project
		write_cell project/plant.aml '<InternalElement Name="Old" ID="old"/>'
		write_cell new.aml
		mount_project project/plant.aml
		# shellcheck disable=SC2086
		python3 -B "$repository/tests/lock_circle.py" "$(daemon_pid)" "$mnt" project/plant.aml new.aml $calls 3>&-
		unmount
	done
}

@test "a name that a command has moved is gone when its write returns, before any close" {
	write_cell plant.aml '<InternalElement Name="Old" ID="old"/>'
	mount_project plant.aml
	python3 - 3>&- <<-'END'
		import os
		control = os.open("mnt/.amlfs/control", os.O_RDWR)
		for _ in range(50):
		    os.rename("mnt/Plant/Cell/Old", "mnt/Plant/Cell/New")
		    os.stat("mnt/Plant/Cell/New")
		    os.write(control, b"undo")
		    assert not os.path.exists("mnt/Plant/Cell/New")
	END
}

@test "writes, removals, renames and outside replacements from many processes never hang" {
	TMPDIR=$work "$repository/scripts/stress" "${STRESS_SECONDS:-3}" 3>&-
}
