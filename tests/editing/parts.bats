#!/usr/bin/env bats
# Changing a mounted container's parts through @files.
# shellcheck disable=SC2154,SC2030,SC2031

load ../helpers/common
load ../helpers/projects

# mount_packed [OPTION...]: the sample as a container, with a copy in first.amlx; steps into it.
mount_packed() {
	document=$work/plant.amlx
	amlfs pack "$sample/plant.aml" "$document"
	cp "$document" first.amlx
	mount_project "$document" "$@" && cd "$mnt" || return
}

saved() {
	unzip -p "$document" "$1"
}

sound() {
	unzip -tq "$document" && amlfs check --strict --only amlx-opc,amlx-types,amlx-closed "$document"
}

@test "a part is saved as it is added or overwritten, and its removal gives all bytes back" {
	head -c 300000 /dev/urandom >data
	mount_packed -o save=idle
	mkdir -p @files/new/deep
	cp "$work/data" '@files/new/deep/ä b.pdf'
	saved 'new/deep/%C3%A4%20b.pdf' | cmp "$work/data" -
	contains "$(saved '\[Content_Types\].xml')" '%20b.pdf" ContentType="application/pdf"'
	sound
	echo one >@files/new/note
	echo two >>@files/new/note
	sed -i.bak s/one/1/ @files/new/note
	rm @files/new/note.bak
	holds @files/new/note 1 two
	rsync -r "$sample/doc" @files/new/
	saved new/doc/manual.txt | cmp "$sample/doc/manual.txt" -
	sound
	remount
	rm -r "$mnt/@files/new"
	absent "$mnt/@files/new"
	cmp "$work/first.amlx" "$document"
}

