#!/usr/bin/env bats
# IDREF values and class versions as references.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing

open=00000000-0000-4000-8000-000000000001
shut=00000000-0000-4000-8000-000000000002
clock=00000000-0000-4000-8000-000000000003
gone=00000000-0000-4000-8000-000000000004

enter() {
	write_caex "$work/idrefs.aml" "${1-3.0}" <<-EOF
		<InstanceHierarchy Name="Site">
		<InternalElement Name="Clock" ID="$clock"/>
		<InternalElement Name="Unit" ID="unit">
		<ExternalInterface Name="Open" ID="$open"/>
		<ExternalInterface Name="Shut" ID="$shut"/>
		<InternalElement Name="Valve" ID="valve" RefBaseSystemUnitPath="Kit/Valve">
		<Attribute Name="All" AttributeDataType="xs:IDREFS"><Value>$open 10 $clock $gone $shut</Value></Attribute>
		<Attribute Name="Ctrl"><Value>$open</Value></Attribute>
		<Attribute Name="Limit" AttributeDataType="xs:IDREF"><Value>10</Value></Attribute>
		<Attribute Name="Note" AttributeDataType="xs:string"><Value>$open</Value></Attribute>
		<Attribute Name="Time" AttributeDataType="xs:IDREF"><Value>$clock</Value></Attribute>
		</InternalElement></InternalElement></InstanceHierarchy>
		<RoleClassLib Name="Jobs"><RoleClass Name="Dosing"/></RoleClassLib>
		<SystemUnitClassLib Name="Kit">
		<SystemUnitClass Name="Valve"><Attribute Name="Ctrl" AttributeDataType="xs:IDREF"/></SystemUnitClass>
		<SystemUnitClass Name="Skid">
		<Revision><RevisionDate>2020-01-01T00:00:00Z</RevisionDate><OldVersion>Kit/Rig</OldVersion><AuthorName>Office</AuthorName></Revision>
		<Attribute Name="Pins" AttributeDataType="xs:IDREFS"><Value>in $clock out</Value></Attribute>
		<ExternalInterface Name="In" ID="in"/><ExternalInterface Name="Out" ID="out"/>
		<SupportedRoleClass RefRoleClassPath="Jobs/Dosing"/>
		</SystemUnitClass><SystemUnitClass Name="Rig"/></SystemUnitClassLib>
	EOF
	mount_copy "$work/idrefs.aml"
	cd "$mnt/Site"
}

# targets DIR ENTRY
targets() {
	sed -n "s|^$2/target = ||p" "$1/.meta" | paste -sd ' '
}

# is_own_copy DIR: of Unit, whose values name its own interfaces and the one Clock.
is_own_copy() {
	quietly "$AMLFS" sync "$mnt"
	same "$(grep -c '^draft' "$mnt/.amlfs/status")" 0
	same "$(targets "$1/Valve" Ctrl)" ../Open.interface
	holds "$1/Valve/All" "$(property "$1/Open.interface" id) 10 $clock $gone $(property "$1/Shut.interface" id)"
	holds "$1/Valve/Time" "$clock"
	holds "$1/Valve/Note" "$open"
	holds Unit/Valve/Ctrl "$open"
}

@test "each ID that names an object shows as a target, and stays current" {
	enter
	same "$(targets Unit/Valve All)" '../Open.interface ../../Clock ../Shut.interface'
	same "$(targets Unit/Valve Limit)$(targets Unit/Valve Note)" ''
	same "$(property Unit/Valve/Ctrl target)" ../Open.interface
	put Unit/Valve/Ctrl "$shut"
	same "$(targets Unit/Valve Ctrl)" ../Shut.interface
	mv Unit/Shut.interface Clock/Stop.interface
	same "$(targets Unit/Valve Ctrl)" ../../Clock/Stop.interface
}

@test "writing a target sets the value" {
	enter
	cd Unit/Valve
	add .meta 'Ctrl/target = ../Shut.interface'
	holds Ctrl "$shut"
	setfattr -n user.target -v ../Open.interface Ctrl
	unchanged
	add .meta 'Limit/target = /Site/Clock'
	holds Limit "$clock"
	sed -i '\|^All/target = ../../Clock|d' .meta
	holds All "$open 10 $shut $gone"
	setfattr -x user.target Limit
	holds Limit
	refused EINVAL no-such-entry add .meta 'Ctrl/target = ../Nothing'
	refused EINVAL value-type add .meta 'Note/target = ../Shut.interface'
}

@test "a record that leaves a target out or alone does not touch the value" {
	enter
	cd Unit/Valve
	sed -i '/target = /d' .meta
	unchanged
	exec {record}>>.meta
	put Ctrl "$shut"
	echo 'Ctrl/unit = m' >&"$record"
	exec {record}>&-
	holds Ctrl "$shut"
	has_line .meta 'Ctrl/unit = m'
}

