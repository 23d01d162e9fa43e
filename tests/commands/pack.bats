#!/usr/bin/env bats
# amlfs pack and amlfs unpack.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

# write_referring FILE URI...: a plant whose element E has an interface U1, U2... for each.
write_referring() {
	local file=$1 count=0 uri
	shift
	{
		echo '<InternalElement Name="E">'
		for uri; do uri_interface "U$((++count))" "$uri"; done
		echo '</InternalElement>'
	} | write_plant "$file"
}

parts_of() {
	unzip -Z1 "$1" | tail -n +3
}

@test "the sample packs into a clean container, the same each time, and unpacks to its own bytes" {
	copy_project "$sample"
	quietly amlfs pack project/plant.aml one.amlx
	unzip -tq one.amlx
	run -0 amlfs check --strict one.amlx
	quietly amlfs diff project/plant.aml one.amlx
	contains "$(unzip -p one.amlx _rels/.rels)" 'relationship/PLCOpenXML" Target="/pump.xml"'
	touch -d 2001-02-03 project/plant.aml project/doc/manual.txt
	(cd project/doc && umask 077 && TZ=Asia/Tokyo amlfs pack ../plant.aml ../../two.amlx)
	cmp one.amlx two.amlx
	run -0 amlfs unpack one.amlx loose
	contains "$output" "'[Content_Types].xml', '_rels/.rels'; left out"
	diff -r -x hardware.aml "$sample" loose
}

