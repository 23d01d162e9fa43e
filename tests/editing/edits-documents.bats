#!/usr/bin/env bats
# Edits in other documents and in containers, and references to files.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing
load ../helpers/projects

setup_file() {
	build_both_plants
}

# The plant as a library of main.aml, which uses its classes through an alias.
write_project() {
	mkdir -p "$1/libs"
	cp "$BATS_FILE_TMPDIR/$2.aml" "$1/libs/base.aml"
	write_caex "$1/main.aml" "$2" <<-END
		<ExternalReference Path="libs/base.aml" Alias="base"/>
		<InstanceHierarchy Name="Site">
		<InternalElement Name="Pump" ID="pump" RefBaseSystemUnitPath="base@Pumps/P40">
		$(uri_interface Manual manual.txt)$(uri_interface Code pump.xml)
		</InternalElement>
		</InstanceHierarchy>
	END
	echo 'Keep dry.' >"$1/manual.txt"
	cat >"$1/pump.xml" <<-END
		<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous>
		<pou name="Control" pouType="program" globalId="control"/>
		</pous></types></project>
	END
}

edit_across_documents() {
	local base=@documents/libs/base.aml
	cd "$mnt"
	mv $base/@system-units/Pumps/{P40,P41}.class
	has_line Site/Pump/.meta 'class = base@Pumps/P41'
	refused EINVAL value-constraint put Site/Pump/Power 101
	quietly rm -r $base/Plant/Store
	mv $base/Plant/Line Site
	has_line Site/Line/Feed.link 'a = Pump/Out.interface'
	has_line Site/Line/Pump/.meta 'class = base@Pumps/P41'
	has_line Site/Line/Pump/.meta 'role = base@Jobs/Pumping'
	refused EBUSY class-in-use rm -r $base/@system-units/Pumps/P41.class
	mkdir $base/Plant/Yard
	put $base/Plant/Yard/Area 40
	amlfs instantiate $base/@system-units/Pumps/P41.class Site/Second
	has_line Site/Second/.meta 'class = base@Pumps/P41'

	ln -s ../../@files/manual.txt Site/Line/Guide.file
	holds Site/Line/Guide.file 'Keep dry.'
	ln -s ../../@logic/pump.xml/Control Site/Line/Run.logic
	contains "$(<Site/Line/Run.interface.d/refURI)" 'pump.xml#control'
	ln -s ../../../../../@files/manual.txt $base/Plant/Yard/Guide.file
	holds $base/Plant/Yard/Guide.file 'Keep dry.'
	mv Site/Line/{Guide,Notes}.file
	rm Site/Line/Notes.file
	same "$(<Site/Line/Notes.interface.d/refURI)" ''

	cp -R Site/Pump Site/Third
	mv Site/Third $base/Plant/Yard
	holds $base/Plant/Yard/Third/Manual.interface.d/refURI ../manual.txt
	holds $base/Plant/Yard/Third/Manual.file 'Keep dry.'
	mv $base/Plant/Yard/Third/Manual.interface $base/@system-units/Pumps/P41.class
	amlfs instantiate $base/@system-units/Pumps/P41.class Site/Fourth
	holds Site/Fourth/Manual.interface.d/refURI manual.txt
	saved_as_shown
	unmount
}

@test "references follow across the documents of a folder" {
	for version in 2.15 3.0; do
		write_project "$work/$version" $version
		document=$work/$version/main.aml
		mount_project "$document"
		edit_across_documents
	done
	for file in "$work"/*/main.aml "$work"/*/libs/base.aml; do
		schema_valid "$file"
	done
}

@test "references follow across the documents of a container" {
	write_project parts 3.0
	write_relationships parts RootDocument /main.aml Library /libs/base.aml
	document=$work/plant.amlx
	zip_folder parts "$document"
	mount_project "$document"
	edit_across_documents
	unzip -q "$document" -d after
	cmp {parts,after}/manual.txt
	schema_valid after/main.aml
	schema_valid after/libs/base.aml
}

@test "a document whose alias is removed has no more part in the project, until undo" {
	write_project project 3.0
	sed '/ExternalReference/d; s/base@//; s/"pump"/"twin"/' project/main.aml >project/twin.aml
	cp project/twin.aml twin.aml
	document=$work/project/main.aml
	mount_project "$document"
	cd "$mnt"
	add .meta 'alias = name=twin path=twin.aml'
	test -L .amlfs/by-id/twin
	sed -i '/name=twin/d' .meta
	absent .amlfs/by-id/twin
	contains "$(<.amlfs/status)" 'documents = 2'
	saved_as_shown
	mv @documents/libs/base.aml/@system-units/Pumps/{P40,P41}.class
	cmp "$work"/{,project/}twin.aml
	amlfs undo
	amlfs undo
	test -L .amlfs/by-id/twin
	saved_as_shown
}
