#!/usr/bin/env bats
# The CAEX content models, held against xmllint with the official schemas. MUTANTS=20000 tries more.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/editing

xsi='xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

# verdicts FILE...
verdicts() {
	python3 -B "$repository/tests/random/verdicts.py" "$schemas" "$@"
}

# agree TEXT LEAST: no disagreement, and at least so many documents on either side.
agree() {
	[[ $1 =~ ^([0-9]+)\ valid,\ ([0-9]+)\ invalid$ ]] || fail "$1" || return
	((BASH_REMATCH[1] >= $2 && BASH_REMATCH[2] >= $2))
}

# plant FILE VERSION XML: the XML inside an element.
plant() {
	write_caex "$1" "$2" <<<"<InstanceHierarchy Name='H'><InternalElement Name='E' ID='e'>$3
		</InternalElement></InstanceHierarchy>"
}

@test "the verdict on seeded mutants of both versions is that of xmllint" {
	need_schemas
	same "$(verdicts "$fixtures"/whole-schema-*.aml)" '2 valid, 0 invalid'
	agree "$(python3 -B "$repository/tests/random/mutants.py" "$schemas" 1 "${MUTANTS:-400}" \
		"$fixtures"/whole-schema-*.aml)" 100
}

@test "the verdict on every document of the corpus, packed or not, is that of xmllint" {
	need_corpus
	need_schemas
	local limit=1024k
	[[ ! ${THOROUGH-} ]] || limit=99M
	# unzip exits with 1 over backslashes.
	find "$corpus/" -type f -regextype egrep -regex '.*\.(amlx|zip|mtp)' -size "-$limit" \
		-printf '%i\0%p\0' | xargs -0 -n 2 unzip -qo -d 2>/dev/null || true
	mapfile -d '' documents < <(grep -rlaZ 'C.\?A.\?E.\?X.\?F' "$corpus/" .)
	agree "$(verdicts "${documents[@]}")" 35
}

@test "where the verdict is not that of xmllint" {
	need_schemas
	# XML Schema allows white space there however it is written; libxml2 does not.
	plant blank-cdata.aml 3.0 '<![CDATA[ ]]>'
	# A tool's own XML is not looked into, though a validator does when it knows a name or type.
	plant inside.aml 2.15 '<AdditionalInformation><CAEXFile/></AdditionalInformation>'
	# The table does not know how the schema's own types derive from one another.
	plant own-type.aml 2.15 "<Attribute Name='A' $xsi xsi:type='MappingType'/>"
	verdicts blank-cdata.aml inside.aml own-type.aml >said
	holds said {blank-cdata,inside,own-type}'.aml: only amlfs says: valid' '0 valid, 3 invalid'
}

