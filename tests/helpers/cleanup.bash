# shellcheck shell=bash
# Finds and removes the mounts and daemons that belong to a scratch folder. Nothing here
# touches a mounted tree, so a stuck daemon cannot block it.

# mounts_below FOLDER: the mount points inside FOLDER, the newest first.
mounts_below() {
	local table line point
	mapfile -t table </proc/self/mounts
	for ((line = ${#table[@]} - 1; line >= 0; line--)); do
		[[ ${table[line]} =~ ^[^\ ]+\ ([^\ ]+)\ fuse ]] || continue
		printf -v point '%b' "${BASH_REMATCH[1]//\\/\\0}"
		if [[ $point == "$1"/* ]]; then
			printf '%s\n' "$point"
		fi
	done
}

# daemons_of FOLDER: the pids of the $AMLFS processes started by a test that works in FOLDER or
# below it. A daemon detaches from its parent, but keeps the environment that names its test.
daemons_of() {
	local process
	for process in /proc/[0-9]*; do
		if [[ $process/exe -ef $AMLFS ]] &&
			grep -qsFz "AMLFS_TEST_FOLDER=$1/" "$process/environ"; then
			echo "${process#/proc/}"
		fi
	done
}

# await_daemons FOLDER SECONDS: fails if one is still running after that time.
await_daemons() {
	local pid deadline=$((SECONDS + $2))
	for pid in $(daemons_of "$1"); do
		while [[ /proc/$pid/exe -ef $AMLFS ]]; do
			((SECONDS <= deadline)) || return 1
			sleep 0.01
		done
	done
}

# clear_away FOLDER SECONDS: unmounts everything in FOLDER and gives the daemons that long to
# end. Fails if one had to be killed.
clear_away() (
	local point pid
	trap - DEBUG # bats traces each command, which would be a third of a short test's time
	while IFS= read -r point; do
		timeout -s KILL 5 fusermount3 -uzq "$point" || true
	done < <(mounts_below "$1")
	await_daemons "$1" "$2" && return
	for pid in $(daemons_of "$1"); do
		echo "killing a daemon that did not end: $pid" >&2
		kill -KILL "$pid" 2>/dev/null || true
	done
	await_daemons "$1" 5 || true
	return 1
)
