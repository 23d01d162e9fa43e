#!/usr/bin/env bats
# amlfs convert, between CAEX 2.15 and 3.0.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

# says FILE XPATH EXPECTED: a name after // matches in any namespace.
says() {
	local query
	query=$(sed -E "s|//([A-Za-z]+)|//*[local-name()='\1']|g" <<<"$2")
	same "$(xmllint --xpath "string($query)" "$1")" "$3"
}

# content FILE: its bytes without the header, which must come before the first hierarchy.
content() {
	sed -n '/<InstanceHierarchy/,$p' "$1"
}

# changes OLD NEW: what amlfs diff finds outside the header.
changes() {
	amlfs diff "$1" "$2" | grep -vE '^[a-z]+ +\.: (writer|standard):' || true
}

# there_and_back FILE: to up.aml and back.aml.
there_and_back() {
	rm -f up.aml back.aml
	amlfs convert "$1" --caex 3.0 -o up.aml && amlfs convert up.aml --caex 2.15 -o back.aml
}

@test "up and down again changes only the header" {
	for name in cell-2.15.aml whole-schema-2.15.aml; do
		# The class needs an ID for its link, and would be given one.
		sed 's/<SystemUnitClass Name="Fan"/& ID="unit"/' "$fixtures/$name" >old.aml
		there_and_back old.aml
		same "$(changes old.aml back.aml)" ''
		says up.aml '//SuperiorStandardVersion' 'AutomationML 2.10'
		says up.aml "count(//SourceDocumentInformation[@OriginID='amlfs'])" 1
		says back.aml "count(//WriterID[.='amlfs'])" 1
		says back.aml 'count(//@AutomationMLVersion)' 1
	done
	says up.aml '//InternalLink/@RefPartnerSideA' plug
	says up.aml '//RoleRequirements//InterfaceIDMapping/@RoleInterfaceID' supply
	says back.aml '//InterfaceNameMapping/@RoleInterfaceName' Supply
	schema_valid up.aml
	schema_valid back.aml
}

@test "comments, layout, encoding and foreign namespaces are kept" {
	write_plant plain.aml 2.15 <<-'END'
		<!-- Küche -->
		<InternalElement   Name='Tür' ID = "a">
		   <AdditionalInformation><Note><In/></Note><x:Y xmlns:x="urn:x"><Z/></x:Y><Own xmlns="urn:o"/></AdditionalInformation>
		   <Attribute Name="T"><Value><![CDATA[a<b]]></Value></Attribute>
		   <ExternalInterface Name="p" ID="p1" /> <?keep this?>
		   <InternalLink Name='l' RefPartnerSideA='a:p'
		       RefPartnerSideB="a:p"/>
		</InternalElement>
	END
	for encoding in UTF-16 ISO-8859-1 UTF-8; do
		sed "s/utf-8/$encoding/; s/\$/\r/" plain.aml | iconv -t "$encoding" >old.aml
		there_and_back old.aml
		cmp <(iconv -f "$encoding" old.aml | content -) <(iconv -f "$encoding" back.aml | content -)
		same "$(iconv -f "$encoding" up.aml | grep -vc $'\r$')" 0
	done
	says up.aml 'concat(namespace-uri(//In), namespace-uri(//Z), namespace-uri(//Own))' urn:o
	says up.aml 'namespace-uri(//Value)' http://www.dke.de/CAEX
}

