#!/usr/bin/env bats
# Changes that inotify does not report, as on a network share. bindfs stands for the share.
# shellcheck disable=SC2154

load ../helpers/common

# write_version FILE VALUE [REFERENCE]
write_version() {
	local reference=${3:+"<ExternalReference Path='$3' Alias='Other'/>"}
	write_caex "$1" <<-END
		$reference
		<InstanceHierarchy Name="Plant"><InternalElement Name="Cell" ID="${1##*/}">
		<Attribute Name="X"><Value>$2</Value></Attribute></InternalElement></InstanceHierarchy>
	END
}

# mount_share [OPTION...]: what is written in server/ changes the project unannounced.
mount_share() {
	command -v bindfs >/dev/null || skip "no bindfs"
	mkdir share
	bindfs --no-allow-other -o attr_timeout=0,entry_timeout=0 server share 3>&-
	mount_project share/plant.aml "$@"
}

shows() {
	[[ $(cat "$1" 2>&1) == "$2" ]]
}

follow_both_documents() {
	write_version server/plant.aml 1 sub/other.aml
	write_version server/sub/other.aml 1
	mount_share "$@"
	holds mnt/Plant/Cell/X 1
	holds mnt/@documents/sub/other.aml/Plant/Cell/X 1
	# The first change may be found by the look that follows mounting.
	for value in 22 333; do
		write_version server/plant.aml $value sub/other.aml
		eventually shows mnt/Plant/Cell/X $value
	done
	sed -i 's/>1</>4</' server/sub/other.aml
	eventually shows mnt/@documents/sub/other.aml/Plant/Cell/X 4
}

@test "a writable mount follows its documents on a share, and saves on top of their change" {
	follow_both_documents
	echo 5 >mnt/@documents/sub/other.aml/Plant/Cell/X
	quietly unmount
	grep -q '>5<' server/sub/other.aml
	lists server/sub other.aml
}

@test "a read-only mount follows its documents on a share" {
	follow_both_documents -o ro
}

@test "a file on a share that is half written, and a document that comes late, show when they are there" {
	write_version server/plant.aml 1
	mount_share
	echo '<CAEXFile' >server/plant.aml
	eventually grep -q '^outdated' mnt/.amlfs/status
	holds mnt/Plant/Cell/X 1
	write_version server/plant.aml 2 late.aml
	eventually shows mnt/Plant/Cell/X 2
	write_version server/late.aml 3
	eventually shows mnt/@documents/late.aml/Plant/Cell/X 3
}

@test "a mount follows its project when inotify has no instances or no watches left" {
	for call in inotify_init1 inotify_add_watch; do
		echo "int $call(void) { return -1; }" | "${CC:-cc}" -shared -fPIC -o "$call.so" -xc -
		write_version plant.aml 1
		LD_PRELOAD=$work/$call.so mount_project plant.aml
		for value in 22 333; do
			write_version plant.aml $value
			eventually shows mnt/Plant/Cell/X $value
		done
		unmount
	done
}
