"""edits.py PROJECT XSD FIRST LAST: random sequences of operations, one for each seed.

After each sequence the saved file is no less valid, has no new dangling reference, and shows
what the mount shows and what the journal would recover; and undoing everything restores its
bytes. PROJECT lies in a folder of its own. XSD may be empty.
"""
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import xml.etree.ElementTree as xml
from collections import Counter

from operations import Operations

STEPS = 25
CLASS_KEYS = ["RefBaseSystemUnitPath", "RefBaseClassPath", "RefBaseRoleClassPath"]
CLASS_KEYS += ["RefRoleClassPath", "RefAttributeType"]


def amlfs(*words, check=True):
    return subprocess.run(["amlfs", *words], capture_output=True, timeout=20, check=check)


def schema_errors(project, schema):
    if not schema:
        return 0
    command = ["xmllint", "--noout", "--nonet", "--schema", schema, project]
    return subprocess.run(command, capture_output=True, check=False).stderr.count(b"error")


def unbracketed(text):
    return text.replace("[", "").replace("]", "")


def dangling(project):
    """The references that lead nowhere, found without amlfs."""
    root = xml.parse(project).getroot()
    known, libraries = set(), set()

    def learn(node, path):
        known.update([path, node.get("ID")])
        for child in node:
            name = child.get("Name")
            if name is None:
                for member in child.findall("{*}ExternalInterface"):
                    known.update([member.get("ID"), f"{node.get('ID')}:{member.get('Name')}"])
                continue
            if child.tag.endswith("ExternalInterface"):
                known.add(f"{node.get('ID')}:{name}")
            if child.tag.endswith("Attribute") and node.get("ID"):
                learn(child, f"{node.get('ID')}/{name}")
            learn(child, f"{path}/{name}")

    for top in root:
        libraries.update([top.get("Name")] if top.tag.endswith("Lib") else [])
        learn(top, top.get("Name"))
    found = Counter()
    for node in root.iter():
        for key in ["RefPartnerSideA", "RefPartnerSideB"] + CLASS_KEYS:
            text = unbracketed(node.get(key, ""))
            is_guid = re.match(r"\{?[0-9a-fA-F-]{36}", text)
            is_judged = is_guid or "Partner" in key or text.split("/")[0] in libraries
            found[text] += bool(text and is_judged and text not in known)
    return +found


def without_ranks(text):
    return re.sub(r"(~|%7E)\d+", "", text)


def lines_of(root):
    """Each line of a tree. An empty .d lasts only as long as the mount, and is an empty file."""
    lines = Counter()
    for place, directories, files in os.walk(root):
        shown = os.path.relpath(place, root)
        if shown.endswith(".d") and not directories and not files:
            continue
        for name in files + directories:
            path = os.path.join(place, name)
            if os.path.islink(path):
                content = ["-> " + os.readlink(path).removesuffix(".d")]
            elif name in files:
                content = open(path, encoding="utf-8", newline="").read().splitlines(True)
            else:
                content = [] if name.endswith(".d") else ["/"]
            lines.update(without_ranks(f"{shown}/{name}\t{line}") for line in content)
    return lines


def is_comparable(operations):
    """Drafts, hidden .meta files and emptied mirrors show more or less than is saved."""
    operations.survey()
    folders = [d for d in operations.directories if not re.search(r"/@[^/]*$", d)]
    return (
        b"\ndraft" not in amlfs("status", "mnt").stdout
        and not any("\tmirror = " in line or "/mirror = " in line for line in lines_of("mnt"))
        and all(os.path.exists(f"mnt/{d}/.meta") for d in folders if not d.endswith(".d"))
    )


def compare_with_saved(project, operations):
    if not is_comparable(operations):
        return False
    subprocess.run(["rm", "-rf", "saved"], check=True)
    amlfs("export", project, "saved")
    live, saved = lines_of("mnt"), lines_of("saved")
    only_live, only_saved = live - saved, saved - live
    hidden = [line for line in only_saved if ".d/.meta\t" in line]
    assert not only_live and len(hidden) == len(only_saved), (only_live, only_saved)
    return True


def copy_as_a_crash_would_leave_it(project):
    daemon = int(re.search(rb"pid = (\d+)", amlfs("status", "mnt").stdout)[1])
    shutil.rmtree("crashed", ignore_errors=True)
    os.kill(daemon, signal.SIGSTOP)
    try:
        shutil.copytree(os.path.dirname(project), "crashed")
    finally:
        os.kill(daemon, signal.SIGCONT)
    return os.path.join("crashed", os.path.basename(project))


def try_sequence(project, schema, operations):
    original = open(project, "rb").read()
    errors, loose_ends = schema_errors(project, schema), dangling(project)
    for _ in range(STEPS):
        operations.step()
    crashed = copy_as_a_crash_would_leave_it(project)
    amlfs("sync", "mnt", check=False)
    amlfs("run", crashed, "--", "true")
    assert amlfs("dump", crashed).stdout == amlfs("dump", project).stdout, "the journal is wrong"
    assert schema_errors(project, schema) <= errors, "the file is less valid"
    assert not dangling(project) - loose_ends, dangling(project) - loose_ends
    was_compared = compare_with_saved(project, operations)
    was_changed = open(project, "rb").read() != original
    while amlfs("undo", "mnt", check=False).returncode == 0:
        pass
    amlfs("sync", "mnt", check=False)
    assert open(project, "rb").read() == original, "undo has not restored the file"
    return was_compared and was_changed


def main(project, schema, first, last):
    telling = 0
    for seed in range(int(first), int(last) + 1):
        operations = Operations("mnt", random.Random(seed))
        amlfs("mount", project, "mnt", "-o", "save=idle")
        try:
            telling += try_sequence(project, schema, operations)
        except Exception:
            print(f"seed {seed}:", *operations.history, sep="\n", file=sys.stderr)
            raise
        finally:
            amlfs("unmount", "mnt", check=False)
    assert telling * 3 > int(last) - int(first), f"only {telling} sequences were compared"


main(*sys.argv[1:])
