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

COMMITS, STEPS = 3, 6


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
        operations = Operations("mnt", random.Random(seed))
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
