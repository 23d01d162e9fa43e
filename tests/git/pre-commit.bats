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
