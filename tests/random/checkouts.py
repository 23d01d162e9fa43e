"""checkouts.py PROJECT FIRST LAST: git moves a mount between randomly edited commits.

After each checkout git finds nothing changed, nothing is left as a draft, and the saved file
shows what it showed when the commit was made.
"""
import os
import random
import shutil
import subprocess
import sys

from operations import Operations

COMMITS, STEPS, RESHUFFLES = 3, 4, 2


class Reshuffles(Operations):
    """Edits after which a path stands for another object, or a mirror leads elsewhere."""

    def objects(self):
        """Grouped so that those of one group can take each other's places."""
        groups = {}
        for path in self.directories + self.files + self.symlinks:
            suffix = os.path.splitext(path)[1]
            if suffix not in (".d", ".logic", ".file") and path.count("/") > 1 and "/." not in path:
                is_value = not suffix and path in self.files
                groups.setdefault((path.split("/")[1], suffix, is_value), []).append(path)
        return [group for group in groups.values() if len(group) > 1]

    def pass_names_on(self, is_ring):
        group = self.random.choice(self.objects() or [["./none"]])
        paths = self.random.sample(group, min(len(group), self.random.choice([2, 2, 3])))
        aside = self.new_name(paths[0], os.path.dirname(paths[0]))
        moves = list(zip(paths + [aside] * is_ring, [aside] + paths))
        self.shell('while [ "$1" ]; do mv -nT "$1" "$2" || exit; shift 2; done', *sum(moves, ()))

    def swap_names(self):
        self.pass_names_on(True)

    def shift_names(self):
        self.pass_names_on(False)

    def move_master(self):
        mirror = self.pick([path for path in self.symlinks if not path.endswith((".logic", ".file"))])
        master = os.path.relpath(os.path.realpath(os.path.join(self.root, mirror)), self.root)
        self.run("mv", "./" + master, self.pick([d for d in self.directories if "/@" not in d]))

    def reshuffle(self):
        self.survey()
        self.random.choice([self.swap_names, self.swap_names, self.shift_names, self.move_master])()


def run(*words):
    done = subprocess.run(words, capture_output=True, timeout=60, check=False, text=True)
    assert done.returncode == 0 and not done.stderr, (words, done.stderr)
    return done.stdout


def git(*words):
    return run("git", "-C", "mnt", "-c", "user.name=test", "-c", "user.email=test@invalid", *words)


def remount(project):
    """Drafts, empty .d directories and gaps among namesakes do not outlast it."""
    subprocess.run(["amlfs", "unmount", "mnt"], capture_output=True, check=False)
    run("amlfs", "mount", project, "mnt", "-o", "save=idle")


def commit(project, tag):
    remount(project)
    git("add", "-A")
    git("commit", "-q", "--allow-empty", "-m", tag)
    git("tag", tag)
    return run("amlfs", "dump", project)


def try_history(project, operations):
    git("init", "-q", "-b", "main")
    dumps = {"c0": commit(project, "c0")}
    for number in range(1, COMMITS):
        for _ in range(STEPS):
            operations.step()
        for _ in range(RESHUFFLES):
            operations.reshuffle()
        dumps[f"c{number}"] = commit(project, f"c{number}")
    for tag in ["c1", "c0", "c2", "c0", "c1", "c2"]:
        operations.history.append(("git", "checkout", tag))
        git("checkout", "-q", tag)
        run("amlfs", "sync", "mnt")
        assert not git("status", "--short"), git("diff")
        shown, wanted = set(run("amlfs", "dump", project).split("\n")), set(dumps[tag].split("\n"))
        assert shown == wanted, (shown - wanted, wanted - shown)


def main(project, first, last):
    for seed in range(int(first), int(last) + 1):
        shutil.rmtree("copy", ignore_errors=True)
        copy = os.path.join(shutil.copytree(os.path.dirname(project), "copy"), os.path.basename(project))
        operations = Reshuffles("mnt", random.Random(seed))
        run("amlfs", "mount", copy, "mnt")
        try:
            try_history(copy, operations)
        except Exception:
            print(f"seed {seed}:", *operations.history, sep="\n", file=sys.stderr)
            print(*[line for line in open("mnt/.amlfs/log") if " refused " in line], file=sys.stderr)
            raise
        finally:
            subprocess.run(["amlfs", "unmount", "mnt"], capture_output=True, check=False)


main(*sys.argv[1:])
