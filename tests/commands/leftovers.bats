#!/usr/bin/env bats
# Commands that write files: missing folders, interrupts, and bytes that must not be passed over
# shellcheck disable=SC2154

load ../helpers/common

# stopped ARGUMENT...: the kernel ends amlfs by a signal in the middle of its first large file.
stopped() {
	run bash -c 'ulimit -c 0 -f 1; exec "$@"' - "$AMLFS" "$@"
	same "$(kill -l "$status")" XFSZ
}

@test "a signal in the middle of a file leaves nothing behind" {
	amlfs pack "$sample/plant.aml" plant.amlx
	mkdir out
	stopped graph "$sample/plant.aml" -o out/plant.dot
	stopped merge plant.amlx plant.amlx plant.amlx -o out/merged.amlx
	stopped pack "$sample/plant.aml" out/plant.amlx
	stopped convert plant.amlx --caex 2.15 --lossy -o out/old.amlx
	stopped new --standard out/new.aml
	cp -r "$sample" target
	TMPDIR=$PWD/out stopped import target/plant.aml "$sample/plant.aml"
	stopped unpack plant.amlx out/a/b
	stopped export plant.amlx out/tree
	same "$(ls -A out)" ''
}

@test "unpack makes the folders above its own" {
	amlfs pack "$sample/plant.aml" plant.amlx
	amlfs unpack plant.amlx a/b//c/
	cmp a/b/c/plant.aml "$sample/plant.aml"
	run -2 amlfs unpack plant.amlx plant.amlx/d
	contains "$output" "cannot create 'plant.amlx/d': Not a directory"
}

@test "a NUL after the root is a fault, with its line" {
	local tail
	for tail in '\0' '\0\0<Lost' '<!-- end --> \0<Lost/>'; do
		printf '<CAEXFile SchemaVersion="2.15" FileName="p">\n</CAEXFile>\n%b' "$tail" >p.aml
		run -2 amlfs dump p.aml
		contains "$output" 'p.aml:3: '
	done
}

@test "dump shows a document that a refURI names once" {
	write_caex root.aml <<<'<InstanceHierarchy Name="H"><InternalElement Name="E"><ExternalInterface Name="Page">
		<Attribute Name="refURI"><Value>page.aml</Value></Attribute></ExternalInterface></InternalElement></InstanceHierarchy>'
	write_caex page.aml <<<'<InstanceHierarchy Name="P"><InternalElement Name="E">
		<Attribute Name="V"><Value>needle</Value></Attribute></InternalElement></InstanceHierarchy>'
	amlfs pack root.aml p.amlx
	same "$(amlfs dump p.amlx | grep needle)" $'@documents/page.aml/P/E/V\tneedle'
	contains "$(amlfs dump p.amlx @files/page.aml)" '<Value>needle'
}
