#!/usr/bin/env bats
# The rules of CAEX and IEC 62714-1: each with a case that breaks it, and a twin that does not.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/editing
load ../helpers/rules

@test "schema and values" {
	judge <<'END'
@ schema-valid: hierarchy
<IH P>{{<AT Speed/>|}}
@ value-type: 'fast'
<IH P><IE A><AT Speed Types/Speed ={{fast|1500}}/></></><ATL Types><ATC Speed AttributeDataType="xs:int">
@ value-type-known: 'xs:itn'
<IH P><IE A><AT Speed AttributeDataType="{{xs:itn|xs:int}}"><Value>1500
@ value-constraint: maximum
<IH P><IE A><AT Speed Types/Speed ={{11|10}}/></></>
<ATL Types><ATC Speed AttributeDataType="xs:int">
<Constraint Name="c"><OrdinalScaledType><RequiredMaxValue>10
END
	cat >hierarchies.xsd <<'END'
<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="CAEXFile"><complexType>
<sequence><element name="InstanceHierarchy"/></sequence><anyAttribute processContents="skip"/>
</complexType></element></schema>
END
	judge --schema "$work/hierarchies.xsd" <<'END'
@ xsd-valid 2.15: InstanceHierarchy
<IH P/>{{<IH Q/>|}}
END
}