@test "a refused rm -r brings back the parts that it has removed" {
	mount_packed
	mkdir @files/a
	echo 1 | tee @files/{a/note,doc/a.txt,doc/z.txt,z.txt}
	cp "$document" "$work/filled.amlx"
	for target in @files/doc @files; do
		run ! rm -r "$target"
		last_error_is part-in-use
		lists @files/doc a.txt manual.txt z.txt
		cmp "$work/filled.amlx" "$document"
	done
	find . -name refURI -delete
	run ! rm -r @files
	last_error_is name-reserved
	saved a/note
	quietly rm -r @files/*
	lists @files
}

@test "references follow a move, and undo takes each change back" {
	mount_packed
	link=$(find Plant -name '*.file')
	mv @files/doc/manual.txt '@files/doc/user guide.md'
	contains "$(saved plant.aml)" '>doc/user%20guide.md<'
	(cd @files/doc && mv ../doc ../Doc && lists . 'user guide.md')
	mv @files/pump.xml @files/Doc/
	contains "$(readlink "$link")" '@files/Doc/user guide.md'
	lists @logic/Doc pump.xml
	echo new >"$link"
	holds "$link" new
	sound
	for _ in 1 2 3 4; do amlfs undo; done
	cmp "$link" "$sample/doc/manual.txt"
	cmp "$work/first.amlx" "$document"
}

@test "what would break the container is refused, with the reason" {
	mount_packed
	while read -r rule command; do
		run ! bash -c "$command"
		last_error_is "$rule"
	done <<-'END'
		part-name touch @files/dot.
		part-name touch '@files/a\b'
		part-name touch @files/a%20b
		part-name mkdir @files/_rels
		part-name mv @files/pump.xml '@files/[content_types].xml'
		name-taken touch @files/doc/MANUAL.txt
		name-taken mkdir @files/DOC
		read-only echo x >@files/pump.xml
		read-only echo x >@files/plant.aml
		read-only mv @files/doc/manual.txt @files/pump.xml
		name-kind mv @files/doc/manual.txt Plant/
		size-limit truncate -s 3G @files/doc/manual.txt
		part-in-use rm @files/doc/manual.txt
	END
	contains "$(amlfs why)" "referred to by 'Plant/"
	cmp "$work/first.amlx" "$document"
	unmount
	mount_sample
	run ! touch "$mnt/@files/new"
	contains "$(amlfs why "$mnt")" "only a container's files"
}

@test "an empty @files can be filled, and what waited for a part finds it" {
	write_plant package/plant.aml <<<"<InternalElement Name=\"E\">$(uri_interface U lib/a.aml)</InternalElement>"
	write_plant a.aml <<<"<InternalElement Name=\"F\">$(uri_interface Up ../plant.aml)</InternalElement>"
	write_relationships package RootDocument /plant.aml
	document=$work/plant.amlx
	zip_folder package "$document" -fz
	mount_project "$document"
	cd "$mnt"
	[[ $(ls) != *@files* ]]
	absent Plant/E/U.file
	mkdir @files/lib
	cp "$work/a.aml" @files/lib/
	points_to Plant/E/U.file ../../@files/lib/a.aml
	echo 1 >@documents/lib/a.aml/Plant/F/Size
	mv @files/lib/a.aml @files/b.xml
	echo 2 >@documents/b.xml/Plant/F/Size
	contains "$(saved b.xml)" '>plant.aml<'
	contains "$(saved b.xml)" '>2<'
	sound
}

@test "a part's own relationships move and go with it" {
	write_caex package/plant.aml </dev/null
	write_relationships package/doc AnyContent b.txt
	write_relationships package RootDocument /plant.aml
	mv package/doc/_rels/{,a.txt}.rels
	rm package/doc/*.xml
	touch package/doc/{a,b}.txt
	document=$work/plant.amlx
	zip_folder package "$document" -D
	mount_project "$document"
	mv "$mnt"/@files/{doc/a,c}.txt
	contains "$(saved _rels/c.txt.rels)" 'Target="/doc/b.txt"'
	rm "$mnt/@files/doc/b.txt"
	[[ $(saved _rels/c.txt.rels) != *Target* ]]
	rm "$mnt/@files/c.txt"
	same "$(unzip -Z1 "$document" | sort)" "$(lines_of '[Content_Types].xml' _rels/.rels plant.aml)"
}

@test "amlfs run saves parts at its end, or not at all" {
	document=$work/plant.amlx
	amlfs pack "$sample/plant.aml" "$document"
	cp "$document" first.amlx
	run -1 amlfs run "$document" -- sh -c 'echo x >@files/x && mv @files/doc @files/d && false'
	cmp first.amlx "$document"
	amlfs run "$document" -- sh -c 'echo x >@files/x'
	same "$(saved x)" x
}

@test "a checkout adds, changes and removes parts" {
	export HOME=$scratch GIT_CONFIG_NOSYSTEM=1
	git config --global user.name test
	git config --global user.email test@example.org
	mount_packed
	git init -qb first
	git add -A && git commit -qm first
	git checkout -qb second
	mv @files/doc @files/papers
	echo changed >>@files/batch.txt
	git add -A && git commit -qm second
	git checkout -qb third
	echo again >>@files/batch.txt
	git commit -qam third
	for branch in second first third first; do
		git checkout -q "$branch"
		amlfs sync
		same "$(git status --porcelain)" ''
		sound
	done
	quietly amlfs diff "$work/first.amlx" "$document"
}

@test "edits that wait are saved with a part, and a change that cannot be saved is not made" {
	mount_packed -o save=idle
	mkdir Plant/Waiting
	echo x >@files/x
	contains "$(saved plant.aml)" 'Name="Waiting"'
	absent "$document.journal"
	cp "$document" "$work/before.amlx"
	prlimit --pid "$(daemon_pid)" --fsize=100:
	run ! mv @files/doc @files/moved
	run ! amlfs undo
	prlimit --pid "$(daemon_pid)" --fsize=unlimited:
	holds @files/x x
	cmp "$(find Plant -name '*.file')" @files/doc/manual.txt
	unmount
	cmp before.amlx "$document"
}

@test "a document that is copied in shows at once, and undo takes it away" {
	write_caex lib.aml <<<'<RoleClassLib Name="L"/>'
	mount_packed
	{ cat "$work/lib.aml" && /bin/echo '<!-- more -->'; } >@files/lib.aml
	contains "$(saved lib.aml)" '<!-- more -->'
	lists @documents/lib.aml/@roles L
	contains "$(saved _rels/.rels)" 'Library" Target="/lib.aml"'
	while amlfs undo; do :; done
	lists @documents
	cmp "$work/first.amlx" "$document"
	rsync "$sample/pump.xml" @files/copy.xml
	lists @logic batch.xml pump.xml copy.xml
	rm @files/copy.xml
	echo new >@files/new.txt
	mv @files/new.txt @files/doc/manual.txt
	holds "$(find Plant -name '*.file')" new
	sound
}

@test "a document is moved and removed by its name in @files, unless something uses it" {
	write_caex lib.aml <<<'<RoleClassLib Name="L"><RoleClass Name="A"/></RoleClassLib>
		<InstanceHierarchy Name="H"><InternalElement Name="E" ID="e"/></InstanceHierarchy>'
	mount_packed
	mkdir @files/libs
	cp "$work/lib.aml" @files/libs/
	remount
	cd "$mnt"
	lists @files batch.xml doc pump.xml
	absent @files/plant.aml
	mv @files/libs/lib.aml @files/base.aml
	saved base.aml | cmp - "$work/lib.aml"
	lists @documents base.aml
	mkdir Plant/User
	for line in '.meta:alias = name=L path=base.aml' 'Plant/User/.meta:role = L/A'; do
		echo "${line#*:}" >>"${line%%:*}"
		run ! rm @files/base.aml
		last_error_is part-in-use
		amlfs undo
	done
	echo 1 >@documents/base.aml/H/E/Size
	rm @files/base.aml
	lists @documents
	absent .amlfs/by-id/e
	amlfs undo
	holds .amlfs/by-id/e/Size 1
	contains "$(saved base.aml)" '>1<'
	rm @files/base.aml
	cp "$work/lib.aml" @files/base.aml
	run ! grep duplicate .amlfs/findings
	rm -r @files/base.aml Plant/User
	sound
	same "$(unzip -Z1 "$document" | sort)" "$(unzip -Z1 "$work/first.amlx" | sort)"
}

@test "git can restore the bytes of a logic document" {
	export HOME=$scratch GIT_CONFIG_NOSYSTEM=1
	mount_packed
	git init -q
	cp "$sample/pump.xml" @files/copy.xml
	git add -A
	rm @files/copy.xml
	sed 's/PumpControl/Other/' "$sample/pump.xml" >"$work/other.xml"
	cp "$work/other.xml" @files/copy.xml
	git restore .
	amlfs sync
	saved copy.xml | cmp "$sample/pump.xml" -
	lists @logic/copy.xml LevelSwitch PumpControl SpillGuard
}

# zip_with_note ZIP-OPTION...: the sample as $document, with a part zipped in that way.
zip_with_note() {
	document=$work/plant.amlx
	rm -f "$document"
	amlfs pack "$sample/plant.aml" "$document"
	seq 1000 >note.txt
	touch -d '2001-02-03 04:05' note.txt
	echo remark | zip -qc "$@" "$document" note.txt
}

@test "a moved part keeps its compression, encryption, time and comment" {
	for option in -Zbzip2 -Psecret -fz -0; do
		zip_with_note "$option"
		before=$(unzip -v "$document" note.txt | grep -A1 note.txt)
		amlfs run "$document" -- mv @files/note.txt @files/doc/moved.txt
		same "$(unzip -v "$document" doc/moved.txt | grep -A1 moved.txt)" "${before/note.txt/doc/moved.txt}"
		contains "$before" remark
		unzip -tq -P secret "$document"
		unzip -p -P secret "$document" doc/moved.txt | cmp note.txt -
	done
}

@test "a moved part loses the Unicode field that spells its old name" {
	zip_with_note
	python3 - "$document" <<-'END'
		import struct, sys, zipfile, zlib
		entry, name = zipfile.ZipInfo("_.txt"), "€.txt".encode()
		entry.extra = struct.pack("<HHBI", 0x7075, 5 + len(name), 1, zlib.crc32(b"_.txt")) + name
		entry.extra += struct.pack("<HH4s", 0xCAFE, 4, b"kept")
		with zipfile.ZipFile(sys.argv[1], "a") as archive:
		    archive.writestr(entry, "price\n")
	END
	amlfs run "$document" -- mv @files/€.txt @files/euro.txt
	same "$(saved euro.txt 2>&1)" price
	same "$(grep -aoE '€\.txt|kept' "$document")" $'kept\nkept'
}

@test "an encrypted part says why it cannot be read, and can be overwritten" {
	zip_with_note -Psecret
	run -2 amlfs export "$document" tree
	contains "$output" 'plant.amlx/note.txt: cannot unpack: it is encrypted'
	amlfs run "$document" -- sh -c 'echo fresh >@files/note.txt'
	unzip -tq -P wrong "$document"
	same "$(saved note.txt)" fresh
}
