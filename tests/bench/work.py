"""Each kind of work, done by amlfs and by its peer on one document."""
import os
import shutil
import subprocess
import tempfile
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator, Optional

import plants
from measure import Cost, command, in_turns, median, mounted, peak_of, timed

ECHOES = 1000
STARLET_RUNS = 10
EDITS = 200


@dataclass(frozen=True)
class Result:
    work: str
    ours: Cost
    peer: Optional[Cost] = None


@dataclass(frozen=True)
class Bench:
    amlfs: Path
    nullfs: Path
    schemas: Path
    folder: Path
    rounds: int

    @property
    def mnt(self) -> Path:
        return self.folder / "mnt"

    def mount(self, document: Path, options: str = "rw") -> AbstractContextManager[Cost]:
        return mounted([self.amlfs, "mount", "-o", options, document], [self.amlfs, "unmount"],
                       self.mnt)

    def copy(self, document: Path) -> Path:
        copy = Path(shutil.copy(document, self.folder / "edited.aml"))
        os.sync()
        return copy


def is_small(document: Path) -> bool:
    """On the others, the slowest kinds of work take minutes a round."""
    return document.stat().st_size < 20e6


def xmllint(*words: object) -> Cost:
    return command("xmllint", "--noout", *map(str, words), allowed=(0, 3))


def reading(bench: Bench, document: Path) -> Iterator[Result]:
    def mount() -> Cost:
        with bench.mount(document) as ready:
            return Cost(ready.seconds, peak_of(bench.mnt))

    parsed, ready, dumped = in_turns(bench.rounds, lambda: xmllint(document), mount,
                                     lambda: command(bench.amlfs, "dump", document))
    yield Result("mount", ready, parsed)
    yield Result("dump", dumped, parsed)


def checking(bench: Bench, document: Path) -> Iterator[Result]:
    schema = bench.schemas / "CAEX_ClassModel_V.3.0.xsd"
    contestants = [lambda: command(bench.amlfs, "check", document, allowed=(0, 1))]
    if schema.exists():
        contestants.append(lambda: xmllint("--schema", schema, document))
    yield Result("check", *in_turns(bench.rounds, *contestants))


def comparing(bench: Bench, document: Path) -> Iterator[Result]:
    revision = plants.write_revision(bench.folder / "revision.aml", document)
    yield Result("diff", *in_turns(
        bench.rounds, lambda: command(bench.amlfs, "diff", document, revision, allowed=(1,)),
        lambda: xmllint(document, revision)))


def grep(folder: Path) -> Cost:
    return Cost(command("grep", "-r", "no such text", folder, allowed=(1,)).seconds)


def find(folder: Path) -> Cost:
    return Cost(command("find", folder, "-name", "no such name").seconds)


def browse_read_only(bench: Bench, document: Path, export: Path) -> Iterator[Result]:
    with bench.mount(document, "ro"):
        for name, tool in (("warm grep, ro", grep), ("warm find, ro", find)):
            contestants = [lambda tool=tool, folder=folder: tool(folder)
                           for folder in (bench.mnt, export)]
            in_turns(1, *contestants)
            yield Result(name, *in_turns(bench.rounds, *contestants))


def browse_writable(bench: Bench, document: Path, export: Path) -> Iterator[Result]:
    ours, peers = [], []
    for _ in range(bench.rounds if is_small(document) else 1):
        with bench.mount(document):
            ours.append([Cost(grep(bench.mnt).seconds, peak_of(bench.mnt)), grep(bench.mnt)])
        with mounted([bench.nullfs, export], ["fusermount3", "-u"], bench.mnt):
            peers.append([grep(bench.mnt), grep(bench.mnt)])
    for i, name in enumerate(("cold grep, writable", "warm grep, writable")):
        yield Result(name, *(median([pair[i] for pair in side]) for side in (ours, peers)))


def browsing(bench: Bench, document: Path) -> Iterator[Result]:
    with tempfile.TemporaryDirectory(dir=os.environ.get("BENCH_TMPFS", "/dev/shm")) as memory:
        export = Path(memory) / "export"
        command(bench.amlfs, "export", document, export)
        yield from browse_read_only(bench, document, export)
        yield from browse_writable(bench, document, export)


