#!/usr/bin/env bats
# amlfs reorder, and through it what all editing commands share: undo, --dry-run, all or nothing.
# shellcheck disable=SC2154,SC2164,SC2012

load ../helpers/common

order() {
	sed -n 's/^      <InternalElement Name="\([A-Za-z]*\)".*/\1/p' "$document" | head -n 3 | xargs
}

@test "an object goes before or after a sibling, and undo takes that back" {
	mount_sample
	same "$(order)" 'Tank Pump Spare'
	quietly amlfs reorder mnt/Plant/Line1/Spare --before Tank
	same "$(order)" 'Spare Tank Pump'
	quietly amlfs reorder mnt/Plant/Line1/Spare --after mnt/Plant/Line1/Tank
	same "$(order)" 'Tank Spare Pump'
	cd mnt/Plant/Line1
	same "$(ls -U | head -n 3 | xargs)" 'Tank Spare Pump'
	quietly amlfs reorder Spare --after Pump
	unchanged
	amlfs undo
	same "$(order)" 'Tank Spare Pump'
}

@test "a dry run tells of the change, and neither makes it nor shows earlier edits" {
	copy_project "$sample"
	run -0 amlfs run "$document" -- sh -c 'echo 1600 >Plant/Line1/Pump/Speed &&
		amlfs reorder Plant/Line1/Spare --before Pump --dry-run'
	same "$output" 'placed   Plant/Line1/Spare: before Pump'
	same "$(order)" 'Tank Pump Spare'
}

@test "an order that CAEX fixes, another directory and a read-only mount are refused" {
	mount_sample
	run -1 amlfs reorder mnt/Plant/Line1/Feed.link --before Pump
	contains "$output" "CAEX fixes the order of the link 'Feed.link' and the element 'Pump'"
	run -1 amlfs reorder mnt/Plant/Line1/Pump --before mnt/Plant/Line1
	contains "$output" 'different directories'
	run -2 amlfs reorder mnt/Plant/Line1/Pump --before Nothing
	run -2 amlfs reorder mnt/Plant/Line1/Pump
	remount -o ro
	run -1 amlfs reorder mnt/Plant/Line1/Tank --before Pump
	contains "$output" read-only
	unchanged
}
