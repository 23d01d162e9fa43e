# shellcheck shell=bash
# shellcheck disable=SC2034 # the lists are for the scripts that source this file
# What the scripts need from the machine: Debian packages and a working FUSE.

build_packages=(
	fuse3
	gcc
	libc6-dev
	libfuse3-dev
	libjson-c-dev
	libxml2-dev
	libxxhash-dev
	libzip-dev
	make
	pkgconf
	uuid-dev
)

test_packages=(
	acl
	attr
	bats
	bindfs
	build-essential
	clang
	clang-format
	clang-tidy
	debhelper
	dos2unix
	fish
	flake8
	gawk
	git
	git-lfs
	graphviz
	groff
	jq
	libclang-rt-dev
	libcmocka-dev
	libxml2-utils
	lintian
	man-db
	mandoc
	mount
	mypy
	nano
	patch
	perl
	procps
	python3
	rsync
	shared-mime-info
	shellcheck
	unzip
	vim
	xmlstarlet
	zip
	zsh
)

# From conda-forge, for `scripts/test newest`. Its package libfuse stopped at 3.10.
newest_packages=(
	json-c
	libfuse3
	libxml2-devel
	libzip
)

say() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
	say "$@"
	exit 2
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		sudo "$@"
	fi
}

# install_missing PACKAGE...
install_missing() {
	local installed package missing=()
	if ! command -v dpkg-query >/dev/null; then
		say "no dpkg here; assuming that the equivalents of these are installed: $*"
		return
	fi
	installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
	for package; do
		grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
	done
	((${#missing[@]})) || return 0
	((EUID == 0)) || command -v sudo >/dev/null ||
		die "no sudo here; as root, run: apt-get install ${missing[*]}"
	say "installing missing packages: ${missing[*]}"
	as_root apt-get -qq update || say "cannot refresh the package lists; trying those at hand"
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq -y --no-install-recommends install "${missing[@]}" >/dev/null ||
		die "cannot install: ${missing[*]}"
}

# Root mounts by itself if it has CAP_SYS_ADMIN; anyone else needs a set-uid fusermount3.
may_mount() {
	local -r cap_sys_admin=21
	local bounding
	bounding=$(sed -n 's/^CapBnd:\s*//p' /proc/self/status)
	((0x${bounding:-ffffffff} >> cap_sys_admin & 1))
}

need_fuse() {
	local -r hint="in a container, add --device /dev/fuse --cap-add SYS_ADMIN"
	[[ -c /dev/fuse ]] ||
		die "FUSE is unusable: there is no /dev/fuse (run 'modprobe fuse'; $hint)"
	{ : <>/dev/fuse; } 2>/dev/null ||
		die "FUSE is unusable: $(id -un) may not open /dev/fuse ($hint)"
	command -v fusermount3 >/dev/null ||
		die "FUSE is unusable: there is no fusermount3 (install fuse3)"
	may_mount || die "FUSE is unusable: mounting needs CAP_SYS_ADMIN ($hint)"
	((EUID == 0)) || [[ -u $(command -v fusermount3) ]] ||
		die "FUSE is unusable: fusermount3 is not set-uid, so only root can mount"
}