@test "a prefix for CAEX goes, and the schema's location follows" {
	cat >old.aml <<-'END'
		<c:CAEXFile xmlns:c="http://www.dke.de/CAEX" xmlns="urn:other" SchemaVersion="3.0" FileName="f"
		 xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="urn:other o.xsd http://www.dke.de/CAEX c.xsd">
		<c:AdditionalInformation><Note/><c:Mine/></c:AdditionalInformation>
		<c:SourceDocumentInformation OriginName="n" OriginID="i" OriginVersion="1" LastWritingDateTime="2024-01-01T00:00:00"/>
		<c:InstanceHierarchy Name="H"><!-- c:stays --><c:InternalElement Name="E" i:type="c:InternalElementType"/></c:InstanceHierarchy >
		</c:CAEXFile>
	END
	quietly amlfs convert old.aml --caex 2.15 -o down.aml
	has_line down.aml '<InstanceHierarchy Name="H"><!-- c:stays --><InternalElement Name="E" i:type="InternalElementType"/></InstanceHierarchy >'
	says down.aml "concat(namespace-uri(//Note), ' ', namespace-uri(//Mine))" 'urn:other http://www.dke.de/CAEX'
	says down.aml '//WriterName' n
	contains "$(<down.aml)" 'i:schemaLocation="urn:other o.xsd" i:noNamespaceSchemaLocation="CAEX_ClassModel_V2.15.xsd"'
	quietly amlfs convert down.aml --caex 3.0 -o up.aml
	contains "$(<up.aml)" '"urn:other o.xsd http://www.dke.de/CAEX CAEX_ClassModel_V.3.0.xsd"'
	schema_valid down.aml
	schema_valid up.aml
}