@test "only the references that a container cannot follow are rewritten, and no other byte" {
	mkdir -p p/doc p/_rels
	for name in 'doc/a b.pdf' doc/X.txt doc/x.txt dot. 'back\slash' _rels/.rels 50%25; do
		echo "$name" >"p/$name"
	done
	kept=('doc/a b.pdf' './doc/a%20b.pdf#page=2' /doc/X.txt https://example.org/a '#here')
	write_referring p/plant.aml "${kept[@]}" 'doc\X.txt' 'DOC/A B.pdf#p' "$work/p/doc/X.txt" \
		'"file:///doc/X.txt"#f' ../p/doc/X.txt doc/x.txt dot. back%5Cslash _rels/.rels 50%25
	write_referring expected.aml "${kept[@]}" doc/X.txt 'doc/a%20b.pdf#p' doc/X.txt \
		'doc/X.txt#f' doc/X.txt doc/x-2.txt dot_ back_slash __rels/.rels 50%2525
	sed -i 's/$/\r/' p/plant.aml expected.aml
	run -0 amlfs pack p/plant.aml out.amlx
	contains "$output" "'p/doc/x.txt' is packed as 'doc/x-2.txt'"
	unzip -p out.amlx plant.aml | cmp expected.aml -
	same "$(unzip -p out.amlx doc/x-2.txt)" doc/x.txt
	run -0 amlfs check --strict --only amlx-opc,amlx-types,amlx-closed out.amlx
}

@test "documents are followed transitively; from outside come only CAEX and logic" {
	mkdir p
	echo secret >secret.txt
	cp "$sample/pump.xml" .
	write_referring p/plant.aml ../secret.txt gone.pdf ../pump.xml
	sed -i 's|<InstanceH|<ExternalReference Path="../libs/a.aml" Alias="a"/>&|' p/plant.aml
	write_caex libs/a.aml <<<'<ExternalReference Path="b.aml" Alias="b"/><RoleClassLib Name="A"/>'
	write_caex libs/b.aml <<<'<ExternalReference Path="../p/plant.aml" Alias="p"/>'
	touch p/plant.aml.journal
	run -1 amlfs pack p/plant.aml out.amlx
	contains "$output" "p/plant.aml:7: no such file: 'gone.pdf'"
	contains "$output" "outside the project's folder (see --root): '../secret.txt'"
	contains "$output" 'is waiting'
	same "$(parts_of out.amlx)" "$(lines_of plant.aml external/{libs/a.aml,pump.xml,libs/b.aml})"
	contains "$(unzip -p out.amlx external/libs/b.aml)" 'Path="../../plant.aml"'
	contains "$(unzip -p out.amlx _rels/.rels)" 'Library" Target="/external/libs/a.aml"'
	run -0 amlfs check --strict --only amlx-opc,amlx-types out.amlx

	run -1 amlfs pack p/plant.aml wide.amlx --root .
	same "$(parts_of wide.amlx)" "$(lines_of p/plant.aml libs/a.aml secret.txt pump.xml libs/b.aml)"
	unzip -p wide.amlx p/plant.aml | cmp p/plant.aml -
	run -0 amlfs unpack wide.amlx loose
	contains "$output" "open it with --root 'loose'"
}

@test "the types that an automation object's models name are packed too" {
	write_referring p/plant.aml ao/system.xml
	mkdir p/ao
	echo '<AOSystem name="S"><AODiagram><AOModel name="m" type="T" location="TYPE.xml"/></AODiagram></AOSystem>' >p/ao/system.xml
	echo '<AOType name="T"/>' >p/ao/type.xml
	quietly amlfs pack p/plant.aml out.amlx
	same "$(parts_of out.amlx)" "$(lines_of plant.aml ao/{system,type}.xml)"
	contains "$(unzip -p out.amlx ao/system.xml)" 'location="type.xml"'
}

@test "geometry is packed with its textures and the documents that it draws on" {
	write_referring p/plant.aml 'geo/cell.dae#root'
	mkdir -p p/geo/tex
	touch p/geo/tex/{steel,paint}.png
	cat >p/geo/cell.dae <<-'END'
		<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema">
		<image id="steel"><init_from>tex\steel.png</init_from></image>
		<surface><init_from>steel</init_from></surface><channel source="#s" target="arm/angle"/>
		<instance_node url="ROBOT.dae#arm"/><instance_node url="gone.dae#x"/>
		</COLLADA>
	END
	echo '<COLLADA><image><init_from><ref>tex/paint.png</ref></init_from></image></COLLADA>' >p/geo/robot.dae
	run -1 amlfs pack p/plant.aml out.amlx
	same "$output" "amlfs: p/geo/cell.dae:4: no such file: 'gone.dae#x'"
	same "$(parts_of out.amlx)" "$(lines_of plant.aml geo/{cell.dae,tex/steel.png,robot.dae,tex/paint.png})"
	run -0 amlfs unpack out.amlx loose
	[[ $output != *'no reference'* ]]
	sed 's|tex.steel|tex/steel|; s/ROBOT/robot/' p/geo/cell.dae | cmp - loose/geo/cell.dae
	cmp {p,loose}/geo/robot.dae
}

@test "nothing is overwritten, and a failure leaves nothing" {
	echo mine >taken.amlx
	run -2 amlfs pack "$sample/plant.aml" taken.amlx
	contains "$output" 'File exists'
	holds taken.amlx mine
	run -2 amlfs pack "$sample/plant.aml" out.aml
	run -2 amlfs pack "$sample/pump.xml" out.amlx
	run -2 amlfs unpack "$sample/plant.aml" loose
	lists . taken.amlx

	amlfs pack "$sample/plant.aml" out.amlx
	run -2 amlfs pack out.amlx again.amlx
	mkdir -p busy/doc linked elsewhere
	echo mine >busy/doc/manual.txt
	run -2 amlfs unpack out.amlx busy
	contains "$output" "cannot create 'busy/doc/manual.txt': File exists"
	lists busy doc
	holds busy/doc/manual.txt mine
	ln -s ../elsewhere linked/doc
	run -2 amlfs unpack out.amlx linked
	lists linked doc
	lists elsewhere
}

@test "an unpacked container refers to the same files, and odd entries stay in the folder" {
	write_referring package/plant.aml /doc/a%20b.txt sub/more.aml
	write_referring package/sub/more.aml /note.txt doc/a%20b.txt
	sed -i 's|<InstanceH|<ExternalReference Path="/sub/more.aml" Alias="m"/>&|' package/plant.aml
	mkdir package/doc package/XX package/Yabs
	touch package/XX/up package/Yabs/file
	for name in doc/a%20b.txt note.txt sub/note.txt; do
		echo "$name" >"package/$name"
	done
	ln -s .. package/link
	write_relationships package RootDocument /plant.aml
	zip_folder package odd.amlx -y0D
	LC_ALL=C sed -i 's|XX/up|../up|g; s|Yabs/file|/abs/file|g' odd.amlx
	run -0 amlfs unpack odd.amlx loose
	contains "$output" "'../up' is unpacked as '%2E%2E/up'"
	contains "$output" "'link' is unpacked, but no reference leads to it"
	lists . package odd.amlx loose
	lists loose %2E%2E abs doc link note.txt plant.aml sub
	[[ -f loose/link && ! -L loose/link ]]
	cmp package/plant.aml loose/plant.aml
	amlfs export loose/plant.aml tree
	holds tree/Plant/E/U1.file doc/a%20b.txt
	holds tree/@documents/sub/more.aml/Plant/E/U1.file note.txt
	holds tree/@documents/sub/more.aml/Plant/E/U2.file doc/a%20b.txt
}
