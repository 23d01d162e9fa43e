"""rearrange.py PROJECT FIRST LAST: random renames, moves and copies, one round for each seed.

No step is refused for a fault that the project came with, every reference that resolved still
leads to its object or to the copy, and `check` finds no new error. Each round works on a fresh
copy of PROJECT's folder, or of PROJECT alone if it is a container. Prints what was done.
"""
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from os.path import basename, dirname, join, normpath
from urllib.parse import unquote

MOVES, COPIES = 12, 4
LIBRARIES = ("@interfaces", "@roles", "@system-units", "@attribute-types")
PATH_KEYS = ("a", "b", "mirror", "target")
CLASS_KEYS = ("class", "base", "role", "supports", "attribute-type")
# What a random move may really break.
FAIR_REFUSAL = re.compile(r"mirror cycle: it lies inside|\[mapping-resolves\]|\[read-only\]")

Reference = tuple[str, str, str]  # the path of its holder, its key, the path of its target


def run(*words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(words, capture_output=True, text=True, timeout=120, check=False)


def expect(holds: object, complaint: str) -> None:
    if not holds:
        raise AssertionError(complaint)


def is_within(path: str, top: str) -> bool:
    return path == top or path.startswith((top + "/", top + ".d/"))


def carried(path: str, old: str, new: str) -> str:
    return new + path[len(old):] if is_within(path, old) else path


def library_folder(path: str) -> str:
    return next((part for part in path.split("/") if part in LIBRARIES), "")


class Tree:
    """The objects and references that the mount at `top` shows."""

    def __init__(self, top: str) -> None:
        self.top = top
        self.kinds: dict[str, str] = {}
        self.lines: list[tuple[str, str, str, str]] = []  # directory, holder, key, value
        self.classes: dict[str, list[str]] = {}
        self.walk("", "document")
        self.references = {found for line in self.lines for found in self.resolve(*line)}

    def walk(self, folder: str, outer: str) -> None:
        for entry in os.scandir(join(self.top, folder)):
            name, path = entry.name, join(folder, entry.name)
            if name == ".meta" or name.endswith((".link", ".interface")) and not entry.is_symlink():
                self.read_record(folder, folder if name == ".meta" else path, entry.path)
            if name in LIBRARIES or name == "@documents":
                self.walk(path, name)
            elif outer == "@documents" and entry.is_dir():
                self.walk(path, "document" if os.path.exists(entry.path + "/.meta") else outer)
            elif name.startswith((".", "@")) or name.endswith((".logic", ".file")):
                continue
            elif entry.is_symlink():
                self.lines.append((folder, path, "mirror", os.readlink(entry.path)))
                self.kinds[path] = "mirror"
            elif name.endswith(".d"):
                self.walk(path, "members")
            elif entry.is_dir():
                self.walk(path, self.note_directory(path, outer))
            else:
                suffix = name.rpartition(".")[2]
                self.kinds[path] = suffix if suffix in ("link", "interface") else "attribute"

    def note_directory(self, path: str, outer: str) -> str:
        kind = "element"
        if outer == "document" or outer in LIBRARIES:
            kind = "hierarchy" if outer == "document" else "library"
        elif path.endswith(".class"):
            kind = "class"
            names = path.partition(library_folder(path) + "/")[2].split("/")
            text = "/".join(unquote(name.removesuffix(".class")) for name in names)
            self.classes.setdefault(text, []).append(path)
        self.kinds[path] = kind
        return kind

    def read_record(self, folder: str, owner: str, file: str) -> None:
        with open(file, encoding="utf-8") as record:
            for line in record:
                left, _, value = line.rstrip("\n").partition(" = ")
                member, _, key = left.rpartition("/")
                self.lines.append((folder, join(owner, member) if member else owner, key, value))

    def classes_named(self, holder: str, text: str) -> list[str]:
        """The one class that a full path names, or the nearest class of a short one."""
        if "/" not in text:
            while holder := dirname(holder):
                if join(holder, text + ".class") in self.kinds:
                    return [join(holder, text + ".class")]
        found = self.classes.get(re.sub(r"^[^/]*@|[][]", "", text), [])
        if "@" in text:
            found = [path for path in found if path.startswith("@documents/")]
        return found if len(found) == 1 else []

    def resolve(self, folder: str, holder: str, key: str, value: str) -> Iterator[Reference]:
        targets = []
        if key in PATH_KEYS:
            targets = [normpath(join(folder, value))]
        elif key == "mapping":
            ends = re.findall(r'(?:attribute|interface|to)=([^" ]+)', value)
            targets = [normpath(join(folder, end)) for end in ends if "/" in end or end == ends[0]]
        elif key in CLASS_KEYS:
            targets = self.classes_named(holder, value)
        return ((holder, key, target) for target in targets if target in self.kinds)


def without_role_names(references: set[Reference]) -> set[tuple[str, ...]]:
    """The directory of a role is renamed with the role's class."""
    return {tuple(re.sub(r"[^/]*\.role\.d", "ROLE", text) for text in one) for one in references}


class Round:
    def __init__(self, project: str, seed: int, tally: Counter[str]) -> None:
        self.project, self.tally = project, tally
        self.top = join(dirname(dirname(project)), "mnt")
        self.random = random.Random(seed)
        self.steps: list[str] = []
        self.kinds: dict[str, str] = {}
        self.references: set[Reference] = set()

    def errors(self) -> list[dict[str, str]]:
        report = json.loads(run("amlfs", "check", "--all", "--format", "json", self.project).stdout)
        return [finding for finding in report["findings"] if finding["level"] == "error"]

    @contextmanager
    def mounted(self) -> Iterator[None]:
        """Afterwards the mount must show all of `references`, and save without a draft."""
        started = run("amlfs", "mount", self.project, self.top, "-o", "save=idle")
        expect(started.returncode == 0, started.stderr)
        try:
            tree = Tree(self.top)
            self.kinds, self.references = tree.kinds, tree.references
            yield
            shown = Tree(self.top).references
        finally:
            ended = run("amlfs", "unmount", self.top)
        expect(ended.returncode == 0, ended.stderr)
        lost = without_role_names(self.references) - without_role_names(shown)
        expect(not lost, f"{len(lost)} references lead elsewhere, such as {sorted(lost)[:3]}")
        self.tally["references"] += len(self.references)

    def pick(self) -> str:
        """Each kind is as likely as any other, and half of the picks take part in a reference."""
        paths = set(self.kinds)
        if self.references and self.random.random() < 0.5:
            paths &= {path for holder, _, target in self.references for path in (holder, target)}
        usable = sorted(path for path in paths if ".role.d/" not in path)
        kind = self.random.choice(sorted({self.kinds[path] for path in usable}))
        return self.random.choice([path for path in usable if self.kinds[path] == kind])

    def new_path(self, old: str, folder: str, word: str) -> str:
        suffix = re.search(r"\.(class|link|interface)$|$", old)
        return join(folder, f"{word}{len(self.steps)}x{suffix[0] if suffix else ''}")

    def new_home(self, path: str) -> str:
        """A directory of the same sort as the one that it is in."""
        home = dirname(path)
        homes = [
            other for other, kind in self.kinds.items()
            if kind == self.kinds.get(home) and library_folder(other) == library_folder(path)
            and not is_within(other, path)
        ]
        return self.random.choice(sorted(homes) or [home])

    def attempt(self, command: list[str], old: str, new: str) -> bool:
        self.steps.append(f"{' '.join(command)} '{old}' '{new}'")
        result = run(*command, join(self.top, old), join(self.top, new))
        if result.returncode:
            with open(join(self.top, ".amlfs/log"), encoding="utf-8") as log:
                reason = "".join([line for line in log if " refused " in line][-1:])
            expect(command == ["mv"] and dirname(old) != dirname(new)
                   and FAIR_REFUSAL.search(reason) or "[read-only]" in reason,
                   result.stderr + reason)
        self.tally["refused" if result.returncode else command[0]] += 1
        return not result.returncode

    def move(self) -> None:
        old = self.pick()
        folder = self.new_home(old) if self.random.random() < 0.5 else dirname(old)
        new = self.new_path(old, folder, "Moved")
        if not self.attempt(["mv"], old, new):
            return
        self.kinds = {carried(path, old, new): kind for path, kind in self.kinds.items()}
        # A mapping is content with the class's member, if the one that it named has left.
        self.references = {
            (carried(holder, old, new), key, carried(target, old, new))
            for holder, key, target in self.references
            if key != "mapping" or folder == dirname(old) or target != old
        }

    def copy(self) -> str:
        old = self.pick()
        while os.path.exists(join(self.top, old + ".d")):
            old = dirname(old).removesuffix(".d")
        new = self.new_path(old, dirname(old), "Copy")
        is_library = self.kinds[old] in ("library", "class")
        if self.attempt(["cp", "-a" if self.kinds[old] == "attribute" else "-r"], old, new):
            # A class path is text, so in a copy it still names the original class.
            self.references |= {
                (carried(holder, old, new), key,
                 target if key in CLASS_KEYS else carried(target, old, new))
                for holder, key, target in self.references
                if is_within(holder, old) and not (is_library and key == "base")
            }
        return old

    def play(self) -> None:
        before = self.errors()
        with self.mounted():
            for _ in range(MOVES):
                self.move()
        moved = self.errors()
        expect_no_more(before, moved)
        with self.mounted():
            originals = [self.copy() for _ in range(COPIES)]
        copied_rules = {
            error["rule"] for error in moved
            if any(is_within(error["path"] or "", original) for original in originals)
        }
        expect_no_more(moved, [
            error for error in self.errors()
            if not (error["rule"] in copied_rules and re.search(r"Copy\d+x", error["path"] or ""))
        ])


def expect_no_more(before: list[dict[str, str]], after: list[dict[str, str]]) -> None:
    added = Counter(error["rule"] for error in after) - Counter(error["rule"] for error in before)
    known = {(error["path"], error["message"]) for error in before}
    expect(not added, f"new errors {dict(added)}: " + str([
        (error["path"], error["message"]) for error in after
        if error["rule"] in added and (error["path"], error["message"]) not in known
    ][:3]))


def copy_project(source: str, folder: str) -> str:
    os.mkdir(folder)
    if source.endswith(".aml"):
        shutil.copytree(dirname(source), folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
        for inner, _, _ in os.walk(folder):
            os.chmod(inner, 0o755)
    return shutil.copyfile(source, join(folder, basename(source)))


def main(source: str, first: str, last: str) -> int:
    tally: Counter[str] = Counter()
    for seed in range(int(first), int(last) + 1):
        with tempfile.TemporaryDirectory(dir=".") as temp:
            game = Round(copy_project(source, join(os.path.abspath(temp), "project")), seed, tally)
            try:
                game.play()
            except AssertionError as failure:
                print(f"{source}, seed {seed}: {failure}", *game.steps, sep="\n  ", file=sys.stderr)
                tally["failed"] += 1
    print(*(f"{key}={tally[key]}" for key in ("mv", "cp", "refused", "references")), source)
    return 1 if tally["failed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
