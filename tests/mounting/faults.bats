#!/usr/bin/env bats
# Second mounts, signals, permissions and full disks.
# shellcheck disable=SC2154,SC2164,SC2016,SC2030,SC2031

load ../helpers/common
load ../helpers/editing
load ../helpers/gate
load ../helpers/projects
load ../helpers/variants

speed=Plant/Line/Pump/Speed
edit_both="echo 1600 >$speed; echo 'Full := TRUE;' >@logic/pump.xml/LevelSwitch/body.st"

setup_file() {
	build_variants
	build_gate
}

setup() {
	common_setup
	copy_variant 3.0.aml
}

teardown() {
	local result=0
	open_gate
	[[ ! ${unpin-} ]] || "${unpin[@]}" 2>/dev/null || true
	common_teardown || result=1
	[[ ! ${small_disk-} ]] || umount -l "$small_disk"
	return "$result"
}

need_root() {
	((EUID == 0)) || skip 'needs root'
}

# Root gives up its right to write everywhere, and so meets permissions as any owner does.
as_plain_owner() {
	if ((EUID == 0)); then
		setpriv --bounding-set=-dac_override "$@"
	else
		"$@"
	fi
}

# as_nobody SCRIPT: starts in $work, whose parents may be closed to others.
as_nobody() {
	setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups sh -c "$1"
}

