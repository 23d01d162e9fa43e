#!/usr/bin/env bats
# AutomationML containers and Module Type Packages.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

# write_named FILE NAME: a document with one hierarchy of that name.
write_named() {
	write_caex "$1" <<<"<InstanceHierarchy Name=\"$2\"/>"
}

pack_sample() {
	cp -R --no-preserve=mode "$sample" package
	rm package/hardware.aml
	write_relationships package RootDocument /plant.aml AnyContent /doc/manual.txt
	zip_folder package "$@"
}

@test "a container shows the same tree as its files do loose, however it is zipped or named" {
	amlfs dump "$sample/plant.aml" >loose
	has_line loose $'Plant/Line1/Pump/Speed\t1500'
	pack_sample deflated.amlx
	zip_folder package stored.amlx -0
	zip_folder package no-folders.zip -D
	(cd package && zip -qr - . | cat >../streamed.aml)
	(cd package && zip -qr -fz ../zip64.amlx .)
	for container in deflated.amlx stored.amlx no-folders.zip streamed.aml zip64.amlx; do
		amlfs dump "$container" | diff loose -
	done
	cp "$sample/plant.aml" package/not-a-zip.amlx
	amlfs dump package/not-a-zip.amlx | diff loose -
}

@test "relationship targets may be absolute, relative or percent-encoded" {
	write_named package/a.aml Decoy
	write_named 'package/Anlage%20S%C3%BCd/main.aml' Chosen
	for target in {/,,./}'Anlage%20S%C3%BCd/main.aml' '/Anlage Süd/MAIN.aml'; do
		write_relationships package RootDocument "$target"
		zip_folder package plant.amlx
		amlfs dump plant.amlx >tree
		has_line tree $'Chosen/.meta\t'
	done
}

@test "the first root is the root; other documents and parts have their folders" {
	write_named package/z.aml First
	write_named package/a.aml Second
	write_named 'package/libs/base%20lib.aml' Library
	seq 100000 >package/unreferenced.txt
	write_relationships package Library /libs/base%20lib.aml RootDocument /z.aml RootDocument /a.aml
	zip_folder package plant.amlx
	mount_project plant.amlx
	cd "$mnt"
	lists . .meta First @documents @files @interfaces @roles @system-units @attribute-types
	lists @documents a.aml libs
	lists '@documents/libs/base lib.aml/Library' .meta
	lists @files unreferenced.txt
	same "$(tail -n 1 @files/unreferenced.txt)" 100000
	cmp @files/unreferenced.txt "$work/package/unreferenced.txt"
}

@test "a container of libraries shows the first as its root" {
	write_caex package/b.aml <<<'<RoleClassLib Name="First"/>'
	write_caex package/a.aml <<<'<RoleClassLib Name="Second"/>'
	write_relationships package Library /b.aml Library /a.aml
	zip_folder package libraries.amlx
	mount_project libraries.amlx
	lists "$mnt/@roles" First
	lists "$mnt/@documents/a.aml/@roles" Second
}

@test "a Module Type Package shows its manifest" {
	write_named 'package/A\Hmi.aml' Pictures
	write_plant package/Manifest.aml 2.15 <<-END
		<InternalElement Name="Hmi">$(uri_interface Source //A/Hmi.aml)</InternalElement>
	END
	zip_folder package module.mtp
	mount_project module.mtp
	cmp "$mnt/Plant/Hmi/Source.file" 'package/A\Hmi.aml'
	lists "$mnt/@documents/A/Hmi.aml/Pictures" .meta
}

@test "a container never reaches the host's files" {
	echo private >note.txt
	write_named host.aml Host
	write_caex package/plant.aml <<-END
		<ExternalReference Path="../host.aml" Alias="up"/>
		<ExternalReference Path="host.aml" Alias="beside"/>
		<InstanceHierarchy Name="Plant"><InternalElement Name="E">
		$(uri_interface Beside note.txt; uri_interface Absolute "file://$work/note.txt")
		</InternalElement></InstanceHierarchy>
	END
	write_relationships package RootDocument /plant.aml
	zip_folder package plant.amlx
	mount_project plant.amlx
	lists "$mnt" .meta Plant @interfaces @roles @system-units @attribute-types
	lists "$mnt/Plant/E" .meta {Beside,Absolute}.interface{,.d}
}

@test "an empty part is sound for other readers of zip, stored or deflated" {
	for level in -0 -6; do
		rm -rf package
		pack_sample "plant$level.amlx" "$level"
		mount_project "plant$level.amlx"
		touch "$mnt/@files/new.txt"
		truncate -s 0 "$mnt/@files/doc/manual.txt"
		unmount
		unzip -tq "plant$level.amlx"
		unzip -p "plant$level.amlx" new.txt doc/manual.txt >content
		holds content
	done
}

@test "a value is saved into its part, and the other parts are carried over" {
	pack_sample plant.amlx
	cp plant.amlx first.amlx
	mount_project plant.amlx
	echo 1600 >"$mnt/Plant/Line1/Pump/Speed"
	unzip -tq plant.amlx
	diff <(unzip -p plant.amlx plant.aml) <(sed 's/>1500</>1600</' "$sample/plant.aml")
	diff <(unzip -qqv first.amlx -x plant.aml) <(unzip -qqv plant.amlx -x plant.aml)
	echo 1500 >"$mnt/Plant/Line1/Pump/Speed"
	unmount
	cmp plant.amlx first.amlx
}
