# shellcheck shell=bash
# shellcheck disable=SC2034 # the variables are for the test files
#
# What every test file loads. A test starts in an empty folder of its own, $work, with the
# program under test ($AMLFS, by default build/amlfs) on its PATH as `amlfs`. A file that needs
# a setup() or teardown() of its own calls common_setup or common_teardown from it.

bats_require_minimum_version 1.5.0

repository=$(cd "${BASH_SOURCE[0]%/*}/../.." && pwd -P)
fixtures=$repository/tests/fixtures
sample=$repository/contrib/sample
corpus=${repository%/*}/shared/corpus
schemas=${repository%/*}/shared/schemas
patience=${PATIENCE:-20} # seconds that any one step may take

AMLFS=${AMLFS:-$repository/build/amlfs}
[[ $AMLFS == /* ]] || AMLFS=$PWD/$AMLFS
unset "${!LC_@}" LANG LANGUAGE
export AMLFS LC_CTYPE=C.UTF-8

# shellcheck source=tests/helpers/cleanup.bash
source "$repository/tests/helpers/cleanup.bash"

common_setup() {
	cd -P "$BATS_TEST_TMPDIR" || return
	scratch=$PWD
	work=$scratch/work
	mnt=$work/mnt
	mkdir "$work"
	[[ -x $AMLFS && $AMLFS == */amlfs ]] || fail "no amlfs to test at $AMLFS: run make, or set AMLFS"
	# Debian's tools, ahead of any version manager's slow wrappers.
	export PATH=${AMLFS%/*}:/usr/bin:$PATH AMLFS_TEST_FOLDER=$scratch/
	export XDG_STATE_HOME=$scratch/state
	# A daemon has no stderr, so reports go to files.
	export ASAN_OPTIONS=log_path=$scratch/sanitizer
	export UBSAN_OPTIONS=log_path=$scratch/sanitizer:print_stacktrace=1
	cd "$work" || return
}

# Leaves no mount or daemon behind. Fails if a daemon hung or a sanitizer reported anything.
common_teardown() {
	local result=0 report
	cd / || return
	clear_away "$scratch" "$patience" || result=1
	for report in "$scratch"/sanitizer.*; do
		[[ -e $report ]] || continue
		cat "$report"
		result=1
	done
	return "$result"
}

setup() {
	common_setup
}

teardown() {
	common_teardown
}

# --- Assertions

fail() {
	printf '%s\n' "$@" >&2
	return 1
}

# same ACTUAL EXPECTED
same() {
	[[ $1 == "$2" ]] || fail "expected: $2" "     got: $1"
}

# contains TEXT PART
contains() {
	[[ $1 == *"$2"* ]] || fail "expected a text with: $2" "got: $1"
}

lines_of() {
	(($# == 0)) || printf '%s\n' "$@"
}

# holds FILE [LINE...]: the file is exactly these lines; with none, it is empty.
holds() {
	lines_of "${@:2}" | diff -u --label expected -- - "$1"
}

# has_line FILE LINE
has_line() {
	grep -qxF -e "$2" -- "$1" || fail "no line '$2' in $1:" "$(cat -- "$1")"
}

# lists DIR [NAME...]: the folder lists exactly these names, hidden ones included, in any order.
lists() {
	[[ -d $1 ]] || fail "not a folder: $1" || return
	diff -u --label expected --label "$1" <(lines_of "${@:2}" | sort) \
		<(find "$1/" -mindepth 1 -maxdepth 1 -printf '%f\n' | sort)
}

# points_to LINK TARGET
points_to() {
	same "$(readlink -- "$1")" "$2"
}

# absent PATH: not even a dangling symlink.
absent() {
	[[ ! -e $1 && ! -L $1 ]] || fail "should not exist: $1"
}

# quietly COMMAND...: it succeeds and writes nothing to stderr.
quietly() {
	local result=0
	"$@" 2>"$scratch/stderr" || result=$?
	[[ $result == 0 && ! -s $scratch/stderr ]] ||
		fail "exit $result from: $*" "$(cat "$scratch/stderr")"
}

# eventually COMMAND...: polls until it succeeds.
eventually() {
	local deadline=$((SECONDS + patience))
	until "$@"; do
		((SECONDS <= deadline)) || fail "never came true: $*" || return
		sleep 0.02
	done
}

# last_error_is RULE [DIR]: the mount's latest refusal names this rule.
last_error_is() {
	local refusal
	refusal=$(grep -aE '^[^/]* refused ' "${2:-$mnt}/.amlfs/log" | tail -n 1)
	[[ $refusal == *" [$1]" ]] || fail "expected a refusal by [$1], got: ${refusal:-none}"
}

# --- Projects

# copy_project SOURCE [MAIN]: copies a file or folder (a name in tests/fixtures, or an absolute
# path) to $work/project. $document is the copy of the file, or of MAIN in the folder (by default
# plant.aml), and $original is what it was copied from.
copy_project() {
	original=$1
	[[ $original == /* ]] || original=$fixtures/$original
	mkdir -p "$work/project"
	if [[ -d $original ]]; then
		cp -R --no-preserve=mode "$original/." "$work/project"
		document=$work/project/${2:-plant.aml}
		original+=/${2:-plant.aml}
	else
		document=$work/project/${original##*/}
		cp --no-preserve=mode "$original" "$document"
	fi
}