# Moves the project to a tmpfs of its own.
use_small_disk() {
	need_root
	mkdir disk
	mount -t tmpfs -o size=128k tmpfs disk || skip 'cannot mount a tmpfs'
	small_disk=$work/disk
	cp project/* disk
	document=$small_disk/plant.aml
}

fill_disk() {
	run ! dd if=/dev/zero of=disk/ballast bs=4k
}

@test "a second writable mount is refused, naming the first; a read-only one is not" {
	mount_project "$document"
	ln -s "$document" alias.aml
	for command in 'mount alias.aml second' 'run project/plant.aml -- true'; do
		# shellcheck disable=SC2086
		run -2 amlfs $command 3>&-
		contains "$output" "already mounted on '$mnt' by process $(daemon_pid)"
	done
	absent second
	amlfs mount "$document" second -o ro 3>&-
	put "$mnt/$speed" 1600
	holds second/$speed 1600
}

has_daemons() {
	(($(daemon_pid | wc -l) >= $1))
}

@test "a mount begun during the last save waits for it" {
	mount_gated -o save=idle
	put "$mnt/$speed" 1600
	fusermount3 -u mnt
	await_gate
	mount_project "$document" 2>said &
	eventually has_daemons 3
	is_unmounted
	open_gate
	wait $!
	holds "$mnt/$speed" 1600
	holds said
}

@test "SIGTERM, SIGINT and SIGHUP save and unmount, even while it is in use" {
	for signal in TERM:1 INT:2 HUP:3; do
		mount_project "$document" -o save=idle
		exec 7<"$mnt/$speed"
		put "$mnt/$speed" "${signal#*:}"
		kill -s "${signal%:*}" "$(daemon_pid)"
		await_daemons "$scratch" "$patience"
		exec 7<&-
		is_unmounted
		same "$(saved_value $speed)" "${signal#*:}"
		lists project plant.aml pump.xml
	done
}

@test "a file or folder that cannot be written mounts read-only, says so, and locks nobody out" {
	for locked in "$document" project; do
		chmod a-w "$locked"
		run -0 as_plain_owner amlfs mount "$document" mnt 3>&-
		chmod u+w "$locked"
		contains "$output" 'mounting read-only: no permission'
		run -1 put "$mnt/$speed" 1600
		contains "$output" 'Read-only file system'
		quietly amlfs run "$document" -- true
		quietly unmount
	done
	unchanged
}

@test "a referenced document that cannot be written refuses edits, and the rest takes them" {
	chmod a-w project/pump.xml
	as_plain_owner amlfs mount "$document" mnt 3>&-
	refused EROFS read-only put "$mnt/@logic/pump.xml/LevelSwitch/body.st" 'Full := TRUE;'
	contains "$(amlfs why mnt)" 'no permission'
	put "$mnt/$speed" 1600
	quietly unmount
}

@test "unmount ends a daemon that still serves a copy of its mount" {
	((EUID == 0)) || skip "needs root"
	mount_project "$document"
	mkdir copy
	mount --bind mnt copy
	put "copy/$speed" 1600
	quietly unmount
	same "$(daemon_pid)" ""
	grep -q '>1600<' "$document"
}

@test "a signed package mounts read-only, and says so" {
	type=http://schemas.openxmlformats.org/package/2006/relationships/digital-signature/origin
	write_relationships project RootDocument /plant.aml
	sed -i "\$i <Relationship Id=\"S\" Type=\"$type\" Target=\"/origin.psdor\"/>" project/_rels/.rels
	touch project/origin.psdor
	zip_folder project signed.amlx
	run -0 mount_project signed.amlx
	contains "$output" 'mounting read-only: the package is signed'
	run -1 put "$mnt/$speed" 1600
}

@test "a project can be mounted over its own folder" {
	mnt=$work/project
	for mode in each:1 idle:2; do
		mount_project "$document" -o "save=${mode%:*}"
		timeout "$patience" grep -r '' project >/dev/null
		put "$mnt/$speed" "${mode#*:}"
		sed -i "s/^initial.*/initial = ${mode#*:}.5/" project/@logic/pump.xml/LevelSwitch/variables/High
		quietly unmount
		same "$(saved_value $speed)" "${mode#*:}"
		grep -qF "\"${mode#*:}.5\"" project/pump.xml
		lists project plant.aml pump.xml
	done
}

@test "a full disk leaves the file whole and the edits held, until a later save succeeds" {
	use_small_disk
	for mode in each:1 idle:2; do
		cp "$document" before
		mount_project "$document" -o "save=${mode%:*}"
		fill_disk
		put "$mnt/$speed" "${mode#*:}"
		for command in status sync unmount; do
			run -1 amlfs $command mnt
			contains "$output" 'No space left on device'
		done
		contains "$output" "end it with 'fusermount3 -u'"
		cmp before "$document"
		holds "$mnt/$speed" "${mode#*:}"
		rm disk/ballast
		quietly unmount
		same "$(saved_value $speed)" "${mode#*:}"
		lists disk plant.aml pump.xml
		lists "$XDG_STATE_HOME/amlfs"
	done
}

@test "edits to a full disk outlive the daemon" {
	use_small_disk
	mount_project "$document" -o save=idle
	put "$mnt/Plant/Line/Tank/Early" 1
	fill_disk
	printf '%09000d\n' 7 >"$mnt/Plant/Line/Tank/Late"
	crash
	contains "$(amlfs dump "$document" 2>&1)" "the journal '$XDG_STATE_HOME/amlfs/"
	run -0 mount_project "$document"
	contains "$output" 'held, but not saved yet'
	put "$mnt/$speed" 1600
	fusermount3 -u mnt
	await_daemons "$scratch" "$patience"
	rm disk/ballast
	mount_project "$document"
	same "$(saved_value Plant/Line/Tank/Early) $(saved_value $speed)" '1 1600'
	same "$(saved_value Plant/Line/Tank/Late)" "$(printf '%09000d' 7)"
	absent "$document.journal"
	lists "$XDG_STATE_HOME/amlfs"
}

@test "convert and merge do not replace a project whose edits wait in a spare journal" {
	use_small_disk
	mount_project "$document" -o save=idle
	fill_disk
	put "$mnt/$speed" 1600
	crash
	rm -f disk/ballast "$document.journal"
	run -2 amlfs convert "$document" --caex 3.0 -o "$document"
	contains "$output" 'not converted while its journal is waiting'
	run -2 amlfs merge "$document" "$document" "$document" -o "$document"
	contains "$output" 'its journal holds edits'
	mount_project "$document"
	same "$(saved_value $speed)" 1600
}

@test "edits outlive the project's folder" {
	mount_project "$document"
	rm -r project
	put "$mnt/$speed" 1600
	run -1 unmount
	fusermount3 -u mnt
	await_daemons "$scratch" "$patience"
	copy_variant 3.0.aml
	mount_project "$document"
	same "$(saved_value $speed)" 1600
}

@test "with no place for a journal, every kind of edit is refused at once" {
	use_small_disk
	for mode in each idle; do
		XDG_STATE_HOME=$small_disk/state mount_project "$document" -o "save=$mode"
		put "$mnt/Plant/Line/Tank/Early" "$mode"
		amlfs sync mnt
		fill_disk
		while read -r edit; do
			run ! bash -c "cd mnt; $edit"
			contains "$output" 'No space left on device'
			last_error_is not-saved
		done <<-END
			echo 1600 >$speed
			printf 'description = x' >>Plant/.meta
			mkdir Plant/New
			rm Plant/Line/Tank/Early
			mv Plant/Line/Tank Plant/Line/Vessel
			ln -s Line/Tank Plant/Mirror
			setfattr -n user.unit -v Hz $speed
			amlfs undo
		END
		saved_as_shown
		rm disk/ballast
		amlfs undo mnt
		quietly unmount
	done
	unchanged
}

@test "a shell hears that a full disk cannot take a container's part" {
	use_small_disk
	amlfs pack "$document" disk/plant.amlx
	mount_project disk/plant.amlx
	fill_disk
	run -1 put mnt/@files/notes.txt hello
	contains "$output" 'No space left on device'
	rm disk/ballast
	put mnt/@files/notes.txt hello
	quietly unmount
	same "$(unzip -p disk/plant.amlx notes.txt)" hello
}

@test "an edit is refused if the project's folder is gone and there is no spare journal" {
	touch "$XDG_STATE_HOME"
	mount_project "$document"
	rm -r project
	run -1 put "$mnt/$speed" 1600
	last_error_is not-saved
	holds "$mnt/$speed" 1500
}

@test "an edit that the disk drops at the last moment is named, and outlasts a SIGTERM" {
	use_small_disk
	touch "$XDG_STATE_HOME"
	close_gate_before 'renaming to plant.aml'
	mount_with_gate
	pid=$(daemon_pid)
	put "$mnt/$speed" 1600 3>&- &
	await_gate
	mount -o remount,ro disk
	open_gate
	wait $!
	for command in sync unmount; do
		run -1 amlfs $command mnt
		contains "$output" 'not saved: edits that no journal can hold'
	done
	contains "$output" 'copy what you need'
	run ! mkdir mnt/Plant/New
	kill "$pid"
	eventually grep -q 'the mount stays' mnt/.amlfs/log
	mount -o remount,rw disk
	kill "$pid"
	await_daemons "$scratch" "$patience"
	same "$(saved_value $speed)" 1600
}

# Keeps $1 from being replaced in the way that $2 names; `unpin` ends that.
pin() {
	case $2 in
	bind) mount --bind "$1" "$1" && unpin=(umount -l "$1") ;;
	+i | +a) chattr "$2" "$1" && unpin=(chattr "-${2#+}" "$1") ;;
	folder) chattr +a "${1%/*}" && unpin=(chattr -a "${1%/*}") ;;
	sticky) chown nobody "$1" "${1%/*}" && chmod 1777 "${1%/*}" && unpin=(chmod -t "${1%/*}") ;;
	esac
}

