#!/usr/bin/env bats
# The ways in which programs use a filesystem, one by one.
# shellcheck disable=SC2154,SC2164,SC2016,SC2094

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/habits

setup_file() {
	build_every_format
}

# in_one_process CODE: Perl, with `make(NAME, TEXT)` to create a file exclusively.
in_one_process() {
	perl -MFcntl -e 'sub text { local (@ARGV, $/) = @_; <> }
		sub make { my $f; sysopen($f, $_[0], O_WRONLY | O_CREAT | O_EXCL) &&
			defined syswrite($f, $_[1]) && close $f }' -e "$1"
}

# copy_in FILE LINE...: creates it as cp does.
copy_in() {
	put "$scratch/source" "${@:2}" && cp "$scratch/source" "$1"
}

@test "a write is judged at once, committed at flush, and taken back whole" {
	enter_line 3.0
	cd Pump
	refused EINVAL value-type put Speed fast
	refused EINVAL record-syntax add .meta 'colour = red'
	: >Speed
	holds Speed
	put Speed 1500

	cp .meta "$scratch/meta"
	{ head -n 2 "$scratch/meta" && tail -n +3 "$scratch/meta"; } >.meta
	unchanged
	run ! bash -c '{ env echo "version = 2"; env echo "colour = red"; } >.meta'
	run ! bash -c '{ env printf 2; env printf x; } >Speed'
	unchanged

	local long
	printf -v long 'a%05000d' 0
	long=${long//0/ä}
	put Note "$long" "$long"
	holds Note "$long" "$long"
	add .meta "description = $long"
	same "$(property . description)" "$long"
	refused EINVAL xml-text in_one_process 'open F, ">Note"; syswrite F, "\xc3"; close F or die $!'
}

@test "appenders keep each other's lines" {
	enter_line 3.0
	in_one_process 'open A, ">>Pump/Note"; open B, ">>Pump/Note"; syswrite A, "a\n"; syswrite B, "b\n";
		close B or die; close A or die'
	holds Pump/Note 'some text' b a
	{ env echo one && add Pump/Note two && env printf thr && env echo ee; } >>Pump/Note
	holds Pump/Note 'some text' b a one two three
}

@test "renaming over a file writes to it, unless the source has properties" {
	enter_line 3.0
	cd Pump
	put Next 1600
	quietly chmod 600 Next
	quietly chown "$(id -u):$(id -g)" Next
	quietly touch -d 2001-01-01 Next
	quietly mv Next Speed
	holds Speed 1600
	put Next fast
	run ! mv Next Speed
	last_error_is value-type
	holds Speed 1600
	put Next 1500
	refused EPERM name-kind mv -T Next ../Twin
	mv Next Speed
	unchanged

	put Next slow
	setfattr -n user.unit -v gear Next
	mv Next Speed
	same "$(grep ^Speed/ .meta)" 'Speed/unit = gear'
}

@test "scratch files hold any bytes, are never saved, and are named when left" {
	enter_line 3.0
	local name names=(.f.swp f~ '#f#' f.bak f.orig f.rej)
	for name in "${names[@]}"; do
		printf '\0\377' >"$name"
	done
	names+=("$(mktemp sedXXXXXX)")
	cmp f~ <(printf '\0\377')
	unchanged
	put 4913 x
	put f.tmp x
	rm 4913 f.tmp
	refused EPERM name-reserved mkdir .hidden
	refused EPERM name-reserved touch .gitignore
	refused EPERM name-reserved touch .gitattributes
	local status_text
	status_text=$(amlfs status)
	cd "$work"
	run -0 unmount
	for name in "${names[@]}"; do
		contains "$status_text" "Plant/Line/$name"
		contains "$output" "Plant/Line/$name"
	done
	unchanged
}

@test "a name that one process vacates and fills is the same object" {
	enter_line 2.15
	in_one_process 'for (qw(Pump/Speed Pump/Out.interface Pump/.meta Feed.link)) {
		$t = text($_); unlink or die; make($_, $t) or die "$_: $!";
		rename $_, "$_~" or die; make($_, $t) or die "$_: $!"; unlink "$_~" or die }
		for (qw(Twin Pump/Control.logic)) { $t = readlink; unlink or die; symlink $t, $_ or die }'
	unchanged
	in_one_process 'unlink "Pump/Speed"; make("Pump/Speed", "fast\n") and die'
	holds Pump/Speed 1500
	unchanged
	rm Pump/Speed
	put Pump/Speed fast
	run ! grep ^Speed/ Pump/.meta
}

