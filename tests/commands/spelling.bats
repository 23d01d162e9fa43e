#!/usr/bin/env bats
# References are written so that other readers resolve them: class paths, mappings and part names.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

# write_oven MAPPED: CAEX 2.15, with the required role Burner and the further role Fan.
write_oven() {
	write_caex p.aml 2.15 <<-END
		<InstanceHierarchy Name="Plant"><InternalElement Name="Oven" ID="oven">
		<Attribute Name="Own"/>
		<SupportedRoleClass RefRoleClassPath="R/Fan"/><SupportedRoleClass RefRoleClassPath="R/Burner"/>
		<RoleRequirements RefBaseRoleClassPath="R/Burner">${2-}</RoleRequirements>
		<MappingObject><AttributeNameMapping SystemUnitAttributeName="Own" RoleAttributeName="$1"/></MappingObject>
		</InternalElement></InstanceHierarchy>
		<RoleClassLib Name="R"><RoleClass Name="Device"><Attribute Name="Tag"/></RoleClass>
		<RoleClass Name="Burner" RefBaseClassPath="R/Device"><Attribute Name="Gas"/><Attribute Name="Rate"/></RoleClass>
		<RoleClass Name="Fan" RefBaseClassPath="R/Device"><Attribute Name="Rate"/></RoleClass></RoleClassLib>
	END
}

