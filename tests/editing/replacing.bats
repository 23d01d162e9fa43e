#!/usr/bin/env bats
# Replacing a file is decided by what happens to it, not by its name: claims, newcomers, held files.
# shellcheck disable=SC2154,SC2164,SC2016,SC2030,SC2031

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/habits

setup_file() {
	build_every_format
	sed -i 's|</Types>|<Default Extension="txt" ContentType="text/plain"/>&|' "$BATS_FILE_TMPDIR"/package/*Types*
	zip_folder "$BATS_FILE_TMPDIR/package" "$BATS_FILE_TMPDIR/amlx.amlx"
}

# in_python CODE: one process, with `write(NAME, TEXT)`.
in_python() {
	python3 -c 'import os, subprocess, tempfile
def write(name, text):
    file = os.open(name, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
    os.write(file, text.encode())
    os.close(file)
'"$1"
}

# Gives each file that the trial edits a number to change, and some of them members and a mirror.
prepare_for_idioms() {
	mkdir -p Plant/Line/Pump/Speed.d Plant/Line/Pump/Out.interface.d
	echo 5 >Plant/Line/Pump/Speed.d/Tolerance
	echo 25 >Plant/Line/Pump/Out.interface.d/Size
	echo 3 >Plant/Line/Pump/Frame.d/x
	touch Plant/Line/Pump/Source
	printf '%s\n' 'Source/type = xs:IDREF' 'Source/unit = m' 'Source/target = ../Tank' >>Plant/Line/Pump/.meta
	[[ $1 == 2.15 ]] || ln -s ../Pump/Frame.d/x Plant/Line/Tank/x
	echo 'Run := TRUE; (* 1 *)' >@logic/pump.xml/PumpControl/actions/StartPump/body.st
	[[ $1 != *.amlx ]] || echo 'edition 1' | tee @files/doc/{manual,loose}.txt >/dev/null
}

@test "random edits through random idioms save what a plain write saves" {
	local format seed twin
	for format in 2.15 3.0 amlx.amlx; do
		for seed in $(seq "${FIRST_SEED:-1}" "${SEEDS:-1}"); do
			rm -rf project twin
			copy_project "$BATS_FILE_TMPDIR/$format"
			amlfs run "$document" -- bash -ec "$(declare -f prepare_for_idioms); prepare_for_idioms $format"
			cp -r project twin
			twin=$work/twin/${document##*/}
			mount_project "$document" -o save=each
			mnt=$work/twin-mnt mount_project "$twin" -o save=each
			python3 "$repository/tests/random/idioms.py" "$seed${#format}" 80 "$document" "$mnt" \
				"$twin" "$work/twin-mnt" >"$scratch/said" 2>&1 ||
				fail "$format, seed $seed" "$(tail -n 16 "$scratch/said")" "$(tail -n 5 "$mnt/.amlfs/log")" \
					"$(diff <(xml_of "$twin") <(xml_of "$document"))"
			quietly unmount
			mnt=$work/twin-mnt unmount
		done
	done
}

@test "a name that looks temporary is saved, also by a copy" {
	enter_line 3.0
	local name names=(Note.outside sedABCDEF XXabcdef 4913 CuABCDEF)
	for name in "${names[@]}"; do
		put "Pump/$name" "$name"
	done
	ln -s Pump CuABCDEF
	cp -r Pump Copy
	amlfs sync
	for name in "${names[@]}"; do
		saved "//InternalElement[@Name='Copy']/Attribute[@Name='$name']/Value" "$name"
	done
	saved '//InternalElement[@Name="CuABCDEF"]/@RefBaseSystemUnitPath' "$(property Pump id)"
	nothing_waits
}

@test "a number at the end of a name is a namesake's only if there is one" {
	enter_line 3.0
	mkdir 'DN15~25' Pipe 'Pipe~7' 'Pipe~2'
	put 'Pump/a~2' 1
	mv Tank 'Tank~3'
	cp 'Pump/a~2' 'Pump/b~2'
	cp -r 'DN15~25' "$mnt/Plant/"
	mkdir "$scratch/E"
	touch "$scratch/E/"{c~3,c,c~2}.interface
	tar -C "$scratch" -c --no-recursion E E/{c~3,c,c~2}.interface | tar -x
	remount
	cd "$mnt/Plant/Line"
	same "$(echo DN* Pipe* Tank* Pump/[ab]* ../DN*)" \
		'DN15%7E25 Pipe Pipe%7E7 Pipe~2 Tank%7E3 Pump/a%7E2 Pump/b%7E2 ../DN15%7E25'
	lists E .meta c.interface c~2.interface c~3.interface
}

