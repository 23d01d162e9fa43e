"""merges.py PROJECT FIRST LAST: diff and merge on versions made by random operations.

Each seed makes one version of PROJECT, which is held against the base and against the versions
of the seeds before it.
"""
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

from operations import Operations

RIVALS = 4
MARK = re.compile(r"mark-\d+-\d+")


class MarkingOperations(Operations):
    """These leave words that no other version has, so that a loss can be seen without amlfs."""

    def mark(self):
        return f"mark-{self.random.randrange(10**9)}-{len(self.history)}"

    def do_mark_record(self):
        self.write(self.pick(self.files, ".meta", ".interface"), "version = " + self.mark(), ">>")

    def do_mark_value(self):
        self.run("setfattr", "-n", "user.description", "-v", self.mark(), self.value_file())


def amlfs(*words, statuses=(0,)):
    done = subprocess.run(["amlfs", *words], capture_output=True, timeout=60, check=False)
    assert done.returncode in statuses, (words, done.stdout.decode(), done.stderr.decode())
    return done


def plant_of(path):
    """The dump, less what depends on the order of siblings."""
    text = amlfs("dump", "--standalone", path).stdout.decode()
    return sorted(re.sub(r"~\d+", "", text).splitlines())


def differs(old, new):
    return amlfs("diff", "--standalone", old, new, statuses=(0, 1)).returncode == 1


def assert_same(first, second):
    amlfs("diff", "--standalone", first, second)
    assert plant_of(first) == plant_of(second), set(plant_of(first)) ^ set(plant_of(second))


def merge(base, ours, theirs, out, *options):
    """Whether it was free of conflicts."""
    return not amlfs("merge", base, ours, theirs, "-o", out, *options, statuses=(0, 1)).stdout


def make_version(base, path, seed):
    """Every edit on the way shows in both diff and dump, or in neither."""
    chance = random.Random(seed)
    operations = MarkingOperations("mnt", chance)
    shutil.copy(base, path)
    amlfs("mount", path, "mnt")
    try:
        for _ in range(chance.choice([2, 5, 12])):
            shutil.copy(path, "before")
            operations.step()
            amlfs("sync", "mnt", statuses=(0, 1))
            if Path(path).read_bytes() != Path("before").read_bytes():
                in_dump = plant_of("before") != plant_of(path)
                assert differs("before", path) == in_dump, operations.history
    finally:
        amlfs("unmount", "mnt", statuses=(0, 1))


def try_alone(base, version):
    assert merge(base, version, base, "out")
    assert Path("out").read_bytes() == Path(version).read_bytes()
    assert merge(base, version, version, "out")
    assert Path("out").read_bytes() == Path(version).read_bytes()
    assert merge(base, base, version, "out")
    assert_same("out", version)
    assert merge(version, version, base, "out")
    assert_same("out", base)


def marks_in(path):
    return set(MARK.findall(Path(path).read_text(encoding="utf-8")))


def broken_rules(path):
    lines = amlfs("check", path, statuses=(0, 1)).stdout.decode()
    return set(re.findall(r"\[((?:value|schema)-\w+|\w+-resolves|link-direction)\]$", lines, re.M))


def try_together(base, ours, theirs):
    is_clean = merge(base, ours, theirs, "out")
    assert broken_rules("out") <= broken_rules(ours) | broken_rules(theirs)
    assert merge(base, theirs, ours, "other", "--theirs") == is_clean
    marks = marks_in(ours) | (marks_in(theirs) if is_clean else set())
    assert marks <= marks_in("out"), marks - marks_in("out")
    amlfs("diff", "--standalone", "out", "other")
    return is_clean


def main(base, first, last):
    versions, outcomes = [], []
    for seed in range(int(first), int(last) + 1):
        version = f"version-{seed}.aml"
        try:
            make_version(base, version, seed)
            try_alone(base, version)
            for rival in versions[-RIVALS:]:
                outcomes.append(try_together(base, rival, version))
        except AssertionError:
            print(f"seed {seed}", file=sys.stderr)
            raise
        versions.append(version)
    print(f"{sum(outcomes)} of {len(outcomes)} merges were free of conflicts")
    assert any(outcomes) and any(differs(base, version) for version in versions)


if __name__ == "__main__":
    main(*sys.argv[1:])