@test "each fault is one finding, which says what was expected" {
	local version xml message count=0
	while IFS='|' read -r version xml message; do
		plant "$((++count)).aml" "$version" "$xml"
		echo "$count.aml $message"
	done >expected <<-EOF
		3.0|<InternalElement Name="a"/><Attribute Name="b"/><Attribute Name="c"/>|<Attribute> follows <InternalElement>, but must come before it
		3.0|<Version/><Attribute Name="b"/><Version/>|CAEX 3.0 allows only one Version in an element
		2.15|<RoleRequirements/><RoleRequirements/>|CAEX 2.15 allows only one role requirement in an element
		3.0|<MappingObject/>|CAEX 3.0 has no mapping object in an element
		3.0|<RoleClass Name="a"/>|a role class cannot stand directly in an element
		3.0|<Atribute><Value/></Atribute>|an element cannot hold <Atribute>; did you mean <Attribute>?
		3.0|<Attribute xmlns=""/>|an element cannot hold <Attribute> in no namespace; expected the namespace http://www.dke.de/CAEX
		3.0|<paint xmlns="urn:p"/>|an element cannot hold <paint>; a tool's own XML belongs in <AdditionalInformation>
		3.0|<Version><b/></Version>|a Version cannot hold <b>; expected text alone
		3.0|<Version/> left over <Copyright/>|<InternalElement> cannot hold text: 'left over'
		3.0|<Attribute/>|<Attribute> lacks Name
		3.0|<Version Of="1"/>|<Version> cannot have Of; it takes ChangeMode
		2.15|<Attribute Name="a" RefAttributeType="b"/>|CAEX 2.15 has no RefAttributeType
		3.0|<Version ChangeMode="new"/>|not a change mode: 'new'; expected state, create, delete or change
		3.0|<Revision><AuthorName/></Revision>|<Revision> lacks <RevisionDate>
		3.0|<Revision><RevisionDate>May</RevisionDate><AuthorName/></Revision>|RevisionDate is not a date and time such as 2024-03-01T08:30:00: 'May'
		3.0|<Attribute Name="a"><Constraint Name="c"/></Attribute>|<Constraint> must be of exactly one type, but has none; expected <OrdinalScaledType>, <NominalScaledType>, <UnknownType>
		2.15|<AdditionalInformation $xsi xsi:type="Mine"/>|<AdditionalInformation> is not of the xsi:type 'Mine'
		2.1||SchemaVersion is '2.1'; expected '2.15'
	EOF
	mapfile -t files < <(cut -d ' ' -f 1 expected)
	amlfs check --only schema-valid --format json "${files[@]}" |
		jq -r '.findings[] | "\(.file) \(.message)"' | diff -u expected -
}

@test "an edit is refused for a fault that it adds, with EINVAL for a bad word" {
	mount_copy every-property.aml
	cd "$mnt/Plant/Mixer"
	refused EINVAL schema-valid add .meta 'change-mode = maybe'
	refused EINVAL schema-valid add .meta 'revision = date=today author=me'
	refused EPERM schema-valid add .meta 'xml = <Revision><AuthorName/></Revision>'
	refused EPERM schema-valid add .meta 'Größe/xml = <Constraint Name="Empty"/>'
	refused EPERM schema-valid add .meta 'xml = <SourceObjectInformation/>'
}

@test "the faults that a file came with block no edit" {
	plant bad.aml 2.15 '<InternalElement ID="x" ChangeMode="odd">stray<Unknown/></InternalElement>
		<InternalElement Name="Box" ID="b" Colour="red">
			<RoleRequirements/><RoleRequirements/> more <Version>1</Version><Version>2</Version>
			<Attribute Name="Size"><Constraint Name="c"/><Value>1</Value><Value>2</Value></Attribute>
			<Revision/>
		</InternalElement>'
	amlfs check --only schema-valid bad.aml | tail -n 1 >before
	mount_project bad.aml
	cd "$mnt/H/E"
	put Box/Size 5
	put Box/Weight 7
	add Box/.meta 'description = Holds parts' 'Size/unit = mm'
	setfattr -n user.version -v 3 Box
	mkdir Box/Lid %00/Inner
	mv Box/Size Box/Width
	mv Box Crate
	mv Crate %00 ..
	rm ../Crate/Weight
	unmount
	amlfs check --only schema-valid bad.aml | tail -n 1 | diff before -
}

@test "among very many siblings, a second of what may occur once is still refused" {
	plant long.aml 2.15 "<Version>1</Version>$(printf '<InternalElement Name="P%d"/>' {1..1000})
		<RoleRequirements/><MappingObject/>"
	mount_copy "$PWD/long.aml"
	refused EPERM schema-valid add "$mnt/H/E/.meta" 'xml = <MappingObject/>'
}

@test "a document with two byte order marks is validated like any other" {
	echo '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="CAEXFile"/></schema>' >any.xsd
	plant plain.aml 2.15 ''
	printf '\xef\xbb\xbf\xef\xbb\xbf' | cat - plain.aml >marked.aml
	run -0 amlfs check --only xsd-valid --schema any.xsd marked.aml
	same "$output" '0 errors, 0 warnings'
	sed s/CAEXFile/Other/ any.xsd >other.xsd
	run -1 amlfs check --only xsd-valid --schema other.xsd marked.aml
	contains "$output" '[xsd-valid]'
}
