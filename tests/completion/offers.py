"""usage: offers.py SHELL SCRIPT: print what the shell offers to complete each line on stdin."""

import os
import pty
import re
import shutil
import subprocess
import sys
import termios
import time
import tty

# Each shell binds ^T to print its offers between <<< and >>>, and to empty the line.
BASH = r"""
source "$SCRIPT"
bind 'set completion-query-items 0'; bind 'set page-completions off'
bind '"\C-t": "\C-xb\e?\C-u\C-xe"'
bind -x '"\C-xb": printf "<<""<"'; bind -x '"\C-xe": printf ">>"">"'
"""
ZSH = r"""
fpath=(~/functions $fpath); autoload -U compinit; compinit -u -D
compadd() { local -a found; [[ $* == *-[ADO]\ * ]] || builtin compadd -O found "$@"; offers+=($found); builtin compadd "$@" }
offer() { offers=(); _main_complete; compstate[insert]= compstate[list]=; print -r -- "<<""<" $offers ">>"">" }
zle -C offer complete-word offer; bindkey -e; bindkey '^Xo' offer; bindkey -s '^T' '^Xo^U'
"""


def typed_into(command: list[str], setup: str, lines: list[str]) -> list[list[str]]:
    """Type each line at a terminal, once the shell has answered the one before."""
    pid, terminal = pty.fork()
    if pid == 0:
        os.execvpe(command[0], command, {**os.environ, "TERM": "dumb", "INPUTRC": "/dev/null"})

    def answer(keys: str) -> str:
        # Until the shell reads again, the terminal would echo the keys into the answer.
        while termios.tcgetattr(terminal)[tty.LFLAG] & termios.ICANON:
            time.sleep(0.005)
        os.write(terminal, keys.encode())
        seen = b""
        while not (found := re.search(rb"<<<(.*)>>>", seen, re.DOTALL)):
            seen += os.read(terminal, 4096)
        return found[1].decode()

    answer(f'PS1=; {"; ".join(setup.strip().splitlines())}; echo "<<""<>>"">"\n')
    # bash draws the line again around its list.
    offers = [
        [word for row in answer(f"{line}\x14").splitlines() if line not in row for word in row.split()]
        for line in lines
    ]
    os.close(terminal)
    os.waitpid(pid, 0)
    return offers


def asked_of_fish(lines: list[str]) -> list[list[str]]:
    program = 'source $SCRIPT; for line in $argv; echo (complete -C $line | string split -f1 \\t); end'
    printed = subprocess.check_output(["fish", "--no-config", "-c", program, *lines], text=True)
    return [row.split() for row in printed.splitlines()]


def main() -> None:
    shell, os.environ["SCRIPT"] = sys.argv[1:]
    lines = sys.stdin.read().splitlines()
    if shell == "bash":
        offers = typed_into(["bash", "--norc"], BASH, lines)
    elif shell == "zsh":
        os.mkdir(os.path.expanduser("~/functions"))
        shutil.copy(os.environ["SCRIPT"], os.path.expanduser("~/functions/_amlfs"))
        offers = typed_into(["zsh", "-f"], ZSH, lines)
    else:
        offers = asked_of_fish(lines)
    for line, words in zip(lines, offers, strict=True):
        print(f"{line}:", " ".join(sorted({word.rstrip("/") for word in words})))


main()
