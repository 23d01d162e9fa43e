"""lookalikes.py FIRST LAST: merges of plants that are full of look-alikes without IDs.

One side removes, adds, renames and moves; the other marks one object. Here each object has a
serial number that the files do not show, so it is known where the mark belongs.
"""
import copy
import itertools
import random
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree

MARK = "marked"
SERIALS = itertools.count(1)


@dataclass(eq=False)
class Thing:
    tag: str
    name: str
    value: str = ""
    children: list["Thing"] = field(default_factory=list)
    is_marked: bool = False
    serial: int = field(default_factory=lambda: next(SERIALS))

    def xml(self) -> str:
        mark = f"<Version>{MARK}</Version>" if self.is_marked else ""
        value = f"<Value>{self.value}</Value>" if self.value else ""
        children = sorted(self.children, key=lambda child: child.tag)
        inside = mark + value + "".join(child.xml() for child in children)
        return f'<{self.tag} Name="{self.name}">{inside}</{self.tag}>\n'

    def walk(self, path: str = "") -> Iterator[tuple[str, "Thing", "Thing"]]:
        """The path, parent and self of each thing inside."""
        for child in self.children:
            yield f"{path}/{child.name}", self, child
            yield from child.walk(f"{path}/{child.name}")


def attribute(chance: random.Random, name: str) -> Thing:
    return Thing("Attribute", name, chance.choice(["true", "0", f"order-number-{next(SERIALS)}"]))


def element(chance: random.Random, name: str) -> Thing:
    names = chance.sample("abcd", chance.randrange(3))
    return Thing("InternalElement", name, children=[attribute(chance, each) for each in names])


def look_alike(thing: Thing) -> Thing:
    """A stranger has the same defaults, but an order number of its own."""
    value = f"order-number-{next(SERIALS)}" if "order" in thing.value else thing.value
    return Thing(thing.tag, thing.name, value, [look_alike(each) for each in thing.children])


def rearrange(chance: random.Random, plant: Thing) -> int:
    """Rename or move one thing, or put a look-alike in its stead. Returns its serial."""
    _, parent, thing = chance.choice(list(plant.walk()))
    homes = [home for home in plant.children if home not in (parent, thing)
             and all(child.name != thing.name for child in home.children)]
    successor = chance.choice([thing, look_alike(thing)])
    parent.children.remove(thing)
    if homes and chance.random() < 0.5:
        parent = chance.choice(homes)
    else:
        successor.name = "new"
    parent.children.append(successor)
    return thing.serial


def write(path: str, plant: Thing) -> None:
    Path(path).write_text(f'<CAEXFile SchemaVersion="2.15" FileName="p">{plant.xml()}</CAEXFile>')


def marked_paths(node: ElementTree.Element, path: str = "") -> Iterator[str]:
    for child in node:
        if child.text == MARK:
            yield path
        yield from marked_paths(child, f"{path}/{child.get('Name')}")


def try_seed(seed: int) -> bool:
    """Whether the mark was carried to another path."""
    chance = random.Random(seed)
    base = Thing("InstanceHierarchy", "P", children=[element(chance, name) for name in "ABCD"])
    marked, changed = copy.deepcopy(base), copy.deepcopy(base)
    serial = rearrange(chance, changed)
    top = next(thing for _, _, thing in marked.walk() if thing.serial == serial)
    target = chance.choice([top, *top.children])
    target.is_marked = True
    was, now = ([path for path, _, thing in plant.walk() if thing.serial == target.serial]
                for plant in (marked, changed))
    for name, plant in ("base", base), ("marked", marked), ("changed", changed):
        write(name, plant)
    outcomes = set()
    for sides in ["marked", "changed"], ["changed", "marked"]:
        for winner, option in zip(sides, ["--ours", "--theirs"]):
            conflicts = subprocess.run(["amlfs", "merge", option, "base", *sides, "-o", "out"],
                                       capture_output=True, timeout=60, check=True).stdout
            found = list(marked_paths(ElementTree.parse("out").getroot()[0]))
            if conflicts:
                assert found == (was if winner == "marked" else []), (seed, sides, option, found)
            else:
                assert now and found == now, (seed, sides, option, found)
            outcomes.add(not conflicts)
    assert len(outcomes) == 1, seed
    return outcomes.pop()


def main(first: str, last: str) -> None:
    carried = [try_seed(seed) for seed in range(int(first), int(last) + 1)]
    print(f"{sum(carried)} of {len(carried)} marks were carried")
    assert any(carried) and not all(carried)


if __name__ == "__main__":
    main(*sys.argv[1:])
