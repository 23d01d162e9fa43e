#!/usr/bin/env bats
# Two engineers each add to a real export on a branch of their own, and git merges their work.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

# start_repository CORPUS-FILE NAME
start_repository() {
	need_corpus
	enter_new_repository
	project=$2
	cp --no-preserve=mode "$corpus/$1" "$project"
	amlfs git-setup >/dev/null
	git add . && git commit -qm export && git tag export
	install "$repository/contrib/pre-commit" .git/hooks/
}

# work BRANCH SCRIPT: the commit has to pass the hook.
work() {
	git switch -qc "$1" export
	amlfs run "$project" -- bash -ec "$2" 3>&-
	git commit -qam "$1"
}

# added REVISION: what it has added to the export, without the numbers of links.
added() {
	amlfs diff "export:$project" "$1:$project" | sed -E 's/_[0-9]+\.link/.link/' | sort
}

merge_branches() {
	git merge -q --no-edit first
	same "$(git status --porcelain)" ''
	same "$(added HEAD)" "$({ added first && added HEAD^; } | sort)"
	run -1 amlfs diff --format markdown "export:$project" "HEAD:$project"
	(($(wc -l <<<"$output") <= 40))
}

# Two tags of one name would be a real conflict, so each station gets its own prefix.
@test "TIA: two new stations merge with all their wires" {
	start_repository lawrence-vs+project-go-tia-aml-parser/app/backend/example.xml plant.aml
	local copy='cd APC*/RF03_MVC/Ungrouped*; amlfs copy "ET 200SP station_1" --links --follow'
	work first "$copy Filler --replace GEN_=FIL_ --address-offset 1000"
	work second "$copy Capper --replace GEN_=CAP_ --address-offset 2000"
	merge_branches
	contains "$output" Filler
	contains "$output" Capper
	same "$(added HEAD | grep -c '^added .*\.link: ')" 86
	same "$(grep -o 'Link To Subnet_1[3-9]' plant.aml | sort | xargs)" \
		'Link To Subnet_13 Link To Subnet_14 Link To Subnet_15'
}

@test "MTP: two new valves merge with all their items" {
	start_repository p2o-lab+polaris-backend/assets/mtp/MTP_Ruehrreaktor_v1.mtp reactor.mtp
	local copy='cd ModuleTypePackage/*/CommunicationSet/InstanceList; amlfs copy MFH01_BinVlv --follow'
	work first "$copy MFH04_BinVlv --replace MFH01=MFH04"
	work second "$copy MFH05_BinVlv --replace MFH01=MFH05"
	merge_branches
	contains "$output" MFH04
	contains "$output" MFH05
	same "$(added HEAD | grep -c '^added .*/InstanceList/MFH0[45]_BinVlv')" 2
}
