#!/usr/bin/env bats
# An alias that names a vendor's container, or a document in one.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

# write_vendor FILE [SPEED [SHEET]]: the class V/Pump, and in another document the class W/Valve.
write_vendor() {
	write_caex box/dir/doc.aml <<-END
		<SystemUnitClassLib Name="V"><SystemUnitClass Name="Pump">
		<Attribute Name="Speed"><Value>${2:-1400}</Value></Attribute>
		$(uri_interface Sheet '/data%20sheet.txt') $(uri_interface Escape ../../secret.txt)
		</SystemUnitClass></SystemUnitClassLib>
	END
	echo '<SystemUnitClassLib Name="W"><SystemUnitClass Name="Valve"/></SystemUnitClassLib>' |
		write_caex box/more.aml
	echo "${3:-sheet}" >'box/data sheet.txt'
	write_relationships box RootDocument /dir/doc.aml Library /more.aml
	mkdir -p "$(dirname "$1")"
	zip_folder box fresh.zip
	mv fresh.zip "$1"
}

# write_user FILE PATH...: an empty plant with the aliases A1, A2...
write_user() {
	local file=$1 count=0 path
	shift
	{
		for path; do echo "<ExternalReference Path=\"$path\" Alias=\"A$((++count))\"/>"; done
		echo '<InstanceHierarchy Name="Plant"/>'
	} | write_caex "$file"
}

# zip_project FOLDER FILE
zip_project() {
	write_relationships "$1" RootDocument /plant.aml
	zip_folder "$1" "$2"
}

pump=@documents/vendor.amlx/dir/doc.aml/@system-units/V/Pump.class

@test "a container's classes and files show read-only, and an instance's files open" {
	write_vendor p/vendor.amlx
	cp p/vendor.amlx before.amlx
	echo secret >p/secret.txt
	for path in vendor.amlx vendor.amlx/dir/doc.aml 'Vendor.AMLX\\Dir\\doc.aml'; do
		write_user p/plant.aml "$path"
		mount_project p/plant.aml
		holds "$mnt/$pump/Speed" 1400
		run ! bash -c "echo 1 >'$mnt/$pump/Speed'"
		run ! bash -c "echo 1 >'$mnt/@files/vendor.amlx/data sheet.txt'"
		lists "$mnt/@files" vendor.amlx
		amlfs instantiate "$mnt/$pump" "$mnt/Plant/P"
		amlfs instantiate "$mnt/@documents/vendor.amlx/more.aml/@system-units/W/Valve.class" "$mnt/Plant/V"
		unmount
		grep -q 'RefBaseSystemUnitPath="A1@V/Pump"' p/plant.aml
		grep -q '>vendor.amlx/data%20sheet.txt<' p/plant.aml
		same "$(amlfs run p/plant.aml -- cat Plant/P/Sheet.file)" sheet
	done
	cmp before.amlx p/vendor.amlx
}

@test "a container may hold the vendor's, which can move and be replaced" {
	write_vendor p/vendor.amlx
	write_user p/plant.aml vendor.amlx/dir/doc.aml
	zip_project p plant.amlx
	mount_project plant.amlx
	amlfs instantiate "$mnt/$pump" "$mnt/Plant/P"
	holds "$mnt/Plant/P/Sheet.file" sheet
	cmp p/vendor.amlx "$mnt/@files/vendor.amlx"
	run ! bash -c "echo 1 >'$mnt/Plant/P/Sheet.file'"
	write_vendor next.amlx 1500 revised
	cp next.amlx "$mnt/@files/vendor.amlx"
	holds "$mnt/$pump/Speed" 1500
	mv "$mnt/@files/vendor.amlx" "$mnt/@files/acme.amlx"
	holds "$mnt/Plant/P/Sheet.file" revised
	unmount
	contains "$(unzip -p plant.amlx plant.aml)" 'Path="acme.amlx/dir/doc.aml"'
	amlfs convert plant.amlx --caex 2.15 -o old.amlx
	unzip -p old.amlx acme.amlx | cmp - next.amlx
	run -0 amlfs unpack plant.amlx loose
	[[ $output != *'no reference leads'* ]]
	same "$(amlfs run loose/plant.aml -- cat Plant/P/Sheet.file)" revised
}

@test "check says once that other tools may not follow, and pack takes the content in" {
	write_vendor p/vendor.amlx
	sed -i 's|\.\./\.\./secret.txt||' box/dir/doc.aml
	zip_folder box p/vendor.amlx
	write_user p/plant.aml vendor.amlx vendor.amlx/more.aml
	amlfs run p/plant.aml -- amlfs instantiate "$pump" Plant/P
	run -0 amlfs check --only alias-container p/plant.aml
	same "$(grep -c 'leads into a container' <<<"$output")" 1
	quietly amlfs pack p/plant.aml all.amlx
	same "$(unzip -Z1 all.amlx | tail -n +3 | LC_ALL=C sort | xargs)" \
		'plant.aml vendor.amlx/data%20sheet.txt vendor.amlx/dir/doc.aml vendor.amlx/more.aml'
	contains "$(unzip -p all.amlx plant.aml)" 'Path="vendor.amlx/dir/doc.aml" Alias="A1"'
	contains "$(unzip -p all.amlx vendor.amlx/dir/doc.aml)" '>../data%20sheet.txt<'
	amlfs check --strict --only alias-container,amlx-closed,document-resolves all.amlx
}