mount_as_plain_user() {
	setpriv --bounding-set=-fowner amlfs mount "$document" mnt 3>&-
}

@test "a file that no rename can replace is read-only from the start, and says why" {
	need_root
	for way in 'bind:bind mount' sticky:sticky +i:immutable +a:append-only folder:append-only; do
		pin "$document" "${way%:*}" || skip "no ${way#*:} here"
		run -0 mount_as_plain_user
		[[ $output == *'mounting read-only: '*"${way#*:}"* ]]
		run -1 put "$mnt/$speed" 1600
		unmount
		"${unpin[@]}"
		[[ $way != folder:* ]] || continue
		chown root "$document"
		pin "$work/project/pump.xml" "${way%:*}"
		mount_as_plain_user
		refused EROFS read-only put "$mnt/@logic/pump.xml/LevelSwitch/body.st" 'Full := TRUE;'
		contains "$(amlfs why mnt)" "${way#*:}"
		quietly unmount
		"${unpin[@]}"
	done
	unchanged
}

# as_user UID[:GROUPS] COMMAND...
as_user() {
	setpriv --reuid="${1%:*}" --regid="${1%:*}" --groups="${1#*:}" "${@:2}"
}

# What the owner, a colleague, a member of the file's group and a stranger may do with FILE.
rights_to() {
	for user in 2001 2002 2003:3000 2004; do
		as_user $user sh -c 'printf " "; test -r "$0" && printf r; test -w "$0" && printf w; :' "$1"
		printf .
	done
}

@test "a save by a colleague leaves everybody's rights and the extended attributes as they were" {
	need_root
	chmod o+x "$BATS_RUN_TMPDIR"
	chmod 777 project
	cp "$AMLFS" program
	while read -r saver mode acl; do
		rm "$document"
		cp "$original" "$document"
		chown 2001:3000 "$document"
		chmod "$mode" "$document"
		setfacl -m "$acl" "$document" || skip 'no ACLs here'
		setfattr -n user.checked -v yes "$document"
		before=$(rights_to project/plant.aml)
		for turn in "$saver 2.15" '2001 3.0'; do
			as_user "${turn% *}" ./program convert project/plant.aml --lossy --caex "${turn#* }" \
				-o project/plant.aml
			same "$(stat -c %u "$document")" "${turn%%[: ]*}"
			same "$(rights_to project/plant.aml)" "$before"
			same "$(property "$document" checked)" yes
		done
	done <<-END
		2002 600 u:2002:rw
		2002 640 u:2002:rw
		2003:3000 660 o::-
		2003:3000 664 u:2002:-
		2004 646 u:2002:rw,m::r
	END
}

