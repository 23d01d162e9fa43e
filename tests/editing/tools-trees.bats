#!/usr/bin/env bats
# Real programs that copy, move and remove whole subtrees.
# shellcheck disable=SC2154,SC2164,SC2016,SC2317

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/habits

setup_file() {
	build_every_format
}

by_cp_r() { cp -r "$1" Copy; }
by_cp_a() { cp -a "$1" Copy; }
by_rsync() { rsync -a "$1/" Copy; }
by_tar() { tar -cf "$scratch/tar" --transform 's|^\.|Copy|S' -C "$1" . && tar -xf "$scratch/tar"; }

by_python() {
	python3 -c 'import shutil, sys; shutil.copytree(sys.argv[1], "Copy", symlinks=True)' "$1"
}

by_tar_xattrs() {
	(cd "$1" && find . | sort) >"$scratch/names"
	tar --xattrs -cf "$scratch/tar" --transform 's|^\.|Copy|S' -C "$1" --no-recursion \
		-T "$scratch/names" && tar --xattrs -xf "$scratch/tar"
}

by_tar_backwards() {
	(cd "$1" && find . | sort -r) >"$scratch/names"
	tar -cf "$scratch/tar" --transform 's|^\.|Copy|S' -C "$1" --no-recursion -T "$scratch/names" &&
		tar -xf "$scratch/tar"
}

copies() {
	local tool source expected
	cd ..
	expected=$(contents Line)
	rm -rf "$scratch/Line"
	quietly cp -a Line "$scratch/Line"
	for tool in cp_r cp_a rsync tar tar_xattrs tar_backwards; do
		for source in Line "$scratch/Line"; do
			[[ $source == Line || $format == 2.15 ]] || continue
			echo "$tool from $source"
			quietly "by_$tool" "$source"
			diff -u <(echo "$expected") <(contents Copy)
			nothing_waits
			[[ $(property Copy/Pump id) != "$(property Line/Pump id)" ]]
			quietly rm -r Copy
			as_at_first
		done
	done
}

@test "cp, rsync and tar copy links, mirrors, roles and logic, from inside and outside" {
	in_every_format copies
}

@test "a .meta whose lines all wait is there for the copier that goes on to set its times" {
	mount_sample
	cd "$mnt/Plant"
	mkdir Line1/Pump/Size.d
	put Line1/Pump/Size.d/x 1
	add Line1/Pump/Size.d/.meta 'x/unit = mm'
	quietly by_python Line1
	nothing_waits
	same "$(contents Copy)" "$(contents Line1)"
	mkdir Copy/Other.d
	quietly cp Line1/Pump/Size.d/.meta Copy/Other.d
	holds Copy/Other.d/.meta 'x/unit = mm'
	put Copy/Other.d/x 2
	same "$(property Copy/Other.d/x unit)" mm
	rm Copy/Other.d/x
	absent Copy/Other.d/.meta
}

@test "a copy keeps its original's own types and faults, and no other fault is let in" {
	write_caex plant.aml <<-'END'
		<InstanceHierarchy Name="Plant"><InternalElement Name="E" RefBaseSystemUnitPath="Units/U">
		<Attribute Name="Size" AttributeDataType="xs:IDREF"><Value>tag</Value></Attribute>
		<InternalElement Name="Inner" RefBaseSystemUnitPath="Units/Gone"/>
		<Attribute Name="On" AttributeDataType="xs:boolean"><Value>True</Value></Attribute>
		<Attribute Name="Code" AttributeDataType="xs:byte"><DefaultValue>255</DefaultValue></Attribute>
		<ExternalInterface Name="P" ID="p"/>
		<InternalLink Name="Loose" RefPartnerSideA="p" RefPartnerSideB="gone"/>
		</InternalElement></InstanceHierarchy>
		<SystemUnitClassLib Name="Units"><SystemUnitClass Name="U">
		<Attribute Name="Size" AttributeDataType="xs:int"/></SystemUnitClass></SystemUnitClassLib>
	END
	mount_project plant.aml
	cd "$mnt/Plant"
	for tool in tar_backwards cp_r; do
		rm -rf Copy
		quietly "by_$tool" E
		nothing_waits
		same "$(contents Copy)" "$(contents E)"
	done
	run ! put Copy/On False
	run ! put Copy/Code True
}

overwrites() {
	cd ..
	rm -rf "$scratch/Line"
	cp -a Line "$scratch/Line"
	tar -cf "$scratch/tar" Line
	find Line | sort | tar -cf "$scratch/sorted" --no-recursion -T -
	local restore
	for restore in "cp -r $scratch/Line ." "cp -a $scratch/Line ." "tar -xf $scratch/tar" \
		"tar -xf $scratch/sorted" "rsync -aI --delete $scratch/Line ."; do
		echo "$restore"
		put Line/Pump/Speed 7
		sed -i s/outlet/inlet/ Line/Pump/Out.interface Line/Pump/.meta
		quietly sh -c "$restore"
		nothing_waits
		as_at_first
	done
}

