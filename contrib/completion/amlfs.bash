# shellcheck shell=bash
# bash completion for amlfs. Commands, options and their choices come from amlfs's own help.

_amlfs_commands() {
	"$1" --help 2>/dev/null | sed -En '/^Commands:/,/^$/s/^  ([a-z-]+) .*/\1/p'
}

# _amlfs_offer WORD COMPGEN-OPTION...
_amlfs_offer() {
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "${@:2}" -- "$1")
}

# With nothing on offer, bash completes file names.
_amlfs() {
	local program=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]} help
	COMPREPLY=()
	if ((COMP_CWORD == 1)) || [[ $COMP_CWORD == 2 && $command == help ]]; then
		_amlfs_offer "$word" -W "$(_amlfs_commands "$program") ${word:+--help --version}"
		return
	fi
	if [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *' -- '* ]]; then
		[[ $command != run || $previous != -- ]] || _amlfs_offer "$word" -c
		return
	fi
	_amlfs_commands "$program" | grep -qxF -e "$command" || command=mount
	help=$("$program" "$command" --help 2>/dev/null)

	# bash splits --option=value into three words.
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
	if [[ $previous == -* && $help =~ "$previous "([a-z0-9.]+(\|[a-z0-9.]+)+) ]]; then
		_amlfs_offer "$word" -W "${BASH_REMATCH[1]//|/ }"
	elif [[ $word == -* ]]; then
		_amlfs_offer "$word" -W "$(grep -oE '^  -[[:alnum:]-]+(, --[a-z-]+)?' <<<"$help" | tr -d ,)"
	elif [[ $previous == -* && $help == *" $previous DIR "* || $help == *"$command [DIR]"* ]]; then
		compopt +o default -o dirnames
	fi
}

complete -o default -F _amlfs amlfs