# write_caex FILE [VERSION]: wraps stdin in a valid CAEX header, of 3.0 or 2.15.
write_caex() {
	[[ $1 != */* ]] || mkdir -p "${1%/*}"
	{
		echo '<?xml version="1.0" encoding="utf-8"?>'
		if [[ ${2:-3.0} == 3.0 ]]; then
			echo '<CAEXFile xmlns="http://www.dke.de/CAEX" SchemaVersion="3.0" FileName="test.aml">'
			echo '  <SourceDocumentInformation OriginName="test" OriginID="test"' \
				'OriginVersion="1" LastWritingDateTime="2024-01-01T00:00:00Z"/>'
		else
			echo "<CAEXFile SchemaVersion=\"$2\" FileName=\"test.aml\">"
		fi
		cat
		echo '</CAEXFile>'
	} >"$1"
}

# unchanged: the copy is byte for byte what it was copied from.
unchanged() {
	cmp "$original" "$document"
}

need_corpus() {
	[[ -d $corpus ]] || skip "no corpus at ../shared/corpus"
}

need_schemas() {
	[[ -d $schemas ]] || skip "no schemas at ../shared/schemas"
}

# sanitized: the program under test was built with sanitizers.
sanitized() {
	grep -qF __asan_init "$AMLFS"
}

# schema_of FILE: the path of the XSD for the document's CAEX version.
schema_of() {
	case $(xmllint --huge --xpath 'string(/*/@SchemaVersion)' - <"$1") in
	2*) echo "$schemas/CAEX_ClassModel_V2.15.xsd" ;;
	*) echo "$schemas/CAEX_ClassModel_V.3.0.xsd" ;;
	esac
}

# schema_valid [FILE]: by default $document. Skips the rest of the test without the schemas, so
# call it last.
schema_valid() {
	need_schemas
	xmllint --noout --nonet --schema "$(schema_of "${1:-$document}")" "${1:-$document}"
}

# --- Mounts

# mount_project PROJECT [OPTION...]: mounts it in place at $mnt.
mount_project() {
	timeout --foreground -k 2 "$patience" amlfs mount "$1" "$mnt" "${@:2}" 3>&-
}

# mount_copy SOURCE [OPTION...]: copy_project, then mounts the copy at $mnt.
mount_copy() {
	copy_project "$1" && mount_project "$document" "${@:2}"
}

# mount_sample [OPTION...]
mount_sample() {
	mount_copy "$sample" "$@"
}

# unmount: steps out of $mnt if need be, and unmounts it with the status of `amlfs unmount`.
unmount() {
	[[ $PWD/ != "$mnt"/* ]] || cd "$work" || return
	timeout --foreground -k 2 "$patience" amlfs unmount "$mnt"
}

# remount [OPTION...]: shows $document as it was saved.
remount() {
	unmount && mount_project "$document" "$@"
}

is_mounted() {
	mounts_below "$scratch" | grep -qxF -e "${1:-$mnt}"
}

# daemon_pid: of the test's one mount.
daemon_pid() {
	daemons_of "$scratch"
}

# own_git: git with an author, and without the configuration of the user or the machine.
own_git() {
	export GIT_CONFIG_NOSYSTEM=1 GIT_CONFIG_GLOBAL=$scratch/gitconfig
	printf '%s\n' '[user]' 'name = test' 'email = test@example.org' \
		'[init]' 'defaultBranch = main' >"$GIT_CONFIG_GLOBAL"
}

# Start an empty repository, with a git configuration of the test's own.
enter_new_repository() {
	export HOME=$scratch
	unset XDG_CONFIG_HOME
	own_git
	git init -q repository
	cd repository || return
}
