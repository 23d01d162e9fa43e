#!/usr/bin/env bats
# Real files from many tools.
# shellcheck disable=SC2154

load ../helpers/common

large=OPCFoundation+UA-Nodeset/UAFX

# over_corpus COMMAND...: runs it on each folder of a copy of the corpus, without the large one.
# Without THOROUGH=1, it takes every third folder by size, and under sanitizers a few of the rest.
over_corpus() {
	local chosen=3~3
	! sanitized || chosen=13~6
	[[ ! ${THOROUGH-} ]] || chosen=1~1
	cp -R --no-preserve=mode "$corpus" copy
	rm -r "copy/$large"
	du -s copy/*/ | sort -nr | cut -f 2 | sed -n "${chosen}p" |
		CENSUS_CACHE=$BATS_FILE_TMPDIR quietly xargs -d '\n' -n 1 -P 2 "$@" >results 3>&-
}

# reached WORD ALL SOME: so many projects got that far, without and with sanitizers.
reached() {
	local least=$2
	! sanitized || least=$3
	(($(grep -c "^$1" results) > least))
}

@test "every project mounts, has xmllint's counts, can be walked, and equals its export" {
	need_corpus
	over_corpus "$repository/tests/corpus/browse"
	reached passed 25 3
}

@test "in every project, a value changes alone and changes back byte for byte" {
	need_corpus
	need_schemas
	over_corpus "$repository/tests/corpus/edit" "$schemas"
	reached edited 12 1
}

@test "a .logic symlink leads to its SFC step in a real plant" {
	need_corpus
	copy_project "$corpus/sbaresearch+amlsec/amlsec-base-dir/quality-case-study/C" CaseStudy_C.aml
	mount_project "$document"
	mapfile -t links < <(find "$mnt" -lname '*/@logic/plc.xml/*/steps/*')
	((${#links[@]} > 20))
	for link in "${links[@]:0:5}"; do
		uri=$(<"${link%.logic}.interface.d/refURI")
		step=$(xmllint --xpath "string(//*[local-name()='step'][@globalId='${uri#*#}']/@name)" \
			project/plc.xml)
		same "$(basename "$(realpath "$link")")" "$step"
		has_line "$link" "id = ${uri#*#}"
	done
}