@test "a backup of any suffix leaves the object, and one that is renamed back restores it" {
	enter_line 3.0
	cd Pump
	quietly sed -i.old s/1500/1600/ Speed Out.interface
	quietly perl -pi.1 -e s/1600/1500/ Speed Out.interface
	holds Speed.old 1500
	holds Speed.1 1600
	unchanged
	rm ./*.old ./*.1

	mv Speed Speed.bak
	run ! put Speed slow
	last_error_is value-type
	put Speed 1600
	quietly mv Speed.bak Speed
	holds Speed 1500
	unchanged
	nothing_waits
}

@test "what is derived is absent for the maker of a directory, and lines wait for their entry" {
	enter_line 3.0
	in_one_process 'mkdir "A"; -e "A/.meta" and die; make("A/.meta", "P/unit = bar\n") or die;
		make("A/P", "2\n") or die; mkdir "B"; opendir D, "B"; @all = readdir D; -e "B/.meta" or die'
	same "$(property A/P unit)" bar
	nothing_waits
}

@test "drafts show, are not saved, and settle when they resolve" {
	enter_line 3.0
	copy_in Copied.link 'a = New/A.interface' 'b = New/B.interface'
	put Typed.link 'a = Tank/In.interface'
	mkdir Tank/Late.interface.d Tank/Storing.role.d
	put Tank/Late.interface.d/Size 3
	ln -s New Early
	copy_in Tank/Odd.interface 'class = Piping/Hose'
	holds Copied.link 'a = New/A.interface' 'b = New/B.interface'
	same "$(amlfs status | grep -c ^draft)" 6
	unchanged
	refused EINVAL link-resolves put Wrong.link 'a = New/A.interface'

	mkdir New "$mnt/@interfaces/Piping/Hose.class"
	touch New/{A,B}.interface Tank/Late.interface
	add Typed.link 'b = Tank/Late.interface'
	add Tank/.meta 'role = Jobs/Storing'
	nothing_waits
	saved 'count(//InternalLink[@Name="Copied" or @Name="Typed"])' 2
	saved '//ExternalInterface[@Name="Late"]/Attribute/Value' 3
	saved '//InternalElement[@Name="Early"]/@RefBaseSystemUnitPath' "$(property New id)"

	ln -s Nowhere Never
	cd "$work"
	run -1 unmount
	contains "$output" Plant/Line/Never
}

@test "links and mirrors come back with the ID of their target" {
	enter_line 2.15
	cp -a Pump "$scratch/Pump"
	rm -r Pump
	lists . .meta Tank
	absent ../Store/Spare
	quietly cp -a "$scratch/Pump" Moved
	has_line Feed.link 'a = Moved/Out.interface'
	points_to ../Store/Spare ../Line/Moved
	points_to Twin Moved
	saved_as_shown
}

@test "a refused rm -r of a class in use brings back what it removed" {
	enter_line 3.0
	cd "$mnt/@system-units"
	local before target
	before=$(contents .)
	for target in Pumps/P40.class Pumps/Base.class Pumps; do
		run ! rm -r "$target"
		last_error_is class-in-use
		same "$(contents .)" "$before"
		unchanged
	done
}

@test "a refused rm -r of a fixed folder or a document brings back what it removed" {
	local before target
	copy_project "$BATS_FILE_TMPDIR/3.0"
	write_caex project/libs/lib.aml <<-END
		<InstanceHierarchy Name="Site"/>
		<RoleClassLib Name="R"><RoleClass Name="A"/></RoleClassLib>
	END
	mount_project "$document"
	cd "$mnt"
	add .meta 'alias = name=L path=libs/lib.aml'
	mkdir -p @attribute-types/Spare/A.class @system-units/{Spare/A.class,Unused}
	before=$(contents . && cat "$document" "$work/project/libs/lib.aml")
	for target in @attribute-types @system-units/ @documents{,/libs,/libs/lib.aml{,/@roles}} "$mnt"; do
		run ! rm -r "$target"
		same "$(contents . && cat "$document" "$work/project/libs/lib.aml")" "$before"
	done
	quietly rm -r @attribute-types/* @documents/libs/lib.aml/@roles/*
	lists @attribute-types
	run ! grep RoleClass "$work/project/libs/lib.aml"
}

@test "sizes are exact, and times and inodes move only with content" {
	enter_line 3.0
	stamp() { stat -c '%n %i %s %y' "$@"; }
	local still=(Pump/Note Pump/.meta Pump/Frame.d/x Twin) before link speed inode file
	before=$(stamp "${still[@]}")
	link=$(stat -c %y Feed.link)
	speed=$(stamp Pump/Speed)
	inode=$(stat -c %i Pump/Speed Feed.link Tank)
	put Pump/Speed 1500
	same "$(stamp Pump/Speed)" "$speed"
	put Pump/Speed 1600
	[[ Pump/Speed -nt Pump/Note ]]
	mv Tank Tonk
	[[ $(stat -c %y Feed.link) > $link && Pump/Out.interface -nt Pump/Note ]]
	same "$(stat -c %i Pump/Speed Feed.link Tonk)" "$inode"
	same "$(stamp "${still[@]}")" "$before"
	mv Tonk Reservoir
	for file in Feed.link Pump/{Speed,.meta,Out.interface,Manual.file}; do
		same "$(stat -Lc %s "$file")" "$(perl -0777 -ne 'print length' "$file")"
	done
	same "$(find "$mnt" -printf '%i\n' | sort | uniq -d)" ''
}

@test "1,000 renames are each seen by the next read" {
	enter_line 3.0 -o save=idle
	in_one_process '$old = "Pump";
		for (1 .. 1000) {
			$new = "P" . "x" x ($_ % 3) . $_;
			rename $old, $new or die "$_: $!";
			$link = text("Feed.link");
			$link =~ m{^a = $new/Out.interface$}m && length $link == -s "Feed.link" or die $link;
			readlink("Twin") eq $new && !-e $old or die "stale name in step $_";
			$old = $new;
		}'
	mv Px1000 Pump
	unmount
	unchanged
}