@test "documents and their headers" {
	local first='<WriterName/><WriterID/><WriterVendor/><WriterVendorURL/><WriterVersion/>'
	local time='<LastWritingDateTime>2024-03-01T08:30:00</>'
	judge <<END
@ aml-version: no AutomationML version
{{|<SuperiorStandardVersion>AutomationML 2.10</>}}
@ aml-version: is 'AutomationML 2.1'; expected 'AutomationML 2.10'
<SuperiorStandardVersion>AutomationML 2.1{{|0}}</>
@ aml-version 2.15: is '2.10'; expected '2.0'
<AdditionalInformation AutomationMLVersion="{{2.10|2.0}}"/>
@ aml-version 2.15: no AutomationML version
<AdditionalInformation{{| AutomationMLVersion="2.0"}}/>
@ version-mix 2.15: is CAEX 3.0; expected 2.15
<REF L lib.aml/>
--- lib.aml {{|2.15}}
@ writer-info 2.15: no writer
{{|<AdditionalInformation><WriterHeader>$first<WriterRelease/>$time}}
@ writer-info 2.15: lacks <WriterRelease>
<AdditionalInformation><WriterHeader>$first{{|<WriterRelease/>}}$time
@ writer-info 2.15: misplaces <WriterRelease>
<AdditionalInformation><WriterHeader>$first{{$time|}}<WriterRelease/>{{|$time}}
@ writer-info 2.15: stray <WriterProjectID>
<AdditionalInformation><WriterHeader>$first<WriterRelease/>$time<WriterProjectID/>{{<WriterProjectID/>|}}
@ writer-info 2.15: the LastWritingDateTime is '01.03.2024'
<AdditionalInformation><WriterHeader>$first<WriterRelease/>{{<LastWritingDateTime>01.03.2024</>|$time}}
@ writer-info 2.15: the LastWritingDateTime is ''
<AdditionalInformation><WriterHeader>$first<WriterRelease/>{{<LastWritingDateTime/>|$time}}
@ lib-version: no version
<RCL Roles><Version>{{ |1.0}}
@ lib-name-unique: 'Roles'
<RCL Roles/><RCL {{Roles|Others}}/>
@ document-resolves: no such file: 'gone.aml'
<REF L {{gone|lib}}.aml/><IH P><IE A L@Units/Pump><EI x I/Order/><IL x L@y/></><IE M L@0b8f6c1e6a0e4c579d3b2f1f4c9a7e10/>
--- lib.aml
<IH Q><IE B ID="0b8f6c1e6a0e4c579d3b2f1f4c9a7e10"><EI y I/Order/></></><SCL Units><SC Pump>
@ document-resolves: cannot read 'lib.aml'
<REF L lib.aml/>
--- lib.aml
<IH Q/>{{&|}}
@ document-resolves: 'lib.aml' is not CAEX
<REF L lib.aml/>
--- lib.aml {{raw|}}
<IH Q/>
@ library-present: is not fetched
<REF L {{https://example.org/|}}lib.aml/><IH P><IE A L@Units/Pump/>
--- lib.aml
<SCL Units><SC Pump>
END
}

@test "class paths" {
	judge <<'END'
@ library-present: 'Gone/Pump' is absent, so its classes go unchecked; expected it in the project (and in 2 more places)
<IH P><IE A Gone/Pump/><IE B Gone/Pump/><IE C Gone/Tank/></><SCL {{Units|Gone}}><SC Pump/><SC Tank/>
@ library-present: not among the built-in classes
<IH P><IE A><RR R/{{Resourse|Resource}}/>
@ library-present: lacks the standard class
<IH P><IE A><RR R/Resource/></></><RCL AutomationMLBaseRoleClassLib><RC AutomationMLBaseRole>{{|<RC Resource/>}}
@ class-resolves: the alias 'L' has no system unit library 'Untis' (and in 1 more place)
<REF L lib.aml/><IH P><IE A L@{{Untis|Units}}/Pump/><IE B L@{{Untis|Units}}/Tank/>
--- lib.aml
<REF Back plant.aml/><SCL Units><SC Pump/><SC Tank/>
@ library-present: 'L@Far/Pump' is absent
<REF L lib.aml/><IH P><IE A L@Far/Pump/>
--- lib.aml
{{<REF F https://example.org/far.aml/>|<SCL Far><SC Pump/>}}
@ class-name-unique: 'Pump'
<SCL Units><SC Pump/><SC {{Pump|Tank}}/>
@ class-resolves: no such class: 'Units/Tank' (and in 1 more place)
<IH P><IE A Units/Tank/><IE B Units/Tank/></><SCL Units><SC {{Pump|Tank}}/>
@ class-resolves: no such class: 'Pump'
<IH P><IE A Pump/></><SCL Units><SC Pump>{{<SC Pump/>|}}
@ class-resolves: inheritance cycle
<RCL Roles><RC A Roles/B/><RC B {{Roles/A|R}}/>
@ alias-resolves: 'M' is not declared (and in 1 more place)
<REF {{L|M}} lib.aml/><IH P><IE A M@Units/Pump/><IE B M@Units/Pump/>
--- lib.aml
<SCL Units><SC Pump>
@ alias-resolves: declared for two documents
<REF L lib.aml/><REF {{L|M}} plant.aml/>
--- lib.aml
@ class-path-full: 'A' does not begin at its library; expected 'Roles/A'
<RCL Roles><RC A R><RC Nested A/></><RC B {{A|Roles/A}}/>
@ class-path-full: 'Pump' does not begin at its library; expected 'Roles/Machine/Pump'
<IH P><IE A><RR {{|Roles/Machine/}}Pump/></></><RCL Roles><RC Machine R><RC Pump Machine/>
@ class-path-full: has no alias; expected one for 'lib.aml'
<REF L lib.aml/><IH P><IE A {{|L@}}Units/Pump/>
--- lib.aml
<SCL Units><SC Pump>
@ class-path-full: alias 'Base' of a standard class is not declared
<IH P><IE A><RR {{Base@|}}R/Resource/>
END
}

@test "IDs, mirrors and mappings" {
	local guid=0b8f6c1e-6a0e-4c57-9d3b-2f1f4c9a7e10
	judge <<END
@ id-present: the interface has no ID
<IH P><IE A><EI x ID="{{|x}}"/>
@ id-uuid: '${guid%0}' is not a GUID
<IH P><IE A ID="${guid%0}{{|0}}"/>
@ id-unique: also that of the element 'A' in line 1
<IH P><IE A ID="$guid"/><IE B ID="{${guid^^}{{|0}} }"/><IE C/>
@ id-unique: also that of the interface 'x'
<SCL Units><SC Pump><EI x/><EI y ID="{{x|y}}"/>
@ id-shared: also that of the interface 'x'
<IH P><IE A><EI x/></></><SCL Units><SC Pump><EI x ID="{{x|y}}"/>
@ id-shared: 'A' in 'plant.aml'
<REF L part.aml/><IH P><IE A{{| L@A}}/>
--- part.aml
<IH Q><IE A/>
@ mirror-resolves: no element to mirror
<IH P><IE A{{| ID="$guid"}}/><IE M $guid/>
@ mirror-resolves: no attribute to mirror
<IH P><IE A ID="$guid"><AT Speed/><AT Same $guid/{{Sped|Speed}}/>
@ mirror-resolves: inside its master
<IH P><IE A>{{|</>}}<IE M A/>
@ mirror-unmodified: its own attribute
<IH P><IE A/><IE M A>{{<AT Speed/>|}}
@ mirror-unmodified: the value '2'
<IH P><IE A><AT Speed =1/><AT Same A/Speed ={{2|1}}/>
@ mapping-resolves: no attribute 'Sped'
<IH P><IE A><AT Speed/><RR Roles/Pump><MappingObject><MAP {{Sped|Speed}} n/></></></></>
<RCL Roles><RC Pump><AT n/>
END
}

@test "links" {
	judge <<'END'
@ link-resolves: end b finds no interface
<IH P><IE A><EI x/><EI y/><IL x {{z|y}}/>
@ link-direction: 'In'
<IH P><IE A><EI x I/Order><AT Direction =In/></><EI y I/Order><AT Direction ={{In|Out}}/></><IL x y/>
@ link-category: 'Air' and 'Oil'
<IH P><IE A><EI x I/Port><AT Category =Air/></><EI y I/Port><AT Category ={{Oil|Air}}/></><IL x y/>
@ link-count: 2 links
<IH P><IE A><EI x I/Port><AT Cardinality><AT MaxOccur ={{1|2}}/></></><EI y/><EI z/><IL x y/><IL x z/>
@ link-count: 'x' has 1 link; expected at least 2
<IH P><IE A><EI x I/Port><AT Cardinality><AT MinOccur ={{2|1}}/></></><EI y/><IL x y/>
@ link-count 2.15: 'Port' has 0 links; expected at least 1
<IH P><IE A><EI y/><IE Port><AT Cardinality><AT MinOccur =1/></><EI x I/PortConnector/><RR R/Port/></>{{|<IL Port:x A:y/>}}
@ link-form: is 'A:y'; expected the interface's own ID
<IH P><IE A><EI x/><EI y/><IL x {{A:|}}y/>
@ link-form 2.15: is 'y'; expected the owner's ID
<IH P><IE A><EI x/><EI y/><IL A:x {{|A:}}y/>
@ link-placement 2.15: is in 'Top'; expected it in 'Cell'
<IH P><IE Top><IE Cell><IE A><EI x/></><IE B><EI y/></>{{</>|}}<IL A:x B:y/>
@ ppr-connector: a Product is linked to a Process through 'y'
<IH P><IE Top><IE A><EI x I/PPRConnector/><RR R/Product/></>
<IE B><EI y I/{{Order|PPRConnector}}/><RR R/Process/></><IL x y/>
END
}

@test "roles and bases" {
	judge <<'END'
@ object-role: no role
<IH P><IE A>{{|<RR R/Resource/>}}</><IE Mirror A/>
@ suc-role: supports no role
<SCL Units><SC Pump>{{|<SR R/Resource/>}}</><SC Big Units/Pump/>
@ class-derived: derive from AutomationMLBaseRole
<RCL Roles><RC Pump{{| R}}/>
@ class-derived: derive from AutomationMLBaseInterface
<ICL {{Pipes|AutomationMLInterfaceClassLib}}><IC AutomationMLBaseInterface/>
@ interface-typed: no class
<IH P><IE A><EI x{{| I/Order}}/><EI Mirror x/>
@ role-form 2.15: merely supported
<IH P><IE A><{{SR|RR}} R/Resource/>
@ role-form 2.15: is one of several roles
<IH P><IE A><SR R/Structure/>{{|<SR R/Resource/>}}<RR R/Resource/>
@ role-form 2.15: expected 'Role.Flow'
<IH P><IE A><SR R/Structure/><SR R/Resource/><RR><AT {{|Resource.}}Flow/>
@ role-form 2.15: 'Process.Flow' begins with none of the element's roles
<IH P><IE A><SR R/Structure/><SR R/Resource/><RR><AT {{Process|Resource}}.Flow/>
@ ppr-exclusive: both a Product and a Resource
<IH P><IE A Units/Pump><RR R/{{Product|Resource}}/></></>
<RCL Roles><RC Pump R/Resource/></><SCL Units><SC Pump><SR Roles/Pump/>
END
}

@test "ports, facets, groups and property sets" {
	local set='<RCL Sets><RC Size R/PropertySet><AT Length/>' map='<MappingObject><MAP L Length/></>'
	judge <<END
@ port-form {{|2.15}}: the port is an element
<IH P><IE A><IE Port><EI x I/PortConnector/><RR R/Port/>
@ port-form 2.15: directly in a hierarchy
<IH P>{{|<IE A>}}<IE Port><EI x I/PortConnector/><RR R/Port/>
@ port-form 2.15: holds the element 'B'
<IH P><IE A><IE Port><EI x I/PortConnector/>{{<IE B/>|}}<RR R/Port/>
@ port-form 2.15: no connector
<IH P><IE A><IE Port><EI x I/{{Order|PortConnector}}/><RR R/Port/>
@ facet-form: directly in a hierarchy
<IH P>{{|<IE A>}}<IE F><RR R/Facet/>
@ facet-form: holds the element 'B'
<IH P><IE A><IE F>{{<IE B/>|}}<RR R/Facet/>
@ facet-form 2.15: another element is named 'F'
<IH P><IE A><IE {{F|G}} ID="G"/><IE F><RR R/Facet/>
@ facet-members 2.15: 'A' has no attribute 'Sped'
<IH P><IE A><AT Speed/><IE F><AT {{Sped|Speed}}/><RR R/Facet/>
@ facet-members: the interface is the facet's own
<IH P><IE A><EI x I/Order/><IE F><EI y {{I/Order|x}}/><RR R/Facet/>
@ facet-members: mirrors another object's
<IH P><IE B><AT Size><AT x/></></><IE A><AT Size><AT x/></><IE F><AT x {{B|A}}/Size/x/><RR R/Facet/>
@ mirror-unmodified 2.15: the facet has the value '2'
<IH P><IE A><AT Speed =1/><IE F><AT Speed ={{2|1}}/><RR R/Facet/>
@ group-content: holds the element 'M'
<IH P><IE A/><IE G><IE M{{| A}}/><IE Inner><RR R/Group/></><RR R/Group/>
@ group-facet: 'B' has no facet 'F'
<IH P><IE A><IE F><RR R/Facet/></></><IE B><IE F ID="F2"><RR R/{{Resource|Facet}}/></></>
<IE G><AT AssociatedFacet =F/><IE M A/><IE N B/><RR R/Group/>
@ group-facet 2.15: 'A' has no facet 'Plc'
<IH P><IE A><IE Hmi><RR R/Facet/></></><IE B/>
<IE G><AT AssociatedFacet ={{Plc|Hmi}}/><IE M A/><IE N B/><RR R/Group/>
@ propertyset-form 2.15: a role of the object itself
<IH P><IE A><AT L/>{{|<IE S>}}<RR Sets/Size><AT Length/></>$map{{|</>}}</></>$set
@ propertyset-form 2.15: holds the attribute 'L'
<IH P><IE A><AT L/><IE S>{{<AT L/>|}}<RR Sets/Size><AT Length/></>$map</></></>$set
@ propertyset-form 2.15: the set 'Sets/Size' has no such attribute
<IH P><IE A><AT L/><IE S><RR Sets/Size><AT Length/></>$map</></></>
<RCL Sets><RC Base R/PropertySet><AT {{Width|Length}}/></><RC Size Sets/Base/>
@ propertyset-form 2.15: the set 'Sets/Size' has no such attribute
<IH P><IE A><AT L/><IE S><RR Sets/Size><AT Box><AT X/></></><MappingObject><MAP L Box.X/></></></></>
<RCL Sets><RC Size R/PropertySet><AT Box><AT {{Y|X}}/>
@ propertyset-form 2.15: maps nothing
<IH P><IE A><AT L/><IE S><RR Sets/Size><AT Length/></>{{|$map}}</></></>$set
@ propertyset-form 2.15: 'Length' is mapped but not copied
<IH P><IE A><AT L/><IE S><RR Sets/Size>{{|<AT Length/>}}</>$map</></></>$set
END
}

@test "standard attributes, translations and lists" {
	judge <<'END'
@ direction-value: is 'Up'; expected In, Out or InOut
<IH P><IE A><AT Direction =Up/><AT Way T/Direction ={{Up|InOut}}/>
@ direction-value 2.15: is 'in'
<IH P><IE A><EI x I/Order><AT Direction ={{in|In}}/>
@ cardinality-form: has the value '3'
<IH P><IE A><EI x I/Port><AT Cardinality{{ =3|}}/>
@ cardinality-form: the MinOccur is '-1'
<IH P><IE A><EI x I/Port><AT Cardinality><AT MinOccur ={{-1|0}}/>
@ cardinality-form: the MaxOccur is 1; expected at least the MinOccur of 2
<ICL Ports><IC Bus I/Port><AT Cardinality><AT MinOccur =2/><AT MaxOccur ={{1|0}}/>
@ language-tag: 'sv_SE'
<IH P><IE A><AT Label =Pump><AT sv{{_|-}}SE T/LocalizedAttribute =Pump/>
@ language-tag: 'German'
<IH P><IE A><AT Language T/DocLang ={{German|de-Latn-CH-1996}}/>
@ localized-type: expected a LocalizedAttribute named 'de'
<IH P><IE A><AT Label =Pump><AT {{aml-lang=de|de T/LocalizedAttribute}} =Pumpe/>
@ localized-type: stands alone
<IH P><IE A>{{|<AT Label =Pump>}}<AT de T/LocalizedAttribute =Pumpe/>
@ list-form: has the unit 'm'
<IH P><IE A><AT Sizes T/ListType{{ Unit="m"|}}><AT a Unit="m"/>
@ list-form: 'b' is an xs:string; expected xs:int
<IH P><IE A><AT L T/ListType><AT a AttributeDataType="xs:int"/><AT b AttributeDataType="xs:{{string|int}}"/>
@ list-form: 'b' is a list and 'a' is not
<IH P><IE A><AT L T/ListType><AT a{{| T/ListType}}/><AT b T/OrderedListType/>
@ list-index: is named 'a'; expected its position, 1
<IH P><IE A><AT L T/OrderedListType><AT {{a|1}}/>
@ list-index: named '3'; expected each position from 1 to 2
<IH P><IE A><AT L T/OrderedListType><AT {{3|02}}/><AT 1/>
@ list-index: named '01'
<IH P><IE A><AT L T/OrderedListType><AT 1/><AT {{01|2}}/>
@ list-names-unique: another item is named 'a'
<IH P><IE A><AT L T/ListType><AT a/><AT {{a|b}}/>
END
}

@test "external data" {
	local connector=I/ExternalDataConnector
	local manual="<EI x $connector/ExternalDataReference><AT refURI =https://example.org/a.pdf/><AT MIMEType/>"
	local value="<IH P><IE A><AT Speed/>$manual<AT V T/AssociatedExternalValue"
	local plcopen='<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><dataTypes/><pous>'
	judge <<END
@ file-present: no such file: 'gone.dae'; expected a path from the document's folder (and in 1 more place)
<IH P><IE A><EI x $connector/COLLADAInterface><AT refURI =gone.dae#a/></>
<EI y $connector/COLLADAInterface><AT refURI =gone.dae#b/>
--- {{other|gone}}.dae
<COLLADA version="1.5.0"/>
@ format-version: the COLLADA version '1.4.0'
<IH P><IE A><EI x $connector/COLLADAInterface><AT refURI =a.dae/>
--- a.dae
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.{{0|1}}"><asset/>
@ connector-class: is COLLADA; expected an interface of the class COLLADAInterface
<IH P><IE A><EI x $connector{{|/COLLADAInterface}}><AT refURI =a.xml/>
--- a.xml
<COLLADA version="1.5.0"/>
@ connector-class: is PLCopen XML
<IH P><IE A><EI x $connector/{{COLLADA|PLCopenXML}}Interface><AT refURI =a.xml/>
--- a.xml
$plcopen
@ connector-class 2.15: in no format of IEC 62714
<IH P><IE A><EI x $connector{{|/ExternalDataReference}}><AT refURI =a.txt/>
--- a.txt
Open the valve.
@ connector-class: has a refURI
<IH P><IE A><EI x {{I/Order|$connector}}><AT refURI =https://example.org/a/>
@ document-role: expected its element to have the role ExternalData
<IH P><IE A>$manual</><RR R/{{Resource|ExternalData}}/>
@ document-interface: refers to no document
<IH P><IE A>{{|$manual</>}}<RR R/ExternalData/>
@ document-interface: lacks MIMEType
<IH P><IE A><EI x $connector/ExternalDataReference><AT refURI/>{{|<AT MIMETYPE/>}}</><RR R/ExternalData/>
@ mimetype-value: 'plain/text'
<IH P><IE A><AT Kind T/MIMEType ={{plain/text|text/plain;charset=utf-8}}/>
@ mimetype-value 2.15: 'pdf'
<IH P><IE A><EI x $connector/ExternalDataReference><AT MIMEType ={{|application/}}pdf/>
@ extvalue-form: is misplaced
<IH P><IE A><AT Speed/>{{|$manual}}<AT V T/AssociatedExternalValue><AT m A/Speed/><AT refURI/><AT Direction/>
@ extvalue-form: has a value
$value{{ =1|}}><AT m A/Speed/><AT refURI/><AT Direction/>
@ extvalue-form: wrong sub-attributes
$value><AT m A/Speed/>{{<AT Direction/>|}}<AT refURI/>{{|<AT Direction/>}}
@ extvalue-form: tied to no attribute
$value><AT m{{| A/Speed}}/><AT refURI/><AT Direction/>
@ extvalue-uri: is in 'https://example.org/b.pdf'
$value><AT m A/Speed/><AT refURI =https://example.org/{{b|a}}.pdf#speed/><AT Direction/>
@ direction-value: expected In or Out for an external value
$value><AT m A/Speed/><AT refURI/><AT Direction ={{InOut|In}}/>
END
}

@test "containers" {
	local types=$'--- [Content_Types].xml\n<Types><TYPE aml model/vnd.automationml+xml/>'
	local rels=$'--- _rels/.rels\n<Relationships><REL AMLX/RootDocument /plant.aml/>'
	judge <<END
@ amlx-opc zip=p.{{amlx|zip}}: lacks '[Content_Types].xml'
@ amlx-opc zip=p.amlx: lacks '_rels/.rels'
$types{{|
$rels}}
@ amlx-opc zip=p.amlx: cannot read the container's bookkeeping
$types{{&|}}
$rels
@ amlx-opc zip=p.amlx: has no content type
$types{{|<Override PartName="/A.TXT" ContentType="text/plain"/>}}
$rels
--- a.txt
@ amlx-opc zip=p.amlx: no such part: '/lib.aml'
$types
$rels<REL AMLX/AnyContent /lib.aml{{| TargetMode="External"}}/>
@ amlx-opc zip=p.amlx: names no document
$types
${rels/RootDocument/"{{AnyContent|RootDocument}}"}
@ amlx-extension zip=p.{{zip|AMLX}}: is named 'p.zip'
$types
$rels
@ amlx-closed zip=p.amlx: no such part: 'a.pdf'
<IH P><IE A><EI x I/ExternalDataConnector><AT refURI ={{|https://example.org/}}a.pdf/>
$types
$rels
@ amlx-types zip=p.amlx: has the content type 'text/xml'
${types/model*xml/"{{text/xml|model/vnd.automationml+xml}}"}
$rels
@ amlx-types zip=p.amlx: related as 'Schema'
$types<TYPE xsd text/xml/>
$rels<REL AMLX/{{|caex}}Schema /a.xsd/>
--- a.xsd
@ amlx-types zip=p.amlx: holds no library
$types
$rels<REL AMLX/Library lib.aml/>
--- lib.aml
<{{IH|RCL}} L/>
@ document-resolves zip=p.amlx: cannot read the part
$types
$rels
--- lib.aml
{{&|}}
END
}

@test "one cause is one finding" {
	local guid=0b8f6c1e-6a0e-4c57-9d3b-2f1f4c9a7e10 file=I/ExternalDataConnector
	judge <<END
@ schema-valid: cannot have Colour; it takes Name, ID, RefBaseSystemUnitPath, ChangeMode (and in 1 more place)
<IH P><IE A{{ Colour="red"|}}/><IE B{{ Colour="blue"|}}/>
@ class-name-unique: A~2.class: another system unit class is named 'A', so a path cannot tell them apart (and in 1 more place)
<SCL Units><SC A/>{{<SC A/><SC A/>|}}
@ class-resolves: derives from itself (and in 2 more places)
<SCL U><SC X U/Y/><SC Y U/Z/><SC Z{{ U/X|}}/><SC Heir U/X/>
@ mirror-resolves: mirrors itself (and in 1 more place)
<IH P><IE A B/><IE B{{ A|}}/>
@ mirror-resolves: '$guid' (and in 1 more place)
<IH P><IE A{{| ID="$guid"}}/><IE M $guid/><IE N $guid/>
@ link-resolves 2.15: 'A:y'; the element 'A' has none of that name (and in 1 more place)
<IH P><IE A><EI x/>{{|<EI y/>}}<IL A:x A:y/><IL A:y A:x/>
@ link-resolves: 'A'; that is the ID of the element 'A'
<IH P><IE A><EI x/><EI y/><IL x {{A|y}}/>
@ ppr-exclusive: expected one of them (and in 1 more place)
<IH P><IE A U/P/><IE B U/P/></><SCL U><SC P><SR R/Product/>{{<SR R/Resource/>|}}
@ file-present: 'cad/a.dae'; expected a path from the document's folder (and in 1 more place)
<IH P><IE A>{{<EI a $file><AT refURI =cad/a.dae/></><EI b $file><AT refURI =cad/b.dae/></>|}}
@ file-present: 'b.dae'; expected a path from the document's folder [
<IH P><IE A>{{<EI a $file><AT refURI =a.dae/></><EI b $file><AT refURI =b.dae/></>|}}
END
}

@test "files that are missing from a folder which is there are a finding each" {
	mkdir cad
	touch cad/c.dae
	write_caex a.aml <<<"<InstanceHierarchy Name='P'><InternalElement Name='A'>$(printf \
		'<ExternalInterface Name="x"><Attribute Name="refURI"><Value>cad/%s.dae</Value></Attribute></ExternalInterface>' \
		a b c)</InternalElement></InstanceHierarchy>"
	same "$(amlfs check --only file-present a.aml | tail -n 1)" '0 errors, 2 warnings'
}

@test "faults behind a class, a copy or another kind" {
	local port='<IE Port><EI c I/PortConnector/><EI d I/PortConnector/>' one='<AT Cardinality><AT MinOccur =1/><AT MaxOccur =1/></>'
	local pump='<RCL Roles><RC Pump R><EI r I/Order/>'
	judge <<END
@ id-unique: P.class/y.interface: the ID 'x' is also that of the interface 'x'
<IH P><IE A><EI x/></></><SCL U><SC P><EI x/><EI y ID="{{x|y}}"/>
@ id-unique 2.15: C/x.interface
<IH P><IE A><IE F><EI x/><RR R/Facet/></></><IE B><EI x/></><IE C><EI x ID="{{x|y}}"/>
@ class-resolves: 'Roles/Pump' is a role class; expected a system unit class
<IH P><IE A {{Roles|Units}}/Pump/></><RCL Roles><RC Pump R/></><SCL Units><SC Pump/>
@ class-resolves: is an interface class; expected a role class
<IH P><IE A><RR {{I/Order|R/Resource}}/>
@ link-count: 'x' has 0 links; expected at least 1
<IH P><IE A><EI x L/One/><EI y/>{{|<IL x y/>}}</></><ICL L><IC One I/Port>$one
@ link-count: 2 links end on 'x'
<IH P><IE A><EI x L/One><AT Cardinality><AT MinOccur =0/></></><EI y/><EI z/><IL x y/>{{<IL x z/>|}}</></><ICL L><IC One I/Port>$one
@ link-count 2.15: 2 links end on the connectors of 'Port'
<IH P><IE A><EI y/>$port<RR R/Port>$one</></><IL Port:c A:y/>{{<IL Port:d A:y/>|}}
@ link-direction 2.15: both ends have the Direction 'In'
<IH P><IE A><EI y><AT Direction =In/></>$port<RR R/Port><AT Direction ={{In|Out}}/></></><IL Port:c A:y/>
@ mapping-resolves: 'y' is that of 'B'; expected one of the owner
<IH P><IE B><EI y/></><IE A><EI x/><RR Roles/Pump><MappingObject>
<InterfaceIDMapping SystemUnitInterfaceID="{{y|x}}" RoleInterfaceID="r"/></></></></>$pump
@ mapping-resolves: 'x' is that of 'A'; expected one of the role
<IH P><IE A><EI x/><RR Roles/Pump><MappingObject>
<InterfaceIDMapping SystemUnitInterfaceID="x" RoleInterfaceID="{{x|r}}"/></></></></>$pump
@ mirror-unmodified: the unit 'mm'
<IH P><IE A><AT Size Unit="m"/><AT Same A/Size Unit="{{mm|m}}"/>
@ connector-class: 'a.dae' cannot be read as COLLADA
<IH P><IE A><EI x I/ExternalDataConnector/COLLADAInterface><AT refURI =a.dae/>
--- a.dae
{{damaged|<COLLADA version="1.5.0"/>}}
END
}

@test "what only looks like a fault" {
	judge <<'END'
@ alias-resolves: declared for two documents
<REF L lib.aml/><REF L ./{{plant|lib}}.aml/>
--- lib.aml
@ mirror-unmodified: the value '1'
<IH P><IE A><AT Speed =1.0 AttributeDataType="xs:{{string|double}}"/><AT Same A/Speed =1/>
@ facet-members 2.15: has no attribute 'B.Speed'
<IH P><IE A><AT Speed/><IE F><AT {{B|A}}.Speed/><RR R/Facet/>
@ facet-form: directly in a hierarchy
<REF L part.aml/><IH P><IE A>{{|<IE F L@F/>}}
--- part.aml
<IH Q><IE F><RR R/Facet/>
@ list-form: 'b' is an xsd:long
<IH P><IE A><AT L T/ListType><AT a AttributeDataType="xs:int"/><AT b AttributeDataType="xsd:{{long|int}}"/>
@ document-interface: lacks MIMEType
<IH P><IE A><EI x L/Pdf><AT refURI/></><RR R/ExternalData/></></>
<ICL L><IC Pdf I/ExternalDataConnector/ExternalDataReference><AT MIMEType{{| =application/pdf}}/>
END
}

@test "revisions of a class" {
	local on='<Revision><RevisionDate>2024-03-01T08:30:00</>' by='<AuthorName/></>'
	judge <<END
@ class-revision 2.15: the OldVersion is 'U/Gone'
<SCL U><SC Old/><SC New>$on<OldVersion>U/{{Gone|Old}}</>$by
@ class-revision: the NewVersion is 'U/2'
<SCL U><SC Old>$on<OldVersion>1</><NewVersion>{{U|1}}/2</>$by
@ class-revision: 'U/Old' does not name this class in turn
<SCL U><SC Old>{{|$on<NewVersion>U/New</>$by}}</><SC New>$on<OldVersion>U/Old</>$by
END
}

@test "a mount refuses a class of another kind, and a port's role that opposes its link" {
	local base=AutomationMLBaseRoleClassLib/AutomationMLBaseRole
	write_caex a.aml 2.15 <<-EOF
		<InstanceHierarchy Name="P"><InternalElement Name="A" ID="a">
		<ExternalInterface Name="y"><Attribute Name="Direction"><Value>In</Value></Attribute></ExternalInterface>
		<InternalElement Name="B" ID="b">
		<ExternalInterface Name="c" RefBaseClassPath="AutomationMLInterfaceClassLib/AutomationMLBaseInterface/PortConnector"/>
		<RoleRequirements RefBaseRoleClassPath="$base/Port"><Attribute Name="Direction"><Value>Out</Value></Attribute></RoleRequirements>
		</InternalElement>
		<InternalLink Name="l" RefPartnerSideA="a:y" RefPartnerSideB="b:c"/>
		</InternalElement></InstanceHierarchy>
	EOF
	mount_copy "$PWD/a.aml"
	refused EINVAL class-resolves add "$mnt/P/A/.meta" "class = $base/Resource"
	refused EINVAL link-direction put "$mnt/P/A/B/Port.role.d/Direction" In
}
