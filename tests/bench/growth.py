"""Shapes of work whose cost must follow their size. Each gives the CPU seconds for one size."""
import os
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import plants
import shapes
from bench import FIRST_PUMP, Bench, pumps_in
from measure import Failed, Word, command, limited

LIMIT = 20
EDITED_PUMPS = 200
REWRITES = 1000

Work = Callable[[Bench, int], float]


@dataclass(frozen=True)
class Shape:
    title: str
    size: int  # of the small run
    unit: str
    work: Work
    target: float


SHAPES: list[Shape] = []


def shape(title: str, size: int, unit: str, target: float = 12) -> Callable[[Work], Work]:
    def register(work: Work) -> Work:
        SHAPES.append(Shape(title, size, unit, work, target))
        return work
    return register


def fresh(bench: Bench, name: str = "plant.aml") -> Path:
    return bench.scratch() / name


def amlfs(bench: Bench, *words: Word, allowed: tuple[int, ...] = (0,)) -> float:
    return command(bench.amlfs, *words, allowed=allowed, limit=LIMIT).cpu


def changing(bench: Bench, document: Path, *words: Word) -> float:
    """For a command that would also exit with 0 if it found nothing to do."""
    before = document.read_bytes()
    cpu = amlfs(bench, *words)
    if document.read_bytes() == before:
        raise Failed(f"{words[0]} changed nothing")
    return cpu


def in_mount(bench: Bench, document: Path, work: Callable[[Path], object],
             prepare: Callable[[Path], object] = os.listdir) -> float:
    """What `work` costs the daemon."""
    with bench.mount(document, "save=idle") as mnt, limited(LIMIT, mnt.pid()):
        prepare(mnt.root)
        before = mnt.cpu()
        work(mnt.root)
        return mnt.cpu() - before


@shape("mount, and read a value", 5_900_000, "bytes")
def mount(bench: Bench, size: int) -> float:
    with bench.mount(bench.plant(size)) as mnt:
        (mnt.root / FIRST_PUMP / "Speed").read_bytes()
        return mnt.cpu()


@shape("`dump`", 5_900_000, "bytes")
def dump(bench: Bench, size: int) -> float:
    return amlfs(bench, "dump", bench.plant(size))


@shape("`check`", 5_900_000, "bytes")
def check(bench: Bench, size: int) -> float:
    return amlfs(bench, "check", bench.plant(size))


@shape("`diff`", 5_900_000, "bytes")
def diff(bench: Bench, size: int) -> float:
    plant = bench.plant(size)
    return amlfs(bench, "diff", plant, bench.revision(plant), allowed=(1,))


@shape("the same 800 edits in a larger plant", 2_000_000, "bytes", target=1.5)
def one_edit(bench: Bench, size: int) -> float:
    pumps: list[Path] = []

    def edit(pump: Path) -> None:
        (pump / "Speed").write_bytes(b"7\n")
        (pump / "Motor").mkdir()
        (pump / "Loop.link").write_bytes(b"a = Out.interface\nb = In.interface\n")
        pump.rename(f"{pump}a")

    def warm_up(root: Path) -> None:
        pumps.extend(pumps_in(root, bench.scaled(EDITED_PUMPS) + 1))
        edit(pumps.pop())

    return in_mount(bench, bench.copy(bench.plant(size)),
                    lambda _: [edit(pump) for pump in pumps], warm_up)


def crowd(bench: Bench, count: int, share_a_name: bool) -> float:
    def rework(root: Path) -> None:
        plant = root / "Plant"
        command("ls", "-lU", plant)
        for number, name in enumerate(os.listdir(plant)[1::10]):
            (plant / name / "Speed").write_bytes(b"7\n")
            (plant / name).rename(plant / f"Moved{number}")
            (plant / f"New{number}").mkdir()
            shutil.rmtree(plant / f"Moved{number}")

    return in_mount(bench, plants.write_siblings(fresh(bench), count, share_a_name), rework)


@shape("list a directory, and rework a tenth of it", 3000, "siblings")
def siblings(bench: Bench, count: int) -> float:
    return crowd(bench, count, share_a_name=False)


@shape("the same, when all have one name", 2000, "siblings")
def namesakes(bench: Bench, count: int) -> float:
    return crowd(bench, count, share_a_name=True)


@shape("`cp -r` of devices with data sheets", 200, "devices")
def data_sheets(bench: Bench, count: int) -> float:
    return in_mount(bench, shapes.write_documented(fresh(bench), count),
                    lambda root: command("cp", "-r", root / "Plant/Line", root / "Plant/Line2"))


def packed(bench: Bench, document: Path) -> Path:
    container = fresh(bench, "plant.amlx")
    amlfs(bench, "pack", document, container)
    return container


@shape("add parts to a container under `run`", 200, "parts")
def add_parts(bench: Bench, count: int) -> float:
    sheets = shapes.write_sheets(fresh(bench, "sheets"), count)
    container = packed(bench, shapes.write(fresh(bench), []))
    return changing(bench, container, "run", container, "--", "cp", "-r", sheets, "@files/sheets")


@shape("the same in a mount, which saves each part", 30, "parts")
def add_parts_singly(bench: Bench, count: int) -> float:
    sheets = shapes.write_sheets(fresh(bench, "sheets"), count)
    return in_mount(bench, packed(bench, shapes.write(fresh(bench), [])),
                    lambda root: command("cp", "-r", sheets, root / "@files/sheets"))


@shape("rename a folder of parts", 500, "parts")
def rename_parts(bench: Bench, count: int) -> float:
    return in_mount(bench, packed(bench, shapes.write_documented(fresh(bench), count)),
                    lambda root: (root / "@files/sheets").rename(root / "@files/manuals"))


