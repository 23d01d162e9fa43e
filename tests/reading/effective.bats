#!/usr/bin/env bats
# What objects inherit: .effective, find --effective and the bill of materials.
# shellcheck disable=SC2154,SC2164

load ../helpers/common

setup() {
	common_setup
	write_caex drives.aml <<-'END'
		<InstanceHierarchy Name="H">
		<InternalElement Name="M1" ID="1" RefBaseSystemUnitPath="L/Fast">
		<Attribute Name="Speed"><Value>900</Value></Attribute><Attribute Name="Tag"/></InternalElement>
		<InternalElement Name="M2" ID="2" RefBaseSystemUnitPath="L/Fast"><Attribute Name="Speed"/></InternalElement>
		<InternalElement Name="Twin" ID="3" RefBaseSystemUnitPath="2"/>
		<InternalElement Name="Lost" ID="4" RefBaseSystemUnitPath="L/Gone"/>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="L">
		<SystemUnitClass Name="Motor">
		<Attribute Name="Speed" Unit="rpm" AttributeDataType="xs:int"><DefaultValue>1000</DefaultValue></Attribute>
		<Attribute Name="IdentificationData"><Attribute Name="Manufacturer"><Value>Acme</Value></Attribute>
		<Attribute Name="ProductCode"><Value>M-0</Value></Attribute></Attribute>
		<ExternalInterface Name="Shaft" ID="5" RefBaseClassPath="AutomationMLInterfaceClassLib/AutomationMLBaseInterface/Order">
		<Attribute Name="Direction"><Value>Out</Value></Attribute></ExternalInterface>
		</SystemUnitClass>
		<SystemUnitClass Name="Fast" RefBaseClassPath="L/Motor"><Attribute Name="Speed"><Value>3000</Value></Attribute>
		<Attribute Name="IdentificationData"><Attribute Name="ProductCode"><Value>M-3</Value></Attribute></Attribute>
		</SystemUnitClass>
		<SystemUnitClass Name="Doll"><InternalElement Name="In" ID="6" RefBaseSystemUnitPath="L/Doll"/></SystemUnitClass>
		</SystemUnitClassLib>
	END
}

@test ".effective shows inherited members, and where each comes from" {
	mount_project drives.aml
	cd "$mnt/H"
	lists M1 .meta Speed Tag
	lists M1/.effective .meta Speed Tag IdentificationData.d Shaft.interface Shaft.interface.d
	holds M1/.effective/Speed 900
	holds M2/.effective/Speed 3000
	holds ../@system-units/L/Motor.class/.effective/Speed 1000
	holds M1/.effective/IdentificationData.d/Manufacturer Acme
	holds M1/.effective/IdentificationData.d/ProductCode M-3
	for line in 'Speed/origin = both' 'Speed/overrides = 3000' 'Speed/unit = rpm' 'Tag/origin = own' \
		'Shaft.interface/origin = inherited' 'from = @system-units/L/Motor.class'; do
		has_line M1/.effective/.meta "$line"
	done
	has_line M2/.effective/.meta 'Speed/value-from = @system-units/L/Fast.class/Speed'
	has_line M1/.effective/Shaft.interface.d/.meta \
		'from = built-in AutomationMLInterfaceClassLib/AutomationMLBaseInterface/Order'
	has_line Lost/.effective/.meta 'unresolved = L/Gone'
	points_to ../@system-units/L/Doll.class/.effective/In/In .
}

@test ".effective follows edits, and cannot be written" {
	mount_project drives.aml
	cd "$mnt/H"
	holds M2/.effective/Speed 3000
	echo 25 >../@system-units/L/Fast.class/Speed
	holds M2/.effective/Speed 25
	rm -r ../@system-units/L/Fast.class/IdentificationData.d
	holds M2/.effective/IdentificationData.d/ProductCode M-0
	for change in 'echo 1 >M2/.effective/Speed' 'rm M2/.effective/Speed' 'mkdir M2/.effective/New'; do
		run bash -c "$change"
		contains "$output" 'Read-only'
	done
	rm -r M1
	absent M1/.effective
}

@test "find --effective reads inherited values in filters and columns" {
	same "$(amlfs find drives.aml --where 'Speed>950')" ''
	same "$(amlfs find drives.aml --effective --where 'Speed>950')" "$(lines_of H/M2 H/Twin)"
	same "$(amlfs find drives.aml --effective --kind element --lacks Shaft)" H/Lost
	same "$(amlfs find drives.aml H/M2 --effective --kind element \
		--columns Speed,Speed/unit,IdentificationData/Manufacturer,Shaft/Direction,Shaft/id,Shaft/../id |
		tail -n 1)" H/M2,3000,rpm,Acme,Out,,2
}

@test "the bill of materials has the manufacturer and product code of a class" {
	export PYTHONDONTWRITEBYTECODE=1
	mount_project drives.aml
	for source in drives.aml "$mnt"; do
		run "$repository/contrib/recipes/bill-of-materials" "$source"
		contains "$output" '"paths","manufacturer","product code"'
		contains "$output" $'"2","L/Fast","","H/M1\nH/M2","Acme","M-3"'
	done
}