@test "writers are carried over where their time can be read, and else stay" {
	for time in 2020-02-03 '2020-02-03 04:05:06' 2020-02-03T04:05:06+0100 3.2.2020 '2020-02-03<!-- c -->'; do
		echo "<AdditionalInformation><WriterHeader><WriterName>w</WriterName>" \
			"<LastWritingDateTime>$time</LastWritingDateTime></WriterHeader></AdditionalInformation>"
	done | write_caex old.aml 2.15
	run -0 amlfs convert old.aml --caex 3.0 -o up.aml
	contains "${lines[0]}" 'old.aml:6: the WriterHeader stays as it is: it has no time'
	contains "${lines[1]}" 'old.aml:7: the WriterHeader stays as it is: it holds more'
	same "$(grep -oP 'OriginName="w".*Time="\K[^"]*' up.aml | xargs)" \
		'2020-02-03T00:00:00 2020-02-03T04:05:06 2020-02-03T04:05:06+01:00'
	says up.aml 'count(//WriterHeader)' 2
	schema_valid up.aml
}

@test "going down lists each loss and stops, unless it is lossy" {
	cp "$fixtures/whole-schema-3.0.aml" old.aml
	losses=(
		"old.aml:46: Hall/Fan/Plug.interface.d/Pin.interface: the nesting of an interface; it moves out as 'Plug.Pin'"
		"old.aml:64: @interfaces/Wiring/Plug.class/Pin.interface: the interface 'Pin' in an interface class"
		"old.aml:85: @attribute-types/Kinds: the attribute type library 'Kinds'"
	)
	run -1 amlfs convert old.aml --caex 2.15 -o down.aml
	same "$output" "$(lines_of "${losses[@]/#/amlfs: cannot keep: }" \
		'amlfs: nothing is written; --lossy drops what CAEX 2.15 cannot hold')"
	lists . old.aml
	run -0 amlfs convert old.aml --caex 2.15 -o down.aml --lossy
	contains "$output" "$(lines_of "${losses[@]/#/amlfs: dropped: }")"
	says down.aml '//InternalLink/@RefPartnerSideB' '[fan]:[Plug.Pin]'
	amlfs convert down.aml --caex 3.0 -o up.aml
	says up.aml '/*/*[@SourceObjID]/@OriginID' planner
	says up.aml "//SourceDocumentInformation[@OriginID='planner']/@OriginProjectID" 7
	schema_valid down.aml
	schema_valid up.aml
}

@test "several roles become supported roles, and mappings follow their role" {
	write_caex old.aml <<-'END'
		<InstanceHierarchy Name="H"><InternalElement Name="E" ID="e">
		<Attribute Name="a"><Attribute Name="b"/></Attribute><ExternalInterface Name="i" ID="i"/>
		<InternalLink Name="l" RefPartnerSideA="i" RefPartnerSideB="j"/>
		<RoleRequirements RefBaseRoleClassPath="R/One"><Attribute Name="x"/></RoleRequirements>
		<RoleRequirements RefBaseRoleClassPath="R/Two"><Description>second</Description>
		<Attribute Name="x"><Value>2</Value></Attribute><ExternalInterface Name="j" ID="j"/>
		<MappingObject><AttributeNameMapping SystemUnitAttributeName="a/b" RoleAttributeName="y"/>
		<InterfaceIDMapping SystemUnitInterfaceID="i" RoleInterfaceID="j"/></MappingObject>
		</RoleRequirements></InternalElement></InstanceHierarchy>
		<RoleClassLib Name="R"><RoleClass Name="One"/><RoleClass Name="Two"><Attribute Name="y"/></RoleClass></RoleClassLib>
	END
	run -0 amlfs convert old.aml --caex 2.15 -o down.aml
	contains "$output" "the further role 'R/Two' becomes a supported role"
	says down.aml 'count(//SupportedRoleClass)' 2
	says down.aml "//SupportedRoleClass[Description='second']//@SystemUnitAttributeName" a.b
	says down.aml "//RoleRequirements/Attribute[@Name='Two.x']/Value" 2
	says down.aml '//InternalElement/MappingObject/*/@RoleInterfaceName' Two.j
	says down.aml '//InternalLink/@RefPartnerSideB' '[e]:[Two.j]'
	amlfs check down.aml

	write_caex old.aml 2.15 <<-'END'
		<InstanceHierarchy Name="H"><InternalElement Name="E" ID="e"><Attribute Name="a"/>
		<SupportedRoleClass RefRoleClassPath="R/Two"/><InternalLink Name="open"/>
		<MappingObject><AttributeNameMapping SystemUnitAttributeName="a" RoleAttributeName="Two.y"/></MappingObject>
		</InternalElement><InternalElement Name="F"><MappingObject><!-- empty --></MappingObject></InternalElement></InstanceHierarchy>
		<RoleClassLib Name="R"><RoleClass Name="Two"><Attribute Name="y"/></RoleClass></RoleClassLib>
	END
	there_and_back old.aml
	says up.aml '//SupportedRoleClass//@RoleAttributeName' y
	says up.aml '//RoleRequirements/*/comment()' ' empty '
	says back.aml 'count(//RoleRequirements)' 0
	schema_valid down.aml
	schema_valid up.aml
}

@test "attribute types are folded in, and mirrors become copies" {
	write_caex types.aml <<-'END'
		<AttributeTypeLib Name="T">
		<AttributeType Name="Base" Unit="m" AttributeDataType="xs:int" RefAttributeType="T/Size"><DefaultValue>1</DefaultValue></AttributeType>
		<AttributeType Name="Size" Unit="mm" RefAttributeType="T/Base"><Attribute Name="sub" Unit="%"/></AttributeType>
		</AttributeTypeLib>
	END
	{
		echo '<ExternalReference Path="types.aml" Alias="t"/><InstanceHierarchy Name="H"><InternalElement Name="E" ID="e">'
		echo '<Attribute Name="w" RefAttributeType="t@T/Size"><Value>5</Value><Attribute Name="sub"/></Attribute>'
		echo '<Attribute Name="Direction" RefAttributeType="AutomationMLBaseAttributeTypeLib/Direction"/>'
		echo '<Attribute Name="copy" RefAttributeType="e/w"/><Attribute Name="odd" RefAttributeType="Gone/X"/>'
		echo '<ExternalInterface Name="p" ID="p" RefBaseClassPath="I/Plug"/><ExternalInterface Name="q" RefBaseClassPath="p"/>'
		echo '</InternalElement></InstanceHierarchy>'
	} | write_caex old.aml
	run -0 amlfs convert old.aml --caex 2.15 -o down.aml --lossy
	same "$(grep -oP 'dropped: \S+ \K.*' <<<"$output")" "$(lines_of \
		"H/E/copy: the tie of a mirror to 'e/w'; it keeps a copy of the value" \
		"H/E/odd: the attribute type 'Gone/X', whose definition is not at hand" \
		"H/E/q.interface: the tie of a mirror to 'p'; it becomes an interface of its own")"
	contains "$output" "the referenced document 'types.aml' is not converted"
	for name in w copy; do
		at="//Attribute[@Name='$name']"
		says down.aml "concat($at/@Unit, $at/@AttributeDataType, $at/DefaultValue, $at/Value)" mmxs:int15
	done
	says down.aml "//Attribute[@Name='sub']/@Unit" %
	says down.aml "//ExternalInterface[@Name='q']/@RefBaseClassPath" I/Plug
	schema_valid down.aml
}

@test "a mirror gets the attributes of its master, and no second ID" {
	write_plant old.aml <<-'END'
		<InternalElement Name="E" ID="e">
		<Attribute Name="copy" RefAttributeType="e/Frame"/><Attribute Name="again" RefAttributeType="e/copy"/>
		<Attribute Name="Frame"><Attribute Name="x" ID="x" RefAttributeType="T/Size"><Value>9</Value></Attribute></Attribute>
		<Attribute Name="loop"><Attribute Name="in" RefAttributeType="e/loop"/></Attribute>
		<ExternalInterface Name="p" ID="p"><Attribute Name="Pin"><Value>4</Value></Attribute>
		<Attribute Name="Side"><Value>left</Value></Attribute></ExternalInterface>
		<ExternalInterface Name="q" RefBaseClassPath="p"><Attribute Name="Side"><Value>right</Value></Attribute></ExternalInterface>
		</InternalElement>
	END
	sed -i 's|</CAEXFile>|<AttributeTypeLib Name="T"><AttributeType Name="Size" Unit="m"/></AttributeTypeLib>&|' old.aml
	run -0 amlfs convert old.aml --caex 2.15 -o down.aml --lossy
	for name in Frame copy again; do
		says down.aml "concat(//*[@Name='$name']/*/Value, //*[@Name='$name']/*/@Unit)" 9m
	done
	says down.aml "count(//*[@ID='x'])" 1
	says down.aml "translate(normalize-space(//*[@Name='q']), ' ', '')" right4
	schema_valid down.aml
}

@test "names that meet on the way down are told apart, or listed as a loss" {
	write_plant old.aml <<-'END'
		<InternalElement Name="E" ID="e">
		<ExternalInterface Name="X" ID="x"><ExternalInterface Name="Y" ID="inner"/></ExternalInterface>
		<ExternalInterface Name="X.Y" ID="outer"/><InternalLink Name="l" RefPartnerSideA="outer" RefPartnerSideB="inner"/>
		</InternalElement>
	END
	run -0 amlfs convert old.aml --caex 2.15 -o down.aml --lossy
	says down.aml 'concat(//@RefPartnerSideA, //@RefPartnerSideB)' '[e]:[X.Y][e]:[X.Y-2]'

	write_plant roles.aml <<-'END'
		<InternalElement Name="E" ID="e"><RoleRequirements RefBaseRoleClassPath="R/One"/>
		<RoleRequirements RefBaseRoleClassPath="R/Two"><Attribute Name="p"/></RoleRequirements>
		<RoleRequirements RefBaseRoleClassPath="Q/Two"><Attribute Name="p"/></RoleRequirements>
		</InternalElement>
	END
	run -1 amlfs convert roles.aml --caex 2.15 -o roles2.aml
	contains "$output" "the role of the member 'Two.p', as another role's has that name too"
}

@test "a value that is more than a string waits in AdditionalInformation" {
	write_plant old.aml 2.15 <<-'END'
		<InternalElement Name="E" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema">
		<Attribute Name="a"><DefaultValue i:type="s:boolean">true</DefaultValue><Value>x <b>y</b></Value>
		<Constraint Name="c"><NominalScaledType><RequiredValue lang="de">ja</RequiredValue></NominalScaledType></Constraint></Attribute>
		</InternalElement>
	END
	run -0 there_and_back old.aml
	contains "$output" 'old.aml:5: Plant/E/a: <Value> is more than a string'
	says up.aml "//Attribute/*[local-name()='Value']" 'x y'
	same "$(changes old.aml back.aml)" ''
	schema_valid up.aml
}

@test "link ends get the IDs they need, and those that lead nowhere are kept and named" {
	write_plant far.aml 2.15 <<<'<InternalElement Name="F" ID="f"><ExternalInterface Name="has" ID="h"/><ExternalInterface Name="lacks"/></InternalElement>'
	write_caex old.aml 2.15 <<-'END'
		<ExternalReference Path="far.aml" Alias="far"/><InstanceHierarchy Name="H"><InternalElement Name="E" ID="e">
		<ExternalInterface Name="p"/><ExternalInterface Name="twin" ID="t1"/><ExternalInterface Name="twin" ID="t2"/>
		<InternalLink Name="1" RefPartnerSideA="e:p" RefPartnerSideB="far@f:has"/>
		<InternalLink Name="2" RefPartnerSideA="e:gone" RefPartnerSideB="far@f:lacks"/>
		<InternalLink Name="3" RefPartnerSideA="e:twin" RefPartnerSideB="t2"/>
		</InternalElement></InstanceHierarchy>
	END
	cp far.aml far.before
	run -0 amlfs convert old.aml --caex 3.0 -o up.aml
	contains "$output" "old.aml:6: H/E/2.link: the link end 'e:gone' leads to no interface, and is kept"
	contains "$output" "'far@f:lacks' is kept as it is: it needs an ID in a document that is not converted"
	contains "$output" "'e:twin' leads to several interfaces"
	says up.aml "//InternalLink/@RefPartnerSideA = //ExternalInterface[@Name='p']/@ID" true
	same "$(grep -oP 'SideB="\K[^"]*' up.aml | xargs)" 'far@h far@f:lacks t2'
	cmp far.aml far.before
	run -1 amlfs convert up.aml --caex 2.15 -o back.aml
	contains "$output" "the meaning of the link end 't2', as the new form would not single out its target"
}

@test "in a container every CAEX part is converted, and no other" {
	write_plant parts/lib/far.aml 2.15 <<<'<InternalElement Name="F" ID="f"><ExternalInterface Name="p"/></InternalElement>'
	write_caex parts/plant.aml 2.15 <<-'END'
		<ExternalReference Path="lib/far.aml" Alias="far"/><InstanceHierarchy Name="H"><InternalElement Name="E">
		<InternalLink Name="l" RefPartnerSideA="far@f:p" RefPartnerSideB="f:p"/></InternalElement></InstanceHierarchy>
	END
	echo '<CAEXFile><a></CAEXFile>' >parts/broken.aml
	cp "$sample/pump.xml" parts
	write_relationships parts RootDocument /plant.aml
	zip_folder parts old.amlx
	run -2 amlfs convert old.amlx --caex 3.0 -o up.aml
	contains "$output" 'the result is a container'
	run -0 amlfs convert old.amlx --caex 3.0 -o up.amlx
	[[ $output == 'amlfs: warning: old.amlx/broken.aml:1: '*'; the part is not converted' ]]
	lists . parts old.amlx up.amlx
	unzip -q up.amlx -d up
	same "$(diff -rq parts up | cut -d ' ' -f 2 | xargs)" 'parts/lib/far.aml parts/plant.aml'
	id=$(grep -oP 'Name="p" ID="\K[^"]+' up/lib/far.aml)
	contains "$(<up/plant.aml)" "RefPartnerSideA=\"far@$id\" RefPartnerSideB=\"$id\""
	amlfs convert up.amlx --caex 2.15 -o up.amlx
	contains "$(unzip -p up.amlx plant.aml)" 'RefPartnerSideA="far@f:p" RefPartnerSideB="f:p"'
}

@test "the same version, and input that breaks its schema, are said" {
	write_plant old.aml 2.15 <<<'<InternalElement><Odd/></InternalElement>'
	run -0 amlfs convert old.aml --caex 2.15 -o same.aml
	same "$output" 'amlfs: warning: old.aml:2: the document is CAEX 2.15 already; only its writers change'
	same "$(content same.aml)" "$(content old.aml)"
	says same.aml //WriterID amlfs
	run -0 amlfs convert old.aml --caex 3.0 -o up.aml
	contains "$output" 'the input breaks its schema, so the result may too: <InternalElement> lacks Name'
	says up.aml 'count(//Odd)' 1
}

@test "no file is overwritten but the input, and that not under a mount or a journal" {
	copy_project cell-2.15.aml
	echo mine >taken.aml
	ln -s nowhere dangling.aml
	for out in taken.aml dangling.aml project absent/new.aml; do
		run -2 amlfs convert "$document" --caex 3.0 -o "$out"
		contains "$output" "cannot create '$out'"
	done
	holds taken.aml mine
	run -2 amlfs convert "$document" -o new.aml
	contains "$output" 'expected --caex'
	run -2 amlfs convert "$document" --caex 3.0
	contains "$output" 'expected -o'
	run -2 amlfs convert "$sample/pump.xml" --caex 3.0 -o new.aml
	contains "$output" 'not a CAEX document'
	lists . project taken.aml dangling.aml

	mount_project "$document"
	run -2 amlfs convert "$document" --caex 3.0 -o "$document"
	contains "$output" 'while it is mounted'
	unmount
	echo waiting >"$document.journal"
	run -2 amlfs convert "$document" --caex 3.0 -o "$document"
	contains "$output" 'while its journal is waiting'
	unchanged
	rm "$document.journal"
	chmod 640 "$document"
	amlfs convert "$document" --caex 3.0 -o project/../project/cell-2.15.aml
	says "$document" '/*/@SchemaVersion' 3.0
	same "$(stat -c %a "$document")" 640
}

@test "a library is not converted in place under a writable mount of its project" {
	write_caex libs/roles.aml 2.15 <<<'<RoleClassLib Name="R"/>'
	write_caex plant.aml 2.15 <<<'<ExternalReference Path="libs/roles.aml" Alias="r"/>'
	cp libs/roles.aml libs/other.aml
	mount_project plant.aml
	run -2 amlfs convert libs/roles.aml --caex 3.0 -o libs/roles.aml
	contains "$output" "while it is mounted as a part of '$work/plant.aml'"
	cmp libs/roles.aml libs/other.aml
	amlfs convert libs/other.aml --caex 3.0 -o libs/other.aml
	unmount
	mount_project plant.aml -o ro
	amlfs convert libs/roles.aml --caex 3.0 -o libs/roles.aml
}

@test "a plain document does not get the name of a container" {
	for name in new.amlx new.mtp new.ZIP; do
		run -2 amlfs new "$name"
		contains "$output" 'names a container'
		run -2 amlfs convert "$sample/plant.aml" --caex 3.0 -o "$name"
		contains "$output" 'is misnamed'
		absent "$name"
	done
}

@test "every schema-valid project of the corpus converts to a schema-valid one that says the same" {
	need_corpus
	need_schemas
	step=1
	[[ ${THOROUGH-} ]] || step=9
	"$repository/tests/corpus/convert.py" "$corpus" "$schemas" "$step" >counts
	{ read -r up up_ends && read -r down down_ends; } <counts
	((up > 0 && down > 0))
	[[ ! ${THOROUGH-} ]] || ((up > 100 && up_ends > 1000 && down > 20 && down_ends > 3000))
}
