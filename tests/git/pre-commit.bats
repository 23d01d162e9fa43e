#!/usr/bin/env bats
# contrib/pre-commit
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects
load ../helpers/variants

setup() {
	common_setup
	own_git
	mkdir "$scratch/temporary"
	export TMPDIR=$scratch/temporary
	git init -q
	cp "$repository/contrib/pre-commit" .git/hooks
}

write_sound() {
	write_plant "$1" <<<'<InternalElement Name="Pump" ID="pump"/>'
}

write_faulty() {
	write_plant "$1" <<-END
		<InternalElement Name="Pump" ID="pump">
		<InternalLink Name="Wire" RefPartnerSideA="no" RefPartnerSideB="such"/>
		</InternalElement>
	END
}

@test "the hook judges what is staged, under any name" {
	for name in plant.aml '-f ö.AML' $'a b/*"\n.aml'; do
		write_faulty "./$name"
		git add .
		write_sound "./$name"
		run -1 git commit -m bad
		contains "$output" '[link-resolves]'
		git add .
		write_faulty "./$name"
		git commit -qm good
		git restore .
	done
	lists "$TMPDIR"
}

@test "the hook checks containers, follows references, and passes over the rest" {
	write_caex libs/base.aml <<<'<SystemUnitClassLib Name="L"><SystemUnitClass Name="C"/></SystemUnitClassLib>'
	git add .
	git commit -qm library
	write_caex site/plant.aml <<-END
		<ExternalReference Path="../libs/base.aml" Alias="base"/>
		<InstanceHierarchy Name="Plant">
		<InternalElement Name="A" ID="0b8f6c1e-6a0e-4c57-9d3b-2f1f4c9a7e10" RefBaseSystemUnitPath="base@L/D"/>
		</InstanceHierarchy>
	END
	git add .
	run -1 git commit -m 'no such class'
	sed -i 's|L/D|L/C|' site/plant.aml
	git commit -qam plant

	git rm -q site/plant.aml
	ln -s nowhere link.aml
	echo text >notes.txt
	git add .
	git commit -qm others

	write_faulty "$scratch/parts/plant.aml"
	write_relationships "$scratch/parts" RootDocument /plant.aml
	zip_folder "$scratch/parts" plant.amlx
	git add .
	run -1 git commit -m container
	contains "$output" '[link-resolves]'
}

@test "the hook passes old errors, through a rename of the project, and stops a further one" {
	write_faulty plant.aml
	git add .
	git commit -qm shipped --no-verify
	git mv plant.aml site.aml
	sed -i 's/"Pump"/"P1"/' site.aml
	git commit -qam renamed
	sed -i 's|<InternalLink.*|&<InternalLink Name="More" RefPartnerSideA="x" RefPartnerSideB="y"/>|' site.aml
	run -1 git commit -am worse
	contains "$output" 'P1/More.link'
	[[ $output != *Wire* ]]
}

@test "the hook follows a container that is renamed and changed, and a repair of an unreadable file" {
	write_faulty "$scratch/parts/plant.aml"
	write_relationships "$scratch/parts" RootDocument /plant.aml
	zip_folder "$scratch/parts" old.amlx
	echo '<CAEXFile' >broken.aml
	git add .
	git commit -qm shipped --no-verify
	git rm -q old.amlx
	seq 20000 >"$scratch/parts/numbers.txt"
	zip_folder "$scratch/parts" new.amlx
	write_sound broken.aml
	git add .
	same "$(git diff --cached --name-status | cut -f1 | xargs)" 'M A D'
	run -0 git commit -m renamed
	contains "$output" '0 errors'
}

@test "the hook checks the projects among the further patterns of git-setup" {
	amlfs git-setup '*.xml'
	echo '<settings/>' >settings.xml
	write_faulty export.xml
	git add .
	run -1 git commit -m bad
	contains "$output" '[link-resolves]'
	write_sound export.xml
	git commit -qam good
	echo '<<<<<<< HEAD' >>export.xml
	run -1 git commit -am unreadable
	contains "$output" 'export.xml'
}

@test "the hook finds a library in a submodule" {
	git init -q "$scratch/library"
	write_caex "$scratch/library/l.aml" <<<'<SystemUnitClassLib Name="L"><SystemUnitClass Name="C"/></SystemUnitClassLib>'
	git -C "$scratch/library" add .
	git -C "$scratch/library" commit -qm library
	git -c protocol.file.allow=always submodule -q add "$scratch/library" lib
	write_caex plant.aml <<-END
		<ExternalReference Path="lib/l.aml" Alias="l"/>
		<InstanceHierarchy Name="Plant"><InternalElement Name="A" ID="a" RefBaseSystemUnitPath="l@L/C"/></InstanceHierarchy>
	END
	git add .
	git commit -qm plant
	sed -i 's|L/C|L/D|' plant.aml
	run -1 git commit -am 'no such class'
	contains "$output" '[class-resolves]'
}
