# fish completion for amlfs. Commands, options and their choices come from amlfs's own help.

function __amlfs_commands
    amlfs --help 2>/dev/null | string replace -rf '^  ([a-z][a-z-]*) +' '$1\t'
end

function __amlfs_help
    set -l command (commandline -opc)[2]
    contains -- "$command" (__amlfs_commands | string split -f1 \t); or set command mount
    amlfs $command --help 2>/dev/null
end

function __amlfs_wants_command
    set -l words (commandline -opc)
    test (count $words) = 1; or test "$words[2..]" = help
end

function __amlfs_wants_option
    string match -q -- '-*' (commandline -ct); and not contains -- -- (commandline -opc)
end

function __amlfs_options
    test (count (commandline -opc)) = 1; and printf '%s\t%s\n' --version 'print the version'
    for line in (__amlfs_help)
        set -l parts (string match -r -- '^  (-[\w-]+(?:, --[\w-]+)?)(?: \S+)? +(.*)' $line)
        and printf '%s\n' (string split -- ', ' $parts[2])\t$parts[3]
    end
end

# The words that the usage line allows after the last option. Fails if it names none.
function __amlfs_choices
    set -l option (string match -r -- '^--[a-z-]+$' (commandline -opc)[-1]); or return
    string match -rg -- "$option ([a-z0-9.]+(?:\|[a-z0-9.]+)+)" (__amlfs_help)[1] | string split '|'
end

complete -c amlfs -n __amlfs_wants_command -a '(__amlfs_commands)'
complete -c amlfs -n __amlfs_wants_option -a '(__amlfs_options)'
complete -c amlfs -n '__amlfs_choices >/dev/null' -f -a '(__amlfs_choices)'
complete -c amlfs -n 'test (commandline -opc)[-1] = help' -f
