#!/usr/bin/env bats
# Real programs that change one file. Each `by_NAME FILE OLD NEW` replaces a text in it.
# shellcheck disable=SC2154,SC2164,SC2016,SC2317

load ../helpers/common
load ../helpers/editing
load ../helpers/projects
load ../helpers/habits

setup_file() {
	build_every_format
}

# Leaves the wanted content in $new, outside the mount.
prepare() {
	local text
	text=$(<"$1")
	new=$scratch/new
	printf '%s\n' "${text//"$2"/"$3"}" >"$new"
}

by_bash() { prepare "$@" && bash -c 'echo "$(<"$1")" >"$2"' - "$new" "$1"; }
by_dash() { prepare "$@" && dash -c 'echo "$1" >"$2"' - "$(<"$new")" "$1"; }
by_printf() { prepare "$@" && env printf '%s\n' "$(<"$new")" >"$1"; }
by_tee() { prepare "$@" && tee "$1" <"$new" >/dev/null; }
by_cp() { prepare "$@" && cp "$new" "$1"; }
by_cp_a() { prepare "$@" && cp -a "$new" "$1"; }
by_install() { prepare "$@" && install -m 644 "$new" "$1"; }
by_rsync() { prepare "$@" && rsync -aI "$new" "$1"; }
by_rsync_inplace() { prepare "$@" && rsync -aI --inplace "$new" "$1"; }
by_mv() { prepare "$@" && mv "$new" "$1"; }
by_tmp_and_mv() { sed "s|$2|$3|" "$1" >"$1.tmp" && { mv "$1.tmp" "$1" || ! rm "$1.tmp"; }; }
by_tar() { prepare "$@" && tar -cf - -C "$scratch" --transform "s|new|$1|" new | tar -xf -; }
by_sed() { sed -i "s|$2|$3|" "$1"; }
by_sed_bak() { sed -i.bak "s|$2|$3|" "$1" && rm "$1.bak"; }
by_perl() { perl -pi -e "s|$2|$3|" "$1"; }
by_perl_bak() { perl -pi.bak -e "s|$2|$3|" "$1" && rm "$1.bak"; }
by_patch() { prepare "$@" && patch -s "$1" <<<"$(diff -u "$1" "$new" || true)"; }

vim_with() {
	vim -Nes -u NONE -i NONE --cmd "set backupcopy=$1 backupskip= writebackup updatecount=200" \
		-c "%s,$3,$4," -c wq -c cquit "$2" </dev/null
}

by_vim_yes() { vim_with yes "$@"; }
by_vim_no() { vim_with no "$@"; }
by_vim_auto() { vim_with auto "$@"; }

# The keys are typed before nano has set the terminal up, so they are ones that it passes on.
by_nano() {
	printf 'bind %s\n' '^B replace main' '^N enter all' '^E savefile main' >"$scratch/nanorc"
	printf '\2%s\16%s\16a\5\30n' "$2" "$3" |
		TERM=vt100 timeout "$patience" script -qec "nano -G -f $scratch/nanorc $1" /dev/null >/dev/null
}

writers=(bash dash printf tee cp cp_a install rsync rsync_inplace mv tmp_and_mv tar)
editors=(sed sed_bak perl perl_bak patch vim_yes vim_no vim_auto nano)

# edits_with FILE TOOL...: each changes the number in it, and not a byte else in the document.
edits_with() {
	local file=$1 tool number=1500 before
	before=$(xml_of "$document")
	for tool in "${@:2}"; do
		echo "$tool on $file"
		quietly "by_$tool" "$file" "$number" $((number + 1))
		number=$((number + 1))
		[[ $(xml_of "$document") == "${before/"$lead"1500/"$lead$number"}" ]] ||
			diff <(echo "${before/"$lead"1500/"$lead$number"}") <(xml_of "$document")
	done
	by_sed "$file" "$number" 1500
	nothing_waits
}

refusals() {
	grep -acE '^[^/]* refused ' "$mnt/.amlfs/log" || true
}

# resists FILE OLD BAD TOOL...: each is refused, and changes nothing. Some exit 0 all the same, so
# the log has to show that they tried.
resists() {
	local tool before saved earlier
	before=$(<"$1")
	saved=$(xml_of "$document")
	for tool in "${@:4}"; do
		echo "$tool on $1"
		earlier=$(refusals)
		"by_$tool" "$1" "$2" "$3" 2>/dev/null || true
		(($(refusals) > earlier)) || fail "the log has no refusal for $tool"
		rm -f "$1.bak" "$1~"
		same "$(<"$1")" "$before"
		[[ $(xml_of "$document") == "$saved" ]] || diff <(echo "$saved") <(xml_of "$document")
	done
}

