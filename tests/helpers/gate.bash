# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
# Holds a save just before its rename, so that a test needs no timing. See gate.c.

# For setup_file.
build_gate() {
	"${CC:-cc}" -shared -fPIC -o "$BATS_FILE_TMPDIR/gate.so" "$repository/tests/helpers/gate.c"
}

teardown() {
	open_gate
	common_teardown
}

# close_gate_before STEP
close_gate_before() {
	rm -f "$scratch/gate.reached"
	printf %s "$1" >"$scratch/gate"
}

# close_gate [NAME]: for the save of that file; by default, of any.
close_gate() {
	close_gate_before "${1-}.amlfs-new"
}

open_gate() {
	rm -f "$scratch/gate"
}

await_gate() {
	eventually test -e "$scratch/gate.reached"
}

# mount_with_gate [OPTION...]: mounts $document, and leaves the gate as it is.
mount_with_gate() {
	GATE=$scratch/gate LD_PRELOAD=$BATS_FILE_TMPDIR/gate.so mount_project "$document" "$@"
}

# mount_gated [OPTION...]: the same with the gate closed.
mount_gated() {
	close_gate ''
	mount_with_gate "$@"
}

is_unmounted() {
	! is_mounted
}

# crash: kills the daemon. Its mount must go by itself.
crash() {
	# shellcheck disable=SC2046 # there may be a waiting `amlfs sync` too
	kill -KILL $(daemon_pid)
	await_daemons "$scratch" "$patience" && eventually is_unmounted
}
