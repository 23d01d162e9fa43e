"""Random edits of one logic document in a mount that saves each edit.

After each, the tree must be what a fresh reading of the file gives, a refusal must have changed
nothing, and the file must be as valid as it was. Undoing them all must restore its bytes.

Usage: logic.py SEED ROUNDS MOUNT FOLDER FILE SCHEMA; a SCHEMA that is not there is not used.
"""
import difflib
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

AMLFS = os.environ.get("AMLFS", "amlfs")
DERIVED = ("used-by = ",)


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=20)


def lines_below(top):
    return [
        f"{path.relative_to(top)}: {line}"
        for path in sorted(top.rglob("*"))
        if path.is_file()
        for line in path.read_text().splitlines()
        if not line.startswith(DERIVED)
    ]


def schema_faults(file, schema):
    if not os.path.isfile(schema):
        return 0
    return run("xmllint", "--noout", "--schema", schema, file).stderr.count("validity error")


def edits(dice, top, name):
    """Shell commands, each with its arguments, for one of the models."""
    model = dice.choice(sorted(meta.parent for meta in top.glob("*/.meta")))

    def some(pattern):
        return dice.choice(sorted(model.glob(pattern)) or [None])

    variable, step, other = some("variables/*"), some("steps/*"), some("steps/*")
    transition = some("transitions/*")
    put, add = 'printf "$2\\n" >"$1"', 'printf "$2\\n" >>"$1"'
    kind = dice.choice(["INT", "BOOL", "REAL", "ARRAY [1..3] OF INT", "STRING"])
    direction = dice.choice(["in", "out", "local", "temp"])
    is_timed = step and "\nend = " in step.read_text()
    yield put, variable and variable.with_name(name), f"direction = {direction}\ntype = {kind}"
    yield add, variable, f"type = {kind}"
    yield add, variable, f"direction = {direction}"
    yield add, variable, "initial = " + dice.choice(["1", "TRUE", "2.5"])
    yield 'sed -i "$2" "$1"', variable, "/^initial/d"
    yield put, step and step.with_name(name), (
        "start = PT1M\nend = PT2M" if is_timed else f"next = {other and other.name}"
    )
    yield add, step, f"next = {other and other.name}"
    yield 'sed -i "$2" "$1"', step, "0,/^next/{/^next/d}"
    yield add, step, "end = PT40M" if is_timed else f"action = S {variable and variable.name}"
    yield 'sed -i "$2" "$1"', step, "/^action/d"
    yield add, transition, "condition = " + dice.choice(["TRUE", "1 < 2", "NOT  FALSE;"])
    yield put, some("**/body.st"), dice.choice(["FALSE", "(* a < b *)\n;"])
    for item in variable, step:
        yield 'mv "$1" "$2"', item, item and item.with_name(name)
        yield 'rm "$1"', item, ""
    yield 'mv "$1" "$2"', model, model.with_name(name)


def check(is_true, *said):
    if not is_true:
        sys.exit("\n".join(map(str, said)))


def compare_with_file(top, file, history):
    with tempfile.TemporaryDirectory() as folder:
        fresh = Path(folder, "tree")
        run(AMLFS, "export", file, fresh)
        difference = list(difflib.unified_diff(lines_below(fresh), lines_below(top), n=0))
    check(not difference, *history, "the tree differs from the file:", *difference)


def main(seed, rounds, mount, folder, file, schema):
    dice, top = random.Random(int(seed)), Path(folder)
    original, faults = Path(file).read_bytes(), schema_faults(file, schema)
    history = [f"seed {seed}"]
    for number in range(int(rounds)):
        script, path, word = dice.choice([e for e in edits(dice, top, f"N{number}") if e[1]])
        before = Path(file).read_bytes()
        is_refused = run("bash", "-c", script, "-", path, word).returncode
        history.append(f"{'refused' if is_refused else 'done'}: {script} {path} {word!r}")
        check(not is_refused or Path(file).read_bytes() == before, *history, "yet it changed")
        if run(AMLFS, "sync", mount).returncode:
            path.unlink()  # a draft
        check(schema_faults(file, schema) <= faults, *history, "less valid than before")
        compare_with_file(top, file, history)
    check(Path(file).read_bytes() != original, *history, "nothing has changed")
    while not run(AMLFS, "undo", cwd=mount).returncode:
        pass
    check(Path(file).read_bytes() == original, *history, "undo has not restored the bytes")
    compare_with_file(top, file, history)


if __name__ == "__main__":
    main(*sys.argv[1:])
