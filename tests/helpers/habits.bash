# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
# The plant of editing.bash with logic, a file and role members, as 2.15, 3.0 and a container.

furnish() {
	cd Plant/Line/Pump || return
	mkdir Pumping.role.d Control.interface.d Manual.interface.d
	touch Control.interface Manual.interface
	put Pumping.role.d/Flow 7
	put Control.interface.d/refURI pump.xml#pump-control
	put Manual.interface.d/refURI doc/manual.txt
	put Note 'some text'
	add .meta 'description = pump 1500'
	add Out.interface 'description = outlet 1500'
	add ../Feed.link 'description = pipe 1500'
	ln -s Pump ../Twin
}

# For setup_file.
build_every_format() {
	local version folder
	for version in 2.15 3.0; do
		folder=$BATS_FILE_TMPDIR/$version
		mkdir "$folder"
		cp -R --no-preserve=mode "$sample/pump.xml" "$sample/doc" "$folder"
		build_plant "$folder/plant.aml" "$version"
		"$AMLFS" run "$folder/plant.aml" -- bash -ec "$(declare -f put add furnish); furnish"
	done
	cp -R "$folder" "$BATS_FILE_TMPDIR/package"
	write_relationships "$BATS_FILE_TMPDIR/package" RootDocument /plant.aml
	zip_folder "$BATS_FILE_TMPDIR/package" "$BATS_FILE_TMPDIR/amlx.amlx"
}

# enter_line 2.15|3.0|amlx [OPTION...]: mounts a copy, and steps into Plant/Line.
enter_line() {
	local source=$BATS_FILE_TMPDIR/$1
	[[ $1 != amlx ]] || source+=.amlx
	mount_copy "$source" "${@:2}" && cd "$mnt/Plant/Line" || return
}

# in_every_format FUNCTION: calls it in Plant/Line. It must leave nothing unsaved.
in_every_format() {
	local format
	for format in 2.15 3.0 amlx; do
		echo "format: $format"
		enter_line "$format"
		"$1"
		saved_as_shown
		quietly unmount
	done
}

# xml_of FILE: the CAEX document, also out of a container.
xml_of() {
	if [[ $1 == *.amlx ]]; then
		unzip -p "$1" plant.aml
	else
		cat "$1"
	fi
}

# as_at_first: the saved XML is what was mounted.
as_at_first() {
	diff -u <(xml_of "$original") <(xml_of "$document")
}

# nothing_waits: no draft and no scratch file.
nothing_waits() {
	! grep -E '^(draft|scratch) ' "$mnt/.amlfs/status"
}

# contents DIR: every name, symlink target and line beneath it, but for IDs.
contents() (
	cd "$1" || exit
	{
		find . -mindepth 1 -printf '%p %y %l\n'
		grep -rvE '^([^=]*/)?id = ' .
	} | sort
)
