#!/usr/bin/env bats
# What a mount says about the syntax of the ST that is written to it.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common

@test "a write that breaks sound ST is kept and logged, and a further one is not logged" {
	local body=@logic/pump.xml/PumpControl/actions/StartPump/body.st
	mount_sample
	cd "$mnt"
	echo 'Run := TRUE;' >"$body"
	holds .amlfs/log
	sed -i 's/:=/=/' "$body"
	holds "$body" 'Run = TRUE;'
	echo 'IF' >>"$body"
	same "$(wc -l <.amlfs/log)" 1
	contains "$(<.amlfs/log)" " syntax $body: line 1: found '='; expected ':='"
}
