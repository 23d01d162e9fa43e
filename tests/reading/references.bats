#!/usr/bin/env bats
# Other files of a project: @documents, @files and @logic.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

@test "referenced documents show under @documents, once each, cycles included" {
	write_caex plant.aml <<-'END'
		<ExternalReference Path="libs\base.aml" Alias="base"/>
		<ExternalReference Path="./libs/base.aml" Alias="again"/>
		<InstanceHierarchy Name="Plant"><InternalElement Name="E" RefBaseSystemUnitPath="base@Units/U">
		<ExternalInterface Name="P" ID="p"/>
		<InternalElement Name="Twin" RefBaseSystemUnitPath="base@hall"/>
		<InternalLink Name="L" RefPartnerSideA="p" RefPartnerSideB="base@q"/>
		</InternalElement></InstanceHierarchy>
	END
	write_caex libs/base.aml <<-'END'
		<ExternalReference Path="../plant.aml" Alias="plant"/>
		<ExternalReference Path="old%20roles.aml" Alias="roles"/>
		<InstanceHierarchy Name="Site">
		<InternalElement Name="Hall" ID="hall"><ExternalInterface Name="Q" ID="q"/></InternalElement>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="Units"><SystemUnitClass Name="U"/></SystemUnitClassLib>
	END
	write_caex 'libs/old roles.aml' 2.15 <<-'END'
		<ExternalReference Path="base.aml" Alias="base"/>
		<RoleClassLib Name="Old"/>
	END
	mount_project plant.aml
	cd "$mnt"
	lists @documents libs
	lists @documents/libs base.aml 'old roles.aml'
	lists @documents/libs/base.aml .meta Site @interfaces @roles @system-units @attribute-types
	lists @documents/libs/base.aml/@system-units/Units .meta U.class
	has_line '@documents/libs/old roles.aml/.meta' 'caex = 2.15'
	holds Plant/E/.meta 'class = base@Units/U'
	points_to Plant/E/Twin ../../@documents/libs/base.aml/Site/Hall
	has_line Plant/E/L.link 'b = ../../@documents/libs/base.aml/Site/Hall/Q.interface'
	has_line Plant/E/Twin/Q.interface 'peer = ../../../../../Plant/E/P.interface'
}

write_split_plant() {
	write_caex plant.aml 2.15 <<-END
		<ExternalReference Path="part.aml" Alias="part"/>
		<InstanceHierarchy Name="Plant"><InternalElement Name="E" ID="e">
		<ExternalInterface Name="P"/>
		<InternalElement Name="Hall" ID="$1" RefBaseSystemUnitPath="part@$1"/>
		<InternalLink Name="L" RefPartnerSideA="e:P" RefPartnerSideB="part@$1:Q@1"/>
		</InternalElement></InstanceHierarchy>
	END
	write_plant part.aml 2.15 <<-END
		<InternalElement Name="Hall" ID="$1"><ExternalInterface Name="Q@1"/></InternalElement>
	END
}

@test "in a split plant, a stand-in with its master's ID leads to the other file" {
	id='{0a000000-0000-4000-8000-000000000001}'
	write_split_plant "$id"
	mount_project plant.aml
	points_to mnt/Plant/E/Hall ../../@documents/part.aml/Plant/Hall
	has_line mnt/Plant/E/L.link 'b = ../../@documents/part.aml/Plant/Hall/Q@1.interface'
	has_line mnt/Plant/E/Hall/Q@1.interface 'peer = ../../../../Plant/E/P.interface'
	unmount
	rm part.aml
	mount_project plant.aml
	holds mnt/Plant/E/Hall/.meta "id = $id" "mirror = ?part@$id"
	has_line mnt/Plant/E/L.link "b = ?part@$id:Q@1"
}

@test "a refURI is found however the exporter spelled it" {
	mkdir -p project/doc
	printf 'a\0\377b' >'project/doc/Data sheet.bin'
	echo unrelated >project/doc/other.txt
	spellings=('doc/Data sheet.bin' './doc/Data%20sheet.bin' 'doc\Data sheet.bin'
		'file:///doc/Data sheet.bin' '/doc/Data sheet.bin' 'DOC/data SHEET.bin'
		'"doc/Data sheet.bin"#page2' 'doc/../doc/Data sheet.bin')
	for i in "${!spellings[@]}"; do
		uri_interface "S$i" "${spellings[i]}"
	done >interfaces
	mount_plant <<<"<InternalElement Name=\"E\">$(<interfaces)</InternalElement>"
	for i in "${!spellings[@]}"; do
		points_to "E/S$i.file" '../../@files/doc/Data sheet.bin'
	done
	cmp E/S0.file "$work/project/doc/Data sheet.bin"
	lists "$mnt/@files/doc" 'Data sheet.bin'
}