@test "values follow a copy by cp and rsync, also at another depth" {
	enter
	cp -r Unit Second
	is_own_copy Second
	cp -a Unit Clock/Deeper
	is_own_copy Clock/Deeper
	rsync -aX Unit/ Third/
	is_own_copy Third
	cp -r Unit/Valve Second/Spare
	holds Second/Spare/Ctrl "$open"
}

@test "values follow a copy whatever the order of its files" {
	enter
	for order in '' -r; do
		(cd Unit && find . -type f | LC_ALL=C sort $order | tar -cf "$work/unit.tar" -T -)
		mkdir "Clock/Copy$order"
		tar -xf "$work/unit.tar" -C "Clock/Copy$order"
		is_own_copy "Clock/Copy$order"
	done
}

@test "an export that is copied back brings its edited value" {
	enter
	"$AMLFS" export "$original" "$work/tree"
	cp -r "$work/tree/Site/." .
	unchanged
	put "$work/tree/Site/Unit/Valve/Ctrl" "$shut"
	cp "$work/tree/Site/Unit/Valve/"{Ctrl,.meta} Unit/Valve
	holds Unit/Valve/Ctrl "$shut"
}

@test "git checks out values and their targets" {
	enter
	cd "$mnt"
	git init -q
	git add -A
	git -c user.name=Test -c user.email=test@example.org commit -qm first
	mv Site/Unit/Open.interface Site/Unit/Spare.interface
	mv Site/Unit/Shut.interface Site/Unit/Open.interface
	mv Site/Unit/Spare.interface Site/Unit/Shut.interface
	put Site/Unit/Valve/Time "$shut"
	quietly git checkout -q .
	same "$(git status --porcelain)" ''
	holds Site/Unit/Valve/Ctrl "$open"
	holds Site/Unit/Valve/Time "$clock"
}

@test "a removal leaves the value, and logs it" {
	enter
	rm -r Clock "$mnt/@system-units/Kit/Rig.class"
	holds Unit/Valve/Time "$clock"
	same "$(targets Unit/Valve Time)" ''
	grep -q "stranded.*Site/Unit/Valve/Time.*element 'Clock'" "$mnt/.amlfs/log"
	grep -q "stranded.*Skid.class.*revision.*'Rig'" "$mnt/.amlfs/log"
}

@test "a revision follows its class and its library" {
	enter
	cd "$mnt/@system-units"
	mv Kit/Rig.class Kit/Valve.class/Old.class
	mv Kit Stock
	saved //OldVersion Stock/Valve/Old
}

@test "an instance names its own members, and in CAEX 2.15 requires its only role" {
	enter 2.15
	"$AMLFS" instantiate "$mnt/@system-units/Kit/Skid.class" "$mnt/Site/New"
	same "$(targets New Pins)" 'In.interface ../Clock Out.interface'
	has_line New/.meta 'role = Jobs/Dosing'
	quietly "$AMLFS" check --strict --only role-form "$document"
}

@test "extended attributes that are copied back do not undo a saved value" {
	enter
	cd Unit/Valve
	local save
	for save in 'write(f + ".tmp"); shutil.copystat(f, f + ".tmp"); os.rename(f + ".tmp", f)' \
		'shutil.copy2(f, f + ".old"); write(f); shutil.copystat(f + ".old", f); os.unlink(f + ".old")' \
		'os.rename(f, f + "~"); write(f); shutil.copystat(f + "~", f); os.unlink(f + "~")'; do
		for file in Time Ctrl; do
			quietly python3 -c "import os, pathlib, shutil
f, write = '$file', lambda name: pathlib.Path(name).write_text('$shut\n')
$save"
			holds "$file" "$shut"
		done
		put Time "$clock"
		put Ctrl "$open"
		unchanged
	done
}

@test "vim, sed and cp -a with mv save a value" {
	enter
	cd Unit/Valve
	for copy in yes no; do
		vim -es -u NONE -i NONE -c "set nocp writebackup backupskip= backupcopy=$copy" -c "s/.*/$shut/" -c wq Time
		holds Time "$shut"
		sed -i "s/.*/$clock/" Time
		unchanged
	done
	cp -a Time Next
	put Next "$shut"
	mv Next Time
	holds Time "$shut"
	put Time "$clock"
	unchanged
}

@test "a program that writes a value can still set its target" {
	enter
	python3 -c "import os, pathlib
os.listxattr('Unit/Valve/Time')
pathlib.Path('Unit/Valve/Time').write_text('$shut\n')
os.setxattr('Unit/Valve/Time', 'user.target', b'../Open.interface')"
	holds Unit/Valve/Time "$open"
}

@test "every item of a long list shows its own target" {
	enter
	put Unit/Valve/All "$(yes "$open 10 $clock" | head -n 20000 | paste -sd ' ')"
	same "$(targets Unit/Valve All)" "$(yes '../Open.interface ../../Clock' | head -n 20000 | paste -sd ' ')"
}
