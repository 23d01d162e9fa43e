#!/usr/bin/env bats
# The first command in the README, and the commands that it suggests.
# shellcheck disable=SC2154

load ../helpers/common

# The program under test is built already, so make is told to do nothing.
quickstart() {
	MAKEFLAGS=n BUILD=${AMLFS%/*} TMPDIR=$work "$repository/scripts/quickstart" "$@" 3>&-
}

# follow_advice: runs the indented lines of $output.
follow_advice() {
	sed -n 's/^  //p' <<<"$output" >advice
	run bash advice
}

@test "quickstart mounts a copy of the sample, and its suggestions work as printed" {
	run -0 quickstart
	follow_advice
	same "$status" 0
	contains "$output" 'a = Pump/Out.interface'
	contains "$output" '>           <Value>1600</Value>'
	contains "$output" '[value-type]'
	same "$(mounts_below "$work")" ''
}

@test "quickstart mounts the project that it is given" {
	cp "$fixtures/cell-2.15.aml" 'my cell.aml'
	run -0 quickstart 'my cell.aml'
	follow_advice
	same "$status" 0
	contains "$output" 'Works/Cell/Go.link:a = Robot/X1:2.interface'
	same "$(mounts_below "$work")" ''
}

@test "quickstart leaves nothing behind when the project is unreadable" {
	: >empty.aml
	run -2 quickstart empty.aml
	contains "$output" 'empty.aml:1: '
	lists . empty.aml
}
