#!/usr/bin/env bats
# From a clone to a tarball, a Debian package and an installed program.
# shellcheck disable=SC2154

# These tests build a program of their own.
# bats file_tags=no-amlfs

load ../helpers/common
load ../helpers/machine

# The tree is compiled once for all of this file, unoptimised. That is left to clang with -Werror,
# since the program under test is gcc's.
setup_file() {
	! sanitized || return 0
	export origin=$BATS_FILE_TMPDIR/origin clone=$BATS_FILE_TMPDIR/clone
	export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 MAKEFLAGS=''
	unset BUILD SOURCE_DATE_EPOCH
	mkdir "$origin"
	tar -c -C "$repository" --exclude=./build --exclude=./.git --exclude=__pycache__ . |
		tar -x --no-same-owner -C "$origin"
	git -C "$origin" init -q
	git -C "$origin" add .
	git -C "$origin" -c user.name=test -c user.email=test@example.org commit -qm 'Add amlfs'
	git clone -q "file://$origin" "$clone"
	CC=clang DEB_BUILD_OPTIONS='noopt noautodbgsym' DEB_CFLAGS_STRIP=-g DEB_CFLAGS_APPEND=-Werror \
		make -C "$clone" deb >"$BATS_FILE_TMPDIR/log" 2>&1 ||
		fail "$(tail -n 30 "$BATS_FILE_TMPDIR/log")"
	mv "$clone"/build/amlfs{_*.deb,-*.tar.gz} "$clone"/build/deb/amlfs-*/build/src "$BATS_FILE_TMPDIR"
	rm -r "$clone/build"
}

setup() {
	common_setup
	! sanitized || skip "builds a program of its own"
	cp "$BATS_FILE_TMPDIR"/amlfs_*.deb amlfs.deb
}

@test "make dist gives the same bytes from another clone, and from the tarball without git" {
	(umask 077 && git clone -q "file://$origin" other)
	touch other/src/stray.c
	make -s -C other dist
	cmp other/build/amlfs-*.tar.gz "$BATS_FILE_TMPDIR"/amlfs-*.tar.gz
	tar -xf other/build/amlfs-*.tar.gz
	cd "$(amlfs --version | tr ' ' -)"
	diff -r --exclude=.git . "$clone"
	make -s dist
	cmp build/amlfs-*.tar.gz "$BATS_FILE_TMPDIR"/amlfs-*.tar.gz
}

@test "the package is built with Debian's hardening flags, and lintian finds no fault" {
	dpkg-deb -x amlfs.deb root
	run -0 readelf -W --dynamic --dyn-syms root/usr/bin/amlfs
	contains "$output" BIND_NOW
	contains "$output" __stack_chk_fail
	lintian --allow-root --fail-on error,warning amlfs.deb
}

@test "installed from the package, it mounts, edits and saves; removed, it leaves nothing" {
	on_machine <<-'END'
		dpkg --no-triggers --force-unsafe-io --install "$work/amlfs.deb"
		same "$(command -v amlfs)" /usr/bin/amlfs
		as_nobody sh -ec 'amlfs plant.aml mnt; echo 1600 >mnt/Plant/Line1/Pump/Speed; umount mnt'
		speed_is 1600
		mount -t amlfs plant.aml mnt
		echo 1700 >mnt/Plant/Line1/Pump/Speed
		umount mnt
		speed_is 1700
		dpkg --no-triggers --purge amlfs
		same "$(find /run/upper/usr -type f)" ''
	END
}

@test "installed from a clone, it mounts, edits and saves with the checkout gone" {
	git clone -q "file://$origin" checkout
	mkdir checkout/build
	cp -R "$BATS_FILE_TMPDIR/src" checkout/build
	on_machine <<-'END'
		make -s -C "$work/checkout" install
		rm -r "$work/checkout"
		cp -R /usr/local/share/doc/amlfs/examples/sample /run/elsewhere
		cd /run/elsewhere
		mount -t amlfs plant.aml /run/home/mnt
		echo 1600 >/run/home/mnt/Plant/Line1/Pump/Speed
		amlfs unmount /run/home/mnt
		speed_is 1600
	END
}
