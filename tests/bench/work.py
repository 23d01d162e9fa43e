"""Each kind of work, done by amlfs and by its peer on one document."""
import os
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Iterator

from bench import FIRST_PUMP, SHARED, Bench, pumps_in
from measure import Cost, Failed, best, command, in_turns, on_one_core

LARGE, SMALL = 59_000_000, 9_000_000
ECHOES = 1000
STARLET_RUNS = 3
SCHEMA = SHARED / "schemas/CAEX_ClassModel_V.3.0.xsd"
TIA_EXPORT = SHARED / "corpus/lawrence-vs+project-go-tia-aml-parser/app/backend/example.xml"
# With its output in /dev/null, grep stops at the first match.
ABSENT = "no such text"
PARSE = "`xmllint --noout`"
PLAIN_GREP = "`grep -r` of the export on tmpfs"


@dataclass(frozen=True)
class Result:
    work: str
    against: str
    document: Path
    ours: float
    peer: float
    target: float
    unit: str = "s"


def xmllint(*words: object) -> Cost:
    return command("xmllint", "--noout", *map(str, words))


def needed(path: Path) -> Path:
    if not path.exists():
        raise Failed(f"{path} is missing")
    return path


def mounting(bench: Bench) -> Iterator[Result]:
    plant = bench.plant(bench.scaled(LARGE))

    def mount() -> Cost:
        with bench.mount(plant) as mnt:
            (mnt.root / FIRST_PUMP / "Speed").read_bytes()
            seconds = time.perf_counter() - mnt.started
            # Following a link needs the indexes, whose memory must count.
            (mnt.root / FIRST_PUMP).with_name("Pipe0.link").read_bytes()
            return Cost(seconds, mnt.mebibytes())

    ours, peer = in_turns(bench.rounds, mount, lambda: xmllint(plant))
    yield Result("writable mount, until a value is read", PARSE, plant,
                 ours.seconds, peer.seconds, 0.3)
    yield Result("peak memory of that mount", PARSE, plant,
                 ours.mebibytes, peer.mebibytes, 0.3, "MiB")


def checking(bench: Bench) -> Iterator[Result]:
    plant = bench.plant(bench.scaled(LARGE))
    ours, peer = in_turns(bench.rounds, lambda: command(bench.amlfs, "check", plant),
                          lambda: xmllint("--schema", needed(SCHEMA), plant))
    against = "`xmllint --noout --schema`"
    yield Result("`check`", against, plant, ours.seconds, peer.seconds, 0.45)
    yield Result("peak memory of `check`", against, plant,
                 ours.mebibytes, peer.mebibytes, 0.3, "MiB")


def dumping(bench: Bench) -> Iterator[Result]:
    plant = bench.plant(bench.scaled(SMALL))
    ours, peer = in_turns(bench.rounds, lambda: command(bench.amlfs, "dump", plant),
                          lambda: xmllint(plant))
    yield Result("`dump`", PARSE, plant, ours.seconds, peer.seconds, 0.7)


def comparing(bench: Bench) -> Iterator[Result]:
    plant = bench.plant(bench.scaled(LARGE))
    revision = bench.revision(plant)
    ours, peer = in_turns(bench.rounds,
                          lambda: command(bench.amlfs, "diff", plant, revision, allowed=(1,)),
                          lambda: xmllint(plant, revision))
    yield Result("`diff`", f"{PARSE} of both", plant, ours.seconds, peer.seconds, 0.7)


def grep(folder: Path) -> Cost:
    return command("grep", "-r", ABSENT, folder, allowed=(1,))


