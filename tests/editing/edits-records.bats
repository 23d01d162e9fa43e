#!/usr/bin/env bats
# Writing properties, through records and extended attributes.
# shellcheck disable=SC2154,SC2164,SC2016

load ../helpers/common
load ../helpers/editing

setup_file() {
	build_both_plants
}

every_key() {
	local lines=('class = Pumps/Base' 'role = Jobs/Storing' 'supports = Jobs/Pumping'
		'supports = Jobs/Storing' 'mapping = attribute=Level to=Flow supports=Jobs/Pumping'
		'description = \x20one\ntwo <&>' 'version = 1.2'
		'revision = date=2024-02-03T04:05:06Z old=1 new=1.2 author="Design office" comment=wider'
		'copyright = none')
	[[ $1 == 2.15 ]] || lines+=('source = origin=planner id=17')
	lines+=('change-mode = change' 'xml = <AdditionalInformation>note</AdditionalInformation>'
		'Level/description = Filled' 'Level/type = xs:int' 'Level/unit = %' 'Level/default = 5'
		'Level/semantic = one' 'Level/semantic = two' 'Level/constraint = Span' 'Level/min = 1'
		'Level/max = 9' 'Level/required = 5' 'Level/constraint = Steps' 'Level/allowed = 2'
		'Level/allowed = 5' 'Level/constraint = Noise' 'Level/requirement = quiet')
	cd Plant/Line/Tank
	local id
	id=$(<.meta)
	put Level 5
	cp "$document" "$work/bare.aml"
	put .meta "${lines[@]}"
	holds .meta "$id" "${lines[@]}"
	[[ ! -d $schemas ]] || schema_valid
	: >.meta
	holds .meta "$id" "${lines[@]}"
	put .meta "$id"
	holds .meta "$id"
	cmp "$work/bare.aml" "$document"

	put "$mnt/Plant/Line/Feed.link" 'a = Tank/In.interface' 'b = Pump/Out.interface' 'version = 2'
	saved '//InternalLink[@Name="Feed"]/Version' 2
	has_line ../Feed.link 'a = Tank/In.interface'
	put New.interface 'id = free'
	put Newer.interface 'id = free'
	holds New.interface 'id = free'
	[[ $(property Newer.interface id) == ????????-* ]]

	cd "$mnt"
	lines=('description = Works' 'file-name = other.aml' 'alias = name=far path=far.aml'
		'writer = name=Planner id=p version=1 time=2024-01-01T00:00:00Z')
	[[ $1 == 2.15 ]] || lines+=('standard = Works 1')
	add .meta "${lines[@]}"
	for line in "${lines[@]}"; do
		has_line .meta "$line"
	done
}

@test "every key is written, read back and removed without a trace" {
	in_both_versions every_key
}

extended() {
	cd Plant/Line
	setfattr -n user.unit -v rpm Pump/Speed
	setfattr -n user.max -v 2000 Pump/Speed
	saved '//Attribute[@Unit="rpm"]//RequiredMaxValue' 2000
	setfattr -n user.unit -v 1/min Pump/Speed
	setfattr -n user.max -v 3000 Pump/Speed
	for path in .. Pump Pump/Frame.d Pump/Out.interface Feed.link "$mnt" "$mnt/@roles/Jobs"; do
		setfattr -n user.description -v 'für <alle>' "$path"
		saved '//Description' 'für <alle>'
		setfattr -x user.description "$path"
	done
	unchanged
	setfattr -n user.supports -v $'Jobs/Pumping\nJobs/Storing' Tank
	saved '//SupportedRoleClass[2]/@RefRoleClassPath' Jobs/Storing
	put Tank/Mode on
	setfattr -n user.allowed -v $'on\noff' Tank/Mode
	put Tank/Mode off
	refused EINVAL value-constraint put Tank/Mode half
	setfattr -n user.name -v Vat Tank
	has_line Feed.link 'b = Vat/In.interface'
	absent Tank
}

@test "setfattr sets and removes the properties of every kind of entry" {
	in_both_versions extended
}

@test "a value is held to its type" {
	enter_plant 3.0
	cd Plant/Store
	while read -r type good bad; do
		put "$type" "$good"
		add .meta "$type/type = xs:$type"
		refused EINVAL value-type put "$type" "$bad"
	done <<-END
		boolean true yes
		byte -128 128
		unsignedLong 18446744073709551615 -1
		double -1.5E3 1,5
		decimal .5 1e3
		date 2024-02-29 2023-02-29
		dateTime 2024-01-01T10:00:00+01:00 2024-01-01
		duration P1DT2H 2H
		hexBinary 0aF1 0aF
	END
}

# shellcheck disable=SC2094 # the point is that the file changes while it is open
@test "an append keeps what has been written to the record, or renamed, since its open" {
	enter_plant 3.0
	cd Plant/Line/Pump
	{
		add .meta 'Speed/semantic = inner'
		echo 'Speed/semantic = outer'
	} >>.meta
	same "$(property Speed semantic)" $'inner\nouter'
	{
		mv "$mnt"/@roles/{Jobs,Tasks}
		echo 'role = Tasks/Storing'
	} >>.meta
	same "$(property . role)" $'Tasks/Pumping\nTasks/Storing'
	seq 12 | quietly xargs -P4 -I{} sh -c 'echo "semantic = {}" | sed s,^,Speed/, >>.meta'
	same "$(property Speed semantic | sort -n | xargs)" "inner outer $(seq 12 | xargs)"
	saved_as_shown
}

@test "a value that ends in a carriage return can be changed and written back" {
	write_caex plant.aml <<-'END'
		<InstanceHierarchy Name="Plant"><InternalElement Name="E">
		<Attribute Name="Note"><Value>x&#13;</Value></Attribute>
		</InternalElement></InstanceHierarchy>
	END
	mount_copy "$work/plant.aml"
	cp mnt/Plant/E/Note note
	put mnt/Plant/E/Note $'y\r'
	holds mnt/Plant/E/Note y
	cp note mnt/Plant/E/Note
	unchanged
}

@test "a refused write takes back its own edit, and not a later one of another writer" {
	enter_plant 3.0
	cd Plant/Line/Pump
	exec 7>Speed
	echo 10 >&7
	put Speed 22
	run ! bash -c 'echo x >&7'
	exec 7>&-
	holds Speed 22
}

@test "a write to a file whose object is there as another file is refused, not dropped" {
	enter_plant 3.0
	exec 7>Plant/Line/Pump/Speed
	rm -r Plant/Line/Pump 7>&-
	amlfs undo 7>&-
	run ! bash -c 'echo 7 >&7'
	contains "$output" 'Stale file handle'
	exec 7>Plant/Line/Pump/Speed
	sed -i 's/Name="Line"/Name="Row"/' "$document" 7>&-
	run ! bash -c 'echo 7 >&7'
	exec 7>&-
	contains "$(amlfs why)" 'Plant/Line/Pump/Speed: it was replaced or moved while it was open'
	holds Plant/Row/Pump/Speed 1500
}