@test "a mount and diff see a replaced container" {
	write_vendor p/vendor.amlx
	write_user p/plant.aml vendor.amlx
	cp -r p old
	mount_project p/plant.aml
	holds "$mnt/$pump/Speed" 1400
	write_vendor p/vendor.amlx 1500 revised
	eventually holds "$mnt/$pump/Speed" 1500
	holds "$mnt/$pump/Sheet.file" revised
	unmount
	run -1 amlfs diff old/plant.aml p/plant.aml
	contains "$output" 1500
	contains "$output" 'vendor.amlx/data sheet.txt'
}

@test "a container outside the project's folder shows its documents and no other file" {
	write_vendor vendor.amlx
	write_user p/plant.aml ../vendor.amlx
	run -0 amlfs dump p/plant.aml
	contains "$output" 1400
	[[ $output != *@files* ]]
}

@test "a damaged container, and one nested too deeply, are reported" {
	write_vendor p/vendor.amlx
	head -c 200 p/vendor.amlx >p/cut.amlx
	for path in cut.amlx cut.amlx/dir/doc.aml; do
		write_user p/plant.aml "$path"
		run -1 amlfs check p/plant.aml
		contains "$output" 'cut.amlx:1: corrupt zip archive'
	done
	write_user p/plant.aml vendor.amlx
	rm p/cut.amlx
	for depth in {2..9}; do
		zip_project p wrapped.amlx
		mv wrapped.amlx p/vendor.amlx
		((depth != 8)) || contains "$(amlfs dump p/plant.aml)" 1400
	done
	run -1 amlfs check p/plant.aml
	contains "$output" 'more than the limit of 8 containers'
}

@test "merge takes a container that the other side has replaced" {
	write_vendor p/vendor.amlx
	write_user p/plant.aml vendor.amlx
	zip_project p base.amlx
	cp base.amlx ours.amlx
	amlfs run ours.amlx -- amlfs instantiate "$pump" Plant/P
	write_vendor p/vendor.amlx 1500
	zip_project p theirs.amlx
	amlfs merge base.amlx ours.amlx theirs.amlx -o merged.amlx
	same "$(amlfs run merged.amlx -- cat "$pump/Speed" Plant/P/Speed | xargs)" '1500 1400'
}

@test "the limit on unpacked size counts all containers together" {
	mkdir box
	echo x | tee box/big1 >box/big2
	write_vendor p/one.amlx
	# The directory of the archive says that each of the two has 3 GiB.
	perl -0777 -pi -e 's/(PK\x01\x02.{20}).{4}(.{18}big\d)/$1\0\0\0\xc0$2/gs' p/one.amlx
	cp p/{one,two}.amlx
	write_user p/plant.aml one.amlx two.amlx
	run -1 amlfs check --only document-resolves p/plant.aml
	contains "$output" "two.amlx:1: the project's containers unpack to more than the limit"
	[[ $output != *one.amlx* ]]
}

@test "an instance of the Balluff master has its pictures and data sheets" {
	need_corpus
	cp "$(find "$corpus" -name 'Foreign_Testfile_01*.amlx' | head -1)" b.amlx
	write_user plant.aml b.amlx
	mount_project plant.aml
	amlfs instantiate "$mnt"/@documents/b.amlx/*.aml/@system-units/Product*/Master.class/BNI*.class "$mnt/Plant/M"
	unzip -p b.amlx Balluff-logo.png | cmp - "$mnt"/Plant/M/Pictures/ManufacturerIcon/*.file
	same "$(head -c 4 "$mnt"/Plant/M/Documentation/Manual/*.file)" %PDF
	unmount
	quietly amlfs pack plant.aml all.amlx
	amlfs check --strict --only alias-container,amlx-closed,amlx-opc,document-resolves all.amlx
}

@test "merge lets an instance's files follow a container that the other side has moved" {
	write_vendor p/vendor.amlx
	write_user p/plant.aml vendor.amlx
	zip_project p base.amlx
	cp base.amlx ours.amlx
	cp base.amlx theirs.amlx
	amlfs run ours.amlx -- amlfs instantiate "$pump" Plant/P
	amlfs run theirs.amlx -- mv @files/{vendor,acme}.amlx
	amlfs merge base.amlx ours.amlx theirs.amlx -o merged.amlx
	contains "$(unzip -p merged.amlx plant.aml)" '>acme.amlx/data%20sheet.txt<'
}

@test "a container stays while a reference leads into it" {
	write_vendor p/vendor.amlx
	write_user p/plant.aml
	zip_project p base.amlx
	cp base.amlx theirs.amlx
	amlfs run theirs.amlx -- rm @files/vendor.amlx
	write_user p/plant.aml vendor.amlx/dir/doc.aml
	zip_project p ours.amlx
	run ! amlfs run ours.amlx -- rm @files/vendor.amlx
	contains "$output" 'busy'
	run -1 amlfs merge base.amlx ours.amlx theirs.amlx -o merged.amlx
	contains "$output" 'but used by'
}