@test "a copy keeps a namesake's name where the numbers have a gap" {
	enter_line 3.0
	mkdir -p Rack/{Slot,Slot~2,Slot~3}
	rm -r Rack/Slot~2
	cp -r Rack Copy
	amlfs sync
	saved 'count(//InternalElement[@Name="Copy"]/InternalElement[@Name="Slot"])' 2
}

@test "a file is refused at once where none can stand and none can be replaced" {
	enter_line 3.0
	put "$scratch/x" 1
	refused EPERM schema-valid cp "$scratch/x" "$mnt/Plant/Foo"
	refused EPERM schema-valid cp "$scratch/x" "$mnt/Plant/Line.tmp"
	refused EROFS read-only mktemp "$mnt/@logic/XXXXXX"
	refused EPERM name-kind mv Feed.link Feed
}

@test "what mkstemp makes is created when its process ends, but not sed's leftover" {
	enter_line 3.0
	in_python 'file, name = tempfile.mkstemp(prefix="Kept", dir="Pump")
os.write(file, b"4\n")
assert "Kept" not in open("'"$document"'").read()'
	eventually saved '//Attribute[starts-with(@Name, "Kept")]/Value' 4
	rm Pump/Kept*
	mkfifo "$scratch/never"
	sed -i "1r $scratch/never" Pump/Speed &
	eventually compgen -G 'Pump/sed??????'
	kill -KILL $!
	wait $! || true
	cd "$work"
	run -0 unmount
	contains "$output" 'discarding scratch file Plant/Line/Pump/sed'
	unchanged
}

@test "a held file or backup that cannot be saved is a draft" {
	enter_line 3.0
	local held
	held=$(mktemp "$mnt/Plant/XXXXXX")
	mv Pump/Out.interface Pump/Out.interface.old
	absent Pump/Out.interface
	cd "$work"
	run -1 unmount
	contains "$output" "draft Plant/${held##*/}: an attribute cannot stand directly in a hierarchy"
	contains "$output" 'draft Plant/Line/Pump/Out.interface.old: '
	unchanged
}

@test "removing the backup of a record that nothing has replaced removes its object" {
	enter_line 3.0
	mv Feed.link Feed.link.old
	mv Feed.link.old Feed.link
	unchanged
	mv Feed.link Feed.link.old
	rm Feed.link.old
	saved 'count(//InternalLink[@Name="Feed"])' 0
	nothing_waits
}

@test "a script's rename is saved, also after it has created a file" {
	enter_line 3.0
	cd Pump
	in_python 'write("New", "1\n"); os.rename("Speed", "SpeedOld")'
	saved '//InternalElement[@Name="Pump"]/Attribute[@Name="SpeedOld"]/@Unit' 1/min
	in_python 'write("Next", "2\n"); os.rename("SpeedOld", "SpeedOlder"); os.rename("Next", "SpeedOld")'
	amlfs sync
	saved '//Attribute[@Name="SpeedOld"]/@Unit' 1/min
	saved '//Attribute[@Name="SpeedOld"]/Value' 2
	saved '//Attribute[@Name="SpeedOlder"]/Value' 1500
}

@test "a backup is not removed while its successor does not fit, and can be renamed back" {
	enter_line 3.0
	cd Pump
	mv Speed Speed.old
	put Speed fast
	refused EINVAL value-type rm Speed.old
	mv Speed.old Speed
	unchanged
}

@test "a renamed attribute that is edited, or whose successor has properties, was no backup" {
	enter_line 3.0
	cd Pump
	mv Speed Rate
	put Speed slow
	setfattr -n user.unit -v gear Speed
	rm Rate
	same "$(grep ^Speed/ .meta)" 'Speed/unit = gear'
	mv Speed Gear
	put Gear fast
	put Speed 1
	rm Gear
	run ! grep ^Speed/ .meta
}

@test "a claim passes to another process while its maker runs" {
	enter_line 3.0
	in_python 'os.unlink("Pump/Speed"); subprocess.run("echo 1500 >Pump/Speed", shell=True, check=True)'
	unchanged
}

