# shellcheck shell=bash
# shellcheck disable=SC2154
#
# A throwaway copy of this machine, for tests that install, mount through mount(8) or take FUSE
# away. It has its own mount and PID namespaces, and overlays on the system folders.

# make would take these from whoever runs the tests.
unset PREFIX DESTDIR {BIN,DATA,MAN,DOC,BASH,FISH,ZSH,HELPER,UNIT}DIR

need_machine() {
	((EUID == 0)) || skip "a private mount namespace needs root"
	unshare --mount --pid --fork --mount-proc mount -t tmpfs none /run 2>/dev/null ||
		skip "no private mount namespace here"
	grep -qw overlay /proc/filesystems || skip "no overlay filesystem here"
}

# make_built TARGET [VARIABLE...]: make, with the program under test taken as built.
make_built() {
	MAKEFLAGS='' make -s -C "$repository" -o "${AMLFS%/*}/amlfs" BUILD="${AMLFS%/*}" "$@"
}

# Leaves a copy of the sample in /run/home, the working directory, which belongs to nobody.
build_machine() {
	local point folder
	# A copy of another test's mount would keep its daemon from ending.
	while IFS= read -r point; do
		umount --internal-only --no-canonicalize --lazy "$point" 2>/dev/null || true
	done < <(mounts_below '')
	mount -t tmpfs -o mode=755 none /run
	for folder in /bin /etc /sbin /usr /var; do
		[[ ! -L $folder ]] || continue
		mkdir -p "/run/upper$folder" "/run/work$folder"
		mount -t overlay -o "lowerdir=$folder,upperdir=/run/upper$folder,workdir=/run/work$folder" \
			overlay "$folder"
	done
	# As udev makes it.
	mknod -m 666 /run/fuse c 10 229
	mount --bind /run/fuse /dev/fuse
	cp -R --no-preserve=mode "$sample" /run/home
	mkdir /run/home/mnt
	chown -R nobody: /run/home
	cd /run/home || return
	export PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin TMPDIR=/run/home
}

as_nobody() {
	setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$@"
}

# fails_with STATUS TEXT COMMAND...
fails_with() {
	local said result=0
	said=$("${@:3}" 2>&1) || result=$?
	contains "$said" "$2" && same "$result" "$1"
}

# speed_is VALUE [PROJECT]: as the sample's pump is saved.
speed_is() {
	grep -qF "<Value>$1</Value>" "${2:-plant.aml}" || fail "the speed $1 is not saved"
}

# on_machine: runs the script on stdin there, until a command fails. What it starts ends with it.
on_machine() {
	need_machine
	export repository sample scratch work
	timeout --foreground -s KILL $((6 * patience)) \
		unshare --mount --propagation private --pid --kill-child --mount-proc bash -c "
			$(declare -f build_machine mounts_below make_built as_nobody fails_with speed_is \
				fail same contains absent eventually)
			patience=$patience
			set -eEu -o pipefail
			build_machine
			trap 'echo \"failed: \$BASH_COMMAND\" >&2' ERR
			$(cat)" </dev/null 3>&-
}
