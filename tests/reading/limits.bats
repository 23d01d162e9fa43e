#!/usr/bin/env bats
# The limits of amlfs(1). Past one comes a clear refusal, within a cap on memory and CPU time.
# shellcheck disable=SC2154,SC2164

load ../helpers/common
load ../helpers/projects
load ../helpers/editing

# capped COMMAND...: ASan reserves terabytes of addresses, so it gets only the cap on time.
capped() (
	sanitized || ulimit -v 1000000
	ulimit -t "$patience"
	"$@"
)

# past_limit PROJECT MESSAGE
past_limit() {
	run -2 capped amlfs dump "$1"
	contains "$output" "$2"
}

nested() {
	perl -e 'print q(<InternalElement Name="a">) x $ARGV[0], "</InternalElement>" x $ARGV[0]' "$1"
}

# make_zip FILE PYTHON: a container with plant.aml, and what the statement adds to `archive`.
make_zip() {
	write_plant plant.aml </dev/null
	python3 -c "import zipfile
with zipfile.ZipFile('$1', 'w') as archive:
	archive.write('plant.aml')
	$2"
}

@test "the size of a document" {
	write_plant large.aml </dev/null
	truncate -s 2G large.aml
	past_limit large.aml "larger than the limit of 2047 MiB"
	write_caex root.aml <<<'<ExternalReference Path="large.aml" Alias="L"/>'
	run -1 capped amlfs check root.aml
	contains "$output" "larger than the limit of 2047 MiB"
}

@test "a document of 1 GiB is read, edited and saved" {
	[[ ${THOROUGH-} ]] || skip "only with THOROUGH=1"
	perl -e 'print qq(<InternalElement Name="e$_"><Attribute Name="v"><Value>),
		"x" x 1100, "</Value></Attribute></InternalElement>\n" for 1 .. 1e6' | write_plant large.aml
	amlfs run large.aml -- sh -c 'echo last > Plant/e1000000/v'
	contains "$(tail -n 3 large.aml)" "<Value>last</Value>"
}

@test "the depth of nesting" {
	nested 1022 | write_plant deep.aml
	same "$(capped amlfs dump deep.aml | tail -n 1 | tr -cd / | wc -c)" 1023
	capped amlfs check --only schema-valid deep.aml
	capped amlfs graph deep.aml >/dev/null
	capped mount_project deep.aml
	run -1 mkdir "$mnt/Plant/$(printf 'a/%.0s' {1..1022})b"
	contains "$(amlfs why "$mnt")" "deeper than 1024"
	nested 100000 | write_plant deeper.aml
	past_limit deeper.aml "deeper.aml:5: elements are nested more than 1024 deep"
}

@test "one value, and all scratch files" {
	copy_project "$sample"
	capped mount_project "$document"
	cd "$mnt/Plant/Line1/DrainValve"
	for command in "truncate -s 65M State" "dd if=/dev/zero of=.meta seek=1T bs=1 count=1" \
		"truncate -s 257M .swap"; do
		# shellcheck disable=SC2086
		run -1 $command
		contains "$output" "File too large"
	done
	truncate -s 130M .one
	run -1 truncate -s 130M .two
	contains "$(amlfs why)" "256 MiB together"
	unchanged
}

@test "the number of a container's parts" {
	make_zip many.amlx 'for i in range(65535): archive.writestr(zipfile.ZipInfo(str(i)), "")'
	past_limit many.amlx "65535"
}

@test "a container's unpacked size, whatever its directory claims" {
	make_zip huge.amlx 'archive.writestr("a.bin", ""); archive.getinfo("a.bin").file_size = 9 << 30'
	past_limit huge.amlx "8192 MiB"
	make_zip liar.amlx 'archive.writestr("Manifest.aml", "<CAEXFile>" + " " * 10**7, 8); \
		archive.getinfo("Manifest.aml").file_size = 100'
	past_limit liar.amlx "liar.amlx/Manifest.aml"
}

@test "the number of documents" {
	perl -e 'for (1 .. 4100) {
		open my $file, ">", "$_.aml";
		printf $file q(<CAEXFile SchemaVersion="2.15" FileName="f">) .
			q(<ExternalReference Path="%d.aml" Alias="Next"/></CAEXFile>), $_ + 1 }'
	run -1 capped amlfs check --ignore writer-info 1.aml
	contains "$output" "4096 documents"
	for command in dump find; do
		capped amlfs "$command" 1.aml >out 2>err || [ "$command" = find ]
		[ "$(grep -c "more than 4096 documents, so '.*4097.aml' and all later" err)" = 1 ]
	done
	capped amlfs dump 6.aml >out 2>err
	[ ! -s err ]
}

@test "a property that is too large for an extended attribute is not listed as one" {
	for size in 65536 65537; do
		printf '<InternalElement Name="E%s" ID="%s"><Description>%s</Description></InternalElement>\n' \
			$size $size "$(head -c $size /dev/zero | tr '\0' a)"
	done | write_plant plant.aml
	mount_project plant.aml
	same "$(getfattr --only-values -n user.description mnt/Plant/E65536 | wc -c)" 65536
	contains "$(getfattr mnt/Plant/E65536)" user.description
	same "$(getfattr -d mnt/Plant/E65537 2>&1 | grep user)" 'user.id="65537"'
	run -1 getfattr -n user.description mnt/Plant/E65537
	contains "$output" 'Argument list too long'
	python3 -c 'import shutil; shutil.copytree("mnt/Plant/E65537", "copy")'
	cmp mnt/Plant/E65537/.meta copy/.meta
	(($(wc -c <copy/.meta) > 65537))
}