@test "a mount that cannot give files away keeps the project and its journal open to the owner" {
	need_root
	chmod 755 "$work" project
	chown 2001:3000 "$document"
	chmod 640 "$document"
	setfacl -m u:2002:rw "$document" || skip 'no ACLs here'
	close_gate ''
	GATE=$scratch/gate LD_PRELOAD=$BATS_FILE_TMPDIR/gate.so \
		setpriv --bounding-set=-chown amlfs mount "$document" mnt -o save=idle 3>&-
	put "$mnt/$speed" 1600
	same "$(rights_to project/plant.aml.journal)" ' rw. rw. r. .'
	open_gate
	unmount
	same "$(stat -c %u "$document")$(rights_to project/plant.aml)" '0 rw. rw. r. .'
}

@test "sync fails while there is a draft, and saves the rest" {
	mount_project "$document" -o save=idle
	put "$mnt/$speed" 1600
	put mnt/Plant/Line/Half.link 'a = Pump/Out.interface'
	run -1 amlfs sync mnt
	contains "$output" 'not saved: draft Plant/Line/Half.link'
	same "$(saved_value $speed)" 1600
	rm mnt/Plant/Line/Half.link
	quietly amlfs sync mnt
}

@test "sync saves what has been written to a file that is still open" {
	mount_project "$document"
	perl -e 'open F, ">", shift; syswrite F, "1600\n"; mkdir "written"; sleep 20' "mnt/$speed" 3>&- &
	eventually test -e written
	quietly amlfs sync mnt
	same "$(saved_value $speed)" 1600
	kill $!
}

@test "a run that cannot save is never applied later" {
	use_small_disk
	fill_disk
	run -1 amlfs run "$document" -- sh -ec "$edit_both; amlfs sync; sync $speed"
	contains "$output" 'nothing has been saved'
	lists "$XDG_STATE_HOME/amlfs"
	rm disk/ballast
	quietly amlfs run "$document" -- true
	diff -r project disk
}

@test "a run that fails or is killed between two files is taken back" {
	cp -R project before
	new=project/.pump.xml.amlfs-new
	for mishap in "rm $new; mkdir $new" 'kill -KILL $!'; do
		close_gate_before 'renaming to pump.xml'
		GATE=$scratch/gate LD_PRELOAD=$BATS_FILE_TMPDIR/gate.so TMPDIR=$work \
			amlfs run "$document" -- sh -ec "$edit_both" 3>&- &
		await_gate
		grep -q '>1600<' "$document"
		eval "$mishap"
		open_gate
		if wait $!; then fail 'the run has succeeded'; fi
		[[ $mishap == kill* ]] || { rmdir $new && diff -r before project; }
		amlfs run "$document" -- true
		diff -r before project
	done
}

@test "a run does not add to a journal that cannot be saved" {
	use_small_disk
	mount_project "$document"
	fill_disk
	put "$mnt/$speed" 1600
	crash
	run -1 amlfs run "$document" -- mkdir Plant/New
	contains "$output" 'the command is not run'
	rm disk/ballast
	run -0 amlfs run "$document" -- ls Plant
	[[ $output != *New* ]]
	same "$(saved_value $speed)" 1600
}

@test "others enter only with allow_other, and then with their rights to the file" {
	need_root
	chmod 755 "$work"
	chmod 666 "$document"
	mount_project "$document"
	run ! as_nobody "cat mnt/$speed"
	contains "$output" 'Permission denied'
	while read -r mode expected; do
		chmod "$mode" "$document"
		remount -o allow_other </dev/null
		same "$(as_nobody "cat mnt/$speed; mkdir mnt/New && echo made
			echo 7 >mnt/$speed && echo written; setfattr -n user.unit -v x mnt/$speed && echo set
			echo undo >mnt/.amlfs/control && echo undone" 2>/dev/null | xargs)" "$expected"
	done <<-END
		600
		644 1500
		666 1500 made written set undone
	END
	same "$(stat -c %U:%a "$document")" root:666
}

@test "the control file takes a shell's redirection, and cannot be removed or replaced" {
	mount_project "$document" -o save=idle
	put "$mnt/$speed" 1600
	put mnt/.amlfs/control sync
	same "$(saved_value $speed)" 1600
	: >mnt/.amlfs/control
	put mnt/.side sync
	run ! mv mnt/.side mnt/.amlfs/control
	run ! rm mnt/.amlfs/control
	unmount
}

@test "a mount warns that a save will part the project from its hard links" {
	ln "$document" twin.aml
	run -0 mount_project "$document"
	contains "$output" 'hard links'
	put "$mnt/$speed" 1600
	cmp twin.aml "$original"
}
