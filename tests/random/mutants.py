"""mutants.py SCHEMAS FIRST LAST FIXTURE...: damage valid documents, once for each seed.

amlfs must call a mutant valid exactly if xmllint does with the official schema.
"""
import copy
import random
import sys
import tempfile
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import Callable

from verdicts import compare

XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
NAMESPACES = ["", "{http://www.dke.de/CAEX}", "{urn:example:other}"]
WORDS = ["", " ", "x", "7", "state", "delete", "Create", " change", "2.15", "3.0", "3", "2.0"]
WORDS += ["2024-02-29T23:59:59.5+01:00", "2023-02-29T00:00:00", "2024-01-01", "2024-01-01T24:00:00"]
WORDS += ["2024-01-01 08:00:00", "2024-01-01T08:00:00+15:00", "0000-01-01T00:00:00Z"]
ODD_ATTRS = ["ChangeMode", "Colour", "name", "{urn:example:other}Name", XSI + "other"]
ODD_ATTRS += ["{http://www.w3.org/XML/1998/namespace}lang", XSI + "noNamespaceSchemaLocation"]
TYPES = ["xs:string", "xs:int", "xs:token", "xs:dateTime", "xs:anyType", "xs:nothing", "no:string"]
TYPES += ["Unheard"]
TYPED_TAGS = {"Value", "DefaultValue", "RequiredValue", "Description", "RevisionDate", "Comment"}
TYPED_TAGS |= {"AdditionalInformation", "RefSemantic"}


def split(tag: str) -> tuple[str, str]:
    namespace, brace, local = tag.rpartition("}")
    return namespace + brace, local


class Mutant:
    """A copy of `root`, and the ways to change it. `donors` are the elements of all versions."""

    def __init__(self, root: xml.Element, donors: list[xml.Element], seed: int) -> None:
        self.root, self.donors = copy.deepcopy(root), donors
        self.random = random.Random(seed)

    def choose(self, nodes: list[xml.Element]) -> xml.Element:
        """Each tag is as likely as any other, however rare it is."""
        tag = self.random.choice(sorted({node.tag for node in nodes}))
        return self.random.choice([node for node in nodes if node.tag == tag])

    def node(self) -> xml.Element:
        return self.choose(list(self.root.iter()))

    def child(self) -> tuple[xml.Element, xml.Element]:
        parents = {child: parent for parent in self.root.iter() for child in parent}
        child = self.choose(list(parents))
        return parents[child], child

    def insert(self, parent: xml.Element, child: xml.Element) -> None:
        parent.insert(self.random.randint(0, len(parent)), child)

    def remove(self) -> None:
        parent, child = self.child()
        parent.remove(child)

    def repeat(self) -> None:
        parent, child = self.child()
        parent.insert(list(parent).index(child), copy.deepcopy(child))

    def reorder(self) -> None:
        parent, child = self.child()
        parent.remove(child)
        self.insert(parent, child)

    def graft(self, host: xml.Element | None = None, donor: xml.Element | None = None) -> None:
        graft = copy.deepcopy(self.choose(self.donors) if donor is None else donor)
        for node in graft.iter():
            node.tag = split(self.root.tag)[0] + split(node.tag)[1]
        self.insert(self.node() if host is None else host, graft)

    def graft_among_its_like(self) -> None:
        """What a namesake holds, maybe in the other version, is nearly right."""
        host = self.child()[0]
        tag = split(host.tag)[1]
        like = [child for donor in self.donors if split(donor.tag)[1] == tag for child in donor]
        self.graft(host, self.choose(like or self.donors))

    def rename(self) -> None:
        self.child()[1].tag = split(self.root.tag)[0] + split(self.choose(self.donors).tag)[1]

    def change_namespace(self) -> None:
        namespace = self.random.choice(NAMESPACES)
        top = self.random.choice([self.root, self.node(), self.node()])
        for node in top.iter():
            node.tag = namespace + split(node.tag)[1]

    def drop_attr(self) -> None:
        node = self.choose([node for node in self.root.iter() if node.attrib])
        del node.attrib[self.random.choice(sorted(node.attrib))]

    def change_attr(self) -> None:
        node = self.choose([node for node in self.root.iter() if node.attrib])
        node.set(self.random.choice(sorted(node.attrib)), self.random.choice(WORDS))

    def add_attr(self) -> None:
        known = sorted({name for donor in self.donors for name in donor.attrib})
        name = self.random.choice(self.random.choice([known, ODD_ATTRS, ["ChangeMode"]]))
        self.node().set(name, self.random.choice(WORDS))

    def add_type(self) -> None:
        self.root.set("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
        name, value = self.random.choice([("nil", "true")] + [("type", name) for name in TYPES])
        own = [node for node in self.root.iter() if split(node.tag)[1] in TYPED_TAGS]
        self.choose(own).set(XSI + name, value)

    def set_text(self) -> None:
        self.node().text = self.random.choice(WORDS)

    def set_tail(self) -> None:
        self.child()[1].tail = self.random.choice(WORDS)

    def set_date(self) -> None:
        for date in self.root.iterfind(".//{*}RevisionDate"):
            date.text = self.random.choice([word for word in WORDS if "-" in word])

    def mutate(self) -> str:
        ways: list[Callable[[], None]] = [
            self.remove, self.repeat, self.reorder, self.graft, self.graft_among_its_like,
            self.rename, self.change_namespace, self.drop_attr, self.change_attr, self.add_attr,
            self.add_type, self.set_text, self.set_tail, self.set_date,
        ]  # fmt: skip
        way = self.random.choice(ways)
        way()
        return way.__name__


def main(schemas: str, first: str, last: str, *fixtures: str) -> None:
    roots = [xml.parse(fixture).getroot() for fixture in fixtures]
    donors = [node for root in roots for node in root.iter() if node is not root]
    folder = Path(tempfile.mkdtemp(prefix="mutants.", dir="."))
    paths = []
    for seed in range(int(first), int(last) + 1):
        mutant = Mutant(roots[seed % len(roots)], donors, seed)
        paths.append(folder / f"{seed}-{mutant.mutate()}.aml")
        xml.ElementTree(mutant.root).write(paths[-1], encoding="utf-8")
    compare(Path(schemas), paths)


if __name__ == "__main__":
    main(*sys.argv[1:])
