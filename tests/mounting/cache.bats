#!/usr/bin/env bats
# Content that the kernel is given before it asks, and listings that outlast a reload.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/editing

# write_plant FILE VALUE: 40 elements with 40 attributes each.
write_plant() {
	local element attributes
	attributes=$(printf "<Attribute Name=\"A%s\"><Value>$2</Value></Attribute>" {1..40})
	{
		echo '<CAEXFile FileName="p.aml" SchemaVersion="2.15"><InstanceHierarchy Name="Plant">'
		for element in {1..40}; do
			echo "<InternalElement Name=\"E$element\" ID=\"e$element\">$attributes</InternalElement>"
		done
		echo '</InstanceHierarchy></CAEXFile>'
	} >"$1.new"
	mv "$1.new" "$1"
}

all_hold() {
	[[ $(grep -rh --include='A*' '' "$mnt/Plant" | uniq -c | xargs) == "1600 $1" ]]
}

@test "a file that was only opened shows the next edit" {
	write_plant "$work/p.aml" before
	mount_project "$work/p.aml"
	: <"$mnt/Plant/E1/A1"
	echo after! >"$mnt/Plant/E1/A1"
	holds "$mnt/Plant/E1/A1" after!
	: <"$mnt/Plant/E1/A2"
	write_plant "$work/p.aml" theirs
	holds "$mnt/Plant/E1/A2" theirs
}

@test "a listing goes on after the project was replaced" {
	write_plant "$work/p.aml" before
	mount_project "$work/p.aml"
	python3 - "$mnt/Plant" "$work/p.aml" <<-'END'
		import ctypes, os, sys
		folder, project = sys.argv[1:]
		read, room = ctypes.CDLL(None).getdents64, ctypes.create_string_buffer(256)
		listing = os.open(folder, os.O_RDONLY)
		assert read(listing, room, 256) > 0
		text = open(project).read()
		open(project + ".new", "w").write(text.replace('"E40"', '"Last"'))
		os.rename(project + ".new", project)
		assert os.path.isdir(folder + "/Last")
		rest = b""
		while (size := read(listing, room, 256)) > 0:
		    rest += room.raw[:size]
		assert b"E39\0" in rest and b"Last\0" in rest
	END
}

@test "walkers of a read-only mount do not block each other, and see a new project" {
	local walkers=() walker
	write_plant "$work/p.aml" before
	mount_project "$work/p.aml" -o ro
	for walker in 1 2 3 4; do
		all_hold before 3>&- &
		walkers+=($!)
	done
	for walker in "${walkers[@]}"; do
		wait "$walker"
	done
	write_plant "$work/p.aml" after!
	eventually all_hold after!
}
