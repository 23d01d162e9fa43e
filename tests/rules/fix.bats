#!/usr/bin/env bats
# amlfs check --fix.
# shellcheck disable=SC2154

load ../helpers/common

# fixes RULE SED-SCRIPT: repairing this rule in plant.aml changes what the script does and no other
# byte, with NEW for a random GUID. A second run changes nothing.
fixes() {
	sed -E "$2" plant.aml >expected
	run --separate-stderr amlfs check --fix --only "$1" plant.aml
	same "$stderr" ''
	contains "$output" ': fixed: '
	sed -E 's/[0-9a-f]{8}-[0-9a-f-]{27}/NEW/' plant.aml | diff -u expected -
	cp plant.aml once
	[[ $(amlfs check --fix --only "$1" plant.aml) != *fixed:* ]]
	cmp once plant.aml
}

# values TYPE VALUE...: an element with an attribute for each pair, from line 5 on.
values() {
	{
		echo '<InstanceHierarchy Name="H"><InternalElement Name="E" ID="e">'
		while (($#)); do
			echo "<Attribute Name='a$#' AttributeDataType='xs:$1'><Value>$2</Value></Attribute>"
			shift 2
		done
		echo '</InternalElement></InstanceHierarchy>'
	} | write_caex plant.aml
}

@test "truth values and decimal commas are respelled, and what is left is reported" {
	values boolean True double -0,5 double 1,500
	fixes value-type 's/True/true/; s/-0,5/-0.5/'
	same "$status" 1
	same "${lines[0]}" "plant.aml:5: fixed: H/E/a6: 'True' becomes 'true' [value-type]"
	same "${lines[1]}" "plant.aml:6: fixed: H/E/a4: '-0,5' becomes '-0.5' [value-type]"
	contains "${lines[2]}" "plant.aml:7: error: H/E/a2: '1,500' is not"
}

@test "a value that could mean two things stays" {
	values double 0,500 decimal 1234,567 float 2,5E3 boolean 'FALSE<!-- why -->' double -12,345 \
		double 1.000,5 double 1,2,3 int 1,5 int 1,000 boolean yes string True string 0,5
	sed -i 's/$/\r/' plant.aml
	fixes value-type 's/0,500/0.500/; s/1234,/1234./; s/2,5E/2.5E/; s/FALSE/false/'
}

@test "a repair that would bring another error is left out" {
	write_caex plant.aml <<-'EOF'
		<InstanceHierarchy Name="H"><InternalElement Name="E" ID="e">
		<Attribute Name="a" AttributeDataType="xs:double"><Value>7,5</Value>
		<Constraint Name="c"><OrdinalScaledType><RequiredMaxValue>5</RequiredMaxValue></OrdinalScaledType></Constraint>
		</Attribute>
		<Attribute Name="b" AttributeDataType="xs:double"><DefaultValue>2,5</DefaultValue></Attribute>
		</InternalElement></InstanceHierarchy>
	EOF
	fixes value-type 's/2,5/2.5/'
}

@test "only the child that is out of order moves" {
	write_caex plant.aml <<-'EOF'
		<InstanceHierarchy Name="H">
		  <InternalElement Name="E" ID="e">
		    <InternalElement Name="Inner" ID="i"/>
		    <!-- first -->
		    <Attribute Name="z"/>
		    <!-- second -->
		    <Attribute Name="a"/>
		  </InternalElement>
		</InstanceHierarchy>
	EOF
	fixes schema-valid '/Inner/ { h; d }; /Name="a"/ G'
	same "$status" 0
	schema_valid plant.aml
}

@test "a missing header is added in both versions" {
	echo '<CAEXFile SchemaVersion="2.15"/>' >2.aml
	echo '<CAEXFile SchemaVersion="3.0" xmlns="http://www.dke.de/CAEX"/>' >3.aml
	amlfs check --fix --strict 2.aml 3.aml
	contains "$(<2.aml)" 'AutomationMLVersion="2.0"'
	contains "$(<2.aml)" '<WriterName>amlfs<'
	contains "$(<3.aml)" '>AutomationML 2.10<'
	contains "$(<3.aml)" 'FileName="3.aml"'
	schema_valid 2.aml
	schema_valid 3.aml
}

@test "a missing ID is added, and a doubled one is replaced unless something names it" {
	write_caex plant.aml <<-'EOF'
		<InstanceHierarchy Name="H">
		<InternalElement Name="None"/>
		<InternalElement Name="A" ID="free"/>
		<InternalElement Name="Copy" ID="free"/>
		<InternalElement Name="B" ID="master:1"/>
		<InternalElement Name="C" ID="master:1"/>
		<InternalElement Name="Mirror" ID="m" RefBaseSystemUnitPath="master:1"/>
		<InternalElement Name="D" ID="noted"/>
		<InternalElement Name="E" ID="noted"><Attribute Name="a"><Value>see noted</Value></Attribute></InternalElement>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="L">
		<SystemUnitClass Name="Type" ID="free"/>
		<SystemUnitClass Name="First" ID="0123456789abcdef0123456789abcdef"/>
		<SystemUnitClass Name="Second" ID="0123456789abcdef0123456789abcdef"/>
		</SystemUnitClassLib>
	EOF
	fixes 'id-*' 's/"None"/& ID="NEW"/; /Copy|Second/ s/ID="\w+/ID="NEW/'
}

@test "a short class path is written in full if only one class fits" {
	write_caex plant.aml <<-'EOF'
		<InstanceHierarchy Name="H">
		<InternalElement Name="A" ID="a" RefBaseSystemUnitPath="P40"/>
		<InternalElement Name="B" ID="b" RefBaseSystemUnitPath="Twin"/>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="Pumps"><SystemUnitClass Name="P40"/><SystemUnitClass Name="Twin"/></SystemUnitClassLib>
		<SystemUnitClassLib Name="Valves"><SystemUnitClass Name="Twin"/></SystemUnitClassLib>
	EOF
	fixes class-path-full 's|Path="P40|Path="Pumps/P40|'
}

@test "a link moves to the lowest element that holds its ends, but not out of a class" {
	write_caex plant.aml 2.15 <<-'EOF'
		<InstanceHierarchy Name="H">
		<InternalElement Name="Line" ID="l">
		<InternalElement Name="A" ID="a">
		<ExternalInterface Name="Out"/>
		<InternalLink Name="Pipe" RefPartnerSideA="a:Out" RefPartnerSideB="b:In"/>
		</InternalElement>
		<InternalElement Name="B" ID="b"><ExternalInterface Name="In"/></InternalElement>
		</InternalElement>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="L"><SystemUnitClass Name="C">
		<InternalLink Name="Stray" RefPartnerSideA="a:Out" RefPartnerSideB="b:In"/>
		</SystemUnitClass></SystemUnitClassLib>
	EOF
	fixes link-placement '/Pipe/ { h; d }; /Name="B"/ G'
}

@test "an only role that is supported becomes required too" {
	write_caex plant.aml 2.15 <<-'EOF'
		<InstanceHierarchy Name="H">
		<InternalElement Name="One" ID="a">
		<SupportedRoleClass RefRoleClassPath="R/Only"/>
		</InternalElement>
		<InternalElement Name="Two" ID="b">
		<SupportedRoleClass RefRoleClassPath="R/A"/><SupportedRoleClass RefRoleClassPath="R/B"/>
		</InternalElement>
		</InstanceHierarchy>
		<RoleClassLib Name="R"><RoleClass Name="Only"/><RoleClass Name="A"/><RoleClass Name="B"/></RoleClassLib>
	EOF
	fixes role-form '\|R/Only| a <RoleRequirements RefBaseRoleClassPath="R/Only"/>'
	schema_valid plant.aml
}

@test "--dry-run tells what --fix then does, and changes nothing" {
	values boolean True double 1,500
	cp plant.aml before
	run -1 amlfs check --fix --dry-run plant.aml
	cmp before plant.aml
	contains "$output" "plant.aml:6: would fix: H/E/a4: 'True' becomes 'true'"
	same "${output//would fix:/fixed:}" "$(amlfs check --fix plant.aml)"
	run -2 amlfs check --dry-run plant.aml
	run -2 amlfs check --fix --in H plant.aml
}

@test "--ignore spares a rule, and JSON stays JSON" {
	values boolean True
	run -0 --separate-stderr amlfs check --fix --ignore 'value-*' --format json plant.aml
	contains "$stderr" '[aml-version]'
	python3 -m json.tool <<<"$output"
	grep -q True plant.aml
}

@test "an unreadable project does not stop the repair of the others" {
	values boolean True
	run -2 amlfs check --fix absent.aml plant.aml
	same "$(grep -c '^amlfs: .*absent.aml' <<<"$output")" 1
	grep -q '>true<' plant.aml
}

@test "a mounted project is repaired through its mount, as one edit" {
	values boolean True double 0,5
	cp plant.aml before
	mount_project plant.aml
	for operand in plant.aml "$mnt"; do
		amlfs check --fix "$operand"
		holds "$mnt/H/E/a4" true
		grep -q '>0.5<' plant.aml
		amlfs undo "$mnt"
		amlfs sync "$mnt"
		cmp before plant.aml
	done
}

# bats test_tags=no-amlfs
@test "amlfs-rules(7) lists the rules that have a repair" {
	sed -nE 's/^\t\{ RULE_([A-Z_]+), mend_.*/\L\1/p' "$repository/src/repair/repair.c" |
		tr _ - | sort -u >code
	has_line code value-type
	sed -n '/^\.Sh REPAIRS/,/^\.El/ s/^\.It Li //p' "$repository/man/amlfs-rules.7" |
		sort | diff -u code -
}

@test "real projects gain no error, stay valid, and need one run" {
	need_corpus
	need_schemas
	local folders=("$corpus"/*/)
	if [[ ! ${THOROUGH-} ]]; then
		export FIX_LIMIT=100
		mapfile -t folders < <(printf '%s\n' "${folders[@]}" | sed -n '1~6p')
	fi
	printf '%s\n' "${folders[@]}" >folders
	quietly xargs -d '\n' -n 1 -P 2 -a folders "$repository/tests/corpus/fix" "$schemas" >results 3>&-
	(($(grep -c '^fixed [1-9]' results) >= 3))
}