mapped() {
	same "$(sed -n 's/.*RoleAttributeName="\([^"]*\)".*/\1/p' p.aml)" "$1"
}

# write_package URI ENTRY [TARGET]: p.amlx, whose root refers to the zip entry ENTRY as URI.
write_package() {
	echo "<InternalElement Name=\"E\">$(uri_interface U "$1")</InternalElement>" | write_plant box/p.aml
	echo text >"box/$2"
	write_relationships box RootDocument /p.aml AnyContent "${3:-/$1}"
	zip_folder box p.amlx
}

@test "Role.name means a member of that role and of no other" {
	write_oven Fan.Rate
	run -0 amlfs check --only mapping-resolves --strict p.aml
	for wrong in Fan.Gas Pump.Rate; do
		write_oven "$wrong"
		run -1 amlfs check --only mapping-resolves --strict p.aml
		contains "$output" "$wrong"
	done
}

@test "Role.name follows its member, and not another role's" {
	write_oven Fan.Rate
	amlfs run p.aml -- mv @roles/R/Burner.class/{Rate,Flow}
	mapped Fan.Rate
	amlfs run p.aml -- mv @roles/R/Fan.class/{Rate,Speed}
	mapped Fan.Speed
	amlfs run p.aml -- mv @roles/R/Fan.class/{Speed,v1.2}
	mapped '[Fan].[v1.2]'
	amlfs run p.aml -- mv @roles/R/Fan.class/{v1.2,Rate}
	mapped Fan.Rate
	amlfs run p.aml -- mv @roles/R/{Fan,Blower}.class
	mapped Blower.Rate
}

@test "a name without a role is first of all the required role's" {
	write_oven Rate
	amlfs run p.aml -- mv @roles/R/Burner.class/{Rate,Flow}
	mapped Flow
}

@test "convert keeps Role.name with its role when two roles inherit the member" {
	write_oven Fan.Tag
	amlfs convert p.aml --caex 3.0 -o new.aml
	same "$(xmllint --xpath 'string(//*[@RoleAttributeName="Tag"]/../../@RefRoleClassPath)' new.aml)" R/Fan
}

@test "CAEX 2.15 brackets a path with a dot or colon, and still reads one without" {
	write_caex p.aml 2.15 <<-END
		<InstanceHierarchy Name="Plant"><InternalElement Name="Old" RefBaseSystemUnitPath="L/M.1"/></InstanceHierarchy>
		<SystemUnitClassLib Name="L"><SystemUnitClass Name="M.1"/></SystemUnitClassLib>
	END
	mount_project p.aml
	amlfs instantiate "$mnt/@system-units/L/M.1.class" "$mnt/Plant/New"
	has_line "$mnt/Plant/New/.meta" 'class = [L]/[M.1]'
	mv "$mnt"/@system-units/L/{M.1,M:2}.class
	has_line "$mnt/Plant/Old/.meta" 'class = [L]/[M:2]'
}

@test "convert brackets class paths and class versions, and takes the brackets off again" {
	write_caex p.aml <<-END
		<InstanceHierarchy Name="Plant">
		<InternalElement Name="A" ID="a.1" RefBaseSystemUnitPath="L/M.1">
		<Attribute Name="Peer" RefAttributeType="T/Ref"><Value>b</Value></Attribute>
		<RoleRequirements RefBaseRoleClassPath="Absent.2/Role"/></InternalElement>
		<InternalElement Name="B" ID="b" RefBaseSystemUnitPath="a.1"/></InstanceHierarchy>
		<SystemUnitClassLib Name="L"><SystemUnitClass Name="M.1"/><SystemUnitClass Name="M2">
		<Revision><RevisionDate>2020-01-01T00:00:00</RevisionDate><OldVersion>L/M.1</OldVersion>
		<NewVersion>2.0</NewVersion><AuthorName>test</AuthorName></Revision></SystemUnitClass></SystemUnitClassLib>
		<AttributeTypeLib Name="T"><AttributeType Name="Ref" AttributeDataType="xs:IDREF"/></AttributeTypeLib>
	END
	amlfs convert p.aml --caex 2.15 --lossy -o old.aml
	for text in '"[L]/[M.1]"' '"[Absent.2]/[Role]"' '>[L]/[M.1]<' '>2.0<' 'Path="a.1"' '"xs:IDREF"><Value>b<'; do
		contains "$(<old.aml)" "$text"
	done
	amlfs convert old.aml --caex 3.0 -o new.aml
	for text in '"L/M.1"' '"Absent.2/Role"' '>L/M.1<' '"xs:IDREF"><Value>b<'; do
		contains "$(<new.aml)" "$text"
	done
}

@test "pack names a part as its refURI does" {
	touch 'Q&A.txt' 'b(2).txt'
	echo "<InternalElement Name=\"E\">$(uri_interface U 'Q&amp;A.txt' V 'b%282%29.txt' | sed 's|><Ext|></ExternalInterface><Ext|')</InternalElement>" |
		write_plant p.aml
	amlfs pack p.aml p.amlx
	same "$(unzip -Z1 p.amlx | grep txt)" $'Q&A.txt\nb(2).txt'
	contains "$(unzip -p p.amlx p.aml)" '>Q&amp;A.txt<'
	contains "$(unzip -p p.amlx p.aml)" '>b(2).txt<'
}

@test "a new refURI is escaped as its zip entry is" {
	write_package 'Q%26A.txt' 'Q%26A.txt'
	amlfs run p.amlx -- ln -s '../../@files/Q&A.txt' Plant/E/V.file
	same "$(unzip -p p.amlx p.aml | grep -o '>Q%26A.txt<' | wc -l)" 2
	amlfs run p.amlx -- mv '@files/Q&A.txt' '@files/R&A.txt'
	same "$(unzip -Z1 p.amlx | grep txt)" 'R&A.txt'
	same "$(unzip -p p.amlx p.aml | grep -o '>R&amp;A.txt<' | wc -l)" 2
}

@test "a relationship keeps its fragment when its part moves" {
	write_package a.txt a.txt '/a.txt#line=3'
	amlfs run p.amlx -- mv @files/{a,b}.txt
	contains "$(unzip -p p.amlx _rels/.rels)" '"/b.txt#line=3"'
}

@test "an interleaved root is named as such, and no library takes its place" {
	write_plant box/lib.aml </dev/null
	mkdir box/p.aml
	head -c 150 box/lib.aml >'box/p.aml/[0].piece'
	tail -c +151 box/lib.aml >'box/p.aml/[1].last.piece'
	write_relationships box RootDocument /p.aml Library /lib.aml
	zip_folder box p.amlx
	run ! amlfs dump p.amlx
	contains "$output" 'p.aml: it is stored in interleaved pieces'
	rm -r box/_rels box/lib.aml
	zip_folder box p.amlx
	run ! amlfs dump p.amlx
	contains "$output" 'interleaved pieces'
}

@test "an attached file or model gets a class that check accepts" {
	echo '%PDF-1.4' >a.pdf
	echo data >a.bin
	echo '<COLLADA version="1.5.0"/>' >a.dae
	write_plant a.aml </dev/null
	cp "$sample"/{pump,batch}.xml "$BATS_TEST_DIRNAME"/../fixtures/logic/{kiln,type}.xml .
	for version in 2.15 3.0; do
		write_plant p.aml "$version" <<-END
			<InternalElement Name="E"><RoleRequirements
			RefBaseRoleClassPath="AutomationMLBaseRoleClassLib/AutomationMLBaseRole/ExternalData"/></InternalElement>
		END
		mount_project p.aml
		for kind in pdf bin dae aml; do ln -s "../../@files/a.$kind" "$mnt/Plant/E/$kind.file"; done
		for name in pump batch kiln type; do
			ln -s "../../@logic/$name.xml" "$mnt/Plant/E/$name.logic"
		done
		for model in "$mnt"/@logic/batch.xml/[[:upper:]]*/; do
			ln -s "${model%/}" "$mnt/Plant/E/$(basename "$model").logic"
		done
		holds "$mnt/Plant/E/pdf.interface.d/MIMEType" application/pdf
		contains "$(<"$mnt/Plant/E/dae.interface")" /COLLADAInterface
		unmount
		run -0 amlfs check --strict --only connector-class,document-interface,document-role,logic-target p.aml
	done
}

@test "Role.name follows the role for an inherited member and in the requirements" {
	write_oven Fan.Tag '<Attribute Name="Fan.Rate"/>'
	cp p.aml before.aml
	amlfs run p.aml -- mv @roles/R/{Fan,Blower}.class
	mapped Blower.Tag
	contains "$(<p.aml)" '<Attribute Name="Blower.Rate"/>'
	amlfs run p.aml -- mv @roles/R/{Blower,Fan}.class
	cmp before.aml p.aml
}

@test "a class path typed into a record of CAEX 2.15 gets its brackets" {
	write_caex p.aml 2.15 <<-END
		<InstanceHierarchy Name="Plant"><InternalElement Name="E"/></InstanceHierarchy>
		<RoleClassLib Name="R.1"><RoleClass Name="A"/></RoleClassLib>
		<SystemUnitClassLib Name="L"><SystemUnitClass Name="M.1"/></SystemUnitClassLib>
	END
	mount_project p.aml
	printf '%s\n' 'class = L/M.1' 'role = R.1/A' 'supports = R.1/A' >>"$mnt/Plant/E/.meta"
	for line in 'class = [L]/[M.1]' 'role = [R.1]/[A]' 'supports = [R.1]/[A]'; do
		has_line "$mnt/Plant/E/.meta" "$line"
	done
}