values() {
	cd Pump
	lead='<Value>' edits_with Speed "${writers[@]}" "${editors[@]}"
	as_at_first
}

@test "every writer and editor changes a value and nothing else" {
	in_every_format values
}

records() {
	lead='pipe ' edits_with Feed.link "${editors[@]}"
	cd Pump
	lead='outlet ' edits_with Out.interface "${editors[@]}"
	lead='pump ' edits_with .meta "${editors[@]}"
	as_at_first
}

@test "every editor changes a line of a link, an interface and .meta" {
	in_every_format records
}

@test "every writer replaces a link, an interface and .meta" {
	enter_line 3.0
	lead='pipe ' edits_with Feed.link "${writers[@]}"
	cd Pump
	lead='outlet ' edits_with Out.interface "${writers[@]}"
	lead='pump ' edits_with .meta "${writers[@]}"
	unchanged
}

bad_values() {
	cd Pump
	resists Speed 1500 fast "${writers[@]}" "${editors[@]}"
	last_error_is value-type
}

@test "a bad value leaves the old one" {
	in_every_format bad_values
}

@test "a bad line leaves the old record" {
	enter_line 2.15
	resists Feed.link Tank/In Tank/None "${editors[@]}"
	cd Pump
	resists Out.interface Flange Nothing "${editors[@]}"
	resists .meta 3000 1000 "${editors[@]}"
	unchanged
}

small_changes() {
	local shell
	cd Pump
	for shell in bash dash; do
		quietly "$shell" -c 'echo one >Note; echo two >>Note; echo "version = 2" >>.meta'
		holds Note one two
		has_line .meta 'version = 2'
		run ! "$shell" -c 'echo 7 >>Speed'
		run ! "$shell" -c 'echo 3001 >Speed'
		quietly "$shell" -c 'echo "some text" >Note; sed -i /^version/d .meta'
	done
	quietly touch Speed .meta Out.interface ../Feed.link . Empty
	holds Empty
	quietly rm Empty
	as_at_first

	quietly truncate -s 2 Speed
	holds Speed 15
	run ! truncate -s 9 Speed
	quietly truncate -s 0 Speed .meta Out.interface
	holds Speed
	has_line .meta 'Speed/unit = 1/min'
	quietly find .. -name Speed -exec sh -c 'echo 1500 >"$1"' - {} \;
	quietly find .. -type f -exec sed -i s/unheard/of/ {} +
	as_at_first

	seq 12 | quietly xargs -P4 -I{} sh -c 'echo 0 >N{} && sed -i s/0/{}/ N{} && echo {} >Speed'
	same "$(cat N? N1? | xargs)" "$(seq 12 | xargs)"
	seq 12 | quietly xargs -P4 -I{} sh -c 'echo {} >>N13'
	same "$(sort -n N13)" "$(seq 12)"
	quietly xargs -P4 -n1 rm <<<"$(seq -f N%g 13)"
	put Speed 1500
	as_at_first
}

@test "appending, touch, truncate, find -exec and xargs -P4" {
	in_every_format small_changes
}

@test "install and mv replace logic text, and nothing removes it" {
	local body=@logic/pump.xml/PumpControl/actions/StartPump/body.st command
	local variable=@logic/pump.xml/LevelSwitch/variables/High
	mount_sample
	cd "$mnt"
	for command in install mv 'cp --remove-destination'; do
		put "$work/new.st" "Run := TRUE; (* $command *)"
		# shellcheck disable=SC2086
		quietly $command "$work/new.st" "$body"
		holds "$body" "Run := TRUE; (* $command *)"
		grep -qF "(* $command *)" "$work/project/pump.xml"
	done
	cp "$work/project/pump.xml" "$work/before.xml"
	sed 's/90.0/much/' "$variable" >"$work/bad"
	run ! install "$work/bad" "$variable"
	has_line "$variable" 'initial = 90.0'
	refused EROFS read-only rm "$body"
	perl -e 'unlink shift or die' "$body"
	[[ -f $body ]]
	holds "$body" 'Run := TRUE; (* cp --remove-destination *)'
	cmp "$work/before.xml" "$work/project/pump.xml"
}
