#!/usr/bin/env bats
# Messages that point the way.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/editing

@test "an unknown key is answered with one that is near, or with none" {
	mount_sample
	cd "$mnt/Plant/Line1/Pump"
	while IFS='|' read -r key hint; do
		refused EINVAL record-syntax add .meta "$key = x"
		contains "$(amlfs why)" "$hint"
	done <<-END
		unti|an attribute has 'unit', in a .meta 'ENTRY/unit'
		unit|an attribute has 'unit', in a .meta 'ENTRY/unit'
		Speed/unti|did you mean 'unit'?
		rol|did you mean 'role'?
		colour|amlfs(5) lists the keys
	END
	refused EINVAL record-syntax setfattr -n user.unti -v bar .
	contains "$(amlfs why)" "an attribute has 'unit'"
}

@test "a refusal names the value at fault if that is not the file written" {
	mount_sample
	cd "$mnt"
	refused EINVAL value-constraint setfattr -n user.max -v 10 @attribute-types/Quantities/Percentage.class
	contains "$(amlfs why)" "maximum of 10, in 'Plant/Line1/Tank/Level' [value-constraint]"
	refused EINVAL value-constraint put Plant/Line1/Pump/Speed 5000
	contains "$(amlfs why)" 'maximum of 3000 [value-constraint]'
}

@test "the help of each command on a mount gives the default of DIR" {
	for command in unmount status sync why undo; do
		contains "$(amlfs $command --help)" 'DIR defaults to'
	done
}