@test "a backup that is put back over the tree restores the document" {
	in_every_format overwrites
}

@test "the extended attributes of a copy do not take back the edits made to it" {
	enter_line 3.0
	cd ..
	cp -a Line "$scratch/Line"
	property "$scratch/Line/Pump/Speed" unit || skip "no extended attributes in $scratch"
	local file command expected
	for file in "$scratch"/Line/{Feed.link,Pump/.meta,Pump/Out.interface}; do
		put "$file" "$(sed 's/ 1500/ 1600/; s|1/min|rpm|' "$file")"
	done
	expected=$(contents "$scratch/Line")
	for command in 'cp -a "$1/." "$2"' 'rsync -aIX "$1/" "$2"' \
		'mkdir -p "$2"; tar --xattrs -cf - -C "$1" . | tar --xattrs -xf - -C "$2"'; do
		for file in Line Copy; do
			echo "$command to $file"
			quietly sh -c "$command" - "$scratch/Line" "$file"
			diff -u <(echo "$expected") <(contents "$file")
		done
		rm -r Copy
		sed -i 's/ 1600/ 1500/; s|rpm|1/min|' Line/{Feed.link,Pump/.meta,Pump/Out.interface}
		unchanged
	done
	quietly cp -a Line/Pump/Speed Line/Tank/Speed
	same "$(property Line/Tank/Speed unit)" 1/min
}

moves() {
	local expected
	cd ..
	expected=$(contents Line)
	mkdir Other
	quietly mv Line/* Other
	lists Line .meta
	diff -u <(echo "$expected") <(contents Other)
	points_to Store/Spare ../Other/Pump
	mkdir Other/Bare
	quietly mv Other/Tank/* Other/Bare
	has_line Other/Feed.link 'b = Bare/In.interface'
	holds Other/Bare/In.interface.d/Direction In
	quietly mv Other/Pump/{Control,Manual}* Other/Pump/Frame.d Other/Bare
	[[ -d Other/Bare/Control.logic && -f Other/Bare/Manual.file ]]
	sed -i /^mapping/d Other/Pump/.meta
	quietly mv Other/Pump/* Other/Tank
	lists Other/Pump .meta
	holds Other/Tank/Pumping.role.d/Flow 7
	nothing_waits
}

@test "mv dir/* goes on to names that it has taken along" {
	in_every_format moves
}

removals() {
	local command
	cd ..
	for command in 'rm -r Line/*' 'rm -r Line/Pump/* Line/Tank/* Line/Pump Line/Tank' \
		'find Line -mindepth 1 -delete' 'find Line -depth -mindepth 1 -exec rm -d {} +' \
		'rsync -r --delete --exclude=/.meta ../../empty/ Line'; do
		echo "$command"
		mkdir -p "$work/empty"
		quietly sh -c "$command"
		lists Store .meta
		same "$(ls Line)" ''
		[[ $command != rsync* ]] || break
		amlfs undo
		as_at_first
	done
	quietly rm -r "$mnt/Plant"
	cd "$mnt"
	quietly rm -r @system-units/* @roles/* @interfaces/*
	same "$(xml_of "$document" | sed -n '/ Name=/p')" ''
}

@test "rm -r, find -delete and rsync --delete go on to names that they have taken along" {
	in_every_format removals
}

@test "patch and rm go on to what was in a .d that they have taken along" {
	local command expected
	mount_sample
	cd "$mnt/Plant/Line1"
	mkdir DrainValve/Out.interface.d/Size.d
	put DrainValve/Out.interface.d/Size.d/x 1
	add DrainValve/Out.interface.d/Size.d/.meta 'x/unit = mm'
	put Zed.link 'a = DrainValve/Out.interface' 'b = DrainValve/In.interface'
	cp -a . "$work/a"
	rm DrainValve/Out.interface
	cp -a . "$work/b"
	expected=$(<"$document")
	(cd "$work" && ! diff -ruN --no-dereference a b >removal.diff)
	for command in "patch -sp1 -i '$work/removal.diff'" \
		'rm DrainValve/Out.interface{,.d/Direction,.d/Size.d/x}' \
		'rm DrainValve/Out.interface{.d/Size.d/{x,.meta},}' \
		'find DrainValve/Out.interface* -type f | xargs rm' 'rm -r DrainValve/Out.interface*'; do
		amlfs undo
		quietly bash -c "$command"
		same "$(<"$document")" "$expected"
		absent DrainValve/Out.interface.d
	done
}