@test "a refURI that names no file has no symlink" {
	mkdir -p project/folder
	mkfifo project/pipe
	mount_plant <<-END
		<InternalElement Name="E">
		$(uri_interface Empty ''; uri_interface Absent absent.pdf; uri_interface Fragment '#x')
		$(uri_interface Folder folder; uri_interface Pipe pipe; uri_interface Remote urn:example:x)
		</InternalElement>
	END
	lists E .meta {Empty,Absent,Fragment,Folder,Pipe,Remote}.interface{,.d}
	absent "$mnt/@files"
}

@test "a .logic symlink leads to the document, POU, step or variable that is named" {
	mkdir project
	cp "$sample/pump.xml" project
	mount_plant <<-END
		<InternalElement Name="E">
		$(uri_interface All pump.xml; uri_interface Pou pump.xml#pump-control)
		$(uri_interface Step file:///pump.xml#step-fill; uri_interface Var pump.xml#var-speed)
		$(uri_interface Stale pump.xml#gone)
		</InternalElement>
	END
	points_to E/All.logic ../../@logic/pump.xml
	points_to E/Stale.logic ../../@logic/pump.xml
	points_to E/Pou.logic ../../@logic/pump.xml/PumpControl
	points_to E/Step.logic ../../@logic/pump.xml/PumpControl/steps/Fill
	holds E/Step.logic 'action = N StartPump' 'next = Stop' 'id = step-fill' \
		'used-by = ../../../../Plant/E/Step.interface'
	holds E/Var.logic 'direction = out' 'type = REAL' 'initial = 0.0' 'id = var-speed' \
		'used-by = ../../../../Plant/E/Var.interface' \
		'written-by = ../actions/StartPump/body.st' 'written-by = ../actions/StopPump/body.st'
	lists E/All.logic/PumpControl/steps Idle Prime Fill Stop
	has_line E/Pou.logic/.meta 'kind = sfc'
	has_line E/Pou.logic/.meta 'used-by = ../../../Plant/E/Pou.interface'
	has_line E/All.logic/LevelSwitch/body.st 'IF Level >= High THEN'
	cmp "$mnt/@files/pump.xml" "$sample/pump.xml"
}

@test "broken and absent referenced files never stop the mount" {
	: >empty.aml
	head -c 700 "$sample/plant.aml" >cut.aml
	head -c 700 "$sample/pump.xml" >cut.xml
	echo '<html/>' >page.aml
	write_caex good.aml <<<'<RoleClassLib Name="Good"/>'
	write_caex plant.aml <<-END
		$(printf '<ExternalReference Path="%s.aml" Alias="%s"/>' {absent,empty,cut,page,good}{,})
		<InstanceHierarchy Name="Plant"><InternalElement Name="E" RefBaseSystemUnitPath="cut@Pumps/P40">
		$(uri_interface Program cut.xml#pump-control)
		</InternalElement></InstanceHierarchy>
	END
	mount_project plant.aml
	lists "$mnt/@documents" good.aml
	lists "$mnt/@files" empty.aml cut.aml cut.xml page.aml
	cmp "$mnt/@files/cut.aml" cut.aml
	holds "$mnt/Plant/E/.meta" 'class = cut@Pumps/P40'
	points_to "$mnt/Plant/E/Program.file" ../../@files/cut.xml
}

write_project_with_neighbours() {
	echo private >note.txt
	write_caex common.aml <<<'<RoleClassLib Name="Common"/>'
	write_caex project/plant.aml <<-END
		<ExternalReference Path="../common.aml" Alias="common"/>
		<ExternalReference Path="../note.txt" Alias="note"/>
		<InstanceHierarchy Name="Plant"><InternalElement Name="E">
		$(uri_interface Up ../note.txt; uri_interface Linked linked.txt)
		$(uri_interface Absolute "file://$work/note.txt")
		</InternalElement></InstanceHierarchy>
	END
	ln -s ../note.txt project/linked.txt
}

@test "outside the project's folder, only CAEX and logic are shown" {
	write_project_with_neighbours
	mount_project project/plant.aml
	lists "$mnt/@documents/%2E./common.aml/@roles" Common
	absent "$mnt/@files"
	run -1 grep -R private "$mnt"
}

@test "--root widens the project's folder" {
	write_project_with_neighbours
	mount_project project/plant.aml --root .
	lists "$mnt/@documents" common.aml
	holds "$mnt/Plant/E/Up.file" private
}