@test "no rename over a file takes the members of that file away" {
	enter_line 3.0
	cd Pump
	mkdir Speed.d
	put Speed.d/Tolerance 5
	setfattr -n user.unit -v words Note
	refused EEXIST name-taken mv Note Speed
	refused EEXIST name-taken mv Out.interface Control.interface
}

@test "gawk, unix2dos and sed with any suffix edit logic text and parts" {
	enter_line amlx
	local body=$mnt/@logic/pump.xml/PumpControl/actions/StartPump/body.st part=$mnt/@files/doc/manual.txt
	local file
	for file in "$body" "$part"; do
		put "$file" 'Run := 1;'
		quietly gawk -i inplace '{ sub(/1/, 2) } 1' "$file"
		quietly sed -i.old s/2/3/ "$file"
		quietly sed -i.old s/3/4/ "$file"
		holds "$file.old" 'Run := 3;'
		rm "$file.old"
		quietly dos2unix -q "$file"
		sed s/4/5/ "$file" >"$scratch/new"
		quietly mv "$scratch/new" "$file"
		holds "$file" 'Run := 5;'
	done
	points_to Pump/Manual.file ../../../@files/doc/manual.txt
	refused EBUSY part-in-use mv "$part" "$scratch/"
	as_at_first
	nothing_waits
}

@test "a part that has a side file's name can be replaced" {
	cp -r "$BATS_FILE_TMPDIR/package" package
	put package/doc/setup.bak old
	document=$work/plant.amlx
	zip_folder package "$document"
	mount_project "$document"
	sed -i s/old/new/ "$mnt/@files/doc/setup.bak"
	same "$(unzip -p "$document" doc/setup.bak)" new
}

@test "a byte order mark is not part of a value or of logic text" {
	enter_line 3.0
	local body=$mnt/@logic/pump.xml/PumpControl/actions/StartPump/body.st
	printf '\xef\xbb\xbf1600\r\n' >Pump/Speed
	holds Pump/Speed 1600
	printf '\xef\xbb\xbfRun := 1;\n' >"$body"
	holds "$body" 'Run := 1;'
}

@test "a write with O_SYNC or O_DSYNC is saved when it returns" {
	enter_line 3.0 -o save=idle
	in_python 'for flag, value in (os.O_SYNC, "1601"), (os.O_DSYNC, "1602"):
    os.write(os.open("Pump/Speed", os.O_WRONLY | os.O_TRUNC | flag), value.encode())
    assert value in open("'"$document"'").read()'
}

@test "callers from outside the daemon's PID namespace count as ended after a quiet second" {
	unshare --pid --fork true || skip 'needs a PID namespace'
	! sanitized || export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0
	copy_project "$BATS_FILE_TMPDIR/3.0"
	mkdir mnt
	unshare --pid --fork --kill-child amlfs mount -f "$document" mnt 3>&- &
	eventually is_mounted
	cd mnt/Plant/Line
	sed -i s/1500/1600/ Pump/Speed
	saved '//Attribute[@Name="Speed" and Value=1600]/@Unit' 1/min
	rm Pump/Speed
	mkdir New
	mktemp Pump/KeptXXXXXX
	eventually saved 'count(//Attribute[starts-with(@Name, "Kept")])' 1
	put Pump/Speed fast
	grep -q '^id = ' New/.meta
	cd "$work"
	fusermount3 -u mnt
	wait $!
}

@test "programs are recognised in a PID namespace that shows the outer /proc" {
	unshare --pid --fork true || skip 'needs a PID namespace'
	! sanitized || export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0
	copy_project "$sample"
	run -1 unshare --pid --fork amlfs run "$document" -- \
		rm @logic/pump.xml/PumpControl/actions/StartPump/body.st
	contains "$output" 'it can be written, but not removed'
}

@test "namesakes keep their numbers through a reload" {
	enter_line 3.0
	mkdir Slot Slot~2 Slot~3
	put Slot~2/Size 2
	put Slot~3/Size 3
	rm -r Slot
	sed -i 's/pump 1500/pump 1600/' "$document"
	eventually has_line Pump/.meta 'description = pump 1600'
	holds Slot~2/Size 2
	holds Slot~3/Size 3
}
