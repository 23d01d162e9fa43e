#!/usr/bin/env bats
# What `make install` puts in place, and how it works with mount(8), users and the desktop.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/machine

@test "make install stages every page and example, and make uninstall takes all of it away" {
	(umask 077 && quietly make_built install DESTDIR="$work/my stage" PREFIX=/opt/aml)
	lists 'my stage' opt
	cd 'my stage/opt/aml'
	cmp bin/amlfs "$AMLFS"
	contains "$(bin/amlfs dump share/doc/amlfs/examples/sample/plant.aml)" $'Pump/Speed\t1500'
	for page in "$repository"/man/*; do
		cmp "$page" "share/man/man${page##*.}/${page##*/}"
	done
	diff -r "$sample" share/doc/amlfs/examples/sample
	[[ -x share/doc/amlfs/examples/pre-commit ]]
	same "$(find . ! -perm -444)" ''
	contains "$(cat sbin/mount.amlfs)" "'/opt/aml/bin/amlfs'"
	quietly make_built uninstall DESTDIR="$work/my stage" PREFIX=/opt/aml
	same "$(find . ! -type d -o -name 'amlfs*')" ''
}

@test "mount, fstab, findmnt, df and umount work, and umount waits for the save" {
	on_machine <<-'END'
		make_built install
		project="/run/home/my plant, #1.aml" speed=1600
		mv plant.aml "$project"
		printf '%s /run/home/mnt amlfs defaults,nofail,x-systemd.automount,save=idle 0 0\n' \
			"${project// /\\040}" >fstab
		for way in '-t amlfs' '-t fuse.amlfs' fstab; do
			if [[ $way == fstab ]]; then
				mount --fstab fstab mnt
				mount --fstab fstab --all
			else
				mount $way -o save=idle "${project##*/}" mnt
			fi
			same "$(findmnt -no SOURCE mnt)" "$project"
			same "$(findmnt -no FSTYPE mnt)" fuse.amlfs
			same "$(df --output=size mnt)" "$(df --output=size .)"
			echo $((++speed)) >mnt/Plant/Line1/Pump/Speed
			umount mnt
			speed_is $speed "$project"
			absent mnt/Plant
			absent "$project.journal"
		done
	END
}

@test "mount and umount pass on options and failures" {
	on_machine <<-'END'
		make_built install
		mount --fake -t amlfs plant.aml mnt
		absent mnt/Plant
		fails_with 32 "unknown mount option 'colour'" mount -t amlfs -o colour plant.aml mnt
		fails_with 32 gone.aml mount -t amlfs gone.aml mnt
		fails_with 1 usage: mount.amlfs plant.aml
		mount -r -t amlfs plant.aml mnt
		fails_with 1 'Read-only file system' touch mnt/Plant/New
		exec 5<mnt/.meta
		fails_with 32 'in use' umount mnt
		umount --lazy mnt
		absent mnt/Plant
	END
}

@test "an ordinary user mounts, edits and saves, by amlfs and by fstab" {
	on_machine <<-'END'
		make_built install
		as_nobody sh -ec 'amlfs plant.aml mnt; echo 1600 >mnt/Plant/Line1/Pump/Speed; amlfs unmount mnt'
		speed_is 1600
		as_nobody amlfs run plant.aml -- sh -c 'echo 1700 >Plant/Line1/Pump/Speed'
		speed_is 1700
		echo '/run/home/plant.aml /run/home/mnt amlfs noauto,user,save=idle 0 0' >/etc/fstab
		as_nobody sh -ec 'mount /run/home/mnt; echo 1800 >mnt/Plant/Line1/Pump/Speed; umount mnt'
		speed_is 1800

		mount -t fuse.amlfs -o setuid=nobody plant.aml mnt
		as_nobody test -d mnt/Plant
		umount mnt
		fails_with 1 '' findmnt mnt

		mount -t amlfs -o allow_other plant.aml mnt
		as_nobody sh -c 'echo 1900 >mnt/Plant/Line1/Pump/Speed'
		umount mnt
		speed_is 1900
		same "$(stat -c %U plant.aml)" nobody
	END
}

@test "each thing that FUSE lacks is named with its cure, and export and dump still work" {
	on_machine <<-'END'
		install "$AMLFS" /usr/local/bin/amlfs
		# advises TEXT [WRAPPER...]
		advises() {
			fails_with 2 "$1; 'amlfs export' and 'amlfs dump' need no FUSE" "${@:2}" amlfs plant.aml new
			fails_with 2 "$1" "${@:2}" amlfs run plant.aml -- true
			absent new
		}
		advises "'--cap-add SYS_ADMIN'" setpriv --bounding-set -sys_admin
		advises 'without NoNewPrivileges' as_nobody --no-new-privs
		chmod u-s "$(command -v fusermount3)"
		advises 'not set-uid root; reinstall the package fuse3, or mount as root' as_nobody
		rm "$(command -v fusermount3)"
		advises 'cannot find fusermount3; install the package fuse3'
		chmod 600 /run/fuse
		advises 'mode 0666, and a container must be given the device' as_nobody
		mount -t tmpfs none /dev
		advises "'modprobe fuse', or start the container with '--device /dev/fuse'"
		contains "$(as_nobody amlfs dump plant.aml)" $'Pump/Speed\t1500'
		as_nobody amlfs export plant.aml tree
		same "$(cat tree/Plant/Line1/Pump/Speed)" 1500
	END
}

# bats test_tags=no-amlfs
@test "the desktop learns the types of .aml and .amlx, and forgets them again" {
	quietly make_built install PREFIX="$work/local"
	has_line local/share/mime/globs2 '50:application/automationml-aml+xml:*.aml'
	has_line local/share/mime/globs2 '50:application/automationml-amlx+zip:*.amlx'
	has_line local/share/mime/subclasses 'application/automationml-amlx+zip application/zip'
	quietly make_built uninstall PREFIX="$work/local"
	run -1 grep -r automationml local
}

@test "the systemd unit is valid, its command mounts, and SIGTERM saves" {
	command -v systemd-analyze >/dev/null || skip "no systemd here"
	make_built install PREFIX="$work/local"
	copy_project "$sample"
	units=$work/local/share/systemd/user
	XDG_RUNTIME_DIR=$work SYSTEMD_UNIT_PATH=$units: run -0 systemd-analyze --user --man=no \
		verify "$(systemd-escape --template amlfs@.service --path "$document")"
	[[ $output != *amlfs* ]] || fail "$output"

	# The program under test, so that its daemon is cleared away.
	ln -sf "$AMLFS" local/bin/amlfs
	sed -n "s|%f|$document|g; s/^Environment=/export /p; s/^ExecStart=//p" \
		"$units/amlfs@.service" | sh -e 3>&-
	echo 1600 >"$document.mnt/Plant/Line1/Pump/Speed"
	kill -TERM "$(daemon_pid)"
	await_daemons "$scratch" "$patience"
	speed_is 1600 "$document"
	lists "$document.mnt"
}
