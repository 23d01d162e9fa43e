#compdef amlfs
# zsh completion for amlfs. Commands, options and their choices come from amlfs's own help.

local program=${(Q)words[1]/#\~/$HOME} command=mount line name action
local -a commands help specs match mbegin mend
local MATCH MBEGIN MEND

commands=(${(f)"$($program --help 2>/dev/null |
	sed -En '/^Commands:/,/^$/s/^  ([a-z-]+) +/\1:/p')"})

if ((CURRENT == 2)); then
	_arguments '--help[describe the commands]' '--version[print the version]' \
		'1: :{_describe command commands; _files -g "*.(#i)(aml|amlx|mtp)(-.)"}'
	return
elif [[ $words[2] == help ]]; then
	_describe command commands
	return
elif ((${commands[(I)${(b)words[2]}:*]})); then
	command=$words[2]
	shift words
	((CURRENT--))
fi

if [[ $command == run ]] && ((words[(i)--] < CURRENT)); then
	((CURRENT -= words[(i)--]))
	shift $words[(i)--] words
	_normal
	return
fi

help=(${(f)"$($program $command --help 2>/dev/null)"})
for line in $help; do
	[[ $line =~ '^  (-[[:alnum:]-]+)(, (--[a-z-]+))?( ([^ ]+))? +(.*)' ]] || continue
	local argument=$match[5] text=${match[6]//(#m)[\[\]:\\]/\\$MATCH}
	for name in $match[1] $match[3]; do
		if [[ -z $argument ]]; then
			specs+=("${name}[$text]")
			continue
		elif [[ $help[1] =~ "$name ([a-z0-9.]+([|][a-z0-9.]+)+)" ]]; then
			action="(${match[1]//|/ })"
		elif [[ $argument == DIR ]]; then
			action='_files -/'
		else
			action=_files
		fi
		specs+=("${name}${${(M)name:#--*}:+=}[$text]:${argument//:/ }:$action")
	done
done

[[ $help[1] == *"$command [DIR]"* ]] && action='_files -/' || action=_files
_arguments -S $specs "*:file:$action"
