# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
# One plant with a logic document, in both CAEX versions, loose and in a container.
# It needs editing.bash and projects.bash.

# For setup_file.
build_variants() {
	local version folder
	for version in 2.15 3.0; do
		folder=$BATS_FILE_TMPDIR/$version.aml
		mkdir "$folder" "${folder}x"
		cp "$sample/pump.xml" "$folder"
		build_plant "$folder/plant.aml" "$version"
		"$AMLFS" run "$folder/plant.aml" -- sh -ec 'cd Plant/Line/Pump
			touch Control.interface; mkdir Control.interface.d
			echo pump.xml#pump-control >Control.interface.d/refURI'
		cp -R "$folder" "$folder.parts"
		write_relationships "$folder.parts" RootDocument /plant.aml
		zip_folder "$folder.parts" "${folder}x/plant.amlx"
	done
}

# copy_variant VARIANT: such as 2.15.amlx. It replaces the last copy.
copy_variant() {
	echo "variant $1"
	rm -rf "$work/project"
	copy_project "$BATS_FILE_TMPDIR/$1" "plant.${1##*.}"
}

# in_variants FUNCTION VARIANT...: calls it in $work with a fresh copy of each, or with
# THOROUGH=1, of all four.
in_variants() {
	local variant variants=("${@:2}")
	[[ ! ${THOROUGH-} ]] || variants=({2.15,3.0}.aml{,x})
	for variant in "${variants[@]}"; do
		cd "$work" && copy_variant "$variant" || return
		"$1" "$variant"
		! is_mounted || unmount
	done
}

# saved_value PATH [PROJECT]: the lines of that file of the tree, as $document has them.
saved_value() {
	amlfs dump "${2:-$document}" | awk -F '\t' -v path="$1" '$1 == path { print $2 }'
}
