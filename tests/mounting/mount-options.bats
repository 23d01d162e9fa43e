#!/usr/bin/env bats
# The options that mount(8) and fstab have for every filesystem.
# shellcheck disable=SC2154

load ../helpers/common

flags() {
	echo ",$(findmnt -no OPTIONS "$mnt"),"
}

@test "options that mean nothing to a project are taken without a word" {
	copy_project "$sample"
	quietly mount_project "$document" -o "$(printf %s, defaults _netdev nofail silent loud symfollow \
		{,no}{auto,user,users,owner,group,dev,suid,atime,diratime,relatime,strictatime,lazytime,iversion,mand} \
		x-systemd.automount X-mount.mkdir=0755 comment=plant user=ann uhelper=udisks2 'x-note="a,ro,b"')"
	contains "$(flags)" ,rw,
}

@test "the last of two opposite options counts" {
	mount_sample -o rw,exec,async,ro=vfs,noexec,sync,dirsync
	for flag in ro noexec sync dirsync; do
		contains "$(flags)" ",$flag,"
	done
	remount -o ro,noexec,sync,rw,exec,async,save=idle
	[[ $(flags) == ,rw,* && $(flags) != *noexec* && $(flags) != *,sync,* ]]
	has_line mnt/.amlfs/status 'save = idle'
}

@test "with sync or dirsync, an edit is in the file when it returns" {
	copy_project "$sample"
	for option in sync dirsync; do
		mount_project "$document" -o $option -o save=idle
		has_line mnt/.amlfs/status 'save = each'
		mkdir mnt/Plant/$option
		grep -q "Name=\"$option\"" "$document"
		unmount
	done
}

@test "a restriction that has no effect is named, and remount is refused" {
	copy_project "$sample"
	label='context="system_u:object_r:tmp_t:s0:c127,c456"'
	run -0 mount_project "$document" -o "nosymfollow,$label,ro"
	contains "$output" "'nosymfollow' has no effect"
	contains "$output" "'$label' has no effect"
	contains "$(flags)" ,ro,
	run -2 mount_project "$document" -o remount,rw
	contains "$output" 'cannot remount'
}