def searching(bench: Bench) -> Iterator[Result]:
    plant = bench.plant(bench.scaled(SMALL))
    targets = {"`amlfs find --grep`, loading included": 0.25,
               "first `grep -r`, read-only mount": 3, "second `grep -r`, read-only mount": 1.2,
               "first `grep -r`, writable mount": 4, "second `grep -r`, writable mount": 3}

    def twice(options: str) -> list[Cost]:
        with bench.mount(plant, options) as mnt:
            return [grep(mnt.root), grep(mnt.root)]

    with tempfile.TemporaryDirectory(dir=os.environ.get("BENCH_TMPFS", "/dev/shm")) as memory:
        export = Path(memory) / "export"
        command(bench.amlfs, "export", plant, export)
        rounds = [[grep(export),
                   command(bench.amlfs, "find", plant, "--grep", ABSENT, allowed=(1,)),
                   *twice("ro"), *twice("rw")] for _ in range(bench.rounds)]
    peer, *ours = (best(list(costs)) for costs in zip(*rounds))
    for (work, target), cost in zip(targets.items(), ours):
        yield Result(work, PLAIN_GREP, plant, cost.seconds, peer.seconds, target)


def searching_on_one_core(bench: Bench) -> Iterator[Result]:
    with on_one_core():
        results = [each for each in searching(bench) if "mount" in each.work]
    for result in results:
        yield replace(result, work=f"{result.work}, on one core")


def stations(bench: Bench) -> Iterator[Result]:
    def on_station(script: str, mode: str) -> Cost:
        with bench.mount(bench.copy(needed(TIA_EXPORT)), f"save={mode}") as mnt:
            station, = mnt.root.glob("*/RF03_MVC/*ET200MP station_1")
            return command("sh", "-c", script, "-", station)

    for work, script, target in (("`rm -r`", 'rm -r "$1"', 2), ("`cp -r`", 'cp -r "$1" "$1"b', 6)):
        each, idle = in_turns(bench.rounds, lambda: on_station(script, "each"),
                              lambda: on_station(script, "idle"))
        yield Result(f"{work} of a station in the TIA export, `save=each`",
                     "the same with `save=idle`", TIA_EXPORT, each.seconds, idle.seconds, target)


def scripting(bench: Bench) -> Iterator[Result]:
    plant = bench.plant(bench.scaled(SMALL))
    script = 'for pump in "${@:3}"; do echo $((++n)) > "$pump/Speed" || exit; done; "$1" sync "$2"'

    def echoes() -> Cost:
        with bench.mount(bench.copy(plant), "save=idle") as mnt:
            pumps = pumps_in(mnt.root, ECHOES)
            cost = command("bash", "-c", script, "-", bench.amlfs, mnt.root, *pumps)
            return Cost(cost.seconds * ECHOES / len(pumps))

    def starlet() -> Cost:
        copy = bench.copy(plant)
        return Cost(ECHOES / STARLET_RUNS * sum(
            command("xmlstarlet", "ed", "-L", "-u", f"(//_:Attribute[@Name='Speed'])[{n}]/_:Value",
                    "-v", str(n), copy).seconds for n in range(1, STARLET_RUNS + 1)))

    ours, peer = in_turns(bench.rounds, echoes, starlet)
    yield Result("1,000 scripted edits and the save", "`xmlstarlet ed -L`", plant,
                 ours.seconds, peer.seconds, 0.001)


def saving(bench: Bench) -> Iterator[Result]:
    plant = bench.plant(bench.scaled(LARGE))
    copy, numbers = bench.copy(plant), iter(range(bench.rounds))

    def save() -> Cost:
        (mnt.root / FIRST_PUMP / "Speed").write_text(f"{next(numbers)}\n", encoding="ascii")
        return command(bench.amlfs, "sync", mnt.root)

    def copy_and_sync() -> Cost:
        return command("sh", "-c", 'cp --reflink=never "$1" "$2" && sync "$2"', "-", copy,
                       bench.scratch() / "copied.aml")

    with bench.mount(copy, "save=idle") as mnt:
        ours, peer = in_turns(bench.rounds, save, copy_and_sync)
    yield Result("save after one edit", "`cp` and `sync` of the file", plant,
                 ours.seconds, peer.seconds, 2)


KINDS = [mounting, checking, dumping, searching, searching_on_one_core, stations, scripting,
         comparing, saving]