def some_values(root: Path, count: int) -> list[Path]:
    """Attributes that take a number: a generated plant's speeds, or else any text."""
    found = []
    for folder, _, names in os.walk(root):
        found += [Path(folder, name) for name in names if name in ("Speed", "NamespaceUri")]
        if len(found) >= count:
            break
    return found[:count]


def scripting(bench: Bench, document: Path) -> Iterator[Result]:
    script = 'for file in "${@:3}"; do echo $((++n)) > "$file" || exit; done; "$1" sync "$2"'

    def echoes() -> Cost:
        with bench.mount(bench.copy(document)):
            files = some_values(bench.mnt, ECHOES)
            cost = command("bash", "-c", script, "-", bench.amlfs, bench.mnt, *files)
            return Cost(cost.seconds * ECHOES / len(files), peak_of(bench.mnt))

    def starlet() -> Cost:
        copy = bench.copy(document)
        return Cost(ECHOES / STARLET_RUNS * sum(
            command("xmlstarlet", "ed", "-L", "-u", f"(//_:Attribute[@Name='Speed'])[{n}]/_:Value",
                    "-v", str(n), copy).seconds for n in range(1, STARLET_RUNS + 1)))

    yield Result("1,000 echoes and the save", in_turns(bench.rounds, echoes)[0],
                 starlet() if is_small(document) else None)


def editing(bench: Bench, document: Path) -> Iterator[Result]:
    with bench.mount(bench.copy(document)):
        pumps = [value.parent for value in some_values(bench.mnt, EDITS)]
        edits: dict[str, Callable[[Path], object]] = {
            "value": lambda pump: (pump / "Speed").write_bytes(b"7\n"),
            "mkdir": lambda pump: (pump / "Motor").mkdir(),
            "link": lambda pump: (pump / "Loop.link").write_bytes(
                b"a = Out.interface\nb = In.interface\n"),
            "rename": lambda pump: pump.rename(f"{pump}a"),
        }
        for name, edit in edits.items():
            yield Result(f"one edit: {name}",
                         median([timed(lambda: edit(pump)) for pump in pumps]))


def saving(bench: Bench, document: Path) -> Iterator[Result]:
    copy, numbers = bench.copy(document), iter(range(1, 1000))

    def save() -> Cost:
        value.write_text(f"{next(numbers)}\n", encoding="ascii")
        return Cost(command(bench.amlfs, "sync", bench.mnt).seconds, peak_of(bench.mnt))

    def copy_and_sync() -> Cost:
        return Cost(command("sh", "-c", 'cp --reflink=never "$1" "$2" && sync "$2"', "-", copy,
                            bench.folder / "copied.aml").seconds)

    with bench.mount(copy):
        value = some_values(bench.mnt, 1)[0]
        yield Result("save", *in_turns(bench.rounds, save, copy_and_sync))


def crowding(bench: Bench, document: Path) -> Iterator[Result]:
    """A tenth of the entries of one crowded directory are changed, renamed and removed."""
    plant = bench.mnt / "Plant"

    def rework() -> None:
        for number, name in enumerate(os.listdir(plant)[1::10]):
            (plant / name / "Speed").write_bytes(b"7\n")
            (plant / name).rename(plant / f"Moved{number}")
            (plant / f"New{number}").mkdir()
            shutil.rmtree(plant / f"Moved{number}")

    with bench.mount(bench.copy(document), "save=idle"):
        yield Result("ls -l", Cost(command("ls", "-lU", plant).seconds))
        yield Result("edit, rename, add and remove a tenth", timed(rework))


def unzip_largest(container: Path, path: Path) -> Path:
    listing = subprocess.run(["unzip", "-Zs", container], capture_output=True, text=True,
                             check=True).stdout.splitlines()[2:-1]
    name = max((line.split(None, 8) for line in listing), key=lambda words: int(words[3]))[8]
    with path.open("wb") as file:
        subprocess.run(["unzip", "-p", container, name], stdout=file, check=True)
    return path