@shape("link every device to one interface", 400, "links")
def bus(bench: Bench, count: int) -> float:
    def wire(root: Path) -> None:
        for i in range(1, count + 1):
            (root / f"Plant/Line/Cable{i}.link").write_text(
                f"a = Device0/Port.interface\nb = Device{i}/Port.interface\n", encoding="ascii")

    return in_mount(bench, shapes.write_line(fresh(bench), shapes.ported(count + 1)), wire)


@shape("`check` of an instance of a large class", 10_000, "attributes")
def large_class(bench: Bench, count: int) -> float:
    return amlfs(bench, "check", shapes.write_large_class(fresh(bench), count))


@shape("`convert` of an element with many mappings", 3000, "mappings")
def mappings(bench: Bench, count: int) -> float:
    return amlfs(bench, "convert", shapes.write_mappings(fresh(bench), count),
                 "--caex", "2.15", "-o", fresh(bench))


@shape("`merge` with many aliases", 400, "aliases")
def aliases(bench: Bench, count: int) -> float:
    folder = bench.scratch()
    return amlfs(bench, "merge", shapes.write_aliases(folder / "base.aml", count, 1, 1),
                 shapes.write_aliases(folder / "ours.aml", count, 2, 1),
                 shapes.write_aliases(folder / "theirs.aml", count, 1, 2))


@shape("`merge` of deep assemblies with new IDs", 50, "levels")
def deep_merge(bench: Bench, depth: int) -> float:
    folder = bench.scratch()
    return amlfs(bench, "merge", shapes.write_nests(folder / "base.aml", depth, -1, 0),
                 shapes.write_nests(folder / "ours.aml", depth, 0, 0),
                 shapes.write_nests(folder / "theirs.aml", depth, 1, 10**7))


@shape("set every initial value of a program", 300, "variables")
def initial_values(bench: Bench, count: int) -> float:
    def set_all(root: Path) -> None:
        for variable in list((root / "Main/variables").iterdir()):
            with variable.open("ab") as record:
                record.write(b"initial = 5\n")

    return in_mount(bench, shapes.write_program(fresh(bench, "logic.xml"), count), set_all)


@shape("add variables to a program", 50, "variables")
def add_variables(bench: Bench, count: int) -> float:
    def add(root: Path) -> None:
        for i in range(count):
            (root / f"Main/variables/Added{i}").write_bytes(b"type = INT\n")

    return in_mount(bench, shapes.write_program(fresh(bench, "logic.xml"), 1), add)


@shape("add 20 attributes to a class", 2000, "instances")
def class_attribute(bench: Bench, count: int) -> float:
    def extend(root: Path) -> None:
        for i in range(20):
            (root / f"@system-units/Drives/Drive.class/Rating{i}").write_bytes(b"1\n")

    return in_mount(bench, shapes.write_instances(fresh(bench), count), extend,
                    lambda root: command("ls", "-lU", root / "Plant"))


@shape("`find` with a filter and columns", 2_000_000, "bytes")
def find(bench: Bench, size: int) -> float:
    return amlfs(bench, "find", bench.plant(size), "--class", "P40", "--where", "Speed>1000",
                 "--columns", "Speed,Out/peer/../name")


@shape("`set` from a table", 3000, "rows")
def set_table(bench: Bench, count: int) -> float:
    plant, table = shapes.write_instances(fresh(bench), count), fresh(bench, "speeds.csv")
    table.write_text("name,Speed\n" + "".join(f"Drive{i},{i + 1}\n" for i in range(count)),
                     encoding="ascii")
    return changing(bench, plant, "set", plant, table)


@shape("`signals`", 100, "projects")
def signals(bench: Bench, count: int) -> float:
    return amlfs(bench, "signals", shapes.write_hardware(fresh(bench), count))


@shape("`copy` of a line of linked devices", 2000, "devices")
def copy(bench: Bench, count: int) -> float:
    return in_mount(bench, shapes.write_chain(fresh(bench), count), lambda root: amlfs(
        bench, "copy", root / "Plant/Line", root / "Plant/Line2", "--links", "--follow",
        "--replace", "Device=Spare"))


@shape("`import` of a catalogue", 1000, "classes")
def import_classes(bench: Bench, count: int) -> float:
    plant = shapes.write(fresh(bench), [])
    return changing(bench, plant, "import", plant, shapes.write_catalogue(fresh(bench), count))


@shape("`instantiate --update`", 2000, "instances")
def update(bench: Bench, count: int) -> float:
    plant = shapes.write_instances(fresh(bench), count, shapes.attribute("Mass", 12))
    return changing(bench, plant, "instantiate", "--update", plant,
                    "--from", shapes.write_instances(fresh(bench), count))


@shape("`check --fix`", 3000, "repairs")
def fix(bench: Bench, count: int) -> float:
    plant = shapes.write_repairable(fresh(bench), count)
    return changing(bench, plant, "check", "--fix", plant)


@shape("`trace` along a chain", 4000, "links")
def trace(bench: Bench, count: int) -> float:
    return amlfs(bench, "trace", shapes.write_chain(fresh(bench), count + 1),
                 "Plant/Line/Device0", f"Plant/Line/Device{count}")


def rewrites(bench: Bench) -> tuple[float, float]:
    """The daemon's resident MiB before and after many rewrites of a value of 100 kB."""
    with bench.mount(shapes.write_instances(fresh(bench), 1), "save=idle") as mnt:
        before = mnt.mebibytes("VmRSS")
        with limited(LIMIT, mnt.pid()):
            for i in range(bench.scaled(REWRITES)):
                (mnt.root / "Plant/Drive0/Speed").write_bytes(b"%09d " % i * 10_000)
        return before, mnt.mebibytes("VmRSS")
