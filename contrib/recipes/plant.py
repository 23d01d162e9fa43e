"""What the recipes share: reading the tree of amlfs(5), and writing CSV for a spreadsheet."""

import csv
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "x20": " ", "\\": "\\"}
FORMULA = re.compile(r"'*(\s*[-=+@]|[\t\r])")
NUMBER = re.compile(r"-\d+(\.\d+)?")

ClassPath = tuple[str, ...]


@contextmanager
def tree(usage: str) -> Iterator[Path]:
    """The tree named on the command line: a folder in a mount, or a project, which is exported."""
    if sys.argv[1:] in (["-h"], ["--help"]):
        print(usage.strip())
        sys.exit()
    if len(sys.argv) != 2:
        print(usage.strip(), file=sys.stderr)
        sys.exit(2)
    if os.path.isdir(sys.argv[1]):
        yield Path(sys.argv[1]).resolve()
        return
    with tempfile.TemporaryDirectory() as folder:
        if status := subprocess.call(["amlfs", "export", "--", sys.argv[1], folder]):
            sys.exit(status)
        yield Path(folder)


def files(root: Path, pattern: str) -> Iterator[Path]:
    """The plant's own files, in order of name, without libraries, mirrors and attachments."""
    for entry in sorted(root.iterdir()):
        if entry.is_symlink() or entry.name.startswith("@") and entry.name != "@documents":
            continue
        if entry.is_dir():
            yield from files(entry, pattern)
        elif entry.match(pattern):
            yield entry


def unescape(found: re.Match[str]) -> str:
    return ESCAPES[found[1]]


def record(file: Path) -> defaultdict[str, list[str]]:
    """The values of each key in a .meta, .interface or .link file."""
    values = defaultdict(list)
    for line in file.read_bytes().decode().split("\n"):
        key, _, text = line.partition(" = ")
        values[key].append(re.sub(r"\\(x20|[nrt\\])", unescape, text))
    return values


def value(file: Path) -> str:
    """An attribute's value, or nothing if it is absent."""
    return file.read_bytes().decode().removesuffix("\n") if file.is_file() else ""


def effective(root: Path, columns: Sequence[str]) -> Callable[[Path], list[str]]:
    """What gives an element's values at these paths, inherited ones too. `root` is from tree()."""
    if os.path.isdir(sys.argv[1]):
        return lambda element: [
            value(element / ".effective" / column) or value(element / column) for column in columns
        ]
    # An export has no .effective.
    options = ["--effective", "--kind=element", "--format=json", f"--columns={','.join(columns)}"]
    found = subprocess.run(["amlfs", "find", *options, "--", sys.argv[1]], stdout=subprocess.PIPE)
    if found.returncode not in (0, 1):
        sys.exit(found.returncode)
    rows = {root / row["path"]: row for row in json.loads(found.stdout)}
    return lambda element: [rows.get(element, {}).get(column) or "" for column in columns]


def member(interface: Path, attribute: str) -> str:
    """The value of an interface's attribute, whose name tools spell in either case."""
    folder = Path(f"{interface}.d")
    spellings = (file for file in folder.glob("*") if file.name.lower() == attribute.lower())
    return value(folder / attribute) or next(map(value, spellings), "")


def class_path(text: str) -> ClassPath:
    """The names in a reference such as 'alias@Lib/Class' or '[Lib]/[A/B]'."""
    names = re.findall(r"\[(.*?)\](?:/|$)|([^/]+)", re.sub(r"^(\[[^]]*\]|[^/[]*)@", "", text))
    return tuple(bracketed or plain for bracketed, plain in names)


def interface_bases(folder: Path) -> dict[ClassPath, ClassPath]:
    """The base of each interface class of the project that `folder` is in."""
    root = next((at for at in (folder, *folder.parents) if is_project(at)), folder)
    bases = {}
    for libraries in (root / "@interfaces", *root.glob("@documents/**/@interfaces")):
        for meta in libraries.glob("**/*.class/.meta"):
            entries = meta.parent.relative_to(libraries).parts
            path = tuple(plain_name(entry.removesuffix(".class")) for entry in entries)
            base = class_path("".join(record(meta)["base"]))
            bases[path] = path[:-1] if base == path[-2:-1] else base
    return bases


def is_project(folder: Path) -> bool:
    return (folder / "@interfaces").is_dir() and "@documents" not in folder.parts


def class_names(interface: Path, bases: dict[ClassPath, ClassPath]) -> set[str]:
    """The names in the paths of an interface's class and of all its bases."""
    seen: set[ClassPath] = set()
    path = class_path("".join(record(interface)["class"]))
    while path and path not in seen:
        seen.add(path)
        path = bases.get(path, ())
    return {name for path in seen for name in path}


def plain_name(entry: str) -> str:
    return unquote(re.sub(r"~\d+$", "", entry)).strip("\0")


def name(interface: Path) -> str:
    """An interface's Name, as the document has it."""
    whole = record(interface)["name"]
    return whole[0] if whole else plain_name(interface.stem)


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a cell such as =A1+B2."""
    return f"'{cell}" if FORMULA.match(cell) and not NUMBER.fullmatch(cell) else cell


def from_text(cell: str) -> str:
    """Undo as_text()."""
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


def write_csv(rows: Iterable[Sequence[object]]) -> None:
    """Print UTF-8 with a byte-order mark, without which Excel would assume a code page."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    with open(sys.stdout.fileno(), "w", encoding="utf-8-sig", newline="", closefd=False) as out:
        csv.writer(out, quoting=csv.QUOTE_ALL).writerows(
            [as_text(str(cell)) for cell in row] for row in rows
        )
